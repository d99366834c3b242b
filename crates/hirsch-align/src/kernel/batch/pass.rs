//! The inner loop of the batch kernel. A *pass* fills [`COLUMNS`] columns from top to bottom, with
//! their latest cells in registers, so that memory is touched only once per row.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::Batch;
use super::gaps::LetterGaps;
use super::pack::{PACKED_LETTERS, pack};
use super::scores::{COLUMNS, Method, Scorer};
use crate::lane::{Lane, splat};

/// The rows that a pass fills in each iteration. A batch's rows are padded to a multiple of this.
pub(super) const ROWS: usize = 2;

/// The state of a batch's table between two passes.
pub(super) struct Passes<'a, S: Simd, L: Lane, M: Method, const AFFINE: bool, const LOCAL: bool> {
    simd: S,
    batch: &'a Batch<'a>,
    scorer: M::Scorer<S, L>,
    letters: [S::u8s; PACKED_LETTERS],
    /// The number of columns filled.
    done: usize,
    /// H in the last filled column, for each row.
    cells: Vec<L::Vector<S>>,
    /// D in the next column to fill, for each row. Empty with linear gaps. With gap costs by
    /// letter, D and I are held without the cost of their last letter, which their own cell pays.
    deletions: Vec<L::Vector<S>>,
    /// Only with gap costs by letter.
    letter_gaps: Option<LetterGaps<S, L>>,
    /// H in row 0 of the last filled column.
    top: L::Vector<S>,
}

