//! What stays the same throughout the search for a short read.

use hirsch_align::Aligner;

use crate::bound::Losses;
use crate::genome::Genome;
use crate::indels::realign::GapJoiner;
use crate::scan::Scanner;
use crate::thresholds::Thresholds;
use crate::tie_break::TieBreak;
use crate::{Read, long};
use hirsch_align::Strand;

/// How short reads are mapped.
pub(crate) struct Settings<'a> {
    pub losses: Losses,
    pub strands: &'static [Strand],
    /// The number of placements to keep for a read.
    pub placements: usize,
    pub thresholds: &'a Thresholds,
    /// The user's aligner, which scans take.
    pub aligner: &'a Aligner,
    /// The same on the forward strand alone, for reads that are already on their window's strand.
    pub forward: &'a Aligner,
    pub scanner: &'a Scanner,
    pub joiner: Option<&'a GapJoiner>,
    /// For the [last round](super::chained) of a read that disjoint seeds leave in doubt.
    pub chaining: long::Settings<'a>,
}

/// A read, or a part of one, to search for.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub read: Read<'a>,
    pub min_score: i64,
    /// Whether it may be aligned to the whole reference if seeds leave it open.
    pub may_scan: bool,
}

/// One read, with what it is mapped to and how.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub genome: &'a Genome<'a>,
    pub settings: &'a Settings<'a>,
    pub read: Read<'a>,
    /// The score of a match of each of its A, C, G and T, from which losses count.
    pub perfect: i64,
    pub min_score: i64,
    may_scan: bool,
    pub tie_break: TieBreak,
}

impl<'a> Task<'a> {
    pub(super) fn new(genome: &'a Genome, settings: &'a Settings, query: Query<'a>) -> Self {
        let Query { read, min_score, may_scan } = query;
        let perfect = settings.losses.perfect(read.letters);
        Self {
            genome,
            settings,
            read,
            perfect,
            min_score,
            may_scan,
            tie_break: TieBreak::new(read),
        }
    }

    /// Whether the read has no letter but A, C, G, T and U.
    pub(super) fn has_only_bases(&self) -> bool {
        self.perfect == self.settings.losses.reward * self.read.letters.len() as i64
    }

    /// Whether the read is aligned to the whole reference if seeds leave it open.
    pub(super) fn scans(&self) -> bool {
        let Settings { scanner, thresholds, .. } = self.settings;
        self.may_scan && scanner.allows(thresholds.cells(self.read.letters.len()))
    }

    /// The most gap letters in an alignment that scores more than `score`.
    pub(super) fn max_gaps(&self, score: i64) -> usize {
        self.settings.losses.max_gaps(self.perfect.saturating_sub(score))
    }
}
