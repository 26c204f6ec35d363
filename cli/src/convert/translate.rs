//! Built-in material options as logplast blocks, where they have an equivalent.

use anyhow::{Result, bail};

use super::curves::{self, Curve, union};
use crate::deck::{Deck, DeckMaterial, Host, Keyword, Use};
use crate::definition::Definition;
use crate::hosts::calculix::user_element_section;
use crate::input::{shortest, suggestion};

/// Why a sound material stays as it is.
#[derive(Debug)]
pub struct NoEquivalent(pub String);

impl std::fmt::Display for NoEquivalent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NoEquivalent {}

macro_rules! leave {
    ($($reason:tt)*) => { bail!(NoEquivalent(format!($($reason)*))) };
}

/// The options that are translated, with the parameters that are understood.
const TRANSLATED: [(&str, &[&str]); 5] = [
    ("ELASTIC", &["TYPE"]),
    ("PLASTIC", &["HARDENING", "DATATYPE", "NUMBERBACKSTRESSES"]),
    ("CYCLICHARDENING", &["PARAMETERS"]),
    ("POTENTIAL", &[]),
    ("RATEDEPENDENT", &["TYPE"]),
];
/// Options that the host handles beside a user material.
const KEPT: &str = "MATERIAL DENSITY EXPANSION CONDUCTIVITY SPECIFICHEAT DAMPING LATENTHEAT ELECTRICALCONDUCTIVITY MAGNETICPERMEABILITY JOULEHEATFRACTION";
/// How the names of the other mechanical options start.
const MECHANICAL: &str = "CREEP DAMAGE VISCO HYPER HYPO DRUCKER MOHR CAP CLAY CONCRETE CRUSHABLE CAST POROUS VOID ANNEAL SHEARFAILURE TENSILEFAILURE \
    FAILSTR USERMATERIAL USERDEFINEDFIELD DEPVAR SWELLING EOS ORNL CYCLEDPLASTIC INELASTICHEAT DEFORMATIONPLASTICITY BRITTLE MULLINS";

pub struct Translation<'a> {
    /// The material at each temperature.
    pub tables: Vec<(f64, Definition)>,
    pub replaced: Vec<&'a Keyword>,
    pub notes: Vec<String>,
}

/// Blocks with their values at each temperature.
type Laws = Vec<(u16, Curve<Vec<f64>>)>;

pub fn translate<'a>(deck: &Deck, material: &DeckMaterial<'a>, host: Host) -> Result<Translation<'a>> {
    let mut replaced = options(deck, material, host)?;
    let (Some(elastic), Some(plastic)) = (material.option("ELASTIC"), material.option("PLASTIC")) else {
        leave!("it has no {}", if material.option("PLASTIC").is_some() { "*ELASTIC" } else { "*PLASTIC" });
    };
    let (mut laws, mut notes) = (vec![elasticity(deck, elastic)?], vec![]);
    hardening(deck, material, plastic, host, &mut laws, &mut notes)?;
    if host == Host::Calculix && laws[0].0 != 101 {
        notes.push(
            "with orthotropic elasticity CalculiX 2.20 extends the table's first slope for ever; logplast follows the table, as 2.23 does"
                .to_owned(),
        );
    }
    if let Some(potential) = material.option("POTENTIAL") {
        let ratios = curves::constants(deck, potential, 6)?;
        if laws.iter().any(|law| law.0 == 401) && ratios.0.iter().any(|point| point.1 != [1.0; 6]) {
            leave!(
                "with *POTENTIAL the host moves the surface by Ziegler's rule, and logplast along the flow"
            );
        }
        laws.push((202, ratios));
    }
    if let Some(rate) = material.option("RATEDEPENDENT") {
        match rate.word("TYPE").as_deref() {
            None | Some("POWERLAW") => laws.push((501, curves::constants(deck, rate, 2)?)),
            Some(other) => leave!("*RATE DEPENDENT, TYPE={other} has no equivalent"),
        }
    }
    if let Some(keyword) = material.option("EXPANSION").filter(|_| host != Host::Calculix) {
        laws.push(expansion(deck, keyword)?);
        replaced.push(keyword);
    }

    let temperatures = union(laws.iter().filter(|law| law.1.0.len() > 1).flat_map(|law| law.1.abscissae()));
    let at = |temperature: f64| {
        let mut definition = Definition::default();
        laws.iter().for_each(|(tag, curve)| definition.push(*tag, &curve.at(temperature, Vec::clone)));
        (temperature, definition)
    };
    let tables =
        if temperatures.is_empty() { vec![at(0.0)] } else { temperatures.into_iter().map(at).collect() };
    Ok(Translation { tables, replaced, notes })
}

