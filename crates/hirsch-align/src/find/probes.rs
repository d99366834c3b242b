//! The probe filter: Myers's (1999) algorithm on a short part of a pattern, a *probe*, with a
//! different piece of the text in each lane.
//!
//! ```text
//! D(0, j) = 0    D(i, 0) = i
//! D(i, j) = min(D(i−1, j−1) + mismatch, D(i−1, j) + 1, D(i, j−1) + 1)
//! ```
//!
//! A probe's column fits a lane of 16 or 32 bits, and advances by
//! [Myers's step](crate::kernel::myers). The pieces overlap by the most letters that a probe can
//! cover, so every fit lies wholly in one of them.
//!
//! Letters are compared by class, so that one byte shuffle finds the matching rows of all lanes.
//! That can only add matches and lower a distance, so no fit is missed.

use std::marker::PhantomData;

use fearless_simd::prelude::*;
use fearless_simd::u8x16;

use super::pattern::{CLASSES, Coding};
pub(super) use crate::kernel::batch::pack::PACKED_LETTERS;
use crate::kernel::batch::pack::pack;
use crate::kernel::myers::Deltas;
use crate::lane::{Lane, splat};
use crate::simd::{Kernel, Vectors};
#[cfg(test)]
use crate::tests::reached;

/// The most letters of a probe in a 16-bit lane.
pub(super) const NARROW: usize = 16;
/// The most letters of a probe in a 32-bit lane, which takes twice as long but fits by chance less
/// often.
pub(super) const WIDE: usize = 32;

/// How many independent vectors advance together. Each step depends on the one before, so a second
/// vector fills the wait; more would run out of registers.
const CHAINS: usize = 2;

/// A part of a pattern.
pub(super) struct Probe {
    /// For each class of letters, a bit for each row of the probe that matches it. The probe takes
    /// the highest bits; the unused lower bits match everything, so they add no distance.
    matching_rows: [u32; CLASSES],
    length: usize,
    /// The edits allowed in the probe: at most half its length.
    tolerance: usize,
    /// The number of pattern letters after the probe.
    pub rest: usize,
}

impl Probe {
    /// Makes a probe of the letters in `classes`, each given as a bit for each class that it
    /// matches.
    pub(super) fn new(classes: &[u8], tolerance: usize, rest: usize) -> Self {
        let matching_rows = std::array::from_fn(|class| {
            let add = |rows: u32, &letter: &u8| rows >> 1 | u32::from(letter >> class & 1) << 31;
            classes.iter().fold(u32::MAX, add)
        });
        Self { matching_rows, length: classes.len(), tolerance, rest }
    }
}

/// Finds where each probe fits. For each probe, it returns the starts of blocks of
/// [`PACKED_LETTERS`] letters, such that the last letter of every fit is in some block. The blocks
/// are in no order, and may overlap or lie beyond the text.
pub(super) fn fits(
    vectors: Vectors,
    probes: &[&Probe],
    text: &[u8],
    coding: &Coding,
) -> Vec<Vec<usize>> {
    let mut blocks = vec![Vec::new(); probes.len()];
    let (narrow, wide): (Vec<_>, Vec<_>) =
        probes.iter().copied().zip(&mut blocks).partition(|(probe, _)| probe.length <= NARROW);
    if !narrow.is_empty() {
        vectors.run(ProbeKernel::<i16> { probes: narrow, text, coding, lane: PhantomData });
    }
    if !wide.is_empty() {
        vectors.run(ProbeKernel::<i32> { probes: wide, text, coding, lane: PhantomData });
    }
    blocks
}

/// The kernel that runs probes in lanes of type `L`. Each probe comes with the list for its fits.
struct ProbeKernel<'a, L> {
    probes: Vec<(&'a Probe, &'a mut Vec<usize>)>,
    text: &'a [u8],
    coding: &'a Coding,
    lane: PhantomData<L>,
}

