//! What becomes of a deck whose materials are converted.

use std::process::Command;

use logplast_support::calculix::{Build, suite, test_deck};

use crate::explained::{Allowance, allowances, allows};
use crate::results::difference;
use crate::run;
use crate::runs::{Ending, Run, predecessor};

const TOLERANCE: f64 = 0.01;

pub enum Verdict {
    NotMechanical,
    DoesNotRun(String),
    Agrees,
    AgreesWithPlastic(String),
    Refused(String),
    Explained(String),
    ExplainedStop(String),
    Fails(String),
}

impl Verdict {
    pub fn class(&self) -> &'static str {
        match self {
            Self::NotMechanical => "no elastic solid under load, or no result",
            Self::DoesNotRun(_) => "does not run as shipped",
            Self::Agrees => "agrees with the original",
            Self::AgreesWithPlastic(_) => "agrees with the built-in plasticity",
            Self::Refused(_) => "refused with a reason",
            Self::Explained(_) => "differs, as explained",
            Self::ExplainedStop(_) => "stops, as explained",
            Self::Fails(_) => "FAILS",
        }
    }

    pub fn detail(&self) -> Option<&str> {
        match self {
            Self::NotMechanical | Self::Agrees => None,
            Self::DoesNotRun(detail)
            | Self::AgreesWithPlastic(detail)
            | Self::Refused(detail)
            | Self::Explained(detail)
            | Self::ExplainedStop(detail)
            | Self::Fails(detail) => Some(detail),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub iterations: usize,
    pub cutbacks: usize,
}

impl Effort {
    fn of(run: &Run) -> Self {
        let attempts = run.attempts();
        let cutbacks = attempts.iter().filter(|attempt| !attempt.converged).count();
        Self { iterations: attempts.iter().map(|attempt| attempt.iterations).sum(), cutbacks }
    }
}

impl std::ops::Add for Effort {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { iterations: self.iterations + other.iterations, cutbacks: self.cutbacks + other.cutbacks }
    }
}

fn keyword(line: &str) -> Option<String> {
    let name = line.trim_start().strip_prefix('*').filter(|rest| !rest.starts_with('*'))?;
    Some(name.split(',').next()?.replace([' ', '\t', '\r'], "").to_uppercase())
}

fn is_mechanical(deck: &str) -> bool {
    let procedures = "STATIC DYNAMIC VISCO FREQUENCY BUCKLE GREEN SUBSTRUCTUREGENERATE MODALDYNAMIC STEADYSTATEDYNAMICS \
        COUPLEDTEMPERATURE-DISPLACEMENT UNCOUPLEDTEMPERATURE-DISPLACEMENT";
    let has =
        |names: &str| deck.lines().filter_map(keyword).any(|name| names.split(' ').any(|it| it == name));
    has("ELASTIC") && has(procedures)
}

/// Gives each purely elastic material a yield stress that it never reaches.
fn with_plasticity(deck: &str) -> String {
    let lines: Vec<_> = deck.lines().collect();
    let mut text = String::new();
    for material in lines.chunk_by(|_, next| keyword(next).as_deref() != Some("MATERIAL")) {
        let inelastic = ["PLASTIC", "CREEP", "MOHRCOULOMB", "USERMATERIAL"];
        let is_elastic =
            !material.iter().filter_map(|line| keyword(line)).any(|name| inelastic.contains(&&*name));
        for card in material.chunk_by(|_, next| keyword(next).is_none()) {
            text += &(card.join("\n") + "\n");
            if is_elastic && keyword(card[0]).as_deref() == Some("ELASTIC") {
                text += "*PLASTIC\n1e20,0\n";
            }
        }
    }
    text
}

/// The converted deck, and the command's messages.
fn convert(deck: &str) -> (String, String) {
    let file = tempfile::Builder::new().prefix("deck").suffix(".tmp").tempfile_in(suite()).unwrap();
    std::fs::write(&file, with_plasticity(deck)).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_logplast"));
    let output = command.arg("convert").arg(file.path()).args(["--host", "calculix"]).output().unwrap();
    let [deck, messages] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{messages}");
    (deck, messages.replace(&*file.path().to_string_lossy(), "line"))
}

