//! What letters and gaps score.

mod builder;
mod costs;
mod decimal;
mod literal;
mod matrix;
mod ncbi;
mod preset;
mod reduction;
mod seed_loss;
mod uniform;

use std::fmt;
use std::sync::Arc;

pub use builder::ScoringBuilder;
pub(crate) use costs::{Costs, gap_sums};
pub use decimal::{Decimal, Scale};
pub use matrix::Matrix;
pub(crate) use ncbi::GAP;
pub use preset::Preset;
pub(crate) use reduction::{Edits, Matching, Reduction};
pub use seed_loss::seed_loss;
pub(crate) use uniform::Uniform;

use crate::alphabet::complement;
use crate::{Alphabet, Error, Sequence, Strands};

/// The largest magnitude of any score or penalty, after scaling.
pub const MAX_SCORE: i32 = 10_000;

/// A scoring scheme: what each pair of letters scores, and what gaps cost.
///
/// A gap of length L costs `gap_open` + L × `gap`. Cloning is cheap.
///
/// If a value has decimals, all are multiplied by a [scale](Self::scale) that makes them whole. The
/// integers that the methods here return are then in units of 1/scale, as the scores of alignments
/// are. A scoring prints its values as they were given.
///
/// ```
/// use hirsch_align::{Alphabet, Matrix, Scoring};
///
/// let blast = Scoring::builder(Alphabet::Protein)
///     .matrix(Matrix::named("BLOSUM62").unwrap())
///     .gap_open(11)
///     .gap(1)
///     .build()?;
/// assert_eq!(blast.to_string(), "BLOSUM62, gap open 11, gap 1");
/// assert_eq!(Scoring::dna().to_string(), "match 2, mismatch 4, gap 5");
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Clone)]
pub struct Scoring {
    alphabet: Alphabet,
    pairs: Pairs,
    preset: Option<Preset>,
    scale: Scale,
    costs: Arc<Costs>,
    /// Whether it encodes the rows of an alignment, for a metric that compares columns.
    pub(crate) keeps_gaps: bool,
}

/// How the scores of letter pairs were given.
#[derive(Debug, Clone)]
enum Pairs {
    Uniform(Uniform),
    Matrix(Matrix),
}

impl Scoring {
    /// Match 2, mismatch 4, gap 5.
    pub fn dna() -> Self {
        Self::builder(Alphabet::Dna).build().expect("the defaults are valid")
    }

    /// BLOSUM62, gap 10.
    pub fn protein() -> Self {
        Self::builder(Alphabet::Protein).build().expect("the defaults are valid")
    }

    /// Starts from the alphabet's defaults. Text has the same defaults as DNA.
    pub fn builder(alphabet: Alphabet) -> ScoringBuilder {
        ScoringBuilder::new(alphabet)
    }

    /// The alphabet whose letters are scored.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The smallest factor that makes all scores and penalties whole. It converts between integer
    /// scores and the numbers that they stand for.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The substitution matrix, or `None` under match and mismatch scores.
    pub fn matrix(&self) -> Option<&Matrix> {
        match &self.pairs {
            Pairs::Matrix(matrix) => Some(matrix),
            Pairs::Uniform(_) => None,
        }
    }

    /// The score of two letters that match, or `None` under a [matrix](Self::matrix).
    ///
    /// ```
    /// use hirsch_align::Scoring;
    ///
    /// let dna = Scoring::dna();
    /// assert_eq!((dna.match_score(), dna.mismatch_penalty()), (Some(2), Some(4)));
    /// assert!(!dna.iupac());
    /// assert_eq!(Scoring::protein().match_score(), None);
    /// ```
    pub fn match_score(&self) -> Option<i32> {
        self.uniform().map(|uniform| uniform.reward)
    }

    /// The penalty for two letters that do not match, or `None` under a [matrix](Self::matrix).
    /// Never negative.
    pub fn mismatch_penalty(&self) -> Option<i32> {
        self.uniform().map(|uniform| uniform.penalty)
    }

