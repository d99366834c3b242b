//! Sequences packed at two bits a base. A *word* is 32 bases in a `u64`, the first in the highest
//! bits.

use crate::bases::{base_code, count_bases, is_base};
pub(crate) use hirsch_align::internal::WORD_BASES;
use hirsch_align::internal::prefetch;

/// The lower bit of every base.
const LOW_BITS: u64 = 0x5555_5555_5555_5555;

/// A word as it is stored: least significant byte first, on any machine.
pub(crate) type StoredWord = [u8; 8];

/// Packed bases. Letters other than A, C, G and T read as A, and so does all beyond the end. The
/// last word must hold no bases.
#[derive(Clone, Copy)]
pub(crate) struct Packed<'a>(pub &'a [StoredWord]);

impl Packed<'_> {
    /// The 32 bases from a position on.
    #[inline]
    pub(crate) fn word(self, start: usize) -> u64 {
        let index = start / WORD_BASES;
        let Some(&[first, second]) = self.0.get(index..index + 2) else { return 0 };
        let both =
            u128::from(u64::from_le_bytes(first)) << 64 | u128::from(u64::from_le_bytes(second));
        (both << (2 * (start % WORD_BASES)) >> 64) as u64
    }

    /// Whether `length` bases from `start` on equal those of `other` from `other_start` on.
    #[inline]
    pub(crate) fn matches(
        self,
        start: usize,
        other: Packed,
        other_start: usize,
        length: usize,
    ) -> bool {
        let (mut done, mut different) = (0, 0);
        while done < length {
            different |= first_bases(
                self.word(start + done) ^ other.word(other_start + done),
                length - done,
            );
            done += WORD_BASES;
        }
        different == 0
    }

    #[inline]
    pub(crate) fn prefetch(self, start: usize) {
        prefetch(self.0.get(start / WORD_BASES));
    }

    /// Prefetches the two cache lines around a position, which hold most of a short read there.
    #[inline]
    pub(crate) fn prefetch_around(self, position: usize) {
        const HALF_A_LINE: usize = 4 * WORD_BASES;
        self.prefetch(position.wrapping_sub(HALF_A_LINE));
        self.prefetch(position + HALF_A_LINE);
    }

    /// Writes the bases from `start` on as letters.
    #[inline]
    pub(crate) fn unpack(self, start: usize, letters: &mut [u8]) {
        static FOURS: [[u8; 4]; 256] = {
            let (mut fours, mut byte) = ([[0; 4]; 256], 0);
            while byte < 4 * 256 {
                fours[byte / 4][byte % 4] = b"ACGT"[(byte / 4) >> (6 - 2 * (byte % 4)) & 3];
                byte += 1;
            }
            fours
        };
        let spell = |at, letters: &mut [u8; WORD_BASES]| {
            for (four, byte) in
                letters.as_chunks_mut().0.iter_mut().zip(self.word(at).to_be_bytes())
            {
                *four = FOURS[usize::from(byte)];
            }
        };
        let (whole, rest) = letters.as_chunks_mut();
        for (number, letters) in whole.iter_mut().enumerate() {
            spell(start + number * WORD_BASES, letters);
        }
        let mut last = [0; WORD_BASES];
        spell(start + whole.len() * WORD_BASES, &mut last);
        rest.copy_from_slice(&last[..rest.len()]);
    }
}

/// Sequences that are packed one after another, each from the start of a word.
#[derive(Debug, Clone, Default)]
pub(crate) struct PackedSet(Vec<StoredWord>);

impl PackedSet {
    /// A set of one sequence, which starts at position 0.
    pub(crate) fn of(letters: &[u8]) -> Self {
        let mut set = Self::default();
        set.push(letters);
        set
    }

    #[inline]
    pub(crate) fn packed(&self) -> Packed<'_> {
        Packed(&self.0)
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds a sequence. Returns the position of its first letter, and how many are A, C, G or T.
    pub(crate) fn push(&mut self, letters: &[u8]) -> (usize, usize) {
        let start = self.0.len() * WORD_BASES;
        let (words, rest) = letters.as_chunks();
        self.0.extend(words.iter().map(|letters| pack(letters).to_le_bytes()));
        self.0.extend([pack_some(rest).to_le_bytes(), [0; 8]]);
        (start, count_bases(letters))
    }

    /// Adds the reverse complement of a sequence that it holds, and returns the position of its
    /// first base. Letters that were no bases read as T in it.
    pub(crate) fn push_reverse_complement(&mut self, start: usize, length: usize) -> usize {
        let first = self.0.len() * WORD_BASES;
        for done in (0..length).step_by(WORD_BASES) {
            let bases = WORD_BASES.min(length - done);
            let reversed = (!self.packed().word(start + length - done - bases)).reverse_bits();
            let word = (reversed >> 1 & LOW_BITS) | (reversed & LOW_BITS) << 1;
            self.0.push((word << (2 * (WORD_BASES - bases))).to_le_bytes());
        }
        self.0.push([0; 8]);
        first
    }
}

/// A word with all but its first `length` bases cleared. `length` is at least 1.
#[inline(always)]
pub(crate) fn first_bases(word: u64, length: usize) -> u64 {
    word & u64::MAX << (2 * WORD_BASES.saturating_sub(length))
}

/// The higher bit of each base in which two words differ.
#[inline(always)]
pub(crate) fn differences(a: u64, b: u64) -> u64 {
    ((a ^ b) | (a ^ b) << 1) & !LOW_BITS
}

/// Packs up to 32 letters.
#[inline]
pub(crate) fn pack_some(letters: &[u8]) -> u64 {
    let mut padded = [b'A'; WORD_BASES];
    padded[..letters.len()].copy_from_slice(letters);
    pack(&padded)
}

/// Packs 32 letters by arithmetic instead of a table, so that the compiler can vectorise it.
#[inline]
pub(crate) fn pack(letters: &[u8; WORD_BASES]) -> u64 {
    let mut codes = [0; WORD_BASES];
    for (code, &letter) in codes.iter_mut().zip(letters) {
        *code = if is_base(letter) { base_code(letter) } else { 0 };
    }
    codes.as_chunks().0.iter().fold(0, |word, &codes| {
        let codes = u64::from_be_bytes(codes);
        let pairs = (codes | codes >> 6) & 0x000F_000F_000F_000F;
        let fours = (pairs | pairs >> 12) & 0x0000_00FF_0000_00FF;
        word << 16 | (fours | fours >> 24) & 0xFFFF
    })
}
