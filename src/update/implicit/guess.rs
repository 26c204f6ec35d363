//! Where the general return starts: the closed forms, with the laws' own unknowns as they were.

use super::problem::Problem;
use super::unknowns::*;
use crate::material::flow::FlowRule;
use crate::material::{Conditions, Material, kinematic};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Real, Sym, rarely};
use crate::update::return_map::{Start, return_map};

impl<R: Real> Problem<'_, R> {
    /// Also gives the iterations that it took.
    #[inline(always)]
    pub fn guess(&self) -> Option<(Unknowns<R>, u32)> {
        let (mut x, material) = ([R::zero(); COUNT], self.material_after(R::zero())?);
        let mut start = Start::new(&material, self.settings, self.records, self.gamma, self.cold);
        if start.plasticity.is_some_and(|laws| matches!(laws.rule, FlowRule::Cone(_))) {
            // Its unknown is the trial deviator, or nearly so.
            start.plasticity = None;
        }

        // Backstresses that the closed forms cannot move only shift the stress, which is much cheaper.
        let (mut trial, mut shift) = (self.plain_trial(&material, self.cold), Sym::zero());
        if start.plasticity.is_some() && matches!(start.backstresses, [only] if only.constants.c == 0.0) {
            shift = kinematic::sum(std::mem::take(&mut start.backstresses), self.records, R::zero()).recalled;
            shift = shift.shifted(-shift.dot(&self.normal));
            trial = trial
                - material.elasticity.compliance().splat().apply(&shift)
                    * material.stiffness_factor(self.gamma).recip();
        }
        let normal = self.settings.plane_stress.then_some(&self.normal);
        let (found, thickness) = return_map(&material, &trial, normal, &start, None);
        let g = material.stiffness_factor(self.gamma + found.multiplier);
        let (stress, mut relative) = (found.stress * g + shift, found.stress * g);
        if let Some(laws) = start.plasticity {
            let back = kinematic::sum(start.backstresses, self.records, found.multiplier);
            relative = (relative - back.recalled * g)
                .plus(-back.modulus * g, &found.flow)
                .shifted(shift.trace() * (1.0 / 3.0));
            let k = start.resistance(laws, found.multiplier).0 * g;
            let fluidity =
                R::select(k.above(0.0), found.multiplier * material.elasticity.shear() / k, R::zero());
            x[FLUIDITY] = if laws.surface.linear_term().is_some() { found.multiplier } else { fluidity };
        }
        x[..6].copy_from_slice(&coordinates(&relative));
        (x[THICKNESS], x[VOIDS]) = (thickness, self.history.voids(&material));
        if self.active.column(CREEP).is_some() {
            let (conditions, material) = (start.conditions, &*material);
            x[CREEP] = rarely!(R, self.guess_creep(material, &stress, conditions));
        }
        if self.material.derived.heats_itself {
            x[RISE] = stress.dot(&found.flow) * material.warming();
        }
        Some((x, found.iterations))
    }

    /// The creep that this stress makes, or less if that would relax all of it.
    #[inline(always)]
    fn guess_creep(&self, material: &Material, stress: &Sym<R>, conditions: Conditions<'_, R>) -> R {
        let Some(laws) = &material.plasticity else { return R::zero() };
        let Some((law, place)) = laws.creep.zip(laws.creep_strain) else { return R::zero() };
        let (phi, [gamma]) = (laws.surface.at(stress).0, self.records.get(place));
        let whole = phi * (1.5 * material.elasticity.shear()).recip();
        let mut creep = whole;
        for _ in 0..3 {
            let (needed, slope) = law.stress(&Conditions { gamma, ..conditions }, creep);
            creep = (creep * exp(ln(phi / needed) * needed / (slope * creep)))
                .no_less_than(R::splat(SMALLEST))
                .no_more_than(whole);
        }
        creep / (creep / whole * (0.5 * law.exponent()) + 1.0)
    }
}
