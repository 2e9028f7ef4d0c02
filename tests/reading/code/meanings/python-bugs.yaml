particles slice:
  system: q and p of 3
  code: |
    def step(ps,dt):
        for a in ps[1:]:
            a.q += dt*a.p
  refusal: [2, this slice leaves out members of the array]
astype ignored:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        q+=dt*(3*p).astype('i8')
  refusal: [2, this array may not be of real numbers]
bound method:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        add=p.__iadd__
        add(dt*F(q))
        q+=dt*p
  refusal: [2, the field __iadd__ of this value is not known]
chained comparison:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        def bump():
            q[:]=q+dt*p
            return 1
        if 0<bump()<2:
            p += dt*F(q)
  refusal: [5, a chain of comparisons with a call cannot be read]
class attribute set:
  system: q and p of 3
  code: |
    class W:
        c=0.5
    W.c=1.0
    def step(q,p,dt):
        q += W.c*dt*p
  refusal: [3, c of the class W is followed only as a constant]
class attribute shared:
  system: q and p of 3
  code: |
    class W:
        buf=np.zeros(3)
    def step(q,p,dt):
        a=W();b=W()
        a.buf[:]=F(q)
        q += dt*p
        b.buf[:]=F(q)
        p += dt/2*(a.buf+b.buf)
  refusal: [4, all objects of this class share buf]
closure to unknown call:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        def kick():
            p[:]+=dt*F(q)
        run(kick)
        q+=dt*p
  refusal: [4, 'run is not known, and may change what it can reach']
constructor half kick:
  system: q and p of 3
  code: |
    class A:
        def __init__(self,q,p,dt):
            self.q=q
            self.dt=dt
            self.p=p+dt/2*F(q)
        def step(self):
            self.q+=self.dt*self.p
            self.p+=self.dt*F(self.q)
  refusal: [5, this changes p before the first step]
deepcopy keeps alias:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        a=copy.deepcopy([q,q])
        a[0]+=dt*p
        q[:]=a[1]
        p+=dt*F(q)
  refusal: [2, this copies a list that has one array twice]
