//! Temperature, rate, creep and failure in material files, `run`, `card`, `check` and `fit`.

use logplast_support::assert_close;

use crate::{Folder, card_numbers, column, constants, last, material_file};

const TABLES: &str = "[isotropic_elasticity]\nE = 2e5\nnu = 0.3\n\
    [[temperature]]\ntheta = 20\n[temperature.hardening_table]\npoints = [[400, 0]]\n\
    [[temperature]]\ntheta = 420\n[temperature.hardening_table]\npoints = [[200, 0], [300, 1]]\n\
    [small_strain]\n";

#[rustfmt::skip]
const TITANIUM: &[f64] = &[
    101.0, 114_500.0, 0.342, 304.0, 1098.0, 1092.0, 0.93, 502.0, 0.014, 1.0,
    652.0, -0.09, 0.25, -0.5, 0.0, 0.0, 0.0, 0.0, 0.0, 661.0, 0.05,
];

#[test]
fn a_file_with_temperatures_runs_between_them_and_comes_back_from_each_card() {
    let folder = Folder::new();
    let outcome = folder.write("m.toml", TABLES).run("run m.toml --temperature 120 --no-plot");
    assert_close!([last(&outcome.out, "s11")], [350.0 + 25.0 * last(&outcome.out, "gamma")], 1e-8);
    let outcome = folder.run("run m.toml --no-plot");
    assert!(outcome.messages.contains("at the temperature 20"));
    assert_close!([last(&outcome.out, "s11")], [400.0], 1e-8);

    let numbers = |file: &str| card_numbers(&folder.run(&format!("card {file} --host calculix")).out);
    folder.run("card m.toml --host calculix -o m.inp");
    folder.run("card m.inp --host toml -o again.toml");
    assert_eq!(numbers("again.toml"), numbers("m.toml"));
    folder.run("check m.toml");
    assert!(folder.read("m-check.svg").contains("θ = 420"));

    folder.assert_fails("fit tension tension.csv --base m.toml", "several temperatures");
    folder.write("m.toml", TABLES.replace("420", "10")).assert_fails("check m.toml", "must rise");
    folder
        .write("m.toml", TABLES.replace("theta = 20\n", ""))
        .assert_fails("check m.toml", "m.toml:4: write");
}

#[test]
fn calculixs_own_temperature_column_becomes_a_material_file() {
    let deck = "*MATERIAL,NAME=@LOGPLAST_CCX@A\n*USER MATERIAL,CONSTANTS=6\n101,2e5,0,301,400,0,0\n101,2e5,0,301,200,0,100\n";
    let folder = Folder::new();
    let toml = folder.write("a.inp", deck).run("card a.inp --host toml").out;
    assert_eq!([constants(&toml, "E"), constants(&toml, "theta")], [vec![2e5], vec![0.0, 100.0]]);
}

/// With k = k0 (1 − θ̂) and no hardening, the flow stress decays as exp(−β k0 γ/(ρc (θm − θt))).
#[test]
fn run_heats_a_point_by_its_own_work() {
    let props = [101.0, 2e5, 0.3, 301.0, 800.0, 0.0, 511.0, 1.0, 520.0, 20.0, 521.0, 0.9, 3.6, 802.0];
    let csv = Folder::new().write("m.toml", material_file(&props)).run("run m.toml --strain 1 --no-plot").out;
    let share = (-0.4 * last(&csv, "gamma")).exp();
    assert_close!(
        [last(&csv, "s11"), last(&csv, "temperature_rise")],
        [800.0 * share, 500.0 * (1.0 - share)],
        1e-5
    );
}

#[test]
fn run_follows_creep_through_time() {
    let folder = Folder::new();
    folder.write("m.toml", material_file(&[101.0, 2e5, 0.3, 503.0, 1e-15, 5.0, -0.5, 802.0]));
    let csv =
        folder.write("h.csv", "time,s11\n0,200\n100,200\n").run("run m.toml --history h.csv --no-plot").out;
    assert_close!([last(&csv, "gamma")], [1e-15 * 200f64.powi(5) * 2.0 * 10.0], 1e-3);
    folder.write("h.csv", "s11\n200\n").assert_fails("run m.toml --history h.csv", "needs a column \"time\"");
    assert!(folder.run("check m.toml").out.contains("creeps under any stress"));
}

/// The output of Abaqus/Explicit that mauroarcidiacono/Abaqus-VUMAT-Johnson-Cook shows: a peak of 1350 at 0.217.
#[test]
fn run_fails_where_abaqus_does_and_softens_over_the_elements_length() {
    let folder = Folder::new();
    folder.write("m.toml", material_file(TITANIUM));
    for length in [1.0, 2.0] {
        let csv = folder.run(&format!("run m.toml --strain 0.3 --rate 0.4 --length {length} --no-plot")).out;
        let [strains, stresses, gammas, damage] =
            ["e11", "s11", "gamma", "damage"].map(|name| column(&csv, name));
        let peak = (0..stresses.len()).max_by(|&a, &b| stresses[a].total_cmp(&stresses[b])).unwrap();
        assert_close!([strains[peak]], [0.217], 0.01);
        // Abaqus's flow stress is a Cauchy stress, and ours is that times the volume.
        let volume = (strains[peak] + 2.0 * column(&csv, "e22")[peak]).exp();
        assert_close!([stresses[peak] * volume], [1350.0], 5e-3);
        let (at, start) = (peak + 8, -0.09 + 0.25 * (0.5f64 / 3.0).exp());
        assert_close!([damage[at]], [length * (gammas[at] - start) / 0.05], 1e-3);
    }
}

