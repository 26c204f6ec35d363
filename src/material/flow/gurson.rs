//! Gurson, Tvergaard and Needleman's porous metal, with any surface φ as its matrix:
//!
//! Φ = (φ/k)² + 2 q1 f* cosh(3 q2 σm/(2k)) − 1 − q3 f*² ≤ 0, and n = (1 − f) k ∂Φ/∂T/(T:∂Φ/∂T).
//!
//! Its equivalent stress is the k that makes Φ zero. The cosh is taken there, so that it cannot overflow.

use std::f64::consts::{FRAC_2_SQRT_PI, SQRT_2};

use super::{Flow, FlowRule};
use crate::material::Material;
use crate::material::block::{Block, block};
use crate::tensor::elementary::{exp, exp_m1, ln, root_from_above};
use crate::tensor::{Mask, Real};

pub const POROSITY: Block = block! {
    221 porosity "Gurson-Tvergaard-Needleman porosity" [q1 q2: POSITIVE, q3: NOT_NEGATIVE, f0: FRACTION]
        "(φ/k)² + 2 q1 f* cosh(3 q2 σm/(2k)) ≤ 1 + q3 f*², from the share f0 of voids; k and γ are the matrix's"
    role: FlowRule, nature: |_| UNSYMMETRIC | DILATES, state: ["VOID_GROWTH", "VOID_STATUS"],
    install: |material, v, slot| {
        if v[2] > v[0] * v[0] * (1.0 + 1e-12) {
            return Err("q3 must be at most q1²".to_owned());
        }
        let law = of(material);
        // (q1 − √(q1² − q3))/q3, in a form that holds for q3 = 0 too.
        law.ultimate = (v[0] + (v[0] * v[0] - v[2]).max(0.0).sqrt()).recip();
        (law.q, law.initial, law.place) = (part(v, 0), v[3], slot.place);
        Ok(())
    },
};

pub const NUCLEATION: Block = block! {
    222 nucleation "void nucleation" [eps_n: ANY, s_n: POSITIVE, f_n: FRACTION]
        "the share fN of voids appears with a normal distribution in γ, of mean εN and deviation sN, except under pressure"
    role: Modifier, nature: |_| PLAIN, state: [],
    install: |material, v, _| set(&mut of(material).nucleation, part(v, 0)),
};

pub const COALESCENCE: Block = block! {
    223 coalescence "void coalescence" [f_f f_c: SHARE]
        "f* is f up to fc, and then rises linearly, so that no strength is left at f = fF"
    role: Modifier, nature: |_| PLAIN, state: [],
    install: |material, v, _| set(&mut of(material).coalescence, part(v, 0)),
};

#[derive(Clone, Debug, Default)]
pub struct Gurson {
    q: [f64; 3],
    /// f0, and the f* that leaves no strength.
    pub initial: f64,
    ultimate: f64,
    nucleation: Option<[f64; 3]>,
    coalescence: Option<[f64; 2]>,
    pub place: usize,
}

fn of(material: &mut Material) -> &mut Gurson {
    let rule = &mut material.plastic().rule;
    if rule.porous().is_none() {
        *rule = FlowRule::Porous(Gurson::default());
    }
    if let FlowRule::Porous(law) = rule { law } else { unreachable!() }
}

impl Gurson {
    /// The share of its ultimate value at which f* stops, and the point has failed.
    const SPENT: f64 = 0.99;

    pub fn check(&self) -> Result<(), String> {
        let ultimate = self.ultimate.min(1.0);
        match self.coalescence {
            Some([last, critical]) if critical >= last.min(ultimate) => Err(format!(
                "{COALESCENCE}: f_c must be below f_f, and below the {ultimate:.4} that leaves no strength"
            )),
            _ if self.initial >= 1.0 || self.is_spent(self.initial) => {
                Err(format!("{POROSITY}: f0 leaves no strength"))
            }
            _ => Ok(()),
        }
    }

    /// f*, without its limit.
    #[inline(always)]
    fn effective<R: Real>(&self, voids: R) -> R {
        let Some([last, critical]) = self.coalescence else { return voids };
        R::select(
            voids.above(critical),
            (voids - critical) * ((self.ultimate - critical) / (last - critical)) + critical,
            voids,
        )
    }

    #[inline(always)]
    pub fn is_spent<R: Real>(&self, voids: R) -> R::Mask {
        !self.effective(voids).below(Self::SPENT * self.ultimate)
    }

    #[inline(always)]
    pub fn apply<R: Real>(&self, flow: &mut Flow<R>) {
        let ([q1, q2, q3], phi) = (self.q, flow.equivalent);
        let f = self.effective(flow.voids).no_more_than(R::splat(Self::SPENT * self.ultimate));
        // Φ = (φ s)² + a cosh(p s) − c, with s = 1/k.
        let (a, c, p) = (f * (2.0 * q1) + 1e-100, f * f * q3 + 1.0, flow.mean * (1.5 * q2));
        let root = R::constant(inverse_equivalent([phi.value(), a.value(), c.value(), p.value()]));
        // One more of Newton's steps gives that root its slopes.
        let (excess, slope) = yield_function([phi, a, c, p], root);
        let s = root.along(-slope.value().recip(), excess);

        let (k, growth) = (s.recip(), exp(p * s));
        let swelling = a * (growth - growth.recip()) * 0.25;
        // Half of T:∂Φ/∂T divides both parts of the flow.
        let fluidity = flow.fluidity * (R::one() - flow.voids) / (phi * s).fma(phi * s, swelling * p * s);
        let mean = swelling * k * fluidity * (0.5 * q2);
        flow.strain = (flow.strain * fluidity).shifted(mean);
        flow.dilatation = if flow.mean_is_felt { flow.strain.trace() } else { mean * 3.0 };
        (flow.equivalent, flow.multiplier) = (k, k * flow.fluidity);
    }

    /// Of its unknown f, from 1 − f = (1 − f_old − Δfn) exp(−tr ΔE).
    #[inline(always)]
    pub fn residual<R: Real>(&self, flow: &Flow<R>, old: R::Plain, gamma: R::Plain, nucleates: R::Mask) -> R {
        let nucleated = flow.multiplier.chain(self.nucleated(gamma, flow.multiplier.value(), nucleates));
        let (voids, seeded) = (flow.voids, nucleated + R::constant(old));
        let size = voids.value() + seeded.value() + 1e-150;
        // A dense metal stays dense, whatever the pressure.
        R::select(seeded.above(0.0), (R::one() - seeded).fma(exp_m1(-flow.dilatation), voids - seeded), voids)
            * R::constant(size.recip())
    }

    /// Δfn and its slope in Δγ. Gauss's four points on short pieces integrate the bell to rounding, also in its tails.
    #[inline(always)]
    fn nucleated<R: Real>(&self, gamma: R, multiplier: R, nucleates: R::Mask) -> (R, R) {
        const GAUSS: [[f64; 2]; 2] = [
            [0.339_981_043_584_856_3, 0.652_145_154_862_546_1],
            [0.861_136_311_594_052_6, 0.347_854_845_137_453_8],
        ];
        let Some([mean, deviation, share]) = self.nucleation else { return (R::zero(), R::zero()) };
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
