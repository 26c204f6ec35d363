//! At one temperature, a material with tables is an ordinary material. Making one takes much longer than installing
//! the blocks that vary, so each thread keeps a few to lend.

use std::cell::RefCell;
use std::ops::Deref;

use super::Material;
use super::block::{Role, Values};
use super::kinematic::rescaling;
use super::layout::Records;
use super::temperature::{Change, Segment, Temperatures};
use crate::tensor::{Real, Tabulated};

/// A material at one temperature: itself, or a copy on loan.
pub struct Tuned<'a>(&'a Material, Option<Box<Spare>>);

struct Spare {
    /// The id of the tables, and the segment.
    key: (u64, usize),
    temperature: f64,
    material: Material,
    /// Room for a block's values and their slopes.
    room: [Vec<f64>; 2],
}

const MOST_SPARES: usize = 64;

thread_local! {
    #[allow(clippy::vec_box, reason = "a loan moves only the pointer")]
    static SPARES: RefCell<Vec<Box<Spare>>> = const { RefCell::new(Vec::new()) };
}

impl Deref for Tuned<'_> {
    type Target = Material;

    #[inline(always)]
    fn deref(&self) -> &Material {
        self.1.as_ref().map_or(self.0, |spare| &spare.material)
    }
}

impl Drop for Tuned<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(spare) = self.1.take() {
            give_back(spare);
        }
    }
}

fn give_back(spare: Box<Spare>) {
    SPARES.with_borrow_mut(|spares| {
        if spares.len() == MOST_SPARES {
            spares.remove(0);
        }
        spares.push(spare);
    });
}

impl Material {
    /// None if the temperature is no number, or the constants there are no material.
    #[inline(always)]
    pub(crate) fn at(&self, temperature: f64) -> Option<Tuned<'_>> {
        let Some(all) = &self.temperatures else { return Some(Tuned(self, None)) };
        Some(Tuned(self, Some(all.lend(temperature, None)?)))
    }

    /// The same for a point with this old state, whose backstresses may follow their moduli.
    #[inline(always)]
    pub(crate) fn for_point(&self, temperature: f64, old: Records<'_>) -> Option<Tuned<'_>> {
        let Some(all) = &self.temperatures else { return Some(Tuned(self, None)) };
        Some(Tuned(self, Some(all.lend(temperature, self.last_temperature.map(|place| old.data[place]))?)))
    }
}

impl Temperatures {
    fn lend(&self, temperature: f64, before: Option<f64>) -> Option<Box<Spare>> {
        let index = temperature.is_finite().then(|| self.index(temperature))?;
        let (key, segment) = ((self.id, index), &self.segments[index]);
        let kept =
            SPARES.with_borrow_mut(|all| all.iter().rposition(|it| it.key == key).map(|at| all.remove(at)));
        let mut spare = kept.unwrap_or_else(|| {
            Box::new(Spare {
                key,
                temperature: f64::NAN,
                material: segment.material.clone(),
                room: Default::default(),
            })
        });
        if spare.temperature != temperature {
            segment.tune(&mut spare, temperature)?;
        }
        for (nth, backstress) in
            spare.material.plasticity.iter_mut().flat_map(|it| &mut it.backstresses).enumerate()
        {
            let modulus = |temperature: f64| self.segments[self.index(temperature)].modulus(nth, temperature);
            backstress.carried = before
                .map_or(Real::one(), |before| rescaling::factor(modulus(temperature), modulus(before).value));
        }
        Some(spare)
    }
}

impl Segment {
    /// At a temperature of the table, the slope is the one above it.
    fn share(&self, temperature: f64) -> Tabulated {
        let [cold, hot] = self.ends;
        let share = (Tabulated::variable(temperature, 0) - cold) / Real::splat(hot - cold);
        Real::select(share.below(1.0), share.no_less_than(Real::zero()), Real::one())
    }

    /// C of a backstress.
    fn modulus(&self, nth: usize, temperature: f64) -> Tabulated {
        match self.changes.iter().find(|it| it.block.role == Role::Backstress && it.slot.nth == nth) {
            Some(Change { values: [cold, hot], .. }) => between(cold[0], hot[0], self.share(temperature)),
            None => Real::splat(self.material.backstresses()[nth].like().map_or(0.0, |[c, _]| c)),
        }
    }

    fn tune(&self, spare: &mut Spare, temperature: f64) -> Option<()> {
        let (Spare { material, room: [values, slopes], .. }, share) = (&mut *spare, self.share(temperature));
        for Change { block, slot, values: [cold, hot] } in &self.changes {
            values.resize(cold.len(), 0.0);
            slopes.resize(cold.len(), 0.0);
            for at in 0..cold.len() {
                // Where another constant of creep differs, ln A is linear, so that the rate lies between its neighbours'.
                let constant = match at == 0 && block.role == Role::Creep && cold[1..] != hot[1..] {
                    true => {
                        let value = cold[0].powf(1.0 - share.value) * hot[0].powf(share.value);
                        share.chain((value, value * (hot[0].ln() - cold[0].ln())))
                    }
                    false => between(cold[at], hot[at], share),
                };
                (values[at], slopes[at]) = (constant.value, constant.slopes[0]);
            }
            (block.install)(material, Values(values, slopes), *slot).ok()?;
        }
        if !self.changes.is_empty() {
            material.derive();
        }
        if let Some(laws) = &mut material.plasticity {
            for (index, (weight, _)) in laws.hardening.iter_mut().enumerate() {
                *weight = if index < self.cold_laws { -share + 1.0 } else { share };
            }
        }
        spare.temperature = temperature;
        Some(())
    }
}

fn between(cold: f64, hot: f64, share: Tabulated) -> Tabulated {
    share.chain((if cold == hot { cold } else { cold * (1.0 - share.value) + hot * share.value }, hot - cold))
}
