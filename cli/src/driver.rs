//! A material point under mixed control: each component has its strain or its stress prescribed.
//!
//! Strains are logarithmic, with F = exp(E), and stresses are Cauchy's.

use anyhow::{Result, bail};
use logplast::{Increment, Material, Response, Status};
use nalgebra::{Matrix3, Matrix6, Vector6};

use crate::definition::Definition;

pub const COMPONENTS: [&str; 6] = ["11", "22", "33", "12", "13", "23"];
pub const PAIRS: [(usize, usize); 6] = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    Strain,
    Stress,
    /// The stress is this multiple of σ11.
    Ratio(f64),
}

#[derive(Clone, Copy)]
pub enum Loading {
    /// Each component's control, and its strain or stress.
    Mixed([Control; 6], [f64; 6]),
    Gradient(Matrix3<f64>),
}

#[derive(Clone, Copy)]
pub struct Target {
    pub time: f64,
    pub temperature: Option<f64>,
    pub loading: Loading,
}

impl Target {
    /// The share `s` of the way to `end`, which has the same controls.
    pub fn toward(&self, end: &Self, s: f64) -> Self {
        let mix = |from: f64, to: f64| from * (1.0 - s) + to * s;
        let loading = match (self.loading, end.loading) {
            (Loading::Mixed(_, from), Loading::Mixed(controls, to)) => {
                Loading::Mixed(controls, std::array::from_fn(|a| mix(from[a], to[a])))
            }
            (Loading::Gradient(from), Loading::Gradient(to)) => Loading::Gradient(from.zip_map(&to, mix)),
            _ => end.loading,
        };
        Self {
            time: mix(self.time, end.time),
            temperature: self.temperature.zip(end.temperature).map(|(from, to)| mix(from, to)),
            loading,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Row {
    pub time: f64,
    /// Tensor components. Under a prescribed F, those of ln V.
    pub strain: [f64; 6],
    pub stress: [f64; 6],
    pub gamma: f64,
}

pub fn symmetric([a, b, c, d, e, f]: [f64; 6]) -> Matrix3<f64> {
    Matrix3::new(a, d, e, d, b, f, e, f, c)
}

pub fn increment_to(f: &Matrix3<f64>) -> Increment {
    Increment::to(f.transpose().into())
}

pub struct Driver {
    material: Material,
    plane_stress: bool,
    small_strain: bool,
    state: Vec<f64>,
    reached: Target,
    pub row: Row,
    /// An increment with a larger change of strain is split.
    largest_step: f64,
}

impl Driver {
    /// A virgin point, whose history starts at the time and with the controls of `first`.
    pub fn new(definition: &Definition, first: &Target, largest_step: f64) -> Result<Self> {
        let (material, plane_stress) = (definition.material()?, definition.needs_plane_stress());
        let loading = match first.loading {
            Loading::Mixed(controls, _) => Loading::Mixed(controls, [0.0; 6]),
            Loading::Gradient(_) => Loading::Gradient(Matrix3::identity()),
        };
        let temperature =
            first.temperature.map(|first| definition.get(120).map_or(first, |expansion| expansion[3]));
        let state = vec![0.0; crate::card::state_len(&material, plane_stress)?];
        let (reached, small_strain) =
            (Target { time: first.time, temperature, loading }, definition.has(802));
        Ok(Self { material, plane_stress, small_strain, state, reached, row: Row::default(), largest_step })
    }

    /// Goes to the target in one increment if it can, and else in smaller ones.
    pub fn advance(&mut self, target: &Target) -> Result<()> {
        let (start, mut done, mut share) = (self.reached, 0.0, 1.0f64);
        for _ in 0..1_000_000 {
            let reach = (done + share).min(1.0);
            let next = if reach == 1.0 { *target } else { start.toward(target, reach) };
            let change =
                |row: &Row| (0..6).map(|a| (row.strain[a] - self.row.strain[a]).abs()).fold(0.0, f64::max);
            match self.attempt(&next)?.filter(|found| change(&found.0) <= self.largest_step) {
                Some((row, state)) => {
                    share *= if change(&row) < 0.5 * self.largest_step { 2.0 } else { 1.0 };
                    (self.row, self.state, self.reached, done) = (row, state, next, reach);
                }
                None => share = 0.5 * (reach - done),
            }
            if done == 1.0 {
                return Ok(());
            } else if share < 1e-9 {
                break;
            }
        }
        let stress: Vec<_> = self.row.stress.iter().map(|stress| format!("{stress:.4e}")).collect();
        bail!(
            "the material cannot follow beyond the stress ({}): it may not carry more, or F may be inverted",
            stress.join(", ")
        )
    }

    fn respond(&self, f: &Matrix3<f64>, target: &Target) -> Result<Option<(Response, Vec<f64>)>> {
        let increment = increment_to(f)
            .duration((target.time - self.reached.time).max(0.0))
            .plane_stress(self.plane_stress);
        let (increment, mut state) =
            (target.temperature.map_or(increment, |theta| increment.temperature(theta)), self.state.clone());
        match self.material.update(&increment, &mut state) {
            Err(error) if error.status() == Status::Cutback => Ok(None),
            result => Ok(Some((result?, state))),
        }
    }

    /// One increment, by Newton's method on the strains that are not prescribed.
    fn attempt(&self, target: &Target) -> Result<Option<(Row, Vec<f64>)>> {
        let finish = |mut strain: [f64; 6], (response, state): (Response, Vec<f64>)| {
            strain[2] = if self.plane_stress { state[state.len() - 1] } else { strain[2] };
            (Row { time: target.time, strain, stress: response.stress, gamma: state[0] }, state)
        };
        let (controls, values) = match target.loading {
            Loading::Mixed(controls, values) => (controls, values),
            Loading::Gradient(f) => {
                return Ok(self.respond(&f, target)?.map(|found| finish(self.strain_of(&f), found)));
            }
        };

        let is_free =
            |a: usize| controls[a] != Control::Strain && !(self.plane_stress && [2, 4, 5].contains(&a));
        let mut strain =
            std::array::from_fn(
                |a| if controls[a] == Control::Strain { values[a] } else { self.row.strain[a] },
            );
        let mut previous = f64::INFINITY;
        for _ in 0..60 {
            let Some(found) = self.respond(&self.gradient_of(strain), target)? else { break };
            let Response { stress, tangent, .. } = found.0;
            // dσ = DDSDDE:d − σ tr d.
            let slope = |a: usize, b: usize| {
                tangent[a][b]
                    - if b < 3 && !self.small_strain && !self.plane_stress { stress[a] } else { 0.0 }
            };
            let ratio = |a: usize| if let Control::Ratio(ratio) = controls[a] { ratio } else { 0.0 };
            let residual =
                Vector6::from_fn(
                    |a, _| if is_free(a) { stress[a] - ratio(a) * stress[0] - values[a] } else { 0.0 },
                );
            let jacobian = Matrix6::from_fn(|a, b| {
                if is_free(a) && is_free(b) {
                    slope(a, b) - ratio(a) * slope(0, b)
                } else {
                    f64::from(a == b)
                }
            });
            let Some(step) = jacobian.lu().solve(&residual) else { break };

            // Done at rounding, or where the steps stop shrinking, as a large bulk modulus makes them.
            let (size, scale) = (step.amax(), 1e-3 + Vector6::from(strain).amax());
            if size <= 1e-13 * scale || (size <= 1e-7 * scale && size >= previous) {
                return Ok(Some(finish(strain, found)));
            } else if size > 1.0 || size.is_nan() {
                break;
            }
            (0..6).for_each(|a| strain[a] -= step[a] * if a < 3 { 1.0 } else { 0.5 });
            previous = size;
        }
        Ok(None)
    }

    fn gradient_of(&self, strain: [f64; 6]) -> Matrix3<f64> {
        match strain {
            _ if self.small_strain => symmetric(strain) + Matrix3::identity(),
            [a, b, c, d, e, f] if d.abs() + e.abs() + f.abs() == 0.0 => {
                symmetric([a.exp(), b.exp(), c.exp(), 0.0, 0.0, 0.0])
            }
            _ => symmetric(strain).exp(),
        }
    }

    fn strain_of(&self, f: &Matrix3<f64>) -> [f64; 6] {
        let mut left = (f * f.transpose()).symmetric_eigen();
        left.eigenvalues.apply(|value| *value = 0.5 * value.ln());
        let strain =
            if self.small_strain { f.symmetric_part() - Matrix3::identity() } else { left.recompose() };
        PAIRS.map(|pair| strain[pair])
    }
}

/// ℂ for engineering strains, in the host's basis.
pub fn elastic_moduli(material: &Material) -> Result<nalgebra::Matrix6<f64>, logplast::Error> {
    let mut state = vec![0.0; material.state_len(false)];
    Ok(material.update(&increment_to(&Matrix3::identity()), &mut state)?.tangent.into())
}
