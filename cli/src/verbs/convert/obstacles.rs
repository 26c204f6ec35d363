//! All the reasons why a sound material stays as it is.

use anyhow::Result;

use super::options::{DEPENDENCIES, translated};
use crate::hosts::{abaqus, calculix};
use logplast_lab::deck::{Deck, DeckMaterial, Field, Host, Keyword, Unresolved, abbreviates};
use logplast_lab::input::suggestion;

#[derive(Debug)]
pub struct NoEquivalent(pub String);

impl std::fmt::Display for NoEquivalent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NoEquivalent {}

macro_rules! leave {
    ($($reason:tt)*) => { anyhow::bail!($crate::verbs::convert::obstacles::NoEquivalent(format!($($reason)*))) };
}
pub(super) use leave;

/// Options that the host handles beside a user material.
const KEPT: &str = "MATERIAL DENSITY EXPANSION CONDUCTIVITY SPECIFICHEAT DAMPING LATENTHEAT ELECTRICALCONDUCTIVITY \
    MAGNETICPERMEABILITY JOULEHEATFRACTION TRANSVERSESHEARSTIFFNESS";
/// How the names of the other mechanical options start.
const MECHANICAL: &str = "DAMAGE VISCO HYPER HYPO DRUCKER MOHR CAP CLAY CONCRETE CRUSHABLE CAST POROUS VOID ANNEAL SHEARFAILURE TENSILEFAILURE \
    FAILSTR USERMATERIAL USERDEFINEDFIELD DEPVAR SWELLING EOS ORNL CYCLEDPLASTIC INELASTICHEAT DEFORMATIONPLASTICITY BRITTLE MULLINS";

#[derive(Default)]
pub struct Obstacles(pub Vec<String>);

impl Obstacles {
    pub fn add(&mut self, reason: String) {
        if !self.0.contains(&reason) {
            self.0.push(reason);
        }
    }

    /// Keeps an obstacle and goes on. A fault in the deck stays an error.
    pub fn note<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.is::<NoEquivalent>() || error.is::<Unresolved>() => {
                self.add(error.to_string());
                Ok(None)
            }
            other => other.map(Some),
        }
    }

    /// The options to replace whose data can be read. The others are obstacles.
    pub fn sort_options<'a>(
        &mut self,
        deck: &Deck,
        material: &DeckMaterial<'a>,
        host: Host,
    ) -> Vec<&'a Keyword> {
        let options = || translated(host);
        let translated = |keyword: &Keyword| options().find(|option| option.name == keyword.name);
        // In Abaqus a material's options follow each other, so an unknown keyword among them is one more.
        let last = material.keywords.iter().rposition(|keyword| translated(keyword).is_some()).unwrap_or(0);
        let mut readable = vec![];
        for (index, keyword) in material.keywords.iter().enumerate() {
            let (name, place) = (&*keyword.name, deck.place(&keyword.span));
            let near = options().find(|option| strsim::damerau_levenshtein(option.name, name) <= 1);
            if let Some(option) = translated(keyword) {
                let is_idle = |it: &&(String, Field)| abbreviates(&it.0, DEPENDENCIES.0) && it.1.text == "0";
                let mut unknown: Vec<_> =
                    keyword.parameters.iter().filter(|it| !is_idle(it)).map(|it| &*it.0).collect();
                unknown
                    .retain(|parameter| !option.understood.iter().any(|known| abbreviates(parameter, known)));
                for parameter in &unknown {
                    let reason =
                        option.left.iter().chain([&DEPENDENCIES]).find(|left| abbreviates(parameter, left.0));
                    let hint = || {
                        format!(
                            "has no equivalent; {}",
                            suggestion(parameter, option.understood.iter().copied())
                        )
                    };
                    self.add(format!(
                        "{parameter} of *{name} ({place}) {}",
                        reason.map_or_else(hint, |it| it.1.to_owned())
                    ));
                }
                // There is a *PLASTIC for each rate.
                let rate = |it: &Keyword| it.word("RATE");
                if material.keywords[..index]
                    .iter()
                    .any(|earlier| earlier.name == name && rate(earlier) == rate(keyword))
                {
                    self.add(format!("it has a second *{name} ({place})"));
                } else if unknown.is_empty() {
                    readable.push(keyword);
                }
            } else if let Some(near) = near.map(|option| option.name) {
                self.add(format!("*{name} ({place}) is unknown; did you mean *{near}?"));
            } else if host == Host::Calculix && name == "DAMAGEINITIATION" {
                // It reads the first state variable, which is γ.
            } else if MECHANICAL.split_whitespace().any(|start| name.starts_with(start))
                || (host != Host::Calculix
                    && index < last
                    && !KEPT.split_whitespace().any(|kept| kept == name))
            {
                self.add(format!("*{name} ({place}) has no equivalent"));
            }
        }
        readable
    }

    /// What stands in the way outside the material's own options.
    pub fn add_those_of_the_job(&mut self, deck: &Deck, material: &DeckMaterial<'_>, host: Host) {
        let mut add = |keyword: &Keyword, reason: &str| {
            self.add(format!("*{} ({}): {reason}", keyword.name, deck.place(&keyword.span)));
        };
        for keyword in material.uses.iter().map(|it| it.keyword).filter(|it| it.name == "CHANGEMATERIAL") {
            add(keyword, "it has no equivalent");
        }
        for keyword in deck.initial_conditions("SOLUTION").filter(|keyword| !is_virgin(deck, keyword, host)) {
            add(keyword, "initial conditions of the state have no equivalent, unless they are zero");
        }
        if host == Host::Calculix {
            calculix::user_element_section(material)
                .inspect(|it| add(it, "user elements call no user material"));
            deck.initial_conditions("HARDENING").for_each(|keyword| add(keyword, "it has no equivalent"));
            return;
        }
        for trap in abaqus::traps(deck, material, host).iter().filter(|trap| trap.is_fault) {
            add(trap.keyword, trap.text);
        }
        for section in material.uses.iter().filter(|it| abaqus::has_unknown_elements(it)) {
            add(section.keyword, abaqus::UNKNOWN_ELEMENTS);
        }
    }
}

/// Whether initial conditions of the state are all zero. A record starts with an element or a set, and in
/// CalculiX a point; it goes on in the next line only after a full one.
fn is_virgin(deck: &Deck, keyword: &Keyword, host: Host) -> bool {
    let (labels, mut may_go_on) = (if host == Host::Calculix { 2 } else { 1 }, false);
    let is_zero = |field| deck.number(field).is_ok_and(|value| value == 0.0);
    let lines: Vec<_> = deck.data(keyword).collect();
    !keyword.has("USER")
        && !keyword.has("INPUT")
        && lines.iter().all(|line| {
            let is_label = !std::mem::replace(&mut may_go_on, line.fields.len() >= 8)
                || line
                    .fields
                    .first()
                    .is_some_and(|first| deck.number(first).is_err() || !first.text.contains('.'));
            line.fields.iter().skip(if is_label { labels } else { 0 }).all(is_zero)
        })
}
