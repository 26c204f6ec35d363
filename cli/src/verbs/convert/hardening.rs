//! `*PLASTIC` and `*CYCLIC HARDENING`.

use anyhow::{Result, bail};

use super::curves::{self, Curve, Law, union};
use super::obstacles::{NoEquivalent, leave};
use super::{rates, thermal};
use logplast_lab::deck::{Deck, Host, Keyword};
use logplast_lab::fit::cyclic::tables;
use logplast_lab::input::shortest;
use logplast_lab::tag;

/// Block 305 on the strains of all temperatures together, which leaves each curve as it is.
pub fn table(curves: &Curve<Curve<f64>>) -> Law {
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

/// `plastic` holds a material's `*PLASTIC`, or one for each rate.
pub fn laws(
    deck: &Deck,
    plastic: &[&Keyword],
    cyclic: Option<&Keyword>,
    host: Host,
    notes: &mut Vec<String>,
) -> Result<Vec<Law>> {
    let (first, kind) =
        (plastic[0], |keyword: &Keyword| keyword.word("HARDENING").unwrap_or("ISOTROPIC".to_owned()));
    if cyclic.is_some() && kind(first) != "COMBINED" {
        leave!("*CYCLIC HARDENING goes with HARDENING=COMBINED only");
    }
    if plastic.iter().any(|keyword| keyword.has("RATE")) {
        if host == Host::Calculix || plastic.iter().any(|keyword| kind(keyword) != "ISOTROPIC") {
            leave!("*PLASTIC, RATE= is Abaqus's, and is translated for isotropic hardening only");
        }
        return over_rate(deck, plastic, host, notes);
    }
    if kind(first) != "ISOTROPIC"
        && (first.has("SCALESTRESS") || first.word("EXTRAPOLATION").is_some_and(|it| it != "CONSTANT"))
    {
        leave!("SCALESTRESS and EXTRAPOLATION go with HARDENING=ISOTROPIC only");
    }
    match (&*kind(first), first.word("DATATYPE")) {
        ("ISOTROPIC", None) => Ok(vec![table(&isotropic(deck, first, host, notes)?)]),
        ("JOHNSONCOOK", None) => Ok(thermal::johnson_cook(deck, first, notes)?.into_iter().collect()),
        (kind @ ("KINEMATIC" | "COMBINED"), _) => {
            kinematic(deck, first, kind == "COMBINED", cyclic, host, notes)
        }
        (kind, _) => leave!("*PLASTIC, HARDENING={kind} has no equivalent"),
    }
}

fn over_rate(deck: &Deck, plastic: &[&Keyword], host: Host, notes: &mut Vec<String>) -> Result<Vec<Law>> {
    let mut all = vec![];
    for keyword in plastic {
        let rate = keyword.field("RATE").map_or(Ok(0.0), |field| deck.number(field))?;
        all.push((
            rate,
            table(&isotropic(deck, keyword, host, notes)?).1.mapped(|values| [&[rate], &values[..]].concat()),
        ));
    }
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(all
        .into_iter()
        .map(|(_, curve)| (tag::HARDENING_AT_RATE, curve))
        .chain(rates::interpolation(host, notes))
        .collect())
}

fn kinematic(
    deck: &Deck,
    plastic: &Keyword,
    is_combined: bool,
    cyclic: Option<&Keyword>,
    host: Host,
    notes: &mut Vec<String>,
) -> Result<Vec<Law>> {
    let size = match cyclic {
        Some(keyword) if keyword.has("PARAMETERS") => {
            Some((tag::VOCE, curves::constants(deck, keyword, 3)?.mapped(|v| vec![v[0], v[1], v[2], 0.0])))
        }
        Some(keyword) => Some(table(&curves::hardening(deck, keyword)?)),
        None => None,
    };
    let count = plastic
        .word("NUMBERBACKSTRESSES")
        .map_or(Some(1), |count| count.parse().ok().filter(|count| (1..=100).contains(count)));
    let Some(count): Option<usize> = count else {
        bail!("{}: NUMBER BACKSTRESSES must be 1 to 100", deck.place(&plastic.span))
    };
    // The yield stress, then each backstress's C and b.
    let all = match (is_combined, plastic.word("DATATYPE").as_deref(), host == Host::Calculix) {
        (true, Some("PARAMETERS"), _) => curves::constants(deck, plastic, 1 + 2 * count)?,
        (true, data @ (None | Some("HALFCYCLE" | "STABILIZED")), false) => {
            fitted(deck, plastic, data == Some("STABILIZED"), count, size.as_ref(), notes)?
        }
        (_, None, _) => {
            prager(&curves::hardening(deck, plastic)?, host, notes)?.mapped(|v| vec![v[0], v[1], 0.0])
        }
        (_, Some(other), _) => leave!("*PLASTIC, DATA TYPE={other} has no equivalent here"),
    };
    let mut laws = vec![size.unwrap_or((tag::LINEAR_HARDENING, all.mapped(|v| vec![v[0], 0.0])))];
    laws.extend(
        (1..all.0[0].1.len()).step_by(2).map(|at| (tag::BACKSTRESS, all.mapped(|v| v[at..][..2].to_vec()))),
    );
    if laws[1..].iter().any(|(_, curve)| curve.0.iter().any(|point| point.1[0] != curve.0[0].1[0])) {
        laws.extend((host != Host::Calculix).then(|| curves::constant(tag::RESCALED_BACKSTRESSES, &[])));
        notes.push(match host {
            Host::Calculix => "C varies with temperature: logplast uses it for further flow, and does not rescale the backstress",
            _ => "C varies with temperature, and each backstress follows it (block 409), as Abaqus's is assumed to",
        }.to_owned());
    }
    Ok(laws)
}

/// From a half cycle or a stabilized loop, at each temperature.
fn fitted(
    deck: &Deck,
    plastic: &Keyword,
    is_stabilized: bool,
    count: usize,
    size: Option<&Law>,
    notes: &mut Vec<String>,
) -> Result<Curve<Vec<f64>>> {
    let records = curves::records(deck, plastic, if is_stabilized { 3 } else { 2 })?;
    if is_stabilized && records.iter().any(|record| record.1[2] != records[0].1[2]) {
        leave!(
            "its stabilized loops have several strain ranges, and logplast's backstresses do not depend on the range"
        );
    }
    let fit = |(temperature, Curve(points)): (f64, Curve<f64>)| {
        let (first, last) = (points[0].1, points[points.len() - 1].1);
        let own = if is_stabilized { 0.5 * (first + last) } else { first };
        let props = size.map(|(tag, curve)| {
            [&[101.0, 1.0, 0.0, f64::from(*tag)][..], &curve.at(temperature, Vec::clone)].concat()
        });
        let material = props
            .map(|props| logplast::Material::new(&props))
            .transpose()
            .map_err(|error| NoEquivalent(error.to_string()))?;
        // A loop has stabilized once its surface has stopped growing.
        let k = |strain: f64| {
            material
                .as_ref()
                .and_then(|it| it.flow_stress(if is_stabilized { 1e3 } else { strain }))
                .unwrap_or(own)
        };
        let pairs = tables::backstresses(&points, is_stabilized, count, k)
            .map_err(|error| NoEquivalent(error.to_string()))?;
        Ok((temperature, [vec![own], pairs].concat()))
    };
    notes.push(
        "the backstresses are fitted to the table by least squares; Abaqus's own fit may differ".to_owned(),
    );
    Ok(Curve(curves::family(records, "plastic strains")?.0.into_iter().map(fit).collect::<Result<_>>()?))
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
