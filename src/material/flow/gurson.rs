//! Gurson, Tvergaard and Needleman's porous metal, with any surface φ as its matrix:
//!
//! Φ = (φ/k)² + 2 q1 f* cosh(3 q2 σm/(2k)) − 1 − q3 f*² ≤ 0, and n = (1 − f) k ∂Φ/∂T/(T:∂Φ/∂T).
//!
//! Its equivalent stress is the k that makes Φ zero. The cosh is taken there, so that it cannot overflow.

use std::f64::consts::{FRAC_2_SQRT_PI, SQRT_2};

use super::{Before, Flow, FlowRule, Unknown};
use crate::material::Material;
use crate::material::block::{Checked, blocks};
use crate::tensor::elementary::{exp, exp_m1, ln, root_from_above};
use crate::tensor::{Mask, Real, Tabulated, tabulated};

blocks! {
    221 porosity "Gurson-Tvergaard-Needleman porosity" [q1 q2: POSITIVE, q3: NOT_NEGATIVE, f0: FRACTION]
        "(φ/k)² + 2 q1 f* cosh(3 q2 σm/(2k)) ≤ 1 + q3 f*², from the share f0 of voids; k and γ are the matrix's"
    role: FlowRule, nature: |_| UNSYMMETRIC | DILATES, state: &["VOID_GROWTH", "VOID_STATUS"],
    install: |material, v, slot| {
        if v[2] > v[0] * v[0] * (1.0 + 1e-12) {
            return Err("q3 must be at most q1²".to_owned());
        }
        // (q1 − √(q1² − q3))/q3, in a form that holds for q3 = 0 too. Where q3 = q1², the root's slope is kept finite.
        let [q @ .., initial] = v.part::<Tabulated, 4>(0);
        let square = q[0] * q[0] - q[2];
        let root = square.value.max(0.0).sqrt();
        let ultimate = (q[0] + square.chain((root, 0.5 / root.max(1e-6)))).recip();
        material.plastic().own = Some(Unknown { place: slot.place, initial, last: 1.0 });
        change(material, |law| (law.q, law.ultimate) = (q, ultimate))
    },
    settle: Some(|material| match material.own_unknown() {
        Some(voids) if voids.initial.value < voids.last.min(1.0) => Ok(()),
        _ => Err(": f0 leaves no strength".to_owned()),
    });

    222 nucleation "void nucleation" [eps_n: ANY, s_n: POSITIVE, f_n: FRACTION]
        "the share fN of voids appears with a normal distribution in γ, of mean εN and deviation sN, except under pressure"
    role: Modifier, nature: |_| PLAIN,
    install: |material, v, _| change(material, |law| law.nucleation = Some(v.part(0)));

    223 coalescence "void coalescence" [f_f f_c: SHARE]
        "f* is f up to fc, and then rises linearly, so that no strength is left at f = fF"
    role: Modifier, nature: |_| PLAIN,
    install: |material, v, _| change(material, |law| law.coalescence = Some(v.part(0))),
    settle: Some(|material| match material.plastic().rule {
        Some(FlowRule::Porous(Gurson { coalescence: Some([last, critical]), ultimate, .. }))
            if critical >= last.min(ultimate.value).min(1.0) =>
        {
            Err(format!(": f_c must be below f_f, and below the {:.4} that leaves no strength", ultimate.value.min(1.0)))
        }
        _ => Ok(()),
    });
}

#[derive(Clone, Debug, Default)]
pub struct Gurson {
    q: [Tabulated; 3],
    /// The f* that leaves no strength.
    ultimate: Tabulated,
    nucleation: Option<[f64; 3]>,
    coalescence: Option<[f64; 2]>,
}

/// The share of its ultimate value at which f* stops, and the point has failed.
const SPENT: f64 = 0.99;

fn change(material: &mut Material, edit: impl FnOnce(&mut Gurson)) -> Checked {
    let laws = material.plastic();
    if let (FlowRule::Porous(law), Some(voids)) =
        (laws.rule.get_or_insert(FlowRule::Porous(Gurson::default())), &mut laws.own)
    {
        edit(law);
        voids.last = SPENT * law.ultimate.value;
        if let Some([last, critical]) = law.coalescence.filter(|it| it[1] < voids.last) {
            voids.last =
                critical + (voids.last - critical) * (last - critical) / (law.ultimate.value - critical);
        }
    }
    Ok(())
}

