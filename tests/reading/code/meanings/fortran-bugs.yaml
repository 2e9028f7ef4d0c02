alloc bounds:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    real(8) a(0:2)
    real(8),allocatable:: b(:)
    a=[0.1d0,0.2d0,0.3d0]
    b=a
    v=v+b(1)*dt*F(x)
    x=x+dt*v
    end
  refusal: [5, this may give the array other lower bounds]
alloc source bounds:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    real(8) a(0:2)
    real(8),allocatable:: b(:)
    a=[0.1d0,0.2d0,0.3d0]
    allocate(b,source=a)
    v=v+b(1)*dt*F(x)
    x=x+dt*v
    end
  refusal: [5, this may give the array other lower bounds]
assoc seq:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    associate(x=>v,v=>x)
    x=x+dt*F(v)
    end associate
    x=x+dt*v
    end
  refusal: [2, '''associate(x=>v,v=>x)'' cannot be read']
cmplx:
  system: x and v of 2
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    v=v+real(cmplx(1d0,2d0))*dt*sin(x)
    x=x+dt*v
    end
  refusal: [4, this is a complex number]
common rename:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    common /c/ a,b
    a=dt/2
    b=dt
    call kick(x,v)
    x=x+dt*v
    end
    subroutine kick(x,v)
    common /c/ b,a
    v=v+a*F(x)
    end
  refusal: [9, this common block has other names elsewhere]
do exit counter:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    do k=1,5
    v=v+dt/2*F(x)
    if(k==2) exit
    end do
    x=x+k*dt/2*v
    end
  refusal: [2, this is the counter of a loop that has ended]
fixed c comment:
  system: x and v
  code: |2
          subroutine step(x,v,dt)
          c=0.5
    c     =1.0
          v=v+c*dt*F(x)
          x=x+dt*v
          end
  refusal: [3, this line is a comment in fixed form]
implicit dimension:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    dimension k(2)
    k(1)=F(x)
    k(2)=v
    v=v+dt*k(1)
    x=x+dt*k(2)
    end
  refusal: [4, this is rounded to an integer]
implicit fn:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    v=v+mid(dt)*F(x)
    x=x+dt*v
    end
    function mid(h)
    mid=h/2
    end
  refusal: [6, this is rounded to an integer]
pointer scalar write:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    real(8),target:: x,v
    real(8),pointer:: b
    b=>v
    b=b+dt*F(x)
    x=x+dt*v
    end
  refusal: [4, only a pointer to an array can be followed]
pointer scalar:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    real(8),target:: x,v
    real(8),pointer:: b
    b=>v
    v=v+dt*F(x)
    x=x+dt*b
    end
  refusal: [4, only a pointer to an array can be followed]
sub named flush:
  system: x and v of 2
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    call update(x,v)
    call info(v)
    x=x+dt*v
    end
  names: {'update(x,v)': {}}
  refusal: [5, 'info is not known, and may change what it can reach']
two modules:
  system: x and v
  code: |
    module c2
    real(8),parameter :: w=0.5d0
    end module
    module c1
    real(8),parameter :: w=1d0
    end module
    subroutine step(x,v,dt)
    use c2
    v=v+w*dt*F(x)
    x=x+dt*v
    v=v+w*dt*F(x)
    end
  refusal: [5, w is defined twice]
unknown sets int:
  system: x and v
  code: |
    subroutine step(x,v,dt)
    integer nsub,k
    nsub=1
    call choose(nsub)
    do k=1,nsub
    v=v+dt/2*F(x)
    end do
    x=x+dt*v
    end
  refusal: [4, 'choose is not known, and may change what it can reach']
use rename:
  system: x and v
  code: |
    module c
    real(8),parameter :: a=0.5d0,b=1d0
    end module
    subroutine step(x,v,dt)
    use c, only: a=>b, b=>a
    v=v+a*dt*F(x)
    x=x+b*dt*v
    end
  refusal: [5, a new name for what a module has cannot be read]
arrays, alloc int:
  system: x and v of 2
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    integer,allocatable::k(:)
    allocate(k(n))
    k=sin(x)
    v=v+dt*k
    x=x+dt*v
    end
  refusal: [6, this is rounded to an integer]
arrays, implicit k:
  system: x and v of 2
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    dimension k1(n)
    k1=sin(x)
    v=v+dt*k1
    x=x+dt*v
    end
  refusal: [5, this is rounded to an integer]
arrays, sum mask:
  system: x and v of 2
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    v=v+dt*sum(x,mask=x>0.65d0)
    x=x+dt*v
    end
  refusal: [4, sum cannot be followed with these arguments]
matrices, size 1:
  system: x and v of 12
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(3,n),v(3,n),dt
    do i=1,size(x,1)
    v(:,i)=v(:,i)+dt*sin(x(:,i))
    end do
    x=x+dt*v
    end
  refusal: [5, the components are not all treated alike]
matrices, sum dim:
  system: x and v of 2
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(3,n),v(3,n),dt
    real(8) c(3)
    c=sum(x,dim=2)
    do i=1,n
    v(:,i)=v(:,i)+dt*c
    end do
    x=x+dt*v
    end
  refusal: [5, sum cannot be followed with these arguments]
coordinate loop to n fortran:
  system: x and v of 2 with masses, 2
  code: |
    subroutine step(n,x,v,f,m,dt)
     implicit none
     integer :: n,i,k
     real(8) :: x(3,n),v(3,n),f(3,n),m(n),dt
     do i=1,n
      do k=1,n
       v(k,i)=v(k,i)+0.5d0*dt*f(k,i)/m(i)
       x(k,i)=x(k,i)+dt*v(k,i)
      end do
     end do
     call force(n,x,f)
     do i=1,n
      do k=1,3
       v(k,i)=v(k,i)+0.5d0*dt*f(k,i)/m(i)
      end do
     end do
    end subroutine
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [8, the loop around this does not run over exactly all members of the]
declared coordinate left out fortran:
  system: x and v of 2 with masses, 2
  code: |
    module md
     type particle
      real(8) :: x(3), v(3), f(3), m
     end type
    contains
     subroutine step(p,dt)
      type(particle), intent(inout), target :: p(:)
      real(8) :: dt
      type(particle), pointer :: q
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
       p(i)%x(1:2)=p(i)%x(1:2)+dt*p(i)%v(1:2)
      end do
      call forces(p)
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
      end do
     end subroutine
    end module
  names: {forces(p): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [12, the components are not all treated alike]
associate entry:
  system: x and v of 2 with masses, 2
  code: |
    module md
     type particle
      real(8) :: x(3), v(3), f(3), m
     end type
    contains
     subroutine step(p,dt)
      type(particle), intent(inout), target :: p(:)
      real(8) :: dt
      type(particle), pointer :: q
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
       associate(a=>p(i))
    a%x=a%x+dt*a%v
    end associate
      end do
      call forces(p)
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
      end do
     end subroutine
    end module
  names: {forces(p): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
entry as argument bug hidden:
  system: x and v of 2 with masses, 2
  code: |
    module md
     type particle
      real(8) :: x(3), v(3), f(3), m
     contains
      procedure :: drift
     end type
    contains
     subroutine drift(a,t)
      class(particle), intent(inout) :: a
      real(8), intent(in) :: t
      a%x=a%x+t*a%v
     end subroutine
     subroutine step(p,dt)
      type(particle), intent(inout) :: p(:)
      real(8) :: dt
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
       call drift(p(i),dt)
    p(i)%x=p(i)%x+dt*p(i)%v
      end do
      call forces(p)
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
      end do
     end subroutine
    end module
  names: {forces(p): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 0
entry as argument:
  system: x and v of 2 with masses, 2
  code: |
    module md
     type particle
      real(8) :: x(3), v(3), f(3), m
     end type
    contains
     subroutine drift(a,t)
      type(particle), intent(inout) :: a
      real(8), intent(in) :: t
      a%x=a%x+t*a%v
     end subroutine
     subroutine step(p,dt)
      type(particle), intent(inout) :: p(:)
      real(8) :: dt
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
       call drift(p(i),dt)
      end do
      call forces(p)
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
      end do
     end subroutine
    end module
  names: {forces(p): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
pointer to entry:
  system: x and v of 2 with masses, 2
  code: |
    module md
     type particle
      real(8) :: x(3), v(3), f(3), m
     end type
    contains
     subroutine step(p,dt)
      type(particle), intent(inout), target :: p(:)
      real(8) :: dt
      type(particle), pointer :: q
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
       q=>p(i)
    q%x=q%x+dt*q%v
      end do
      call forces(p)
      do i=1,size(p)
       p(i)%v=p(i)%v+dt/2*p(i)%f/p(i)%m
      end do
     end subroutine
    end module
  names: {forces(p): {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
row for column:
  system: x and v of 2 with masses, 2
  code: |
    subroutine step(n,x,v,f,m,dt)
     implicit none
     integer :: n,i,k
     real(8) :: x(3,n),v(3,n),f(3,n),m(n),dt
     do i=1,n
      v(i,:)=v(i,:)+0.5d0*dt*f(i,:)/m(i)
     end do
     x=x+dt*v
     call force(n,x,f)
     do k=1,3
      v(k,:)=v(k,:)+0.5d0*dt*f(k,:)/m
     end do
    end subroutine
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [6, the loop around this does not run over exactly all members of the]
mass by coordinate declared:
  system: x and v of 2 with masses, 2
  code: |
    subroutine step(n,nd,x,v,f,m,dt)
     implicit none
     integer :: n,nd,i,k
     real(8) :: x(nd,n),v(nd,n),f(nd,n),m(n),dt
     do i=1,n
      do k=1,nd
       v(k,i)=v(k,i)+0.5d0*dt*f(k,i)/m(k)
       x(k,i)=x(k,i)+dt*v(k,i)
      end do
     end do
     call force(n,x,f)
     do i=1,n
      do k=1,nd
       v(k,i)=v(k,i)+0.5d0*dt*f(k,i)/m(k)
      end do
     end do
    end subroutine
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [7, the loop around this does not run over exactly all members of the]
mass by coordinate:
  system: x and v of 2 with masses, 2
  code: |
    subroutine step(n,x,v,f,m,dt)
     implicit none
     integer :: n,i,k
     real(8) :: x(3,n),v(3,n),f(3,n),m(n),dt
     do i=1,n
      v(:,i)=v(:,i)+0.5d0*dt*f(:,i)/m(i)
     end do
     x=x+dt*v
     call force(n,x,f)
     do k=1,3
      v(k,:)=v(k,:)+0.5d0*dt*f(k,:)/m(k)
     end do
    end subroutine
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [11, this mixes different components of the arrays]
particle loop to ndim:
  system: x and v of 2 with masses, 2
  code: |
    subroutine step(n,nd,x,v,f,m,dt)
     implicit none
     integer :: n,nd,i,k
     real(8) :: x(nd,n),v(nd,n),f(nd,n),m(n),dt
     do i=1,nd
      do k=1,nd
       v(k,i)=v(k,i)+0.5d0*dt*f(k,i)/m(i)
       x(k,i)=x(k,i)+dt*v(k,i)
      end do
     end do
     call force(n,x,f)
     do i=1,n
      do k=1,nd
       v(k,i)=v(k,i)+0.5d0*dt*f(k,i)/m(i)
      end do
     end do
    end subroutine
  names: {'force(n, x, out)': {out: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [8, the loop around this does not run over exactly all members of the]
a seed that is set again:
  system: x and v of 2 with noise
  code: |
    subroutine step(n,x,v,dt)
    integer n,i
    real(8) x(n),v(n),dt
    idum=-1
    do i=1,n
    v(i)=v(i)+sqrt(dt)*gasdev(idum)
    end do
    x=x+dt*v
    end
  refusal: [6, this sets the seed inside the step]
dummy from zero:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x,v,f,m

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k

    call kick(p,n,dt/2)
    p%x=p%x+dt*p%v
    call forces(p,n)
    p%v=p%v+0.5d0*dt*p%f/p%m

    end subroutine
    subroutine kick(a,l,h)
    integer l,j
    type(particle)::a(0:l-1)
    real(8) h
    do j=0,l-1
    a(j)%v=a(j)%v+h*a(j)%f/a(j)%m
    end do
    end subroutine
    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [22, this array of objects is not declared from 1 to their number]
whole array assignment:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x,v,f,m

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k
    type(particle) t(n)
    t=p
    t%v=t%v+0.5d0*dt*t%f/t%m
    p=t
    p%x=p%x+dt*p%v
    call forces(p,n)
    p%v=p%v+0.5d0*dt*p%f/p%m
    end subroutine

    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  order: 2
field section coordinate left out:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x(3),v(3),f(3),m

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k

    do k=1,2
    p(:)%v(k)=p(:)%v(k)+0.5d0*dt*p(:)%f(k)/p(:)%m
    end do
    do i=1,n
    p(i)%x=p(i)%x+dt*p(i)%v
    end do
    call forces(p,n)
    do i=1,n
    p(i)%v=p(i)%v+0.5d0*dt*p(i)%f/p(i)%m
    end do

    end subroutine

    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [15, the components are not all treated alike]
field section mass by coordinate:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x(3),v(3),f(3),m

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k

    do k=1,3
    p%v(k)=p%v(k)+0.5d0*dt*p%f(k)/p(k)%m
    end do
    do i=1,n
    p(i)%x=p(i)%x+dt*p(i)%v
    end do
    call forces(p,n)
    do i=1,n
    p(i)%v=p(i)%v+0.5d0*dt*p(i)%f/p(i)%m
    end do

    end subroutine

    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [22, this mixes different components of the arrays]
force on work array fortran:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x,v,f,m

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k
    type(particle) t(n)
    do i=1,n
    t(i)%x=p(i)%x+0.5d0*dt*p(i)%v
    end do
    call forces(t,n)
    p%v=p%v+dt*t%f/p%m
    p%x=t%x+0.5d0*dt*p%v

    end subroutine

    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  order: 2
mass overwritten fortran:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x,v,f,m=1d0

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k

    do i=1,n
    p(i)=kicked(p(i),dt/2)
    end do
    p%x=p%x+dt*p%v
    call forces(p,n)
    p%v=p%v+0.5d0*dt*p%f/p%m

    end subroutine
    function kicked(a,h) result(b)
    type(particle),intent(in)::a
    real(8),intent(in)::h
    type(particle) b
    b%x=a%x
    b%f=a%f
    b%v=a%v+h*a%f/a%m
    end function
    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [15, 'the file gives m, and this changes it']
short dummy of derived type:
  system: x and v of 2 with masses, 2
  code: |
    module md
    implicit none
    type particle
     real(8) :: x,v,f,m

    end type
    contains
    subroutine step(p,n,dt)
    integer,intent(in)::n
    type(particle),intent(inout),target::p(n)
    real(8),intent(in)::dt
    integer i,k

    call kick(p,n-1,dt/2)
    p%x=p%x+dt*p%v
    call forces(p,n)
    p%v=p%v+0.5d0*dt*p%f/p%m

    end subroutine
    subroutine kick(a,l,h)
    integer l
    type(particle)::a(l)
    real(8) h
    a%v=a%v+h*a%f/a%m
    end subroutine
    end module
  names: {'forces(p, n)': {f: F_i(x)}}
  carried: {f_i: F_i(x)}
  refusal: [22, this array of objects is not declared from 1 to their number]
a work array is one short:
  code: |
    subroutine step(n, q, p, dt)
      integer :: n, i
      real(8) :: q(n), p(n), dt, w(n - 1)
      do i = 1, n
        w(i) = q(i) + dt*p(i)
        q(i) = w(i)
      end do
    end subroutine
  refusal: [6, runs beyond the end of w]
