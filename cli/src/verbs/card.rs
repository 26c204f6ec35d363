//! `logplast card`: a material as its host wants to read it.

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use crate::cards::{add_host_blocks, comment, constants_and_state, host_name, identifier};
use crate::deck::Host;
use crate::definition::{Definition, state_len};
use crate::hosts::calculix::MANY_CONSTANTS;
use crate::input::shortest;
use crate::messages::say;
use crate::tag;
use crate::{material_file, output};

/// Print a material's card for a finite element code, or its arrays for C and Fortran
#[derive(clap::Args)]
#[command(after_help = "Examples:
  logplast card steel.toml --host calculix -o steel.inp
  logplast card sheet.toml --host explicit --plane-stress
  logplast card job.inp --host toml")]
pub struct Arguments {
    /// A material file, or a deck (.inp) with a logplast material
    file: PathBuf,
    /// Who reads the card; `explicit` is Abaqus/Explicit, and `toml` a material file
    #[arg(long, value_enum)]
    host: Target,
    /// The material is for shells, membranes or plane stress elements
    #[arg(long)]
    plane_stress: bool,
    /// Which of a deck's materials to take
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Abaqus,
    Explicit,
    Calculix,
    C,
    Fortran,
    Toml,
}

pub fn main(arguments: &Arguments) -> Result<()> {
    output::check_targets(&[arguments.output.as_deref()], [&*arguments.file])?;
    let definition = Definition::load(&arguments.file, arguments.material.as_deref())?;
    output::emit(
        arguments.output.as_deref(),
        text(definition, arguments.host, arguments.plane_stress)?.as_bytes(),
    )
}

pub fn text(definition: Definition, target: Target, plane_stress: bool) -> Result<String> {
    let plane_stress = plane_stress || definition.needs_plane_stress();
    Ok(match target {
        Target::Abaqus => for_host(definition, Host::Abaqus, plane_stress)?,
        Target::Explicit => for_host(definition, Host::Explicit, plane_stress)?,
        Target::Calculix => for_host(definition, Host::Calculix, plane_stress)?,
        Target::C => c_arrays(&definition, state_len(&definition, plane_stress)?),
        Target::Fortran => fortran_arrays(&definition, state_len(&definition, plane_stress)?),
        Target::Toml => material_file::write(&definition),
    })
}

fn for_host(mut definition: Definition, host: Host, plane_stress: bool) -> Result<String> {
    add_host_blocks(&mut definition, host, plane_stress.then_some(true));
    let mut card: String =
        definition.source.split(['\n', '\r']).filter(|line| !line.is_empty()).map(comment).collect();
    card += &format!("*MATERIAL,NAME={}\n", host_name(&definition.name, host));
    card += &constants_and_state(&[(0.0, definition.clone())], host, plane_stress)?;
    match host {
        Host::Explicit => say!("note: Abaqus/Explicit also needs this material's *DENSITY"),
        Host::Calculix if definition.props().len() > 21 => say!("note: {MANY_CONSTANTS}"),
        Host::Abaqus if definition.get(tag::ABAQUS_BASIS) == Some(&[0.0]) => {
            say!("note: with turning = 0, the material is wrong under *ORIENTATION")
        }
        _ => {}
    }
    if host != Host::Calculix && plane_stress {
        say!("note: a shell section of this material needs *TRANSVERSE SHEAR STIFFNESS");
    }
    if host == Host::Abaqus {
        say!(
            "note: elements with reduced integration need *HOURGLASS STIFFNESS; `logplast check` finds them"
        );
    }
    Ok(card)
}

/// Each block's numbers, four to a line, with its legend.
fn source_lines(definition: &Definition, literal: fn(f64) -> String) -> Vec<(String, String)> {
    let mut lines = vec![];
    for (block, values) in &definition.blocks {
        let numbers: Vec<_> =
            [f64::from(block.tag)].iter().chain(values).map(|&value| literal(value)).collect();
        let legends = [block.title.to_owned()].into_iter().chain(std::iter::repeat(String::new()));
        lines.extend(numbers.chunks(4).map(|line| line.join(", ")).zip(legends));
    }
    lines
}

fn c_arrays(definition: &Definition, state_len: usize) -> String {
    let line = |(numbers, title): (String, String)| {
        if title.is_empty() {
            format!("    {numbers},\n")
        } else {
            format!("    /* {title} */\n    {numbers},\n")
        }
    };
    let (name, lines) =
        (identifier(&definition.name), source_lines(definition, shortest).into_iter().map(line));
    format!(
        "enum {{ {name}_nprops = {}, {name}_nstatv = {state_len} }};\nstatic const double {name}_props[{name}_nprops] = {{\n{}}};\n",
        definition.props().len(),
        lines.collect::<String>()
    )
}

/// DATA statements, since a long table has more lines than one statement may.
fn fortran_arrays(definition: &Definition, state_len: usize) -> String {
    let (name, count) = (identifier(&definition.name), definition.props().len());
    let mut text = format!(
        "integer, parameter :: {name}_nprops = {count}\ninteger, parameter :: {name}_nstatv = {state_len}\n"
    );
    text += &format!("double precision :: {name}_props({count})\n");
    let mut first = 1;
    for (numbers, title) in source_lines(definition, |value| format!("{value:e}").replace('e', "d")) {
        let last = first + numbers.matches(',').count();
        text.extend((!title.is_empty()).then(|| format!("! {title}\n")));
        text += &format!("data {name}_props({first}:{last}) / &\n  {numbers} /\n");
        first = last + 1;
    }
    text
}
