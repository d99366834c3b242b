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

/// A lossless filter: it knows where in a [`Database`](crate::Database) a query can score well, and
/// misses no such place. The index of `hirsch-map` implements it.
pub trait Filter: Debug + Send + Sync {
    /// Windows such that each alignment of the query that scores `min_score` or more lies wholly
    /// within some window. They may overlap, and come in any order. With `None`, all targets are
    /// searched in full.
    ///
    /// It is called only in local and infix mode, and not for text. Each window must be within its
    /// target, and on a strand that the aligner tries.
    fn windows(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Option<Vec<Window>>;
}

/// Sorts windows by target, strand and start, and joins those that touch or overlap.
///
/// All optimal alignments that share an end are then in one window, so the traceback there is the
/// same as in the whole target.
pub(super) fn merged(mut windows: Vec<Window>) -> Vec<Window> {
    windows.sort_unstable_by_key(|window| (window.target, window.strand as u8, window.range.start));
    windows.dedup_by(|next, kept| {
        let meets = (next.target, next.strand) == (kept.target, kept.strand)
            && next.range.start <= kept.range.end;
        if meets {
            kept.range.end = kept.range.end.max(next.range.end);
        }
        meets
    });
    windows
}
