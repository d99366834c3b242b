//! The counts of the summary.

use std::sync::atomic::{AtomicUsize, Ordering};

use hirsch_map::{InsertSize, Mapping, Verdict};
use hirsch_report::Proof;
use hirsch_report::internal::ReadCounts;
use indicatif::HumanCount;

use crate::status::counted;

#[derive(Debug, Default)]
pub(super) struct Tally {
    mapped: Count,
    optimal: Count,
    unmappable: Count,
    open: Count,
    /// Reads whose optimum is proven, but not at the place that suits their mate.
    moved: Count,
    proper_pairs: Count,
}

#[derive(Debug, Default)]
struct Count(AtomicUsize);

impl Count {
    fn add(&self, count: usize) {
        self.0.fetch_add(count, Ordering::Relaxed);
    }

    fn get(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }
}

impl Tally {
    pub(super) fn add<'a>(&self, mappings: impl Iterator<Item = &'a Mapping> + Clone) {
        let with = |wanted| mappings.clone().filter(|it| proof(it) == wanted).count();
        self.optimal.add(with(Proof::Optimal));
        self.unmappable.add(with(Proof::Unmappable));
        self.open.add(with(Proof::Open));
        self.moved.add(with(Proof::Moved));
        self.mapped.add(mappings.filter(|it| !it.placements.is_empty()).count());
    }

    pub(super) fn add_proper_pairs(&self, count: usize) {
        self.proper_pairs.add(count);
    }

    pub(super) fn counts(&self, is_paired: bool) -> ReadCounts {
        let mut counts = ReadCounts::default();
        (counts.optimal, counts.unmappable) = (self.optimal.get(), self.unmappable.get());
        counts.reads = counts.optimal + counts.unmappable + self.open.get() + self.moved.get();
        counts.mapped = self.mapped.get();
        counts.proper_pairs = is_paired.then(|| self.proper_pairs.get());
        counts
    }

    /// `insert` is that of the pairs, if the reads came in pairs.
    pub(super) fn describe(&self, insert: Option<InsertSize>) -> String {
        let verdicts = [&self.optimal, &self.unmappable, &self.open, &self.moved].map(Count::get);
        let reads = counted(verdicts.iter().sum(), "read", "reads");
        let [optimal, unmappable, open, moved] = verdicts.map(|count| HumanCount(count as u64));
        let pairs = insert.map_or(String::new(), |insert| {
            let pairs = counted(self.proper_pairs.get(), "proper pair", "proper pairs");
            let (mean, deviation) = (insert.mean(), insert.deviation());
            let (least, most) = insert.proper().into_inner();
            let others = match insert.proper() == InsertSize::new(mean, deviation).proper() {
                true => String::new(),
                false => format!(", and others from {least} to {most}"),
            };
            format!(
                ", {moved} moved to suit a mate; {pairs}, insert size {mean} ± {deviation}{others}"
            )
        });
        format!(
            "mapped {} of {reads} ({optimal} proven optimal, {unmappable} proven unmappable, \
             {open} left open{pairs})",
            HumanCount(self.mapped.get() as u64)
        )
    }
}

/// What the summary and the `html` page count a read as.
pub(super) fn proof(mapping: &Mapping) -> Proof {
    let is_moved = !mapping.placements.is_empty() && mapping.runner_up == Some(mapping.upper_bound);
    match mapping.verdict {
        Verdict::Optimal => Proof::Optimal,
        Verdict::Unmappable => Proof::Unmappable,
        Verdict::Open if is_moved => Proof::Moved,
        Verdict::Open => Proof::Open,
    }
}
