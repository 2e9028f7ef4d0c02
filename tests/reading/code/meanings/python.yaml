an alias sees an update in place:
  code: |
    def step(q, p, dt):
        old = q
        q += dt*p
        p += dt*F(old)
  lines: drift kick
a view sees it too:
  code: |
    def step(q, p, dt):
        old = np.asarray(q[:])
        q += dt*p
        p += dt*F(old)
  lines: drift kick
a copy does not:
  code: |
    def step(q, p, dt):
        old = np.array(q)
        np.add(q, dt*p, out=q)
        p += dt*F(old)
  lines: euler
nor does an alias see a rebinding:
  code: |
    def step(q, p, dt):
        old = q
        q = q + dt*p
        return q, p + dt*F(old)
  lines: euler
the rows of a list that is repeated are one array:
  code: |
    def step(q, p, dt):
        k = [np.zeros_like(q)]*2
        k[0][:] = p
        k[1][:] = F(q)
        return q + dt*k[0], p + dt*k[1]
  lines: [{q_i: q_i + dt*F_i(q), p_i: p_i + dt*F_i(q)}]
a table of stages:
  code: |
    def step(q, p, dt):
        k = np.zeros((2, len(q)))
        k[0] = F(q)
        k[1] = F(q + dt*p)
        return q, p + dt*(np.array([0.25, 0.75]) @ k)
  lines: [y_i: q_i + dt*p_i, p_i: p_i + dt*(F_i(q) + 3*F_i(y))/4]
lists that a loop fills:
  code: |
    def step(q, p, dt):
        new = []
        for x, v in zip(q, p):
            new.append(x + dt*v)
        f = F(new)
        return new, [p[i] + dt*f[i] for i in range(len(p))]
  lines: drift kick
a list is not added to item by item:
  code: |
    def step(q, p, dt):
        return [x for x in q] + [dt*v for v in p], p
  refusal: [2, does not act on each item]
a sum in a loop:
  code: |
    def step(q, p, dt):
        s = 0
        for i in range(n):
            s += p[i]**2
        q += dt*s*p/np.linalg.norm(q)
  lines: [q_i: "q_i + dt*sum(p_j^2, j)*p_i/sqrt(sum(q_j^2, j))"]
a running sum is handed on:
  code: |
    s = 0
    for i in range(n):
        s += p[i]
        q[i] += dt*s
  refusal: [2, from one member to the next]
a force inside the loop that moves the positions:
  code: |
    for i in range(n):
        q[i] += dt*p[i]
        p[i] += dt*F(q)[i]
  refusal: [3, member by member]
a late start:
  code: |
    for i in range(1, len(q)):
        q[i] += dt*p[i]
  refusal: [2, all members]
a neighbour:
  code: |
    for i in range(n):
        q[i] += dt*p[i + 1]
  refusal: [2, subscript]
a short loop is written out:
  code: |
    for i in range(2):
        q[i] += dt*p[i]
  lines: [{q_1: q_1 + dt*p_1, q_2: q_2 + dt*p_2}]
a short inner loop:
  code: |
    for i in range(n):
        for d in range(2):
            q[i][d] += dt*p[i][d]
        for d in range(3):
            p[i][d] += dt*q[i][d]
  refusal: [3, not all treated alike]
swapped subscripts:
  code: |
    for i in range(n):
        for d in range(3):
            q[i][d] += dt*p[d][i]
  refusal: [3, in one order]
substeps that are not counted:
  code: |
    for k in range(count):
        q += dt*p
  refusal: [1, "{count: 3}"]
substeps with a condition on their number:
  names: {count: 2}
  code: |
    for k in range(count):
        if k % 2 == 0:
            q += dt*p
            continue
        p += dt*F(q)
  lines: drift kick
a branch on the state:
  code: |
    q += dt*p
    if q[0] > 0:
        p *= -1
  refusal: [2, a branch]
a clamp:
  system: scalar
  code: x = x + dt*math.sqrt(max(x, 0))
  refusal: [1, "near the boundary, where the order may be lower"]
