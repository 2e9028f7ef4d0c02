# The systems and the lines that several cases have.
systems:
  newton:
    indices: {i: 3, j: i}
    state: [q_i, p_i]
    constants: [m_i]
    functions: [F_i]
    drift: {a: {q_i: p_i}, b: {p_i: F_i(q)}}
  scalar:
    state: [x, v]
    functions: [F]
    drift: {a: {x: v}, b: {v: F(x)}}
  noisy:
    indices: {i: 3}
    state: [p_i]
    constants: [gamma, m_i]
    drift: {c: {p_i: -gamma*p_i}}
    noise: {A_i: {p_i: 1}}
  common noise:
    indices: {i: 3}
    state: [p_i]
    drift: {c: {p_i: -p_i}}
    noise: {A: {p_i: 1}}
lines:
  drift: [q_i: q_i + dt*p_i]
  kick: [p_i: p_i + dt*F_i(q)]
  euler: [{q_i: q_i + dt*p_i, p_i: p_i + dt*F_i(q)}]
  drift kick: [q_i: q_i + dt*p_i, p_i: p_i + dt*F_i(q)]
  verlet: [p_i: p_i + dt/2*F_i(q), q_i: q_i + dt*p_i, p_i: p_i + dt/2*F_i(q)]
  kept verlet: [p_i: p_i + dt/2*f_i, q_i: q_i + dt*p_i, f_i: F_i(q), p_i: p_i + dt/2*f_i]
  scalar drift: [x: x + dt*v]
  scalar drift kick: [x: x + dt*v, v: v + dt*F(x)]
  noise: [p_i: p_i + dW(A_i)]
