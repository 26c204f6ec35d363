! The three cyclic uniaxial tests of Latorre and Montans, through the UMAT shim.
!
!     gfortran fortran_shim/umat.f fortran_shim/logplast.f90 cyclic.f90 -llogplast
!
! Prints the loops as CSV, and stops with an error unless they have the paper's moduli and yield stresses.
program cyclic
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use logplast, only: logplast_last_error, logplast_nstatv
  implicit none
  external :: umat

  ! The split energy with a large bulk modulus, Hill's surface, and no hardening.
  real(dp), parameter :: props(*) = [real(dp) :: 104, 5, 3, 2, 1, 1, 1, 1e7_dp, &
                                     202, 1, sqrt(3/4.0_dp), sqrt(3/5.0_dp), 1, 1, 1, 301, 10, 0]
  real(dp), parameter :: moduli(3) = [62/5.0_dp, 62/7.0_dp, 31/4.0_dp]
  real(dp), parameter :: yield_stresses(3) = [10.0_dp, 5*sqrt(3.0_dp), 2*sqrt(15.0_dp)]
  real(dp), parameter :: step = 0.05_dp

  real(dp), allocatable :: state(:)
  real(dp) :: strain(3), stress(6), peak
  integer :: axis, nstatv

  nstatv = logplast_nstatv(props, size(props), 0)
  if (nstatv < 0) error stop logplast_last_error()
  allocate (state(nstatv))

  print '(a)', 'axis,strain,stress'
  do axis = 1, 3
    state = 0
    strain = 0
    stress = 0
    call load_by(10, step)
    call expect(stress(axis)/strain(axis), moduli(axis))
    call load_by(20, step)
    call expect(stress(axis), yield_stresses(axis))
    peak = stress(axis)
    call load_by(20, -step)
    call expect(peak - stress(axis), moduli(axis))
    call load_by(40, -step)
    call expect(stress(axis), -yield_stresses(axis))
    call load_by(60, step)
    call expect(stress(axis), yield_stresses(axis))
  end do
  deallocate (state)

contains

  ! Increments of the axial logarithmic strain. Newton's method keeps the lateral stresses at zero.
  subroutine load_by(increments, change)
    integer, intent(in) :: increments
    real(dp), intent(in) :: change
    real(dp) :: start(3), new_state(size(state)), new_stress(6), tangent(6, 6), k(2, 2), r(2)
    integer :: increment, iteration, lateral(2)

    lateral = [mod(axis, 3) + 1, mod(axis + 1, 3) + 1]
    do increment = 1, increments
      start = strain
      strain(axis) = strain(axis) + change
      strain(lateral) = strain(lateral) - change/2
      do iteration = 1, 20
        new_state = state
        new_stress = stress
        call material(start, strain, new_state, new_stress, tangent)
        k = tangent(lateral, lateral)
        r = new_stress(lateral)
        if (norm2(r) < 1e-7_dp) exit
        strain(lateral) = strain(lateral) &
                          - [k(2, 2)*r(1) - k(1, 2)*r(2), k(1, 1)*r(2) - k(2, 1)*r(1)]/(k(1, 1)*k(2, 2) - k(1, 2)*k(2, 1))
      end do
      if (iteration > 20) error stop 'the lateral stresses do not vanish'
      state = new_state
      stress = new_stress
      print '(i0, 2(",", es14.7))', axis, strain(axis), stress(axis)
    end do
  end subroutine load_by

  ! One call of the UMAT, between two sets of principal logarithmic strains.
  subroutine material(from, to, statev, sigma, ddsdde)
    real(dp), intent(in) :: from(3), to(3)
    real(dp), intent(inout) :: statev(:), sigma(6)
    real(dp), intent(out) :: ddsdde(6, 6)
    real(dp) :: sse, spd, scd, rpl, ddsddt(6), drplde(6), drpldt, pnewdt, zeros(6)
    character(len=80), parameter :: name = 'PAPER'

    spd = 0
    zeros = 0
    pnewdt = huge(pnewdt)
    call umat(sigma, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, [from, zeros(:3)], &
              [to - from, zeros(:3)], zeros, 1.0_dp, 0.0_dp, 0.0_dp, zeros, zeros, name, 3, 3, 6, size(statev), props, &
              size(props), zeros, stretch(zeros(:3)), pnewdt, 1.0_dp, stretch(from), stretch(to), 1, 1, 1, 1, [1, 1, 1, 0], 1)
    if (pnewdt < 1) error stop 'the material asks for a smaller increment'
  end subroutine material

  pure function stretch(strains) result(f)
    real(dp), intent(in) :: strains(3)
    real(dp) :: f(3, 3)
    integer :: i
    f = 0
    do i = 1, 3
      f(i, i) = exp(strains(i))
    end do
  end function stretch

  subroutine expect(actual, expected)
    real(dp), intent(in) :: actual, expected
    if (.not. abs(actual/expected - 1) < 1e-4_dp) error stop "the result is not the paper's"
  end subroutine expect
end program cyclic
