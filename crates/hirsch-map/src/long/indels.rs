//! Putting the gaps of a stitched alignment where a variant caller expects them.
//!
//! Each piece has its own gaps leftmost, but a pin can stand in the way of one. And under linear
//! gaps, an indel ties with the same letters in several gaps, with chance matches between them.
//! Neither move here lowers the score.

use hirsch_align::{Cigar, Op};

use super::path::Run;
use crate::bases::{OTHER, code};

/// Gaps are not joined across more matches than this, which chance does not give.
const MOST_BETWEEN: usize = 12;

/// The most gaps that are joined in one move.
const MOST_JOINED: usize = 256;

/// The same alignment of two whole sequences, with its indels in one piece and left-aligned.
pub(super) fn tidy(untidy: &[Run], query: &[u8], target: &[u8]) -> Cigar {
    let mut runs: Vec<Run> = Vec::with_capacity(untidy.len() + 1);
    let (mut row, mut column) = (0, 0);
    for &(op, length) in untidy {
        row += if op.has_query() { length } else { 0 };
        column += if op.has_target() { length } else { 0 };
        match op {
            Op::Insertion => add_gap(&mut runs, (op, length), &query[..row], &target[..column]),
            Op::Deletion => add_gap(&mut runs, (op, length), &target[..column], &query[..row]),
            Op::Match | Op::Mismatch => push(&mut runs, (op, length)),
        }
    }
    runs.into_iter().collect()
}

/// `gapped` is the sequence that has the gap's letters, up to their end, and `other` as far.
fn add_gap(runs: &mut Vec<Run>, (op, mut length): Run, mut gapped: &[u8], other: &[u8]) {
    let mut after = Vec::new();
    if let Some(joint) = joint(runs, (op, length), gapped, other) {
        runs.truncate(runs.len() - 2 * joint.gaps);
        push(runs, (Op::Match, joint.matches_before));
        after.push((Op::Match, joint.matches_after));
        (length, gapped) = (joint.length, &gapped[..gapped.len() - joint.matches_after]);
    }
    // The first column stays, so that the alignment does not come to start with a gap.
    while let [earlier @ .., (before, count)] = &mut runs[..] {
        if *before == op {
            length += *count;
        } else if before.has_query() && before.has_target() {
            let most = *count - usize::from(earlier.is_empty());
            let pairs = gapped.iter().rev().zip(gapped.iter().rev().skip(length));
            let moved = equal(pairs.take(most));
            if moved > 0 {
                after.push((*before, moved));
            }
            (*count, gapped) = (*count - moved, &gapped[..gapped.len() - moved]);
            if *count > 0 {
                break;
            }
        } else {
            break;
        }
        runs.pop();
    }
    runs.push((op, length));
    after.into_iter().rev().for_each(|run| push(runs, run));
}

/// One gap that can stand for a new one and some before it.
struct Joint {
    gaps: usize,
    length: usize,
    matches_before: usize,
    matches_after: usize,
}

/// The joint that takes in the most gaps.
fn joint(runs: &[Run], (op, mut length): Run, gapped: &[u8], other: &[u8]) -> Option<Joint> {
    let (mut found, mut matches) = (None, 0);
    for (gaps, pair) in (1..=MOST_JOINED).zip(runs.rchunks_exact(2)) {
        match *pair {
            [(earlier, letters), (Op::Match, between)]
                if earlier == op && between <= MOST_BETWEEN =>
            {
                (length, matches) = (length + letters, matches + between);
            }
            _ => break,
        }
        let (gapped, other) =
            (&gapped[gapped.len() - matches - length..], &other[other.len() - matches..]);
        let matches_before = equal(other.iter().zip(gapped));
        let matches_after = matches - matches_before;
        if equal(other.iter().rev().zip(gapped.iter().rev())) >= matches_after {
            found = Some(Joint { gaps, length, matches_before, matches_after });
        }
    }
    found
}

/// How many of the first pairs are of one base.
fn equal<'a>(pairs: impl Iterator<Item = (&'a u8, &'a u8)>) -> usize {
    pairs.take_while(|&(&a, &b)| code(a) == code(b) && code(a) != OTHER).count()
}

fn push(runs: &mut Vec<Run>, (op, length): Run) {
    match runs.last_mut() {
        Some((last, total)) if *last == op => *total += length,
        _ if length > 0 => runs.push((op, length)),
        _ => {}
    }
}
