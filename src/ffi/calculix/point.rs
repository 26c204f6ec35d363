//! What CalculiX asks of one integration point: an increment, or a linear response.

use std::hint::black_box;

use crate::arrays::{Details, Points};
use crate::ffi::report::Warning;
use crate::material::Measure;
use crate::material::rate::Clock;
use crate::tensor::{Map, Mat3, Sym, array};
use crate::update::{Form, Settings};
use crate::{Error, Material};

/// Why a job ends whose host goes on after an increment has failed.
pub const NO_CUTBACK: &str = "this step cannot cut back, as no explicit step can, and";

static NO_TEMPERATURE: Warning = Warning::new(
    "a material depends on temperature, and the job has none, so it is taken to be 0, as CalculiX takes it. \
     *INITIAL CONDITIONS, TYPE=TEMPERATURE gives one",
);

#[inline(always)]
pub fn settings(material: &Material, clock: Clock, nlgeom: bool, elastic: bool) -> Settings {
    let form = if nlgeom && material.measure != Measure::Small { Form::Green } else { Form::Small };
    Settings { elastic, may_lack_temperature: true, ..Settings::new(material, form, clock, false) }
}

/// Takes a `point` with the mechanical strain to its new `state`. `gradient` is the whole F, with thermal expansion.
#[inline(always)]
pub fn advance(
    (material, settings): (&Material, &Settings),
    mut point: Points<'_>,
    state: &mut [f64],
    gradient: &[f64; 9],
    minus_initial_stress: &[f64; 6],
) -> Result<(), Error> {
    // The Green strain hides an inversion. A predictor's F may be inverted without harm.
    let upright = Mat3::from_columns(*gradient).determinant() > 0.0;
    if !upright && settings.form != Form::Small && !settings.elastic {
        // A branch, which the update need not wait for as it would for a selection.
        point.deformation = black_box(&[f64::NAN; 6]);
    }
    if Material::is_virgin(point.old_state.unwrap_or(state)) && *minus_initial_stress != [0.0; 6] {
        if let Some(old) = point.old_state.take() {
            state.copy_from_slice(old);
        }
        // The host has already taken the thermal strain away, so only the constants follow the temperature.
        let tuned = material.at(point.temperature.map_or(0.0, |it| it[0])).ok_or(Error::CUTBACK)?;
        tuned.carry_initial_stress(settings, minus_initial_stress.map(|value| -value), None, state)?;
    }
    NO_TEMPERATURE.give_if(|| point.temperature.is_none() && material.needs_temperature());
    Points { state, triangular: true, ..point }.update_one(material, settings)?;
    if material.spin().is_some() && settings.form == Form::Green {
        material.write_axes(&settings.axes, Some(&Mat3::from_columns(*gradient)), state);
    }
    Ok(())
}

/// A mode shape or a load case, whose strain has any size and leaves no trace in the state.
pub struct Perturbation<'a> {
    pub strain: &'a [f64; 6],
    /// Which the constants are taken at.
    pub temperature: f64,
    pub temperature_rise: f64,
    pub minus_initial_stress: &'a [f64; 6],
}

impl Perturbation<'_> {
    /// Writes S = S₀ + D:A + (∂S/∂θ) Δθ, with the elastic tangent D of the `base`. Without an old state that is virgin.
    #[inline(never)]
    pub fn respond(&self, material: &Material, settings: &Settings, base: Points<'_>) -> Result<(), Error> {
        let (mut triangle, mut details) = ([0.0; 21], Details::default());
        let temperature = self.temperature + base.old_state.map_or(0.0, |state| material.rise(state));
        let settings = Settings { elastic: true, with_thermal_slopes: true, ..*settings };
        Points {
            state: &mut vec![0.0; material.state_len(false)],
            stress: &mut [0.0; 6],
            tangent: Some(&mut triangle),
            triangular: true,
            details: Some(&mut details),
            ..base
        }
        .update_one(&*material.at(temperature).ok_or(Error::CUTBACK)?, &settings)?;

        let moduli = Map::from_upper_components(&triangle);
        let elastic = moduli.apply(&Sym::from_components(*self.strain)).components();
        base.stress.copy_from_slice(&array![a < 6 =>
            elastic[a] + details.thermal_slope[a] * self.temperature_rise - self.minus_initial_stress[a]]);
        if let Some(tangent) = base.tangent {
            tangent.copy_from_slice(&triangle);
        }
        Ok(())
    }
}
