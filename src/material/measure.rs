//! The elastic strain that the laws are written in.

use super::block::{Law, block};

/// The elastic strain that the stored energy and the flow rule are written in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// Ee = ½ ln Ce.
    Logarithmic,
    /// Ae = ½(Ce − I), the paper's Table 4.
    Green,
    /// ε − εp, the paper's Table 1.
    Small,
}

pub const LAWS: [Law<Measure>; 2] = [
    Law {
        block: block! {
            801 green_strain "Green strain variant" []
                "½(Ce − I) in place of Ee"
            role: Measure, has_direction: never, is_symmetric: always, state: [],
        },
        build: |_| Ok(Measure::Green),
    },
    Law {
        block: block! {
            802 small_strain "small strain variant" []
                "ε − εp in place of Ee, and no geometry"
            role: Measure, has_direction: never, is_symmetric: always, state: [],
        },
        build: |_| Ok(Measure::Small),
    },
];
