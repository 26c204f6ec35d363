use logplast_support::assert_close;

use crate::{Folder, card_numbers};

const ELASTIC: &str = "*ELASTIC\n2.d5,0.3\n";

/// The card's numbers, and the messages.
pub fn converted(options: &str, host: &str) -> (Vec<f64>, String) {
    let folder = Folder::new();
    let outcome = folder
        .write("in.inp", format!("*MATERIAL,NAME=A\n{options}"))
        .run(&format!("convert in.inp --host {host}"));
    (card_numbers(&outcome.out), outcome.messages)
}

#[test]
fn all_but_the_material_stays_byte_for_byte() {
    let folder = Folder::new();
    let deck = |name: &str, options: &str| {
        let text = format!(
            "*Heading\n Steel, as in steel\n*Material, Name = {name} ,\n{options}*Density\n7.8e-9,\n*material,name=tool\n*elastic\n1,0\n\
             *Solid Section, material={name}, elset=steel\n*SHELL SECTION,COMPOSITE,ELSET=B\n0.1,,{name},O\n0.1,,tool\n*step"
        );
        [b"** 20 \xb0C\r\n", text.replace('\n', "\r\n").as_bytes()].concat()
    };
    folder
        .write("in.inp", deck("Steel", "*elastic\n 2.d5, .3,\n** from a test\n*Plastic\n300,\n4.D2, 1.-1\n"));
    folder.run("convert in.inp --host calculix -o out.inp");
    let output = folder.bytes("out.inp");
    let text = String::from_utf8_lossy(&output).replace("\r\n", "\n");
    let card = &text[text.find("** 101").unwrap()..text.find("** from").unwrap()];
    assert_eq!(card_numbers(card), [101.0, 2e5, 0.3, 305.0, 2.0, 300.0, 0.0, 400.0, 0.1, 0.0]);
    assert_eq!(output, deck("@LOGPLAST_CCX@STEEL", &format!("{card}** from a test\n")));
    folder.run("check out.inp --no-plot");
}

#[test]
fn each_kind_of_hardening_and_elasticity() {
    for (options, host, expected) in [
        (
            "*PLASTIC,HARDENING=KINEMATIC\n300,0\n400,0.1\n",
            "calculix",
            vec![301.0, 300.0, 0.0, 401.0, 1000.0, 0.0, 0.0],
        ),
        (
            "*PLASTIC,HARDENING=COMBINED\n300,0\n400,0.1\n*CYCLIC HARDENING\n300,0\n350,0.2\n",
            "calculix",
            vec![305.0, 2.0, 300.0, 0.0, 350.0, 0.2, 401.0, 1000.0, 0.0, 0.0],
        ),
        (
            "*Plastic, hardening=combined,\n data type=parameters, number backstresses=2\n200,6e4,600,4e3,30\n*Cyclic Hardening, parameters\n200,80,12\n",
            "abaqus",
            vec![302.0, 200.0, 80.0, 12.0, 0.0, 401.0, 6e4, 600.0, 401.0, 4e3, 30.0, 702.0, 1.0],
        ),
        (
            "*PLASTIC\n300\n*POTENTIAL\n1,0.9,1.1,0.8,1.2,0.95\n*RATE DEPENDENT\n40,5\n",
            "explicit",
            vec![305.0, 1.0, 300.0, 0.0, 202.0, 1.0, 0.9, 1.1, 0.8, 1.2, 0.95, 501.0, 40.0, 5.0],
        ),
        (
            "*PLASTIC\n300\n*EXPANSION,ZERO=5\n1e-5\n*ELEMENT,TYPE=C3D4,ELSET=E\n1,1,2,3,4\n*NSET,NSET=ALL,ELSET=E\n\
            *SOLID SECTION,ELSET=E,MATERIAL=A\n*INITIAL CONDITIONS,TYPE=TEMPERATURE\nALL,20\n",
            "abaqus",
            vec![305.0, 1.0, 300.0, 0.0, 120.0, 1e-5, 1e-5, 1e-5, 20.0, 702.0, 1.0],
        ),
    ] {
        assert_eq!(converted(&format!("{ELASTIC}{options}"), host).0[3..], expected, "{options}");
    }
    assert!(
        converted(&format!("{ELASTIC}*PLASTIC,HARDENING=KINEMATIC\n300,0\n400,0.1\n"), "calculix")
            .1
            .contains("caps it at")
    );

    let numbers = converted("*ELASTIC,TYPE=ORTHO\n30,1,31,2,3,32,4,5\n6,0\n*PLASTIC\n1\n", "calculix").0;
    assert_eq!(numbers[..11], [103.0, 30.0, 1.0, 31.0, 2.0, 3.0, 32.0, 0.0, 0.0, 0.0, 4.0]);
    assert_eq!((numbers[15], numbers[21]), (5.0, 6.0));
    let numbers =
        converted("*ELASTIC,TYPE=ENGINEERING CONSTANTS\n9,8,7,.1,.2,.3,4,5\n6\n*PLASTIC\n1\n", "abaqus").0;
    assert_eq!(numbers[..10], [102.0, 9.0, 8.0, 7.0, 0.1, 0.2, 0.3, 4.0, 5.0, 6.0]);
}

