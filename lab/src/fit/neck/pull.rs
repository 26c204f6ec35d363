//! A finite element job that pulls a specimen through its neck.

use logplast::{Batch, Material, Status, StressMeasure};
use nalgebra::{DVector, DVectorView, Matrix3};

use super::mesh::Mesh;
use super::stiffness::Stiffness;
use crate::fit::costly::Vector;

/// The specimen after an increment.
#[derive(Clone, Default)]
pub struct Stage {
    /// In engineering measures.
    pub strain: f64,
    pub stress: f64,
    /// The stress of each neighbouring material, less this one's.
    pub changes: Vec<f64>,
    /// The mean of γ over the smallest section.
    pub section_gamma: f64,
    /// At the centre.
    pub gamma: f64,
    pub triaxiality: f64,
}

/// Displacements, and what they give.
#[derive(Clone)]
struct Body {
    displacements: Vector,
    forces: Vector,
    states: Vec<f64>,
    /// The Kirchhoff stress.
    at_centre: Matrix3<f64>,
}

struct Job<'a> {
    mesh: &'a Mesh,
    stiffness: Stiffness,
    tangents: Vec<f64>,
    points: usize,
}

/// Of the forces out of balance, over the pull.
const TOLERANCE: f64 = 2e-4;
/// No element is of use beyond this γ.
const FURTHEST: f64 = 3.5;

/// Pulls until `is_done`, or as far as there is equilibrium. `neighbours` differ very little from the material, so
/// one solution with its stiffness takes each of them through an increment.
pub fn pull(
    mesh: &Mesh,
    material: &Material,
    neighbours: &[Material],
    longest_step: f64,
    is_done: impl Fn(&Stage) -> bool,
) -> Vec<Stage> {
    let points = mesh.elements.iter().map(|element| element.weights.len()).sum();
    let mut stages = vec![Stage { changes: vec![0.0; neighbours.len()], ..Stage::default() }];
    let Some(stiffness) = Stiffness::new(mesh) else { return stages };
    let mut job = Job { mesh, stiffness, tangents: vec![0.0; 81 * points], points };
    let (zero, states) = (Vector::zeros(mesh.unknowns + 2), vec![0.0; points * material.state_len(false)]);
    let mut body = Body { displacements: zero.clone(), forces: zero, states, at_centre: Matrix3::zeros() };
    let mut others = vec![body.clone(); neighbours.len()];
    let (mut velocity, mut step) = (Vector::from_column_slice(&mesh.stretch), 0.1 * longest_step);
    while stages.last().is_some_and(|last| !is_done(last) && last.gamma < FURTHEST)
        && step > 1e-4 * longest_step
    {
        let next = job.balance(material, &body, &body.displacements + step * &velocity);
        let Some((next, usage)) = next.and_then(|next| job.usage(&body, &next).map(|usage| (next, usage)))
        else {
            step *= 0.4;
            continue;
        };
        let followed =
            neighbours.iter().zip(&others).map(|(material, old)| job.follow(material, old, &body, &next));
        let Some(followed) = followed.collect() else { break };
        velocity = (&next.displacements - &body.displacements) / step;
        (body, others, step) = (next, followed, (step * (0.9 / usage).min(2.0)).min(longest_step));
        stages.push(job.stage(&body, &others));
    }
    stages
}

