//! From the kernel's Kirchhoff stress τ and spatial moduli c to the measures that hosts want.
//! Moduli are tensor components here.

use crate::tensor::{INDEX, Mat3, Mat6, PAIRS, Real, array, compiled, dot, mat6};

/// The Jaumann modulus of Kirchhoff stress: d ↦ c:d + τ d + d τ.
#[inline(always)]
pub fn jaumann<R: Real>(c: &Mat6<R>, tau: &Mat3<R>) -> Mat6<R> {
    mat6![a, b => {
        let ((i, j), (k, l)) = (PAIRS[a], PAIRS[b]);
        match (a < 3, b < 3) {
            (true, true) if a == b => tau[i][i].fma(R::splat(2.0), c[a][b]),
            (true, false) if i == k || i == l => c[a][b] + tau[k][l],
            (false, true) if k == i || k == j => c[a][b] + tau[i][j],
            (false, false) if a == b => (tau[i][i] + tau[j][j]).fma(R::splat(0.5), c[a][b]),
            // Two different shears meet in the third.
            (false, false) => tau[PAIRS[12 - a - b].0][PAIRS[12 - a - b].1].fma(R::splat(0.5), c[a][b]),
            _ => c[a][b],
        }
    }]
}

/// dPᵢⱼ/dFₖₗ = F⁻¹ⱼₘ F⁻¹ₗₙ (cᵢₘₖₙ + δᵢₖ τₘₙ), at [k + 3l][i + 3j].
#[inline(always)]
pub fn first_piola<R: Real>(c: &Mat6<R>, tau: &Mat3<R>, inverse: &Mat3<R>) -> [[R; 9]; 9] {
    compiled!(R, {
        let second_piola = tau.transformed(inverse);
        let mut moduli = [[R::zero(); 9]; 9];
        for (column, moduli) in moduli.iter_mut().enumerate() {
            let (k, l) = (column % 3, column / 3);
            let half = array![a < 6 => dot(inverse[l], array![n < 3 => c[a][INDEX[k][n]]])];
            *moduli = (Mat3::from_components(half) * inverse.transpose()).columns();
            for j in 0..3 {
                moduli[k + 3 * j] = moduli[k + 3 * j] + second_piola[j][l];
            }
        }
        moduli
    })
}
