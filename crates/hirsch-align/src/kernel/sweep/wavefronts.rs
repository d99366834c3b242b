//! A table of edit distances, stored as its *wavefronts*: for each number of edits, the furthest
//! cell that they reach on each diagonal (Ukkonen 1985; Myers 1986).
//!
//! ```text
//! F(e, k) = max(F(e−1, k) + 1, F(e−1, k−1) + 1, F(e−1, k+1)), and then on along any matches
//! ```
//!
//! F is a column, and k is column minus row. The distance never falls along a diagonal, so every
//! cell up to F(e, k) is within e edits. Nor do the edits that remain ever rise along it, so if one
//! of those cells is on an optimal alignment with e edits, F(e, k) is too. A wavefront can therefore
//! leave out the diagonals whose furthest cell is dead.
//!
//! That takes time for the edits times the live diagonals, and next to none for the matches.

use super::{Region, SeedBound};
use crate::engine::Engine;
use crate::kernel::{Pair, bit_parallel};
use crate::mode::FreeEndGaps;
use crate::scoring::{Costs, Edits, Reduction};
#[cfg(test)]
use crate::tests::reached;

/// A part of a traceback uses wavefronts up to this many points for each column, which take about as
/// long as storing the column does.
const MAX_POINTS_PER_COLUMN: usize = 16;

/// A whole pair's wavefronts are given up when they have more points than this for each column that
/// they have passed. It keeps their memory linear, and a sweep is then about as fast.
const MAX_SEEDED_POINTS_PER_COLUMN: usize = 4;

/// A table's limit divided by this is the points that a whole pair may have beyond those. More get
/// past a longer indel near the start, and waste more if they do not.
const SPARE_POINTS_DIVISOR: usize = 8;

/// The column of a diagonal that is not reached. It is still negative with 1 added.
const UNREACHED: i32 = -2;

pub(crate) struct Wavefronts {
    reduction: Reduction,
    /// The score of cell (0, 0), from which distances count. Column 0 may have lower distances.
    origin: i64,
    /// The distance of the first wavefront.
    least: i64,
    fronts: Vec<Front>,
    /// The columns that the wavefronts reach, one wavefront after the other.
    points: Vec<i32>,
}

/// The diagonals of one wavefront, and where the point of the first is.
#[derive(Clone, Copy)]
struct Front {
    first: i64,
    last: i64,
    start: usize,
}

impl Front {
    const EMPTY: Self = Self { first: i64::MAX / 2, last: i64::MIN / 2, start: 0 };

    #[inline]
    fn get(self, points: &[i32], diagonal: i64) -> i64 {
        match (self.first..=self.last).contains(&diagonal) {
            true => points[self.start + (diagonal - self.first) as usize].into(),
            false => UNREACHED.into(),
        }
    }

    /// Leaves out the dead diagonals at both ends.
    fn trim(&mut self, points: &[i32], is_live: impl Fn(i64, i64) -> bool) {
        let is_dead = |front: &Self, diagonal| {
            let column = front.get(points, diagonal);
            front.first <= front.last && (column < 0 || !is_live(column - diagonal, column))
        };
        while is_dead(self, self.first) {
            (self.first, self.start) = (self.first + 1, self.start + 1);
        }
        while is_dead(self, self.last) {
            self.last -= 1;
        }
    }
}

