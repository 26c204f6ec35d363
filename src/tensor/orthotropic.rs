//! Constant fourth-order tensors with the zeros of orthotropy.

use super::{Map, Mat3, PAIRS, Real, Sym, array, dot, map, mat3};

/// For a map that is a block on the normal components, and a diagonal on the shears.
impl<R: Real> Map<R> {
    #[inline(always)]
    pub fn apply_orthotropic(&self, x: &Sym<R>) -> Sym<R> {
        let m = self;
        Sym(array![a < 6 => {
            if a < 3 { dot([m[a][0], m[a][1], m[a][2]], [x[0], x[1], x[2]]) } else { m[a][a] * x[a] }
        }])
    }

    /// The components of Σ dₖ mₖ ⊗ mₖ over the rows mₖ, in a basis where the axes are the columns aᵢ.
    ///
    /// That is Σ nᵢⱼ Aᵢ ⊗ Aⱼ + (H ↦ X H + H X) with Aᵢ = aᵢ ⊗ aᵢ and X = Σ xᵢ Aᵢ, where xᵢ + xⱼ is the
    /// modulus of the shear ij. Writing A₃ = I − A₁ − A₂ spares a third of the products.
    #[inline(always)]
    pub fn turned_dyads(&self, d: [R; 6], axes: &Mat3<R>) -> Map<R> {
        let m = self;
        let shear = array![i < 3 => m[5 - i][5 - i] * m[5 - i][5 - i] * d[5 - i]];
        let x = array![i < 3 => (shear[(i + 1) % 3] + shear[(i + 2) % 3] - shear[i]) * 0.5];
        // The normal modes and X on A₁, A₂ and I.
        let modes = mat3![i, k => if i < 2 { m[k][i] - m[k][2] } else { m[k][2] }];
        let own = mat3![i, j => match (i, j) {
            (0, 0) | (1, 1) => x[i] + x[2],
            (0, 1) | (2, 2) => x[2],
            _ => -x[2],
        }];
        let n = modes.dyads([d[0], d[1], d[2]]) - (own + own).mirrored();

        let [first, second, _] =
            array![i < 3 => Sym(array![a < 6 => axes[PAIRS[a].0][i] * axes[PAIRS[a].1][i]])];
        let partners = array![i < 3 => (first * n[i][0]).plus(n[i][1], &second).shifted(n[i][2])];
        let normal = map![a, b < 6 => {
            let entry = first[a].fma(partners[0][b], second[a] * partners[1][b]);
            if a < 3 { entry + partners[2][b] } else { entry }
        }];
        let x = (first * (x[0] - x[2])).plus(x[1] - x[2], &second).shifted(x[2]);
        normal.plus_anticommutator(&Mat3::from_components(x.0)).mirrored()
    }
}
