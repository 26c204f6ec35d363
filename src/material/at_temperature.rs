//! At one temperature, a material with tables is an ordinary material, which each thread keeps and retunes.

use std::cell::RefCell;

use super::Material;
use super::temperature::{Change, Segment, Temperatures};

struct Tuned {
    /// The id and the segment.
    key: (u64, usize),
    temperature: f64,
    material: Material,
    values: Vec<f64>,
}

const MOST_COPIES: usize = 64;

thread_local! {
    static COPIES: RefCell<Vec<Tuned>> = const { RefCell::new(Vec::new()) };
}

impl Segment<Material> {
    fn tune(&self, copy: &mut Tuned, temperature: f64) -> Option<()> {
        let (Tuned { material, values, .. }, [cold, hot]) = (copy, self.ends);
        let share = if hot > cold { ((temperature - cold) / (hot - cold)).clamp(0.0, 1.0) } else { 0.0 };
        for Change { block, nth, values: [cold, hot] } in &self.changes {
            values.clear();
            values.extend(
                cold.iter()
                    .zip(hot)
                    .map(|(cold, hot)| if cold == hot { *cold } else { cold * (1.0 - share) + hot * share }),
            );
            if **block == super::rate::CREEP.block {
                values[0] = super::rate::coefficient_between([cold, hot], share);
            }
            material.retune(block, *nth, values)?;
        }
        if !self.changes.is_empty() {
            material.derive();
        }
        let softening = material.effects.softening.map_or(1.0, |law| law.factor(temperature).0);
        for (index, (weight, _)) in
            material.plasticity.iter_mut().flat_map(|it| &mut it.hardening).enumerate()
        {
            *weight = softening * if index < self.cold_laws { 1.0 - share } else { share };
        }
        Some(())
    }
}

impl Material {
    /// Calls `body` with this material at one temperature. None if that is no number, or no material.
    #[inline]
    pub(crate) fn with_temperature<T>(&self, temperature: f64, body: impl FnOnce(&Self) -> T) -> Option<T> {
        let Some(all) = &self.temperatures else { return Some(body(self)) };
        if !temperature.is_finite() {
            return None;
        }
        COPIES.with_borrow_mut(|copies| {
            let place = all.place_of_copy(copies, temperature)?;
            Some(body(&copies[place].material))
        })
    }
}

impl Temperatures<Material> {
    /// The span of temperature over which the laws change, near this one.
    pub fn scale(&self, temperature: f64) -> f64 {
        let Segment { ends: [cold, hot], material, .. } = &self.segments[self.index(temperature)];
        let widths =
            [(hot > cold).then_some(hot - cold), material.effects.softening.map(|law| law.scale.width())];
        widths.into_iter().flatten().reduce(f64::min).unwrap_or(1.0)
    }

    fn place_of_copy(&self, copies: &mut Vec<Tuned>, temperature: f64) -> Option<usize> {
        let index = self.index(temperature);
        let (key, segment) = ((self.id, index), &self.segments[index]);
        let place = copies.iter().rposition(|copy| copy.key == key).unwrap_or_else(|| {
            copies.drain(..(copies.len() + 1).saturating_sub(MOST_COPIES));
            copies.push(Tuned {
                key,
                temperature: f64::NAN,
                material: segment.material.clone(),
                values: Vec::new(),
            });
            copies.len() - 1
        });
        let copy = &mut copies[place];
        if copy.temperature != temperature {
            copy.temperature = f64::NAN;
            segment.tune(copy, temperature)?;
            copy.temperature = temperature;
        }
        Some(place)
    }
}
