//! The quadratic stored energy Ψ = ½ Ee:ℂ:Ee.

use crate::tensor::{Mat3, Mat6, Operator, jacobi, mat3};

#[derive(Clone, Debug)]
pub struct Elasticity {
    pub stiffness: Operator,
    pub compliance: Mat6<f64>,
    /// The eigenvalues of ℂ.
    moduli: [f64; 6],
    /// Its eigentensors, as rows.
    eigentensors: Operator,
}

impl Elasticity {
    /// Fails with the smallest eigenvalue unless ℂ is positive definite beyond rounding.
    pub fn new(stiffness: Mat6<f64>) -> Result<Self, f64> {
        let (moduli, eigentensors) = jacobi(&stiffness);
        let floor = (1e-15 * stiffness.largest_entry()).max(1e-100);
        if !moduli.iter().all(|&modulus| modulus > floor && modulus < 1e100) {
            let regular = moduli.iter().all(|modulus| modulus.is_finite());
            return Err(if regular { moduli.into_iter().fold(f64::INFINITY, f64::min) } else { f64::NAN });
        }
        let eigentensors = Operator::new(eigentensors);
        let compliance = eigentensors.dyads(moduli.map(f64::recip));
        Ok(Self { stiffness: Operator::new(stiffness), compliance, moduli, eigentensors })
    }

    /// (g ℂ + h 𝕀)⁻¹.
    pub fn shifted_compliance(&self, g: f64, h: f64) -> Mat6<f64> {
        self.eigentensors.dyads(self.moduli.map(|modulus| (g * modulus + h).recip()))
    }
}

/// ℂ from Young's modulus and Poisson's ratio.
pub fn isotropic(young: f64, poisson: f64) -> Mat6<f64> {
    let two_mu = young / (1.0 + poisson);
    let lambda = two_mu * poisson / (1.0 - 2.0 * poisson);
    Mat6::orthotropic(&Mat3([[lambda; 3]; 3]).shifted(two_mu), [two_mu; 3])
}

/// ℂ from engineering constants: νᵢⱼ is the contraction along j under tension along i.
pub fn orthotropic(young: [f64; 3], [nu12, nu13, nu23]: [f64; 3], shear: [f64; 3]) -> Mat6<f64> {
    let contraction = [[-1.0, nu12, nu13], [0.0, -1.0, nu23], [0.0, 0.0, -1.0]];
    let compliance = mat3![i, j => -contraction[i][j] / young[i]].mirrored();
    Mat6::orthotropic(&compliance.inverse().mirrored(), shear.map(|modulus| 2.0 * modulus))
}

/// ℂ of the paper's Ψ = Σᵢⱼ μᵢⱼ (dev Ee)ᵢⱼ² + ½ κ (tr Ee)².
pub fn split(normal: [f64; 3], shear: [f64; 3], bulk: f64) -> Mat6<f64> {
    let projector = Mat3([[-1.0 / 3.0; 3]; 3]).shifted(1.0);
    let block = projector.dyads(normal.map(|mu| 2.0 * mu)) + Mat3([[bulk; 3]; 3]);
    Mat6::orthotropic(&block, shear.map(|mu| 2.0 * mu))
}
