//! What temperature, rate and triaxiality do to a material.

use logplast::Material;
use logplast::props::Role;

use super::Report;
use logplast_lab::definition::Definition;
use logplast_lab::input::{rounded, shortest};
use logplast_lab::plot::{Chart, Series};
use logplast_lab::tag;

pub fn explain(definition: &Definition, material: &Material, report: &mut Report) -> Vec<Chart> {
    let name = &definition.name;
    let mut charts = vec![];
    if definition.has_hardening() {
        let curves = over_temperature(definition, material);
        charts.extend((curves.len() > 1).then(|| {
            Chart::new(&format!("{name}: temperature"), "equivalent plastic strain", "flow stress k", curves)
        }));
    }
    if definition.has_role(Role::Rate) || definition.has_role(Role::Creep) {
        let there = definition.coldest().and_then(|coldest| material.at_temperature(coldest).ok());
        let (x, curves) =
            ("log₁₀ of the plastic strain rate", over_rate(definition, there.as_ref().unwrap_or(material)));
        charts.push(Chart::new(&format!("{name}: rate"), x, "flow stress", curves));
    }
    let creeps: Vec<_> = definition.all(tag::NORTON_CREEP).collect();
    if creeps
        .windows(2)
        .any(|pair| pair[0][1..] == pair[1][1..] && (pair[0][0] / pair[1][0]).log10().abs() > 1.0)
    {
        report.warn("A of creep is linear between temperatures that are over tenfold apart in it, so the rate is near the faster one's almost throughout; give one A with Arrhenius' factor (block 508)");
    }
    let by_temperature = definition.blocks.split(|entry| entry.0.role == Role::Temperature).skip(1);
    let moduli = by_temperature.map(|own| {
        own.iter()
            .filter(|it| it.0.role == Role::Backstress && it.0.tag != tag::YOSHIDA_UEMORI)
            .map(|it| it.1[0])
            .collect()
    });
    if !definition.has(tag::RESCALED_BACKSTRESSES)
        && moduli.collect::<Vec<Vec<_>>>().windows(2).any(|pair| pair[0] != pair[1])
    {
        report.warn("C of a backstress varies with temperature, so loops drift under thermal cycles; block 409 makes the backstress follow it");
    }
    if definition.blocks.iter().any(|it| it.0.role == Role::Failure && it.0.tag != tag::FORMING_LIMIT) {
        explain_failure(definition, material, report);
        let curves = over_triaxiality(definition, material);
        charts.push(Chart::new(&format!("{name}: failure"), "triaxiality", "failure strain", curves));
    }
    charts
}

/// Hardening curves at up to six of the tables' temperatures, or else on the way to melting.
fn over_temperature(definition: &Definition, material: &Material) -> Vec<Series> {
    let mut temperatures: Vec<_> = definition.all(tag::TEMPERATURE).map(|values| values[0]).collect();
    if let (Some(&[_, melting, transition]), 0..2) =
        (definition.get(tag::JOHNSON_COOK_SOFTENING), temperatures.len())
    {
        temperatures = (0..5).map(|n| transition + f64::from(n) * 0.2 * (melting - transition)).collect();
    }
    let shown = temperatures.len().min(6);
    let curve = |n: usize| {
        let temperature = temperatures[n * (temperatures.len() - 1) / (shown - 1).max(1)];
        let there = material.at_temperature(temperature).ok()?;
        let gammas = (0..=200).map(|step| (f64::from(step) / 200.0).powi(2));
        let points = gammas.filter_map(|gamma| Some((gamma, there.flow_stress(gamma)?)));
        Some(Series::line(&format!("θ = {}", shortest(rounded(temperature, 5))), points))
    };
    (0..shown).filter_map(curve).collect()
}

fn over_rate(definition: &Definition, material: &Material) -> Vec<Series> {
    let decades = if definition.has_role(Role::Creep) { -100..=-20 } else { -40..=40 };
    let curve = |gamma: f64| {
        let point = |power: f64| Some((power, material.flow_stress_at_rate(gamma, 10f64.powf(power))?));
        Series::line(&format!("γ = {gamma}"), decades.clone().map(|n| f64::from(n) / 10.0).filter_map(point))
    };
    [0.0, 0.1].map(curve).into()
}

/// Plane stress from compression to biaxial tension, and tension under added pressure.
fn over_triaxiality(definition: &Definition, material: &Material) -> Vec<Series> {
    let point = |[a, b, c]: [f64; 3]| {
        let mises = (0.5 * ((a - b).powi(2) + (b - c).powi(2) + (c - a).powi(2))).sqrt();
        let strain = material.failure_strain([a, b, c, 0.0, 0.0, 0.0]).filter(|&strain| strain < 5.0)?;
        Some(((a + b + c) / (3.0 * mises), strain))
    };
    let plane =
        (-45..=22).map(|n| f64::from(2 * n + 1).to_radians()).map(|angle| [angle.cos(), angle.sin(), 0.0]);
    let round = (-20..=35).map(|n| f64::from(n) / 30.0).map(|added| [1.0 + added, added, added]);
    let mut curves = vec![Series::line("plane stress", plane.filter_map(point))];
    curves.extend(
        (!definition.needs_plane_stress()).then(|| Series::line("round bar", round.filter_map(point))),
    );
    curves
}

fn explain_failure(definition: &Definition, material: &Material, report: &mut Report) {
    let tests = [("shear", -1.0), ("tension", 0.0), ("biaxial tension", 1.0)].map(|(name, across)| {
        let strain = material.failure_strain([1.0, across, 0.0, 0.0, 0.0, 0.0]);
        format!("{} in {name}", strain.map_or("never".to_owned(), |strain| shortest(rounded(strain, 4))))
    });
    report.say(&format!("In a slow test, failure starts at these plastic strains: {}.", tests.join(", ")));
    if !definition.has_role(Role::Damage) {
        report.say("With no block 661 or 662, ω is only an output.");
    }
    if definition.all(tag::JOHNSON_COOK_FAILURE).any(|d| d[2] < 0.0) {
        report.warn(
            "d3 is negative, so the failure strain rises with triaxiality. Johnson and Cook's paper has the opposite sign to Abaqus's, which is used here",
        );
    }
}
