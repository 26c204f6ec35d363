//! `examples/felupe`: a second finite element code, through the batch call.

use std::process::Command;

use logplast_support::calculix::{Job, card};
use logplast_support::materials::*;
use logplast_support::meshes::grid;
use logplast_support::{assert_close, repository, run};

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn felupe_converges_quadratically_to_the_forces_of_calculix() {
    let output =
        run(Command::new(repository("target/python/bin/python"))
            .arg(repository("examples/felupe/hill_block.py")));
    let rows: Vec<Vec<f64>> = output
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().map(|word| word.parse().unwrap()).collect())
        .collect();
    for row in &rows {
        // The residuals follow the displacement and the force. Close to the solution each is below a
        // multiple of the square of the one before, until rounding takes over.
        let close: Vec<_> = row[2..].windows(2).filter(|pair| pair[0] < 1e-3).collect();
        assert!(
            !close.is_empty() && close.iter().all(|pair| pair[1] < (100.0 * pair[0] * pair[0]).max(1e-12)),
            "{output}"
        );
    }

    let deck = format!(
        "{}*MATERIAL,NAME=@LOGPLAST_CCX@A\n{}*SOLID SECTION,ELSET=EALL,MATERIAL=@LOGPLAST_CCX@A\n*BOUNDARY\nX0,1,3\nX1,2,3\n\
         *STEP,NLGEOM\n*CONTROLS,PARAMETERS=FIELD\n1e-7,1e-6\n*STATIC,DIRECT\n0.1,1\n*BOUNDARY\nX1,1,1,0.12\n\
         *NODE PRINT,NSET=X1,TOTALS=ONLY\nRF\n*END STEP\n",
        grid("C3D8", &[6, 2, 2]),
        card(&[ORTHOTROPIC, HILL, VOCE, TURNED].concat())
    );
    let forces: Vec<_> = Job::new(&deck).run().all("total force").map(|table| table.rows[0][0]).collect();
    assert_close!(rows.iter().map(|row| row[1]).collect::<Vec<_>>(), forces, 2e-6);
}
