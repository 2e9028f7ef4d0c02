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
  x and v:
    state: [x, v]
    functions: [F]
    drift: {a: {x: v}, b: {v: F(x)}}
  x and v of 2:
    indices: {i: 2}
    state: [x_i, v_i]
    drift: {a: {x_i: v_i}, b: {v_i: sin(x_i)}}
  x and v of 12:
    indices: {i: 12}
    state: [x_i, v_i]
    drift: {a: {x_i: v_i}, b: {v_i: sin(x_i)}}
  x and v of 2 with masses:
    indices: {i: 2}
    state: [x_i, v_i]
    constants: [m_i]
    drift: {a: {x_i: v_i}, b: {v_i: sin(x_i)/m_i}}
  x and v of 2 with noise:
    indices: {i: 2}
    state: [x_i, v_i]
    drift: {a: {x_i: v_i}}
    noise: {A_i: {v_i: 1}}
  x and v of 3:
    indices: {i: 3}
    state: [x_i, v_i]
    drift: {a: {x_i: v_i}, b: {v_i: sin(x_i)}}
  q and p of 3:
    indices: {i: 3}
    state: [q_i, p_i]
    functions: [F_i]
    drift: {a: {q_i: p_i}, b: {p_i: F_i(q)}}
  q and p of 2:
    indices: {i: 2}
    state: [q_i, p_i]
    functions: [F_i]
    drift: {a: {q_i: p_i}, b: {p_i: F_i(q)}}
  q and p of 3 with masses:
    indices: {i: 3}
    state: [q_i, p_i]
    constants: [m_i, k]
    functions: [F_i]
    drift: {a: {q_i: p_i/m_i}, b: {p_i: k*F_i(q)}}
  x and v of 2 with masses, 2:
    indices: {i: 2}
    state: [x_i, v_i]
    constants: [m_i, gam, sig]
    functions: [F_i]
    drift: {a: {x_i: v_i}, b: {v_i: F_i(x)/m_i}}
  x and v of 2 with masses with noise:
    indices: {i: 2}
    state: [x_i, v_i]
    constants: [m_i, gam, sig]
    functions: [F_i]
    drift: {a: {x_i: v_i}, b: {v_i: F_i(x) - gam*v_i}}
    noise: {A_i: {v_i: sig}}
  y of any:
    indices: {i: any}
    state: [y_i]
    functions: [F_i]
    drift: {a: {y_i: F_i(y)}}
  x and v, 2:
    state: [x, v]
    constants: [m, gam, sig, rho]
    functions: [F]
    drift: {a: {x: v}, b: {v: F(x)}}
  x and v of 2 with masses, 3:
    indices: {i: 2}
    state: [x_i, v_i]
    constants: [m_i, gam, sig]
    functions: [F_i]
    drift: {a: {x_i: v_i}, b: {v_i: F_i(x)}}
  x with noise:
    calculus: ito
    state: [x]
    constants: [mu, sigma]
    drift: {a: {x: mu*x}}
    noise: {A: {x: sigma*x}}
  q and p of 3 with masses, 2:
    indices: {i: 3}
    state: [q_i, p_i]
    constants: [m_i, k]
    functions: [F_i]
    drift: {a: {q_i: p_i/m_i}, b: {p_i: F_i(q)}}
  y of 3:
    indices: {i: 3}
    state: [y_i]
    functions: [F_i]
    drift: {a: {y_i: F_i(y)}}
  q and p of 6 with masses:
    indices: {i: 6}
    state: [q_i, p_i]
    constants: [m_i, k]
    functions: [F_i]
    drift: {a: {q_i: p_i/m_i}, b: {p_i: F_i(q)}}
  x of 3 with noise:
    indices: {i: 3}
    state: [x_i]
    constants: [sigma]
    functions: [F_i]
    drift: {a: {x_i: F_i(x)}}
    noise: {A_i: {x_i: sigma}}
  q and p of 6 with masses with noise:
    indices: {i: 6}
    state: [q_i, p_i]
    constants: [m_i, gamma, sigma]
    functions: [F_i]
    drift: {a: {q_i: p_i/m_i}, b: {p_i: F_i(q) - gamma*p_i}}
    noise: {A_i: {p_i: sigma*sqrt(m_i)}}
  q and p of 3 with masses with noise:
    indices: {i: 3}
    state: [q_i, p_i]
    constants: [m_i, gamma, sigma]
    functions: [F_i]
    drift: {a: {q_i: p_i/m_i}, b: {p_i: F_i(q) - gamma*p_i}}
    noise: {A_i: {p_i: sigma*sqrt(m_i)}}
  x and v with noise:
    state: [x, v]
    constants: [m, gam, sig, rho]
    functions: [F]
    drift: {a: {x: v}, b: {v: F(x) - gam*v}}
    noise: {A: {v: sig}}
  t and y:
    state: [t, y]
    functions: [F]
    drift: {a: {t: 1, y: 'F(t, y)'}}
lines:
  drift: [q_i: q_i + dt*p_i]
  kick: [p_i: p_i + dt*F_i(q)]
  euler: [{q_i: q_i + dt*p_i, p_i: p_i + dt*F_i(q)}]
  drift kick: [q_i: q_i + dt*p_i, p_i: p_i + dt*F_i(q)]
  verlet: [p_i: p_i + dt/2*F_i(q), q_i: q_i + dt*p_i, p_i: p_i + dt/2*F_i(q)]
  kept verlet: [p_i: p_i + dt/2*f_i, q_i: q_i + dt*p_i, f_i: F_i(q), p_i: p_i + dt/2*f_i]
  scalar drift: [x: x + dt*v]
  scalar verlet: [v: v + dt/2*F(x), x: x + dt*v, v: v + dt/2*F(x)]
  scalar drift kick: [x: x + dt*v, v: v + dt*F(x)]
  noise: [p_i: p_i + dW(A_i)]
