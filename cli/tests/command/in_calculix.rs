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
        "metalforming" => deck.replace("*endstep", "*el print,elset=C3D8\nS\n*endstep"),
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
fn the_suites_creep_decks_are_left_as_they_are() {
    for name in ["beamcr", "beampiso2"] {
        let outcome = Folder::new().write("in.inp", test_deck(name)).run("convert in.inp --host calculix");
        assert!(
            outcome.out == test_deck(name) && outcome.messages.contains("*CREEP"),
            "{}",
            outcome.messages
        );
    }
}
