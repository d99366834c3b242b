//! The bit-parallel batch kernel: global alignment of many pairs by Myers's (1999) algorithm, with
//! 64 rows of one pair in each lane.
//!
//! ```text
//! D(i, 0) = i    D(0, j) = j
//! D(i, j) = min(D(i−1, j−1) + mismatch, D(i−1, j) + 1, D(i, j−1) + 1)
//! ```
//!
//! It computes edit or indel distances with the step in [`bits`]. That is exact for a scoring with
//! a [`Reduction`], under which every cell's Needleman–Wunsch score follows from its distance.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::pack::{RUN, runs};
use super::{Batch, Tracer};
use crate::kernel::bits::{self, Planes};
use crate::kernel::myers::{Deltas, WORD_BITS};
use crate::kernel::{End, Table};
use crate::scoring::Reduction;
use crate::simd::Kernel;
#[cfg(test)]
use crate::tests::reached;

/// The number of vectors stored for a block of 64 rows in one column: the rows where the distance
/// rises, the rows where it falls, and the distance in the row above the block.
const PARTS: usize = 3;

impl Batch<'_> {
    /// The number of 64-bit values in one column.
    pub(super) fn column_size(&self) -> usize {
        self.rows.div_ceil(WORD_BITS) * PARTS * self.vectors.bytes() / 8
    }
}

/// The kernel that writes the columns to `words`, from column 0. If there is room for only two
/// columns, they are used alternately, which is enough to find scores.
pub(super) struct FillBitParallel<'a, const PLANES: usize, const INDELS: bool> {
    pub batch: &'a Batch<'a>,
    pub reduction: Reduction,
    pub words: &'a mut [u64],
}

impl<const PLANES: usize, const INDELS: bool> Kernel for FillBitParallel<'_, PLANES, INDELS> {
    type Output = Vec<End>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<End> {
        #[cfg(test)]
        reached::record(reached::Ran::BitParallelBatch);
        let Self { batch, reduction, words } = self;
        let (planes, lanes) = (Planes::<S, PLANES>::new(simd, reduction), S::u64s::LEN);
        let (zero, one) = (S::u64s::splat(simd, 0), S::u64s::splat(simd, 1));
        let mut rows = vec![[zero; PLANES]; batch.rows.div_ceil(WORD_BITS)];
        for (lane, pair) in batch.pairs.iter().enumerate() {
            for (vectors, letters) in rows.iter_mut().zip(pair.query.chunks(WORD_BITS)) {
                for (vector, word) in vectors.iter_mut().zip(planes.of_rows(letters)) {
                    vector[lane] = word;
                }
            }
        }
        let (mut previous, mut free) = words.split_at_mut(batch.column_size());
        for (index, word) in previous.chunks_exact_mut(PARTS * lanes).enumerate() {
            store::<S>(word, [!zero, zero, S::u64s::splat(simd, (index * WORD_BITS) as u64)]);
        }

        let takes_turns = free.len() == previous.len();
        let mut ends = vec![End::NONE; batch.pairs.len()];
        let firsts: [u8; 16] = std::array::from_fn(|byte| (byte / RUN * RUN) as u8);
        let firsts = S::u8s::block_splat(u8x16::from_slice(simd, &firsts));
        let (mut letters, mut places) = (zero.to_bytes(), firsts);
        let mut next_end = 1;
        for column in 1..=batch.columns {
            if column % RUN == 1 {
                let targets = batch.pairs.iter().map(|pair| pair.target);
                (letters, places) = (runs(simd, targets, column - 1), firsts);
            }
            let letter = planes.of_columns(letters.swizzle_dyn_within_blocks(places));
            places += 1;
            let (current, rest) = free.split_at_mut(previous.len());
            let mut across = Deltas { plus: one, minus: zero };
            let words =
                previous.chunks_exact(PARTS * lanes).zip(current.chunks_exact_mut(PARTS * lanes));
            for ((before, after), rows) in words.zip(&rows) {
                let plus = S::u64s::from_slice(simd, &before[..lanes]);
                let minus = S::u64s::from_slice(simd, &before[lanes..2 * lanes]);
                let above =
                    S::u64s::from_slice(simd, &before[2 * lanes..]) + across.plus - across.minus;
                let mut down = Deltas { plus, minus };
                bits::advance::<S, _, INDELS>(
                    &mut down,
                    &mut across,
                    Planes::<S, PLANES>::matches(rows, &letter),
                );
                store::<S>(after, [down.plus, down.minus, above]);
            }
            if column == next_end {
                for (lane, pair) in
                    batch.pairs.iter().enumerate().filter(|(_, pair)| pair.target.len() == column)
                {
                    let row = pair.query.len();
                    let score =
                        reduction.score(row + column, distance(&current[lane..], lanes, row));
                    ends[lane] = End { score, row, column };
                }
                let lengths = batch.pairs.iter().map(|pair| pair.target.len());
                next_end = lengths.filter(|&length| length > column).min().unwrap_or(0);
            }
            (free, previous) = (if takes_turns { previous } else { rest }, current);
        }
        ends
    }
}

#[inline(always)]
fn store<S: Simd>(word: &mut [u64], parts: [S::u64s; PARTS]) {
    for (part, vector) in word.chunks_exact_mut(S::u64s::LEN).zip(parts) {
        vector.store_slice(part);
    }
}

/// The distance in `row`, counted from 1, of one lane's stored column: the distance above the row's
/// block, plus the rises and minus the falls from there down to `row`.
#[inline(always)]
fn distance(column: &[u64], lanes: usize, row: usize) -> i64 {
    let word = &column[(row - 1) / WORD_BITS * PARTS * lanes..];
    let count = |part: usize| {
        i64::from((word[part * lanes] << (WORD_BITS - 1 - (row - 1) % WORD_BITS)).count_ones())
    };
    word[2 * lanes] as i64 + count(0) - count(1)
}

/// The traceback of a bit-parallel batch. It uses no vectors, but running it as a [`Kernel`]
/// compiles `count_ones` to the processor's population count instruction.
pub(super) struct TraceBitParallel<'a, T> {
    pub batch: &'a Batch<'a>,
    /// The table of lane 0. The table of lane k starts k words later.
    pub table: BitParallelTable<'a>,
    pub ends: Vec<End>,
    pub tracer: &'a T,
}

impl<T: Tracer> Kernel for TraceBitParallel<'_, T> {
    type Output = Vec<Option<T::Output>>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        let mut traced = Vec::with_capacity(self.ends.len());
        for (lane, end) in self.ends.into_iter().enumerate() {
            let table = BitParallelTable { words: &self.table.words[lane..], ..self.table };
            traced.push(Some(self.tracer.trace(self.batch.pair(lane), &table, end)));
        }
        traced
    }
}

/// One pair's table, read out of the stored blocks of a bit-parallel batch.
pub(super) struct BitParallelTable<'a> {
    pub reduction: Reduction,
    /// The batch's stored words, starting at this lane's first.
    pub words: &'a [u64],
    pub lanes: usize,
    pub column_size: usize,
}

impl Table for BitParallelTable<'_> {
    #[inline(always)]
    fn score(&self, row: usize, column: usize) -> i64 {
        let words = &self.words[column * self.column_size..];
        let distance = if row == 0 { column as i64 } else { distance(words, self.lanes, row) };
        self.reduction.score(row + column, distance)
    }
}
