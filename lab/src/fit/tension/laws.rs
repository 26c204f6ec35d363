//! The hardening laws that can be fitted, and the choice among them.

use anyhow::Result;
use clap::ValueEnum;
use logplast::Material;

use super::table;
use super::target::Target;
use crate::fit::least_squares::{Parameter, solve, values};
use crate::tag;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Law {
    Linear,
    Voce,
    Swift,
    Ludwik,
    /// Saturates like Voce's law, after a steep start
    HockettSherby,
    /// Two Voce terms, for a round knee
    VoceVoce,
    /// Swift's law and a Voce term, for sheet steels
    SwiftVoce,
    /// A short, rising table, which keeps a yield plateau
    Table,
}

/// Tags, with their values.
pub type Blocks = Vec<(u16, Vec<f64>)>;

pub struct Fitted {
    pub law: Law,
    pub blocks: Blocks,
    pub parameters: Vec<Parameter>,
    pub material: Material,
}

pub fn material(blocks: &[(u16, Vec<f64>)]) -> Result<Material, logplast::Error> {
    let hardening = blocks.iter().flat_map(|(tag, values)| [&[f64::from(*tag)], &values[..]].concat());
    Material::new(
        &[f64::from(tag::ISOTROPIC_ELASTICITY), 1.0, 0.3].into_iter().chain(hardening).collect::<Vec<_>>(),
    )
}

impl Law {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn blocks(self, c: &[f64]) -> Blocks {
        match self {
            Self::Linear => vec![(tag::LINEAR_HARDENING, c.to_vec())],
            Self::Voce => vec![(tag::VOCE, c.to_vec())],
            Self::Swift => vec![(tag::SWIFT, c.to_vec())],
            Self::Ludwik => vec![(tag::LUDWIK, c.to_vec())],
            Self::HockettSherby => vec![(tag::HOCKETT_SHERBY, vec![c[0], c[1].max(c[0]), c[2], c[3]])],
            Self::VoceVoce => vec![(tag::VOCE, c[..4].to_vec()), (tag::VOCE, vec![0.0, c[4], c[5], 0.0])],
            Self::SwiftVoce => vec![(tag::SWIFT, c[..3].to_vec()), (tag::VOCE, vec![0.0, c[3], c[4], 0.0])],
            Self::Table => vec![(tag::HARDENING_TABLE, c.to_vec())],
        }
    }

    /// Constants that reach `stress` at `strain`, with a bend that `shape` sets.
    fn first_guess(self, stress: f64, strain: f64, shape: f64) -> Vec<Parameter> {
        let (positive, rate) = (Parameter::positive, (shape * strain).recip());
        let slope = |value: f64| Parameter::signed("H", value, 0.1 * stress / strain);
        let swift = |stress: f64| {
            vec![
                positive("K", stress / strain.powf(shape)),
                positive("eps0", 0.05 * strain),
                positive("n", shape),
            ]
        };
        let voce = |k0: f64| {
            vec![
                positive("k0", k0 * stress),
                positive("Q", 0.25 * stress),
                positive("b", rate),
                slope(0.05 * stress / strain),
            ]
        };
        match self {
            Self::Linear => vec![positive("k0", (0.9 - shape) * stress), slope(shape * stress / strain)],
            Self::Voce => voce(0.7),
            Self::Swift => swift(stress),
            Self::Ludwik => vec![
                positive("k0", 0.6 * stress),
                positive("K", 0.4 * stress / strain.powf(2.0 * shape)),
                positive("n", 2.0 * shape),
            ],
            Self::HockettSherby => vec![
                positive("k0", 0.6 * stress),
                positive("ks", (1.0 + shape) * stress),
                positive("b", 2.0 / strain.powf(0.7)),
                positive("n", 0.7),
            ],
            Self::VoceVoce => {
                [voce(0.6), vec![positive("Q2", 0.1 * stress), positive("b2", 15.0 * rate)]].concat()
            }
            Self::SwiftVoce => [
                swift(0.85 * stress),
                vec![positive("Q", 0.15 * stress), positive("b", 2.0 / (shape * strain))],
            ]
            .concat(),
            Self::Table => vec![],
        }
    }

    /// The law is held to the test's properties if that costs little, or if it would miss one and is not spoilt.
    pub fn fit(self, target: &Target, fixed: &[(String, f64)]) -> Result<Fitted> {
        if self == Self::Table {
            anyhow::ensure!(fixed.is_empty(), "a table has no constants to --fix");
            let blocks = self.blocks(&table::through(target));
            return Ok(Fitted { law: self, material: material(&blocks)?, blocks, parameters: vec![] });
        }
        let starts =
            [0.1, 0.4, 0.02].map(|shape| self.first_guess(target.stress, target.last_strain(), shape));
        let free = self.rising(target, starts.to_vec(), fixed, false)?;
        let held = self.rising(target, starts.to_vec(), fixed, true)?;
        let (misses, rms) = (target.miss(&free.material, 1.0).is_some(), target.rms(&free.material));
        let is_exact =
            rms < EXACT || (rms < 1.5 * target.noise && target.miss(&free.material, 2.0).is_none());
        Ok(if !is_exact && target.rms(&held.material) < if misses { SPOILT } else { 1.2 * rms } {
            held
        } else {
            free
        })
    }

