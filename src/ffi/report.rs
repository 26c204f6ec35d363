//! Messages for the user.

use std::cell::RefCell;
use std::ffi::CString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use libc::{c_char, c_int};

use crate::Error;

/// Where an error happened, as far as the host says. Any pointer may be null.
#[derive(Clone, Copy)]
pub struct Place {
    /// Up to 80 characters, ended by a blank or a zero if shorter.
    pub material: *const c_char,
    pub element: *const c_int,
    pub point: *const c_int,
}

impl Place {
    pub const UNKNOWN: Self =
        Self { material: std::ptr::null(), element: std::ptr::null(), point: std::ptr::null() };
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Keeps the message for `logplast_last_error`, and prints it unless this material has had it before.
///
/// # Safety
///
/// The pointers of `place` are null or valid.
#[cold]
pub unsafe fn report(error: &Error, place: Place) {
    // SAFETY: the caller's promise; reading stops at the name's end.
    let (name, element, point) = unsafe {
        let len = if place.material.is_null() { 0 } else { 80 };
        let bytes = (0..len).map(|at| place.material.add(at).cast::<u8>().read());
        let name: Vec<u8> = bytes.take_while(|&byte| byte > b' ').collect();
        (String::from_utf8_lossy(&name).into_owned(), place.element.as_ref(), place.point.as_ref())
    };
    let parts = [
        (!name.is_empty()).then(|| format!("material {name}")),
        element.map(|element| format!("element {element}")),
        point.map(|point| format!("point {point}")),
    ];
    let place = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let message = format!("logplast: {place}{}{error}", if place.is_empty() { "" } else { ": " });

    let mut hasher = DefaultHasher::new();
    (name, error.to_string()).hash(&mut hasher);
    print_once(hasher.finish(), &message);
    let _ = LAST_ERROR.try_with(|last| last.replace(CString::new(message).unwrap_or_default()));
}

fn print_once(key: u64, message: &str) {
    const MOST_MESSAGES: usize = 1000;
    static PRINTED: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    // Printing under the lock keeps another thread from stopping the job before the message is out.
    let mut printed = PRINTED.lock().unwrap_or_else(PoisonError::into_inner);
    if printed.len() < MOST_MESSAGES && !printed.contains(&key) {
        printed.push(key);
        print(message);
        if printed.len() == MOST_MESSAGES {
            print("logplast: further messages are not printed");
        }
    }
}

/// Unlike `eprintln`, this neither panics on a closed stream nor splits the line.
fn print(message: &str) {
    let _ = std::io::stderr().write_all(format!("{message}\n").as_bytes());
}

pub fn last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// A warning that is printed once in a process.
pub struct Warning {
    given: AtomicBool,
    text: &'static str,
}

impl Warning {
    pub const fn new(text: &'static str) -> Self {
        Self { given: AtomicBool::new(false), text }
    }

    #[inline(always)]
    pub fn give_if(&self, applies: impl FnOnce() -> bool) {
        if !self.given.load(Ordering::Relaxed) && applies() && !self.given.swap(true, Ordering::Relaxed) {
            print(&format!("logplast: warning: {}", self.text));
        }
    }
}
