//! The longest common substring. Of several, it is the first in the target, then in the query.
//!
//! If one sequence is short, this is the highest cell of
//!
//! ```text
//! L(i, j) = L(i−1, j−1) + 1 if the letters are equal, and otherwise 0
//! ```
//!
//! Otherwise it uses a suffix array of both sequences, built in linear time. The common prefix of
//! two suffixes is the minimum of the LCP array between them (Kasai et al. 2001).

use std::cmp::Reverse;
use std::iter::once;

use bio::data_structures::suffix_array::{lcp, suffix_array};

use crate::{Alignment, Op};

/// The table is used if the shorter sequence has at most this many letters. At that height, a
/// column of the table takes about as long as one letter of the suffix array.
const MAX_ROWS: usize = 1024;

/// A common substring. Longer and then earlier substrings compare as greater, so the maximum is the
/// one to report.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Common {
    length: usize,
    /// Its start in the target, and its start in the query.
    starts: Reverse<[usize; 2]>,
}

pub(super) fn alignment(query: &[u8], target: &[u8]) -> Alignment {
    let is_short = query.len().min(target.len()) <= MAX_ROWS;
    let Common { length, starts: Reverse([j, i]) } =
        if is_short { by_table(query, target) } else { by_suffixes(query, target) };
    let cigar = once((Op::Match, length)).collect();
    let (query, target) = (i..i + length, j..j + length);
    Alignment { score: length as i64, query, target, cigar, ..Alignment::default() }
}

pub(super) fn by_table(query: &[u8], target: &[u8]) -> Common {
    let is_transposed = query.len() > target.len();
    let (rows, columns) = if is_transposed { (target, query) } else { (query, target) };
    let [mut previous, mut current] = [(); 2].map(|()| vec![0_i16; rows.len() + 1]);
    let mut best = Common::default();
    for (column, letter) in (1..).zip(columns) {
        let mut longest = 0;
        for ((cell, diagonal), other) in current[1..].iter_mut().zip(&previous).zip(rows) {
            *cell = (diagonal + 1) * i16::from(other == letter);
            longest = longest.max(*cell);
        }
        let length = longest as usize;
        if length >= best.length.max(1) {
            let row = current.iter().take_while(|&&cell| cell < longest).count();
            let ends = if is_transposed { [row, column] } else { [column, row] };
            best = best.max(Common { length, starts: Reverse(ends.map(|end| end - length)) });
        }
        std::mem::swap(&mut previous, &mut current);
    }
    best
}

pub(super) fn by_suffixes(query: &[u8], target: &[u8]) -> Common {
    let suffixes = sorted_suffixes(query, target);
    // The text has no separator between query and target, so a match must be cut off at the end of
    // its own sequence. This gives a suffix's sequence (0 for the target), start and length.
    let side = |start: usize| match start.checked_sub(query.len()) {
        Some(start) => (0, start, target.len() - start),
        None => (1, start, query.len() - start),
    };

    // For each sequence, the longest prefix that the current suffix shares with one of its earlier
    // suffixes.
    let (mut reach, mut length) = ([0; 2], 0);
    for &(start, shared) in &suffixes {
        let (side, _, letters) = side(start);
        reach = reach.map(|reach| shared.min(reach));
        length = letters.min(reach[1 - side]).max(length);
        reach[side] = letters.max(reach[side]);
    }

    let first_of_group = |group: &[(usize, usize)]| {
        let first = |sequence| {
            let sides = group.iter().map(|&(start, _)| side(start));
            let long_enough =
                sides.filter(|&(side, _, letters)| side == sequence && letters >= length);
            long_enough.map(|(_, start, _)| start).min()
        };
        Some(Common { length, starts: Reverse([first(0)?, first(1)?]) })
    };
    let groups = suffixes.chunk_by(|_, &(_, shared)| shared >= length);
    groups.filter_map(first_of_group).max().unwrap_or_default()
}

/// The suffix array of the query followed by the target, with the LCP array: each suffix's start,
/// and the length of the prefix that it shares with the suffix before it.
fn sorted_suffixes(query: &[u8], target: &[u8]) -> Vec<(usize, usize)> {
    // `bio` needs a last byte that is below all others, so letters are shifted up by 1. If 255 is
    // among them, each letter is written as two bytes.
    let letters = query.iter().chain(target);
    let (width, mut text): (usize, Vec<u8>) = if letters.clone().all(|&code| code < u8::MAX) {
        (1, letters.map(|code| code + 1).collect())
    } else {
        (2, letters.flat_map(|code| [code / 16 + 1, code % 16 + 1]).collect())
    };
    text.push(0);
    let starts = suffix_array(&text);
    let mut min_shared = usize::MAX;
    let whole_letters = |(&start, shared): (&usize, isize)| {
        min_shared = min_shared.min(shared.max(0) as usize);
        let is_letter = start % width == 0;
        is_letter.then(|| (start / width, std::mem::replace(&mut min_shared, usize::MAX) / width))
    };
    starts.iter().zip(lcp(&text, &starts).iter()).filter_map(whole_letters).collect()
}
