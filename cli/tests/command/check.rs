use logplast_support::calculix::example;
use logplast_support::materials::*;

use crate::{Folder, material_file};

#[test]
fn it_explains_and_plots_a_material() {
    let folder = Folder::new();
    let report = folder.run("check aa2090.toml").out;
    for words in [
        "Barlat Yld2004-18p",
        "eps0 = 0.025",
        "matches central differences",
        "45°: yields at 228.6",
        "r = 1.5445",
    ] {
        assert!(report.contains(words), "{words}: {report}");
    }
    assert!(
        ["yield locus", "hardening", "yield stress", "r-value"]
            .iter()
            .all(|title| folder.read("aa2090-check.svg").contains(title))
    );
}

#[test]
fn the_tangent_of_every_law_and_every_example_passes() {
    let folder = Folder::new();
    let files = every_sheet().into_iter().map(|specimen| ("m.toml", material_file(&specimen.props)));
    for (name, text) in files.chain(
        ["necking", "oval", "flange", "abaqus/shear", "abaqus/shell", "abaqus/forming"]
            .map(|name| ("job.inp", example(&format!("{name}.inp")))),
    ) {
        let report = folder.write(name, text).run(&format!("check {name} --no-plot")).out;
        assert!(report.contains("matches central differences"), "{report}");
    }
}

#[test]
fn it_catches_each_trap_of_a_deck() {
    const ABAQUS: &str = "*ELEMENT,TYPE=C3D8,ELSET=A\n*SOLID SECTION,ELSET=A,MATERIAL=M,ORIENTATION=O\n*MATERIAL,NAME=M\n\
        *USER MATERIAL,CONSTANTS=11,UNSYMM\n101,2.d5,0.3,301,300,0,401,1000\n10,702,1\n*DEPVAR\n16\n";
    let (folder, calculix) = (Folder::new(), example("necking.inp"));
    let shell = ABAQUS.replace("*SOLID", "*SHELL").replace("\n16", "\n17");
    folder.write("job.inp", ABAQUS).run("check job.inp");
    folder
        .write("job.inp", shell.replace("*MATERIAL", "*TRANSVERSE SHEAR STIFFNESS\n1,1,0\n*MATERIAL"))
        .run("check job.inp");
    for (deck, fault) in [
        (
            ABAQUS.replace("\n16", "\n10"),
            "job.inp:7: *DEPVAR gives 10 state variables, but the material needs 16",
        ),
        (ABAQUS.replace("C3D8", "CPS4"), "the material needs 17"),
        (ABAQUS.replace(",UNSYMM", ""), "job.inp:4: the tangent is not symmetric; add UNSYMM"),
        (ABAQUS.replace("702,1", "0,0"), "job.inp:2: under *ORIENTATION"),
        (ABAQUS.replace("0.3", "0.7"), "nu is 0.7"),
        (ABAQUS.replace("=11", "=12"), "job.inp:6: the line has 3 numbers"),
        (ABAQUS.replace("300", "3OO"), "job.inp:5: \"3OO\" is not a number"),
        (ABAQUS.replace("C3D8", "T3D2"), "does not take beams"),
        (format!("{ABAQUS}*EXPANSION\n1e-5\n"), "use block 120"),
        (shell.clone(), "*TRANSVERSE SHEAR STIFFNESS"),
        (format!("{shell}*STEP\n*DYNAMIC,EXPLICIT\n"), "add \"703, 1\""),
        (calculix.replace("129.24\n0\n", "129.24\n"), "need one more line"),
        (calculix.replace("206900", "2.0690000000000000000e5"), "more than the 20 characters"),
        (calculix.replace("@LOGPLAST_CCX@", "@ABAQUSNL_LOGPLAST_"), "Abaqus bridge"),
        (calculix.replace("@LOGPLAST_CCX@", "@LOGPLAST_"), "only by a name that starts with"),
        ("*MATERIAL,NAME=M\n*ELASTIC\n1,0\n".to_owned(), "has no logplast material"),
    ] {
        folder.write("job.inp", deck).assert_fails("check job.inp", fault);
    }
}
