//! `*RATE DEPENDENT` and `*CREEP`.

use anyhow::Result;

use super::curves::{self, Curve, Law};
use super::obstacles::leave;
use super::translate::elasticity;
use logplast_lab::deck::{Deck, DeckMaterial, Host, Keyword};
use logplast_lab::tag;

pub fn rate(deck: &Deck, keyword: &Keyword, host: Host, notes: &mut Vec<String>) -> Result<Law> {
    match keyword.word("TYPE").as_deref() {
        None | Some("POWERLAW") => Ok((tag::COWPER_SYMONDS, curves::constants(deck, keyword, 2)?)),
        Some("JOHNSONCOOK") => {
            notes.extend((host == Host::Calculix).then(|| {
                "below the reference rate CalculiX's own Johnson-Cook lowers the flow stress, by up to the share C; logplast keeps it, as Abaqus does".to_owned()
            }));
            Ok(curves::constant(tag::JOHNSON_COOK_RATE, &curves::single(deck, keyword, 2)?[..2]))
        }
        Some(other) => leave!("*RATE DEPENDENT, TYPE={other} has no equivalent"),
    }
}

/// CalculiX's isotropic creep takes any smaller A for this one.
const LEAST_A_IN_CALCULIX: f64 = 1e-20;
/// Times lie between this and its reciprocal, in any usual unit.
const LONGEST_TIME: f64 = 1e10;

pub fn creep(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    keyword: &Keyword,
    host: Host,
    notes: &mut Vec<String>,
) -> Result<Law> {
    let is_calculix = host == Host::Calculix;
    if !is_calculix && material.option("PLASTIC").is_some() {
        leave!(
            "Abaqus keeps creep apart from plastic strain, and block 503 creeps only above the yield stress"
        );
    }
    let law = keyword.word("LAW").unwrap_or(if is_calculix { "NORTON" } else { "STRAIN" }.to_owned());
    let constants = match (&*law, is_calculix) {
        ("NORTON", true) | ("TIME" | "STRAIN", false) => curves::constants(deck, keyword, 3)?,
        // The rate is r (q/q0)ⁿ (r t)ᵐ.
        ("TIMEPOWER" | "TIMEPOWERLAW", false) => curves::constants(deck, keyword, 4)?
            .mapped(|v| vec![v[3].powf(v[2] + 1.0) / v[0].powf(v[1]), v[1], v[2]]),
        _ => leave!("*CREEP, LAW={law} has no equivalent"),
    };
    let ages = constants.0.iter().any(|point| point.1[2] != 0.0);
    if !is_calculix && ages && (law == "STRAIN" || keyword.word("TIME").is_some_and(|time| time != "TOTAL")) {
        leave!("with m ≠ 0, block 503 is *CREEP, LAW=TIME in the total time, and this card is not");
    }
    if constants
        .0
        .windows(2)
        .any(|pair| pair[0].1[1..] != pair[1].1[1..] || (law.starts_with("TIMEP") && pair[0].1 != pair[1].1))
    {
        notes.push("between two temperatures the host interpolates each constant, which can give a rate far beyond both neighbours'; logplast's lies between theirs".to_owned());
    }
    if is_calculix {
        notes.extend(differences_in_calculix(deck, material, &constants));
    }
    Ok((tag::NORTON_CREEP, constants))
}

/// Where CalculiX's own creep does not follow its card.
fn differences_in_calculix(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    constants: &Curve<Vec<f64>>,
) -> Vec<String> {
    let any = |holds: fn(&[f64]) -> bool| constants.0.iter().any(|point| holds(&point.1));
    let elastic = material.option("ELASTIC").and_then(|keyword| elasticity(deck, keyword).ok());
    let is_sampled =
        |temperature: f64| elastic.iter().flat_map(|law| law.1.abscissae()).any(|own| own == temperature);
    let found = [
        (any(|v| v[0] < LEAST_A_IN_CALCULIX), format!("CalculiX's isotropic *CREEP raises A to {LEAST_A_IN_CALCULIX:e} without a word; logplast takes it as written, and creeps less")),
        (any(|v| v[2] != 0.0), "CalculiX takes tᵐ at the end of each increment; logplast integrates it, and so creeps more where m < 0".to_owned()),
        (
            any(|v| v[2] != 0.0 && v[0] * LONGEST_TIME.powf(-v[2].abs()) < LEAST_A_IN_CALCULIX),
            format!("CalculiX puts a floor of {LEAST_A_IN_CALCULIX:e} under A tᵐ; logplast has none, and then creeps less"),
        ),
        (
            constants.0.len() > 1 && !constants.abscissae().all(is_sampled),
            "CalculiX reads *CREEP only at the temperatures of *ELASTIC; logplast follows the whole table".to_owned(),
        ),
    ];
    found.into_iter().filter(|found| found.0).map(|found| found.1).collect()
}

/// As the library has it: ln A is linear where n or m differs.
pub fn creep_at(constants: &Curve<Vec<f64>>, temperature: f64) -> Vec<f64> {
    let mut values = constants.at(temperature, Vec::clone);
    let around = constants.0.windows(2).find(|pair| pair[0].0 < temperature && temperature < pair[1].0);
    if around.is_some_and(|pair| pair[0].1[1..] != pair[1].1[1..]) {
        values[0] = constants.at(temperature, |it| vec![it[0].ln()])[0].exp();
    }
    values
}
