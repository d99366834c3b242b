//! Turning sequences sideways, so that a vector holds one letter of each.

use fearless_simd::prelude::*;

use crate::alphabet::PAD;
use crate::kernel::lane::Lane;

/// How many letters of each sequence are packed at a time.
pub(crate) const BLOCK: usize = 16;

/// How many letters a 64-bit lane holds.
pub(super) const RUN: usize = 8;

/// The bytes of the widest vector.
const WIDEST: usize = 64;

/// Sets `vectors` to the letters from `start` on, each in all bytes of its sequence's lane, and padded.
#[inline(always)]
pub(crate) fn pack<'a, S: Simd, L: Lane>(
    simd: S,
    sequences: impl Iterator<Item = &'a [u8]>,
    start: usize,
    vectors: &mut [S::u8s; BLOCK],
) {
    let mut blocks = [[PAD; BLOCK]; WIDEST];
    for (lane, sequence) in blocks.chunks_exact_mut(size_of::<L>()).zip(sequences) {
        let rest = sequence.get(start..).unwrap_or_default();
        if !rest.is_empty() {
            lane.fill(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
        }
    }
    for (vector, bytes) in vectors.iter_mut().zip(blocks.as_flattened().chunks_exact(S::u8s::LEN)) {
        *vector = S::u8s::from_slice(simd, bytes);
    }
    let mut other = [S::u8s::splat(simd, PAD); BLOCK];
    for _ in 0..BLOCK.ilog2() / 2 {
        rotate::<S>(vectors, &mut other);
        rotate::<S>(&other, vectors);
    }
}

/// The letters from `start` on, padded: a [`RUN`] of each sequence in its 64-bit lane.
#[inline(always)]
pub(super) fn runs<'a, S: Simd>(
    simd: S,
    sequences: impl Iterator<Item = &'a [u8]>,
    start: usize,
) -> S::u8s {
    let mut lanes = [[PAD; RUN]; WIDEST / RUN];
    for (lane, sequence) in lanes.iter_mut().zip(sequences) {
        let rest = sequence.get(start..).unwrap_or_default();
        *lane = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
    }
    S::u8s::from_slice(simd, &lanes.as_flattened()[..S::u8s::LEN])
}

/// Rotates the bits of each byte's index by one. Four times turn lane:letter into letter:lane.
#[inline(always)]
fn rotate<S: Simd>(from: &[S::u8s; BLOCK], to: &mut [S::u8s; BLOCK]) {
    for i in 0..BLOCK / 2 {
        (to[i], to[i + BLOCK / 2]) = from[2 * i].deinterleave(from[2 * i + 1]);
    }
}

/// Kept apart, or the compiler copies whole blocks by the same slow means.
#[inline(never)]
fn padded<const N: usize>(letters: &[u8]) -> [u8; N] {
    let mut block = [PAD; N];
    block[..letters.len()].copy_from_slice(letters);
    block
}
