//! A material point under mixed control: each component has its strain or its stress prescribed.
//!
//! Strains are logarithmic, with F = exp(E), and stresses are Cauchy's.

use anyhow::{Result, bail, ensure};
use logplast::props::Role;
use logplast::{Increment, Material, Response, Status};
use nalgebra::{Matrix3, Matrix6, Vector6};

use crate::definition::{Definition, at_rest, state_index, state_len};
use crate::tag;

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

#[derive(Clone, Default)]
pub struct Row {
    pub time: f64,
    /// Tensor components. Under a prescribed F, those of ln V.
    pub strain: [f64; 6],
    pub stress: [f64; 6],
    pub gamma: f64,
    pub state: Vec<f64>,
    /// Where the state variables of heating, failure and output start.
    first_further: usize,
}

impl Row {
    pub fn values(&self) -> impl Iterator<Item = f64> {
        [self.time]
            .into_iter()
            .chain(self.strain)
            .chain(self.stress)
            .chain([self.gamma])
            .chain(self.state.iter().skip(self.first_further).copied())
    }
}

/// Of a row's values.
pub fn column_names(material: &Material) -> Vec<String> {
    let tensors =
        ["e", "s"].into_iter().flat_map(|kind| COMPONENTS.map(|component| format!("{kind}{component}")));
    let further = material.state_names(true).split_off(thickness_index(material) + 1);
    let further = further.iter().map(|name| name.to_lowercase());
    ["time".to_owned()].into_iter().chain(tensors).chain(["gamma".to_owned()]).chain(further).collect()
}

fn thickness_index(material: &Material) -> usize {
    state_index(material, "THICKNESS_STRAIN").expect("every sheet has a thickness")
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
    elastic: Matrix6<f64>,
    /// Of the element that the point stands for.
    length: f64,
    /// In the state: the thickness strain, and each ω that starts softening.
    thickness: usize,
    omegas: Vec<usize>,
    at: Position,
    /// Increments are sized by their error, and not only split where they fail.
    controls_error: bool,
    /// The share of the way to a target that the next increment tries.
    share: f64,
}

/// The largest change of strain in an increment whose error is controlled.
const LARGEST_STEP: f64 = 2e-3;
/// By this share of their change, an increment may differ from its two halves. Extrapolating leaves far less.
const TOLERANCE: f64 = 4e-3;
/// An increment with less of the way is taken whatever its size: the strain leaps across a yield plateau.
const LEAP: f64 = 1e-7;
/// By this much ω may pass 1 in the increment after which softening starts.
const LATE_FAILURE: f64 = 1e-5;
/// Of the strain, in one of Newton's steps.
const LARGEST_CORRECTION: f64 = 0.02;

/// Where an increment has led.
#[derive(Clone)]
struct Position {
    target: Target,
    row: Row,
    state: Vec<f64>,
}

impl Driver {
    /// A virgin point, whose history starts at the time and with the controls of `first`.
    pub fn new(definition: &Definition, first: &Target, length: f64, controls_error: bool) -> Result<Self> {
        let (material, plane_stress) = (definition.material()?, definition.needs_plane_stress());
        let loading = match first.loading {
            Loading::Mixed(controls, _) => Loading::Mixed(controls, [0.0; 6]),
            Loading::Gradient(_) => Loading::Gradient(Matrix3::identity()),
        };
        let temperature = first
            .temperature
            .map(|first| definition.get(tag::THERMAL_EXPANSION).map_or(first, |expansion| expansion[3]));
        let state = vec![0.0; state_len(definition, plane_stress)?];
        let at = Position {
            target: Target { time: first.time, temperature, loading },
            row: Row::default(),
            state,
        };
        let coldest = definition.coldest().unwrap_or(0.0);
        let probe = at_rest().temperature(coldest).plane_stress(plane_stress);
        let cold = definition.clone().unstrained_at(coldest).material()?;
        let elastic = cold.update(&probe, &mut at.state.clone())?.tangent.into();
        let names = material.state_names(true);
        let softens = |at: &usize| names[*at].starts_with("OMEGA") && definition.has_role(Role::Damage);
        Ok(Self {
            length,
            thickness: thickness_index(&material),
            omegas: (0..names.len()).filter(softens).collect(),
            material,
            plane_stress,
            small_strain: definition.has(tag::SMALL_STRAIN),
            elastic,
            at,
            controls_error,
            share: 1.0,
        })
    }

