name: Generalized leapfrog
description: The implicit leapfrog for an energy that does not separate.
family: Equations of motion
reference: >-
  E. Hairer, C. Lubich and G. Wanner, Geometric numerical integration illustrated by the
  Störmer-Verlet method, Acta Numerica 12 (2003), 399-450.
system:
  indices: {i: 2}
  state: [q_i, p_i]
  functions: [E]
  drift:
    a:
      q_i: diff(E(q, p), p_i)
      p_i: -diff(E(q, p), q_i)
  example:
    E: sum((1 + q_i^2)*(1 + p_i^2)/2, i)
    q_i: 1/2
    p_i: 1/2
solvers:
  a:
    - solve: r_i
      where: r_i = p_i - dt/2*diff(E(q, r), q_i)
    - solve: y_i
      where: y_i = q_i + dt/2*(diff(E(q, r), r_i) + diff(E(y, r), r_i))
    - q_i: y_i
    - p_i: r_i - dt/2*diff(E(q, r), q_i)
sequence: a
expect: {order: 2}
