//! Bounding a tile's skewed scores, to choose a lane width that cannot overflow.

use crate::kernel::lane::Lane;
use crate::kernel::tile::{Edge, Options, Tile};
use crate::scoring::Costs;

/// The most rows of padding that fill up the last lanes of a striped column.
const PADDING: usize = 32;

/// Converts between true scores and the skewed, rebased values in the lanes. A cell's
/// *antidiagonal* is its row plus its column.
#[derive(Debug, Clone, Copy)]
pub(in crate::kernel) struct Frame {
    base: i64,
    pub extend: i64,
    /// The least score that a cell can have. In local mode, cells are raised to it.
    pub floor: i64,
}

impl Frame {
    #[inline(always)]
    pub(super) fn value<L: Lane>(self, score: i64, antidiagonal: usize) -> L {
        L::wrap(score + antidiagonal as i64 * self.extend - self.base)
    }

    #[inline(always)]
    pub(super) fn score<L: Lane>(self, value: L, antidiagonal: usize) -> i64 {
        value.into() + self.base - antidiagonal as i64 * self.extend
    }
}

/// Bounds on every skewed value that filling a tile computes.
pub(in crate::kernel) struct Bounds {
    low: i64,
    high: i64,
    extend: i64,
    floor: i64,
    /// Whether cells are compared by their height above the floor. That must fit a signed lane,
    /// which halves the usable range.
    local: bool,
}

impl Bounds {
    /// Bounds the tile from its edges. Along a gap, a skewed score falls by at most one gap
    /// opening. It rises only along a diagonal, by at most the highest pair score plus two gap
    /// extensions a step.
    #[inline]
    pub(in crate::kernel) fn of(tile: &Tile, options: Options, costs: &Costs, extend: i64) -> Self {
        let (rows, columns) = ((tile.left.len() + PADDING) as i64, tile.top.len() as i64);
        let gain = costs.highest + 2 * extend;
        let (mut low, mut high) = (tile.corner, tile.corner + rows.min(columns) * gain);
        let mut cover = |edges: &[Edge], along: i64, across: i64| {
            for (antidiagonal, edge) in (1..).zip(edges) {
                let skewed = edge.score + antidiagonal * extend;
                low = low.min(skewed);
                high = high.max(skewed + (along - antidiagonal).min(across) * gain);
            }
        };
        cover(tile.left, rows, columns);
        cover(tile.top, columns, rows);

        let (local, slope) = (options.zero_floor || options.find_best, (rows + columns) * extend);
        let mut floor = low - costs.open - slope;
        if options.zero_floor {
            floor = floor.max(0);
            high = high.max(floor + slope + rows.min(columns) * costs.highest);
        }
        if local {
            low = low.min(floor);
        }
        Self { low: low - 2 * costs.open + costs.lowest, high, extend, floor, local }
    }

    /// A frame for lanes of type `L`, or `None` if the bounds do not fit them.
    pub(in crate::kernel) fn frame<L: Lane>(&self) -> Option<Frame> {
        let (min, max): (i64, i64) = (L::MIN.into(), L::MAX.into());
        let range = if self.local { max } else { max - min };
        let frame = Frame { base: self.low - min, extend: self.extend, floor: self.floor };
        (self.high - self.low <= range).then_some(frame)
    }
}
