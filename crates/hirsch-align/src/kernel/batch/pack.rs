//! Transposing sequences, so that a vector holds one letter of each sequence.

use fearless_simd::prelude::*;

use crate::alphabet::PAD;
use crate::lane::Lane;

/// How many letters of each sequence are packed at a time.
pub(crate) const PACKED_LETTERS: usize = 16;

/// How many letters fit into a 64-bit lane.
pub(super) const RUN: usize = 8;

/// The size of the widest vector, in bytes.
const WIDEST: usize = 64;

/// Sets `vectors[k]` to letter `start + k` of every sequence. A letter is repeated in all bytes of
/// its sequence's lane, and sequences that have ended give [`PAD`].
#[inline(always)]
pub(crate) fn pack<'a, S: Simd, L: Lane>(
    simd: S,
    sequences: impl Iterator<Item = &'a [u8]>,
    start: usize,
    vectors: &mut [S::u8s; PACKED_LETTERS],
) {
    let mut blocks = [[PAD; PACKED_LETTERS]; WIDEST];
    for (lane, sequence) in blocks.chunks_exact_mut(size_of::<L>()).zip(sequences) {
        let rest = sequence.get(start..).unwrap_or_default();
        if !rest.is_empty() {
            lane.fill(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
        }
    }
    for (vector, bytes) in vectors.iter_mut().zip(blocks.as_flattened().chunks_exact(S::u8s::LEN)) {
        *vector = S::u8s::from_slice(simd, bytes);
    }
    let mut other = [S::u8s::splat(simd, PAD); PACKED_LETTERS];
    for _ in 0..PACKED_LETTERS.ilog2() / 2 {
        rotate::<S>(vectors, &mut other);
        rotate::<S>(&other, vectors);
    }
}

/// A vector whose 64-bit lanes each hold the [`RUN`] letters from `start` of one sequence, padded.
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

/// One round of a byte transposition: it rotates the bits of each byte's index by one. Four rounds
/// turn an order by lane and then letter into one by letter and then lane.
#[inline(always)]
fn rotate<S: Simd>(from: &[S::u8s; PACKED_LETTERS], to: &mut [S::u8s; PACKED_LETTERS]) {
    for i in 0..PACKED_LETTERS / 2 {
        (to[i], to[i + PACKED_LETTERS / 2]) = from[2 * i].deinterleave(from[2 * i + 1]);
    }
}

/// Pads the last, short block of a sequence. It is not inlined, because the compiler would then use
/// this variable-length copy for full blocks too, which is slow.
#[inline(never)]
fn padded<const N: usize>(letters: &[u8]) -> [u8; N] {
    let mut block = [PAD; N];
    block[..letters.len()].copy_from_slice(letters);
    block
}
