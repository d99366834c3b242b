//! A *sweep* fills one pair's table from left to right in strips of columns, in memory linear in
//! the query. It skips the cells that a [`Bound`] proves dead, so it fills an adaptive band
//! (Ukkonen 1985).
//!
//! Each strip starts from the live cells of the column before it, and goes down for as long as its
//! lowest row has a live cell. A skipped cell that is needed as a neighbour gets the score of
//! reaching it by a gap, which is the score of a real alignment. So no cell gets more than its true
//! score, and the cells of every optimal alignment that reaches the bound get exactly theirs.

mod bound;
mod checkpoints;
mod column;
mod rectangle;
mod relay;
mod seed_bound;
mod stored;
mod strip;
mod wavefronts;

pub(crate) use self::bound::Bound;
pub(crate) use self::checkpoints::{Checkpoint, Checkpoints};
pub(crate) use self::column::Column;
use self::relay::Relay;
pub(crate) use self::seed_bound::{Landmark, Losses, SeedBound};
use self::strip::{Extent, Strip};
pub(crate) use self::wavefronts::Wavefronts;
use super::tile::Edge;
use super::{End, Pair, bit_parallel};
use crate::engine::Engine;
use crate::mode::FreeEndGaps;
use crate::scoring::Costs;

/// The strips that each thread fills in one relay. Longer relays synchronise less often, but
/// the bound and the strip width are adjusted only between relays.
const STRIPS_PER_THREAD: usize = 16;

/// The number of pieces for each thread that a relay cuts the live rows into. More pieces let the
/// next strip start sooner, but make shorter tiles.
const PIECES_PER_THREAD: usize = 4;

/// A tile's side divided by this is the fewest columns that justify another thread. Fewer columns
/// would not repay starting the thread.
const THREAD_WIDTH_DIVISOR: usize = 4;

/// A tile's side divided by this is the width of the narrowest strip. That width also serves as a
/// strip's setup cost per row, in cells: a higher cost calls for wider strips, which fill more dead
/// cells.
const STRIP_WIDTH_DIVISOR: usize = 8;

/// The width of a strip, in tiles, while nothing is pruned. Wider strips have less setup, but
/// report progress and pick up a first bound later.
const UNPRUNED_STRIP_TILES: usize = 4;

/// A table to fill: that of a whole pair, or a part of it.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub pair: Pair<'a>,
    /// Column 0, from row 0. It has at least one cell, and rows below it are reached by insertions.
    pub first_column: &'a [Edge],
    /// The free end gaps at the start: where else an alignment may begin, with score 0.
    pub start: FreeEndGaps,
}

/// The settings of one sweep.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub engine: Engine<'a>,
    pub bound: Bound<'a>,
    /// The free end gaps at the end: where to look for a best end besides the last cell. The bound
    /// must allow those ends too.
    pub end: FreeEndGaps,
    /// The number of threads that the sweep may use.
    pub threads: usize,
    /// The fraction of the region's cells that the sweep reports as progress.
    pub progress_share: f64,
    /// About how much memory the sweep may fill with checkpoints, for a later traceback.
    pub checkpoint_bytes: usize,
}

/// The result of a sweep.
pub(crate) struct Swept {
    /// The last column. It holds every live cell, and is empty if an earlier column had no live
    /// cell.
    pub column: Column,
    /// The best end, if that reaches the bound. Otherwise the end of some real alignment, or
    /// [`End::NONE`].
    pub best: End,
    /// The number of columns that the sweep filled before it finished or ran out of live cells.
    pub columns: usize,
    /// The number of cells that the sweep filled.
    pub work: u64,
    pub checkpoints: Checkpoints,
}

impl Swept {
    /// Records a finished strip's best end, progress and work. The caller takes its last column.
    fn count(&mut self, strip: &Strip, extent: Extent) {
        self.best.offer(strip.best.score, strip.best.row, strip.best.column);
        self.columns = self.columns.max(extent.after + extent.width);
        self.work += strip.work;
    }
}

