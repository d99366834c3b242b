//! Finding the seeds and landmarks of a long pair's [`SeedBound`].
//!
//! The anchored score confines optimal alignments to a band of diagonals. A table counts the query's
//! words in that band as it slides along the target. A seed counts if all its occurrences in the band
//! lie near the diagonal of the next anchor, which then becomes a landmark. Words that share a slot
//! only make fewer seeds count.

use std::ops::Range;

use rayon::prelude::*;

use super::Planner;
use super::anchors::{Anchor, Anchored};
use crate::kernel::Pair;
use crate::kernel::sweep::{Landmark, Losses, SeedBound};
use crate::mode::FreeEndGaps;
use crate::scoring::{Costs, seed_loss};

/// Seeds are so long that about one in this many occurs in the band by chance. Longer ones count
/// more often, but fewer fit.
const SEEDS_PER_CHANCE_MATCH: f64 = 12.0;

/// The table's slots for each word in the band. More collide less, and take more cache.
const SLOTS_PER_WORD: usize = 16;

/// A band of fewer diagonals than a tile's side divided by this is filled sooner than its seeds are
/// counted.
const MIN_BAND_DIVISOR: usize = 2;

/// The first band's width divided by this is how many diagonals from an anchor a match is still
/// near it. More allows for more indels between anchors, and raises each landmark's limit.
const NEAR_DIVISOR: usize = 32;

/// Each thread counts a part of the target that is at least this many times the band's width, since
/// it must first fill a table of its own with the band's words.
const MIN_BANDS_PER_PART: usize = 4;

/// The letters that are sampled to see how often two are equal.
const SAMPLED_LETTERS: usize = 4096;

impl Planner<'_> {
    /// The seed bound for a pair whose optimum is of interest from `min_score` up. `None` where
    /// seeds prove nothing, or would save no time.
    pub(super) fn seed_bound(
        &self,
        pair: Pair,
        anchored: &Anchored,
        min_score: i64,
    ) -> Option<SeedBound> {
        let (costs, limits) = (self.engine.costs, self.engine.limits);
        let (highest, gap_letter) = (costs.highest, costs.highest + 2 * costs.extend?);
        let [rows, columns] = [pair.query.len(), pair.target.len()].map(|length| length as i64);
        let total_loss = highest * (rows + columns) - 2 * min_score;
        // A letter in a free end gap loses only its credit.
        let has_free_ends = [self.span.start, self.span.end] != [FreeEndGaps::NONE; 2];
        let gap_letters =
            total_loss.checked_div(if has_free_ends { highest } else { gap_letter })?;
        if gap_letters < (limits.tile / MIN_BAND_DIVISOR) as i64 {
            return None;
        }
        let band = (columns - rows - gap_letters) / 2..(columns - rows + gap_letters) / 2 + 1;
        let words = gap_letters.min(rows) as usize + 1;

        let letters = Letters::of(pair, costs);
        let length = letters.seed_length(words);
        let mismatch = 2 * (highest - letters.best_unequal);
        let mut broken_seed = seed_loss([0, mismatch, 2 * costs.open, gap_letter], length);
        if has_free_ends {
            broken_seed = broken_seed.min(highest * length as i64);
        }
        if broken_seed == 0 {
            return None;
        }

        let near = (limits.band / NEAR_DIVISOR) as i64;
        // A match near an anchor is reached by a gap from the anchor's alignment, and a cell before
        // the match may be that many diagonals nearer to it than to the anchor. A gap that is open
        // in that cell has paid its opening already.
        let margin = 2 * near * gap_letter + 4 * costs.open;
        let landmark = |column, anchor: &Anchor| {
            let loss = highest * (anchor.row + anchor.column) as i64 - 2 * anchor.score;
            Landmark { column, diagonal: anchor.diagonal(), limit: loss + margin }
        };
        let hasher = Hasher::new(length, letters.bits, words);
        let counter = SeedCounter { pair, anchors: &anchored.anchors, band, near, hasher };
        let seeds = pair.target.len() / length;
        let parts = (pair.target.len() / (MIN_BANDS_PER_PART * words))
            .clamp(1, rayon::current_num_threads());
        let count = |part| counter.count(seeds * part / parts..seeds * (part + 1) / parts);
        let (mut counted, mut landmarks) = (vec![0], Vec::new());
        for part in (0..parts).into_par_iter().map(count).collect::<Vec<_>>() {
            let mut total = counted[counted.len() - 1];
            counted.extend(part.counts.into_iter().map(|counts| {
                total += u32::from(counts);
                total
            }));
            landmarks.extend(part.landmarks.into_iter().map(|(at, anchor)| landmark(at, anchor)));
        }
        // A free end gap may break the last seed that it reaches for less.
        let end_limit = total_loss + 2 * costs.open + broken_seed;
        let losses = Losses { highest, gap_letter, broken_seed };
        Some(SeedBound::new(losses, length, counted, landmarks, end_limit))
    }
}

