//! The misfit between the necks of tests and those of their models.

use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use logplast::Material;
use nalgebra::DMatrix;

use super::law::{FreeLaw, KNOTS};
use super::mesh::Specimen;
use super::pull::{Stage, pull};
use crate::definition::Definition;
use crate::fit::costly::{Costly, Minimum, Vector};
use crate::fit::curve::{Point, mean};
use crate::fit::tension::clean::Test;
use crate::output::progress;
use crate::parallel;

/// A test's neck is the means over so many equal steps of strain.
const MEANS: f64 = 50.0;
/// The weight of the law's roughness, against a misfit of the force over the strength.
const SMOOTHING: f64 = 0.003;
/// The change of an unknown by which slopes are found.
const NUDGE: f64 = 1e-5;

pub struct Bar {
    pub test: usize,
    pub specimen: Specimen,
    points: Vec<Point>,
    /// How many of the points count.
    used: usize,
    strength: f64,
}

impl Bar {
    pub fn new(index: usize, test: &Test, specimen: Specimen) -> Self {
        let (from, last) = (0.55 * test.properties.uniform.unwrap_or(0.0), test.neck[test.neck.len() - 1].0);
        let rows = test.curve.points.iter().copied().chain(test.neck.iter().map(|row| row.0));
        let mut rows: Vec<_> = rows.filter(|row| (from..last.0).contains(&row.0)).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let step = |row: &Point| (MEANS * (row.0 - from) / (last.0 - from)) as u32;
        let points: Vec<_> = rows.chunk_by(|a, b| step(a) == step(b)).map(mean).chain([last]).collect();
        Self {
            test: index,
            specimen,
            used: points.len(),
            points,
            strength: test.properties.strength.unwrap_or(last.1),
        }
    }

    pub fn first_strain(&self) -> f64 {
        self.points[0].0
    }

    pub fn last_strain(&self) -> f64 {
        self.points[self.used - 1].0
    }

    pub fn lost_share(&self) -> f64 {
        1.0 - self.points[self.used - 1].1 / self.strength
    }

    pub fn is_cut(&self) -> bool {
        self.used < self.points.len()
    }

    /// Over the strength, at the points' strains. A model that ended early goes on in a straight line.
    fn sample(&self, stages: &[Stage], of: impl Fn(&Stage) -> f64) -> impl Iterator<Item = f64> {
        self.points[..self.used].iter().map(move |&(strain, _)| {
            let next = stages.partition_point(|stage| stage.strain < strain).clamp(1, stages.len() - 1);
            let (before, after) = (&stages[next - 1], &stages[next]);
            let share = (strain - before.strain) / (after.strain - before.strain);
            (of(before) + share * (of(after) - of(before))) / self.strength
        })
    }

    pub fn misses(&self, stages: &[Stage]) -> Vec<f64> {
        self.sample(stages, |it| it.stress)
            .zip(&self.points)
            .map(|(own, it)| own - it.1 / self.strength)
            .collect()
    }
}

pub struct Problem<'a> {
    law: &'a FreeLaw,
    /// The material without its hardening.
    others: Definition,
    pub bars: Vec<Bar>,
    /// Each set of unknowns that was tried, with the job of each bar.
    jobs: Vec<(Vector, Vec<Vec<Stage>>)>,
    progress: ProgressBar,
}

impl<'a> Problem<'a> {
    pub fn new(law: &'a FreeLaw, others: Definition, bars: Vec<Bar>) -> Self {
        Self { law, others, bars, jobs: vec![], progress: progress("fitting the neck", 0) }
    }

    /// A twentieth of a percent, in each point.
    pub fn negligible(&self) -> f64 {
        5e-4 * (self.bars.iter().map(|bar| bar.used).sum::<usize>() as f64).sqrt()
    }

    fn material(&self, unknowns: &Vector) -> Result<Material> {
        let mut definition = self.others.clone();
        self.law.bridged(unknowns).iter().for_each(|(tag, values)| definition.push(*tag, values));
        definition.material()
    }

