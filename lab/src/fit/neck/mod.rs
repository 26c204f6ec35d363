//! Hardening beyond the peak load: the law for which a finite element model of the specimen gives the measured force.

mod law;
mod mesh;
mod problem;
mod pull;
mod stiffness;

use anyhow::{Result, ensure};
use logplast::props::Role;
use nalgebra::{Matrix3, Rotation3, Vector3};

use super::costly::minimise;
use super::curve::specimen::Section;
use super::curve::{Curve, Point, interpolate, rms};
use super::known::{Known, is_in_a_slow_test};
use super::tension::clean::Test;
use super::tension::laws::Blocks;
use super::tension::target::Target;
use crate::definition::Definition;
use crate::input::{brief, rounded};
use law::FreeLaw;
use mesh::Specimen;
use problem::{Bar, Problem};

#[derive(clap::Args, Default)]
pub struct Options {
    /// The share by which the diameter or the width falls, linearly, from the gauge's ends to its middle [default: 0.005]
    #[arg(long, value_name = "T", conflicts_with = "no_neck")]
    pub taper: Option<f64>,
    /// Use no data beyond the peak load
    #[arg(long)]
    pub no_neck: bool,
}

const USUAL_TAPER: f64 = 0.005;
/// A neck that has lost less of the load tells nothing.
const LEAST_FALL: f64 = 0.01;
/// The misfit of the force, over the strength, that is reported.
const NOTICED: f64 = 0.02;

pub struct Neck {
    pub blocks: Blocks,
    /// Each test's model, in engineering measures.
    pub models: Vec<(usize, Vec<Point>)>,
    /// The plastic strain up to which the law rests on data.
    pub last_strain: f64,
    pub summary: Vec<String>,
}

impl Options {
    /// The size is that of the gauge's ends, so a stated taper leaves less of a section to bear the force.
    pub fn narrow(&self, curve: &mut Curve) -> Result<()> {
        let Some(taper) = self.taper else { return Ok(()) };
        ensure!(
            (5e-4..=0.1).contains(&taper),
            "--taper must lie between 0.0005 and 0.1; a perfect bar would neck anywhere"
        );
        let Some(section) = curve.section else { return Ok(()) };
        let share = match section {
            Section::Round { .. } => 1.0 - taper + taper * taper / 3.0,
            Section::Flat { .. } => 1.0 - 0.5 * taper,
        };
        curve.points.iter_mut().for_each(|point| point.1 /= share);
        curve
            .understood
            .push(format!("stresses are those of the mean section, which is {share:.4} of that at the ends"));
        Ok(())
    }

    /// The bar of a test, or why it has none.
    fn bar(&self, index: usize, test: &Test, symmetry: Option<Symmetry>) -> Result<Bar, &'static str> {
        let strength = test.properties.strength.filter(|_| test.properties.uniform.is_some());
        let has_fallen =
            |strength| test.neck.iter().rev().take(3).all(|row| row.0.1 < (1.0 - LEAST_FALL) * strength);
        let specimen = match (test.curve.section, test.curve.gauge_length, symmetry) {
            _ if test.neck.len() < 4 || !strength.is_some_and(has_fallen) => {
                return Err("the data go no further");
            }
            _ if self.no_neck => return Err("leave out --no-neck to use the neck"),
            (None, None, _) => {
                return Err(
                    "to use the neck, give --gauge-length with --diameter, or with --width and --thickness",
                );
            }
            (None, ..) => return Err("to use the neck, give --diameter, or --width and --thickness"),
            (_, None, _) => return Err("to use the neck, give --gauge-length"),
            (.., None) => {
                return Err(
                    "the neck's model needs a surface for solids with its axes along the specimen's; `fit job` takes any",
                );
            }
            (Some(section), Some(gauge_length), Some(symmetry)) => Specimen {
                section,
                gauge_length,
                taper: self.taper.unwrap_or(USUAL_TAPER),
                is_axisymmetric: symmetry == Symmetry::AboutX && matches!(section, Section::Round { .. }),
            },
        };
        if !(0.5..=200.0).contains(&(specimen.gauge_length / specimen.section.area().sqrt())) {
            return Err("the gauge length does not suit the section; check their units");
        }
        Ok(Bar::new(index, test, specimen))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    AboutX,
    Orthotropic,
}

/// Of the yield surface, by turning a stress that has no symmetry of its own.
fn symmetry(definition: &Definition) -> Option<Symmetry> {
    let material = definition.material().ok().filter(|_| !definition.needs_plane_stress())?;
    let factor = |turn: Matrix3<f64>| {
        let stress = turn * Matrix3::new(1.0, 0.2, 0.3, 0.2, -0.4, 0.5, 0.3, 0.5, 0.1) * turn.transpose();
        material.yield_point([0, 4, 8, 1, 2, 5].map(|entry| stress[entry])).map_or(0.0, |point| point.factor)
    };
    let keeps = |axis, angle| {
        (factor(Rotation3::new(Vector3::ith(axis, angle)).into()) / factor(Matrix3::identity()) - 1.0).abs()
            < 1e-3
    };
    let is_orthotropic = (0..2).all(|axis| keeps(axis, std::f64::consts::PI));
    is_orthotropic
        .then(|| if keeps(0, 0.6) && keeps(0, 1.5) { Symmetry::AboutX } else { Symmetry::Orthotropic })
}

