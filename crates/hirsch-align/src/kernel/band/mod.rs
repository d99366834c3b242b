//! Banded Smith–Waterman and Gotoh (Chao, Pearson and Miller 1992) for many short DNA pairs, one in
//! each lane. A read mapper knows the few diagonals that an alignment can use, so it needs only a
//! small part of each table.
//!
//! A cell holds a *loss*: how much less an alignment scores than a match of every query letter so
//! far. Losses are small where it matters, so they fit 8 bits where scores would not. With row i
//! and diagonal d standing for column i + d,
//!
//! ```text
//! I(i, d) = min(I(i−1, d+1), H(i−1, d+1) + open) + gap + match
//! D(i, d) = min(D(i, d−1), H(i, d−1) + open) + gap
//! H(i, d) = min(H(i−1, d) + (0 or match + mismatch), I(i, d), D(i, d))
//! ```
//!
//! Row 0 is 0, since the target's ends are free. A local alignment may also start or stop at any
//! other row. It then loses the clip penalty, and a match for each row that it leaves out. All terms
//! only add, so a sum that saturates its lane stays saturated, and every loss below the lane's limit
//! is exact.

mod lanes;
#[cfg(test)]
mod tests;

use std::marker::PhantomData;

use self::lanes::Lanes;
use crate::simd::Vectors;
use crate::{Mode, Scoring};

/// The bases in a `u64`, of which the first is in the highest bits.
pub const WORD_BASES: usize = 32;

/// The largest loss that can be told from higher ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LossLimit {
    /// 255, at twice the speed.
    Byte = u8::MAX as isize,
    /// 65,535.
    Short = u16::MAX as isize,
}

/// One pair. Its sequences are packed words in [`Bands::words`].
#[derive(Debug, Clone, Copy)]
struct Band {
    limit: LossLimit,
    diagonals: usize,
    rows: usize,
    /// The index of the query's first word. The target's words follow the query's.
    first_word: usize,
    /// Its place among the results.
    number: usize,
}

/// What each step of an alignment adds to its loss.
#[derive(Clone, Copy)]
struct Penalties {
    /// For a query letter that is left out. `None` in infix mode.
    clip: Option<i64>,
    /// For an end at which any are.
    clipped_end: i64,
    mismatch: i64,
    open: i64,
    insertion: i64,
    deletion: i64,
}

/// A batch of pairs to align in bands, whose buffers are kept from one batch to the next.
#[derive(Debug, Default)]
pub struct Bands {
    bands: Vec<Band>,
    words: Vec<u64>,
    losses: Vec<i64>,
    /// The kernel's working memory.
    scratch: Vec<u8>,
}

impl Bands {
    /// Adds a query of `rows` bases, to be aligned on the first `diagonals` diagonals of a target,
    /// of which there must be at least one. `query` and `target` give the 32 bases at an offset,
    /// two bits each, with the first in the highest bits.
    #[inline]
    pub fn push(
        &mut self,
        [rows, diagonals]: [usize; 2],
        limit: LossLimit,
        query: impl Fn(usize) -> u64,
        target: impl Fn(usize) -> u64,
    ) {
        let (first_word, number) = (self.words.len(), self.bands.len());
        self.bands.push(Band { limit, diagonals, rows, first_word, number });
        self.words.extend((0..rows).step_by(WORD_BASES).map(query));
        self.words.extend((0..rows + diagonals).step_by(WORD_BASES).map(target));
    }

    /// The work of [`losses`](Self::losses).
    pub(crate) fn drain(
        &mut self,
        scoring: &Scoring,
        mode: Mode,
        vectors: Option<Vectors>,
        clip_penalty: i64,
    ) -> &[i64] {
        let Self { bands, words, losses, scratch } = self;
        let penalties = Penalties::of(scoring, mode, clip_penalty);
        losses.clear();
        losses.resize(bands.len(), 0);
        if let Some(vectors) = vectors {
            // Neighbours share a vector, which takes as long as its largest band.
            bands.sort_unstable_by_key(|band| (band.limit, band.diagonals, band.rows));
            let in_bytes = match penalties.highest() <= i8::MAX.into() {
                true => bands.partition_point(|band| band.limit == LossLimit::Byte),
                false => 0,
            };
            let (narrow, wide) = bands.split_at(in_bytes);
            for bands in narrow.chunks(vectors.bytes()) {
                let lane = PhantomData::<i8>;
                vectors.run(Lanes { bands, words, penalties, losses, scratch, lane });
            }
            for bands in wide.chunks(vectors.bytes() / 2) {
                let lane = PhantomData::<i16>;
                vectors.run(Lanes { bands, words, penalties, losses, scratch, lane });
            }
        } else {
            bands.iter().for_each(|band| losses[band.number] = band.loss(words, penalties));
        }
        bands.clear();
        words.clear();
        losses
    }
}

impl Penalties {
    fn of(scoring: &Scoring, mode: Mode, clipped_end: i64) -> Self {
        let [reward, penalty, gap] =
            [scoring.match_score(), scoring.mismatch_penalty(), scoring.gap()]
                .map(|score| i64::from(score.expect("bands need match and mismatch scores")));
        Self {
            clip: (mode == Mode::Local).then_some(reward),
            clipped_end,
            mismatch: reward + penalty,
            open: scoring.gap_open().into(),
            insertion: reward + gap,
            deletion: gap,
        }
    }

    fn highest(self) -> i64 {
        self.mismatch.max(self.open).max(self.insertion).max(self.clipped_end)
    }
}

impl Band {
    fn query<'a>(&self, words: &'a [u64]) -> &'a [u64] {
        &words[self.first_word..][..self.rows.div_ceil(WORD_BASES)]
    }

    fn target<'a>(&self, words: &'a [u64]) -> &'a [u64] {
        let length = (self.rows + self.diagonals).div_ceil(WORD_BASES);
        &words[self.first_word + self.rows.div_ceil(WORD_BASES)..][..length]
    }

    /// The plain recurrence, one cell at a time.
    fn loss(&self, words: &[u64], penalties: Penalties) -> i64 {
        const OUTSIDE: i64 = i64::MAX / 2;
        let base =
            |words: &[u64], at: usize| words[at / WORD_BASES] << (2 * (at % WORD_BASES)) >> 62;
        let (query, target) = (self.query(words), self.target(words));
        let mut cells = vec![0; self.diagonals];
        cells.push(OUTSIDE);
        let mut insertions = vec![OUTSIDE; self.diagonals + 1];
        // The least loss of an alignment that ends in the latest row, and of one that has stopped.
        let (mut best, mut stopped) = (0, OUTSIDE);
        let Penalties { clip, clipped_end, .. } = penalties;
        for row in 0..self.rows {
            let clipped = clip.map_or(OUTSIDE, |clip| clipped_end + clip * (row + 1) as i64);
            let (mut left, mut deletion) = (OUTSIDE, OUTSIDE);
            stopped = clip.map_or(OUTSIDE, |clip| stopped.min(best + clipped_end) + clip);
            best = OUTSIDE;
            for diagonal in 0..self.diagonals {
                let differs = base(query, row) != base(target, row + diagonal);
                let paired = cells[diagonal] + i64::from(differs) * penalties.mismatch;
                let above = insertions[diagonal + 1].min(cells[diagonal + 1] + penalties.open);
                insertions[diagonal] = above + penalties.insertion;
                deletion = deletion.min(left + penalties.open) + penalties.deletion;
                left = paired.min(insertions[diagonal]).min(deletion).min(clipped);
                cells[diagonal] = left;
                best = best.min(left);
            }
        }
        best.min(stopped).min(self.limit as i64)
    }
}
