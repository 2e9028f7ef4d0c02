auto int 2:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ auto s=0; s+=F(x); v+=dt*s; x+=dt*v;}
  refusal: [1, this is rounded to an integer]
global and param:
  system: x and v
  code: |
    double v;
    void kick(double x,double dt){v+=dt*F(x);}
    void step(double&x,double&v,double dt){ kick(x,dt); x+=dt*v;}
  refusal: [3, 'v is read before it is set, and is another variable than v']
global dt:
  system: x and v
  code: |
    double dt;
    void kick(double x,double&v){v+=dt*F(x);}
    void step(double&x,double&v,double dt){ kick(x,v); x+=dt*v;}
  refusal: [3, this reads the global dt]
member and param:
  system: x and v
  code: |
    struct S{double v; void step(double&x,double&v,double dt){ this->v=v; v+=dt*F(x); x+=dt*this->v;}};
  refusal: [1, 'v is read before it is set, and is another variable than v']
decltype auto:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ decltype(v) r=v; r+=dt*F(x); x+=dt*v;}
  refusal: [1, decltype cannot be read]
decltype int:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ decltype(dt) one=1; v+=one/2*dt*F(x); x+=dt*v; v+=one/2*dt*F(x);}
  refusal: [1, decltype cannot be read]
destructor:
  system: x and v
  code: |
    struct G{ double *p; double d; ~G(){ *p+=d; } };
    void step(double &x,double &v,double dt){ x+=dt*v; { G g{&v,dt*F(x)}; } }
  refusal: [1, a destructor cannot be read]
flat short:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[3*i+d]+=dt*sin(x[3*i+d]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, the loop around this does not run over exactly all members of the]
flat stride mix:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    for(int i=0;i<n;i++) {v[3*i]+=dt*sin(x[2*i]);v[3*i+1]+=dt*sin(x[3*i+1]);v[3*i+2]+=dt*sin(x[3*i+2]);} for(int i=0;i<n;i++) for(int d=0;d<3;d++) x[3*i+d]+=dt*v[3*i+d];
    }
  refusal: [2, the subscripts are not written in one order]
named interact 2:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){ interact(v); for(int i=0;i<n;i++){x[i]+=dt*v[i];}}
  refusal: [1, 'interact is not known, and may change what it can reach']