    /// Whether nucleotide codes match whenever they have a base in common, as set by
    /// [`ScoringBuilder::iupac`].
    pub fn iupac(&self) -> bool {
        self.uniform().is_some_and(|uniform| uniform.iupac)
    }

    fn uniform(&self) -> Option<Uniform> {
        match self.pairs {
            Pairs::Uniform(uniform) => Some(uniform),
            Pairs::Matrix(_) => None,
        }
    }

    /// The preset that the scoring was built from, if any.
    pub fn preset(&self) -> Option<Preset> {
        self.preset
    }

    /// The cost of opening a gap; 0 for linear gaps.
    pub fn gap_open(&self) -> i32 {
        self.costs.open as i32
    }

    /// The cost of each letter of a gap, unless the matrix gives each letter its own.
    pub fn gap(&self) -> Option<i32> {
        self.costs.extend.map(|extend| extend as i32)
    }

    /// The score of a query letter against a target letter, if the scoring has both letters.
    pub fn pair_score(&self, query: char, target: char) -> Option<i32> {
        if let (Alphabet::Text, Pairs::Uniform(uniform)) = (self.alphabet, &self.pairs) {
            return Some(uniform.score(query == target));
        }
        let code = |letter: char| {
            let code = self.alphabet.codes()[usize::from(u8::try_from(letter).ok()?)];
            self.costs.scores_letter(code).then_some(code)
        };
        Some(self.costs.pair(code(query)?, code(target)?) as i32)
    }

    /// Encodes letters for this scoring.
    ///
    /// # Errors
    ///
    /// As [`Sequence::new`], and if the matrix has no scores for one of the letters.
    pub fn encode(&self, letters: &[u8]) -> Result<Sequence, Error> {
        let encode = if self.keeps_gaps { Sequence::with_gaps } else { Sequence::new };
        let sequence = encode(letters, self.alphabet)?;
        self.check(&sequence, Strands::Forward)?;
        Ok(sequence)
    }

    /// Whether the given strands of the sequence can be scored.
    #[inline]
    pub(crate) fn check(&self, sequence: &Sequence, strands: Strands) -> Result<(), Error> {
        if sequence.alphabet() != self.alphabet {
            let (expected, found) = (self.alphabet, sequence.alphabet());
            return Err(Error::WrongAlphabet { expected, found });
        }
        if let Some(index) = sequence.first_gap().filter(|_| !self.keeps_gaps) {
            return Err(Error::Letter { letter: b'-', index, alphabet: self.alphabet });
        }
        if self.costs.scores_every_letter || self.keeps_gaps {
            return Ok(());
        }
        let forward = sequence.codes().iter().copied();
        let reverse = forward.clone().filter(|_| strands != Strands::Forward).map(complement);
        match forward.chain(reverse).find(|&code| !self.costs.scores_letter(code)) {
            None => Ok(()),
            Some(code) => Err(Error::Unscored {
                letter: self.alphabet.letters()[usize::from(code) - 1].into(),
                wildcard: self.alphabet.wildcard().into(),
            }),
        }
    }

    pub(crate) fn costs(&self) -> &Costs {
        &self.costs
    }
}

impl fmt::Display for Scoring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |value: i32| self.scale.decimal(value.into());
        if let Some(preset) = self.preset {
            write!(f, "preset {preset}: ")?;
        }
        match &self.pairs {
            Pairs::Matrix(matrix) => f.write_str(matrix.name())?,
            Pairs::Uniform(Uniform { reward, penalty, iupac }) => {
                let codes = if *iupac { " (IUPAC)" } else { "" };
                write!(f, "match {}{codes}, mismatch {}", shown(*reward), shown(*penalty))?;
            }
        }
        if self.gap_open() > 0 {
            write!(f, ", gap open {}", shown(self.gap_open()))?;
        }
        match self.gap() {
            Some(gap) => write!(f, ", gap {}", shown(gap)),
            None => f.write_str(", gaps by letter"),
        }
    }
}

impl fmt::Debug for Scoring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scoring({}: {self})", self.alphabet)
    }
}