impl<L: Lane> Kernel for ProbeKernel<'_, L> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        #[cfg(test)]
        reached::record(reached::Ran::Probes(8 * size_of::<L>()));
        let lanes = L::Vector::<S>::LEN;
        let stride = self.text.len().div_ceil(CHAINS * lanes);
        let overlap = self.probes.iter().map(|(probe, _)| probe.length + probe.tolerance).max();
        let letters = self.transposed(simd, stride, stride + overlap.unwrap_or(0));
        for (probe, blocks) in self.probes {
            let table = table::<S, L>(simd, probe);
            let mut columns = [Column::<S, L>::first(simd, probe); CHAINS];
            for (block, letters) in letters.iter().enumerate() {
                let mut lowest = [splat::<S, L>(simd, 0); CHAINS];
                for step in 0..PACKED_LETTERS {
                    for ((column, lowest), letters) in
                        columns.iter_mut().zip(&mut lowest).zip(letters)
                    {
                        let matches = table.swizzle_dyn_within_blocks(letters[step]);
                        column.advance(L::Vector::<S>::from_bytes(matches));
                        *lowest = column.excess.min(*lowest);
                    }
                }
                for (chain, lowest) in lowest.into_iter().enumerate() {
                    let mut fitting = lowest.simd_lt(splat::<S, L>(simd, 0)).to_bitmask();
                    while fitting != 0 {
                        let piece = chain * lanes + fitting.trailing_zeros() as usize;
                        blocks.push(piece * stride + block * PACKED_LETTERS);
                        fitting &= fitting - 1;
                    }
                }
            }
        }
    }
}

impl<L: Lane> ProbeKernel<'_, L> {
    /// Transposes the text into pieces of `length` letters that start `stride` apart, one in each
    /// lane. Each letter becomes the shuffle indices that pick its class's entry from a [`table`].
    #[inline(always)]
    fn transposed<S: Simd>(
        &self,
        simd: S,
        stride: usize,
        length: usize,
    ) -> Vec<[[S::u8s; PACKED_LETTERS]; CHAINS]> {
        let (lanes, size) = (L::Vector::<S>::LEN, size_of::<L>() as u8);
        let entries =
            repeated(simd, std::array::from_fn(|code| self.coding.class(code as u8) * size));
        let bytes = repeated(simd, std::array::from_fn(|byte| byte as u8 % size));
        let mut blocks = Vec::with_capacity(length.div_ceil(PACKED_LETTERS));
        for start in (0..length).step_by(PACKED_LETTERS) {
            let mut block = [[bytes; PACKED_LETTERS]; CHAINS];
            for (chain, vectors) in block.iter_mut().enumerate() {
                let pieces = (chain * lanes..(chain + 1) * lanes)
                    .map(|piece| self.text.get(piece * stride..).unwrap_or_default());
                pack::<S, L>(simd, pieces, start, vectors);
                for codes in vectors {
                    *codes = entries.swizzle_dyn_within_blocks(*codes & 15) + bytes;
                }
            }
            blocks.push(block);
        }
        blocks
    }
}

/// A shuffle table that holds, for each class, the probe's matching rows as one lane.
#[inline(always)]
fn table<S: Simd, L: Lane>(simd: S, probe: &Probe) -> S::u8s {
    let size = size_of::<L>();
    let byte = |index: usize| {
        probe.matching_rows[index / size % CLASSES].to_le_bytes()[WIDE / 8 - size + index % size]
    };
    repeated(simd, std::array::from_fn(byte))
}

#[inline(always)]
fn repeated<S: Simd>(simd: S, bytes: [u8; 16]) -> S::u8s {
    S::u8s::block_splat(u8x16::from_slice(simd, &bytes))
}

/// One column of the table in each lane. The probe's last row is the lane's sign bit.
#[derive(Clone, Copy)]
struct Column<S: Simd, L: Lane> {
    down: Deltas<L::Vector<S>>,
    /// The distance in the last row, minus (tolerance + 1). It is negative exactly where the probe
    /// fits.
    excess: L::Vector<S>,
}

impl<S: Simd, L: Lane> Column<S, L> {
    const LAST_ROW: u32 = 8 * size_of::<L>() as u32 - 1;

    #[inline(always)]
    fn first(simd: S, probe: &Probe) -> Self {
        Self {
            down: Deltas {
                plus: splat::<S, L>(simd, -1 << (8 * size_of::<L>() - probe.length)),
                minus: splat::<S, L>(simd, 0),
            },
            excess: splat::<S, L>(simd, (probe.length - probe.tolerance - 1) as i64),
        }
    }

    #[inline(always)]
    fn advance(&mut self, matches: L::Vector<S>) {
        let none = splat::<S, L>(matches.token(), 0);
        let rows = self.down.advance(matches, Deltas { plus: none, minus: none });
        self.excess = self.excess - (rows.plus >> Self::LAST_ROW) + (rows.minus >> Self::LAST_ROW);
    }
}
