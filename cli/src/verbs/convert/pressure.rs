//! Abaqus's porous metal, and its linear Drucker-Prager law.

use anyhow::Result;
use logplast_lab::deck::{Deck, Keyword};
use logplast_lab::tag;

use super::curves::{self, Law};
use super::hardening::table;
use super::obstacles::leave;

/// `option` finds one of the material's options by its name.
pub fn laws<'a>(
    deck: &Deck,
    option: &impl Fn(&str) -> Option<&'a Keyword>,
    notes: &mut Vec<String>,
) -> Result<Vec<Law>> {
    let mut laws = vec![];
    if let Some(keyword) = option("POROUSMETALPLASTICITY") {
        laws.push(porosity(deck, keyword)?);
        notes.push("f is now the state variable VOID_GROWTH plus its first value; a point is assumed to fail at 99 % of the f* that leaves no strength".to_owned());
    }
    if let Some(keyword) = option("VOIDNUCLEATION") {
        laws.push((tag::NUCLEATION, curves::constants(deck, keyword, 3)?));
        notes.push("voids are assumed to nucleate in shear and tension, and not under pressure".to_owned());
    }
    if let Some(keyword) = option("POROUSFAILURECRITERIA") {
        laws.push(curves::constant(tag::COALESCENCE, &curves::single(deck, keyword, 2)?[..2]));
    }
    match (option("DRUCKERPRAGER"), option("DRUCKERPRAGERHARDENING")) {
        (None, None) => {}
        (Some(cone), Some(hardening)) if option("PLASTIC").is_none() => {
            laws.extend(drucker_prager(deck, cone, hardening, notes)?)
        }
        _ => leave!("*DRUCKER PRAGER goes with *DRUCKER PRAGER HARDENING, and without *PLASTIC"),
    }
    Ok(laws)
}

fn porosity(deck: &Deck, keyword: &Keyword) -> Result<Law> {
    let density = keyword.field("RELATIVEDENSITY").map(|field| deck.number(field)).transpose()?;
    if density.is_none() && deck.initial_conditions("RELATIVEDENSITY").next().is_some() {
        leave!(
            "its relative density is an initial condition, which a user material does not get; give RELATIVE DENSITY="
        );
    }
    let voids = logplast_lab::input::rounded(1.0 - density.unwrap_or(1.0), 12);
    if deck.data(keyword).next().is_none() {
        return Ok(curves::constant(tag::POROSITY, &[1.0, 1.0, 1.0, voids]));
    }
    // An empty field is 1.
    let values = |q: &Vec<f64>| q.iter().map(|&q| if q == 0.0 { 1.0 } else { q }).chain([voids]).collect();
    Ok((tag::POROSITY, curves::constants(deck, keyword, 3)?.mapped(values)))
}

fn drucker_prager(
    deck: &Deck,
    cone: &Keyword,
    hardening: &Keyword,
    notes: &mut Vec<String>,
) -> Result<[Law; 2]> {
    if let Some(other) = cone.word("SHEARCRITERION").filter(|kind| kind != "LINEAR") {
        leave!("*DRUCKER PRAGER, SHEAR CRITERION={other} is no cone");
    }
    let [beta, ratio, psi] = match &curves::constants(deck, cone, 3)?.0[..] {
        [(_, values)] => [values[0], values[1], values[2]],
        _ => leave!("its angles vary with temperature, and its hardening would have to be scaled at each"),
    };
    if ratio != 0.0 && ratio != 1.0 {
        leave!("with K = {ratio} its section is no circle");
    }
    let sign = match hardening.word("TYPE").as_deref() {
        None | Some("COMPRESSION") => -1.0,
        Some("TENSION") => 1.0,
        Some(other) => leave!(
            "the strain of *DRUCKER PRAGER HARDENING, TYPE={other} is not known for sure; give it in compression"
        ),
    };
    let [friction, dilatancy] = [beta, psi].map(|angle| angle.to_radians().tan());
    let mut curves = curves::hardening(deck, hardening)?;
    for point in curves.0.iter_mut().flat_map(|curve| &mut curve.1.0) {
        *point = (point.0 / (1.0 + sign * dilatancy / 3.0), point.1 * (1.0 + sign * friction / 3.0));
    }
    notes.push("the table is assumed to hold the uniaxial stress and plastic strain, and is scaled to the cohesion and γ; the cone's apex is not rounded".to_owned());
    Ok([curves::constant(tag::DRUCKER_PRAGER, &[friction, dilatancy]), table(&curves)])
}
