//! The hashes of spaced seeds, many positions at a time.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u32x16};

/// The shapes of the seeds, with a bit for each letter that counts, from the lowest. Each has seven,
/// of which the first is one. They were chosen in turn, each to hit the most random alignments of
/// 45% similarity that the others miss. Each further shape finds fewer new pairs, in the same time.
pub(super) const SHAPES: [u16; 12] = [
    0b0000_0011_0110_0111,
    0b0001_1000_1010_1011,
    0b1011_0100_0000_0111,
    0b0000_0111_0001_1011,
    0b0111_0100_0010_1001,
    0b1100_1001_0011_0001,
    0b1000_1000_0100_1111,
    0b0010_1101_0100_0011,
    0b0110_0001_1100_0101,
    0b0101_0101_0001_0011,
    0b1011_0010_0001_1001,
    0b0000_0101_1110_1001,
];

/// A query of fewer letters than this, such as a frame of a short read, has only the first
/// [`SHAPES_OF_SHORT`] shapes. To be significant it must be more similar, and so needs fewer.
pub(super) const SHORT: usize = 64;
pub(super) const SHAPES_OF_SHORT: usize = 8;

/// The positions whose hashes are computed at a time.
pub(super) const HASHED: usize = 64;

/// The position that the hash in this slot is of, where blocks of [`HASHED`] follow each other.
#[inline(always)]
pub(super) fn position(slot: usize) -> usize {
    slot / HASHED * HASHED + slot % 16 * 4 + slot % HASHED / 16
}

/// The reverse of [`position`], within a block.
#[inline(always)]
pub(super) fn slot(position: usize) -> usize {
    position % 4 * 16 + position / 4
}

/// Hashes the groups of a seed's letters.
#[derive(Clone, Copy)]
pub(super) struct Hasher([u32; 4]);

impl Hasher {
    pub(super) fn new(shape: u16) -> Self {
        Self([0, 1, 2, 3].map(|word| {
            let counts = |letter: usize| shape >> (4 * word + letter) & 1 == 1;
            u32::from_ne_bytes([0, 1, 2, 3].map(|letter| if counts(letter) { 0xF0 } else { 0 }))
        }))
    }

    /// The hashes at the first positions of some grouped letters, each in its [`slot`]. A lane
    /// reads its seed as four words of four letters, so one vector has every fourth position.
    #[inline(always)]
    pub(super) fn hashes<S: Simd>(self, simd: S, letters: &[u8]) -> [u32; HASHED] {
        let (letters, mut all) = (&letters[..HASHED + 16], [0; HASHED]);
        for (phase, hashes) in all.as_chunks_mut::<16>().0.iter_mut().enumerate() {
            let mut words = [u32x16::splat(simd, 0); 4];
            for word in 0..4 {
                let bytes = u8x64::from_slice(simd, &letters[phase + 4 * word..][..HASHED]);
                words[word] = u32x16::from_bytes(bytes) & self.0[word];
            }
            let (low, high) = (words[0] >> 4 | words[1], words[2] >> 4 | words[3]);
            (low * 0x9E37_79B1 + high * 0x85EB_CA6B).store_slice(hashes);
        }
        all
    }
}