#[test]
fn temperature_tables_meet_on_common_temperatures_and_strains() {
    let options = "*ELASTIC\n200,0.3,0\n100,0.3,100\n*PLASTIC\n30,0,50\n40,0.1,50\n10,0,100\n30,0.2,100\n";
    let at = |young, k: [f64; 3], temperature| {
        [101.0, young, 0.3, 305.0, 3.0, k[0], 0.0, k[1], 0.1, k[2], 0.2, temperature]
    };
    let expected = [
        at(200.0, [30.0, 40.0, 40.0], 0.0),
        at(150.0, [30.0, 40.0, 40.0], 50.0),
        at(100.0, [10.0, 20.0, 30.0], 100.0),
    ];
    assert_close!(converted(options, "calculix").0, expected.concat(), 1e-15);
    let sections = expected.map(|at| [&[901.0, at[11]], &at[..11]].concat()).concat();
    assert_close!(converted(options, "abaqus").0, [&sections[..], &[702.0, 1.0]].concat(), 1e-15);
}

#[test]
fn what_has_no_equivalent_is_left_and_reported() {
    let folder = Folder::new();
    for (options, host, reason) in [
        ("", "calculix", "it has no *PLASTIC"),
        ("*CREEP,LAW=USER\n", "calculix", "LAW=USER has no equivalent"),
        ("*CREEP,LAW=TIME,TIME=CREEP\n1e-10,5,-0.5\n", "abaqus", "counts the total time"),
        ("*PLASTIC\n300\n*INELASTIC HEAT FRACTION\n", "abaqus", "does not say whether"),
        ("*PLASTIC\n300\n*DAMAGE INITIATION,CRITERION=DUCTILE\n1,0,1\n2,0,10\n", "abaqus", "over the rate"),
        ("*PLASTIC\n300\n*DAMAGE INITIATION,CRITERION=MK\n1\n", "abaqus", "MK has no equivalent"),
        ("*PLASTIC,HARDENING=KINEMATIC\n300,0\n400,0.1\n410,0.2\n", "calculix", "not Prager's law"),
        ("*PLASTIC,HARDENING=USER\n1,2,3\n", "abaqus", "USER has no equivalent"),
        ("*PLASTIC,HARDNING=KINEMATIC\n300\n", "calculix", "did you mean \"HARDENING\"?"),
        ("*PLASTC\n300\n", "calculix", "did you mean *PLASTIC?"),
        ("*PLASTIC\n0,0\n0,10\n", "calculix", "k(0) is 0"),
        ("*PLASTIC\n300\n*STEP\n*CHANGE MATERIAL,NAME=a\n", "calculix", "*CHANGEMATERIAL"),
        ("*PLASTIC\n300\n*BEAM SECTION,MATERIAL=A\n", "abaqus", "*BEAMSECTION"),
    ] {
        let deck = format!("*MATERIAL,NAME=A\n{ELASTIC}{options}");
        let outcome = folder.write("in.inp", &deck).run(&format!("convert in.inp --host {host}"));
        assert!(
            outcome.out == deck
                && outcome.messages.contains("left as it is")
                && outcome.messages.contains(reason),
            "{}",
            outcome.messages
        );
    }
    folder.write("in.inp", format!("*MATERIAL,NAME=A\n{ELASTIC}*PLASTIC\n300,0.1\n400,0\n"));
    folder.assert_fails("convert in.inp --host calculix", "in.inp:6: the plastic strains must rise");
}

#[test]
#[cfg(unix)]
fn includes_are_followed_and_no_input_is_overwritten() {
    let folder = Folder::new();
    let main = "*INCLUDE,INPUT=mesh.msh\n*include, input=\"my material.inp\"\n*SOLID SECTION,MATERIAL=A\n";
    folder.write("in.inp", main).write("mesh.msh", "*NODE\n1,0,0,0\n").write("table.txt", "300,0\n400,0.1");
    folder.write(
        "my material.inp",
        format!("\u{feff}*MATERIAL,NAME=A\n{ELASTIC}*PLASTIC\n*INCLUDE,INPUT=table.txt"),
    );
    let output = folder.run("convert in.inp --host calculix").out;
    assert!(
        output.starts_with("*INCLUDE,INPUT=mesh.msh\n*MATERIAL,NAME=@LOGPLAST_CCX@A\n")
            && output.matches("INCLUDE").count() == 1
    );
    assert!(
        output.ends_with("*DEPVAR\n10\n*SOLID SECTION,MATERIAL=@LOGPLAST_CCX@A\n")
            && card_numbers(&output)[7] == 400.0,
        "{output}"
    );

    std::os::unix::fs::symlink("in.inp", folder.0.path().join("link.inp")).unwrap();
    for target in ["in.inp", "./in.inp", "link.inp", "mesh.msh"] {
        folder.assert_fails(&format!("convert in.inp --host calculix -o {target}"), "is not overwritten");
    }
    assert_eq!(folder.read("in.inp"), main);

    folder
        .write("mesh.msh", "*NODE\n*INCLUDE,INPUT=link.inp\n")
        .assert_fails("convert in.inp --host abaqus", "mesh.msh:2: the *INCLUDE of link.inp is circular");
    folder
        .write("mesh.msh", "*INCLUDE,INPUT=gone.inp\n")
        .assert_fails("check in.inp", "mesh.msh:1: cannot read gone.inp");
}
