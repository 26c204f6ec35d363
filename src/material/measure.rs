//! The elastic strain that the laws are written in.

use super::Material;
use super::block::{Block, block};

/// The elastic strain that the stored energy and the flow rule are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Measure {
    /// Ee = ½ ln Ce.
    #[default]
    Logarithmic,
    /// Ae = ½(Ce − I), the paper's Table 4.
    Green,
    /// ε − εp, the paper's Table 1.
    Small,
}

pub const GREEN: Block = block! {
    801 green_strain "Green strain variant" []
        "½(Ce − I) in place of Ee"
    role: Measure, nature: |_| PLAIN, state: [],
    install: |material, _, _| Measure::Green.put(material),
};

pub const SMALL: Block = block! {
    802 small_strain "small strain variant" []
        "ε − εp in place of Ee, and no geometry"
    role: Measure, nature: |_| PLAIN, state: [],
    install: |material, _, _| Measure::Small.put(material),
};

impl Measure {
    fn put(self, material: &mut Material) -> Result<(), String> {
        material.measure = self;
        Ok(())
    }
}
