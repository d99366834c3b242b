//! The search for one read. It asks for windows to be aligned, so that many reads can share vectors.
//!
//! It goes in [rounds](seeds) of ever more seeds. After each, every alignment of the read is either
//! in a window that was aligned, or at most the *horizon*: the highest of the round's bound and of
//! the ceilings of the windows that were left. It stops when the horizon is too low to matter.

mod candidate;
mod chained;
mod clusters;
mod effort;
mod outcome;
mod places;
mod seeds;
mod together;
mod ungapped;

use std::cmp::Reverse;

use hirsch_align::{Alignment, Strand};

use self::candidate::Candidate;
use self::effort::Dropped;
use self::places::Places;
use self::seeds::{Round, Seeded};
use crate::lots::Lots;
use crate::mapq::{Support, decisive_lead};
use crate::prefetch::prefetch_all;
use crate::{Mapper, Placement, Read};

/// A read, or a part of one, to search for.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub read: Read<'a>,
    pub min_score: i64,
    /// Whether it may be aligned to the whole reference if seeds leave it open.
    pub may_scan: bool,
}

/// A read, and what stays the same throughout its search.
#[derive(Clone, Copy)]
struct Task<'a> {
    mapper: &'a Mapper<'a>,
    read: Read<'a>,
    perfect: i64,
    min_score: i64,
    may_scan: bool,
    lots: Lots,
}

impl Task<'_> {
    fn has_only_bases(&self) -> bool {
        self.perfect == self.mapper.losses.reward * self.read.letters.len() as i64
    }

    fn scans(&self) -> bool {
        self.may_scan && self.mapper.scans(self.read.letters.len())
    }

    /// The most gap letters in an alignment that scores more than this.
    fn most_gaps(&self, score: i64) -> usize {
        self.mapper.losses.most_gaps(self.perfect.saturating_sub(score))
    }

    /// A number that looks random, to choose among equal places.
    fn lot(&self, record: usize, diagonal: i64, strand: Strand) -> u64 {
        self.lots.draw(record, diagonal, strand)
    }
}

/// What a search wants done with a window.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Request {
    Score,
    /// The same, for a window that is known to score more than a byte holds.
    HighScore,
    Trace,
}

/// What a search waits for.
enum Need {
    /// The windows that it has asked for.
    Windows,
    Seeds(Round),
    Chains,
    /// Seeds can do no more.
    Nothing,
}

struct Search<'a> {
    task: Task<'a>,
    places: Places,
    /// The windows that they came from, which later rounds need not align again.
    aligned: Vec<Candidate>,
    round: Option<Round>,
    rounds: usize,
    /// Whether the [chained] round, which is the last, has begun.
    is_chained: bool,
    /// The round's windows that are not aligned or being aligned, the most promising last.
    candidates: Vec<Candidate>,
    /// How many more of them may be scored or traced.
    budget: usize,
    /// The round's bound outside its windows, while it is under way.
    bound: Option<i64>,
    /// The lowest of any finished round.
    horizon: i64,
    /// Whether the last round skipped seeds as too frequent,
    is_repetitive: bool,
    /// or that or its budget cut it short.
    is_cut_short: bool,
    dropped: Dropped,
    /// The seeds behind the best place.
    support: Support,
    /// The scores of the last round's windows that were not worth tracing.
    outscored: Vec<i64>,
}

impl<'a> Search<'a> {
    fn new(mapper: &'a Mapper<'a>, Query { read, min_score, may_scan }: Query<'a>) -> Self {
        let (perfect, lots) = (mapper.losses.perfect(read.letters), Lots::new(read));
        Self {
            task: Task { mapper, read, perfect, min_score, may_scan, lots },
            places: Places::default(),
            aligned: Vec::new(),
            round: None,
            rounds: 0,
            is_chained: false,
            candidates: Vec::new(),
            budget: 0,
            bound: None,
            horizon: perfect,
            is_repetitive: false,
            is_cut_short: false,
            dropped: Dropped::NONE,
            support: Support::default(),
            outscored: Vec::new(),
        }
    }

