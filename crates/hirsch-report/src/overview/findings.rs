//! What an overview keeps of one sample's results.

use hirsch_align::Op;
use serde::{Deserialize, Serialize};

use crate::diff::Profile;
use crate::html::markup::percent;
use crate::{GeneState, ReadStatistics, Record};

/// One sample's part of an [`Overview`](super::Overview). It can be stored for a later run.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Findings {
    /// For each query that has a hit, its index and its best hit, sorted by index.
    BestHits(Vec<(usize, BestHit)>),
    /// For each pattern that occurs, its index and its number of occurrences, sorted by index.
    Counts(Vec<(usize, usize)>),
    /// How many reads were mapped, and what was proven about them.
    Reads(ReadCounts),
    /// How a genome differs from the reference.
    Differences(Profile),
}

/// The figures of a query's best hit.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct BestHit {
    pub(super) target: String,
    /// In units of 1/scale, which the [`Overview`](super::Overview) is told.
    pub(super) score: i64,
    pub(super) extent: Option<Extent>,
    /// The number of the query's hits in the sample, if they were counted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) copies: Option<usize>,
    /// Its state, if that is a broken one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) broken: Option<GeneState>,
}

/// The counts behind identity and coverage, which need an alignment and not just a score.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Extent {
    pub matches: usize,
    columns: usize,
    covered: usize,
    pub query_length: usize,
}

/// Counts of a sample's reads. The two mates of a pair count as two reads.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadCounts {
    /// All reads.
    pub reads: usize,
    /// The reads that were mapped.
    pub mapped: usize,
    /// The reads whose alignment is proven optimal.
    pub optimal: usize,
    /// The reads that are proven to have no alignment with the minimum score.
    pub unmappable: usize,
    /// The proper pairs, if the reads came in pairs.
    pub proper_pairs: Option<usize>,
    /// What else was summed over the reads. Stamps of 0.1.0 and 0.2.0 lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub statistics: Option<ReadStatistics>,
}

impl BestHit {
    /// A hit whose query has `query_length` letters.
    pub fn new(record: &Record<'_>, query_length: usize) -> Self {
        let alignment = record.alignment;
        // A column holds three letters of a translated query. Matches are counted in the query's
        // letters, so that they can be compared with its length.
        let query_columns = alignment.cigar.columns() - alignment.cigar.count(Op::Deletion);
        let letters_per_column = (alignment.query.len() / query_columns.max(1)).max(1);
        let extent = Extent {
            matches: letters_per_column * alignment.cigar.count(Op::Match),
            columns: letters_per_column * alignment.cigar.columns(),
            covered: alignment.query.len(),
            query_length,
        };
        let broken = record.notes.and_then(|notes| notes.state).filter(|state| state.is_broken());
        Self { extent: Some(extent), broken, ..Self::of_score(record.target.name, alignment.score) }
    }

    /// A hit that was scored, and not aligned.
    pub fn of_score(target: &[u8], score: i64) -> Self {
        Self {
            target: String::from_utf8_lossy(target).into_owned(),
            score,
            extent: None,
            copies: None,
            broken: None,
        }
    }

    /// This hit as the best of so many, if they were counted.
    #[must_use]
    pub fn with_copies(self, copies: Option<usize>) -> Self {
        Self { copies, ..self }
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
    pub(super) fn best_hits(&self) -> &[(usize, BestHit)] {
        if let Self::BestHits(hits) = self { hits } else { &[] }
    }

    pub(super) fn best_hit(&self, query: usize) -> Option<&BestHit> {
        numbered(self.best_hits(), query)
    }

    pub(super) fn count(&self, pattern: usize) -> usize {
        let Self::Counts(counts) = self else { return 0 };
        numbered(counts, pattern).copied().unwrap_or(0)
    }

    pub(super) fn reads(&self) -> Option<&ReadCounts> {
        if let Self::Reads(counts) = self { Some(counts) } else { None }
    }
}

fn numbered<T>(items: &[(usize, T)], number: usize) -> Option<&T> {
    items.binary_search_by_key(&number, |item| item.0).ok().map(|index| &items[index].1)
}
