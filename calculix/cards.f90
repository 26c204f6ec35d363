! What our CalculiX does for logplast while it reads the model.
module logplast_cards
  use, intrinsic :: iso_c_binding
  use logplast_library
  implicit none
  private
  public :: logplast_begin_card, logplast_check_line, logplast_end_card, logplast_check_materials
  public :: logplast_note_first_material, logplast_first_modulus, logplast_check_restart

  character(len=80) :: card_name = ''
  integer :: nlgeom_before_card = 0
  ! Of the first material if that is logplast's, and else 0.
  real(c_double) :: first_modulus = 0

contains

  subroutine logplast_begin_card(names, material, nlgeom)
    character(len=80), intent(in) :: names(*)
    integer, intent(in) :: material, nlgeom
    card_name = ''
    if (material > 0) card_name = names(material)
    nlgeom_before_card = nlgeom
  end subroutine logplast_begin_card

  ! A line has room for so many numbers. CalculiX drops the rest, and with them whole laws.
  subroutine logplast_check_line(fields, count, room)
    character(len=132), intent(in) :: fields(16)
    integer, intent(in) :: count, room
    integer :: field, fault
    real(c_double) :: value

    if (.not. is_logplast(card_name)) return
    do field = room + 1, count
      read (fields(field)(1:20), '(f20.0)', iostat=fault) value
      if (fault /= 0 .or. abs(value) > 0) call stop_job('material '//trim(card_name)//': the number '// &
        trim(fields(field))//' would be dropped. A line holds 8 numbers, and CONSTANTS= counts all but the temperature')
    end do
  end subroutine logplast_check_line

  ! The card has turned off an NLGEOM that an earlier material turned on.
  subroutine logplast_end_card(nlgeom)
    integer, intent(inout) :: nlgeom
    if (is_logplast(card_name)) nlgeom = nlgeom_before_card
  end subroutine logplast_end_card

  ! Stops for a card or an element that would give a wrong number. `used` says whether any element is logplast's.
  subroutine logplast_check_materials(names, nelcon, elcon, materials, labels, used)
    character(len=80), intent(in) :: names(:)
    integer, intent(in) :: nelcon(2, *), materials(:, :)
    real(c_double), intent(in) :: elcon(0:, :, :)
    character(len=8), intent(in) :: labels(*)
    logical, intent(out) :: used
    logical :: checked(size(names))
    integer :: element, layer, material

    checked = .false.
    do element = 1, size(materials, 2)
      do layer = 1, size(materials, 1)
        material = abs(materials(layer, element))
        if (material < 1 .or. material > size(names)) cycle
        if (.not. is_logplast(names(material))) cycle
        if (labels(element)(1:1) == 'U') call stop_job('material '//trim(names(material))//': elements of type '// &
          labels(element)(1:4)//' are linear elastic, and call no user material')
        if (.not. checked(material)) call check_card(names(material), nelcon(:, material), elcon(:, :, material))
        checked(material) = .true.
      end do
    end do
    used = any(checked)
  end subroutine logplast_check_materials

  ! CalculiX fills a short line with zeros, and takes the next for another temperature, which no call may ever see.
  subroutine check_card(name, counts, tables)
    character(len=80), intent(in) :: name
    integer, intent(in) :: counts(2)
    real(c_double), intent(in) :: tables(0:, :)
    integer :: table

    if (counts(1) > -100 .or. counts(2) < 1) call stop_job('material '//trim(name)// &
      ' needs *USER MATERIAL with its constants, and no *ELASTIC or other law after it')
    call load_library()
    if (counts(2) == 1) return
    do table = 1, counts(2)
      if (state_count(tables(1:, table), -100 - counts(1), 0) < 0) call stop_job('material '//trim(name)// &
        ' has constants at several temperatures, and one set is refused. Every line but a set''s last needs 8 numbers')
    end do
  end subroutine check_card

  ! Contact's defaults want what *ELASTIC would have put first: E if the material is isotropic, and else C1111.
  subroutine logplast_note_first_material(name, kode, props)
    character(len=80), intent(in), target :: name
    integer, intent(in) :: kode
    real(c_double), intent(in), target :: props(*)
    real(c_double), target :: zero(6), stress(6), c(21)
    real(c_double) :: isotropic(21)
    type(point_t) :: point

    first_modulus = 0
    if (.not. is_logplast(name) .or. kode > -100) return
    call load_library()
    zero = 0
    point = point_t(size=c_sizeof(point), name=c_loc(name), props=c_loc(props), nprops=-100 - kode, nstatv=huge(0), &
      strain=c_loc(zero), beta=c_loc(zero), perturbation=c_loc(zero), stress=c_loc(stress), tangent=c_loc(c))
    if (update(point) /= 0) call stop_job('contact takes its defaults from the first material, which is refused')
    isotropic = 0
    isotropic([1, 3, 6]) = c(1)
    isotropic([2, 4, 5]) = c(2)
    isotropic([10, 15, 21]) = (c(1) - c(2))/2
    first_modulus = c(1)
    if (maxval(abs(c - isotropic)) < 1d-12*c(1)) first_modulus = c(1) - 2*c(2)**2/(c(1) + c(2))
  end subroutine logplast_note_first_material

  real(c_double) function logplast_first_modulus(first_constant)
    real(c_double), intent(in) :: first_constant
    logplast_first_modulus = merge(first_modulus, first_constant, first_modulus > 0)
  end function logplast_first_modulus

  ! Later versions have another format, and would read this one as noise.
  subroutine logplast_check_restart(written_by)
    character(len=80), intent(in) :: written_by
    if (written_by == 'Version 2.20') call stop_job( &
      'this restart file needs CalculiX 2.20. Build it with: scripts/calculix --version 2.20')
  end subroutine logplast_check_restart

end module logplast_cards
