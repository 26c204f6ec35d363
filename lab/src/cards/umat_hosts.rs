//! A material for the hosts that load `umat_` by name, and read no Abaqus deck.

use super::identifier;
use crate::definition::Definition;
use crate::input::shortest;

fn numbers(definition: &Definition) -> Vec<String> {
    definition.props().into_iter().map(shortest).collect()
}

/// The inside of a `Material` section.
pub fn elmer(definition: &Definition, state_len: usize) -> String {
    let numbers = numbers(definition);
    let lines: Vec<_> = numbers.chunks(8).map(|line| line.join(" ")).collect();
    format!(
        "  Name = \"{}\"
  UMAT Subroutine = File \"liblogplast_umat\" \"umat\"
  Number of State Variables = {state_len}
  Number of Material Constants = {count}
  Material Constants({count}) = {}
",
        identifier(&definition.name),
        lines.join(" \\\n    "),
        count = numbers.len(),
    )
}

/// The value of `Material` in a file of material parameters.
pub fn kratos(definition: &Definition, state_len: usize) -> String {
    format!(
        r#"{{
  "constitutive_law": {{"name": "SmallStrainUMAT3DLaw"}},
  "Variables": {{
    "UDSM_NAME": "liblogplast_umat.so",
    "IS_FORTRAN_UDSM": true,
    "UMAT_PARAMETERS": [{}],
    "STATE_VARIABLES": [{}]
  }},
  "Tables": {{}}
}}
"#,
        numbers(definition).join(", "),
        vec!["0.0"; state_len].join(", ")
    )
}
