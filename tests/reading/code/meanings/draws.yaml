one for each pass:
  system: noisy
  code: "for (int i = 0; i < n; i++) p[i] += sqrt(dt)*gauss();"
  lines: noise
one for each coordinate that is written out:
  system: noisy
  code: |
    for (int i = 0; i < n; i++) {
        double a = gauss(), b = gauss(), c = gauss();
        p[i][0] += sqrt(dt)*a; p[i][1] += sqrt(dt)*b; p[i][2] += sqrt(dt)*c;
    }
  lines: noise
a row for each particle:
  system: noisy
  code: |
    for i in range(n):
        p[i] += np.sqrt(dt)*np.random.randn(3)
  lines: noise
a table of them:
  system: noisy
  code: |
    z = np.random.randn(2, n)
    p += np.sqrt(dt/2)*(z[0] + z[1])
  lines: noise
one for all:
  system: noisy
  code: p = p + np.sqrt(dt)*np.random.randn()
  refusal: [1, one number for all members]
one for all coordinates:
  system: noisy
  code: |
    for i in range(n):
        z = np.random.randn()
        for d in range(3):
            p[i, d] += np.sqrt(dt)*z
  refusal: [2, one number for all members]
one before a short loop:
  system: noisy
  code: |
    double z = gauss();
    for (int d = 0; d < 3; d++) p[d] += sqrt(dt)*z;
  refusal: [1, one number for all members]
one for all, as the noise is:
  system: common noise
  code: p = p + np.sqrt(dt)*np.random.randn()
  lines: [p_i: p_i + dW(A)]
one for each, as the noise is not:
  system: common noise
  code: p = p + np.sqrt(dt)*np.random.randn(n)
  refusal: [1, the same for all]
a call that fills an array:
  system: noisy
  names: {"fill_normal(z)": {z: randn()}}
  code: |
    real(8) :: z(n)
    call fill_normal(z)
    p = p + sqrt(dt)*z
  lines: noise
a seed in the step:
  system: noisy
  code: |
    rng = np.random.default_rng(42)
    p += np.sqrt(dt)*rng.standard_normal(n)
  refusal: [1, the same numbers]
an engine that is made in the step:
  system: noisy
  code: |
    std::mt19937 engine(42);
    std::normal_distribution<double> d;
    for (int i = 0; i < n; i++) p[i] += sqrt(dt)*d(engine);
  refusal: [1, the same numbers]
an engine that is passed by value:
  system: noisy
  code: |
    void step(double *p, double dt, std::mt19937 engine) {
        std::normal_distribution<double> d(0, sqrt(dt));
        for (int i = 0; i < n; i++) p[i] += d(engine);
    }
  refusal: [1, the same numbers]
an engine that lasts:
  system: noisy
  code: |
    static std::mt19937 engine(42);
    std::normal_distribution<double> d(0, sqrt(dt));
    for (int i = 0; i < n; i++) p[i] += d(engine);
  lines: noise
a copied generator:
  system: noisy
  code: |
    def step(p, rng, dt):
        own = copy.deepcopy(rng)
        p += np.sqrt(dt)*own.standard_normal(p.shape)
  refusal: [2, copies the generator]
a draw in a default:
  system: noisy
  code: |
    def step(p, dt, z=np.random.randn(n)):
        p += np.sqrt(dt)*z
  refusal: [1, evaluated only once]
a global key:
  system: noisy
  code: |
    key = jax.random.PRNGKey(0)
    def step(p, dt):
        return p + jnp.sqrt(dt)*jax.random.normal(key, p.shape)
  refusal: [3, never replaced]
a lone draw under a dot:
  system: noisy
  code: |
    z = randn.()
    p .+= sqrt(dt) .* z
  refusal: [1, one number for all members]
one argument of normal is its mean:
  system: noisy
  code: |
    p += np.sqrt(dt)*np.random.normal(0)
  refusal: [1, one number for all members]
a seed after the draw:
  system: noisy
  code: |
    def step(p, dt):
        p += np.sqrt(dt)*np.random.randn(len(p))
        np.random.seed(1)
  refusal: [3, sets the seed inside the step]
a seeded generator of the standard library:
  system: noisy
  code: |
    def step(p, dt):
        r = random.Random(7)
        p += np.sqrt(dt)*np.array([r.gauss(0, 1) for _ in p])
  refusal: [2, sets the seed inside the step]
the type of a draw:
  system: noisy
  code: |
    p = p + jnp.sqrt(dt)*jax.random.normal(key, p.shape, p.dtype)
  lines: noise
the type of a draw in Julia:
  system: noisy
  code: |
    p .+= sqrt(dt) .* randn(eltype(p), size(p)...)
  lines: noise
a column of draws:
  system: noisy
  code: |
    p = p + sqrt(dt)*randn(n, 1)
  lines: noise
a generator that is made for one call:
  system: noisy
  code: |
    p += np.sqrt(dt)*np.random.default_rng().normal(size=len(p))
  lines: noise
the deviation is a mass that math takes for a number:
  system: noisy
  code: |
    p += np.random.normal(0, math.sqrt(dt*m))
  refusal: [1, one number for all members]
a draw that dots join with an array:
  system: noisy
  code: p = p .+ sqrt(dt) .* randn.()
  lines: noise
