//! The memory of a reference and its index: either built here, or a part of a mapped file.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use memmap2::{Mmap, MmapMut};

/// Bytes that never change. A clone shares them.
#[derive(Clone)]
pub(crate) struct Storage {
    map: Arc<Mmap>,
    range: Range<usize>,
}

/// Zeroed memory to build a [`Storage`] in. On Linux it asks for huge pages: an index is read at
/// random, and with small pages nearly every lookup would also miss the cache of page addresses.
pub(crate) fn zeroed(length: usize) -> std::io::Result<MmapMut> {
    let memory = MmapMut::map_anon(length)?;
    // This is only a hint, and a kernel without huge pages refuses it.
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Ok(memory)
}

impl Storage {
    /// `length` bytes that start as zeros, and that `fill` writes.
    ///
    /// # Panics
    ///
    /// If there is no memory for them.
    pub(crate) fn build(length: usize, fill: impl FnOnce(&mut [u8])) -> Self {
        let built = zeroed(length).and_then(|mut memory| {
            fill(&mut memory);
            memory.make_read_only()
        });
        built.unwrap_or_else(|error| panic!("no memory for {length} bytes: {error}")).into()
    }

    /// A part of it.
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let range = self.range.start + range.start..self.range.start + range.end;
        Self { map: self.map.clone(), range }
    }
}

impl From<Mmap> for Storage {
    fn from(map: Mmap) -> Self {
        Self { range: 0..map.len(), map: Arc::new(map) }
    }
}

impl Deref for Storage {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.map[self.range.clone()]
    }
}

impl fmt::Debug for Storage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}
