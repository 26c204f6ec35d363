//! `*RATE DEPENDENT` and `*CREEP`.

use anyhow::Result;

use super::curves::{self, Law};
use super::obstacles::leave;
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
    if !if is_calculix { law == "NORTON" } else { law == "TIME" || law == "STRAIN" } {
        leave!("*CREEP, LAW={law} has no equivalent");
    }
    let constants = curves::constants(deck, keyword, 3)?;
    let any = |holds: fn(&[f64]) -> bool| constants.0.iter().any(|point| holds(&point.1));
    if !is_calculix && any(|v| v[2] != 0.0) {
        if law == "STRAIN" || keyword.word("TIME").is_some_and(|time| time != "TOTAL") {
            leave!("with m ≠ 0, block 503 is *CREEP, LAW=TIME in the total time, and this card is not");
        }
        notes
            .push("tᵐ is now taken at the end of each increment; keep the first increments short".to_owned());
    }
    if is_calculix && any(|v| v[0] < LEAST_A_IN_CALCULIX) {
        notes.push(format!(
            "CalculiX's isotropic *CREEP raises A to {LEAST_A_IN_CALCULIX:e} without a word; logplast takes it as written, and creeps less"
        ));
    }
    Ok((tag::NORTON_CREEP, constants))
}
