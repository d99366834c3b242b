//! Bounding a tile's skewed scores, to choose a lane width that cannot overflow.

use super::Skew;
use crate::kernel::tile::{Edge, Options, ROW_MULTIPLE, Tile};
use crate::lane::Lane;
use crate::scoring::Costs;

/// Converts between true scores and the skewed, rebased values in the lanes, given a cell's
/// [`Skew`].
#[derive(Debug, Clone, Copy)]
pub(in crate::kernel) struct Frame {
    base: i64,
    /// The least score that a cell can have. In local mode, cells are raised to it.
    pub floor: i64,
}

impl Frame {
    #[inline(always)]
    pub(super) fn value<L: Lane>(self, score: i64, skew: i64) -> L {
        L::wrap(score + skew - self.base)
    }

    #[inline(always)]
    pub(super) fn score<L: Lane>(self, value: L, skew: i64) -> i64 {
        value.into() + self.base - skew
    }
}

/// Bounds on every skewed value that filling a tile computes.
pub(in crate::kernel) struct Bounds {
    low: i64,
    high: i64,
    floor: i64,
    /// Whether cells are compared by their height above the floor. That must fit a signed lane,
    /// which halves the usable range.
    local: bool,
}

impl Bounds {
    /// Bounds the tile from its edges. Along a gap, a skewed score falls by at most one gap
    /// opening. It rises only along a diagonal, by at most the highest pair score plus two gap
    /// extensions a step. Up to [`ROW_MULTIPLE`] rows of padding fill up a column's last lanes.
    #[inline]
    pub(in crate::kernel) fn of(tile: &Tile, options: Options, costs: &Costs, skew: &Skew) -> Self {
        let (rows, columns) = ((tile.left.len() + ROW_MULTIPLE) as i64, tile.top.len() as i64);
        let gain = costs.highest + 2 * costs.max_gap;
        let (mut low, mut high) = (tile.corner, tile.corner + rows.min(columns) * gain);
        let mut cover = |edge: &Edge, row: usize, column: usize| {
            let skewed = edge.score + skew.at(row, column);
            low = low.min(skewed);
            high = high.max(skewed + (rows - row as i64).min(columns - column as i64) * gain);
        };
        (1..).zip(&*tile.left).for_each(|(row, edge)| cover(edge, row, 0));
        (1..).zip(&*tile.top).for_each(|(column, edge)| cover(edge, 0, column));

        let local = options.zero_floor || options.find_best;
        let slope = skew.at(rows as usize, columns as usize);
        let mut floor = low - costs.open - slope;
        if options.zero_floor {
            floor = floor.max(0);
            high = high.max(floor + slope + rows.min(columns) * costs.highest);
        }
        if local {
            low = low.min(floor);
        }
        Self { low: low - 2 * costs.open + costs.lowest, high, floor, local }
    }

    /// A frame for lanes of type `L`, or `None` if the bounds do not fit them.
    pub(in crate::kernel) fn frame<L: Lane>(&self) -> Option<Frame> {
        let (min, max): (i64, i64) = (L::MIN.into(), L::MAX.into());
        let range = if self.local { max } else { max - min };
        let frame = Frame { base: self.low - min, floor: self.floor };
        (self.high - self.low <= range).then_some(frame)
    }
}
