//! The one place that picks a route. Each names the laws that it knows, so any other law gets the general return.

use crate::material::Material;
use crate::material::list::{Tags, tags};
use crate::update::{Form, Settings};

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    VonMises,
    Chaboche,
    Hill,
    InPlane,
    /// `AnyLaw`, with only the closed forms in step 2.
    ClosedForm,
    General,
}

/// What any route knows: k as a function of Δγ, the axes, the host's habits, and what is recorded afterwards. Tables
/// are read before the route, and a point that melts, fails or finds no root is handed on to the general return.
const COMMON: Tags = tags![301..=307, 501, 502, 504, 505, 511, 521, 651..=655, 661, 662, 701..=705, 711, 901];
const CREEP: Tags = tags![503, 506..=508];

#[inline(always)]
pub fn choose(material: &Material, settings: &Settings) -> Choice {
    let (derived, knows) = (&material.derived, |own: Tags| material.tags.are_among(own.and(COMMON)));
    let flows = settings.plasticity(material).is_some();
    let is_short = flows && settings.form != Form::Small;
    if derived.records || derived.feels_temperature {
        // The closed forms give no heat, and of the slopes in temperature only that of thermal expansion.
        let is_hot = material.heating.is_some() || material.temperatures.is_some() || material.softens();
        if settings.with_thermal_slopes && is_hot {
            return Choice::General;
        }
    }
    // The closed forms follow heat and a falling modulus only through k.
    if derived.acts_back
        && !(knows(tags![101..=104, 111, 201..=207, 801, 802]) && material.temperatures.is_none())
    {
        return Choice::General;
    }
    let knows = |own: Tags| knows(own.and(CREEP));
    match settings.plane_stress {
        false if is_short && knows(tags![101, 201]) => Choice::VonMises,
        false if is_short && derived.plain_orthotropic && knows(tags![101..=104, 201..=203]) => Choice::Hill,
        false if is_short && knows(tags![101, 201, 401]) => Choice::Chaboche,
        true if !flows || material.sheet().is_none() => Choice::General,
        true if is_short && knows(tags![101..=104, 201..=207, 401]) => Choice::InPlane,
        _ if knows(tags![101..=104, 111, 120, 201..=207, 210, 401, 601, 801, 802]) => Choice::ClosedForm,
        _ => Choice::General,
    }
}
