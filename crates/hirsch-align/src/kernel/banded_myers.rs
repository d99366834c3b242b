//! The banded bit-parallel kernel: the edit or indel distances from one sequence to many others, by
//! Myers's (1999) algorithm within a band of diagonals (Ukkonen 1985).
//!
//! ```text
//! D(i, 0) = i    D(0, j) = j
//! D(i, j) = min(D(i−1, j−1) + mismatch, D(i−1, j) + 1, D(i, j−1) + 1)
//! ```
//!
//! Both distances are symmetric, so the shared sequence can run along the columns, and each lane
//! holds 32 rows of another. All lanes then compare with the same letter, and their matches are one
//! load from a table.
//!
//! A column advances only the blocks of rows that meet the band. A block below the band keeps its
//! first differences, which stand for insertions. One above it keeps its last, and the row under it
//! goes on by deletions. So every value is the cost of a real alignment, and is at most that of the
//! best one inside the band. The result is exact if it is no more than the least that an alignment
//! pays for leaving the band: [`Band::exit_cost`].

use fearless_simd::prelude::*;
use fearless_simd::u8x32;

use super::bits;
use super::myers::Deltas;
use crate::scoring::{Edits, Matching, Reduction};
use crate::simd::{Kernel, Vectors};
#[cfg(test)]
use crate::tests::reached;

/// The rows in a block. Shorter blocks follow a band more closely, but need more sequences to fill
/// the lanes.
const BLOCK_ROWS: usize = 32;

/// The vectors that advance side by side. Each block waits for the one above it, and a second
/// vector gives the processor independent work meanwhile.
const VECTORS: usize = 2;

/// The most sequences that the kernel takes at once.
pub(crate) fn lanes(vectors: Vectors) -> usize {
    VECTORS * vectors.bytes() / size_of::<u32>()
}

/// A range of diagonals that includes diagonal 0. A cell's diagonal is its row minus its column.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Band {
    low: i64,
    high: i64,
}

impl Band {
    /// Widens the band to cover the diagonals from 0 to `last`, and `margin` more on each side.
    pub(crate) fn covering(self, last: i64, margin: i64) -> Self {
        Self { low: self.low.min(last.min(0) - margin), high: self.high.max(last.max(0) + margin) }
    }

    /// The fewest edits of an alignment that leaves the band, and ends on diagonal `last` inside
    /// it. Each step from one diagonal to the next is an edit.
    pub(crate) fn exit_cost(self, last: i64) -> i64 {
        (2 * (self.high + 1) - last).min(last - 2 * (self.low - 1))
    }
}

/// The sequence that all pairs share, prepared for the kernel.
pub(crate) struct SharedSequence {
    reduction: Reduction,
    /// Each letter code that occurs, once.
    letters: Vec<u8>,
    /// For each column, the index of its code in `letters`.
    columns: Vec<u8>,
}

impl SharedSequence {
    pub(crate) fn new(codes: &[u8], reduction: Reduction) -> Self {
        let (mut letters, mut indices) = (Vec::new(), [None; 256]);
        let index = |&code: &u8| {
            *indices[usize::from(code)].get_or_insert_with(|| {
                letters.push(code);
                (letters.len() - 1) as u8
            })
        };
        let columns = codes.iter().map(index).collect();
        Self { reduction, letters, columns }
    }

    /// For each of up to [`lanes`] sequences, an upper bound on its distance from this one. No
    /// sequence may be empty, and the band must cover the last cell of each.
    pub(crate) fn distances(&self, others: &[&[u8]], band: Band, vectors: Vectors) -> Vec<i64> {
        match self.reduction.edits {
            Edits::All => vectors.run(Distances::<false> { shared: self, others, band }),
            Edits::Indels => vectors.run(Distances::<true> { shared: self, others, band }),
        }
    }

    /// A bit for each of a block's letters, set if it matches `letter`.
    #[inline(always)]
    fn matches<S: Simd>(&self, block: u8x32<S>, letter: u8) -> u32 {
        let bits = match self.reduction.matching {
            Matching::Bases(uniform) if uniform.iupac => (block & letter).simd_ne(0).to_bitmask(),
            Matching::Bases(uniform) if uniform.matching_bases(letter) == 0 => 0,
            _ => block.simd_eq(letter).to_bitmask(),
        };
        bits as u32
    }
}

struct Distances<'a, const INDELS: bool> {
    shared: &'a SharedSequence,
    others: &'a [&'a [u8]],
    band: Band,
}

impl<const INDELS: bool> Distances<'_, INDELS> {
    /// For each letter of the shared sequence and then each block, the rows that match the letter.
    /// Rows beyond a sequence's end are arbitrary, since no row depends on those below it.
    #[inline(always)]
    fn match_table<S: Simd>(&self, simd: S, blocks: usize) -> Vec<[S::u32s; VECTORS]> {
        let (shared, lanes) = (self.shared, S::u32s::LEN);
        let mut table = vec![[S::u32s::splat(simd, 0); VECTORS]; shared.letters.len() * blocks];
        for (index, other) in self.others.iter().enumerate() {
            let (whole, rest) = other.as_chunks::<BLOCK_ROWS>();
            let mut padded = [0; BLOCK_ROWS];
            padded[..rest.len()].copy_from_slice(rest);
            for (&letter, words) in shared.letters.iter().zip(table.chunks_exact_mut(blocks)) {
                for (block, words) in words.iter_mut().enumerate() {
                    let codes = u8x32::from_slice(simd, whole.get(block).unwrap_or(&padded));
                    words[index / lanes][index % lanes] = shared.matches(codes, letter);
                }
            }
        }
        table
    }
}

impl<const INDELS: bool> Kernel for Distances<'_, INDELS> {
    type Output = Vec<i64>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<i64> {
        #[cfg(test)]
        reached::record(reached::Ran::BandedMyers);
        let Self { shared, others, band } = self;
        let blocks = others.iter().map(|other| other.len().div_ceil(BLOCK_ROWS)).max().unwrap_or(1);
        let table = self.match_table(simd, blocks);
        let (zero, one) = (S::u32s::splat(simd, 0), S::u32s::splat(simd, 1));
        let mut column = vec![[Deltas { plus: !zero, minus: zero }; VECTORS]; blocks];
        let (above, below) = (band.low.unsigned_abs() as usize, band.high as usize);
        for (index, &letter) in shared.columns.iter().enumerate() {
            let first = index.saturating_sub(above) / BLOCK_ROWS;
            let end = blocks.min((index + below) / BLOCK_ROWS + 1);
            let matches = &table[usize::from(letter) * blocks..][first..end];
            let mut across = [Deltas { plus: one, minus: zero }; VECTORS];
            for (down, matches) in column[first..end].iter_mut().zip(matches) {
                for vector in 0..VECTORS {
                    let (down, across) = (&mut down[vector], &mut across[vector]);
                    bits::advance::<S, _, INDELS>(down, across, matches[vector]);
                }
            }
        }

        // The last cell is that of row 0, plus the differences down to the sequence's last row.
        let (lanes, mut distances) = (S::u32s::LEN, Vec::with_capacity(others.len()));
        for (index, other) in others.iter().enumerate() {
            let mut distance = shared.columns.len() as i64;
            for (down, rows) in column.iter().zip(other.chunks(BLOCK_ROWS)) {
                let (down, unused) = (&down[index / lanes], BLOCK_ROWS - rows.len());
                distance += i64::from((down.plus[index % lanes] << unused).count_ones());
                distance -= i64::from((down.minus[index % lanes] << unused).count_ones());
            }
            distances.push(distance);
        }
        distances
    }
}
