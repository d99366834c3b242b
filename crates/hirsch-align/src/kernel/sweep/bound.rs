//! Pruning: which cells can lie on an alignment that reaches a given score (Ukkonen 1985).
//!
//! From a cell with r rows and c columns to go, an alignment has at most min(r, c) pairs, and at
//! least |r − c| gap letters unless the end is free. A cell is *dead* if its score plus the most
//! that it can still gain is below the score to reach, and *live* otherwise. See
//! `docs/exactness.md`. A long pair's [`SeedBound`] rules out more.

use std::ops::Range;

use super::SeedBound;
use crate::engine::Engine;
use crate::kernel::Pair;
use crate::kernel::tile::Edge;
use crate::mode::FreeEndGaps;
use crate::scoring::Costs;

/// Cells are tested against the bound in groups, and a tile's side has this many groups. More
/// groups trim the band more closely, and take more tests.
const GROUPS_PER_TILE: usize = 64;

/// A score to reach, and where the alignments through a region end. Rows and columns count from the
/// region's corner.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bound<'a> {
    /// The score to reach.
    pub min_score: i64,
    /// The column in which the alignments end. It may lie beyond the region.
    pub column: usize,
    /// The first and the last row in which the alignments may end.
    pub rows: [usize; 2],
    /// The free end gaps, which let the alignments end in an earlier row or column.
    pub free_gaps: FreeEndGaps,
    /// The most score that the alignments can still gain after their end here, outside this table.
    pub bonus: i64,
    /// A further test, which all cells of optimal alignments pass.
    pub seeds: Option<&'a SeedBound>,
}

impl Bound<'_> {
    /// The `min_score` that prunes nothing.
    pub(crate) const ANY_SCORE: i64 = i64::MIN;

    /// The bound for alignments that end in the last cell of the pair's table, or by its free end
    /// gaps.
    pub(crate) fn to_end(pair: Pair, free_gaps: FreeEndGaps, min_score: i64) -> Self {
        Self {
            min_score,
            column: pair.target.len(),
            rows: [pair.query.len(); 2],
            free_gaps,
            bonus: 0,
            seeds: None,
        }
    }

    /// An upper bound on what an alignment can add to its score from this cell to its end.
    #[inline]
    pub(crate) fn gain(&self, costs: &Costs, row: usize, column: usize) -> i64 {
        let columns = self.column - column;
        let rows = columns.min(self.rows[1] - row).max(self.rows[0].saturating_sub(row));
        let is_free = if rows > columns { self.free_gaps.query } else { self.free_gaps.target };
        let gap = if is_free { 0 } else { rows.abs_diff(columns) as i64 };
        self.bonus + rows.min(columns) as i64 * costs.highest - gap * costs.min_gap
    }

    /// Whether any of `cells`, which run along a row or a column from (`row`, `column`), may be
    /// live. The gain is computed once, for the first cell: each later cell can gain at most one
    /// gap extension more than the cell before it.
    #[inline]
    pub(super) fn admits(&self, costs: &Costs, cells: &[Edge], row: usize, column: usize) -> bool {
        let highest = cells.iter().map(|cell| cell.score).fold(cells[0].score, i64::max);
        self.admits_score(costs, highest, cells.len() - 1, (row, column))
    }

    /// The same for a cell and the `further` ones after it, given only their `highest` score.
    #[inline]
    pub(super) fn admits_score(
        &self,
        costs: &Costs,
        highest: i64,
        further: usize,
        (row, column): (usize, usize),
    ) -> bool {
        let spared = further as i64 * costs.min_gap;
        highest + spared + self.gain(costs, row, column) >= self.min_score
            && self.seeds.is_none_or(|seeds| seeds.admits(highest, row, column, further))
    }

    /// A range of indices that covers the live cells of a row or a column, or `None` if all are
    /// dead. `place` gives the row and column of an index.
    pub(super) fn live_range(
        &self,
        engine: Engine,
        cells: &[Edge],
        place: impl Fn(usize) -> (usize, usize),
    ) -> Option<Range<usize>> {
        let size = engine.limits.tile.div_ceil(GROUPS_PER_TILE);
        let is_live = |(index, cells): &(usize, &[Edge])| {
            let (row, column) = place(index * size);
            self.admits(engine.costs, cells, row, column)
        };
        let mut live = cells.chunks(size).enumerate().filter(is_live).map(|(index, _)| index);
        let first = live.next()?;
        Some(first * size..cells.len().min((live.next_back().unwrap_or(first) + 1) * size))
    }

    /// Whether an alignment that starts in this cell, or below or right of it, might reach the
    /// score.
    pub(crate) fn allows_start(&self, costs: &Costs, row: usize, column: usize) -> bool {
        let pairs = (self.rows[1] - row).min(self.column - column);
        self.bonus + pairs as i64 * costs.highest >= self.min_score
            && self.seeds.is_none_or(|seeds| seeds.allows_start(row, column))
    }
}
