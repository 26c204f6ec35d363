//! The equations of an increment, for any material.

use super::system::{HEAT, STRESS, System};
use super::unknowns::*;
use crate::material::flow::Flow;
use crate::material::layout::Records;
use crate::material::{Material, Measure, Tuned};
use crate::tensor::elementary::exp;
use crate::tensor::{Dual, Real, Sym, array, splat};
use crate::update::history::History;
use crate::update::{Point, Settings};

pub struct Problem<'a, R: Real> {
    pub material: &'a Material,
    pub settings: &'a Settings,
    pub active: Active,
    /// Whether the flow depends on it. Without flow, the pressure is as good as any other stress.
    pub feels_pressure: bool,
    pub records: Records<'a>,
    pub history: History<R>,
    pub gamma: R,
    /// Etr, and in plane stress e₃ ⊗ e₃.
    pub trial: Sym<R>,
    pub normal: Sym<R>,
    /// The temperature before this increment's heat, and whether the host has given one.
    pub cold: R,
    pub has_temperature: bool,
    pub length: R,
}

/// What goes with some values of the unknowns.
#[derive(Clone, Copy)]
pub struct Solution<R> {
    /// T, and the factor that the host gets it with.
    pub stress: Sym<R>,
    pub scale: R,
    pub flow: Flow<R>,
    pub flow_stress: R,
    /// Ψ without that factor, and with it the work and the host's share of that.
    pub stored: R,
    pub work: R,
    pub heat: R,
}

impl<'a, R: Real> Problem<'a, R> {
    #[inline(always)]
    pub fn new(point: &Point<'a, R>, trial: &Sym<R>, normal: [R; 3]) -> Self {
        let Point { material, settings, old, length, .. } = *point;
        let derived = &material.derived;
        let active = Active::new(|place| match place {
            THICKNESS => settings.plane_stress,
            STIFFNESS => material.stiffening.is_some(),
            RISE => derived.heats_itself || (derived.feels_temperature && settings.with_thermal_slopes),
            _ => settings.plasticity(material).is_some(),
        });
        Self {
            material,
            settings,
            active,
            feels_pressure: settings.plasticity(material).is_none() || material.feels_pressure(),
            records: old.records,
            history: History::load(material, old.records),
            gamma: old.gamma,
            trial: *trial,
            normal: if settings.plane_stress { Sym::dyad(normal) } else { Sym::zero() },
            cold: point.cold(),
            has_temperature: point.temperature.is_some(),
            length,
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Problem<'a, f64> {
        let Self { material, settings, active, feels_pressure, has_temperature, .. } = *self;
        let records = self.records.lane(lane);
        Problem {
            material,
            settings,
            active,
            feels_pressure,
            records,
            history: History::load(material, records),
            gamma: self.gamma.lane(lane),
            trial: self.trial.lane(lane),
            normal: self.normal.lane(lane),
            cold: self.cold.lane(lane),
            has_temperature,
            length: self.length.lane(lane),
        }
    }

    /// The material after a rise of temperature. One with tables comes alone, and not on lanes.
    #[inline(always)]
    pub fn material_after(&self, rise: R) -> Option<Tuned<'a>> {
        self.material.for_point((self.cold + rise).lane(0), self.records)
    }

    /// Etr less the thermal strain.
    #[inline(always)]
    pub fn mechanical<D: Real<Plain = R>>(&self, material: &Material, temperature: D) -> Sym<D> {
        let trial = Sym::constant(&self.trial);
        match &material.expansion {
            Some(law) if self.has_temperature => trial - law.strain(temperature),
            // A perturbation wants the slope all the same.
            Some(law) if self.settings.elastic => {
                trial - law.strain(D::splat(law.reference_temperature).along(R::one(), temperature))
            }
            _ => trial,
        }
    }

