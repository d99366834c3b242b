//! The [banded recurrence](super) on vectors, with one pair in each lane.
//!
//! Losses are stored from the lanes' minimum upward, so that a lane's whole range is used.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::{Band, Penalties, WORD_BASES};
use crate::lane::{Lane, splat};
use crate::simd::Kernel;

/// The most lanes in a vector.
const MAX_LANES: usize = 64;

/// Pairs that fit into one vector.
pub(super) struct Lanes<'a, L> {
    pub bands: &'a [Band],
    pub words: &'a [u64],
    pub penalties: Penalties,
    pub losses: &'a mut [i64],
    pub scratch: &'a mut Vec<u8>,
    pub lane: PhantomData<L>,
}

impl<L: Lane> Kernel for Lanes<'_, L> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        #[cfg(test)]
        crate::tests::reached::record(crate::tests::reached::Ran::Band(8 * size_of::<L>()));
        if self.penalties.open == 0 {
            self.fill::<S, false>(simd)
        } else {
            self.fill::<S, true>(simd)
        }
    }
}

impl<L: Lane> Lanes<'_, L> {
    #[inline(always)]
    fn fill<S: Simd, const AFFINE: bool>(self, simd: S) {
        let Self { bands, words, penalties, losses, scratch, .. } = self;
        let size = size_of::<S::u8s>();
        let rows = bands.iter().map(|band| band.rows).max().unwrap_or(0);
        let diagonals = bands.iter().map(|band| band.diagonals).max().unwrap_or(0);

        // One vector for each base of the queries and of the targets, and three for each diagonal.
        let [query_bases, target_bases] =
            [rows, rows + diagonals].map(|bases| bases.next_multiple_of(WORD_BASES));
        let needed = (query_bases + target_bases + 3 * (diagonals + 1) + 1) * size;
        scratch.resize(scratch.len().max(needed), 0);
        let aligned = scratch.as_ptr().addr().wrapping_neg() % size;
        let (queries, rest) = scratch[aligned..].split_at_mut(query_bases * size);
        let (targets, rest) = rest.split_at_mut(target_bases * size);
        let state = &mut rest[..3 * (diagonals + 1) * size];
        spread::<S, L>(simd, bands.iter().map(|band| band.query(words)), queries);
        spread::<S, L>(simd, bands.iter().map(|band| band.target(words)), targets);

        let [zero, outside] = [L::MIN, L::MAX].map(Into::into);
        let [zero, outside] = [splat::<S, L>(simd, zero), splat::<S, L>(simd, outside)];
        // Each diagonal holds H, I, and a lower limit that saturates the lanes whose band is
        // narrower. One more diagonal, outside all bands, is only ever read.
        for diagonal in 0..=diagonals {
            let mut limits = [L::MAX; MAX_LANES];
            for lane in 0..bands.len() {
                limits[lane] = if diagonal < bands[lane].diagonals { L::MIN } else { L::MAX };
            }
            let limit = L::Vector::<S>::from_slice(simd, &limits[..L::Vector::<S>::LEN]);
            store::<S, L>(limit, state, 3 * diagonal);
            store::<S, L>(outside, state, 3 * diagonal + 1);
            store::<S, L>(limit, state, 3 * diagonal + 2);
        }

        let mismatch = splat::<S, L>(simd, penalties.mismatch);
        let open = splat::<S, L>(simd, penalties.open);
        let inserted = splat::<S, L>(simd, penalties.insertion);
        let deleted = splat::<S, L>(simd, penalties.deletion);
        let clip = splat::<S, L>(simd, penalties.clip.unwrap_or(0));
        let clipped_end = splat::<S, L>(simd, penalties.clipped_end);
        let is_local = penalties.clip.is_some();
        let mut clipped = if is_local { zero.saturating_add(clipped_end) } else { outside };
        let (mut best, mut stopped, mut next_end) = (zero, outside, 0);
        for row in 0..=rows {
            if row == next_end {
                let least = best.min(stopped);
                let ending =
                    bands.iter().zip(least.as_slice()).filter(|(band, _)| band.rows == row);
                for (band, &loss) in ending {
                    losses[band.number] = (loss.into() - L::MIN.into()).min(band.limit as i64);
                }
                let later = bands.iter().map(|band| band.rows).filter(|&end| end > row);
                let Some(end) = later.min() else { break };
                next_end = end;
            }
            clipped = clipped.saturating_add(clip);
            if is_local {
                stopped = stopped.min(best.saturating_add(clipped_end)).saturating_add(clip);
            }
            best = outside;
            let query = load::<S, L>(simd, queries, row);
            let mut targets = &targets[row * size..][..diagonals * size];
            let (mut current, mut later) = state.split_at_mut(3 * size);
            let (mut above, mut deletion) = (load::<S, L>(simd, current, 0), outside);
            // Iterator adapters would not always be inlined into code for another instruction set.
            while let Some((target, rest)) = targets.split_at_checked(size)
                && let Some((next, after)) = later.split_at_mut_checked(3 * size)
            {
                (targets, later) = (rest, after);
                let is_match = query.simd_eq(load::<S, L>(simd, target, 0));
                let penalty = is_match.select(splat::<S, L>(simd, 0), mismatch);
                let paired = above.saturating_add(penalty).min(clipped);
                above = load::<S, L>(simd, next, 0);
                let insertion = match AFFINE {
                    true => above.saturating_add(open).min(load::<S, L>(simd, next, 1)),
                    false => above,
                };
                let insertion = insertion.saturating_add(inserted);
                let cell = paired.min(insertion);
                if AFFINE {
                    store::<S, L>(insertion, current, 1);
                }
                // A deletion that opens after a deletion is never better than one that goes on, so
                // the next cell need not wait for this one's final value.
                let opened = if AFFINE { cell.saturating_add(open) } else { cell };
                let cell = cell.min(deletion).max(load::<S, L>(simd, current, 2));
                deletion = deletion.min(opened).saturating_add(deleted);
                store::<S, L>(cell, current, 0);
                best = best.min(cell);
                current = next;
            }
        }
    }
}

