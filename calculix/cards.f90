! What our CalculiX does for logplast while it reads the model.
module logplast_cards
  use, intrinsic :: iso_c_binding
  use logplast_deletion, only: status_number
  use logplast_library
  implicit none
  private
  public :: logplast_begin_card, logplast_check_line, logplast_end_card, logplast_check_materials
  public :: logplast_note_first_material, logplast_first_modulus, logplast_check_restart
  public :: logplast_find_axisymmetry, gives_heat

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
    if (status_number(counts(1), tables(1:, 1)) > 0) call check_status(name, counts(1), tables(1:, 1))
    if (counts(2) == 1) return
    do table = 1, counts(2)
      if (state_count(tables(1:, table), -100 - counts(1), 0) < 0) call stop_job('material '//trim(name)// &
        ' has constants at several temperatures, and one set is refused. Every line but a set''s last needs 8 numbers')
    end do
  end subroutine check_card

  ! What a point at rest writes: its state, and the share of its work that it hands over as heat.
  subroutine probe(name, kode, props, state, heat)
    character(len=80), intent(in), target :: name
    integer, intent(in) :: kode
    real(c_double), intent(in), target :: props(*)
    real(c_double), allocatable, intent(out), target :: state(:)
    real(c_double), intent(out) :: heat
    real(c_double), target :: zero(6), gradient(9), stress(6), nature(2)
    type(point_t) :: point

    allocate (state(max(state_count(props, -100 - kode, 0), 1)), source=0d0)
    zero = 0
    gradient = [1, 0, 0, 0, 1, 0, 0, 0, 1]
    point = point_t(size=c_sizeof(point), name=c_loc(name), props=c_loc(props), nprops=-100 - kode, nstatv=size(state), &
      options=elastic_option, strain=c_loc(zero), gradient=c_loc(gradient), beta=c_loc(zero), temperature=c_loc(zero), &
      old_state=c_loc(state), new_state=c_loc(state), stress=c_loc(stress), length=1, nature=c_loc(nature))
    if (update(point) /= 0) call stop_job('material '//trim(name)//' is refused; the reason is on standard error')
    heat = nature(1)
  end subroutine probe

  subroutine check_status(name, kode, constants)
    character(len=80), intent(in) :: name
    integer, intent(in) :: kode
    real(c_double), intent(in) :: constants(:)
    real(c_double), allocatable :: state(:)
    real(c_double) :: heat

    call probe(name, kode, constants, state, heat)
    if (status_number(kode, constants) <= size(state)) then
      if (abs(state(status_number(kode, constants)) - 1) <= 0) return
    end if
    call stop_job('material '//trim(name)//': DELETE= of *DEPVAR must name the status that softening (block 661 or 662) writes')
  end subroutine check_status

  ! Whether any material hands its heat to the host.
  logical function gives_heat(names, nelcon, elcon)
    character(len=80), intent(in) :: names(:)
    integer, intent(in) :: nelcon(2, *)
    real(c_double), intent(in) :: elcon(0:, :, :)
    real(c_double), allocatable :: state(:)
    real(c_double) :: heat
    integer :: material

    gives_heat = .false.
    do material = 1, size(names)
      if (.not. is_logplast(names(material)) .or. nelcon(1, material) > -100) cycle
      call probe(names(material), nelcon(1, material), elcon(1:, 1, material), state, heat)
      gives_heat = gives_heat .or. heat > 0
    end do
  end function gives_heat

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

  ! An axisymmetric model is a 180th of a ring, which a restart file does not say.
  subroutine logplast_find_axisymmetry(labels, sectors)
    character(len=8), intent(in) :: labels(:)
    integer, intent(inout) :: sectors
    if (any(labels(:)(1:3) == 'C3D' .and. labels(:)(7:7) == 'A')) sectors = 180
  end subroutine logplast_find_axisymmetry

end module logplast_cards