lambda copy mutable:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ double s=0; auto g=[s]()mutable{s+=0.5;return s;}; auto k=g; v+=g()*dt*F(x); x+=k()*dt*v;}
  refusal: [1, '''[s]()mutable{s+=0.5;return s;}'' cannot be read']
matrices, flat ptr short:
  system: x and v of 2
  code: |
    void step(int n,double x[][3],double v[][3],double dt){
    double*p=&x[0][0],*u=&v[0][0]; for(int i=0;i<n;i++) {u[i]+=dt*sin(p[i]);p[i]+=dt*u[i];}
    }
  refusal: [2, the components are not all treated alike]
memcpy float:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    double y[100]={0}; memcpy(y,v,n*sizeof(float));
    for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*y[i];
    }
  refusal: [2, this range of entries cannot be followed]
memset helper:
  system: x and v of 2
  code: |
    void z(double a[6]){memset(a,0,sizeof(a));}
    void step(int n,double*x,double*v,double dt){
    double y[6]; for(int i=0;i<n;i++) y[i]=v[i]; z(y); for(int i=0;i<n;i++) y[i]+=sin(x[i]); for(int i=0;i<n;i++) v[i]+=dt*y[i];
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [1, this range of entries cannot be followed]
memset ptr:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    double*y=new double[n]; for(int i=0;i<n;i++) y[i]=v[i]; memset(y,0,sizeof(y)); for(int i=0;i<n;i++) y[i]+=sin(x[i]); for(int i=0;i<n;i++) v[i]+=dt*y[i];
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [2, this range of entries cannot be followed]
mixed base:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    for(int i=1;i<=n;i++) v[i]+=dt*sin(x[i]);
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, the subscripts are not written in one order]
mixed base 2:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    for(int i=0;i<n;i++) v[i]+=dt*sin(x[i]);
    for(int i=1;i<=n;i++) x[i-1]+=dt*v[i];

    }
  refusal: [3, the subscripts are not written in one order]
masses, d:
  system: x and v of 2 with masses
  code: |
    void step(int n,double x[][3],double v[][3],double dt){
    for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[i][d]+=dt*sin(x[i][d])/m[d]; for(int i=0;i<n;i++) for(int d=0;d<3;d++) x[i][d]+=dt*v[i][d];
    }
  refusal: [2, this mixes different components of the arrays]
masses, flat mix:
  system: x and v of 2 with masses
  code: |
    void step(int n,double*x,double*v,double dt){
    for(int i=0;i<3*n;i++)v[i]+=dt/2*sin(x[i])/m[i]; for(int i=0;i<n;i++) for(int d=0;d<3;d++) x[3*i+d]+=dt*v[3*i+d]; for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[3*i+d]+=dt/2*sin(x[3*i+d])/m[i];
    }
  refusal: [2, this mixes different components of the arrays]
draws, auto copy:
  system: x and v of 2 with noise
  code: |
    std::mt19937 g(1);
    void step(int n,double*x,double*v,double dt){
    auto e=g;std::normal_distribution<double> N(0,1);for(int i=0;i<n;i++) v[i]+=sqrt(dt)*N(e);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, this copies the generator]
draws, lambda copy:
  system: x and v of 2 with noise
  code: |
    void step(int n,double*x,double*v,double dt,std::mt19937&g){
    std::normal_distribution<double> N(0,1);auto r=[=]()mutable{return N(g);}; for(int i=0;i<n;i++) v[i]+=sqrt(dt)*r();for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [2, '''[=]()mutable{return N(g);}'' cannot be read']
draws, reassign:
  system: x and v of 2 with noise
  code: |
    std::mt19937 g(1);
    void step(int n,double*x,double*v,double dt){
    std::normal_distribution<double> N(0,1);g=std::mt19937(1); for(int i=0;i<n;i++) v[i]+=sqrt(dt)*N(g);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, this sets the seed inside the step]
draws, reseed 0:
  system: x and v of 2 with noise
  code: |
    std::mt19937 g(1);
    void step(int n,double*x,double*v,double dt){
    std::normal_distribution<double> N(0,1);g.seed(); for(int i=0;i<n;i++) v[i]+=sqrt(dt)*N(g);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, this sets the seed inside the step]
draws, step struct copy:
  system: x and v of 2 with noise
  code: |
    struct R{std::mt19937 g;};
    void step(int n,double*x,double*v,double dt,R r){
    std::normal_distribution<double> N(0,1);for(int i=0;i<n;i++) v[i]+=sqrt(dt)*N(r.g);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [2, this copies the generator]
draws, template copy:
  system: x and v of 2 with noise
  code: |
    std::mt19937 g(1);
    template<class E> double r(E e){std::normal_distribution<double> N(0,1);return N(e);}
    void step(int n,double*x,double*v,double dt){
    for(int i=0;i<n;i++) v[i]+=sqrt(dt)*r(g);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [4, this copies the generator]
namespace two:
  system: x and v
  code: |
    namespace a { const double c=0.5; }
    namespace b { const double c=1.0; }
    using namespace a;
    void step(double &x,double &v,double dt){ v+=c*dt*F(x); x+=dt*v; v+=c*dt*F(x);}
  refusal: [2, c is defined twice]
particles, foreach:
  system: x and v of 2
  code: |
    struct P{double x,v;};
    void step(std::vector<P>&ps,double dt){
    int n=ps.size();
    std::for_each(ps.begin(),ps.end(),[dt](P&p){p.v+=dt*sin(p.x);});for(auto&p:ps) p.x+=dt*p.v;
    }
  refusal: [4, 'for_each is not known, and may change what it can reach']
pair int:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ std::pair<double,double> c(1,2); v+=c.first/c.second*dt*F(x); x+=dt*v;}
  refusal: [1, the result of this / depends on a type that is not in the text]
vectors, copyctor bug:
  system: x and v of 3
  code: |
    struct Vec3{double x,y,z;
    Vec3(double a,double b,double c):x(a),y(b),z(c){} Vec3(const Vec3&o):x(o.x),y(o.y),z(0){}
    Vec3 operator+(const Vec3&o)const{return {x+o.x,y+o.y,z+o.z};}
    Vec3 operator*(double s)const{return {x*s,y*s,z*s};}
    };
    void step(Vec3&r,Vec3&v,double dt){
    Vec3 w(v); r=r+w*dt;
    }
  names: {r: x}
  refusal: [2, this constructor does not just give Vec3 its coordinates]
vectors, ctor implicit:
  system: x and v of 3
  code: |
    struct Vec3{double x,y,z;
    Vec3(double a=0,double b=0,double c=0):x(a),y(b),z(c){}
    Vec3 operator+(const Vec3&o)const{return {x+o.x,y+o.y,z+o.z};}
    Vec3 operator*(double s)const{return {x*s,y*s,z*s};}
    };
    void step(Vec3&r,Vec3&v,double dt){
    v=v+dt; r=r+v*dt;
    }
  names: {r: x}
  refusal: [7, no operator of the text adds a number to a vector]
vectors, ctor implicit 2:
  system: x and v of 3
  code: |
    struct Vec3{double x,y,z;
    Vec3(double a=0,double b=0,double c=0):x(a),y(b),z(c){}
    Vec3 operator+(const Vec3&o)const{return {x+o.x,y+o.y,z+o.z};}
    Vec3 operator*(double s)const{return {x*s,y*s,z*s};}
    };
    void step(Vec3&r,Vec3&v,double dt){
    Vec3 g=1.0; v=v+g*dt; r=r+v*dt;
    }
  names: {r: x}
  refusal: [7, this makes a vector from one number]
vectors, ctor typo:
  system: x and v of 3
  code: |
    struct Vec3{double x,y,z;
    Vec3(double a,double b,double c):x(a),y(c),z(b){}
    Vec3 operator+(const Vec3&o)const{return {x+o.x,y+o.y,z+o.z};}
    Vec3 operator*(double s)const{return {x*s,y*s,z*s};}
    };
    void step(Vec3&r,Vec3&v,double dt){
    v=v+r*(-dt); r=r+v*dt;
    }
  names: {r: x}
  refusal: [2, this constructor does not just give Vec3 its coordinates]
remainder:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ v+=remainder(5,3)*dt*F(x); x+=dt*v; }
  refusal: [1, a remainder has no series in the step]
static lambda:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ static auto kick=[dt](double x){return dt*F(x);}; v+=kick(x); x+=dt*v;}
  refusal: [1, kick keeps the value that it gets in the first call]
static pair:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ static const std::pair<double,double> c{dt/2,dt}; v+=c.first*F(x); x+=c.second*v; v+=c.first*F(x);}
  refusal: [1, c keeps the value that it gets in the first call]
static ref:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ static double &r=v; r+=dt*F(x); x+=dt*v;}
  refusal: [1, this reference cannot be followed]
