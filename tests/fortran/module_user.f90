! Calls the library through the module: a batch, and a bad card from many points and threads.
program module_user
  use, intrinsic :: iso_c_binding, only: dp => c_double, c_size_t
  use logplast
  implicit none
  real(dp), parameter :: good(*) = [101.0_dp, 2.6_dp, 0.3_dp], bad(*) = [101.0_dp, 2.6_dp, 0.7_dp]
  real(dp), parameter :: eye(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  real(dp) :: f(3, 3, 9), old(10, 9), new(10, 9), p(3, 3, 9), dp_df(3, 3, 3, 3, 9)
  integer :: status(9), element, refused

  f = spread(eye, 3, 9)
  f(1, 2, 9) = 1e-6_dp
  old = 0
  if (logplast_batch(good, 3, logplast_first_piola, 9_c_size_t, 10, 1.0_dp, f, old_state=old, new_state=new, stress=p, &
                     tangent=dp_df, status=status) /= logplast_success) error stop 'the batch failed'
  if (abs(p(1, 2, 9) - 1e-6_dp) > 1e-15_dp .or. abs(dp_df(1, 2, 1, 2, 1) - 1) > 1e-12_dp) error stop 'the shear modulus is 1'

  refused = 0
  !$omp parallel do num_threads(4) reduction(+:refused)
  do element = 1, 400
    if (bad_call(element) == logplast_invalid) refused = refused + 1
  end do
  if (refused /= 400) error stop 'a bad card was accepted'
  print '(a)', logplast_version(), logplast_last_error()

contains

  integer function bad_call(noel)
    integer, intent(in) :: noel
    real(dp) :: stress(6), statev(10), ddsdde(36), sse, spd, scd, rpl, ddsddt(6), drplde(6), drpldt, pnewdt
    real(dp), parameter :: zeros(6) = 0
    pnewdt = 1
    bad_call = logplast_umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, zeros, zeros, zeros, 1.0_dp, &
                             0.0_dp, 0.0_dp, zeros, zeros, 'BAD ', 3, 3, 6, 10, bad, 3, zeros, eye, pnewdt, 1.0_dp, eye, eye, &
                             noel, 1, 1, 1, [1], 1)
  end function bad_call
end program module_user
