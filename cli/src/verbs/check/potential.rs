//! Whether a flow potential lets the stress return to the surface.

use logplast::Material;
use logplast::props::Role;
use logplast_lab::definition::{Definition, is_potential};
use logplast_lab::point::driver::elastic_moduli;
use nalgebra::Vector6;

use super::Report;

const DIRECTIONS: u32 = 4000;

/// Warns if ∂φ/∂ξ:ℂ:n is not positive somewhere.
pub fn check(definition: &Definition, material: &Material, report: &mut Report) {
    let mut normal = definition.clone();
    normal.remove(is_potential);
    if normal.blocks.len() == definition.blocks.len() {
        return;
    }
    let mut elastic = definition.clone();
    elastic.remove(|block| !matches!(block.role, Role::Elasticity | Role::Axes));
    let (Ok(normal), Some(moduli)) =
        (normal.material(), elastic.material().ok().and_then(|it| elastic_moduli(&it).ok()))
    else {
        return;
    };
    // Multiples of these roots fill the directions evenly.
    let stress = |n: u32| {
        let mut stress =
            [2.0f64, 3.0, 5.0, 7.0, 11.0, 13.0].map(|prime| (f64::from(n) * prime.sqrt()).fract() - 0.5);
        [2, 4, 5].iter().filter(|_| definition.needs_plane_stress()).for_each(|&a| stress[a] = 0.0);
        stress
    };
    let strain = |material: &Material, stress| {
        material
            .yield_point(stress)
            .map(|at| Vector6::from_fn(|a, _| at.flow[a] * if a < 3 { 1.0 } else { 2.0 }))
    };
    let relief = |stress| Some(strain(&normal, stress)?.dot(&(moduli * strain(material, stress)?)));
    if let Some(stress) =
        (1..DIRECTIONS).map(stress).find(|&stress| relief(stress).is_some_and(|it| it <= 0.0))
    {
        report.warn(&format!(
            "near the stress {stress:.2?} the potential's flow takes the stress away from the yield surface, so increments may fail or jump"
        ));
    }
}
