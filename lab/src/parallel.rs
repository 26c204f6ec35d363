//! Independent pieces of work, on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::interrupt::{self, IS_ENDED};

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The results, in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (next, is_ended) = (AtomicUsize::new(0), IS_ENDED.with_borrow(Clone::clone));
    let worker = || {
        IS_ENDED.set(is_ended.clone());
        let indices =
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).inspect(|_| interrupt::allow());
        indices.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        let helpers: Vec<_> = (1..cores().min(items.len())).map(|_| scope.spawn(worker)).collect();
        let joined = helpers
            .into_iter()
            .flat_map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        worker().into_iter().chain(joined).collect()
    });
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
