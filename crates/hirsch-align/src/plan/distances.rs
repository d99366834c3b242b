//! Global scores that reduce to a distance, for pairs that share a sequence: which of them go to the
//! [banded kernel](banded_myers), and in which bands.
//!
//! A band must reach beyond the diagonals of a pair's two corners by a *margin*: half of the edits
//! that the difference in length does not explain. That is unknown beforehand, so each batch takes
//! the margin that the batch before it needed. A pair for which this is too little still gets an
//! upper bound on its distance, and is done once more in the band that the bound calls for.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Planner;
use super::schedule::MAX_ROWS;
use crate::kernel::Pair;
use crate::kernel::banded_myers::{self, Band, SharedSequence};
use crate::kernel::batch::{Batch, Width};
use crate::kernel::single_distance::single_distance;
use crate::scoring::Reduction;
use crate::simd::Vectors;

/// A batch's rows must fill at least one in this many of its lanes' rows. An emptier one is slower
/// than the unbanded kernel, which has fewer lanes.
const MIN_FILL_DIVISOR: usize = 3;

/// The shared sequence's length divided by this is the margin of a task's first batch. A wider one
/// settles more pairs at once, and wastes more on those that it does not settle.
const FIRST_MARGIN_DIVISOR: usize = 32;

/// A task ends once it has this many cells. Larger tasks have fewer first batches and fuller second
/// attempts, but spread less evenly over the threads.
const TASK_CELLS: u64 = 1 << 28;

/// A pair, as seen from the sequence that it shares.
#[derive(Clone, Copy)]
struct Member<'a> {
    index: usize,
    other: &'a [u8],
}

/// Work for one thread: whole batches, except for the last.
struct Task<'a> {
    shared: &'a [u8],
    members: Vec<Member<'a>>,
}

