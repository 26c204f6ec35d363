! What our CalculiX remembers of each logplast point, in a job with temperatures or creep.
module logplast_records
  use, intrinsic :: iso_c_binding, only: c_double
  implicit none
  private
  public :: prepare_records, record_work, creep_error, logplast_heat, logplast_add_heat, point_temperature, unknown

  real(c_double), parameter :: unknown = -huge(1d0)

  type :: record_t
    ! Of the latest increment: what *DFLUX's source gets, and what block 521 gives by itself.
    real(c_double) :: work = unknown, heat = 0
    ! The rate of creep in the latest attempt, when that began, and the rate in the increment before.
    real(c_double) :: rate = 0, start = unknown, rate_before = 0
  end type record_t

  type(record_t), allocatable :: records(:, :)
  real(c_double), allocatable :: point_temperature(:, :)

contains

  subroutine prepare_records(points, elements)
    integer, intent(in) :: points, elements
    if (allocated(records)) then
      if (any(shape(records) /= [points, elements])) deallocate (records, point_temperature)
    end if
    if (.not. allocated(records)) then
      allocate (records(points, elements))
      allocate (point_temperature(points, elements), source=unknown)
    end if
    records%work = unknown
    records%heat = 0
  end subroutine prepare_records

  ! `share` is negative without block 521.
  subroutine record_work(point, element, work, share)
    integer, intent(in) :: point, element
    real(c_double), intent(in) :: work, share
    records(point, element)%work = merge(work, 0d0, share < 0)
    records(point, element)%heat = max(share, 0d0)*work
  end subroutine record_work

  ! What *VISCO holds below CETOL: the increment of creep, less that at the rate of the increment before.
  real(c_double) function creep_error(point, element, time, duration, creep)
    integer, intent(in) :: point, element
    real(c_double), intent(in) :: time, duration, creep
    associate (record => records(point, element))
      ! An attempt that starts later shows that the one before was accepted.
      if (time - duration > record%start + 1d-12*time) record%rate_before = record%rate
      record%start = time - duration
      if (duration > 0) record%rate = creep/duration
      creep_error = abs(creep - duration*record%rate_before)
    end associate
  end function creep_error

  logical function has_record(point, element)
    integer, intent(in) :: point, element
    has_record = allocated(records)
    if (has_record) has_record = all([point, element] <= shape(records))
  end function has_record

  ! The source of *DFLUX at a logplast point: its plastic work over the increment's time.
  subroutine logplast_heat(element, point, duration, flux)
    integer, intent(in) :: element, point
    real(c_double), intent(in) :: duration
    real(c_double), intent(inout) :: flux
    if (.not. has_record(point, element)) return
    if (records(point, element)%work > unknown) flux = records(point, element)%work/duration
  end subroutine logplast_heat

  ! Takes the heat of block 521 from the nodes' internal fluxes. An axisymmetric element with reduced integration
  ! has only the points of one side, which stand for their mirror images too.
  subroutine logplast_add_heat(element, point, label, duration, volume, count, shapes, mirrored, nodes, last, fluxes)
    integer, intent(in) :: element, point, count, mirrored(*), nodes(*), last
    character(len=8), intent(in) :: label
    real(c_double), intent(in) :: duration, volume, shapes(4, *)
    real(c_double), intent(inout) :: fluxes(0:last, *)
    real(c_double) :: share
    integer :: node

    if (.not. has_record(point, element) .or. duration <= 0) return
    if (abs(records(point, element)%heat) <= 0) return
    do node = 1, count
      share = shapes(4, node)
      if (label(6:7) == 'RA') share = share + shapes(4, mirrored(node))
      fluxes(0, nodes(node)) = fluxes(0, nodes(node)) - share*volume*records(point, element)%heat/duration
    end do
  end subroutine logplast_add_heat

end module logplast_records