/// Decides which seeds of a pair count.
struct SeedCounter<'a> {
    pair: Pair<'a>,
    anchors: &'a [Anchor],
    /// The diagonals that optimal alignments keep to.
    band: Range<i64>,
    /// How many diagonals from an anchor a match is still near it.
    near: i64,
    hasher: Hasher,
}

/// What a [`SeedCounter`] has found for some seeds.
#[derive(Default)]
struct Counted<'a> {
    /// Whether each seed counts.
    counts: Vec<bool>,
    /// The anchors that counted seeds match near, each with the column of the first such seed.
    landmarks: Vec<(usize, &'a Anchor)>,
}

impl<'a> SeedCounter<'a> {
    /// Looks at the seeds with these numbers.
    fn count(&self, seeds: Range<usize>) -> Counted<'a> {
        let Self { pair, mut anchors, ref band, near, hasher } = *self;
        let first_row = rows_on(band, seeds.start * hasher.length).start;
        let mut table = BandWords::new(pair.query, hasher, first_row);
        let (mut found, mut has_landmark, mut likely) = (Counted::default(), false, 0);
        for column in seeds.map(|seed| seed * hasher.length) {
            while let [passed, ahead @ ..] = anchors
                && passed.column < column
            {
                (anchors, has_landmark) = (ahead, false);
            }
            let seed = &pair.target[column..][..hasher.length];
            let occurrences = table.count(seed, rows_on(band, column));
            let is_near = |&anchor: &&Anchor| {
                let near =
                    rows_on(&(anchor.diagonal() - near..anchor.diagonal() + near + 1), column);
                let rows = near.start..near.end.min(anchor.row + 1);
                table.has_all_in(seed, rows, occurrences, &mut likely)
            };
            let landmark = anchors.first().filter(|_| occurrences > 0).filter(is_near);
            if let Some(anchor) = landmark.filter(|_| !has_landmark) {
                found.landmarks.push((column, anchor));
                has_landmark = true;
            }
            found.counts.push(occurrences == 0 || landmark.is_some());
            likely += hasher.length;
        }
        found
    }
}

/// The rows in which some diagonals cross a column.
fn rows_on(diagonals: &Range<i64>, column: usize) -> Range<usize> {
    let row = |diagonal: i64| (column as i64 + 1 - diagonal).max(0) as usize;
    row(diagonals.end)..row(diagonals.start)
}

/// What the letters of a pair are like.
struct Letters {
    /// The bits of the highest letter code.
    bits: u32,
    /// The chance that two letters are equal.
    chance_of_equal: f64,
    /// The highest score of two different letters that the pair has.
    best_unequal: i64,
}

impl Letters {
    fn of(pair: Pair, costs: &Costs) -> Self {
        let present = |codes: &[u8]| {
            let mut is_present = [false; 256];
            codes.iter().for_each(|&code| is_present[usize::from(code)] = true);
            Vec::from_iter((0..=u8::MAX).filter(|&code| is_present[usize::from(code)]))
        };
        let (query, target) = (present(pair.query), present(pair.target));
        let pairs = query.iter().flat_map(|&q| target.iter().map(move |&t| (q, t)));
        let unequal = pairs.filter(|(q, t)| q != t).map(|(q, t)| costs.pair(q, t));
        let highest_code = query.iter().chain(&target).fold(1, |highest, &code| code.max(highest));

        let sample = pair.query.iter().step_by(pair.query.len().div_ceil(SAMPLED_LETTERS));
        let mut shares = [0.0_f64; 256];
        sample.clone().for_each(|&code| shares[usize::from(code)] += 1.0 / sample.len() as f64);
        Self {
            bits: highest_code.ilog2() + 1,
            chance_of_equal: shares.iter().map(|share| share * share).sum(),
            best_unequal: unequal.max().unwrap_or(costs.lowest),
        }
    }

