//! The return in the three components of plane stress.

use super::common::{Return, Start};
use super::convex;
use super::diagonal::Problem;
use crate::material::Plasticity;
use crate::material::sheet::Sheet;
use crate::tensor::{Map, Mask, Real, Sym, array, map};

#[inline(always)]
pub fn solve<R: Real>(
    sheet: &Sheet,
    plasticity: &Plasticity,
    trial: &Sym<R, 3>,
    start: &Start<R>,
    moduli: Option<&mut Map<R, 3>>,
) -> Return<R, 3> {
    let Some(modes) = sheet.modes.as_ref().filter(|_| start.backstresses.is_empty()) else {
        return convex::solve(sheet, plasticity, trial, start, moduli);
    };
    let stress_modes = modes.stress.splat::<R>();
    let (problem, mut solver) = Problem::new(plasticity, modes.lambda, stress_modes.apply(trial).0, start);
    let (mut flow, mut in_modes) = (Sym::zero(), Map::diagonal([R::one(); 3]));
    if solver.yielded.any() {
        let found = problem.solve(plasticity, start, &mut solver);
        flow = modes.strain.splat().transpose().apply(&Sym(found.strain));
        in_modes = map![a, b < 3 => {
            let coupling = found.relief[a] * found.scale * found.relief[b];
            if a == b { coupling + found.diagonal[a] } else { coupling }
        }];
    }
    if let Some(moduli) = moduli {
        *moduli = in_modes.mirrored().sandwiched(&stress_modes.transpose()).mirrored();
    }
    solver.result(Sym(array![a < 3 => (trial[a] - flow[a]) * sheet.moduli[a]]), flow)
}
