//! Sorting pairs into batches.

use std::cmp::Reverse;

use super::Planner;
use crate::kernel::Pair;
use crate::kernel::batch::{Batch, Layout, Width};

/// The most rows in a batch. Each row takes a vector or two, and more would not stay in the cache.
pub(super) const MAX_ROWS: usize = 1 << 15;

/// The same for local scores against sequences that are too short for anchors. Nothing prunes those
/// tables, so a batch is the quickest way even beyond the cache. This bounds a thread's memory.
pub(super) const MAX_LOCAL_ROWS: usize = 1 << 17;

/// A mixed batch is sorted by query length in steps of this, and within a step by target length.
/// Larger steps need more padding rows, and fewer padding columns.
const QUERY_LENGTH_STEP: usize = 16;

/// The percentage of its lanes that a batch with a shared sequence must fill, if its pairs could go
/// into another kind of batch instead. A shared sequence makes scoring letters faster, but empty lanes
/// waste that gain.
const MIN_SHARED_PERCENT: usize = 75;

/// Rough processor cycles for one vector of cells in a batch, for scores only. This and the next
/// constants decide only which path is quicker: raising the costs of a batch sends more pairs down
/// the intra-sequence path, and the reverse.
const SCORE_CYCLES: f64 = 2.5;

/// Cycles for one vector of cells in a batch that stores its table.
const TRACE_CYCLES: f64 = 4.0;

/// Cycles for each column of a batch, to pack and score its letters.
const BATCH_COLUMN_CYCLES: f64 = 30.0;

/// Cycles to set a batch up.
const BATCH_SETUP_CYCLES: f64 = 2000.0;

/// The cycles that a vector of cells takes in the striped kernel, beyond what it takes in a batch.
const STRIPED_EXTRA_CYCLES: f64 = 1.5;

/// Cycles for each striped column, mostly for the carries between lanes.
const STRIPED_COLUMN_CYCLES: f64 = 60.0;

/// Cycles for each striped row, to build the profile and convert the edges.
const STRIPED_ROW_CYCLES: f64 = 20.0;

/// Cycles to set a single pair up.
const STRIPED_SETUP_CYCLES: f64 = 1000.0;

/// What a batch is run for, scores or alignments, and in which lane width.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Score(Width),
    Trace(Width),
}

impl Goal {
    pub(super) fn width(self) -> Width {
        let (Self::Score(width) | Self::Trace(width)) = self;
        width
    }
}

/// Work for one thread.
pub(super) struct Task {
    /// How the task's pairs form a batch, or `None` if they are aligned one by one.
    pub layout: Option<Layout>,
    pub members: Vec<usize>,
}

