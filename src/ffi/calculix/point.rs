//! What CalculiX asks of one integration point: an increment, or a linear response.

use std::hint::black_box;

use crate::arrays::{Details, Points};
use crate::ffi::report::Warning;
use crate::material::Measure;
use crate::tensor::{Map, Mat3, Sym, array};
use crate::update::{Form, Settings};
use crate::{Error, Material, Status};

/// Why a job ends whose host goes on after an increment has failed.
pub const NO_CUTBACK: &str = "this step cannot cut back, as no explicit step can, and";

static NO_TEMPERATURE: Warning = Warning::new(
    "a material depends on temperature, and the job has none, so it is taken to be 0, as CalculiX takes it. \
     *INITIAL CONDITIONS, TYPE=TEMPERATURE gives one",
);

/// The form of the strain that CalculiX passes with or without NLGEOM.
#[inline(always)]
pub fn form(material: &Material, nlgeom: bool) -> Form {
    if nlgeom && material.measure != Measure::Small { Form::Green } else { Form::Small }
}

pub struct Increment<'a> {
    /// The mechanical strain.
    pub strain: &'a [f64; 6],
    /// The whole F, with thermal expansion.
    pub gradient: &'a [f64; 9],
    pub minus_initial_stress: &'a [f64; 6],
    pub temperature: Option<&'a [f64]>,
    pub length: Option<&'a [f64]>,
    /// Unless the new state's array holds it.
    pub old_state: Option<&'a [f64]>,
}

/// Where the results go.
pub struct Outputs<'a> {
    pub stress: &'a mut [f64],
    pub tangent: Option<&'a mut [f64]>,
    /// Ψ and the plastic work.
    pub energy: Option<&'a mut [f64]>,
}

impl Increment<'_> {
    pub fn as_mode(&self) -> Perturbation<'_> {
        let Self { strain, minus_initial_stress, .. } = *self;
        let temperature = self.temperature.map_or(0.0, |it| it[0]);
        Perturbation { strain, temperature, temperature_rise: 0.0, minus_initial_stress }
    }

    #[inline(always)]
    pub fn update(
        mut self,
        material: &Material,
        settings: &Settings,
        state: &mut [f64],
        Outputs { stress, tangent, energy }: Outputs<'_>,
    ) -> Result<(), Error> {
        if !settings.elastic {
            material.check_clock(&settings.clock)?;
        }
        material.check_lengths(self.length)?;
        // The Green strain hides an inversion. A predictor's F may be inverted without harm.
        let upright = Mat3::from_columns(*self.gradient).determinant() > 0.0;
        if !upright && settings.form != Form::Small && !settings.elastic {
            // A branch, which the update need not wait for as it would for a selection.
            self.strain = black_box(&[f64::NAN; 6]);
        }
        if Material::is_virgin(self.old_state.unwrap_or(state)) && *self.minus_initial_stress != [0.0; 6] {
            if let Some(old) = self.old_state.take() {
                state.copy_from_slice(old);
            }
            // The host has already taken the thermal strain away, so only the constants follow the temperature.
            let tuned = material.at(self.temperature.map_or(0.0, |it| it[0])).ok_or(Error::CUTBACK)?;
            tuned.carry_initial_stress(
                settings,
                self.minus_initial_stress.map(|value| -value),
                None,
                state,
            )?;
        }

        NO_TEMPERATURE.give_if(|| self.temperature.is_none() && material.needs_temperature());
        let mut status = [Status::Success];
        Points {
            deformation: self.strain,
            temperature: self.temperature,
            length: self.length,
            old_state: self.old_state,
            state,
            stress,
            tangent,
            energy,
            triangular: true,
            status: &mut status,
            ..Points::default()
        }
        .update(material, settings);
        status[0].into_result()?;
        if material.spin().is_some() && settings.form == Form::Green {
            material.write_axes(&settings.axes, Some(&Mat3::from_columns(*self.gradient)), state);
        }
        Ok(())
    }
}

/// The state that a perturbation starts from. The default is the undeformed, virgin one.
#[derive(Default)]
pub struct Base<'a> {
    pub strain: [f64; 6],
    pub temperature: Option<&'a [f64]>,
    pub state: Option<&'a [f64]>,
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
    /// S = S₀ + D:A + (∂S/∂θ) Δθ, with the elastic tangent D of the base state.
    #[inline(never)]
    pub fn respond(
        &self,
        material: &Material,
        settings: &Settings,
        base: &Base<'_>,
        Outputs { stress, tangent, .. }: Outputs<'_>,
    ) -> Result<(), Error> {
        let (mut triangle, mut details, mut status) = ([0.0; 21], Details::default(), [Status::Success]);
        let mut points = Points {
            deformation: &base.strain,
            temperature: base.temperature,
            old_state: base.state,
            state: &mut vec![0.0; material.state_len(false)],
            stress: &mut [0.0; 6],
            tangent: Some(&mut triangle),
            triangular: true,
            status: &mut status,
            details: Some(&mut details),
            ..Points::default()
        };
        let temperature = self.temperature + base.state.map_or(0.0, |state| material.rise(state));
        let settings = Settings { elastic: true, with_thermal_slopes: true, ..*settings };
        points.update(&*material.at(temperature).ok_or(Error::CUTBACK)?, &settings);
        status[0].into_result()?;

        let moduli = Map::from_upper_components(&triangle);
        let elastic = moduli.apply(&Sym::from_components(*self.strain)).components();
        stress.copy_from_slice(&array![a < 6 =>
            elastic[a] + details.thermal_slope[a] * self.temperature_rise - self.minus_initial_stress[a]]);
        if let Some(tangent) = tangent {
            tangent.copy_from_slice(&triangle);
        }
        Ok(())
    }
}
