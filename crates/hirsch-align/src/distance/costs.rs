//! What each edit costs.

use std::fmt;

use crate::scoring::{GAP, MAX_SCORE};
use crate::{Alphabet, Error, Matrix, Scoring};

/// The costs of [`Metric::WeightedEdit`](crate::Metric::WeightedEdit).
///
/// Edits turn the query into the target: an insertion adds a target letter, and a deletion drops a
/// query letter. A CIGAR names these two the other way round.
///
/// ```
/// use hirsch_align::EditCosts;
///
/// let table = b"  A C -\nA 0 1 5\nC 1 0 2\n- 2 2 0\n";
/// // Deleting A costs 5, but only 3 by way of C.
/// assert_eq!(EditCosts::parse("mine", table)?.shortcut(), Some(['A', 'C', '-']));
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EditCosts(pub(super) Weights);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Weights {
    Uniform {
        substitution: i32,
        insertion: i32,
        deletion: i32,
    },
    /// A cost for each pair of letters, stored negated, as scores.
    ByLetter(Matrix),
}

impl EditCosts {
    pub(super) const UNIT: Self = Self::of(1, 1, 1);
    /// The costs of the indel distance. A substitution costs more than a deletion plus an
    /// insertion, so no optimal alignment has one.
    pub(super) const INDELS: Self = Self::of(3, 1, 1);

    const fn of(substitution: i32, insertion: i32, deletion: i32) -> Self {
        Self(Weights::Uniform { substitution, insertion, deletion })
    }

    /// The same costs for every letter.
    ///
    /// # Errors
    ///
    /// [`Error::Scoring`] if a cost is over 10,000.
    pub fn new(substitution: u32, insertion: u32, deletion: u32) -> Result<Self, Error> {
        match substitution.max(insertion).max(deletion) {
            cost if cost > MAX_SCORE as u32 => {
                Err(Error::Scoring(format!("the cost {cost} is beyond the limit of 10,000")))
            }
            _ => Ok(Self::of(substitution as i32, insertion as i32, deletion as i32)),
        }
    }

    /// Reads costs by letter, laid out as for [`Matrix::parse`]. An entry is the cost of turning
    /// its row's letter into its column's; the row `-` inserts, and the column `-` deletes.
    ///
    /// # Errors
    ///
    /// [`Error::Matrix`], with the line and the cause.
    pub fn parse(name: &str, text: &[u8]) -> Result<Self, Error> {
        Ok(Self(Weights::ByLetter(Matrix::parse_costs(name, text)?)))
    }

    /// Whether these costs apply to an alphabet. Costs by letter never apply to text.
    pub fn suits(&self, alphabet: Alphabet) -> bool {
        match &self.0 {
            Weights::Uniform { .. } => true,
            Weights::ByLetter(matrix) => matrix.suits(alphabet),
        }
    }

    /// Three letters with which a table breaks the triangle inequality: turning the first into the
    /// last costs less by way of the second. `-` stands for no letter.
    pub fn shortcut(&self) -> Option<[char; 3]> {
        let Weights::ByLetter(matrix) = &self.0 else { return None };
        let letters = || matrix.letters().chain([GAP]);
        let cost = |from, to| -matrix.score(from, to).unwrap_or(0);
        letters()
            .flat_map(|via| letters().flat_map(move |a| letters().map(move |b| [a, via, b])))
            .filter(|&[from, _, to]| (from, to) != (GAP, GAP))
            .find(|&[from, via, to]| cost(from, via) + cost(via, to) < cost(from, to))
            .map(|letters| letters.map(char::from))
    }

    pub(crate) fn is_by_letter(&self) -> bool {
        matches!(self.0, Weights::ByLetter(_))
    }

    /// The costs of turning the target into the query.
    pub(super) fn transposed(&self) -> Self {
        match &self.0 {
            &Weights::Uniform { substitution, insertion, deletion } => {
                Self::of(substitution, deletion, insertion)
            }
            Weights::ByLetter(matrix) => Self(Weights::ByLetter(matrix.transposed())),
        }
    }

    /// The scoring under which each edit scores minus its cost.
    pub(super) fn scoring(&self, alphabet: Alphabet) -> Scoring {
        match &self.0 {
            &Weights::Uniform { substitution, insertion, deletion } => {
                Scoring::literal(alphabet, 0, substitution, [deletion, insertion])
            }
            Weights::ByLetter(matrix) => Scoring::literal_matrix(alphabet, matrix.clone()),
        }
    }
}

impl fmt::Display for EditCosts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Weights::Uniform { substitution, insertion, deletion } => {
                write!(f, "substitution {substitution}, insertion {insertion}, deletion {deletion}")
            }
            Weights::ByLetter(matrix) => write!(f, "the costs in {}", matrix.name()),
        }
    }
}
