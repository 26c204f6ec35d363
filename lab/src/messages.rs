//! What the user is told on the way: on standard error, unless the caller keeps it.

use std::cell::RefCell;
use std::io::Write;

thread_local! {
    static KEPT: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

#[macro_export]
macro_rules! say {
    ($($text:tt)*) => { $crate::messages::give(format!($($text)*)) };
}
pub use say;

pub fn give(line: String) {
    KEPT.with_borrow_mut(|kept| match kept {
        Some(lines) => lines.push(line),
        // A reader such as `head` may have gone, and the work goes on.
        None => _ = writeln!(std::io::stderr(), "{line}"),
    });
}

/// The result of some work, and what it would have said.
pub fn keeping_messages<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    KEPT.set(Some(vec![]));
    (work(), KEPT.take().unwrap_or_default())
}

pub fn are_kept() -> bool {
    KEPT.with_borrow(Option::is_some)
}
