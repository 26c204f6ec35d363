//! Files as people really save them, and a user's text in what is written.

use logplast_support::{assert_close, repository};

use crate::{Folder, constants};

/// The text in each encoding and with each line ending.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect()
    };
    vec![
        format!("\u{feff}{text}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|letter| letter as u8).collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
    ]
}

#[test]
fn a_curve_gives_the_same_fit_however_it_is_saved() {
    let folder = Folder::new();
    let fit = |bytes: &[u8]| {
        let toml = folder.write("t.csv", bytes).run("fit tension t.csv --law voce --no-plot").out;
        ["E", "k0", "Q", "b"].map(|name| constants(&toml, name)[0].ln())
    };
    let example = std::fs::read_to_string(repository("tests/data/curves/machine-names.csv")).unwrap();
    let rows = example.splitn(3, '\n').nth(2).unwrap();
    let (header, commas) = ("Engineering strain (%),Engineering stress\n", |text: &str| {
        text.replace(',', ";").replace('.', ",")
    });
    let clean = format!("{header}{rows}");
    let each_row = |form: &dyn Fn(f64, &str) -> String| -> String {
        rows.lines()
            .map(|row| row.split_once(',').unwrap())
            .map(|(strain, stress)| form(strain.parse().unwrap(), stress) + "\n")
            .collect()
    };
    let layouts = [
        commas(&clean),
        commas(&clean).replace(';', "\t"),
        clean.replace(',', "    "),
        clean.replace('\n', ",,\n\n,,,\n"),
        format!("sep=;\nZugversuch bei 20 °C\nBreite;12,5;mm\nDicke;1\n\n{}", commas(&clean)),
        format!("Specimen,Width\nA,12.5\n\nEngStrain,EngStress\n%,N/mm²\n{rows}End of test\n"),
        format!(
            "# nominal_strain nominal_stress\n{}",
            each_row(&|strain, stress| format!("{:e} {stress}", strain / 100.0))
        ),
        format!(
            "\"id, name\",\"eng strain\",\"eng stress\"\n{}",
            each_row(&|strain, stress| format!("A,\"{strain}%\",\"{stress}\"").replace('.', ","))
        ),
    ];
    let expected = fit(clean.as_bytes());
    for bytes in encodings(&layouts[4]).into_iter().chain(layouts.map(String::into_bytes)) {
        assert_close!(fit(&bytes), expected, 1e-6, "{}", String::from_utf8_lossy(&bytes[..120]));
    }
}

#[test]
fn material_files_and_decks_in_every_encoding() {
    let folder = Folder::new();
    let expected = folder.run("card steel.toml --host toml").out;
    for bytes in encodings(&format!("# 20 °C\n{}", folder.read("steel.toml"))) {
        assert_eq!(folder.write("m.toml", bytes).run("card m.toml --host toml").out, expected);
    }
    let deck = "*Material, name=@logplast_ccx@steel\n** 20 °C\n*user material, constants = 8,\n101, 2.069D5, .29, 302, 450., 265, 16.93, 1.2924+2,\n\n0,\n";
    for bytes in encodings(deck) {
        assert!(expected.ends_with(
            folder.write("m.inp", bytes).run("card m.inp --host toml").out.split_once('\n').unwrap().1
        ));
    }
}

#[test]
fn a_wrong_or_ambiguous_curve_is_refused_with_its_line() {
    let folder = Folder::new();
    for (csv, cause) in [
        ("", "found no header"),
        ("0,0,0\n1,0.1,5\n", "the columns have no names"),
        ("true strain,true stess\n0,0\n", "t.csv:1: no column is named \"stress\"; did you mean"),
        (
            "true strain,true stress\n0,0\n0.1,3OO\n",
            "t.csv:3: \"3OO\" in the column \"true stress\" is not a number",
        ),
        ("true strain,true stress\n0,0\n#DIV/0!,3\n", "t.csv:3: \"#DIV/0!\""),
        ("true strain,true stress\n0,0\n0.1,NaN\n", "t.csv:3: \"NaN\""),
        ("true strain,true stress\n0,0\n0,1,300,5\n", "t.csv:3: the row has 4 cells"),
        ("true strain,true stress\n0,0\nn/a,n/a\n0.1,3\n0.2,4\n", "t.csv:3: a row without numbers"),
        ("true strain;true stress\n0,1;3.5\n", "t.csv:2: \"3.5\" has a decimal point"),
        ("true strain (%);true stress\n1;1,234\n", "t.csv:2: the comma in \"1,234\" may be"),
        ("true strain,true stress\n0,0\n12,300\n", "t.csv:3: a strain of 12 is out of range"),
        ("PK\u{3}\u{4}\0\0", "is no readable spreadsheet"),
        ("\u{7f}ELF\u{2}\u{1}\u{1}\0", "is not a text file"),
    ] {
        folder.write("t.csv", csv).assert_fails("fit tension t.csv", cause);
    }
}

