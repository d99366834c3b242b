//! Short calls, which run on the caller's own thread.
//!
//! The module never uses rayon's global pool. A child of `fork` would inherit that pool without its
//! threads, and wait for them for ever.

use std::mem;

use hirsch::Error;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

use crate::errors::guard;

/// A pair with fewer cells keeps the GIL, as it may be done before another thread could take it.
const KEEPS_GIL_BELOW: u64 = 1 << 18;

/// A pair with this many cells is a job, which Ctrl-C can stop. A smaller one takes a fraction of a
/// second even without vectors, and would not repay starting threads.
const JOB_FROM: u64 = 1 << 25;

/// The cells of a pair's table, with its first row and column.
pub(crate) fn cells(query: &[u8], target: &[u8]) -> u64 {
    (query.len() as u64 + 1).saturating_mul(target.len() as u64 + 1)
}

pub(crate) fn is_job(cells: u64) -> bool {
    cells >= JOB_FROM
}

/// Runs the `work` on a table of so many cells.
pub(crate) fn run_pair<T: Send>(
    py: Python<'_>,
    cells: u64,
    work: impl FnOnce() -> hirsch::Result<T> + Send,
) -> PyResult<T> {
    if cells < KEEPS_GIL_BELOW { run_here(work) } else { py.detach(|| run_here(work)) }
}

/// Runs `work`, and all its parallel parts, on this thread.
pub(crate) fn run_here<T>(work: impl FnOnce() -> hirsch::Result<T>) -> PyResult<T> {
    guard(|| {
        if rayon::current_thread_index().is_none() {
            // The thread becomes the only one of a pool, which it then belongs to for good.
            let pool = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
            mem::forget(pool.map_err(|error| Error::Data(error.to_string()))?);
        }
        work()
    })
}
