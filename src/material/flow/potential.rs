//! Flow along the normal of a second surface g: n = (φ/g) ∂g/∂ξ. So ξ:n = φ, and the scale of g does not matter.

use super::{Flow, FlowRule};
use crate::material::Material;
use crate::material::block::{Block, Role};
use crate::material::nature::UNSYMMETRIC;
use crate::material::surface::{Surface, cpb06, hosford, quadratic, yld2000, yld2004};
use crate::tensor::{Real, Sym};

/// Each surface's block, as a potential.
macro_rules! potentials {
    ($($block:ident = $of:path, $build:ident, $name:ident, $title:literal;)*) => {$(
        pub const $block: Block = Block {
            tag: $of.tag + 50,
            name: stringify!($name),
            title: concat!($title, " flow potential"),
            meaning: "the flow is along this surface's normal; its values are those of the block with a tag 50 lower",
            role: Role::FlowRule,
            nature: |v| ($of.nature)(v) | UNSYMMETRIC,
            install: |material, v, _| put(material, Surface::$build(v)?),
            ..$of
        };
    )*};
}

potentials! {
    VON_MISES = quadratic::VON_MISES, von_mises, von_mises_potential, "von Mises";
    HILL = quadratic::HILL, hill, hill_potential, "Hill";
    GENERAL = quadratic::GENERAL, general, quadratic_potential, "quadratic";
    HOSFORD = hosford::BLOCK, hosford, hosford_potential, "Hosford";
    YLD2004 = yld2004::BLOCK, yld2004, yld2004_potential, "Yld2004-18p";
    YLD2000 = yld2000::BLOCK, yld2000, yld2000_potential, "Yld2000-2d";
    CPB06 = cpb06::BLOCK, cpb06, cpb06_potential, "CPB06";
}

#[derive(Clone, Debug)]
pub struct FlowPotential {
    pub surface: Surface,
    /// Brings g² near the size of a usual φ², so that the first guess of the fluidity suits it.
    scale: f64,
}

fn put(material: &mut Material, surface: Surface) -> Result<(), String> {
    let tensions =
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|it| surface.potential(&Sym::diagonal(it)).equivalent);
    let scale = 2.0 / (tensions[0].powi(2) + tensions[1].powi(2));
    material.plastic().rule =
        FlowRule::Potential(FlowPotential { surface, scale: if scale.is_normal() { scale } else { 1.0 } });
    Ok(())
}

impl FlowPotential {
    #[inline(always)]
    pub fn apply<R: Real>(&self, flow: &mut Flow<R>) {
        let ((g, direction), fluidity) = (flow.on(&self.surface, &flow.deviator), flow.fluidity * self.scale);
        (flow.strain, flow.multiplier) = (direction * fluidity, g * (g / flow.equivalent) * fluidity);
    }
}
