//! Flow along the normal of a second surface g: n = (φ/g) ∂g/∂ξ. So ξ:n = φ, and the scale of g does not matter.

use super::{Before, Flow, FlowRule};
use crate::material::Material;
use crate::material::block::{Block, Checked, set};
use crate::material::surface::Surface;
use crate::tensor::{Real, Sym, Tabulated, dot};

/// Each surface declares its own.
pub const BLOCKS: &[Block] = &[];

/// With a scale that brings g² near the size of a usual φ², so that the first guess of the fluidity suits it.
pub fn put(surface: Surface, material: &mut Material) -> Checked {
    let tensions = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
        .map(|it| surface.potential(&Sym::diagonal(it).splat::<Tabulated>()).equivalent);
    let scale = dot(tensions, tensions).recip() * 2.0;
    set(
        &mut material.plastic().rule,
        FlowRule::Potential((surface, if scale.value.is_normal() { scale } else { Real::one() })),
    )
}

#[inline(always)]
pub fn apply<R: Real>(
    (surface, scale): &(Surface, Tabulated),
    flow: &mut Flow<R>,
    before: &Before<R::Plain>,
) {
    let (g, direction) = surface.at(&before.material.felt(flow.mean, &flow.deviator));
    let fluidity = flow.fluidity * R::tabulated(*scale);
    (flow.strain, flow.multiplier) = (direction * fluidity, g * (g / flow.equivalent) * fluidity);
}
