! Finds the library for our CalculiX, and declares what logplast.h says of it.
module logplast_library
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: point_t, update, state_count, load_library, is_logplast, stop_job
  public :: cutback, invalid, nlgeom_option, elastic_option, no_cutback_option, no_creep_option

  integer(c_int), parameter :: cutback = 1, invalid = 2
  integer(c_int), parameter :: nlgeom_option = 1, elastic_option = 2, no_cutback_option = 4, no_creep_option = 8

  ! LogplastCalculixPoint.
  type, bind(c) :: point_t
    integer(c_size_t) :: size = 0
    type(c_ptr) :: name = c_null_ptr
    integer(c_int) :: element = 0, point = 0
    type(c_ptr) :: props = c_null_ptr
    integer(c_int) :: nprops = 0, nstatv = 0, options = 0
    real(c_double) :: dtime = 0
    type(c_ptr) :: strain = c_null_ptr, gradient = c_null_ptr, beta = c_null_ptr, temperature = c_null_ptr
    type(c_ptr) :: orientation = c_null_ptr, position = c_null_ptr, old_state = c_null_ptr
    type(c_ptr) :: perturbation = c_null_ptr
    real(c_double) :: temperature_rise = 0
    type(c_ptr) :: new_state = c_null_ptr, stress = c_null_ptr, tangent = c_null_ptr, energy = c_null_ptr
    real(c_double) :: time = 0, length = 0, perturbation_temperature = 0
    type(c_ptr) :: nature = c_null_ptr
  end type point_t

  abstract interface
    integer(c_int) function update_t(point) bind(c)
      import :: c_int, point_t
      ! Without intent(in), which would let the compiler take its outputs for unchanged.
      type(point_t) :: point
    end function update_t

    integer(c_int) function state_count_t(props, nprops, plane_stress) bind(c)
      import :: c_double, c_int
      real(c_double), intent(in) :: props(*)
      integer(c_int), value :: nprops, plane_stress
    end function state_count_t
  end interface

  interface
    type(c_ptr) function dlopen(name, mode) bind(c)
      import :: c_char, c_int, c_ptr
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: mode
    end function dlopen

    type(c_funptr) function dlsym(library, name) bind(c)
      import :: c_char, c_funptr, c_ptr
      type(c_ptr), value :: library
      character(kind=c_char), intent(in) :: name(*)
    end function dlsym

    subroutine end_process(code) bind(c, name='exit')
      import :: c_int
      integer(c_int), value :: code
    end subroutine end_process
  end interface

  procedure(update_t), pointer, protected :: update => null()
  procedure(state_count_t), pointer, protected :: state_count => null()

contains

  pure logical function is_logplast(name)
    character(len=80), intent(in) :: name
    is_logplast = name(1:14) == '@LOGPLAST_CCX@' .or. name(1:14) == '@LOGPLAST_CCX '
  end function is_logplast

  ! Called while the deck is read, before any thread starts.
  subroutine load_library()
    integer(c_int), parameter :: resolve_now = 2
    type(c_ptr) :: library
    type(c_funptr) :: symbol
    procedure(update_t), pointer :: found_update
    procedure(state_count_t), pointer :: found_state_count

    if (associated(update)) return
    library = dlopen('libLOGPLAST.so'//c_null_char, resolve_now)
    if (.not. c_associated(library)) call stop_job('libLOGPLAST.so is neither beside ccx nor on LD_LIBRARY_PATH')
    symbol = dlsym(library, 'logplast_calculix'//c_null_char)
    if (.not. c_associated(symbol)) call stop_job('libLOGPLAST.so is older than this ccx')
    call c_f_procpointer(symbol, found_update)
    call c_f_procpointer(dlsym(library, 'logplast_nstatv'//c_null_char), found_state_count)
    update => found_update
    state_count => found_state_count
  end subroutine load_library

  ! With the word and the exit code that front ends look for.
  subroutine stop_job(reason)
    character(len=*), intent(in) :: reason
    write (*, '(2a)') ' *ERROR in logplast: ', reason
    call end_process(201)
  end subroutine stop_job

end module logplast_library
