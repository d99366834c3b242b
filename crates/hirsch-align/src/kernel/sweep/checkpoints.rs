//! The columns that a sweep stores, so that a traceback can start from them.
//!
//! Closer checkpoints make the traceback quicker, and memory limits their number. So a cell is kept
//! as its difference from the cell above, which usually fits a byte.

use super::{Bound, Column};
use crate::engine::Engine;
use crate::kernel::tile::Edge;

/// A tile's side divided by this is the least distance between checkpoints. Closer checkpoints
/// would take more copying than they save in the traceback.
const SPACING_DIVISOR: usize = 5;

/// A tile's side divided by this is the cells in a block. Smaller blocks unpack fewer dead cells,
/// and take more memory.
const BLOCK_DIVISOR: usize = 4;

/// The checkpoints of one sweep, spread so that they fit a budget of memory.
pub(crate) struct Checkpoints {
    /// From left to right.
    pub stored: Vec<Checkpoint>,
    /// The columns to pass for each byte that is stored.
    columns_per_byte: f64,
    /// The first column that may be stored next.
    due: usize,
}

/// One column, with every live cell of it.
pub(crate) struct Checkpoint {
    pub column: usize,
    /// The row of the first cell.
    first: usize,
    blocks: Vec<Block>,
}

/// Consecutive cells. Their highest score tells, without unpacking them, if all are dead.
struct Block {
    highest: i64,
    cells: Cells,
}

enum Cells {
    /// Each score less the one before it, and with affine gaps, each score less its gap score.
    Packed { first: i64, steps: Box<[i8]>, openings: Box<[i8]> },
    /// Cells in which one of those does not fit a byte.
    Whole(Box<[Edge]>),
}

impl Checkpoints {
    /// For a sweep of so many columns that may store about `bytes`. With 0, it stores nothing.
    pub(super) fn new(engine: Engine, columns: usize, bytes: usize) -> Self {
        let due = if bytes == 0 { usize::MAX } else { min_spacing(engine) };
        Self { stored: Vec::new(), columns_per_byte: columns as f64 / bytes as f64, due }
    }

    pub(super) fn is_due(&self, column: usize) -> bool {
        column >= self.due
    }

    pub(super) fn store(&mut self, engine: Engine, column: usize, cells: &Column) {
        let pack = |cells| Block::new(cells, engine.costs.is_affine());
        let blocks = Vec::from_iter(cells.cells.chunks(block_length(engine)).map(pack));
        let bytes: usize = blocks.iter().map(Block::bytes).sum();
        let spacing = (bytes as f64 * self.columns_per_byte) as usize;
        self.due = column + spacing.max(min_spacing(engine));
        self.stored.push(Checkpoint { column, first: cells.first, blocks });
    }
}

impl Checkpoint {
    /// The cells that are live under a later, tighter bound, down to the last row of that bound.
    /// With `keep_top`, they start at the first cell in any case.
    pub(crate) fn unpack(&self, engine: Engine, bound: &Bound, keep_top: bool) -> Column {
        let (length, last_row) = (block_length(engine), bound.rows[1]);
        let blocks = self.blocks.iter().zip((self.first..last_row + 1).step_by(length));
        let mut live = blocks.enumerate().filter_map(|(index, (block, row))| {
            let may_be_live =
                bound.admits_score(engine.costs, block.highest, length - 1, (row, self.column));
            (may_be_live || (keep_top && index == 0)).then_some(index)
        });
        let first = live.next().expect("the traceback crosses every checkpoint that it reaches");
        let blocks = &self.blocks[first..=live.next_back().unwrap_or(first)];
        let cells = Vec::with_capacity(blocks.len() * length);
        let mut column = Column { first: self.first + first * length, cells };
        blocks.iter().for_each(|block| block.unpack(&mut column.cells));
        column.cells.truncate(last_row + 1 - column.first);
        column.trim(engine, bound, self.column, keep_top);
        column
    }

    /// Whether it starts in row 0.
    pub(crate) fn has_top(&self) -> bool {
        self.first == 0
    }
}

impl Block {
    fn new(cells: &[Edge], is_affine: bool) -> Self {
        let (first, mut fits) = (cells[0].score, true);
        let mut narrow = |difference: i64| {
            fits &= i8::try_from(difference).is_ok();
            difference as i8
        };
        let (mut above, mut highest) = (first, first);
        let step = |cell: &Edge| {
            highest = highest.max(cell.score);
            narrow(cell.score - std::mem::replace(&mut above, cell.score))
        };
        let steps = cells.iter().map(step).collect();
        let with_openings = if is_affine { cells } else { &[] };
        let openings = with_openings.iter().map(|cell| narrow(cell.score - cell.gap)).collect();
        let cells = if fits {
            Cells::Packed { first, steps, openings }
        } else {
            Cells::Whole(cells.into())
        };
        Self { highest, cells }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + match &self.cells {
                Cells::Packed { steps, openings, .. } => steps.len() + openings.len(),
                Cells::Whole(cells) => size_of_val(&**cells),
            }
    }

    /// Appends the cells to `column`.
    fn unpack(&self, column: &mut Vec<Edge>) {
        match &self.cells {
            Cells::Whole(cells) => column.extend_from_slice(cells),
            Cells::Packed { first, steps, openings } => {
                let (start, mut score) = (column.len(), *first);
                column.extend(steps.iter().map(|&step| {
                    score += i64::from(step);
                    Edge::closed(score, 0)
                }));
                for (cell, &opening) in column[start..].iter_mut().zip(openings) {
                    cell.gap -= i64::from(opening);
                }
            }
        }
    }
}

fn min_spacing(engine: Engine) -> usize {
    engine.limits.tile / SPACING_DIVISOR
}

fn block_length(engine: Engine) -> usize {
    engine.limits.tile / BLOCK_DIVISOR
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_come_back_as_they_were_and_are_packed_just_if_they_fit_a_byte() {
        let is_packed = |step: i64, opening: i64| {
            let cells = [Edge::closed(1 << 40, 0), Edge::closed((1 << 40) + step, opening)];
            let (block, mut unpacked) = (Block::new(&cells, opening > 0), Vec::new());
            block.unpack(&mut unpacked);
            assert_eq!((&unpacked[..], block.highest), (&cells[..], (1 << 40) + step.max(0)));
            matches!(block.cells, Cells::Packed { .. })
        };
        assert!(is_packed(127, 0) && is_packed(-128, 0) && is_packed(1, 127));
        assert!(!is_packed(128, 0) && !is_packed(-129, 0) && !is_packed(1, 128));
    }
}
