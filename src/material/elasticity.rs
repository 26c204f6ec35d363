//! The quadratic stored energy Ψ = ½ Ee:ℂ:Ee.

use std::sync::OnceLock;

use super::block::{Checked, blocks};
use crate::tensor::{Map, Mat3, Operator, Real, array, jacobi, mat3};

blocks! {
    101 isotropic_elasticity "isotropic elasticity" [E: POSITIVE, nu: POISSON]
        "Young's modulus and Poisson's ratio"
    role: Elasticity, nature: |_| PLAIN,
    install: |material, v, _| material.elasticity.set(&isotropic(v[0], v[1]));

    102 orthotropic_elasticity "orthotropic elasticity" [E1 E2 E3: POSITIVE, nu12 nu13 nu23: ANY, G12 G13 G23: POSITIVE]
        "engineering constants, as in Abaqus"
    role: Elasticity, nature: |_| ANISOTROPIC,
    install: |material, v, _| material.elasticity.set(&orthotropic(part(v, 0), part(v, 3), part(v, 6)));

    103 anisotropic_elasticity "anisotropic elasticity"
        [C1111 C1122 C2222 C1133 C2233 C3333 C1112 C2212 C3312 C1212 C1113 C2213 C3313 C1213 C1313
         C1123 C2223 C3323 C1223 C1323 C2323: ANY]
        "tensor components of ℂ"
    role: Elasticity, nature: |_| ANISOTROPIC,
    install: |material, v, _| material.elasticity.set(&Map::from_upper_components(&part(v, 0)));

    104 split_elasticity "split elastic energy" [mu1 mu2 mu3: ANY, mu12 mu13 mu23 kappa: POSITIVE]
        "Ψ = Σ μij (dev Ee)ij² + ½ κ (tr Ee)², over all nine ij"
    role: Elasticity, nature: |_| ANISOTROPIC,
    install: |material, v, _| material.elasticity.set(&split(part(v, 0), part(v, 3), v[6]));
}

#[derive(Clone, Debug)]
pub struct Elasticity {
    pub stiffness: Operator,
    spectrum: OnceLock<Spectrum>,
}

#[derive(Clone, Debug)]
struct Spectrum {
    /// The eigenvalues of ℂ.
    moduli: [f64; 6],
    /// Its eigentensors, as rows.
    eigentensors: Operator,
    compliance: Map<f64>,
}

impl Default for Elasticity {
    fn default() -> Self {
        Self { stiffness: Operator::new(Map::diagonal([1.0; 6])), spectrum: OnceLock::new() }
    }
}

impl Elasticity {
    /// Constants may change at every call. Inlined, this knows which entries are zero.
    #[inline(always)]
    fn set(&mut self, stiffness: &Map<f64>) -> Checked {
        self.stiffness = Operator::new(*stiffness);
        self.spectrum.take();
        // A usual solid is plainly positive definite, which spares its eigenvalues.
        let (m, size) = (mat3![i, j => stiffness[i][j]], (0..6).map(|a| stiffness[a][a].abs()).sum::<f64>());
        // Each pivot is the ratio of two leading minors.
        let minors = [1.0, m[0][0], m.cofactors()[2][2], m.determinant()];
        let is_plain = self.stiffness.is_orthotropic
            && (1e-90..1e90).contains(&size)
            && (0..3)
                .all(|a| stiffness[a + 3][a + 3] > 1e-4 * size && minors[a + 1] > 1e-4 * size * minors[a]);
        if is_plain { Ok(()) } else { self.check() }
    }

    /// Whether ℂ is positive definite beyond rounding.
    fn check(&self) -> Checked {
        let (moduli, floor) =
            (self.spectrum().moduli, (1e-15 * self.stiffness.matrix.largest_entry()).max(1e-100));
        if moduli.iter().all(|&modulus| modulus > floor && modulus < 1e100) {
            return Ok(());
        }
        let fault = match moduli.iter().all(|modulus| modulus.is_finite()) {
            true => {
                format!("its smallest eigenvalue is {:.3e}", moduli.into_iter().fold(f64::INFINITY, f64::min))
            }
            false => "it is infinite".to_owned(),
        };
        Err(format!("the stiffness must be positive definite, but {fault}"))
    }

    #[inline]
    fn spectrum(&self) -> &Spectrum {
        self.spectrum.get_or_init(|| {
            let (moduli, eigentensors) = jacobi(&self.stiffness.matrix);
            let eigentensors = Operator::new(eigentensors);
            Spectrum { compliance: eigentensors.dyads(moduli.map(f64::recip)), moduli, eigentensors }
        })
    }

    #[inline]
    pub fn compliance(&self) -> &Map<f64> {
        &self.spectrum().compliance
    }

    /// 2μ and K, for a caller that knows ℂ to be isotropic.
    #[inline(always)]
    pub fn isotropic_moduli(&self) -> (f64, f64) {
        let stiffness = &self.stiffness.matrix;
        (stiffness[3][3], stiffness[0][1] + stiffness[3][3] * (1.0 / 3.0))
    }

    /// 2 G₁₂, which stands for the size of ℂ among deviators.
    #[inline(always)]
    pub fn shear(&self) -> f64 {
        self.stiffness.matrix[3][3]
    }

    /// (ℂ + h 𝕀)⁻¹.
    #[inline(always)]
    pub fn shifted_compliance<R: Real>(&self, h: R) -> Map<R> {
        let Spectrum { moduli, eigentensors, .. } = self.spectrum();
        eigentensors.dyads(array![a < 6 => (h + moduli[a]).recip()])
    }
}

/// ℂ from Young's modulus and Poisson's ratio.
pub fn isotropic(young: f64, poisson: f64) -> Map<f64> {
    let two_mu = young / (1.0 + poisson);
    let lambda = two_mu * poisson / (1.0 - 2.0 * poisson);
    Map::orthotropic(&Mat3([[lambda; 3]; 3]).shifted(two_mu), [two_mu; 3])
}

/// ℂ from engineering constants: νᵢⱼ is the contraction along j under tension along i.
pub fn orthotropic(young: [f64; 3], [nu12, nu13, nu23]: [f64; 3], shear: [f64; 3]) -> Map<f64> {
    let contraction = [[-1.0, nu12, nu13], [0.0, -1.0, nu23], [0.0, 0.0, -1.0]];
    let compliance = mat3![i, j => -contraction[i][j] / young[i]].mirrored();
    Map::orthotropic(&compliance.inverse().mirrored(), shear.map(|modulus| 2.0 * modulus))
}

/// ℂ of the paper's Ψ = Σᵢⱼ μᵢⱼ (dev Ee)ᵢⱼ² + ½ κ (tr Ee)².
pub fn split(normal: [f64; 3], shear: [f64; 3], bulk: f64) -> Map<f64> {
    let projector = Mat3([[-1.0 / 3.0; 3]; 3]).shifted(1.0);
    let block = projector.dyads(normal.map(|mu| 2.0 * mu)) + Mat3([[bulk; 3]; 3]);
    Map::orthotropic(&block, shear.map(|mu| 2.0 * mu))
}
