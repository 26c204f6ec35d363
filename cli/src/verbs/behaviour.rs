//! `logplast behaviour`: a library with MFront's generic interface, for one material.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use logplast::adapter::{BEHAVIOUR_MARK, MOST_NAMES, Needs};
use logplast::props::Role;
use logplast_lab::definition::{Definition, state_len};
use logplast_lab::{output, say};

use crate::installation::Installation;

/// Write a material as a library for code_aster, OpenGeoSys, mtest and every other host of MFront's behaviours
#[derive(clap::Args)]
#[command(after_help = "Example:\n  logplast behaviour steel.toml -o libsteel.so")]
pub struct Arguments {
    /// A material file, or a deck (.inp) with a logplast material
    file: PathBuf,
    /// Which of a deck's materials to take
    #[arg(long, value_name = "NAME")]
    material: Option<String>,
    /// The library to write. It needs no other file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

pub fn main(arguments: &Arguments, installation: Installation<'_>) -> Result<()> {
    let blank = installation.library("logplast_behaviour")?;
    output::check_targets(&[Some(&arguments.output)], [&*arguments.file, &blank])?;
    let definition = Definition::load(&arguments.file, arguments.material.as_deref())?;
    let len = state_len(&definition, definition.needs_plane_stress())?;
    ensure!(
        len < MOST_NAMES,
        "the material has {len} state variables, and a behaviour has fewer than {MOST_NAMES}"
    );

    let library =
        filled(&blank, &definition.props()).with_context(|| format!("cannot use {}", blank.display()))?;
    output::emit(Some(&arguments.output), &library)?;
    let needs = Needs::of(&definition.material()?);
    if definition.coldest().is_some() || definition.has_role(Role::Expansion) {
        say!("note: this material reads the host's temperature. Without a field of it, code_aster passes 0");
    }
    if needs.length {
        say!("note: softening reads ElementSize, which in code_aster is √2 times a cube's edge");
    }
    if cfg!(target_os = "macos") {
        say!("note: macOS loads it only after `codesign --force --sign - {}`", arguments.output.display());
    }
    output::emit(None, usage(&std::path::absolute(&arguments.output)?, needs).as_bytes())
}

/// The blank library, with NPROPS and PROPS after its mark.
fn filled(blank: &Path, props: &[f64]) -> Result<Vec<u8>> {
    let mut library = std::fs::read(blank)?;
    let numbers = props.iter().flat_map(|value| value.to_ne_bytes());
    let bytes: Vec<_> = (props.len() as u64).to_ne_bytes().into_iter().chain(numbers).collect();
    let mark = library.windows(BEHAVIOUR_MARK.len()).position(|window| window == BEHAVIOUR_MARK);
    let place = mark.and_then(|mark| library.get_mut(mark + BEHAVIOUR_MARK.len()..)?.get_mut(..bytes.len()));
    let place = place.filter(|place| place.iter().all(|&byte| byte == 0));
    place.context("it has no empty place for the constants")?.copy_from_slice(&bytes);
    Ok(library)
}

/// What to type in each host.
fn usage(library: &Path, needs: Needs) -> String {
    let path = library.display();
    let [kinematics, process, options] = match needs.small_strain {
        true => ["PETIT", "SMALL_DEFORMATION", ""],
        false => ["GREEN_LAGRANGE", "LARGE_DEFORMATION", "mgis.behaviour.FiniteStrainBehaviourOptions(), "],
    };
    let hypothesis = if needs.solid { "Tridimensional" } else { "PlaneStress" };
    let mut mtest = String::new();
    for (is_read, name, value) in
        [(needs.total_time, "Time", "{0: 0, 1: 1}"), (needs.length, "ElementSize", "1")]
    {
        mtest.extend(is_read.then(|| format!("  @ExternalStateVariable '{name}' {value};\n")));
    }
    let aster = match needs {
        Needs { solid: false, .. } => {
            "  It cannot run this material, which is for plane stress only.\n".to_owned()
        }
        Needs { total_time: true, .. } => {
            "  It cannot run this material, since it passes no total time.\n".to_owned()
        }
        _ => format!(
            r#"  from code_aster.Helpers import MGISBuilder
  law = MGISBuilder.from_library("logplast", r"{path}")
  DEFI_MATERIAU(MFRONT=_F(LISTE_COEF=(0.0, 0.0)))
  COMPORTEMENT=_F(RELATION="MFRONT", COMPOR_MFRONT=law, DEFORMATION="{kinematics}")
"#
        ),
    };
    let ogs = match needs.solid && !needs.total_time && !needs.length {
        false => {
            "  It cannot run this material: it has no plane stress, and passes no total time or length.\n"
                .to_owned()
        }
        true => format!(
            r#"  <constitutive_relation>
    <type>MFront</type>
    <behaviour>logplast</behaviour>
    <library path_is_relative_to_prj_file="false">{path}</library>
    <material_properties>
      <material_property name="Unused1" parameter="zero"/>
      <material_property name="Unused2" parameter="zero"/>
    </material_properties>
  </constitutive_relation>
"#
        ),
    };
    format!(
        "code_aster:
{aster}
OpenGeoSys, in a {process} process, with a constant parameter named zero:
{ogs}
mtest:
  @ModellingHypothesis '{hypothesis}';
  @Behaviour<generic> '{path}' 'logplast';
  @MaterialProperty<constant> 'Unused1' 0;
  @MaterialProperty<constant> 'Unused2' 0;
  @ExternalStateVariable 'Temperature' 20;
{mtest}
MGIS, and through it dolfinx_materials and MFEM, with the same properties and variables:
  mgis.behaviour.load({options}r\"{path}\", \"logplast\", mgis.behaviour.Hypothesis.{hypothesis})
"
    )
}
