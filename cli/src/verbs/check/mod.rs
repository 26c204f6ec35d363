//! `logplast check`: what a material means, and what is wrong with it.

mod effects;
mod potential;
mod tangent;
mod traps;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use logplast::Material;

use logplast_lab::deck::{Deck, Host, UserMaterial};
use logplast_lab::definition::Definition;
use logplast_lab::input::shortest;
use logplast_lab::output::{self, PlotOptions};
use logplast_lab::plot::{Chart, Series, svg};
use logplast_lab::sheet::{SheetTest, directionality, locus};

/// Explain a material file or a deck's logplast materials, find their faults, and plot them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  logplast check sheet.toml\n  logplast check job.inp --host abaqus --no-plot"
)]
pub struct Arguments {
    /// A material file, or a deck (.inp)
    file: PathBuf,
    /// The program that a deck is written for [default: told from the material's name and the steps]
    #[arg(long, value_enum)]
    host: Option<Host>,
    #[command(flatten)]
    plot: PlotOptions,
}

#[derive(Default)]
pub struct Report {
    text: String,
    faults: usize,
    charts: Vec<Chart>,
}

impl Report {
    fn say(&mut self, line: &str) {
        self.text += &format!("  {line}\n");
    }

    fn fault(&mut self, line: &str) {
        self.faults += 1;
        self.say(&format!("FAULT: {line}"));
    }

    fn warn(&mut self, line: &str) {
        self.say(&format!("warning: {line}"));
    }
}

/// A deck may have thousands.
const MOST_PLOTTED: usize = 10;

pub fn main(arguments: &Arguments) -> Result<()> {
    let plot = arguments.plot.path(output::companion(None, &arguments.file, "-check.svg"));
    output::check_targets(&[plot.as_deref()], [&*arguments.file])?;
    let mut report = Report::default();
    if Deck::is_deck(&arguments.file) {
        let deck = Deck::read(&arguments.file)?;
        check_deck(&deck, arguments.host, &mut report);
        ensure!(
            !report.text.is_empty(),
            "{} has no logplast material; `logplast convert` makes one of a built-in material",
            arguments.file.display()
        );
    } else {
        let definition = Definition::load(&arguments.file, None)?;
        report.text += &format!("Material {}\n", definition.name.escape_debug());
        explain(&definition, &definition.material()?, &mut report);
    }
    output::emit(None, report.text.as_bytes())?;
    if let Some(path) = plot.filter(|_| !report.charts.is_empty()) {
        output::emit(Some(&path), svg(&report.charts).as_bytes())?;
    }
    ensure!(
        report.faults == 0,
        "{} has {} fault{}",
        arguments.file.display(),
        report.faults,
        if report.faults == 1 { "" } else { "s" }
    );
    Ok(())
}

fn check_deck(deck: &Deck, host: Option<Host>, report: &mut Report) {
    for material in deck.materials() {
        let host = host.unwrap_or_else(|| deck.likely_host(&material));
        let Some(found) = UserMaterial::read_for(deck, &material, host).transpose() else { continue };
        let program = host.program();
        report.text += &format!(
            "Material {} ({}), for {program}\n",
            material.name,
            deck.place(&material.keywords[0].span)
        );
        let Ok(found) = found.inspect_err(|error| report.fault(&format!("{error:#}"))) else { continue };

        for (index, (temperature, props)) in found.tables.iter().enumerate() {
            if found.tables.len() > 1 {
                report.say(&format!("At the temperature {}:", shortest(*temperature)));
            }
            match Definition::from_props(found.label(), props)
                .and_then(|definition| Ok((definition.material()?, definition)))
            {
                Ok((prepared, definition)) => {
                    explain(&definition, &prepared, report);
                    if index == 0 {
                        traps::check(deck, &material, &found, &definition, &prepared, host, report);
                    }
                }
                Err(error) => report.fault(&format!("{}: {error}", found.place)),
            }
        }
    }
}

