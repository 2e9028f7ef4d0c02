# Each file with pasted code in the tests and the manual of release 8721c6a, and its verdict there.
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
    split:
      S:
      - a
      - b
    solvers:
      S: 'p_i = p_i + (9/8*dt)*(-diff(V(q), q_i)) + 1/72*h**3*2*sum(diff(V(q), q_j)*diff(V(q),
        q_i, q_j)/m_j, j)

        q = q + (1*dt)*p/m'
    sequence: S
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      - gamma
      - sigma
      noise:
        A_i:
          p_i: sigma*sqrt(m_i)
      density: exp(-2*gamma/sigma^2*(V(q) + sum(p_i^2/(2*m_i), i)))
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
        c:
          p_i: -gamma*p_i
    split:
      S:
      - a
      - b
      - c
      - A_i
    solvers:
      S: 'q = q + (9/8*dt)*p/m

        p = exp(-gamma*(1*dt))*p + sigma*sqrt(m*(1 - exp(-2*gamma*(1*dt)))/(2*gamma))*rng.standard_normal(n)

        p = p + (1*dt)*(-diff(V(q), q))'
    sequence: S
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
    split:
      S:
      - a
      - b
    solvers:
      S: 'q = q + (9/8*dt)*p/m

        p = p + (1*dt)*(-diff(V(q), q))'
    sequence: S
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
    split:
      S:
      - a
      - b
    solvers:
      S: 'q = q + (9/8*dt)*p/m

        p_i = p_i + (1*dt)*(-diff(V(q), q_i)) + 1/24*h**3*2*sum(diff(V(q), q_j)*diff(V(q),
        q_i, q_j)/m_j, j)'
    sequence: S
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
    split:
      S:
      - a
      - b
    solvers:
      S: 'p_i = p_i + (1*dt)*(-diff(V(q), q_i)) + 1/72*h**3*2*sum(diff(V(q), q_j)*diff(V(q),
        q_i, q_j)/m_j, j)

        q = q + (1*dt)*p/m'
    sequence: S
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      - gamma
      - sigma
      noise:
        A_i:
          p_i: sigma*sqrt(m_i)
      density: exp(-2*gamma/sigma^2*(V(q) + sum(p_i^2/(2*m_i), i)))
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
        c:
          p_i: -gamma*p_i
    split:
      S:
      - a
      - b
      - c
      - A_i
    solvers:
      S: 'q = q + (1*dt)*p/m

        p = exp(-gamma*(1*dt))*p + sigma*sqrt(m*(1 - exp(-2*gamma*(1*dt)))/(2*gamma))*rng.standard_normal(n)

        p = p + (1*dt)*(-diff(V(q), q))'
    sequence: S
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
    split:
      S:
      - a
      - b
    solvers:
      S: 'q = q + (1*dt)*p/m

        p = p + (1*dt)*(-diff(V(q), q))'
    sequence: S
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |
    system:
      indices:
        i: 2
        j: i
      state:
      - q_i
      - p_i
      constants:
      - m_i
      functions:
      - V
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: (-diff(V(q), q_i))
    split:
      S:
      - a
      - b
    solvers:
      S: 'q = q + (1*dt)*p/m

        p_i = p_i + (1*dt)*(-diff(V(q), q_i)) + 1/24*h**3*2*sum(diff(V(q), q_j)*diff(V(q),
        q_i, q_j)/m_j, j)'
    sequence: S
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    system:
      indices: {i: 2}
      state: [x_i, v_i]
      constants: [m_i, gamma, kT]
      functions: [force_i]
      drift:
        a: {x_i: v_i}
        b: {v_i: force_i(x)/m_i}
        c: {v_i: -gamma*v_i}
      noise:
        A_i: {v_i: sqrt(2*gamma*kT/m_i)}
    split: {A: [a], B: [b], O: [c, A_i]}
    solvers:
      O: |
        const double c = std::exp(-gamma*dt);  // the decay
        for (int i = 0; i < n; i++) {
            double s = sqrt(kT*(1.0f - pow(c, 2))/m[i]);
            v[i] = c*v[i] + s*gaussian();
        }
    sequence: B A O A B
    expect: {strong: 1, weak: 2}
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    # Fortran ignores case, so V is v.
    system:
      indices: {i: 2}
      state: [x_i, v_i]
      constants: [m_i, gamma, kT]
      functions: [force_i]
      drift:
        a: {x_i: v_i}
        b: {v_i: force_i(x)/m_i}
        c: {v_i: -gamma*v_i}
      noise:
        A_i: {v_i: sqrt(2*gamma*kT/m_i)}
    split: {A: [a], B: [b], O: [c, A_i]}
    solvers:
      O: |
        c = EXP(-gamma*dt)  ! the decay
        do i = 1, n
          V(i) = c*v(i) + sqrt(kT*(1.0_8 - c**2) &
                 / m(i))*gauss()
        end do
    sequence: B A O A B
    expect: {strong: 1, weak: 2}
