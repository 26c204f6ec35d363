//! What a call means: an increment, a prediction, or only a tangent.

use fearless_simd::dispatch;
use logplast::adapter::{invalid, take_initial_stress};
use logplast::{Error, Increment, Response};

use crate::layout::{Kind, SYMMETRIC, Tensor, symmetric};
use crate::material::Behaviour;
use crate::measures::{Stress, Tangent};
use crate::tangent::Linearisation;

#[derive(Clone, Copy, PartialEq)]
pub enum Hypothesis {
    Solid,
    /// Plane strain and axisymmetry.
    Plane,
    PlaneStress,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stiffness {
    None,
    Elastic,
    Consistent,
}

/// What the first entries of K ask for.
#[derive(Clone, Copy)]
pub struct Request {
    /// Only the tangent at the increment's start.
    pub is_prediction: bool,
    pub stiffness: Stiffness,
    pub wants_wave_speed: bool,
    pub stress: Stress,
    pub tangent: Tangent,
}

impl Request {
    /// `measures` are K[1] and K[2], which only finite strain has.
    #[inline(always)]
    pub fn new(code: f64, measures: Option<[f64; 2]>) -> Result<Self, Error> {
        let wants_wave_speed = code > 50.0;
        let code = if wants_wave_speed { code - 100.0 } else { code };
        // Plasticity unloads elastically, so that is also its secant.
        let stiffness = match code.abs() {
            ..0.5 => Stiffness::None,
            ..2.5 => Stiffness::Elastic,
            _ => Stiffness::Consistent,
        };
        let unknown =
            || invalid("the host asks for a stress or a tangent that the generic interface does not list");
        let stress = match measures.map_or(0.0, |it| it[0]) {
            ..0.5 => Stress::Cauchy,
            ..1.5 => Stress::SecondPiola,
            ..2.5 => Stress::FirstPiola,
            _ => return Err(unknown()),
        };
        let tangent = match measures.map(|it| it[1]).filter(|_| stiffness != Stiffness::None) {
            None => Tangent::Small,
            Some(..0.5) => Tangent::Cauchy,
            Some(..1.5) => Tangent::SecondPiola,
            Some(..2.5) => Tangent::FirstPiola,
            Some(..3.5) => Tangent::Kirchhoff,
            _ => return Err(unknown()),
        };
        Ok(Self { is_prediction: code < -0.5, stiffness, wants_wave_speed, stress, tangent })
    }
}

pub struct Call<'a> {
    pub behaviour: &'a Behaviour,
    pub hypothesis: Hypothesis,
    pub duration: f64,
    /// F at the start and at the end; at small strain, I + ε.
    pub gradients: [Tensor; 2],
    /// The temperature, and then the time and the length if they are read.
    pub external: &'a [f64],
}

/// Of the stress. Well above the rounding of a state, and well below what a prediction can feel.
const NUDGE: f64 = 1e-7;

