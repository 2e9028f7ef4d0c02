# Code around the step: a main program, a setter, and what is computed before the first step.
main drops all results (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            step(q, p, dt)
  refusal: [8, 'returns the new value of q and p, and this loop drops it']
main drops one result (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            q, _ = step(q, p, dt)
  refusal: [8, 'returns the new value of p, and this loop drops it']
main hands on one result (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            a, b = step(q, p, dt)
            q = a
  refusal: [8, 'returns the new value of p, and']
main swaps the arguments (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            q, p = step(p, q, dt)
  refusal: [8, passes p for the parameter q]
main swaps the keywords (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            q, p = step(p=q, q=p, dt=dt)
  refusal: [8, passes q for the parameter p]
main swaps results that have other names (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        a, b = q, p
        return a, b
    def main():
        for n in range(100):
            p, q = step(q, p, dt)
  refusal: [9, in another order]
main takes all results (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            q, p = step(q, p, dt)
  lines: verlet
main hands on all results (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            a, b = step(q, p, dt)
            q, p = a, b
  lines: verlet
main tries single steps (python):
  code: |
    def step(q, p, dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            a, b = step(q, p, 1/(n + 1))
  lines: verlet
main needs no result of a step in place (python):
  code: |
    def step(q, p, dt):
        p += dt/2*F(q)
        q += dt*p
        p += dt/2*F(q)
        return q, p
    def main():
        for n in range(100):
            step(q, p, dt)
  lines: verlet
dt is set again after its half (python):
  system: scalar
  code: |
    dt = 0.1
    half = dt/2
    dt = 0.01
    def step(x, v):
        v += half*F(x)
        x += dt*v
        v += half*F(x)
        return x, v
  refusal: [3, changes dt after half has been computed]
dt is set again before its half (python):
  system: scalar
  code: |
    dt = 0.1
    dt = 0.01
    half = dt/2
    def step(x, v):
        v += half*F(x)
        x += dt*v
        v += half*F(x)
        return x, v
  lines: scalar verlet
a setter forgets the half (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x)
            x += self.dt*v
            v += self.half*F(x)
            return x, v
        def set_dt(self, dt):
            self.dt = dt
  refusal: [11, changes dt after half]
a setter renews the half (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x)
            x += self.dt*v
            v += self.half*F(x)
            return x, v
        def set_dt(self, dt):
            self.dt = dt
            self.half = self.dt/2
  lines: scalar verlet
a setter renews the half too early (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x)
            x += self.dt*v
            v += self.half*F(x)
            return x, v
        def set_dt(self, dt):
            self.half = self.dt/2
            self.dt = dt
  refusal: [11, half is also set here]
a setter gives the half another formula (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x)
            x += self.dt*v
            v += self.half*F(x)
            return x, v
        def set_dt(self, dt):
            self.dt = dt
            self.half = dt/3
  refusal: [12, half is also set here]
main sets the dt of the object (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x)
            x += self.dt*v
            v += self.half*F(x)
            return x, v
    def main():
        method = Verlet(0.1)
        method.dt = 0.01
        x, v = method.step(x, v)
  refusal: [12, changes dt after half]
main has a dt of its own (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x)
            x += self.dt*v
            v += self.half*F(x)
            return x, v
    if __name__ == '__main__':
        dt = 0.01
        method = Verlet(dt)
        x, v = method.step(x, v)
  lines: scalar verlet
main swaps the arrays (c):
  code: |
    void step(int n, double *q, double *p, double dt) { for (int i = 0; i < n; i++) q[i] += dt*p[i]; }
    int main() { double q[3], p[3]; step(3, p, q, 0.1); }
  refusal: [2, passes p for the parameter q]
main passes one array twice (c):
  code: |
    void step(int n, double *q, double *p, double dt) { for (int i = 0; i < n; i++) q[i] += dt*p[i]; }
    int main() { double a[3], b[3]; step(3, a, a, 0.1); }
  refusal: [2, passes a for both q and p]
main passes arrays with other names (c):
  code: |
    void step(int n, double *q, double *p, double dt) { for (int i = 0; i < n; i++) q[i] += dt*p[i]; }
    int main() { double a[3], b[3]; for (int k = 0; k < 9; k++) step(3, a, b, 0.1); }
  lines: drift
main sets dt and not its half (c):
  system: scalar
  code: |
    double dt = 0.1, half = dt/2;
    void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    int main() { dt = 0.01; step(x, v); }
  refusal: [3, changes dt after half]
main sets dt and its half (c):
  system: scalar
  code: |
    double dt = 0.1, half = dt/2;
    void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    int main() { dt = 0.01; half = dt/2; step(x, v); }
  lines: scalar verlet
main sets the half from a dt of its own (c):
  system: scalar
  code: |
    double dt = 0.1, half = dt/2;
    void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    int main() { double dt = 0.01; half = dt/2; step(x, v); }
  refusal: [3, half is also set here]
the half of a dt that is not set (c):
  system: scalar
  code: |
    double dt;
    double half = dt/2;
    void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
  refusal: [1, dt has no value yet when half is computed]
main sets a field (c):
  system: scalar
  code: |
    struct Verlet {
      double dt, half;
      Verlet(double dt) : dt(dt), half(dt/2) {}
      void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    };
    int main() { Verlet method(0.1); method.dt = 0.01; method.step(x, v); }
  refusal: [6, changes dt after half]
main only makes the object (c):
  system: scalar
  code: |
    struct Verlet {
      double dt, half;
      Verlet(double dt) : dt(dt), half(dt/2) {}
      void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    };
    int main() { double dt = 0.1; Verlet method(dt); method.step(x, v); }
  lines: scalar verlet
main drops all results (julia):
  code: |
    function step(q, p, dt)
        return q .+ dt .* p, p
    end
    function main()
        for n in 1:100
            step(q, p, dt)
        end
    end
  refusal: [6, 'returns the new value of q, and']
dt is set again after a list (python):
  system: scalar
  code: |
    dt = 0.1
    half = [dt/2]
    dt = 0.2
    def step(x, v):
        v += half[0]*F(x); x += dt*v; v += half[0]*F(x)
        return x, v
  refusal: [3, changes dt after half]
dt is set again after a dict (python):
  system: scalar
  code: |
    dt = 0.1
    half = {'a': dt/2}
    dt = 0.2
    def step(x, v):
        v += half['a']*F(x); x += dt*v; v += half['a']*F(x)
        return x, v
  refusal: [3, changes dt after half]
dt is set again after a default (python):
  system: scalar
  code: |
    dt = 0.1
    def step(x, v, half=dt/2):
        v += half*F(x); x += dt*v; v += half*F(x)
        return x, v
    dt = 0.2
  refusal: [5, changes dt after half]
dt is read after its half (python):
  system: scalar
  code: |
    dt = 0.1
    half = dt/2
    dt = float(sys.argv[1])
    def step(x, v):
        v += half*F(x); x += dt*v; v += half*F(x)
        return x, v
  refusal: [3, changes dt after half]
main sets dt in a tuple (python):
  system: scalar
  code: |
    dt = 0.1
    half = dt/2
    def step(x, v):
        v += half*F(x); x += dt*v; v += half*F(x)
        return x, v
    if __name__ == '__main__':
        dt, n = 0.01, 5
  refusal: [7, changes dt after half]
main runs over dt (python):
  system: scalar
  code: |
    dt = 0.1
    half = dt/2
    def step(x, v):
        v += half*F(x); x += dt*v; v += half*F(x)
        return x, v
    if __name__ == '__main__':
        for dt in [0.1, 0.01]:
            x, v = step(x, v)
  refusal: [7, changes dt after half]
main sets an item of a dict (python):
  system: scalar
  code: |
    c = {'a': 0.5}
    def step(x, v):
        v += c['a']*dt*F(x); x += dt*v; v += c['a']*dt*F(x)
        return x, v
    if __name__ == '__main__':
        c['a'] = 0.3
  refusal: [6, c is also set here]
the half of the class's own dt (python):
  system: scalar
  code: |
    class Verlet:
        dt = 0.1
        half = dt/2
        def __init__(self, dt):
            self.dt = dt
        def step(self, x, v):
            v += self.half*F(x); x += self.dt*v; v += self.half*F(x)
            return x, v
  refusal: [5, changes dt after half]
the constructor renews the half (python):
  system: scalar
  code: |
    class Verlet:
        dt = 0.1
        half = dt/2
        def __init__(self, dt):
            self.dt = dt
            self.half = dt/2
        def step(self, x, v):
            v += self.half*F(x); x += self.dt*v; v += self.half*F(x)
            return x, v
  lines: scalar verlet
main scans dt (c):
  system: scalar
  code: |
    double dt = 0.1, half = dt/2;
    void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    int main() { scanf("%lf", &dt); step(x, v); }
  refusal: [3, changes dt after half]
main reads dt from a stream (c):
  system: scalar
  code: |
    double dt = 0.1, half = dt/2;
    void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    int main() { std::cin >> dt; step(x, v); }
  refusal: [3, changes dt after half]
main sets a field of a global (c):
  system: scalar
  code: |
    struct Table { double b; };
    Table t = {0.5};
    void step(double &x, double &v) { v += t.b*dt*F(x); x += dt*v; v += t.b*dt*F(x); }
    int main() { t.b = 0.3; step(x, v); }
  refusal: [4, b is also set here]
a list sets dt before the defaults (c):
  system: scalar
  code: |
    struct Verlet {
      double dt;
      double half = dt/2;
      Verlet() : dt(0.1) {}
      void step(double &x, double &v) { v += half*F(x); x += dt*v; v += half*F(x); }
    };
  lines: scalar verlet
a loop without braces drops the result (c):
  system: scalar
  code: |
    std::pair<double, double> step(double x, double v, double dt) { return {x + dt*v, v}; }
    int main() { for (int k = 0; k < 100; k++) step(x, v, 0.1); }
  refusal: [2, 'returns the new value of x, and']
main replaces a default of a class method (python):
  system: scalar
  code: |
    class Euler:
        @classmethod
        def step(cls, x, v, dt, c=1.0):
            return x + c*dt*v, v
    def main():
        x, v = Euler.step(x, v, 0.1, 0.5)
  refusal: [4, undeclared name 'c']
a setter renews the half with another decimal (python):
  system: scalar
  code: |
    class Verlet:
        def __init__(self, dt):
            self.dt, self.n = dt, 0
            self.half = 0.5*dt
        def step(self, x, v):
            return x + 2*self.half*v, v
        def set_dt(self, dt):
            self.dt = dt
            self.half = 0.25*dt
  refusal: [9, half is also set here]
