//! What a converted Abaqus deck needs beyond its cards: section stiffnesses, and output of the state.

use anyhow::Result;
use nalgebra::Matrix6;

use super::Edits;
use super::laminate::{Laminate, Layer};
use super::obstacles::{NoEquivalent, leave};
use super::translate;
use crate::hosts::abaqus::{Lack, lacks};
use logplast_lab::deck::{Deck, DeckMaterial, Host, Keyword, Use};
use logplast_lab::input::{rounded, shortest};
use logplast_lab::tag;

/// Abaqus's defaults, as shares of the shear modulus.
const HOURGLASS: f64 = 0.005;
const BENDING_HOURGLASS: f64 = 0.00375;

/// Writes out what a section lacks, and says what that was.
pub fn mend_section(
    deck: &Deck,
    materials: &[DeckMaterial<'_>],
    material: &DeckMaterial<'_>,
    section: &Use<'_>,
    host: Host,
) -> Result<(Edits, Vec<String>)> {
    let lacks = lacks(deck, material, section, host);
    if lacks.is_empty() {
        return Ok(Default::default());
    }
    let laminate = laminate(deck, materials, material, section, lacks.contains(&Lack::TransverseShear))?;
    let text = |value: f64| shortest(rounded(value, 7));
    let addition = |lack| match lack {
        Lack::TransverseShear => {
            format!("*TRANSVERSE SHEAR STIFFNESS\n{}\n", laminate.transverse_shear().map(text).join(","))
        }
        Lack::Hourglass if section.is_shell() => format!(
            "*HOURGLASS STIFFNESS\n{},,{}\n",
            text(HOURGLASS * laminate.membrane_shear_modulus()),
            text(BENDING_HOURGLASS * laminate.bending_shear_modulus())
        ),
        Lack::Hourglass => format!("*HOURGLASS STIFFNESS\n{}\n", text(HOURGLASS * laminate.shear_modulus())),
        Lack::ThicknessModulus => {
            format!("THICKNESS MODULUS={}", text(2.0 * laminate.membrane_shear_modulus()))
        }
    };
    let mend = |lack| {
        let (text, keyword) = (addition(lack), section.keyword);
        let note = format!("{} gets {}", deck.place(&keyword.span), text.trim().replace('\n', " "));
        (
            if text.starts_with('*') {
                deck.lines_after(keyword, &text)
            } else {
                deck.with_parameter(keyword, &text)
            },
            note,
        )
    };
    Ok(lacks.into_iter().map(mend).unzip())
}

fn laminate(
    deck: &Deck,
    materials: &[DeckMaterial<'_>],
    material: &DeckMaterial<'_>,
    section: &Use<'_>,
    needs_thickness: bool,
) -> Result<Laminate> {
    let (keyword, place) = (section.keyword, deck.place(&section.keyword.span));
    if needs_thickness && (keyword.has("NODALTHICKNESS") || keyword.has("SHELLTHICKNESS")) {
        leave!("the thickness of the section at {place} varies; give it *TRANSVERSE SHEAR STIFFNESS first");
    }
    let mut layers = vec![];
    if !keyword.has("COMPOSITE") {
        let first = deck.data(keyword).next().and_then(|line| line.fields.into_iter().next());
        let thickness =
            if needs_thickness { first.map_or(Ok(0.0), |field| deck.number(&field))? } else { 1.0 };
        layers.push(Layer { thickness, stiffness: stiffness(deck, material, 0.0)? });
    }
    for line in deck.data(keyword).filter(|line| keyword.has("COMPOSITE") && line.fields.len() > 2) {
        let Some(own) = materials.iter().find(|material| material.label == line.fields[2].label()) else {
            leave!("the layer's material {} ({place}) is not in the deck", line.fields[2].text)
        };
        let angle = line.fields.get(3).map_or(Some(0.0), |field| deck.number(field).ok());
        let [turned, other] =
            [angle.unwrap_or(0.0), angle.unwrap_or(30.0)].map(|angle| stiffness(deck, own, angle));
        let (turned, other) = (turned?, other?);
        if (turned - other).norm() > 1e-9 * turned.norm() {
            leave!(
                "an anisotropic layer of the section at {place} has an orientation, not an angle; give the section its stiffnesses first"
            );
        }
        let Ok(thickness) = deck.number(&line.fields[0]) else {
            leave!(
                "a layer of the section at {place} has no plain thickness; give the section its stiffnesses first"
            )
        };
        layers.push(Layer { thickness, stiffness: turned });
    }
    if keyword.has("SYMMETRIC") {
        let mirrored: Vec<_> = layers.iter().rev().map(|layer| Layer { ..*layer }).collect();
        layers.extend(mirrored);
    }
    if layers.is_empty() || layers.iter().any(|layer| layer.thickness <= 0.0) {
        leave!("the section at {place} has no thickness");
    }
    Ok(Laminate(layers))
}

/// Of a material's `*ELASTIC` at its first temperature, turned by an angle about axis 3.
fn stiffness(deck: &Deck, material: &DeckMaterial<'_>, degrees: f64) -> Result<Matrix6<f64>> {
    let Some(elastic) = material.option("ELASTIC") else {
        leave!(
            "the material {} of one of its sections has no *ELASTIC; give the section its stiffnesses first",
            material.name
        )
    };
    let (tag, curve) = translate::elasticity(deck, elastic)?;
    let mut props = [&[f64::from(tag)], &curve.0[0].1[..]].concat();
    let (sin, cos) = degrees.to_radians().sin_cos();
    props.extend([f64::from(tag::AXES), cos, sin, 0.0, -sin, cos, 0.0]);
    let moduli = logplast::Material::new(&props)
        .and_then(|elastic| logplast_lab::point::driver::elastic_moduli(&elastic));
    Ok(moduli.map_err(|error| NoEquivalent(error.to_string()))?)
}

/// Adds the state variables to each request that gives PEEQ or its like, which Abaqus computes only for its own laws.
pub fn request_state(deck: &Deck) -> Edits {
    let asks_for = |keyword: &Keyword, wanted: &[&str]| {
        deck.data(keyword).any(|line| line.fields.iter().any(|field| wanted.contains(&&*field.label())))
    };
    let is_preselected =
        |keyword: &Keyword| keyword.word("VARIABLE").is_some_and(|kind| kind.starts_with("PRE"));
    let mut edits = vec![];
    // Each part starts with *OUTPUT, or with another step.
    for part in deck.keywords.chunk_by(|_, next| next.name != "OUTPUT" && next.name != "STEP") {
        let (is_field, mut has_state) = (part[0].name == "OUTPUT" && part[0].has("FIELD"), false);
        for request in
            part.iter().filter(|keyword| ["ELEMENTOUTPUT", "ELPRINT", "ELFILE"].contains(&&*keyword.name))
        {
            let gives_damage = asks_for(
                request,
                &["SDEG", "DMICRT", "DUCTCRT", "JCCRT", "HCCRT", "FLDCRT", "VVF", "RD", "CEEQ"],
            );
            let gives_peeq = gives_damage
                || asks_for(request, &["PEEQ", "PE", "CEEQ", "CE"])
                || (is_field && is_preselected(request));
            let had_state = asks_for(request, &["SDV", "SDV1"]);
            if gives_peeq && !had_state {
                edits.push(deck.lines_after(
                    request,
                    if request.name == "ELPRINT" && !gives_damage { "SDV1\n" } else { "SDV\n" },
                ));
            }
            has_state |=
                (gives_peeq || had_state) && request.name == "ELEMENTOUTPUT" && !request.has("ELSET");
        }
        if is_field && is_preselected(&part[0]) && !has_state {
            edits.push(deck.lines_after(&part[0], "*ELEMENT OUTPUT\nSDV\n"));
        }
    }
    edits
}
