implicit param:
  code: |
    subroutine step(x,v,dt)
    parameter (half=1, k=2.5)
    v=v+half/2*dt*F(x)
    x=x+k*dt*v
    end
implicit save:
  code: |
    subroutine step(x,v,dt)
    save kappa
    kappa=0.5
    v=v+kappa*dt*F(x)
    x=x+dt*v
    end
implicit real i:
  code: |
    subroutine step(x,v,dt)
    implicit real*8 (a-z)
    n=1
    v=v+n/2*dt*F(x)
    x=x+dt*v
    end
implicit local shared:
  code: |
    subroutine step(x,v,dt)
    h=dt/2
    call kick(x,v,dt)
    x=x+h*v
    end
    subroutine kick(x,v,dt)
    h=dt
    v=v+h*F(x)
    end
implicit counter shared:
  code: |
    subroutine step(x,v,dt)
    do k=1,2
    call kick(x,v,dt)
    x=x+k*dt/3*v
    end do
    end
    subroutine kick(x,v,dt)
    do k=1,3
    v=v+dt/6*F(x)
    end do
    end
select range:
  code: |
    subroutine step(x,v,dt)
    do k=1,3
    select case(k)
    case(1:2)
    v=v+dt/2*F(x)
    case default
    x=x+dt*v
    end select
    end do
    end
optional:
  code: |
    subroutine step(x,v,dt)
    call kick(dt)
    x=x+dt*v
    contains
    subroutine kick(h,w)
    real(8),optional::w
    if(present(w)) then
    v=v+w*h*F(x)
    else
    v=v+h*F(x)
    end if
    end subroutine
    end
unary plus arg:
  code: |
    subroutine step(x,v,dt)
    call adv(+v)
    contains
    subroutine adv(w)
    v=v+dt*F(x)
    x=x+dt*w
    end subroutine
    end
data 2d:
  code: |
    subroutine step(x,v,dt)
    real(8) a(2,2)
    data a/0.1d0,0.2d0,0.3d0,0.4d0/
    v=v+a(1,2)*dt*F(x)
    x=x+dt*v
    end
alloc int:
  code: |
    subroutine step(x,v,dt)
    integer,allocatable:: b(:)
    allocate(b(2))
    b(1)=1
    b(2)=2
    v=v+b(1)/b(2)*dt*F(x)
    x=x+dt*v
    end
int sum:
  code: |
    subroutine step(x,v,dt)
    integer,parameter:: a(2)=[1,2]
    v=v+sum(a)/2*dt*F(x)
    x=x+dot_product(a,a)/2*dt*v
    end
real do:
  code: |
    subroutine step(x,v,dt)
    real(8) s
    do s=1,2
    v=v+dt*F(x)/s*(1/s)
    end do
    x=x+dt*v
    end
entry internal read:
  code: |
    subroutine step(x,v,dt)
    integer ierr
    real(8),allocatable::a(:)
    ierr=1
    allocate(a(2),stat=ierr)
    if(ierr==0) v=v+dt*F(x)
    x=x+dt*v
    end
arrays, elemental sum:
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    v=v+dt*g(x)
    x=x+dt*v
    contains
    elemental real(8) function g(a)
    real(8),intent(in)::a
    real(8) w(2)
    w(1)=a
    w(2)=a*a
    g=sum(w)
    end function
    end
  state: arrays
arrays, size:
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    v=v+dt*sum(x)/size(x)
    x=x+dt*v
    end
  state: arrays
col:
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    real(8) k(n,2)
    k(:,1)=sin(x)
    k(:,2)=v
    v=v+dt*k(:,1)
    x=x+dt*k(:,2)
    end
  state: arrays
