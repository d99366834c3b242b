//! What every kernel needs to know of the call that it works for.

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
    /// The most rows and columns of a tile. A multiple of 32.
    pub tile: usize,
    /// The diagonals that the first attempt at a long pair may stray by.
    pub band: usize,
    /// The most cells of one pair's table that are kept for a traceback.
    pub table: usize,
    /// The same for a pair that shares vectors with others.
    pub batch_table: usize,
    /// The fewest cells that are worth a task of their own.
    pub task: usize,
    /// Put pairs side by side in vectors even where that is slower.
    pub always_batch: bool,
    /// Try local scores in 8 bits before 16.
    pub tries_bytes: bool,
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
            tries_bytes: true,
        }
    }
}

/// Buffers for traceback tables, kept between calls because fresh pages cost more than filling them.
#[derive(Default)]
pub(crate) struct Tables {
    pub scores: Pool<i16>,
    pub words: Pool<u64>,
}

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

/// Told how many more cells are done.
pub(crate) type Progress = dyn Fn(u64) + Send + Sync;

/// Reports a call's progress, which adds up to just its number of cells, however many of them the
/// kernels skip or repeat.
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
