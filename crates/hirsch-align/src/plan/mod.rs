//! The planner: which kernel, lane width and traceback each pair gets.
//!
//! Its choices change how long a call takes, and never what it returns.

mod alone;
mod anchors;
mod call;
mod reach;
mod schedule;

use std::ops::Range;

use rayon::prelude::*;

pub(crate) use self::call::{Call, Located};
use self::schedule::{Goal, Task};
use crate::engine::Engine;
use crate::kernel::batch::{Batch, Scored, Tracer, Width};
use crate::kernel::{End, Pair, Table};
use crate::mode::Span;
use crate::{Alignment, traceback};

/// A pair's score, and where its alignment lies.
#[derive(Debug, Clone, Default)]
pub(crate) struct Spot {
    pub score: i64,
    /// A part of the target that gives the same alignment as all of it.
    pub window: Range<usize>,
    /// The best end in the window's own table, if it is known.
    pub end: Option<End>,
}

/// Plans and runs the pairs of one strand.
#[derive(Clone, Copy)]
pub(crate) struct Planner<'a> {
    pub engine: Engine<'a>,
    pub span: Span,
    /// A pair that scores less may be located with any lower score.
    pub wanted: i64,
    /// False for the stretches between anchors, which get none of their own.
    pub may_anchor: bool,
}

impl Planner<'_> {
    /// Scores each pair.
    pub(crate) fn locate(&self, pairs: &[Pair]) -> Vec<Spot> {
        let Some(pieces) = self.cut(pairs) else { return self.locate_whole(pairs) };
        let cut: Vec<Pair> = pieces.iter().map(|piece| piece.pair).collect();
        let mut spots = vec![Spot { score: i64::MIN, ..Spot::default() }; pairs.len()];
        // Of the pieces with the best score, the first holds the earliest end.
        for (piece, spot) in pieces.iter().zip(self.locate_whole(&cut)) {
            if spot.score > spots[piece.owner].score {
                let window = piece.offset + spot.window.start..piece.offset + spot.window.end;
                spots[piece.owner] = Spot { window, ..spot };
            }
        }
        spots
    }

    /// Aligns each pair, within its spot if it has one.
    pub(crate) fn align(&self, pairs: &[Pair], mut spots: Vec<Option<Spot>>) -> Vec<Alignment> {
        let wide = |&index: &usize| spots[index].is_none() && self.is_worth_locating(pairs[index]);
        let wide: Vec<usize> = (0..pairs.len()).filter(wide).collect();
        let located = self.locate(&gather(pairs, &wide));
        wide.into_iter().zip(located).for_each(|(index, spot)| spots[index] = Some(spot));

        let window = |index: usize| match &spots[index] {
            Some(spot) => spot.window.clone(),
            None => 0..pairs[index].target.len(),
        };
        let pairs: Vec<Pair> = (0..pairs.len())
            .map(|index| Pair { target: &pairs[index].target[window(index)], ..pairs[index] })
            .collect();
        let mut alignments = self.run(
            &pairs,
            &[Goal::Trace(Width::Word), Goal::Trace(Width::Short)],
            |batch, goal| batch.trace(goal.width(), self),
            |index| self.trace_alone(pairs[index], spots[index].as_ref().and_then(|spot| spot.end)),
        );
        for (alignment, spot) in alignments.iter_mut().zip(&spots) {
            alignment.shift_target(spot.as_ref().map_or(0, |spot| spot.window.start));
        }
        alignments
    }

    fn locate_whole(&self, pairs: &[Pair]) -> Vec<Spot> {
        let goals: &[_] = match self.engine.limits.tries_bytes {
            true => &[Width::Word, Width::Byte, Width::Short].map(Goal::Score),
            false => &[Width::Word, Width::Short].map(Goal::Score),
        };
        let found = self.run(
            pairs,
            goals,
            |batch, goal| {
                batch.score(goal.width()).into_iter().map(|scored| Some((scored?, None))).collect()
            },
            |index| self.locate_alone(pairs[index]),
        );
        pairs
            .iter()
            .zip(found)
            .map(|(&pair, (scored, end))| self.spot(pair, &scored, end))
            .collect()
    }

    fn spot(&self, pair: Pair, scored: &Scored, end: Option<End>) -> Spot {
        let window = self.window(pair, scored);
        let end = end.map(|end| End { column: end.column - window.start, ..end });
        Spot { score: scored.score, window, end }
    }

    /// Tries each goal in turn on the pairs that the one before left without a result. Pairs that
    /// are in no batch of the last goal, or overflow there, are done alone.
    fn run<T: Send>(
        &self,
        pairs: &[Pair],
        goals: &[Goal],
        together: impl Fn(&Batch, Goal) -> Vec<Option<T>> + Sync,
        alone: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let mut results: Vec<Option<T>> = pairs.iter().map(|_| None).collect();
        let goals =
            goals.iter().filter(|goal| Batch::suits(self.engine.costs, self.span, goal.width()));
        for goal in goals.copied().map(Some).chain([None]) {
            let open: Vec<usize> =
                (0..pairs.len()).filter(|&index| results[index].is_none()).collect();
            let cells =
                open.iter().fold(0_u64, |sum, &index| sum.saturating_add(pairs[index].cells()));
            let tasks = self.schedule(pairs, open, goal);
            let perform = |task: &Task| match (task.layout, goal, self.engine.vectors) {
                (Some(layout), Some(goal), Some(vectors)) => {
                    let pairs = gather(pairs, &task.members);
                    together(&Batch::new(self.engine, vectors, self.span, layout, pairs), goal)
                }
                _ => task.members.iter().map(|&index| Some(alone(index))).collect(),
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
