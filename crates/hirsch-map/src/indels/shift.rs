//! Joining and left-aligning the gaps of a chained read, by shifting them along the alignment.
//!
//! The alignment between two pins has its own gaps leftmost, but a pin can stop a gap from moving
//! further left. And neighbouring gaps of one kind are joined if the matches between them also
//! match on one side of the joined gap. Neither move lowers the score.

use hirsch_align::{Cigar, Op};

use crate::bases::{OTHER, code};

type Run = (Op, usize);

/// Gaps are not joined across more matches than this, as a longer run of matches is unlikely to be
/// chance.
const MAX_BETWEEN: usize = 12;

/// The most gaps that are joined in one move, which keeps the time linear.
const MAX_JOINED: usize = 256;

/// The CIGAR of an alignment of all of `query` to all of `target`, with neighbouring gaps joined
/// and all gaps left-aligned.
pub(crate) fn join_and_left_align(cigar: &Cigar, query: &[u8], target: &[u8]) -> Cigar {
    let mut runs: Vec<Run> = Vec::with_capacity(cigar.runs().len() + 1);
    let (mut row, mut column) = (0, 0);
    for (op, length) in cigar.runs() {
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

/// Appends a gap, joined with earlier ones if possible and then shifted left. `gapped` is the
/// sequence that has the gap's letters, and `other` the other one. Both end where the gap does.
fn add_gap(runs: &mut Vec<Run>, (op, mut length): Run, mut gapped: &[u8], other: &[u8]) {
    let mut after = Vec::new();
    if let Some(joined) = joined(runs, (op, length), gapped, other) {
        runs.truncate(runs.len() - 2 * joined.gaps);
        push(runs, (Op::Match, joined.matches_before));
        after.push((Op::Match, joined.matches_after));
        (length, gapped) = (joined.length, &gapped[..gapped.len() - joined.matches_after]);
    }
    // The gap never moves past the first column, so that the alignment does not start with a gap.
    while let [earlier @ .., (before, count)] = &mut runs[..] {
        if *before == op {
            length += *count;
        } else if before.has_query() && before.has_target() {
            let max_shift = *count - usize::from(earlier.is_empty());
            let pairs = gapped.iter().rev().zip(gapped.iter().rev().skip(length));
            let moved = equal(pairs.take(max_shift));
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

/// One gap that can replace a new gap and the `gaps` before it, with their matches moved to its
/// sides.
struct JoinedGap {
    gaps: usize,
    length: usize,
    matches_before: usize,
    matches_after: usize,
}

/// The joined gap that replaces the most gaps at the end of `runs`.
fn joined(runs: &[Run], (op, mut length): Run, gapped: &[u8], other: &[u8]) -> Option<JoinedGap> {
    let (mut found, mut matches) = (None, 0);
    for (gaps, pair) in (1..=MAX_JOINED).zip(runs.rchunks_exact(2)) {
        match *pair {
            [(earlier, letters), (Op::Match, between)]
                if earlier == op && between <= MAX_BETWEEN =>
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
            found = Some(JoinedGap { gaps, length, matches_before, matches_after });
        }
    }
    found
}

/// The number of leading pairs that are two equal bases.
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
