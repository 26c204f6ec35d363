! What our CalculiX is doing in the present step. All of it is set while the step is read, before any thread starts.
!
! CalculiX's iperturb(1) is 0 in a linear step, 1 in a perturbation, and from 2 on in a general step, where it is
! -1 during the predictor. Its iperturb(2) is 1 with NLGEOM.
module logplast_steps
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use logplast_cards, only: gives_heat, logplast_check_materials
  use logplast_choice, only: choose_solver
  use logplast_lengths, only: forget_lengths
  use logplast_library, only: stop_job
  use logplast_records, only: prepare_records
  use logplast_release, only: prepare_release
  implicit none
  private
  public :: logplast_find_materials, logplast_before_step, logplast_modal_step, logplast_step_is_read
  public :: is_linear, is_explicit, is_sensitivity, has_history, base_has_nlgeom, base_strain, base_state
  public :: logplast_check_heat, is_visco, has_creep

  integer, parameter :: iterating = 3, coupled = 3, uncoupled = 4
  ! Values of CalculiX's nmethod.
  integer, parameter :: visco = -1, static = 1, dynamic = 4, substructure = 11, sensitivity = 12

  ! The kind of step, and whether CalculiX keeps the fields of the increment's start in it.
  logical, protected :: is_linear = .false., is_explicit = .false., is_sensitivity = .false., has_history = .false.
  logical, protected :: is_visco = .false., has_creep = .true.
  ! The end of the last general step, which perturbations start from.
  logical, protected :: base_has_nlgeom = .true.
  real(c_double), allocatable, target :: base_strain(:, :, :), base_state(:, :, :)

  logical :: in_use = .false., has_base = .true., nlgeom_is_known = .false., needs_records = .false.
  ! iperturb(2) as the previous step left it.
  integer :: left_nlgeom = 0

