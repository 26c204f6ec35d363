//! What `solver.c` calls, from one thread. Each function returns 0 where it gives up.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use faer::Par;

use crate::factors::Factors;
use crate::matrix::{Given, Matrix, Pattern};

thread_local! {
    static LATEST: RefCell<Option<Factors>> = const { RefCell::new(None) };
}

unsafe extern "C" {
    fn logplast_order(size: i32, starts: *const u32, rows: *const u32, order: *mut u32);
}

fn with_latest(work: impl FnOnce(&mut Option<Factors>) -> Option<bool>) -> i32 {
    catch_unwind(AssertUnwindSafe(|| LATEST.with_borrow_mut(work))).is_ok_and(|it| it == Some(true)).into()
}

fn order(pattern: &Pattern) -> Vec<u32> {
    let mut order = vec![0; pattern.starts.len() - 1];
    // SAFETY: the arrays are those of a pattern with so many columns.
    unsafe {
        logplast_order(order.len() as i32, pattern.starts.as_ptr(), pattern.rows.as_ptr(), order.as_mut_ptr())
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
        let threads = if threads > 1 { Par::rayon(threads) } else { Par::Seq };
        *latest = Factors::new(Matrix::new(&given), latest.take(), order, threads);
        Some(latest.is_some())
    })
}

/// # Safety
///
/// `load` holds `size` numbers.
#[unsafe(no_mangle)]
unsafe extern "C" fn logplast_faer_solve(size: usize, load: *mut f64) -> i32 {
    // SAFETY: the caller's promise.
    with_latest(|latest| latest.as_ref()?.solve(unsafe { from_raw_parts_mut(load, size) }).map(|()| true))
}

#[unsafe(no_mangle)]
extern "C" fn logplast_faer_is_singular() -> i32 {
    with_latest(|latest| latest.as_ref().map(Factors::is_singular))
}

#[unsafe(no_mangle)]
extern "C" fn logplast_faer_free() {
    LATEST.set(None);
}
