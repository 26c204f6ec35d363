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

/// What becomes of a point. Step 2 fills all but the last three.
pub struct Outcome<R: Real> {
    /// T in any basis, and the factor of damage and of det Fp that the host gets it with.
    pub conjugate: Sym<R>,
    pub scale: R,
    /// The plastic flow, in the material axes if there are backstresses. And ΔE with that of creep or of a melt.
    pub flow: Flow<R>,
    pub strain: Sym<R>,
    /// The trial strain that plane stress has added along the normal.
    pub thickness: R,
    /// Of the temperature, and Δγ of creep that is apart. Only the general return finds them.
    pub rise: R,
    pub creep: R,
    /// η/k of the plastic spin.
    pub spin: R,
    /// Ψ and T:ΔE, if they were wanted.
    pub energy: [R; 2],
    /// Carried as the stress is.
    pub thermal: Option<Thermal<R>>,
    pub iterations: u32,
    pub flowed: R::Mask,
    pub molten: R::Mask,
    pub possible: R::Mask,
    /// The Kirchhoff stress τ if the host gave F, and else the conjugate of the host's strain.
    pub stress: Mat3<R>,
    /// The new Fp⁻¹ − I.
    pub plastic: Mat3<R>,
    /// ln F₃₃, in plane stress.
    pub thickness_strain: R,
}

#[derive(Clone, Copy)]
pub struct Thermal<R> {
    /// Of the stress in temperature, and of the host's heat in the strain.
    pub slopes: [Sym<R>; 2],
    /// That heat, per reference volume, and its slope in temperature.
    pub heat: [R; 2],
}

impl<R: Real> Outcome<R> {
    /// The result of a closed form, with its mechanical trial strain if the energies are wanted.
    #[inline(always)]
    pub fn take(
        &mut self,
        Return { stress, flow, multiplier, converged, iterations }: Return<R>,
        trial: Option<&Sym<R>>,
    ) {
        (self.conjugate, self.strain, self.flow.strain, self.flow.multiplier) =
            (stress, flow, flow, multiplier);
        (self.flowed, self.possible, self.iterations) =
            (multiplier.above(0.0), self.possible & converged, iterations);
        if let Some(trial) = trial {
            self.energy = [stress.dot(&(*trial - flow)) * 0.5, stress.dot(&flow)];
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

    /// `outcome` comes as `Point::unchanged`, and is filled in place since on lanes it is too large to be copied.
    fn advance<R: Real>(point: &Point<'_, R>, outcome: &mut Outcome<R>) -> Self::Linearisation<R>;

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
        if self.material.sheet_only.is_none() {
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

    /// With no stress and no flow, for the lanes that are `possible` so far.
    #[inline(always)]
    pub fn unchanged(&self, possible: R::Mask) -> Outcome<R> {
        let (zero, none) = (R::zero(), Mask::splat(false));
        Outcome {
            conjugate: Sym::zero(),
            scale: R::one(),
            flow: Flow::none(),
            strain: Sym::zero(),
            thickness: zero,
            rise: zero,
            creep: zero,
            spin: zero,
            energy: [zero; 2],
            thermal: None,
            iterations: 0,
            flowed: none,
            molten: none,
            possible,
            stress: Mat3::diagonal([zero; 3]),
            plastic: self.old.plastic,
            thickness_strain: zero,
        }
    }

    /// Fp⁻¹ (I + `increment`) − I in the lanes that `flowed`.
    #[inline(always)]
    pub fn plastic_after(&self, increment: &Mat3<R>, flowed: R::Mask) -> Mat3<R> {
        let old = &self.old.plastic;
        let new = *old + old.shifted(1.0) * *increment;
        if flowed.all() { new } else { Mat3::select(flowed, &new, old) }
    }
}
