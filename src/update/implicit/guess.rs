//! Where the general return starts: the closed forms, with the laws' own unknowns as they were.

use super::equations::Problem;
use super::unknowns::*;
use crate::material::kinematic;
use crate::tensor::{Dual, Real, array};
use crate::update::return_map::{Start, return_map};

impl<R: Real> Problem<'_, R> {
    /// Also gives the iterations that it took.
    #[inline(always)]
    pub fn guess(&self) -> Option<(Unknowns<R>, u32)> {
        let (mut x, material) = ([R::zero(); COUNT], self.material_after(R::zero())?);
        let mut start = Start::new(&material, self.settings, self.records, self.gamma, self.cold);
        // A return with the stiffness g ℂ is one with the flow stress k/g.
        let g = if let Some(law) = &material.falling_modulus { law.factor(self.gamma) } else { R::one() };
        let weakening = g.recip();
        start.conditions.softening = start.conditions.softening * weakening;
        start.flow_stress = array![n < 6 => start.flow_stress[n] * weakening];

        let trial = self.mechanical::<Dual<R, 0>>(&material, Real::constant(self.cold)).value();
        let normal = self.settings.plane_stress.then_some(&self.normal);
        let (found, thickness) = return_map(&material, &trial, normal, &start, None);
        let mut relative = found.stress;
        if let Some(laws) = start.plasticity {
            let back = kinematic::sum(&laws.backstresses, self.records, found.multiplier);
            relative = (relative - back.recalled).plus(-back.modulus, &found.flow);
            let k = laws.flow_stress(&start.conditions, found.multiplier).0 * g;
            x[FLUIDITY] =
                R::select(k.above(0.0), found.multiplier * material.elasticity.shear() / k, R::zero());
        }
        x[..6].copy_from_slice(&coordinates(&(relative * g)));
        x[THICKNESS] = thickness;
        if self.material.derived.heats_itself {
            x[RISE] = found.stress.dot(&found.flow) * g * material.warming();
        }
        Some((x, found.iterations))
    }
}
