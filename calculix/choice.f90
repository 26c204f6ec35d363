! Which solver the present step takes. solver.c reads the result.
module logplast_choice
  use, intrinsic :: iso_c_binding, only: c_bool
  use logplast_library, only: stop_job
  implicit none
  private
  public :: logplast_read_solver, choose_solver, logplast_uses_faer, step_is_static, step_is_linear, step_has_nlgeom

  logical(c_bool), bind(c), protected :: logplast_uses_faer = .false.
  logical(c_bool), bind(c, name='logplast_step_is_static'), protected :: step_is_static = .false.
  logical(c_bool), bind(c, name='logplast_step_is_linear'), protected :: step_is_linear = .false.
  logical(c_bool), bind(c, name='logplast_step_has_nlgeom'), protected :: step_has_nlgeom = .false.

  ! As in CalculiX, a step without SOLVER= keeps that of the one before.
  character(len=20) :: named = ''

contains

  ! For each keyword. CalculiX is told SPOOLES in place of the solvers that this build lacks.
  subroutine logplast_read_solver(words, count)
    character(len=132), intent(inout) :: words(*)
    integer, intent(in) :: count
    integer :: word

    do word = 2, count
      if (words(word)(1:7) /= 'SOLVER=' .or. words(word)(8:20) == 'MATRIXSTORAGE') cycle
      named = words(word)(8:27)
      if (named /= 'PARDISO' .and. named /= 'PASTIX') cycle
      write (*, *) '*INFO logplast: this build has faer in place of '//trim(named)
      words(word) = 'SOLVER=SPOOLES'
    end do
  end subroutine logplast_read_solver

  subroutine choose_solver(has_logplast, is_static, is_linear, has_nlgeom)
    logical, intent(in) :: has_logplast, is_static, is_linear, has_nlgeom
    character(len=20) :: forced

    step_is_static = is_static
    step_is_linear = is_linear
    step_has_nlgeom = has_nlgeom
    call get_environment_variable('LOGPLAST_SOLVER', forced)
    select case (forced)
    case ('faer', 'FAER')
      logplast_uses_faer = .true.
    case ('spooles', 'SPOOLES')
      logplast_uses_faer = .false.
    case ('')
      logplast_uses_faer = named == 'PARDISO' .or. named == 'PASTIX' .or. (has_logplast .and. named /= 'SPOOLES')
    case default
      call stop_job('LOGPLAST_SOLVER is '//trim(forced)//', but must be faer or spooles')
    end select
  end subroutine choose_solver

end module logplast_choice
