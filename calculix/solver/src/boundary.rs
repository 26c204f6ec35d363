//! What `solver.c` calls, from one thread. Each function returns 0 where it gives up.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use crate::matrix::{Given, Matrix};
use crate::system::System;

thread_local! {
    static LATEST: RefCell<Option<System>> = const { RefCell::new(None) };
}

unsafe extern "C" {
    fn logplast_order(size: i32, counts: *const i32, rows: *const i32, order: *mut u32);
}

fn with_latest(work: impl FnOnce(&mut Option<System>) -> Option<bool>) -> i32 {
    catch_unwind(AssertUnwindSafe(|| LATEST.with_borrow_mut(work))).is_ok_and(|it| it == Some(true)).into()
}

fn order(matrix: &Matrix) -> Vec<u32> {
    let mut order = vec![0; matrix.size()];
    // SAFETY: the arrays are those of a matrix with so many columns.
    unsafe {
        logplast_order(order.len() as i32, matrix.counts.as_ptr(), matrix.rows.as_ptr(), order.as_mut_ptr())
    };
    order
}

/// # Safety
///
/// The arrays are those of `Given`, for `size` columns and `len` entries below the diagonal. `upper` may be null.
#[unsafe(no_mangle)]
unsafe extern "C" fn logplast_faer_factorise(
    size: usize,
    len: usize,
    counts: *const i32,
    rows: *const i32,
    diagonal: *const f64,
    lower: *const f64,
    upper: *const f64,
    is_newton: bool,
    threads: usize,
) -> i32 {
    with_latest(|latest| {
        // SAFETY: the caller's promise.
        let given = unsafe {
            Given {
                counts: from_raw_parts(counts, size),
                rows: from_raw_parts(rows, len),
                diagonal: from_raw_parts(diagonal, size),
                lower: from_raw_parts(lower, len),
                upper: (!upper.is_null()).then(|| from_raw_parts(upper, len)),
            }
        };
        // Only the first call makes the pool.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global();
        let mut system = latest.take().unwrap_or_default();
        system.take(&given, is_newton, order)?;
        *latest = Some(system);
        Some(true)
    })
}

/// # Safety
///
/// `load` holds `size` numbers.
#[unsafe(no_mangle)]
unsafe extern "C" fn logplast_faer_solve(size: usize, load: *mut f64) -> i32 {
    // SAFETY: the caller's promise.
    with_latest(|latest| latest.as_mut()?.solve(unsafe { from_raw_parts_mut(load, size) }).map(|()| true))
}

/// # Safety
///
/// The arrays have the sizes of the latest matrix, and `values` holds `triangles` of it.
#[unsafe(no_mangle)]
unsafe extern "C" fn logplast_faer_give_back(
    size: usize,
    len: usize,
    triangles: usize,
    counts: *mut i32,
    rows: *mut i32,
    values: *mut f64,
) -> i32 {
    // SAFETY: the caller's promise.
    let (counts, rows, values) = unsafe {
        (
            from_raw_parts_mut(counts, size),
            from_raw_parts_mut(rows, len),
            from_raw_parts_mut(values, triangles * len),
        )
    };
    with_latest(|latest| {
        let matrix = latest.take()?.matrix;
        counts.copy_from_slice(&matrix.counts);
        rows.copy_from_slice(&matrix.rows);
        values.copy_from_slice(&matrix.values);
        Some(true)
    })
}

#[unsafe(no_mangle)]
extern "C" fn logplast_faer_is_singular() -> i32 {
    with_latest(|latest| latest.as_mut().map(System::is_singular))
}

#[unsafe(no_mangle)]
extern "C" fn logplast_faer_free() {
    LATEST.set(None);
}
