use std::collections::BTreeSet;

use logplast::props::{BLOCKS, read};
use logplast_support::materials::*;

use crate::{Folder, card_numbers, material_file};

#[test]
fn every_block_goes_from_toml_to_each_card_and_back_unchanged() {
    let (folder, mut seen) = (Folder::new(), BTreeSet::new());
    let host_blocks = [701.0, 2.0, 1.0, 0.0, -1.0, 2.0, 0.0, 702.0, 1.0, 703.0, 0.0];
    let potential = |surface: &[f64]| [&[surface[0] + 50.0], &surface[1..]].concat();
    let surfaces = every_sheet().into_iter().flat_map(|it| {
        let blocks = read(&it.props).unwrap().into_iter().filter(|it| (201..=207).contains(&it.0.tag));
        blocks
            .map(|(block, values)| potential(&[&[f64::from(block.tag)], values].concat()))
            .collect::<Vec<_>>()
    });
    let rescaled = vec![409.0, 901.0, 0.0, 401.0, 2e4, 0.0, 901.0, 600.0, 401.0, 2e3, 0.0];
    let others = [GURSON.to_vec(), rescaled, vec![504.0, 1.0, 1.0, 0.0, 655.0, 1.0, 0.2, 0.0]];
    let further =
        surfaces.chain(others).map(|own| Specimen { name: "", props: [steel(), own].concat(), step: 0.0 });
    for specimen in every_sheet()
        .into_iter()
        .chain(every_effect())
        .chain(further)
        .map(|it| Specimen { props: [&host_blocks, &it.props[..]].concat(), ..it })
    {
        seen.extend(read(&specimen.props).unwrap().iter().map(|entry| entry.0.tag));
        let original =
            folder.write("m.toml", material_file(&specimen.props)).run("card m.toml --host toml").out;
        for host in if [206, 256, 655].iter().any(|&tag| specimen.has(tag)) {
            &["abaqus"][..]
        } else {
            &["abaqus", "explicit", "calculix"]
        } {
            folder.run(&format!("card m.toml --host {host} -o m.inp"));
            assert_eq!(
                card_numbers(&folder.read("m.inp"))[..specimen.props.len()],
                specimen.props,
                "{}",
                specimen.name
            );
            assert_eq!(folder.run("card m.inp --host toml").out, original, "{}", specimen.name);
        }
    }
    // These two declare their own host in the place of the deck's.
    folder.run("card steel.toml --host explicit -o m.inp");
    for (host, tag, end) in [("elmer", 704, " 129.24 \\\n    704\n"), ("kratos", 705, " 129.24, 705],")] {
        let card = folder.run(&format!("card m.inp --host {host}")).out;
        assert!(card.contains(end) && seen.insert(tag), "{card}");
    }
    assert_eq!(Vec::from_iter(seen), BLOCKS.iter().map(|block| block.tag).collect::<Vec<_>>());
}

#[test]
fn calculix_gets_eight_numbers_a_line_a_temperature_and_twenty_characters() {
    let folder = Folder::new();
    let card = folder.run("card steel.toml --host calculix").out;
    assert!(card.contains("*MATERIAL,NAME=@LOGPLAST_CCX@STEEL\n") && card.ends_with("*DEPVAR\n10\n"));
    assert!(card.contains("CONSTANTS=8\n101,206900,0.29,302,450,265,16.93,129.24\n0\n"), "{card}");

    let long = [101.0, 2e5, -1.234_567_890_123_456_7e-105];
    let card = folder.write("m.toml", material_file(&long)).run("card m.toml --host calculix").out;
    assert!(card.contains(",-1.234567890123e-105,0\n"), "{card}");
    folder
        .write("m.toml", material_file(&[&steel(), YLD2000].concat()))
        .assert_fails("card m.toml --host calculix", "plane stress only");
}

#[test]
fn abaqus_gets_block_702_unsymm_and_the_names_of_the_state() {
    let folder = Folder::new();
    let card = folder
        .write("m.toml", material_file(&[&steel(), CHABOCHE].concat()))
        .run("card m.toml --host abaqus --plane-stress")
        .out;
    assert!(card.contains("CONSTANTS=16,UNSYMM\n") && card_numbers(&card).ends_with(&[30.0, 702.0, 1.0]));
    assert!(
        card.contains("*DEPVAR\n23\n1,GAMMA,GAMMA\n")
            && card.ends_with("23,THICKNESS_STRAIN,THICKNESS_STRAIN\n")
    );
    assert!(!folder.run("card steel.toml --host abaqus").out.contains("UNSYMM"));

    let card = folder.run("card m.toml --host explicit --plane-stress").out;
    assert!(card_numbers(&card).ends_with(&[703.0, 1.0]) && !card.contains("UNSYMM"));
}

#[test]
#[ignore = "SKIPPED: run scripts/test"]
fn the_arrays_compile_to_the_same_numbers() {
    let (folder, props) = (Folder::new(), [ALUMINIUM_ELASTIC, YLD2004, TABLE].concat());
    folder.write("m.toml", material_file(&props));
    let arrays = |host: &str| folder.run(&format!("card m.toml --host {host}")).out;
    let c = "int main(void) { for (int n = 0; n < M_nprops; n++) printf(\"%.17g \", M_props[n]); printf(\"%d \", M_nstatv); }";
    folder.write("a.c", format!("#include <stdio.h>\n{}{c}", arrays("c")));
    folder.write("a.f90", format!("{}print *, M_props, M_nstatv\nend\n", arrays("fortran")));
    let script = "cc -Wall -Werror a.c && ./a.out && gfortran -Wall -Werror a.f90 && ./a.out";
    let output =
        logplast_support::run(std::process::Command::new("sh").args(["-c", script]).current_dir(&folder.0));
    let numbers: Vec<f64> = output.split_whitespace().map(|word| word.parse().unwrap()).collect();
    assert_eq!(numbers, [&props[..], &[10.0]].concat().repeat(2));
}
