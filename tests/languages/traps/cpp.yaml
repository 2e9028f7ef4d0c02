lambda shadow late:
  code: |
    double c=0.5;
    void step(double &x,double &v,double dt){ auto kick=[&](){ v+=c*dt*F(x);}; double c=1.0; kick(); x+=c*dt*v; kick();}
template T cast:
  code: |
    template<typename T> void step(T &x,T &v,T dt){ const T half=T(1)/2; v+=half*dt*F(x); x+=dt*v; v+=half*dt*F(x);}
template T ccast:
  code: |
    template<typename T> void step(T &x,T &v,T dt){ v+=(T)1/2*dt*F(x); x+=dt*v; v+=static_cast<T>(1)/2*dt*F(x);}
auto int:
  code: |
    void step(double &x,double &v,double dt){ auto c=1; c=0.5; v+=c*dt*F(x); x+=dt*v; v+=c*dt*F(x);}
auto real:
  code: |
    void step(double &x,double &v,double dt){ auto c=0.0; c=1; v+=c/2*dt*F(x); x+=dt*v; v+=c/2*dt*F(x);}
ternary type:
  code: |
    void step(double &x,double &v,double dt){ for(int k=0;k<2;k++){ v+=(k<2?1:0.5)/2*dt*F(x); if(k==0)x+=dt*v;} }
ref return:
  code: |
    double& get(double &a){return a;}
    void step(double &x,double &v,double dt){ get(v)+=dt*F(x); x+=dt*v; }
ref return method:
  code: |
    struct S{ double x,v; double& vel(){return v;} void step(double dt){ vel()+=dt*F(x); x+=dt*v; } };
  call: '{S s;s.x=x[0];s.v=v[0];s.step(dt);x[0]=s.x;v[0]=s.v;}'
binding ref:
  code: |
    struct P{double a,b;};
    void step(double &x,double &v,double dt){ P p{x,v}; auto& [a,b]=p; b+=dt*F(a); x=p.a+dt*p.b; v=p.b;}
static member:
  code: |
    struct C{ static constexpr double half=0.5; };
    void step(double &x,double &v,double dt){ v+=C::half*dt*F(x); x+=dt*v; v+=C::half*dt*F(x);}
macro defined 0:
  code: |
    #define VERLET 0
    void step(double &x,double &v,double dt){
    #if defined(VERLET)
    v+=dt/2*F(x); x+=dt*v; v+=dt/2*F(x);
    #else
    v+=dt*F(x); x+=dt*v;
    #endif
    }
abs int:
  code: |
    void step(double &x,double &v,double dt){ v+=fabs(1)/2*dt*F(x); x+=dt*v; v+=fmax(1,0)/2*dt*F(x);}
fmod int:
  code: |
    void step(double &x,double &v,double dt){ v+=fmod(3,2)/2*dt*F(x); x+=dt*v; }
trunc real:
  code: |
    void step(double &x,double &v,double dt){ v+=trunc(1.5)/2*dt*F(x); x+=dt*v; }
assign value:
  code: |
    void step(double &x,double &v,double dt){ int k; double c=k=1.5; v+=c*dt*F(x); x+=dt*v;}
assign value 2:
  code: |
    void step(double &x,double &v,double dt){ double a,b; b=(a=1)/2; v+=b*dt*F(x); x+=dt*v;}
ref conv:
  code: |
    void step(double &x,double &v,double dt){ const double &one=1; v+=one/2*dt*F(x); x+=dt*v;}
ref conv float:
  code: |
    void step(double &x,double &v,double dt){ const float &v0=v; v+=dt*F(x); x+=dt*v0;}
default arg proto:
  code: |
    void kick(double x,double &v,double dt,double w=0.5);
    void kick(double x,double &v,double dt,double w){v+=w*dt*F(x);}
    void step(double &x,double &v,double dt){ kick(x,v,dt); x+=dt*v; kick(x,v,dt);}
named integrate:
  code: |
    void integrate_v(double x,double &v,double dt){v+=dt*F(x);}
    void step(double &x,double &v,double dt){ integrate_v(x,v,dt); x+=dt*v;}
named real:
  code: |
    double Scalar(double a){return a/2;}
    void step(double &x,double &v,double dt){ v+=Scalar(dt)*F(x); x+=dt*v;}
named interp:
  code: |
    double interp(double a,double b){return (a+b)/2;}
    void step(double &x,double &v,double dt){ double w=v+dt*F(x); x+=dt*interp(v,w); v=w;}
lambda ret ref:
  code: |
    void step(double &x,double &v,double dt){ auto g=[&]()->double&{return v;}; g()+=dt*F(x); x+=dt*v;}
lambda nested static:
  code: |
    void step(double &x,double &v,double dt){ static double c; c=1.0; auto g=[=](){return c;}; c=0.5; v+=g()*dt*F(x); x+=dt*v;}
sizeof table:
  code: |
    void step(double &x,double &v,double dt){ const double c[]={0.5,0.5}; for(int k=0;k<sizeof(c)/sizeof(c[0]);k++){v+=c[k]*dt*F(x); x+=c[k]*dt*v;}}