#[test]
fn a_wrong_material_file_is_refused_with_its_line_and_the_nearest_name() {
    let folder = Folder::new();
    for (from, to, cause) in [
        ("[voce]", "[vocce]", "m.toml:8: there is no law \"vocce\"; did you mean \"voce\"?"),
        ("k0 =", "K0 =", "m.toml:9: voce has no constant \"K0\"; did you mean \"k0\"?"),
        ("Q = 265\n", "", "m.toml:8: voce needs Q"),
        ("0.29", "0.7", "m.toml:6: nu is 0.7, but must be above -1 and below 0.5"),
        ("0.29", "0,29", "numbers take a decimal point"),
        ("0.29", "\"0.29\"", "m.toml:6: nu must be a finite number"),
        ("k0 = 450", "k0 = -450", "m.toml:8: block 302 (Voce hardening): the initial yield stress"),
    ] {
        folder
            .write("m.toml", folder.read("steel.toml").replace(from, to))
            .assert_fails("check m.toml", cause);
    }
}

/// Work that grows with the square of the rows would not end.
#[test]
fn a_long_curve_is_fitted_and_every_row_gets_its_residual() {
    let row = |n: i32| f64::from(n) * 2e-7;
    let rows: String = (0..300_000)
        .map(row)
        .map(|e| format!("{e},{}\n", (2e5 * e).min(300.0 + 1000.0 * (e - 0.0015))))
        .collect();
    let folder = Folder::new();
    let toml = folder
        .write("t.csv", format!("true strain,true stress\n{rows}"))
        .run("fit tension t.csv --law linear")
        .out;
    assert_close!(constants(&toml, "k0"), [300.0], 1e-4);
    assert_eq!(folder.read("t-residuals.csv").lines().count(), 300_001);
}

#[test]
fn a_file_beyond_the_limit_is_refused_at_once() {
    let folder = Folder::new();
    for (name, command, limit) in
        [("a.toml", "run", 10), ("a.csv", "fit tension", 500), ("a.inp", "check", 1000)]
    {
        std::fs::File::create(folder.0.path().join(name)).unwrap().set_len(limit * 1_000_000 + 1).unwrap();
        folder.assert_fails(&format!("{command} {name}"), &format!("the limit is {limit} MB"));
    }
}

#[test]
fn a_users_text_stays_text() {
    let folder = Folder::new();
    let hostile = r#"name = "<script>&\u0007*/,\n*STEP"
source = "one\n*END STEP\rtwo""#;
    folder
        .write("m.toml", format!("{hostile}\n{}", folder.read("steel.toml").splitn(3, '\n').nth(2).unwrap()));
    folder.run("run m.toml --steps 2");
    assert!(folder.read("m.svg").contains("&lt;script&gt;&amp; ") && !folder.read("m.svg").contains('\u{7}'));
    let card = folder.run("card m.toml --host abaqus").out;
    assert_eq!(
        card.lines().filter(|line| line.starts_with('*') && !line.starts_with("**")).count(),
        3,
        "{card}"
    );
    assert!(card.contains("NAME=M_SCRIPT_") && folder.run("card m.toml --host c").out.contains("M_script_"));

    folder.write("=SUM(1,2).csv", folder.read("tension.csv")).run("fit tension =SUM(1,2).csv -o f.toml");
    assert!(folder.read("f-residuals.csv").lines().nth(1).unwrap().starts_with("\"'=SUM(1,2).csv\","));
}
