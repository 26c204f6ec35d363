//! One prediction of `docs/validation.md`. The measurements are Sandia National Laboratories' (`sandialabs/matcal`).

use std::fs;

use logplast_support::calculix::Job;
use logplast_support::{assert_close, repository};

use crate::Folder;

/// What `fit tension` finds for the bar CA-LT-01, in ksi, with fewer points in the table.
const PLATE: &str = "name = \"plate\"
isotropic_elasticity = { E = 10000, nu = 0.33 }
voce = [{ k0 = 36.515, Q = 10.221, b = 18.41, H = 0 }, { k0 = 0, Q = 6.159, b = 889.5, H = 0 }]
hardening_table.points = [[0, 0], [0, 0.063], [0.487, 0.106], [2.842, 0.248], [3.691, 0.335], [5.095, 0.686], [15.25, 3]]
hosford.a = 8";

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_tension_test_predicts_the_force_of_the_top_hat() {
    let read = |name: &str| fs::read_to_string(repository("examples/validation").join(name)).unwrap();
    let card = Folder::new().write("plate.toml", PLATE).run("card plate.toml --host calculix").out;
    let deck = read("top-hat.inp").replace("*INCLUDE,INPUT=top-hat.msh\n", &read("top-hat.msh"));
    let (before, after) = (deck.split_once("*MATERIAL").unwrap().0, deck.split_once("*SOLID").unwrap().1);
    let after = after.replace("-0.08", "-0.02").replace("0.01,1,1e-5,0.025", "0.0625,1,1e-5,0.0625");
    let results = Job::new(&format!("{before}{card}*SOLID{after}")).run();
    // Inches and lbf: the means of all tests in the plate's plane.
    for (displacement, measured) in [(0.005, 2709.0), (0.01, 3081.0), (0.02, 3232.0)] {
        let table =
            results.all("total force").find(|it| (0.02 * it.time - displacement).abs() < 1e-8).unwrap();
        assert_close!([4000.0 * table.rows[0][1]], [measured], 0.05, "at {displacement}");
    }
}
