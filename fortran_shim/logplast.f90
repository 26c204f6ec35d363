! The C interface of logplast, for Fortran drivers. logplast.h describes each argument.
module logplast
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_int, c_null_ptr, c_ptr, c_size_t
  implicit none
  private
  public :: logplast_umat, logplast_batch, logplast_nstatv, logplast_last_error, logplast_version
  public :: logplast_material_new, logplast_material_free, logplast_update

  ! Statuses.
  integer(c_int), parameter, public :: logplast_success = 0, logplast_cutback = 1, logplast_invalid = 2
  ! Options of logplast_batch.
  integer(c_int), parameter, public :: logplast_first_piola = 1, logplast_plane_stress = 2

  ! Set size to c_sizeof of it, and each array to its c_loc.
  type, bind(c), public :: logplast_increment
    integer(c_size_t) :: size = 0, n = 0
    integer(c_int) :: nstatv = 0, options = 0
    real(c_double) :: dtime = 0, time = 0
    type(c_ptr) :: gradient = c_null_ptr, temperature = c_null_ptr, length = c_null_ptr, old_state = c_null_ptr
    type(c_ptr) :: new_state = c_null_ptr, stress = c_null_ptr, tangent = c_null_ptr, energy = c_null_ptr
    type(c_ptr) :: status = c_null_ptr
  end type logplast_increment

  interface
    type(c_ptr) function logplast_material_new(props, nprops) bind(c)
      import :: c_double, c_int, c_ptr
      real(c_double), intent(in) :: props(*)
      integer(c_int), value :: nprops
    end function logplast_material_new

    subroutine logplast_material_free(material) bind(c)
      import :: c_ptr
      type(c_ptr), value :: material
    end subroutine logplast_material_free

    integer(c_int) function logplast_update(material, increment) bind(c)
      import :: c_int, c_ptr, logplast_increment
      type(c_ptr), value :: material
      ! Without intent(in), which would let the compiler take its outputs for unchanged.
      type(logplast_increment) :: increment
    end function logplast_update

    ! A UMAT that returns its status and never stops the program. CMNAME ends with a blank, or has 80 characters.
    function logplast_umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, &
        time, dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, nprops, coords, drot, &
        pnewdt, celent, dfgrd0, dfgrd1, noel, npt, layer, kspt, jstep, kinc) result(status) bind(c)
      import :: c_char, c_double, c_int
      real(c_double), intent(inout) :: stress(*), statev(*), ddsdde(*), sse, spd, scd, rpl, ddsddt(*), &
        drplde(*), drpldt, pnewdt
      real(c_double), intent(in) :: stran(*), dstran(*), time(2), dtime, temp, dtemp, predef(*), dpred(*), &
        props(*), coords(3), drot(3, 3), celent, dfgrd0(3, 3), dfgrd1(3, 3)
      character(kind=c_char), intent(in) :: cmname(*)
      integer(c_int), intent(in) :: ndi, nshr, ntens, nstatv, nprops, noel, npt, layer, kspt, jstep(*), kinc
      integer(c_int) :: status
    end function logplast_umat

    ! The point is the last index of each array, as in gradient(3, 3, n).
    function logplast_batch(props, nprops, options, n, nstatv, dtime, gradient, temperature, old_state, &
        new_state, stress, tangent, energy, status) result(worst) bind(c)
      import :: c_double, c_int, c_size_t
      integer(c_int), value :: nprops, options, nstatv
      integer(c_size_t), value :: n
      real(c_double), value :: dtime
      real(c_double), intent(in) :: props(*), gradient(*), old_state(*)
      real(c_double), intent(in), optional :: temperature(*)
      real(c_double), intent(inout) :: new_state(*), stress(*)
      real(c_double), intent(inout), optional :: tangent(*), energy(*)
      integer(c_int), intent(out) :: status(*)
      integer(c_int) :: worst
    end function logplast_batch

    function logplast_nstatv(props, nprops, plane_stress) result(nstatv) bind(c)
      import :: c_double, c_int
      real(c_double), intent(in) :: props(*)
      integer(c_int), value :: nprops, plane_stress
      integer(c_int) :: nstatv
    end function logplast_nstatv

    type(c_ptr) function c_last_error() bind(c, name='logplast_last_error')
      import :: c_ptr
    end function c_last_error

    type(c_ptr) function c_version() bind(c, name='logplast_version')
      import :: c_ptr
    end function c_version

    integer(c_size_t) function strlen(text) bind(c)
      import :: c_ptr, c_size_t
      type(c_ptr), value :: text
    end function strlen
  end interface

contains

  function logplast_last_error() result(message)
    character(len=:), allocatable :: message
    call copy_string(c_last_error(), message)
  end function logplast_last_error

  function logplast_version() result(version)
    character(len=:), allocatable :: version
    call copy_string(c_version(), version)
  end function logplast_version

  subroutine copy_string(from, to)
    type(c_ptr), intent(in) :: from
    character(len=:), allocatable, intent(out) :: to
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(from, letters, [strlen(from)])
    allocate (character(len=size(letters)) :: to)
    to = transfer(letters, to)
  end subroutine copy_string
end module logplast
