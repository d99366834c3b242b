//! Myers's bit-parallel step: the edit distance recurrence for as many rows as a word has bits.
//!
//! ```text
//! D(i, j) = min(D(i − 1, j − 1) + mismatch, D(i − 1, j) + 1, D(i, j − 1) + 1)
//! ```
//!
//! Neighbouring cells differ by −1, 0 or +1. So two words hold the differences down a column
//! without loss, and a few word operations yield those of the next column (Myers 1999; Hyyrö 2003
//! for columns of several blocks).

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

/// The bits in a machine word, and so the rows in a block.
pub(crate) const WORD_BITS: usize = 64;

/// Differences between neighbouring cells: a set bit in `plus` means +1, and in `minus` −1.
#[derive(Clone, Copy)]
pub(crate) struct Deltas<W> {
    pub plus: W,
    pub minus: W,
}

/// `W` is a word or a vector of words, with wrapping addition. Its lowest bit is the first row.
impl<W> Deltas<W>
where
    W: Copy
        + Add<Output = W>
        + BitAnd<Output = W>
        + BitOr<Output = W>
        + BitXor<Output = W>
        + Not<Output = W>,
{
    /// Turns the vertical differences of one column into those of the next. `matches` has a bit for
    /// each row that matches the next column's letter, and the lowest bit of `above` is the
    /// horizontal difference in the row above the block. Returns the horizontal difference in each
    /// row.
    #[inline(always)]
    pub(crate) fn advance(&mut self, matches: W, above: Self) -> Self {
        let Self { plus, minus } = *self;
        let (vertical, matches) = (matches | minus, matches | above.minus);
        let horizontal = (((matches & plus) + plus) ^ plus) | matches;
        let (rises, falls) = (minus | !(horizontal | plus), plus & horizontal);
        let (rises_above, falls_above) =
            ((rises + rises) | above.plus, (falls + falls) | above.minus);
        *self =
            Self { plus: falls_above | !(vertical | rises_above), minus: rises_above & vertical };
        Self { plus: rises, minus: falls }
    }
}
