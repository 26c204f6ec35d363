! Calls the UMAT shim as Abaqus/Standard is described to: with DROT, STRAN and, under *ORIENTATION, a basis that turns.
!
! Input: the material's name; NDI, NSHR and whether there is an orientation; NPROPS and PROPS; the number of
! increments; the local axes, F, STRESS, STATEV and SPD to start from; then F at the end of each increment.
! Output: that same record at the end, and the global stress.
program standard_host
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  external :: umat
  integer, parameter :: nstatv = 40
  real(dp), parameter :: eye(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3]), zeros(6) = 0
  character(len=80) :: name
  logical :: oriented
  integer :: ndi, nshr, nprops, increments, increment, ntens, rows(6), columns(6), a
  real(dp), allocatable :: props(:)
  real(dp) :: axes(3, 3), f0(3, 3), f1(3, 3), dfgrd0(3, 3), relative(3, 3), gradient(3, 3), spin(3, 3), drot(3, 3), turn(3, 3)
  real(dp) :: stress(6), start_stress(6), statev(nstatv), ddsdde(36), ddsddt(6), drplde(6), stran(6), dstran(6)
  real(dp) :: sse, spd, scd, rpl, drpldt, pnewdt

  read *, name, ndi, nshr, oriented, nprops
  allocate (props(nprops))
  read *, props, increments, axes, f0, stress, statev, spd
  ntens = ndi + nshr
  rows = [1, 2, 3, 1, 1, 2]
  columns = [1, 2, 3, 2, 3, 3]
  if (ndi == 2) rows(3) = 1
  if (ndi == 2) columns(3) = 2
  stran = 0

  do increment = 1, increments
    read *, f1
    ! Hughes and Winget's increment of strain and rotation.
    relative = matmul(f1, inverse(f0))
    gradient = 2*matmul(relative - eye, inverse(relative + eye))
    spin = (gradient - transpose(gradient))/2
    turn = matmul(inverse(eye - spin/2), eye + spin/2)
    dfgrd0 = local(f0)
    drot = turn
    if (oriented) then
      axes = matmul(turn, axes)
      drot = eye
    end if
    start_stress = stress
    gradient = matmul(drot, matmul(stress_tensor(), transpose(drot)))
    stress(:ntens) = [(gradient(rows(a), columns(a)), a=1, ntens)]
    gradient = 2*matmul(relative - eye, inverse(relative + eye))
    gradient = local(gradient + transpose(gradient))
    dstran = [(gradient(rows(a), columns(a))*merge(0.5_dp, 1.0_dp, a <= ndi), a=1, 6)]
    pnewdt = 1e36_dp
    call umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, zeros, 1.0_dp, 20.0_dp, &
              0.0_dp, zeros, zeros, name, ndi, nshr, ntens, nstatv, props, nprops, zeros, drot, pnewdt, 1.0_dp, dfgrd0, &
              local(f1), 7, 3, 1, 1, [1, 1, 1, 0], increment)
    if (pnewdt < 1) print '(a)', 'cutback'
    if (pnewdt < 1) stress = start_stress
    if (pnewdt < 1) cycle
    stran = stran + dstran
    f0 = f1
  end do

  print '(es26.17e3)', axes, f0, stress, statev, spd, matmul(axes, matmul(stress_tensor(), transpose(axes)))
  deallocate (props)

contains

  function stress_tensor()
    real(dp) :: stress_tensor(3, 3)
    integer :: b
    stress_tensor = 0
    do b = 1, ntens
      stress_tensor(rows(b), columns(b)) = stress(b)
      stress_tensor(columns(b), rows(b)) = stress(b)
    end do
  end function stress_tensor

  function local(tensor)
    real(dp), intent(in) :: tensor(3, 3)
    real(dp) :: local(3, 3)
    local = matmul(transpose(axes), matmul(tensor, axes))
  end function local

  function inverse(m)
    real(dp), intent(in) :: m(3, 3)
    real(dp) :: inverse(3, 3)
    integer :: i, j, next(4)
    next = [2, 3, 1, 2]
    do concurrent (i=1:3, j=1:3)
      inverse(j, i) = m(next(i), next(j))*m(next(i + 1), next(j + 1)) - m(next(i), next(j + 1))*m(next(i + 1), next(j))
    end do
    inverse = inverse/dot_product(m(1, :), inverse(:, 1))
  end function inverse
end program standard_host

! Abaqus's way to end a job.
subroutine xit()
  print '(a)', 'XIT was called'
  stop 3
end subroutine xit