    /// The shortest seeds that are rare among so many words, or the longest that fit 64 bits.
    fn seed_length(&self, words: usize) -> usize {
        let longest = (u64::BITS / self.bits) as usize;
        let by_chance = |length: usize| words as f64 * self.chance_of_equal.powi(length as i32);
        (1..longest)
            .find(|&length| by_chance(length) * SEEDS_PER_CHANCE_MATCH <= 1.0)
            .unwrap_or(longest)
    }
}

/// A rolling hash of words of one length.
#[derive(Clone, Copy)]
struct Hasher {
    length: usize,
    letter_bits: u32,
    /// It also shifts out the letters before the word.
    multiplier: u64,
    slot_bits: u32,
}

impl Hasher {
    fn new(length: usize, letter_bits: u32, words: usize) -> Self {
        let multiplier = 0x9E37_79B9_7F4A_7C15 << (u64::BITS - length as u32 * letter_bits);
        let slot_bits = (SLOTS_PER_WORD * words).next_power_of_two().ilog2();
        Self { length, letter_bits, multiplier, slot_bits }
    }

    #[inline(always)]
    fn push(self, letters: u64, &code: &u8) -> u64 {
        letters << self.letter_bits | u64::from(code)
    }

    fn pack(self, codes: &[u8]) -> u64 {
        codes.iter().fold(0, |letters, code| self.push(letters, code))
    }

    /// The slot of the word that some letters end in.
    #[inline(always)]
    fn slot(self, letters: u64) -> usize {
        (letters.wrapping_mul(self.multiplier) >> (u64::BITS - self.slot_bits)) as usize
    }
}

/// Counts of the query's words that start in a range of rows, which only moves down.
struct BandWords<'a> {
    query: &'a [u8],
    hasher: Hasher,
    /// A count that has reached the maximum stays there.
    counts: Vec<u8>,
    rows: Range<usize>,
    /// All but the last letter of the words in `rows.start` and in `rows.end`.
    letters: [u64; 2],
}

impl<'a> BandWords<'a> {
    /// An empty range at `row`. The query must have room for a word.
    fn new(query: &'a [u8], hasher: Hasher, row: usize) -> Self {
        let row = row.min(query.len() + 1 - hasher.length);
        let letters = [hasher.pack(&query[row..][..hasher.length - 1]); 2];
        Self { query, hasher, counts: vec![0; 1 << hasher.slot_bits], rows: row..row, letters }
    }

    /// Moves on to `rows`, and returns no less than the occurrences of `seed` there, or else
    /// [`u8::MAX`].
    fn count(&mut self, seed: &[u8], rows: Range<usize>) -> u8 {
        let Self { hasher, counts, letters: [leaving, entering], .. } = self;
        let last_letters = &self.query[hasher.length - 1..];
        let rows = rows.start.min(last_letters.len())..rows.end.min(last_letters.len());
        for code in &last_letters[self.rows.end..rows.end] {
            *entering = hasher.push(*entering, code);
            let count = &mut counts[hasher.slot(*entering)];
            *count = count.saturating_add(1);
        }
        for code in &last_letters[self.rows.start..rows.start] {
            *leaving = hasher.push(*leaving, code);
            let count = &mut counts[hasher.slot(*leaving)];
            *count -= u8::from(*count != u8::MAX);
        }
        self.rows = rows;
        counts[hasher.slot(hasher.pack(seed))]
    }

    /// Whether all the [counted](Self::count) occurrences of a seed start in `rows`. The `likely`
    /// row is tried first, and is left at an occurrence.
    fn has_all_in(&self, seed: &[u8], rows: Range<usize>, count: u8, likely: &mut usize) -> bool {
        let rows = rows.start.max(self.rows.start)..rows.end.min(self.rows.end);
        let is_at = |&row: &usize| self.query[row..].iter().zip(seed).all(|(a, b)| a == b);
        if count == 1 && rows.contains(likely) && is_at(likely) {
            return true;
        }
        let found = rows.filter(is_at).inspect(|&row| *likely = row).count();
        count < u8::MAX && found == usize::from(count)
    }
}
