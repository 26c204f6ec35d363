//! The safe update of many points of one material, on SIMD lanes.

use crate::arrays::Points;
use crate::material::Material;
use crate::material::rate::Clock;
use crate::update::{Form, Settings};
use crate::{Error, Status};

/// The stress and tangent that a batch returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StressMeasure {
    /// The Cauchy stress 11 22 33 12 13 23, and Abaqus's DDSDDE: 6 and 36 numbers a point.
    #[default]
    Cauchy,
    /// The first Piola-Kirchhoff stress, and dP/dF: 9 and 81 numbers a point.
    FirstPiola,
}

/// The caller's arrays for n points. Each holds one point's record after the other, and each matrix
/// is stored column by column, as in Fortran: Fᵢⱼ at i + 3j, and dPᵢⱼ/dFₖₗ at i + 3j + 9k + 27l.
///
/// ```
/// use logplast::{Batch, Material, Status};
///
/// let steel = Material::new(&[101.0, 206_900.0, 0.29, 301.0, 450.0, 0.0])?;
/// let shears = (0..100).flat_map(|n| [1.0, 0.0, 0.0, 1e-4 * f64::from(n), 1.0, 0.0, 0.0, 0.0, 1.0]);
/// let gradients: Vec<f64> = shears.collect();
/// let mut states = vec![0.0; 100 * steel.state_len(false)];
/// let (mut stresses, mut statuses) = (vec![0.0; 600], vec![Status::Success; 100]);
///
/// let worst = steel.update_batch(Batch::new(&gradients, &mut states, &mut stresses, &mut statuses))?;
/// assert_eq!(worst, Status::Success);
/// assert!((stresses[6 * 99 + 3] - 450.0 / 3f64.sqrt()).abs() < 0.01);
/// # Ok::<(), logplast::Error>(())
/// ```
#[must_use]
pub struct Batch<'a> {
    points: Points<'a>,
    measure: StressMeasure,
    clock: Clock,
    plane_stress: bool,
}

impl<'a> Batch<'a> {
    /// One point for each status, in an increment of unit duration. `states` holds the old states and
    /// receives the new; each may be longer than the material needs.
    pub fn new(
        gradients: &'a [f64],
        states: &'a mut [f64],
        stresses: &'a mut [f64],
        statuses: &'a mut [Status],
    ) -> Self {
        let points = Points {
            deformation: gradients,
            state: states,
            stress: stresses,
            status: statuses,
            ..Points::default()
        };
        Self { points, measure: StressMeasure::Cauchy, clock: Clock::lasting(1.0), plane_stress: false }
    }

    /// Reads the old states from here, so that they survive an iteration of the host.
    pub fn old_states(mut self, old_states: &'a [f64]) -> Self {
        self.points.old_state = Some(old_states);
        self
    }

    /// Also writes the tangents.
    pub fn tangents(mut self, tangents: &'a mut [f64]) -> Self {
        self.points.tangent = Some(tangents);
        self
    }

    /// Also writes two numbers a point: Ψ and this increment's plastic work, per reference volume.
    pub fn energies(mut self, energies: &'a mut [f64]) -> Self {
        self.points.energy = Some(energies);
        self
    }

    /// The temperatures at the end, which blocks 511 and 901 need. Without them block 120 gives no strain.
    pub fn temperatures(mut self, temperatures: &'a [f64]) -> Self {
        self.points.temperature = Some(temperatures);
        self
    }

    /// The material axes of each point, as three columns. Block 701 and the state are then relative to them.
    pub fn axes(mut self, axes: &'a [f64]) -> Self {
        self.points.axes = Some(axes);
        self
    }

    /// Chooses the stress and the tangent.
    pub fn measure(self, measure: StressMeasure) -> Self {
        Self { measure, ..self }
    }

    /// Δt, which rate laws and creep need.
    pub fn duration(self, duration: f64) -> Self {
        Self { clock: Clock { duration, ..self.clock }, ..self }
    }

    /// The total time at the end, which block 503 needs unless m = 0.
    pub fn time(self, total: f64) -> Self {
        Self { clock: Clock { total, ..self.clock }, ..self }
    }

    /// The length of each point's element, which blocks 661 and 662 need.
    pub fn lengths(mut self, lengths: &'a [f64]) -> Self {
        self.points.length = Some(lengths);
        self
    }

    /// Whether σ₃₃ = 0. The records keep their sizes: the third row and column of F are ignored, and
    /// the out-of-plane entries of stress and tangent are zero.
    pub fn plane_stress(self, plane_stress: bool) -> Self {
        Self { plane_stress, ..self }
    }
}

impl Material {
    /// Takes n points through an increment, and returns the worst of their statuses. A point that
    /// fails keeps its state and its stress, gets the elastic tangent, and harms no other.
    ///
    /// # Errors
    ///
    /// If the arrays' lengths do not fit, or the material does not suit the points. Nothing is written.
    pub fn update_batch(&self, batch: Batch<'_>) -> Result<Status, Error> {
        let Batch { points, measure, clock, plane_stress } = batch;
        let form = if measure == StressMeasure::Cauchy { Form::Cauchy } else { Form::FirstPiola };
        points.update(self, &Settings::new(self, form, clock, plane_stress))
    }
}