static struct:
  system: x and v
  code: |
    struct C{double h;};
    void step(double &x,double &v,double dt){ static C c{dt}; v+=c.h*F(x); x+=dt*v;}
  refusal: [2, c keeps the value that it gets in the first call]
ternary lvalue:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ int k=0; double &r = k==0? v : x; r+=dt*F(x); x+=dt*v; }
  refusal: [1, this reference cannot be followed]
typedef missing cast:
  system: x and v
  code: |
    void step(double&x,double&v,double dt){ v+=(FP_TYPE)1/2*dt*F(x); x+=dt*v; v+=(FP_TYPE)1/2*dt*F(x);}
  refusal: [1, the result of this / depends on a type that is not in the text]
typedef scope:
  system: x and v
  code: |
    typedef double T;
    double g(){ typedef int T; T a=1; return a;}
    void step(double &x,double &v,double dt){ T c=0.5*g(); v+=c*dt*F(x); x+=dt*v;}
  refusal: [2, the type T has two definitions]
const struct:
  system: x and v of 2
  code: |
    struct S{double*p;};
    void step(int n,double*x,double*v,double dt){
    const S s{v}; bump(s);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, 'bump is not known, and may change what it can reach']
ctor order:
  system: x and v
  code: |
    struct C{double a=1,b=a/2; C(double w):a(w){}};
    void step(double&x,double&v,double dt){
    C d(0.5); v+=d.b*dt*F(x); x+=dt*v;
    }
  refusal: [3, the default of b depends on another field]
delegating:
  system: x and v
  code: |
    struct C{double c=1; C(double a):c(a){} C():C(0.5){}};
    void step(double&x,double&v,double dt){
    C d; v+=d.c*dt*F(x); x+=dt*v;
    }
  refusal: [1, a constructor that calls another cannot be read]
int ref:
  system: x and v
  code: |
    void step(double&x,double&v,double dt){
    int k=1; bump(k); v+=k*dt*F(x); x+=dt*v;
    }
  refusal: [2, 'bump is not known, and may change what it can reach']
invoke:
  system: x and v
  code: |
    void step(double&x,double&v,double dt){
    double w=v; std::invoke([&]{w+=dt*F(x);}); v=w; x+=dt*v;
    }
  refusal: [2, 'invoke is not known, and may change what it can reach']
lambda:
  system: x and v
  code: |
    void step(double&x,double&v,double dt){
    run([&]{v+=dt*F(x);}); x+=dt*v;
    }
  refusal: [2, 'run is not known, and may change what it can reach']
