! What our CalculiX does at an integration point of logplast, in place of its call of a user material.
! The arguments have CalculiX's names.
module logplast_points
  use, intrinsic :: iso_c_binding
  use logplast_lengths
  use logplast_library
  use logplast_records
  use logplast_steps
  implicit none
  private
  public :: is_logplast, logplast_kind, logplast_mechanical_strain, logplast_point

  integer, parameter :: row(6) = [1, 2, 3, 1, 1, 2], column(6) = [1, 2, 3, 2, 3, 3]
  real(c_double), parameter :: identity(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  real(c_double), parameter :: cutback_factor = 0.25d0

contains

  ! CalculiX gathers the increment's start for any user material, from arrays that only general steps have.
  ! In the others, logplast passes for an anisotropic elastic material.
  subroutine logplast_kind(amat, kode)
    character(len=80), intent(in) :: amat
    integer, intent(inout) :: kode
    integer, parameter :: anisotropic_elastic = 21
    if (.not. has_history .and. is_logplast(amat)) kode = anisotropic_elastic
  end subroutine logplast_kind

  ! With NLGEOM, F = Fm Fth and Fth = I + eth, so that a rigid turn leaves the mechanical strain as it is.
  subroutine logplast_mechanical_strain(amat, ithermal, iperturb, eloc, eth, emec)
    character(len=80), intent(in) :: amat
    integer, intent(in) :: ithermal(*), iperturb(2)
    real(c_double), intent(in) :: eloc(6), eth(6)
    real(c_double), intent(inout) :: emec(6)
    real(c_double) :: e(3, 3), map(6, 6), volume

    if (ithermal(1) == 0 .or. iperturb(2) /= 1 .or. .not. is_logplast(amat)) return
    emec = eloc
    if (all(abs(eth) <= 0)) return
    e = matrix(eth)
    call undo_expansion(eth, map, volume)
    emec = matmul(map, eloc - components(e + matmul(e, e)/2))
  end subroutine logplast_mechanical_strain

  subroutine logplast_point(amat, lakonl, iel, iint, kode, elconloc, emec, eth, beta, vkl, ithermal, t0l, t1l, &
      dtime, iperturb, icmd, ielas, mi, nstate, xstateini, xstate, iorien, pgauss, orab, stre, stiff, mattyp, pnewdt, &
      time, depvisc, xl, nope)
    character(len=80), intent(in), target :: amat
    character(len=8), intent(in) :: lakonl
    integer, intent(in) :: iel, iint, kode, ithermal(*), iperturb(2), icmd, ielas, mi(*), nstate, iorien, nope
    real(c_double), intent(in) :: eth(6), vkl(0:3, 3), t0l, dtime, time, xl(3, *)
    real(c_double), intent(in), target :: elconloc(*), emec(6), beta(6), t1l, pgauss(3), orab(7, *)
    real(c_double), target :: xstateini(nstate, mi(1), *), xstate(nstate, mi(1), *), stre(6), stiff(21)
    integer, intent(out) :: mattyp
    real(c_double), intent(inout) :: pnewdt, depvisc
    integer, parameter :: anisotropic_tangent = 3, stress_only = 3
    real(c_double), target :: gradient(3, 3), strain(6), temperature, energy(2), nature(2)
    real(c_double), allocatable, target :: scratch(:)
    real(c_double) :: volume
    logical :: nlgeom, is_increment, is_recorded
    integer(c_int) :: status
    type(point_t) :: point

    point = point_t(size=c_sizeof(point), name=c_loc(amat), element=iel, point=iint, props=c_loc(elconloc), &
      nprops=-100 - kode, nstatv=nstate, dtime=dtime, beta=c_loc(beta), position=c_loc(pgauss), &
      stress=c_loc(stre), tangent=c_loc(stiff))
    if (iorien > 0) point%orientation = c_loc(orab(1, iorien))
    is_increment = .not. is_linear .and. iperturb(1) /= -1
    is_recorded = is_increment .and. has_history .and. ithermal(1) > 0
    nlgeom = iperturb(2) == 1
    if (is_increment) then
      call ask_for_increment()
    else
      call ask_for_linear_response()
    end if

    status = update(point)
    mattyp = anisotropic_tangent
    if (status == invalid) call stop_job('the material stopped the job; the reason is on standard error')
    if (status == cutback) then
      pnewdt = merge(min(pnewdt, cutback_factor), cutback_factor, pnewdt > 0)
      return
    end if
    volume = 1
    if (nlgeom .and. ithermal(1) > 0) then
      if (any(abs(eth) > 0)) call expand(eth, stre, stiff, c_associated(point%tangent), volume)
    end if
    if (is_recorded) then
      point_temperature(iint, iel) = t1l
      call record_work(iint, iel, volume*energy(2), nature(1))
    end if
    if (is_increment .and. is_visco .and. nature(2) > 0) then
      depvisc = max(depvisc, creep_error(iint, iel, time, dtime, &
        xstate(nint(nature(2)), iint, iel) - xstateini(nint(nature(2)), iint, iel)))
    end if

  contains

    subroutine ask_for_increment()
      gradient = identity + vkl(1:3, :)
      point%strain = c_loc(emec)
      point%gradient = c_loc(gradient)
      point%old_state = c_loc(xstateini(1, iint, iel))
      point%new_state = c_loc(xstate(1, iint, iel))
      if (is_sensitivity) then
        ! It may have no state of its own, and must leave none.
        allocate (scratch(nstate), source=0d0)
        if (allocated(base_state)) scratch = base_state(:, iint, iel)
        point%old_state = c_loc(scratch)
        point%new_state = c_loc(scratch)
      end if
      point%options = merge(nlgeom_option, 0, nlgeom) + merge(elastic_option, 0, ielas == 1) &
        + merge(no_cutback_option, 0, is_explicit .or. .not. has_history) + merge(0, no_creep_option, has_creep .and. time > 0)
      ! Dynamic and coupled steps first ask for the forces at the time 0.
      point%time = merge(time, dtime, time > 0)
      point%length = element_length(iel, lakonl, xl, nope)
      point%nature = c_loc(nature)
      energy = 0
      if (ithermal(1) > 0) point%temperature = c_loc(t1l)
      if (is_recorded) point%energy = c_loc(energy)
      ! Hourglass control reads the tangent even where CalculiX asks for none.
      if (icmd == stress_only .and. lakonl(1:5) /= 'C3D8R') point%tangent = c_null_ptr
    end subroutine ask_for_increment

    ! A step without PERTURBATION, and the predictor of a general step, work in the undeformed geometry.
    subroutine ask_for_linear_response()
      strain = 0
      point%strain = c_loc(strain)
      point%perturbation = c_loc(emec)
      point%options = no_cutback_option
      if (ithermal(1) > 0) point%temperature_rise = t1l - t0l
      if (ithermal(1) > 0) point%perturbation_temperature = t1l
      if (iperturb(1) /= 1 .or. .not. allocated(base_strain)) return
      strain = base_strain(:, iint, iel)
      point%old_state = c_loc(base_state(1, iint, iel))
      if (base_has_nlgeom) point%options = point%options + nlgeom_option
      if (ithermal(1) > 0) then
        temperature = merge(point_temperature(iint, iel), t1l, point_temperature(iint, iel) > unknown)
        point%temperature = c_loc(temperature)
        point%perturbation_temperature = temperature
      end if
    end subroutine ask_for_linear_response

  end subroutine logplast_point

  ! S = Jth Fth^-1 Sm Fth^-1, and its tangent.
  subroutine expand(eth, stress, triangle, with_tangent, volume)
    real(c_double), intent(in) :: eth(6)
    real(c_double), intent(inout) :: stress(6), triangle(21)
    logical, intent(in) :: with_tangent
    real(c_double), intent(out) :: volume
    real(c_double) :: map(6, 6), moduli(6, 6)
    integer :: a, b

    call undo_expansion(eth, map, volume)
    stress = volume*matmul(map, stress)
    if (.not. with_tangent) return
    moduli = reshape([((triangle(max(a, b)*(max(a, b) - 1)/2 + min(a, b)), a=1, 6), b=1, 6)], [6, 6])
    moduli = volume*matmul(map, matmul(moduli, transpose(map)))
    triangle = [((moduli(a, b), a=1, b), b=1, 6)]
  end subroutine expand

  ! The map X -> Fth^-1 X Fth^-1 on tensor components, and det Fth.
  subroutine undo_expansion(eth, map, volume)
    real(c_double), intent(in) :: eth(6)
    real(c_double), intent(out) :: map(6, 6), volume
    integer, parameter :: next(3) = [2, 3, 1], last(3) = [3, 1, 2]
    real(c_double) :: f(3, 3), g(3, 3)
    integer :: b

    f = identity + matrix(eth)
    g = f(next, next)*f(last, last) - f(next, last)*f(last, next)
    volume = dot_product(f(:, 1), g(:, 1))
    g = g/volume
    do b = 1, 6
      map(:, b) = g(row, row(b))*g(column, column(b))
      if (b > 3) map(:, b) = map(:, b) + g(row, column(b))*g(column, row(b))
    end do
  end subroutine undo_expansion

  pure function matrix(tensor)
    real(c_double), intent(in) :: tensor(6)
    real(c_double) :: matrix(3, 3)
    matrix = reshape(tensor([1, 4, 5, 4, 2, 6, 5, 6, 3]), [3, 3])
  end function matrix

  pure function components(tensor)
    real(c_double), intent(in) :: tensor(3, 3)
    real(c_double) :: components(6)
    integer :: a
    components = [(tensor(row(a), column(a)), a=1, 6)]
  end function components

end module logplast_points
