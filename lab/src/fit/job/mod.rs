//! Constants for which the user's own CalculiX decks give measured curves of force and displacement.

mod constants;
mod history;
mod plan;
mod report;
mod runs;
mod search;
mod specimen;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use logplast::props::Role;

use super::curve::{interpolate, rms};
use super::{Columns, Fit, Given};
use crate::definition::Definition;
use crate::input::brief;
use crate::messages::say;
use crate::output::{folder, progress};
use crate::parallel;
use history::History;
pub use plan::Plan;
use runs::Runs;
use search::improve;
use specimen::Specimen;

#[derive(clap::Args, Default)]
pub struct Options {
    /// CalculiX's program [default: ccx-logplast, or else ccx]
    #[arg(long, value_name = "PROGRAM")]
    pub calculix: Option<PathBuf>,
    /// Where the runs are kept, from which an interrupted fit goes on [default: beside the file, and named after it]
    #[arg(long, value_name = "FOLDER")]
    pub runs: Option<PathBuf>,
}

struct Jobs<'a> {
    specimens: Vec<Specimen<'a>>,
    runs: Runs,
    /// Then the jobs run without failure, and the criteria are summed along them afterwards.
    has_fractures: bool,
}

impl Jobs<'_> {
    /// For each material, the history of each specimen. Tests that share a deck share its run.
    fn run(&self, materials: &[Definition], with_histories: bool) -> Vec<Result<Vec<History>>> {
        let deck = |material: &Definition, specimen: &Specimen<'_>| {
            let mut material = material.clone();
            material.remove(|block| self.has_fractures && matches!(block.role, Role::Failure | Role::Damage));
            specimen.job(&material, with_histories && specimen.test.fracture.is_some())
        };
        let decks: Vec<Result<Vec<_>>> =
            materials.iter().map(|it| self.specimens.iter().map(|own| deck(it, own)).collect()).collect();
        let mut distinct: Vec<_> = decks.iter().flatten().flatten().cloned().collect();
        distinct.sort();
        distinct.dedup();
        let (bar, threads) = (
            progress("running CalculiX", distinct.len()),
            (parallel::cores() / distinct.len().max(1)).max(1),
        );
        let printed = parallel::map(&distinct, |deck| (self.runs.printed(deck, threads), bar.inc(1)).0);
        let history = |(deck, specimen): (&Vec<u8>, &Specimen<'_>)| {
            let printed = printed[distinct.partition_point(|it| it < deck)]
                .as_ref()
                .map_err(|error| anyhow::anyhow!("{error:#}"));
            printed
                .and_then(|it| History::read(it, specimen.test))
                .with_context(|| specimen.test.deck.display().to_string())
        };
        decks.into_iter().map(|decks| decks?.iter().zip(&self.specimens).map(history).collect()).collect()
    }
}

pub(super) fn fit(plan: &Plan, options: &Options, given: &Given) -> Result<Fit> {
    let place = plan.path.display();
    ensure!(
        given.young.or(given.poisson).is_none() && given.fix.is_empty(),
        "`fit job` takes its constants from the material and from {place}, not from --young, --poisson or --fix"
    );
    let file = given.base_file.as_ref().or(plan.material.as_ref()).unwrap_or(&plan.tests[0].deck);
    let mut material = given.base.clone().map_or_else(|| Definition::load(file, None), Ok)?;
    let constants = constants::read(&plan.constants, &material).with_context(|| place.to_string())?;
    let has_fractures = plan.tests.iter().any(|test| test.fracture.is_some());
    ensure!(
        !has_fractures || constants.iter().all(|it| it.role != Role::Damage),
        "{place}: softening follows the fracture, where these curves end; fit it without `fracture`"
    );
    let (of_failure, of_force): (Vec<_>, Vec<_>) =
        constants.into_iter().partition(|it| has_fractures && it.role == Role::Failure);
    let beside = folder(&plan.path)
        .join(format!("{}-runs", plan.path.file_stem().unwrap_or_default().to_string_lossy()));
    let jobs = Jobs {
        specimens: plan.tests.iter().map(|test| Specimen::read(test, &material)).collect::<Result<_>>()?,
        runs: Runs::new(options.calculix.as_deref(), options.runs.clone().unwrap_or(beside))?,
        has_fractures,
    };
    say!("the runs are kept in {}", jobs.runs.folder.display());
    let run = |material: &Definition, with_histories| {
        jobs.run(std::slice::from_ref(material), with_histories).remove(0)
    };

    let (mut summary, mut parameters, mut targets) = (vec![], vec![], vec![]);
    let follows_failure = material.has_role(Role::Failure);
    for (specimen, history) in
        jobs.specimens.iter().zip(run(&material, follows_failure && of_force.is_empty())?)
    {
        let last =
            specimen.test.fracture.map_or(specimen.rows.iter().map(|it| it.0).fold(0.0, f64::max), f64::abs);
        targets.push(specimen.steps(last.min(history.end())));
        ensure!(
            targets.last().is_some_and(|it| it.measured().len() > 2),
            "{}: the job ends before the data start; check the displacement's factor",
            specimen.name
        );
        summary.extend((history.end() < 0.99 * last).then(|| {
            format!(
                "warning: {}: the job ends at a displacement of {}, and the test at {}",
                specimen.name,
                brief(history.end()),
                brief(last)
            )
        }));
    }
    if !of_force.is_empty() {
        let all_misses = |histories: Vec<History>| {
            Vec::from_iter(
                histories.iter().zip(&targets).flat_map(|(history, steps)| steps.residuals(&history.curve)),
            )
        };
        let misfits = |materials: &[Definition]| {
            let misfits: Vec<_> =
                jobs.run(materials, false).into_iter().map(|it| it.map(all_misses)).collect();
            match &misfits[..] {
                [Ok(only)] => say!("  misfit {:.3} % rms", 100.0 * rms(only.clone())),
                all => all
                    .iter()
                    .filter_map(|it| it.as_ref().err())
                    .for_each(|error| say!("  a step is rejected: {error:#}")),
            }
            misfits
        };
        let minimum = improve(&mut material, &of_force, 2e-3 * (targets.len() as f64).sqrt(), misfits)?;
        parameters.extend(constants::fitted(&of_force, &minimum, 1e-4, &mut summary));
    }

    let histories = run(&material, follows_failure)?;
    let fractures = || {
        jobs.specimens
            .iter()
            .zip(&histories)
            .filter_map(|(own, history)| Some((own.test.fracture?.abs(), history)))
    };
    if !of_failure.is_empty() {
        ensure!(
            fractures().all(|(fracture, history)| history.end() >= 0.999 * fracture),
            "{place}: a job ends before its test's fracture; let its deck go further"
        );
        let misfit = |material: &Definition| {
            let material = material.material()?;
            Ok(fractures()
                .map(|(fracture, history)| interpolate(&history.damage(&material), fracture).max(1e-9).ln())
                .collect())
        };
        let minimum =
            improve(&mut material, &of_failure, 1e-4, |materials| materials.iter().map(misfit).collect())?;
        parameters.extend(constants::fitted(&of_failure, &minimum, 0.02, &mut summary));
    }

    let mut fit = Fit {
        definition: material,
        parameters,
        residuals: Columns::new(&["file"], &["displacement", "measured force", "computed force", "residual"]),
        charts: vec![],
        summary,
        failure: None,
    };
    for ((specimen, history), steps) in jobs.specimens.iter().zip(&histories).zip(&targets) {
        report::compare(specimen, history, steps, &mut fit)?;
    }
    Ok(fit)
}
