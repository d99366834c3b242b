//! Sequences packed at two bits a base. A *word* is up to 32 bases in one `u64`.

use std::ops::Range;

use hirsch_align::{Op, Strand};

use crate::prefetch::prefetch;

/// The bases that fit in a word.
pub(crate) const WORD_BASES: usize = 32;

/// The code of any letter but A, C, G, T and U.
pub(crate) const OTHER: u8 = 4;

/// 0 to 3 for A, C, G and T in either case, so that 3 − code is the complement.
#[inline]
pub(crate) fn code(letter: u8) -> u8 {
    static CODES: [u8; 256] = {
        let (mut codes, mut i) = ([OTHER; 256], 0);
        while i < 10 {
            codes[b"ACGTUacgtu"[i] as usize] = [0, 1, 2, 3, 3][i % 5];
            i += 1;
        }
        codes
    };
    CODES[usize::from(letter)]
}

/// Packed bases, the first in the highest bits. Other letters, and all positions beyond the end,
/// read as A.
#[derive(Debug, Clone, Default)]
pub(crate) struct Packed(Vec<u64>);

impl Packed {
    pub(crate) fn new(letters: &[u8]) -> Self {
        let mut packed = Self::default();
        packed.refill(letters);
        packed
    }

    pub(crate) fn refill(&mut self, letters: &[u8]) {
        self.0.clear();
        self.0.reserve(letters.len() / WORD_BASES + 3);
        let (words, rest) = letters.as_chunks();
        let mut last = [b'A'; WORD_BASES];
        last[..rest.len()].copy_from_slice(rest);
        self.0.extend(words.iter().map(pack));
        self.0.extend([pack(&last), 0, 0]);
    }

    #[inline]
    pub(crate) fn prefetch(&self, start: usize) {
        prefetch(self.0.get(start / WORD_BASES));
    }

    /// The word of 1 to 32 bases at a position, in the lowest bits.
    #[inline]
    pub(crate) fn get(&self, start: usize, length: usize) -> u64 {
        let (words, shift) = (&self.0[start / WORD_BASES..][..2], 2 * (start % WORD_BASES));
        (words[0] << shift | words[1] >> 1 >> (63 - shift)) >> (2 * (WORD_BASES - length))
    }
}

/// Packs 32 letters by arithmetic instead of a table, so that the compiler can vectorise it.
#[inline]
fn pack(letters: &[u8; WORD_BASES]) -> u64 {
    let codes = letters.map(|letter| if is_base(letter) { base_code(letter) } else { 0 });
    codes.as_chunks().0.iter().fold(0, |word, &codes| {
        let codes = u64::from_be_bytes(codes);
        let pairs = (codes | codes >> 6) & 0x000F_000F_000F_000F;
        let fours = (pairs | pairs >> 12) & 0x0000_00FF_0000_00FF;
        word << 16 | (fours | fours >> 24) & 0xFFFF
    })
}

/// The [`code`] of a letter that [is a base](is_base).
#[inline(always)]
pub(crate) fn base_code(letter: u8) -> u8 {
    (letter >> 1 ^ letter >> 2) & 3
}

/// The starts of disjoint seeds: as many as fit into each run of A, C, G and T. They are centred in
/// the run, because a seed at the very end of a read is broken by clipping a single letter.
pub(crate) fn seeds(letters: &[u8], length: usize) -> Vec<usize> {
    let mut seeds = Vec::with_capacity(letters.len() / length);
    add_seeds(letters, length, &mut seeds);
    seeds
}

/// Appends the [`seeds`].
pub(crate) fn add_seeds(letters: &[u8], length: usize, seeds: &mut Vec<usize>) {
    let mut first = 0;
    let mut add = |run: &[u8]| {
        let start = first + run.len() % length / 2;
        seeds.extend((0..run.len() / length).map(|number| start + number * length));
        first += run.len() + 1;
    };
    match count_bases(letters) == letters.len() {
        true => add(letters),
        false => letters.split(|&letter| code(letter) == OTHER).for_each(add),
    }
}

/// How many letters are A, C, G, T or U.
pub(crate) fn count_bases(letters: &[u8]) -> usize {
    let count =
        |letters: &[u8]| letters.iter().fold(0_u8, |sum, &letter| sum + u8::from(is_base(letter)));
    letters.chunks(u8::MAX.into()).map(|letters| usize::from(count(letters))).sum()
}

/// Whether a letter is A, C, G, T or U. It uses comparisons instead of a table, so that loops over
/// it are vectorised.
#[inline(always)]
pub(crate) fn is_base(letter: u8) -> bool {
    b"acgtu".iter().fold(false, |any, &base| any | (letter | 0x20 == base))
}

/// A range of a read of this length, counted along the other strand if `strand` is the reverse one.
pub(crate) fn oriented(range: Range<usize>, length: usize, strand: Strand) -> Range<usize> {
    if strand == Strand::Forward { range } else { length - range.end..length - range.start }
}

/// Whether some letters are mostly a tandem repeat: over a third of their 12-mers repeat an earlier
/// one.
pub(crate) fn is_tandem_repeat(letters: &[u8]) -> bool {
    const LENGTH: usize = 12;
    let rolling = letters.iter().scan(0, |word, &letter| {
        *word = (*word << 2 | u32::from(base_code(letter))) & ((1 << (2 * LENGTH)) - 1);
        Some(*word)
    });
    let mut words: Vec<u32> = rolling.skip(LENGTH - 1).collect();
    let all = words.len();
    words.sort_unstable();
    words.dedup();
    3 * words.len() < 2 * all
}

/// The runs of matches and mismatches between one strand of a read and a target of the same length,
/// aligned without gaps. Some runs are empty.
pub(crate) fn ungapped_runs(read: &[u8], target: &[u8], strand: Strand) -> Vec<(Op, usize)> {
    /// The columns that are compared at once, without branches, so that the loop is vectorised.
    const BLOCK: usize = 64;
    let differ = |flip: u8| {
        move |(flag, (&q, &t)): (&mut u8, (&u8, &u8))| {
            *flag = u8::from(!(is_base(q) & is_base(t) & (base_code(q) ^ flip == base_code(t))));
        }
    };
    let (mut runs, mut done) = (Vec::new(), 0);
    for (start, target) in (0..).step_by(BLOCK).zip(target.chunks(BLOCK)) {
        let mut flags = [0_u8; BLOCK];
        let letters = &read[oriented(start..start + target.len(), read.len(), strand)];
        match strand {
            Strand::Forward => flags.iter_mut().zip(letters.iter().zip(target)).for_each(differ(0)),
            Strand::Reverse => {
                flags.iter_mut().zip(letters.iter().rev().zip(target)).for_each(differ(3));
            }
        }
        for (first, &flags) in (start..).step_by(8).zip(flags.as_chunks().0) {
            let mut bits = u64::from_le_bytes(flags);
            while bits != 0 {
                let column = first + bits.trailing_zeros() as usize / 8;
                runs.extend([(Op::Match, column - done), (Op::Mismatch, 1)]);
                (done, bits) = (column + 1, bits & (bits - 1));
            }
        }
    }
    runs.push((Op::Match, read.len() - done));
    runs
}
