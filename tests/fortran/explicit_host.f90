! Calls the VUMAT shim as Abaqus/Explicit is described to, in the precision that vaba_param.inc sets.
!
! Input: NBLOCK, NSHR, NPROPS and PROPS, the initial stress and the number of calls; then for each call LANNEAL, the
! total time, and the block's density, strain increment and stretch.
! Output, after each call: the block's stress, state, two energies and thickness strain increment.
program explicit_host
  include 'vaba_param.inc'
  integer, parameter :: wp = kind(any_implicit_real), nstatev = 40
  external :: vumat
  character(len=80), parameter :: name = 'SHEET'
  real(wp), allocatable :: props(:), density(:), strain(:, :), stretch(:, :, :), stress(:, :, :), state(:, :, :)
  real(wp), allocatable :: energy(:, :, :), unused(:), temperature(:), length(:)

  read *, nblock, nshr, nprops
  n = 3 + nshr
  allocate (props(nprops), density(nblock), strain(nblock, n), stretch(nblock, n, 2), stress(nblock, n, 2))
  allocate (state(nblock, nstatev, 2), energy(nblock, 2, 2), unused(9*nblock), temperature(nblock))
  stretch = 0
  stretch(:, :3, :) = 1
  state = 0
  energy = 0
  unused = 0
  temperature = 20
  allocate (length(nblock), source=1.0_wp)
  read *, props, stress(:, :, 1), ncalls

  do k = 1, ncalls
    read *, lanneal, time, density, strain, stretch(:, :, 2)
    call vumat(nblock, 3, nshr, nstatev, 0, nprops, lanneal, time, time, 1.0_wp, name, unused, length, props, density, &
               strain, unused, temperature, stretch(:, :, 1), unused, unused, stress(:, :, 1), state(:, :, 1), &
               energy(:, 1, 1), energy(:, 2, 1), temperature, stretch(:, :, 2), unused, unused, stress(:, :, 2), &
               state(:, :, 2), energy(:, 1, 2), energy(:, 2, 2))
    print '(es26.17e3)', (stress(i, :, 2), state(i, :, 2), energy(i, :, 2), strain(i, 3), i=1, nblock)
    ! The host throws the start-up call's answer away.
    if (time > 0) then
      stretch(:, :, 1) = stretch(:, :, 2)
      stress(:, :, 1) = stress(:, :, 2)
      state(:, :, 1) = state(:, :, 2)
      energy(:, :, 1) = energy(:, :, 2)
    end if
  end do
  deallocate (props, density, strain, stretch, stress, state, energy, unused, temperature, length)
end program explicit_host

subroutine xplb_exit()
  print '(a)', 'XPLB_EXIT was called'
  stop 3
end subroutine xplb_exit
