//! What a search did, and what a seeded one can have missed.

use hirsch_align::{Scoring, Selection};

use super::QueryHits;

/// What a [`SearchJob`](crate::SearchJob) did.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchSummary {
    /// The queries that were searched.
    pub queries: usize,
    /// The hits of all queries together.
    pub hits: usize,
    /// Whether the database was searched through its seed filter.
    pub has_seed_filter: bool,
    /// The highest [`QueryHits::upper_bound`] of a query that can have missed a hit. `None` if none
    /// can have.
    pub upper_bound: Option<i64>,
    /// The least whole percentage of identity from which no hit was missed, among those that cover
    /// their whole query. `None` without an [`upper_bound`](Self::upper_bound), or if even 100% is
    /// too little.
    pub proven_identity: Option<u8>,
}

/// The lowest identity that no hit has, which stands for "not proven at any identity".
const BEYOND_IDENTICAL: u8 = 101;

/// The part of a summary that is added up over chunks.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tally {
    queries: usize,
    hits: usize,
    upper_bound: Option<i64>,
    proven_identity: Option<u8>,
}

impl Tally {
    pub(super) fn of(chunk: &[QueryHits<'_>], scoring: &Scoring) -> Self {
        let unproven = || chunk.iter().filter(|found| !found.is_complete);
        let identity = |found: &QueryHits<'_>| {
            Some(proven_identity(found.upper_bound?, found.query_length, scoring))
        };
        Self {
            queries: chunk.len(),
            hits: chunk.iter().map(|found| found.hits.len()).sum(),
            upper_bound: unproven().filter_map(|found| found.upper_bound).max(),
            proven_identity: unproven().filter_map(identity).max(),
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.queries += other.queries;
        self.hits += other.hits;
        self.upper_bound = self.upper_bound.max(other.upper_bound);
        self.proven_identity = self.proven_identity.max(other.proven_identity);
    }

    pub(super) fn summary(self, has_seed_filter: bool) -> SearchSummary {
        let Self { queries, hits, upper_bound, proven_identity } = self;
        let proven_identity = proven_identity.filter(|&percent| percent < BEYOND_IDENTICAL);
        SearchSummary { queries, hits, has_seed_filter, upper_bound, proven_identity }
    }
}

/// The least identity at which every alignment of the whole query scores above `bound`.
fn proven_identity(bound: i64, query_length: usize, scoring: &Scoring) -> u8 {
    let is_proven = |&percent: &u8| {
        let selection = Selection::top(1).min_identity(percent.into()).min_coverage(100.0);
        selection.least_score(query_length, scoring) > bound
    };
    (0..BEYOND_IDENTICAL).rev().take_while(is_proven).last().unwrap_or(BEYOND_IDENTICAL)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_proven_identity_is_the_first_to_imply_a_score_above_the_bound() {
        // At 95% identity, 900 columns score at least 855 × 2 − 45 × 5 = 1,485.
        let identity = |bound| proven_identity(bound, 900, &Scoring::dna());
        assert_eq!([1483, 1485].map(identity), [95, 96]);
        assert_eq!([1798, 1800].map(identity), [100, BEYOND_IDENTICAL]);
    }
}
