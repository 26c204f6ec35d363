//! Histories of a material point, through `logplast_umat`.

use nalgebra::{DMatrix, DVector};

use crate::abi::{Point, Umat};
use crate::materials::Specimen;
use crate::tensors::{Tensor, in_plane, random_step, unit_strain};

/// Takes a point to the stretch exp(`strain`), after changing the `free` components of that strain until
/// their stresses vanish.
#[track_caller]
pub fn relax(point: &mut Umat, strain: &mut Tensor, free: &[usize]) {
    let n = point.shape[2] as usize;
    let component = |place: usize| if n == 3 && place == 2 { 3 } else { place };
    let mut previous = f64::INFINITY;
    for _ in 0..60 {
        let next = point.after(&strain.exp());
        let residual = DVector::from_fn(free.len(), |i, _| next.stress[free[i]]);
        let stiffness = DMatrix::from_fn(free.len(), free.len(), |i, j| next.ddsdde[free[i] + n * free[j]]);
        // A large bulk modulus rounds the stress deviator too.
        let rounding =
            (10.0 * f64::EPSILON * stiffness.amax() / next.ddsdde[n * n - 1].abs()).clamp(1e-10, 1e-8);
        let step = stiffness.lu().solve(&residual).expect("a regular tangent");
        // Done at rounding, where the steps stop shrinking.
        let (size, before) = (step.norm(), std::mem::replace(&mut previous, step.norm()));
        if size < rounding * (strain.norm() + next.statev[0]) + 1e-15 && size >= 0.5 * before {
            *point = next;
            return;
        }
        free.iter().zip(&step).for_each(|(&place, size)| *strain -= unit_strain(component(place)) * *size);
    }
    panic!("the free stresses do not vanish: {point:?}");
}

/// A uniaxial test along a global axis.
pub struct Uniaxial {
    pub point: Umat,
    /// Logarithmic.
    pub strain: Tensor,
    axis: usize,
}

impl Uniaxial {
    pub fn new(point: Umat, axis: usize) -> Self {
        Self { point, strain: Tensor::zeros(), axis }
    }

    /// Goes to an axial strain in equal steps, and returns the axial Kirchhoff stress.
    #[track_caller]
    pub fn pull_to(&mut self, target: f64, steps: usize) -> f64 {
        let free: Vec<_> = (0..self.point.shape[2] as usize).filter(|&place| place != self.axis).collect();
        let step = (target - self.strain[(self.axis, self.axis)]) / steps as f64;
        for _ in 0..steps {
            self.strain[(self.axis, self.axis)] += step;
            relax(&mut self.point, &mut self.strain, &free);
        }
        let thickness = if self.point.shape[2] == 3 { self.point.thickness_strain() } else { 0.0 };
        self.point.stress[self.axis] * (self.strain.trace() + thickness).exp()
    }
}

/// Gradients that wander, with a trend so that most increments load.
pub fn history(seed: u64, specimen: &Specimen, steps: usize, plane: bool) -> Vec<Tensor> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (trend, mut f) = (random_step(&mut rng, specimen.step), Tensor::identity());
    let mut next = || {
        let step = random_step(&mut rng, 0.5 * specimen.step) * trend;
        f = if plane { in_plane(&step) } else { step } * f;
        f
    };
    (0..steps).map(|_| next()).collect()
}

/// The point after these gradients, each in unit time.
#[track_caller]
pub fn follow<P: Point>(mut point: P, gradients: &[Tensor]) -> P {
    gradients.iter().for_each(|f| _ = point.step(f, 1.0));
    point
}