impl Planner<'_> {
    /// Groups the `pending` pairs into tasks. With a goal, these are the batches worth running for
    /// it, which may leave pairs out. Without a goal, every pair gets an intra-sequence task.
    pub(super) fn schedule(
        &self,
        pairs: &[Pair],
        mut pending: Vec<usize>,
        goal: Option<Goal>,
    ) -> Vec<Task> {
        let Some(goal) = goal else { return self.one_by_one(pairs, pending) };
        let Some(vectors) = self.engine.vectors else { return Vec::new() };
        let lanes = vectors.bytes() / goal.width() as usize;
        let can_mix = self.engine.costs.nucleotides.is_some();
        let mut tasks = Vec::new();
        pending.retain(|&index| pairs[index].cells() > 0);
        // Each layout, with the pairs that a batch must have. Full batches are made first.
        let (full, shared) =
            (lanes * MIN_SHARED_PERCENT / 100, [Layout::SharedQuery, Layout::SharedTarget]);
        // Half a vector of pairs is as quick in wider lanes, where they do not overflow.
        let least = if goal.width() == Width::Byte { lanes / 2 + 1 } else { 1 };
        let layouts: &[(Layout, usize)] = match goal.width() {
            Width::BitParallel => &[(Layout::Mixed, 1)],
            _ if can_mix => &[(shared[0], full), (shared[1], full), (Layout::Mixed, 1)],
            _ => &[(shared[0], full), (shared[1], full), (shared[0], least), (shared[1], least)],
        };
        for &(layout, min_members) in layouts {
            // Sort by the shared sequence, and then longest first, so that a batch has similar
            // lengths.
            let key = |index: usize| {
                let Pair { query, target } = pairs[index];
                match layout {
                    Layout::SharedQuery => {
                        ((query.as_ptr().addr(), query.len()), Reverse((0, target.len())))
                    }
                    Layout::SharedTarget => {
                        ((target.as_ptr().addr(), target.len()), Reverse((0, query.len())))
                    }
                    Layout::Mixed => {
                        ((0, 0), Reverse((query.len().div_ceil(QUERY_LENGTH_STEP), target.len())))
                    }
                }
            };
            pending.sort_by_key(|&index| key(index));
            let mut left_over = Vec::new();
            for mut group in pending.chunk_by(|&a, &b| key(a).0 == key(b).0) {
                while let Some(&longest) = group.first() {
                    let members = &group[..lanes.min(group.len())];
                    if members.len() >= min_members
                        && self.is_worth_batching(pairs, members, layout, goal, lanes)
                    {
                        tasks.push(Task { layout: Some(layout), members: members.to_vec() });
                        group = &group[members.len()..];
                    } else {
                        left_over.push(longest);
                        group = &group[1..];
                    }
                }
            }
            pending = left_over;
        }
        tasks
    }

    /// Intra-sequence tasks, with small pairs grouped. The largest come first, so that no thread is
    /// left with a long one at the end.
    fn one_by_one(&self, pairs: &[Pair], mut pending: Vec<usize>) -> Vec<Task> {
        pending.sort_by_key(|&index| Reverse(pairs[index].cells()));
        let (mut tasks, mut cells) = (Vec::<Task>::new(), u64::MAX);
        for index in pending {
            match tasks.last_mut() {
                Some(task) if cells < self.engine.limits.task as u64 => task.members.push(index),
                _ => {
                    tasks.push(Task { layout: None, members: vec![index] });
                    cells = 0;
                }
            }
            cells += pairs[index].cells();
        }
        tasks
    }

    /// Whether these pairs fit one batch, and an estimate says that it beats aligning them one by
    /// one.
    fn is_worth_batching(
        &self,
        pairs: &[Pair],
        members: &[usize],
        layout: Layout,
        goal: Goal,
        lanes: usize,
    ) -> bool {
        let members = members.iter().map(|&index| pairs[index]);
        let queries = members.clone().map(|pair| pair.query.len()).max().unwrap_or(0);
        let targets = members.clone().map(|pair| pair.target.len()).max().unwrap_or(0);
        let (rows, columns) =
            if layout == Layout::SharedTarget { (targets, queries) } else { (queries, targets) };
        let (limits, traced) = (self.engine.limits, matches!(goal, Goal::Trace(_)));
        // The bit-parallel kernel stores three vectors for each block of 64 rows.
        let is_bit_parallel = goal.width() == Width::BitParallel;
        let vectors = if is_bit_parallel { 3 * rows.div_ceil(64) } else { rows };
        let is_unpruned = self.span.is_local() && !self.is_long(rows, columns);
        if rows > if is_unpruned { MAX_LOCAL_ROWS } else { MAX_ROWS }
            || (traced && vectors * columns.next_multiple_of(8) > limits.batch_table)
            || !(is_bit_parallel || Batch::fits(self.engine.costs, self.span, queries, targets))
        {
            return false;
        }
        // Compare rough processor cycles. A batch pays for its longest pair in all lanes.
        let per_cell = if traced { TRACE_CYCLES } else { SCORE_CYCLES };
        let batched = (vectors as f64 * per_cell + BATCH_COLUMN_CYCLES) * (columns + 8) as f64
            + BATCH_SETUP_CYCLES;
        let short_lanes = (lanes * goal.width() as usize / 2) as f64;
        let intra_sequence = members.map(|pair| {
            let (rows, columns) = (pair.query.len() as f64, pair.target.len() as f64);
            columns
                * (rows / short_lanes * (per_cell + STRIPED_EXTRA_CYCLES) + STRIPED_COLUMN_CYCLES)
                + rows * STRIPED_ROW_CYCLES
                + STRIPED_SETUP_CYCLES
        });
        limits.always_batch || batched < intra_sequence.sum()
    }
}
