//! A tile: a rectangle of the table that one kernel call fills. It depends on the rest of the table
//! only through its left column and top row.

use super::Pair;
use crate::scoring::Costs;

/// The most lanes of a striped column. A tile whose height is a multiple of this has no padding
/// rows.
pub(super) const ROW_MULTIPLE: usize = 32;

/// A cell on the edge of a tile.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Edge {
    /// The cell's score H.
    pub score: i64,
    /// The score from which a gap across the edge extends: max(D, H − open) on a column, and
    /// max(I, H − open) on a row.
    pub gap: i64,
}

impl Edge {
    /// A cell in which no gap is open, so that a gap from it pays the opening cost.
    #[inline]
    pub(crate) fn closed(score: i64, open: i64) -> Self {
        Self { score, gap: score - open }
    }
}

/// The cells from (1, 1) to (query length, target length). There is at least one.
pub(super) struct Tile<'a> {
    pub pair: Pair<'a>,
    /// The score of the cell diagonally before the tile's first: H(0, 0).
    pub corner: i64,
    /// Column 0, from row 1. Filling the tile overwrites it with the last column.
    pub left: &'a mut [Edge],
    /// Row 0, from column 1. Filling the tile overwrites it with the last row, whose gap scores are
    /// exact only if the number of rows is a multiple of [`ROW_MULTIPLE`].
    pub top: &'a mut [Edge],
}

/// What a kernel does besides computing the tile's edges.
#[derive(Clone, Copy)]
pub(super) struct Options {
    /// Raise negative scores to 0, as Smith–Waterman does.
    pub zero_floor: bool,
    /// Find the best cell.
    pub find_best: bool,
    /// Store all cells, for a traceback.
    pub keep: bool,
}

impl Tile<'_> {
    /// An upper bound on every score in the tile: the best edge cell plus a full diagonal of
    /// matches.
    pub(super) fn upper_bound(&self, costs: &Costs, zero_floor: bool) -> i64 {
        let edges = self.left.iter().chain(&*self.top).map(|cell| cell.score);
        let highest =
            edges.fold(if zero_floor { self.corner.max(0) } else { self.corner }, i64::max);
        highest + self.left.len().min(self.top.len()) as i64 * costs.highest
    }
}
