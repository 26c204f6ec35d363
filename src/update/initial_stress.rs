//! Initial stress: the Fp whose elastic strain carries it at F = I.

use super::settings::Settings;
use super::state::set_plastic_part;
use crate::Error;
use crate::material::layout::{COMMON_LEN, GAMMA};
use crate::material::nature::DILATES;
use crate::material::{Material, Measure};
use crate::tensor::functions::{exp_minus_one, sqrt_minus_one};
use crate::tensor::{Eigensystem, Mat3, Sym, is_finite, mat3};

impl Material {
    /// Whether a state has no history, so that a stress at F = I can only be an initial one.
    #[inline(always)]
    pub(crate) fn is_virgin(state: &[f64]) -> bool {
        state[..COMMON_LEN].iter().all(|&entry| entry == 0.0)
    }

    /// Sets Fp⁻¹ of a virgin state to the stretch at which the elastic stress is `stress`.
    #[cold]
    pub(crate) fn carry_initial_stress(
        &self,
        settings: &Settings,
        stress: [f64; 6],
        temperature: Option<f64>,
        state: &mut [f64],
    ) -> Result<(), Error> {
        let temperature = temperature.map(|host| host + self.rise(state));
        let stress = stress.map(|component| component / (1.0 - self.history(state).damage(0.0, 0.0).0));
        self.at(temperature.unwrap_or(0.0)).ok_or(Error::CUTBACK)?.carry(settings, stress, temperature, state)
    }

    fn carry(
        &self,
        settings: &Settings,
        stress: [f64; 6],
        temperature: Option<f64>,
        state: &mut [f64],
    ) -> Result<(), Error> {
        let g = self.stiffness_factor(state[GAMMA]);
        let axes = settings.axes.unwrap_or(Mat3::identity());
        let cauchy = Mat3::from_components(stress).transformed(&axes.transpose());
        let thermal =
            self.expansion.as_ref().zip(temperature).map_or(Sym::zero(), |(law, theta)| law.strain(theta));
        let measure = settings.measure(self);
        let dilates = self.is(DILATES) && measure != Measure::Small;
        let target = |strain: &Sym<f64>| cauchy.scaled(if dilates { strain.trace().exp() } else { 1.0 });

        // Iterate between the strain that T needs, and the T that gives the stress at that strain.
        let mut strain = Sym::zero();
        let mut relaxation = 1.0;
        let mut previous = f64::INFINITY;
        for _ in 0..500 {
            let change = self.strain_for(g, &conjugate_stress(measure, &strain.matrix(), &target(&strain)))
                + thermal
                - strain;
            let size = change.dot(&change).sqrt();
            if size <= 1e-13 * (strain.dot(&strain) + thermal.dot(&thermal)).sqrt() {
                let plastic = stretch_minus_one(measure, &strain.matrix()).transformed(&axes);
                if is_finite(&plastic.columns()) && plastic.shifted(1.0).determinant() > 0.0 {
                    set_plastic_part(state, &plastic);
                    return Ok(());
                }
                break;
            }
            relaxation *= if size < previous { 1.0 } else { 0.5 };
            (strain, previous) = (strain.plus(relaxation, &change), size);
        }
        Err(Error::invalid(format!(
            "no elastic strain of this material carries the initial stress {stress:?}"
        )))
    }

    /// The inverse of T(Ee), for the stiffness g ℂ.
    fn strain_for(&self, g: f64, stress: &Sym<f64>) -> Sym<f64> {
        let linear = self.elasticity.compliance().apply(stress) * g.recip();
        let Some(law) = &self.stiffening else { return linear };
        // T:ℂ⁻¹:T = g² w, so y = ln g solves y = T:ℂ⁻¹:T exp(−2y)/c.
        let (size, mut y) = (linear.dot(stress), 0.0f64);
        for _ in 0..200 {
            let wanted = size * (-2.0 * y).exp() / law.c.value;
            y += (wanted - y) / (1.0 + 2.0 * wanted);
        }
        linear * (-y).exp()
    }
}

/// The T that gives the Kirchhoff stress τ at this elastic strain, with no elastic rotation.
fn conjugate_stress(measure: Measure, strain: &Mat3<f64>, tau: &Mat3<f64>) -> Sym<f64> {
    let Eigensystem { values: e, vectors } = Eigensystem::new(strain);
    let principal = tau.transformed(&vectors.transpose());
    let factor = |i: usize, j: usize| match measure {
        // τᵢⱼ = λᵢ λⱼ ln[cᵢ, cⱼ] Tᵢⱼ.
        Measure::Logarithmic if e[i] != e[j] => (e[i] - e[j]).sinh() / (e[i] - e[j]),
        Measure::Green => ((1.0 + 2.0 * e[i]) * (1.0 + 2.0 * e[j])).sqrt().recip(),
        _ => 1.0,
    };
    Sym::from_matrix(&mat3![i, j => principal[i][j] * factor(i, j)].transformed(&vectors))
}

/// Ue − I of an elastic strain.
fn stretch_minus_one(measure: Measure, strain: &Mat3<f64>) -> Mat3<f64> {
    if measure == Measure::Green { sqrt_minus_one(&(*strain + *strain)) } else { exp_minus_one(strain) }
}
