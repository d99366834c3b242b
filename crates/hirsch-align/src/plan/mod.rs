//! The planner: which kernel, lane width and traceback each pair gets.
//!
//! Its choices change how long a call takes, and never what it returns.

mod anchors;
mod call;
mod distances;
mod intra_sequence;
mod lopsided;
mod reach;
mod schedule;
mod seeds;
mod strands;

use std::ops::Range;

use rayon::prelude::*;

pub(crate) use self::call::{BestStrand, Call};
use self::schedule::{Goal, Task};
use crate::engine::Engine;
use crate::kernel::batch::{Batch, Scored, Tracer, Width};
use crate::kernel::{End, Pair, Table};
use crate::mode::Span;
use crate::{Alignment, traceback};

/// A pair's optimal score, and what is known of where its alignment lies.
#[derive(Debug, Clone, Default)]
pub(crate) struct ScoreAndEnd {
    pub score: i64,
    /// A range of the target in which the traceback gives the same alignment as in the whole
    /// target.
    pub window: Range<usize>,
    /// The end of the alignment, with its column counted from the window's start, if it is known.
    pub end: Option<End>,
}

/// Plans and runs the pairs of one strand.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub engine: Engine<'a>,
    pub span: Span,
    /// A pair that scores below this may stop early, and report any score below this.
    pub min_score: i64,
    /// Whether long pairs get anchors. False when aligning the stretches between anchors, so that
    /// the search for anchors does not recurse.
    pub may_anchor: bool,
}

impl Planner<'_> {
    /// Scores each pair, with long targets cut into pieces.
    fn score_in_pieces(&self, pairs: &[Pair]) -> Vec<ScoreAndEnd> {
        let Some(pieces) = self.cut(pairs) else { return self.score_whole(pairs) };
        let cut: Vec<Pair> = pieces.iter().map(|piece| piece.pair).collect();
        let mut optima =
            vec![ScoreAndEnd { score: i64::MIN, ..ScoreAndEnd::default() }; pairs.len()];
        // On a tie the first piece wins, because it holds the earliest end.
        for (piece, optimum) in pieces.iter().zip(self.score_whole(&cut)) {
            if optimum.score > optima[piece.owner].score {
                let window = piece.offset + optimum.window.start..piece.offset + optimum.window.end;
                optima[piece.owner] = ScoreAndEnd { window, ..optimum };
            }
        }
        optima
    }

    /// Aligns each pair. Where an earlier scoring gave a window, only that part of the target is
    /// traced.
    pub(crate) fn align(
        &self,
        pairs: &[Pair],
        mut optima: Vec<Option<ScoreAndEnd>>,
    ) -> Vec<Alignment> {
        let wide =
            |&index: &usize| optima[index].is_none() && self.is_worth_scoring_first(pairs[index]);
        let wide: Vec<usize> = (0..pairs.len()).filter(wide).collect();
        let scored = self.score(&gather(pairs, &wide));
        wide.into_iter().zip(scored).for_each(|(index, optimum)| optima[index] = Some(optimum));

        let window = |index: usize| match &optima[index] {
            Some(optimum) => optimum.window.clone(),
            None => 0..pairs[index].target.len(),
        };
        let pairs: Vec<Pair> = (0..pairs.len())
            .map(|index| Pair { target: &pairs[index].target[window(index)], ..pairs[index] })
            .collect();
        let mut alignments = self.run(
            &pairs,
            vec![None; pairs.len()],
            &[Goal::Trace(Width::BitParallel), Goal::Trace(Width::Short)],
            |batch, goal| batch.trace(goal.width(), self),
            |index| {
                self.trace_intra_sequence(
                    pairs[index],
                    optima[index].as_ref().and_then(|optimum| optimum.end),
                )
            },
        );
        for (alignment, optimum) in alignments.iter_mut().zip(&optima) {
            alignment.shift_target(optimum.as_ref().map_or(0, |optimum| optimum.window.start));
        }
        alignments
    }

    /// Scores each pair without cutting its target, in the narrowest lanes that hold the score.
    fn score_whole(&self, pairs: &[Pair]) -> Vec<ScoreAndEnd> {
        if let &[pair] = pairs
            && let Some(score) = self.score_single(pair)
        {
            return vec![ScoreAndEnd { score, window: 0..pair.target.len(), end: None }];
        }
        let goals = &[Width::BitParallel, Width::Byte, Width::Short].map(Goal::Score);
        let mut found: Vec<_> = pairs.iter().map(|_| None).collect();
        for (index, score) in self.score_in_bands(pairs) {
            let end = pairs[index].target.len();
            found[index] = Some((Scored { score, columns: end..=end }, None));
        }
        let found = self.run(
            pairs,
            found,
            goals,
            |batch, goal| {
                batch.score(goal.width()).into_iter().map(|scored| Some((scored?, None))).collect()
            },
            |index| self.score_intra_sequence(pairs[index]),
        );
        pairs
            .iter()
            .zip(found)
            .map(|(&pair, (scored, end))| self.optimum(pair, &scored, end))
            .collect()
    }

    fn optimum(&self, pair: Pair, scored: &Scored, end: Option<End>) -> ScoreAndEnd {
        let window = self.window(pair, scored);
        let end = end.map(|end| End { column: end.column - window.start, ..end });
        ScoreAndEnd { score: scored.score, window, end }
    }

    /// Runs batches for each goal in turn, on the pairs that have no result yet. Pairs that end up
    /// in no batch, or overflow in the last, take the intra-sequence path.
    fn run<T: Send>(
        &self,
        pairs: &[Pair],
        mut results: Vec<Option<T>>,
        goals: &[Goal],
        batched: impl Fn(&Batch, Goal) -> Vec<Option<T>> + Sync,
        intra_sequence: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let goals =
            goals.iter().filter(|goal| Batch::suits(self.engine.costs, self.span, goal.width()));
        for goal in goals.copied().map(Some).chain([None]) {
            let pending: Vec<usize> =
                (0..pairs.len()).filter(|&index| results[index].is_none()).collect();
            let cells =
                pending.iter().fold(0_u64, |sum, &index| sum.saturating_add(pairs[index].cells()));
            let tasks = self.schedule(pairs, pending, goal);
            let perform = |task: &Task| match (task.layout, goal, self.engine.vectors) {
                (Some(layout), Some(goal), Some(vectors)) => {
                    let pairs = gather(pairs, &task.members);
                    batched(&Batch::new(self.engine, vectors, self.span, layout, pairs), goal)
                }
                _ => task.members.iter().map(|&index| Some(intra_sequence(index))).collect(),
            };
            // A caller may stop the work from its progress callback, so each task reports at once.
            let perform = |task: &Task| {
                self.engine.meter.add(0);
                perform(task)
            };
            let done: Vec<_> = match tasks.len() > 1 && cells >= self.engine.limits.task as u64 {
                true => tasks.par_iter().with_max_len(1).map(perform).collect(),
                false => tasks.iter().map(perform).collect(),
            };
            for (&index, result) in
                tasks.iter().flat_map(|task| &task.members).zip(done.into_iter().flatten())
            {
                results[index] = result;
            }
        }
        results.into_iter().flatten().collect()
    }
}

impl Tracer for Planner<'_> {
    type Output = Alignment;

    #[inline(always)]
    fn trace(&self, pair: Pair, table: &impl Table, end: End) -> Alignment {
        traceback::through_table(table, pair, self.engine.costs, self.span.start, end)
    }
}

fn gather<'a>(pairs: &[Pair<'a>], indices: &[usize]) -> Vec<Pair<'a>> {
    indices.iter().map(|&index| pairs[index]).collect()
}