an early return that is not decided:
  code: |
    def step(q, p, dt, frozen):
        q += dt*p
        if frozen:
            return
        p += dt*F(q)
  refusal: [3, a branch]
a guard, energies and logging:
  code: |
    def step(self, dt):
        if dt <= 0:
            raise ValueError(f"bad step {dt}")
        self.q += dt*self.p
        self.count += 1
        self.energies.append(np.max(np.abs(self.p)))
        if self.count % 10 == 0:
            print(self.count, self.q)
  lines: drift
an unknown call may change its argument:
  code: |
    def step(q, p, dt):
        q += dt*p
        wrap(q)
  refusal: [3, '"wrap(q)": {}']
an unknown method may change the fields:
  code: |
    def step(self, dt):
        self.q += dt*self.p
        self.thermostat()
  refusal: [3, thermostat is not known]
a method that names explains:
  names: {"update()": {f: F_i(q)}}
  carried: {f_i: F_i(q)}
  code: |
    def step(self, dt):
        self.p += dt/2*self.f
        self.q += dt*self.p
        self.update()
        self.p += dt/2*self.f
  lines: kept verlet
a constructor and helper methods:
  code: |
    class Verlet:
        def __init__(self, q, p, dt=0.01):
            self.q, self.p, self.dt = q, p, dt
            self.half = dt/2
        def __kick(self):
            self.p += self.half*F(self.q)
        def energy(self):
            return 0.5*np.sum(self.p**2)
        def step(self):
            self.__kick()
            self.q += self.dt*self.p
            self.__kick()
  lines: verlet
a force that only the constructor computes:
  code: |
    class Stale:
        def __init__(self, q, p):
            self.q, self.p = q, p
            self.f = F(q)
        def step(self, dt):
            self.p += dt*self.f
  refusal: [4, only once]
a field that lasts and is not carried:
  code: |
    def step(self, dt):
        self.p += dt*self.f
        self.f = F(self.q)
  refusal: [2, "`carried`"]
a step that shrinks:
  code: |
    def step(self):
        self.q += self.dt*self.p
        self.dt *= 0.9
  refusal: [3, keeps its value from the last step]
a list that lasts:
  code: |
    last = [0.0]
    def step(q, p, dt):
        q += (dt + last[0])*p
        last[0] = dt
  refusal: [4, keeps its value from the last step]
two carried values that end as one array:
  carried: {f_i: F_i(q), old_i: F_i(q)}
  code: |
    def step(self, dt):
        self.p += dt*(self.f + self.old)/2
        self.f[:] = F(self.q)
        self.old = self.f
  refusal: [1, are one array]
a factory:
  names: {force(x): F_i(x)}
  code: |
    def make(force, dt):
        def step(q, p):
            q = q + dt*p
            return q, p + dt*force(q)
        return step
  lines: drift kick
objects in a list:
  names: {pos: q, vel: p}
  code: |
    def step(bodies, dt):
        for body in bodies:
            body.pos += dt*body.vel
  lines: drift
an alias of the field of such an object:
  names: {pos: q, vel: p}
  code: |
    def step(bodies, dt):
        for body in bodies:
            old = body.pos
            body.pos += dt*body.vel
            body.vel -= dt*old
  refusal: [4, may be one array]
returned by name in another order:
  code: |
    def step(q, p, dt):
        q = q + dt*p
        return p, q
  lines: drift
returned beside the time:
  code: |
    def step(t, q, p, dt):
        return t + dt, q + dt*p, p + dt*F(q)
  lines: euler
returned in an unclear order:
  code: |
    def step(q, p, dt):
        return q + dt*p, q + dt/2*p, p + dt*F(q)
  refusal: [2, in this order]
a trajectory is returned:
  system: scalar
  code: |
    def run(x, v, dt):
        path = []
        for _ in range(2):
            x += dt/2*v
            path.append((x, v))
        return path
  refusal: [6, it is not clear what this returns]
not returned:
  code: |
    def step(q, p, dt):
        q = q + dt*p
  refusal: [2, stays inside this function]
numbers are not changed in place:
  system: scalar
  code: |
    def step(x, v, dt):
        old = x
        x += dt*v
        v += dt*F(old)
        return x, v
  lines: [{x: x + dt*v, v: v + dt*F(x)}]
