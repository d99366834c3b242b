//! Letters and their codes.
//!
//! A nucleotide's code is the set of its bases (A = 1, C = 2, G = 4, T = 8), so that compatible
//! letters share a bit and reversing the bits complements. An amino acid's code is its rank in the
//! Latin alphabet. Code 0 is no letter: the kernels pad with it.

mod composition;

use std::fmt;

pub use composition::Composition;

/// How many codes the biological alphabets have room for.
pub(crate) const CODES: usize = 32;

/// The code that stands for no letter, which pads sequences in the kernels.
pub(crate) const PAD: u8 = 0;

/// The code of a gap in a row of an alignment. No letter has it.
pub(crate) const GAP: u8 = CODES as u8 - 1;

const NUCLEOTIDES: &[u8] = b"ACMGRSVTWYHKDBN";
const AMINO_ACIDS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ*";

static NUCLEOTIDE_CODES: [u8; 256] =
    codes(NUCLEOTIDES, &[(b'U', b'T'), (b'X', b'N'), (b'I', b'N')]);
static AMINO_ACID_CODES: [u8; 256] = codes(AMINO_ACIDS, &[]);

/// What the letters of a sequence stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// DNA and RNA with the IUPAC codes, in either case. U equals T, and X and I (inosine) equal N.
    Dna,
    /// A to Z in either case, and `*`.
    Protein,
    /// UTF-8 text, compared character by character, exactly. Positions count characters.
    Text,
}

impl Alphabet {
    /// The letters, in the order of their codes from 1. Text has no fixed codes.
    pub(crate) fn letters(self) -> &'static [u8] {
        match self {
            Self::Dna => NUCLEOTIDES,
            Self::Protein => AMINO_ACIDS,
            Self::Text => &[],
        }
    }

    /// The code of each byte, [`PAD`] where it is no letter.
    pub(crate) fn codes(self) -> &'static [u8; 256] {
        match self {
            Self::Dna => &NUCLEOTIDE_CODES,
            Self::Protein => &AMINO_ACID_CODES,
            Self::Text => &[PAD; 256],
        }
    }

    /// The wildcard, whose scores are used for a letter that a matrix lacks.
    pub(crate) fn wildcard(self) -> u8 {
        if self == Self::Dna { b'N' } else { b'X' }
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Dna => "DNA",
            Self::Protein => "protein",
            Self::Text => "text",
        })
    }
}

/// The code of a nucleotide's complement.
pub(crate) fn complement(code: u8) -> u8 {
    (code & 1) << 3 | (code & 2) << 1 | (code & 4) >> 1 | (code & 8) >> 3
}

const fn codes(letters: &[u8], synonyms: &[(u8, u8)]) -> [u8; 256] {
    let mut table = [PAD; 256];
    let mut i = 0;
    while i < letters.len() {
        table[letters[i] as usize] = i as u8 + 1;
        i += 1;
    }
    i = 0;
    while i < synonyms.len() {
        table[synonyms[i].0 as usize] = table[synonyms[i].1 as usize];
        i += 1;
    }
    i = b'a' as usize;
    while i <= b'z' as usize {
        table[i] = table[i - 32];
        i += 1;
    }
    table
}
