//! The speed of an update, as a ratio to CalculiX's built-in von Mises routine in the same run.
//! `scripts/bench` builds what this needs and runs it.

#![allow(unsafe_code)]

mod behaviour;
mod explicit;
mod jobs;
mod workloads;

use std::time::Instant;

use logplast_support::materials::*;
use logplast_support::necking;
use workloads::{Batch, Library, Workload};

const POINTS: usize = 512;

/// Nanoseconds a point for each workload. They take turns, so that a change of clock speed hits all
/// alike, and each keeps its best time, which other users of the machine disturb least.
fn measure(workloads: &mut [&mut Workload<'_>], rounds: usize) -> Vec<f64> {
    let mut times = vec![Vec::new(); workloads.len()];
    for _ in 0..rounds {
        for (workload, times) in workloads.iter_mut().zip(&mut times) {
            (workload.run)();
            let (repeats, started) = ((4000 / workload.points).max(1), Instant::now());
            (0..repeats).for_each(|_| (workload.run)());
            times.push(started.elapsed().as_secs_f64() * 1e9 / (repeats * workload.points) as f64);
        }
    }
    times.into_iter().map(|times| times.into_iter().fold(f64::INFINITY, f64::min)).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn hill() -> Vec<f64> {
    [ORTHOTROPIC, HILL, VOCE].concat()
}

fn yld2000() -> Vec<f64> {
    [ALUMINIUM_ELASTIC, YLD2000, SWIFT].concat()
}

/// Voce's law as a table, with its stresses scaled.
fn table(points: usize, scale: f64) -> Vec<f64> {
    let pairs = necking::voce_table(points).into_iter().flat_map(|[stress, strain]| [stress * scale, strain]);
    [305.0, points as f64].into_iter().chain(pairs).collect()
}

fn hill_table(points: usize) -> Vec<f64> {
    [ORTHOTROPIC, HILL, &table(points, 1.0)].concat()
}

/// As a host interpolates them in temperature: every elastic constant and every stress of the table changes.
fn warm_steel(scale: f64) -> Vec<f64> {
    [&[101.0, 206_900.0 * scale, 0.29 * scale][..], &table(20, scale)].concat()
}

fn warm_hill(scale: f64) -> Vec<f64> {
    let elastic: Vec<_> = ORTHOTROPIC[1..].iter().map(|constant| constant * scale).collect();
    [&ORTHOTROPIC[..1], &elastic, HILL, &table(20, scale)].concat()
}

fn hill_batch(library: &Library, points: usize, batch: Batch) -> Workload<'_> {
    library.batch(&[&hill(), TURNED].concat(), points, batch)
}

type Row<'a> = (&'static str, Workload<'a>);

/// The unit comes first.
fn updates(library: &Library) -> Vec<Row<'_>> {
    let yld2004 = [ALUMINIUM_ELASTIC, YLD2004, SWIFT].concat();
    let (long_table, shell) =
        (hill_table(10_000), |props: &[f64]| library.batch(props, POINTS, Batch::Shell));
    let warm =
        |laws: fn(f64) -> Vec<f64>| library.ccx_with(|point| laws(1.0 - 1e-4 * point as f64), POINTS, true);
    let tables = [&[901.0, 20.0], &warm_steel(1.0)[..], &[901.0, 600.0], &warm_steel(0.6)].concat();
    let impact =
        [STEEL_ELASTIC, JOHNSON_COOK, &[652.0, 0.05, 3.44, 2.12, 0.002, 0.61, 1540.0, 20.0, 1.0, 661.0, 0.1]]
            .concat();
    vec![
        ("CalculiX's `incplas`, von Mises", library.built_in(POINTS)),
        ("von Mises and Voce, our CalculiX", library.stated(&steel())),
        ("orthotropic, Hill and Voce, our CalculiX", library.stated(&hill())),
        ("Yld2004-18p and Swift, our CalculiX", library.stated(&yld2004)),
        ("von Mises and Voce, `CCX`", library.ccx(&steel(), POINTS, true)),
        ("orthotropic, Hill and Voce, `CCX`", library.ccx(&hill(), POINTS, true)),
        ("Yld2004-18p and Swift, `CCX`", library.ccx(&yld2004, POINTS, true)),
        ("Hill, batch, with tangent", hill_batch(library, POINTS, Batch::Tangent)),
        ("Hill, batch, stress only", hill_batch(library, POINTS, Batch::StressOnly)),
        ("Hill, batch, P and dP/dF", hill_batch(library, POINTS, Batch::FirstPiola)),
        ("Hill, batch, plane stress, stress only", library.batch(&hill(), POINTS, Batch::Shell)),
        ("von Mises, `logplast_umat`", library.umat(&steel(), false)),
        ("Hill, `logplast_umat`", library.umat(&[&hill(), TURNED].concat(), false)),
        ("Hill, elastic step, `CCX`", library.ccx(&hill(), POINTS, false)),
        ("Yld2000-2d, `logplast_umat`, plane stress", library.umat(&yld2000(), true)),
        ("Hill, `logplast_umat`, plane stress", library.umat(&hill(), true)),
        ("Yld2000-2d, batch, plane stress, stress only", shell(&yld2000())),
        ("Hill, 20-point table, batch, plane stress, stress only", shell(&hill_table(20))),
        ("Yld2004-18p, batch, plane stress, stress only", shell(&yld2004)),
        ("Yld2004-18p, batch, stress only", library.batch(&yld2004, POINTS, Batch::StressOnly)),
        ("von Mises, two backstresses, `CCX`", library.ccx(&[&steel(), CHABOCHE].concat(), POINTS, true)),
        ("von Mises, table, `CCX`, new constants at each call", warm(warm_steel)),
        ("orthotropic, Hill, table, `CCX`, new constants at each call", warm(warm_hill)),
        ("von Mises, tables at two temperatures, `CCX`", library.ccx(&tables, POINTS, true)),
        ("adiabatic Johnson-Cook with failure, batch, stress only", library.impact(&impact, false)),
        ("Hill, 10,000-point table, `CCX`", library.ccx(&long_table, 16, true)),
    ]
}

