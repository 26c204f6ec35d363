//! From σ and DDSDDE to the host's tangent. Each formula works on whole rows of it, which are SIMD vectors.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8};
use logplast::Response;

use crate::layout::{GENERAL, SYMMETRIC, Tensor, WEIGHTS};
use crate::measures::Tangent;

const INDEX: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];

/// A number's slopes in up to nine entries of the host's gradient.
#[derive(Clone, Copy)]
struct Row<S: Simd>(f64x8<S>, f64);

impl<S: Simd> Row<S> {
    #[inline(always)]
    fn new(simd: S, [first @ .., last]: [f64; 9]) -> Self {
        Self(f64x8::from_slice(simd, &first), last)
    }

    #[inline(always)]
    fn plus(self, factor: f64, other: Self) -> Self {
        Self(other.0.mul_add(factor, self.0), other.1 * factor + self.1)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(self.0 * other.0, self.1 * other.1)
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

/// `[expression; 3]`. A closure would not be compiled for the chosen instruction set.
macro_rules! three {
    ($n:ident => $value:expr) => {
        [
            {
                let $n = 0;
                $value
            },
            {
                let $n = 1;
                $value
            },
            {
                let $n = 2;
                $value
            },
        ]
    };
}

macro_rules! sum {
    ($n:ident => $factor:expr, $row:expr) => {{
        let [(a, first), (b, second), (c, third)] = three!($n => ($factor, $row));
        first.scaled(a).plus(b, second).plus(c, third)
    }};
}

type Slopes<S> = [[Row<S>; 3]; 3];

pub struct Linearisation<'a> {
    pub kind: Tangent,
    pub response: &'a Response,
    /// F⁻¹, or ΔF⁻¹ for a slope in ΔF.
    pub inverse: &'a Tensor,
    /// d ln J/dF, where it is not F⁻ᵀ.
    pub swelling: Option<&'a Tensor>,
}

impl Linearisation<'_> {
    /// Row by row, as many as `to` has room for.
    #[inline(always)]
    pub fn write<S: Simd>(&self, simd: S, to: &mut [f64]) {
        let (g, Response { stress, volume, tangent, .. }) = (self.inverse, self.response);
        if self.kind == Tangent::Small {
            let width = to.len().isqrt();
            for (a, row) in to.chunks_exact_mut(width).enumerate() {
                (0..width).for_each(|b| row[b] = tangent[a][b] * WEIGHTS[a] * WEIGHTS[b]);
            }
            return;
        }
        if self.kind == Tangent::SecondPiola {
            // L = F⁻ᵀ dE F⁻¹, and dS = F⁻¹ (dτ − L τ − τ Lᵀ) F⁻ᵀ.
            let left =
                three!(m => gathered(simd, g, SYMMETRIC, m, false).times(Row::new(simd, padded(WEIGHTS))));
            let right = three!(n => gathered(simd, g, SYMMETRIC, n, true));
            let rate = self.truesdell(&three!(m => three!(n => left[m].times(right[n]))));
            let half = three!(m => three!(j => sum!(n => g[(j, n)] * volume, rate[m][n])));
            return store::<_, 6, 6>(&three!(i => three!(j => sum!(m => g[(i, m)], half[m][j]))), to);
        }

        // L = dF F⁻¹.
        let columns = three!(n => gathered(simd, g, GENERAL, n, true));
        let l = three!(k => three!(n => Row::new(simd, IN_ROW[k]).times(columns[n])));
        let rate = self.truesdell(&l);
        let carried = three!(i => three!(j => sum!(n => stress[INDEX[n][j]], l[i][n])));
        let one_sided = three!(i => three!(j => rate[i][j].plus(1.0, carried[i][j])));
        if self.kind == Tangent::FirstPiola {
            // dP = (dτ − τ Lᵀ) F⁻ᵀ.
            return store::<_, 9, 9>(
                &three!(i => three!(j => sum!(m => g[(j, m)] * volume, one_sided[i][m]))),
                to,
            );
        }
        let whole = three!(i => three!(j => one_sided[i][j].plus(1.0, carried[j][i])));
        if self.kind == Tangent::Kirchhoff {
            return store::<_, 6, 9>(&three!(i => three!(j => whole[i][j].scaled(*volume))), to);
        }
        // dσ = dτ/J − σ d ln J.
        let swelling = match self.swelling {
            Some(slopes) => Row::new(simd, GENERAL.map(|at| slopes[at])),
            None => sum!(n => 1.0, l[n][n]),
        };
        store::<_, 6, 9>(&three!(i => three!(j => whole[i][j].plus(-stress[INDEX[i][j]], swelling))), to);
    }

    /// (dτ − L τ − τ Lᵀ)/J = DDSDDE:d − d σ − σ d, for d = sym L.
    #[inline(always)]
    fn truesdell<S: Simd>(&self, l: &Slopes<S>) -> Slopes<S> {
        let Response { stress, tangent, .. } = self.response;
        let twice = three!(i => three!(j => l[i][j].plus(1.0, l[j][i])));
        let strain = [l[0][0], l[1][1], l[2][2], twice[0][1], twice[0][2], twice[1][2]];
        let carried = three!(i => three!(j => sum!(n => stress[INDEX[n][j]], twice[i][n])));
        let mut rates = strain;
        for (a, (i, j)) in SYMMETRIC.into_iter().enumerate() {
            rates[a] = carried[i][j].plus(1.0, carried[j][i]).scaled(-0.5);
            for b in 0..6 {
                rates[a] = rates[a].plus(tangent[a][b], strain[b]);
            }
        }
        three!(i => three!(j => rates[INDEX[i][j]]))
    }
}

/// Which entries of the general list lie in each row of F.
const IN_ROW: [[f64; 9]; 3] = {
    let (mut rows, mut b) = ([[0.0; 9]; 3], 0);
    while b < 9 {
        rows[GENERAL[b].0][b] = 1.0;
        b += 1;
    }
    rows
};

#[inline(always)]
fn padded([a, b, c, d, e, f]: [f64; 6]) -> [f64; 9] {
    [a, b, c, d, e, f, 0.0, 0.0, 0.0]
}

/// Gᵢₙ for each pair (i, j) of a list, or Gⱼₙ.
#[inline(always)]
fn gathered<S: Simd, const N: usize>(
    simd: S,
    g: &Tensor,
    list: [(usize, usize); N],
    n: usize,
    second: bool,
) -> Row<S> {
    let mut entries = [0.0; 9];
    for b in 0..N {
        entries[b] = g[(if second { list[b].1 } else { list[b].0 }, n)];
    }
    Row::new(simd, entries)
}

/// The sizes are those in 3D.
#[inline(always)]
fn store<S: Simd, const HEIGHT: usize, const WIDTH: usize>(slopes: &Slopes<S>, to: &mut [f64]) {
    let is_3d = to.len() == HEIGHT * WIDTH;
    for a in 0..HEIGHT {
        let ((i, j), weight) = if HEIGHT == 9 { (GENERAL[a], 1.0) } else { (SYMMETRIC[a], WEIGHTS[a]) };
        let (Row(first, last), mut row) = (slopes[i][j].scaled(weight), [0.0; 9]);
        row[..8].copy_from_slice(first.as_slice());
        row[8] = last;
        if is_3d {
            to[a * WIDTH..][..WIDTH].copy_from_slice(&row[..WIDTH]);
        } else if a < HEIGHT / 3 + 2 {
            let width = WIDTH / 3 + 2;
            to[a * width..][..width].copy_from_slice(&row[..width]);
        }
    }
}
