//! The quadratic stored energy Ψ = ½ Ee:ℂ:Ee.

use std::sync::OnceLock;

use super::block::{Checked, blocks};
use crate::tensor::{Map, Mat3, Operator, Real, Sym, Tabulated, array, jacobi, mat3};

blocks! {
    101 isotropic_elasticity "isotropic elasticity" [E: POSITIVE, nu: POISSON]
        "Young's modulus and Poisson's ratio"
    role: Elasticity, nature: |_| PLAIN,
    install: |material, v, _| material.elasticity.set(&isotropic(v.part(0)));

    102 orthotropic_elasticity "orthotropic elasticity" [E1 E2 E3: POSITIVE, nu12 nu13 nu23: ANY, G12 G13 G23: POSITIVE]
        "engineering constants, as in Abaqus"
    role: Elasticity, nature: |_| ANISOTROPIC,
    install: |material, v, _| material.elasticity.set(&orthotropic(v.part(0), v.part(3), v.part(6)));

    103 anisotropic_elasticity "anisotropic elasticity"
        [C1111 C1122 C2222 C1133 C2233 C3333 C1112 C2212 C3312 C1212 C1113 C2213 C3313 C1213 C1313
         C1123 C2223 C3323 C1223 C1323 C2323: ANY]
        "tensor components of ℂ"
    role: Elasticity, nature: |_| ANISOTROPIC,
    install: |material, v, _| material.elasticity.set(&Map::from_upper_components(&v.part(0)));

    104 split_elasticity "split elastic energy" [mu1 mu2 mu3: ANY, mu12 mu13 mu23 kappa: POSITIVE]
        "Ψ = Σ μij (dev Ee)ij² + ½ κ (tr Ee)², over all nine ij"
    role: Elasticity, nature: |_| ANISOTROPIC,
    install: |material, v, _| material.elasticity.set(&split(v.part(0), v.part(3), v.part(6)));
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
    fn set(&mut self, stiffness: &Map<Tabulated>) -> Checked {
        self.stiffness = Operator::tabulated(stiffness);
        let stiffness = &self.stiffness.matrix;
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

    /// ℂ⁻¹:T.
    #[inline(always)]
    pub fn strain<R: Real>(&self, stress: &Sym<R>) -> Sym<R> {
        let strain = self.compliance().splat().apply(stress);
        let change = self.compliance().splat().apply(&self.stiffness.slope.splat().apply(&strain.value()));
        strain.along(&change, -R::warming())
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
#[inline(always)]
fn isotropic([young, poisson]: [Tabulated; 2]) -> Map<Tabulated> {
    let two_mu = young / (poisson + 1.0);
    let lambda = two_mu * poisson / (poisson * -2.0 + 1.0);
    Map::orthotropic(&mat3![i, j => if i == j { lambda + two_mu } else { lambda }], [two_mu; 3])
}

/// ℂ from engineering constants: νᵢⱼ is the contraction along j under tension along i.
#[inline(always)]
fn orthotropic(young: [Tabulated; 3], poisson: [Tabulated; 3], shear: [Tabulated; 3]) -> Map<Tabulated> {
    let compliance =
        mat3![i, j => if i < j { -poisson[(i + j + 2) % 3] / young[i] } else { young[i].recip() }].mirrored();
    Map::orthotropic(&compliance.inverse().mirrored(), shear.map(|modulus| modulus * 2.0))
}

/// ℂ of the paper's Ψ = Σᵢⱼ μᵢⱼ (dev Ee)ᵢⱼ² + ½ κ (tr Ee)².
fn split(normal: [Tabulated; 3], shear: [Tabulated; 3], [bulk]: [Tabulated; 1]) -> Map<Tabulated> {
    let block = Mat3::deviatoric().dyads(normal.map(|mu| mu * 2.0)) + Mat3([[bulk; 3]; 3]);
    Map::orthotropic(&block, shear.map(|mu| mu * 2.0))
}