/// The unit, and the rows whose name contains `filter`.
fn ratios(library: &Library, filter: &str) {
    let mut rows = updates(library);
    rows.retain(|row| row.0.contains("incplas") || row.0.contains(filter));
    let rounds = 1200 / rows.len();
    let times = measure(&mut rows.iter_mut().map(|row| &mut row.1).collect::<Vec<_>>(), rounds);
    println!("| Work | ns | Ratio |\n|---|---|---|");
    for ((name, _), time) in rows.iter().zip(&times) {
        let ratio = time / times[0];
        println!("| {name} | {time:.0} | {ratio:.digits$} |", digits = if ratio < 1.0 { 3 } else { 2 });
    }
}

/// Those rows beside another build of the library, such as the last release.
fn against(library: &Library, other: &Library) {
    let (mut ours, mut theirs) = (updates(library), updates(other));
    let mut pairs: Vec<_> =
        ours.iter_mut().zip(&mut theirs).flat_map(|(a, b)| [&mut a.1, &mut b.1]).collect();
    let times = measure(&mut pairs, 60);
    println!("| Work | ns | The other's | Ratio |\n|---|---|---|---|");
    for ((name, _), [own, other]) in ours.iter().zip(times.as_chunks().0).skip(1) {
        println!("| {name} | {own:.0} | {other:.0} | {:.2} |", own / other);
    }
}

/// What further laws cost: a batch with tangents over that of plain Hill, and a UMAT's call over its own.
fn further_laws(library: &Library, filter: &str) {
    let with = |blocks: &[f64]| [&hill(), TURNED, blocks].concat();
    let mut rows = vec![
        ("Hill", with(&[])),
        ("Hill with a failure criterion", with(&[652.0, 0.05, 3.44, 2.12, 0.0, 0.0, 0.0, 0.0, 0.0])),
        ("Hill with further output", with(&[711.0])),
        ("Hill with thermal softening", with(&[511.0, 1.1, 1540.0, 20.0])),
        ("Hill with a falling modulus", with(FALLING)),
        ("Hill with a linear term", with(&[210.0, 40.0, -10.0, -30.0, 0.0, 0.0, 0.0, 0.5])),
        ("Hill with two backstresses, isotropic elasticity", [&hill_steel(), TURNED, CHABOCHE].concat()),
        ("adiabatic Johnson-Cook", [STEEL_ELASTIC, JOHNSON_COOK].concat()),
        ("the same with Hill", [ORTHOTROPIC, HILL, TURNED, JOHNSON_COOK].concat()),
        ("Hill with tables at three rates", [ORTHOTROPIC, HILL, TURNED, RATE_TABLES].concat()),
        (
            "Hill with Gurson's voids",
            with(&[221.0, 1.5, 1.0, 2.25, 0.002, 222.0, 0.3, 0.1, 0.04, 223.0, 0.25, 0.15]),
        ),
        ("Hill with Yoshida-Uemori", [ORTHOTROPIC, HILL, TURNED, YOSHIDA_UEMORI].concat()),
    ];
    rows.retain(|row| row.0 == "Hill" || row.0.contains(filter));
    let both = |row: &(_, Vec<f64>)| [library.impact(&row.1, true), library.umat(&row.1, false)];
    let mut workloads: Vec<_> = rows.iter().flat_map(both).collect();
    let times = measure(&mut workloads.iter_mut().collect::<Vec<_>>(), 400 / rows.len());
    println!("\n| Material | Batch, ns | Ratio | UMAT, ns | Ratio |\n|---|---|---|---|---|");
    for ((name, _), [batch, single]) in rows.iter().zip(times.as_chunks().0) {
        println!(
            "| {name} | {batch:.0} | {:.1} | {single:.0} | {:.1} |",
            batch / times[0],
            single / times[1]
        );
    }
}

