//! Several alignments with one target, of which each is the best that shares no target letter with
//! those before it. Along the query, the same holds with the query in the target's place.
//!
//! The target is cut into overlapping *pieces*, each scored once. If no better piece overlaps a
//! piece, nothing can take letters from its best alignment, so that is one of the copies. It is
//! traced, its letters are cut out of all pieces, and only what is left of those is scored again.
//! Many copies are settled in one such round. `docs/exactness.md` has the argument.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::Along;
use crate::kernel::Pair;
use crate::plan::{Call, Planner, ScoreAndEnd};
use crate::views::Placement;
use crate::{Alignment, Strand};

/// The step from one piece to the next, as a multiple of the *reach*: the most target letters that
/// an optimal alignment can cover. Pieces overlap by one reach, so a shorter step scans more letters
/// twice, and a longer one leaves more to score again after each copy is cut out.
const STEP_REACHES: usize = 16;

/// Problems are solved together until they have this many pieces: enough to fill the vectors, in
/// bounded memory.
const PIECES_AT_ONCE: usize = 1 << 13;

/// Parts of a query's view and of a target's view. Each field has the query's first.
#[derive(Debug, Clone)]
pub(super) struct Stretch<'a> {
    /// The letter codes of the whole views.
    pub codes: [&'a [u8]; 2],
    /// The parts to search.
    pub ranges: [Range<usize>; 2],
    pub placements: [Placement; 2],
}

/// One query against one target.
pub(super) struct Problem<'a> {
    /// Where to look. Ties go to the earlier stretch, and within it to the earlier end.
    pub stretches: Vec<Stretch<'a>>,
    /// The sequence that is cut into pieces, and whose letters the copies do not share.
    pub along: Along,
    /// The least score of the first copy, and of those after it.
    pub min_score: i64,
    pub min_further_score: i64,
}

/// One of the alignments, in the positions of its stretch's views.
pub(super) struct Found {
    pub stretch: usize,
    pub alignment: Alignment,
    /// Its range on the sequence that is cut.
    range: Range<usize>,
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
    pub(super) fn copies(&self, problems: &[Problem], count: usize) -> Vec<Vec<Found>> {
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
            let (progress, stretch) = (&mut all[owner], piece.stretch);
            let [query, target] = progress.problem.ranges(&piece);
            alignment.shift_query(query.start);
            alignment.shift_target(target.start);
            let range = [&alignment.query, &alignment.target][progress.problem.side()].clone();
            if !range.is_empty() {
                taken[owner].push(progress.problem.placement(stretch).letters(&range));
                progress.pieces.push(piece);
            }
            progress.found.push(Found { stretch, alignment, range });
        }
        all.iter_mut().zip(taken).for_each(|(progress, taken)| progress.cut_out(taken));
    }
    all.into_iter().map(|progress| progress.finish(count)).collect()
}

/// Scores the pieces that have no score, and drops those that score too little for a copy.
fn score_new_pieces(planner: Planner, all: &mut [Progress]) {
    let mut pairs = Vec::new();
    for Progress { problem, pieces, found } in all.iter_mut() {
        let highest = planner.engine.costs.highest;
        let least = if found.is_empty() { problem.min_score } else { problem.min_further_score };
        pieces.retain(|piece| piece.range.len() as i64 * highest >= least);
        let new = pieces.iter().filter(|piece| piece.optimum.is_none());
        pairs.extend(new.map(|piece| problem.pair(piece)));
    }
    let mut optima = planner.score(&pairs).into_iter();
    for Progress { problem, pieces, found } in all {
        let new = pieces.iter_mut().filter(|piece| piece.optimum.is_none());
        new.for_each(|piece| piece.optimum = optima.next());
        let first = pieces.iter().map(Piece::rank).min().filter(|_| found.is_empty());
        pieces.retain(|piece| match Some(piece.rank()) == first {
            true => piece.score() >= problem.min_score,
            false => piece.score() >= problem.min_further_score,
        });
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

    /// Cuts disjoint ranges of letters out of all pieces.
    fn cut_out(&mut self, mut taken: Vec<Range<usize>>) {
        taken.sort_unstable_by_key(|letters| letters.start);
        for piece in std::mem::take(&mut self.pieces) {
            let letters = self.problem.letters(&piece);
            let first = taken.partition_point(|taken| taken.end <= letters.start);
            let inside = taken[first..].iter().take_while(|taken| taken.start < letters.end);
            let placement = self.problem.placement(piece.stretch);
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
        let empty = self.found.iter().position(|found| found.range.is_empty());
        self.found.truncate(empty.map_or(count, |index| index.clamp(1, count)));
        self.found
    }
}

impl<'a> Problem<'a> {
    /// The index of the sequence that is cut, in the fields of a [`Stretch`].
    fn side(&self) -> usize {
        usize::from(self.along == Along::Target)
    }

    fn pieces(&self, planner: Planner) -> impl Iterator<Item = Piece> {
        self.stretches.iter().enumerate().flat_map(move |(stretch, Stretch { ranges, .. })| {
            // A query starts as one piece. Ties go to the earlier end in the target, which pieces
            // of the query would not keep to.
            let reach = planner.optimal_reach_from(ranges[0].len(), self.min_score);
            let reach = reach.filter(|_| self.along == Along::Target);
            let step = reach.map_or(usize::MAX, |reach| reach.max(1) * STEP_REACHES);
            let range = &ranges[self.side()];
            (range.start..range.end.max(range.start + 1)).step_by(step).map(move |overlap_end| {
                let start = overlap_end.saturating_sub(reach.unwrap_or(0)).max(range.start);
                let end = range.end.min(overlap_end.saturating_add(step));
                Piece { stretch, range: start..end, overlap_end, optimum: None }
            })
        })
    }

    /// A piece's parts of the query and the target.
    fn ranges(&self, piece: &Piece) -> [Range<usize>; 2] {
        let mut ranges = self.stretches[piece.stretch].ranges.clone();
        ranges[self.side()] = piece.range.clone();
        ranges
    }

    fn pair(&self, piece: &Piece) -> Pair<'a> {
        let ([query, target], [rows, columns]) =
            (self.stretches[piece.stretch].codes, self.ranges(piece));
        Pair { query: &query[rows], target: &target[columns] }
    }

    fn placement(&self, stretch: usize) -> Placement {
        self.stretches[stretch].placements[self.side()]
    }

    fn letters(&self, piece: &Piece) -> Range<usize> {
        self.placement(piece.stretch).letters(&piece.range)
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
        (Reverse(self.alignment.score), self.stretch, self.range.end)
    }
}
