integer division:
  code: |
    q += (3/2)*dt*p;
    p += (-7/2 + 4)*dt*F(q);
  lines: drift kick
an integer variable:
  code: |
    int half = dt/2;
    q += half*p;
  refusal: [1, rounded to an integer]
a type that may be an integer:
  code: |
    number two = 2;
    q += 1/two*dt*p;
  refusal: [2, depends on a type]
an octal literal:
  code: q += 010*dt*p/8;
  lines: drift
parentheses that look like a cast:
  code: |
    double a = 3*dt, b = dt;
    q += ((a) - b*2)*p;
  lines: drift
a macro is text:
  code: |
    #define HALF dt/2
    #define SQUARE(x) x*x
    q += dt*dt/HALF*p*SQUARE(1 + 1);
  lines: [q_i: q_i + dt/2*p_i + 1 + 1]
a comment that goes on:
  code: |
    q += dt*p; // and then \
    p += dt*F(q);
  lines: drift
what the preprocessor leaves out:
  code: |
    #if 0
    p += dt*F(q);
    #endif
    #ifdef DEBUG
    printf("%f\n", dt);
    #endif
    q += dt*p;
  lines: drift
what it may leave out:
  code: |
    #ifdef KICK
    p += dt*F(q);
    #endif
    q += dt*p;
  refusal: [1, a branch]
a name that hides another:
  code: |
    double c = 1;
    { double c = 2; }
    q += c*dt*p;
  lines: drift
a switch falls through:
  code: |
    for (int k = 0; k < 2; k++)
        switch (k) {
            case 0: q += dt/2*p;
            case 1: p += dt/2*F(q); break;
            default: q += p;
        }
  lines: [q_i: q_i + dt/2*p_i, p_i: p_i + dt*F_i(q)]
a copy and a reference:
  code: |
    void step(std::vector<double>& q, std::vector<double>& p, double dt) {
        auto copy = q;
        auto& same = q;
        for (size_t i = 0; i < q.size(); ++i) q[i] += dt*p[i];
        auto f = F(copy), g = F(same);
        for (size_t i = 0; i < q.size(); ++i) p[i] += dt*(f[i] + 2*g[i]);
    }
  lines: [y_i: q_i + dt*p_i, p_i: p_i + dt*(F_i(q) + 2*F_i(y)), q_i: y_i]
pointers are swapped:
  carried: {f_i: F_i(q)}
  names: {"force(x, out)": {out: F_i(x)}}
  code: |
    void step(double dt) {
        for (int i = 0; i < n; i++) { p[i] += dt/2*f[i]; q[i] += dt*p[i]; }
        force(q, spare);
        double *old = f; f = spare; spare = old;
        for (int i = 0; i < n; i++) p[i] += dt/2*f[i];
    }
  lines: kept verlet
memcpy copies:
  code: |
    void step(int n, double *q, double *p, double dt) {
        double *old = malloc(n*sizeof(double));
        memcpy(old, q, n*sizeof(double));
        for (int i = 0; i < n; i++) q[i] += dt*p[i];
        for (int i = 0; i < n; i++) p[i] += dt*F(old)[i];
        free(old);
    }
  lines: euler
coordinates that are written out:
  code: |
    for (int i = 0; i < n; i++) {
        q[i][0] += dt*p[i][0];
        q[i][1] += dt*p[i][1];
        q[i][2] += dt*p[i][2];
    }
  lines: drift
a slip in one coordinate:
  code: |
    for (int i = 0; i < n; i++) {
        q[i].x += dt*p[i].x;
        q[i].y += dt*p[i].y;
        q[i].z += dt*p[i].y;
    }
  refusal: [4, mixes different components]
a flat array:
  code: |
    for (int i = 0; i < n; i++)
        for (int d = 0; d < 3; d++)
            q[3*i + d] += dt*p[3*i + d]/m[i];
  lines: [q_i: q_i + dt*p_i/m_i]
one loop covers a third:
  code: |
    for (int i = 0; i < n; i++) q[i] += dt*p[i];
    for (int i = 0; i < 3*n; i++) p[i] -= dt*q[i];
  refusal: [1, all members]
a long loop:
  code: |
    const int N = 1000;
    for (int i = N - 1; i >= 0; i--) q[i] += dt*p[i];
  lines: drift
a long loop that ends early:
  code: |
    const int N = 1000;
    for (int i = 0; i < N - 1; i++) q[i] += dt*p[i];
  refusal: [2, all members]
