//! Which bases of a reference any alignment covers.

use std::ops::Range;

const WORD_BITS: usize = u64::BITS as usize;

/// A bit for each base of the reference, whose records are laid end to end.
#[derive(Debug)]
pub struct Covered(Vec<u64>);

impl Covered {
    /// So many bases, of which none is covered.
    pub fn new(bases: usize) -> Self {
        Self(vec![0; bases.div_ceil(WORD_BITS)])
    }

    /// Marks some bases as covered.
    pub fn add(&mut self, bases: Range<usize>) {
        masks(bases).for_each(|(word, mask)| self.0[word] |= mask);
    }

    /// How many of these bases are covered.
    pub fn count(&self, bases: Range<usize>) -> usize {
        masks(bases).map(|(word, mask)| (self.0[word] & mask).count_ones() as usize).sum()
    }
}

/// The words that hold a range of bits: each one's index, and a mask of its bits in the range.
fn masks(bits: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    (bits.start / WORD_BITS..bits.end.div_ceil(WORD_BITS)).map(move |word| {
        let below = bits.start.saturating_sub(word * WORD_BITS);
        let above = ((word + 1) * WORD_BITS).saturating_sub(bits.end);
        (word, (u64::MAX << below) & (u64::MAX >> above))
    })
}
