//! The state of the search for one read, and its choice of the windows to align.
//!
//! After each round, every alignment of the read either lies in a window that was aligned, or scores
//! at most the *unseen bound*: the highest of the bound on alignments that match no seed, and of the
//! bounds of the windows that were not aligned. The search stops when that is too low to matter.

use std::cmp::Reverse;

use hirsch_align::Alignment;

use super::effort::{self, Dropped};
use super::places::Places;
use super::seeds::{Clustered, Round};
use super::task::{Query, Settings, Task};
use super::window::Window;
use crate::Placement;
use crate::genome::Genome;
use crate::mapq::{Support, decisive_lead};
use crate::prefetch::prefetch_all;

/// What a search wants done with a window.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Request {
    Score,
    /// The same, for a window that is known to score more than 8-bit lanes hold.
    HighScore,
    /// The best alignment itself, by traceback.
    Trace,
}

/// The next step of a search.
#[derive(Clone, Copy)]
pub(super) enum Next {
    /// To start a round with disjoint seeds.
    Seeds(Round),
    /// To start the last round, with [chains](super::chained).
    Chains,
    /// To choose more windows of the current round.
    Windows,
    /// To end the current round, if there is one, and to decide on another.
    Bound,
}

pub(super) struct Search<'a> {
    pub task: Task<'a>,
    pub next: Next,
    pub places: Places,
    /// The windows that those places came from, which later rounds need not align again.
    pub aligned: Vec<Window>,
    /// The latest round of disjoint seeds.
    pub round: Option<Round>,
    /// The number of rounds begun.
    pub rounds: usize,
    /// Whether the chained round, which is the last, has begun.
    pub is_chained: bool,
    /// The round's windows that are neither traced nor in the batch, the most promising last.
    pub windows: Vec<Window>,
    /// How many more of them may be scored or traced.
    pub budget: usize,
    /// While a round is under way, its bound on the alignments outside its windows.
    round_bound: Option<i64>,
    /// No alignment outside the aligned windows scores more. It is the lowest of any finished round.
    pub unseen_bound: i64,
    /// Whether the latest round skipped seeds as too frequent.
    pub is_repetitive: bool,
    /// Whether it skipped seeds, or had no budget for a window that could matter.
    pub is_incomplete: bool,
    pub dropped: Dropped,
    /// The seeds behind the best place, for its MAPQ.
    pub support: Support,
    /// The scores of the latest round's windows that scored too little to be traced.
    pub outscored: Vec<i64>,
}

impl<'a> Search<'a> {
    pub(super) fn new(genome: &'a Genome, settings: &'a Settings, query: Query<'a>) -> Self {
        let task = Task::new(genome, settings, query);
        Self {
            task,
            next: Next::Bound,
            places: Places::default(),
            aligned: Vec::new(),
            round: None,
            rounds: 0,
            is_chained: false,
            windows: Vec::new(),
            budget: 0,
            round_bound: None,
            unseen_bound: task.perfect,
            is_repetitive: false,
            is_incomplete: false,
            dropped: Dropped::NONE,
            support: Support::default(),
            outscored: Vec::new(),
        }
    }

    /// Hands out the next windows of the round to be aligned, if any can still matter.
    pub(super) fn choose_windows(&mut self, mut request: impl FnMut(Request, Window)) {
        self.next = if self.request_windows(&mut request) { Next::Windows } else { Next::Bound };
    }

    /// The bound step: ends a round that has no windows left to align, and lowers the unseen bound to
    /// what that round proves. Returns whether the search goes on.
    pub(super) fn bound_and_continue(&mut self) -> bool {
        if !matches!(self.next, Next::Bound) {
            return true;
        }
        if let Some(outside) = self.round_bound.take() {
            let bounds = self.windows.iter().map(|window| window.max_score);
            let unaligned = bounds.fold(self.dropped.max_score, i64::max);
            self.is_incomplete |= unaligned > self.threshold();
            self.unseen_bound = self.unseen_bound.min(outside.max(unaligned));
            self.weigh_round();
        }
        self.windows = Vec::new();
        if self.is_chained {
            return false;
        }
        self.next = match self.next_round() {
            Some(round) => Next::Seeds(round),
            None if self.needs_chains() => Next::Chains,
            None => return false,
        };
        true
    }

    pub(super) fn start_seeded_round(&mut self, round: Round, clustered: Clustered) {
        self.round = Some(round);
        let budget = self.window_budget(round.max_occurrences);
        self.start_round(self.drop_singletons(clustered), budget);
    }

    pub(super) fn start_round(&mut self, clustered: Clustered, budget: usize) {
        let Clustered { mut windows, bound, is_repetitive } = clustered;
        self.rounds += 1;
        self.round_bound = Some(bound);
        self.budget = budget;
        (self.is_repetitive, self.is_incomplete) = (is_repetitive, is_repetitive);
        self.aligned.iter_mut().for_each(|old| old.seeds = 0);
        windows.retain(|new| !self.is_aligned_already(new));
        self.windows = self.fit_to_budget(windows);
        self.windows.sort_unstable_by_key(|window| {
            (window.seeds, Reverse(window.tie_hash), window.span.start)
        });
        if let Some(first) = self.windows.last() {
            let genome = self.task.genome;
            prefetch_all(&genome.window(first.record, first.range(genome)));
        }
    }

    /// Whether a window of an earlier round covers a new one. If so, the new one's seeds are
    /// credited to it.
    fn is_aligned_already(&mut self, new: &Window) -> bool {
        // Only an alignment that beats the one found there would be new.
        let padding = |old: &Window| new.padding.min(self.task.max_gaps(old.max_score));
        let old = self.aligned.iter_mut().find(|old| old.covers(new, padding(old)));
        old.map(|old| old.seeds = old.seeds.max(new.seeds)).is_some()
    }

