//! One pair's table, in strips of columns, in memory linear in the query.
//!
//! Each strip starts from the live cells of the column before it, and goes down for as long as its
//! lowest row has any. Cells outside count as reached by a gap, which some alignment does: so no
//! cell gets more than its true score, and those on alignments that meet the [`Bound`] get just that.

mod block;
mod bound;
mod column;
mod kept;
mod relay;
mod strip;

pub(crate) use self::bound::Bound;
pub(crate) use self::column::Column;
use self::relay::Relay;
use self::strip::{Extent, Strip};
use super::tile::Edge;
use super::{End, Pair, staggered};
use crate::engine::Engine;
use crate::mode::Slack;
use crate::scoring::Costs;

/// The most strips that each thread fills in one relay.
const MOST_LEGS: usize = 16;

/// A table to fill: a whole problem, or a part of one.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub pair: Pair<'a>,
    /// Column 0 from row 0, as far down as it is given. Not empty.
    pub seeds: &'a [Edge],
    /// Where else alignments start, with score 0.
    pub start: Slack,
}

/// How a region is to be swept.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a> {
    pub engine: Engine<'a>,
    pub bound: Bound,
    /// Where to look for a best end besides the last cell. Such ends must be ends of the bound.
    pub end: Slack,
    /// The threads that it can count on.
    pub threads: usize,
    /// The part of the region's cells that it reports as done.
    pub credit: f64,
    /// About how many cells it may save, in columns along the way.
    pub room: usize,
}

/// What is left of a table once it is swept.
pub(crate) struct Swept {
    /// The last column. It holds every live cell, and is empty if an earlier one had none.
    pub column: Column,
    /// The best end, if that meets the bound. Otherwise one that some alignment reaches, or none.
    pub best: End,
    /// The number of columns that it got through.
    pub columns: usize,
    /// The number of cells that it filled.
    pub work: u64,
    /// The saved columns, after their numbers. Each holds every live cell.
    pub saved: Vec<(usize, Column)>,
}

impl Swept {
    /// Adds a finished strip, apart from its column.
    fn count(&mut self, strip: &Strip, extent: Extent) {
        self.best.offer(strip.best.score, strip.best.row, strip.best.column);
        self.columns = self.columns.max(extent.after + extent.width);
        self.work += strip.work;
    }
}

impl Region<'_> {
    /// Fills the live cells, and forgets them.
    pub(crate) fn sweep(&self, mut sweep: Sweep) -> Swept {
        let (costs, Pair { query, target }) = (sweep.engine.costs, self.pair);
        let mut swept = Swept {
            column: Column::default(),
            best: End::NONE,
            columns: 0,
            work: 0,
            saved: Vec::new(),
        };
        let is_lazy = !self.start.query && sweep.end == Slack::NONE && !target.is_empty();
        swept.column = match is_lazy && sweep.bound.least != Bound::ANY_SCORE {
            true => Column { first: 0, cells: self.seeds.to_vec() },
            false => self.whole_first_column(costs, sweep.end, &mut swept.best),
        };
        let mut in_words = false;
        while swept.columns < target.len() {
            sweep.bound.least = sweep.bound.least.max(swept.best.score);
            let may_start = self.may_start(&sweep, swept.columns);
            if swept.column.cells.is_empty()
                || !swept.column.trim(sweep.engine, &sweep.bound, swept.columns, may_start)
            {
                return swept;
            }
            if sweep.until_due(&swept, target.len()) == 0 {
                swept.saved.push((swept.columns, swept.column.clone()));
            }
            // Once no alignment can start, a column that suits words is followed by others that do.
            if let Some(reduction) = costs.reduction.filter(|_| !in_words && !may_start) {
                let reads_last_row = sweep.end.target && !sweep.end.anywhere;
                in_words = !reads_last_row && staggered::suits(&swept.column.cells, reduction);
            }
            let before = swept.columns;
            self.advance(&sweep, &mut swept, in_words);
            let cells = query.len() as f64 * (swept.columns - before) as f64;
            sweep.engine.meter.add((sweep.credit * cells) as u64);
        }
        self.offer_last_column(&swept.column, sweep.end, &mut swept.best);
        swept
    }

    /// Moves the column on by one strip or, if it is long enough to share, by a relay of them.
    fn advance(&self, sweep: &Sweep, swept: &mut Swept, in_words: bool) {
        let (tile, all) = (sweep.engine.limits.tile, self.pair.target.len());
        let (live, left) = (swept.column.cells.len(), all - swept.columns);
        let mut first = Extent { after: swept.columns, width: sweep.width(live, left), in_words };
        // A strip runs up to two pieces behind the one before it.
        let lowest = if in_words { tile } else { tile / 2 };
        let threads = sweep.threads.min(live / (2 * lowest)).min(left / (tile / 4));
        if threads < 2 {
            let mut strip = Strip::new(self, sweep, first, std::mem::take(&mut swept.column));
            strip.finish();
            swept.count(&strip, first);
            swept.column = strip.column;
            return;
        }
        let rounds = left.div_ceil(threads * first.width);
        first.width = left.div_ceil(threads * rounds);
        let until_due = sweep.until_due(swept, all).div_ceil(threads * first.width);
        let height = (live / (4 * threads)).clamp(lowest, block::WORDS_SIDE * tile);
        let height = height.next_multiple_of(block::granule(sweep.engine));
        let strips = threads * until_due.clamp(1, MOST_LEGS);
        Relay { region: self, sweep, first, strips, height, threads }.run(swept);
    }

    /// Whether an alignment that starts in row 0, in this column or later, might meet the bound.
    fn may_start(&self, sweep: &Sweep, column: usize) -> bool {
        self.start.target && sweep.bound.allows_start(sweep.engine.costs, 0, column)
    }

    /// All of column 0, whose ends it offers.
    fn whole_first_column(&self, costs: &Costs, end: Slack, best: &mut End) -> Column {
        let (query, mut column) =
            (self.pair.query, Column { first: 0, cells: self.seeds.to_vec() });
        let mut insertion = column.open_insertion(costs);
        column.grow(costs, query, query.len(), &mut insertion, self.start.query);
        if end.anywhere {
            column.offer(0, best);
        } else if end.target {
            best.offer(column.cells[query.len()].score, query.len(), 0);
        }
        column
    }

    fn offer_last_column(&self, column: &Column, end: Slack, best: &mut End) {
        let (rows, columns) = (self.pair.query.len(), self.pair.target.len());
        if end.query {
            column.offer(columns, best);
        } else if let Some(last) = column.get(rows) {
            best.offer(last.score, rows, columns);
        }
    }
}

impl Sweep<'_> {
    /// How many more columns it takes to earn the room for saving one like this.
    fn until_due(&self, swept: &Swept, all: usize) -> usize {
        let since = swept.columns - swept.saved.last().map_or(0, |&(column, _)| column);
        let cost = swept.column.cells.len() as u64 * all as u64;
        let spacing = cost.checked_div(self.room as u64).map_or(usize::MAX, |it| it as usize);
        spacing.max(self.engine.limits.tile / 4).saturating_sub(since)
    }

    /// The next strip's width. Each strip pays once for each live row, and fills a square of dead
    /// cells as wide as itself; the two costs meet at a square root.
    fn width(&self, live: usize, left: usize) -> usize {
        let tile = self.engine.limits.tile;
        let width = match self.bound.least {
            Bound::ANY_SCORE => 4 * tile,
            _ => (live * tile / 8).isqrt().max(tile / 8),
        };
        left.div_ceil(left.div_ceil(width))
    }
}
