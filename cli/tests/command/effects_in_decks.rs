//! Johnson-Cook, heat, creep and damage in Abaqus's decks. The expected values follow its manuals.

use logplast_support::assert_close;

use crate::abaqus_decks::{converted, deck};
use crate::{Folder, card_numbers, convert, last};

const THERMAL: &str = "*DENSITY\n8e-9\n*SPECIFIC HEAT\n4.5e8\n*SOLID";
const LAWS: [f64; 14] =
    [101.0, 2e5, 0.3, 304.0, 300.0, 450.0, 0.3, 511.0, 1.0, 1500.0, 20.0, 502.0, 0.02, 1.0];

#[test]
fn the_steps_say_where_the_heat_goes() {
    for (procedure, heating, keeps_the_card) in [
        ("*STATIC", &[][..], false),
        ("*DYNAMIC,EXPLICIT,ADIABATIC", &[521.0, 0.9, 3.6], false),
        ("*COUPLED TEMPERATURE-DISPLACEMENT", &[521.0, 0.9, 0.0], false),
        ("*DYNAMIC TEMPERATURE-DISPLACEMENT,EXPLICIT", &[], true),
    ] {
        let out =
            converted(&deck("johnson-cook").replace("*SOLID", THERMAL).replace("*STATIC", procedure)).out;
        let numbers = card_numbers(&out);
        let end = numbers.iter().position(|&number| number == 702.0).unwrap();
        assert_close!(numbers[..end].to_vec(), [&LAWS, heating].concat(), 1e-15, "{procedure}");
        assert_eq!(out.contains("*INELASTIC"), keeps_the_card, "{procedure}");
    }
}

#[test]
fn damage_cards_become_blocks_and_delete_their_elements() {
    let with = |cards: &str| {
        let deck = deck("johnson-cook").replace("*SOLID", &format!("{cards}{THERMAL}"));
        converted(&deck.replace("*STATIC", "*DYNAMIC,EXPLICIT"))
    };
    let outcome = with(
        "*Damage Initiation, criterion=DUCTILE\n0.8,-0.33,1\n0.2,0.6,1\n*Damage Evolution, type=ENERGY\n25.,\n",
    );
    assert_eq!(card_numbers(&outcome.out)[14..22], [651.0, 2.0, 0.8, -0.33, 0.2, 0.6, 662.0, 25.0]);
    assert!(outcome.out.contains("*DEPVAR,DELETE=14\n"));

    let outcome = with(
        "*Damage Initiation, criterion=JOHNSON COOK\n.05,3.44,-2.12,.002,.61,1500,20,1\n*Damage Evolution, type=DISPLACEMENT\n0.1\n",
    );
    assert_eq!(
        card_numbers(&outcome.out)[14..25],
        [652.0, 0.05, 3.44, -2.12, 0.002, 0.61, 1500.0, 20.0, 1.0, 661.0, 0.1]
    );
    assert!(outcome.messages.contains("d3 is negative"));
}

#[test]
fn creep_converts_with_a_word_on_what_differs() {
    let options =
        "*ELASTIC\n2e5,0.3\n*CREEP,LAW=TIME\n1e-25,5,-0.5\n*STEP\n*STATIC\n*STEP\n*VISCO,CETOL=1e-4\n";
    let (numbers, messages) = convert::converted(options, "abaqus");
    assert_eq!(numbers[3..7], [503.0, 1e-25, 5.0, -0.5]);
    assert!(messages.contains("creeps in this step too") && messages.contains("CETOL"), "{messages}");
    assert!(
        convert::converted(&options.replace(",LAW=TIME", ""), "calculix").1.contains("raises A to 1e-20")
    );
}

/// Abaqus's thermal strain is α(θ)(θ − ZERO) − α(θi)(θi − ZERO).
#[test]
fn a_secant_expansion_keeps_its_strain() {
    let deck = "*MATERIAL,NAME=A\n*ELASTIC\n2e5,0.3\n*PLASTIC\n300\n*EXPANSION,ZERO=0\n1e-5,0\n1.5e-5,500\n\
                *ELEMENT,TYPE=C3D4,ELSET=E\n1,1,2,3,4\n*NSET,NSET=ALL,ELSET=E\n*SOLID SECTION,ELSET=E,MATERIAL=A\n\
                *INITIAL CONDITIONS,TYPE=TEMPERATURE\nALL,100\n";
    let folder = Folder::new();
    folder.write("in.inp", deck).run("convert in.inp --host abaqus -o out.inp");
    for (temperature, alpha, tolerance) in [(0.0, 1e-5, 1e-9), (300.0, 1.3e-5, 0.015), (800.0, 1.5e-5, 1e-9)]
    {
        folder.write("h.csv", format!("temperature,s11\n100,0\n{temperature},0\n"));
        let csv = folder.run("run out.inp --history h.csv --no-plot").out;
        assert_close!([last(&csv, "e11")], [alpha * temperature - 1.1e-5 * 100.0], tolerance);
    }
}
