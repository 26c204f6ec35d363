//! A testing machine with the usual faults, and the files that it writes.

use std::fmt::Write;

use fastrand::Rng;

use crate::metals::{Cyclic, Metal, between, log_between, normal};

const AREA: f64 = 40.0;
const PARALLEL_LENGTH: f64 = 80.0;

pub struct Record {
    pub csv: String,
    pub description: String,
    /// There is no extensometer, so the user gives E.
    pub needs_young: bool,
    /// Of E, from the elastic rows and their noise.
    pub rows_fix_young: bool,
    pub is_noisy: bool,
    /// The plastic strains of the first and the last row that show the flow stress.
    pub measured: [f64; 2],
}

/// Of the stress as a share of the strength, and of the strain.
fn noises(rng: &mut Rng) -> [f64; 2] {
    if rng.usize(..4) == 0 { [0.0; 2] } else { [log_between(rng, 1e-4, 4e-3), log_between(rng, 1e-6, 3e-5)] }
}

/// Whether so many elastic rows, with this noise in their strain, give E to a percent.
fn fixes_young(rows: usize, noise: f64, yield_strain: f64) -> bool {
    rows >= 6 && noise * (12.0 / rows as f64).sqrt() < 0.005 * yield_strain
}

/// Engineering strain, engineering stress and plastic strain, closely spaced. A neck lowers the load by `fall`.
fn ideal_curve(metal: &Metal, sign: f64, last: f64, fall: Option<f64>) -> Vec<[f64; 3]> {
    let point = |stress: f64, gamma: f64| {
        let stretch = (sign * (gamma + stress / metal.young)).exp();
        [sign * (stretch - 1.0), stress / stretch, gamma]
    };
    let elastic = (0..200).map(|step| point((metal.k)(0.0) * f64::from(step) / 200.0, 0.0));
    let plastic = (0..=4000)
        .map(|step| last * (f64::from(step) / 4000.0).powi(3))
        .map(|gamma| point((metal.k)(gamma), gamma));
    let mut curve: Vec<_> = elastic.chain(plastic).collect();
    let [uniform, strength, _] = curve[curve.len() - 1];
    let neck = |share: f64| {
        [uniform + share * (0.05 + 0.2 * uniform), strength * (1.0 - fall.unwrap() * share * share), f64::NAN]
    };
    curve.extend((1..=200).filter(|_| fall.is_some()).map(|step| neck(f64::from(step) / 200.0)));
    curve
}

