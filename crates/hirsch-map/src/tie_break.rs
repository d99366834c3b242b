//! The tie-break hash, which chooses among equally good places: evenly, and alike in every run.

use hirsch_align::Strand;

use crate::Read;

/// A hash of a read's name and letters.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TieBreak(u64);

impl TieBreak {
    pub(crate) fn new(read: Read) -> Self {
        Self([read.name, read.letters].into_iter().fold(1, |hash, bytes| {
            let (words, rest) = bytes.as_chunks();
            let words = words.iter().copied().map(u64::from_le_bytes);
            words.chain(rest.iter().copied().map(u64::from)).fold(hash, mix)
        }))
    }

    /// The hash of one place of the read. Among places that tie, the lowest hash wins.
    pub(crate) fn hash(self, record: usize, diagonal: i64, strand: Strand) -> u64 {
        [record as u64, diagonal as u64, strand as u64].into_iter().fold(self.0, mix)
    }
}

/// A multiply-and-fold hash. It is defined here so that no update of a dependency can move a read.
fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}