    /// One job serves all bars of one size.
    fn run(&self, unknowns: &Vector, taper_share: f64, with_slopes: bool) -> Result<Vec<Vec<Stage>>> {
        let nudged = |knot| {
            self.material(&(unknowns + Vector::from_fn(KNOTS, |own, _| NUDGE * f64::from(own == knot))))
        };
        let neighbours = (0..KNOTS).filter(|_| with_slopes).map(nudged).collect::<Result<Vec<_>>>()?;
        let material = self.material(unknowns)?;
        let first_like = |bar: &Bar| self.bars.iter().position(|other| other.specimen == bar.specimen);
        // The count of jobs is not known before, and is seldom more than six.
        self.progress.set_length(100 * (self.jobs.len() as u64 + 2).max(6));
        let mut jobs = parallel::map(&Vec::from_iter(self.bars.iter().enumerate()), |&(index, bar)| {
            let alike = || self.bars.iter().filter(|other| other.specimen == bar.specimen);
            let end = alike().map(Bar::last_strain).fold(0.0, f64::max);
            let lowest = alike().map(|it| it.points[it.used - 1].1).fold(f64::INFINITY, f64::min);
            let is_done = |stage: &Stage| {
                self.progress
                    .set_position(100 * self.jobs.len() as u64 + (100.0 * stage.strain / end) as u64);
                stage.strain >= end || (stage.strain > bar.first_strain() && stage.stress < 0.7 * lowest)
            };
            let specimen = Specimen { taper: taper_share * bar.specimen.taper, ..bar.specimen };
            (first_like(bar) == Some(index))
                .then(|| pull(&specimen.mesh(), &material, &neighbours, end / 40.0, is_done))
        });
        jobs = self.bars.iter().map(|bar| jobs[first_like(bar)?].clone()).collect();
        let has_started = |(job, bar): (&Option<Vec<Stage>>, &Bar)| {
            job.iter().flatten().any(|it| it.strain > bar.first_strain())
        };
        ensure!(jobs.iter().zip(&self.bars).all(has_started), "the model finds no equilibrium");
        Ok(jobs.into_iter().flatten().collect())
    }

    pub fn stages_of(&self, unknowns: &Vector) -> Vec<Vec<Stage>> {
        self.jobs.iter().rfind(|job| job.0 == *unknowns).map(|job| job.1.clone()).unwrap_or_default()
    }

    fn misfit(&self, unknowns: &Vector, jobs: &[Vec<Stage>]) -> Vector {
        let misses = self.bars.iter().zip(jobs).flat_map(|(bar, stages)| bar.misses(stages));
        misses.chain(FreeLaw::roughness(unknowns).map(|it| SMOOTHING * it)).collect::<Vec<_>>().into()
    }

    /// Leaves out the last points of each bar that fall away from its model, and says whether there were any. Bars
    /// differ among themselves, so it is the growth of the miss that counts.
    pub fn drop_cracks(&mut self, minimum: &Minimum) -> bool {
        let (jobs, mut has_dropped) = (self.stages_of(&minimum.unknowns), false);
        for (bar, stages) in self.bars.iter_mut().zip(jobs) {
            let misses = bar.misses(&stages);
            let least =
                misses[(bar.used * 7 / 8).saturating_sub(1)..].iter().copied().fold(f64::INFINITY, f64::min);
            let kept = misses.iter().rposition(|miss| miss - least < 0.01).map_or(bar.used, |last| last + 1);
            let has_neck_left =
                bar.points[kept - 1].1 < 0.97 * bar.strength && 3 * kept > 2 * bar.points.len();
            if misses[bar.used - 1] - least > 0.02 && has_neck_left {
                (bar.used, has_dropped) = (kept, true);
            }
        }
        has_dropped
    }

    /// The unknowns that would then fit, to first order.
    pub fn with_half_the_taper(&self, minimum: &Minimum) -> Vector {
        let misfit =
            self.run(&minimum.unknowns, 0.5, false).map(|jobs| self.misfit(&minimum.unknowns, &jobs));
        let change = misfit.map_or(&minimum.residuals * f64::NAN, |misfit| misfit - &minimum.residuals);
        &minimum.unknowns - minimum.covariance() * minimum.slopes.tr_mul(&change)
    }
}

impl Costly for Problem<'_> {
    fn residuals(&mut self, unknowns: &Vector) -> Result<Vector> {
        if self.stages_of(unknowns).is_empty() {
            let jobs = self.run(unknowns, 1.0, true)?;
            self.jobs.push((unknowns.clone(), jobs));
        }
        Ok(self.misfit(unknowns, &self.stages_of(unknowns)))
    }

    fn slopes(&mut self, unknowns: &Vector, _: &Vector) -> Result<DMatrix<f64>> {
        let jobs = self.stages_of(unknowns);
        let column = |knot: usize| {
            let mut nudged = unknowns.clone();
            nudged[knot] += NUDGE;
            let rougher = FreeLaw::roughness(&nudged)
                .zip(FreeLaw::roughness(unknowns))
                .map(|it| SMOOTHING * (it.0 - it.1));
            let changes = self
                .bars
                .iter()
                .zip(&jobs)
                .flat_map(|(bar, stages)| bar.sample(stages, move |it| it.changes[knot]));
            Vector::from(changes.chain(rougher).collect::<Vec<_>>()) / NUDGE
        };
        Ok(DMatrix::from_columns(&Vec::from_iter((0..KNOTS).map(column))))
    }

    fn bounds(&self, index: usize) -> [f64; 2] {
        [-8.0, 3.0].map(|change| self.law.first_guess[index] + change)
    }
}
