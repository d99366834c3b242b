//! The *skew* of a cell: the cost of reaching it from the tile's corner by gap letters alone.

use fearless_simd::prelude::*;

use crate::kernel::Pair;
use crate::kernel::lane::Lane;
use crate::kernel::tile::ROW_MULTIPLE;
use crate::scoring::{Costs, gap_sums};

/// The skews of one tile's cells.
pub(in crate::kernel) enum Skew {
    /// Every gap letter has this cost.
    Uniform(i64),
    /// The prefix sums of the letters' gap costs, from row 0 and from column 0. Padding rows cost
    /// nothing.
    ByLetter { rows: Vec<i64>, columns: Vec<i64> },
}

impl Skew {
    #[inline]
    pub(in crate::kernel) fn of(pair: Pair, costs: &Costs) -> Self {
        if let Some(extend) = costs.extend {
            return Self::Uniform(extend);
        }
        let mut rows = gap_sums(pair.query, |letter| costs.insertion(letter));
        rows.resize(rows.len() + ROW_MULTIPLE, rows[pair.query.len()]);
        Self::ByLetter { rows, columns: gap_sums(pair.target, |letter| costs.deletion(letter)) }
    }

    #[inline(always)]
    pub(super) fn at(&self, row: usize, column: usize) -> i64 {
        match self {
            Self::Uniform(extend) => (row + column) as i64 * extend,
            Self::ByLetter { rows, columns } => rows[row] + columns[column],
        }
    }

    /// The gap cost of each row, in the striped layout. Empty if the cost is uniform.
    #[inline(always)]
    pub(super) fn row_costs<S: Simd, L: Lane>(&self, simd: S, depth: usize) -> Vec<L::Vector<S>> {
        let Self::ByLetter { rows, .. } = self else { return Vec::new() };
        let mut costs = vec![L::Vector::<S>::splat(simd, L::wrap(0)); depth];
        for lane in 0..L::Vector::<S>::LEN {
            for (vector, sums) in costs.iter_mut().zip(rows[lane * depth..].windows(2)) {
                vector[lane] = L::wrap(sums[1] - sums[0]);
            }
        }
        costs
    }
}
