//! Sequences, encoded as the letter codes that the kernels read.

use std::collections::{HashMap, HashSet};

use crate::alphabet::{GAP, PAD, complement};
use crate::encode::encode;
use crate::{Alphabet, Error};

const MAX_LETTERS: usize = i32::MAX as usize;

/// The most distinct characters that two texts may share. Of the 256 codes, one is kept for the
/// characters that only the query has, and one for those that only the target has.
const MAX_SHARED_CHARACTERS: usize = 254;

/// A checked and encoded sequence, ready to be aligned any number of times.
///
/// ```
/// use hirsch_align::{Alphabet, Sequence};
///
/// assert_eq!(Sequence::new(b"acgu", Alphabet::Dna)?, Sequence::new(b"ACGT", Alphabet::Dna)?);
/// assert!(Sequence::new(b"MEL", Alphabet::Dna).is_err());
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sequence {
    alphabet: Alphabet,
    /// One code per letter; for text, the UTF-8 itself.
    codes: Box<[u8]>,
    letters: u32,
    has_gaps: bool,
}

impl Sequence {
    /// Encodes `letters`.
    ///
    /// # Errors
    ///
    /// If a byte is no letter of the alphabet, or there are more than 2^31 − 1 letters.
    pub fn new(letters: &[u8], alphabet: Alphabet) -> Result<Self, Error> {
        let refuse = |index: usize| Error::Letter { letter: letters[index], index, alphabet };
        let (codes, count): (Box<[u8]>, usize) = if alphabet == Alphabet::Text {
            let text = str::from_utf8(letters).map_err(|error| refuse(error.valid_up_to()))?;
            (letters.into(), text.chars().count())
        } else {
            let table = alphabet.codes();
            let is_letter = |&&letter: &&u8| table[usize::from(letter)] != PAD;
            let refusal = || refuse(letters.iter().take_while(is_letter).count());
            (encode(letters, table).ok_or_else(refusal)?, letters.len())
        };
        if count > MAX_LETTERS {
            return Err(Error::TooLong(count));
        }
        Ok(Self { alphabet, codes, letters: count as u32, has_gaps: false })
    }

    /// As [`new`](Self::new), for a row of an alignment, which may have `-` and `.` for gaps.
    pub(crate) fn with_gaps(row: &[u8], alphabet: Alphabet) -> Result<Self, Error> {
        let is_gap = |letter: u8| alphabet != Alphabet::Text && matches!(letter, b'-' | b'.');
        if !row.iter().any(|&letter| is_gap(letter)) {
            return Self::new(row, alphabet);
        }
        let filled = row.iter().map(|&letter| if is_gap(letter) { b'A' } else { letter });
        let mut sequence = Self::new(&Vec::from_iter(filled), alphabet)?;
        for (code, &letter) in sequence.codes.iter_mut().zip(row) {
            *code = if is_gap(letter) { GAP } else { *code };
        }
        Ok(Self { has_gaps: true, ..sequence })
    }

    pub(crate) fn first_gap(&self) -> Option<usize> {
        self.has_gaps.then(|| self.codes.iter().position(|&code| code == GAP)).flatten()
    }

    /// Wraps letters that are encoded already, one code each. For text, any byte is a code.
    pub(crate) fn from_codes(codes: &[u8], alphabet: Alphabet) -> Self {
        Self { alphabet, codes: codes.into(), letters: codes.len() as u32, has_gaps: false }
    }

    /// Text in which each byte is a letter.
    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        assert!(bytes.len() <= MAX_LETTERS, "{}", Error::TooLong(bytes.len()));
        Self::from_codes(bytes, Alphabet::Text)
    }

    /// The alphabet that the sequence was encoded for.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The number of letters.
    pub fn len(&self) -> usize {
        self.letters as usize
    }

    /// Whether it has no letters.
    pub fn is_empty(&self) -> bool {
        self.letters == 0
    }

    /// Its letters as they were encoded: nucleotides and amino acids in upper case, and U as T.
    pub fn to_letters(&self) -> Vec<u8> {
        match self.alphabet.letters() {
            [] => self.codes.to_vec(),
            letters => self
                .codes
                .iter()
                .map(|&code| *letters.get(usize::from(code) - 1).unwrap_or(&b'-'))
                .collect(),
        }
    }

    /// One code per letter, unless [`needs_recoding`](Self::needs_recoding).
    pub(crate) fn codes(&self) -> &[u8] {
        &self.codes
    }

    /// Whether this is text with a character of several bytes.
    pub(crate) fn needs_recoding(&self) -> bool {
        self.codes.len() != self.len()
    }

    /// The other strand of a nucleotide sequence.
    pub(crate) fn reverse_complement(&self) -> Self {
        let codes = self.codes.iter().rev().map(|&code| complement(code)).collect();
        Self { codes, ..*self }
    }
}

/// Runs `job` on the query and the target with exactly one code for each letter, recoding texts
/// that have multi-byte characters.
pub(crate) fn with_pair_codes<T>(
    query: &Sequence,
    target: &Sequence,
    job: impl FnOnce(&[u8], &[u8]) -> T,
) -> Result<T, Error> {
    if query.needs_recoding() || target.needs_recoding() {
        recode(query, target).map(|[query, target]| job(&query, &target))
    } else {
        Ok(job(query.codes(), target.codes()))
    }
}

/// Gives each character of two texts a one-byte code, such that a query code equals a target code
/// exactly if their characters are equal.
pub(crate) fn recode(query: &Sequence, target: &Sequence) -> Result<[Vec<u8>; 2], Error> {
    let [query, target] = [query, target].map(|text| String::from_utf8_lossy(&text.codes));
    let in_target: HashSet<char> = target.chars().collect();
    let mut shared = HashMap::new();
    for character in query.chars().filter(|character| in_target.contains(character)) {
        let next = shared.len() as u8;
        shared.entry(character).or_insert(next);
        if shared.len() > MAX_SHARED_CHARACTERS {
            return Err(Error::TooManyCharacters(MAX_SHARED_CHARACTERS));
        }
    }
    Ok([(query, u8::MAX), (target, u8::MAX - 1)].map(|(text, unshared)| {
        text.chars().map(|character| *shared.get(&character).unwrap_or(&unshared)).collect()
    }))
}
