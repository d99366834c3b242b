//! Substitution matrices.

use std::sync::Arc;

use bio::scores;

use super::ncbi::{self, Entries, GAP};
use super::{Decimal, Scale};
use crate::alphabet::PAD;
use crate::{Alphabet, Error};

/// The letters of the classic protein tables. Any other scores as X.
const CLASSIC_LETTERS: &[u8] = b"ARNDCQEGHILKMFPSTWYVBZX*";

enum Source {
    Bio(fn(u8, u8) -> i32),
    Ncbi(&'static str),
}

const BUILT_IN: [(&str, Source); 10] = [
    ("BLOSUM45", Source::Bio(scores::blosum45)),
    ("BLOSUM50", Source::Ncbi(include_str!("tables/blosum50.mat"))),
    ("BLOSUM62", Source::Bio(scores::blosum62)),
    ("BLOSUM80", Source::Ncbi(include_str!("tables/blosum80.mat"))),
    ("BLOSUM90", Source::Ncbi(include_str!("tables/blosum90.mat"))),
    ("PAM30", Source::Ncbi(include_str!("tables/pam30.mat"))),
    ("PAM70", Source::Ncbi(include_str!("tables/pam70.mat"))),
    ("PAM120", Source::Bio(scores::pam120)),
    ("PAM250", Source::Bio(scores::pam250)),
    ("EDNAFULL", Source::Ncbi(include_str!("tables/ednafull.mat"))),
];

/// A table of scores for pairs of letters. The row is the query's letter.
///
/// A row and a column named `-` give each letter its own gap score.
///
/// ```
/// use hirsch_align::Matrix;
///
/// let pam = Matrix::named("pam250").unwrap();
/// assert_eq!(pam.score(b'W', b'w'), Some(17));
///
/// let own = Matrix::parse("mine", b"   A  C\nA  1 -2\nC -3  1\n")?;
/// assert_eq!(own.score(b'C', b'A'), Some(-3));
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matrix {
    name: Arc<str>,
    /// The letters of the rows and columns, in upper case. [`GAP`] may be among them.
    letters: Arc<[u8]>,
    /// Row by row, in the order of `letters`.
    scores: Arc<[i32]>,
    scale: Scale,
}

impl Matrix {
    /// The names of the built-in matrices.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// A built-in matrix, by its name in any case.
    pub fn named(name: &str) -> Option<Self> {
        match BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))? {
            (name, Source::Ncbi(text)) => Self::parse(name, text.as_bytes()).ok(),
            (name, Source::Bio(score)) => {
                let row = |&q| CLASSIC_LETTERS.iter().map(move |&t| score(q, t));
                let scores = CLASSIC_LETTERS.iter().flat_map(row).collect();
                Some(Self {
                    name: (*name).into(),
                    letters: CLASSIC_LETTERS.into(),
                    scores,
                    scale: Scale::ONE,
                })
            }
        }
    }

    pub(super) fn blosum62() -> Self {
        Self::named("BLOSUM62").expect("it is built in")
    }

    pub(super) fn ednafull() -> Self {
        Self::named("EDNAFULL").expect("it is built in")
    }

    /// Reads a matrix in NCBI format: a line of column letters, then a line for each row that holds
    /// its letter and its scores, which may have two decimals. `#` starts a comment.
    ///
    /// # Errors
    ///
    /// [`Error::Matrix`], with the line and the cause.
    pub fn parse(name: &str, text: &[u8]) -> Result<Self, Error> {
        let (letters, scores) = ncbi::parse(text, Entries::Scores)?;
        let scale = Scale::smallest(scores.iter().copied());
        let scores = scores.into_iter().map(|score| scale.ceil(score) as i32).collect();
        Ok(Self { name: name.into(), letters: letters.into(), scores, scale })
    }

    /// Reads a table of costs, which must include gaps, and negates them into scores.
    pub(crate) fn parse_costs(name: &str, text: &[u8]) -> Result<Self, Error> {
        let (letters, costs) = ncbi::parse(text, Entries::Costs)?;
        let scores = costs.into_iter().map(|cost| -Scale::ONE.ceil(cost) as i32).collect();
        Ok(Self { name: name.into(), letters: letters.into(), scores, scale: Scale::ONE })
    }

    /// The entries as they were written, row by row.
    pub(super) fn entries(&self) -> impl Iterator<Item = Decimal> + Clone {
        self.scores.iter().map(|&score| self.scale.decimal(score.into()))
    }

    /// The same matrix in another scale, which must make all its entries whole.
    pub(super) fn rescaled(&self, scale: Scale) -> Self {
        let scores = self.entries().map(|entry| scale.ceil(entry) as i32).collect();
        Self { scores, scale, ..self.clone() }
    }

    /// The matrix with rows and columns exchanged.
    pub(crate) fn transposed(&self) -> Self {
        let size = self.letters.len();
        let scores =
            (0..size * size).map(|cell| self.scores[cell % size * size + cell / size]).collect();
        Self { scores, ..self.clone() }
    }

    /// The matrix's built-in name, or the name that was given to [`parse`](Self::parse).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The factor by which [`score`](Self::score) multiplies the entries to make them whole. The
    /// matrix that a [`Scoring`](crate::Scoring) holds has that scoring's scale.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The entry for two letters in either case, if the matrix has both letters. It is in units of
    /// 1/[`scale`](Self::scale).
    pub fn score(&self, query: u8, target: u8) -> Option<i32> {
        let index = |letter: u8| self.letters.iter().position(|l| l.eq_ignore_ascii_case(&letter));
        Some(self.scores[index(query)? * self.letters.len() + index(target)?])
    }

    /// Whether the matrix can score an alphabet. It suits DNA if all its letters are nucleotide
    /// codes. It suits protein unless it suits DNA and has all of A, C, G and T. No matrix suits
    /// text.
    pub fn suits(&self, alphabet: Alphabet) -> bool {
        let code = |letter: u8| Alphabet::Dna.codes()[usize::from(letter)];
        let nucleotides = self.letters().all(|letter| letter == b'*' || code(letter) != PAD);
        let has_base = |base| self.letters().any(|letter| code(letter) == code(base));
        match alphabet {
            Alphabet::Dna => nucleotides,
            Alphabet::Protein => !(nucleotides && b"ACGT".iter().copied().all(has_base)),
            Alphabet::Text => false,
        }
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = u8> {
        self.letters.iter().copied().filter(|&letter| letter != GAP)
    }

    pub(super) fn has_gap_scores(&self) -> bool {
        self.letters.contains(&GAP)
    }
}
