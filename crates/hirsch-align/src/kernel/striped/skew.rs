//! The *skew* of a cell: the cost of reaching it from the tile's corner by gap letters alone.

use fearless_simd::prelude::*;

use crate::kernel::Pair;
use crate::kernel::tile::ROW_MULTIPLE;
use crate::lane::Lane;
use crate::scoring::{Costs, gap_sums};

/// The skews of one tile's cells.
pub(in crate::kernel) struct Skew {
    /// The cost of a gap letter, if all have the same. `rows` and `columns` are then empty.
    extend: i64,
    /// The prefix sums of the query letters' gap costs, from row 0. Padding rows cost nothing.
    rows: Vec<i64>,
    /// The same for the target, from column 0.
    columns: Vec<i64>,
}

impl Skew {
    #[inline]
    pub(in crate::kernel) fn of(pair: Pair, costs: &Costs) -> Self {
        if let Some(extend) = costs.extend {
            return Self { extend, rows: Vec::new(), columns: Vec::new() };
        }
        let mut rows = gap_sums(pair.query, |letter| costs.insertion(letter));
        rows.resize(rows.len() + ROW_MULTIPLE, rows[pair.query.len()]);
        Self { extend: 0, rows, columns: gap_sums(pair.target, |letter| costs.deletion(letter)) }
    }

    #[inline(always)]
    pub(super) fn is_by_letter(&self) -> bool {
        !self.rows.is_empty()
    }

    #[inline(always)]
    pub(super) fn at(&self, row: usize, column: usize) -> i64 {
        match self.is_by_letter() {
            true => self.get::<true>(row, column),
            false => self.get::<false>(row, column),
        }
    }

    /// As [`at`](Self::at), for code that is compiled for one kind of gap costs.
    #[inline(always)]
    pub(super) fn get<const BY_LETTER: bool>(&self, row: usize, column: usize) -> i64 {
        if BY_LETTER {
            self.rows[row] + self.columns[column]
        } else {
            (row + column) as i64 * self.extend
        }
    }

    /// The gap cost of each row, in the striped layout. Only for gap costs by letter.
    #[inline(always)]
    pub(super) fn row_costs<S: Simd, L: Lane>(&self, simd: S, depth: usize) -> Vec<L::Vector<S>> {
        let mut costs = vec![L::Vector::<S>::splat(simd, L::wrap(0)); depth];
        for lane in 0..L::Vector::<S>::LEN {
            for (vector, sums) in costs.iter_mut().zip(self.rows[lane * depth..].windows(2)) {
                vector[lane] = L::wrap(sums[1] - sums[0]);
            }
        }
        costs
    }
}
