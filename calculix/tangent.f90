! The material's share of an element's stiffness at finite strain, from one matrix B for each point.
module logplast_tangent
  use, intrinsic :: iso_c_binding, only: c_double
  implicit none
  private
  public :: logplast_add_tangent

contains

  ! K += weight Bᵀ C B, for the pairs of nodes a ≤ b, where dE = B du. `triangle` is C's upper one, by columns.
  subroutine logplast_add_tangent(displacement_gradient, triangle, shapes, nodes, weight, stiffness)
    real(c_double), intent(in) :: displacement_gradient(3, 3), triangle(21), shapes(4, *), weight
    integer, intent(in) :: nodes
    real(c_double), intent(inout) :: stiffness(60, 60)
    real(c_double) :: f(3, 3), moduli(6, 6), strain(60, 6), stress(60, 6)
    integer :: b, k, row, column

    do b = 1, 6
      moduli(1:b, b) = weight*triangle(b*(b - 1)/2 + 1:b*(b + 1)/2)
      moduli(b, 1:b) = moduli(1:b, b)
    end do
    f = displacement_gradient
    do k = 1, 3
      f(k, k) = f(k, k) + 1
    end do

    do b = 1, nodes
      do k = 1, 3
        row = 3*b - 3 + k
        strain(row, 1:3) = f(k, :)*shapes(1:3, b)
        strain(row, 4) = f(k, 1)*shapes(2, b) + f(k, 2)*shapes(1, b)
        strain(row, 5) = f(k, 1)*shapes(3, b) + f(k, 3)*shapes(1, b)
        strain(row, 6) = f(k, 2)*shapes(3, b) + f(k, 3)*shapes(2, b)
      end do
    end do
    do k = 1, 6
      do row = 1, 3*nodes
        stress(row, k) = sum(strain(row, :)*moduli(:, k))
      end do
    end do
    do column = 1, 3*nodes
      do row = 1, (column + 2)/3*3
        stiffness(row, column) = stiffness(row, column) + sum(strain(row, :)*stress(column, :))
      end do
    end do
  end subroutine logplast_add_tangent

end module logplast_tangent
