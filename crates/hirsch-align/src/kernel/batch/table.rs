//! Filling a batch's table in 16-bit lanes, and finding each pair's best end in it.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::Batch;
use super::pass::Passes;
use super::scores::{COLUMNS, Method};
use crate::kernel::{End, Table};
use crate::simd::Kernel;
#[cfg(test)]
use crate::tests::reached;

/// The kernel that writes H to `cells`, pass by pass. If `cells` has room for only one pass, each
/// pass overwrites the one before, which is enough to find scores outside local mode.
pub(super) struct Fill<'a, M, const AFFINE: bool, const LOCAL: bool> {
    batch: &'a Batch<'a>,
    cells: &'a mut [i16],
    method: PhantomData<M>,
}

impl<'a, M, const AFFINE: bool, const LOCAL: bool> Fill<'a, M, AFFINE, LOCAL> {
    pub(super) fn new(batch: &'a Batch<'a>, cells: &'a mut [i16]) -> Self {
        Self { batch, cells, method: PhantomData }
    }
}

impl<M: Method, const AFFINE: bool, const LOCAL: bool> Kernel for Fill<'_, M, AFFINE, LOCAL> {
    type Output = Vec<Option<End>>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        #[cfg(test)]
        reached::record(reached::Ran::Batch(16));
        let Self { batch, cells, .. } = self;
        let mut passes = Passes::<S, i16, M, AFFINE, LOCAL>::new(simd, batch);
        let mut ends = Ends::new(batch);
        let (size, mut peaks) = (batch.table_size(1), Vec::new());
        let mut best = S::i16s::splat(simd, i16::MIN);
        for pass in 0..batch.columns.div_ceil(COLUMNS) {
            let start = pass * size % cells.len();
            let cells = &mut cells[start..start + size];
            let peak = passes.next::<true>(cells);
            if LOCAL {
                best = best.max(peak);
                peaks.push(peak);
            } else {
                ends.offer_borders(pass, cells, S::i16s::LEN);
            }
        }
        // In local mode, search the stored table for the cells that have their lane's best score.
        let scoring = best.simd_gt(i16::MIN).to_bitmask() & u64::MAX >> (64 - batch.pairs.len());
        for (pass, (peak, cells)) in peaks.iter().zip(cells.chunks_exact(size)).enumerate() {
            if peak.simd_eq(best).to_bitmask() & scoring == 0 {
                continue;
            }
            for (index, cell) in cells.chunks_exact(S::i16s::LEN).enumerate() {
                let mut lanes =
                    S::i16s::from_slice(simd, cell).simd_eq(best).to_bitmask() & scoring;
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    let score = i64::from(cell[lane]) - i64::from(i16::MIN);
                    ends.offer(
                        lane,
                        score,
                        index / COLUMNS + 1,
                        pass * COLUMNS + index % COLUMNS + 1,
                    );
                    lanes &= lanes - 1;
                }
            }
        }
        let ends = ends.best.into_iter().zip(best.as_slice());
        ends.map(|(end, &best)| (best != i16::MAX).then_some(end)).collect()
    }
}

/// The best end found so far for each lane, in the rows and columns of the untransposed pair.
struct Ends<'a> {
    batch: &'a Batch<'a>,
    best: Vec<End>,
}

impl<'a> Ends<'a> {
    /// Starts from the ends that the mode allows in row 0 and column 0, which no pass fills.
    fn new(batch: &'a Batch<'a>) -> Self {
        let mut ends = Self { batch, best: vec![End::NONE; batch.pairs.len()] };
        let free_gaps = batch.span.end;
        for (lane, pair) in batch.pairs.iter().enumerate() {
            let (rows, columns) = (pair.query.len(), pair.target.len());
            let cells = [
                (free_gaps.anywhere, 0, 0),
                (free_gaps.target, rows, 0),
                (free_gaps.query, 0, columns),
            ];
            for (_, row, column) in cells.into_iter().filter(|cell| cell.0) {
                ends.offer(lane, batch.border(lane, row, column), row, column);
            }
        }
        ends
    }

    /// Considers a cell as an end, given in the batch's own rows and columns. Padding is ignored.
    #[inline]
    fn offer(&mut self, lane: usize, score: i64, row: usize, column: usize) {
        let (pair, best) = (self.batch.pairs[lane], &mut self.best[lane]);
        if score >= best.score && row <= pair.query.len() && column <= pair.target.len() {
            let (row, column) =
                if self.batch.is_transposed() { (column, row) } else { (row, column) };
            best.offer(score, row, column);
        }
    }

    /// Considers the cells of a pass that lie in a pair's last row or column, where the mode allows
    /// an end.
    fn offer_borders(&mut self, pass: usize, cells: &[i16], lanes: usize) {
        let (free_gaps, first) = (self.batch.span.end, pass * COLUMNS + 1);
        for (lane, pair) in self.batch.pairs.iter().enumerate() {
            let (rows, columns) = (pair.query.len(), pair.target.len());
            let mut offer = |row: usize, column: usize| {
                let cell = cells[((row - 1) * COLUMNS + column - first) * lanes + lane];
                self.offer(lane, cell.into(), row, column);
            };
            if free_gaps.target {
                (first..(first + COLUMNS).min(columns)).for_each(|column| offer(rows, column));
            }
            if (first..first + COLUMNS).contains(&columns) {
                (if free_gaps.query { 1 } else { rows }..=rows).for_each(|row| offer(row, columns));
            }
        }
    }
}

/// One pair's table, read out of the interleaved cells of a filled batch.
pub(super) struct LaneTable<'a> {
    batch: &'a Batch<'a>,
    /// The batch's cells, starting at this lane's first.
    cells: &'a [i16],
    lane: usize,
    lanes: usize,
    /// The stored value that stands for a score of 0.
    zero: i64,
}

impl<'a> LaneTable<'a> {
    pub(super) fn new(batch: &'a Batch<'a>, cells: &'a [i16], lane: usize) -> Self {
        let zero = if batch.span.is_local() { i16::MIN.into() } else { 0 };
        Self { batch, cells: &cells[lane..], lane, lanes: batch.vectors.bytes() / 2, zero }
    }
}

impl Table for LaneTable<'_> {
    #[inline(always)]
    fn score(&self, row: usize, column: usize) -> i64 {
        let (row, column) = if self.batch.is_transposed() { (column, row) } else { (row, column) };
        if row == 0 || column == 0 {
            return self.batch.border(self.lane, row, column);
        }
        let (pass, offset) = ((column - 1) / COLUMNS, (column - 1) % COLUMNS);
        let index = (pass * self.batch.rows + row - 1) * COLUMNS + offset;
        i64::from(self.cells[index * self.lanes]) - self.zero
    }
}
