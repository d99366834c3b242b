use crate::{Alphabet, SimdLevel};

/// Why a scoring, a sequence or an alignment was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A sequence holds a byte that is no letter of its alphabet.
    #[error("'{}' at position {} is not a {alphabet} letter", letter.escape_ascii(), index + 1)]
    Letter {
        /// The byte.
        letter: u8,
        /// Its 0-based offset.
        index: usize,
        /// The alphabet in use.
        alphabet: Alphabet,
    },
    /// The matrix has scores neither for a letter of a sequence nor for the wildcard that would
    /// replace the letter.
    #[error("the matrix has no scores for '{letter}', and no '{wildcard}' to stand in for it")]
    Unscored {
        /// The letter.
        letter: char,
        /// `N` or `X`.
        wildcard: char,
    },
    /// A sequence has more than 2^31 − 1 letters.
    #[error("a sequence of {0} letters is over the limit of 2^31 - 1")]
    TooLong(usize),
    /// Two texts have more distinct characters in common than can be told apart.
    #[error("the two texts share more than {0} distinct characters, which is the limit")]
    TooManyCharacters(usize),
    /// Patterns in the text alphabet have more distinct characters than can be told apart.
    #[error("the patterns have more than {0} distinct characters, which is the limit")]
    TooManyPatternCharacters(usize),
    /// A sequence was encoded for another alphabet than the scoring's.
    #[error("a {found} sequence cannot be aligned with {expected} scores")]
    WrongAlphabet {
        /// The scoring's alphabet.
        expected: Alphabet,
        /// The sequence's alphabet.
        found: Alphabet,
    },
    /// The reverse strand was asked of an alphabet that has none.
    #[error("{0} has no reverse strand")]
    NoReverseStrand(Alphabet),
    /// The scores are out of range, or contradict each other.
    #[error("{0}")]
    Scoring(String),
    /// A matrix in NCBI format is malformed.
    #[error("line {line}: {cause}")]
    Matrix {
        /// The 1-based line.
        line: usize,
        /// What is wrong with the line.
        cause: String,
    },
    /// Hits were to be filtered by E-value, but the scoring or the mode has no E-values.
    #[error("E-values need local mode, and a scoring under which unrelated sequences score low")]
    NoStatistics,
    /// Several hits with one target were asked for, in a mode that aligns an end of the target.
    #[error("several hits with one target need local or infix mode")]
    NoCopies,
    /// The Hamming distance needs sequences of equal length, and these differ.
    #[error("a Hamming distance needs equal lengths, and these are {query} and {target}")]
    UnequalLengths {
        /// The query's length.
        query: usize,
        /// The target's length.
        target: usize,
    },
    /// A table is too large to be kept whole.
    #[error("a table of {rows} × {columns} letters is over the limit of {limit} × {limit}")]
    TableTooLarge {
        /// The query's length.
        rows: usize,
        /// The target's length.
        columns: usize,
        /// The side of the largest square table.
        limit: usize,
    },
    /// The CPU lacks the instruction set.
    #[error("this CPU does not support {0}")]
    UnsupportedSimd(SimdLevel),
    /// An alignment does not fit the sequences or the scoring that it was checked against.
    #[error("inconsistent alignment: {0}")]
    Inconsistent(String),
    /// A string is no CIGAR in `=XID` form.
    #[error("invalid CIGAR: {0}")]
    Cigar(String),
    /// Several hits along one query were asked for, in a mode that aligns an end of the query.
    #[error("several hits along one query need local mode")]
    NoCopiesAlongQuery,
}
