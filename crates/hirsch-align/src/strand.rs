//! The two strands of a nucleotide query.

use std::fmt;

use crate::Alphabet;
use crate::alphabet::{PAD, complement};

/// The strand of the query that an alignment uses. The target is always read forward.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The query as given.
    #[default]
    Forward,
    /// Its reverse complement.
    Reverse,
}

impl fmt::Display for Strand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Forward { "+" } else { "-" })
    }
}

/// The strands of the query to try.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Strands {
    /// The query as given.
    #[default]
    Forward,
    /// Only the query's reverse complement.
    Reverse,
    /// Both strands. The strand that scores better is reported, and the forward strand on a tie.
    Both,
}

impl Strands {
    /// The strands one by one, the forward one first.
    pub fn each(self) -> &'static [Strand] {
        match self {
            Self::Forward => &[Strand::Forward],
            Self::Reverse => &[Strand::Reverse],
            Self::Both => &[Strand::Forward, Strand::Reverse],
        }
    }
}

/// The reverse complement of nucleotide letters, with each letter's case kept. U pairs with A, and
/// A with T. Bytes that are no nucleotides stay as they are.
///
/// ```
/// assert_eq!(hirsch_align::reverse_complement(b"AcGuRN"), b"NYaCgT");
/// ```
pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let (codes, names) = (Alphabet::Dna.codes(), Alphabet::Dna.letters());
    let paired = |&letter: &u8| match codes[usize::from(letter)] {
        PAD => letter,
        code => names[usize::from(complement(code)) - 1] | (letter & 0x20),
    };
    letters.iter().rev().map(paired).collect()
}
