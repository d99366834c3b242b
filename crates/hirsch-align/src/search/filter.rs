//! Leaving out the parts of a database in which a query provably scores too little.

use std::fmt::Debug;
use std::ops::Range;

use crate::{Aligner, Sequence, Strand};

/// A stretch of a target, to which one strand of a query is aligned.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Window {
    /// The target's index in the database.
    pub target: usize,
    /// The strand of the query.
    pub strand: Strand,
    /// The letters of the target.
    pub range: Range<usize>,
}

/// Windows such that each alignment of a query that scores `min_score` or more lies wholly within
/// one of them. They may overlap, and come in any order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cover {
    /// The windows.
    pub windows: Vec<Window>,
    /// The score from which no alignment is missed.
    pub min_score: i64,
}

/// A seed filter: it knows where in a [`Database`](crate::Database) a query can score well. The
/// index of `hirsch-map` implements it.
///
/// It is called only in local and infix mode, and not for text. Each window must be within its
/// target, and on a strand that the aligner tries.
pub trait Filter: Debug + Send + Sync {
    /// The windows of a [`Cover`] for `min_score`. `None` if there is none that is quicker to find
    /// and search than a scan of `scan_letters` target letters.
    fn windows(
        &self,
        query: &Sequence,
        aligner: &Aligner,
        min_score: i64,
        scan_letters: u64,
    ) -> Option<Vec<Window>>;

    /// A cover that takes little time, for the lowest score that allows it, but for none below
    /// `min_score`.
    fn quick_cover(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Cover;

    /// The windows around chains of seeds, where alignments from `min_score` up are likely to be.
    /// Some may be missed.
    fn likely_windows(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Vec<Window>;
}

impl Cover {
    /// Sorts the windows by target, strand and start, and joins those that touch or overlap.
    ///
    /// All optimal alignments that share an end are then in one window, so the traceback there is
    /// the same as in the whole target.
    pub(super) fn merged(mut self) -> Self {
        let order = |window: &Window| (window.target, window.strand as u8, window.range.start);
        self.windows.sort_unstable_by_key(order);
        self.windows.dedup_by(|next, kept| {
            let meets = (next.target, next.strand) == (kept.target, kept.strand)
                && next.range.start <= kept.range.end;
            if meets {
                kept.range.end = kept.range.end.max(next.range.end);
            }
            meets
        });
        self
    }

    /// The windows in one target. They must have been merged.
    pub(super) fn in_target(&self, target: usize) -> &[Window] {
        let first = self.windows.partition_point(|window| window.target < target);
        &self.windows[first..self.windows.partition_point(|window| window.target <= target)]
    }
}
