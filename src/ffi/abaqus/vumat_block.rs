//! What a VUMAT call means. Its arrays are (point, component), with the shears in the order 12, 23, 13.

use std::cell::RefCell;

use super::import::Arrival;
use crate::arrays::{LARGEST, Points};
use crate::material::Measure;
use crate::props::Habits;
use crate::tensor::{Mat3, Sym, array};
use crate::update::{Form, Settings, in_plane};
use crate::{Error, Material, Status};

/// VUMAT's place for each of the components 11 22 33 12 13 23.
const PLACE: [usize; 6] = [0, 1, 2, 3, 5, 4];
/// The points that are rearranged for one batch.
const CHUNK: usize = 32;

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
    pub duration: f64,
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
        let n = self.density.len();
        match phase {
            Phase::StartUp => self.answer_elastically(),
            // The host resets its stretch as well.
            Phase::Annealing => {
                self.state.fill(0.0);
                self.stress.fill(0.0);
            }
            Phase::Increment => STATES.with_borrow_mut(|states| {
                states.resize(states.len().max(CHUNK * self.material.state_len(self.shell)), 0.0);
                (0..n).step_by(CHUNK).try_for_each(|first| self.advance(first, CHUNK.min(n - first), states))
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

    /// The stretch stands for F, so the stress comes out corotated. A shell's thickness is left out.
    #[inline(always)]
    fn gradient(&self, when: usize, point: usize) -> Mat3<f64> {
        let stretch = Mat3::from_components(self.tensor(self.stretch[when], point));
        if self.shell { in_plane(&stretch.shifted(-1.0)).shifted(1.0) } else { stretch }
    }

    fn answer_elastically(&mut self) {
        let (moduli, n) = (self.material.elastic_moduli(&self.material.axes), self.density.len());
        for point in 0..n {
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

    /// Updates `count` points from `first` on, as one batch.
    fn advance(&mut self, first: usize, count: usize, states: &mut [f64]) -> Result<(), Error> {
        let (material, n, len) = (self.material, self.density.len(), self.material.state_len(self.shell));
        let settings =
            Settings { plane_stress: self.shell, ..Settings::new(material, Form::Cauchy, self.duration) };
        let (mut gradients, mut volumes) = ([[0.0; 9]; CHUNK], [[1.0; 2]; CHUNK]);
        for (at, state) in states.chunks_exact_mut(len).take(count).enumerate() {
            let point = first + at;
            let (start, end) = (self.gradient(0, point), self.gradient(1, point));
            (gradients[at], volumes[at]) = (end.columns(), [start.determinant(), end.determinant()]);
            state.iter_mut().enumerate().for_each(|(entry, value)| *value = self.state[point + n * entry]);
            if start == Mat3::identity() {
                self.take_stress(point, &settings, state)?;
            }
        }

        let (mut stresses, mut energies, mut statuses) =
            ([[0.0; 6]; CHUNK], [[0.0; 2]; CHUNK], [Status::Success; CHUNK]);
        Points {
            deformation: gradients.as_flattened(),
            temperature: Some(&self.temperature[1][first..]),
            state: states,
            state_stride: len,
            stress: stresses.as_flattened_mut(),
            energy: Some(energies.as_flattened_mut()),
            status: &mut statuses[..count],
            ..Points::default()
        }
        .update(material, &settings);

        for (at, state) in states.chunks_exact(len).take(count).enumerate() {
            let point = first + at;
            statuses[at]
                .into_result()
                .map_err(|error| Error::invalid(format!("point {} of a block: {error}", point + 1)))?;
            if self.shell {
                let thickness =
                    [self.state[point + n * material.layout.thickness], state[material.layout.thickness]];
                self.strain_increment[point + 2 * n] = thickness[1] - thickness[0];
                volumes[at] = [0, 1].map(|when| volumes[at][when] * thickness[when].exp());
            }
            let volume = if material.measure == Measure::Small {
                1.0
            } else {
                0.5 * (volumes[at][0] + volumes[at][1])
            };
            let per_mass = (self.density[point] * volume).recip();
            if !(per_mass > 0.0 && per_mass < LARGEST) {
                return Err(Error::invalid(format!(
                    "point {} of a block: the density is {} and the volume ratio {volume}, but both must be above 0",
                    point + 1,
                    self.density[point]
                )));
            }
            self.dissipation[point] += energies[at][1] * per_mass;
            self.internal_energy[point] = self.dissipation[point] + energies[at][0] * per_mass;
            self.set_stress(point, &stresses[at]);
            state.iter().enumerate().for_each(|(entry, &value)| self.state[point + n * entry] = value);
        }
        Ok(())
    }
}
