//! The counts of the summary.

use hirsch_map::{InsertSize, Mapping, Verdict};
use hirsch_report::internal::ReadCounts;
use hirsch_report::{Proof, ReadStatistics};

/// What a [`MapJob`](crate::MapJob) did. Each mate counts as a read, and each read is in one of
/// `optimal`, `unmappable`, `open`, `moved` and `filtered`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapSummary {
    /// All reads.
    pub reads: usize,
    /// Those that have a placement.
    pub mapped: usize,
    /// Those whose first placement is proven optimal.
    pub optimal: usize,
    /// Those that are proven to have no placement.
    pub unmappable: usize,
    /// Those of which only an upper bound is proven.
    pub open: usize,
    /// Those whose optimum is proven, but which were placed elsewhere to suit their mates.
    pub moved: usize,
    /// Those that are unmapped for falling short of the minimum coverage or identity.
    pub filtered: usize,
    /// The pairs whose mates lie on opposite strands, at a proper distance.
    pub proper_pairs: usize,
    /// The insert size that was given or learned, if the reads came in pairs. Of several lanes, it
    /// is the first one's.
    pub insert_size: Option<InsertSize>,
    /// Errors, depth and more, if they were [asked for](crate::MapJob::with_statistics).
    pub statistics: Option<ReadStatistics>,
}

impl MapSummary {
    pub(super) fn count(&mut self, mapping: &Mapping) {
        self.reads += 1;
        self.mapped += usize::from(!mapping.placements.is_empty());
        match proof(mapping) {
            Proof::Optimal => self.optimal += 1,
            Proof::Unmappable => self.unmappable += 1,
            Proof::Moved => self.moved += 1,
            Proof::Filtered => self.filtered += 1,
            _ => self.open += 1,
        }
    }

    /// Adds the counts of a chunk.
    pub(super) fn add(&mut self, chunk: &Self) {
        self.reads += chunk.reads;
        self.mapped += chunk.mapped;
        self.optimal += chunk.optimal;
        self.unmappable += chunk.unmappable;
        self.open += chunk.open;
        self.moved += chunk.moved;
        self.filtered += chunk.filtered;
        self.proper_pairs += chunk.proper_pairs;
    }
}

impl From<MapSummary> for ReadCounts {
    fn from(summary: MapSummary) -> Self {
        let mut counts = Self::default();
        (counts.reads, counts.mapped) = (summary.reads, summary.mapped);
        (counts.optimal, counts.unmappable) = (summary.optimal, summary.unmappable);
        counts.proper_pairs = summary.insert_size.map(|_| summary.proper_pairs);
        counts.statistics = summary.statistics;
        counts
    }
}

/// What the summary and the `html` page count a read as.
pub(super) fn proof(mapping: &Mapping) -> Proof {
    let is_moved = !mapping.placements.is_empty() && mapping.runner_up == Some(mapping.upper_bound);
    match mapping.verdict {
        _ if mapping.is_filtered => Proof::Filtered,
        Verdict::Optimal => Proof::Optimal,
        Verdict::Unmappable => Proof::Unmappable,
        Verdict::Open if is_moved => Proof::Moved,
        Verdict::Open => Proof::Open,
    }
}
