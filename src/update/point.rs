//! A point before and after an increment. `R` is a number, or one number for each of several points.

use super::return_map::{Return, Start};
use super::settings::Settings;
use super::state::State;
use crate::material::flow::Flow;
use crate::material::{Material, Measure};
use crate::tensor::elementary::ln_1p;
use crate::tensor::plane::{self, Mat2};
use crate::tensor::{Map, Mask, Mat3, Real, Sym, array};

/// A point at the start of an increment, with where that ends.
#[derive(Clone, Copy)]
pub struct Point<'a, R> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub old: State<'a, R>,
    /// F − I if the host gave F, and else its strain.
    pub deformation: Mat3<R>,
    /// The host's. None leaves out thermal expansion.
    pub temperature: Option<R>,
    /// Of the point's own temperature above that.
    pub rise: R,
    /// Of its element.
    pub length: R,
    pub with_tangent: bool,
    pub with_energy: bool,
    /// Whether step 2 needs the general return.
    pub is_general: bool,
}

/// The result of step 2.
pub struct Local<R: Real> {
    /// With the stress that the host gets.
    pub result: Return<R>,
    /// T without damage, and the flow as the laws' state variables need it.
    pub conjugate: Sym<R>,
    pub flow: Flow<R>,
    pub flowed: R::Mask,
    pub molten: R::Mask,
    /// Ψ and T:ΔE, if they were wanted.
    pub energy: [R; 2],
    pub thermal: Option<Thermal<R>>,
    /// The trial strain that plane stress has added along the normal.
    pub thickness: R,
    pub own: Own<R>,
    /// η/k of the plastic spin.
    pub spin: R,
}

/// The laws' own unknowns, which are zero unless the general return has solved for them.
#[derive(Clone, Copy)]
pub struct Own<R> {
    /// Of the temperature.
    pub rise: R,
    /// f, and Δγ of creep that is apart.
    pub voids: R,
    pub creep: R,
}

#[derive(Clone, Copy)]
pub struct Thermal<R> {
    /// Of the stress in temperature, and of the host's heat in the strain.
    pub slopes: [Sym<R>; 2],
    /// That heat, per reference volume, and its slope in temperature.
    pub heat: [R; 2],
}

/// What becomes of a point: those parts of `Local` that outlast the five steps, and their results.
pub struct Outcome<R: Real> {
    /// In any basis.
    pub conjugate: Sym<R>,
    /// In the material axes, if there are backstresses.
    pub flow: Flow<R>,
    pub molten: R::Mask,
    pub own: Own<R>,
    pub energy: [R; 2],
    pub iterations: u32,
    /// The Kirchhoff stress τ if the host gave F, and else the conjugate of the host's strain.
    pub stress: Mat3<R>,
    /// Carried as the stress is.
    pub thermal: Option<Thermal<R>>,
    /// The new Fp⁻¹ − I.
    pub plastic: Mat3<R>,
    /// ln F₃₃, in plane stress.
    pub thickness_strain: R,
    pub possible: R::Mask,
}

impl<R: Real> Local<R> {
    /// Of a return that nothing is added to.
    #[inline(always)]
    pub fn new(result: Return<R>, energy: [R; 2]) -> Self {
        Self {
            conjugate: result.stress,
            flow: Flow::new(result.flow, result.multiplier),
            flowed: result.multiplier.above(0.0),
            molten: Mask::splat(false),
            result,
            energy,
            thermal: None,
            thickness: R::zero(),
            own: Own { rise: R::zero(), voids: R::zero(), creep: R::zero() },
            spin: R::zero(),
        }
    }

    /// With no change of thickness, for the lanes whose trial state is `possible`.
    #[inline(always)]
    pub fn outcome(&self, possible: R::Mask, stress: Mat3<R>, plastic: Mat3<R>) -> Outcome<R> {
        let Self { conjugate, flow, molten, own, energy, thermal, .. } = *self;
        let (iterations, possible) = (self.result.iterations, possible & self.result.converged);
        let thickness_strain = R::zero();
        Outcome {
            conjugate,
            flow,
            molten,
            own,
            energy,
            iterations,
            stress,
            thermal,
            plastic,
            thickness_strain,
            possible,
        }
    }
}

/// A way through the five steps. Each is compiled apart, so that the short ones carry no unused case.
pub trait Route {
    /// Promises finite strain, a symmetric tangent, no plane stress, and no state that the return reads.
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

impl<'a, R: Real> Point<'a, R> {
    /// The temperature before this increment's heat.
    #[inline(always)]
    pub fn cold(&self) -> R {
        if let Some(host) = self.temperature { host + self.rise } else { self.rise }
    }

    #[inline(always)]
    pub fn start(&self) -> Start<'a, R> {
        Start::new(self.material, self.settings, self.old.records, self.old.gamma, self.cold())
    }

    /// The logarithms of the stretches in a sheet's plane, the larger first, if a law reads them.
    #[inline(always)]
    pub fn sheet_strains(&self) -> [R; 2] {
        if self.material.derived.sheet_only.is_none() {
            return [R::zero(); 2];
        }
        let [a, b, _, shear, ..] = self.deformation.symmetric_part().components();
        let [first, second] = match self.settings.measure(self.material) {
            Measure::Small => plane::eigensystem(Sym([a, b, shear])).0,
            _ => {
                let green = plane::eigensystem(Mat2::part_of(&self.deformation).green_strain()).0;
                array![i < 2 => ln_1p(green[i] * 2.0) * 0.5]
            }
        };
        [first.no_less_than(second), first.no_more_than(second)]
    }

    /// Of a closed form, from the mechanical trial strain and its return.
    #[inline(always)]
    pub fn local(&self, trial: &Sym<R>, result: Return<R>) -> Local<R> {
        let Return { stress, flow, .. } = &result;
        let energy = if self.with_energy {
            [stress.dot(&(*trial - *flow)) * 0.5, stress.dot(flow)]
        } else {
            [R::zero(); 2]
        };
        Local::new(result, energy)
    }

    /// Fp⁻¹ (I + `increment`) − I in the lanes that `flowed`.
    #[inline(always)]
    pub fn plastic_after(&self, increment: &Mat3<R>, flowed: R::Mask) -> Mat3<R> {
        let old = &self.old.plastic;
        let new = *old + old.shifted(1.0) * *increment;
        if flowed.all() { new } else { Mat3::select(flowed, &new, old) }
    }
}
