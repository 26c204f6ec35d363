//! Seeded tests of known metals, each fitted untouched. `LOGPLAST_CASES=0..2000` runs the whole sweep.

use fastrand::Rng;
use logplast_lab::definition::Definition;
use logplast_lab::fit::{Data, Given, Task};
use logplast_lab::tag;

use crate::fitted;
use crate::machine::{self, Record};
use crate::metals::{Cyclic, Metal};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Right,
    /// Wrong or refused, with the true cause.
    Told,
    Wrong,
}

/// `misfit` is a material's largest relative error in stress.
fn judge(
    record: &Record,
    task: fn(Vec<Data>) -> Task,
    young: f64,
    misfit: impl Fn(&Definition) -> f64,
) -> (Verdict, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.csv");
    std::fs::write(&path, &record.csv).unwrap();
    let given = Given { young: record.needs_young.then_some(young), ..Given::default() };
    let (fit, said) = fitted(&task(vec![Data::File(path)]), &given);
    let errors = fit.map(|fit| {
        [fit.definition.get(tag::ISOTROPIC_ELASTICITY).unwrap()[0] / young - 1.0, misfit(&fit.definition)]
    });
    let [young_holds, flow_holds] =
        errors.map_or([false; 2], |[young, flow]| [young.abs() < 0.04, flow < 0.025]);

    let says = |cause: &str| {
        said.lines()
            .any(|line| (line.starts_with("warning") || line.starts_with("error")) && line.contains(cause))
    };
    let elastic_range_is_blamed = !record.rows_fix_young && says("elastic range");
    let noise_is_blamed = record.is_noisy && says("noisy");
    let verdict = match (young_holds, flow_holds) {
        (true, true) => Verdict::Right,
        (false, true) if elastic_range_is_blamed => Verdict::Right,
        _ if elastic_range_is_blamed || noise_is_blamed => Verdict::Told,
        _ => Verdict::Wrong,
    };
    (verdict, format!("{}; errors in E and stress {errors:.3?}\n{said}", record.description))
}

fn case(seed: u64) -> (Verdict, String) {
    let mut rng = Rng::with_seed(seed);
    if seed % 8 == 7 {
        let metal = Cyclic::random(&mut rng);
        let (record, strains, stresses) = machine::cycles(&mut rng, &metal);
        let misfit = |definition: &Definition| {
            let [k0, q, b, _] = definition.get(tag::VOCE).unwrap().try_into().unwrap();
            let backstresses = [0, 1].map(|n| {
                definition.all(tag::BACKSTRESS).nth(n).map_or([0.0; 2], |it| [it[0] / it[1], it[1]])
            });
            let law = Cyclic {
                young: definition.get(tag::ISOTROPIC_ELASTICITY).unwrap()[0],
                k0,
                voce: [q, b],
                backstresses,
            };
            let largest = stresses.iter().fold(0.0, |all, it| it.abs().max(all));
            law.stresses(&strains)
                .iter()
                .zip(&stresses)
                .fold(0.0, |all, (a, b)| f64::max(all, (a - b).abs() / largest))
        };
        return judge(&record, |data| Task::Cyclic(data, Default::default()), metal.young, misfit);
    }
    let metal = Metal::random(&mut rng);
    let record = machine::monotonic(&mut rng, &metal);
    let misfit = |definition: &Definition| {
        let (material, [first, last]) = (definition.material().unwrap(), record.measured);
        let first = first.max(0.002);
        let gammas =
            (0..=200).map(|step| first + (last - first).max(0.0) * (f64::from(step) / 200.0).powi(2));
        gammas
            .map(|gamma| (material.flow_stress(gamma).unwrap() / (metal.k)(gamma) - 1.0).abs())
            .fold(0.0, f64::max)
    };
    judge(&record, |data| Task::Tension(data, Default::default()), metal.young, misfit)
}

#[test]
fn nearly_all_come_out_right_and_none_is_wrong_without_its_cause() {
    let range = std::env::var("LOGPLAST_CASES").unwrap_or("0..160".to_owned());
    let seeds: Vec<u64> = range
        .split_once("..")
        .map(|(from, to)| from.parse().unwrap()..to.parse().unwrap())
        .unwrap()
        .collect();
    let cases = logplast_lab::parallel::map(&seeds, |&seed| case(seed));
    for (seed, (verdict, report)) in seeds.iter().zip(&cases).filter(|it| it.1.0 != Verdict::Right) {
        println!("{verdict:?} {seed}: {report}\n");
    }
    let [right, told, wrong] = [Verdict::Right, Verdict::Told, Verdict::Wrong]
        .map(|it| cases.iter().filter(|case| case.0 == it).count());
    println!("{right} right, {told} wrong or refused with the true cause, {wrong} wrong without it");
    assert!(wrong == 0 && right * 100 >= 95 * seeds.len());
}
