//! Orthotropic elasticity and quadratic yield with isotropic hardening: Hill's case.

use crate::material::{Material, Measure, Plasticity, modes::Modes};
use crate::tensor::{Mask, Mat3, Mat6, Real, Sym};
use crate::update::kernel::{Kernel, Outcome, Route};
use crate::update::plastic_flow;
use crate::update::return_map::modal;
use crate::update::trial::Trial;

pub struct Orthotropic;

impl Route for Orthotropic {
    const PLAIN: bool = true;
    type Linearisation<R: Real> = (Trial<R>, modal::Moduli<R>, Mat3<R>, Mat3<R>);

    #[inline(always)]
    fn advance<R: Real>(kernel: &Kernel<'_, R>) -> (Outcome<R>, Self::Linearisation<R>) {
        let Kernel { material, settings, ref old, .. } = *kernel;
        let (plasticity, modes) = laws(material);
        let has_gradient = settings.form.has_gradient();

        let trial = Trial::new(&kernel.deformation, has_gradient, &old.plastic, Measure::Logarithmic, false);
        let start = kernel.start(Some(plasticity));
        let turn = trial.turn_from(&settings.axes);
        let strain = Sym::from_matrix(&turn.transpose().dyads(trial.strain));
        let (local, moduli) = modal::solve::<R, true>(material, plasticity, modes, R::one(), &strain, &start);
        let energy = kernel.energy(&strain, &local, None);
        let stress = local.stress.matrix().transformed(&turn);
        let (mut plastic, flowed) = (old.plastic, local.multiplier.above(0.0));
        if flowed.any() {
            let elastic = Mat3::diagonal(trial.strain) - local.flow.matrix().transformed(&turn);
            let increment = plastic_flow::increment(Measure::Logarithmic, trial.green, &elastic, None);
            plastic = kernel.plastic_after(&increment.transformed(&trial.vectors), flowed);
        }
        let outcome = Outcome {
            stress: trial.host_stress(&stress),
            heating: None,
            energy,
            plastic,
            thickness_strain: R::zero(),
            possible: trial.possible & local.converged,
            local,
        };
        (outcome, (trial, moduli, stress, turn))
    }

    #[inline(always)]
    fn tangent<R: Real>(
        material: &Material,
        (trial, moduli, stress, turn): &Self::Linearisation<R>,
    ) -> Mat6<R> {
        trial.host_tangent(&moduli.turned_components(laws(material).1, turn), stress, true)
    }
}

#[inline(always)]
fn laws(material: &Material) -> (&Plasticity, &Modes) {
    let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
    (plasticity, plasticity.modes.as_ref().expect("with a quadratic surface"))
}
