//! Built-in material options as logplast blocks, where they have an equivalent.

use anyhow::{Result, bail};

use super::curves::{self, Curve, Law, union};
use super::obstacles::{Obstacles, leave};
use super::{failure, rates, surface, thermal};
use crate::hosts::abaqus::coupled_step;
use logplast_lab::deck::{Deck, DeckMaterial, Host, InitialTemperatures, Keyword};
use logplast_lab::definition::Definition;
use logplast_lab::input::shortest;
use logplast_lab::tag;

pub struct Translation<'a> {
    /// The material at each temperature. There may be only one, whose blocks 901 hold them all.
    pub tables: Vec<(f64, Definition)>,
    pub replaced: Vec<&'a Keyword>,
    pub notes: Vec<String>,
}

type Laws = Vec<Law>;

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
    let (mut laws, mut notes) = (Laws::new(), vec![]);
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
    if let Some(plastic) = option("PLASTIC") {
        obstacles.note(hardening(deck, plastic, option("CYCLICHARDENING"), host, &mut laws, &mut notes))?;
    }
    if let Some(keyword) = option("POTENTIAL") {
        laws.extend(obstacles.note(surface::potential(
            deck,
            keyword,
            laws.iter().any(|law| law.0 == tag::BACKSTRESS),
            &mut notes,
        ))?);
    }
    if let Some(keyword) = option("RATEDEPENDENT") {
        laws.extend(obstacles.note(rates::rate(deck, keyword, host, &mut notes))?);
    }
    if let Some(keyword) = option("CREEP") {
        laws.extend(obstacles.note(rates::creep(deck, material, keyword, host, &mut notes))?);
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
            let values = if *tag == tag::NORTON_CREEP {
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
    if host != Host::Calculix || laws.iter().any(|law| law.0 == tag::NORTON_CREEP && law.1.0.len() > 1) {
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

/// Block 305 on the strains of all temperatures together, which leaves each curve as it is.
fn table(curves: &Curve<Curve<f64>>) -> Law {
    let strains = union(curves.inner_abscissae().filter(|&strain| strain > 0.0).chain([0.0]));
    (tag::HARDENING_TABLE, curves.on_points(&strains))
}

/// A table that goes on linearly is followed by so much more plastic strain.
const EXTENSION: f64 = 100.0;

fn isotropic(
    deck: &Deck,
    plastic: &Keyword,
    host: Host,
    notes: &mut Vec<String>,
) -> Result<Curve<Curve<f64>>> {
    let mut curves = curves::hardening(deck, plastic)?;
    let ends = union(curves.0.iter().filter_map(|curve| curve.1.abscissae().last()));
    if host == Host::Calculix && ends.len() > 1 {
        notes.push(format!(
            "between two temperatures CalculiX stops hardening where the shorter curve ends, here from a plastic strain of {} on; logplast follows both curves, and gives more stress",
            shortest(ends[0])
        ));
    }
    let scale = plastic.field("SCALESTRESS").map_or(Ok(1.0), |field| deck.number(field))?;
    for (_, Curve(points)) in &mut curves.0 {
        match (plastic.word("EXTRAPOLATION").as_deref(), &points[..]) {
            (None | Some("CONSTANT"), _) | (Some("LINEAR"), [_]) => {}
            (Some("LINEAR"), &[.., a, b]) => {
                points.push((b.0 + EXTENSION, b.1 + EXTENSION * (b.1 - a.1) / (b.0 - a.0)))
            }
            (other, _) => leave!("*PLASTIC, EXTRAPOLATION={} has no equivalent", other.unwrap_or_default()),
        }
        points.iter_mut().for_each(|point| point.1 *= scale);
    }
    Ok(curves)
}

fn hardening(
    deck: &Deck,
    plastic: &Keyword,
    cyclic: Option<&Keyword>,
    host: Host,
    laws: &mut Laws,
    notes: &mut Vec<String>,
) -> Result<()> {
    let (kind, data) =
        (plastic.word("HARDENING").unwrap_or("ISOTROPIC".to_owned()), plastic.word("DATATYPE"));
    if cyclic.is_some() && kind != "COMBINED" {
        leave!("*CYCLIC HARDENING goes with HARDENING=COMBINED only");
    }
    if kind != "ISOTROPIC"
        && (plastic.has("SCALESTRESS") || plastic.word("EXTRAPOLATION").is_some_and(|it| it != "CONSTANT"))
    {
        leave!("SCALESTRESS and EXTRAPOLATION go with HARDENING=ISOTROPIC only");
    }
    let (initial_yield, backstresses) = match (&*kind, data.as_deref()) {
        ("ISOTROPIC", None) => {
            laws.push(table(&isotropic(deck, plastic, host, notes)?));
            return Ok(());
        }
        ("JOHNSONCOOK", None) => {
            laws.extend(thermal::johnson_cook(deck, plastic, notes)?);
            return Ok(());
        }
        ("COMBINED", Some("PARAMETERS")) => {
            let count = plastic
                .word("NUMBERBACKSTRESSES")
                .map_or(Some(1), |count| count.parse().ok().filter(|count| (1..=100).contains(count)));
            let Some(count): Option<usize> = count else {
                bail!("{}: NUMBER BACKSTRESSES must be 1 to 100", deck.place(&plastic.span))
            };
            let all = curves::constants(deck, plastic, 1 + 2 * count)?;
            (
                all.mapped(|v| vec![v[0], 0.0]),
                (0..count).map(|n| all.mapped(|v| v[1 + 2 * n..][..2].to_vec())).collect(),
            )
        }
        ("COMBINED", _) if host != Host::Calculix || data.is_some() => {
            leave!(
                "Abaqus fits its own backstresses to this curve; use DATA TYPE=PARAMETERS, or `logplast fit cyclic`"
            )
        }
        ("KINEMATIC" | "COMBINED", None) => {
            let lines = prager(&curves::hardening(deck, plastic)?, host, notes)?;
            (lines.mapped(|v| vec![v[0], 0.0]), vec![lines.mapped(|v| vec![v[1], 0.0])])
        }
        _ => leave!("*PLASTIC, HARDENING={kind} has no equivalent"),
    };
    laws.push(match cyclic {
        Some(keyword) if keyword.has("PARAMETERS") => {
            (tag::VOCE, curves::constants(deck, keyword, 3)?.mapped(|v| vec![v[0], v[1], v[2], 0.0]))
        }
        Some(keyword) => table(&curves::hardening(deck, keyword)?),
        None => (tag::LINEAR_HARDENING, initial_yield),
    });
    if backstresses.iter().any(|curve| curve.0.iter().any(|point| point.1[0] != curve.0[0].1[0])) {
        notes.push("C varies with temperature: logplast uses it for further flow, and does not rescale the backstress".to_owned());
    }
    laws.extend(backstresses.into_iter().map(|curve| (tag::BACKSTRESS, curve)));
    Ok(())
}

/// The yield stress and the slope of a kinematic table that is a straight line.
fn prager(curves: &Curve<Curve<f64>>, host: Host, notes: &mut Vec<String>) -> Result<Curve<Vec<f64>>> {
    let line = |Curve(points): &Curve<f64>| {
        let (first, last) = (points[0], points[points.len() - 1]);
        vec![first.1, if points.len() > 1 { (last.1 - first.1) / last.0 } else { 0.0 }]
    };
    for (_, curve) in &curves.0 {
        let values = line(curve);
        if curve.0[0].0 != 0.0
            || curve
                .0
                .iter()
                .any(|(strain, stress)| (values[0] + values[1] * strain - stress).abs() > 1e-9 * stress.abs())
        {
            leave!(
                "its kinematic table is not a straight line from zero plastic strain, so it is not Prager's law"
            );
        }
    }
    let ends = curves
        .0
        .iter()
        .filter(|curve| line(&curve.1)[1] != 0.0)
        .filter_map(|curve| curve.1.abscissae().last());
    if let Some(end) = ends.reduce(f64::min).filter(|_| host == Host::Calculix) {
        notes.push(format!(
            "the kinematic table is now Prager's law, which has no end; CalculiX caps it at an accumulated plastic strain of {}",
            shortest(end)
        ));
    }
    Ok(curves.mapped(line))
}