    /// Puts the residuals and the results in the rows of `system`, with their slopes in N unknowns from the `first` on.
    #[inline(always)]
    pub fn evaluate<const N: usize>(
        &self,
        material: &Material,
        x: &Unknowns<R>,
        first: usize,
        system: &mut System<R>,
    ) -> Solution<R> {
        macro_rules! unknown {
            ($place:expr) => {
                Dual::<R, N>::variable(
                    x[$place],
                    self.active.columns[$place].map_or(N, |at| at.wrapping_sub(first)),
                )
            };
        }
        let ((mean, deviator), temperature) =
            (parts(array![a < 6 => unknown!(a)]), unknown!(RISE) + Dual::constant(self.cold));

        // The flow rule and the yield condition, and T = ξ + ΣX.
        let (mut flow, mut stress, mut k) =
            (Flow::new(Sym::zero(), Dual::zero()), deviator.shifted(mean), Dual::zero());
        if let Some(laws) = self.settings.plasticity(material) {
            let felt = if self.feels_pressure { stress } else { deviator };
            flow = laws.flow(&felt, unknown!(FLUIDITY) * material.elasticity.shear().recip());
            let conditions = laws.conditions(Dual::constant(self.gamma), temperature, &self.settings.clock);
            let at_rest = flow.multiplier.chain(laws.at_rest(self.gamma + flow.multiplier.value, R::one()));
            k = laws
                .in_motion((at_rest * conditions.softening, Dual::zero()), &conditions, flow.multiplier)
                .0;
            system.put(FLUIDITY, first, shortfall(flow.equivalent, k));
            for backstress in &laws.backstresses {
                stress = stress + backstress.after(self.records, &flow);
            }
        }

        // T = g ℂ:Ee, with Ee = Etr − ΔE.
        let compliance = material.elasticity.compliance();
        let linear = compliance.splat().apply(&stress.value());
        let mut elastic = Sym(array![a < 6 => stress.chain(linear[a], splat(compliance[a]))]);
        if let Some(law) = &material.falling_modulus {
            elastic = elastic * law.factor(flow.multiplier + Dual::constant(self.gamma)).recip();
        }
        let mut stored = stress.value().dot(&elastic.value()) * 0.5;
        if let Some(law) = &material.stiffening {
            let give = exp(-unknown!(STIFFNESS));
            elastic = elastic * give;
            let w = stress.dot(&elastic) * give;
            system.put(STIFFNESS, first, law.residual(unknown!(STIFFNESS), w));
            stored = law.energy(w.value);
        }
        let mut trial = self.mechanical(material, temperature);
        if self.settings.plane_stress {
            trial = trial.plus(unknown!(THICKNESS), &Sym::constant(&self.normal));
            system.put(THICKNESS, first, stress.chain(stress.value().dot(&self.normal), self.normal.0));
        }
        let imbalance = coordinates(&(elastic + flow.strain - trial));
        let _ = array![a < 6 => system.put(a, first, imbalance[a])];

        // What the host gets, and the heat.
        let (mut scale, mut scaled) = (Dual::one(), stress);
        if material.damage.is_some() {
            scale = scale - flow.multiplier.chain(self.history.damage(flow.multiplier.value, self.length));
            scaled = stress * scale;
        }
        let _ = array![a < 6 => system.put(STRESS + a, first, scaled[a])];
        let (mut rise, mut heat) = (unknown!(RISE), Dual::zero());
        if let Some(law) = &material.heating {
            let work = scaled.dot(&flow.strain);
            (rise, heat) = (rise - work * law.warming(), work * law.for_host());
            heat = heat.along(-heat.value * self.thinning(x[THICKNESS]), unknown!(THICKNESS));
        }
        system.put(RISE, first, rise);
        system.put(HEAT, first, heat);

        let (work, flow) = (scaled.value().dot(&flow.strain.value()), flow.value());
        Solution {
            stress: stress.value(),
            scale: scale.value,
            flow,
            flow_stress: k.value,
            stored,
            work,
            heat: heat.value,
        }
    }

    /// The slope of ln F₃₃ in the thickness strain. The host's heat is per current volume, and its F lacks that part.
    #[inline(always)]
    fn thinning(&self, thickness: R) -> R {
        match self.settings.measure(self.material) {
            Measure::Logarithmic => R::one(),
            Measure::Green => (thickness * 2.0 + 1.0).recip(),
            Measure::Small => R::zero(),
        }
    }
}

/// How far a stress lies below its limit. Above it this is limit/stress − 1, which is linear in the fluidity for von
/// Mises without hardening. A limit that has softened to nothing says that the flow is too large.
#[inline(always)]
fn shortfall<R: Real>(stress: R, limit: R) -> R {
    R::select(limit.above(0.0), (limit - stress) / limit.no_less_than(stress), R::one())
}
