//! The live part of one column, which is all that a sweep keeps between strips.

use super::bound::Bound;
use crate::engine::Engine;
use crate::kernel::End;
use crate::kernel::tile::Edge;
use crate::scoring::Costs;

/// Consecutive cells of one column.
#[derive(Debug, Clone, Default)]
pub(crate) struct Column {
    /// The row of the first cell.
    pub first: usize,
    pub cells: Vec<Edge>,
}

impl Column {
    pub(crate) fn get(&self, row: usize) -> Option<Edge> {
        self.cells.get(row.checked_sub(self.first)?).copied()
    }

    /// The row of the last cell. The column must not be empty.
    pub(super) fn last(&self) -> usize {
        self.first + self.cells.len() - 1
    }

    /// The score of an insertion that opens in the last cell, before its first letter is paid for.
    pub(super) fn open_insertion(&self, costs: &Costs) -> i64 {
        self.cells[self.cells.len() - 1].score - costs.open
    }

    /// Extends the column down to `row`. The new cells continue the insertion whose score is in
    /// `insertion` and, if starting is `free`, score at least 0.
    pub(super) fn grow(
        &mut self,
        costs: &Costs,
        query: &[u8],
        row: usize,
        insertion: &mut i64,
        free: bool,
    ) {
        let (mut score, floor) = (*insertion, if free { 0 } else { i64::MIN });
        self.cells.extend(query[self.last()..row].iter().map(|&letter| {
            score -= costs.insertion(letter);
            Edge::closed(score.max(floor), costs.open)
        }));
        *insertion = score;
    }

    /// Drops the dead cells at the column's bottom and, unless `keep_top`, at its top. Returns
    /// whether any cell is left.
    pub(crate) fn trim(
        &mut self,
        engine: Engine,
        bound: &Bound,
        column: usize,
        keep_top: bool,
    ) -> bool {
        let live = bound
            .live_range(engine, &self.cells, |index| (self.first + index, column))
            .unwrap_or(0..0);
        let (start, end) = if keep_top { (0, live.end.max(1)) } else { (live.start, live.end) };
        self.cells.truncate(end);
        self.cells.drain(..start);
        self.first += start;
        !self.cells.is_empty()
    }

    /// Builds the top row of the next strip, by moving the column's first cell right along
    /// `letters`. Each cell is reached by a deletion or, if starting is `free`, scores 0.
    pub(super) fn top_row(&mut self, costs: &Costs, letters: &[u8], free: bool) -> Vec<Edge> {
        let mut cell = self.cells[0];
        let next = |&letter: &u8| {
            let score = cell.gap - costs.deletion(letter);
            cell = if free { Edge::closed(0, costs.open) } else { Edge { score, gap: score } };
            Edge::closed(cell.score, costs.open)
        };
        let row = letters.iter().map(next).collect();
        self.cells[0] = cell;
        row
    }

    /// Considers each cell as the best end.
    pub(super) fn offer(&self, column: usize, best: &mut End) {
        for (row, cell) in (self.first..).zip(&self.cells) {
            best.offer(cell.score, row, column);
        }
    }
}

/// Considers each cell of a row as the best end. The first is in the column after `column`.
pub(super) fn offer_row(cells: &[Edge], row: usize, column: usize, best: &mut End) {
    for (column, cell) in (column + 1..).zip(cells) {
        best.offer(cell.score, row, column);
    }
}
