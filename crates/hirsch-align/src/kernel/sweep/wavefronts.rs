//! A table with few edits, stored as its *wavefronts*: for each number of edits, the furthest cell
//! that they reach on each diagonal (Ukkonen 1985; Myers 1986).
//!
//! ```text
//! F(e, k) = max(F(e−1, k) + 1, F(e−1, k−1) + 1, F(e−1, k+1)), and then on along any matches
//! ```
//!
//! F is a column, and k is column minus row. The edit distance never falls along a diagonal, so a
//! cell's distance is the first e whose wavefront reaches it. A wavefront leaves out the diagonals
//! from which the last cell cannot be reached with the edits that remain. So no cell gets more than
//! its true score, and those of optimal alignments get exactly theirs.
//!
//! That takes time for the square of the edits, where a stored table takes it for every cell.

use super::Region;
use crate::engine::Engine;
use crate::kernel::{Pair, Table, bit_parallel};
use crate::mode::FreeEndGaps;
use crate::scoring::{Edits, Reduction};
#[cfg(test)]
use crate::tests::reached;

/// Wavefronts are used up to this many points for each column, which take about as long as a
/// column of the vector kernels does.
const MAX_POINTS_PER_COLUMN: usize = 16;

/// The column of a diagonal that is not reached. It stays negative however often 1 is added.
const UNREACHED: i64 = i64::MIN / 2;

pub(crate) struct Wavefronts {
    reduction: Reduction,
    /// The score of cell (0, 0), from which distances count. Column 0 may have lower distances.
    origin: i64,
    /// The distance of the first wavefront.
    least: i64,
    /// The diagonal of the last cell.
    last_diagonal: i64,
    fronts: Vec<Front>,
    /// The columns that the wavefronts reach, one wavefront after the other.
    points: Vec<i64>,
}

/// The diagonals of one wavefront, and where its first point is.
#[derive(Clone, Copy)]
struct Front {
    first: i64,
    last: i64,
    start: usize,
}

impl Front {
    const EMPTY: Self = Self { first: i64::MAX / 2, last: i64::MIN / 2, start: 0 };

    #[inline]
    fn get(self, points: &[i64], diagonal: i64) -> i64 {
        match (self.first..=self.last).contains(&diagonal) {
            true => points[self.start + (diagonal - self.first) as usize],
            false => UNREACHED,
        }
    }
}

impl Region<'_> {
    /// The wavefronts up to the last cell, which has this score. `None` unless the scores are edit
    /// distances in disguise, and the edits are few.
    pub(crate) fn wavefronts(&self, engine: Engine, score: i64) -> Option<Wavefronts> {
        let reduction = engine.costs.reduction.filter(|reduction| reduction.edits == Edits::All)?;
        if self.start != FreeEndGaps::NONE || !bit_parallel::suits(self.first_column, reduction) {
            return None;
        }
        let Pair { query, target } = self.pair;
        let (rows, columns) = (query.len() as i64, target.len() as i64);
        let origin = self.first_column[0].score;
        let distance = |letters: i64, score: i64| {
            (reduction.reward * letters - 2 * (score - origin)) / reduction.unit
        };
        let entering = (0..).zip(self.first_column).map(|(row, cell)| distance(row, cell.score));
        let entering = Vec::from_iter(entering);
        let (least, total) = (*entering.iter().min()?, distance(rows + columns, score));
        let edits = (total - least) as usize;
        let max_points = (MAX_POINTS_PER_COLUMN * target.len()).min(engine.limits.table);
        if (edits + 1).saturating_mul(edits + 1) > max_points {
            return None;
        }
        #[cfg(test)]
        reached::record(reached::Ran::Wavefronts);

        // Each wavefront starts as the diagonals that enter from column 0 with its distance.
        let mut fronts = vec![Front::EMPTY; edits + 1];
        for (row, distance) in (0_i64..).zip(&entering) {
            if let Some(front) = fronts.get_mut((distance - least) as usize) {
                (front.first, front.last) = (-row, front.last.max(-row));
            }
        }
        let (mut points, mut before) = (Vec::with_capacity((edits + 1).pow(2)), Front::EMPTY);
        for (distance, front) in (least..).zip(&mut fronts) {
            let (end, spare) = (columns - rows, total - distance);
            front.first = front.first.min(before.first - 1).max(end - spare).max(-rows);
            front.last = front.last.max(before.last + 1).min(end + spare).min(columns);
            front.start = points.len();
            for diagonal in front.first..=front.last {
                let earlier = |diagonal| before.get(&points, diagonal);
                let enters = entering.get(-diagonal as usize).is_some_and(|&it| it <= distance);
                let mut column = (earlier(diagonal).max(earlier(diagonal - 1)) + 1)
                    .max(earlier(diagonal + 1))
                    .max(if enters { 0 } else { UNREACHED })
                    .min(columns.min(rows + diagonal));
                if column >= 0 {
                    let ahead = query[(column - diagonal) as usize..].iter();
                    let pairs = ahead.zip(&target[column as usize..]);
                    column +=
                        pairs.take_while(|&(&q, &t)| engine.costs.matches(q, t)).count() as i64;
                }
                points.push(column);
            }
            before = if front.first <= front.last { *front } else { Front::EMPTY };
        }
        Some(Wavefronts { reduction, origin, least, last_diagonal: columns - rows, fronts, points })
    }
}

impl Table for Wavefronts {
    /// A cell that no wavefront reaches gets a score that is too low to lie on an optimal alignment.
    #[inline]
    fn score(&self, row: usize, column: usize) -> i64 {
        let diagonal = column as i64 - row as i64;
        let reaches = |front: &Front| front.get(&self.points, diagonal) >= column as i64;
        // The last wavefronts leave the diagonal out. Each of the others reaches no less far on it.
        let away = diagonal.abs_diff(self.last_diagonal) as usize;
        let holding = &self.fronts[..self.fronts.len().saturating_sub(away)];
        match holding.partition_point(|front| !reaches(front)) {
            edits if edits == holding.len() => UNREACHED,
            edits => self.origin + self.reduction.score(row + column, self.least + edits as i64),
        }
    }
}
