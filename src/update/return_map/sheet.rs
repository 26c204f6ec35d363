//! The return in the three components of plane stress.

use super::common::{Return, Start};
use super::convex::{self, Plane};
use super::diagonal::Problem;
use crate::material::Plasticity;
use crate::material::sheet::Sheet;
use crate::tensor::{Map, Mask, Real, Sym, array, map};

/// For the stiffness g ℂ.
#[inline(always)]
pub fn solve<R: Real>(
    sheet: &Sheet,
    plasticity: &Plasticity,
    g: f64,
    trial: &Sym<R, 3>,
    start: &Start<R>,
    moduli: Option<&mut Map<R, 3>>,
) -> Return<R, 3> {
    let Some(modes) = sheet.modes.as_ref().filter(|_| plasticity.backstresses.is_empty()) else {
        return convex::solve(Plane { sheet, g }, plasticity, trial, start, moduli);
    };
    // g stretches the stress modes by its root, and shrinks the strain modes.
    let (root, stress_modes) = (g.sqrt(), modes.stress.splat::<R>().scaled(R::splat(g.sqrt())));
    let lambda = array![a < 3 => modes.lambda[a] * g];
    let (problem, mut solver) = Problem::new(plasticity, lambda, stress_modes.apply(trial).0, start);
    let (mut flow, mut in_modes) = (Sym::zero(), Map::diagonal([R::one(); 3]));
    if solver.yielded.any() {
        let found = problem.solve(plasticity, start, &mut solver);
        flow = modes.strain.splat().transpose().apply(&Sym(found.strain)) * R::splat(root.recip());
        in_modes = map![a, b < 3 => {
            let coupling = found.relief[a] * found.scale * found.relief[b];
            if a == b { coupling + found.diagonal[a] } else { coupling }
        }];
    }
    if let Some(moduli) = moduli {
        *moduli = in_modes.mirrored().sandwiched(&stress_modes.transpose()).mirrored();
    }
    solver.result(Sym(array![a < 3 => (trial[a] - flow[a]) * (g * sheet.moduli[a])]), flow)
}