fn generic_interface(library: &Library) {
    println!("\n| MFront's interface over the UMAT | σ, dσ/dF | S, dS/dE | P, dP/dF |\n|---|---|---|---|");
    for (name, props) in [("von Mises", steel()), ("Hill", [&hill(), TURNED].concat())] {
        let [mut cauchy, mut second, mut first] =
            [0.0, 1.0, 2.0].map(|measure| behaviour::workload(&props, measure));
        let times =
            measure(&mut [&mut library.umat(&props, false), &mut cauchy, &mut second, &mut first], 100);
        println!(
            "| {name} | {:.2} | {:.2} | {:.2} |",
            times[1] / times[0],
            times[2] / times[0],
            times[3] / times[0]
        );
    }
}

fn explicit(library: &Library) {
    println!(
        "\n| 136 shell points, increments of 1e-5, ns a point | VUMAT | Batch | Ratio |\n|---|---|---|---|"
    );
    for (name, props) in [("Hill, 20-point table", hill_table(20)), ("Yld2000-2d and Swift", yld2000())] {
        let times = measure(&mut explicit::workloads(library, &props).each_mut(), 100);
        println!("| {name} | {:.0} | {:.0} | {:.2} |", times[0], times[1], times[0] / times[1]);
    }
}

fn sizes(library: &Library) {
    println!(
        "\n| Hill in a batch, ns a point | 1e3 | 1e4 | 1e5 | 1e6 | Slowest over fastest |\n|---|---|---|---|---|---|"
    );
    for (name, batch) in [("with tangent", Batch::Tangent), ("stress only", Batch::StressOnly)] {
        let mut workloads =
            [1000, 10_000, 100_000, 1_000_000].map(|points| hill_batch(library, points, batch));
        let times = measure(&mut workloads.each_mut(), 7);
        let spread =
            times.iter().copied().fold(0.0, f64::max) / times.iter().copied().fold(f64::INFINITY, f64::min);
        println!(
            "| {name} | {:.0} | {:.0} | {:.0} | {:.0} | {spread:.2} |",
            times[0], times[1], times[2], times[3]
        );
    }
}

/// Nanoseconds a point for one of several workers that run at once.
fn worker(library: &Library) -> f64 {
    measure(&mut [&mut hill_batch(library, 100_000, Batch::Tangent)], 61)[0]
}

fn scaling(library: &Library) {
    let twice = |work: &(dyn Fn() -> f64 + Sync)| {
        std::thread::scope(|scope| {
            [scope.spawn(work), scope.spawn(work)].map(|one| one.join().expect("it ends"))
        })
    };
    let process = || {
        let mut command = std::process::Command::new(std::env::current_exe().expect("a path"));
        logplast_support::run(command.arg("worker")).trim().parse().expect("a time")
    };
    let (alone, threads, processes) = (worker(library), twice(&|| worker(library)), twice(&process));
    println!(
        "\n| Hill with tangent, 1e5 points each | One thread | Two threads | Two processes |\n|---|---|---|---|"
    );
    println!(
        "| ns a point | {alone:.0} | {:.0} | {:.0} |",
        median(threads.to_vec()),
        median(processes.to_vec())
    );
}

fn main() {
    let library = Library::load("target/release/liblogplast.so");
    let filter = std::env::args().nth(2).filter(|word| word != "--bench").unwrap_or_default();
    match std::env::args().nth(1).as_deref() {
        Some("jobs") => jobs::against_built_in(&filter),
        Some("cubes") => jobs::sizes(),
        Some("worker") => println!("{}", worker(&library)),
        Some("ratios") => ratios(&library, &filter),
        Some("against") => against(&library, &Library::load(&filter)),
        Some("laws") => further_laws(&library, &filter),
        Some("mfront") => generic_interface(&library),
        Some("explicit") => explicit(&library),
        Some("sizes") => sizes(&library),
        _ => {
            ratios(&library, "");
            further_laws(&library, "");
            generic_interface(&library);
            explicit(&library);
            sizes(&library);
            scaling(&library);
        }
    }
}
