//! One strip of columns. It starts at the first live cell of the column before it, and is filled
//! downward until a row has no live cell.

use super::column::offer_row;
use super::rectangle::{Rectangle, row_multiple};
use super::{Column, Region, Sweep};
use crate::kernel::tile::{Edge, Tile};
use crate::kernel::{End, Pair};

/// A strip's width divided by this is how many more rows the band is expected to drift down in it.
pub(super) const DRIFT_DIVISOR: usize = 8;

/// The rows that a strip fills before it first looks for live cells. The band moves down about one
/// row for each column.
pub(super) fn first_rows(known_rows: usize, width: usize) -> usize {
    known_rows + width + width / DRIFT_DIVISOR
}

/// Which columns a strip has, and how they are filled.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The number of the column before the strip.
    pub after: usize,
    pub width: usize,
    pub is_bit_parallel: bool,
}

/// A strip that is filled down to some row.
pub(super) struct Strip<'a> {
    region: &'a Region<'a>,
    sweep: &'a Sweep<'a>,
    extent: Extent,
    /// Down to `row`, the strip's last column. Below that, still the column before the strip.
    pub column: Column,
    pub row: usize,
    /// The strip's cells in `row`. `corner` is the score of the cell to their left.
    top: Vec<Edge>,
    corner: i64,
    /// The score of an insertion that continues below the known cells of the column before the
    /// strip.
    insertion: i64,
    pub best: End,
    /// The number of cells that the strip has filled.
    pub work: u64,
}

impl<'a> Strip<'a> {
    /// Starts a strip from the live cells of the column before it. In a relay, `column` is only the
    /// first piece of those cells, and [`extend`](Self::extend) adds the rest.
    pub(super) fn new(
        region: &'a Region,
        sweep: &'a Sweep,
        extent: Extent,
        mut column: Column,
    ) -> Self {
        let (costs, letters) =
            (sweep.engine.costs, &region.pair.target[extent.after..][..extent.width]);
        let (corner, insertion) = (column.cells[0].score, column.open_insertion(costs));
        let top = column.top_row(costs, letters, region.may_start(sweep, extent.after));
        let row = column.first;
        Self {
            region,
            sweep,
            extent,
            column,
            row,
            top,
            corner,
            insertion,
            best: End::NONE,
            work: 0,
        }
    }

    /// Appends the next piece of the column before the strip.
    pub(super) fn extend(&mut self, more: &Column) {
        self.insertion = more.open_insertion(self.sweep.engine.costs);
        self.column.cells.extend_from_slice(&more.cells);
    }

    /// Fills `rows` more rows, or as many as the table has left. `rows` is a multiple of
    /// [`row_multiple`].
    pub(super) fn descend(&mut self, rows: usize) {
        let (Sweep { engine, bound, end, .. }, Pair { query, target }) =
            (*self.sweep, self.region.pair);
        let (Extent { after, width, is_bit_parallel }, costs) = (self.extent, engine.costs);
        let (row, bottom) = (self.row, query.len().min(self.row + rows));
        let zero_floor = self.region.start.anywhere && bound.allows_start(costs, row, after);
        if bottom > self.column.last() {
            self.column.grow(costs, query, bottom, &mut self.insertion, zero_floor);
        }
        let left = &mut self.column.cells[row + 1 - self.column.first..][..bottom - row];
        let pair = Pair { query: &query[row..bottom], target: &target[after..][..width] };
        let corner = std::mem::replace(&mut self.corner, left[left.len() - 1].score);
        let whole = Tile { pair, corner, left, top: &mut self.top };
        let find_best = end.anywhere && whole.upper_bound(costs, zero_floor) >= bound.min_score;
        let found = Rectangle { whole, zero_floor, find_best, is_bit_parallel }.fill(engine);
        if find_best {
            self.best.offer(found.score, row + found.row, after + found.column);
        }
        (self.row, self.work) = (bottom, self.work + pair.cells());
    }

    /// Fills the rest of the strip, until a row has no live cell. All of the column before the
    /// strip must have arrived.
    pub(super) fn finish(&mut self) {
        let (Extent { after, width, .. }, rows) = (self.extent, self.region.pair.query.len());
        let mut height = first_rows(self.column.last() + 1 - self.row, width);
        // Later steps start at half the width, and double.
        let mut next = (width / 2).max(1);
        while self.row < rows {
            self.descend(height.next_multiple_of(row_multiple(self.sweep.engine)));
            if !self.is_live() {
                break;
            }
            (height, next) = (next, 2 * next);
        }
        if self.sweep.end.anywhere {
            self.column.offer(after + width, &mut self.best);
        } else if self.sweep.end.target && self.row == rows {
            offer_row(&self.top, rows, after, &mut self.best);
        }
    }

    /// Whether an alignment that reaches the bound may cross the lowest filled row, or start below
    /// it.
    fn is_live(&self) -> bool {
        let (Sweep { engine, bound, .. }, row, after) = (*self.sweep, self.row, self.extent.after);
        bound.admits(engine.costs, &[Edge::closed(self.corner, 0)], row, after)
            || (self.region.start.anywhere && bound.allows_start(engine.costs, row, after))
            || bound.live_range(engine, &self.top, |index| (row, after + 1 + index)).is_some()
    }
}
