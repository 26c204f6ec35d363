! Deletes the failed elements of a logplast material whose card has *DEPVAR, DELETE=.
!
! The number of the status is kept after the material's constants, so that a restart file has it in its usual format.
module logplast_deletion
  use, intrinsic :: iso_c_binding
  use logplast_library
  implicit none
  private
  public :: logplast_count_depvar, logplast_make_room, logplast_read_depvar, status_number

  logical :: is_wanted = .false., has_holes = .false.

contains

  integer function delete_field(fields, count)
    character(len=132), intent(in) :: fields(16)
    integer, intent(in) :: count
    delete_field = findloc(fields(:count)(1:7), 'DELETE=', 1)
  end function delete_field

  ! While CalculiX sizes its arrays.
  subroutine logplast_count_depvar(fields, count)
    character(len=132), intent(in) :: fields(16)
    integer, intent(in) :: count
    if (fields(1)(1:7) == '*DEPVAR' .and. delete_field(fields, count) > 0) is_wanted = .true.
  end subroutine logplast_count_depvar

  subroutine logplast_make_room(constants)
    integer, intent(inout) :: constants
    if (is_wanted) constants = constants + 1
  end subroutine logplast_make_room

  ! Takes the parameter from the card, which CalculiX would warn of.
  subroutine logplast_read_depvar(fields, count, names, material, spare)
    character(len=132), intent(inout) :: fields(16)
    integer, intent(inout) :: count
    character(len=80), intent(in) :: names(*)
    integer, intent(in) :: material
    real(c_double), intent(inout) :: spare(:)
    integer :: field, number, fault

    field = delete_field(fields, count)
    if (field == 0 .or. material < 1) return
    if (.not. is_logplast(names(material))) return
    read (fields(field)(8:), *, iostat=fault) number
    if (fault /= 0 .or. number < 1) call stop_job('*DEPVAR has '//trim(fields(field))//', which names no state variable')
    spare(material) = number
    fields(field) = fields(count)
    count = count - 1
  end subroutine logplast_read_depvar

  ! 0 for a material that keeps its elements. `kode` counts its constants as CalculiX does.
  integer function status_number(kode, constants)
    integer, intent(in) :: kode
    real(c_double), intent(in) :: constants(:)
    status_number = 0
    if (kode < -100 .and. size(constants) > -100 - kode) status_number = nint(constants(size(constants)))
  end function status_number

  ! After an increment is accepted. A crack takes one layer of an element's points and unloads the others, so the
  ! element goes when a third of them have failed. The states of points that it lacks are zero.
  subroutine logplast_delete(elements, starts, materials, mi, nelcon, elcon, ncmat, ntmat, nstate, state) bind(c)
    integer(c_int), intent(in) :: elements, mi(3), materials(mi(3), elements), nelcon(2, *), ncmat, ntmat, nstate
    integer(c_int), intent(inout) :: starts(elements)
    real(c_double), intent(in) :: elcon(0:ncmat, ntmat, *), state(nstate, mi(1), elements)
    integer :: element, layer, material, number(mi(3)), failed
    logical :: is_whole(mi(1))

    if (.not. associated(update)) return
    do element = 1, elements
      if (starts(element) < 0 .or. materials(1, element) < 1) cycle
      do layer = 1, mi(3)
        material = merge(materials(layer, element), materials(1, element), materials(layer, element) > 0)
        number(layer) = status_number(nelcon(1, material), elcon(1:, 1, material))
      end do
      if (number(1) == 0 .or. any(number /= number(1))) cycle
      is_whole = abs(state(number(1), :, element)) > 0
      failed = count(.not. is_whole .and. state(1, :, element) > 0)
      if (failed == 0 .or. 2*failed < count(is_whole)) cycle
      starts(element) = -starts(element) - 2
      write (*, '(a,i0,a)') ' *INFO logplast: element ', element, ' has failed, and is deleted'
    end do
    has_holes = any(starts < -1)
  end subroutine logplast_delete

  ! Deletion leaves loose nodes and pieces. A trace on the diagonal holds them, and changes no equilibrium.
  subroutine logplast_hold_loose_nodes(diagonal, counts) bind(c)
    integer(c_int), intent(in) :: counts(2)
    real(c_double), intent(inout) :: diagonal(counts(2))
    if (.not. has_holes) return
    call hold(diagonal(:counts(1)))
    call hold(diagonal(counts(1) + 1:))
  contains
    subroutine hold(part)
      real(c_double), intent(inout) :: part(:)
      part = part + max(1d-13*maxval(abs(part)), 1d-30)
    end subroutine hold
  end subroutine logplast_hold_loose_nodes

end module logplast_deletion
