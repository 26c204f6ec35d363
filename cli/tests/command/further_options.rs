//! `convert` on Abaqus's rate tables, voids, creep laws, cyclic tables, cones and forming limits.

use logplast::props::read;
use logplast_support::assert_close;

use crate::{Folder, card_numbers, last};

const ELASTIC: &str = "*MATERIAL,NAME=A\n*ELASTIC\n2e5,0.3\n";
const PLASTIC: &str = "*PLASTIC\n300\n500,0.2\n";

/// The blocks after elasticity and before the host's own, and the messages. The result is `out.inp`.
#[track_caller]
fn convert(folder: &Folder, options: &str, host: &str) -> (Vec<f64>, String) {
    let messages = folder
        .write("in.inp", format!("{ELASTIC}{options}"))
        .run(&format!("convert in.inp --host {host} -o out.inp"))
        .messages;
    let numbers = card_numbers(&folder.read("out.inp"));
    let blocks = read(&numbers).unwrap().into_iter().filter(|it| (200..700).contains(&it.0.tag));
    (blocks.flat_map(|(block, values)| [&[f64::from(block.tag)], values].concat()).collect(), messages)
}

#[test]
fn each_option_becomes_its_block() {
    let table = [305.0, 2.0, 300.0, 0.0, 500.0, 0.2];
    let voids = "*POROUS METAL PLASTICITY,RELATIVE DENSITY=0.998\n1.5,1,2.25\n*VOID NUCLEATION\n0.3,0.1,0.04\n*POROUS FAILURE CRITERIA\n0.25,0.15\n";
    let cases: [(String, &[&[f64]], &str); 7] = [
        (
            format!("{PLASTIC}*RATE DEPENDENT,TYPE=YIELD RATIO\n1,0\n1.2,10\n"),
            &[&table, &[504.0, 2.0, 1.0, 0.0, 1.2, 10.0]],
            "assumed to be linear",
        ),
        (
            format!("{PLASTIC}{voids}"),
            &[&[221.0, 1.5, 1.0, 2.25, 0.002, 222.0, 0.3, 0.1, 0.04, 223.0, 0.25, 0.15], &table],
            "assumed to nucleate",
        ),
        ("*CREEP\n1.5625e-14,5,-0.5\n".to_owned(), &[&[506.0, 1.5625e-14, 5.0, -0.5]], ""),
        (
            "*CREEP,LAW=HYPERB\n277984,0.02447,6.41,52000,8\n*PHYSICAL CONSTANTS,ABSOLUTE ZERO=-273.15\n".to_owned(),
            &[&[507.0, 277_984.0, 0.02447, 6.41, 508.0, 6500.0, -273.15]],
            "",
        ),
        (format!("{PLASTIC}*CREEP,LAW=TIME\n1e-17,5,0\n"), &[&table, &[503.0, 1e-17, 5.0, 0.0, 509.0]], "without any backstress"),
        (
            "*PLASTIC,HARDENING=COMBINED,DATA TYPE=PARAMETERS\n200,3e4,200\n*POTENTIAL\n1,0.9,1.1,0.8,1.2,0.95\n".to_owned(),
            &[&[202.0, 1.0, 0.9, 1.1, 0.8, 1.2, 0.95, 301.0, 200.0, 0.0, 402.0, 3e4, 200.0]],
            "",
        ),
        (
            format!("{PLASTIC}*DAMAGE INITIATION,CRITERION=FLD\n0.5,-0.25\n0.25,0\n0.4,0.4\n"),
            &[&table, &[655.0, 3.0, 0.5, -0.25, 0.25, 0.0, 0.4, 0.4]],
            "beyond its ends",
        ),
    ];
    for (options, wanted, note) in cases {
        let (numbers, messages) = convert(&Folder::new(), &options, "abaqus");
        let sorted = |numbers: &[f64]| {
            let mut blocks: Vec<_> =
                read(numbers).unwrap().into_iter().map(|it| (it.0.tag, it.1.to_vec())).collect();
            blocks.sort_by_key(|it| it.0);
            blocks
        };
        assert_eq!(sorted(&numbers), sorted(&wanted.concat()), "{options}");
        assert!(messages.contains(note), "{messages}");
    }
}

/// At a rate of 10, 9/99 of the way from the second table to the third, or half of it in the logarithm.
#[test]
fn tables_at_several_rates_give_the_stress_between_them() {
    let options = "*PLASTIC,RATE=0\n300\n*PLASTIC,RATE=1\n350\n*PLASTIC,RATE=100\n450\n";
    for (host, stress) in [("abaqus", 350.0 + 900.0 / 99.0), ("explicit", 400.0)] {
        let folder = Folder::new();
        convert(&folder, options, host);
        assert_close!(
            [last(&folder.run("run out.inp --rate 10 --no-plot").out, "s11")],
            [stress],
            1e-3,
            "{host}"
        );
    }
}

#[test]
fn cyclic_tables_are_fitted() {
    for (kind, rows, wanted) in [
        ("HALF CYCLE", "200,0\n255,0.005\n280,0.02\n290,0.05\n", [17021.0, 197.54]),
        ("STABILIZED", "100,0\n230,0.004\n290,0.01\n320,0.02\n", [23535.0, 210.98]),
    ] {
        let (numbers, messages) = convert(
            &Folder::new(),
            &format!("*PLASTIC,HARDENING=COMBINED,DATA TYPE={kind}\n{rows}"),
            "abaqus",
        );
        let found = read(&numbers).unwrap().into_iter().find(|it| it.0.tag == 401).unwrap().1;
        assert_close!([found[0] / wanted[0], found[1] / wanted[1]], [1.0; 2], 1e-4, "{kind}");
        assert!(messages.contains("may differ"));
    }
}

#[test]
fn a_cone_gives_its_table_back() {
    for (kind, sign) in [("COMPRESSION", -1.0), ("TENSION", 1.0)] {
        let folder = Folder::new();
        convert(
            &folder,
            &format!("*DRUCKER PRAGER\n30,1,10\n*DRUCKER PRAGER HARDENING,TYPE={kind}\n100\n200,0.02\n"),
            "abaqus",
        );
        let csv = folder.run(&format!("run out.inp --strain {} --no-plot", sign * (0.01 + 150.0 / 2e5))).out;
        assert_close!([last(&csv, "s11")], [sign * 150.0], 1e-3, "{kind}");
    }
}