/// The options to replace, if nothing else about the material stands in the way.
fn options<'a>(deck: &Deck, material: &DeckMaterial<'a>, host: Host) -> Result<Vec<&'a Keyword>> {
    let mut replaced = Vec::<&Keyword>::new();
    for keyword in material.keywords {
        let (name, place) = (&*keyword.name, deck.place(&keyword.span));
        if let Some((_, known)) = TRANSLATED.iter().find(|option| option.0 == name) {
            if let Some((parameter, _)) =
                keyword.parameters.iter().find(|parameter| !known.contains(&&*parameter.0))
            {
                leave!(
                    "{parameter} of *{name} ({place}) has no equivalent; {}",
                    suggestion(parameter, known.iter().copied())
                );
            }
            if replaced.iter().any(|earlier| earlier.name == name) {
                leave!("it has a second *{name} ({place})");
            }
            replaced.push(keyword);
        } else if MECHANICAL.split_whitespace().any(|start| name.starts_with(start)) {
            leave!("*{name} ({place}) has no equivalent");
        } else if let Some((near, _)) =
            TRANSLATED.iter().find(|option| strsim::damerau_levenshtein(option.0, name) <= 1)
        {
            leave!("*{name} ({place}) is unknown; did you mean *{near}?");
        }
    }
    // In Abaqus a material's options follow each other, so an unknown keyword among them is one more.
    let last = material
        .keywords
        .iter()
        .rposition(|keyword| TRANSLATED.iter().any(|option| option.0 == keyword.name))
        .unwrap_or(0);
    let is_unknown = |keyword: &&Keyword| {
        !KEPT.split(' ').chain(TRANSLATED.map(|option| option.0)).any(|known| known == keyword.name)
    };
    if let Some(unknown) =
        material.keywords[..last].iter().find(is_unknown).filter(|_| host != Host::Calculix)
    {
        leave!("*{} ({}) has no equivalent", unknown.name, deck.place(&unknown.span));
    }
    let obstacle = |place: &&Use<'_>| {
        place.keyword.name == "CHANGEMATERIAL"
            || (host != Host::Calculix && (place.is_slender() || place.keyword.name == "SHELLGENERALSECTION"))
    };
    if let Some(place) = material.uses.iter().find(obstacle) {
        leave!("its use in *{} ({}) has no equivalent", place.keyword.name, deck.place(&place.keyword.span));
    }
    if let Some(section) = user_element_section(material).filter(|_| host == Host::Calculix) {
        leave!(
            "the user elements of *{} ({}) call no user material",
            section.name,
            deck.place(&section.span)
        );
    }
    if deck
        .all("INITIALCONDITIONS")
        .any(|keyword| keyword.word("TYPE").is_some_and(|kind| kind == "HARDENING" || kind == "SOLUTION"))
    {
        leave!("the deck's initial conditions of the state have no equivalent");
    }
    Ok(replaced)
}

fn mapped<T>(curve: &Curve<T>, values: impl Fn(&T) -> Vec<f64>) -> Curve<Vec<f64>> {
    Curve(curve.0.iter().map(|point| (point.0, values(&point.1))).collect())
}

fn elasticity(deck: &Deck, keyword: &Keyword) -> Result<(u16, Curve<Vec<f64>>)> {
    let constants = |len| curves::constants(deck, keyword, len);
    Ok(match keyword.word("TYPE").as_deref() {
        None | Some("ISO" | "ISOTROPIC") => (101, constants(2)?),
        Some("ENGINEERINGCONSTANTS") => (102, constants(9)?),
        Some("ANISO" | "ANISOTROPIC") => (103, constants(21)?),
        Some("ORTHO" | "ORTHOTROPIC") => {
            let spread =
                |d: &Vec<f64>| [&d[..6], &[0.0; 3], &[d[6]], &[0.0; 4], &[d[7]], &[0.0; 5], &[d[8]]].concat();
            (103, mapped(&constants(9)?, spread))
        }
        Some(other) => leave!("*ELASTIC, TYPE={other} has no equivalent"),
    })
}