parallel for:
  system: x and v of 2
  code: |
    void step(int n,double*x,double*v,double dt){
    parallel_for(n,[&](int i){v[i]+=dt*sin(x[i]);});
    for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [2, 'parallel_for is not known, and may change what it can reach']
sizeof side:
  system: x and v
  code: |
    void step(double&x,double&v,double dt){
    sizeof(v+=dt); v+=dt*F(x); x+=dt*v;
    }
  refusal: [2, '''sizeof(v+=dt)'' cannot be read']
struct byval proto:
  system: x and v of 2
  code: |
    struct S{double*p;}; void bump(S s);
    void step(int n,double*x,double*v,double dt){
    S s{v}; bump(s);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [3, 'bump is not known, and may change what it can reach']
template n:
  system: x and v
  code: |
    const int K=1;
    template<int K> void S(double&x,double&v,double h){for(int k=0;k<K;k++){v+=h/K*F(x);x+=h/K*v;}}
    void step(double&x,double&v,double dt){
    S<2>(x,v,dt);
    }
  refusal: [3, 'no other function calls S and step, so each may be the step']
virtual:
  system: x and v
  code: |
    struct B{double w(){return 1;}};
    struct D:B{double w(){return 0.5;}};
    void step(double&x,double&v,double dt){
    D d; B&b=d; v+=b.w()*dt*F(x); x+=dt*v;
    }
  refusal: [2, D overrides w of B]
unsigned neg:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ for(size_t k=0;k<2;k++){ if (k-1>=0) x+=dt/2*v; v+=dt/2*F(x);} }
  refusal: [1, a branch on a value that is not a known number has no series in the]
auto copy of pointer:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x[3],v[3],f[3],m;
     void kick(double t){for(int d=0;d<3;d++) v[d]+=t*f[d]/m;}
     void drift(double t){for(int d=0;d<3;d++) x[d]+=t*v[d];} };
    void step(std::vector<P*>& ps,double dt){
     for(auto p:ps){ p->kick(dt/2); p->drift(dt); }
     forces(ps);
     for(auto p:ps) p->kick(dt/2);
    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
loop bound called branch:
  system: x and v of 2 with masses, 2
  code: |
    void step(int n,double*x,double*v,double*f,const double*m,double dt){
     for(int i=0;i<n;i++){ v[i]+=0.5*dt*f[i]/m[i]; x[i]+=dt*v[i]; }
     force(n,x,f);
     for(int i=0;i<n/2;i++) v[i]+=0.5*dt*f[i]/m[i];
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [4, the passes of this loop cannot be counted]
noise buffer:
  system: x and v of 2 with masses with noise
  code: |
    const double gam=0.8, sig=0.6;
    void step(int n,double*x,double*v,double*f,const double*m,double dt){
     std::vector<double> r(3*n);
     for(int k=0;k<3*n;k++) r[k]=gauss();
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ x[3*i+d]+=dt*v[3*i+d]; v[3*i+d]+=dt*(f[3*i+d]-gam*v[3*i+d])+sig*sqrt(dt)*r[3*i+d]; }
     force(3*n,x,f);
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 1
iterator loop:
  system: x and v of 2 with masses, 2
  code: |
    struct Vec{double x,y,z;
     Vec operator+(const Vec&o)const{return {x+o.x,y+o.y,z+o.z};}
     Vec operator*(double s)const{return {x*s,y*s,z*s};}
     Vec operator/(double s)const{return {x/s,y/s,z/s};}
     Vec& operator+=(const Vec&o){x+=o.x;y+=o.y;z+=o.z;return *this;} };
    struct P{Vec pos,vel,frc;double m;};
    void forces(std::vector<P>&ps);
    void step(std::vector<P>&ps,double dt){
     for(auto it=ps.begin();it!=ps.end();++it){ P&p=*it; p.vel+=p.frc*(0.5*dt)/p.m; p.pos+=p.vel*dt; }
     forces(ps);
     for(size_t i=0;i<ps.size();i++) ps[i].vel+=ps[i].frc*(0.5*dt/ps[i].m);
    }
  names: {pos: x, vel: v, frc: f, forces(ps): {frc: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
nr rk 4:
  system: y of any
  code: |
    void rk4(float y[], float dydx[], int n, float t, float h, float yout[], void (*derivs)(float, float [], float [])){
     int i; float th,hh,h6,*dym,*dyt,*yt;
     dym=vector(1,n); dyt=vector(1,n); yt=vector(1,n);
     hh=h*0.5; h6=h/6.0; th=t+hh;
     for (i=1;i<=n;i++) yt[i]=y[i]+hh*dydx[i];
     (*derivs)(th,yt,dyt);
     for (i=1;i<=n;i++) yt[i]=y[i]+hh*dyt[i];
     (*derivs)(th,yt,dym);
     for (i=1;i<=n;i++) { yt[i]=y[i]+h*dym[i]; dym[i] += dyt[i]; }
     (*derivs)(t+h,yt,dyt);
     for (i=1;i<=n;i++) yout[i]=y[i]+h6*(dydx[i]+dyt[i]+2.0*dym[i]);
     free_vector(yt,1,n); free_vector(dyt,1,n); free_vector(dym,1,n);
    }
  names: {dydx: F_i(y), yout: y, 'derivs(t, y, out)': {out: F_i(y)}}
  order: 4
arrow is all particles:
  system: x and v of 2 with masses, 2
  code: |
    typedef struct { double x[3], v[3], f[3], m; } Atom;
    void forces(Atom*a,int n);
    void step(Atom *a, int n, double dt){
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m; a[i].x[d]+=dt*a[i].v[d]; }
     forces(a,n);
     for(int d=0;d<3;d++) a->v[d]+=0.5*dt*a->f[d]/a->m;
    }
  names: {'forces(a, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [6, v is taken of one object here]
cast of output array:
  system: x and v of 2 with masses, 2
  code: |
    void step(int n,double x[][3],double v[][3],double f[][3],const double*m,double dt){
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ v[i][d]+=0.5*dt*f[i][d]/m[i]; x[i][d]+=dt*v[i][d]; }
     force(3*n,(double*)x,(double*)f);
     for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[i][d]+=0.5*dt*f[i][d]/m[i];
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
coordinate loop to n c:
  system: x and v of 2 with masses, 2
  code: |
    void step(int n,double x[][3],double v[][3],double f[][3],const double*m,double dt){
     for(int i=0;i<n;i++){ double a=0.5*dt/m[i];
      for(int d=0;d<n;d++){ v[i][d]+=a*f[i][d]; x[i][d]+=dt*v[i][d]; }
     }
     force(n,x,f);
     for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[i][d]+=0.5*dt*f[i][d]/m[i];
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [3, the loop around this does not run over exactly all members of the]
declared coordinate left out:
  system: x and v of 2 with masses, 2
  code: |
    typedef struct { double x[3], v[3], f[3], m; } Atom;
    void forces(Atom*a,int n);
    void step(Atom *a, int n, double dt){
     for(int i=0;i<n;i++) for(int d=0;d<2;d++){ a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m; a[i].x[d]+=dt*a[i].v[d]; }
     forces(a,n);
     for(int i=0;i<n;i++) for(int d=0;d<2;d++) a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m;
    }
  names: {'forces(a, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [4, the components are not all treated alike]
main loop ignored correct:
  system: x and v, 2
  code: |
    double x=1,v=0; const double dt=0.01;
    void step(){ v+=0.5*dt*F(x); x+=dt*v; }
    int main(){ for(int k=0;k<100;k++){ step(); v+=0.5*dt*F(x); } }
  refusal: [3, this changes the state outside the function step]
main loop ignored:
  system: x and v, 2
  code: |
    double x=1,v=0; const double dt=0.01;
    void step(){ v+=0.5*dt*F(x); x+=dt*v; v+=0.5*dt*F(x); }
    int main(){ for(int k=0;k<100;k++){ step(); x+=dt*v; } }
  refusal: [3, this changes the state outside the function step]
malloc without sizeof:
  system: x and v of 2 with masses, 3
  code: |
    void derivs(int n,const double*x,const double*v,double*dx,double*dv){ force(n,x,dv); for(int i=0;i<n;i++) dx[i]=v[i]; }
    void step(int n,double*x,double*v,double*f_,const double*m,double dt){
     static const double A[4][4]={{0},{0.5},{0,0.5},{0,0,1}}, B[4]={1./6,1./3,1./3,1./6};
     double kx[4][n],kv[4][n]; double*xt=(double*)malloc(n),*vt=(double*)malloc(n*sizeof(float));
     for(int s=0;s<4;s++){
      for(int i=0;i<n;i++){ xt[i]=x[i]; vt[i]=v[i];
       for(int j=0;j<s;j++){ xt[i]+=dt*A[s][j]*kx[j][i]; vt[i]+=dt*A[s][j]*kv[j][i]; } }
      derivs(n,xt,vt,kx[s],kv[s]);
     }
     for(int i=0;i<n;i++){ double sx=0,sv=0;
      for(int s=0;s<4;s++){ sx+=B[s]*kx[s][i]; sv+=B[s]*kv[s][i]; }
      x[i]+=dt*sx; v[i]+=dt*sv; }
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  refusal: [4, the size of this block is not that of its entries]
mass flat and per particle:
  system: x and v of 2 with masses, 2
  code: |
    void step(int n,double*x,double*v,double*f,const double*m,double dt){
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ int k=3*i+d; v[k]+=0.5*dt*f[k]/m[i]; x[k]+=dt*v[k]; }
     force(3*n,x,f);
     for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[3*i+d]+=0.5*dt*f[3*i+d]/m[3*i+d];
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [2, this mixes different components of the arrays]
offset array to explained call:
  system: x and v of 2 with masses, 2
  code: |
    typedef struct { double x[3], v[3], f[3], m; } Atom;
    void forces(Atom*a,int n);
    void step(Atom *a, int n, double dt){
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m; a[i].x[d]+=dt*a[i].v[d]; }
     forces(a+1,n-1);
     for(int i=0;i<n;i++) for(int d=0;d<3;d++) a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m;
    }
  names: {'forces(a, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [5, this address leaves out some of the objects]
particle loop to 3:
  system: x and v of 2 with masses, 2
  code: |
    void step(int n,double x[][3],double v[][3],double f[][3],const double*m,double dt){
     for(int i=0;i<3;i++){ double a=0.5*dt/m[i];
      for(int d=0;d<3;d++){ v[i][d]+=a*f[i][d]; x[i][d]+=dt*v[i][d]; }
     }
     force(n,x,f);
     for(int i=0;i<n;i++) for(int d=0;d<3;d++) v[i][d]+=0.5*dt*f[i][d]/m[i];
    }
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [3, the components are not all treated alike]
struct pointer plus i argument:
  system: x and v of 2 with masses, 2
  code: |
    typedef struct { double x[3], v[3], f[3], m; } Atom;
    void forces(Atom*a,int n);
    void kick(Atom*p,double t){for(int d=0;d<3;d++) p->v[d]+=t*p->f[d]/p->m;}
    void step(Atom *a, int n, double dt){
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m; a[i].x[d]+=dt*a[i].v[d]; }
     forces(a,n);
     for(int i=0;i<n;i++) kick(a+i,dt/2);
    }
  names: {'forces(a, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
struct pointer plus i:
  system: x and v of 2 with masses, 2
  code: |
    typedef struct { double x[3], v[3], f[3], m; } Atom;
    void forces(Atom*a,int n);
    void step(Atom *a, int n, double dt){
     for(int i=0;i<n;i++) for(int d=0;d<3;d++){ a[i].v[d]+=0.5*dt*a[i].f[d]/a[i].m; a[i].x[d]+=dt*a[i].v[d]; }
     forces(a,n);
     for(int i=0;i<n;i++){ Atom*p=a+i; for(int d=0;d<3;d++) p->v[d]+=0.5*dt*p->f[d]/p->m;}
    }
  names: {'forces(a, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
vector of pointers by value:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x[3],v[3],f[3],m;
     void kick(double t){for(int d=0;d<3;d++) v[d]+=t*f[d]/m;}
     void drift(double t){for(int d=0;d<3;d++) x[d]+=t*v[d];} };
    void step(std::vector<P*> ps,double dt){
     for(P* p:ps){ p->kick(dt/2); p->drift(dt); }
     forces(ps);
     for(P* p:ps) p->kick(dt/2);
    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
vector operator int parameter:
  system: x and v of 2 with masses, 2
  code: |
    struct Vec{double x,y,z;
     Vec operator+(const Vec&o)const{return {x+o.x,y+o.y,z+o.z};}
     Vec operator*(int s)const{return {x*s,y*s,z*s};}
     Vec operator/(double s)const{return {x/s,y/s,z/s};}
     Vec& operator+=(const Vec&o){x+=o.x;y+=o.y;z+=o.z;return *this;} };
    struct P{Vec pos,vel,frc;double m;};
    void forces(std::vector<P>&ps);
    void step(std::vector<P>&ps,double dt){
     for(auto&p:ps){ p.vel+=p.frc*(0.5*dt)/p.m; p.pos+=p.vel*dt; }
     forces(ps);
     for(size_t i=0;i<ps.size();i++) ps[i].vel+=ps[i].frc*(0.5*dt/ps[i].m);
    }
  names: {pos: x, vel: v, frc: f, forces(ps): {frc: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [9, this is rounded to an integer]
vector operators skipped:
  system: x and v of 2 with masses, 2
  code: |
    struct Vec{double x,y,z;
     Vec operator+(const Vec&o)const{return {x+o.x,y+o.y,z+o.z};}
     Vec operator*(double s)const{return {x*s,y*s,z*s};}
     Vec operator/(double s)const{return {x/s,y/s,z/s};}
     Vec& operator+=(const Vec&o){x+=o.x;y+=o.y;z+=o.y;return *this;} };
    struct P{Vec pos,vel,frc;double m;};
    void forces(std::vector<P>&ps);
    void step(std::vector<P>&ps,double dt){
     for(auto&p:ps){ p.vel+=p.frc*(0.5*dt)/p.m; p.pos+=p.vel*dt; }
     forces(ps);
     for(size_t i=0;i<ps.size();i++) ps[i].vel+=ps[i].frc*(0.5*dt/ps[i].m);
    }
  names: {pos: x, vel: v, frc: f, forces(ps): {frc: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [5, this mixes different components of the arrays]
forces of a copy:
  system: x and v of 2 with masses, 2
  code: |
    struct Vec{double x,y,z;
     Vec operator+(const Vec&o)const{return {x+o.x,y+o.y,z+o.z};}
     Vec operator*(double s)const{return {x*s,y*s,z*s};}
     Vec operator/(double s)const{return {x/s,y/s,z/s};}
     Vec& operator+=(const Vec&o){x+=o.x;y+=o.y;z+=o.z;return *this;} };
    struct P{Vec pos,vel,frc;double m;};
    void forces(std::vector<P>&ps);
    void step(std::vector<P>&ps,double dt){
     for(auto&p:ps){ p.vel+=p.frc*(0.5*dt)/p.m; p.pos+=p.vel*dt; }
     auto old=ps; forces(old);
     for(size_t i=0;i<ps.size();i++) ps[i].vel+=ps[i].frc*(0.5*dt/ps[i].m);
    }
  names: {pos: x, vel: v, frc: f, forces(ps): {frc: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 0
an iterator plus the counter:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x[3],v[3],f[3],m;
     void kick(double t){for(int d=0;d<3;d++) v[d]+=t*f[d]/m;}
     void drift(double t){for(int d=0;d<3;d++) x[d]+=t*v[d];} };
    void step(std::vector<P>&ps,double dt){
     for(auto&p:ps){ p.kick(dt/2); p.drift(dt); }
     forces(ps);
     for(size_t i=0;i<ps.size();i++) (ps.begin()+i)->kick(dt/2);
    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
forces that take a copy:
  system: x and v of 2 with masses, 2
  code: |
    struct Vec{double x,y,z;
     Vec operator+(const Vec&o)const{return {x+o.x,y+o.y,z+o.z};}
     Vec operator*(double s)const{return {x*s,y*s,z*s};}
     Vec operator/(double s)const{return {x/s,y/s,z/s};}
     Vec& operator+=(const Vec&o){x+=o.x;y+=o.y;z+=o.z;return *this;} };
    struct P{Vec pos,vel,frc;double m;};
    void forces(std::vector<P> ps);
    void step(std::vector<P>&ps,double dt){
     for(auto&p:ps){ p.vel+=p.frc*(0.5*dt)/p.m; p.pos+=p.vel*dt; }
     forces(ps);
     for(size_t i=0;i<ps.size();i++) ps[i].vel+=ps[i].frc*(0.5*dt/ps[i].m);
    }
  names: {pos: x, vel: v, frc: f, forces(ps): {frc: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [10, '`names` says that forces changes ps, which it takes by value']
a mass by type and by particle:
  system: x and v of 2 with masses, 2
  code: |
    void FixNVE::step(int vflag){
     double **x=atom->x; double **v=atom->v; double **f=atom->f; double *mass=atom->mass; int *type=atom->type; int *mask=atom->mask; int nlocal=atom->nlocal;
     double dtv=update->dt, dtf=0.5*update->dt, dtfm;
     for(int i=0;i<nlocal;i++) { dtfm=dtf/mass[i];
      v[i][0]+=dtfm*f[i][0]; v[i][1]+=dtfm*f[i][1]; v[i][2]+=dtfm*f[i][2];
      x[i][0]+=dtv*v[i][0]; x[i][1]+=dtv*v[i][1]; x[i][2]+=dtv*v[i][2]; }
     force(nlocal,x,f);
     for(int i=0;i<nlocal;i++){ dtfm=dtf/mass[type[i]];
      v[i][0]+=dtfm*f[i][0]; v[i][1]+=dtfm*f[i][1]; v[i][2]+=dtfm*f[i][2]; }
    }
  names: {mass: m, 'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [4, m has another kind of subscript elsewhere]
a global that main sets:
  system: x and v
  code: |
    double c=1;
    void step(double&x,double&v,double dt){ v+=c*dt*F(x); x+=dt*v;}
    int main(){c=0.5; double x=1,v=0; step(x,v,0.1);}
  refusal: [3, 'c is also set here, in code that the step does not call']
a seed in a local integer:
  system: x and v of 2 with noise
  code: |
    void step(int n,double*x,double*v,double dt){
    long idum=-1; for(int i=0;i<n;i++) v[i]+=sqrt(dt)*gasdev(&idum);for(int i=0;i<n;i++) x[i]+=dt*v[i];

    }
  refusal: [2, this sets the seed inside the step]
an integer as the argument of a template:
  system: x and v
  code: |
    template<typename T> T half(T a){ return a/2; }
    void step(double &x,double &v,double dt){ v+=half<double>(1)*dt*F(x); x+=dt*v; v+=half<int>(1.0)*dt*F(x);}
  refusal: [2, this argument of a template cannot be read]
a prototype for integers:
  system: x and v
  code: |
    int half(int a);
    double half(double a){return a/2;}
    void step(double&x,double&v,double dt){
    v+=half(1)*dt*F(x); x+=dt*v;
    }
  refusal: [4, several functions half fit this call]
an unsigned counter below zero:
  system: x and v
  code: |
    void step(double &x,double &v,double dt){ for(size_t k=0;k<2;k++){ if (k-1>=0) x+=dt/2*v; v+=dt/2*F(x);} }
  refusal: [1, a branch on a value that is not a known number has no series in the]
a cast that flattens:
  system: x and v of 2
  code: |
    void step(int n,double x[][3],double v[][3],double dt){
    double*p=(double*)x,*u=(double*)v; for(int i=0;i<n;i++) {u[i]+=dt*sin(p[i]);p[i]+=dt*u[i];}
    }
  refusal: [2, the components are not all treated alike]
brace assignment changes no state:
  system: x and v, 2
  code: |
    struct State{double x,v;};

    void step(State&s,double dt){
    s={s.x+dt*s.v,s.v+dt*F(s.x)};
    }
  order: 1
energy of one particle:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);
    double kinetic(const P*p){return 0.5*p->m*p->v*p->v;}
    void step(std::vector<P>&ps,double dt){
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;
    for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
malloc of structs:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(P*ps,int n);

    void step(P*ps,int n,double dt){
    P*t=(P*)malloc(n*sizeof(P));for(int i=0;i<n;i++)t[i]=ps[i];for(int i=0;i<n;i++)ps[i].x+=dt*ps[i].v+0.5*dt*dt*ps[i].f/ps[i].m;forces(ps,n);
    for(int i=0;i<n;i++)ps[i].v+=0.5*dt*(t[i].f+ps[i].f)/ps[i].m;free(t);
    }
  names: {'forces(ps, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
push back of struct:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    std::vector<P> t;for(auto p:ps){t.push_back(p);}for(size_t i=0;i<ps.size();i++)ps[i].x+=dt*t[i].v;for(size_t i=0;i<ps.size();i++)ps[i].v+=dt*t[i].f/t[i].m;forces(ps);

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [5, the items of this growing list cannot be followed]
struct store changes no state:
  system: x and v, 2
  code: |
    struct State{double x,v;};

    void step(State*s,double dt){
    State n=*s;n.v+=dt/2*F(n.x);n.x+=dt*n.v;n.v+=dt/2*F(n.x);*s=n;
    }
  order: 2
struct write back with arrays:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x[3],v[3],f[3],m;};
    void forces(P*ps,int n);

    void step(P*ps,int n,double dt){
    for(int i=0;i<n;i++){P p=ps[i];for(int d=0;d<3;d++)p.v[d]+=0.5*dt*p.f[d]/p.m;ps[i]=p;}for(int i=0;i<n;i++)for(int d=0;d<3;d++)ps[i].x[d]+=dt*ps[i].v[d];forces(ps,n);
    for(int i=0;i<n;i++)for(int d=0;d<3;d++)ps[i].v[d]+=0.5*dt*ps[i].f[d]/ps[i].m;

    }
  names: {'forces(ps, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
swap of vectors changes no state:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    auto t=ps;for(auto&p:t)p.v+=0.5*dt*p.f/p.m;std::swap(ps,t);for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
whole vector assignment:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    auto t=ps;for(auto&p:t)p.v+=0.5*dt*p.f/p.m;ps=t;for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
auto copy taken for pointer correct:
  system: x and v, 2
  code: |
    struct State{double x,v;};
    void half(State*tmp,double h){double a=F(tmp->x);tmp->x+=h/2*tmp->v;tmp->v+=h/2*a;}
    void step(State&s,double dt){
    auto tmp=s;half(&tmp,dt);s.x+=dt*tmp.v;s.v+=dt*F(tmp.x);
    }
  order: 2
auto copy taken for pointer:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);
    void kick(P*p,double dt){p->v+=0.5*dt*p->f/p->m;}
    void step(std::vector<P>&ps,double dt){
    for(auto p:ps) kick(&p,dt);
    for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 0
auto data pointer:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    auto q=ps.data();for(size_t i=0;i<ps.size();i++){q[i].v+=0.5*dt*q[i].f/q[i].m;}for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
auto pointer to structs copied:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(P*ps,int n);

    void step(P*ps,int n,double dt){
    auto old=ps;for(int i=0;i<n;i++)ps[i].x+=dt*ps[i].v+0.5*dt*dt*ps[i].f/ps[i].m;forces(ps,n);
    for(int i=0;i<n;i++)ps[i].v+=0.5*dt*(old[i].f+ps[i].f)/ps[i].m;
    }
  names: {'forces(ps, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 1
base constructor skipped:
  system: x and v, 2
  code: |
    struct B{double half=0.5;B(){half=1;}};struct I:B{double dt;I(double dt):dt(dt){half*=dt;}void step(double&x,double&v){v+=half*F(x);x+=dt*v;v+=half*F(x);}};
  refusal: [1, the constructor of B cannot be followed]
brace assignment to particle:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    for(size_t i=0;i<ps.size();i++)ps[i]={ps[i].x,ps[i].v+0.5*dt*ps[i].f/ps[i].m,ps[i].f,ps[i].m};for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
constructor never sets constant:
  system: x and v with noise
  code: |
    struct I{double dt,gam,sig,a,b;I(double dt,double gam,double sig):dt(dt),sig(sig){gam=gam;} void step(double&x,double&v){v+=dt*F(x)-this->gam*v*dt+sig*sqrt(dt)*gauss();x+=dt*v;}};
  refusal: [1, the field gam is read before the constructor has set it]
constructor reads unset constant:
  system: x and v with noise
  code: |
    struct I{double dt,gam,sig,c;I(double dt,double g,double s){this->dt=dt;c=exp(-gam*dt);gam=g;sig=s;} void step(double&x,double&v){v=c*v+dt*F(x)+sig*sqrt(dt)*gauss();x+=dt*v;}};
  names: {g: gam, s: sig}
  refusal: [1, the field gam is read before the constructor has set it]
field default from default dt:
  system: x and v, 2
  code: |
    struct I{double dt=0.01,half=dt/2;I(double dt){this->dt=dt;}void step(double&x,double&v){v+=half*F(x);x+=dt*v;v+=half*F(x);}};
  refusal: [1, the field dt is read before the constructor has set it]
field set in setup method:
  system: x and v, 2
  code: |
    struct I{double dt,half=0;I(double dt):dt(dt){} void setup(){half=dt/2;}void step(double&x,double&v){v+=half*F(x);x+=dt*v;v+=half*F(x);}};
  refusal: [1, 'half is also set here, in code that the step does not call']
force on work array of structs:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    std::vector<P> t(ps.size());for(size_t i=0;i<ps.size();i++){t[i]=ps[i];t[i].x+=0.5*dt*ps[i].v;}forces(t);for(size_t i=0;i<ps.size();i++){ps[i].v+=dt*t[i].f/ps[i].m;ps[i].x=t[i].x+0.5*dt*ps[i].v;}
    }
  names: {forces(ps): {f: F_i(x)}}
  order: 2
mass overwritten by struct assignment:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;P(double x=0,double v=0,double f=0,double m=1):x(x),v(v),f(f),m(m){}};
    void forces(std::vector<P>&ps);

    void step(std::vector<P>&ps,double dt){
    for(auto&p:ps)p=P(p.x,p.v+0.5*dt*p.f/p.m,p.f);for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [5, 'the file gives m, and this changes it']
memcpy into struct:
  system: x and v, 2
  code: |
    struct State{double x,v;};

    void step(State*s,double dt){
    s->x+=dt/2*s->v;State t=*s;t.v+=dt*F(t.x);memcpy(s,&t,sizeof t);s->x+=dt/2*s->v;
    }
  refusal: [4, this range of entries cannot be followed]
out of class constructor order:
  system: x and v, 2
  code: |
    struct I{double half,dt;I(double h);void step(double&x,double&v){v+=half*F(x);x+=dt*v;v+=half*F(x);}};
    I::I(double h):dt(h),half(dt/2){}
  refusal: [2, the field dt is read before the constructor has set it]
store through iterator:
  system: x and v of 2 with masses, 2
  code: |
    struct P{double x,v,f,m;};
    void forces(std::vector<P>&ps);
    P kicked(P q,double h){q.v+=h*q.f/q.m;return q;}
    void step(std::vector<P>&ps,double dt){
    for(auto it=ps.begin();it!=ps.end();++it){*it=kicked(*it,dt/2);}for(auto&p:ps) p.x+=dt*p.v;
    forces(ps);
    for(auto&p:ps) p.v+=0.5*dt*p.f/p.m;

    }
  names: {forces(ps): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
store through struct pointer state:
  system: x and v, 2
  code: |
    struct State{double x,v;};

    void step(State*s,double dt){
    s->x+=dt/2*s->v;State t=*s;t.v+=dt*F(t.x);*s=t;s->x+=dt/2*s->v;
    }
  order: 2
store through struct pointer:
  system: x and v, 2
  code: |
    struct State{double x,v;};
    void rhs(const State*s,State*d){d->x=s->v;d->v=F(s->x);}
    void add(State*y,State k,double h){State r=*y;r.x+=h*k.x;r.v+=h*k.v;*y=r;}
    void step(State*s,double dt){
    State k1,k2,t=*s;rhs(s,&k1);add(&t,k1,dt/2);rhs(&t,&k2);s->x+=dt*k2.x;s->v+=dt*k2.v;
    }
  order: 2
template pointer to struct:
  system: x and v, 2
  code: |
    struct State{double x,v;};
    template<class T>void kick(T p,double h){p->v+=h*F(p->x);}
    void step(State&s,double dt){
    s.x+=dt/2*s.v;kick(&s,dt);s.x+=dt/2*s.v;
    }
  order: 2
a default from the default of dt:
  system: x and v, 2
  code: |
    struct I{double dt=0.01,half=dt/2;I(double dt_){dt=dt_;}void step(double&x,double&v){v+=half*F(x);x+=dt*v;v+=half*F(x);}};
  refusal: [1, the field dt is read before the constructor has set it]
constants swapped in a constructor:
  system: x and v with noise
  code: |
    struct I{double dt,gam,sig,a,b;I(double dt_,double gam_,double sig_):dt(dt_),gam(sig_),sig(gam_){} void step(double&x,double&v){v+=dt*F(x)-this->gam*v*dt+sig*sqrt(dt)*gauss();x+=dt*v;}};
  refusal: [1, this gives gam the value of sig]
a work array is one short:
  code: |
    void step(int n, double *q, double *p, double dt) {
      double w[n - 1];
      for (int i = 0; i < n; i++) w[i] = q[i] + dt*p[i];
      for (int i = 0; i < n; i++) q[i] = w[i];
    }
  refusal: [4, runs beyond the end of w]
a work array is below the range:
  code: |
    void step(int n, double *q, double *p, double dt) {
      double w[2];
      for (int i = 0; i < n; i++) w[i] = q[i] + dt*p[i];
      for (int i = 0; i < n; i++) q[i] = w[i];
    }
  refusal: [4, runs beyond the end of w]