impl Region<'_> {
    /// The wavefronts up to the last cell, and that cell's score. `None` unless the scores are edit
    /// distances in disguise, the cell reaches `min_score`, and the wavefronts stay small: through
    /// few edits, or through the `seeds` of a whole pair.
    pub(crate) fn wavefronts(
        &self,
        engine: Engine,
        min_score: i64,
        seeds: Option<&SeedBound>,
    ) -> Option<(Wavefronts, i64)> {
        let reduction = engine.costs.reduction.filter(|reduction| reduction.edits == Edits::All)?;
        if self.start != FreeEndGaps::NONE || !bit_parallel::suits(self.first_column, reduction) {
            return None;
        }
        let (rows, columns) = (self.pair.query.len() as i64, self.pair.target.len() as i64);
        let (origin, last_diagonal) = (self.first_column[0].score, columns - rows);
        let mut all = Wavefronts { reduction, origin, least: 0, fronts: vec![], points: vec![] };
        let entering =
            (0..).zip(self.first_column).map(|(row, cell)| all.distance(row, cell.score));
        let entering = Vec::from_iter(entering);
        all.least = *entering.iter().min()?;
        let max_distance = all.distance(rows + columns, min_score);
        if seeds.is_none() {
            let points = usize::try_from(max_distance - all.least + 1).ok()?.saturating_pow(2);
            if points > (MAX_POINTS_PER_COLUMN * columns as usize).min(engine.limits.table) {
                return None;
            }
            all.points.reserve(points);
        }

        // The diagonals that enter from column 0 with each distance.
        let mut entries = vec![Front::EMPTY; entering.len()];
        for (row, distance) in (0_i64..).zip(&entering) {
            let entry = &mut entries[(distance - all.least) as usize];
            (entry.first, entry.last) = (-row, entry.last.max(-row));
        }
        let is_literal = self.pair.matches_literally(reduction);
        let letters = Letters { pair: self.pair, costs: engine.costs, is_literal };
        let (mut before, mut furthest) = (Front::EMPTY, 0);
        for distance in all.least..=max_distance {
            let (points, spare) = (&mut all.points, max_distance - distance);
            let entry = *entries.get(all.fronts.len()).unwrap_or(&Front::EMPTY);
            let mut front = Front {
                first: entry.first.min(before.first - 1).max(last_diagonal - spare).max(-rows),
                last: entry.last.max(before.last + 1).min(last_diagonal + spare).min(columns),
                start: points.len(),
            };
            let [mut left, mut same] = [1, 0].map(|back| before.get(points, front.first - back));
            for diagonal in front.first..=front.last {
                let above = before.get(points, diagonal + 1);
                let mut column = (left.max(same) + 1).max(above).min(columns.min(rows + diagonal));
                if column < 0 && entering.get(-diagonal as usize).is_some_and(|&at| at <= distance)
                {
                    column = 0;
                }
                points.push(match column {
                    ..0 => UNREACHED,
                    _ => (column + letters.matches_from(column - diagonal, column)) as i32,
                });
                (left, same, furthest) = (same, above, column.max(furthest));
            }
            if let Some(seeds) = seeds {
                front.trim(points, |row, column| {
                    let score = origin + reduction.score((row + column) as usize, distance);
                    seeds.admits(score, row as usize, column as usize, 0)
                });
                let spare_points = engine.limits.table / SPARE_POINTS_DIVISOR;
                if points.len() > MAX_SEEDED_POINTS_PER_COLUMN * furthest as usize + spare_points {
                    return None;
                }
            }
            before = if front.first <= front.last { front } else { Front::EMPTY };
            all.fronts.push(before);
            if before.get(points, last_diagonal) == columns {
                #[cfg(test)]
                reached::record(reached::Ran::Wavefronts);
                return Some((all, origin + reduction.score((rows + columns) as usize, distance)));
            }
        }
        None
    }
}

impl Wavefronts {
    /// Whether a cell scores this much or more. If that would put it on an optimal alignment, the
    /// answer is exact; otherwise it may be a wrong no.
    #[inline]
    pub(crate) fn reaches(&self, row: usize, column: usize, score: i64) -> bool {
        let (row, column) = (row as i64, column as i64);
        let front = self.fronts.get((self.distance(row + column, score) - self.least) as usize);
        front.is_some_and(|front| front.get(&self.points, column - row) >= column)
    }

    /// The most edits with which so many letters of both sequences reach a score.
    #[inline]
    fn distance(&self, letters: i64, score: i64) -> i64 {
        (self.reduction.reward * letters - 2 * (score - self.origin))
            .div_euclid(self.reduction.unit)
    }
}

/// A pair, for counting matches along a diagonal.
struct Letters<'a> {
    pair: Pair<'a>,
    costs: &'a Costs,
    /// Whether letters match just if their codes are equal, so that eight can be compared at once.
    is_literal: bool,
}

impl Letters<'_> {
    #[inline(always)]
    fn matches_from(&self, row: i64, column: i64) -> i64 {
        let mut query = &self.pair.query[row as usize..];
        let (mut target, mut matches) = (&self.pair.target[column as usize..], 0);
        while self.is_literal
            && let Some(((q, more_query), (t, more_target))) =
                query.split_first_chunk().zip(target.split_first_chunk())
        {
            let differences = u64::from_le_bytes(*q) ^ u64::from_le_bytes(*t);
            matches += i64::from(differences.trailing_zeros() / u8::BITS);
            if differences != 0 {
                return matches;
            }
            (query, target) = (more_query, more_target);
        }
        let pairs = query.iter().zip(target);
        matches + pairs.take_while(|&(&q, &t)| self.costs.matches(q, t)).count() as i64
    }
}
