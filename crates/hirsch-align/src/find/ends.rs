//! The edit distance of a whole pattern at each end position in a text (Sellers 1980).
//!
//! ```text
//! D(0, j) = 0    D(i, 0) = i
//! D(i, j) = min(D(i − 1, j − 1) + mismatch, D(i − 1, j) + 1, D(i, j − 1) + 1)
//! ```
//!
//! Columns are stored as differences, in bit-parallel blocks of 64 rows (Myers 1999). Distances
//! never decrease along a diagonal, so the last row within the allowed edits moves down by at most
//! one in each column, and the blocks below it are skipped (Ukkonen 1985).

use std::num::Wrapping;
use std::ops::Range;

use super::pattern::{Coding, Pattern};
use crate::kernel::myers::{Deltas, WORD_BITS};

/// Calls `found(end, distance)` for each end within `max_edits` edits whose last letter is at an
/// index in `lasts`.
pub(super) fn with_indels(
    pattern: &Pattern,
    max_edits: usize,
    text: &[u8],
    lasts: Range<usize>,
    mut found: impl FnMut(usize, usize),
) {
    let start = (lasts.start + 1).saturating_sub(pattern.len() + max_edits);
    let letters = text[start..lasts.end].iter().zip(start + 1..);
    let mut offer = |end, distance| {
        if distance <= max_edits && end > lasts.start {
            found(end, distance);
        }
    };
    let below = |distance, word| {
        MyersBlock::below(distance, WORD_BITS.min(pattern.len() - word * WORD_BITS))
    };
    if pattern.words() == 1 {
        let mut word = below(0, 0);
        for (&letter, end) in letters {
            word.advance(pattern.matching_rows(letter)[0], (0, 0));
            offer(end, word.distance);
        }
        return;
    }
    let first_column = (0..pattern.words().min(max_edits / WORD_BITS + 1))
        .map(|word| below(word * WORD_BITS, word));
    let mut words: Vec<_> = first_column.collect();
    for (&letter, end) in letters {
        let lowest = words[words.len() - 1].distance;
        if lowest <= max_edits && words.len() < pattern.words() {
            words.push(below(lowest, words.len()));
        }
        let rows = words.iter_mut().zip(pattern.matching_rows(letter));
        rows.fold((0, 0), |across, (word, &matches)| word.advance(matches, across));
        if let Some(last) = words.get(pattern.words() - 1) {
            offer(end, last.distance);
        }
        while words.len() > 1 && words[words.len() - 1].distance >= max_edits + WORD_BITS {
            words.pop();
        }
    }
}

/// Like [`with_indels`], but allows only mismatches.
pub(super) fn without_indels(
    pattern: &Pattern,
    max_edits: usize,
    text: &[u8],
    lasts: Range<usize>,
    coding: &Coding,
    mut found: impl FnMut(usize, usize),
) {
    for end in (lasts.start + 1).max(pattern.len())..=lasts.end {
        if let Some(distance) = mismatches(pattern, &text[..end], max_edits, coding) {
            found(end, distance);
        }
    }
}

/// The number of mismatches between the pattern and the end of `text`. `None` if the text is too
/// short, or there are more than `max_edits`.
pub(super) fn mismatches(
    pattern: &Pattern,
    text: &[u8],
    max_edits: usize,
    coding: &Coding,
) -> Option<usize> {
    let text = &text[text.len().checked_sub(pattern.len())?..];
    pattern.codes.chunks(WORD_BITS).zip(text.chunks(WORD_BITS)).try_fold(
        0,
        |sum, (rows, letters)| {
            let differing =
                rows.iter().zip(letters).map(|(&p, &t)| u8::from(!coding.matches(p, t)));
            Some(sum + usize::from(differing.sum::<u8>())).filter(|&sum| sum <= max_edits)
        },
    )
}

/// One bit-parallel block: up to 64 rows of a column.
#[derive(Clone, Copy)]
struct MyersBlock {
    down: Deltas<Wrapping<u64>>,
    last_row: usize,
    /// The distance in the block's last row.
    distance: usize,
}

impl MyersBlock {
    /// A new block of `rows` rows below a cell with this `distance`. Each row is 1 more than the
    /// one above, which is the most that it can be.
    fn below(distance: usize, rows: usize) -> Self {
        let down = Deltas { plus: Wrapping(u64::MAX), minus: Wrapping(0) };
        Self { down, last_row: rows - 1, distance: distance + rows }
    }

    /// Advances by one column. Takes the horizontal difference in the row above the block, as a
    /// pair of bits (rise, fall), and returns the horizontal difference in the block's last row.
    #[inline]
    fn advance(&mut self, matches: u64, (rise, fall): (u64, u64)) -> (u64, u64) {
        let above = Deltas { plus: Wrapping(rise), minus: Wrapping(fall) };
        let rows = self.down.advance(Wrapping(matches), above);
        let [rise, fall] = [rows.plus, rows.minus].map(|rows| rows.0 >> self.last_row & 1);
        self.distance = self.distance + rise as usize - fall as usize;
        (rise, fall)
    }
}
