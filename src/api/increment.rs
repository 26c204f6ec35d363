//! The safe update of one point.

use crate::Error;
use crate::arrays::{Details, Points};
use crate::material::Material;
use crate::material::rate::Clock;
use crate::tensor::{Map, Mat3};
use crate::update::{Form, Settings};

/// Where an increment ends, and under what conditions.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Increment {
    gradient: Mat3<f64>,
    clock: Clock,
    length: Option<f64>,
    temperature: Option<f64>,
    plane_stress: bool,
}

impl Increment {
    /// An increment of unit duration to the deformation gradient `f`, given row by row. With block 802
    /// the strain is the symmetric part of F − I.
    pub fn to(f: [[f64; 3]; 3]) -> Self {
        Self {
            gradient: Mat3(f),
            clock: Clock::lasting(1.0),
            length: None,
            temperature: None,
            plane_stress: false,
        }
    }

    /// Δt, which rate laws and creep need.
    pub fn duration(self, duration: f64) -> Self {
        Self { clock: Clock { duration, ..self.clock }, ..self }
    }

    /// The total time at the end, which block 503 needs unless m = 0.
    pub fn time(self, total: f64) -> Self {
        Self { clock: Clock { total, ..self.clock }, ..self }
    }

    /// The element's length, which blocks 661 and 662 need.
    pub fn length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// The temperature at the end, which blocks 511 and 901 need. Without it block 120 gives no strain.
    pub fn temperature(self, temperature: f64) -> Self {
        Self { temperature: Some(temperature), ..self }
    }

    /// Whether σ₃₃ = 0. The third row and column of F are then ignored.
    pub fn plane_stress(self, plane_stress: bool) -> Self {
        Self { plane_stress, ..self }
    }
}

/// The result of an increment. Components are ordered 11 22 33 12 13 23.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Response {
    /// The Cauchy stress.
    pub stress: [f64; 6],
    /// Abaqus's DDSDDE, row by row: the Jaumann modulus of Kirchhoff stress over det F, for engineering
    /// shear strains.
    pub tangent: [[f64; 6]; 6],
    /// det F, with the thickness stretch in plane stress; 1 with block 802.
    pub volume: f64,
    /// Ψ, per reference volume.
    pub stored_energy: f64,
    /// This increment's plastic work, per reference volume.
    pub dissipation: f64,
    /// The Newton iterations of the return.
    pub iterations: u32,
}

impl Material {
    /// Takes one point through an increment, and advances its `state`, which starts as
    /// [`state_len`](Self::state_len) zeros.
    ///
    /// # Errors
    ///
    /// With [`Cutback`](crate::Status::Cutback) if a smaller increment may work, and else with
    /// [`Invalid`](crate::Status::Invalid). The state is then unchanged.
    pub fn update(&self, increment: &Increment, state: &mut [f64]) -> Result<Response, Error> {
        let Increment { gradient, clock, length, temperature, plane_stress } = increment;
        let (mut stress, mut columns) = ([0.0; 6], Map::<f64>::zero());
        let (mut energy, mut details) = ([0.0; 2], Details::default());
        Points {
            deformation: &gradient.columns(),
            temperature: temperature.as_ref().map(std::slice::from_ref),
            length: length.as_ref().map(std::slice::from_ref),
            state,
            stress: &mut stress,
            tangent: Some(columns.0.as_flattened_mut()),
            energy: Some(&mut energy),
            details: Some(&mut details),
            ..Points::default()
        }
        .update_one(self, &Settings::new(self, Form::Cauchy, *clock, *plane_stress))?;
        let ([stored_energy, dissipation], Details { volume, iterations, .. }) = (energy, details);
        Ok(Response {
            stress,
            tangent: columns.transpose().0,
            volume,
            stored_energy,
            dissipation,
            iterations,
        })
    }
}
