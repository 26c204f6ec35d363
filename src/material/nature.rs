//! What a law makes of the whole material, and asks of a call. Each block declares its own, and a material has them all.

pub type Nature = u16;

pub const PLAIN: Nature = 0;
/// It tells one material axis from another.
pub const ANISOTROPIC: Nature = 1;
/// Of the tangent.
pub const UNSYMMETRIC: Nature = 1 << 1;
/// Its flow changes the volume. Ψ is then per volume of the intermediate configuration, and the stress has the factor det Fp.
pub const DILATES: Nature = 1 << 2;
/// Its state changes with time, even without flow.
pub const RECOVERS: Nature = 1 << 3;
/// It needs plane stress, and may read the strains in that plane.
pub const SHEET_ONLY: Nature = 1 << 4;
/// What a call must give it. Rate laws, creep and softening need not say what they always read.
pub const READS_DURATION: Nature = 1 << 5;
pub const READS_TOTAL_TIME: Nature = 1 << 6;
pub const READS_TEMPERATURE: Nature = 1 << 7;
pub const READS_LENGTH: Nature = 1 << 8;

pub fn when(holds: bool, nature: Nature) -> Nature {
    if holds { nature } else { PLAIN }
}