pub fn monotonic(rng: &mut Rng, metal: &Metal) -> Record {
    let rows = log_between(rng, 50.0, 1e5) as usize;
    let fate = ["necks", "necks", "necks", "breaks early", "is stopped", "is compressed"][rng.usize(..6)];
    let (sign, neck) = (if fate == "is compressed" { -1.0 } else { 1.0 }, metal.neck());
    let curve = match fate {
        "necks" => ideal_curve(metal, sign, neck, Some(between(rng, 0.03, 0.35))),
        "is compressed" => ideal_curve(metal, sign, between(rng, 0.1, 0.9), None),
        _ => ideal_curve(metal, sign, (neck * between(rng, 0.2, 0.95)).max(0.01), None),
    };
    let (k0, strength) = ((metal.k)(0.0), curve.iter().map(|it| it[1]).fold(0.0, f64::max));
    let (compliance, toe) =
        (between(rng, 1.0, 6.0) / metal.young, (rng.usize(..3) == 0).then(|| between(rng, 0.05, 0.25) * k0));
    let slack = |stress: f64| {
        toe.map_or(0.0, |toe| toe / metal.young * (1.0 - (1.0 - stress / toe).max(0.0).powi(2)))
    };
    let travel = |point: &[f64; 3]| point[0] + compliance * point[1] + 3.0 * slack(point[1]);

    // Most standards have the machine go slowly until the metal has yielded.
    let slow = if rng.usize(..3) == 0 { 1.0 } else { between(rng, 5.0, 20.0) };
    let yielded = 2.0 * k0 * (compliance + 1.0 / metal.young);
    let times: Vec<_> = curve.iter().map(|it| travel(it) + (slow - 1.0) * travel(it).min(yielded)).collect();
    let at_time = |time: f64| {
        let next = times.partition_point(|&it| it < time).clamp(1, times.len() - 1);
        let share = (time - times[next - 1]) / (times[next] - times[next - 1]);
        [0, 1, 2].map(|at| curve[next - 1][at] + share * (curve[next][at] - curve[next - 1][at]))
    };
    let mut samples: Vec<_> =
        (0..rows).map(|row| at_time(times[times.len() - 1] * row as f64 / (rows - 1) as f64)).collect();
    let [strain, stress, _] = samples[rows - 1];
    let falling = rng.usize(1..3 + rows / 100);
    let elastic =
        if fate == "is stopped" || fate == "is compressed" { 1.0 / metal.young } else { -2e-4 / stress };
    let unloading = |row: usize| stress * row as f64 / falling as f64;
    samples.extend(
        (1..=falling).map(|row| [strain - elastic * unloading(row), stress - unloading(row), f64::NAN]),
    );

    let gauge = ["holds", "holds", "holds", "holds", "is missing", "goes blank", "freezes", "drops to zero"]
        [rng.usize(..8)];
    let is_lost = !["holds", "is missing"].contains(&gauge);
    let lost_at = if is_lost { between(rng, 0.015, 0.05) + k0 / metal.young } else { f64::INFINITY };
    let lost_row = samples.iter().position(|it| it[0] > lost_at).unwrap_or(samples.len());
    let (has_crosshead, is_negative) = (gauge == "is missing" || rng.bool(), sign < 0.0 && rng.bool());
    let ([stress_noise, strain_noise], zero) = (noises(rng), between(rng, -1e-3, 1e-3));

    let title = if sign < 0.0 && !is_negative { "Compression test\n" } else { "" };
    let mut csv = format!("{title}Area,{AREA},mm2\nParallel length,{PARALLEL_LENGTH},mm\nLoad (kN)");
    csv += &format!(
        "{}{}\n",
        if has_crosshead { ",Crosshead (mm)" } else { "" },
        if gauge == "is missing" { "" } else { ",Strain (%)" }
    );
    let written = if is_negative { -1.0 } else { 1.0 };
    for (row, sample) in samples.iter().enumerate() {
        write!(csv, "{:.5}", written * (sample[1] + stress_noise * strength * normal(rng)) * AREA / 1000.0)
            .unwrap();
        if has_crosshead {
            write!(csv, ",{:.5}", written * PARALLEL_LENGTH * travel(sample)).unwrap();
        }
        let strain = match gauge {
            "is missing" => None,
            _ if row < lost_row => Some(sample[0] + slack(sample[1]) + zero),
            "freezes" => Some(samples[lost_row][0] + slack(sample[1].max(k0)) + zero),
            "drops to zero" => Some(0.0),
            _ => None,
        };
        csv.extend(
            strain.map(|strain| format!(",{:.6}", 100.0 * written * (strain + strain_noise * normal(rng)))),
        );
        csv.push('\n');
    }

    let straight =
        samples[..rows].iter().filter(|it| it[2] == 0.0 && it[1] > toe.unwrap_or(0.1 * k0)).count();
    let mut flowing = samples[..lost_row].iter().map(|it| it[2]).filter(|&gamma| gamma > 0.0);
    let noise = strain_noise.hypot(stress_noise * strength / metal.young);
    Record {
        csv,
        description: format!(
            "{}; {rows} rows, {straight} straight; it {fate}; the gauge {gauge}; toe {}; noise {stress_noise:.1e}, {strain_noise:.1e}",
            metal.kind,
            toe.is_some()
        ),
        needs_young: gauge == "is missing",
        rows_fix_young: fixes_young(straight, noise, k0 / metal.young),
        is_noisy: stress_noise * strength > 0.002 * k0,
        measured: [flowing.clone().next().unwrap_or(0.0), flowing.next_back().unwrap_or(0.0)],
    }
}

/// With the true strains and stresses of its rows, without noise.
pub fn cycles(rng: &mut Rng, metal: &Cyclic) -> (Record, Vec<f64>, Vec<f64>) {
    let per_branch = log_between(rng, 12.0, 300.0) as usize;
    let branches = (log_between(rng, 4.0, 4000.0) as usize).min(100_000 / per_branch);
    let (amplitude, growth) =
        (metal.yield_strain() * between(rng, 3.0, 10.0), if rng.bool() { 0.0 } else { 0.6 });
    let first = if rng.bool() { 1.0 } else { -1.0 };
    let peak = |branch: usize| {
        first
            * (-1f64).powi(branch as i32)
            * amplitude
            * (1.0 - growth * (1.0 - branch as f64 / branches as f64))
    };
    let mut strains = vec![0.0];
    for branch in 0..branches {
        let (from, steps) =
            (strains[strains.len() - 1], if branch == 0 { per_branch / 2 } else { per_branch });
        strains.extend((1..=steps).map(|step| from + (peak(branch) - from) * step as f64 / steps as f64));
    }
    let (stresses, [stress_noise, strain_noise]) = (metal.stresses(&strains), noises(rng));
    let strength = stresses.iter().fold(0.0, |all, it| it.abs().max(all));
    let mut csv = "True strain,True stress (MPa)\n".to_owned();
    for (strain, stress) in strains.iter().zip(&stresses) {
        writeln!(
            csv,
            "{:.8},{:.4}",
            strain + strain_noise * normal(rng),
            stress + stress_noise * strength * normal(rng)
        )
        .unwrap();
    }
    let record = Record {
        csv,
        description: format!(
            "{branches} branches of {per_branch} rows; noise {stress_noise:.1e}, {strain_noise:.1e}"
        ),
        needs_young: false,
        // Each unloading shows it.
        rows_fix_young: true,
        is_noisy: stress_noise > 0.002,
        measured: [0.0; 2],
    };
    (record, strains, stresses)
}