    /// Gives the point a history. It starts unloaded, with the strain that this has left, and turned as `first` is.
    pub fn resume(&mut self, state: &[f64], first: &Target) -> Result<()> {
        let len = self.at.state.len();
        ensure!(state.len() == len, "the state has {} variables, and this material has {len}", state.len());
        let plastic = Matrix3::from_column_slice(&state[1..10]);
        let (inverse, is_sound) = (plastic + Matrix3::identity(), state.iter().all(|it| it.is_finite()));
        ensure!(is_sound && inverse.determinant() > 0.0, "no update can have written this state");
        let mut unloaded = Matrix3::identity() - plastic;
        if !self.small_strain {
            let wanted = if let Loading::Gradient(f) = first.loading { f * inverse } else { inverse };
            let polar = wanted.svd(true, true);
            let turn = polar.u.zip(polar.v_t).map(|(u, v)| u * v);
            unloaded = turn.zip(inverse.try_inverse()).map_or(unloaded, |(turn, plastic)| turn * plastic);
        }
        self.at.row.strain = self.strain_of(&unloaded);
        (self.at.row.gamma, self.at.state) = (state[0], state.to_vec());
        self.at.target.loading = match first.loading {
            Loading::Gradient(_) => Loading::Gradient(unloaded),
            Loading::Mixed(controls, _) => {
                let value =
                    |a: usize| if controls[a] == Control::Strain { self.at.row.strain[a] } else { 0.0 };
                Loading::Mixed(controls, std::array::from_fn(value))
            }
        };
        Ok(())
    }

    /// Goes to the target in one increment if it can, and else in smaller ones.
    pub fn advance(&mut self, target: &Target) -> Result<Row> {
        let (start, mut done) = (self.at.target, 0.0);
        let mut share = if self.controls_error { self.share } else { 1.0 };
        for _ in 0..10_000_000 {
            let reach = (done + share).min(1.0);
            let next = if reach == 1.0 { *target } else { start.toward(target, reach) };
            let found = match self.controls_error && share >= LEAP {
                true => self.within_tolerance(&next)?,
                false => self.attempt(&self.at, &next)?.map(|position| (position, 0.0)),
            };
            match found {
                Some((position, error)) => {
                    (self.at, done, share) = (position, reach, share * if error < 0.4 { 2.0 } else { 1.0 })
                }
                None => share = 0.5 * (reach - done),
            }
            if done == 1.0 {
                self.share = share.min(1.0);
                return Ok(Row {
                    state: self.at.state.clone(),
                    first_further: self.thickness + 1,
                    ..self.at.row
                });
            } else if share < 1e-9 {
                break;
            }
        }
        let stress: Vec<_> = self.at.row.stress.iter().map(|stress| format!("{stress:.4e}")).collect();
        bail!(
            "the material cannot follow beyond the stress ({}): it may not carry more, or F may be inverted",
            stress.join(", ")
        )
    }

