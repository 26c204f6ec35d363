//! Where the general return starts: the closed forms, with the laws' own unknowns as they were.

use super::problem::Problem;
use super::unknowns::*;
use crate::material::flow::{Flow, FlowRule};
use crate::material::{Conditions, Material, kinematic};
use crate::tensor::elementary::{exp, ln};
use crate::tensor::{Dual, Real, Sym, rarely};
use crate::update::return_map::{Return, Start, return_map};

impl<R: Real> Problem<'_, R> {
    /// Also gives the iterations that it took.
    #[inline(always)]
    pub fn guess(&self) -> Option<(Unknowns<R>, u32)> {
        let (mut x, material) = ([R::zero(); COUNT], &*self.material_after(R::zero())?);
        let mut start = Start::new(material, self.settings, self.records, self.gamma, self.cold);
        // A cone's unknown is the trial deviator, or nearly so.
        start.plasticity = start.plasticity.filter(|laws| !matches!(laws.rule, Some(FlowRule::Cone(_))));
        let (found, thickness, shift) = self.closed_form(material, &mut start);

        let g = material.stiffness_factor(self.gamma + found.multiplier);
        let (stress, mut relative) = (found.stress * g + shift, found.stress * g);
        if let Some(laws) = start.plasticity {
            let back = kinematic::sum(start.backstresses, self.records, found.multiplier);
            relative = (relative - back.recalled * g).plus(-back.modulus * g, &found.flow);
            let k = start.resistance(laws, found.multiplier).0 * g;
            let fluidity =
                R::select(k.above(0.0), found.multiplier * self.material.elasticity.shear() / k, R::zero());
            x[FLUIDITY] = if laws.surface.linear_term().is_some() { found.multiplier } else { fluidity };
        }
        x[..6].copy_from_slice(&coordinates(&relative.shifted(shift.trace() * (1.0 / 3.0))));
        (x[THICKNESS], x[OWN]) = (thickness, self.history.own(material));
        if self.active.column(CREEP).is_some() {
            let conditions = start.conditions;
            x[CREEP] = rarely!(R, self.guess_creep(material, &stress, conditions));
        }
        if self.material.derived.heats_itself {
            x[RISE] = stress.dot(&found.flow) * material.warming();
        }
        Some((x, found.iterations))
    }

    /// The return, its thickness strain, and the shift of its stress by a backstress that the closed forms cannot move.
    /// A second return, with that backstress where the first has taken it, saves a tenth of Yoshida and Uemori's time.
    #[inline(always)]
    fn closed_form(&self, material: &Material, start: &mut Start<'_, R>) -> (Return<R>, R, Sym<R>) {
        let (trial, mut shift, mut moving) = (self.plain_trial(material, self.cold), Sym::zero(), None);
        if let (Some(laws), [only]) = (start.plasticity, start.backstresses)
            && only.like().is_none()
        {
            (shift, moving, start.backstresses) = (only.before(self.records), Some((laws, only)), &[]);
        }
        let (normal, g) =
            (self.settings.plane_stress.then_some(&self.normal), material.stiffness_factor(self.gamma));
        loop {
            let level = shift.shifted(-shift.dot(&self.normal));
            let relative = trial - material.elasticity.compliance().splat().apply(&level) * g.recip();
            let (found, thickness) = return_map(material, &relative, normal, start, None);
            let Some((laws, backstress)) = moving.take() else { return (found, thickness, level) };

            let Return { stress, flow: strain, multiplier, .. } = found;
            let flow = Flow {
                multiplier,
                ..Flow::new(R::zero(), stress.deviator(), (start.flow_stress[0], strain))
            };
            let mut change = shift * -R::one();
            backstress.add_to(&mut change, self.records, &flow, (laws, self.settings.clock.duration));
            // The more it moves, the less flows.
            let relief = strain.dot(&strain) * g * material.elasticity.shear() + 1e-200;
            shift = shift.plus(relief / (relief + change.dot(&strain).abs()), &change);
        }
    }

    /// The creep that this stress makes, or less if that would relax all of it.
    #[inline(always)]
    fn guess_creep(&self, material: &Material, stress: &Sym<R>, conditions: Conditions<'_, R>) -> R {
        let Some(laws) = &material.plasticity else { return R::zero() };
        let Some((law, place)) = laws.creep.as_ref().zip(laws.creep_strain) else { return R::zero() };
        let (phi, [gamma]) = (laws.surface.at(stress).0, self.records.get(place));
        let whole = phi * (1.5 * material.elasticity.shear()).recip();
        let mut creep = whole;
        for _ in 0..3 {
            let (needed, slope) =
                law.stress(&Conditions { gamma, ..conditions }.held(), Dual::of(creep)).pair();
            creep = (creep * exp(ln(phi / needed) * needed / (slope * creep)))
                .no_less_than(R::splat(SMALLEST))
                .no_more_than(whole);
        }
        creep / (creep / whole * (0.5 * laws.creep_exponent.value) + 1.0)
    }
}
