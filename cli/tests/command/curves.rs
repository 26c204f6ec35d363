//! Tension tests as machines write them, from `tests/data/curves`. Unless a test says otherwise, each is a
//! synthetic test of E = 200000 and k = 350 + 200 (1 − exp(−15 γ)).

use std::fs;
use std::io::Write;

use logplast_support::calculix::{Build, example};
use logplast_support::{assert_close, repository};

use crate::{Folder, Outcome, column, constants, last};

pub fn folder() -> Folder {
    let folder = Folder::new();
    for file in fs::read_dir(repository("tests/data/curves")).unwrap().map(Result::unwrap) {
        folder.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    folder
}

#[track_caller]
pub fn assert_voce(outcome: &Outcome, tolerance: f64) {
    for (name, value) in [("E", 2e5), ("k0", 350.0), ("Q", 200.0), ("b", 15.0)] {
        assert_close!(constants(&outcome.out, name), [value], tolerance, "{name}: {}", outcome.messages);
    }
}

/// The law's E, proof stress, tensile strength and uniform strain, as they are printed.
pub fn properties(outcome: &Outcome) -> Vec<f64> {
    let row = outcome.messages.lines().find(|line| line.ends_with("the law")).unwrap();
    row.split_whitespace().map_while(|word| word.parse().ok()).collect()
}

/// `clean.csv`, with each row written anew from its strain and stress.
fn rewritten(header: &str, row: impl Fn(f64, f64) -> String) -> String {
    let clean = folder().read("clean.csv");
    let rows =
        column(&clean, "engineering strain").into_iter().zip(column(&clean, "engineering stress (MPa)"));
    format!("{header}\n{}", rows.map(|(strain, stress)| row(strain, stress) + "\n").collect::<String>())
}

#[test]
fn each_file_gives_the_law_that_made_it() {
    let folder = folder();
    let files = "clean.csv preload.csv slack.csv negative-zero.csv gauge-removed.csv force-strain.csv force-extension.csv \
        workbook.xlsx workbook.xls workbook.ods machine-names.csv symbol-names.csv german-names.txt no-header.csv";
    let with_options = [
        "strain-in-mm.csv --gauge-length 10",
        "force-strain.csv --stress-column Load",
        "force-extension.csv --strain-column 2 --stress-column 3 --young 2e5",
    ];
    for arguments in files.split_whitespace().chain(with_options) {
        let outcome = folder.run(&format!("fit tension {arguments}"));
        assert_voce(&outcome, 1e-4);
        let report: Vec<_> = outcome.messages.lines().map(str::trim).collect();
        for (line, start) in
            report[1..].iter().zip(["strain:", "stress:", "measure:", "straight part:", "rows used:"])
        {
            assert!(line.starts_with(start), "{}", outcome.messages);
        }
    }
    folder.assert_fails("fit tension strain-in-mm.csv", "is a length, so give --gauge-length");
}

#[test]
fn machines_names_units_and_sizes() {
    let (folder, pound) = (Folder::new(), 4.448_221_615_3);
    let crosshead = |strain: f64, stress: f64| 80.0 * strain + stress / 300.0;
    let files = [
        // Zwick, in German.
        rewritten(
            "Probendicke a0;2;mm\nProbenbreite b0;10;mm\nMesslänge;50;mm\n\nPrüfzeit;Traversenweg;Standardkraft;Breitenänderung;Standardweg\ns;mm;kN;mm;µm",
            |e, s| format!("1;{};{};{};{}", crosshead(e, s), s / 50.0, 5.0 * e, 5e4 * e).replace('.', ","),
        ),
        // MTS, in inches.
        rewritten(
            "Diameter: 0.5 in\nGage Length = 2 in\n\nCrosshead (in)\tLoad (lbf)\tExtensometer (in)",
            |e, s| format!("{}\t{}\t{}", crosshead(e, s), s * 126.676_869_8 / pound, 2.0 * e),
        ),
        // Shimadzu.
        rewritten(
            "Name,Thickness,Width,Gauge_Length\nSize Unit:,mm,mm,mm\nA,2,10,25\n\nTime,Force,Stroke,Ext.1\nsec,N,mm,mm",
            |e, s| format!("0,{},{},{}", 20.0 * s, crosshead(e, s), 25.0 * e),
        ),
        // In French, with a channel that is dead and one that is no strain.
        rewritten("Déformation 2 (%);Commande (%);Déformation 1 (%);Contrainte (N/mm²)\n;;;", |e, s| {
            format!("0;{s};{};{s}", 100.0 * e)
        }),
        rewritten("true strain,eng strain,true stress,eng stress\n0,,0,0", |e, s| {
            format!("{},{e},{},{s}", e.ln_1p(), s * (1.0 + e))
        }),
    ];
    for text in files {
        assert_voce(&folder.write("t.csv", text).run("fit tension t.csv"), 1e-4);
    }
    assert!(folder.run("fit tension t.csv").messages.contains("empty cell: 1 row(s), from line 2"));

    folder.write(
        "t.csv",
        rewritten("Area,99,mm^2\nFORCE,EXT", |e, s| format!("{},{}", 20.0 * s / pound, 100.0 * e)),
    );
    folder.assert_fails("fit tension t.csv --area 20 --gauge-length 50", "--strain-unit and --stress-unit");
    assert_voce(&folder.run("fit tension t.csv --area 20 --strain-unit % --stress-unit lbf"), 1e-4);
}

#[test]
fn a_column_without_numbers_is_not_called_missing() {
    let folder = Folder::new();
    folder.write("t.csv", rewritten("Strain,Stress (MPa)", |e, _| format!("{e},")));
    folder.assert_fails("fit tension t.csv", "column 2, \"Stress (MPa)\" holds no number");
}

#[test]
fn young_takes_a_crossheads_compliance_out() {
    let folder = Folder::new();
    folder.write(
        "t.csv",
        rewritten("Stroke (mm),Force (N)", |e, s| format!("{},{}", 80.0 * e + s / 3000.0, 20.0 * s)),
    );
    let arguments = "fit tension t.csv --area 20 --gauge-length 80";
    assert!(folder.run(arguments).messages.contains("E is not the material's"));
    assert_voce(&folder.run(&format!("{arguments} --young 2e5 --law voce --fix H=0")), 0.01);
}

#[test]
fn a_round_knee_necks_where_the_test_did_with_any_law() {
    let folder = folder();
    for law in ["", " --law voce", " --law swift", " --law voce-voce", " --law swift-voce", " --law table"] {
        let outcome = folder.run(&format!("fit tension round-knee.csv -o m.toml{law}"));
        // The point driver's own peak load, which knows nothing of the fit.
        let csv = folder.run("run m.toml --strain 0.3 --steps 600").out;
        let [e11, e22, s11] = ["e11", "e22", "s11"].map(|name| column(&csv, name));
        let force = |row: usize| s11[row] * (2.0 * e22[row]).exp();
        let peak = (0..s11.len()).max_by(|&a, &b| force(a).total_cmp(&force(b))).unwrap();
        assert_close!([force(peak), properties(&outcome)[2]], [438.0; 2], 0.01, "{law}");
        assert_close!([e11[peak].exp_m1(), properties(&outcome)[3]], [0.07; 2], 0.1, "{law}");
        assert!(s11.windows(2).all(|pair| pair[1] > pair[0] - 1e-6), "{law}");
    }
    assert!(folder.run("fit tension round-knee.csv").messages.contains("law: voce-voce, the simplest"));
}

#[test]
fn a_plateau_becomes_a_short_rising_table() {
    let toml = folder().run("fit tension plateau.csv").out;
    let words = toml.split_once("points = ").unwrap().1.split(['[', ']', ',', ' ', '\n']);
    let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
    let points: Vec<_> = numbers.chunks(2).collect();
    assert!(points.len() < 25 && points.windows(2).all(|pair| pair[1][0] >= pair[0][0]), "{toml}");
    let material =
        logplast::Material::new(&[&[101.0, 2e5, 0.3, 305.0, points.len() as f64], &numbers[..]].concat())
            .unwrap();
    for gamma in (0..=40).map(|step| 0.005 * f64::from(step)) {
        let expected = 330.0 + 270.0 * (1.0 - (-14.0 * (gamma - 0.025).max(0.0)).exp());
        assert_close!([material.flow_stress(gamma).unwrap()], [expected], 0.006, "{gamma}");
    }
}

#[test]
fn a_test_that_was_stopped_can_say_so() {
    let folder = folder();
    let start: String = folder.read("clean.csv").lines().take(75).map(|line| format!("{line}\n")).collect();
    let (strain, stress) = (last(&start, "engineering strain"), last(&start, "engineering stress (MPa)"));
    let unloading: String = (1..6)
        .map(|n| format!("{},{}\n", strain - 3e-4 * f64::from(n), stress - 60.0 * f64::from(n)))
        .collect();
    assert!(
        folder
            .write("t.csv", start + &unloading)
            .run("fit tension t.csv")
            .messages
            .contains("add --interrupted")
    );
    assert_voce(&folder.run("fit tension t.csv --interrupted"), 1e-3);
}

#[test]
fn an_extensometer_that_stops_in_a_pause_makes_no_peak() {
    let folder = Folder::new();
    let frozen = |e: f64, s: f64| {
        format!("{},{}", e.min(0.03 + 1e-5 * e), if (0.03..0.04).contains(&e) { 0.96 * s } else { s })
    };
    let outcome = folder.write("t.csv", rewritten("eng strain,eng stress", frozen)).run("fit tension t.csv");
    assert!(outcome.messages.contains("jumps or stops"), "{}", outcome.messages);
    assert_voce(&outcome, 1e-3);
}

#[test]
fn a_plainly_bad_fit_writes_its_plot_and_no_material() {
    let folder = Folder::new();
    for (text, cause) in [
        (rewritten("strain,stress (MPa)", |e, s| format!("{e},{}", 20.0 * s)), "the stress may be a force"),
        (rewritten("strain,stress", |e, s| format!("{},{s}", (100.0 * e).min(1.0 + e))), "is no metal's"),
    ] {
        let _ = fs::remove_file(folder.0.path().join("m-fit.svg"));
        folder.write("t.csv", text).assert_fails("fit tension t.csv --measure engineering -o m.toml", cause);
        assert!(folder.read("m-fit.svg").contains("t.csv") && !folder.0.path().join("m.toml").exists());
    }
}

#[test]
fn the_limit_on_size_holds_after_unpacking() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(vec![]));
    archive
        .start_file("content.xml", zip::write::SimpleFileOptions::default().compression_level(Some(1)))
        .unwrap();
    (0..501).for_each(|_| archive.write_all(&[b' '; 1_000_000]).unwrap());
    Folder::new()
        .write("t.ods", archive.finish().unwrap().into_inner())
        .assert_fails("fit tension t.ods", "the limit is 500 MB");
}