- verdict: {weak: '1', every_dimension: true, ok: true}
  file: |
    "system": "langevin"
    "split": {"S": ["a", "b", "c", "A_i"]}
    "solvers": {"S": "p += dt/2*(sigma*sqrt(m/dt)*R - diff(V(q), q)) - dt/2*gamma*p\nq += dt*p/m\nR = randn(n)\np = (p + dt/2*(sigma*sqrt(m/dt)*R - diff(V(q), q)))/(1 + gamma*dt/2)"}
    "carried": {"R_i": "xi(A_i)"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2", "j": "i"}, "state": ["psi_i"], "complex": ["psi_i"], "constants": ["K_i_j", "V_i", "g"], "drift": {"kinetic": {"psi_i": "-I*sum(K_i_j*psi_j, j)"}, "local": {"psi_i": "-I*(V_i + g*abs(psi_i)^2)*psi_i"}}, "example": {"K_i_j": "1 + i*j/4", "V_i": "i", "g": "1", "psi_i": "(1 + I*i)/3"}}
    "solvers": {"local": "psi *= np.exp(-1j*dt*(V + g*np.abs(psi)**2))"}
    "sequence": "local kinetic local"
    "expect": {"order": "2"}
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # It was read for gamma*h from 0.001 to 1.
    name: "langevin"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        w2 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - 1/2*z + 1/8*z^2)*dt*p/m + (1/2 - 1/8*z)*dt^(3/2)*w1*sigma/sqrt(m) + (sqrt(1/12) - sqrt(1/48)*z)*dt^(3/2)*w2*sigma/sqrt(m) + (1/2 - 1/8*z)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/8*z^3 + 1/64*z^4)*p + (1/2 - 1/8*z)*dt*f1 + (1 - 1/2*z + 1/8*z^2 - 1/64*z^3)*dt^(1/2)*w1*sigma*sqrt(m) + (-sqrt(1/12)*z + sqrt(1/192)*z^2 - sqrt(1/3072)*z^3)*dt^(1/2)*w2*sigma*sqrt(m) + (1/2 - 3/8*z + 1/8*z^2 - 1/64*z^3)*dt*f0
    sequence: S
- verdict: {strong: '1', weak: '2', every_dimension: false, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt/5)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)"}
    "sequence": "BAOAB"
    "increments": "normal"
