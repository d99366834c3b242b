//! A rectangle of the table of any size, which is cut into tiles that suit the kernels.

use crate::engine::Engine;
use crate::kernel::fill::Method;
use crate::kernel::tile::{Options, ROW_MULTIPLE, Tile};
use crate::kernel::{End, Pair, bit_parallel};

/// The score range that a tile is sized to span. It leaves part of the 65,536 values of a 16-bit
/// lane for the spread of the edges. Larger tiles spend less on their edges, but need 32-bit lanes
/// more often.
const TILE_RANGE: usize = 40_000;

/// Like [`TILE_RANGE`], for tiles that clamp at 0 or look for their best cell. Such tiles can use
/// only half a lane's range.
const LOCAL_TILE_RANGE: usize = 14_000;

/// The least side to which tiles shrink for the sake of 16-bit lanes. Below it, the edges cost
/// more than 32-bit lanes do.
const MIN_SIDE: usize = 512;

/// How many times longer the side of a bit-parallel tile may be than that of a striped one. Larger
/// tiles spend less time converting their edges to bits and back, but need more cache.
pub(super) const BIT_PARALLEL_SIDE: usize = 4;

pub(super) struct Rectangle<'a> {
    /// The whole rectangle, described as one tile.
    pub whole: Tile<'a>,
    pub zero_floor: bool,
    pub find_best: bool,
    /// Use the bit-parallel kernel. The edges must [suit](bit_parallel::suits) it, and the last row
    /// may be read only as the top edge of the rectangle below.
    pub is_bit_parallel: bool,
}

/// The height of a rectangle that has another below it must be a multiple of this, or the kernels
/// leave a wrong last row.
pub(super) fn row_multiple(engine: Engine) -> usize {
    engine.costs.reduction.and(engine.vectors).map_or(ROW_MULTIPLE, bit_parallel::row_multiple)
}

impl Rectangle<'_> {
    /// Fills the rectangle. With `find_best` it returns the best cell, as
    /// [`Filled::best`](crate::kernel::fill::Filled::best) does.
    pub(super) fn fill(self, engine: Engine) -> End {
        let method = self.method(engine);
        let [height, width] = self.tile_size(engine, method);
        let Tile { pair, mut corner, left, top } = self.whole;
        let mut best = End::NONE;
        for (column, top) in (0..).step_by(width).zip(top.chunks_mut(width)) {
            let target = &pair.target[column..][..top.len()];
            let mut above = std::mem::replace(&mut corner, top[top.len() - 1].score);
            for (row, left) in (0..).step_by(height).zip(left.chunks_mut(height)) {
                let pair = Pair { query: &pair.query[row..][..left.len()], target };
                let corner = std::mem::replace(&mut above, left[left.len() - 1].score);
                let end = Tile { pair, corner, left, top }.fill(engine, method).best;
                best.offer(end.score, row + end.row, column + end.column);
            }
            // A strip can take seconds, and a caller may stop the work from its progress callback.
            engine.meter.add(0);
        }
        best
    }

    fn method(&self, engine: Engine) -> Method {
        let Self { zero_floor, find_best, .. } = *self;
        match engine.costs.reduction.zip(engine.vectors) {
            Some((reduction, vectors)) if self.is_bit_parallel && !find_best => {
                Method::BitParallel(reduction, vectors)
            }
            _ => Method::Scores(Options { zero_floor, find_best, keep: false }),
        }
    }

    /// The height and width of the tiles: as large as is likely to fit 16-bit lanes, and even in
    /// size.
    fn tile_size(&self, engine: Engine, method: Method) -> [usize; 2] {
        let (costs, largest) = (engine.costs, engine.limits.tile);
        let gain = (costs.highest + 2 * costs.max_gap).max(1) as usize;
        let (side, row_multiple) = match method {
            Method::BitParallel(_, vectors) => {
                (BIT_PARALLEL_SIDE * largest, bit_parallel::row_multiple(vectors))
            }
            _ if self.zero_floor || self.find_best => {
                ((LOCAL_TILE_RANGE / gain).max(MIN_SIDE).min(largest), ROW_MULTIPLE)
            }
            _ => ((TILE_RANGE / gain).max(MIN_SIDE).min(largest), ROW_MULTIPLE),
        };
        let split = |length: usize| length.div_ceil(length.div_ceil(side));
        [split(self.whole.left.len()).next_multiple_of(row_multiple), split(self.whole.top.len())]
    }
}
