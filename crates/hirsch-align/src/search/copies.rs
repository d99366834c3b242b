//! Several alignments with one target, of which each is the best that shares no target letter with
//! those before it.
//!
//! The target is cut into overlapping *pieces*, each scored once. If no better piece overlaps a
//! piece, nothing can take letters from its best alignment, so that is one of the copies. It is
//! traced, its letters are cut out of all pieces, and only what is left of those is scored again.
//! Many copies are settled in one such round. `docs/exactness.md` has the argument.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::placement::Placement;
use crate::kernel::Pair;
use crate::plan::{Call, Planner, ScoreAndEnd};
use crate::{Alignment, Strand};

/// The step from one piece to the next, as a multiple of the *reach*: the most target letters that
/// an optimal alignment can cover. Pieces overlap by one reach, so a shorter step scans more letters
/// twice, and a longer one leaves more to score again after each copy is cut out.
const STEP_REACHES: usize = 16;

/// Problems are solved together until they have this many pieces: enough to fill the vectors, in
/// bounded memory.
const PIECES_AT_ONCE: usize = 1 << 13;

/// A part of a target in one reading, with the query that is aligned to it.
#[derive(Debug, Clone)]
pub(crate) struct Stretch<'a> {
    /// The letter codes of the query, already on its strand.
    pub query: &'a [u8],
    /// The letter codes of the whole target, or of a whole reading frame.
    pub target: &'a [u8],
    /// The part of `target` to search.
    pub range: Range<usize>,
    pub placement: Placement,
}

/// One query against one target.
pub(crate) struct Problem<'a> {
    /// Where to look. Ties go to the earlier stretch, and within it to the earlier end.
    pub stretches: Vec<Stretch<'a>>,
    /// The least score of a copy.
    pub min_score: i64,
}

/// One of the alignments, in the positions of its stretch's `query` and `target`.
pub(crate) struct Found {
    pub stretch: usize,
    pub alignment: Alignment,
}

/// The order of alignments, best first: by score, stretch and end.
type Rank = (Reverse<i64>, usize, usize);

#[derive(Clone)]
struct Piece {
    stretch: usize,
    range: Range<usize>,
    /// Alignments that end at or before this position are the previous piece's.
    overlap_end: usize,
    /// `None` until it is scored.
    optimum: Option<ScoreAndEnd>,
}

/// A problem while it is solved.
struct Progress<'a> {
    problem: &'a Problem<'a>,
    pieces: Vec<Piece>,
    found: Vec<Found>,
}

impl Call<'_> {
    /// Up to `count` copies for each problem, best first. An alignment without target letters, as
    /// infix mode allows, ends the list, and is left out unless it is the first. The mode must be
    /// local or infix.
    pub(crate) fn copies(&self, problems: &[Problem], count: usize) -> Vec<Vec<Found>> {
        let planner = self.planner(Strand::Forward);
        let (mut batches, mut first, mut pieces) = (Vec::new(), 0, 0);
        for (index, problem) in problems.iter().enumerate() {
            pieces += problem.pieces(planner).count();
            if pieces >= PIECES_AT_ONCE || index + 1 == problems.len() {
                batches.push(&problems[first..=index]);
                (first, pieces) = (index + 1, 0);
            }
        }
        batches.par_iter().flat_map_iter(|batch| solve(planner, batch, count)).collect()
    }
}

fn solve(planner: Planner, problems: &[Problem], count: usize) -> Vec<Vec<Found>> {
    let start =
        |problem| Progress { problem, pieces: problem.pieces(planner).collect(), found: vec![] };
    let mut all: Vec<Progress> = problems.iter().map(start).collect();
    while all.iter().any(|progress| !progress.pieces.is_empty()) {
        score_new_pieces(planner, &mut all);
        let (mut owners, mut pairs, mut optima) = (Vec::new(), Vec::new(), Vec::new());
        for (owner, progress) in all.iter_mut().enumerate() {
            for piece in progress.take_settled(count) {
                pairs.push(progress.problem.pair(&piece));
                optima.push(piece.optimum.clone());
                owners.push((owner, piece));
            }
        }
        let mut taken = vec![Vec::new(); all.len()];
        for ((owner, piece), mut alignment) in owners.into_iter().zip(planner.align(&pairs, optima))
        {
            alignment.shift_target(piece.range.start);
            let (progress, stretch) = (&mut all[owner], piece.stretch);
            if !alignment.target.is_empty() {
                let placement = progress.problem.stretches[stretch].placement;
                taken[owner].push(placement.letters(&alignment.target));
                progress.pieces.push(piece);
            }
            progress.found.push(Found { stretch, alignment });
        }
        all.iter_mut().zip(taken).for_each(|(progress, taken)| progress.cut_out(taken));
    }
    all.into_iter().map(|progress| progress.finish(count)).collect()
}

