//! The least distance of a whole pattern at each end position in a text.
//!
//! ```text
//! D(0, j) = 0    D(i, 0) = i
//! D(i, j) = min(D(i − 1, j − 1) + mismatch, D(i − 1, j) + 1, D(i, j − 1) + 1)
//! ```
//!
//! Columns are held as differences, 64 rows to a word (Myers 1999). No diagonal ever falls, so the
//! last row within the bound moves down by at most one in each column, and the words below it are
//! left out (Ukkonen 1985).

use std::num::Wrapping;
use std::ops::Range;

use super::pattern::{Coding, Pattern, WORD};
use crate::kernel::myers::Deltas;

/// Calls `found(end, distance)` where the pattern ends within `bound` edits, on a letter in `lasts`.
pub(super) fn with_indels(
    pattern: &Pattern,
    bound: usize,
    text: &[u8],
    lasts: Range<usize>,
    mut found: impl FnMut(usize, usize),
) {
    let start = (lasts.start + 1).saturating_sub(pattern.len() + bound);
    let letters = text[start..lasts.end].iter().zip(start + 1..);
    let mut offer = |end, distance| {
        if distance <= bound && end > lasts.start {
            found(end, distance);
        }
    };
    let below = |distance, word| Word::below(distance, WORD.min(pattern.len() - word * WORD));
    if pattern.words() == 1 {
        let mut word = below(0, 0);
        for (&letter, end) in letters {
            word.advance(pattern.matching_rows(letter)[0], (0, 0));
            offer(end, word.distance);
        }
        return;
    }
    let first_column = (0..pattern.words().min(bound / WORD + 1)).map(|it| below(it * WORD, it));
    let mut words: Vec<_> = first_column.collect();
    for (&letter, end) in letters {
        let lowest = words[words.len() - 1].distance;
        if lowest <= bound && words.len() < pattern.words() {
            words.push(below(lowest, words.len()));
        }
        let rows = words.iter_mut().zip(pattern.matching_rows(letter));
        rows.fold((0, 0), |across, (word, &matches)| word.advance(matches, across));
        if let Some(last) = words.get(pattern.words() - 1) {
            offer(end, last.distance);
        }
        while words.len() > 1 && words[words.len() - 1].distance >= bound + WORD {
            words.pop();
        }
    }
}

/// The same for mismatches alone.
pub(super) fn without_indels(
    pattern: &Pattern,
    bound: usize,
    text: &[u8],
    lasts: Range<usize>,
    coding: &Coding,
    mut found: impl FnMut(usize, usize),
) {
    for end in (lasts.start + 1).max(pattern.len())..=lasts.end {
        if let Some(distance) = mismatches(pattern, &text[..end], bound, coding) {
            found(end, distance);
        }
    }
}

/// The mismatches between the pattern and the end of `text`, if it has room and they are in bound.
pub(super) fn mismatches(
    pattern: &Pattern,
    text: &[u8],
    bound: usize,
    coding: &Coding,
) -> Option<usize> {
    let text = &text[text.len().checked_sub(pattern.len())?..];
    pattern.codes.chunks(WORD).zip(text.chunks(WORD)).try_fold(0, |sum, (rows, letters)| {
        let differing = rows.iter().zip(letters).map(|(&p, &t)| u8::from(!coding.matches(p, t)));
        Some(sum + usize::from(differing.sum::<u8>())).filter(|&sum| sum <= bound)
    })
}

/// Up to 64 rows of a column.
#[derive(Clone, Copy)]
struct Word {
    down: Deltas<Wrapping<u64>>,
    last_row: usize,
    /// The value of the last row.
    distance: usize,
}

impl Word {
    /// Rows that each add 1 to the distance above them, which is the most that they can.
    fn below(distance: usize, rows: usize) -> Self {
        let down = Deltas { plus: Wrapping(u64::MAX), minus: Wrapping(0) };
        Self { down, last_row: rows - 1, distance: distance + rows }
    }

    /// Moves one column on. Takes whether the row above rises or falls, and says so of its last.
    #[inline]
    fn advance(&mut self, matches: u64, (rise, fall): (u64, u64)) -> (u64, u64) {
        let above = Deltas { plus: Wrapping(rise), minus: Wrapping(fall) };
        let rows = self.down.advance(Wrapping(matches), above);
        let [rise, fall] = [rows.plus, rows.minus].map(|rows| rows.0 >> self.last_row & 1);
        self.distance = self.distance + rise as usize - fall as usize;
        (rise, fall)
    }
}
