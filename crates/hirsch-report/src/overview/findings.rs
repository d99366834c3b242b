//! What an overview keeps of one sample's results.

use hirsch_align::Op;
use serde::{Deserialize, Serialize};

use crate::Record;
use crate::html::markup::percent;

/// One sample's part of an [`Overview`](super::Overview). It can be stored for a later run.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Findings {
    /// The number of each query that has a hit, in rising order, with the best one.
    BestHits(Vec<(usize, BestHit)>),
    /// The number of each pattern that occurs, in rising order, with how often.
    Counts(Vec<(usize, usize)>),
    /// What became of the reads.
    Reads(ReadCounts),
}

/// The figures of a query's best hit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct BestHit {
    pub(super) target: String,
    pub(super) score: i64,
    pub(super) extent: Option<Extent>,
}

/// What only an alignment tells.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Extent {
    pub matches: usize,
    columns: usize,
    covered: usize,
    pub query_length: usize,
}

/// The reads of a sample, with each mate as one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadCounts {
    /// All of them.
    pub reads: usize,
    /// Those that have a place.
    pub mapped: usize,
    /// Those whose place is proven optimal.
    pub optimal: usize,
    /// Those that are proven to have no place.
    pub unmappable: usize,
    /// The proper pairs, if the reads came in pairs.
    pub proper_pairs: Option<usize>,
}

impl BestHit {
    /// A hit whose query has `query_length` letters.
    pub fn new(record: &Record<'_>, query_length: usize) -> Self {
        let alignment = record.alignment;
        let extent = Extent {
            matches: alignment.cigar.count(Op::Match),
            columns: alignment.cigar.columns(),
            covered: alignment.query.len(),
            query_length,
        };
        Self { extent: Some(extent), ..Self::of_score(record.target.name, alignment.score) }
    }

    /// A hit that was scored, and not aligned.
    pub fn of_score(target: &[u8], score: i64) -> Self {
        Self { target: String::from_utf8_lossy(target).into_owned(), score, extent: None }
    }
}

impl Extent {
    /// Identity and coverage, in percent.
    pub(super) fn percents(self, decimals: u32) -> [String; 2] {
        [(self.matches, self.columns), (self.covered, self.query_length)]
            .map(|(part, whole)| percent(part, whole, decimals))
    }
}

impl Findings {
    pub(super) fn best_hit(&self, query: usize) -> Option<&BestHit> {
        let Self::BestHits(hits) = self else { return None };
        numbered(hits, query)
    }

    pub(super) fn count(&self, pattern: usize) -> usize {
        let Self::Counts(counts) = self else { return 0 };
        numbered(counts, pattern).copied().unwrap_or(0)
    }

    pub(super) fn reads(&self) -> ReadCounts {
        if let Self::Reads(counts) = self { *counts } else { ReadCounts::default() }
    }
}

fn numbered<T>(items: &[(usize, T)], number: usize) -> Option<&T> {
    items.binary_search_by_key(&number, |it| it.0).ok().map(|index| &items[index].1)
}
