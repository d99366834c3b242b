//! The hits of a chunk of queries.

use std::borrow::Cow;

use hirsch_align::internal::{Searched, TranslatedDatabase, TranslatedHit};
use hirsch_align::{Aligner, Alignment, Selection, Sequence, Significance};
use hirsch_fastx::Record;

use super::database::Encoded;
use super::queries::Query;
use crate::Result;
use crate::jobs::detail::Detail;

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
    /// The query's hits, best first, but with those in one target together. There may be none.
    pub hits: Vec<TargetHit<'a>>,
    /// In a [seeded](crate::SearchOptions::seeded) search, the highest score of an alignment that
    /// was not looked for. No hit that scores more was missed.
    pub upper_bound: Option<i64>,
    /// Whether the hits are certain to be those of a full scan.
    pub(super) is_complete: bool,
}

/// One hit of a query in a target.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TargetHit<'a> {
    /// The target's place in [`Database::targets`](crate::Database::targets).
    pub target_index: usize,
    /// The target.
    pub target: &'a Record,
    /// The score: the optimal one, for the first hit in a target. Like every score, it is in units
    /// of 1/[`Scoring::scale`](hirsch_align::Scoring::scale).
    pub score: i64,
    /// An alignment with that score, unless the search is of scores only.
    pub alignment: Option<Alignment>,
    /// The hit's E-value and bit score, where they exist.
    pub significance: Option<Significance>,
    /// The alignment's reading frame in a [translated](crate::Database::translated) search: 1 to 3
    /// from the first three nucleotides on, and −1 to −3 from the last three back.
    pub frame: Option<i8>,
}

/// What all chunks of a job share.
pub(super) struct Searcher<'a> {
    pub aligner: Aligner,
    pub targets: &'a [Record],
    pub encoded: Encoded,
    pub selection: Selection,
    /// What a translated search has in place of `encoded`.
    pub frames: Option<&'a TranslatedDatabase>,
    pub detail: Detail,
}

impl<'a> Searcher<'a> {
    /// Each query with its hits. `sequences` are the queries, encoded.
    pub(super) fn search(
        &self,
        queries: Vec<Query<'a>>,
        sequences: &[&Sequence],
    ) -> Result<Vec<QueryHits<'a>>> {
        let searched = match self.frames {
            Some(frames) => self.translated_hits(sequences, frames)?,
            None => self.hits(sequences)?,
        };
        let found = queries.into_iter().zip(sequences).zip(searched);
        Ok(Vec::from_iter(found.map(|(((query_index, query), sequence), searched)| {
            let (Searched { hits, upper_bound, is_complete }, query_length) =
                (searched, sequence.len());
            QueryHits { query_index, query, query_length, hits, upper_bound, is_complete }
        })))
    }

    fn hits(&self, queries: &[&Sequence]) -> Result<Vec<Searched<TargetHit<'a>>>> {
        let Self { aligner, selection, .. } = self;
        let database = &*self.encoded.sequences;
        if self.detail == Detail::Score {
            let ranked = aligner.rank_with_bounds(queries, database, selection)?.into_iter();
            let convert = |hit: hirsch_align::ScoredTarget| self.scored(hit.target, hit.score);
            return Ok(ranked.map(|searched| map_hits(searched, convert)).collect());
        }
        let aligned = |hit: hirsch_align::Hit, query| {
            let score = hit.alignment.score;
            let significance = (self.detail == Detail::Significance)
                .then(|| aligner.significance(score, query, database.letters(), database.len()))
                .flatten();
            let scored = self.scored(hit.target, score);
            TargetHit { alignment: Some(hit.alignment), significance, ..scored }
        };
        let found =
            aligner.search_with_bounds(queries, database, selection)?.into_iter().zip(queries);
        Ok(found.map(|(searched, query)| map_hits(searched, |hit| aligned(hit, query))).collect())
    }

    fn translated_hits(
        &self,
        queries: &[&Sequence],
        frames: &TranslatedDatabase,
    ) -> Result<Vec<Searched<TargetHit<'a>>>> {
        let with_evalues = self.detail == Detail::Significance;
        let found = frames.search(&self.aligner, queries, &self.selection, with_evalues)?;
        let convert = |hit: TranslatedHit| {
            let TranslatedHit { target, alignment, frame, significance } = hit;
            let scored = self.scored(target, alignment.score);
            if self.detail == Detail::Score {
                return scored;
            }
            TargetHit { alignment: Some(alignment), significance, frame: Some(frame), ..scored }
        };
        let complete = |hits| Searched { hits, upper_bound: None, is_complete: true };
        Ok(found.into_iter().map(|hits| map_hits(complete(hits), convert)).collect())
    }

    fn scored(&self, target_index: usize, score: i64) -> TargetHit<'a> {
        let target = &self.targets[target_index];
        TargetHit { target_index, target, score, alignment: None, significance: None, frame: None }
    }
}

fn map_hits<T, U>(searched: Searched<T>, convert: impl FnMut(T) -> U) -> Searched<U> {
    let Searched { hits, upper_bound, is_complete } = searched;
    Searched { hits: hits.into_iter().map(convert).collect(), upper_bound, is_complete }
}
