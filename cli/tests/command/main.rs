//! The `logplast` command, run as a user runs it.

mod abaqus_decks;
mod calculix_jobs;
mod card;
mod check;
mod convert;
mod curves;
mod difficult_tests;
mod effects;
mod effects_in_decks;
mod files;
mod fit;
mod further_fits;
mod further_options;
mod in_calculix;
mod invariants;
mod run;
mod validation;
mod whole_jobs;

use std::fs;
use std::process::Command;

use logplast::props::read;
use logplast_support::repository;
use tempfile::TempDir;

/// A folder with copies of the example materials.
struct Folder(TempDir);

struct Outcome {
    succeeded: bool,
    out: String,
    messages: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in ["paper.toml", "steel.toml", "aa2090.toml", "tension.csv", "aa2090-directions.csv"] {
            folder.write(name, fs::read(repository("examples").join(name)).unwrap());
        }
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.path().join(name), bytes).unwrap();
        self
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    fn attempt(&self, arguments: &str) -> Outcome {
        let output = Command::new(env!("CARGO_BIN_EXE_logplast"))
            .args(arguments.split(' '))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let [out, messages] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!messages.contains("panicked"), "{arguments}: {messages}");
        Outcome { succeeded: output.status.success(), out, messages }
    }

    #[track_caller]
    fn run(&self, arguments: &str) -> Outcome {
        let outcome = self.attempt(arguments);
        assert!(outcome.succeeded, "{arguments}: {}{}", outcome.out, outcome.messages);
        outcome
    }

    #[track_caller]
    fn assert_fails(&self, arguments: &str, cause: &str) {
        let Outcome { succeeded, out, messages } = self.attempt(arguments);
        assert!(
            !succeeded && (messages.contains(cause) || out.contains(cause)),
            "{arguments} should say {cause:?}: {out}{messages}"
        );
    }
}

/// A column of a CSV text.
#[track_caller]
fn column(csv: &str, name: &str) -> Vec<f64> {
    let index = csv.lines().next().unwrap().split(',').position(|own| own == name).unwrap();
    csv.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().parse().unwrap()).collect()
}

#[track_caller]
fn last(csv: &str, name: &str) -> f64 {
    *column(csv, name).last().unwrap()
}

/// The values that a material file gives this name.
fn constants(toml: &str, name: &str) -> Vec<f64> {
    toml.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(" = ")?.parse().ok()).collect()
}

/// A material file as a user would type it.
fn material_file(props: &[f64]) -> String {
    let mut text = "name = \"M\"\n".to_owned();
    let mut section = "";
    for (block, values) in read(props).unwrap() {
        let name = format!("{}{}", if block.tag == 901 { "" } else { section }, block.name);
        section = if block.tag == 901 { "temperature." } else { section };
        text += &if block.may_repeat() { format!("[[{name}]]\n") } else { format!("[{name}]\n") };
        text.extend(block.constants.iter().zip(values).map(|(constant, value)| match constant.name {
            "count" => {
                format!("points = {:?}\n", values[block.constants.len()..].chunks(2).collect::<Vec<_>>())
            }
            name => format!("{name} = {value:?}\n"),
        }));
    }
    text
}

/// The numbers of a deck's first `*USER MATERIAL`.
fn card_numbers(deck: &str) -> Vec<f64> {
    let lines = deck
        .lines()
        .skip_while(|line| !line.starts_with("*USER MATERIAL"))
        .skip(1)
        .take_while(|line| !line.starts_with('*'));
    lines.flat_map(|line| line.split(',')).map(|number| number.parse().unwrap()).collect()
}

#[test]
fn every_command_has_help_with_an_example() {
    for command in [
        "",
        "run ",
        "card ",
        "check ",
        "convert ",
        "paths ",
        "flc ",
        "fit creep ",
        "fit rates ",
        "fit ",
        "fit tension ",
        "fit johnson-cook ",
        "fit yield ",
        "fit cyclic ",
        "fit job ",
    ] {
        let help = Folder::new().run(&format!("{command}--help")).out;
        assert!(help.contains("Example") && help.contains(&format!("  logplast {command}")), "{help}");
    }
}
