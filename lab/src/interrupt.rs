//! Long work that its caller can end, as Python does on Ctrl-C.

use std::cell::RefCell;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

thread_local! {
    /// Shared by all threads of one piece of work.
    pub(crate) static IS_ENDED: RefCell<Arc<AtomicBool>> = RefCell::default();
}

pub fn is_ended() -> bool {
    IS_ENDED.with_borrow(|it| it.load(Ordering::Relaxed))
}

/// Each inner loop calls it. It unwinds, since a fit takes an error for constants that are far off, and goes on.
pub fn allow() {
    if is_ended() {
        resume_unwind(Box::new(()));
    }
}

/// Does the work in a thread of its own, until `check` gives an error.
pub fn watch<T: Send, E>(work: impl FnOnce() -> T + Send, check: impl Fn() -> Result<(), E>) -> Result<T, E> {
    let (is_ended, (alive, death)) = (Arc::<AtomicBool>::default(), mpsc::channel::<()>());
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, || {
            let _alive = alive;
            IS_ENDED.set(is_ended.clone());
            work()
        });
        let (worker, mut verdict) = (worker.expect("a thread"), Ok(()));
        while verdict.is_ok()
            && death.recv_timeout(Duration::from_millis(50)) == Err(mpsc::RecvTimeoutError::Timeout)
        {
            verdict = check();
        }
        is_ended.store(true, Ordering::Relaxed);
        let result = worker.join();
        verdict.map(|()| result.unwrap_or_else(|panic| resume_unwind(panic)))
    })
}