formula continued line:
  system: q and p of 3
  code: |
    q = q + dt*p
      + dt^2/2*F(q)
  refusal: [2, '''+ dt^2/2*F(q)'' is no assignment']
free subscripts:
  system: q and p of 3
  code: |
    q[i] += dt*p[j]
  refusal: [1, this mixes different components of the arrays]
generator is lazy:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        g = (dt*F(q) for _ in range(1))
        q = q+dt*p
        p = p+sum(g)
        return q,p
  refusal: [2, a generator that is evaluated late cannot be read]
index array copies:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        idx=np.arange(len(q))
        old=q[idx]
        q[idx]+=dt*p[idx]
        p[idx]+=dt*F(old)
  refusal: [4, this subscript is neither a known number nor the counter of a loop]
iterator used up:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        cs = (c*dt for c in (0.5,0.5))
        for c in cs:
            q = q+c*p
        for c in cs:
            p = p+c*F(q)
        return q,p
  refusal: [2, a generator that is evaluated late cannot be read]
list reverse:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        ops=[0.25,0.75]
        for half in range(2):
            for c in ops:
                p+=c*dt/2*F(q)
                q+=c*dt/2*p
            ops.reverse()
  refusal: [7, 'reverse is not known, and may change what it can reach']
list slice assign:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        c=[0.25,0.25]
        c[:]=[0.5,0.5]
        for a in c:
            q += a*dt*p
  refusal: [3, this assigns to a slice or to the result of a call]
map closure:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        def kick(c):
            p[:]+=c*dt*F(q)
        list(map(kick,[0.5,0.5]))
        q+=dt*p
  refusal: [4, 'list is not known, and may change what it can reach']
names formula assigned:
  system: q and p of 3 with masses
  code: |
    def step(q, v, dt):
        v += dt*F(q)/m
        q += dt*v
  names: {v: p/m}
  refusal: [2, 'the file gives v, and this changes it']
override:
  system: q and p of 3
  code: |
    class A:
        def kick(self,dt):
            pass
        def step(self,dt):
            self.kick(dt)
            self.q += dt*self.p
    class B(A):
        def kick(self,dt):
            self.p += dt*F(self.q)
  refusal: [7, B overrides kick of A]
particle alias in list:
  system: q and p of 3
  code: |
    def step(ps,dt):
        old=[a.q for a in ps]
        for a in ps:
            a.q += dt*a.p
        for a,o in zip(ps,old):
            a.p -= dt*o
  refusal: [2, a value is handed from one member to the next in this loop]
particle alias in tuple:
  system: q and p of 3
  code: |
    def step(ps,dt):
        for a in ps:
            old=(a.q,a.p)
            a.q += dt*old[1]
            a.p -= dt*old[0]
  refusal: [4, this changes an array in place that may be one array with another]
particle shallow copy:
  system: q and p of 3
  code: |
    def step(ps,dt):
        for a in ps:
            o=copy.copy(a)
            a.q += dt*o.p
            a.p -= dt*o.q
  refusal: [4, this changes an array in place that may be one array with another]
particle sum:
  system: q and p of 3
  code: |
    def step(ps,dt):
        for a in ps:
            a.q += dt*a.p*np.sum(a.p**2)
  refusal: [3, this is a sum over a part of the components]
redefined function:
  system: q and p of 3
  code: |
    def kick(q,p,dt):
        p += dt*F(q)
    first=kick
    def kick(q,p,dt):
        p += dt/2*F(q)
    def step(q,p,dt):
        first(q,p,dt)
        q+=dt*p
        kick(q,p,dt)
  refusal: [4, kick is defined twice]
reversed append:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        v=[]
        for i in range(len(q)-1,-1,-1):
            v.append(q[i]+dt*p[i])
        q[:]=np.array(v)
  refusal: [3, a value is handed from one member to the next in this loop]
reversed comprehension:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        v=np.array([p[i] for i in reversed(range(len(q)))])
        q+=dt*v
  refusal: [2, a value is handed from one member to the next in this loop]
reversed zip:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        for i,j in zip(range(len(q)),reversed(range(len(q)))):
            q[i]+=dt*p[j]
  refusal: [2, the components cannot be paired or counted in reverse]
round digits:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        c=round(1/3,2)
        q+=c*dt*p
  refusal: [2, 'this rounds to some digits, which cannot be followed']
row sum:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        for i in range(len(q)):
            q[i] += dt*p[i]*np.sum(p[i]**2)
  refusal: [3, this is a sum over a part of the components]
stack axis:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        K=np.stack([p,F(q)],axis=-1)
        q+=dt*K[:,0]
  refusal: [2, np.stack cannot be followed with these arguments]
sum initial:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        q += dt*p*np.sum(p,initial=1.0)
  refusal: [2, np.sum cannot be followed with these arguments]
zip used up:
  system: q and p of 3
  code: |
    TAB = zip([0.5,0.5],[1.0,0.0])
    def step(q,p,dt):
        for a,b in TAB:
            p = p+a*dt*F(q)
            q = q+b*dt*p
        return q,p
  refusal: [1, an iterator is used up by its first loop]
resize:
  system: x and v of 2 with masses, 2
  code: |
    class MD{ public:
     int n; std::vector<double> x,v,f,m; double dt,hdt;
     MD(int n_,double dt_):n(n_),x(n_),v(n_),f(n_),m(n_),dt(dt_),hdt(0.5*dt_){}
     void kick(){ for(int i=0;i<n;i++) v[i]+=hdt*f[i]/m[i]; }
     void drift(){ for(int i=0;i<n;i++) x[i]+=dt*v[i]; }
     void step(){ kick(); drift(); f.resize(n,0.0); force(n,x,f); kick(); }
    };
  names: {dt_: dt, 'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
constructor never sets dt:
  system: x and v of 2 with masses, 2
  code: |
    class MD{ public:
     int n; std::vector<double> x,v,f,m; double dt,hdt;
     MD(int n_,double dt):n(n_),x(n_),v(n_),f(n_),m(n_),hdt(0.5*dt){ dt=dt; }
     void kick(){ for(int i=0;i<n;i++) v[i]+=hdt*f[i]/m[i]; }
     void drift(){ for(int i=0;i<n;i++) x[i]+=dt*v[i]; }
     void step(){ kick(); drift(); force(n,x,f); kick(); }
    };
  names: {dt_: dt, 'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [3, the field dt is read before the constructor has set it]
member order:
  system: x and v of 2 with masses, 2
  code: |
    class MD{ public:
     int n; std::vector<double> x,v,f,m; double hdt,dt;
     MD(int n_,double dt_):n(n_),x(n_),v(n_),f(n_),m(n_),dt(dt_),hdt(0.5*dt){}
     void kick(){ for(int i=0;i<n;i++) v[i]+=hdt*f[i]/m[i]; }
     void drift(){ for(int i=0;i<n;i++) x[i]+=dt*v[i]; }
     void step(){ kick(); drift(); force(n,x,f); kick(); }
    };
  names: {dt_: dt, 'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [3, the field dt is read before the constructor has set it]
dW did you mean dW:
  system: x with noise
  code: |
    def step(x,dt,dW):
        return x + mu*x*dt + sigma*x*dW + 0.5*sigma**2*x*(dW**2-dt)
  names: {dW: dW(A)}
  order: 1
minimum image:
  system: q and p of 3 with masses, 2
  code: |
    def step(q,p,m,dt):
        p += dt*F(q)
        q += dt*p/m
        q -= L*np.round(q/L)
  names: {L: 10}
  refusal: [4, rounding has no series in the step]
namedtuple call:
  system: q and p of 3
  code: |
    from collections import namedtuple
    State = namedtuple("State", ["q","p"])
    def step(s,dt):
        p = s.p + dt*F(s.q)
        q = s.q + dt*p
        return State(q, p)
  order: 1
packed slices:
  system: q and p of 3
  code: |
    def step(y,dt):
        y[3:] += dt*F(y[:3])
        y[:3] += dt*y[3:]
  names: {y: [q, p]}
  refusal: [2, this slice reaches beyond the 2 entries of its array]
return energy between:
  system: q and p of 3
  code: |
    def step(q,p,f,dt):
        q = q + dt*p + dt**2/2*f
        e, f_new = ef(q)
        p = p + dt/2*(f+f_new)
        return q,p,e,f_new
  names: {ef(q): [null, F_i(q)]}
  carried: {f_i: F_i(q)}
  order: 2
scan carry:
  system: q and p of 3
  code: |
    def step(carry,_):
        q, p = carry
        p = p + dt*F(q)
        q = q + dt*p
        return (q, p), None
  names: {carry: [q, p]}
  order: 1
stages in columns:
  system: y of 3
  code: |
    def step(y,h):
        K = np.zeros((len(y),2))
        K[:,0] = F(y)
        K[:,1] = F(y+h*K[:,0])
        return y + h*K@np.array([.5,.5])
  order: 2
trajectory array:
  system: y of 3
  code: |
    def simulate(y0,dt,nsteps):
        y = np.zeros((nsteps+1,len(y0)))
        y[0] = y0
        for n in range(nsteps):
            y[n+1] = y[n] + dt*F(y[n]+dt/2*F(y[n]))
        return y
  names: {nsteps: 1, y0: y}
  order: 2
zip rows:
  system: q and p of 6 with masses
  code: |
    def step(q,p,m,dt):
        for qi,pi,mi in zip(q,p,m):
            qi += dt*pi/mi
        p += dt*F(q)
  refusal: [3, this changes q only if its items are arrays and not numbers]
namedtuple unpack:
  system: q and p of 3
  code: |
    from typing import NamedTuple
    class State(NamedTuple):
        q: np.ndarray
        p: np.ndarray
    def step(state,dt):
        q, p = state
        p = p + dt*F(q)
        q = q + dt*p
        return State(q, p)
  refusal: [6, it is not known what state holds]
torch data:
  system: x of 3 with noise
  code: |
    def step(x,dt):
        x.data += dt*F(x) + sigma*dt**0.5*torch.randn(x.size(), device=x.device)
  order: 1
transpose:
  system: y of 3
  code: |
    A = np.array([[0,0,0],[1/2,0,0],[0,3/4,0]])
    B = np.array([2/9,1/3,4/9])
    def step(y,h):
        K = np.empty((3,y.size))
        K[0] = F(y)
        for s, a in enumerate(A[1:], start=1):
            dy = np.dot(K[:s].T, a[:s])*h
            K[s] = F(y+dy)
        return y + h*np.dot(K.T,B)
  order: 3
old new objects:
  system: q and p of 3
  code: |
    def step(old,new,dt):
        new.p = old.p + dt*F(old.q)
        new.q = old.q + dt*new.p
  order: 1
column mass draw 3:
  system: q and p of 3 with masses with noise
  code: |
    def step(q,p,m,dt):
        p += dt*F(q) - gamma*dt*p + sigma*np.sqrt(dt*m[:,None])*np.random.randn(3)
        q += dt*p/m[:,None]
  refusal: [2, this draws one number for all members]
column mass draw n 1:
  system: q and p of 6 with masses with noise
  code: |
    def step(q,p,m,dt):
        N = len(q)
        p += dt*F(q) - gamma*dt*p + sigma*np.sqrt(dt*m[:,None])*np.random.randn(N,1)
        q += dt*p/m[:,None]
  refusal: [3, this draws one number for all members]
column mass normal no size:
  system: q and p of 6 with masses with noise
  code: |
    def step(q,p,m,dt):
        p += dt*F(q) - gamma*dt*p + np.random.normal(0, sigma*np.sqrt(dt*m[:,None]))
        q += dt*p/m[:,None]
  refusal: [2, this draws one number for all members]
constructor integer array:
  system: q and p of 3
  code: |
    class V:
        def __init__(self,dt):
            self.q=np.array([1.,0.,0.]); self.p=np.array([0,1,0]); self.dt=dt
        def step(self):
            f = F(self.q)
            for i in range(3):
                self.p[i] += self.dt*f[i]
                self.q[i] += self.dt*self.p[i]
  refusal: [7, this is rounded to an integer]
constructor shape ignored:
  system: q and p of 6 with masses with noise
  code: |
    class V:
        def __init__(self,N,m,dt):
            self.N=N; self.q=np.zeros((N,3)); self.p=np.zeros((N,3)); self.dt=dt; self.m=m[:,None]
        def step(self):
            self.p += self.dt*(F(self.q)-gamma*self.p) + sigma*np.sqrt(self.m*self.dt)*np.random.randn(self.N,1)
            self.q += self.dt*self.p/self.m
  refusal: [5, this draws one number for all members]
jax augmented assignment:
  system: q and p of 3
  code: |
    import jax.numpy as jnp
    @jax.jit
    def step(q,p,dt):
        q0 = q
        q += dt*p + dt**2/2*F(q)
        p += dt/2*(F(q0)+F(q))
        return q,p
  order: 2
jax helper in place:
  system: q and p of 3
  code: |
    import jax.numpy as jnp
    def kick(q,p,dt):
        p += dt*F(q)
    @jax.jit
    def step(q,p,dt):
        kick(q,p,dt/2)
        q += dt*p
        kick(q,p,dt/2)
        return q,p
  order: 0
jax old key returned:
  system: x of 3 with noise
  code: |
    def step(x,key,dt):
        new_key, sub = jax.random.split(key)
        return x + dt*F(x) + sigma*jnp.sqrt(dt)*jax.random.normal(sub,x.shape), key
  refusal: [3, this returns a key that has been used]
loop over other axis:
  system: q and p of 6 with masses
  code: |
    def step(q,p,m,dt):
        p += dt/2*F(q)
        for i in range(len(q)):
            for d in range(len(q)):
                q[i,d] += dt*p[i,d]/m[i]
        p += dt/2*F(q)
  refusal: [5, two loops around this have one bound]
method returns unstored force:
  system: q and p of 3
  code: |
    class V:
        def __init__(self,q,p,dt):
            self.q=q; self.p=p; self.dt=dt; self.f=F(q)
        def step(self):
            self.p += 0.5*self.dt*self.f
            self.q += self.dt*self.p
            f = F(self.q)
            self.p += 0.5*self.dt*f
            return self.q, self.p, f
  carried: {f_i: F_i(q)}
  refusal: [9, the new value of f is not stored]
method returns unstored:
  system: q and p of 3
  code: |
    def step(self,dt):
        q, p = self.q, self.p
        p += dt/2*F(q)
        q += dt*p
        p = p + dt/2*F(q)
        return q, p
  refusal: [6, the new value of p is not stored]
names draw read twice:
  system: x with noise
  code: |
    x = x + mu*x*dt + sigma*x*dW + 0.5*sigma**2*x*(dW**2-dt)
  names: {dW: sqrt(dt)*randn()}
  order: 1
names hide constructor:
  system: q and p of 3
  code: |
    class V:
        def __init__(self,dt):
            self.half = dt; self.dt=dt
        def step(self,q,p):
            p = p + self.half*F(q)
            q = q + self.dt*p
            return q, p + self.half*F(q)
  names: {half: dt/2}
  order: 0
packed return swapped:
  system: q and p of 3
  code: |
    def step(y,dt):
        q, p = y
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return np.array([p, q])
  names: {y: [q, p]}
  refusal: [6, the stage is not the identity as dt goes to 0]
return new and mean:
  system: x of 3 with noise
  code: |
    def step(x,dt):
        x = x + dt*F(x)
        x_new = x + sigma*np.sqrt(dt)*np.random.randn(*x.shape)
        return x_new, x
  refusal: [4, it is not clear what this returns]
scalar mass normal no size:
  system: q and p of 3 with masses with noise
  code: |
    m = 1.0
    gamma = 0.5
    def step(q,p,dt):
        p = p + dt*F(q) - gamma*dt*p + np.random.normal(0, sigma*np.sqrt(dt*m))
        return q + dt*p/m, p
  refusal: [4, this draws one number for all members]
shape 1 draw:
  system: q and p of 6 with masses with noise
  code: |
    def step(q,p,m,dt):
        p += dt*F(q) - gamma*dt*p + sigma*np.sqrt(dt*m[:,None])*rng.standard_normal(p.shape[1])
        q += dt*p/m[:,None]
  refusal: [2, this draws one number for all members]
short vector broadcast:
  system: q and p of 6 with masses
  code: |
    def step(q,p,m,dt):
        f = np.zeros(3)
        p += dt*(F(q) + f)
        q += dt*p/m[:,None]
  order: 1
an array in the caller's list:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        log.append(q)
        q+=dt*p
        log[-1]*=2
  refusal: [4, this growing list]
a formula of names is assigned to:
  system: q and p of 3 with masses
  code: |
    v = v + dt*F(q)/m
    q = q + dt*v
  names: {v: p/m}
  refusal: [1, '`names` gives v as a formula in the state']
a field that is not stored:
  system: q and p of 3
  code: |
    q = self.q + dt*self.p
    self.p += dt*F(q)
  refusal: [1, the new value of q is not stored]
a name with and without its index:
  system: q and p of 3
  code: |
    x = q+dt*p
    x_i = x + dt*p
    q = (x_i+x)/2
  refusal: [2, 'x_i would be the members of x, and both are assigned to']
a slice of what may be a list:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        old=q[:]
        for i in range(len(q)):
            q[i]+=dt*p[i]
        g=F(old)
        for i in range(len(q)):
            p[i]+=dt*g[i]
  refusal: [4, this changes an array in place that may be one array with another]
a list added to what may be a list:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        q=q+[dt*v for v in p]
        return q,p
  refusal: [2, + does not act on each item of a Python list]
in place returns error:
  system: y of 3
  code: |
    def step(y,dt):
        k1 = F(y)
        k2 = F(y+dt*k1)
        y += dt/2*(k1+k2)
        err = dt/2*(k2-k1)
        return err
  order: 2
return with info:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        info={'q':q,'p':p}
        p = p+dt/2*F(q)
        q = q+dt*p
        p = p+dt/2*F(q)
        return q,p,info
  order: 2
return new and error:
  system: y of 3
  code: |
    def step(y,dt):
        k1=F(y); y1=y+dt*k1; k2=F(y1)
        y2=y+dt/2*(k1+k2)
        return y2, y2-y1
  order: 2
scan carry and output:
  system: q and p of 3
  code: |
    def step(carry,_):
        q, p = carry
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return (q, p), (q, p)
  names: {carry: [q, p]}
  order: 2
column mass fragment:
  system: q and p of 6 with masses
  code: |
    p += dt*F(q)
    q += dt*p/m[:, None]
  order: 1
draw 3 by n:
  system: q and p of 3 with masses with noise
  code: |
    p = p + dt*F(q) - gamma*dt*p + sigma*np.sqrt(m*dt)*np.random.randn(3, N)
    q = q + dt*p/m
  order: 1
call writes local:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        f = F(q)
        p += dt/2*f
        q += dt*p
        compute_forces(q)
        p += dt/2*f
  names: {compute_forces(x): {f: F_i(x)}}
  order: 1
call writes self:
  system: q and p of 3
  code: |
    def step(self,s):
        dt = self.dt
        s.acc = F(s.q)
        s.p += dt/2*s.acc
        s.q += dt*s.p
        self.update(s)
        s.p += dt/2*s.acc
  names: {update(s): {acc: F_i(q)}}
  order: 2
capitalised call:
  system: q and p of 3 with masses with noise
  code: |
    def step(q,p,m,dt):
        p = p+dt*F(q)-gamma*dt*p+sigma*np.sqrt(m*dt)*rng.standard_normal(p.shape)
        q = q+dt*p/m
        return Thermostat(q,p)
  refusal: [4, undeclared function 'Thermostat']
field set by other method:
  system: q and p of 3 with masses with noise
  code: |
    class Sim:
        def __init__(self,q,p,m):
            self.q=q; self.p=p; self.m=m
            self.c1 = 1.0; self.c2 = 0.0
        def set_timestep(self,dt):
            self.dt=dt
            self.c1=np.exp(-gamma*dt)
            self.c2=sigma*np.sqrt((1-self.c1**2)/(2*gamma))
        def step(self):
            self.p += self.dt*F(self.q)
            self.q += self.dt*self.p/self.m
            self.p = self.c1*self.p+self.c2*np.sqrt(self.m)*rng.standard_normal(self.p.shape)
  refusal: [7, 'c1 is also set here, in code that the step does not call']
h and dt numbers:
  system: q and p of 3
  code: |
    dt = 0.1
    h = 0.05
    def step(q,p):
        p += h*F(q)
        q += dt*p
        p += h*F(q)
  refusal: [2, dt and h both mean the step here]
keyword order:
  system: t and y
  code: |
    def step(t,y,dt):
        k1 = rhs(y=y,t=t)
        k2 = rhs(y=y+dt*k1,t=t+dt)
        return t+dt, y+dt/2*(k1+k2)
  names: {rhs: F}
  refusal: [2, 'give F its arguments in their order, and not by keyword']
main loop unpacks swapped:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        p = p + dt/2*F(q)
        q = q + dt*p
        p = p + dt/2*F(q)
        return p, q
    if __name__ == "__main__":
        for k in range(100):
            q, p = step(q,p,dt)
  refusal: [8, this takes the results of step in another order than it gives them]
names argument ignored:
  system: q and p of 3
  code: |
    def step(z,dt):
        k1=rhs(z); k2=rhs(z+dt*k1)
        return z+dt/2*(k1+k2)
  names: {z: [q, p], rhs(u): [p_i, F_i(q)]}
  refusal: [2, u is not the current state here]
names new object hides bug:
  system: q and p of 3
  code: |
    class State:
        def __init__(self,q,p):
            self.q=q; self.p=p
    def step(s,dt):
        s.p = s.p + dt/2*force(s)
        old = State(s.q.copy(), s.p.copy())
        s.q = s.q + dt*s.p
        s.p = s.p + dt/2*force(old)
  names: {force(s): F_i(q)}
  order: 1
names new object:
  system: q and p of 3
  code: |
    from collections import namedtuple
    State = namedtuple("State", "q p")
    def step(s,dt):
        s = State(s.q, s.p + dt/2*force(s))
        s = State(s.q + dt*s.p, s.p)
        return State(s.q, s.p + dt/2*force(s))
  names: {force(s): F_i(q)}
  order: 2
names property of copy:
  system: q and p of 3
  code: |
    def step(s,dt):
        new = copy.copy(s)
        new.p = s.p + dt/2*s.force
        new.q = s.q + dt*new.p
        new.p = new.p + dt/2*new.force
        return new
  names: {force: F_i(q)}
  refusal: [5, '`names` gives force at the state']
numpy sum imported:
  system: y of 3
  code: |
    from numpy import sum
    def step(y,dt):
        k1=F(y); k2=F(y+dt*k1)
        return y+dt/2*sum([k1,k2])
  order: 0
numpy sum star:
  system: y of 3
  code: |
    from numpy import *
    def step(y,dt):
        k1=F(y); k2=F(y+dt*k1)
        return y+dt*sum([b*k for b,k in zip((.5,.5),(k1,k2))])
  order: 0
return new and before noise:
  system: q and p of 3 with masses with noise
  code: |
    def step(q,p,m,dt):
        p = p + dt*F(q)
        q = q + dt*p/m
        p2 = np.exp(-gamma*dt)*p + sigma*np.sqrt(m*dt)*rng.standard_normal(p.shape)
        return q, p2, p
  refusal: [5, it is not clear what this returns]
return new and mean gbm:
  system: x with noise
  code: |
    def step(x,dt):
        dW = np.sqrt(dt)*rng.standard_normal()
        mean = x + mu*x*dt
        xn = x*(1+mu*dt+sigma*dW)
        return xn, mean
  refusal: [5, it is not clear what this returns]
return q twice:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        p += dt/2*F(q)
        q += dt*p
        p += dt/2*F(q)
        return q, q
  refusal: [5, it is not clear what this returns]
return state and old q:
  system: q and p of 3
  code: |
    from collections import namedtuple
    State = namedtuple("State", "q p")
    def step(s,_):
        q, p = s.q, s.p
        ph = p+dt/2*F(q)
        qn = q+dt*ph
        return State(qn,ph+dt/2*F(qn)), q
  order: 2
return state and stages:
  system: y of 3
  code: |
    def step(y,dt):
        stages=[y]
        k1=F(y)
        stages.append(y+dt*k1)
        k2=F(stages[1])
        y = y+dt/2*(k1+k2)
        return y, stages
  order: 2
return two states:
  system: q and p of 3
  code: |
    from collections import namedtuple
    State = namedtuple("State", "q p")
    def step(s,_):
        p = s.p+dt/2*F(s.q)
        q = s.q+dt*p
        return State(q,p), State(q,p+dt/2*F(q))
  order: 0
setter writes local:
  system: q and p of 3
  code: |
    def step(self):
        atoms = self.atoms
        p = atoms.get_momenta()
        p += 0.5*self.dt*atoms.get_forces()
        r = atoms.get_positions()
        atoms.set_positions(r + self.dt*p)
        atoms.set_momenta(p)
        forces = atoms.get_forces()
        atoms.set_momenta(atoms.get_momenta() + 0.5*self.dt*forces)
  names: {get_positions(): q_i, get_momenta(): p_i, set_positions(x): {q: x_i}, set_momenta(x): {p: x_i}, get_forces(): F_i(q)}
  order: 2
work array alias:
  system: q and p of 3
  code: |
    class Sim:
        def step(self,dt):
            self.q += dt*self.p + dt*dt/2*self.f
            self.f_new[:] = F(self.q)
            self.p += dt/2*(self.f + self.f_new)
            self.f = self.f_new
  carried: {f_i: F_i(q)}
  refusal: [2, f_new and f are one array after the step]
work array is state:
  system: y of 3
  code: |
    class RK:
        def step(self,dt):
            k1 = F(self.y)
            self.tmp[:] = self.y+dt*k1
            k2 = F(self.tmp)
            self.tmp[:] = self.y+dt/2*(k1+k2)
            self.y = self.tmp
  refusal: [2, tmp and y are one array after the step]
a flipped momentum after a step in place:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        p += dt/2*F(q)
        q += dt*p
        p += dt/2*F(q)
        return q, -p
  refusal: [4, the stage is not the identity as dt goes to 0]
one global is set and the other returned:
  system: q and p of 3
  code: |
    def step(dt):
        global q
        ph = p + dt/2*F(q)
        q = q + dt*ph
        p1 = ph + dt/2*F(q)
        return p1
  refusal: [6, the new value of p is not stored]
a work array of a fragment becomes a carried value:
  system: y of 3
  code: |
    np.copyto(k, F(y))
    y = y + dt*(1.5*k - 0.5*f)
    f = k
  carried: {f_i: F_i(y)}
  refusal: [1, k and f are one array after the step]
forces of a list of new bodies:
  system: q and p of 6 with masses
  code: |
    class Body:
        def __init__(self,q,p,m):
            self.q=q; self.p=p; self.m=m
    def step(bodies,dt):
        mid = [Body(b.q+dt/2*b.p/b.m, b.p, b.m) for b in bodies]
        f = forces(mid)
        for b,fi in zip(bodies,f):
            b.q += dt*(b.p+dt/2*fi)/b.m
            b.p += dt*fi
  names: {forces(b): F_i(q)}
  refusal: [6, b is not the current state here]
the force of an unknown object:
  system: q and p of 3
  code: |
    def step(s,dt):
        f = force(State(s.q+dt/2*s.p, s.p.copy()))
        s.q += dt*(s.p+dt/2*f)
        s.p += dt*f
  names: {force(s): F_i(q)}
  refusal: [2, s is not the current state here]
the force of a second object:
  system: q and p of 3
  code: |
    def step(s,tmp,dt):
        tmp.q = s.q+dt/2*s.p
        f = force(tmp)
        s.q += dt*(s.p+dt/2*f)
        s.p += dt*f
  names: {force(s): F_i(q)}
  order: 2
a log with the names of the state:
  system: q and p of 3
  code: |
    def step(q,p,dt):
        log = {'q':q.copy(),'p':p.copy()}
        p += dt/2*F(q)
        q += dt*p
        log['p'] = p.copy()
        log['q'] = q.copy()
        p += dt/2*F(q)
        return log
  refusal: [8, the new value of p is not stored]
two work arrays become one:
  system: y of 3
  code: |
    class RK:
        def step(self,y,dt):
            self.k1[:] = F(y)
            self.k2[:] = F(y+dt*self.k1)
            y = y+dt/2*(self.k1+self.k2)
            self.k1 = self.k2
            return y
  refusal: [2, k1 and k2 are one array after the step]
a work array is one short:
  code: |
    def step(q, p, dt):
        n = len(q)
        w = np.zeros(n - 1)
        for i in range(n):
            w[i] = q[i] + dt*p[i]
        for i in range(n):
            q[i] = w[i]
  refusal: [7, runs beyond the end of w]
