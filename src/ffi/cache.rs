//! Each thread's prepared materials, found again by the values of their constants.

use std::cell::RefCell;

use crate::props::{Habits, Prepared};
use crate::{Error, Material};

/// Constants that change with temperature make a new material at every call, so the cache is bounded.
const CAPACITY: usize = 32;

/// Once it is full, new constants retune a material of their shape. Every so often they get a place of their own
/// instead, so that two steady materials do not take turns in one.
const RETUNES_IN_A_ROW: usize = 255;

struct Cache {
    entries: Vec<Prepared>,
    /// Of each entry's constants.
    sums: [u64; CAPACITY],
    latest: usize,
    misses: usize,
    oldest: usize,
}

thread_local! {
    static CACHE: RefCell<Cache> =
        const { RefCell::new(Cache { entries: Vec::new(), sums: [0; CAPACITY], latest: 0, misses: 0, oldest: 0 }) };
}

/// Calls `body` with the material of `props`, and what they say of the host. It is prepared only if this thread has not
/// kept it.
#[inline(always)]
pub fn with_material<T>(
    props: &[f64],
    body: impl FnOnce(&Material, Habits) -> Result<T, Error>,
) -> Result<T, Error> {
    let lookup = CACHE.try_with(|cache| {
        let mut cache = cache.borrow_mut();
        if !cache.entries.get(cache.latest).is_some_and(|entry| same(&entry.props, props)) {
            cache.latest = cache.place_of(props)?;
        }
        let entry = &cache.entries[cache.latest];
        body(&entry.material, entry.habits)
    });
    lookup.unwrap_or_else(|_| Err(Error::invalid("logplast was called from a thread that is shutting down")))
}

/// Bit for bit, by the C library's `memcmp`.
#[inline(always)]
fn same(kept: &[f64], given: &[f64]) -> bool {
    // SAFETY: both slices have this many bytes.
    kept.len() == given.len()
        && unsafe { libc::memcmp(kept.as_ptr().cast(), given.as_ptr().cast(), size_of_val(kept)) } == 0
}

impl Cache {
    #[inline(never)]
    fn place_of(&mut self, props: &[f64]) -> Result<usize, Error> {
        let (sum, len) =
            (props.iter().fold(0u64, |sum, value| sum.wrapping_add(value.to_bits())), self.entries.len());
        if self.sums.contains(&sum)
            && let Some(place) =
                (0..len).find(|&at| self.sums[at] == sum && same(&self.entries[at].props, props))
        {
            return Ok(place);
        }
        let place = if len < CAPACITY {
            self.entries.push(Prepared::new(props)?);
            len
        } else {
            self.overwrite(props)?
        };
        self.sums[place] = sum;
        Ok(place)
    }

    fn overwrite(&mut self, props: &[f64]) -> Result<usize, Error> {
        self.misses = self.misses.wrapping_add(1);
        let mut from_latest = (0..CAPACITY).map(|offset| (self.latest + offset) % CAPACITY);
        let mut alike = from_latest.find(|&at| self.entries[at].has_shape_of(props));
        if self.misses.is_multiple_of(RETUNES_IN_A_ROW) {
            alike = None;
        }
        let Some(place) = alike else {
            self.oldest = (self.oldest + 1) % CAPACITY;
            self.entries[self.oldest] = Prepared::new(props)?;
            return Ok(self.oldest);
        };
        if self.entries[place].retune(props).is_none() {
            // The spoilt entry must go even if the constants are refused.
            self.entries.swap_remove(place);
            self.sums[place] = self.sums[CAPACITY - 1];
            return self.place_of(props);
        }
        Ok(place)
    }
}
