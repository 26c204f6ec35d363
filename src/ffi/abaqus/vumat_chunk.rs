//! From a VUMAT's columns to a batch's records and back, on lanes.

use std::ops::Range;

use super::vumat_block::Block;
use crate::arrays::LARGEST;
use crate::material::Measure;
use crate::material::layout::COMMON_LEN;
use crate::tensor::elementary::exp;
use crate::tensor::simd::on_lanes;
use crate::tensor::{Mask, Mat3, Real, array};
use crate::update::in_plane;

/// VUMAT's place for each of the components 11 22 33 12 13 23.
pub const PLACE: [usize; 6] = [0, 1, 2, 3, 5, 4];
/// The points that are rearranged for one batch.
pub const CHUNK: usize = 48;

pub struct Chunk<'a> {
    pub points: Range<usize>,
    pub gradients: [[f64; 9]; CHUNK],
    pub states: &'a mut [f64],
    pub stresses: [[f64; 6]; CHUNK],
    pub energies: [[f64; 2]; CHUNK],
    /// One bit for each point whose increment starts at F = I.
    pub at_identity: u64,
    /// 1 for a point that was not updated, whose volume means nothing.
    pub idle: [f64; CHUNK],
    /// det F at the start and at the end, without a shell's thickness.
    volumes: [[f64; CHUNK]; 2],
}

impl<'a> Chunk<'a> {
    #[inline(always)]
    pub fn new(states: &'a mut [f64]) -> Self {
        let (gradients, stresses, energies) = ([[0.0; 9]; CHUNK], [[0.0; 6]; CHUNK], [[0.0; 2]; CHUNK]);
        Self {
            points: 0..0,
            gradients,
            states,
            stresses,
            energies,
            at_identity: 0,
            idle: [0.0; CHUNK],
            volumes: [[0.0; CHUNK]; 2],
        }
    }

    pub fn gather(&mut self, block: &Block<'_>) {
        (self.at_identity, self.idle) = (0, [0.0; CHUNK]);
        on_lanes!(at < self.points.len(), R => self.gather_lanes::<R>(block, at));
    }

    /// Fails at a point that has no mass.
    pub fn scatter(&self, block: &mut Block<'_>) -> Result<(), usize> {
        let mut result = Ok(());
        on_lanes!(at < self.points.len(), R => result = result.and(self.scatter_lanes::<R>(block, at)));
        result
    }

    #[inline(always)]
    fn gather_lanes<R: Real>(&mut self, from: &Block<'_>, at: usize) {
        let (n, point, all) = (from.density.len(), self.points.start + at, Mask::splat(true));
        // The stretch stands for F, so the stress comes out corotated. A shell's thickness is left out.
        let [start, end] = array![when < 2 => {
            let stretch = Mat3::<R>::from_components(array![a < 6 => {
                if a < from.components { get(from.stretch[when], point + n * PLACE[a]) } else { R::zero() }
            }]);
            let stretch = if from.shell { in_plane(&stretch.shifted(-1.0)).shifted(1.0) } else { stretch };
            set(&mut self.volumes[when], at, stretch.determinant());
            stretch
        }];
        R::store(&end.columns(), self.gradients[at..].as_flattened_mut(), 9, all);
        let is_identity = start.shifted(-1.0).symmetric_norm_squared().at_most(R::zero());
        if is_identity.any() {
            (0..R::LANES)
                .for_each(|lane| self.at_identity |= u64::from(is_identity.lane(lane)) << (at + lane));
        }

        let (len, mut common) = (from.material.state_len(from.shell), [R::zero(); COMMON_LEN]);
        for entry in 0..COMMON_LEN {
            common[entry] = get(from.state, point + n * entry);
        }
        R::store(&common, &mut self.states[at * len..], len, all);
        for entry in COMMON_LEN..len {
            R::store(&[get(from.state, point + n * entry)], &mut self.states[at * len + entry..], len, all);
        }
    }

    #[inline(always)]
    fn scatter_lanes<R: Real>(&self, to: &mut Block<'_>, at: usize) -> Result<(), usize> {
        let (n, point, len) = (to.density.len(), self.points.start + at, to.material.state_len(to.shell));
        let (states, mut volumes) =
            (&self.states[at * len..], array![when < 2 => get::<R>(&self.volumes[when], at)]);
        if to.shell {
            let place = to.material.layout.thickness;
            let thickness = [get(to.state, point + n * place), R::load::<1>(&states[place..], len)[0]];
            set(to.strain_increment, point + 2 * n, thickness[1] - thickness[0]);
            volumes = array![when < 2 => volumes[when] * exp(thickness[when])];
        }
        // A melt goes on after any F.
        volumes[0] = R::select(volumes[0].above(0.0), volumes[0], volumes[1]);
        let volume =
            if to.material.measure == Measure::Small { R::one() } else { (volumes[0] + volumes[1]) * 0.5 };
        let per_mass = R::select(
            get::<R>(&self.idle, at).above(0.0),
            R::one(),
            (get::<R>(to.density, point) * volume).recip(),
        );
        let has_mass = per_mass.above(0.0) & per_mass.below(LARGEST);
        if !has_mass.all() {
            return Err(at + (0..R::LANES).take_while(|&lane| has_mass.lane(lane)).count());
        }
        let [stored, work] = R::load(self.energies[at..].as_flattened(), 2);
        let dissipation = work.fma(per_mass, get(to.dissipation, point));
        set(to.dissipation, point, dissipation);
        set(to.internal_energy, point, stored.fma(per_mass, dissipation));

        let stress = R::load::<6>(self.stresses[at..].as_flattened(), 6);
        for a in 0..to.components {
            set(to.stress, point + n * PLACE[a], stress[a]);
        }
        let common = R::load::<COMMON_LEN>(states, len);
        for entry in 0..COMMON_LEN {
            set(to.state, point + n * entry, common[entry]);
        }
        for entry in COMMON_LEN..len {
            set(to.state, point + n * entry, R::load::<1>(&states[entry..], len)[0]);
        }
        Ok(())
    }
}

#[inline(always)]
fn get<R: Real>(column: &[f64], at: usize) -> R {
    R::from_neighbours(&column[at..][..R::LANES])
}

#[inline(always)]
fn set<R: Real>(column: &mut [f64], at: usize, value: R) {
    value.to_neighbours(&mut column[at..][..R::LANES]);
}
