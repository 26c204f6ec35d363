//! What a VUMAT call means. Its arrays are (point, component), with the shears in the order 12, 23, 13.

use std::cell::RefCell;

use super::import::Arrival;
use super::vumat_chunk::{CHUNK, Chunk, PLACE};
use crate::arrays::Points;
use crate::material::nature::READS_LENGTH;
use crate::material::rate::Clock;
use crate::props::Habits;
use crate::tensor::{Sym, array};
use crate::update::{Form, Settings};
use crate::{Error, Material, Status};

thread_local! {
    /// Room for a chunk's states, which grows once for each larger material.
    static STATES: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

pub enum Phase {
    /// The call at time zero, with made-up strains from which the host finds its stable increment.
    StartUp,
    Annealing,
    Increment,
}

pub struct Block<'a> {
    pub material: &'a Material,
    pub habits: Habits,
    pub shell: bool,
    /// 4 or 6.
    pub components: usize,
    pub clock: Clock,
    pub length: Option<&'a [f64]>,
    /// In the middle of the increment.
    pub density: &'a [f64],
    pub strain_increment: &'a mut [f64],
    /// At the start and at the end.
    pub temperature: [&'a [f64]; 2],
    pub stretch: [&'a [f64]; 2],
    pub stress: &'a mut [f64],
    pub state: &'a mut [f64],
    /// Per unit mass.
    pub internal_energy: &'a mut [f64],
    pub dissipation: &'a mut [f64],
}

impl Block<'_> {
    pub fn run(&mut self, phase: Phase) -> Result<(), Error> {
        let (n, material) = (self.density.len(), self.material);
        match phase {
            Phase::StartUp => {
                material.check_lengths(self.length)?;
                self.answer_elastically();
                self.change_living(|_| ());
            }
            // The host resets its stretch as well.
            Phase::Annealing => {
                self.change_living(|state| state.fill(0.0));
                self.stress.fill(0.0);
            }
            Phase::Increment => STATES.with_borrow_mut(|states| {
                states.resize(states.len().max(CHUNK * material.state_len(self.shell)), 0.0);
                let mut chunk = Chunk::new(states);
                for first in (0..n).step_by(CHUNK) {
                    chunk.points = first..n.min(first + CHUNK);
                    self.advance(&mut chunk)?;
                }
                Ok::<_, Error>(())
            })?,
        }
        Ok(())
    }

    #[inline(always)]
    fn tensor(&self, values: &[f64], point: usize) -> [f64; 6] {
        array![a < 6 => if a < self.components { values[point + self.density.len() * PLACE[a]] } else { 0.0 }]
    }

    #[inline(always)]
    fn set_stress(&mut self, point: usize, stress: &[f64; 6]) {
        for a in 0..self.components {
            self.stress[point + self.density.len() * PLACE[a]] = stress[a];
        }
    }

    /// Changes the state of each point that lives, and says in it that it does.
    fn change_living(&mut self, change: impl Fn(&mut [f64])) {
        let (material, n) = (self.material, self.density.len());
        for point in 0..n {
            let mut state: Vec<_> = self.state[point..].iter().step_by(n).copied().collect();
            if !material.history(&state).is_dead() {
                change(&mut state);
                material.history(&state).store(material, &mut state, 0, true);
                self.state[point..]
                    .iter_mut()
                    .step_by(n)
                    .zip(state)
                    .for_each(|(entry, value)| *entry = value);
            }
        }
    }

    /// Dead points stay in the block, with any F. That is replaced by one that fails, so that their state is kept.
    fn set_aside_the_dead(&self, chunk: &mut Chunk<'_>, len: usize) {
        for at in
            (0..chunk.points.len()).filter(|at| self.material.history(&chunk.states[at * len..]).is_dead())
        {
            (chunk.gradients[at], chunk.at_identity) = ([f64::NAN; 9], chunk.at_identity & !(1 << at));
        }
    }

    /// Takes the stress from the points that are dead, and from failing or molten ones that cannot go on.
    fn release_the_spent(&self, chunk: &mut Chunk<'_>, len: usize, statuses: &mut [Status]) {
        let material = self.material;
        for (at, point) in chunk.points.clone().enumerate() {
            let state = &mut chunk.states[at * len..][..len];
            let is_stuck =
                statuses[at] == Status::Cutback && material.is_spent(state, self.temperature[1][point]);
            let mut history = material.history(state);
            if is_stuck {
                (statuses[at], chunk.energies[at][1], chunk.idle[at], history) =
                    (Status::Success, 0.0, 1.0, history.killed());
                history.store(material, state, 0, true);
            }
            if is_stuck || history.is_dead() {
                (chunk.stresses[at], chunk.energies[at][0]) = ([0.0; 6], 0.0);
            }
        }
    }

    fn answer_elastically(&mut self) {
        let n = self.density.len();
        for point in 0..n {
            let tuned = self.material.at(self.temperature[0][point]);
            let moduli = tuned.as_deref().unwrap_or(self.material).elastic_moduli(&self.material.axes);
            let tensor = self.tensor(self.strain_increment, point);
            let mut strain = Sym(array![a < 6 => tensor[a] * if a < 3 { 1.0 } else { 2.0 }]);
            if self.shell {
                strain.0[2] = 0.0;
                strain.0[2] = -moduli.apply(&strain)[2] / moduli[2][2];
                self.strain_increment[point + 2 * n] = strain[2];
            }
            self.set_stress(point, &(Sym(self.tensor(self.stress, point)) + moduli.apply(&strain)).0);
        }
    }

    /// A stress at F = I may be an initial or an imported one.
    fn take_stress(&mut self, point: usize, settings: &Settings, state: &mut [f64]) -> Result<(), Error> {
        let (material, stress, temperature) =
            (self.material, self.tensor(self.stress, point), self.temperature[0][point]);
        if stress == [0.0; 6] {
            return Ok(());
        }
        if Material::is_virgin(state) {
            return material.carry_initial_stress(settings, stress, Some(temperature), state);
        }
        let arrival =
            Arrival { material, habits: self.habits, settings, stress, temperature, is_unstrained: true };
        if arrival.adopt(state)? && self.shell {
            // The thickness starts again too.
            self.state[point + self.density.len() * material.layout.thickness] = 0.0;
        }
        Ok(())
    }

    /// Updates a chunk's points as one batch.
    fn advance(&mut self, chunk: &mut Chunk<'_>) -> Result<(), Error> {
        let (material, first, len) = (self.material, chunk.points.start, self.material.state_len(self.shell));
        let (count, settings) =
            (chunk.points.len(), Settings::new(material, Form::Cauchy, self.clock, self.shell));
        chunk.gather(self);
        if material.can_fail() {
            self.set_aside_the_dead(chunk, len);
        }
        for at in (0..count).filter(|&at| chunk.at_identity >> at & 1 == 1) {
            self.take_stress(first + at, &settings, &mut chunk.states[at * len..][..len])?;
        }

        // By now a deleted element may have any length.
        let (mut statuses, mut lengths) = ([Status::Success; CHUNK], [f64::MIN_POSITIVE; CHUNK]);
        let given = self.length.filter(|_| material.is(READS_LENGTH)).map(|all| &all[first..][..count]);
        for (own, &length) in
            lengths.iter_mut().zip(given.unwrap_or_default()).filter(|it| (0.0..1e50).contains(it.1))
        {
            *own = own.max(length);
        }
        Points {
            deformation: chunk.gradients[..count].as_flattened(),
            temperature: Some(&self.temperature[1][first..][..count]),
            length: given.map(|_| &lengths[..count]),
            state: &mut chunk.states[..count * len],
            stress: chunk.stresses[..count].as_flattened_mut(),
            energy: Some(chunk.energies[..count].as_flattened_mut()),
            status: &mut statuses[..count],
            ..Points::default()
        }
        .update(material, &settings)?;
        if material.can_fail() || material.softens() {
            self.release_the_spent(chunk, len, &mut statuses);
        }
        let refuse =
            |at: usize, reason| Error::invalid(format!("point {} of a block: {reason}", first + at + 1));
        for (at, status) in statuses.into_iter().enumerate() {
            status.into_result().map_err(|error| refuse(at, error.to_string()))?;
        }
        chunk.scatter(self).map_err(|at| {
            let density = self.density[first + at];
            refuse(at, format!("the density is {density}, but it and the volume ratio must be above 0"))
        })
    }
}