/// Scores the pieces that have no score, and drops those below their problem's least score.
fn score_new_pieces(planner: Planner, all: &mut [Progress]) {
    let mut pairs = Vec::new();
    for Progress { problem, pieces, .. } in all.iter_mut() {
        let highest = planner.engine.costs.highest;
        pieces.retain(|piece| piece.range.len() as i64 * highest >= problem.min_score);
        let new = pieces.iter().filter(|piece| piece.optimum.is_none());
        pairs.extend(new.map(|piece| problem.pair(piece)));
    }
    let mut optima = planner.score(&pairs).into_iter();
    for Progress { problem, pieces, .. } in all {
        let new = pieces.iter_mut().filter(|piece| piece.optimum.is_none());
        new.for_each(|piece| piece.optimum = optima.next());
        pieces.retain(|piece| piece.score() >= problem.min_score);
    }
}

impl Progress<'_> {
    /// Drops the pieces that cannot give one of the best `count` copies. Then removes and returns
    /// those that are ready to trace: they rank among the best, and no better piece overlaps them.
    fn take_settled(&mut self, count: usize) -> Vec<Piece> {
        self.found.sort_by_key(Found::rank);
        self.found.truncate(count);
        if let Some(last) = self.found.last().filter(|_| self.found.len() == count) {
            self.pieces.retain(|piece| piece.rank() < last.rank());
        }
        let mut ranks: Vec<_> = self.pieces.iter().map(Piece::rank).collect();
        let too_low = (count < ranks.len()).then(|| *ranks.select_nth_unstable(count).1);

        let letters = |piece: &Piece| self.problem.letters(piece);
        self.pieces.sort_by_key(|piece| letters(piece).start);
        let mut waits = vec![false; self.pieces.len()];
        for (first, piece) in self.pieces.iter().enumerate() {
            let later = self.pieces.iter().enumerate().skip(first + 1);
            for (second, other) in
                later.take_while(|(_, other)| letters(other).start < letters(piece).end)
            {
                waits[if piece.rank() <= other.rank() { second } else { first }] = true;
            }
        }
        let mut waits = waits.into_iter();
        let is_settled = |piece: &mut Piece| {
            waits.next() == Some(false) && too_low.is_none_or(|too_low| piece.rank() <= too_low)
        };
        self.pieces.extract_if(.., is_settled).collect()
    }

    /// Cuts disjoint ranges of target letters out of all pieces.
    fn cut_out(&mut self, mut taken: Vec<Range<usize>>) {
        taken.sort_unstable_by_key(|letters| letters.start);
        for piece in std::mem::take(&mut self.pieces) {
            let letters = self.problem.letters(&piece);
            let first = taken.partition_point(|taken| taken.end <= letters.start);
            let inside = taken[first..].iter().take_while(|taken| taken.start < letters.end);
            let placement = self.problem.stretches[piece.stretch].placement;
            let mut holes: Vec<_> = inside.map(|taken| placement.positions(taken)).collect();
            if holes.is_empty() {
                self.pieces.push(piece);
                continue;
            }
            holes.sort_unstable_by_key(|hole| hole.start);
            let mut start = piece.range.start;
            for hole in holes.into_iter().chain(std::iter::once(piece.range.end..piece.range.end)) {
                if hole.start > start.max(piece.overlap_end) {
                    self.pieces.push(Piece { range: start..hole.start, optimum: None, ..piece });
                }
                start = start.max(hole.end);
            }
        }
    }

    fn finish(mut self, count: usize) -> Vec<Found> {
        self.found.sort_by_key(Found::rank);
        let empty = self.found.iter().position(|found| found.alignment.target.is_empty());
        self.found.truncate(empty.map_or(count, |index| index.clamp(1, count)));
        self.found
    }
}

impl<'a> Problem<'a> {
    fn pieces(&self, planner: Planner) -> impl Iterator<Item = Piece> {
        self.stretches.iter().enumerate().flat_map(
            move |(stretch, Stretch { query, range, .. })| {
                let reach = planner.optimal_reach_from(query.len(), self.min_score);
                let step = reach.map_or(usize::MAX, |reach| reach.max(1) * STEP_REACHES);
                (range.start..range.end.max(range.start + 1)).step_by(step).map(
                    move |overlap_end| {
                        let start = overlap_end.saturating_sub(reach.unwrap_or(0)).max(range.start);
                        let end = range.end.min(overlap_end.saturating_add(step));
                        Piece { stretch, range: start..end, overlap_end, optimum: None }
                    },
                )
            },
        )
    }

    fn pair(&self, piece: &Piece) -> Pair<'a> {
        let Stretch { query, target, .. } = self.stretches[piece.stretch];
        Pair { query, target: &target[piece.range.clone()] }
    }

    fn letters(&self, piece: &Piece) -> Range<usize> {
        self.stretches[piece.stretch].placement.letters(&piece.range)
    }
}

impl Piece {
    fn score(&self) -> i64 {
        self.optimum.as_ref().map_or(i64::MAX, |optimum| optimum.score)
    }

    fn rank(&self) -> Rank {
        (Reverse(self.score()), self.stretch, self.range.end)
    }
}

impl Found {
    fn rank(&self) -> Rank {
        (Reverse(self.alignment.score), self.stretch, self.alignment.target.end)
    }
}
