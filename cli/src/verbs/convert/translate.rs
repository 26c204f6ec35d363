//! Built-in material options as logplast blocks, where they have an equivalent.

use anyhow::Result;
use logplast::props::Role;

use super::curves::{self, Law, union};
use super::obstacles::{Obstacles, leave};
use super::{failure, hardening, pressure, rates, surface, thermal};
use crate::hosts::abaqus::coupled_step;
use logplast_lab::deck::{Deck, DeckMaterial, Host, InitialTemperatures, Keyword};
use logplast_lab::definition::{Definition, block};
use logplast_lab::tag;

pub struct Translation<'a> {
    /// The material at each temperature. There may be only one, whose blocks 901 hold them all.
    pub tables: Vec<(f64, Definition)>,
    pub replaced: Vec<&'a Keyword>,
    pub notes: Vec<String>,
}

/// As far as it goes: with obstacles, the result is not the whole material.
pub fn translate<'a>(
    deck: &Deck,
    material: &DeckMaterial<'a>,
    host: Host,
    temperatures: &InitialTemperatures<'_>,
    obstacles: &mut Obstacles,
) -> Result<Translation<'a>> {
    let mut replaced = obstacles.sort_options(deck, material, host);
    // Abaqus/Explicit takes that share of the VUMAT's own inelastic energy.
    if host == Host::Explicit && coupled_step(deck).is_some() {
        replaced.retain(|keyword| keyword.name != "INELASTICHEATFRACTION");
    }
    if material.option("ELASTIC").is_none() {
        obstacles.add("it has no *ELASTIC".to_owned());
    }
    let option = |name: &str| replaced.iter().copied().find(|keyword| keyword.name == name);
    let (mut laws, mut notes) = (Vec::<Law>::new(), vec![]);
    if let Some(keyword) = option("ELASTIC") {
        laws.extend(obstacles.note(elasticity(deck, keyword))?);
        if keyword.word("TYPE").as_deref() == Some("LAMINA") {
            notes.push("a lamina gives nothing across its thickness; E3 is taken to be E2, and ν13 and ν23 to be 0, which changes only the elastic thinning".to_owned());
        }
    }
    let is_anisotropic = laws.first().is_some_and(|law| law.0 != tag::ISOTROPIC_ELASTICITY);
    if host == Host::Calculix && is_anisotropic && option("PLASTIC").is_some() {
        notes.push(
            "with orthotropic elasticity CalculiX 2.20 extends the table's first slope for ever; logplast follows the table, as 2.23 does"
                .to_owned(),
        );
    }
    let plastic: Vec<_> = replaced.iter().copied().filter(|keyword| keyword.name == "PLASTIC").collect();
    if !plastic.is_empty() {
        let own = hardening::laws(deck, &plastic, option("CYCLICHARDENING"), host, &mut notes);
        laws.extend(obstacles.note(own)?.unwrap_or_default());
    }
    if let Some(keyword) = option("POTENTIAL") {
        laws.extend(obstacles.note(surface::potential(deck, keyword, &mut notes))?);
        // The host moves such a surface by Ziegler's rule.
        laws.iter_mut()
            .filter(|law| law.0 == tag::BACKSTRESS)
            .for_each(|law| law.0 = tag::ZIEGLER_BACKSTRESS);
    }
    laws.extend(obstacles.note(pressure::laws(deck, &option, &mut notes))?.unwrap_or_default());
    if let Some(keyword) = option("RATEDEPENDENT") {
        laws.extend(obstacles.note(rates::rate(deck, keyword, host, &mut notes))?.unwrap_or_default());
    }
    if let Some(keyword) = option("CREEP") {
        laws.extend(
            obstacles.note(rates::creep(deck, material, keyword, host, &mut notes))?.unwrap_or_default(),
        );
    }
    if let Some(keyword) = option("EXPANSION") {
        laws.extend(obstacles.note(thermal::expansion(deck, material, keyword, temperatures, &mut notes))?);
    }
    if let Some(keyword) = option("INELASTICHEATFRACTION") {
        laws.extend(obstacles.note(thermal::heating(deck, material, keyword, &mut notes))?.flatten());
    }
    if let Some(keyword) = option("DAMAGEINITIATION") {
        laws.extend(obstacles.note(failure::criterion(deck, keyword, &mut notes))?);
    }
    if let Some(keyword) = option("DAMAGEEVOLUTION") {
        laws.extend(obstacles.note(failure::softening(deck, keyword, &mut notes))?);
    }
    let mut fields = replaced.iter().flat_map(|keyword| deck.data(keyword)).flat_map(|line| line.fields);
    if fields.any(|field| field.text.starts_with('<')) {
        notes.push("its parameters are now numbers, which *PARAMETER no longer changes".to_owned());
    }

    let temperatures = union(laws.iter().filter(|law| law.1.0.len() > 1).flat_map(|law| law.1.abscissae()));
    let at = |temperature: f64| {
        let mut definition = Definition::default();
        for (tag, curve) in &laws {
            let values = if block(*tag).role == Role::Creep {
                rates::creep_at(curve, temperature)
            } else {
                curve.at(temperature, Vec::clone)
            };
            definition.push(*tag, &values);
        }
        (temperature, definition)
    };
    let mut tables =
        if temperatures.is_empty() { vec![at(0.0)] } else { temperatures.into_iter().map(at).collect() };
    // CalculiX would interpolate the constants of creep linearly.
    if host != Host::Calculix || laws.iter().any(|law| block(law.0).role == Role::Creep && law.1.0.len() > 1)
    {
        tables = vec![(0.0, Definition::over_temperature(&tables))];
    }
    Ok(Translation { tables, replaced, notes })
}

pub fn elasticity(deck: &Deck, keyword: &Keyword) -> Result<Law> {
    let constants = |len| curves::constants(deck, keyword, len);
    Ok(match keyword.word("TYPE").as_deref() {
        None | Some("ISO" | "ISOTROPIC") => (tag::ISOTROPIC_ELASTICITY, constants(2)?),
        Some("ENGINEERINGCONSTANTS") => (tag::ORTHOTROPIC_ELASTICITY, constants(9)?),
        Some("ANISO" | "ANISOTROPIC") => (tag::ANISOTROPIC_ELASTICITY, constants(21)?),
        Some("ORTHO" | "ORTHOTROPIC") => {
            let spread =
                |d: &Vec<f64>| [&d[..6], &[0.0; 3], &[d[6]], &[0.0; 4], &[d[7]], &[0.0; 5], &[d[8]]].concat();
            (tag::ANISOTROPIC_ELASTICITY, constants(9)?.mapped(spread))
        }
        Some("LAMINA") => (
            tag::ORTHOTROPIC_ELASTICITY,
            constants(6)?.mapped(|v| vec![v[0], v[1], v[1], v[2], 0.0, 0.0, v[3], v[4], v[5]]),
        ),
        Some(other) => leave!("*ELASTIC, TYPE={other} has no equivalent"),
    })
}
