//! A rectangle of any size, filled tile by tile.

use crate::engine::Engine;
use crate::kernel::tile::{Method, Options, Tile};
use crate::kernel::{End, Pair, staggered};

/// The largest side of a tile of words, as a multiple of that of others.
pub(super) const WORDS_SIDE: usize = 4;

pub(super) struct Block<'a> {
    /// All of it, as if it were one tile.
    pub whole: Tile<'a>,
    pub floor: bool,
    pub watch: bool,
    /// Its edges [suit](staggered::suits) words, and nothing reads its last row but a block below.
    pub in_words: bool,
}

/// The rows of a block that has another below it must be a multiple of this.
pub(super) fn granule(engine: Engine) -> usize {
    engine.costs.reduction.and(engine.vectors).map_or(32, staggered::granule)
}

impl Block<'_> {
    /// Returns the best cell, if watched, with the proviso of [`Filled`](crate::kernel::tile::Filled).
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
        }
        best
    }

    fn method(&self, engine: Engine) -> Method {
        let Self { floor, watch, .. } = *self;
        match engine.costs.reduction.zip(engine.vectors) {
            Some((reduction, vectors)) if self.in_words && !watch => {
                Method::Words(reduction, vectors)
            }
            _ => Method::Scores(Options { floor, watch, keep: false }),
        }
    }

    /// The largest tiles that are likely to fit 16-bit lanes, all of one size.
    fn tile_size(&self, engine: Engine, method: Method) -> [usize; 2] {
        let (costs, largest) = (engine.costs, engine.limits.tile);
        let gain = (costs.highest + 2 * costs.extend.unwrap_or(0)).max(1) as usize;
        let (side, granule) = match method {
            Method::Words(_, vectors) => (WORDS_SIDE * largest, staggered::granule(vectors)),
            _ if self.floor || self.watch => ((14_000 / gain).max(512).min(largest), 32),
            _ => ((40_000 / gain).max(512).min(largest), 32),
        };
        let split = |length: usize| length.div_ceil(length.div_ceil(side));
        [split(self.whole.left.len()).next_multiple_of(granule), split(self.whole.top.len())]
    }
}
