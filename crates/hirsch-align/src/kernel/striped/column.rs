//! One column in Farrar's striped layout, and the step to the next column.

use fearless_simd::prelude::*;

use super::frame::Frame;
use super::skew::Skew;
use crate::kernel::tile::{Edge, Tile};
use crate::lane::{Lane, splat};

/// The steps of the prefix maximum: shifts by 1, 2, 4, 8 and 16 lanes cover the 32 lanes of the
/// widest vector.
const SHIFTS: usize = 5;

/// A column of skewed scores G. Row `lane × depth + step + 1` is `cells[step][lane]`.
pub(super) struct Column<
    'a,
    S: Simd,
    L: Lane,
    const AFFINE: bool,
    const LOCAL: bool,
    const BY_LETTER: bool,
> {
    simd: S,
    /// G, not yet counting insertions that start in an earlier lane. `carry` holds those
    /// insertions.
    pub cells: Vec<L::Vector<S>>,
    /// For each lane, the skewed score of the best insertion that enters it from the rows above.
    pub carry: L::Vector<S>,
    /// The deletion scores D, skewed like G. Empty with linear gaps.
    deletions: Vec<L::Vector<S>>,
    /// For each lane, the skewed score G of the cell just above its first row.
    above: L::Vector<S>,
    /// The skewed value of [`Frame::floor`] in the row above each lane's first.
    floor: L::Vector<S>,
    /// Byte shuffles that move each lane 1, 2, 4… lanes further, and fill the start with lane 0.
    shifts: [S::u8s; SHIFTS],
    /// The last row's step, and a shuffle that moves its lane to the first.
    last_row: (usize, S::u8s),
    open: i64,
    frame: Frame,
    skew: &'a Skew,
}

