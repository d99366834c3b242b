//! The edit distance recurrence, for as many rows as a word has bits.
//!
//! ```text
//! D(i, j) = min(D(i − 1, j − 1) + mismatch, D(i − 1, j) + 1, D(i, j − 1) + 1)
//! ```
//!
//! Neighbouring cells differ by −1, 0 or +1. So two words hold the differences down a column, and a
//! few operations on them yield the next column's (Myers 1999; Hyyrö 2003 for words below words).

use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

/// Differences between neighbouring cells: a bit of `plus` for +1, one of `minus` for −1.
#[derive(Clone, Copy)]
pub(crate) struct Deltas<W> {
    pub plus: W,
    pub minus: W,
}

/// `W` is a word or a vector of words, whose sums wrap. Its lowest bit is the first row.
impl<W> Deltas<W>
where
    W: Copy
        + Add<Output = W>
        + BitAnd<Output = W>
        + BitOr<Output = W>
        + BitXor<Output = W>
        + Not<Output = W>,
{
    /// Moves the differences down a column on to the next column, whose letter `matches` some rows.
    /// Takes the difference along the row above, in the lowest bit, and returns those along each row.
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