    /// Only H can make a law fall, so it is held at zero where it would.
    fn rising(
        self,
        target: &Target,
        starts: Vec<Vec<Parameter>>,
        fixed: &[(String, f64)],
        with_conditions: bool,
    ) -> Result<Fitted> {
        let residuals = |constants: &[f64]| {
            let material = material(&self.blocks(constants)).ok()?;
            let conditions = if with_conditions { target.conditions(&material) } else { vec![] };
            Some(
                target
                    .residuals(&material)
                    .chain([Target::early_yield(&target.flow(&material))])
                    .chain(conditions)
                    .collect(),
            )
        };
        let mut parameters = solve(starts.clone(), fixed, &residuals)?;
        if parameters.iter().any(|it| it.name == "H" && it.error.is_some() && it.value < 0.0) {
            parameters = solve(starts, &[fixed, &[("H".to_owned(), 0.0)]].concat(), &residuals)?;
        }
        let blocks = self.blocks(&values(&parameters));
        Ok(Fitted { law: self, material: material(&blocks)?, blocks, parameters })
    }
}

/// Residuals, as shares of the largest stress: one at which a law no longer follows the data,
const SPOILT: f64 = 0.04;
/// one that a table would clearly better,
const ROUGH: f64 = 0.005;
/// one that is well below the scatter between specimens,
const CLOSE: f64 = 0.0025;
/// and one that no test can tell from zero.
const EXACT: f64 = 2e-4;

/// The law with the fewest constants that has the test's properties and fits nearly as well as any, with the reason.
pub fn simplest(target: &Target, fixed: &[(String, f64)]) -> Result<(Fitted, String)> {
    let laws = [
        (Law::Linear, 2),
        (Law::Swift, 3),
        (Law::Ludwik, 3),
        (Law::Voce, 3),
        (Law::Voce, 4),
        (Law::SwiftVoce, 5),
        (Law::VoceVoce, 5),
        (Law::VoceVoce, 6),
    ];
    let mut tried = vec![];
    for (law, count) in laws.into_iter().filter(|law| law.1 < target.points.len().max(3)) {
        let names = law.first_guess(1.0, 1.0, 0.1);
        if fixed.iter().all(|held| names.iter().any(|it| it.name == held.0)) {
            let without_slope = (count < names.len() && fixed.iter().all(|held| held.0 != "H"))
                .then(|| ("H".to_owned(), 0.0));
            let fitted = law.fit(target, &fixed.iter().cloned().chain(without_slope).collect::<Vec<_>>());
            tried.extend(fitted.map(|fitted| {
                (
                    count,
                    target.rms(&fitted.material),
                    target
                        .miss(&fitted.material, 1.0)
                        .or(target.strays(&fitted.material).then_some("flow curve")),
                    fitted,
                )
            }));
        }
    }
    tried.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let best = tried.iter().filter(|it| it.2.is_none()).map(|it| it.1).fold(f64::INFINITY, f64::min);
    // What is left when the noise is taken from the best residual may double.
    let own = (best.powi(2) - target.noise.powi(2)).max(0.0).sqrt();
    let enough =
        (2.0 * own).max(CLOSE.min(10.0 * best)).clamp(EXACT, ROUGH).hypot(best.min(1.3 * target.noise));
    let chosen = tried.iter().position(|it| it.2.is_none() && it.1 <= enough);
    let mut simpler: Vec<_> = tried[..chosen.unwrap_or(tried.len())].iter().collect();
    simpler.sort_by(|a, b| a.1.total_cmp(&b.1));
    let shortfall = simpler.first().map_or(String::new(), |(count, rms, miss, fitted)| {
        let fault =
            miss.map_or(format!("is off by {:.2} % rms", 100.0 * rms), |miss| format!("misses the {miss}"));
        format!("; the best simpler one, {} with {count} constants, {fault}", fitted.law.name())
    });
    match chosen {
        Some(index) => Ok((tried.swap_remove(index).3, format!("the simplest that fits{shortfall}"))),
        None if fixed.is_empty() => {
            Ok((Law::Table.fit(target, fixed)?, format!("since no formula fits{shortfall}")))
        }
        None => Ok((
            Law::Voce.fit(target, fixed)?,
            "since no law with the constants of --fix fits better".to_owned(),
        )),
    }
}
