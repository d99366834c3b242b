//! A small table, stored whole for a traceback.

use super::Region;
use super::column::offer_row;
use crate::engine::Engine;
use crate::kernel::fill::{Cells, Method};
use crate::kernel::tile::{Edge, Options, Tile};
use crate::kernel::{End, Table};
use crate::mode::FreeEndGaps;

/// A filled table with its row 0 and column 0.
pub(crate) struct StoredTable {
    left: Vec<Edge>,
    top: Vec<Edge>,
    cells: Option<Cells>,
    /// The best end: the last cell, or one that the free end gaps allow.
    pub best: End,
}

impl Table for StoredTable {
    #[inline]
    fn score(&self, row: usize, column: usize) -> i64 {
        match &self.cells {
            Some(cells) if row > 0 && column > 0 => cells.score(row, column),
            _ if column == 0 => self.left[row].score,
            _ => self.top[column - 1].score,
        }
    }

    fn open_deletion(&self, row: usize) -> Option<i64> {
        Some(self.left[row].gap)
    }
}

impl Region<'_> {
    /// Whether the table is small enough to store. A single column always counts as small, which
    /// ends Hirschberg's recursion.
    pub(crate) fn is_small(&self, engine: Engine) -> bool {
        // Each column also stores padding, a carry and its top cell: about this many rows' worth.
        const OVERHEAD_ROWS: usize = 48;
        let (rows, columns) = (self.pair.query.len() + OVERHEAD_ROWS, self.pair.target.len());
        columns <= 1 || rows.saturating_mul(columns) <= engine.limits.table
    }

    /// Fills and stores every cell, as one tile.
    pub(crate) fn keep(&self, engine: Engine, end: FreeEndGaps) -> StoredTable {
        let (pair, mut best) = (self.pair, End::NONE);
        let mut column = self.whole_first_column(engine.costs, end, &mut best);
        let left = column.cells.clone();
        let top = column.top_row(engine.costs, pair.target, self.start.target);
        let (mut bottom, mut cells) = (top.clone(), None);
        if pair.cells() > 0 {
            let method = Method::Scores(Options {
                zero_floor: self.start.anywhere,
                find_best: end.anywhere,
                keep: true,
            });
            let corner = left[0].score;
            let filled = Tile { pair, corner, left: &mut column.cells[1..], top: &mut bottom }
                .fill(engine, method);
            if end.anywhere {
                best.offer(filled.best.score, filled.best.row, filled.best.column);
            }
            cells = Some(filled.cells);
        }
        if end.target {
            offer_row(&bottom, pair.query.len(), 0, &mut best);
        }
        self.offer_last_column(&column, end, &mut best);
        StoredTable { left, top, cells, best }
    }
}
