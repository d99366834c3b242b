//! The search for one read. It asks for windows to be aligned, so that many reads can share vectors.
//!
//! It goes in [rounds](seeds) of ever more seeds. After each, every alignment of the read is either
//! in a window that was aligned, or at most the *horizon*: the highest of the round's bound and of
//! the ceilings of the windows that were left. It stops when the horizon is too low to matter.

mod clusters;
mod effort;
mod places;
mod seeds;
mod together;
mod ungapped;

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::{Alignment, Strand};

use self::places::Places;
use self::seeds::{Round, Seeded};
use crate::lots::Lots;
use crate::prefetch::prefetch_all;
use crate::quality::{Lead, decisive_lead};
use crate::{Mapper, Mapping, Placement, Read, Verdict};

/// A read, and what stays the same throughout its search.
#[derive(Clone, Copy)]
struct Task<'a> {
    mapper: &'a Mapper<'a>,
    read: Read<'a>,
    perfect: i64,
    min_score: i64,
    lots: Lots,
}

impl Task<'_> {
    fn has_only_bases(&self) -> bool {
        self.perfect == self.mapper.losses.reward * self.read.letters.len() as i64
    }

    /// A number that looks random, to choose among equal places.
    fn lot(&self, record: usize, diagonal: i64, strand: Strand) -> u64 {
        self.lots.draw(record, diagonal, strand)
    }
}

/// A window of the reference that seeds point to.
#[derive(Debug, Clone)]
struct Candidate {
    strand: Strand,
    record: usize,
    /// On a circular record, it may go past the end.
    window: Range<usize>,
    /// Where in the window the read starts, if all seeds agree on it.
    diagonal: Option<usize>,
    seeds: usize,
    /// No alignment through its seeds that beats the round's bound scores more.
    ceiling: i64,
    /// The ceiling is the window's score.
    is_scored: bool,
    /// It has one seed, which looks like chance.
    is_lone: bool,
    lot: u64,
}

impl Candidate {
    fn covers(&self, other: &Self) -> bool {
        (self.record, self.strand) == (other.record, other.strand)
            && self.window.start <= other.window.start
            && other.window.end <= self.window.end
    }
}

/// What a search wants done with a window.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Request {
    Score,
    Trace,
}

/// What a search waits for.
enum Need {
    /// The windows that it has asked for.
    Windows,
    Seeds(Round),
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
    /// The round's windows that are not aligned or being aligned, the most promising last.
    candidates: Vec<Candidate>,
    /// How many more of them may be scored or traced.
    budget: usize,
    /// The round's bound outside its windows, while it is under way.
    bound: Option<i64>,
    /// The lowest of any finished round.
    horizon: i64,
    /// The part of the last round that repeats did not cut short.
    searched: f64,
}

impl<'a> Search<'a> {
    fn new(mapper: &'a Mapper<'a>, read: Read<'a>, min_score: i64) -> Self {
        let (perfect, lots) = (mapper.losses.perfect(read.letters), Lots::new(read));
        let task = Task { mapper, read, perfect, min_score, lots };
        let (horizon, places, candidates) = (task.perfect, Places::default(), Vec::new());
        Self {
            task,
            places,
            aligned: Vec::new(),
            round: None,
            rounds: 0,
            candidates,
            budget: 0,
            bound: None,
            horizon,
            searched: 1.0,
        }
    }

    /// Hands out the next windows, or else says what it needs.
    fn ask(&mut self, mut request: impl FnMut(Request, Candidate)) -> Need {
        if let Some(bound) = self.bound {
            if self.ask_within_round(&mut request) {
                return Need::Windows;
            }
            let highest = self.candidates.iter().map(|candidate| candidate.ceiling).max();
            if highest.is_some_and(|ceiling| ceiling > self.floor()) {
                self.searched = 0.0;
            }
            self.horizon = self.horizon.min(bound.max(highest.unwrap_or(bound)));
            self.bound = None;
        }
        self.candidates = Vec::new();
        self.next_round().map_or(Need::Nothing, Need::Seeds)
    }

    fn seeded(&mut self, round: Round, seeded: Seeded) {
        let seeded = self.thin_out(seeded);
        (self.candidates, self.bound, self.searched) =
            (seeded.candidates, Some(seeded.bound), seeded.searched);
        (self.round, self.rounds) = (Some(round), self.rounds + 1);
        self.candidates.retain(|new| !self.aligned.iter().any(|old| old.covers(new)));
        self.budget = self.windows(round);
        self.candidates.sort_unstable_by_key(|candidate| {
            (candidate.seeds, Reverse(candidate.lot), candidate.window.start)
        });
        if let Some(first) = self.candidates.last() {
            prefetch_all(&self.task.mapper.window(first.record, first.window.clone()));
        }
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
                request(Request::Score, self.candidates.remove(index));
                (scores, self.budget, asked) = (scores - 1, self.budget - 1, true);
            }
        }
        asked
    }

    /// Takes a window's optimum if that needs no table. Otherwise asks for it, and returns true.
    fn settle(
        &mut self,
        candidate: Candidate,
        request: &mut impl FnMut(Request, Candidate),
    ) -> bool {
        let most = if candidate.is_scored { candidate.ceiling } else { self.task.perfect };
        match self.task.without_gaps(&candidate) {
            Some(alignment) if alignment.score == most => {
                self.traced(&candidate, alignment);
                return false;
            }
            // Its score is likely to show this alignment optimal, and costs a third of a trace.
            Some(alignment) if !candidate.is_scored && self.looks_whole(&alignment) => {
                request(Request::Score, candidate);
            }
            _ => request(Request::Trace, candidate),
        }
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

    /// Takes an alignment to the candidate's window.
    fn traced(&mut self, candidate: &Candidate, alignment: Alignment) {
        self.aligned.push(candidate.clone());
        let circles = &self.task.mapper.circles;
        let placement = circles.place(candidate.record, candidate.window.start, alignment);
        self.places.add(candidate.lot, placement, circles);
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

    fn verdict(&self) -> Verdict {
        match self.mapped_score() {
            Some(score) if self.horizon <= score => Verdict::Optimal,
            None if self.horizon < self.task.min_score => Verdict::Unmappable,
            _ => Verdict::Open,
        }
    }

    fn finish(self) -> Mapping {
        let (Task { mapper, read, min_score, .. }, verdict) = (self.task, self.verdict());
        let upper_bound = self.horizon.max(self.places.best().map_or(i64::MIN, |best| best.score));
        let best = self.places.best().filter(|best| best.score >= min_score);
        let runner_up = best.and(self.places.rivals().next());
        let quality = best.map_or(0, |best| {
            let next =
                mapper.exact_score(read.letters.len(), 1.0).max(runner_up.unwrap_or(i64::MIN));
            Lead {
                over_seen: best.score - next,
                rivals: self.places.rivals().take_while(|&score| score == next).count(),
                over_unseen: best.score - self.horizon,
                searched: self.searched,
                identity: best.identity() / 100.0,
            }
            .quality(mapper.losses.mismatch())
        });
        let placements = self
            .places
            .into_placements()
            .filter(|placement| placement.alignment.score >= min_score);
        Mapping {
            placements: placements.take(mapper.placements).collect(),
            supplementary: Vec::new(),
            upper_bound,
            runner_up,
            quality,
            verdict,
            horizon: self.horizon,
        }
    }
}