impl<'a, S: Simd, L: Lane, const AFFINE: bool, const LOCAL: bool, const BY_LETTER: bool>
    Column<'a, S, L, AFFINE, LOCAL, BY_LETTER>
{
    /// Loads column 0 of the tile. Padding rows score as an insertion that continues from the last
    /// row.
    #[inline(always)]
    pub(super) fn new(
        simd: S,
        tile: &Tile,
        depth: usize,
        open: i64,
        frame: Frame,
        skew: &'a Skew,
    ) -> Self {
        let rows = tile.left.len();
        let padding = frame.value(tile.left[rows - 1].score - open, skew.get::<BY_LETTER>(rows, 0));
        let mut cells = vec![L::Vector::<S>::splat(simd, padding); depth];
        let lowest = L::Vector::<S>::splat(simd, L::MIN);
        let mut deletions = vec![lowest; if AFFINE { depth } else { 0 }];
        for (lane, edges) in tile.left.chunks(depth).enumerate() {
            for (row, (cell, edge)) in (lane * depth + 1..).zip(cells.iter_mut().zip(edges)) {
                cell[lane] = frame.value(edge.score, skew.get::<BY_LETTER>(row, 0));
            }
            for (row, (cell, edge)) in (lane * depth + 1..).zip(deletions.iter_mut().zip(edges)) {
                cell[lane] = frame.value(edge.gap, skew.get::<BY_LETTER>(row, 0));
            }
        }
        let floor = L::Vector::<S>::from_fn(simd, |lane| {
            frame.value(frame.floor, skew.get::<BY_LETTER>(lane * depth, 0))
        });
        let mut shifts = [S::u8s::splat(simd, 0); SHIFTS];
        for (power, shift) in shifts.iter_mut().enumerate() {
            let size = size_of::<L>();
            *shift = S::u8s::from_fn(simd, |byte| {
                ((byte / size).saturating_sub(1 << power) * size + byte % size) as u8
            });
        }
        let in_last_lane =
            |byte| ((rows - 1) / depth * size_of::<L>() + byte % size_of::<L>()) as u8;
        let last_row = ((rows - 1) % depth, S::u8s::from_fn(simd, in_last_lane));
        let (carry, above) = (lowest, lowest);
        let mut column = Self {
            simd,
            cells,
            carry,
            deletions,
            above,
            floor,
            shifts,
            last_row,
            open,
            frame,
            skew,
        };
        column.above = column.shift_in(frame.value(tile.corner, 0), column.cells[depth - 1]);
        column
    }

    /// Computes the next column from its substitution `scores` and from `top`, the G and the gap
    /// score of its cell in row 0. Returns how far each lane's best cell is above the floor, and
    /// the score of the insertion that leaves the last row.
    ///
    /// The floor rises with the skew: by the column's `gap_cost`, and in each row by the same again
    /// or, if `BY_LETTER`, by `row_costs`.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        scores: &[L::Vector<S>],
        top: [L; 2],
        gap_cost: i64,
        row_costs: &[L::Vector<S>],
    ) -> (L::Vector<S>, L) {
        let open = splat::<S, L>(self.simd, self.open);
        let extend = splat::<S, L>(self.simd, gap_cost);
        let mut insertion = L::Vector::<S>::splat(self.simd, L::MIN);
        let (mut diagonal, mut peak, carry) = (self.above, insertion, self.carry);
        self.floor += extend;
        let mut floor = self.floor;

        let cells = &mut self.cells[..scores.len()];
        let deletions = &mut self.deletions[..if AFFINE { scores.len() } else { 0 }];
        let row_costs = &row_costs[..if LOCAL && BY_LETTER { scores.len() } else { 0 }];
        for step in 0..scores.len() {
            let left = cells[step].max(carry);
            let mut deletion = left;
            if AFFINE {
                deletion = deletions[step].max(left - open);
                deletions[step] = deletion;
            }
            let mut cell = (diagonal + scores[step]).max(deletion);
            if LOCAL {
                floor += if BY_LETTER { row_costs[step] } else { extend };
                cell = cell.max(floor);
                peak = peak.max(cell - floor);
            }
            let own = cell.max(insertion);
            insertion = if AFFINE { insertion.max(cell - open) } else { own };
            (cells[step], diagonal) = (own, left);
        }

        let last = cells[scores.len() - 1];
        let mut carry = self.shift_in(top[1], insertion);
        for power in 0..L::Vector::<S>::LEN.ilog2() as usize {
            carry = carry.max(carry.swizzle_dyn(self.shifts[power]));
        }
        self.carry = carry;
        self.above = if AFFINE { self.shift_in(top[0], last.max(carry)) } else { carry };
        (peak, carry.max(insertion)[L::Vector::<S>::LEN - 1])
    }

    /// Moves each lane one further, and puts `first` into lane 0.
    #[inline(always)]
    fn shift_in(&self, first: L, vector: L::Vector<S>) -> L::Vector<S> {
        let first_lane = <L::Vector<S> as SimdBase<S>>::Mask::from_bitmask(self.simd, 1);
        first_lane
            .select(L::Vector::<S>::splat(self.simd, first), vector.swizzle_dyn(self.shifts[0]))
    }

    /// The true G of the last row's cell, with the carry applied. A shuffle takes it out, since to
    /// read one lane of a vector that was just stored stalls the processor.
    #[inline(always)]
    pub(super) fn last_value(&self) -> L {
        let (step, shuffle) = self.last_row;
        self.cells[step].max(self.carry).swizzle_dyn(shuffle)[0]
    }

    /// Converts this column back to plain scores in `edges`. `column` is its number in the tile.
    #[inline(always)]
    pub(super) fn store(&self, edges: &mut [Edge], column: usize) {
        let depth = self.cells.len();
        for (lane, edges) in edges.chunks_mut(depth).enumerate() {
            let carry = self.carry[lane];
            for (step, (edge, cell)) in edges.iter_mut().zip(&self.cells).enumerate() {
                let skew = self.skew.get::<BY_LETTER>(lane * depth + step + 1, column);
                *edge = Edge::closed(self.frame.score(cell[lane].max(carry), skew), self.open);
                if AFFINE {
                    edge.gap = edge.gap.max(self.frame.score(self.deletions[step][lane], skew));
                }
            }
        }
    }
}