#[test]
fn a_stress_history_crosses_a_plateau() {
    let csv = folder().run("run stress-history.toml --history stress-history.csv").out;
    // The table holds the Kirchhoff stress.
    let tau: f64 = 320.0 * (0.4 * 320.2 / 2e5f64).exp();
    assert_close!([last(&csv, "e11")], [0.02 + 0.08 * (tau - 270.0) / 130.0 + tau / 2e5], 1e-5);
}

/// The tutorial. `examples/tension.csv` is the necking bar on a fine mesh, with a toe, noise and a fracture.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_raw_file_goes_through_its_neck_into_a_job_that_ends_on_its_curve() {
    let folder = Folder::new();
    folder.write("necking.inp", example("necking.inp"));
    folder.write("bar.toml", fs::read(repository("examples/bar.toml")).unwrap());
    folder.run("fit tension tension.csv --taper 0.018 --poisson 0.29 -o steel.toml");
    let program = Build::OURS.program();
    folder.run(&format!("fit job bar.toml --calculix {} -o same.toml", program.display()));
    let residuals = folder.read("same-residuals.csv");
    let [computed, measured] = ["computed force", "measured force"].map(|name| column(&residuals, name));
    assert_close!(computed[1..].to_vec(), measured[1..].to_vec(), 0.01);
    assert!(measured[39] < 0.6 * measured[15]);
}
