//! Isotropic elasticity and von Mises with backstresses: only they have to be turned.

use crate::material::{Material, Measure};
use crate::tensor::{Map, Mask, Mat3, Real, Sym, mat3};
use crate::update::plastic_flow;
use crate::update::point::{Outcome, Point, Route};
use crate::update::return_map::chaboche;
use crate::update::settings::Settings;
use crate::update::trial::Trial;

pub struct Chaboche;

pub struct Linearisation<R: Real> {
    trial: Trial<R>,
    moduli: chaboche::Moduli<R>,
    /// T and ΔE in the eigenbasis, and the rotation that took them there.
    stress: Mat3<R>,
    flow: Mat3<R>,
    turn: Mat3<R>,
}

impl Route for Chaboche {
    const PLAIN: bool = false;
    type Linearisation<R: Real> = Linearisation<R>;

    #[inline(always)]
    fn is_plane(_: &Settings) -> bool {
        false
    }

    #[inline(always)]
    fn advance<R: Real>(point: &Point<'_, R>, outcome: &mut Outcome<R>) -> Self::Linearisation<R> {
        let Point { material, settings, ref old, .. } = *point;
        let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
        let has_gradient = settings.form.has_gradient();

        let start = point.start();
        let trial = Trial::new(&point.deformation, has_gradient, &old.plastic, Measure::Logarithmic, false);
        let turn = trial.turn_from(&settings.axes);
        let strain = Sym::from_matrix(&turn.transpose().orthonormal_dyads(trial.strain));
        let (result, moduli) = chaboche::solve(material, plasticity, &strain, &start);
        outcome.take(result, point.with_energy.then_some(&strain));

        let flow = outcome.strain.matrix().transformed(&turn);
        let elastic = Mat3::diagonal(trial.strain) - flow;
        let (two_mu, bulk) = material.elasticity.isotropic_moduli();
        let mean = Mat3::diagonal(trial.strain).trace() * (bulk - two_mu / 3.0);
        let stress = mat3![i, j => if i == j { elastic[i][i].fma(R::splat(two_mu), mean) } else { elastic[i][j] * two_mu }];
        if outcome.flowed.any() {
            let target = plastic_flow::target(Measure::Logarithmic, &elastic);
            let increment = plastic_flow::increment(trial.green, &target, None);
            outcome.plastic = point.plastic_after(&increment.transformed(&trial.vectors), outcome.flowed);
        }
        (outcome.stress, outcome.possible) = (trial.host_stress(&stress), outcome.possible & trial.possible);
        Linearisation { trial, moduli, stress, flow, turn }
    }

    #[inline(always)]
    fn tangent<R: Real>(_: &Material, at: &Linearisation<R>) -> Map<R> {
        at.trial.host_tangent::<false>(&at.moduli.turned_components(&at.flow, &at.turn), &at.stress, false)
    }
}
