//! What the seeds of a search can have missed, in one sample or in all.

use hirsch::SearchSummary;
use serde::{Deserialize, Serialize};

/// The fields of [`SearchSummary`] of the same names, for a search that can have missed a hit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SeedBound {
    pub upper_bound: i64,
    pub proven_identity: Option<u8>,
}

impl SeedBound {
    /// `None` if the search has missed nothing.
    pub(crate) fn of(summary: &SearchSummary) -> Option<Self> {
        Some(Self { upper_bound: summary.upper_bound?, proven_identity: summary.proven_identity })
    }

    /// The bound that holds for two samples together.
    pub(super) fn join(self, other: Self) -> Self {
        let identities = self.proven_identity.zip(other.proven_identity);
        Self {
            upper_bound: self.upper_bound.max(other.upper_bound),
            proven_identity: identities.map(|(own, other)| own.max(other)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_joined_bound_claims_no_more_than_either() {
        let bound = |upper_bound, proven_identity| SeedBound { upper_bound, proven_identity };
        assert_eq!(bound(9, Some(90)).join(bound(5, Some(95))), bound(9, Some(95)));
        assert_eq!(bound(5, Some(90)).join(bound(9, None)), bound(9, None));
    }
}