#[inline(always)]
pub fn apply<R: Real>(law: &Gurson, flow: &mut Flow<R>, before: &Before<R::Plain>) {
    let ([q1, q2, q3], phi, voids, mut f) = (tabulated::<R, _>(&law.q), flow.equivalent, flow.own, flow.own);
    if let Some([last, critical]) = law.coalescence {
        let growth = R::tabulated((law.ultimate - critical) * (last - critical).recip());
        f = R::select(voids.above(critical), (voids - critical) * growth + critical, voids);
    }
    let f = f.no_more_than(R::tabulated(law.ultimate * SPENT));
    // Φ = (φ s)² + a cosh(p s) − c, with s = 1/k.
    let (a, c, p) = (f * (q1 * 2.0) + 1e-100, f * f * q3 + 1.0, flow.mean * (q2 * 1.5));
    let root = R::constant(inverse_equivalent([phi.value(), a.value(), c.value(), p.value()]));
    // One more of Newton's steps gives that root its slopes.
    let (excess, slope) = yield_function([phi, a, c, p], root);
    let s = root.along(-slope.value().recip(), excess);

    let (k, growth) = (s.recip(), exp(p * s));
    let swelling = a * (growth - growth.recip()) * 0.25;
    // Half of T:∂Φ/∂T divides both parts of the flow.
    let fluidity = flow.fluidity * (R::one() - voids) / (phi * s).fma(phi * s, swelling * p * s);
    let mean = swelling * k * fluidity * (q2 * 0.5);
    flow.strain = (flow.strain * fluidity).shifted(mean);
    flow.dilatation = if before.material.feels_pressure() { flow.strain.trace() } else { mean * 3.0 };
    (flow.equivalent, flow.multiplier) = (k, k * flow.fluidity);
    flow.residual = residual(law, flow, before);
}

/// Of f, from 1 − f = (1 − f_old − Δfn) exp(−tr ΔE). Voids nucleate unless the trial stress is a pressure.
#[inline(always)]
fn residual<R: Real>(law: &Gurson, flow: &Flow<R>, before: &Before<R::Plain>) -> R {
    let (voids, mut seeded) = (flow.own, R::constant(before.own));
    if let Some(constants) = law.nucleation {
        seeded = seeded
            + flow.multiplier.chain(nucleated(
                constants,
                before.gamma,
                flow.multiplier.value(),
                !before.is_pressed,
            ));
    }
    let size = voids.value() + seeded.value() + 1e-150;
    // A dense metal stays dense, whatever the pressure.
    R::select(seeded.above(0.0), (R::one() - seeded).fma(exp_m1(-flow.dilatation), voids - seeded), voids)
        * R::constant(size.recip())
}

/// Δfn and its slope in Δγ. Gauss's four points on short pieces integrate the bell to rounding, also in its tails.
#[inline(always)]
fn nucleated<R: Real>(
    [mean, deviation, share]: [f64; 3],
    gamma: R,
    multiplier: R,
    nucleates: R::Mask,
) -> (R, R) {
    const GAUSS: [[f64; 2]; 2] = [
        [0.339_981_043_584_856_3, 0.652_145_154_862_546_1],
        [0.861_136_311_594_052_6, 0.347_854_845_137_453_8],
    ];
    let (scale, height) = ((SQRT_2 * deviation).recip(), 0.5 * FRAC_2_SQRT_PI * share);
    let (first, width) = ((gamma - mean) * scale, R::select(nucleates, multiplier * scale, R::zero()));
    let mut x = first.no_less_than(R::splat(-8.0));
    let (mut rest, mut sum) = ((width - (x - first)).no_more_than(-x + 8.0), R::zero());
    while rest.above(0.0).any() {
        let half = rest.no_less_than(R::zero()).no_more_than(R::splat(0.1)) * 0.5;
        for [place, weight] in GAUSS {
            let (left, right) = (half.fma(R::splat(1.0 - place), x), half.fma(R::splat(1.0 + place), x));
            sum = (exp(-left * left) + exp(-right * right)).fma(half * weight, sum);
        }
        (x, rest) = (x + 0.1, rest - 0.1);
    }
    let last = first + width;
    (sum * height, R::select(nucleates, exp(-last * last) * (height * scale), R::zero()))
}

/// Φ, and its slope in s.
#[inline(always)]
fn yield_function<R: Real>([phi, a, c, p]: [R; 4], s: R) -> (R, R) {
    let (growth, ratio) = (exp(p * s), phi * s);
    let (up, down) = (growth * a * 0.5, a * 0.5 / growth);
    (ratio.fma(ratio, up + down - c), (up - down).fma(p, ratio * phi * 2.0))
}

/// The root of Φ. It lies below those with cosh z at its lower bounds 1 + z²/2 and exp(|z|)/2.
#[inline(always)]
fn inverse_equivalent<R: Real>(constants @ [phi, a, c, p]: [R; 4]) -> R {
    let bound = ((c - a) / phi.fma(phi, a * p * p * 0.5)).sqrt().no_more_than(ln(c * 2.0 / a) / p.abs());
    root_from_above(
        bound,
        #[inline(always)]
        |s| yield_function(constants, s),
    )
}