contains

  ! Before and after each step's cards, since those may give an element another material.
  subroutine logplast_find_materials(names, nelcon, elcon, materials, labels)
    character(len=80), intent(in) :: names(:)
    integer, intent(in) :: nelcon(2, *), materials(:, :)
    real(c_double), intent(in) :: elcon(0:, :, :)
    character(len=8), intent(in) :: labels(*)
    call logplast_check_materials(names, nelcon, elcon, materials, labels, in_use)
  end subroutine logplast_find_materials

  ! Before *STEP. A linear step leaves CalculiX believing that the model is linear, and that NLGEOM is off.
  subroutine logplast_before_step(step, iperturb, names, nelcon, elcon, materials, labels)
    integer, intent(in) :: step, nelcon(2, *), materials(:, :)
    integer, intent(inout) :: iperturb(2)
    character(len=80), intent(in) :: names(:)
    real(c_double), intent(in) :: elcon(0:, :, :)
    character(len=8), intent(in) :: labels(*)

    call logplast_find_materials(names, nelcon, elcon, materials, labels)
    left_nlgeom = iperturb(2)
    if (step == 0 .or. (iperturb(1) >= 2 .and. .not. is_sensitivity)) then
      base_has_nlgeom = iperturb(2) == 1
      nlgeom_is_known = .true.
      has_base = step > 0
      if (allocated(base_strain)) deallocate (base_strain, base_state)
    else if (in_use) then
      iperturb(1) = iterating
      if (nlgeom_is_known .and. base_has_nlgeom) iperturb(2) = 1
    end if
  end subroutine logplast_before_step

  ! The step's loads are read as those of a linear one.
  subroutine logplast_modal_step(iperturb)
    integer, intent(inout) :: iperturb(2)
    if (in_use .and. iperturb(1) == iterating) iperturb(1) = 0
  end subroutine logplast_modal_step

  ! An uncoupled step solves for the temperatures first, and would take their heat from a guess of the strains.
  subroutine logplast_check_heat(thermal, names, nelcon, elcon, labels)
    integer, intent(inout) :: thermal
    character(len=80), intent(in) :: names(:)
    integer, intent(in) :: nelcon(2, *)
    real(c_double), intent(in) :: elcon(0:, :, :)
    character(len=8), intent(in) :: labels(:)

    if (.not. in_use .or. thermal < coupled) return
    if (.not. gives_heat(names, nelcon, elcon)) return
    if (thermal == uncoupled) write (*, *) '*INFO logplast: plastic work heats this step, so it is solved as a coupled one'
    thermal = coupled
    if (any(labels(:)(1:5) == 'C3D8R')) write (*, *) '*WARNING in logplast: linear elements with reduced integration '// &
      'scatter the temperatures of any heat source; use full integration'
  end subroutine logplast_check_heat

  ! After the step's last card.
  subroutine logplast_step_is_read(method, iperturb, explicit, thermal, plastic, sizes, strain, state, file, print)
    integer, intent(in) :: method, explicit, thermal, sizes(3)
    integer, intent(inout) :: iperturb(2), plastic
    real(c_double), intent(in) :: strain(6, sizes(2), sizes(3)), state(sizes(1), sizes(2), sizes(3))
    character(len=*), intent(inout) :: file(:), print(:)

    call choose_solver(in_use, method == static .or. method == visco, iperturb(1) < 2, iperturb(2) == 1)
    call prepare_release(in_use .and. iperturb(1) >= 2 .and. (method == static .or. method == visco))
    if (.not. in_use) return
    ! A nonlinear material would send this procedure to the Newton solver.
    if (method == substructure .and. iperturb(1) == iterating) iperturb(1) = 0
    is_linear = iperturb(1) < 2
    is_explicit = explicit > 1
    is_visco = method == visco
    ! As with *CREEP.
    has_creep = (method /= static .or. thermal == coupled) .and. method /= sensitivity
    is_sensitivity = method == sensitivity
    has_history = .not. is_linear .and. any(method == [visco, static, dynamic])
    if (is_linear) iperturb(2) = min(iperturb(2), left_nlgeom)
    ! With NLGEOM left on, a static perturbation would print the finite strain of its own displacements.
    if (iperturb(1) == 1 .and. method == static) iperturb(2) = 0

    if ((is_linear .or. is_sensitivity) .and. has_base .and. .not. allocated(base_state)) then
      if (.not. nlgeom_is_known) write (*, *) '*WARNING in logplast: the restart file does not say whether '// &
        'its last general step had NLGEOM; perturbations take it that it had'
      base_strain = strain
      base_state = state
    end if
    needs_records = thermal > 0 .or. is_visco

    ! PEEQ is the first state variable. Linear steps have no state to print, and would crash on the request.
    plastic = 1
    call suspend(file)
    call suspend(print)
  end subroutine logplast_step_is_read

  ! Just before the step is solved. A refined mesh has more elements than there were when the step was read.
  subroutine logplast_mesh_is_whole(points, elements) bind(c)
    integer(c_int), intent(in) :: points, elements
    if (.not. in_use) return
    call forget_lengths(elements)
    if (needs_records) call prepare_records(points, elements)
    if (.not. allocated(base_state)) return
    if (elements > size(base_state, 3)) call stop_job('a linear step after a general one cannot refine the mesh')
  end subroutine logplast_mesh_is_whole

  ! In lower case a request means nothing to CalculiX, and still lasts until a general step wants it again.
  subroutine suspend(requests)
    character(len=*), intent(inout) :: requests(:)
    character(len=4), parameter :: active(2) = ['PEEQ', 'SDV '], suspended(2) = ['peeq', 'sdv ']
    integer :: request, kind

    do request = 1, size(requests)
      do kind = 1, 2
        if (all(requests(request)(1:4) /= [active(kind), suspended(kind)])) cycle
        requests(request)(1:4) = merge(suspended(kind), active(kind), is_linear)
        if (is_linear) write (*, *) '*INFO logplast: a linear step prints no '//active(kind)
      end do
    end do
  end subroutine suspend

end module logplast_steps
