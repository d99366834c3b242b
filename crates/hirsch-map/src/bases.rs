//! Sequences at two bits a base.

/// The most bases in a word.
pub(crate) const WORD: usize = 32;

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

/// Bases, the first in the highest bits. Other letters, and all beyond the end, read as A.
#[derive(Debug, Clone, Default)]
pub(crate) struct Packed(Vec<u64>);

impl Packed {
    pub(crate) fn new(letters: &[u8]) -> Self {
        let mut words = Vec::with_capacity(letters.len() / WORD + 3);
        words.extend(letters.chunks(WORD).map(|letters| {
            let word =
                letters.iter().fold(0, |word, &letter| word << 2 | u64::from(code(letter) & 3));
            word << (2 * (WORD - letters.len()))
        }));
        words.extend([0, 0]);
        Self(words)
    }

    /// From 1 to 32 bases, in the lowest bits.
    #[inline]
    pub(crate) fn get(&self, start: usize, length: usize) -> u64 {
        let (words, shift) = (&self.0[start / WORD..][..2], 2 * (start % WORD));
        (words[0] << shift | words[1] >> 1 >> (63 - shift)) >> (2 * (WORD - length))
    }
}

/// Where disjoint seeds start: as many as fit into each run of bases, away from its ends, where they
/// are cheaper to break.
pub(crate) fn seeds(letters: &[u8], length: usize) -> Vec<usize> {
    let (mut seeds, mut first) = (Vec::with_capacity(letters.len() / length), 0);
    let mut add = |run: &[u8]| {
        let start = first + run.len() % length / 2;
        seeds.extend((0..run.len() / length).map(|number| start + number * length));
        first += run.len() + 1;
    };
    match count_bases(letters) == letters.len() {
        true => add(letters),
        false => letters.split(|&letter| code(letter) == OTHER).for_each(add),
    }
    seeds
}

/// How many letters are A, C, G, T or U.
pub(crate) fn count_bases(letters: &[u8]) -> usize {
    // Comparisons, unlike a table, are done for many letters at once.
    let is_base =
        |letter: u8| b"acgtu".iter().fold(false, |any, &base| any | (letter | 0x20 == base));
    letters.iter().map(|&letter| u32::from(is_base(letter))).sum::<u32>() as usize
}
