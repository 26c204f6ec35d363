//! Plane stress in its own three components, with 2×2 tensors.

use crate::material::Material;
use crate::tensor::elementary::{exp_m1, ln};
use crate::tensor::plane::{self, IN_PLANE, Mat2};
use crate::tensor::{Map, Mask, Mat3, PlaneLogarithm, Real, Sym, array, map};
use crate::update::point::{Local, Outcome, Point, Route};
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
    fn advance<R: Real>(point: &Point<'_, R>) -> (Outcome<R>, Self::Linearisation<R>) {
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

        // 2. Return.
        let mut moduli = Map::zero();
        let local = sheet::solve(laws, plasticity, &trial, &start, point.with_tangent.then_some(&mut moduli));
        let energy = [local.stress.dot(&(trial - local.flow)) * 0.5, local.stress.dot(&local.flow)];
        let thinning = local.flow.dot(&laws.plastic_thickness.splat());

        // 3. Stress.
        let (stress, carrier) = (basis.apply(&local.stress), elastic.deforms(&vectors).transformation());
        let host_stress = carrier.apply(&Sym(array![a < 3 => stress[a] * logarithm.derivative[a]]));

        // 5. State. In the plane, ΔE is its coordinates' stress plus its thickness strain.
        let (flowed, mut plastic) = (local.multiplier.above(0.0), old_plastic.embedded(old.plastic[2][2]));
        if flowed.any() {
            let flow = basis.apply(&local.flow);
            let doubled =
                Sym([first - flow[0] - thinning, second - flow[1] - thinning, -flow[2]]) * R::splat(2.0);
            let determinants = exp_m1((first + second).fma(R::splat(2.0), thinning));
            let squares = array![i < 2 => green[i] + green[i]];
            let increment = plane::mean_with_inverse(squares, &plane::exp_minus_one(doubled), determinants);
            let new = old_plastic.composed(&Mat2::symmetric(vectors.transformation().apply(&increment)));
            plastic = Mat3::select(
                flowed,
                &new.embedded(old_stretch.fma(exp_m1(-thinning), plastic[2][2])),
                &plastic,
            );
        }
        let trial_thickness = local.stress.dot(&laws.elastic_thickness.splat()) + thinning;

        let floor = (green[0] + green[1] + 1.5) * 1e-10 - 0.5;
        let possible = floor.less(green[0])
            & floor.less(green[1])
            & old_stretch.above(0.0)
            & trial_thickness.abs().below(500.0);
        let Return { multiplier, converged, iterations, .. } = local;
        let (conjugate, flow) =
            (Mat2::symmetric(stress).embedded(R::zero()), local.flow.combination(&laws.basis()));
        let result = Return { stress: Sym::from_matrix(&conjugate), flow, multiplier, converged, iterations };
        let mut outcome = Local::new(result, energy).outcome(
            possible,
            Mat2::symmetric(host_stress).embedded(R::zero()),
            plastic,
        );
        outcome.thickness_strain = trial_thickness - ln(old_stretch);
        (outcome, Linearisation { logarithm, moduli, basis, stress, carrier })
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