impl Call<'_> {
    #[inline(always)]
    pub fn gradient(list: &[f64], kind: Kind, hypothesis: Hypothesis) -> Tensor {
        let mut f = kind.read(list);
        if kind == Kind::Symmetric {
            f += Tensor::identity();
        }
        if hypothesis == Hypothesis::PlaneStress {
            f.m33 = 1.0;
        }
        f
    }

    /// At F = I all measures of stress are the same.
    #[cold]
    pub fn mind_initial_stress(
        &self,
        stress: &Tensor,
        temperature: f64,
        state: &mut [f64],
    ) -> Result<(), Error> {
        // OpenGeoSys starts with NaN where it has none.
        if *stress == Tensor::zeros() || stress.iter().all(|it| it.is_nan()) {
            return Ok(());
        }
        take_initial_stress(&self.behaviour.material, SYMMETRIC.map(|at| stress[at]), temperature, state)
    }

    /// Advances `state` and writes `tangent`. Returns the stress, with the stored and the dissipated energy.
    #[inline(always)]
    pub fn answer(
        &self,
        request: &Request,
        state: &mut [f64],
        tangent: &mut [f64],
    ) -> Result<(Tensor, [f64; 2]), Error> {
        let [start, f] = &self.gradients;
        let is_consistent = request.stiffness == Stiffness::Consistent;
        let is_resting = is_consistent && start == f;
        let is_differenced = request.tangent == Tangent::Cauchy && self.hypothesis == Hypothesis::PlaneStress;
        let old_state = if is_resting || is_differenced { state.to_vec() } else { Vec::new() };
        // By reference, since a copy of it takes a twentieth of the call.
        let result = self.update(f, self.duration, state);
        let response = result.as_ref().map_err(Clone::clone)?;

        let other;
        let linearised = if request.stiffness == Stiffness::Elastic || is_resting {
            other = self.at_rest(f, if is_resting { &old_state } else { state }, is_resting)?;
            &other
        } else {
            response
        };
        let inverse = f.try_inverse().unwrap_or_default();
        let swelling = if is_differenced { Some(self.swelling(f, &old_state)?) } else { None };
        if !tangent.is_empty() {
            let linearisation = Linearisation {
                kind: request.tangent,
                response: linearised,
                inverse: &if request.tangent == Tangent::Kirchhoff { start * inverse } else { inverse },
                swelling: swelling.as_ref(),
            };
            dispatch!(self.behaviour.level, simd => linearisation.write(simd, tangent));
        }
        Ok((request.stress.of(response, &inverse), [response.stored_energy, response.dissipation]))
    }

    #[inline(always)]
    fn update(&self, f: &Tensor, duration: f64, state: &mut [f64]) -> Result<Response, Error> {
        let (needs, external) = (&self.behaviour.needs, self.external);
        let mut increment = Increment::to(f.transpose().into())
            .duration(duration)
            .temperature(external[0])
            .plane_stress(self.hypothesis == Hypothesis::PlaneStress);
        if needs.total_time {
            increment = increment.time(external[1]);
        }
        if needs.length {
            increment = increment.length(external[external.len() - 1]);
        }
        self.behaviour.material.update(&increment, state)
    }

    /// A point that rests on its yield surface has two tangents. A nudge along its stress, or against it, picks one.
    #[cold]
    fn at_rest(&self, f: &Tensor, state: &[f64], flowing: bool) -> Result<Response, Error> {
        let duration = if flowing { self.duration } else { 0.0 };
        let resting = self.update(f, duration, &mut state.to_vec())?;
        let is_wanted = |response: &Response| (response.dissipation != 0.0) == flowing;
        if is_wanted(&resting) {
            return Ok(resting);
        }
        let strain = symmetric(resting.stress) / resting.tangent[0][0];
        let nudged = |size: f64| self.update(&(f + strain * f * size), duration, &mut state.to_vec()).ok();
        Ok([NUDGE, -NUDGE].into_iter().filter_map(nudged).find(is_wanted).unwrap_or(resting))
    }

    /// d ln J/dF in plane stress. The thickness has a share in it, which DDSDDE does not hold, so it is differenced.
    /// Its term in dσ/dF is only as large as the stress.
    #[cold]
    fn swelling(&self, f: &Tensor, old_state: &[f64]) -> Result<Tensor, Error> {
        const STEP: f64 = 1e-7;
        let mut slopes = Tensor::zeros();
        for at in [(0, 0), (1, 1), (0, 1), (1, 0)] {
            for step in [STEP, -STEP] {
                let mut moved = *f;
                moved[at] += step;
                slopes[at] +=
                    self.update(&moved, self.duration, &mut old_state.to_vec())?.volume.ln() * 0.5 / step;
            }
        }
        Ok(slopes)
    }

    /// Of the fastest wave along an axis, in the virgin material.
    #[cold]
    pub fn wave_speed(&self, density: f64, state_len: usize) -> Result<f64, Error> {
        let moduli = self.at_rest(&Tensor::identity(), &vec![0.0; state_len], false)?.tangent;
        Ok((moduli[0][0].max(moduli[1][1]).max(moduli[2][2]) / density).sqrt())
    }
}
