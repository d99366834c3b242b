//! Filling a [`Tile`]: the choice of kernel and lane width, and what the kernels return.

use super::striped::{self, Bounds, Skew, Stripes};
use super::tile::{Options, Tile};
use super::{End, bit_parallel, scalar};
use crate::engine::Engine;
use crate::scoring::Reduction;
use crate::simd::Vectors;

/// How a tile is filled.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// By the striped kernel in the narrowest lanes that provably hold its scores, or else by
    /// the scalar one.
    Scores(Options),
    /// By the bit-parallel kernel, for a tile whose edges [suit](bit_parallel::suits) that kernel.
    BitParallel(Reduction, Vectors),
}

/// What filling a tile yields besides its edges.
pub(super) struct Filled {
    /// With [`Options::find_best`]: the tile's best cell, provided that it beats the cells of
    /// column 0 and row 0 that come before it. Otherwise only the score is meaningful, as one that
    /// some cell reaches.
    pub best: End,
    pub cells: Cells,
}

/// The cells of a tile, as its kernel stored them. There are none without [`Options::keep`].
pub(super) enum Cells {
    /// From the scalar kernel, column by column.
    Plain { rows: usize, scores: Vec<i64> },
    /// From the striped kernel in 16-bit lanes.
    Narrow(Stripes<i16>),
    /// From the striped kernel in 32-bit lanes.
    Wide(Stripes<i32>),
}

impl Cells {
    #[inline]
    pub(super) fn score(&self, row: usize, column: usize) -> i64 {
        match self {
            Self::Plain { rows, scores } => scores[(column - 1) * rows + row - 1],
            Self::Narrow(stripes) => stripes.score(row, column),
            Self::Wide(stripes) => stripes.score(row, column),
        }
    }
}

impl Tile<'_> {
    pub(super) fn fill(self, engine: Engine, method: Method) -> Filled {
        let costs = engine.costs;
        let options = match method {
            Method::BitParallel(reduction, vectors) => {
                bit_parallel::fill(self, reduction, vectors);
                let cells = Cells::Plain { rows: 0, scores: Vec::new() };
                return Filled { best: End::NONE, cells };
            }
            Method::Scores(options) => options,
        };
        if let Some(vectors) = engine.vectors {
            let skew = Skew::of(self.pair, costs);
            let bounds = Bounds::of(&self, options, costs, &skew);
            if let Some(frame) = bounds.frame::<i16>() {
                let (best, stripes) = striped::fill(self, options, costs, frame, skew, vectors);
                return Filled { best, cells: Cells::Narrow(stripes) };
            }
            if let Some(frame) = bounds.frame::<i32>() {
                let (best, stripes) = striped::fill(self, options, costs, frame, skew, vectors);
                return Filled { best, cells: Cells::Wide(stripes) };
            }
        }
        let rows = self.pair.query.len();
        let (best, scores) = scalar::fill(self, options, costs);
        Filled { best, cells: Cells::Plain { rows, scores } }
    }
}
