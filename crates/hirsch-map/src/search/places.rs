//! The distinct places in which a read was aligned.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch_align::Alignment;

use super::query::Query;
use crate::mapq::Support;
use crate::ranges::{RangeSet, compete};
use crate::{Placement, clips};

/// An alignment of the read, with what speaks for it.
#[derive(Clone)]
pub(crate) struct Place {
    pub placement: Placement,
    /// Among places that tie, the lowest hash wins.
    pub tie_hash: u64,
    /// The best score here without the clip penalty, which is the one that must reach the minimum.
    pub local_score: i64,
    /// What N against N costs it. That says nothing of where a scaffold is from.
    pub unknown_loss: i64,
    /// Whether it is on the other strand, between two parts of a chain.
    pub is_inversion: bool,
    /// Whether its chain has a long gap or an inversion, which an optimal alignment may break up
    /// into many small edits.
    pub is_rearranged: bool,
    pub support: Support,
}

/// Places, best first.
#[derive(Default)]
pub(crate) struct Places(pub Vec<Place>);

impl Place {
    /// A local alignment's place. It is charged the clip penalty here.
    pub(crate) fn new(mut placement: Placement, query: &Query) -> Self {
        let (Query { settings, read, .. }, local_score) = (query, placement.alignment.score);
        clips::charge(&mut placement, read.letters, &settings.genome, &settings.losses);
        // Charging for clips may have extended the alignment, and so raised its local score.
        let local_score = local_score.max(settings.losses.score(&placement.alignment.cigar));
        Self::charged(placement, local_score, query)
    }

    /// The place of an alignment whose score includes the clip penalty.
    pub(crate) fn charged(placement: Placement, local_score: i64, query: &Query) -> Self {
        let Alignment { target, strand, .. } = &placement.alignment;
        let tie_hash = query.tie_break.hash(placement.record, target.start as i64, *strand);
        let support = Support::default();
        Self {
            placement,
            tie_hash,
            local_score,
            unknown_loss: 0,
            is_inversion: false,
            is_rearranged: false,
            support,
        }
    }

    pub(crate) fn score(&self) -> i64 {
        self.placement.alignment.score
    }

    /// The score by which places are ranked.
    pub(crate) fn merit(&self) -> i64 {
        self.score() + self.unknown_loss
    }

    pub(crate) fn take_if_better(&mut self, other: Option<Placement>) {
        if let Some(other) = other.filter(|other| other.alignment.score > self.score()) {
            self.placement = other;
        }
    }

    /// Whether it reaches a minimum score, which clips and N against N do not count against.
    pub(crate) fn reaches(&self, min_score: i64) -> bool {
        self.local_score + self.unknown_loss >= min_score
    }

    /// The letters of the read that it aligns.
    pub(crate) fn query(&self) -> &Range<usize> {
        &self.placement.alignment.query
    }

    pub(crate) fn lead_over(&self, other: &Self) -> i64 {
        (if self.query() == other.query() { self.score() } else { self.merit() }) - other.score()
    }

    fn rank(&self) -> impl Ord + use<> {
        (Reverse(self.merit()), !self.is_inversion, self.tie_hash)
    }

    /// Whether two alignments are of one place, and not of neighbouring copies in a tandem repeat.
    /// Those of a long read may differ by a few gaps at their ends.
    fn is_same(&self, other: &Self, query: &Query) -> bool {
        const SLACK: i64 = 8;
        let slack = if query.is_chained() && self.query() != other.query() { SLACK } else { 0 };
        self.placement.is_near(&other.placement, slack, &query.settings.genome.circles)
            && compete(self.query(), other.query())
    }

    /// Takes the better alignment of the two, and the evidence of both. One that keeps an indel or
    /// an inversion whole stays though it may score less, unless the optimum was asked for.
    fn merge(&mut self, mut other: Self, query: &Query) {
        let keeps_whole = !query.settings.scanner.is_exhaustive;
        let is_better = match [self.is_inversion, other.is_inversion] {
            [own, others] if own != others && keeps_whole => others,
            _ if self.is_rearranged && !other.is_rearranged && keeps_whole => false,
            _ => other.merit() > self.merit(),
        };
        if is_better {
            std::mem::swap(self, &mut other);
        }
        self.support = self.support.or_stronger(other.support);
        self.local_score = self.local_score.max(other.local_score);
        self.is_inversion |= other.is_inversion;
    }
}

impl Places {
    pub(super) fn add(&mut self, mut new: Place, query: &Query) {
        while let Some(at) = self.0.iter().position(|old| old.is_same(&new, query)) {
            let mut old = self.0.remove(at);
            old.merge(new, query);
            new = old;
        }
        self.0.insert(self.0.partition_point(|old| old.rank() < new.rank()), new);
    }

    /// As [`add`](Self::add) for each, but not in quadratic time.
    pub(super) fn extend(&mut self, mut places: Vec<Place>, query: &Query) {
        places.append(&mut self.0);
        places.sort_by_key(Place::rank);
        let mut ranges = RangeSet::default();
        for new in places {
            let overlapping = ranges.overlapping(new.query()).map(|(at, _)| at);
            match overlapping.filter(|&at| self.0[at].is_same(&new, query)).min() {
                Some(at) => self.0[at].merge(new, query),
                None => {
                    ranges.insert(new.query().clone(), self.0.len());
                    self.0.push(new);
                }
            }
        }
        self.0.sort_by_key(Place::rank);
    }

    /// The secondary hits: the other places that align mostly the same letters as the best.
    pub(crate) fn secondaries(&self) -> impl Iterator<Item = &Place> + Clone {
        self.0.iter().skip(1).filter(|other| compete(self.0[0].query(), other.query()))
    }
}
