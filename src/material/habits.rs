//! The blocks that tell of a host's habits. They are no part of the material.

use super::block::{Block, blocks};

blocks! {
    702 abaqus_basis "basis of DFGRD" [turning: SWITCH]
        "0: fixed. 1: follow Abaqus, whose basis turns under *ORIENTATION"
    role: Host, nature: |_| PLAIN;

    703 explicit_element "element kind in VUMAT" [shell: SWITCH]
        "four components mean 0: plane strain or axisymmetry. 1: a shell, membrane or plane stress"
    role: Host, nature: |_| PLAIN;

    704 elmer "UMAT in Elmer" [] "its order in axisymmetry, its tangent, and no cutback"
    role: Host, nature: |_| PLAIN;

    705 kratos "UMAT in Kratos" [] "its order of shears, its missing arguments, and no cutback"
    role: Host, nature: |_| PLAIN;
}

/// Whose conventions a UMAT call follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caller {
    Abaqus,
    Elmer,
    Kratos,
}

/// A switch is None if its block is not given.
#[derive(Clone, Copy)]
pub struct Habits {
    pub caller: Caller,
    /// Whether the basis of DFGRD turns as in Abaqus.
    pub turning_basis: Option<bool>,
    /// Whether a VUMAT's four components belong to a shell.
    pub explicit_shell: Option<bool>,
}

impl Habits {
    pub fn new(blocks: &[(&Block, &[f64])]) -> Self {
        let values = |tag| blocks.iter().find(|entry| entry.0.tag == tag).map(|entry| entry.1);
        let switch = |tag| values(tag).map(|it| it[0] > 0.5);
        let other = values(704).map(|_| Caller::Elmer).or(values(705).map(|_| Caller::Kratos));
        Self {
            caller: other.unwrap_or(Caller::Abaqus),
            turning_basis: switch(702).or(other.map(|_| false)),
            explicit_shell: switch(703),
        }
    }
}
