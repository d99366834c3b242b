//! Windows, and the seed filter that tells in which of them a query can score well.

use std::fmt::Debug;
use std::ops::Range;

use crate::{Aligner, Sequence, Strand};

/// A part of a query's view and a part of a target's view, which are aligned to each other.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Window {
    /// The target's index in the database.
    pub target: usize,
    /// The strand of the query.
    pub strand: Strand,
    /// The index of the query's and of the target's reading frame; 0 for what is not translated.
    pub frames: [u8; 2],
    /// The positions in the query's view.
    pub query: Range<usize>,
    /// The positions in the target's view.
    pub range: Range<usize>,
}

/// Windows such that each alignment of a query that scores `min_score` or more lies wholly within
/// one that has the whole query. They may overlap, and come in any order.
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
/// It is called only in local and infix mode, and only for nucleotides. Each window must be within
/// its target, and on a strand that the aligner tries. In infix mode it must have the whole query.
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

/// A [`Filter`] that a search can build for itself, with what that would cost and save.
pub trait BuildFilter: Filter + Sized + 'static {
    /// The time to index one letter, in cells of a full scan.
    const INDEXING_CELLS: f64;

    /// What the filter needs and this aligner lacks, if anything.
    fn unmet_need(aligner: &Aligner) -> Option<&'static str>;

    /// The time that a lossless search for a query of this length takes in so many `letters`, as a
    /// share of a full scan's. It is 1 or more if the filter does not help.
    fn lossless_share(aligner: &Aligner, length: usize, min_score: i64, letters: u64) -> f64;

    /// Indexes the letters of the targets. `None` if they are too many.
    fn build(targets: impl Iterator<Item = Vec<u8>>) -> Option<Self>;
}

impl Cover {
    /// Joins the windows that touch or overlap in both sequences, and sorts them by target, view
    /// and start.
    ///
    /// All optimal alignments that share an end are then in one window, so the traceback there is
    /// the same as in the whole target.
    pub(super) fn merged(mut self) -> Self {
        let views = |window: &Window| (window.target, window.strand, window.frames);
        let order = |window: &Window| (views(window), window.range.start, window.query.start);
        let hull = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        self.windows.sort_unstable_by_key(order);
        // `open` has the windows that later ones can still meet.
        let (mut closed, mut open) = (Vec::new(), Vec::<Window>::new());
        for mut next in self.windows {
            let is_past = |kept: &mut Window| {
                views(kept) != views(&next) || kept.range.end < next.range.start
            };
            closed.extend(open.extract_if(.., is_past));
            while let Some(place) = open.iter().position(|kept| {
                kept.query.start <= next.query.end && next.query.start <= kept.query.end
            }) {
                let kept = open.swap_remove(place);
                next.query = hull(&kept.query, &next.query);
                next.range = hull(&kept.range, &next.range);
            }
            open.push(next);
        }
        closed.append(&mut open);
        closed.sort_by_key(order);
        Self { windows: closed, ..self }
    }

    /// The windows in one target. They must have been merged.
    pub(super) fn in_target(&self, target: usize) -> &[Window] {
        let first = self.windows.partition_point(|window| window.target < target);
        &self.windows[first..self.windows.partition_point(|window| window.target <= target)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_are_joined_only_if_they_meet_in_both_sequences() {
        let merged = |parts: &[[Range<usize>; 2]]| {
            let window = |[query, range]: [Range<usize>; 2]| Window {
                target: 0,
                strand: Strand::Forward,
                frames: [0, 0],
                query,
                range,
            };
            let windows = parts.iter().cloned().map(window).collect();
            let windows = Cover { windows, min_score: 0 }.merged().windows;
            Vec::from_iter(windows.into_iter().map(|window| [window.query, window.range]))
        };
        assert_eq!(merged(&[[0..10, 0..10], [10..20, 10..20]]), [[0..20, 0..20]]);
        for apart in [[[0..10, 0..10], [11..20, 5..20]], [[0..10, 0..10], [5..20, 11..20]]] {
            assert_eq!(merged(&apart), apart);
        }
        assert_eq!(merged(&[[0..10, 0..9], [50..60, 3..12], [0..99, 8..30]]), [[0..99, 0..30]]);
    }
}