impl<'a, S: Simd, L: Lane, M: Method, const AFFINE: bool, const LOCAL: bool>
    Passes<'a, S, L, M, AFFINE, LOCAL>
{
    #[inline(always)]
    pub(super) fn new(simd: S, batch: &'a Batch<'a>) -> Self {
        let mut passes = Self {
            simd,
            batch,
            scorer: Scorer::new(simd, batch),
            letters: [S::u8s::splat(simd, 0); PACKED_LETTERS],
            done: 0,
            cells: Vec::with_capacity(batch.rows),
            deletions: Vec::with_capacity(if AFFINE { batch.rows } else { 0 }),
            letter_gaps: if M::GAPS_BY_LETTER { Some(LetterGaps::new(simd, batch)) } else { None },
            top: splat::<S, L>(simd, if LOCAL { L::MIN.into() } else { 0 }),
        };
        for row in 1..=batch.rows {
            let cell = passes.first_cell(row);
            passes.cells.push(cell);
            if AFFINE {
                passes.deletions.push(passes.first_gap(cell));
            }
        }
        passes
    }

    /// Fills the next pass's columns and, if `KEEP`, writes them to `table` row by row. If `LOCAL`,
    /// it returns each lane's highest score in them.
    #[inline(always)]
    pub(super) fn next<const KEEP: bool>(&mut self, table: &mut [L]) -> L::Vector<S> {
        if self.done.is_multiple_of(PACKED_LETTERS) {
            let targets = self.batch.pairs.iter().map(|pair| pair.target);
            pack::<S, L>(self.simd, targets, self.done, &mut self.letters);
        }
        let letters = &self.letters[self.done % PACKED_LETTERS..][..COLUMNS];
        self.scorer.load(letters);
        if M::GAPS_BY_LETTER
            && let Some(gaps) = &mut self.letter_gaps
        {
            gaps.load(letters);
        }
        // Affine gaps need two registers for each column. Only AVX-512 has enough for a whole pass,
        // so other instruction sets fill a pass in two halves.
        if AFFINE && size_of::<S::u8s>() < 64 {
            let peak = self.descend::<{ COLUMNS / 2 }, KEEP>(0, table);
            peak.max(self.descend::<{ COLUMNS / 2 }, KEEP>(COLUMNS / 2, table))
        } else {
            self.descend::<COLUMNS, KEEP>(0, table)
        }
    }

    /// Fills `WIDTH` columns from top to bottom, starting `offset` columns into the pass.
    #[inline(always)]
    fn descend<const WIDTH: usize, const KEEP: bool>(
        &mut self,
        offset: usize,
        table: &mut [L],
    ) -> L::Vector<S> {
        let mut corner = self.top;
        let [open, extend] = self.gap_costs();
        let (above, peak) = ([corner; WIDTH], L::Vector::<S>::splat(self.simd, L::MIN));
        let mut front = Front::<S, L, M, AFFINE, LOCAL, WIDTH> {
            above,
            insertions: above,
            column_costs: [extend; WIDTH],
            peak,
            open,
            method: PhantomData,
        };
        let mut row_costs: &[[L; ROWS]] = &[];
        if M::GAPS_BY_LETTER
            && let Some(gaps) = &self.letter_gaps
        {
            front.column_costs.copy_from_slice(&gaps.columns[offset..][..WIDTH]);
            row_costs = gaps.rows.as_chunks().0;
        }
        for column in 0..WIDTH {
            if !LOCAL && !self.batch.span.start.target {
                let from = if self.done + column == 0 { self.top - open } else { self.top };
                self.top = from.saturating_sub(front.column_costs[column]);
            }
            front.above[column] = self.top;
            front.insertions[column] = self.first_gap(self.top);
        }
        self.done += WIDTH;

        let (scorer, lanes) = (&self.scorer, L::Vector::<S>::LEN);
        let rows = scorer.rows().as_chunks::<ROWS>().0;
        let cells = &mut self.cells.as_chunks_mut::<ROWS>().0[..rows.len()];
        let deletions = self.deletions.as_chunks_mut::<ROWS>().0;
        let deletions = &mut deletions[..if AFFINE { rows.len() } else { 0 }];
        let size = if KEEP { COLUMNS * lanes } else { 0 };
        for (i, &[first, second]) in rows.iter().enumerate() {
            let (first, second) = (scorer.scores(first), scorer.scores(second));
            let kept = table[i * ROWS * size..][..ROWS * size].split_at_mut(size);
            let skip = if KEEP { offset * lanes } else { 0 };
            let kept = (&mut kept.0[skip..], &mut kept.1[skip..]);
            let gaps = if AFFINE { deletions[i] } else { cells[i] };
            let mut upper =
                Row { diagonal: corner, left: cells[i][0], deletion: gaps[0], cost: extend };
            let mut lower =
                Row { diagonal: cells[i][0], left: cells[i][1], deletion: gaps[1], cost: extend };
            if M::GAPS_BY_LETTER {
                upper.cost = L::Vector::<S>::splat(self.simd, row_costs[i][0]);
                lower.cost = L::Vector::<S>::splat(self.simd, row_costs[i][1]);
            }
            corner = lower.left;
            if WIDTH < COLUMNS {
                for column in 0..WIDTH {
                    front.step::<KEEP>(&mut upper, column, first(offset + column), kept.0);
                }
                for column in 0..WIDTH {
                    front.step::<KEEP>(&mut lower, column, second(offset + column), kept.1);
                }
            } else {
                // Each cell depends on the one to its left. Interleaving two rows, one column
                // apart, gives the processor independent work during that latency.
                front.step::<KEEP>(&mut upper, 0, first(offset), kept.0);
                for column in 1..WIDTH {
                    front.step::<KEEP>(&mut upper, column, first(offset + column), kept.0);
                    front.step::<KEEP>(&mut lower, column - 1, second(offset + column - 1), kept.1);
                }
                front.step::<KEEP>(&mut lower, WIDTH - 1, second(offset + WIDTH - 1), kept.1);
            }
            cells[i] = [upper.left, lower.left];
            if AFFINE {
                deletions[i] = [upper.deletion, lower.deletion];
            }
        }
        for column in 0..WIDTH {
            front.peak = front.peak.max(front.above[column]);
        }
        front.peak
    }

    /// H in column 0, which is the same in all lanes.
    #[inline(always)]
    fn first_cell(&self, row: usize) -> L::Vector<S> {
        let score = if LOCAL { L::MIN.into() } else { self.batch.border(0, row, 0) };
        splat::<S, L>(self.simd, score)
    }

    #[inline(always)]
    fn first_gap(&self, cell: L::Vector<S>) -> L::Vector<S> {
        let [open, extend] = self.gap_costs();
        cell.saturating_sub(open).saturating_sub(extend)
    }

    /// The costs of opening and of extending a gap. The second is 0 with gap costs by letter.
    #[inline(always)]
    fn gap_costs(&self) -> [L::Vector<S>; 2] {
        let costs = self.batch.engine.costs;
        [splat::<S, L>(self.simd, costs.open), splat::<S, L>(self.simd, costs.extend.unwrap_or(0))]
    }
}

