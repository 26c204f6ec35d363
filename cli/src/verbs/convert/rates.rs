//! `*RATE DEPENDENT` and `*CREEP`.

use anyhow::Result;

use super::curves::{self, Curve, Law};
use super::obstacles::leave;
use super::translate::elasticity;
use logplast_lab::deck::{Deck, DeckMaterial, Host, Keyword};
use logplast_lab::tag;

pub fn rate(deck: &Deck, keyword: &Keyword, host: Host, notes: &mut Vec<String>) -> Result<Vec<Law>> {
    Ok(match keyword.word("TYPE").as_deref() {
        None | Some("POWERLAW") => vec![(tag::COWPER_SYMONDS, curves::constants(deck, keyword, 2)?)],
        Some("JOHNSONCOOK") => {
            notes.extend((host == Host::Calculix).then(|| {
                "below the reference rate CalculiX's own Johnson-Cook lowers the flow stress, by up to the share C; logplast keeps it, as Abaqus does".to_owned()
            }));
            vec![curves::constant(tag::JOHNSON_COOK_RATE, &curves::single(deck, keyword, 2)?[..2])]
        }
        Some("YIELDRATIO") if host != Host::Calculix => {
            let ratios = curves::family(curves::records(deck, keyword, 2)?, "rates")?;
            if ratios.0.iter().any(|curve| curve.1.abscissae().ne(ratios.0[0].1.abscissae())) {
                leave!("its yield ratios have other rates at each temperature");
            }
            let table = (tag::YIELD_RATIO, ratios.on_points(&curves::union(ratios.inner_abscissae())));
            [table].into_iter().chain(interpolation(host, notes)).collect()
        }
        Some(other) => leave!("*RATE DEPENDENT, TYPE={other} has no equivalent"),
    })
}

/// Between the rates of a table.
pub fn interpolation(host: Host, notes: &mut Vec<String>) -> Option<Law> {
    let (scale, law) = match host {
        Host::Explicit => ("the logarithm of the rate", Some(curves::constant(tag::LOGARITHMIC_RATES, &[]))),
        _ => ("the rate", None),
    };
    notes.push(format!(
        "the tables are assumed to be linear in {scale}, as {} takes them by default; block 505 chooses",
        host.program()
    ));
    law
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
) -> Result<Vec<Law>> {
    let is_calculix = host == Host::Calculix;
    let mut laws = vec![];
    if !is_calculix && material.option("PLASTIC").is_some() {
        if material.option("POTENTIAL").is_some() {
            leave!("*POTENTIAL belongs to *PLASTIC or to *CREEP, and logplast has one surface for both");
        }
        laws.push(curves::constant(tag::CREEP_APART, &[]));
        notes.push("creep has the state variable CREEP_STRAIN, and is assumed to be driven by the stress without any backstress".to_owned());
    }
    let law = keyword.word("LAW").unwrap_or(if is_calculix { "NORTON" } else { "STRAIN" }.to_owned());
    let constants = match (&*law, is_calculix) {
        ("NORTON", true) | ("TIME" | "STRAIN", false) => curves::constants(deck, keyword, 3)?,
        // These have a reference stress q0 and rate r, so that A = r^(m + 1)/q0ⁿ.
        ("TIMEPOWER" | "TIMEPOWERLAW" | "POWER" | "POWERLAW", false) => curves::constants(deck, keyword, 4)?
            .mapped(|v| vec![v[3].powf(v[2] + 1.0) / v[0].powf(v[1]), v[1], v[2]]),
        ("HYPERB" | "HYPERBOLIC", false) => return Ok([laws, hyperbolic(deck, keyword)?].concat()),
        _ => leave!("*CREEP, LAW={law} has no equivalent"),
    };
    let ages = constants.0.iter().any(|point| point.1[2] != 0.0);
    let by_strain = ages && (law == "STRAIN" || law.starts_with("POWER"));
    if ages && !by_strain && keyword.word("TIME").is_some_and(|time| time != "TOTAL") {
        leave!("with m ≠ 0, block 503 counts the total time, and this card does not");
    }
    if constants
        .0
        .windows(2)
        .any(|pair| pair[0].1[1..] != pair[1].1[1..] || (law.contains("POWER") && pair[0].1 != pair[1].1))
    {
        notes.push("between two temperatures the host interpolates each constant, which can give a rate far beyond both neighbours'; logplast's lies between theirs".to_owned());
    }
    if is_calculix {
        notes.extend(differences_in_calculix(deck, material, &constants));
    }
    laws.push((if by_strain { tag::STRAIN_HARDENING_CREEP } else { tag::NORTON_CREEP }, constants));
    Ok(laws)
}

/// A, B, n, the activation energy and the gas constant.
fn hyperbolic(deck: &Deck, keyword: &Keyword) -> Result<Vec<Law>> {
    let values = curves::single(deck, keyword, 5)?;
    let mut laws = vec![curves::constant(tag::SINH_CREEP, &values[..3])];
    if values[3] != 0.0 {
        let zero = deck.all("PHYSICALCONSTANTS").find_map(|it| it.field("ABSOLUTEZERO"));
        let Some(zero) = zero else {
            leave!("its activation energy needs *PHYSICAL CONSTANTS, ABSOLUTE ZERO=, which this deck lacks")
        };
        laws.push(curves::constant(tag::ARRHENIUS, &[values[3] / values[4], deck.number(zero)?]));
    }
    Ok(laws)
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
