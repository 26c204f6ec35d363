//! Constants from measurements, after the paper's determination of parameters.
//!
//! In a test along a material axis the stress T of the model is the Kirchhoff stress, and strains are
//! logarithmic. Give moduli and yield stresses in those measures.

use super::range::Range;
use super::surface::{Yld2000, hill};
use crate::Error;
use crate::tensor::{Sym, splat};

/// μ1, μ2, μ3 of block 104, from the uniaxial moduli of an incompressible solid along its axes.
///
/// ```
/// let mu = logplast::calibration::split_moduli([62.0 / 5.0, 62.0 / 7.0, 31.0 / 4.0])?;
/// assert!((mu[0] - 5.0).abs() + (mu[1] - 3.0).abs() + (mu[2] - 2.0).abs() < 1e-12);
/// # Ok::<(), logplast::Error>(())
/// ```
///
/// # Errors
///
/// If no positive definite energy has these moduli.
pub fn split_moduli(young: [f64; 3]) -> Result<[f64; 3], Error> {
    require_positive("moduli", &young)?;
    // Y₁ = 2P/(μ₂ + μ₃) with P = μ₁μ₂ + μ₂μ₃ + μ₃μ₁, so μ₁ = P (1/Y₂ + 1/Y₃ − 1/Y₁).
    let sum: f64 = young.iter().map(|modulus| modulus.recip()).sum();
    let shares = young.map(|modulus| sum - 2.0 / modulus);
    let inverse_p = shares[0] * shares[1] + shares[1] * shares[2] + shares[2] * shares[0];
    if inverse_p > 0.0 {
        Ok(shares.map(|share| share / inverse_p))
    } else {
        Err(Error::invalid(format!(
            "no stable incompressible solid has the moduli {young:?}: each 1/√Y must be less than the sum of the other two"
        )))
    }
}

/// The values of block 202, from the yield stresses in tension along the axes and in the shears 12, 13
/// and 23. `reference` is the yield stress k that the hardening blocks describe.
///
/// # Errors
///
/// If no convex surface passes through these stresses.
pub fn hill_from_yield_stresses(
    reference: f64,
    tension: [f64; 3],
    shear: [f64; 3],
) -> Result<[f64; 6], Error> {
    require_positive("yield stresses", &[[reference; 3], tension, shear].concat())?;
    let normal = tension.map(|stress| stress / reference);
    let [r12, r13, r23] = shear.map(|stress| 3f64.sqrt() * stress / reference);
    match hill(normal, [r12, r13, r23]) {
        Some(_) => Ok([normal[0], normal[1], normal[2], r12, r13, r23]),
        None => Err(Error::invalid(format!(
            "no convex Hill surface has the yield stresses {tension:?}: each 1/σ must be less than the sum of the other two"
        ))),
    }
}

/// The values of block 202, from Lankford's r-values at 0°, 45° and 90° to axis 1. k is then the yield
/// stress along axis 1. The tests say nothing of transverse shear, so R13 = R23 = 1.
///
/// # Errors
///
/// If an r-value is not positive.
pub fn hill_from_r_values(r0: f64, r45: f64, r90: f64) -> Result<[f64; 6], Error> {
    require_positive("r-values", &[r0, r45, r90])?;
    // With G + H = 1: r₀ = H/G, r₉₀ = H/F and r₄₅ = N/(F + G) − ½.
    let g = 1.0 / (1.0 + r0);
    let (h, f) = (r0 * g, r0 * g / r90);
    let n = (r45 + 0.5) * (f + g);
    Ok([1.0, (f + h).sqrt().recip(), (f + g).sqrt().recip(), (1.5 / n).sqrt(), 1.0, 1.0])
}

/// The values of block 206 for Barlat and Lian's Yld89 with the exponent M, from the same r-values.
///
/// # Errors
///
/// If an r-value is not positive, or M is not from 2 to 200.
pub fn yld89_from_r_values(m: f64, r0: f64, r45: f64, r90: f64) -> Result<[f64; 9], Error> {
    require_positive("r-values", &[r0, r45, r90])?;
    let a = 2.0 - 2.0 * (r0 * r90 / ((1.0 + r0) * (1.0 + r90))).sqrt();
    let h = (r0 * (1.0 + r90) / ((1.0 + r0) * r90)).sqrt();
    let (u, v) = ((2.0 - a).powf(m.recip()), a.powf(m.recip()));
    let alpha = |p: f64| [u * (2.0 - h), u * (2.0 * h - 1.0), v * h, v * h, v, v, u * p, v * p];
    let at_45 = |p: f64| {
        let flow = Yld2000::new(splat([m]), splat(alpha(p)))?
            .potential(&Sym::from_components([0.5, 0.5, 0.0, 0.5, 0.0, 0.0]))
            .gradient
            .components();
        Some((0.5 * (flow[0] + flow[1]) - flow[3]) / flow[2])
    };
    // r₄₅ rises with p.
    let (mut low, mut high) = (1e-2, 1e2);
    for _ in 0..64 {
        let middle = f64::sqrt(low * high);
        *(if at_45(middle).is_some_and(|r| r < r45) { &mut low } else { &mut high }) = middle;
    }
    if !Range::EXPONENT.contains(m) || at_45(low).is_none_or(|r| (r / r45 - 1.0).abs() > 1e-6) {
        return Err(Error::invalid(format!(
            "no Yld89 surface has the r-values {:?} and the exponent {m}, which must be {}",
            [r0, r45, r90],
            Range::EXPONENT
        )));
    }
    let [a1, a2, a3, a4, a5, a6, a7, a8] = alpha(low);
    Ok([m, a1, a2, a3, a4, a5, a6, a7, a8])
}

fn require_positive(what: &str, values: &[f64]) -> Result<(), Error> {
    match values.iter().find(|value| !(value.is_finite() && **value > 0.0)) {
        Some(value) => Err(Error::invalid(format!("{what} must be positive and finite, but one is {value}"))),
        None => Ok(()),
    }
}
