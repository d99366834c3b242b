//! What a search did, and what a seeded one can have missed.

use hirsch_align::Aligner;
use hirsch_align::internal::proven_identity;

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
    /// Whether the search was seeded, and can have missed a hit.
    pub may_have_missed: bool,
    /// The highest [`QueryHits::upper_bound`] of a query that can have missed a hit. `None` if none
    /// can have, and with protein seeds.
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
    may_have_missed: bool,
    upper_bound: Option<i64>,
    proven_identity: Option<u8>,
}

impl Tally {
    pub(super) fn of(chunk: &[QueryHits<'_>], aligner: &Aligner) -> Self {
        let unproven = || chunk.iter().filter(|found| !found.is_complete);
        let identity = |found: &QueryHits<'_>| {
            let proven = proven_identity(found.upper_bound?, found.query_length, aligner);
            Some(proven.unwrap_or(BEYOND_IDENTICAL))
        };
        Self {
            queries: chunk.len(),
            hits: chunk.iter().map(|found| found.hits.len()).sum(),
            may_have_missed: unproven().next().is_some(),
            upper_bound: unproven().filter_map(|found| found.upper_bound).max(),
            proven_identity: unproven().filter_map(identity).max(),
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.queries += other.queries;
        self.hits += other.hits;
        self.may_have_missed |= other.may_have_missed;
        self.upper_bound = self.upper_bound.max(other.upper_bound);
        self.proven_identity = self.proven_identity.max(other.proven_identity);
    }

    pub(super) fn summary(self, has_seed_filter: bool) -> SearchSummary {
        let Self { queries, hits, may_have_missed, upper_bound, proven_identity } = self;
        let proven_identity = proven_identity.filter(|&percent| percent < BEYOND_IDENTICAL);
        SearchSummary {
            queries,
            hits,
            has_seed_filter,
            may_have_missed,
            upper_bound,
            proven_identity,
        }
    }
}
