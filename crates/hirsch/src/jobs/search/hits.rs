//! The hits of a chunk of queries: finding them, and rendering them.

use std::borrow::Cow;

use hirsch_align::{Aligner, Alignment, Selection, Sequence, Significance};
use hirsch_fastx::Record;
use hirsch_report::Batch;

use super::database::Encoded;
use crate::Result;
use crate::jobs::detail::Detail;
use crate::output::entry;

/// A query of a [`SearchJob`](crate::SearchJob), with its hits.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryHits<'a> {
    /// The query's place in the input, counted from 0.
    pub query_index: usize,
    /// The query.
    pub query: Cow<'a, Record>,
    /// The query's number of letters. For text, characters are counted, and not bytes.
    pub query_length: usize,
    /// The query's hits, best first. There may be none.
    pub hits: Vec<TargetHit<'a>>,
}

/// A target that a query hits.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TargetHit<'a> {
    /// The target's place in [`Database::targets`](crate::Database::targets).
    pub target_index: usize,
    /// The target.
    pub target: &'a Record,
    /// The optimal score.
    pub score: i64,
    /// An alignment with that score, unless the search is of scores only.
    pub alignment: Option<Alignment>,
    /// The hit's E-value and bit score, where they exist.
    pub significance: Option<Significance>,
}

/// What all chunks of a job share.
pub(super) struct Searcher<'a> {
    pub aligner: Aligner,
    pub targets: &'a [Record],
    pub encoded: Encoded,
    pub selection: Selection,
    pub detail: Detail,
}

impl<'a> Searcher<'a> {
    /// The hits of each query.
    pub(super) fn search(&self, queries: &[&Sequence]) -> Result<Vec<Vec<TargetHit<'a>>>> {
        let Self { aligner, selection, .. } = self;
        let database = &*self.encoded.sequences;
        let scored = |target_index, score| TargetHit {
            target_index,
            target: &self.targets[target_index],
            score,
            alignment: None,
            significance: None,
        };
        if self.detail == Detail::Score {
            let ranked = aligner.rank_many(queries, database, selection)?.into_iter();
            let convert = |hit: hirsch_align::ScoredTarget| scored(hit.target, hit.score);
            return Ok(ranked.map(|hits| hits.into_iter().map(convert).collect()).collect());
        }
        let aligned = |hit: hirsch_align::Hit, query| {
            let score = hit.alignment.score;
            let significance = (self.detail == Detail::Significance)
                .then(|| aligner.significance(score, query, database.letters(), database.len()))
                .flatten();
            TargetHit { alignment: Some(hit.alignment), significance, ..scored(hit.target, score) }
        };
        let found = aligner.search_many(queries, database, selection)?.into_iter().zip(queries);
        Ok(found
            .map(|(hits, query)| hits.into_iter().map(|hit| aligned(hit, query)).collect())
            .collect())
    }
}

impl QueryHits<'_> {
    pub(super) fn render(
        &self,
        detail: Detail,
        batch: &mut Batch<'_>,
    ) -> Result<(), hirsch_report::Error> {
        let query = entry(&self.query);
        if detail == Detail::Score {
            let mut hits = self.hits.iter();
            return hits.try_for_each(|hit| batch.score(query.name, hit.target.name(), hit.score));
        }
        let mut records = Vec::with_capacity(self.hits.len());
        records.extend(self.hits.iter().filter_map(|hit| {
            let record =
                hirsch_report::Record::new(query, entry(hit.target), hit.alignment.as_ref()?);
            Some(record.with_significance(hit.significance))
        }));
        batch.query(&query, &records)
    }
}
