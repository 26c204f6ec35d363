//! The command's cards and converted decks, in the real CalculiX.

use logplast_support::calculix::{Job, Results, test_deck};
use logplast_support::materials::*;
use logplast_support::meshes::{grid, homogeneous_step};
use logplast_support::tensors::shear;
use logplast_support::{assert_close, difference};

use crate::{Folder, column, material_file};

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn calculix_runs_each_card_to_the_curve_of_run() {
    let folder = Folder::new();
    for specimen in every_law().into_iter().map(|specimen| specimen.with(TURNED)) {
        let amount = 6.0 * specimen.step;
        let card =
            folder.write("m.toml", material_file(&specimen.props)).run("card m.toml --host calculix").out;
        let csv =
            folder.run(&format!("run m.toml --test shear --strain {amount} --rate {amount} --steps 20")).out;
        let step = homogeneous_step(&shear(amount), 20)
            .replace(",NLGEOM", if specimen.has(802) { "" } else { ",NLGEOM" });
        let results = Job::new(&format!(
            "{}{card}*SOLID SECTION,ELSET=EALL,MATERIAL=@LOGPLAST_CCX@M\n{step}",
            grid("C3D8", &[1, 1, 1])
        ))
        .run();
        let curves = ["s11", "s22", "s33", "s12", "s13", "s23"].map(|name| column(&csv, name));
        let expected: Vec<_> = (1..=20).flat_map(|row| curves.iter().map(move |curve| curve[row])).collect();
        assert_close!(
            results.all("stresses").flat_map(|table| table.values(6)[..6].to_vec()).collect::<Vec<_>>(),
            expected,
            2e-6,
            "{}",
            specimen.name
        );
    }
}

/// The stresses at the end of each step.
fn final_stresses(results: &Results) -> Vec<f64> {
    let end = results.last("stresses").time;
    results
        .all("stresses")
        .filter(|table| table.time == end || table.time.fract() == 0.0)
        .flat_map(|table| table.values(6))
        .collect()
}

/// The largest difference in stress between a deck and its conversion, over the largest stress.
fn converted_difference(deck: &str) -> f64 {
    let outcome = Folder::new().write("in.inp", deck).run("convert in.inp --host calculix");
    assert!(outcome.out.contains("@LOGPLAST_CCX@"), "{}", outcome.messages);
    difference(&final_stresses(&Job::new(&outcome.out).run()), &final_stresses(&Job::new(deck).run()))
}

/// The deck with stresses printed, if it prints none.
fn deck(name: &str) -> String {
    let deck = test_deck(name);
    match name {
        "beampisof" => deck
            .replacen("*END STEP", "*EL PRINT,ELSET=EALL\nS\n*END STEP", 1)
            .replace("*FREQUENCY", "*EL PRINT,ELSET=EALL,FREQUENCY=0\n*FREQUENCY"),
        "metalforming" => deck.replace("*end step", "*el print,elset=C3D8\nS\n*end step"),
        _ => deck,
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_suites_plasticity_decks_agree_with_their_conversions() {
    for name in
        ["beamnldyp", "beampd", "beampik", "beampiso", "beampisof", "beampkin", "beampt", "metalforming"]
    {
        let difference = converted_difference(&deck(name));
        println!("{name}: {:.2} %", 100.0 * difference);
        assert!(difference < 5e-3, "{name}: {difference}");
    }
}

/// Without NLGEOM both are the same model, so what differs above is the model and not the conversion.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn at_small_strain_they_agree_to_the_printed_digits() {
    for name in ["beampiso", "beampisof", "beampt"] {
        assert!(converted_difference(&deck(name).replace(",NLGEOM", "")) < 1e-6, "{name}");
    }
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_suites_creep_decks_agree_with_their_conversions() {
    for name in ["anipla", "beamcr", "beamcr3", "beampiso2"] {
        let prints = "*NODE PRINT,NSET=NALL\nU\n*EL PRINT,ELSET=EALL\nS\n*END STEP\n";
        // The second step of beampiso2 changes the material, which has no equivalent.
        let deck = test_deck(name).split("*END STEP").next().unwrap().to_owned() + prints;
        let converted = Folder::new().write("in.inp", &deck).run("convert in.inp --host calculix").out;
        assert!(converted.contains("@LOGPLAST_CCX@"));
        let [ours, theirs] = [&converted, &deck].map(|deck| Job::new(deck).run());
        for (title, count) in [("displacements", 3), ("stresses", 6)] {
            assert_close!(ours.last(title).values(count), theirs.last(title).values(count), 0.01, "{name}");
        }
    }
}

/// A cube that may contract freely, with these options.
fn cube(options: &str) -> String {
    format!(
        "{}*MATERIAL,NAME=A\n*ELASTIC\n200000,0.3\n{options}*SOLID SECTION,ELSET=EALL,MATERIAL=A\n*BOUNDARY\nX0,1\nY0,2\nZ0,3\n",
        grid("C3D8", &[1, 1, 1])
    )
}

const PRINT: &str = "*EL PRINT,ELSET=EALL\nS\n*END STEP\n";

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn johnson_cook_agrees_with_calculixs_own_above_the_reference_rate() {
    let options = "*PLASTIC,HARDENING=JOHNSON COOK\n300,450,0.3,1.1,1500,20\n*RATE DEPENDENT,TYPE=JOHNSON COOK\n0.03,1\n";
    for (time, temperature) in [(1e-2, 20.0), (1e-4, 600.0)] {
        let deck = cube(options)
            + &format!(
                "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,{temperature}\n*STEP,NLGEOM\n*STATIC,DIRECT\n{},{time}\n\
                 *BOUNDARY\nX1,1,1,0.1\n*TEMPERATURE\nNALL,{temperature}\n{PRINT}",
                time / 50.0
            );
        let difference = converted_difference(&deck);
        assert!(difference < 0.01, "{difference}");
    }
}

/// σ^(1−n) = σ0^(1−n) + (n − 1) E A t, and a static step does not creep.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn cetol_sizes_the_increments_of_a_relaxation_as_it_does_for_creep() {
    let relaxed = (200f64.powi(-4) + 4.0 * 2e5 * 1e-15 * 10.0).powf(-0.25);
    let [loose, tight] = [1e-4, 1e-6].map(|tolerance| {
        let deck = cube("*CREEP\n1e-15,5,0\n")
            + &format!(
                "*STEP\n*STATIC\n*BOUNDARY\nX1,1,1,0.001\n{PRINT}*STEP,INC=1000\n*VISCO,CETOL={tolerance:e}\n0.01,10,1e-8,10\n{PRINT}"
            );
        let converted = Folder::new().write("in.inp", &deck).run("convert in.inp --host calculix").out;
        let [ours, theirs] = [&converted, &deck].map(|deck| Job::new(deck).run());
        assert_close!([ours.all("stresses").next().unwrap().values(6)[0]], [200.0], 1e-6);
        let [own, other] = [&ours, &theirs].map(|results| results.attempts.len() as f64);
        assert_close!([own], [other], 0.25);
        (own, (ours.last("stresses").values(6)[0] / relaxed - 1.0).abs())
    });
    assert!(tight.0 > 2.0 * loose.0 && tight.1 < 0.01 && tight.1 < loose.1, "{loose:?} {tight:?}");
}