#[test]
fn the_explicit_card_deletes_and_check_minds_that() {
    let folder = Folder::new();
    let card = folder.write("m.toml", material_file(TITANIUM)).run("card m.toml --host explicit").out
        + "*DENSITY\n1\n";
    assert!(card.contains("*DEPVAR,DELETE=14\n") && card.contains("\n14,STATUS,"), "{card}");
    let report = folder.write("a.inp", &card).run("check a.inp --host explicit").out;
    assert!(report.contains("d3 is negative") && report.contains("0.2053 in tension"), "{report}");
    assert!(["triaxiality", "strain rate"].iter().all(|label| folder.read("a-check.svg").contains(label)));

    folder
        .write("a.inp", card.replace("=14", "=1"))
        .assert_fails("check a.inp --host explicit", "status is variable 14");
    assert!(
        folder
            .write("a.inp", card.replace(",DELETE=14", ""))
            .run("check a.inp --host explicit")
            .out
            .contains("add DELETE=14")
    );
}

/// Barlat and Lian's a, h and p for AA2090-T3 are 1.465519, 0.653258 and 1.167621.
#[test]
fn yld89_is_written_and_fitted_by_its_r_values() {
    let (folder, v) = (Folder::new(), 1.465519f64.powf(0.125));
    let expected = [v * 0.653258, v, v * 1.167621];
    let alphas = |toml: String| ["alpha3", "alpha5", "alpha8"].map(|name| constants(&toml, name)[0]);
    folder.write(
        "m.toml",
        folder.read("steel.toml") + "[yld89]\na = 8\nr0 = 0.2115\nr45 = 1.5769\nr90 = 0.6923\n",
    );
    assert_close!(alphas(folder.run("card m.toml --host toml").out), expected, 1e-6);
    folder.write("r.csv", "angle,r\n0,0.2115\n45,1.5769\n90,0.6923\n");
    assert_close!(
        alphas(folder.run("fit yield r.csv --surface yld89 --base steel.toml").out),
        expected,
        1e-5
    );
}

/// True measures, up to a plastic strain of 0.1, heated by 90 % of the work if there is a capacity.
fn johnson_cook_curve(rate: f64, mut temperature: f64, capacity: f64) -> String {
    let k = |gamma: f64, temperature: f64| {
        (500.0 + 700.0 * gamma.powf(0.4))
            * (1.0 + 0.02 * (rate / 1e-3).ln())
            * (1.0 - ((temperature - 20.0) / 1480.0).powf(0.9))
    };
    let mut csv = "true strain,true stress (MPa)\n".to_owned();
    csv.extend(
        (0..30).map(|n| k(0.0, temperature) * f64::from(n) / 30.0).map(|s| format!("{},{s}\n", s / 2e5)),
    );
    for gamma in (0..1000).map(|n| 1e-4 * f64::from(n)) {
        let stress = k(gamma, temperature);
        csv += &format!("{},{stress}\n", gamma + stress / 2e5);
        temperature += 0.9 * stress * 1e-4 / capacity;
    }
    csv
}

#[test]
fn johnson_cooks_constants_come_back_from_cool_hot_and_fast_tests() {
    let folder = Folder::new();
    let command =
        "fit johnson-cook a.csv b.csv c.csv --rates 0.001,1000,0.001 --temperatures 20,20,500 --interrupted";
    for (capacity, option) in [(f64::INFINITY, ""), (3.6, " --rho-c 3.6")] {
        folder.write("a.csv", johnson_cook_curve(1e-3, 20.0, f64::INFINITY));
        folder.write("b.csv", johnson_cook_curve(1e3, 20.0, capacity));
        folder.write("c.csv", johnson_cook_curve(1e-3, 500.0, f64::INFINITY));
        let toml = folder.run(&format!("{command} --melting 1500{option}")).out;
        for (name, value) in
            [("k0", 500.0), ("K", 700.0), ("n", 0.4), ("C", 0.02), ("m", 0.9), ("rate0", 1e-3)]
        {
            assert_close!(constants(&toml, name), [value], 5e-3, "{name} in {toml}");
        }
    }
    folder.assert_fails(command, "give --melting");
    folder.assert_fails(&command.replace("20,20,500", "20,500"), "2 numbers for 3 files");
    folder
        .assert_fails(&(command.replace("20,20,500", "500,20,20") + " --melting 1500"), "order of the files");
}
