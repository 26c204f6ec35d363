//! Isotropic elasticity and von Mises: everything is diagonal in the eigenbasis of Ctr.

use crate::material::{Material, Measure};
use crate::tensor::{Mask, Mat3, Mat6, Real, Sym, array};
use crate::update::kernel::{Kernel, Outcome, Route};
use crate::update::plastic_flow::coaxial_increment;
use crate::update::return_map::radial;
use crate::update::trial::Trial;

pub struct Radial;

impl Route for Radial {
    const PLAIN: bool = true;
    type Linearisation<R: Real> = (Trial<R>, radial::Moduli<R>, [R; 3]);

    #[inline(always)]
    fn advance<R: Real>(kernel: &Kernel<'_, R>) -> (Outcome<R>, Self::Linearisation<R>) {
        let Kernel { material, settings, ref old, .. } = *kernel;
        let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
        let has_gradient = settings.form.has_gradient();

        let trial = Trial::new(&kernel.deformation, has_gradient, &old.plastic, Measure::Logarithmic, false);
        let start = kernel.start(Some(plasticity));
        let (local, moduli) = radial::solve(material, plasticity, trial.strain, &start);
        let energy = kernel.energy(&Sym::diagonal(trial.strain), &local, None);
        let (stress, flowed) = (array![i < 3 => local.stress[i]], local.multiplier.above(0.0));
        let mut plastic = old.plastic;
        if flowed.any() {
            plastic = kernel
                .plastic_after(&trial.vectors.orthonormal_dyads(coaxial_increment(&local.flow)), flowed);
        }
        let outcome = Outcome::new(&trial, local, trial.coaxial_host_stress(stress), energy, plastic);
        (outcome, (trial, moduli, stress))
    }

    #[inline(always)]
    fn tangent<R: Real>(_: &Material, (trial, moduli, stress): &Self::Linearisation<R>) -> Mat6<R> {
        trial.host_tangent(&moduli.components(), &Mat3::diagonal(*stress), true)
    }
}
