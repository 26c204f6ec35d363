//! The return for isotropic elasticity and von Mises with backstresses.
//!
//! With η = dev ℂ:Etr − recalled backstress, the flow is along η, and φ(η) = k + (3μ + 3h/2) Δγ.

use super::common::{Return, Start, unless_softened};
use super::search::{Consistency, MultiplierSolver};
use crate::material::{Material, Plasticity, kinematic};
use crate::tensor::{Map, Mask, Mat3, Real, Sym, map};

/// D = K I ⊗ I + `shear` ℙ + (`along` ΔE + `across` r) ⊗ ΔE, where r is the recalled backstress's slope in Δγ.
pub struct Moduli<R> {
    bulk: f64,
    shear: R,
    along: R,
    across: R,
    recalled_slope: Sym<R>,
}

struct Iterate<R> {
    eta: Sym<R>,
    recalled_slope: Sym<R>,
    phi: R,
    /// n:r, by which φ falls.
    fall: R,
    /// One over the slope of the right side less the left.
    give: R,
    consistency: Consistency<R>,
}

#[inline(always)]
pub fn solve<R: Real>(
    material: &Material,
    plasticity: &Plasticity,
    trial: &Sym<R>,
    start: &Start<R>,
) -> (Return<R>, Moduli<R>) {
    let (two_mu, bulk) = material.elasticity.isotropic_moduli();
    let drive = trial.deviator() * R::splat(two_mu);
    let problem = Problem { start, drive, three_mu: 1.5 * two_mu };
    let mut at = problem.at(R::zero(), (start.flow_stress[0], start.flow_stress[1]));
    let mut solver = MultiplierSolver::new(plasticity, start, at.consistency.ratio);
    let (mut flow, mut share, mut along, mut across) = (Sym::zero(), R::zero(), R::zero(), R::zero());
    if solver.yielded.any() {
        solver.begin(at.consistency.step);
        loop {
            at = problem.at(solver.multiplier, start.resistance(plasticity, solver.multiplier));
            if solver.is_done(&at.consistency) {
                break;
            }
        }
        solver.finish(at.consistency.step);
        let (step, multiplier, yielded) =
            (solver.last_step, solver.multiplier + solver.last_step, solver.yielded);
        let reach = R::select(yielded, multiplier * 1.5 / (-step).fma(at.fall, at.phi), R::zero());
        (flow, share) = (at.eta.plus(-step, &at.recalled_slope) * reach, reach * two_mu);

        // With n = ΔE/Δγ: dΔγ = 2μ `give` n:dEtr, and dn is dη across n.
        let inverse = R::select(multiplier.above(1e-140), multiplier.recip(), R::zero());
        let (turning, growth) = (share * (2.0 / 3.0), at.give * two_mu);
        along = R::select(
            yielded,
            (turning * two_mu - growth * turning.fma(at.fall, R::splat(two_mu))) * inverse * inverse,
            along,
        );
        across = R::select(yielded, growth * share * inverse, across);
    }
    let stress = drive.plus(R::splat(-two_mu), &flow).shifted((trial[0] + trial[1] + trial[2]) * bulk);
    let shear = (R::one() - share) * two_mu;
    (solver.result(stress, flow), Moduli { bulk, shear, along, across, recalled_slope: at.recalled_slope })
}

struct Problem<'a, R> {
    start: &'a Start<'a, R>,
    drive: Sym<R>,
    three_mu: f64,
}

impl<R: Real> Problem<'_, R> {
    #[inline(always)]
    fn at(&self, multiplier: R, (k, k_slope): (R, R)) -> Iterate<R> {
        let back = kinematic::sum(self.start.backstresses, self.start.records, multiplier);
        let (eta, recalled_slope) = (self.drive - back.recalled.deviator(), back.recalled_slope.deviator());
        let square = eta.dot(&eta) * 1.5;
        let (phi, stiffness) = (square.sqrt(), back.modulus.fma(R::splat(1.5), R::splat(self.three_mu)));
        let fall = eta.dot(&recalled_slope) * 1.5 * (square + 1e-300).recip() * phi;
        let resistance = multiplier.fma(stiffness, k);
        let give = ((back.modulus_slope * 1.5).fma(multiplier, stiffness + k_slope) + fall).recip();
        let consistency =
            Consistency { ratio: unless_softened(k, phi / resistance), step: (phi - resistance) * give };
        Iterate { eta, recalled_slope, phi, fall, give, consistency }
    }
}

impl<R: Real> Moduli<R> {
    /// The components after a `turn` of the material axes, which gave `flow`.
    #[inline(always)]
    pub fn turned_components(&self, flow: &Mat3<R>, turn: &Mat3<R>) -> Map<R> {
        let right = Sym(flow.components());
        let left = (right * self.along)
            .plus(self.across, &Sym(self.recalled_slope.matrix().transformed(turn).components()));
        let cross = self.shear.fma(R::splat(-1.0 / 3.0), R::splat(self.bulk));
        map![a, b < 6 => match (a < 3 && b < 3, a == b) {
            (true, same) => left[a].fma(right[b], if same { cross + self.shear } else { cross }),
            (false, true) => left[a].fma(right[b], self.shear * 0.5),
            (false, false) => left[a] * right[b],
        }]
    }
}
