//! Patterns, and which letters of a text they match.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::kernel::myers::WORD_BITS;
use crate::{Alphabet, Error, Sequence, Strand};

/// The filters sort all letters into this many *classes*, and compare only those. For DNA they are
/// the four bases.
pub(super) const CLASSES: usize = 4;

/// The one-byte letter codes that patterns and texts share.
#[derive(Clone)]
pub(super) struct Coding {
    pub alphabet: Alphabet,
    /// For the text alphabet, the sorted characters of the patterns. Their codes count from 1, and
    /// every other character has code 0.
    characters: Vec<char>,
}

impl Coding {
    pub(super) fn new(alphabet: Alphabet, patterns: &[Sequence]) -> Result<Self, Error> {
        let mut characters = BTreeSet::new();
        for pattern in patterns.iter().filter(|_| alphabet == Alphabet::Text) {
            characters.extend(String::from_utf8_lossy(pattern.codes()).chars());
        }
        if characters.len() > usize::from(u8::MAX) {
            return Err(Error::TooManyPatternCharacters(u8::MAX.into()));
        }
        Ok(Self { alphabet, characters: characters.into_iter().collect() })
    }

    pub(super) fn codes<'a>(&self, sequence: &'a Sequence) -> Cow<'a, [u8]> {
        if self.alphabet != Alphabet::Text {
            return sequence.codes().into();
        }
        let code = |letter| self.characters.binary_search(&letter).map_or(0, |rank| rank as u8 + 1);
        String::from_utf8_lossy(sequence.codes()).chars().map(code).collect()
    }

    #[inline]
    pub(super) fn matches(&self, pattern: u8, text: u8) -> bool {
        if self.alphabet == Alphabet::Dna { text & !pattern == 0 } else { text == pattern }
    }

    /// Whether a text's letter is N, which has all four bases.
    pub(super) fn is_unknown(&self, text: u8) -> bool {
        self.alphabet == Alphabet::Dna && text == 0b1111
    }

    /// The class of a text's letter, which depends only on its low four bits. An ambiguous
    /// nucleotide is put in the class of its first base. That loses no match: a pattern letter that
    /// matches it matches each of its bases.
    pub(super) fn class(&self, text: u8) -> u8 {
        let class = if self.alphabet == Alphabet::Dna { text.trailing_zeros() as u8 } else { text };
        class % CLASSES as u8
    }

    /// The classes that a pattern's letter can match, with a bit for each.
    pub(super) fn matching_classes(&self, pattern: u8) -> u8 {
        if self.alphabet == Alphabet::Dna { pattern } else { 1 << self.class(pattern) }
    }

    fn highest_code(&self) -> u8 {
        self.alphabet.letters().len().max(self.characters.len()) as u8
    }
}

/// One strand of a non-empty pattern.
#[derive(Clone)]
pub(super) struct Pattern {
    /// The pattern's index, in the order in which the patterns were given.
    pub index: usize,
    pub strand: Strand,
    pub codes: Box<[u8]>,
    matching_rows: Box<[u64]>,
}

impl Pattern {
    pub(super) fn on_all_strands(sequences: &[Sequence], coding: &Coding) -> Vec<Self> {
        let mut patterns = Vec::new();
        for (index, sequence) in
            sequences.iter().enumerate().filter(|(_, sequence)| !sequence.is_empty())
        {
            patterns.push(Self::new(index, Strand::Forward, sequence, coding));
            if coding.alphabet == Alphabet::Dna {
                let reverse = sequence.reverse_complement();
                patterns.push(Self::new(index, Strand::Reverse, &reverse, coding));
            }
        }
        patterns
    }

    fn new(index: usize, strand: Strand, sequence: &Sequence, coding: &Coding) -> Self {
        let codes: Box<[u8]> = coding.codes(sequence).into();
        let word = |rows: &[u8], text| {
            rows.iter().rfold(0, |word, &row| word << 1 | u64::from(coding.matches(row, text)))
        };
        let matching_rows = (0..=coding.highest_code())
            .flat_map(|text| codes.chunks(WORD_BITS).map(move |rows| word(rows, text)))
            .collect();
        Self { index, strand, codes, matching_rows }
    }

    pub(super) fn len(&self) -> usize {
        self.codes.len()
    }

    /// The number of 64-bit words that a column of the pattern's table takes.
    pub(super) fn words(&self) -> usize {
        self.len().div_ceil(WORD_BITS)
    }

    /// A bit for each letter of the pattern, set if it matches this letter of a text.
    #[inline]
    pub(super) fn matching_rows(&self, text: u8) -> &[u64] {
        &self.matching_rows[usize::from(text) * self.words()..][..self.words()]
    }
}
