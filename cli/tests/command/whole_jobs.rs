//! Heat, creep and failure in decks that once gave a plausible wrong number, and the notes on where hosts differ.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use logplast_support::calculix::{Build, Job, Results, example};
use logplast_support::materials::{STEEL_ELASTIC, VOCE};
use logplast_support::{assert_close, repository};

use crate::abaqus_decks::{self, assert_left};
use crate::calculix_jobs::{OURS, assert_stops, deck};
use crate::{Folder, card_numbers, last};

/// The converted job, and what `convert` said.
fn converted(name: &str) -> (Results, String) {
    let outcome = Folder::new().write("in.inp", deck(name)).run("convert in.inp --host calculix");
    (Job::new(&outcome.out).run(), outcome.messages)
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn an_uncoupled_step_makes_the_heat_of_a_coupled_one() {
    let gamma = (1.3f64.ln() - 350.0 / 2e5) / (1.0 + 400.0 / 2e5);
    let rise = 0.9 * (350.0 * gamma + 200.0 * gamma * gamma) / (7.8 * 0.46);
    for build in OURS {
        assert_close!(
            [build.job(&deck("heat-uncoupled")).run().last("temperatures").values(1)[0] - 20.0],
            [rise],
            0.015
        );
    }
    let report = Folder::new().write("in.inp", deck("heat-c3d8r")).run("check in.inp --no-plot").out;
    assert!(
        report.contains("scatter the temperatures")
            && Job::new(&deck("heat-c3d8r")).watch(|_| {}).log.contains("scatter")
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn all_points_of_a_quadratic_brick_soften_alike() {
    let results = Job::new(&deck("length-c3d20")).run();
    let damages: Vec<_> = results.last("state variables").rows.iter().map(|row| row[14]).collect();
    assert_close!(damages, vec![0.402; 27], 1e-3);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn creep_follows_its_card_and_convert_says_where_calculix_does_not() {
    // The static step, which leaves creep out, takes the first millionth of the time.
    let integral = |a: f64, m: f64, end: f64| a * (end.powf(m + 1.0) - 1e-6f64.powf(m + 1.0)) / (m + 1.0);
    for (name, gamma, note) in [
        ("creep-primary", integral(5.023773e-4, -0.8, 1e3), "takes tᵐ at the end"),
        ("creep-table", 0.01, "only at the temperatures of *ELASTIC"),
        ("creep-floor", integral(1e-7, -0.5, 1e4), "floor of 1e-20 under A tᵐ"),
    ] {
        let (results, messages) = converted(name);
        assert_close!([results.last("equivalent plastic").values(1)[0]], [gamma], 2e-3, "{name}");
        assert!(messages.contains(note), "{messages}");
    }
    let (results, messages) = converted("short-curve");
    // Halfway between 300 + 1000 γ and 150, at a strain of ln 1.15 and as a Cauchy stress.
    let flow_stress = (225.0 + 500.0 * 1.15f64.ln()) / (1.0 + 500.0 / 2e5);
    assert_close!(
        [results.last("stresses").values(6)[0]],
        [flow_stress / (0.4 * flow_stress / 2e5).exp()],
        1e-5
    );
    assert!(messages.contains("where the shorter curve ends"), "{messages}");
}

#[test]
fn creep_between_two_temperatures_lies_between_them() {
    let folder = Folder::new();
    let card =
        "*MATERIAL,NAME=M\n*ELASTIC\n2e5,0.3,500\n1.9e5,0.3,505\n*CREEP\n1e-19,6,0,500\n1e-13,4,0,600\n";
    folder.write("in.inp", card).run("convert in.inp --host calculix -o m.inp");
    folder.write("h.csv", "time,s11,temperature\n0,0,510\n1e-6,100,510\n1000,100,510\n");
    assert_close!(
        [last(&folder.run("run m.inp --history h.csv").out, "gamma")],
        [1e-4 * 100f64.powf(0.1)],
        3e-3
    );

    let typed = "*MATERIAL,NAME=@LOGPLAST_CCX@M\n*USER MATERIAL,CONSTANTS=7\n101,2e5,0.3,503,1e-19,6,0,500\n101,2e5,0.3,503,1e-13,4,0,600\n*DEPVAR\n10\n";
    folder
        .write("typed.inp", typed)
        .assert_fails("check typed.inp --no-plot", "rewrites the card with block 901");
    folder.run("card typed.inp --host calculix -o better.inp");
    assert!(!folder.run("check better.inp --no-plot").out.contains("tenfold"));
    folder
        .write("typed.inp", typed.replace("1e-13,4", "1e-17,6"))
        .run("card typed.inp --host toml -o m.toml");
    assert!(folder.run("check m.toml --no-plot").out.contains("tenfold"));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn calculixs_own_damage_deletes_an_element_of_logplast() {
    let built_in = deck("deletion").replace("@LOGPLAST_CCX@", "").replace(
        "*USER MATERIAL,CONSTANTS=9\n101,200000,0.3,305,2,200,0,400\n0.1,0\n*DEPVAR\n10\n",
        "*ELASTIC\n200000,0.3\n*PLASTIC\n200,0\n400,0.1\n",
    );
    let conversion = Folder::new().write("in.inp", &built_in).run("convert in.inp --host calculix").out;
    assert!(conversion.contains("*USER MATERIAL") && conversion.contains("*DAMAGE INITIATION"));
    let alive =
        |deck: &str| Job::new(deck).watch(|_| {}).all("stresses").filter(|it| !it.rows.is_empty()).count();
    assert!((5..18).contains(&alive(&built_in)));
    assert_eq!([alive(&deck("deletion")), alive(&conversion)], [alive(&built_in); 2]);
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_bar_breaks_where_its_card_asks_for_deletion_and_a_restart_remembers_that() {
    let kept = deck("softening-stops")
        .replace("*DEPVAR", "*DENSITY\n1e-2\n*DEPVAR")
        .replace("*STEP,NLGEOM,INC=600\n*STATIC\n0.01,1,1e-6,0.03\n*BOUNDARY", "*AMPLITUDE,NAME=R,TIME=TOTAL TIME\n0,0,1,1\n*STEP,NLGEOM,INC=600\n*DYNAMIC,ALPHA=-0.33\n0.01,0.5,1e-9,0.02\n*BOUNDARY,AMPLITUDE=R");
    let step = &kept[kept.find("*STEP").unwrap()..];
    let deleted = kept.replace("*DEPVAR", "*DEPVAR,DELETE=14");
    let force = |results: &Results| 180.0 * results.last("total force").rows[0][1].abs();

    let old = Job::new(&(kept.clone() + step)).run();
    assert!(!old.log.contains("is deleted") && force(&old) > 0.002);
    for build in OURS {
        let mut first = build.job(&deleted.replace("*END STEP", "*RESTART,WRITE\n*END STEP"));
        assert!(force(&first.run()) > 2.0);
        let mut second = build.job(&format!("*RESTART,READ\n{step}"));
        fs::copy(first.file("job.rout"), second.file("job.rin")).unwrap();
        let results = second.run();
        assert!(results.log.contains("is deleted") && force(&results) < 0.002, "{build:?}");
    }
    assert_stops(Build::OURS, &deleted.replace("DELETE=14", "DELETE=13"), "must name the status");
    assert!(
        Folder::new()
            .write("in.inp", &kept)
            .run("card in.inp --host calculix")
            .out
            .contains("*DEPVAR,DELETE=14\n")
    );
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_notched_bar_fails_from_its_centre_to_zero_force() {
    let results = Job::new(&example("notched.inp")).run();
    let forces: Vec<_> = results.all("total force").map(|it| it.rows[0][1]).collect();
    assert!(forces[forces.len() - 1].abs() < 1e-3 * forces.iter().copied().fold(0.0, f64::max));
    assert!(results.log.lines().find(|line| line.contains("is deleted")).unwrap().contains("element 1 "));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn with_gursons_voids_it_fails_from_its_centre_too() {
    let (deck, folder) = (example("notched.inp"), Folder::new());
    let voids = [221.0, 1.5, 1.0, 2.25, 0.005, 222.0, 0.1, 0.05, 0.04, 223.0, 0.2, 0.05];
    folder.write(
        "m.toml",
        crate::material_file(&[STEEL_ELASTIC, VOCE, &voids].concat()).replace("\"M\"", "\"STEEL\""),
    );
    let (before, after) = (deck.split_once("*MATERIAL").unwrap().0, deck.split_once("*DENSITY").unwrap().1);
    let results =
        Job::new(&format!("{before}{}*DENSITY{after}", folder.run("card m.toml --host calculix").out)).run();
    let forces: Vec<_> = results.all("total force").map(|it| it.rows[0][1]).collect();
    assert!(forces[forces.len() - 1].abs() < 1e-2 * forces.iter().copied().fold(0.0, f64::max));
    assert!(results.log.lines().find(|line| line.contains("is deleted")).unwrap().contains("element 1 "));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn an_axisymmetric_job_goes_on_after_a_restart() {
    for build in OURS {
        let (mut first, mut second) = (build.job(&deck("restart-first")), build.job(&deck("restart-second")));
        first.run();
        fs::copy(first.file("job.rout"), second.file("job.rin")).unwrap();
        let whole = build
            .job(&(deck("restart-first") + &deck("restart-second").replace("*RESTART,READ\n", "")))
            .run();
        assert_close!(second.run().last("stresses").values(6), whole.last("stresses").values(6), 1e-4);
    }
}

/// The values of a block of a converted Abaqus deck.
#[track_caller]
fn block(deck: &str, tag: u16) -> Vec<f64> {
    let numbers = card_numbers(&abaqus_decks::converted(deck).out);
    logplast::props::read(&numbers).unwrap().into_iter().find(|it| it.0.tag == tag).unwrap().1.to_vec()
}

#[test]
fn a_blank_expands_from_its_own_temperature() {
    let deck = abaqus_decks::deck;
    assert_eq!([block(&deck("hot-tool"), 120)[3], block(&deck("hot-blank"), 120)[3]], [0.0, 900.0]);
    assert_left(
        &deck("hot-blank").replace("ALL,900", "ALL,900\n3,800"),
        &["do not start at one temperature"],
    );
    let assembly = "*PART,NAME=P\n*NODE\n1\n2\n3\n*ELEMENT,TYPE=CPS3,ELSET=E\n1,1,2,3\n*NSET,NSET=N,GENERATE\n1,3\n*SOLID SECTION,ELSET=E,MATERIAL=M\n*END PART\n\
        *ASSEMBLY\n*INSTANCE,NAME=A,PART=P\n*END INSTANCE\n*INSTANCE,NAME=B,PART=P\n*END INSTANCE\n*NSET,NSET=OF-B,INSTANCE=B\n1,2,3\n*END ASSEMBLY\n\
        *MATERIAL,NAME=M\n*ELASTIC\n2e5,0.3\n*PLASTIC\n200\n*EXPANSION\n1e-5\n*INITIAL CONDITIONS,TYPE=TEMPERATURE\nA.N,50\n";
    assert_left(assembly, &["do not start at one temperature"]);
    assert_eq!(block(&format!("{assembly}OF-B,50\n"), 120)[3], 50.0);
}

#[test]
fn abaqus_options_that_have_a_law_are_translated() {
    let deck = abaqus_decks::deck;
    assert_eq!(block(&deck("hosford-coulomb"), 653), [1.47, 0.7, 0.008, 0.1]);
    assert_eq!(block(&deck("potential-type"), 202), [1.0, 1.1, 1.2, 1.0, 1.0, 1.0]);
    assert_close!([block(&deck("time-power"), 503)[0]], [1e-15], 1e-12);
    assert_close!(block(&deck("scale-stress"), 305), [2.0, 220.0, 0.0, 440.0, 0.1], 1e-12);
    let extended =
        block(&deck("scale-stress").replace("SCALESTRESS=1.1", "EXTRAPOLATION=LINEAR,DEPENDENCIES=0"), 305);
    assert_close!([(extended[5] - 400.0) / (extended[6] - 0.1)], [2000.0], 1e-12);
    assert_eq!(
        block(&deck("scale-stress").replace("SCALESTRESS=1.1", "EXTRAPOLATION=CONSTANT"), 305).len(),
        5
    );

    let surface = |card: &str| deck("potential-type").replace("TYPE=HILL\n1,1.1,1.2,1,1,1\n", card);
    assert_eq!(block(&surface("TYPE=HOSFORD,POWER=8\n"), 204), [8.0]);
    assert_eq!(
        block(&surface("TYPE=BARLAT,POWER=8\n1,1,1,1,1,1,.5,.5\n.5,1,1,1,1,1,1,.5\n.5,.5\n"), 205)[1..],
        [1.0; 18]
    );
    // With the exponent 2, Yld91 has the stress 1/√((b² + b c + c²)/3) along x.
    let values = block(&surface("TYPE=BARLAT91,POWER=2\n0.9,1.1,1.3,1,1,0.8\n"), 205);
    let material =
        logplast::Material::new(&[&[101.0, 1e3, 0.3, 301.0, 1.0, 0.0, 205.0][..], &values].concat()).unwrap();
    let factors = [0, 3]
        .map(|at| material.yield_point(std::array::from_fn(|own| f64::from(own == at))).unwrap().factor);
    assert_close!(factors, [(3.0 / (1.21 + 1.43 + 1.69f64)).sqrt(), 1.0 / (0.8 * 3f64.sqrt())], 1e-9);

    assert_left(&surface("TYPE=TRESCA\n"), &["has corners"]);
    assert_left(&deck("sax1"), &["pass no shear"]);
    assert_left(&deck("scale-stress").replace("SCALESTRESS=1.1", "DEPENDENCIES=1"), &["field variables"]);
    assert!(abaqus_decks::converted(&deck("adiabatic")).out.contains("*DYNAMIC,EXPLICIT\n"));
    let out = abaqus_decks::converted(&deck("delete")).out;
    assert!(out.contains("*DEPVAR,DELETE=14\n") && out.contains("STATUS\nSDV\n"), "{out}");
}

#[test]
fn no_output_takes_the_place_of_an_included_file() {
    let folder = Folder::new();
    let card = folder.run("card steel.toml --host calculix").out;
    folder.write("mesh.inp", "*NODE\n1\n").write("more.inp", "2\n");
    folder.write("job.inp", format!("*INCLUDE,INPUT=mesh.inp\n*NODE,INPUT=more.inp\n{card}"));
    for command in [
        "card job.inp --host calculix -o",
        "run job.inp -o",
        "run job.inp --plot",
        "check job.inp --plot",
        "convert job.inp --host calculix -o",
        "fit tension tension.csv --base job.inp --residuals",
    ] {
        ["mesh.inp", "more.inp"]
            .iter()
            .for_each(|file| folder.assert_fails(&format!("{command} {file}"), "is not overwritten"));
    }
}

#[test]
fn a_closed_pipe_and_a_long_source_do_no_harm() {
    let folder = Folder::new();
    let mut command = Command::new(env!("CARGO_BIN_EXE_logplast"));
    command
        .args(["fit", "tension", "tension.csv", "-o", "m.toml"])
        .current_dir(&folder.0)
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stderr.take().unwrap().read_exact(&mut [0]).unwrap();
    assert!(child.wait().unwrap().success());

    let steel = fs::read_to_string(repository("examples/steel.toml")).unwrap();
    folder.write("m.toml", steel.replace("source = \"", &format!("source = \"{}", "试验".repeat(100))));
    assert!(folder.run("card m.toml --host abaqus").out.lines().all(|line| line.len() <= 132));
}
