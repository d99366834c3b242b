//! One strip of columns, from the live cells before it down to where none is live.

use super::block::{Block, granule};
use super::column::offer_row;
use super::{Column, Region, Sweep};
use crate::kernel::tile::{Edge, Tile};
use crate::kernel::{End, Pair};

/// Which columns a strip has, and how they are filled.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The column before it.
    pub after: usize,
    pub width: usize,
    pub in_words: bool,
}

/// A strip that is filled down to some row.
pub(super) struct Strip<'a> {
    region: &'a Region<'a>,
    sweep: &'a Sweep<'a>,
    extent: Extent,
    /// Its last column down to `row`, and below that the column before it.
    pub column: Column,
    pub row: usize,
    /// The cells of that row, and the score of the one before them.
    top: Vec<Edge>,
    corner: i64,
    /// An insertion that goes on from the end of the column before it.
    insertion: i64,
    pub best: End,
    /// The number of cells that it has filled.
    pub work: u64,
}

impl<'a> Strip<'a> {
    /// Starts from the first live cells of the column before it.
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

    /// Takes the next cells of the column before it.
    pub(super) fn extend(&mut self, more: &Column) {
        self.insertion = more.open_insertion(self.sweep.engine.costs);
        self.column.cells.extend_from_slice(&more.cells);
    }

    /// Fills so many more rows, or all that the table has left. They are a multiple of the [`granule`].
    pub(super) fn descend(&mut self, rows: usize) {
        let (Sweep { engine, bound, end, .. }, Pair { query, target }) =
            (*self.sweep, self.region.pair);
        let (Extent { after, width, in_words }, costs) = (self.extent, engine.costs);
        let (row, bottom) = (self.row, query.len().min(self.row + rows));
        let floor = self.region.start.anywhere && bound.allows_start(costs, row, after);
        if bottom > self.column.last() {
            self.column.grow(costs, query, bottom, &mut self.insertion, floor);
        }
        let left = &mut self.column.cells[row + 1 - self.column.first..][..bottom - row];
        let pair = Pair { query: &query[row..bottom], target: &target[after..][..width] };
        let corner = std::mem::replace(&mut self.corner, left[left.len() - 1].score);
        let whole = Tile { pair, corner, left, top: &mut self.top };
        let watch = end.anywhere && whole.ceiling(costs, floor) >= bound.least;
        let found = Block { whole, floor, watch, in_words }.fill(engine);
        if watch {
            self.best.offer(found.score, row + found.row, after + found.column);
        }
        (self.row, self.work) = (bottom, self.work + pair.cells());
    }

    /// Goes down for as long as any cell is live, once it has all of the column before it.
    pub(super) fn finish(&mut self) {
        let (Extent { after, width, .. }, rows) = (self.extent, self.region.pair.query.len());
        let mut height = self.column.last() + 1 - self.row + width + width / 8;
        let mut next = (width / 2).max(1);
        while self.row < rows {
            self.descend(height.next_multiple_of(granule(self.sweep.engine)));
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

    /// Whether an alignment that meets the bound may cross its lowest row, or start below it.
    fn is_live(&self) -> bool {
        let (Sweep { engine, bound, .. }, row, after) = (*self.sweep, self.row, self.extent.after);
        bound.admits(engine.costs, &[Edge::closed(self.corner, 0)], row, after)
            || (self.region.start.anywhere && bound.allows_start(engine.costs, row, after))
            || bound.live_range(engine, &self.top, |index| (row, after + 1 + index)).is_some()
    }
}
