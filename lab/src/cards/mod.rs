//! A material as each host wants to read it.

mod arrays;
mod keywords;
mod umat_hosts;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use logplast::props::Role;

use crate::deck::Host;
use crate::definition::{Definition, state_len};
use crate::messages::say;
use crate::{material_file, tag};
use arrays::{c_arrays, fortran_arrays};
pub use keywords::{add_host_blocks, comment, constants_and_state, host_name, identifier};

pub const MANY_CONSTANTS: &str = "with more than 21 constants, CalculiX 2.20 must be built with its limit lifted, as scripts/calculix does";

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Abaqus,
    Explicit,
    Calculix,
    Elmer,
    Kratos,
    C,
    Fortran,
    Toml,
}

pub fn text(definition: Definition, target: Target, plane_stress: bool) -> Result<String> {
    let plane_stress = plane_stress || definition.needs_plane_stress();
    Ok(match target {
        Target::Abaqus => for_host(definition, Host::Abaqus, plane_stress)?,
        Target::Explicit => for_host(definition, Host::Explicit, plane_stress)?,
        Target::Calculix => for_host(definition, Host::Calculix, plane_stress)?,
        Target::Elmer => for_umat_host(definition, tag::ELMER, plane_stress, umat_hosts::elmer)?,
        Target::Kratos => for_umat_host(definition, tag::KRATOS, plane_stress, umat_hosts::kratos)?,
        Target::C => c_arrays(&definition, state_len(&definition, plane_stress)?),
        Target::Fortran => fortran_arrays(&definition, state_len(&definition, plane_stress)?),
        Target::Toml => material_file::write(&definition),
    })
}

fn for_umat_host(
    mut definition: Definition,
    host_block: u16,
    plane_stress: bool,
    write: fn(&Definition, usize) -> String,
) -> Result<String> {
    ensure!(!plane_stress, "this host has no plane stress for a UMAT");
    definition.remove(|block| block.role == Role::Host);
    definition.push(host_block, &[]);
    Ok(write(&definition, state_len(&definition, false)?))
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