/// Transposes packed sequences, one for each lane, into one vector for each position. Lanes past
/// the end of their sequence keep stale bases, which no cell that counts depends on.
#[inline(always)]
fn spread<'a, S: Simd, L: Lane>(
    simd: S,
    sequences: impl Iterator<Item = &'a [u64]>,
    vectors: &mut [u8],
) {
    let (size, lane_size) = (size_of::<S::u8s>(), size_of::<L>());
    // A lane has room for this many bases. They go into the first of their vectors, still packed.
    let group = 4 * lane_size;
    for (lane, words) in sequences.enumerate() {
        for (number, &word) in words.iter().enumerate() {
            let vectors = &mut vectors[number * WORD_BASES * size..][..WORD_BASES * size];
            let lanes = &mut vectors[lane % (size / lane_size) * lane_size..];
            for part in 0..WORD_BASES / group {
                let bases = (word >> (64 - 2 * group * (part + 1))).to_le_bytes();
                for byte in 0..lane_size {
                    lanes[part * group * size + byte] = bases[byte];
                }
            }
        }
    }
    // Each position keeps its base in the lane's highest two bits.
    let highest = splat::<S, L>(simd, 3 << (8 * lane_size - 2));
    for first in 0..vectors.len() / (group * size) {
        let vectors = &mut vectors[first * group * size..][..group * size];
        let mut packed = load::<S, L>(simd, vectors, 0);
        for position in 0..group {
            store::<S, L>(packed & highest, vectors, position);
            packed = packed + packed;
            packed = packed + packed;
        }
    }
}

#[inline(always)]
fn load<S: Simd, L: Lane>(simd: S, vectors: &[u8], index: usize) -> L::Vector<S> {
    let size = size_of::<S::u8s>();
    L::Vector::<S>::from_bytes(S::u8s::from_slice(simd, &vectors[index * size..][..size]))
}

#[inline(always)]
fn store<S: Simd, L: Lane>(vector: L::Vector<S>, vectors: &mut [u8], index: usize) {
    let size = size_of::<S::u8s>();
    vector.to_bytes().store_slice(&mut vectors[index * size..][..size]);
}