/// `blocks` are the law of the uniform part. The inner error says why no neck is used.
pub fn fit(
    tests: &[Test],
    target: &Target,
    blocks: &Blocks,
    known: &Known,
    options: &Options,
) -> Result<Result<Neck, String>> {
    let young = target.properties.young;
    let mut others =
        known.material(young, |block| block.role == Role::Hardening || !is_in_a_slow_test(block), blocks);
    let symmetry = symmetry(&others);
    let bars: Vec<_> =
        tests.iter().enumerate().map(|(index, test)| options.bar(index, test, symmetry)).collect();
    let obstacle = bars.iter().find_map(|bar| bar.as_ref().err().copied());
    let bars: Vec<_> = bars.into_iter().flatten().collect();
    let Some((peak, _)) = target.properties.neck().filter(|_| !bars.is_empty()) else {
        return Ok(Err(obstacle.unwrap_or_default().to_owned()));
    };
    others.remove(|block| block.role == Role::Hardening);
    let law = FreeLaw::new(blocks, target.uniaxial.factor * peak)?;
    let mut problem = Problem::new(&law, others, bars);
    let mut start = law.first_guess.clone();
    let minimum = loop {
        let negligible = problem.negligible();
        let Ok(minimum) = minimise(&mut problem, start, negligible) else {
            return Ok(Err("the neck's model finds no equilibrium; check the specimen's size".to_owned()));
        };
        if !problem.drop_cracks(&minimum) {
            break minimum;
        }
        start = minimum.unknowns;
    };

    let (mut summary, mut models, mut last_gamma) = (vec![], vec![], 0.0);
    for (bar, stages) in problem.bars.iter().zip(problem.stages_of(&minimum.unknowns)) {
        let (name, end) = (&tests[bar.test].curve.name, bar.last_strain());
        let along = |of: fn(&pull::Stage) -> f64| Vec::from_iter(stages.iter().map(|it| (it.strain, of(it))));
        let [section_gamma, gamma, triaxiality] =
            [along(|it| it.section_gamma), along(|it| it.gamma), along(|it| it.triaxiality)]
                .map(|it| interpolate(&it, end));
        let weighted = stages.windows(2).map(|it| {
            (it[1].gamma.min(gamma) - it[0].gamma.min(gamma)) * 0.5 * (it[0].triaxiality + it[1].triaxiality)
        });
        let misses = bar.misses(&stages);
        let worst = misses.iter().fold(0.0, |all, miss| miss.abs().max(all));
        summary.extend([
            format!(
                "{name}: the model of the {} has the force within {:.2} % of the peak load ({:.2} % rms), until {:.0} % of it is lost",
                bar.specimen,
                100.0 * worst,
                100.0 * rms(misses),
                100.0 * bar.lost_share()
            ),
            format!(
                "  at {}, the centre has γ = {gamma:.3} and a triaxiality of {triaxiality:.2}, or {:.2} as a mean over γ",
                if bar.is_cut() { "that point" } else { "fracture, which is the last row under load" },
                weighted.sum::<f64>() / gamma
            ),
        ]);
        summary.extend(bar.is_cut().then(|| {
            format!("note: {name}: beyond a strain of {} the load falls faster than any hardening lets it, as when a crack grows; those rows are left out", brief(rounded(end, 3)))
        }));
        summary.extend((worst > NOTICED).then(|| {
            format!("warning: {name}: the model misses the neck by {:.0} %; check the gauge length and the size, and that the neck lay within the gauge", 100.0 * worst)
        }));
        let modelled = along(|it| it.stress).into_iter().filter(|it| it.0 >= bar.first_strain());
        models.push((bar.test, modelled.collect()));
        last_gamma = section_gamma.max(last_gamma);
    }
    let taper = problem.bars[0].specimen.taper;
    let flow_stress = |unknowns| interpolate(&law.points(unknowns), last_gamma);
    let change = flow_stress(&problem.with_half_the_taper(&minimum)) / flow_stress(&minimum.unknowns) - 1.0;
    let last_strain = last_gamma / target.uniaxial.factor;
    summary.push(format!(
        "the law rests on data up to a true strain of {last_strain:.2}; the taper is {taper}{}, and half of it would change the flow stress there by {:+.1} %",
        if options.taper.is_none() { " by default (--taper)" } else { "" },
        100.0 * change
    ));
    Ok(Ok(Neck { blocks: law.blocks(&minimum.unknowns), models, last_strain, summary }))
}
