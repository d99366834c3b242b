//! The edit distance of one short pair, by [Myers's step](super::myers) in plain machine words.
//!
//! One pair would fill only one lane of a batch, and setting that up takes longer than this does.

use std::num::Wrapping;

use super::Pair;
use super::myers::{Deltas, WORD_BITS};
use crate::scoring::{Edits, Reduction};
#[cfg(test)]
use crate::tests::reached;

/// The most blocks of 64 rows. The table of matches grows with them, and is cleared for each pair.
const MAX_BLOCKS: usize = 4;

/// The most columns. A longer target has progress to report.
const MAX_COLUMNS: usize = 1 << 12;

/// The distance, unless the pair is long, or its letters do not match just when they are equal.
pub(crate) fn single_distance(pair: Pair, reduction: Reduction) -> Option<i64> {
    let (rows, blocks) = (pair.query.len(), pair.query.len().div_ceil(WORD_BITS));
    let is_short = blocks <= MAX_BLOCKS && pair.target.len() <= MAX_COLUMNS;
    if !(is_short && reduction.edits == Edits::All && pair.matches_literally(reduction)) {
        return None;
    }
    #[cfg(test)]
    reached::record(reached::Ran::SingleDistance);
    let mut rows_of = [[0_u64; MAX_BLOCKS]; 256];
    for (row, &letter) in pair.query.iter().enumerate() {
        rows_of[usize::from(letter)][row / WORD_BITS] |= 1 << (row % WORD_BITS);
    }
    let mut column = [Deltas { plus: Wrapping(!0), minus: Wrapping(0) }; MAX_BLOCKS];
    for &letter in pair.target {
        let mut above = Deltas { plus: Wrapping(1), minus: Wrapping(0) };
        for (down, &matches) in column[..blocks].iter_mut().zip(&rows_of[usize::from(letter)]) {
            let across = down.advance(Wrapping(matches), above);
            above = Deltas {
                plus: across.plus >> (WORD_BITS - 1),
                minus: across.minus >> (WORD_BITS - 1),
            };
        }
    }
    // The last cell is the one in row 0, plus the differences down the last column.
    let change = |(block, down): (usize, &Deltas<Wrapping<u64>>)| {
        let padding = ((block + 1) * WORD_BITS).saturating_sub(rows);
        let count = |word: Wrapping<u64>| i64::from((word << padding).0.count_ones());
        count(down.plus) - count(down.minus)
    };
    Some(pair.target.len() as i64 + column[..blocks].iter().enumerate().map(change).sum::<i64>())
}
