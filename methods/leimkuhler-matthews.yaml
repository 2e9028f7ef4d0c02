name: Leimkuhler-Matthews
description: Euler-Maruyama with each draw shared by two steps, which samples to order 2.
family: Langevin dynamics
reference: >-
  B. Leimkuhler and C. Matthews, Rational construction of stochastic numerical methods for
  molecular sampling, Appl. Math. Res. Express 2013, 34-56.
system: overdamped
carried: {old_i: xi(A_i)}
solvers:
  S:
    - q_i: q_i - dt*diff(V(q), q_i)/(gamma*m_i) + sigma*sqrt(dt/m_i)/gamma*(old_i + xi(A_i))/2
    - old_i: xi(A_i)
sequence: S
expect: {weak: 1, invariant: 2}
