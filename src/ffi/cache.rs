//! Each thread's prepared materials, found again by the values of their constants.

use std::cell::RefCell;

use crate::props::{Habits, read};
use crate::{Error, Material};

/// Constants that change with temperature make a new material at every call, so the cache is bounded.
const CAPACITY: usize = 32;

struct Entry {
    props: Box<[f64]>,
    material: Box<Material>,
    habits: Habits,
}

thread_local! {
    /// The most recently used first.
    static PREPARED: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// Calls `body` with the material of `props`, which is prepared only if this thread has not kept it.
#[inline(always)]
pub fn with_material<T>(props: &[f64], body: impl FnOnce(&Material) -> Result<T, Error>) -> Result<T, Error> {
    with_habits(
        props,
        #[inline(always)]
        |material, _| body(material),
    )
}

/// The same, with what the constants say of the host.
#[inline(always)]
pub fn with_habits<T>(
    props: &[f64],
    body: impl FnOnce(&Material, Habits) -> Result<T, Error>,
) -> Result<T, Error> {
    let lookup = PREPARED.try_with(|prepared| {
        let mut prepared = prepared.borrow_mut();
        if !prepared.first().is_some_and(|entry| same(&entry.props, props)) {
            bring_to_front(&mut prepared, props)?;
        }
        body(&prepared[0].material, prepared[0].habits)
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

#[inline(never)]
fn bring_to_front(prepared: &mut Vec<Entry>, props: &[f64]) -> Result<(), Error> {
    if let Some(index) = prepared.iter().position(|entry| same(&entry.props, props)) {
        prepared[..=index].rotate_right(1);
    } else {
        let blocks = read(props)?;
        let material = Box::new(Material::from_blocks(&blocks)?);
        prepared.truncate(CAPACITY - 1);
        prepared.insert(0, Entry { props: props.into(), material, habits: Habits::new(&blocks) });
    }
    Ok(())
}