    /// Hands out the next windows, or else says what it needs.
    fn ask(&mut self, mut request: impl FnMut(Request, Candidate)) -> Need {
        if self.bound.is_some() && self.ask_within_round(&mut request) {
            return Need::Windows;
        }
        if let Some(bound) = self.bound.take() {
            let ceilings = self.candidates.iter().map(|candidate| candidate.ceiling);
            let highest = ceilings.fold(self.dropped.ceiling, i64::max);
            self.is_cut_short |= highest > self.floor();
            self.horizon = self.horizon.min(bound.max(highest));
            self.weigh_round();
        }
        self.candidates = Vec::new();
        if self.is_chained {
            return Need::Nothing;
        }
        match self.next_round() {
            Some(round) => Need::Seeds(round),
            None if self.needs_chains() => Need::Chains,
            None => Need::Nothing,
        }
    }

    fn seeded(&mut self, round: Round, seeded: Seeded) {
        self.round = Some(round);
        self.begin_round(self.thin_out(seeded), self.windows(round.most_frequent));
    }

    fn begin_round(
        &mut self,
        Seeded { mut candidates, bound, is_repetitive }: Seeded,
        budget: usize,
    ) {
        (self.rounds, self.bound, self.budget) = (self.rounds + 1, Some(bound), budget);
        (self.is_repetitive, self.is_cut_short) = (is_repetitive, is_repetitive);
        self.aligned.iter_mut().for_each(|old| old.seeds = 0);
        candidates.retain(|new| !self.is_aligned_already(new));
        self.candidates = self.fit_to_budget(candidates);
        self.candidates.sort_unstable_by_key(|candidate| {
            (candidate.seeds, Reverse(candidate.lot), candidate.span.start)
        });
        if let Some(first) = self.candidates.last() {
            prefetch_all(&self.task.mapper.window(first.record, first.window(self.task.mapper)));
        }
    }

    /// Whether an earlier window holds all that a new one could add. If so, it gets the new seeds.
    fn is_aligned_already(&mut self, new: &Candidate) -> bool {
        // Only an alignment that beats the one found there would be new.
        let padding = |old: &Candidate| new.padding.min(self.task.most_gaps(old.ceiling));
        let old = self.aligned.iter_mut().find(|old| old.covers(new, padding(old)));
        old.map(|old| old.seeds = old.seeds.max(new.seeds)).is_some()
    }

    /// Returns whether it asked for anything.
    fn ask_within_round(&mut self, request: &mut impl FnMut(Request, Candidate)) -> bool {
        // The likeliest window comes first and alone: its score tells which others matter.
        if self.places.best().is_none()
            && self.rounds == 1
            && let Some(first) = self.candidates.pop()
            && self.settle(first, request)
        {
            return true;
        }
        while self.budget > 0 && self.best_scored(self.floor()).is_some() {
            let (floor, mut asked) = (self.floor(), false);
            for _ in 0..self.budget.min(self.task.mapper.placements + 1) {
                let Some(index) = self.best_scored(floor) else { break };
                let candidate = self.candidates.remove(index);
                asked |= self.settle(candidate, request);
                self.budget -= 1;
            }
            if asked {
                return true;
            }
        }
        // Half of the budget at most, so that what scores well can be traced.
        let (floor, mut asked) = (self.floor(), false);
        let mut scores = (self.budget / 2).min(effort::WAVE);
        for index in (0..self.candidates.len()).rev() {
            if scores > 0 && self.candidates[index].ceiling > floor {
                let mut candidate = self.candidates.remove(index);
                // What the narrower window leaves out scores no more than the floor.
                if self.narrow(&mut candidate, floor) {
                    self.bound = self.bound.max(Some(floor));
                }
                // A sample of a tandem repeat, which has no seeds, is likely to tie without a gap.
                if candidate.seeds == 0 && !candidate.is_scored && !self.is_chained {
                    self.settle(candidate, request);
                } else {
                    request(Request::Score, candidate);
                }
                (scores, self.budget, asked) = (scores - 1, self.budget - 1, true);
            }
        }
        asked
    }

