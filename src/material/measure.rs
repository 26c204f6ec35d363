//! The elastic strain that the laws are written in.

use super::block::blocks;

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

blocks! {
    801 green_strain "Green strain variant" []
        "½(Ce − I) in place of Ee"
    role: Measure, nature: |_| PLAIN,
    install: |material, _, _| set(&mut material.measure, Measure::Green);

    802 small_strain "small strain variant" []
        "ε − εp in place of Ee, and no geometry"
    role: Measure, nature: |_| PLAIN,
    install: |material, _, _| set(&mut material.measure, Measure::Small);
}
