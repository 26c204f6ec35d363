! The length over which an element softens, as Abaqus defines it: the root of its volume, or of the area of a plane
! element or a shell that CalculiX has expanded to a solid. A quadratic element has half of that.
module logplast_lengths
  use, intrinsic :: iso_c_binding, only: c_double
  implicit none
  private
  public :: forget_lengths, element_length

  ! 0 until it is first asked for. Each element belongs to one thread.
  real(c_double), allocatable :: lengths(:)

contains

  subroutine forget_lengths(elements)
    integer, intent(in) :: elements
    lengths = spread(0d0, 1, elements)
  end subroutine forget_lengths

  real(c_double) function element_length(element, label, nodes, count) result(length)
    integer, intent(in) :: element, count
    character(len=8), intent(in) :: label
    real(c_double), intent(in) :: nodes(3, *)
    real(c_double) :: a(3), b(3)

    length = lengths(element)
    if (length > 0) return
    if (index('ASEL', label(7:7)) > 0) then
      a = nodes(:, 3) - nodes(:, 1)
      b = nodes(:, merge(3, 4, count == 6 .or. count == 15)) - nodes(:, 2)
      length = sqrt(norm2(a([2, 3, 1])*b([3, 1, 2]) - a([3, 1, 2])*b([2, 3, 1]))/2)
    else
      length = volume(nodes, count)**(1/3d0)
    end if
    if (count >= 10 .and. label(1:5) /= 'C3D8I') length = length/2
    lengths(element) = length
  end function element_length

  ! By Gauss's rule on a cube, which is collapsed for a wedge or a tetrahedron.
  real(c_double) function volume(nodes, count)
    real(c_double), intent(in) :: nodes(3, *)
    integer, intent(in) :: count
    real(c_double), parameter :: points(3) = sqrt(0.6d0)*[-1, 0, 1], weights(3) = [5, 8, 5]/9d0
    integer, parameter :: only_the_jacobian = 2
    real(c_double) :: x(3), share(3), weight, jacobian, shapes(4, 20)
    integer :: point, digits(3)
    external :: shape4tet, shape10tet, shape6w, shape15w, shape8h, shape20h

    volume = 0
    do point = 0, 26
      digits = 1 + mod(point/[1, 3, 9], 3)
      x = points(digits)
      weight = product(weights(digits))
      share = (1 + x)/2
      if (any(count == [4, 10, 6, 15])) then
        x(1:2) = [share(1), (1 - share(1))*share(2)]
        weight = weight*(1 - share(1))/4
      end if
      if (any(count == [4, 10])) then
        x(3) = (1 - x(1) - x(2))*share(3)
        weight = weight*(1 - x(1) - x(2))/2
      end if
      if (count == 4) call shape4tet(x(1), x(2), x(3), nodes, jacobian, shapes, only_the_jacobian)
      if (count == 10) call shape10tet(x(1), x(2), x(3), nodes, jacobian, shapes, only_the_jacobian)
      if (count == 6) call shape6w(x(1), x(2), x(3), nodes, jacobian, shapes, only_the_jacobian)
      if (count == 15) call shape15w(x(1), x(2), x(3), nodes, jacobian, shapes, only_the_jacobian)
      if (count == 20) call shape20h(x(1), x(2), x(3), nodes, jacobian, shapes, only_the_jacobian)
      if (any(count == [8, 11])) call shape8h(x(1), x(2), x(3), nodes, jacobian, shapes, only_the_jacobian)
      volume = volume + weight*abs(jacobian)
    end do
  end function volume

end module logplast_lengths
