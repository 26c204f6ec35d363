//! General second-order tensors.

use std::ops::Index;

use super::{Real, array, dot, operators};

/// A 3×3 matrix, row by row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mat3<R>(pub [[R; 3]; 3]);

/// `mat3![i, j => aᵢⱼ]`.
macro_rules! mat3 {
    ($i:ident, $j:ident => $e:expr) => {
        $crate::tensor::Mat3($crate::tensor::array![$i < 3 => $crate::tensor::array![$j < 3 => $e]])
    };
}
pub(crate) use mat3;

#[inline(always)]
pub fn cross<R: Real>(a: [R; 3], b: [R; 3]) -> [R; 3] {
    array![i < 3 => {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        a[j].fma(b[k], -(a[k] * b[j]))
    }]
}

impl<R: Real> Mat3<R> {
    #[inline(always)]
    pub fn diagonal(d: [R; 3]) -> Self {
        mat3![i, j => if i == j { d[i] } else { R::zero() }]
    }

    #[inline(always)]
    pub fn identity() -> Self {
        Self::diagonal([R::one(); 3])
    }

    /// It takes the mean from three normal components.
    pub fn deviatoric() -> Self {
        Mat3([[R::splat(-1.0 / 3.0); 3]; 3]).shifted(1.0)
    }

    /// From nine numbers in Fortran's order.
    #[inline(always)]
    pub fn from_columns(entries: [R; 9]) -> Self {
        mat3![i, j => entries[i + 3 * j]]
    }

    #[inline(always)]
    pub fn columns(&self) -> [R; 9] {
        array![n < 9 => self[n % 3][n / 3]]
    }

    #[inline(always)]
    pub fn column(&self, j: usize) -> [R; 3] {
        array![i < 3 => self[i][j]]
    }

    #[inline(always)]
    pub fn transpose(&self) -> Self {
        mat3![i, j => self[j][i]]
    }

    /// The upper triangle, mirrored. For a result known to be symmetric, this spares the lower one.
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        mat3![i, j => self[i.min(j)][i.max(j)]]
    }

    /// ½(A + Aᵀ).
    #[inline(always)]
    pub fn symmetric_part(&self) -> Self {
        mat3![i, j => if i == j { self[i][i] } else { (self[i][j] + self[j][i]) * 0.5 }]
    }

    /// A + s I.
    #[inline(always)]
    pub fn shifted(&self, s: f64) -> Self {
        mat3![i, j => if i == j { self[i][i] + s } else { self[i][j] }]
    }

    #[inline(always)]
    pub fn scaled(&self, s: R) -> Self {
        mat3![i, j => self[i][j] * s]
    }

    #[inline(always)]
    pub fn trace(&self) -> R {
        self[0][0] + self[1][1] + self[2][2]
    }

    #[inline(always)]
    pub fn determinant(&self) -> R {
        dot(self[0], cross(self[1], self[2]))
    }

    /// det(A) A⁻ᵀ.
    #[inline(always)]
    pub fn cofactors(&self) -> Self {
        Self(array![i < 3 => cross(self[(i + 1) % 3], self[(i + 2) % 3])])
    }

    #[inline(always)]
    pub fn inverse(&self) -> Self {
        self.cofactors().transpose().scaled(self.determinant().recip())
    }

    /// A:A.
    #[inline(always)]
    pub fn norm_squared(&self) -> R {
        dot(self[0], self[0]) + dot(self[1], self[1]) + dot(self[2], self[2])
    }

    /// The same, from the upper triangle.
    #[inline(always)]
    pub fn symmetric_norm_squared(&self) -> R {
        let [a, b, c, d, e, f] = self.components();
        dot([d, e, f], [d, e, f]).fma(R::splat(2.0), dot([a, b, c], [a, b, c]))
    }

    /// B A Bᵀ, for symmetric A.
    #[inline(always)]
    pub fn transformed(&self, b: &Self) -> Self {
        (*b * *self * b.transpose()).mirrored()
    }

    /// A diag(d) Aᵀ.
    #[inline(always)]
    pub fn dyads(&self, d: [R; 3]) -> Self {
        (mat3![i, j => self[i][j] * d[j]] * self.transpose()).mirrored()
    }

    /// The same for orthonormal columns, whose three dyads add up to I.
    #[inline(always)]
    pub fn orthonormal_dyads(&self, [first, second, third]: [R; 3]) -> Self {
        let (first, second) = (first - third, second - third);
        let entries = mat3![i, j => {
            let rest = if i == j { (self[i][1] * second).fma(self[j][1], third) } else { self[i][1] * second * self[j][1] };
            (self[i][0] * first).fma(self[j][0], rest)
        }];
        entries.mirrored()
    }

    /// The Green strain ½(H + Hᵀ + HᵀH) of I + H, which keeps its digits when H is small.
    #[inline(always)]
    pub fn green_strain(&self) -> Self {
        let (linear, square) = (self.symmetric_part(), self.transpose() * *self);
        mat3![i, j => square[i][j].fma(R::splat(0.5), linear[i][j])].mirrored()
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        mat3![i, j => R::select(mask, yes[i][j], no[i][j])]
    }
}

impl Mat3<f64> {
    #[inline(always)]
    pub fn splat<R: Real>(&self) -> Mat3<R> {
        mat3![i, j => R::splat(self[i][j])]
    }

    /// The right-handed orthonormal columns with the first along `a` and the second in the plane of
    /// `a` and `b`, unless those are parallel or zero.
    #[inline(always)]
    pub fn frame(a: [f64; 3], b: [f64; 3]) -> Option<Self> {
        let normal = cross(a, b);
        let (a_squared, normal_squared) = (dot(a, a), dot(normal, normal));
        if !normal_squared.is_normal() || normal_squared <= 1e-16 * a_squared * dot(b, b) {
            return None;
        }
        let second = cross(normal, a);
        let (by_first, by_second) = (a_squared.inverse_sqrt(), dot(second, second).inverse_sqrt());
        let (first, second) = (array![i < 3 => a[i] * by_first], array![i < 3 => second[i] * by_second]);
        Some(Self([first, second, cross(first, second)]).transpose())
    }
}

impl<R> Index<usize> for Mat3<R> {
    type Output = [R; 3];
    #[inline(always)]
    fn index(&self, row: usize) -> &[R; 3] {
        &self.0[row]
    }
}

operators!([R: Real] Mat3<R> {
    Add add(a, b: Self) => mat3![i, j => a[i][j] + b[i][j]];
    Sub sub(a, b: Self) => mat3![i, j => a[i][j] - b[i][j]];
    Mul mul(a, b: Self) => mat3![i, j => dot(a[i], b.column(j))];
});
