# Langevin dynamics on the surface g(q) = 0, for three positions. The drift A follows geodesics,
# and the kick B and the Ornstein-Uhlenbeck step O are projected.
system:
  indices: {i: 3}
  state: [q_i, p_i]
  constants: [m_i, gamma, sigma]
  functions: [V, g]
  drift:
    a:
      q_i: p_i/m_i
    b:
      p_i: -diff(V(q), q_i)
    c:
      p_i: -gamma*p_i
  noise:
    A_i:
      p_i: sigma*sqrt(m_i)
  constraints: [g(q)]
  example:
    V: q_3 + q_1*q_2/2
    g: q_1^2 + 2*q_2^2 + 3*q_3^2 - 6
    m_i: 1
    gamma: 1
    sigma: 1
    q_i: 1
    p_1: 1/2
    p_2: 1/2
    p_3: -1/2
split:
  A: [a]
  B: [b]
  O: [c, A_i]
