//! From the update's Kirchhoff stress τ and spatial moduli c to the measures that hosts want.
//! Moduli are tensor components here.

use crate::tensor::{INDEX, Map, Mat3, Real, array, dot};

/// dPᵢⱼ/dFₖₗ = F⁻¹ⱼₘ F⁻¹ₗₙ (cᵢₘₖₙ + δᵢₖ τₘₙ), at i + 3j + 9k + 27l. Plane stress ignores F's third row.
#[inline(always)]
pub fn first_piola<R: Real>(c: &Map<R>, tau: &Mat3<R>, inverse: &Mat3<R>, plane_stress: bool) -> [R; 81] {
    let second_piola = tau.transformed(inverse);
    let mut moduli = [R::zero(); 81];
    for (at, column) in moduli.as_chunks_mut::<9>().0.iter_mut().enumerate() {
        let (k, l) = (at % 3, at / 3);
        if plane_stress && k == 2 {
            continue;
        }
        let half = array![a < 6 => dot(inverse[l], array![n < 3 => c[a][INDEX[k][n]]])];
        *column = (Mat3::from_components(half) * inverse.transpose()).columns();
        for j in 0..3 {
            column[k + 3 * j] = column[k + 3 * j] + second_piola[j][l];
        }
    }
    moduli
}