    /// Cuts a window down to what an alignment through its seeds needs to beat a score. Returns
    /// whether that made it smaller.
    fn narrow(&self, candidate: &mut Candidate, score: i64) -> bool {
        let (before, needed) = (candidate.padding, self.task.most_gaps(score));
        candidate.padding = before.min(needed);
        needed < before
    }

    /// Takes a window's optimum if that needs no table. Otherwise asks for it, and returns true.
    fn settle(
        &mut self,
        mut candidate: Candidate,
        request: &mut impl FnMut(Request, Candidate),
    ) -> bool {
        let Some((alignment, offset)) = self.task.without_gaps(&candidate) else {
            request(Request::Trace, candidate);
            return true;
        };
        self.narrow(&mut candidate, alignment.score);
        // If no gap can pay, nothing through these seeds beats the best on their diagonal.
        let is_optimal = self.task.most_gaps(alignment.score) == 0;
        if is_optimal || (candidate.is_scored && alignment.score == candidate.ceiling) {
            self.traced(candidate, offset, alignment);
            return false;
        }
        // Its score is likely to show this alignment optimal, and costs a third of a trace.
        let is_likely = !candidate.is_scored && self.looks_whole(&alignment);
        let score =
            if alignment.score < u8::MAX.into() { Request::Score } else { Request::HighScore };
        request(if is_likely { score } else { Request::Trace }, candidate);
        true
    }

    fn best_scored(&self, floor: i64) -> Option<usize> {
        let scored =
            self.candidates.iter().enumerate().filter(|(_, it)| it.is_scored && it.ceiling > floor);
        scored.max_by_key(|(_, it)| (it.ceiling, Reverse(it.lot))).map(|(index, _)| index)
    }

    fn scored(&mut self, candidate: Candidate, score: i64) {
        self.candidates.push(Candidate { ceiling: score, is_scored: true, ..candidate });
    }

    /// Takes the best alignment in a candidate's window, which counts from `offset` in the record.
    fn traced(&mut self, candidate: Candidate, offset: usize, alignment: Alignment) {
        let (circles, score) = (&self.task.mapper.circles, alignment.score);
        if self.places.best().is_none_or(|best| score > best.score) {
            self.support = Support::default();
        }
        self.places.add(candidate.lot, circles.place(candidate.record, offset, alignment), circles);
        self.aligned.push(Candidate { ceiling: score, is_scored: true, ..candidate });
    }

    /// Takes the best alignment to each of the best records, and around each of the best origins.
    fn scanned(&mut self, placements: impl Iterator<Item = Placement>) {
        for placement in placements {
            let Alignment { target, strand, .. } = &placement.alignment;
            let lot = self.task.lot(placement.record, target.start as i64, *strand);
            self.places.add(lot, placement, &self.task.mapper.circles);
        }
        let worst = self.task.mapper.losses.worst(self.task.read.letters.len());
        self.horizon = self.horizon.min(self.places.best().map_or(worst, |best| best.score));
        // A scan shows that no place is better, but not that none in the same record comes close.
        self.support.seeds += 1;
    }

    fn mapped_score(&self) -> Option<i64> {
        self.places.best().map(|best| best.score).filter(|&score| score >= self.task.min_score)
    }

    /// Alignments that score no more than this would change nothing.
    fn floor(&self) -> i64 {
        let Some(best) = self.mapped_score() else { return self.task.min_score.saturating_sub(1) };
        let last_kept = self.places.rivals().nth(self.task.mapper.placements.max(2) - 2);
        (best - decisive_lead(self.task.mapper.losses.mismatch()))
            .max(last_kept.unwrap_or(i64::MIN))
    }

    fn letters(&self) -> &'a [u8] {
        self.task.read.letters
    }

    fn has_only_bases(&self) -> bool {
        self.task.has_only_bases()
    }
}