- verdict: {weak: '2', every_dimension: false, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt/5)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)"}
    "sequence": "BAOAB"
    "increments": "three-point"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt/2)\nz = randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*z\nv = c*v + sqrt(kT*(1 - c*c)/m)*randn(n)"}
    "sequence": "BAOAB"
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt/2)\nz = randn(n)\nv = c*v + sqrt(kT*(1 - c*c)/m)*z\nv = c*v + sqrt(kT*(1 - c*c)/m)*z"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v + sqrt(kT*(1 - c*c)/m)*np.random.randn(*v.shape)"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v + sqrt(kT*(1 - c*c)/m)*gauss(rng, 0.0, 3.0, n)/3"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\n@. v = c*v + sqrt(kT*(1 - c*c)/m)*randn()"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "std::normal_distribution<double> d{0.0, 2.0};\nauto c = exp(-gamma*dt);\nfor (i = 0; i < n; ++i) v[i] = c*v[i] + sqrt(kT*(1 - c*c)/m[i])*d(gen)/2;"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "\nstd::normal_distribution<double> dist(0.0, 2.0);\nconst auto c = expf(-gamma*dt);\nfor (int i = 0; i != n; ++i) v[i] = c*v[i] + sqrtf(kT*(1.f - powf(c, 2.f))/m[i])*dist(gen)/2;"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v - sqrt(kT*(1 - c*c)/m)*rng.normal(size=(n, 3))"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = np.random.normal(c*v, sqrt(kT*(1 - c*c)/m))"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v + rng.normal(0.0, scale=sqrt(kT*(1 - c*c)/m), size=n)"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nkey, key2 = jax.random.split(key)\nv = c*v + sqrt(kT*(1 - c*c)/m)*jax.random.normal(key2, v.shape)"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v + sqrt(kT*(1 - c*c)/m)*(torch.randn_like(v) + torch.randn_like(v))/math.sqrt(2)"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv .= c .* v .+ sqrt.(kT .* (1 - c^2) ./ m) .* randn(rng, n)"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v + sqrt(kT*(1 - c*c)/m)*xi(A_i)"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = c*v + sqrt(kT*(1 - c*c)/m)*torch.normal(mean=0.0, std=2.0, size=v.shape)/2"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"A": ["a"], "B": ["b"], "O": ["c", "A_i"]}
    "solvers": {"O": "c = exp(-gamma*dt)\nv = tf.random.normal(v.shape, c*v, stddev=sqrt(kT*(1 - c*c)/m))"}
    "sequence": "BAOAB"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": "langevin"
    "split": {"S": ["a", "b", "c", "A_i"]}
    "solvers": {"S": "c = exp(-gamma*dt/2)\np = c*p + sigma*sqrt(m*(1 - c^2)/(2*gamma))*randn(n)\np -= dt/2*diff(V(q), q)\nq += dt*p/m\np -= dt/2*diff(V(q), q)\np = c*p + sigma*sqrt(m*(1 - c^2)/(2*gamma))*randn(n)"}
    "sequence": "S"
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: "system:\n  indices: {i: 2}\n  state: [x_i, v_i]\n  constants: [m_i, gamma, kT]\n  functions: [force_i]\n  drift:\n    a: {x_i: v_i}\n    b: {v_i: force_i(x)/m_i}\n    c: {v_i: -gamma*v_i}\n  noise:\n    A_i: {v_i: sqrt(2*gamma*kT/m_i)}\nsplit: {A: [a], B: [b], O: [c, A_i]}\nsolvers:\n  O: |\n    const double c = std::exp(-gamma*dt);  // the decay\n    for (int i = 0; i < n; i++) {\n    \tdouble s = sqrt(kT*(1.0f - pow(c, 2))/m[i]);\n    \tv[i] = c*v[i] + s*gaussian();\n    }\nsequence: B A O A B\nexpect: {strong: 1, weak: 2}\n"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i", "gamma", "kT"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}, "c": {"v_i": "-gamma*v_i"}}, "noise": {"A_i": {"v_i": "sqrt(2*gamma*kT/m_i)"}}}
    "split": {"S": ["a", "b", "c", "A_i"]}
    "solvers": {"S": "s = sqrt(2*gamma*kT/m)\neta, xi = randn(n), -randn(n)\nv += dt/2*(force(x)/m - gamma*v) + s*sqrt(dt)/2*xi - dt^2/8*gamma*(force(x)/m - gamma*v) - dt^(3/2)/4*gamma*s*(xi/2 + eta/sqrt(3))\nx += dt*v + dt^(3/2)*s*eta/(2*sqrt(3))\nv += dt/2*(force(x)/m - gamma*v) + s*sqrt(dt)/2*xi - dt^2/8*gamma*(force(x)/m - gamma*v) - dt^(3/2)/4*gamma*s*(xi/2 + eta/sqrt(3))"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": ["v += dt/2*force(x)/m", "x += dt*v", "v += dt/2*force(x)/m"]}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "f = force(x) ./ m\n@. v += 0.5f*dt\n@. x = muladd(dt, v, x)\nf = force(x) ./ m\n@. v += 0.5f*dt"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\nconst double C = 2.0, c = (double)1/4;\nstd::vector<double> old(x);\nfor (int i = 0; i < n; i++) {\n  x(i) = x(i) + dt*v(i) + C*c*dt*dt*force(old)[i]/m(i);\n}\nv += C*c*dt*(force(old) + force(x))/m;"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "def step(self):\n  y = self.x + dt/2*self.v + dt^2/2*force(x)/m\n  return y + dt/2*self.v, v + dt/2*(force(x) + force(y + dt/2*v))/self.m"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": {"names": {"r": "x", "acc(r)": "force_i(r)/m_i", "tau": "dt"}, "code": "v += tau/2*acc(r)\nr += tau*v\nv += tau/2*acc(r)"}}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": ["v_i += dt/2*force_i(x)/m_i", {"x_i": "x_i + dt*v_i"}, "v_i += dt/2*force_i(x)/m_i"]}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "v += 0.5*dt*force(x)/m; x += dt*v; v += 0.5*dt*force(x)/m"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\n@njit\ndef step(self, x: np.ndarray, v: np.ndarray, h: float = 0.1) -> tuple:\n    \"\"\"One step; if you like.\"\"\"\n    n = len(x)\n    a = self.force(x) / self.m[:, None]\n    x_new = x + h * v + \\\n        0.5 * h**2 * a\n    v_new = (v + 0.5 * h *   # the mean of two forces\n             (a + self.force(x_new) / self.m))\n    return x_new, v_new"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\nx = self.x\nold = x.copy()\nx += dt * self.v + dt * dt / 2 * force(old) / m\nself.v[:] = self.v + dt / 2 * (force(old) + force(x)) / m\nself.x = x"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\nf = force(x)\nfor k in range(len(x)):\n    half = 0.5 * dt / m[k]\n    v[k] += half * f[k]\n    x[k] += dt * v[k]\nf = force(x)\nfor k in range(n): v[k] = v[k] + dt / 2 * f[k] / m[k]"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "x, v = x + dt*v + dt^2/2*force(x)/m, v + dt/2*(force(x) + force(x + dt*v + dt^2/2*force(x)/m))/m"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\nvoid Integrator::step(std::vector<double>& x, double *v, const double dt) {\n        const float half = 0.5f * dt, whole = dt;  /* two\n           lines */\n        for (std::size_t i = 0; i < x.size(); ++i)\n                v[i] += half * force(x)[i]\n                        / this->m[i];\n        for (int i = 0; i < n; i++) {  // the drift\n                for (int d = 0; d < 3; d++) x[i][d] += (double) whole * v[i][d];\n        }\n        for (int i = 0; i < 3*n; i += 1) { v[i] += half*force(x, i)/atoms[i].m; }\n}"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\nSUBROUTINE STEP(X, V, DT)\n  IMPLICIT NONE\n  REAL(8), INTENT(INOUT) :: X(N), V(N)\n  REAL(KIND=8), PARAMETER :: Half = 0.5D0\n  INTEGER :: I\n  V(:) = V(:) + HALF*DT*FORCE(X)/SYS%M  ! kick\n  DO I = 1, N\n    Y(I) = X(I) + DT* &\n      & V(I)\n  ENDDO\n  X = Y\n  V = V + DT/2.0_8*FORCE(X)/M\nEND SUBROUTINE STEP"}
    "sequence": "S"
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    "system": {"indices": {"i": "2"}, "state": ["x_i", "v_i"], "constants": ["m_i"], "functions": ["force_i"], "drift": {"a": {"x_i": "v_i"}, "b": {"v_i": "force_i(x)/m_i"}}}
    "split": {"S": ["a", "b"]}
    "solvers": {"S": "\nfunction step!(x::Vector{Float64}, v, dt)\n    #= a kick =#\n    v .+= 1//2 .* dt .* force(x) ./ m\n    @inbounds for i in eachindex(x)\n        x[i] += dt * v[i]\n    end\n    @. v += 0.5f0 * dt * force(x) / m\n    return nothing\nend"}
    "sequence": "S"
- verdict: {weak: '1', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts; it keeps w1old from step to step.
    # The function was read numerically, to 13 digits.
    name: "leimkuhler_matthews"
    system: overdamped
    split: {S: [b, A_i]}
    carried: {"w1old_i": "xi(A_i)"}
    solvers:
      S: |
        w1 = randn(n)
        y1 = q
        f1 = -diff(V(y1), y1)
        q, w1old = q + dt*f1/(gamma*m) + 1/2*dt^(1/2)*w1*sigma/(gamma*sqrt(m)) + 1/2*dt^(1/2)*w1old*sigma/(gamma*sqrt(m)), copy(w1)
    sequence: S
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: false}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 13 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 4.
    # The noise gives a temperature of 1/2 times kT: it has lost a factor sqrt(2).
    name: "run"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*dt*p/m + (sqrt(1/2) - sqrt(1/8)*z + sqrt(25/1152)*z^2 - sqrt(1/512)*z^3)*dt^(3/2)*w1*sigma/sqrt(m) + (1/2 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*p + 1/2*dt*f1 + (sqrt(1/2) - sqrt(1/8)*z + sqrt(25/1152)*z^2 - sqrt(1/512)*z^3)*dt^(1/2)*w1*sigma*sqrt(m) + (1/2 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt*f0
    sequence: S
    known-to: 4
    "expect": {"weak": "1"}
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: false}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 5.5.
    # A draw is reused: every step has the same one.
    name: "run"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        f0 = -diff(V(q), q)
        y1 = q + (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*dt*p/m + (1/2 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*p + 1/2*dt*f1 + (1/2 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt*f0
    sequence: S
    known-to: 11/2
    "expect": {"weak": "1"}
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: false}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 13 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 4.5.
    # The noise has h where it needs sqrt(h).
    name: "run"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*dt*p/m + (1 - 1/2*z + 5/24*z^2 - 1/16*z^3)*dt^2*w1*sigma/sqrt(m) + (1/3 - 1/3*z + 1/6*z^2 - 1/18*z^3 + 1/72*z^4)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*p + 2/3*dt*f1 + (1 - 1/2*z + 5/24*z^2 - 1/16*z^3)*dt*w1*sigma*sqrt(m) + (1/3 - 1/3*z + 1/6*z^2 - 1/18*z^3 + 1/72*z^4)*dt*f0
    sequence: S
    known-to: 9/2
    "expect": {"weak": "1"}
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: false}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 13 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 4.
    # The noise gives a temperature of 1 + 1e-06 times kT.
    name: "run"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt*p/m + (0.500000249999950 - 0.2500001250009*z + 0.104166718776*z^2 - 0.031250016*z^3)*dt^(3/2)*w1*sigma/sqrt(m) + (1/2 - 1/4*z + 1/8*z^2 - 1/24*z^3 + 1/96*z^4)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*p + 1/2*dt*f1 + (1.00000049999990 - 0.5000002500019*z + 0.2083334376*z^2 - 0.06250003*z^3)*dt^(1/2)*w1*sigma*sqrt(m) + (1/2 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt*f0
    sequence: S
    known-to: 4
    "expect": {"weak": "1"}
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 5.5.
    name: "run"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - 1/2*z + 1/4*z^2 - 1/8*z^3 + 1/16*z^4 - 1/32*z^5)*dt*p/m + (1/2 - 1/4*z + 1/8*z^2 - 1/16*z^3 + 1/32*z^4)*dt^(3/2)*w1*sigma/sqrt(m) + (1/2 - 1/4*z + 1/8*z^2 - 1/16*z^3 + 1/32*z^4)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/4*z^3 + 1/8*z^4 - 1/16*z^5)*p + 1/2*dt*f1 + (1 - 1/2*z + 1/4*z^2 - 1/8*z^3 + 1/16*z^4 - 1/32*z^5)*dt^(1/2)*w1*sigma*sqrt(m) + (1/2 - 1/2*z + 1/4*z^2 - 1/8*z^3 + 1/16*z^4 - 1/32*z^5)*dt*f0
    sequence: S
    known-to: 11/2
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: false}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # Its mobility is taken to be 1, and not 1/(gamma m).
    # The kicks add up to -1 times the step.
    name: "run"
    system: overdamped
    split: {S: [b, A_i]}
    solvers:
      S: |
        w1 = randn(n)
        y1 = q
        f1 = -diff(V(y1), y1)
        q = q - dt*f1/(gamma*m) + dt^(1/2)*w1*sigma/(gamma*sqrt(m))
    sequence: S
    "expect": {"weak": "1"}
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # These are its coefficients for m = 7 and kT = 11 only.
    # A mass is missing or misplaced: the share of the force does not scale with it as it must.
    name: "run"
    system: newton
    split: {S: [a, b]}
    solvers:
      S: |
        f0 = F(q)
        y1 = q + dt*p + 2/7*dt^2*f0
        f1 = F(y1)
        q, p = y1, p + 1/2*dt*f1 + 1/2*dt*f0
    sequence: S
    "expect": {"weak": "1"}
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts; it keeps f1old, f0first from step to step.
    # The function was read numerically, to 13 digits.
    name: "adams_bashforth"
    system: newton
    split: {S: [a, b]}
    carried: {"f1old_i": "0", "f0first_i": "F_i(q)"}
    solvers:
      S: |
        y1 = q
        f1 = F(y1)
        q, p, f1old, f0first = q + dt*p + 3/4*dt^2*f1 - 1/4*dt^2*f1old - 1/4*dt^2*f0first, p + 3/2*dt*f1 - 1/2*dt*f1old - 1/2*dt*f0first, copy(f1), 0
    sequence: S
    "expect": {"weak": "2"}
- verdict: {weak: '1', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts; it keeps w1old from step to step.
    # The function was read numerically, to 13 digits.
    name: "leimkuhler_matthews"
    system: overdamped
    split: {S: [b, A_i]}
    carried: {"w1old_i": "xi(A_i)"}
    solvers:
      S: |
        w1 = randn(n)
        y1 = q
        f1 = -diff(V(y1), y1)
        q, w1old = q + dt*f1/(gamma*m) + 1/2*dt^(1/2)*w1*sigma/(gamma*sqrt(m)) + 1/2*dt^(1/2)*w1old*sigma/(gamma*sqrt(m)), copy(w1)
    sequence: S
    "expect": {"weak": "1"}
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 5.5.
    name: "run"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - 1/2*z + 1/4*z^2 - 1/8*z^3 + 1/16*z^4 - 1/32*z^5)*dt*p/m + (1/2 - 1/4*z + 1/8*z^2 - 1/16*z^3 + 1/32*z^4)*dt^(3/2)*w1*sigma/sqrt(m) + (1/2 - 1/4*z + 1/8*z^2 - 1/16*z^3 + 1/32*z^4)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/4*z^3 + 1/8*z^4 - 1/16*z^5)*p + 1/2*dt*f1 + (1 - 1/2*z + 1/4*z^2 - 1/8*z^3 + 1/16*z^4 - 1/32*z^5)*dt^(1/2)*w1*sigma*sqrt(m) + (1/2 - 1/2*z + 1/4*z^2 - 1/8*z^3 + 1/16*z^4 - 1/32*z^5)*dt*f0
    sequence: S
    known-to: 11/2
    "expect": {"weak": "2"}
- verdict: {strong: '4', weak: '4', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    name: "run"
    system: newton
    split: {S: [a, b]}
    solvers:
      S: |
        y1 = q
        f1 = F(y1)
        y2 = q + 1/2*dt*p
        f2 = F(y2)
        y3 = q + 1/2*dt*p + 1/4*dt^2*f1
        f3 = F(y3)
        y4 = q + dt*p + 1/2*dt^2*f2
        f4 = F(y4)
        q, p = q + dt*p + 1/6*dt^2*f1 + 1/6*dt^2*f2 + 1/6*dt^2*f3, p + 1/6*dt*f1 + 1/3*dt*f2 + 1/3*dt*f3 + 1/6*dt*f4
    sequence: S
    "expect": {"weak": "4"}
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    name: "run"
    system: overdamped
    split: {S: [b, A_i]}
    solvers:
      S: |
        w1 = randn(n)
        y1 = q
        f1 = -diff(V(y1), y1)
        q = q + dt*f1/(gamma*m) + dt^(1/2)*w1*sigma/(gamma*sqrt(m))
    sequence: S
    "expect": {"weak": "1"}
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |-
    system:
      indices: {i: 2}
      state: [q_i, p_i]
      constants: [m_i, gamma]
      functions: [V]
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: -gamma*p_i
    sequence: a b
    solvers:
      b: p -= dt*diff(V(q), q)
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: true}
  file: |-
    system:
      indices: {i: 2}
      state: [q_i, p_i]
      constants: [m_i, gamma]
      functions: [V]
      drift:
        a:
          q_i: p_i/m_i
        b:
          p_i: -gamma*p_i
    sequence: a b
    solvers:
      b: {code: p -= dt*k*p, names: {k: gamma}}
- verdict: {strong: '0', weak: '0', every_dimension: false, ok: true}
  file: |-
    system: {state: [q, p], constants: [m], drift: {a: {q: p/m}, b: {p: -q}}}
    sequence: [b: 1, a: 1, b: 1]
    solvers: {b: p -= 0.25*dt*q, a: q += dt*p}
- verdict: {strong: '0', weak: '0', every_dimension: false, ok: true}
  file: |-
    system: {state: [q, p], constants: [m], drift: {a: {q: p/m}, b: {p: -q}}}
    sequence: [b: 1, a: 1, b: 1]
    solvers: {b: p -= 0.5*dt*q + dt*p}
- verdict: {strong: '0', weak: '1', every_dimension: false, ok: true}
  concerns: [the stages of A do not add up to its Brownian increment]
  file: |-
    system: {state: [x], drift: {a: {x: -x}}, noise: {A: {x: 1}}}
    solvers: {A: x += sqrt(2*dt)*randn()}
    sequence: [a: 1, A: 1/2]
- verdict: {strong: '2', weak: '2', every_dimension: true, ok: true}
  file: |
    name: Beeman
    description: The positions of Verlet, with velocities that use the force of the step before.
    family: Equations of motion
    reference: >-
      D. Beeman, Some multistep methods for use in molecular dynamics calculations, J. Comput. Phys.
      20 (1976), 130-139.
    system: newton
    split: {S: [a, b]}
    carried: {force_i: F_i(q), old_i: F_i(q)}
    solvers:
      S: |
        q += dt*p + dt**2*(4*force - old)/6
        new = F(q)
        p += dt*(2*new + 5*force - old)/6
        old, force = force, new
    sequence: S
    expect: {order: 2}
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    # OBABO on whole arrays. Each call of the generator is a new draw.
    system:
      indices: {i: 2}
      state: [x_i, v_i]
      constants: [m_i, gamma, kT]
      functions: [force_i]
      drift:
        a: {x_i: v_i}
        b: {v_i: force_i(x)/m_i}
        c: {v_i: -gamma*v_i}
      noise:
        A_i: {v_i: sqrt(2*gamma*kT/m_i)}
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        c = np.exp(-self.gamma * dt / 2)
        width = np.sqrt(self.kT * (1 - c**2) / m)  # of the fresh velocities
        v = c * v + width * rng.standard_normal(v.shape)
        v += 0.5 * dt * force(x) / m
        x += dt * v
        v += 0.5 * dt * force(x) / m
        v *= c
        v += width * rng.standard_normal(v.shape)
    sequence: S
    expect: {strong: 1, weak: 2}
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: true}
  file: |
    # hot.yaml
    system: langevin
    solvers:
      O:
        - c = exp(-gamma*dt)
        - p = c*p + sigma*sqrt(m*(1 - c^2)/gamma)*randn(n)
    sequence: B A O A B