    /// Requests the next windows of the round. Returns whether it requested any.
    fn request_windows(&mut self, request: &mut impl FnMut(Request, Window)) -> bool {
        // The likeliest window comes first and alone: its score tells which others matter.
        if self.places.best().is_none()
            && self.rounds == 1
            && let Some(first) = self.windows.pop()
            && self.settle(first, request)
        {
            return true;
        }
        while self.budget > 0 && self.best_scored(self.threshold()).is_some() {
            let (threshold, mut asked) = (self.threshold(), false);
            for _ in 0..self.budget.min(self.task.settings.placements + 1) {
                let Some(index) = self.best_scored(threshold) else { break };
                let window = self.windows.remove(index);
                asked |= self.settle(window, request);
                self.budget -= 1;
            }
            if asked {
                return true;
            }
        }
        // Scoring uses at most half of the budget, which leaves the rest for tracing the best.
        let (threshold, mut asked) = (self.threshold(), false);
        let mut scores = (self.budget / 2).min(effort::WAVE);
        for index in (0..self.windows.len()).rev() {
            if scores > 0 && self.windows[index].max_score > threshold {
                let mut window = self.windows.remove(index);
                // An alignment that the narrower window misses scores no more than the threshold.
                if self.narrow(&mut window, threshold) {
                    self.round_bound = self.round_bound.max(Some(threshold));
                }
                // A sampled copy of a tandem repeat, which has no seeds, is likely to tie without a
                // gap.
                if window.seeds == 0 && !window.is_scored && !self.is_chained {
                    self.settle(window, request);
                } else {
                    request(Request::Score, window);
                }
                (scores, self.budget, asked) = (scores - 1, self.budget - 1, true);
            }
        }
        asked
    }

    /// Reduces a window's padding to the gaps that an alignment can have and still beat `score`.
    /// Returns whether that made it smaller.
    fn narrow(&self, window: &mut Window, score: i64) -> bool {
        let (before, needed) = (window.padding, self.task.max_gaps(score));
        window.padding = before.min(needed);
        needed < before
    }

    /// Finds a window's best alignment without dynamic programming, if it provably has no gaps.
    /// Otherwise it requests the window, and returns true.
    fn settle(&mut self, mut window: Window, request: &mut impl FnMut(Request, Window)) -> bool {
        let Some((alignment, offset)) = self.task.without_gaps(&window) else {
            request(Request::Trace, window);
            return true;
        };
        self.narrow(&mut window, alignment.score);
        // If no gap can pay, nothing through these seeds beats the best on their diagonal.
        let is_optimal = self.task.max_gaps(alignment.score) == 0;
        if is_optimal || (window.is_scored && alignment.score == window.max_score) {
            self.add_traced(window, offset, alignment);
            return false;
        }
        // If the window's score then equals this alignment's, no traceback is needed. Scoring costs
        // a third of tracing.
        let is_likely = !window.is_scored && self.looks_whole(&alignment);
        let score =
            if alignment.score < u8::MAX.into() { Request::Score } else { Request::HighScore };
        request(if is_likely { score } else { Request::Trace }, window);
        true
    }

    fn best_scored(&self, threshold: i64) -> Option<usize> {
        let scored = self
            .windows
            .iter()
            .enumerate()
            .filter(|(_, window)| window.is_scored && window.max_score > threshold);
        scored
            .max_by_key(|(_, window)| (window.max_score, Reverse(window.tie_hash)))
            .map(|(index, _)| index)
    }

    pub(super) fn add_scored(&mut self, window: Window, score: i64) {
        self.windows.push(Window { max_score: score, is_scored: true, ..window });
    }

    /// Takes the best alignment in a candidate's window, which counts from `offset` in the record.
    pub(super) fn add_traced(&mut self, window: Window, offset: usize, alignment: Alignment) {
        let (circles, score) = (&self.task.genome.circles, alignment.score);
        if self.places.best().is_none_or(|best| score > best.score) {
            self.support = Support::default();
        }
        self.places.add(window.tie_hash, circles.place(window.record, offset, alignment), circles);
        self.aligned.push(Window { max_score: score, is_scored: true, ..window });
    }

    /// Takes the best alignment to each of the best records, and around each of the best origins.
    pub(super) fn add_scanned(&mut self, placements: Vec<Placement>) {
        for placement in placements {
            let Alignment { target, strand, .. } = &placement.alignment;
            let tie_hash = self.task.tie_break.hash(placement.record, target.start as i64, *strand);
            self.places.add(tie_hash, placement, &self.task.genome.circles);
        }
        let worst = self.task.settings.losses.worst(self.task.read.letters.len());
        self.unseen_bound =
            self.unseen_bound.min(self.places.best().map_or(worst, |best| best.score));
        // A scan shows that no place is better, but not that none in the same record comes close.
        self.support.seeds += 1;
    }

    pub(super) fn mapped_score(&self) -> Option<i64> {
        self.places.best().map(|best| best.score).filter(|&score| score >= self.task.min_score)
    }

    /// The pruning threshold: an alignment that scores no more than this would change neither the
    /// placements nor the MAPQ.
    pub(super) fn threshold(&self) -> i64 {
        let Some(best) = self.mapped_score() else { return self.task.min_score.saturating_sub(1) };
        let last_kept = self.places.secondaries().nth(self.task.settings.placements.max(2) - 2);
        (best - decisive_lead(self.task.settings.losses.mismatch()))
            .max(last_kept.unwrap_or(i64::MIN))
    }

    pub(super) fn letters(&self) -> &'a [u8] {
        self.task.read.letters
    }
}
