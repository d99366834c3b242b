//! The seed bound: pruning by what the letters ahead must cost. It is the seed heuristic of A\*PA
//! with gap costs and pruned matches (Groot Koerkamp and Ivanov 2024), for any gap opening.
//!
//! An alignment's *loss* up to cell (i, j) is `highest` × (i + j) − 2 × its score, so that no step
//! has a negative one. The target is cut into *seeds*. A known alignment gives *landmarks*: cells
//! near which an optimal alignment cannot have lost more than a known limit.
//!
//! A seed *counts* if it matches nowhere but near a landmark. So from any cell u on, an optimal
//! alignment breaks every counted seed until it passes some landmark p, or ends:
//!
//! ```text
//! loss(u) + max(seed loss × counted seeds from u to p, gap loss × diagonals from u to p) ≤ limit(p)
//! ```
//!
//! A cell for which no landmark satisfies this is dead. Differences that lie beyond p play no part,
//! so the band follows the local divergence. `docs/exactness.md` has the proof.

/// What each step adds to an alignment's loss, at the least.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Losses {
    /// The highest pair score, which each letter of both sequences is credited with.
    pub highest: i64,
    pub gap_letter: i64,
    pub broken_seed: i64,
}

/// A place near which counted seeds match.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Landmark {
    /// The column in which the first of those seeds starts.
    pub column: usize,
    /// Column minus row.
    pub diagonal: i64,
    /// The most that an optimal alignment has lost where it matches one of those seeds.
    pub limit: i64,
}

/// The seeds and landmarks of one pair.
#[derive(Debug)]
pub(crate) struct SeedBound {
    losses: Losses,
    seed_length: usize,
    /// For each seed, and then for the end, how many seeds before it count.
    counted: Vec<u32>,
    /// In order. Each limit is raised, if need be, to allow for the gap from the landmark before.
    landmarks: Vec<Landmark>,
    /// For each landmark, and then for the end: the highest limit from there on, with each limit
    /// less the loss of breaking all counted seeds before it. It never rises.
    allowances: Vec<i64>,
}

impl SeedBound {
    /// `end_limit` is the most that an optimal alignment loses in all.
    pub(crate) fn new(
        losses: Losses,
        seed_length: usize,
        counted: Vec<u32>,
        mut landmarks: Vec<Landmark>,
        end_limit: i64,
    ) -> Self {
        let breaking = |seeds: u32| losses.broken_seed * i64::from(seeds);
        let own = |mark: &Landmark| mark.limit - breaking(counted[mark.column / seed_length]);
        let at_end = end_limit - breaking(counted[counted.len() - 1]);
        let mut allowances: Vec<_> = landmarks.iter().map(own).chain([at_end]).collect();
        for index in (0..landmarks.len()).rev() {
            allowances[index] = allowances[index].max(allowances[index + 1]);
        }
        for index in 1..landmarks.len() {
            let (before, landmark) = (landmarks[index - 1], &mut landmarks[index]);
            let gap = losses.gap_letter * (landmark.diagonal - before.diagonal).abs();
            landmark.limit = landmark.limit.max(before.limit + gap);
        }
        Self { losses, seed_length, counted, landmarks, allowances }
    }

    /// Whether an optimal alignment may have this score or less in a cell, or in the `further`
    /// cells below it or right of it.
    pub(crate) fn admits(&self, score: i64, row: usize, column: usize, further: usize) -> bool {
        let loss = self.losses.highest * (row + column) as i64 - 2 * score;
        let needed = loss - self.breaking_before(column + further);
        // Of the landmarks that the seeds allow, the last has the loosest test of the gap.
        let allowed = self.allowances.partition_point(|&allowance| allowance >= needed);
        let Some(last) = allowed.checked_sub(1) else { return false };
        self.landmarks.get(last).is_none_or(|landmark| {
            let shift = (column as i64 - row as i64 - landmark.diagonal).abs() - further as i64;
            loss + self.losses.gap_letter * shift.max(0) <= landmark.limit
        })
    }

    /// Whether an optimal alignment may start in this cell, or below or right of it. Skipping the
    /// letters of a seed must lose no less than breaking it.
    pub(crate) fn allows_start(&self, row: usize, column: usize) -> bool {
        let loss = self.losses.highest * (row + column) as i64;
        loss - self.breaking_before(column + self.seed_length) <= self.allowances[0]
    }

    /// Roughly how many cells are live.
    pub(crate) fn live_cells(&self) -> u64 {
        let rows = |(pair, allowance): (&[Landmark], &i64)| {
            let slack = allowance + self.breaking_before(pair[0].column) - pair[0].limit;
            (slack.max(0) / self.losses.gap_letter) as u64
                * (pair[1].column - pair[0].column) as u64
        };
        self.landmarks.windows(2).zip(&self.allowances).map(rows).sum()
    }

    /// The loss of breaking all counted seeds that start before a column.
    fn breaking_before(&self, column: usize) -> i64 {
        let seed = column.div_ceil(self.seed_length).min(self.counted.len() - 1);
        self.losses.broken_seed * i64::from(self.counted[seed])
    }
}
