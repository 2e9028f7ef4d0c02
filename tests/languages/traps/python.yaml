comprehension late binding:
  code: |
    def step(x,v,dt):
        fs=[lambda y: c*y for c in (0.25,0.75)]
        for g in fs:
            v = v+g(dt)*F(x)
            x = x+g(dt)*v
        return x,v
  state: arrays
float64 alias:
  code: |
    def step(x,v,dt):
        q0 = np.float64(x)
        x += dt*v
        v += dt*F(q0)
  state: arrays
real is view:
  code: |
    def step(x,v,dt):
        q0 = x.real
        x += dt*v
        v += dt*F(q0)
  state: arrays
ufunc positional out:
  code: |
    def step(x,v,dt):
        g = F(x)
        z = np.sin(g,g)
        v -= dt*g
        x += dt*v
  state: arrays
sum positional axis:
  code: |
    def step(x,v,dt):
        ks = np.array([v,F(x)])
        x += dt*ks.sum(0)
  state: arrays
inherited method:
  code: |
    class A:
        c = 0.5
        def kick(self,dt):
            self.v += self.c*dt*F(self.x)
    class B(A):
        c = 1.0
        def step(self,dt):
            self.kick(dt)
            self.x += dt*self.v
  state: arrays
  before: s=B();s.x=x;s.v=v
  call: s.step(dt);x=s.x;v=s.v
returned extra value:
  code: |
    class A:
        def step(self,dt):
            self.x = self.x + dt*self.v
            self.v = self.v+dt*F(self.x)
            return self.v + dt/2*F(self.x)
  state: arrays
  before: s=A();s.x=x;s.v=v
  call: s.step(dt);x=s.x;v=s.v
string loop:
  code: |
    def step(x,v,dt):
        for c in "BAB":
            if c=="A":
                x += dt*v
            else:
                v += dt/2*F(x)
  state: arrays
bytes cmp:
  code: |
    def step(x,v,dt):
        if b"a"==b"b":
            x += dt*v
        v += dt*F(x)
  state: arrays
default per closure:
  code: |
    def step(x,v,dt):
        fs=[]
        for c in (0.25,0.75):
            fs.append(lambda y,c=c: c*y)
        for g in fs:
            v = v+g(dt)*F(x)
            x = x+g(dt)*v
        return x,v
  state: arrays
reciprocal int:
  code: |
    def step(x,v,dt):
        x+=np.reciprocal(2)*dt*v
        v+=dt*F(x)
  state: arrays
not the main program:
  code: |
    def step(x,v,dt):
        x+=C*dt*v
    C=1.0
    if __name__ != "__main__":
        C=0.5
  state: arrays
classmethod:
  code: |
    class A:
        c=0.5
        @classmethod
        def g(cls,y):
            return cls.c*F(y)
        def step(self,dt):
            self.v+=dt*A.g(self.x)
  state: arrays
  before: s=A();s.x=x;s.v=v
  call: s.step(dt);x=s.x;v=s.v
returned old value:
  code: |
    def step(x,v,dt):
        old=x.copy()
        v+=dt*F(x)
        x+=dt*v
        return old
  state: arrays
  call: step(x,v,dt)
nested nonlocal:
  code: |
    def step(x,v,dt):
        def f():
            c=2
            def g():
                nonlocal c
                c=3
            g()
            return c
        c=1
        x+=f()*c*dt*v
  state: arrays
global in nested:
  code: |
    c=1.0
    def step(x,v,dt):
        c=0.5
        def g():
            global c
            return c
        x+=g()*dt*v
  state: arrays
transpose stages:
  code: |
    A=np.array([[0,0],[0.5,0]])
    B=np.array([0,1.])
    def step(x,v,dt):
        K=np.empty((2,len(x)))
        K[0]=F(x)
        for s in range(1,2):
            K[s]=F(x+dt*np.dot(K[:s].T,A[s,:s]))
        return x+dt*np.dot(K.T,B),v
  state: arrays
k beside k_1:
  code: |
    k = F(x)
    k_1 = F(x + dt*v)
    x = x + dt*v
    v = v + dt/2*(k + k_1)
  state: arrays
return array:
  code: |
    def step(x,v,dt):
        v = v + dt*F(x)
        x = x + dt*v
        return np.array([x,v])
  state: arrays
method of expression:
  code: |
    def step(x,v,dt):
        E = (v**2).mean(axis=0)
        x += dt*v
  state: arrays
name ends in index:
  code: |
    y = np.add(x,dt*v)
    x_i = y + dt*v
    x = (x_i+y)/2
  state: arrays
the copy of a list is an array:
  code: |
    def step(x, v, dt):
        old = np.copy([x, v])
        v += dt*F(x)
        x += dt*(old[1] + v)/2
  state: arrays
a copy that is asked for by a number:
  code: |
    def step(x, v, dt):
        old = np.array(v, copy=1)
        v += dt*F(x)
        x += dt*(old + v)/2
  state: arrays
