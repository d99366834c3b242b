//! Gap costs by letter, for a batch whose lanes all have the same row sequence.
//!
//! A row has one cost for all lanes, and a column has one for each lane. Here *insertion* and
//! *deletion* mean gaps along the batch's own rows and columns, which may be transposed.

use std::cell::OnceCell;

use fearless_simd::prelude::*;

use super::Batch;
use super::scores::COLUMNS;
use crate::lane::{Lane, Lookup, splat};
use crate::scoring::gap_sums;

/// The gap costs of the cells in one pass.
pub(super) struct LetterGaps<S: Simd, L: Lane> {
    /// The cost of inserting each row's letter. Padding rows cost nothing.
    pub rows: Vec<L>,
    /// The cost of deleting each lane's letter, for each column of the pass.
    pub columns: [L::Vector<S>; COLUMNS],
    deletions: Lookup<S>,
}

impl<S: Simd, L: Lane> LetterGaps<S, L> {
    #[inline(always)]
    pub(super) fn new(simd: S, batch: &Batch) -> Self {
        let letters = batch.pairs[0].query.iter();
        let mut rows: Vec<L> = letters.map(|&letter| L::wrap(batch.insertion(letter))).collect();
        rows.resize(batch.rows, L::wrap(0));
        // Only a code without scores, such as padding, can cost more than `max_gap`.
        let max_gap = batch.engine.costs.max_gap;
        let deletions = std::array::from_fn(|code| batch.deletion(code as u8).min(max_gap) as i8);
        let columns = [splat::<S, L>(simd, 0); COLUMNS];
        Self { rows, columns, deletions: Lookup::new(simd, &deletions) }
    }

    /// Prepares for the next pass, given the packed letters of its columns.
    #[inline(always)]
    pub(super) fn load(&mut self, columns: &[S::u8s]) {
        for (costs, &codes) in self.columns.iter_mut().zip(columns) {
            *costs = self.deletions.get::<L>(codes);
        }
    }
}

/// The prefix sums of the gap costs along column 0, and along each lane's row 0. Each is computed
/// when it is first read, since most tracebacks never reach row 0 before its corner.
#[derive(Default)]
pub(super) struct BorderSums {
    rows: OnceCell<Vec<i64>>,
    columns: OnceCell<Vec<OnceCell<Vec<i64>>>>,
}

impl Batch<'_> {
    /// H of a lane's cell in row 0 or column 0. Rows and columns are the batch's own, so possibly
    /// transposed.
    #[inline]
    pub(super) fn border(&self, lane: usize, row: usize, column: usize) -> i64 {
        let (costs, start) = (self.engine.costs, self.span.start);
        if (row == 0 || start.query) && (column == 0 || start.target) {
            return 0;
        }
        let letters = match costs.extend {
            Some(extend) => (row + column) as i64 * extend,
            None => self.border_sum(lane, row, column),
        };
        -costs.open - letters
    }

    /// The gap costs of the letters up to a cell in row 0 or column 0.
    #[inline(never)]
    fn border_sum(&self, lane: usize, row: usize, column: usize) -> i64 {
        let (BorderSums { rows, columns }, pair) = (&self.border_sums, self.pairs[lane]);
        if column == 0 {
            let sums = rows.get_or_init(|| gap_sums(pair.query, |letter| self.insertion(letter)));
            return sums[row.min(pair.query.len())];
        }
        let sums = &columns.get_or_init(|| vec![OnceCell::new(); self.pairs.len()])[lane];
        sums.get_or_init(|| gap_sums(pair.target, |letter| self.deletion(letter)))[column]
    }

    #[inline]
    fn insertion(&self, letter: u8) -> i64 {
        let costs = self.engine.costs;
        if self.is_transposed() { costs.deletion(letter) } else { costs.insertion(letter) }
    }

    #[inline]
    fn deletion(&self, letter: u8) -> i64 {
        let costs = self.engine.costs;
        if self.is_transposed() { costs.insertion(letter) } else { costs.deletion(letter) }
    }
}