designated arr:
  code: |
    void step(double &x,double &v,double dt){ struct C{double a,b;}; C c={.a=1,.b=2}; v+=c.a/c.b*dt*F(x); x+=dt*v;}
early return n:
  code: |
    void step(int n,double*x,double*v,double dt){
    if(n<=0) return;
    for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: arrays
null check:
  code: |
    void step(int n,double*x,double*v,double dt){
    if(!x||v==NULL) return;
    for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: arrays
auto ptr ret:
  code: |
    auto id(double*a){return a;}
    void step(int n,double*x,double*v,double dt){
    auto y=id(v);
    for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*y[i];
    }
  state: arrays
lambda arr:
  code: |
    void step(int n,double*x,double*v,double dt){
    double y[100]; for(int i=0;i<n;i++) y[i]=v[i]; auto k=[=](){for(int i=0;i<n;i++) x[i]+=dt*y[i];}; for(int i=0;i<n;i++) y[i]+=dt*sin(x[i]); k(); for(int i=0;i<n;i++) v[i]=y[i];
    }
  state: arrays
template ptr:
  code: |
    template<class A> void kick(int n,A x,A v,double dt){for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);}
    void step(int n,double*x,double*v,double dt){
    kick(n,x,v,dt);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: arrays
pair ptr:
  code: |
    void step(int n,double*x,double*v,double dt){
    auto s=std::make_pair(x,v); for(int i=0;i<n;i++) s.second[i]+=dt*sin(s.first[i]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: arrays
containers, data swap:
  code: |
    void step(std::vector<double>&x,std::vector<double>&v,double dt){
    int n=x.size();
    std::vector<double> w(n); double*p=v.data(); for(int i=0;i<n;i++) w[i]=v[i]+dt*sin(x[i]); v.swap(w); for(int i=0;i<n;i++) x[i]+=dt*p[i];
    }
  state: vectors
containers, iter:
  code: |
    void step(std::vector<double>&x,std::vector<double>&v,double dt){
    int n=x.size();
    for(auto it=v.begin();it!=v.end();++it) *it*=1-dt;
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: vectors
containers, push:
  code: |
    void step(std::vector<double>&x,std::vector<double>&v,double dt){
    int n=x.size();
    std::vector<double> f; for(int i=0;i<n;i++) f.push_back(sin(x[i])); for(int i=0;i<n;i++) v[i]+=dt*f[i];
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: vectors
containers, empty:
  code: |
    void step(std::vector<double>&x,std::vector<double>&v,double dt){
    int n=x.size();
    if(x.empty()) return;
    for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: vectors
containers, valarray int:
  code: |
    void step(std::vector<double>&x,std::vector<double>&v,double dt){
    int n=x.size();
    std::valarray<double> c(1,n); for(int i=0;i<n;i++) v[i]+=c[i]*dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  state: vectors
particles, accessor:
  code: |
    struct P{double x,v;double&vel(){return v;}};
    void step(std::vector<P>&ps,double dt){
    int n=ps.size();
    for(auto&p:ps) p.vel()+=dt*sin(p.x);for(auto&p:ps) p.x+=dt*p.v;
    }
  state: arrays
  call: '{vector<P> p(N_);for(int i=0;i<N_;i++)p[i].x=x[i],p[i].v=v[i];step(p,dt);for(int i=0;i<N_;i++)x[i]=p[i].x,v[i]=p[i].v;}'
particles, binding:
  code: |
    struct P{double x,v;};
    void step(std::vector<P>&ps,double dt){
    int n=ps.size();
    for(auto&[x,v]:ps) v+=dt*sin(x);for(auto&p:ps) p.x+=dt*p.v;
    }
  state: arrays
  call: '{vector<P> p(N_);for(int i=0;i<N_;i++)p[i].x=x[i],p[i].v=v[i];step(p,dt);for(int i=0;i<N_;i++)x[i]=p[i].x,v[i]=p[i].v;}'
particles, binding 2:
  code: |
    struct P{double x,v;};
    void step(std::vector<P>&ps,double dt){
    int n=ps.size();
    for(int i=0;i<n;i++) {auto&[a,b]=ps[i]; b+=dt*sin(a);}for(auto&p:ps) p.x+=dt*p.v;
    }
  state: arrays
  call: '{vector<P> p(N_);for(int i=0;i<N_;i++)p[i].x=x[i],p[i].v=v[i];step(p,dt);for(int i=0;i<N_;i++)x[i]=p[i].x,v[i]=p[i].v;}'
functor:
  code: |
    struct K{double h; double operator()(double y)const{return h*F(y);}};
    void step(double&x,double&v,double dt){
    K k{dt}; v+=k(x); x+=dt*v;
    }
global shadow:
  code: |
    const double c=0.5;
    void step(double&x,double&v,double dt){
    double c=1; v+=::c*dt*F(x); x+=c*dt*v;
    }
type named interaction:
  code: |
    void step(double&x,double&v,double dt){ interval_t c=0.5; v+=c*dt*F(x); x+=dt*v;}
  before: typedef double interval_t;
