powers group from the right:
  code: q = q + dt*p*2**1**3/2 ! 2**(1**3)
  lines: drift
an undeclared name is an integer by its first letter:
  system: scalar
  code: |
    subroutine step(x, v, dt)
      k1 = dt*v
      x = x + k1
    end subroutine
  refusal: [2, rounded to an integer]
and else a real:
  system: scalar
  code: |
    subroutine step(x, v, dt)
      two = 2
      x = x + 1/two*dt*v*2
    end subroutine
  lines: scalar drift
an argument in parentheses is a copy:
  system: scalar
  code: |
    subroutine add(a, b)
      real(8) :: a, b
      a = a + b
    end subroutine
    subroutine step(x, v, dt)
      real(8) :: x, v, dt
      call add(x, dt*v)
      call add((v), dt*F(x))
    end subroutine
  lines: scalar drift
a pointer:
  code: |
    subroutine step(q, p, dt)
      real(8), target :: q(:), p(:)
      real(8), pointer :: old(:)
      old => q
      q = q + dt*p
      p = p + dt*F(old)
    end subroutine
  lines: drift kick
lower bounds:
  code: |
    subroutine step(n, q, p, dt)
      integer :: n, i
      real(8) :: q(0:n-1), p(n), dt
      do i = 1, n
        q(i-1) = q(i-1) + dt*p(i)
      end do
    end subroutine
  lines: drift
a loop that misses the lower bound:
  code: |
    subroutine step(n, q, p, dt)
      integer :: n, i
      real(8) :: q(0:n), p(0:n), dt
      do i = 1, n
        q(i) = q(i) + dt*p(i)
      end do
    end subroutine
  refusal: [5, all members]
forall reads before it writes:
  code: |
    forall (i = 1:3) q(i) = q(i) + dt*q(4 - i)
    p(:) = p(:)
  lines: [{q_1: q_1 + dt*q_3, q_2: q_2 + dt*q_2, q_3: q_3 + dt*q_1}]
columns:
  code: |
    do i = 1, n
      q(:, i) = q(:, i) + dt*p(:, i)/m(i)
    end do
  lines: [q_i: q_i + dt*p_i/m_i]
fixed form:
  system: scalar
  code: |
    C     ONE STEP
          SUBROUTINE STEP(X, V, DT)
          IMPLICIT REAL*8 (A-H, O-Z)
          DATA HALF /0.5D0/
          DO 10 K = 1, 2
            X = X + HALF*
         &      DT*V
    *       V = 0
       10 CONTINUE
          END
  lines: scalar drift
a flag that is saved:
  system: scalar
  code: |
    subroutine step(x, v, dt)
      real(8) :: x, v, dt
      logical :: first = .true.
      if (first) v = v + dt*F(x)
      first = .false.
      x = x + dt*v
    end subroutine
  refusal: [5, keeps its value from the last step]
a mask:
  code: |
    q = q + dt*p
    where (q < 0) p = -p ! a wall
  refusal: [2, changes the method near the boundary]
an array that is the argument of a formula:
  names: {dqdt: p_i, qout: q}
  code: |
    subroutine step(n, q, dqdt, dt, qout)
      real(8) :: q(n), dqdt(n), qout(n), dt
      do i = 1, n
        qout(i) = q(i) + dt*dqdt(i)
      end do
    end subroutine
  lines: drift
rows of a work array are copied back whole:
  code: |
    subroutine step(n, q, p, dt)
      real(8) :: q(n, 3), p(n, 3), w(n, 3), dt
      do i = 1, n
        w(i, :) = q(i, :) + dt*p(i, :)
      end do
      q = w
    end
  lines: drift
an array with the name of the system's function:
  names: {F: p}
  code: |
    subroutine step(n, q, F, dt)
      real(8) :: q(n, 3), F(n, 3), dt
      do i = 1, n
        q(i, :) = q(i, :) + dt*F(i, :)
      end do
      F = F
    end
  lines: drift
fixed form with tabs:
  code: "c\tthe drift\n\tsubroutine step(n, q, p, dt)\n\treal*8 q(n), p(n), dt\n\tq = q + dt*p\n\tend\n"
  lines: drift
an argument of assumed shape keeps its memory:
  code: |
    subroutine scaled(x, out, dt)
      real(8) :: x(:, :), out(:, :), dt
      out = dt*x
    end
    subroutine step(q, p, dt)
      real(8) :: q(:, :), p(:, :), w(3, size(q, 2)), dt
      w = 0
      call scaled(p, w, dt)
      q = q + w
    end
  lines: drift
an allocatable argument gives the caller its memory:
  code: |
    subroutine scaled(x, out, dt)
      real(8) :: x(:), dt
      real(8), allocatable :: out(:)
      deallocate(out)
      allocate(out(size(x)))
      out = dt*x
    end
    subroutine step(q, p, dt)
      real(8) :: q(:), p(:), dt
      real(8), allocatable :: w(:)
      w = 0*q
      call scaled(p, w, dt)
      q = q + w
    end
  lines: drift
an implicit integer beside a module:
  code: |
    subroutine step(q, p, dt)
      use parameters
      real(8) :: q(:), p(:), dt
      length = dt
      q = q + length*p
    end
  refusal: [4, rounded to an integer]
the size of an argument along its second axis:
  system: noisy
  code: |
    subroutine step(p, dt)
      real(8) :: p(:, :), dt
      do i = 1, size(p, 2)
        do k = 1, 3
          p(k, i) = p(k, i) + sqrt(dt)*gauss()
        end do
      end do
    end
  lines: noise
an array f among bare statements, beside the function F:
  language: fortran
  code: |
    real(8) :: f(3)
    f = F(q)
    do i = 1, 3
      p(i) = p(i) + dt*f(i)
    end do
  lines: kick
