//! Springback, when contact pairs are removed.

use logplast_support::assert_close;
use logplast_support::calculix::{Build, card};
use logplast_support::meshes::grid;

/// Of perfect plasticity: M = Mp (1 − ⅓ (κy/κ)²), and the release takes M/(E I) from the curvature.
#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn a_strip_in_pure_bending_springs_back_evenly_over_the_step() {
    let (young, stress, height, curvature) = (2e5, 300.0, 40, 3e-4);
    let at_yield = 2.0 * stress / young / f64::from(height);
    let springback = 1.5 * at_yield * (1.0 - (at_yield / curvature).powi(2) / 3.0);

    // The end stays plane between its nodes 2 and 82.
    let in_plane = |node: i32| {
        let share = f64::from((node - 1) / 2 % (height + 1)) / f64::from(height);
        format!("*EQUATION\n3\n{node},1,-1,2,1,{:.4},82,1,{share:.4}\n", 1.0 - share)
    };
    let plane: String = (4..=164).step_by(2).filter(|&node| node != 82).map(in_plane).collect();
    let bent = format!("2,1,1,{:.4}\n82,1,1,{:.4}\n", -20.0 * curvature, 20.0 * curvature);
    let corners = (0..8)
        .map(|n| format!("{},{},{},{}\n", 901 + n, [0, 1, 1, 0][n % 4], [-9, -9, -8, -8][n % 4], n / 4));
    let supports = "X0,1,1\nZ0,3,3\n1,2,2\nTOOL,1,3\n";
    let deck = format!(
        "{}{plane}*NODE,NSET=TOOL\n{}*ELEMENT,TYPE=C3D8,ELSET=EALL\n901,901,902,903,904,905,906,907,908\n\
         *SURFACE,NAME=DIE\n901,S5\n*SURFACE,NAME=STRIP\n1,S3\n*SURFACE INTERACTION,NAME=I\n\
         *SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n1e3,1\n*CONTACT PAIR,INTERACTION=I,TYPE=NODE TO SURFACE\nSTRIP,DIE\n\
         *MATERIAL,NAME=@LOGPLAST_CCX@A\n{}*SOLID SECTION,ELSET=EALL,MATERIAL=@LOGPLAST_CCX@A\n*BOUNDARY\n{supports}\
         *STEP\n*STATIC\n0.1,1,1e-5,0.1\n*BOUNDARY\n{bent}*END STEP\n\
         *STEP\n*STATIC,DIRECT\n0.25,1\n*MODEL CHANGE,TYPE=CONTACT PAIR,REMOVE\nSTRIP,DIE\n*BOUNDARY,OP=NEW\n{supports}\
         *NODE PRINT,NSET=X1\nU\n*END STEP\n",
        grid("C3D8I", &[1, height as usize, 1]),
        corners.collect::<String>(),
        card(&[101.0, young, 0.3, 301.0, stress, 0.0, 802.0]),
    );
    for build in [Build::OURS, Build::OURS_2_20] {
        let results = build.job(&deck).run();
        let lost = |rows: &[Vec<f64>]| curvature - (rows[30][1] - rows[10][1]) / 20.0;
        let losses: Vec<_> = results.all("displacements").map(|table| lost(&table.rows)).collect();
        assert_close!(losses, [0.25, 0.5, 0.75, 1.0].map(|share| share * springback), 5e-3);
    }
}
