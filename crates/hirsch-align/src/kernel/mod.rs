//! The kernels, which fill the dynamic-programming table of Needleman–Wunsch (global) and
//! Smith–Waterman (local) alignment.
//!
//! Rows are query letters and columns target letters: cell (i, j) scores the first i letters of
//! the query against the first j of the target. With a gap of length L costing open + L × extend
//! (Gotoh 1982),
//!
//! ```text
//! D(i, j) = max(D(i, j−1), H(i, j−1) − open) − extend
//! I(i, j) = max(I(i−1, j), H(i−1, j) − open) − extend
//! H(i, j) = max(H(i−1, j−1) + score(i, j), D(i, j), I(i, j))      and 0, if local
//! ```
//!
//! With linear gaps, open is 0, and D and I need no storage. With gap costs by letter, extend is
//! that of the target's letter j in D, and that of the query's letter i in I.
//!
//! [`batch`] is inter-sequence: it gives each of many pairs one vector lane (Rognes). [`sweep`] is
//! intra-sequence: it cuts one pair's table into [`tile`]s, and [`fill`] gives each to the
//! [`striped`] kernel (Farrar), the [`bit_parallel`] kernel (Myers) or the [`scalar`] reference.
//! [`band`] fills only a few diagonals of many short pairs, for the read mapper, and
//! [`banded_myers`] finds the edit distances from one sequence to many.

pub(crate) mod band;
pub(crate) mod banded_myers;
pub(crate) mod batch;
mod bit_parallel;
mod bits;
mod fill;
pub(crate) mod myers;
mod scalar;
pub(crate) mod single_distance;
mod striped;
pub(crate) mod sweep;
pub(crate) mod tile;

use std::cmp::Reverse;

use crate::scoring::{Matching, Reduction};

/// The codes of a query and a target.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub query: &'a [u8],
    pub target: &'a [u8],
}

impl Pair<'_> {
    pub(crate) fn cells(self) -> u64 {
        self.query.len() as u64 * self.target.len() as u64
    }

    /// Whether the letters match just if their codes are equal.
    fn matches_literally(self, reduction: Reduction) -> bool {
        !matches!(reduction.matching, Matching::Bases(_)) || self.has_plain_bases()
    }

    /// Whether two nucleotide sequences have only A, C, G and T, whose codes have one bit each.
    fn has_plain_bases(self) -> bool {
        // No early exit, so that this is vectorised.
        let more_bits = |any: u8, code: &u8| any | (code & code.wrapping_sub(1));
        self.query.iter().fold(0, more_bits) | self.target.iter().fold(0, more_bits) == 0
    }

    pub(crate) fn transposed(self) -> Self {
        Self { query: self.target, target: self.query }
    }
}

/// A cell in which an alignment may end, with its score.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct End {
    pub score: i64,
    pub row: usize,
    pub column: usize,
}

impl End {
    /// A placeholder that any real cell replaces.
    pub(crate) const NONE: Self = Self { score: i64::MIN, row: 0, column: 0 };

    /// Replaces this end if the given cell is better: a higher score or, on a tie, an earlier
    /// column and then an earlier row.
    #[inline]
    pub(crate) fn offer(&mut self, score: i64, row: usize, column: usize) {
        if (score, Reverse((column, row))) > (self.score, Reverse((self.column, self.row))) {
            *self = Self { score, row, column };
        }
    }
}

/// A filled table that the traceback can read, whichever kernel stored it.
pub(crate) trait Table {
    /// The score H of a cell.
    fn score(&self, row: usize, column: usize) -> i64;

    /// The score of a deletion that is already open in column 0 of this row. Only a table that is
    /// the right part of a larger one has such deletions.
    fn open_deletion(&self, _row: usize) -> Option<i64> {
        None
    }
}