/// With the work that logplast and the built-in plasticity take, if both finish.
pub fn of(name: &str, original: &Run) -> (Verdict, Option<[Effort; 2]>) {
    let deck = test_deck(name);
    let model = predecessor(&deck).map_or(deck.clone(), test_deck);
    if !is_mechanical(&model) {
        return (Verdict::NotMechanical, None);
    }
    match original.ending() {
        Ending::Finished => {}
        Ending::Stopped(error) => return (Verdict::DoesNotRun(error), None),
        Ending::Crashed => return (Verdict::DoesNotRun("it crashes".to_owned()), None),
    }
    let (converted, messages) = convert(&model);
    if !converted.contains("@LOGPLAST_CCX@") {
        return match messages.lines().find_map(|line| line.split_once("left as it is: ")) {
            Some((_, reason)) => (Verdict::Refused(reason.to_owned()), None),
            None => (Verdict::Fails(messages), None),
        };
    }

    // Where the solver's rounding alone moves a result, the materials are compared on one solver.
    let variant = if allows(name, Allowance::Solver).is_some() { "spooles-logplast" } else { "logplast" };
    let ours = run(variant, Build::OURS, name, &|deck| convert(deck).0);
    let is_plastic = with_plasticity(&model).lines().count() == model.lines().count();
    let plastic = (!is_plastic).then(|| run("plastic", Build::UNEDITED, name, &with_plasticity));
    let plastic = Some(plastic.as_ref().unwrap_or(original)).filter(|run| run.ending() == Ending::Finished);
    match ours.ending() {
        Ending::Finished => {
            (compare(name, &ours, original, plastic), plastic.map(|run| [&ours, run].map(Effort::of)))
        }
        ending => {
            let error = if let Ending::Stopped(error) = ending { error } else { "it crashes".to_owned() };
            let detail = format!(
                "{error}; the built-in plasticity {}",
                if plastic.is_some() { "ends" } else { "fails too" }
            );
            match allows(name, Allowance::Stop) {
                Some(reason) => (Verdict::ExplainedStop(format!("{detail}. {reason}")), None),
                None => (Verdict::Fails(detail), None),
            }
        }
    }
}

/// The difference from the original, and from the built-in plasticity, in the quantities that count.
fn differences(ours: &Run, others: &[&Run], counts: &dyn Fn(&str) -> bool) -> Vec<(f64, String)> {
    let fields = ours.fields();
    let against = |other: &&Run| {
        let mut expected = other.fields();
        expected.retain(|quantity, _| counts(quantity));
        difference(&fields, &expected)
    };
    others.iter().filter_map(against).collect()
}

fn compare(name: &str, ours: &Run, original: &Run, plastic: Option<&Run>) -> Verdict {
    let others: Vec<_> = [original].into_iter().chain(plastic).collect();
    let all = differences(ours, &others, &|_| true);
    let words = |((error, quantity), other): (&(f64, String), _)| {
        format!("{quantity} {:.2} % from {other}", 100.0 * error)
    };
    let detail =
        all.iter().zip(["the original", "the built-in plasticity"]).map(words).collect::<Vec<_>>().join(", ");
    match all.iter().position(|found| found.0 <= TOLERANCE) {
        _ if all.is_empty() => return Verdict::NotMechanical,
        Some(0) => return Verdict::Agrees,
        Some(_) => return Verdict::AgreesWithPlastic(detail),
        None => {}
    }
    let mut allowed = allowances(name);
    allowed.retain(|entry| entry.0 != Allowance::Solver);
    let is_left_out = |quantity: &str| {
        allowed.iter().any(|entry| matches!(entry.0, Allowance::Quantity(word) if quantity.contains(word)))
    };
    let percent = |entry: &(Allowance, _)| {
        if let Allowance::Percent(size) = entry.0 { Some(size / 100.0) } else { None }
    };
    let bound = allowed.iter().find_map(percent).unwrap_or(TOLERANCE);
    let rest = differences(ours, &others, &|quantity| !is_left_out(quantity));
    match allowed.first() {
        Some((_, reason)) if rest.is_empty() || rest.iter().any(|found| found.0 <= bound) => {
            Verdict::Explained(format!("{detail}. {reason}"))
        }
        _ => Verdict::Fails(format!("{detail}; unexplained: {rest:?}")),
    }
}
