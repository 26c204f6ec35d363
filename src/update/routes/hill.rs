//! Orthotropic elasticity and quadratic yield with isotropic hardening: Hill's case.

use crate::material::modes::Modes;
use crate::material::{Material, Measure, Plasticity};
use crate::tensor::{Map, Mask, Mat3, Real, Sym};
use crate::update::plastic_flow;
use crate::update::point::{Outcome, Point, Route};
use crate::update::return_map::orthotropic;
use crate::update::trial::Trial;

pub struct Hill;

pub struct Linearisation<R: Real> {
    trial: Trial<R>,
    moduli: orthotropic::Moduli<R>,
    /// T in the eigenbasis, and the rotation that took it there.
    stress: Mat3<R>,
    turn: Mat3<R>,
}

impl Route for Hill {
    const PLAIN: bool = true;
    type Linearisation<R: Real> = Linearisation<R>;

    #[inline(always)]
    fn advance<R: Real>(point: &Point<'_, R>, outcome: &mut Outcome<R>) -> Self::Linearisation<R> {
        let Point { material, settings, ref old, .. } = *point;
        let (plasticity, modes) = laws(material);
        let has_gradient = settings.form.has_gradient();

        let start = point.start();
        let trial = Trial::new(&point.deformation, has_gradient, &old.plastic, Measure::Logarithmic, false);
        let turn = trial.turn_from(&settings.axes);
        let strain = Sym::from_matrix(&turn.transpose().orthonormal_dyads(trial.strain));
        let (result, moduli) = orthotropic::solve(material, plasticity, modes, &strain, &start);
        outcome.take(result, point.with_energy.then_some(&strain));
        outcome.possible = outcome.possible & trial.possible;

        let in_material_axes = outcome.conjugate.matrix();
        let stress;
        if outcome.flowed.any() {
            // Step 5 is two series, and step 3 fills the wait for each.
            let elastic = Mat3::diagonal(trial.strain) - outcome.strain.matrix().transformed(&turn);
            let target = plastic_flow::target(Measure::Logarithmic, &elastic);
            stress = in_material_axes.transformed(&turn);
            let increment = plastic_flow::increment(trial.green, &target, None);
            outcome.stress = trial.host_stress(&stress);
            outcome.plastic = point.plastic_after(&increment.transformed(&trial.vectors), outcome.flowed);
        } else {
            stress = in_material_axes.transformed(&turn);
            outcome.stress = trial.host_stress(&stress);
        }
        Linearisation { trial, moduli, stress, turn }
    }

    #[inline(always)]
    fn tangent<R: Real>(material: &Material, at: &Linearisation<R>) -> Map<R> {
        at.trial.host_tangent::<false>(
            &at.moduli.turned_components(laws(material).1, &at.turn),
            &at.stress,
            true,
        )
    }
}

#[inline(always)]
fn laws(material: &Material) -> (&Plasticity, &Modes) {
    let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
    (plasticity, material.modes().expect("with a quadratic surface"))
}
