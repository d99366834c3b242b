//! What a search has found and proven, as a [`Mapping`].

use super::{Search, Task};
use crate::mapq::{Mapq, Support};
use crate::{Mapping, Verdict};

impl Search<'_> {
    pub(super) fn verdict(&self) -> Verdict {
        match self.mapped_score() {
            Some(score) if self.horizon <= score => Verdict::Optimal,
            None if self.horizon < self.task.min_score => Verdict::Unmappable,
            _ => Verdict::Open,
        }
    }

    /// Notes what the round that has just ended says for the best place. Each round's seeds are
    /// evidence on their own, so the strongest is kept.
    pub(super) fn weigh_round(&mut self) {
        self.outscored.clear();
        let Some(best) = self.places.first() else { return };
        let mapper = self.task.mapper;
        let own = self.aligned.iter().filter(|candidate| candidate.leads_to(best, mapper));
        let unscored = self.candidates.iter().filter(|candidate| !candidate.is_scored);
        let support = Support {
            seeds: own.map(|candidate| candidate.seeds).max().unwrap_or(0),
            unaligned_seeds: unscored.map(|it| it.seeds).fold(self.dropped.seeds, usize::max),
            is_repetitive: self.is_repetitive,
            has_copies: false,
        };
        if self.support.phred(1.0) <= support.phred(1.0) {
            self.support = support;
        }
        let scored = self.candidates.iter().filter(|candidate| candidate.is_scored);
        self.outscored.extend(scored.map(|candidate| candidate.ceiling));
    }

    pub(super) fn finish(self) -> Mapping {
        let Task { mapper, min_score, .. } = self.task;
        let upper_bound = self.horizon.max(self.places.best().map_or(i64::MIN, |best| best.score));
        let (verdict, mapq) = (self.verdict(), self.mapq());
        let runner_up = self.mapped_score().and(self.places.rivals().next());
        let placements = self
            .places
            .into_placements()
            .filter(|placement| placement.alignment.score >= min_score);
        Mapping {
            placements: placements.take(mapper.placements).collect(),
            supplementary: Vec::new(),
            upper_bound,
            runner_up,
            quality: mapq.value(),
            verdict,
            horizon: self.horizon,
            mapq,
        }
    }

    pub(super) fn mapq(&self) -> Mapq {
        let Task { mapper, read, min_score, .. } = self.task;
        let Some(best) = self.places.best().filter(|best| best.score >= min_score) else {
            return Mapq::default();
        };
        let rivals = self.places.rivals().chain(self.outscored.iter().copied());
        let has_copies = rivals.clone().any(|score| score >= min_score);
        let chance = mapper.exact_score(read.letters.len(), 1.0);
        let leads = rivals.chain([chance]).map(|score| best.score - score);
        let support = Support { has_copies, ..self.support };
        Mapq::new(best, leads, best.score - self.horizon, support, &mapper.losses)
    }
}
