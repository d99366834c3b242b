//! The context that all kernels of one call share: costs, limits, buffers and progress.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::scoring::Costs;
use crate::simd::Vectors;

/// The context of one call, shared by its threads.
#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub costs: &'a Costs,
    /// `None` for the scalar level.
    pub vectors: Option<Vectors>,
    pub limits: Limits,
    pub tables: &'a Tables,
    pub meter: &'a Meter<'a>,
}

/// The sizes at which one method gives way to another. No result depends on them, so tests shrink
/// them to reach every method with short sequences.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    /// The most rows and columns of a tile, a multiple of 32. Larger tiles spend less on their
    /// edges, but skip dead cells less finely and need more cache.
    pub tile: usize,
    /// The width, in diagonals, of the first band in band doubling. A narrower one is quicker for
    /// very similar pairs, and needs more attempts for others.
    pub band: usize,
    /// The most cells of one pair's table that are stored for a traceback. Larger tables take
    /// Hirschberg's algorithm, which fills cells again in order to save memory.
    pub table: usize,
    /// The most vectors of a batch's table that are stored for a traceback.
    pub batch_table: usize,
    /// The fewest cells that repay the overhead of a parallel task.
    pub task: usize,
    /// Put pairs side by side in vectors even where that is slower.
    pub always_batch: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            tile: 2048,
            band: 256,
            table: 1 << 19,
            batch_table: 1 << 18,
            task: 1 << 20,
            always_batch: false,
        }
    }
}

/// Buffers for traceback tables. They are reused between calls, because the page faults of fresh
/// memory cost more than filling the table.
#[derive(Default)]
pub(crate) struct Tables {
    pub scores: Pool<i16>,
    pub words: Pool<u64>,
}

/// A pool of idle buffers, which any thread may borrow.
#[derive(Default)]
pub(crate) struct Pool<C>(Mutex<Vec<Vec<C>>>);

impl<C: Copy + Default> Pool<C> {
    /// Lends `cells` cells with arbitrary contents, starting on a cache line.
    pub(crate) fn lend<T>(&self, cells: usize, borrower: impl FnOnce(&mut [C]) -> T) -> T {
        const LINE: usize = 64;
        let free = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut buffer = free().pop().unwrap_or_default();
        if buffer.len() < cells + LINE {
            drop(buffer);
            buffer = vec![C::default(); cells + cells / 4 + LINE];
        }
        let skip = buffer.as_ptr().align_offset(LINE).min(LINE);
        let result = borrower(&mut buffer[skip..skip + cells]);
        free().push(buffer);
        result
    }
}

/// A callback that is told how many more cells are done.
pub(crate) type Progress = dyn Fn(u64) + Send + Sync;

/// Reports a call's progress. The reports add up to exactly the call's number of cells, however
/// many the kernels skip or repeat: any excess is dropped, and the rest is reported at the end.
pub(crate) struct Meter<'a> {
    progress: Option<&'a Progress>,
    left: AtomicU64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(progress: Option<&'a Progress>, cells: u64) -> Self {
        Self { progress, left: cells.into() }
    }

    pub(crate) fn add(&self, cells: u64) {
        let Some(progress) = self.progress else { return };
        let take = |left: u64| left.checked_sub(1).map(|_| left.saturating_sub(cells));
        if let Ok(left) = self.left.fetch_update(Relaxed, Relaxed, take) {
            progress(left.min(cells));
        }
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.add(u64::MAX);
    }
}
