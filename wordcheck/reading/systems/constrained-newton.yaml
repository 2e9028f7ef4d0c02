# Newton's equations on the surface g(q) = 0, for three positions. The fields are written without the
# constraint force: a then follows geodesics, and the kick b is projected.
system:
  indices: {i: 3}
  state: [q_i, p_i]
  constants: [m_i]
  functions: [V, g]
  drift:
    a:
      q_i: p_i/m_i
    b:
      p_i: -diff(V(q), q_i)
  constraints: [g(q)]
  example:
    V: q_3 + q_1*q_2/2
    g: q_1^2 + 2*q_2^2 + 3*q_3^2 - 6
    m_i: 1
    q_i: 1
    p_1: 1/2
    p_2: 1/2
    p_3: -1/2
split:
  A: [a]
  B: [b]