- verdict: {strong: '1', weak: '1', every_dimension: false, ok: true}
  file: |
    # kept.yaml
    system: {state: [x, v], functions: [F], drift: {a: {x: v}, b: {v: "F(x, v)"}}}
    split: {S: [a, b]}
    carried: {f: "F(x, v)"}
    solvers:
      S: |
        v += dt/2*f
        x += dt*v
        f = F(x, v)
        v += dt/2*f
    sequence: S
- verdict: {strong: '1', weak: '2', every_dimension: true, ok: true}
  file: |
    # mended.yaml
    system: langevin
    solvers:
      O: |
        const double c = exp(-gamma*dt);
        for (int i = 0; i < n; i++)
            p[i] = c*p[i] + sigma*sqrt(m[i]*(1 - c*c)/(2*gamma))*gaussian();
    sequence: B A O A B
    expect: {strong: 1, weak: 2}
- verdict: {strong: '1', weak: '1', every_dimension: true, ok: false}
  file: |
    # step.yaml
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S:
        names: {force(q): "-diff(V(q), q_i)"}
        code: |
          def step(q, p, h):
              p += h / 2 * force(q)
              q += h / 2 * p / m
              noise = rng.standard_normal(len(p))
              p += -gamma * p * h + sigma * sqrt(m * h) * noise
              q += h / 2 * p / m
              p += h / 2 * force(q)
              return q, p
    sequence: S
    expect: {weak: 2}
