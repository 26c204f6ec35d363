! The material's share of an element's stiffness at finite strain, with F C Fᵀ formed once for each point.
module logplast_tangent
  use, intrinsic :: iso_c_binding, only: c_double
  implicit none
  private
  public :: logplast_add_tangent

  integer, parameter :: pair(3, 3) = reshape([1, 4, 5, 4, 2, 6, 5, 6, 3], [3, 3])

contains

  ! K(ai, bk) += weight ∂Na/∂Xp Fim Cmpnq Fkn ∂Nb/∂Xq, for the nodes a ≤ b. `triangle` is C's upper one, by columns.
  subroutine logplast_add_tangent(displacement_gradient, triangle, shapes, nodes, weight, stiffness)
    real(c_double), intent(in) :: displacement_gradient(3, 3), triangle(21), shapes(4, *), weight
    integer, intent(in) :: nodes
    real(c_double), intent(inout) :: stiffness(60, 60)
    real(c_double) :: f(3, 3), moduli(6, 6), strain(6), stress(6), piola(3, 3)
    integer :: a, b, k, p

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
        strain(1:3) = f(k, :)*shapes(1:3, b)
        strain(4) = f(k, 1)*shapes(2, b) + f(k, 2)*shapes(1, b)
        strain(5) = f(k, 1)*shapes(3, b) + f(k, 3)*shapes(1, b)
        strain(6) = f(k, 2)*shapes(3, b) + f(k, 3)*shapes(2, b)
        stress = matmul(moduli, strain)
        do p = 1, 3
          piola(:, p) = f(:, 1)*stress(pair(1, p)) + f(:, 2)*stress(pair(2, p)) + f(:, 3)*stress(pair(3, p))
        end do
        do a = 1, b
          stiffness(3*a - 2:3*a, 3*b - 3 + k) = stiffness(3*a - 2:3*a, 3*b - 3 + k) + &
            piola(:, 1)*shapes(1, a) + piola(:, 2)*shapes(2, a) + piola(:, 3)*shapes(3, a)
        end do
      end do
    end do
  end subroutine logplast_add_tangent

end module logplast_tangent
