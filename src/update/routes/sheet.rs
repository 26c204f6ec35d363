//! Plane stress in its own three components, with 2×2 tensors.

use crate::material::Material;
use crate::tensor::elementary::{exp_m1, ln};
use crate::tensor::plane::{self, IN_PLANE, Mat2};
use crate::tensor::{Map, Mask, Mat3, PlaneLogarithm, Real, Sym, array, map};
use crate::update::point::{Outcome, Point, Route};
use crate::update::return_map::{Return, sheet};
use crate::update::settings::Settings;

pub struct InPlane;

pub struct Linearisation<R: Real> {
    logarithm: PlaneLogarithm<R>,
    /// D in the sheet's coordinates, and the stresses of those in the eigenbasis.
    moduli: Map<R, 3>,
    basis: Map<R, 3>,
    /// T in the eigenbasis, and the map from there to the host.
    stress: Sym<R, 3>,
    carrier: Map<R, 3>,
}

impl Route for InPlane {
    const PLAIN: bool = false;
    type Linearisation<R: Real> = Linearisation<R>;

    #[inline(always)]
    fn is_plane(_: &Settings) -> bool {
        true
    }

    #[inline(always)]
    fn advance<R: Real>(point: &Point<'_, R>, outcome: &mut Outcome<R>) -> Self::Linearisation<R> {
        let Point { material, ref old, .. } = *point;
        let plasticity = material.plasticity.as_ref().expect("this route is for plastic materials");
        let laws = material.sheet().expect("whose surface does not feel the pressure");
        let start = point.start();
        let (old_plastic, old_stretch) = (Mat2::part_of(&old.plastic), old.plastic[2][2] + 1.0);

        // 1. Trial.
        let elastic = Mat2::part_of(&point.deformation).composed(&old_plastic);
        let (green, vectors) = plane::eigensystem(elastic.green_strain());
        let logarithm = PlaneLogarithm::new(green);
        let [first, second] = logarithm.values;
        let basis = vectors.transpose().transformation() * laws.stresses.splat().transpose();
        let trial = Sym(array![a < 3 => basis[0][a].fma(first, basis[1][a] * second)]);
        let floor = (green[0] + green[1] + 1.5) * 1e-10 - 0.5;

        // 2. Return.
        let mut moduli = Map::zero();
        let Return { stress, flow, multiplier, converged, iterations } =
            sheet::solve(laws, plasticity, &trial, &start, point.with_tangent.then_some(&mut moduli));
        let thinning = flow.dot(&laws.plastic_thickness.splat());
        let thickness = stress.dot(&laws.elastic_thickness.splat()) + thinning;
        outcome.energy = [stress.dot(&(trial - flow)) * 0.5, stress.dot(&flow)];
        (outcome.flow.strain, outcome.flow.multiplier) = (flow.combination(&laws.basis()), multiplier);
        let is_sound = floor.less(green[0]) & floor.less(green[1]) & old_stretch.above(0.0);
        outcome.possible = outcome.possible & converged & is_sound & thickness.abs().below(500.0);
        (outcome.thickness_strain, outcome.iterations) = (thickness - ln(old_stretch), iterations);

        // 3. Stress.
        let (stress, carrier) = (basis.apply(&stress), elastic.deforms(&vectors).transformation());
        let host_stress = carrier.apply(&Sym(array![a < 3 => stress[a] * logarithm.derivative[a]]));
        outcome.conjugate = Sym::from_matrix(&Mat2::symmetric(stress).embedded(R::zero()));
        outcome.stress = Mat2::symmetric(host_stress).embedded(R::zero());

        // 5. State.
        outcome.plastic = old_plastic.embedded(old.plastic[2][2]);
        if multiplier.above(0.0).any() {
            let increment = plastic_increment(green, logarithm.values, basis.apply(&flow), thinning);
            let new = old_plastic.composed(&Mat2::symmetric(vectors.transformation().apply(&increment)));
            let new = new.embedded(old_stretch.fma(exp_m1(-thinning), old.plastic[2][2]));
            outcome.plastic = Mat3::select(multiplier.above(0.0), &new, &outcome.plastic);
        }
        Linearisation { logarithm, moduli, basis, stress, carrier }
    }

    /// Step 4.
    #[inline(always)]
    fn tangent<R: Real>(material: &Material, at: &Linearisation<R>) -> Map<R> {
        let scaled = map![a, b < 3 => at.basis[a][b] * at.logarithm.derivative[a]];
        let in_eigenbasis = at.moduli.sandwiched(&scaled).plus(R::one(), &at.logarithm.curvature(&at.stress));
        let carried = in_eigenbasis.sandwiched(&at.carrier);
        let carried = if material.has_symmetric_tangent() { carried.mirrored() } else { carried };
        let mut whole = Map::zero();
        let _ = map![a, b < 3 => whole.0[IN_PLANE[a]][IN_PLANE[b]] = carried[a][b]];
        whole
    }
}

/// Of Fp⁻¹, in the eigenbasis. In the plane, ΔE is its coordinates' stress `flow` plus its thickness strain.
#[inline(always)]
fn plastic_increment<R: Real>(
    green: [R; 2],
    [first, second]: [R; 2],
    flow: Sym<R, 3>,
    thinning: R,
) -> Sym<R, 3> {
    let doubled = Sym([first - flow[0] - thinning, second - flow[1] - thinning, -flow[2]]) * R::splat(2.0);
    let determinants = exp_m1((first + second).fma(R::splat(2.0), thinning));
    plane::mean_with_inverse(
        array![i < 2 => green[i] + green[i]],
        &plane::exp_minus_one(doubled),
        determinants,
    )
}
