//! Tests that invite a plausible wrong fit. The law is that of `curves.rs`, unless a test says otherwise.

use logplast_support::assert_close;

use crate::curves::{assert_voce, folder, properties};
use crate::{card_numbers, constants};

/// Of the fitted material, at each plastic strain.
fn flow_stresses<const N: usize>(arguments: &str, gammas: [f64; N]) -> [f64; N] {
    let folder = folder();
    folder.run(&format!("fit tension {arguments} -o m.toml"));
    let material =
        logplast::Material::new(&card_numbers(&folder.run("card m.toml --host abaqus").out)).unwrap();
    gammas.map(|gamma| material.flow_stress(gamma).unwrap())
}

#[test]
fn headers_and_cells_of_other_kinds() {
    let folder = folder();
    for arguments in [
        "repeated-header.dat",
        "foreign-strain.csv --area 20",
        "foreign-strain.csv --area 20 --strain-column 4",
    ] {
        assert_voce(&folder.run(&format!("fit tension {arguments}")), 1e-3);
    }
    for file in ["percent-cells.xlsx", "two-line-header.csv"] {
        assert_close!(constants(&folder.run(&format!("fit tension {file}")).out, "E"), [2e5], 1e-3);
    }
}

#[test]
fn a_round_knee_far_below_the_strength() {
    for (arguments, young) in [("stainless.csv", 0.04), ("stainless.csv --young 193000", 1e-9)] {
        let found = properties(&folder().run(&format!("fit tension {arguments}")));
        for ((found, known), tolerance) in
            found.into_iter().zip([193e3, 224.0, 560.0, 0.58]).zip([young, 0.01, 0.002, 0.01])
        {
            assert_close!([found], [known], tolerance, "{arguments}");
        }
    }
}

#[test]
fn two_elastic_rows_are_named_as_the_weakness() {
    let outcome = folder().run("fit tension sparse.csv");
    assert!(outcome.messages.contains("too few rows lie in the elastic range"), "{}", outcome.messages);
    assert_close!(constants(&outcome.out, "E"), [2e5], 1e-3);
    assert_close!(constants(&outcome.out, "k0"), [250.0], 0.01);
}

#[test]
fn compression_by_name_by_sign_or_by_option() {
    for file in ["compression-positive.csv", "compression-negative.csv"] {
        assert_close!(flow_stresses(file, [0.5]), [550.0], 1e-3);
    }
    let folder = folder();
    let rows = folder
        .read("compression-positive.csv")
        .lines()
        .filter(|row| row.starts_with(char::is_numeric))
        .map(|row| format!("{}\n", row.split_once(',').unwrap().1))
        .collect::<String>();
    folder
        .write("t.csv", format!("eng strain,eng stress\n{rows}"))
        .assert_fails("fit tension t.csv", "add --compression");
    assert_voce(&folder.run("fit tension t.csv --compression"), 1e-3);
}

#[test]
fn true_measures_beside_a_force() {
    assert_close!(
        flow_stresses("hot-true-curve.csv", [0.02, 0.9]),
        [120.0 - 40.0 * (-0.6f64).exp(), 120.0],
        1e-3
    );
}

#[test]
fn an_early_fracture_is_no_peak() {
    assert_close!(flow_stresses("breaks-early.csv", [0.01, 0.024, 0.03]), [550.0, 690.0, 750.0], 1e-3);
}

#[test]
fn the_crosshead_goes_on_for_a_lost_gauge() {
    assert_close!([properties(&folder().run("fit tension gauge-blank.csv"))[2]], [516.0], 2e-3);
}

#[test]
fn sparse_cycles_are_no_tension_test() {
    let folder = folder();
    folder.assert_fails("fit tension sparse-cycles.csv", "this is a cyclic test");
    let toml = folder.run("fit cyclic sparse-cycles.csv").out;
    for (name, value) in [("E", 2e5), ("k0", 250.0), ("C", 4e4)] {
        assert_close!(constants(&toml, name), [value], 2e-3, "{toml}");
    }
    assert_close!([constants(&toml, "b")[1]], [200.0], 2e-3);
}

#[test]
fn a_plates_shear_and_thickness_tests() {
    let folder = folder();
    let fit =
        |file: &str, name: &str| constants(&folder.run(&format!("fit yield {file} --young 7e4")).out, name);
    assert_close!(fit("plate-shear.csv", "R12"), [0.55 * 3f64.sqrt()], 1e-5);
    assert_close!(fit("plate-thickness.csv", "R33"), [0.962], 1e-5);
    folder.write("across.csv", "angle,stress\n0,200\nshear13,100\nshear23,110\n");
    assert_close!(
        [fit("across.csv", "R13"), fit("across.csv", "R23")].concat(),
        [0.5, 0.55].map(|it| it * 3f64.sqrt()),
        1e-5
    );
    folder.assert_fails("fit yield across.csv --young 7e4 --surface yld2000", "no shear across the sheet");
    folder.write("t.csv", "angle,stress\n0,200\nbiaxial,200\nthickness,600\n");
    folder.assert_fails("fit yield t.csv --young 7e4", "No material is written");
}

#[test]
fn the_report_says_where_the_law_is_a_guess_and_what_cures_that() {
    let folder = folder();
    for (arguments, words) in [
        ("repeated-header.dat", "the law is a guess; to use the neck, give --gauge-length with --diameter"),
        ("tension.csv --no-neck", "the law is a guess; leave out --no-neck"),
        ("tension.csv", "the taper is 0.005 by default"),
    ] {
        let messages = folder.run(&format!("fit tension {arguments}")).messages;
        assert!(messages.contains(words), "{messages}");
    }
    folder.assert_fails("fit tension tension.csv --taper 0", "a perfect bar would neck anywhere");
}