/// Block 305 on the strains of all temperatures together, which leaves each curve as it is.
fn table(curves: &Curve<Curve<f64>>) -> (u16, Curve<Vec<f64>>) {
    let strains = union(
        curves.0.iter().flat_map(|curve| curve.1.abscissae()).filter(|&strain| strain > 0.0).chain([0.0]),
    );
    let values = |curve: &Curve<f64>| {
        let pairs = strains.iter().flat_map(|&strain| [curve.at(strain, |&stress| vec![stress])[0], strain]);
        [strains.len() as f64].into_iter().chain(pairs).collect()
    };
    (305, mapped(curves, values))
}

fn hardening(
    deck: &Deck,
    material: &DeckMaterial<'_>,
    plastic: &Keyword,
    host: Host,
    laws: &mut Laws,
    notes: &mut Vec<String>,
) -> Result<()> {
    let (kind, data) =
        (plastic.word("HARDENING").unwrap_or("ISOTROPIC".to_owned()), plastic.word("DATATYPE"));
    let cyclic = material.option("CYCLICHARDENING");
    if cyclic.is_some() && kind != "COMBINED" {
        leave!("*CYCLIC HARDENING goes with HARDENING=COMBINED only");
    }
    let (initial_yield, backstresses) = match (&*kind, data.as_deref()) {
        ("ISOTROPIC", None) => {
            laws.push(table(&curves::hardening(deck, plastic)?));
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
                mapped(&all, |v| vec![v[0], 0.0]),
                (0..count).map(|n| mapped(&all, |v| v[1 + 2 * n..][..2].to_vec())).collect(),
            )
        }
        ("COMBINED", _) if host != Host::Calculix || data.is_some() => {
            leave!(
                "Abaqus fits its own backstresses to this curve; use DATA TYPE=PARAMETERS, or `logplast fit cyclic`"
            )
        }
        ("KINEMATIC" | "COMBINED", None) => {
            let lines = prager(&curves::hardening(deck, plastic)?, host, notes)?;
            (mapped(&lines, |v| vec![v[0], 0.0]), vec![mapped(&lines, |v| vec![v[1], 0.0])])
        }
        _ => leave!("*PLASTIC, HARDENING={kind} has no equivalent"),
    };
    laws.push(match cyclic {
        Some(keyword) if keyword.has("PARAMETERS") => {
            (302, mapped(&curves::constants(deck, keyword, 3)?, |v| vec![v[0], v[1], v[2], 0.0]))
        }
        Some(keyword) => table(&curves::hardening(deck, keyword)?),
        None => (301, initial_yield),
    });
    if backstresses.iter().any(|curve| curve.0.iter().any(|point| point.1[0] != curve.0[0].1[0])) {
        notes.push("C varies with temperature: logplast uses it for further flow, and does not rescale the backstress".to_owned());
    }
    laws.extend(backstresses.into_iter().map(|curve| (401, curve)));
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
    Ok(mapped(curves, line))
}

/// Block 120, since Abaqus may leave the thermal strain in DFGRD. It is zero at the initial temperature.
fn expansion(deck: &Deck, keyword: &Keyword) -> Result<(u16, Curve<Vec<f64>>)> {
    let len = match keyword.word("TYPE").as_deref() {
        _ if keyword.parameters.iter().any(|parameter| parameter.0 != "TYPE" && parameter.0 != "ZERO") => 0,
        None | Some("ISO") => 1,
        Some("ORTHO") => 3,
        Some(_) => 0,
    };
    if len == 0 {
        leave!("this kind of *EXPANSION has no equivalent");
    }
    let mut initial = vec![];
    for keyword in deck.initial_conditions("TEMPERATURE") {
        initial.extend(keyword.has("FILE").then_some(f64::NAN));
        initial.extend(deck.data(keyword).map(|line| {
            line.fields.get(1).and_then(|field| crate::input::parse_number(&field.text)).unwrap_or(f64::NAN)
        }));
    }
    let start = initial.first().copied().unwrap_or(0.0);
    if initial.iter().any(|&temperature| temperature != start) {
        leave!("block 120 has one reference temperature, and the initial temperature is not uniform");
    }
    Ok((
        120,
        mapped(&curves::constants(deck, keyword, len)?, |alpha| {
            (0..3).map(|axis| alpha[axis % len]).chain([start]).collect()
        }),
    ))
}
