//! Where the pieces along a chain stop belonging together.
//!
//! A poor stretch of a noisy read scores below 0, as an unrelated one does, so the score cannot tell
//! them apart. Edits can: aligning unrelated bases takes one for every two letters. An alignment's
//! *kinship* is the number of edits by which it stays under a somewhat lower rate.

use std::ops::Range;

use hirsch_align::{Alignment, Op};

/// Kinship is counted in these parts of an edit.
const EDIT: i64 = 200;

/// What each letter of either sequence adds: 44 edits in 100 pairs break even.
const LETTER: i64 = 44;

/// An alignment is split where its kinship falls by so many edits, which takes a gap of about 90
/// letters, or about 750 that are unrelated.
const DEEPEST_FALL: i64 = 68 * EDIT;

/// Some pieces in a row, and their score.
struct Stretch {
    pieces: Range<usize>,
    score: i64,
}

/// The runs of pieces that belong together, in order. Those that score under `least` are left out,
/// but for the best, which may be empty.
pub(super) fn stretches(pieces: &[Alignment], least: i64) -> Vec<Range<usize>> {
    let related: Vec<_> = related(pieces).into_iter().map(|run| gaining(pieces, run)).collect();
    let least = related.iter().flatten().map(|it| it.score).max().unwrap_or(0).min(least);
    let mut stretches = Vec::new();
    for mut run in related {
        run.retain(|stretch| stretch.score >= least);
        run.dedup_by(|next, kept| {
            let between = &pieces[kept.pieces.end..next.pieces.start];
            let score = kept.score + next.score + between.iter().map(|it| it.score).sum::<i64>();
            let edits = between.iter().flat_map(|piece| piece.cigar.runs());
            let is_bridged = score >= least && edits.map(kinship).sum::<i64>() >= 0;
            if is_bridged {
                *kept = Stretch { pieces: kept.pieces.start..next.pieces.end, score };
            }
            is_bridged
        });
        stretches.extend(run.into_iter().map(|stretch| stretch.pieces));
    }
    stretches
}

fn kinship((op, length): (Op, usize)) -> i64 {
    // A match, a mismatch, and a letter of either gap.
    [2 * LETTER, 2 * LETTER - EDIT, LETTER - EDIT, LETTER - EDIT][op as usize] * length as i64
}

/// The runs of pieces between those in which kinship has fallen too far.
fn related(pieces: &[Alignment]) -> Vec<Range<usize>> {
    let (mut runs, mut start, mut fall) = (Vec::new(), 0, 0);
    for (number, piece) in pieces.iter().enumerate() {
        let is_too_far = |run| {
            fall = (fall - kinship(run)).max(0);
            fall > DEEPEST_FALL
        };
        if piece.cigar.runs().any(is_too_far) {
            runs.push(start..number);
            (start, fall) = (number + 1, 0);
        }
    }
    runs.push(start..pieces.len());
    runs
}

/// The longest stretches of a run that neither start nor end with pieces that lose.
fn gaining(pieces: &[Alignment], run: Range<usize>) -> Vec<Stretch> {
    let (mut stretches, mut start) = (Vec::new(), run.start);
    while start <= run.end {
        let (mut best, mut score) = (Stretch { pieces: start..start, score: 0 }, 0);
        for (end, piece) in (start + 1..).zip(&pieces[start..run.end]) {
            score += piece.score;
            if score > best.score {
                best = Stretch { pieces: start..end, score };
            } else if score < 0 {
                break;
            }
        }
        start = best.pieces.end + 1;
        stretches.push(best);
    }
    stretches
}