    /// Richardson's extrapolation from an increment and its halves, with their difference over what is allowed.
    fn within_tolerance(&self, target: &Target) -> Result<Option<(Position, f64)>> {
        let Some(whole) = self.attempt(&self.at, target)? else { return Ok(None) };
        let Some(middle) = self.attempt(&self.at, &self.at.target.toward(target, 0.5))? else {
            return Ok(None);
        };
        let Some(mut end) = self.attempt(&middle, target)? else { return Ok(None) };

        let distance = |a: [f64; 6], b: [f64; 6]| (Vector6::from(a) - Vector6::from(b)).amax();
        let error = |of: fn(&Row) -> [f64; 6], least: f64| {
            distance(of(&whole.row), of(&end.row))
                / (TOLERANCE * distance(of(&self.at.row), of(&end.row)) + least)
        };
        let (step, stress) =
            (distance(self.at.row.strain, end.row.strain), Vector6::from(end.row.stress).amax());
        let error = error(|row| row.strain, 1e-9)
            .max(error(|row| row.stress, 1e-6 * stress + 1e-12 * self.elastic.amax()))
            .max(step / LARGEST_STEP);
        // Where flow starts late in the increment, the halves have the whole's error, and hide it.
        let starts_late =
            end.row.gamma - middle.row.gamma > 3.0 * (middle.row.gamma - self.at.row.gamma) + 1e-5;
        let omega = |it: &Position| self.omegas.iter().map(|&at| it.state[at]).fold(0.0, f64::max);
        let fails_late = omega(&self.at) < 1.0 && omega(&end).max(omega(&whole)) > 1.0 + LATE_FAILURE;
        if error > 1.0 || starts_late || fails_late {
            return Ok(None);
        }
        // Failure and melting make the state jump.
        if omega(&end).max(omega(&whole)) > 1.0 - 1e-3
            || end.row.gamma.min(whole.row.gamma) < self.at.row.gamma
        {
            return Ok(Some((end, error)));
        }
        let extrapolate = |fine: &mut [f64], coarse: &[f64]| {
            fine.iter_mut().zip(coarse).for_each(|(fine, coarse)| *fine += *fine - coarse)
        };
        extrapolate(&mut end.state, &whole.state);
        extrapolate(&mut end.row.strain, &whole.row.strain);
        extrapolate(&mut end.row.stress, &whole.row.stress);
        end.state[0] = end.state[0].max(self.at.state[0]);
        end.row.gamma = end.state[0];
        Ok(Some((end, error)))
    }

    fn respond(
        &self,
        from: &Position,
        f: &Matrix3<f64>,
        target: &Target,
    ) -> Result<Option<(Response, Vec<f64>)>> {
        crate::interrupt::allow();
        let increment = increment_to(f)
            .duration((target.time - from.target.time).max(0.0))
            .time(target.time)
            .length(self.length)
            .plane_stress(self.plane_stress);
        let (increment, mut state) =
            (target.temperature.map_or(increment, |theta| increment.temperature(theta)), from.state.clone());
        match self.material.update(&increment, &mut state) {
            Err(error) if error.status() == Status::Cutback => Ok(None),
            result => Ok(Some((result?, state))),
        }
    }

    /// One increment, by Newton's method on the strains that are not prescribed.
    fn attempt(&self, from: &Position, target: &Target) -> Result<Option<Position>> {
        let finish = |mut strain: [f64; 6], (response, state): (Response, Vec<f64>)| {
            strain[2] = if self.plane_stress { state[self.thickness] } else { strain[2] };
            Position {
                target: *target,
                row: Row {
                    time: target.time,
                    strain,
                    stress: response.stress,
                    gamma: state[0],
                    ..Row::default()
                },
                state,
            }
        };
        let (controls, values) = match target.loading {
            Loading::Mixed(controls, values) => (controls, values),
            Loading::Gradient(f) => {
                return Ok(self.respond(from, &f, target)?.map(|found| finish(self.strain_of(&f), found)));
            }
        };

        let is_free =
            |a: usize| controls[a] != Control::Strain && !(self.plane_stress && [2, 4, 5].contains(&a));
        let mut strain =
            std::array::from_fn(
                |a| if controls[a] == Control::Strain { values[a] } else { from.row.strain[a] },
            );
        let (mut previous, mut limit) = (Vector6::repeat(f64::INFINITY), LARGEST_CORRECTION);
        for _ in 0..60 {
            let Some(found) = self.respond(from, &self.gradient_of(strain), target)? else { break };
            let Response { stress, tangent, .. } = found.0;
            // dσ = DDSDDE:d − σ tr d. A trace of ℂ shows the way along a plateau.
            let slope = |a: usize, b: usize| {
                tangent[a][b] + 1e-9 * self.elastic[(a, b)]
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
            if size <= 1e-13 * scale || (size <= 1e-7 * scale && size >= previous.amax()) {
                return Ok(Some(finish(strain, found)));
            } else if !size.is_finite() {
                break;
            }
            limit *= if size > limit && step.dot(&previous) < 0.0 && previous.amax().is_finite() {
                0.5
            } else {
                1.0
            };
            (0..6)
                .for_each(|a| strain[a] -= step[a] * (limit / size).min(1.0) * if a < 3 { 1.0 } else { 0.5 });
            previous = step;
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
    Ok(material.update(&at_rest(), &mut state)?.tangent.into())
}
