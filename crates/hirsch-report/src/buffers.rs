//! The buffers of written sections, kept for later batches.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A larger buffer is freed, so that one huge record does not hold memory for the rest of a run.
const MAX_CAPACITY: usize = 4 << 20;

/// The most buffers that are kept. A pipeline in its steady state takes them as fast as they
/// return.
const MAX_BUFFERS: usize = 8;

/// A new buffer would be grown by copying, and its pages mapped and cleared, for every batch.
#[derive(Default)]
pub(crate) struct Buffers(Mutex<Vec<Vec<u8>>>);

impl Buffers {
    /// An empty buffer, with the capacity of an earlier one if there is any.
    pub(crate) fn take(&self) -> Vec<u8> {
        self.lock().pop().unwrap_or_default()
    }

    pub(crate) fn give_back(&self, mut buffer: Vec<u8>) {
        buffer.clear();
        let mut buffers = self.lock();
        if buffer.capacity() <= MAX_CAPACITY && buffers.len() < MAX_BUFFERS {
            buffers.push(buffer);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Buffers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffers").finish_non_exhaustive()
    }
}
