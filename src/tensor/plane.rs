//! Tensors in a plane. A symmetric one is its components 11, 22 and 12.

use super::elementary::{exp, exp_m1, inverse_factorials};
use super::{Map, Mask, Mat3, Real, Sym, array, mat3, polynomial, rarely};

/// The places of those components among the six.
pub const IN_PLANE: [usize; 3] = [0, 1, 3];

/// A 2×2 matrix, row by row.
#[derive(Clone, Copy)]
pub struct Mat2<R>(pub [[R; 2]; 2]);

macro_rules! mat2 {
    ($i:ident, $j:ident => $e:expr) => { Mat2(array![$i < 2 => array![$j < 2 => $e]]) };
}

impl<R: Real> Mat2<R> {
    #[inline(always)]
    pub fn part_of(whole: &Mat3<R>) -> Self {
        mat2![i, j => whole[i][j]]
    }

    #[inline(always)]
    pub fn symmetric(Sym([first, second, shear]): Sym<R, 3>) -> Self {
        Self([[first, shear], [shear, second]])
    }

    /// With a third row and column that are zero but for their `corner`.
    #[inline(always)]
    pub fn embedded(&self, corner: R) -> Mat3<R> {
        mat3![i, j => match (i, j) {
            (2, 2) => corner,
            (2, _) | (_, 2) => R::zero(),
            _ => self.0[i][j],
        }]
    }

    #[inline(always)]
    pub fn transpose(&self) -> Self {
        mat2![i, j => self.0[j][i]]
    }

    /// (I + A) B + C.
    #[inline(always)]
    fn shifted_times(&self, b: &Self, c: impl Fn(usize, usize) -> R) -> Self {
        let (a, b) = (self.0, b.0);
        mat2![i, j => a[i][0].fma(b[0][j], a[i][1].fma(b[1][j], b[i][j] + c(i, j)))]
    }

    /// (I + A)(I + B) − I.
    #[inline(always)]
    pub fn composed(&self, b: &Self) -> Self {
        self.shifted_times(
            b,
            #[inline(always)]
            |i, j| self.0[i][j],
        )
    }

    /// (I + A) B.
    #[inline(always)]
    pub fn deforms(&self, b: &Self) -> Self {
        self.shifted_times(
            b,
            #[inline(always)]
            |_, _| -R::zero(),
        )
    }

    /// The Green strain of I + H.
    #[inline(always)]
    pub fn green_strain(&self) -> Sym<R, 3> {
        let ([[a, b], [c, d]], half) = (self.0, R::splat(0.5));
        Sym([a.fma(a, c * c).fma(half, a), b.fma(b, d * d).fma(half, d), a.fma(b, c.fma(d, b + c)) * half])
    }

    /// The map X ↦ B X Bᵀ of components.
    #[inline(always)]
    pub fn transformation(&self) -> Map<R, 3> {
        let [[a, b], [c, d]] = self.0;
        Map([[a * a, b * b, (a + a) * b], [c * c, d * d, (c + c) * d], [a * c, b * d, a.fma(d, b * c)]])
    }
}

/// The eigenvalues, and the eigenvectors as columns.
#[inline(always)]
pub fn eigensystem<R: Real>(Sym([first, second, q]): Sym<R, 3>) -> ([R; 2], Mat2<R>) {
    let (mean, p) = ((first + second) * 0.5, (first - second) * 0.5);
    let radius = p.fma(p, q * q).sqrt().copysign(p);
    // The turn has the tangent q/adjacent. The tiny number keeps 0/0 out.
    let adjacent = p + R::splat(1e-140).copysign(p) + radius;
    let scale = adjacent.fma(adjacent, q * q).inverse_sqrt();
    let (cos, sin) = (adjacent * scale, q * scale);
    ([mean + radius, mean - radius], Mat2([[cos, -sin], [sin, cos]]))
}

/// exp(X) − I = eᵐ (cosh r I + (sinh r/r) Y) − I, for X = m I + Y with Y² = r² I.
#[inline(always)]
pub fn exp_minus_one<R: Real>(Sym([first, second, q]): Sym<R, 3>) -> Sym<R, 3> {
    const C: [f64; 14] = inverse_factorials();
    let (growth, p) = (exp_m1((first + second) * 0.5), (first - second) * 0.5);
    let square = p.fma(p, q * q);
    let mut even = square * polynomial(square, array![k < 6 => R::splat(C[2 * k + 2])]);
    let mut odd = square.fma(polynomial(square, array![k < 6 => R::splat(C[2 * k + 3])]), R::one());
    let near = square.below(0.16);
    if !near.all() {
        let (up, down, r) = rarely!(R, (exp(square.sqrt()), exp(-square.sqrt()), square.sqrt()));
        even = R::select(near, even, (up + down) * 0.5 - 1.0);
        odd = R::select(near, odd, (up - down) / (r + r));
    }
    let (mean, scale) = (growth.fma(even, growth + even), growth.fma(odd, odd));
    Sym([p.fma(scale, mean), (-p).fma(scale, mean), q * scale])
}

/// C⁻¹ √(C B) − I, from the diagonal C − I, from B − I, and from s − 1 where s² = det C det B.
///
/// A 2×2 matrix has √X = (X + s I)/t with t² = tr X + 2s, so this is (B + s C⁻¹)/t − I.
#[inline(always)]
pub fn mean_with_inverse<R: Real>(c: [R; 2], b: &Sym<R, 3>, s: R) -> Sym<R, 3> {
    let excess = c[0].fma(b[0], c[0] + b[0]) + c[1].fma(b[1], c[1] + b[1]) + (s + s);
    let t = (excess + 4.0).sqrt();
    let (scale, shortfall) = (t.recip(), excess / (t + 2.0));
    let [first, second] = array![i < 2 => (b[i] + (s - c[i]) / (c[i] + 1.0) - shortfall) * scale];
    Sym([first, second, b[2] * scale])
}