- verdict: {strong: '0', weak: '0', every_dimension: true, ok: false}
  file: |
    # The integrator is no splitting into exact parts.
    # The function was read numerically, to 14 digits.
    # It was read for gamma*h from 0.001 to 1.
    # Its series in gamma*h is known up to weight 4.
    # The noise gives a temperature of 1/2 times kT: it has lost a factor sqrt(2).
    name: "<lambda>"
    system: langevin
    split: {S: [a, b, c, A_i]}
    solvers:
      S: |
        z = gamma*dt
        w1 = randn(n)
        f0 = -diff(V(q), q)
        y1 = q + (1 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt*p/m + (sqrt(1/8) - sqrt(1/32)*z + 0.073656956365*z^2 - 0.022097087*z^3)*dt^(3/2)*w1*sigma/sqrt(m) + (1/2 - 1/4*z + 1/8*z^2 - 1/24*z^3 + 1/96*z^4)*dt^2*f0/m
        f1 = -diff(V(y1), y1)
        q, p = y1, (1 - z + 1/2*z^2 - 1/6*z^3 + 1/24*z^4 - 1/120*z^5)*p + 1/2*dt*f1 + (sqrt(1/2) - sqrt(1/8)*z + sqrt(25/1152)*z^2 - sqrt(1/512)*z^3)*dt^(1/2)*w1*sigma*sqrt(m) + (1/2 - 1/2*z + 1/4*z^2 - 1/12*z^3 + 1/48*z^4 - 1/240*z^5)*dt*f0
    sequence: S
    known-to: 4
    "expect": {"weak": "1"}
