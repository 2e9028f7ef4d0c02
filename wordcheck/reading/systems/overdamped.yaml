# Overdamped Langevin dynamics with a generic potential V, as one part S. The temperature is
# kT = sigma^2/(2 gamma), as in `langevin`.
system:
  indices: {i: 2}
  state: [q_i]
  constants: [m_i, gamma, sigma]
  functions: [V]
  drift:
    b:
      q_i: -diff(V(q), q_i)/(gamma*m_i)
  noise:
    A_i:
      q_i: sigma/(gamma*sqrt(m_i))
  density: exp(-2*gamma/sigma^2*V(q))
  example:
    V: sum(q_i^2/2, i) - cos(sum(q_i, i))/2
    m_i: 1
    gamma: 1
    sigma: 1
split:
  S: [b, A_i]
