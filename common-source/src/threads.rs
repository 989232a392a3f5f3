//! Threads with stacks that are deep enough for any source within the limits.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{io, panic};

/// Several times what the deepest source needs. Only the part that is used takes memory.
const STACK_SIZE: usize = 256 << 20;

/// How many items a thread takes at a time. For no more than this, none is started.
const BATCH: usize = 128;
const MOST_THREADS: usize = 4;

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work)
}

fn join<T>(worker: ScopedJoinHandle<'_, T>) -> T {
    worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// Runs `work` on such a stack.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| spawn(scope, work).map(join))
}

/// The results of `work`, in the order of the items, whichever threads have shared them out.
pub fn in_parallel<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    in_parallel_with(items, || (), |(), item| work(item))
}

/// The same, where each thread first makes something of its own to work with.
pub fn in_parallel_with<I: Send, S, T: Send>(
    items: impl IntoIterator<Item = I>,
    start: impl Fn() -> S + Sync,
    work: impl Fn(&S, I) -> T + Sync,
) -> Vec<T> {
    let items = Vec::from_iter(items);
    let batches = items.len().div_ceil(BATCH);
    if batches <= 1 {
        let own = start();
        return items.into_iter().map(|item| work(&own, item)).collect();
    }
    let queue = Mutex::new((0_usize.., items.into_iter()));
    let next_batch = || {
        let (numbers, items) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
        let batch = Vec::from_iter(items.take(BATCH));
        numbers.next().filter(|_| !batch.is_empty()).map(|number| (number, batch))
    };
    let take_part = || {
        let own = start();
        let done = |(number, batch): (usize, Vec<I>)| {
            (number, Vec::from_iter(batch.into_iter().map(|item| work(&own, item))))
        };
        Vec::from_iter(std::iter::from_fn(next_batch).map(done))
    };
    let threads =
        thread::available_parallelism().map_or(1, NonZero::get).min(MOST_THREADS).min(batches);
    let mut done = thread::scope(|scope| {
        // The share of a thread that cannot be started falls to the others.
        let helpers = Vec::from_iter((1..threads).filter_map(|_| spawn(scope, take_part).ok()));
        let mut done = take_part();
        done.extend(helpers.into_iter().flat_map(join));
        done
    });
    done.sort_by_key(|(number, _)| *number);
    done.into_iter().flat_map(|(_, results)| results).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_items() {
        for count in [0, 1, BATCH, 20 * BATCH + 1] {
            assert!(in_parallel(0..count, |n| 2 * n).into_iter().eq((0..count).map(|n| 2 * n)));
        }
    }
}