a loop that ends at its semicolon:
  code: |
    for (i = 0; i < n; i++);
        q[i] += dt*p[i];
  refusal: [1, a loop that has ended]
particles by reference:
  names: {pos: q, vel: p}
  code: |
    void step(std::vector<Body>& bodies, double dt) {
        for (auto& b : bodies) b.pos += b.vel*dt;
    }
  lines: drift
particles by value:
  names: {pos: q, vel: p}
  code: |
    void step(std::vector<Body>& bodies, double dt) {
        for (auto b : bodies) b.pos += b.vel*dt;
    }
  refusal: [1, change no state variable]
a struct is passed and returned:
  system: scalar
  code: |
    struct State { double x, v; };
    State step(State s, double dt) {
        State old = s;
        s.x += dt*s.v;
        return {s.x, s.v + dt*F(old.x)};
    }
  lines: [{x: x + dt*v, v: v + dt*F(x)}]
the operators of the text are used:
  code: |
    struct Vec3 {
        double x, y, z;
        Vec3& operator+=(const Vec3& o) { x += o.x; y += o.y; z -= o.z; return *this; }
    };
    Vec3 operator*(double s, Vec3 a) { return {s*a.x, s*a.y, s*a.z}; }
    void step(Vec3& q, Vec3& p, double dt) { q += dt*p; }
  lines: [{q_1: q_1 + dt*p_1, q_2: q_2 + dt*p_2, q_3: q_3 - dt*p_3}]
a lambda captures by value:
  system: scalar
  code: |
    void step(double& x, double& v, double dt) {
        auto force = [=]() { return F(x); };
        x += dt*v;
        v += dt*force();
    }
  lines: [{x: x + dt*v, v: v + dt*F(x)}]
numbers behind pointers:
  system: scalar
  code: |
    void kick(double *v, double x, double dt) { *v += dt*F(x); }
    void step(double *x, double *v, double dt) { x[0] += dt * *v; kick(v, *x, dt); }
  lines: scalar drift kick
a static value that is carried:
  system: scalar
  carried: {old: F(x)}
  code: |
    static double old = 0;
    v += dt*old;
    old = F(x);
  lines: [v: v + dt*old, old: F(x)]
a call that writes its argument:
  code: |
    void step(double *q, const double *p, double dt) {
        for (int i = 0; i < n; i++) q[i] += dt*p[i];
        report(p);
        wrap(q);
    }
  refusal: [4, wrap is not known]
goto:
  code: |
    q += dt*p;
    goto end;
  refusal: [2, cannot be read]
the mass of the particle of a component:
  code: for (int k = 0; k < 3*n; k++) q[k] += dt*p[k]/m[k/3];
  lines: [q_i: q_i + dt*p_i/m_i]
an operator of a template and one of a friend:
  code: |
    struct V { double x, y, z; friend V operator*(double s, V a) { return {2*s*a.x, 2*s*a.y, 2*s*a.z}; } };
    template <class T> T operator+(T a, T b) { return {a.x + b.x/2, a.y + b.y/2, a.z + b.z/2}; }
    void step(V &q, V &p, double dt) { q = q + dt*p; }
  lines: drift
a write into a field of an unknown object:
  code: |
    for (int i = 0; i < n; i++) {
        atoms[i].q += dt*atoms[i].p;
        (first*2)->p += dt;
    }
  refusal: [3, the field p of this value is not known]
a formula of names is changed through a reference:
  system: scalar
  names: {u: 2*v}
  code: |
    void step(double &x, double &u, double dt) {
        x += dt*u/2;
        u += 2*dt*F(x);
    }
  refusal: [3, as a formula in the state]
an arrow shows that a copy was that of a pointer:
  code: |
    void step(double dt) {
        for (auto atom : atoms) for (int d = 0; d < 3; d++) atom->q[d] += dt*atom->p[d];
    }
  lines: drift
output among bare statements:
  code: |
    double e = 0;
    q += dt*p;
    e *= 0.5L;
    std::cout << "E = " << e << std::endl;
    ++calls;
  lines: drift
a work array has the range:
  code: |
    void step(int n, double *q, double *p, double dt) {
      double w[3];
      for (int i = 0; i < n; i++) w[i] = q[i] + dt*p[i];
      for (int i = 0; i < n; i++) q[i] = w[i];
    }
  lines: drift
