use logplast_support::assert_close;
use logplast_support::materials::*;

use crate::{Folder, column, last, material_file};

/// So stiff that Cauchy and Kirchhoff stress agree.
const PERFECT: &[f64] = &[101.0, 1e9, 0.3, 301.0, 300.0, 0.0];

#[test]
fn with_no_arguments_it_draws_the_papers_three_loops() {
    let folder = Folder::new();
    let csv = folder.run("run").out;
    for (axis, modulus, yield_stress) in
        [(1, 12.4, 10.0), (2, 62.0 / 7.0, 75f64.sqrt()), (3, 7.75, 60f64.sqrt())]
    {
        let own =
            |name: &str| column(&csv, &format!("{name}{axis}{axis}"))[1001 * (axis - 1)..][..1001].to_vec();
        let (strain, stress) = (own("e"), own("s"));
        assert_close!([stress[50] / strain[50]], [modulus], 1e-4);
        assert_close!([stress[200], -stress[600], stress[1000]], [yield_stress; 3], 1e-4);
    }
    assert!((1..=3).all(|axis| folder.read("paper.svg").contains(&format!("axis {axis}"))));
}

#[test]
fn each_test_ends_at_its_closed_form() {
    let folder = Folder::new();
    folder.write("m.toml", material_file(PERFECT));
    let root = 3f64.sqrt();
    for (test, expected) in [
        ("uniaxial --strain -0.3", [-300.0, 0.0, 0.0]),
        ("biaxial", [300.0, 300.0, 0.0]),
        ("biaxial --ratio -1", [300.0 / root, -300.0 / root, 0.0]),
        ("plane-strain", [600.0 / root, 300.0 / root, 0.0]),
        ("shear --strain 0.001", [0.0, 0.0, 300.0 / root]),
        ("cyclic --cycles 3", [300.0, 0.0, 0.0]),
    ] {
        let csv = folder.run(&format!("run m.toml --test {test}")).out;
        assert_close!(["s11", "s22", "s12"].map(|name| last(&csv, name)), expected, 1e-5, "{test}");
    }
    assert_close!([last(&folder.run("run m.toml --test cyclic --cycles 3").out, "gamma")], [1.3], 1e-5);
}

#[test]
fn angles_give_the_published_sheets_stresses_in_3d_and_in_plane_stress() {
    let folder = Folder::new();
    for (surface, at_30, at_60) in [(YLD2004, 0.9045, 0.8201), (YLD2000, 0.8671, 0.8206)] {
        // Rolled along the test's x axis turned by 15°.
        let axes = [701.0, 1.0, 15f64.to_radians().tan(), 0.0, 0.0, 1.0, 0.0];
        folder.write("m.toml", material_file(&[PERFECT, surface, &axes].concat()));
        let stress = |angle| {
            last(&folder.run(&format!("run m.toml --angle {angle} --strain 1e-5")).out, "s11") / 300.0
        };
        assert_close!([stress(45), stress(75)], [at_30, at_60], 1e-4);
        assert!(last(&folder.run("run m.toml --angle 45 --strain 1").out, "e33") < -0.3);
    }
}

#[test]
fn the_rate_reaches_the_material() {
    let folder = Folder::new();
    let csv = folder
        .write("m.toml", material_file(&[PERFECT, &[501.0, 40.0, 5.0]].concat()))
        .run("run m.toml --rate 40")
        .out;
    assert_close!([last(&csv, "s11")], [600.0], 1e-5);
    folder.write("h.csv", "e11\n0.1\n").assert_fails("run m.toml --history h.csv", "needs a column \"time\"");
}

#[test]
fn histories_mix_stress_strain_and_temperature_or_give_f() {
    let folder = Folder::new();
    folder.write(
        "m.toml",
        material_file(&[101.0, 2e5, 0.25, 120.0, 1e-5, 1e-5, 1e-5, 20.0, 301.0, 300.0, 1000.0, 802.0]),
    );
    let follow = |history: &str| folder.write("h.csv", history).run("run m.toml --history h.csv").out;
    assert_close!(
        column(&follow("stress,remarks\n200,elastic\n400\n# now unload\n0\n"), "e11"),
        [0.001, 0.102, 0.1],
        1e-8
    );
    assert_close!(
        column(&follow("time,e11 (%),temperature\n0,0,20\n5,0,70\n9,0.1,70\n"), "s11"),
        [0.0, -100.0, 100.0],
        1e-8
    );
    assert_close!(column(&follow("F12,F21\n0.001,0.001\n"), "s12"), [160.0], 1e-8);

    folder.write("m.toml", material_file(PERFECT));
    for (history, cause) in [
        ("s11\n200\n400\n", "h.csv:3: the material cannot follow"),
        ("e11,s11\n0,0\n", "both a strain and a stress"),
        ("tiem,e11\n0,0\n", "h.csv:1: the column \"tiem\" is unknown; did you mean \"time\"?"),
        ("time,e11\n1,0\n0,0\n", "h.csv:3: the time falls"),
        ("F11\n-1\n", "h.csv:2"),
    ] {
        folder.write("h.csv", history).assert_fails("run m.toml --history h.csv -o out.csv", cause);
        assert!(!folder.0.path().join("out.csv").exists());
    }
}

/// Between the stresses a and −c, one backstress ratchets by ln((L² − X₋²)/(L² − X₊²))/b a cycle, with L = C/b.
#[test]
fn ratcheting_has_its_closed_form() {
    let folder = Folder::new();
    folder
        .write("m.toml", material_file(&[101.0, 2e5, 0.3, 301.0, 200.0, 0.0, 401.0, 60_000.0, 300.0, 802.0]));
    let csv = folder
        .write("h.csv", format!("s11\n{}", "350\n-280\n".repeat(11)))
        .run("run m.toml --history h.csv")
        .out;
    let (strain, ratchet) =
        (column(&csv, "e11"), ((4e4 - 80f64.powi(2)) / (4e4 - 150f64.powi(2))).ln() / 300.0);
    assert_close!([strain[20] - strain[0]], [10.0 * ratchet], 2e-4);
}