fn explain(definition: &Definition, material: &Material, report: &mut Report) {
    for (block, values) in &definition.blocks {
        report.say(&format!("{} {}: {}", block.tag, block.title, block.meaning));
        let named: Vec<_> = block
            .constants
            .iter()
            .zip(values)
            .map(|(constant, &value)| format!("{} = {}", constant.name, shortest(value)))
            .collect();
        named.chunks(7).for_each(|line| report.say(&format!("    {}", line.join(", "))));
    }
    let symmetry =
        if material.has_symmetric_tangent() { "symmetric" } else { "not symmetric, so Abaqus needs UNSYMM" };
    report.say(&format!(
        "It has {} constants and {} state variables{}.",
        definition.props().len(),
        material.state_len(false),
        if material.state_len(true) > material.state_len(false) { ", one more in plane stress" } else { "" }
    ));
    report.say(&format!("Its tangent is {symmetry}."));
    match tangent::error(definition) {
        Ok(error) if error < 1e-5 => report.say(&format!("The tangent matches central differences to {error:.0e}.")),
        Ok(error) => report.warn(&format!("the tangent differs from central differences by {error:.0e}; a kink or a huge bulk modulus can do that")),
        Err(error) => report.fault(&format!("a test increment fails: {error}")),
    }

    if material.flow_stress(0.0).is_none() {
        return report.say("It is hyperelastic: it has no hardening block, and never yields.");
    }
    let is_plotted = report.charts.len() < 4 * MOST_PLOTTED;
    if let Some(coldest) = definition.coldest() {
        report.say(&format!(
            "Unless it says otherwise, what follows is for the temperature {}.",
            shortest(coldest)
        ));
    }
    if definition.has_hardening() {
        explain_yield(definition, material, is_plotted, report);
    } else {
        report.say("It has no hardening block, so it creeps under any stress.");
    }
    potential::check(definition, material, report);
    let charts = effects::explain(definition, material, report);
    report.charts.extend(charts.into_iter().filter(|_| is_plotted));
}

fn explain_yield(definition: &Definition, material: &Material, is_plotted: bool, report: &mut Report) {
    for (name, test) in [
        ("0°", SheetTest::Tension(0.0)),
        ("45°", SheetTest::Tension(45.0)),
        ("90°", SheetTest::Tension(90.0)),
        ("biaxial", SheetTest::Biaxial),
    ] {
        let prediction = test.predict(material).map(|(stress, r)| {
            format!("yields at {} with r = {r:.4}", shortest(logplast_lab::input::rounded(stress, 5)))
        });
        report.say(&format!("In tension, {name}: {}.", prediction.unwrap_or("never yields".to_owned())));
    }
    let curve: Vec<_> = (0..=1000)
        .map(|step| (f64::from(step) / 1000.0).powi(2))
        .filter_map(|gamma| Some((gamma, material.flow_stress(gamma)?)))
        .collect();
    if let Some(point) = curve.iter().find(|point| point.1 <= 0.0) {
        report.warn(&format!(
            "the flow stress falls to zero near a plastic strain of {:.3}, where increments fail",
            point.0
        ));
    } else if let Some(pair) = curve.windows(2).find(|pair| pair[1].1 < pair[0].1) {
        report.warn(&format!(
            "it softens from a plastic strain of {:.3} on, so results depend on the mesh",
            pair[0].0
        ));
    }

    if is_plotted {
        let [stresses, r_values] = directionality(material);
        let chart = |title: &str, x, y, points| {
            Chart::new(&format!("{}: {title}", definition.name), x, y, vec![Series::line("", points)])
        };
        report.charts.extend([
            chart("yield locus", "stress xx", "stress yy", locus(material)),
            chart("hardening", "equivalent plastic strain", "flow stress k", curve),
            chart("yield stress", "angle to x (degrees)", "yield stress", stresses),
            chart("r-value", "angle to x (degrees)", "r", r_values),
        ]);
    }
}