impl Region<'_> {
    /// Fills the live cells, and keeps only the last column and the checkpoints.
    pub(crate) fn sweep(&self, mut sweep: Sweep) -> Swept {
        let (costs, Pair { query, target }) = (sweep.engine.costs, self.pair);
        let mut swept = Swept {
            column: Column::default(),
            best: End::NONE,
            columns: 0,
            work: 0,
            checkpoints: Checkpoints::new(sweep.engine, target.len(), sweep.checkpoint_bytes),
        };
        // If no alignment can start or end lower in column 0, its cells are made only as needed.
        let is_lazy = !self.start.query && sweep.end == FreeEndGaps::NONE && !target.is_empty();
        swept.column = match is_lazy && sweep.bound.min_score != Bound::ANY_SCORE {
            true => Column { first: 0, cells: self.first_column.to_vec() },
            false => self.whole_first_column(costs, sweep.end, &mut swept.best),
        };
        let mut is_bit_parallel = false;
        while swept.columns < target.len() {
            sweep.bound.min_score = sweep.bound.min_score.max(swept.best.score);
            let may_start = self.may_start(&sweep, swept.columns);
            if swept.column.cells.is_empty()
                || !swept.column.trim(sweep.engine, &sweep.bound, swept.columns, may_start)
            {
                return swept;
            }
            if swept.checkpoints.is_due(swept.columns) {
                swept.checkpoints.store(sweep.engine, swept.columns, &swept.column);
            }
            // Switch to the bit-parallel kernel once a column suits it and no new alignment can
            // start. All later columns then suit it too.
            if let Some(reduction) = costs.reduction.filter(|_| !is_bit_parallel && !may_start) {
                let reads_last_row = sweep.end.target && !sweep.end.anywhere;
                is_bit_parallel =
                    !reads_last_row && bit_parallel::suits(&swept.column.cells, reduction);
            }
            let before = swept.columns;
            self.advance(&sweep, &mut swept, is_bit_parallel);
            let cells = query.len() as f64 * (swept.columns - before) as f64;
            sweep.engine.meter.add((sweep.progress_share * cells) as u64);
        }
        self.offer_last_column(&swept.column, sweep.end, &mut swept.best);
        swept
    }

    /// Advances by one strip or, if the live part of the column is tall enough to share between
    /// threads, by a relay of strips.
    fn advance(&self, sweep: &Sweep, swept: &mut Swept, is_bit_parallel: bool) {
        let (tile, all) = (sweep.engine.limits.tile, self.pair.target.len());
        let (live, left) = (swept.column.cells.len(), all - swept.columns);
        let width = sweep.width(live, left, is_bit_parallel);
        let mut first = Extent { after: swept.columns, width, is_bit_parallel };
        // A strip runs up to two pieces behind the one before it, so each thread needs two pieces'
        // worth of live rows.
        let lowest = tile / 2;
        let threads =
            sweep.threads.min(live / (2 * lowest)).min(left / (tile / THREAD_WIDTH_DIVISOR));
        if threads < 2 {
            let mut strip = Strip::new(self, sweep, first, std::mem::take(&mut swept.column));
            strip.finish();
            swept.count(&strip, first);
            swept.column = strip.column;
            return;
        }
        let rounds = left.div_ceil(threads * first.width);
        first.width = left.div_ceil(threads * rounds);
        let height = (live / (PIECES_PER_THREAD * threads))
            .clamp(lowest, rectangle::BIT_PARALLEL_SIDE * tile);
        let height = height.next_multiple_of(rectangle::row_multiple(sweep.engine));
        let strips = threads * STRIPS_PER_THREAD;
        Relay { region: self, sweep, first, strips, height, threads }.run(swept);
    }

    /// Whether an alignment that starts in row 0, in this column or later, might reach the bound.
    fn may_start(&self, sweep: &Sweep, column: usize) -> bool {
        self.start.target && sweep.bound.allows_start(sweep.engine.costs, 0, column)
    }

    /// Builds all of column 0, and updates `best` with the ends that the mode allows in it.
    fn whole_first_column(&self, costs: &Costs, end: FreeEndGaps, best: &mut End) -> Column {
        let (query, mut column) =
            (self.pair.query, Column { first: 0, cells: self.first_column.to_vec() });
        let mut insertion = column.open_insertion(costs);
        column.grow(costs, query, query.len(), &mut insertion, self.start.query);
        if end.anywhere {
            column.offer(0, best);
        } else if end.target {
            best.offer(column.cells[query.len()].score, query.len(), 0);
        }
        column
    }

    fn offer_last_column(&self, column: &Column, end: FreeEndGaps, best: &mut End) {
        let (rows, columns) = (self.pair.query.len(), self.pair.target.len());
        if end.query {
            column.offer(columns, best);
        } else if let Some(last) = column.get(rows) {
            best.offer(last.score, rows, columns);
        }
    }
}

impl Sweep<'_> {
    /// The width of the next strip. A narrow strip pays its setup cost for each live row more
    /// often, and a wide one fills a larger square of dead cells beside the band. The sum of the
    /// two is least at a width proportional to the square root of the live rows.
    fn width(&self, live: usize, left: usize, is_bit_parallel: bool) -> usize {
        let tile = self.engine.limits.tile;
        let mut width = match self.bound.min_score {
            Bound::ANY_SCORE => UNPRUNED_STRIP_TILES * tile,
            _ => (live * tile / STRIP_WIDTH_DIVISOR).isqrt().max(tile / STRIP_WIDTH_DIVISOR),
        };
        if is_bit_parallel {
            // Its rows come in large multiples, and a wider strip has a use for the spare ones.
            let rows = strip::first_rows(live, width);
            let spare = rows.next_multiple_of(rectangle::row_multiple(self.engine)) - rows;
            width += spare * strip::DRIFT_DIVISOR / (strip::DRIFT_DIVISOR + 2);
        }
        left.div_ceil(left.div_ceil(width))
    }
}
