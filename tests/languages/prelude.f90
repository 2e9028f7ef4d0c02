! What the generated Fortran programs take for granted: a force and a scripted generator.
module prelude
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  ! The draw with the number `hot` is 1, and all others are 0.
  integer :: hot, drawn, idum = 1
  logical :: verbose = .false.
contains
  real(8) function next_deviate()
    next_deviate = merge(1, 0, drawn == hot)
    drawn = drawn + 1
  end function

  real(8) function gauss()
    gauss = next_deviate()
  end function

  real(8) function gasdev(seed)
    integer :: seed
    gasdev = next_deviate()
  end function

  function generic(x, is_affine) result(f)
    real(8), intent(in) :: x(:)
    logical, intent(in) :: is_affine
    real(8) :: f(size(x)), bent(size(x))
    integer :: i
    bent = merge(x, sin(x), is_affine)
    f = 0.1d0 - [(1 + 0.1d0*i, i = 0, size(x) - 1)]*x
    f = f + 0.4d0*cshift(bent, 1) + 0.15d0*cshift(bent, 2)
  end function

  subroutine show(seed, x)
    integer, intent(in) :: seed
    real(8), intent(in) :: x(:)
    write (*, '(a, 2(1x, i0), *(1x, es25.17e3))') '@', seed, drawn, x
  end subroutine
end module