impl Job<'_> {
    fn respond(
        &mut self,
        material: &Material,
        old: &Body,
        displacements: Vector,
        with_tangents: bool,
    ) -> Option<Body> {
        let mut gradients = Vec::with_capacity(9 * self.points);
        for element in &self.mesh.elements {
            let own = DVector::from_iterator(
                element.places.len(),
                element.places.iter().map(|&it| displacements[it]),
            );
            let identity = (0..9).map(|entry| f64::from(entry % 4 == 0)).cycle();
            gradients
                .extend((&element.gradient * own).iter().zip(identity).map(|(own, identity)| own + identity));
        }
        let (mut states, mut stresses) = (old.states.clone(), vec![0.0; gradients.len()]);
        let mut statuses = vec![Status::Success; self.points];
        let batch = Batch::new(&gradients, &mut states, &mut stresses, &mut statuses)
            .measure(StressMeasure::FirstPiola);
        let batch = if with_tangents { batch.tangents(&mut self.tangents) } else { batch };
        material.update_batch(batch).ok().filter(|&worst| worst == Status::Success)?;

        let [stress, gradient] = [&stresses, &gradients].map(|all| Matrix3::from_column_slice(&all[..9]));
        let mut forces = Vector::zeros(displacements.len());
        for (element, stresses) in
            self.mesh.elements.iter().zip(stresses.chunks_mut(9 * self.points / self.mesh.elements.len()))
        {
            stresses.iter_mut().enumerate().for_each(|(entry, stress)| *stress *= element.weights[entry / 9]);
            let own = element.gradient.tr_mul(&DVectorView::from_slice(stresses, stresses.len()));
            element.places.iter().zip(&own).for_each(|(&place, force)| forces[place] += force);
        }
        Some(Body { displacements, forces, states, at_centre: stress * gradient.transpose() })
    }

    /// Newton's method, with a line search for the points that unload.
    fn balance(&mut self, material: &Material, old: &Body, guess: Vector) -> Option<Body> {
        let (free, mut body) = (self.mesh.unknowns, self.respond(material, old, guess, true)?);
        for iteration in 0..14 {
            crate::interrupt::allow();
            if iteration > 0 && body.forces.rows(0, free).norm() < TOLERANCE * body.forces[free] {
                return Some(body);
            }
            self.stiffness.factorise(self.mesh, &self.tangents)?;
            let mut correction = -&body.forces;
            self.stiffness.solve(correction.as_mut_slice());
            let (start, downhill, mut share) =
                (body.displacements.clone(), correction.dot(&body.forces), 1.0);
            for _ in 0..4 {
                body = self.respond(material, old, &start + share * &correction, true)?;
                let passed = -correction.dot(&body.forces) / downhill;
                if passed < 0.7 {
                    break;
                }
                share *= (1.0 + passed).recip().max(0.2);
            }
        }
        None
    }

    fn gammas<'a>(&self, body: &'a Body) -> impl Iterator<Item = f64> + use<'a> {
        body.states.iter().copied().step_by(body.states.len() / self.points)
    }

    /// How much of the allowed growth of γ an increment has used. None if it is far too much, or if the ends flow
    /// more than the middle, which is an equilibrium but no stable one.
    fn usage(&self, old: &Body, new: &Body) -> Option<f64> {
        let growths: Vec<_> =
            self.gammas(old).zip(self.gammas(new)).map(|(old, new)| (new - old, new)).collect();
        let usage = growths.iter().map(|(growth, gamma)| growth / (0.02 + 0.03 * gamma)).fold(0.0, f64::max);
        let largest = |part: &[(f64, f64)]| part.iter().map(|it| it.0).fold(0.0, f64::max);
        let (middle, rest) = growths.split_at(self.points / 2);
        (usage < 1.6 && largest(middle) > 0.98 * largest(rest) - 1e-4).then_some(usage)
    }

    /// The increment from `before` to `after`, for a neighbouring material.
    fn follow(&mut self, material: &Material, old: &Body, before: &Body, after: &Body) -> Option<Body> {
        let guess = &old.displacements + &after.displacements - &before.displacements;
        let mut correction = &after.forces - self.respond(material, old, guess.clone(), false)?.forces;
        self.stiffness.solve(correction.as_mut_slice());
        self.respond(material, old, guess + correction, false)
    }

    fn stage(&self, body: &Body, others: &[Body]) -> Stage {
        let (pulled, gammas) = (self.mesh.unknowns, Vec::from_iter(self.gammas(body)));
        let (mut sum, mut area) = (0.0, 0.0);
        for (index, element) in self.mesh.elements[..self.mesh.elements_in_slice].iter().enumerate() {
            // The first half of an element's points lie nearest to the middle.
            let count = element.weights.len();
            for (weight, gamma) in element.weights[..count / 2].iter().zip(&gammas[index * count..]) {
                (sum, area) = (sum + weight * gamma, area + weight);
            }
        }
        let mean = body.at_centre.trace() / 3.0;
        Stage {
            strain: body.displacements[pulled],
            stress: body.forces[pulled],
            changes: others.iter().map(|other| other.forces[pulled] - body.forces[pulled]).collect(),
            section_gamma: sum / area,
            gamma: gammas[0],
            triaxiality: mean / ((body.at_centre - Matrix3::identity() * mean).norm() * 1.5f64.sqrt()),
        }
    }
}
