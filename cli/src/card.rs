//! `logplast card`: a material as its host wants to read it.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use logplast::Material;

use crate::deck::{CALCULIX_PREFIX, Host, NUMBER_WIDTH};
use crate::definition::Definition;
use crate::hosts::calculix::MANY_CONSTANTS;
use crate::input::shortest;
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
enum Target {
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
    let plane_stress = arguments.plane_stress || definition.needs_plane_stress();
    let text = match arguments.host {
        Target::Abaqus => for_host(definition, Host::Abaqus, plane_stress)?,
        Target::Explicit => for_host(definition, Host::Explicit, plane_stress)?,
        Target::Calculix => for_host(definition, Host::Calculix, plane_stress)?,
        Target::C => c_arrays(&definition, state_len(&definition.material()?, plane_stress)?),
        Target::Fortran => fortran_arrays(&definition, state_len(&definition.material()?, plane_stress)?),
        Target::Toml => material_file::write(&definition),
    };
    output::emit(arguments.output.as_deref(), text.as_bytes())
}

fn for_host(mut definition: Definition, host: Host, plane_stress: bool) -> Result<String> {
    add_host_blocks(&mut definition, host, plane_stress.then_some(true));
    let mut card: String =
        definition.source.split(['\n', '\r']).filter(|line| !line.is_empty()).map(comment).collect();
    card += &format!("*MATERIAL,NAME={}\n", host_name(&definition.name, host));
    card += &constants_and_state(&[(0.0, definition.clone())], host, plane_stress)?;
    match host {
        Host::Explicit => eprintln!("note: Abaqus/Explicit also needs this material's *DENSITY"),
        Host::Calculix if definition.props().len() > 21 => eprintln!("note: {MANY_CONSTANTS}"),
        Host::Abaqus if definition.get(702) == Some(&[0.0]) => {
            eprintln!("note: with turning = 0, the material is wrong under *ORIENTATION")
        }
        _ => {}
    }
    if host != Host::Calculix && plane_stress {
        eprintln!("note: a shell section of this material needs *TRANSVERSE SHEAR STIFFNESS");
    }
    if host == Host::Abaqus {
        eprintln!(
            "note: elements with reduced integration need *HOURGLASS STIFFNESS; `logplast check` finds them"
        );
    }
    Ok(card)
}

/// Short enough for any host's line.
fn comment(text: &str) -> String {
    let letters: Vec<_> = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    letters.chunks(110).map(|line| format!("** {}\n", String::from_iter(line))).collect()
}

/// A name that every host and language takes: a letter, then letters, digits and underscores.
fn identifier(name: &str) -> String {
    let name: String = name
        .chars()
        .map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' })
        .take(48)
        .collect();
    if name.starts_with(|letter: char| letter.is_ascii_alphabetic()) { name } else { format!("M{name}") }
}

pub fn host_name(name: &str, host: Host) -> String {
    format!(
        "{}{}",
        if host == Host::Calculix { CALCULIX_PREFIX } else { "" },
        identifier(name).to_uppercase()
    )
}

/// The blocks that tell logplast of a host's habits, and of the kind of point if that is known.
pub fn add_host_blocks(definition: &mut Definition, host: Host, plane_stress: Option<bool>) {
    // An import takes the constants along, so Abaqus/Explicit's card serves Abaqus/Standard too.
    if host != Host::Calculix && !definition.has(702) {
        definition.push(702, &[1.0]);
    }
    if let Some(plane_stress) = plane_stress.filter(|_| host == Host::Explicit) {
        definition.remove(|tag| tag == 703);
        definition.push(703, &[f64::from(plane_stress)]);
    }
}

/// The number of state variables, if the material suits such points.
pub fn state_len(material: &Material, plane_stress: bool) -> Result<usize> {
    let mut state = vec![0.0; material.state_len(plane_stress)];
    let identity = nalgebra::Matrix3::identity().into();
    material.update(&logplast::Increment::to(identity).plane_stress(plane_stress), &mut state)?;
    Ok(state.len())
}

/// `*USER MATERIAL` and `*DEPVAR`, for the material at one temperature or, in CalculiX, at several.
pub fn constants_and_state(tables: &[(f64, Definition)], host: Host, plane_stress: bool) -> Result<String> {
    let materials = tables.iter().map(|table| table.1.material()).collect::<Result<Vec<_>>>()?;
    let (definition, material) = (&tables[0].1, &materials[0]);
    ensure!(
        host == Host::Calculix || tables.len() == 1,
        "Abaqus's *USER MATERIAL does not vary with temperature"
    );
    // CalculiX expands plane elements and shells to solids.
    let plane_stress = host != Host::Calculix
        && (plane_stress || (host == Host::Explicit && definition.get(703) == Some(&[1.0])));
    let len = state_len(material, plane_stress)?;

    let mut card: String = definition.blocks.iter().map(|(block, _)| comment(&legend(block))).collect();
    let unsymmetric = host == Host::Abaqus && !material.has_symmetric_tangent();
    card += &format!(
        "*USER MATERIAL,CONSTANTS={}{}\n",
        definition.props().len(),
        if unsymmetric { ",UNSYMM" } else { "" }
    );
    for (temperature, definition) in tables {
        let mut numbers = definition.props();
        numbers.extend((host == Host::Calculix).then_some(temperature));
        card.extend(
            numbers
                .chunks(8)
                .map(|line| line.iter().map(|&value| narrow(value)).collect::<Vec<_>>().join(",") + "\n"),
        );
    }

    let names = material.state_names(plane_stress).into_iter().zip(1..);
    if host == Host::Calculix {
        let names: Vec<_> = names.map(|(name, number)| format!("{number} {name}")).collect();
        card.extend(names.chunks(5).map(|line| comment(&format!("SDV {}", line.join(", ")))));
        card += &format!("*DEPVAR\n{len}\n");
    } else {
        card += &format!("*DEPVAR\n{len}\n");
        card.extend(names.map(|(name, number)| format!("{number},{name},{name}\n")));
    }
    Ok(card)
}

fn legend(block: &logplast::props::Block) -> String {
    let names = match block.constants {
        [] => String::new(),
        [_] if block.tag == 305 => ": count, then pairs (stress, plastic strain)".to_owned(),
        [first, .., last] if block.constants.len() > 9 => format!(": {} to {}", first.name, last.name),
        all => format!(": {}", all.iter().map(|constant| constant.name).collect::<Vec<_>>().join(", ")),
    };
    format!("{} {}{names}", block.tag, block.title)
}

/// The number in the characters that hosts read: exactly if it fits, and else to at least 13 digits.
fn narrow(value: f64) -> String {
    let forms = [shortest(value), format!("{value:e}")]
        .into_iter()
        .chain((0..16).rev().map(|digits| format!("{value:.digits$e}")));
    forms.into_iter().find(|text| text.len() <= NUMBER_WIDTH).unwrap_or_default()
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
