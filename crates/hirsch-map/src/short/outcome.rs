//! What a search has found and proven, as a [`Mapping`].

use super::search::Search;
use super::task::Task;
use crate::mapq::{Mapq, Support};
use crate::{Mapping, Verdict};

impl Search<'_> {
    pub(super) fn verdict(&self) -> Verdict {
        match self.mapped_score() {
            Some(score) if self.unseen_bound <= score => Verdict::Optimal,
            None if self.unseen_bound < self.task.min_score => Verdict::Unmappable,
            _ => Verdict::Open,
        }
    }

    /// Records the seeds that the finished round has for the best place, for its MAPQ. Each round
    /// is evidence on its own, so the strongest is kept.
    pub(super) fn weigh_round(&mut self) {
        self.outscored.clear();
        let Some(best) = self.places.first() else { return };
        let genome = self.task.genome;
        let own = self.aligned.iter().filter(|window| window.leads_to(best, genome));
        let unscored = self.windows.iter().filter(|window| !window.is_scored);
        let support = Support {
            seeds: own.map(|window| window.seeds).max().unwrap_or(0),
            unaligned_seeds: unscored
                .map(|window| window.seeds)
                .fold(self.dropped.seeds, usize::max),
            is_repetitive: self.is_repetitive,
            has_copies: false,
        };
        if self.support.phred(1.0) <= support.phred(1.0) {
            self.support = support;
        }
        let scored = self.windows.iter().filter(|window| window.is_scored);
        self.outscored.extend(scored.map(|window| window.max_score));
    }

    pub(super) fn finish(self) -> Mapping {
        let Task { settings, min_score, .. } = self.task;
        let upper_bound =
            self.unseen_bound.max(self.places.best().map_or(i64::MIN, |best| best.score));
        let (verdict, mapq) = (self.verdict(), self.mapq());
        let runner_up = self.mapped_score().and(self.places.secondaries().next());
        let placements = self
            .places
            .into_placements()
            .filter(|placement| placement.alignment.score >= min_score);
        Mapping {
            placements: placements.take(settings.placements).collect(),
            supplementary: Vec::new(),
            upper_bound,
            runner_up,
            quality: mapq.value(),
            verdict,
            unseen_bound: self.unseen_bound,
            mapq,
        }
    }

    pub(super) fn mapq(&self) -> Mapq {
        let Task { settings, read, min_score, .. } = self.task;
        let Some(best) = self.places.best().filter(|best| best.score >= min_score) else {
            return Mapq::default();
        };
        let secondaries = self.places.secondaries().chain(self.outscored.iter().copied());
        let has_copies = secondaries.clone().any(|score| score >= min_score);
        let chance = settings.thresholds.chance_score(read.letters.len());
        let leads = secondaries.chain([chance]).map(|score| best.score - score);
        let support = Support { has_copies, ..self.support };
        Mapq::new(best, leads, best.score - self.unseen_bound, support, &settings.losses)
    }
}
