//! The last round for a short read that disjoint seeds leave in doubt: windows around its chains.
//!
//! Overlapping seeds find a read that is too noisy to hold a disjoint one whole, and the rarest of
//! its seeds one that lies in a repeat of any size. They bound nothing.

use super::seeds::Seeded;
use super::{Candidate, Search};
use crate::Error;
use crate::long::{ChainedPlace, LongRead};

/// A window reaches past the read by one letter for each so many of it, for gaps beyond the anchors.
const LETTERS_PER_GAP: usize = 6;

impl Search<'_> {
    pub(super) fn chain(&mut self) -> Result<(), Error> {
        let task = self.task;
        let read = LongRead::new(task.mapper, task.read, task.min_score)?;
        let (places, is_repetitive) = read.places();
        let length = task.read.letters.len();
        let candidate = |ChainedPlace { strand, record, diagonals, seeds }| Candidate {
            strand,
            record,
            span: *diagonals.start()..diagonals.end() + length as i64,
            padding: length / LETTERS_PER_GAP,
            seeds,
            ceiling: self.horizon,
            is_scored: false,
            is_lone: false,
            lot: task.lot(record, *diagonals.start(), strand),
        };
        let candidates = places.into_iter().map(candidate).collect();
        self.support.is_repetitive |= is_repetitive;
        self.is_chained = true;
        self.begin_round(
            Seeded { candidates, bound: self.horizon, is_repetitive },
            self.chained_windows(),
        );
        Ok(())
    }
}
