//! A point before and after an increment. `R` is a number, or one number for each of several points.

use super::return_map::{Return, Start};
use super::settings::Settings;
use super::state::State;
use super::trial::Trial;
use crate::material::stiffening::Stiffening;
use crate::material::{Material, Plasticity};
use crate::tensor::{Map, Mask, Mat3, Real, Sym};

/// A point at the start of an increment, with where that ends.
pub struct Point<'a, R> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub old: State<'a, R>,
    /// F − I if the host gave F, and else its strain.
    pub deformation: Mat3<R>,
    /// None leaves out thermal expansion.
    pub temperature: Option<R>,
    pub with_tangent: bool,
    pub with_energy: bool,
}

/// What becomes of it. The stress is the Kirchhoff stress τ if the host gave F, and else the conjugate of the
/// host's strain.
pub struct Outcome<R: Real> {
    /// ΔE, in the material axes if there are backstresses.
    pub flow: Sym<R>,
    /// Δγ.
    pub multiplier: R,
    pub iterations: u32,
    pub stress: Mat3<R>,
    /// The stress's slope in temperature, if a tangent was wanted and the material expands.
    pub thermal_slope: Option<Mat3<R>>,
    /// The slope of the heat that the host gets, carried as the stress is.
    pub heat_slope: Option<Mat3<R>>,
    /// Ψ and T:ΔE, if they were wanted.
    pub energy: [R; 2],
    /// The new Fp⁻¹ − I.
    pub plastic: Mat3<R>,
    /// ln F₃₃, in plane stress.
    pub thickness_strain: R,
    pub possible: R::Mask,
}

impl<R: Real> Outcome<R> {
    /// At finite strain, with no thermal slopes and no change of thickness.
    #[inline(always)]
    pub fn new(
        trial: &Trial<R>,
        local: Return<R>,
        stress: Mat3<R>,
        energy: [R; 2],
        plastic: Mat3<R>,
    ) -> Self {
        let Return { flow, multiplier, converged, iterations, .. } = local;
        let (thickness_strain, possible) = (R::zero(), trial.possible & converged);
        Self {
            flow,
            multiplier,
            iterations,
            stress,
            thermal_slope: None,
            heat_slope: None,
            energy,
            plastic,
            thickness_strain,
            possible,
        }
    }
}

/// A way through the five steps. Each is compiled apart, so that the short ones carry no unused case.
pub trait Route {
    /// Promises finite strain, a symmetric tangent, no plane stress, and only the common state.
    const PLAIN: bool;

    /// What the tangent needs beyond the material.
    type Linearisation<R: Real>;

    #[inline(always)]
    fn is_plane(settings: &Settings) -> bool {
        !Self::PLAIN && settings.plane_stress
    }

    fn advance<R: Real>(point: &Point<'_, R>) -> (Outcome<R>, Self::Linearisation<R>);

    /// The components of dS/dA, carried to the host as the stress is.
    fn tangent<R: Real>(material: &Material, at: &Self::Linearisation<R>) -> Map<R>;
}

impl<R: Real> Point<'_, R> {
    #[inline(always)]
    pub fn start<'a>(&'a self, plasticity: Option<&'a Plasticity>) -> Start<'a, R> {
        let Self { settings, old, .. } = self;
        let flow_stress = if let Some(plasticity) = plasticity {
            plasticity.flow_stress_series(old.gamma)
        } else {
            [R::zero(); 6]
        };
        let (clock, yield_tolerance) = (&settings.clock, settings.yield_tolerance);
        Start { plasticity, gamma: old.gamma, flow_stress, records: old.records, clock, yield_tolerance }
    }

    /// Ψ and T:ΔE, from the mechanical trial strain and its return.
    #[inline(always)]
    pub fn energy(&self, trial: &Sym<R>, local: &Return<R>, stiffening: Option<&Stiffening>) -> [R; 2] {
        if !self.with_energy {
            return [R::zero(); 2];
        }
        let elastic = *trial - local.flow;
        let mut stored = local.stress.dot(&elastic) * 0.5;
        if let Some(law) = stiffening {
            let w = self.material.elasticity.stiffness.apply(&elastic).dot(&elastic);
            (0..R::LANES).for_each(|lane| stored.set_lane(lane, law.energy(w.lane(lane))));
        }
        [stored, local.stress.dot(&local.flow)]
    }

    /// Fp⁻¹ (I + `increment`) − I in the lanes that `flowed`.
    #[inline(always)]
    pub fn plastic_after(&self, increment: &Mat3<R>, flowed: R::Mask) -> Mat3<R> {
        let old = &self.old.plastic;
        let new = *old + old.shifted(1.0) * *increment;
        if flowed.all() { new } else { Mat3::select(flowed, &new, old) }
    }
}
