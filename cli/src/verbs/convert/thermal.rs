//! The options that have to do with temperature: Johnson-Cook's law, heating and expansion.

use anyhow::Result;

use super::curves::{self, Curve, Law, constant, union};
use super::obstacles::leave;
use crate::hosts::abaqus::coupled_step;
use logplast_lab::deck::{Deck, DeckMaterial, InitialTemperatures, Keyword};
use logplast_lab::input::shortest;
use logplast_lab::tag;

pub fn johnson_cook(deck: &Deck, plastic: &Keyword, notes: &mut Vec<String>) -> Result<Vec<Law>> {
    let v = curves::single(deck, plastic, 6)?;
    let (a, b, n, m, melting, transition) = (v[0], v[1], v[2], v[3], v[4], v[5]);
    let mut laws = vec![match b == 0.0 || n == 0.0 {
        true => constant(tag::LINEAR_HARDENING, &[a + b, 0.0]),
        false => constant(tag::LUDWIK, &[a, b, n]),
    }];
    if m != 0.0 && melting > transition {
        laws.push(constant(tag::JOHNSON_COOK_SOFTENING, &[m, melting, transition]));
    } else {
        notes.push("it does not soften with temperature, since m is 0 or the melting temperature is not above the transition".to_owned());
    }
    Ok(laws)
}

/// What `*INELASTIC HEAT FRACTION` does depends on the steps.
pub fn heating(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    keyword: &Keyword,
    notes: &mut Vec<String>,
) -> Result<Option<Law>> {
    const DEFAULT_FRACTION: f64 = 0.9;
    let given = deck.data(keyword).next().filter(|line| !line.fields.is_empty());
    let beta = given.map_or(Ok(DEFAULT_FRACTION), |line| deck.number(&line.fields[0]))?;
    let steps = deck.steps();
    let adiabatic = steps.iter().filter(|step| step.keywords.iter().any(|it| it.has("ADIABATIC"))).count();
    match (adiabatic > 0, coupled_step(deck).is_some()) {
        _ if steps.is_empty() => leave!(
            "with no step, the deck does not say whether the heat of *INELASTIC HEAT FRACTION stays at its point"
        ),
        (true, true) => leave!("it has adiabatic and coupled steps, and block 521 is one or the other"),
        (false, true) => Ok(Some(constant(tag::HEATING, &[beta, 0.0]))),
        (false, false) => {
            notes.push(
                "*INELASTIC HEAT FRACTION is left out: it does nothing without an adiabatic or coupled step"
                    .to_owned(),
            );
            Ok(None)
        }
        (true, false) => {
            let (Some(density), Some(heat)) = (material.option("DENSITY"), material.option("SPECIFICHEAT"))
            else {
                leave!("adiabatic heating needs *DENSITY and *SPECIFIC HEAT")
            };
            if material.option("LATENTHEAT").is_some() {
                leave!("block 521 has no latent heat");
            }
            let density = curves::constants(deck, density, 1)?.0[0].1[0];
            notes.push(format!(
                "the heat stays in the state variable TEMPERATURE_RISE, which TEMP does not show{}",
                if adiabatic < steps.len() { ", and every step is now adiabatic" } else { "" }
            ));
            Ok(Some((tag::HEATING, curves::constants(deck, heat, 1)?.mapped(|c| vec![beta, density * c[0]]))))
        }
    }
}

/// Block 120, since Abaqus may leave the thermal strain in DFGRD. It is zero at the initial temperature.
pub fn expansion(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    keyword: &Keyword,
    temperatures: &InitialTemperatures<'_>,
    notes: &mut Vec<String>,
) -> Result<Law> {
    let len = match keyword.word("TYPE").as_deref() {
        None | Some("ISO") => 1,
        Some("ORTHO") => 3,
        Some(other) => {
            leave!("block 120 expands along the material axes, and *EXPANSION, TYPE={other} need not")
        }
    };
    let start = match temperatures.common(&Vec::from_iter(material.uses.iter().map(|it| it.keyword))) {
        Ok(start) => start,
        Err(reason) => leave!("block 120 has one reference temperature, and {reason}"),
    };
    notes.push(format!("it is free of thermal strain at {}, where its nodes start", shortest(start)));
    let alphas = curves::constants(deck, keyword, len)?;
    let block =
        |alpha: &[f64], reference: f64| (0..3).map(|axis| alpha[axis % len]).chain([reference]).collect();
    let zero = keyword.field("ZERO").map_or(Ok(0.0), |field| deck.number(field))?;
    if alphas.0.len() == 1 || zero == start {
        return Ok((tag::THERMAL_EXPANSION, alphas.mapped(|alpha| block(alpha, start))));
    }
    if len > 1 || alphas.0.iter().any(|point| point.1[0] <= 0.0) {
        leave!("this *EXPANSION varies with temperature, so its ZERO must be the initial temperature");
    }
    // Abaqus's strain is α(θ)(θ − zero) − α(start)(start − zero), which is α(θ)(θ − θ0) for a θ0 that varies.
    let at_start = alphas.at(start, Vec::clone)[0] * (start - zero);
    let at = |temperature: f64| {
        let alpha = alphas.at(temperature, Vec::clone);
        (temperature, block(&alpha, zero + at_start / alpha[0]))
    };
    notes.push("the thermal strain is Abaqus's at the tabulated temperatures, and interpolated a little differently between them".to_owned());
    Ok((
        tag::THERMAL_EXPANSION,
        Curve(union(alphas.abscissae().chain([start])).into_iter().map(at).collect()),
    ))
}
