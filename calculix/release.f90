! CalculiX drops the forces of a removed contact pair in one increment, which Newton's method rarely survives. In a
! static step of a job with logplast they fall linearly over the step, with all else that is out of balance at its start.
module logplast_release
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  implicit none
  private
  public :: logplast_read_release, prepare_release

  logical :: removes_contact = .false., is_releasing = .false.
  ! Of the step, at the increment's end.
  real(c_double) :: share = 0
  real(c_double), allocatable :: first_residual(:)

contains

  ! For each keyword.
  subroutine logplast_read_release(words, count)
    character(len=132), intent(in) :: words(*)
    integer, intent(in) :: count
    if (words(1) /= '*MODELCHANGE') return
    if (any(words(:count) == 'TYPE=CONTACTPAIR') .and. any(words(:count) == 'REMOVE')) removes_contact = .true.
  end subroutine logplast_read_release

  ! After each step's last card.
  subroutine prepare_release(is_possible)
    logical, intent(in) :: is_possible
    is_releasing = removes_contact .and. is_possible
    removes_contact = .false.
    if (allocated(first_residual)) deallocate (first_residual)
    if (is_releasing) write (*, *) '*INFO logplast: the forces of the removed contact fall linearly over this step'
  end subroutine prepare_release

  subroutine logplast_note_share(of_step) bind(c)
    real(c_double), intent(in) :: of_step
    share = of_step
  end subroutine logplast_note_share

  subroutine logplast_ease_release(residual, count) bind(c)
    integer(c_int), intent(in) :: count
    real(c_double), intent(inout) :: residual(count)
    if (.not. is_releasing) return
    if (.not. allocated(first_residual)) first_residual = residual
    ! Deleted elements or mortar contact may change the equations.
    if (size(first_residual) == count) residual = residual - (1 - share)*first_residual
  end subroutine logplast_ease_release

end module logplast_release
