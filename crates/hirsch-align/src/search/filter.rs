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

/// Knows where in a [`Database`](crate::Database) a query can score well, and misses no such place.
/// The index of `hirsch-map` is one.
pub trait Filter: Debug + Send + Sync {
    /// Windows such that each alignment of the query that scores `least` or more lies wholly within
    /// one. They may overlap, and come in any order. `None` has all targets searched in full.
    ///
    /// It is asked in local and infix mode only, and not for text. Each window must be within its
    /// target, and on a strand that the aligner tries.
    fn windows(&self, query: &Sequence, aligner: &Aligner, least: i64) -> Option<Vec<Window>>;
}

/// Sorts windows by target, strand and start, and joins those that meet.
///
/// All optimal alignments to one end are then in one window, so its traceback is the whole target's.
pub(super) fn merged(mut windows: Vec<Window>) -> Vec<Window> {
    windows.sort_unstable_by_key(|it| (it.target, it.strand as u8, it.range.start));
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
