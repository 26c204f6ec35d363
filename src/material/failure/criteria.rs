//! Failure criteria. Each sums ω = Σ Δγ/γD, and failure starts when one reaches 1.

use crate::material::Material;
use crate::material::block::{Block, Slot, block};
use crate::material::table::Table;
use crate::material::thermal::softening::Homologous;
use crate::tensor::elementary::{exp, ln, power};
use crate::tensor::{Eigensystem, Real, Sym};

pub const TABLE: Block = block! {
    651 failure_table "failure strain table" [count: COUNT]
        "then that many pairs (failure strain, triaxiality); linear between them, constant beyond"
    role: Failure, nature: |_| PLAIN, state: ["OMEGA_TABLE"],
    install: |material, v, slot| Criterion::Table(Table::new(v)).put(material, slot),
};

pub const JOHNSON_COOK: Block = block! {
    652 johnson_cook_failure "Johnson-Cook failure" [d1 d2 d3 d4 d5 melting transition: ANY, rate0: NOT_NEGATIVE]
        "γD = (d1 + d2 exp(−d3 η))(1 + d4 ln(rate of γ/rate0))(1 + d5 θ̂); d3 has Abaqus's sign"
    role: Failure, nature: |v| when(v[3] != 0.0, READS_DURATION) | when(v[4] != 0.0, READS_TEMPERATURE), state: ["OMEGA_JOHNSON_COOK"],
    install: |material, v, slot| {
        if v[3] != 0.0 && v[7] == 0.0 {
            return Err("d4 needs a rate0 above 0".to_owned());
        }
        let scale = (v[4] != 0.0).then(|| Homologous::new(v[5], v[6])).transpose()?;
        Criterion::JohnsonCook { d: part(v, 0), scale, reference: v[7] }.put(material, slot)
    },
};

pub const HOSFORD_COULOMB: Block = block! {
    653 hosford_coulomb "Hosford-Coulomb failure" [a b: POSITIVE, c: NOT_NEGATIVE, n: POSITIVE]
        "γD = b ((1 + c)/g)^(1/n), where g q is Hosford's stress of exponent a, plus c (σ1 + σ3)"
    role: Failure, nature: |_| PLAIN, state: ["OMEGA_HOSFORD_COULOMB"],
    install: |material, v, slot| Criterion::HosfordCoulomb { a: v[0], b: v[1], c: v[2], n: v[3] }.put(material, slot),
};

pub const COCKCROFT_LATHAM: Block = block! {
    654 cockcroft_latham "Cockcroft-Latham failure" [Wc: POSITIVE]
        "ω = Σ max(σ1, 0) Δγ/Wc"
    role: Failure, nature: |_| PLAIN, state: ["OMEGA_COCKCROFT_LATHAM"],
    install: |material, v, slot| Criterion::CockcroftLatham { work: v[0] }.put(material, slot),
};

#[derive(Clone, Debug)]
pub enum Criterion {
    Table(Table),
    JohnsonCook {
        d: [f64; 5],
        scale: Option<Homologous>,
        reference: f64,
    },
    HosfordCoulomb {
        a: f64,
        b: f64,
        c: f64,
        n: f64,
    },
    CockcroftLatham {
        work: f64,
    },
    /// It is no sum, and does not grow with γ.
    FormingLimit(Table),
}

/// Where a formula gives less, the point fails as good as at once.
const LEAST_FAILURE_STRAIN: f64 = 1e-6;

impl Criterion {
    /// How many a material can have.
    pub const KINDS: usize = 5;

    pub(super) fn put(self, material: &mut Material, slot: Slot) -> Result<(), String> {
        slot.put(&mut material.criteria, (self, slot.place))
    }

    /// 1/γD, under the stress T and at this rate of γ.
    #[inline(always)]
    pub fn growth<R: Real>(&self, stress: &Sym<R>, rate: R, temperature: R) -> R {
        let (mises, triaxiality) = invariants(stress);
        let strain = match *self {
            Self::FormingLimit(_) => return R::zero(),
            Self::Table(ref strains) => strains.held(triaxiality).0,
            Self::JohnsonCook { d: [d1, d2, d3, d4, d5], scale, reference } => {
                let mut strain = exp(triaxiality * -d3) * d2 + d1;
                if d4 != 0.0 {
                    strain = strain * (ln((rate * reference.recip()).no_less_than(R::one())) * d4 + 1.0);
                }
                if let Some(scale) = scale { strain * (scale.of(temperature) * d5 + 1.0) } else { strain }
            }
            Self::HosfordCoulomb { a, b, c, n } => {
                let [largest, middle, least] = principal(stress);
                let (span, mut sum) = ((largest - least).no_less_than(R::splat(1e-150)), R::one());
                for gap in [largest - middle, middle - least] {
                    sum = sum + power(gap / span, a).0;
                }
                let g = span.fma(power(sum * 0.5, a.recip()).0, (largest + least) * c) / mises;
                return (power(g * (1.0 + c).recip(), n.recip()).0 * b.recip())
                    .no_more_than(R::splat(1.0 / LEAST_FAILURE_STRAIN));
            }
            Self::CockcroftLatham { work } => {
                return principal(stress)[0].no_less_than(R::zero()) * work.recip();
            }
        };
        strain.no_less_than(R::splat(LEAST_FAILURE_STRAIN)).recip()
    }
}

/// The von Mises stress q, and the mean stress over q. That is held within ±100, and is 0 without stress.
#[inline(always)]
pub fn invariants<R: Real>(stress: &Sym<R>) -> (R, R) {
    let (deviator, mean) = (stress.deviator(), (stress[0] + stress[1] + stress[2]) * (1.0 / 3.0));
    let mises = (deviator.dot(&deviator) * 1.5).sqrt().no_less_than(mean.abs() * 0.01 + 1e-150);
    (mises, mean / mises)
}

/// From the largest to the least.
#[inline(always)]
fn principal<R: Real>(stress: &Sym<R>) -> [R; 3] {
    let [a, b, c] = Eigensystem::new(&stress.matrix()).values;
    let (largest, least) = (a.no_less_than(b).no_less_than(c), a.no_more_than(b).no_more_than(c));
    [largest, a.no_more_than(b).no_less_than(a.no_less_than(b).no_more_than(c)), least]
}