impl Planner<'_> {
    /// The score of a pair that is scored alone, if it suits [`single_distance`].
    pub(super) fn score_single(&self, pair: Pair) -> Option<i64> {
        let suits = Batch::suits(self.engine.costs, self.span, Width::BitParallel);
        let reduction = self.engine.vectors.and(self.engine.costs.reduction).filter(|_| suits)?;
        let distance = single_distance(pair, reduction)?;
        Some(reduction.score(pair.query.len() + pair.target.len(), distance))
    }

    /// The score of each pair that suits the banded kernel, with the pair's index.
    pub(super) fn score_in_bands(&self, pairs: &[Pair]) -> Vec<(usize, i64)> {
        let costs = self.engine.costs;
        let suits = Batch::suits(costs, self.span, Width::BitParallel);
        let Some((reduction, vectors)) = costs.reduction.zip(self.engine.vectors).filter(|_| suits)
        else {
            return Vec::new();
        };
        let tasks = self.tasks_by_shared_sequence(pairs, banded_myers::lanes(vectors));
        let members = tasks.iter().flat_map(|task| &task.members);
        let cells: u64 = members.map(|member| pairs[member.index].cells()).sum();
        let perform = |task| self.score_task(task, reduction, vectors);
        match tasks.len() > 1 && cells >= self.engine.limits.task as u64 {
            true => tasks.par_iter().with_max_len(1).flat_map_iter(perform).collect(),
            false => tasks.iter().flat_map(perform).collect(),
        }
    }

    /// Groups pairs by a sequence that they share, as query or as target. A pair goes to the larger
    /// of its two groups, and to no task if it would leave a batch too empty.
    fn tasks_by_shared_sequence<'a>(&self, pairs: &[Pair<'a>], lanes: usize) -> Vec<Task<'a>> {
        let min_fill = if self.engine.limits.always_batch { 0 } else { lanes / MIN_FILL_DIVISOR };
        if pairs.len() < min_fill {
            return Vec::new();
        }
        // A *side* is twice a pair's index for its query, and one more for its target.
        let sequence = |side: usize| [pairs[side / 2].query, pairs[side / 2].target][side % 2];
        let mut sides: Vec<(usize, usize)> = (0..2 * pairs.len())
            .filter(|&side| pairs[side / 2].cells() > 0 && sequence(side ^ 1).len() <= MAX_ROWS)
            .map(|side| (sequence(side).as_ptr().addr(), side))
            .collect();
        sides.sort_unstable_by_key(|&(address, _)| address);
        let mut groups: Vec<_> = sides
            .chunk_by(|a, b| a.0 == b.0 && sequence(a.1).len() == sequence(b.1).len())
            .filter(|group| group.len() >= min_fill)
            .collect();
        groups.sort_by_key(|group| Reverse(group.len()));

        let (mut tasks, mut is_grouped) = (Vec::new(), vec![false; pairs.len()]);
        for group in groups {
            let mut members: Vec<_> = group
                .iter()
                .filter(|&&(_, side)| !std::mem::replace(&mut is_grouped[side / 2], true))
                .map(|&(_, side)| Member { index: side / 2, other: sequence(side ^ 1) })
                .collect();
            members.sort_unstable_by_key(|member| Reverse(member.other.len()));
            let (shared, mut rest, mut cells) = (sequence(group[0].1), &members[..], TASK_CELLS);
            while let Some(longest) = rest.first() {
                let batch = &rest[..lanes.min(rest.len())];
                let rows: usize = batch.iter().map(|member| member.other.len()).sum();
                if rows < min_fill * longest.other.len() {
                    rest = &rest[1..];
                    continue;
                }
                if cells >= TASK_CELLS {
                    tasks.push(Task { shared, members: Vec::new() });
                    cells = 0;
                }
                tasks.last_mut().expect("a task is open").members.extend_from_slice(batch);
                cells += rows as u64 * shared.len() as u64;
                rest = &rest[batch.len()..];
            }
        }
        tasks
    }

    fn score_task(&self, task: &Task, reduction: Reduction, vectors: Vectors) -> Vec<(usize, i64)> {
        let (shared, length) = (SharedSequence::new(task.shared, reduction), task.shared.len());
        let lanes = banded_myers::lanes(vectors);
        let last_diagonal = |member: Member| member.other.len() as i64 - length as i64;
        let margin_for =
            |member: Member, distance: i64| (distance - last_diagonal(member).abs()).max(0) / 2;
        let max_distance =
            |member: Member| reduction.max_distance(length + member.other.len(), self.min_score);

        let mut scores = Vec::with_capacity(task.members.len());
        // Runs a batch with these margins, and adds the pairs that it leaves open to `open`, each
        // with a margin that is sure to do. Returns the widest margin that any pair called for.
        let mut attempt = |batch: &[(Member, i64)], open: &mut Vec<(usize, i64)>| {
            let band = batch.iter().fold(Band::default(), |band, &(member, margin)| {
                let margin = margin.min(margin_for(member, max_distance(member)));
                band.covering(last_diagonal(member), margin)
            });
            let others: Vec<_> = batch.iter().map(|(member, _)| member.other).collect();
            let (mut widest, mut cells) = (0, 0);
            for (lane, distance) in shared.distances(&others, band, vectors).into_iter().enumerate()
            {
                let member = batch[lane].0;
                let exit_cost = band.exit_cost(last_diagonal(member));
                if distance <= exit_cost || exit_cost > max_distance(member) {
                    let score = reduction.score(length + member.other.len(), distance);
                    scores.push((member.index, score));
                    cells += length as u64 * member.other.len() as u64;
                } else {
                    open.push((lane, margin_for(member, distance)));
                }
                widest = widest.max(margin_for(member, distance));
            }
            self.engine.meter.add(cells);
            widest
        };

        let (mut margin, mut again) = ((length / FIRST_MARGIN_DIVISOR) as i64, Vec::new());
        let mut open = Vec::new();
        for members in task.members.chunks(lanes) {
            let batch: Vec<_> = members.iter().map(|&member| (member, margin)).collect();
            margin = attempt(&batch, &mut open);
            again.extend(open.drain(..).map(|(lane, margin)| (members[lane], margin)));
        }
        again.sort_unstable_by_key(|&(_, margin)| Reverse(margin));
        for batch in again.chunks(lanes) {
            attempt(batch, &mut open);
        }
        debug_assert!(open.is_empty(), "the band for an upper bound holds an optimal alignment");
        scores
    }
}
