//! Heat and failure in CalculiX.

use logplast_support::assert_close;
use logplast_support::calculix::{Build, Job};
use logplast_support::meshes::grid;

use super::{NAME, material};

/// One element that may contract freely.
fn specimen(element: &str, props: &[f64], options: &str) -> String {
    let is_solid = element.starts_with("C3D");
    format!(
        "{}{}{options}*SOLID SECTION,ELSET=EALL,MATERIAL={NAME}\n*BOUNDARY\nX0,1\nY0,2\n{}",
        grid(element, &[1, 1, 1][..if is_solid { 3 } else { 2 }]),
        material(props),
        if is_solid { "Z0,3\n" } else { "" }
    )
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_coupled_step_gets_beta_times_the_plastic_work() {
    for (build, element) in [(Build::OURS, "C3D8"), (Build::OURS_2_20, "C3D8"), (Build::OURS, "CAX4")] {
        let thermal = "*DENSITY\n8e-9\n*SPECIFIC HEAT\n4.5e8\n*CONDUCTIVITY\n50\n";
        let deck = specimen(element, &[101.0, 2e5, 0.3, 301.0, 400.0, 0.0, 521.0, 0.9, 0.0], thermal)
            + "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,0\n*AMPLITUDE,NAME=UP\n0,0,1,1\n*STEP,NLGEOM\n\
               *COUPLED TEMPERATURE-DISPLACEMENT\n0.05,1,1e-5,0.05\n*BOUNDARY,AMPLITUDE=UP\nY1,2,2,0.2\n\
               *NODE PRINT,NSET=NALL\nNT\n*END STEP\n";
        let temperatures = build.job(&deck).run().last("temperatures").values(1);
        let expected = 0.9 * 400.0 * (1.2f64.ln() - 400.0 / 2e5) / 3.6;
        assert_close!(temperatures.clone(), vec![expected; temperatures.len()], 2e-3, "{element}");
    }
}

/// Failure starts at γ = 0.01, and D = L (γ − 0.01)/uf from then on.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn an_element_softens_over_its_own_length() {
    let props = [101.0, 2e5, 0.3, 301.0, 400.0, 0.0, 651.0, 1.0, 0.01, 0.0, 661.0, 0.5];
    for (element, length) in [("C3D8", 2.0), ("CPE4", 2.0f64.powf(1.5))] {
        let stretched = |line: &str| match line.split(',').collect::<Vec<_>>()[..] {
            [node, "1", y, z] => format!("{node},8,{y},{z}\n"),
            _ => format!("{line}\n"),
        };
        let deck = specimen(element, &props, "").lines().map(stretched).collect::<String>()
            + "*STEP,NLGEOM,INC=500\n*STATIC,DIRECT\n0.0025,1\n*BOUNDARY\nY1,2,2,0.08\n*EL PRINT,ELSET=EALL,FREQUENCY=500\nSDV\n*END STEP\n";
        let state = Job::new(&deck).run().last("state variables").values(16);
        assert_close!([state[12]], [length * (state[0] - 0.01) / 0.5], 4e-3, "{element}");
    }
}

/// The yield stress falls from 400 at −100 to 200 at 100. Cauchy's stress is k/J, with ln J = k/3K.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_job_without_temperatures_is_at_zero_and_says_so() {
    let props = [101.0, 2e5, 0.3, 901.0, -100.0, 301.0, 400.0, 0.0, 901.0, 100.0, 301.0, 200.0, 0.0];
    let warm = ("*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,50\n", "*TEMPERATURE\nNALL,50\n");
    for ((initial, load), k, warnings) in [(("", ""), 300.0f64, 1), (warm, 250.0, 0)] {
        let deck = specimen("C3D8", &props, "")
            + &format!(
                "{initial}*STEP,NLGEOM\n*STATIC\n0.25,1\n{load}*BOUNDARY\nY1,2,2,0.02\n*EL PRINT,ELSET=EALL\nS\n*END STEP\n"
            );
        for build in [Build::OURS, Build::UNEDITED] {
            let results = build.job(&deck).run();
            assert_close!([results.last("stresses").values(6)[1]], [k * (-k * 0.4 / 2e5).exp()], 1e-5);
            assert_eq!(results.log.matches("the job has none").count(), warnings, "{build:?}");
        }
    }
}