/// The state that a pass carries down from one row to the next: H and I of each column.
struct Front<S: Simd, L: Lane, M, const AFFINE: bool, const LOCAL: bool, const WIDTH: usize> {
    above: [L::Vector<S>; WIDTH],
    insertions: [L::Vector<S>; WIDTH],
    /// The gap cost of each column's letter.
    column_costs: [L::Vector<S>; WIDTH],
    peak: L::Vector<S>,
    open: L::Vector<S>,
    method: PhantomData<M>,
}

/// The state that a row carries from one column to the next.
struct Row<V> {
    diagonal: V,
    left: V,
    deletion: V,
    /// The gap cost of the row's letter.
    cost: V,
}

impl<S: Simd, L: Lane, M: Method, const AFFINE: bool, const LOCAL: bool, const WIDTH: usize>
    Front<S, L, M, AFFINE, LOCAL, WIDTH>
{
    /// The recurrence, for one cell in each lane.
    #[inline(always)]
    fn step<const KEEP: bool>(
        &mut self,
        row: &mut Row<L::Vector<S>>,
        column: usize,
        score: L::Vector<S>,
        kept: &mut [L],
    ) {
        let (above, mut insertion) = (self.above[column], self.insertions[column]);
        let mut cell = row.diagonal.saturating_add(score);
        if AFFINE {
            if M::GAPS_BY_LETTER {
                insertion = insertion.saturating_sub(row.cost);
                row.deletion = row.deletion.saturating_sub(self.column_costs[column]);
            }
            // Gaps are opened from the cell's score without D, which shortens the dependency chain
            // along the row. No score changes: an insertion directly after a deletion scores the
            // same as the two in the other order.
            cell = cell.max(insertion);
            if LOCAL {
                self.peak = self.peak.max(cell);
            }
            let opened = cell.saturating_sub(self.open);
            cell = cell.max(row.deletion);
            (row.deletion, insertion) = (row.deletion.max(opened), insertion.max(opened));
            if !M::GAPS_BY_LETTER {
                row.deletion = row.deletion.saturating_sub(row.cost);
                insertion = insertion.saturating_sub(row.cost);
            }
            self.insertions[column] = insertion;
        } else if M::GAPS_BY_LETTER {
            cell = cell.max(above.saturating_sub(row.cost));
            cell = cell.max(row.left.saturating_sub(self.column_costs[column]));
            if LOCAL {
                self.peak = self.peak.max(cell);
            }
        } else {
            // Tracking the maximum in odd columns is enough: the left and upper neighbours there
            // include every cell but those of the last row, which `descend` adds at the end.
            let neighbour = row.left.max(above);
            cell = cell.max(neighbour.saturating_sub(row.cost));
            if LOCAL && column % 2 == 1 {
                self.peak = self.peak.max(neighbour);
            }
        }
        if KEEP {
            cell.store_slice(&mut kept[column * L::Vector::<S>::LEN..][..L::Vector::<S>::LEN]);
        }
        (row.diagonal, row.left, self.above[column]) = (above, cell, cell);
    }
}
