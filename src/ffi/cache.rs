//! Each thread's prepared materials, found again by the values of their constants.

use std::cell::RefCell;
use std::rc::Rc;

use libc::c_int;

use super::boundary::constants;
use crate::Error;
use crate::props::Prepared;

/// Constants that change with temperature make a new material at every call, so the cache is bounded.
const CAPACITY: usize = 32;

/// Once it is full, new constants retune a material of their shape. Every so often they get a place of their own
/// instead, so that two steady materials do not take turns in one.
const RETUNES_IN_A_ROW: usize = 255;

struct Cache {
    entries: Vec<Rc<Prepared>>,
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

/// The material of the host's constants, which is prepared only if this thread has not kept it.
///
/// # Safety
///
/// `props` is null or holds `nprops` numbers.
#[inline(always)]
pub unsafe fn prepared(props: *const f64, nprops: c_int) -> Result<Rc<Prepared>, Error> {
    // SAFETY: the caller's promise.
    let props = unsafe { constants(props, nprops) }?;
    let latest = |cache: &Cache| cache.entries.get(cache.latest).filter(|it| same(&it.props, props)).cloned();
    match CACHE.try_with(|cache| latest(&cache.borrow())) {
        Ok(Some(entry)) => Ok(entry),
        Ok(None) => CACHE.with_borrow_mut(|cache| cache.find(props)),
        Err(_) => Err(Error::invalid("logplast was called from a thread that is shutting down")),
    }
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
    fn find(&mut self, props: &[f64]) -> Result<Rc<Prepared>, Error> {
        self.latest = self.place_of(props)?;
        Ok(self.entries[self.latest].clone())
    }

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
            self.entries.push(Prepared::new(props)?.into());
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
            self.entries[self.oldest] = Prepared::new(props)?.into();
            return Ok(self.oldest);
        };
        if Rc::get_mut(&mut self.entries[place]).and_then(|entry| entry.retune(props)).is_none() {
            // The spoilt entry must go even if the constants are refused.
            self.entries.swap_remove(place);
            self.sums[place] = self.sums[CAPACITY - 1];
            return self.place_of(props);
        }
        Ok(place)
    }
}
