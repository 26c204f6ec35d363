//! Isotropic elasticity and von Mises: everything is diagonal in the eigenbasis of Ctr. It includes Johnson and
//! Cook's case, in which the point softens by its own heat.

use crate::material::{Material, Measure};
use crate::tensor::{Map, Mask, Mat3, Real, Sym, array};
use crate::update::plastic_flow::coaxial_increment;
use crate::update::point::{Outcome, Point, Route};
use crate::update::return_map::radial;
use crate::update::trial::Trial;

pub struct VonMises;

impl Route for VonMises {
    const PLAIN: bool = true;
    type Linearisation<R: Real> = (Trial<R>, radial::Moduli<R>, [R; 3]);

    #[inline(always)]
    fn advance<R: Real>(point: &Point<'_, R>, outcome: &mut Outcome<R>) -> Self::Linearisation<R> {
        let Point { material, settings, ref old, .. } = *point;
        let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
        let has_gradient = settings.form.has_gradient();

        let trial = Trial::new(&point.deformation, has_gradient, &old.plastic, Measure::Logarithmic, false);
        let (result, moduli) = radial::solve(material, plasticity, trial.strain, &point.start());
        outcome.take(result, point.with_energy.then_some(&Sym::diagonal(trial.strain)));
        if outcome.flowed.any() {
            let increment = trial.vectors.orthonormal_dyads(coaxial_increment(&outcome.strain));
            outcome.plastic = point.plastic_after(&increment, outcome.flowed);
        }
        let stress = array![i < 3 => outcome.conjugate[i]];
        (outcome.stress, outcome.possible) =
            (trial.coaxial_host_stress(stress), outcome.possible & trial.possible);
        (trial, moduli, stress)
    }

    #[inline(always)]
    fn tangent<R: Real>(_: &Material, (trial, moduli, stress): &Self::Linearisation<R>) -> Map<R> {
        trial.host_tangent::<true>(&moduli.components(), &Mat3::diagonal(*stress), true)
    }
}