a state that is packed into one array:
  system: scalar
  names: {y: [x, v], "f(t, y)": [v, F(x)]}
  code: |
    def step(f, t, y, dt):
        return y + dt*f(t, y)
  lines: [{x: x + dt*v, v: v + dt*F(x)}]
two functions that could be the step:
  code: |
    def drift(q, p, dt):
        q += dt*p
    def kick(q, p, dt):
        p += dt*F(q)
  refusal: [3, paste one of them]
a caret is no power where the language is named:
  language: python
  code: q += dt^2*p
  refusal: [1, ^ is no power]
a step that the code fixes:
  code: |
    dt = 0.01
    q += dt*np.copy(p)
  refusal: [1, gives it a value]
a decorator that may do anything:
  code: |
    @twice
    def step(q, p, dt):
        q += dt*p
  refusal: [1, the decorator]
nothing is executed:
  code: q += dt*p + __import__('os').system('true')
  refusal: [1, undeclared function]
the end of a trajectory:
  names: {steps: 2}
  code: |
    def run(q, p, dt, steps):
        qs, ps = [q], [p]
        for k in range(steps):
            qs.append(qs[k] + dt/2*ps[k])
            ps.append(ps[k] + 0)
        return qs, ps
  lines: drift
the new value is returned before the old one:
  carried: {old_i: q_i}
  code: |
    def step(q, p, old, dt):
        return old + dt*p, p, q
  lines: [{q_i: old_i + dt*p_i, old_i: q_i}]
an initial and a final position:
  code: |
    q_i = q.copy()
    q_f = q + dt*p
    q = q_f
    p = p + dt*F(q_i)
  lines: euler
an object is made of the results:
  code: |
    def step(s, dt):
        return State(p=s.p + dt*F(s.q), q=s.q + dt*s.p)
  lines: euler
a parameter hides an entry of names:
  names: {force(x): F_i(x)}
  code: |
    def kick(q, p, force, dt):
        p += dt*force(q)
    def step(q, p, dt):
        kick(q, p, lambda x: 2*F(x), dt/2)
  lines: kick
a property with the name of a constant:
  names: {raw: m}
  code: |
    class Model:
        @property
        def m(self):
            return 2*self.raw
        def step(self, dt):
            self.q += 2*dt*self.p/self.m
  lines: [q_i: q_i + dt*p_i/m_i]
a call that may be the whole step:
  code: |
    def step(bodies, dt):
        for body in bodies:
            body.move(dt)
  refusal: [3, move is not known]
an absolute value:
  code: |
    p += dt*F(q)
    q = np.abs(q + dt*p)
  refusal: [2, changes the method near the boundary]
a getter may give the state itself:
  names: {positions(): q}
  code: |
    def step(self, dt):
        self.p += dt*F(self.q)
        x = self.positions()
        x += dt*self.p
  refusal: [4, may be one array with another]
a getter for a state that the code never names:
  names: {positions(): q}
  code: |
    def step(self, dt):
        x = self.positions()
        x += dt*self.p
  refusal: [3, may be one array with another]
a generator for the sum of NumPy:
  code: q += dt*np.sum(c*p for c in (0.25, 0.75))
  lines: drift
a packed state of which one part changes:
  names: {z: [q, p]}
  code: |
    def step(z, dt):
        z[1] = np.exp(-dt)*z[1]
        return z
  lines: [p_i: exp(-dt)*p_i]
a variable of names follows the parameter:
  names: {a: F_i(q)}
  code: |
    def step(q, p, dt):
        q = q + dt*p
        return q, p + dt*a
  lines: drift kick
new values in another order than the parameters:
  code: |
    def step(q, p, dt):
        return p + dt*F(q), q + dt*p
  refusal: [2, in this order]
a default that the pasted caller replaces:
  code: |
    class Method:
        def __init__(self, a=1.0):
            self.a = a
        def step(self, q, p, dt):
            q += self.a*dt*p
    method = Method(a=0.5)
  refusal: [5, give its value under `names`]
