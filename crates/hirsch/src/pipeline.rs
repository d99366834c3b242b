//! Read, compute and write at once, in input order and in bounded memory.
//!
//! A reader thread draws chunks and hands each to the rayon pool. For each it queues a slot that
//! the result will arrive in, and the calling thread empties the slots in turn. The queue is
//! bounded, so the reader waits when the workers or the writer fall behind.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::failure::Result;

/// Enough waiting chunks that one slow chunk does not leave the other workers idle.
const CHUNKS_PER_THREAD: usize = 3;

/// Computes every chunk on the pool, and writes the results in the chunks' order.
///
/// It stops at the first failure in that order, so what is written before a failure does not depend
/// on the threads either.
pub(crate) fn run<C: Send, R: Send>(
    chunks: impl Iterator<Item = Result<C>> + Send,
    compute: impl Fn(C) -> Result<R> + Sync,
    mut write: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let (queue, slots) = sync_channel(CHUNKS_PER_THREAD * rayon::current_num_threads());
    let (backlog, stopped) = (&Backlog::new(), &AtomicBool::new(false));
    let perform = &|(chunk, result): (Result<C>, SyncSender<Result<R>>)| {
        if !stopped.load(Ordering::Relaxed) {
            // The slot is gone only if the writer has stopped.
            let _ = result.send(chunk.and_then(&compute));
        }
    };
    let read = move || {
        rayon::in_place_scope(|pool| {
            for chunk in chunks {
                let (result, slot) = sync_channel(1);
                let is_last = chunk.is_err();
                if backlog.push((chunk, result)) {
                    pool.spawn(move |_| backlog.work(perform));
                }
                if queue.send(slot).is_err() || is_last {
                    break;
                }
            }
        });
    };
    thread::scope(|threads| {
        threads.spawn(read);
        // A slot stays empty only if its worker panicked, and the scope passes that panic on.
        let mut results = slots.into_iter().map_while(|slot| slot.recv().ok());
        let outcome = results.try_for_each(|result| write(result?));
        stopped.store(true, Ordering::Relaxed);
        outcome
    })
}

/// The chunks that no thread has taken, and the number of tasks on the pool that have yet to start.
///
/// Left to itself, a thread of the pool helps with another's chunk before it takes a new one. The
/// two then wait for each other. So a task goes on from chunk to chunk, and threads share a chunk
/// only when there is no other.
struct Backlog<T>(Mutex<(VecDeque<T>, usize)>);

impl<T> Backlog<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn lock(&self) -> MutexGuard<'_, (VecDeque<T>, usize)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns whether to spawn a task, so that there is one for each chunk.
    fn push(&self, chunk: T) -> bool {
        let (chunks, tasks) = &mut *self.lock();
        chunks.push_back(chunk);
        let needs_task = *tasks < chunks.len();
        *tasks += usize::from(needs_task);
        needs_task
    }

    /// A task. One that starts while its thread waits within a chunk takes just one more, since
    /// the first cannot end before it.
    fn work(&self, perform: impl Fn(T)) {
        thread_local!(static IS_WORKING: Cell<bool> = const { Cell::new(false) });
        let first = {
            let (chunks, tasks) = &mut *self.lock();
            *tasks -= 1;
            chunks.pop_front()
        };
        let is_nested = IS_WORKING.replace(true);
        let more = std::iter::from_fn(|| if is_nested { None } else { self.lock().0.pop_front() });
        first.into_iter().chain(more).for_each(perform);
        IS_WORKING.set(is_nested);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use rayon::prelude::*;

    use super::*;
    use crate::failure::Failure;

    #[test]
    fn the_reader_stays_a_bounded_way_ahead_of_the_ordered_writer() {
        let (read, mut written) = (AtomicUsize::new(0), 0);
        let chunks = (0..5000).map(|_| Ok(read.fetch_add(1, Ordering::SeqCst)));
        let bound = CHUNKS_PER_THREAD * rayon::current_num_threads() + 2;
        let outcome = run(chunks, Ok, |number| {
            assert_eq!(number, written);
            assert!(read.load(Ordering::SeqCst) <= written + bound);
            written += 1;
            Ok(())
        });
        assert_eq!((outcome, written), (Ok(()), 5000));
    }

    #[test]
    fn chunks_that_spread_over_the_pool_are_all_written_in_order() {
        let compute = |end: u32| Ok((0..end + 1).into_par_iter().with_max_len(16).sum::<u32>());
        let mut written = Vec::new();
        let outcome = run((0..1000).map(Ok), compute, |sum| {
            written.push(sum);
            Ok(())
        });
        assert_eq!((outcome, written), (Ok(()), (0..1000).map(|n| n * (n + 1) / 2).collect()));
    }

    #[test]
    fn a_task_takes_every_chunk_unless_it_starts_within_one() {
        let (backlog, taken) = (Backlog::new(), Mutex::new(Vec::new()));
        assert!((0..4).all(|chunk| backlog.push(chunk)));
        backlog.work(|chunk| {
            if chunk == 0 {
                backlog.work(|chunk| taken.lock().unwrap().push(("inner", chunk)));
            }
            taken.lock().unwrap().push(("outer", chunk));
        });
        assert_eq!(
            *taken.lock().unwrap(),
            [("inner", 1), ("outer", 0), ("outer", 2), ("outer", 3)]
        );
        // Two tasks have yet to start, and they are enough for two more chunks.
        assert_eq!([4, 5, 6].map(|chunk| backlog.push(chunk)), [false, false, true]);
    }

    #[test]
    fn the_first_failure_in_order_ends_an_endless_input() {
        let compute = |number| if number < 7 { Ok(number) } else { Err(Failure::usage(number)) };
        let mut written = Vec::new();
        let outcome = run((0..).map(Ok), compute, |number| {
            written.push(number);
            Ok(())
        });
        assert_eq!((outcome, written), (Err(Failure::usage(7)), (0..7).collect()));
    }
}
