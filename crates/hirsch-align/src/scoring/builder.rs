//! From the user's settings to a checked scoring.

use std::sync::Arc;

use super::{Costs, MAX_SCORE, Matrix, Pairs, Preset, Scoring, Uniform};
use crate::{Alphabet, Error};

/// Settings for a [`Scoring`]. Whatever is not set comes from the preset, if there is one, and
/// otherwise has the alphabet's default.
///
/// Penalties may have either sign: 4 and −4 both take 4 off the score.
#[derive(Debug, Clone)]
#[must_use]
pub struct ScoringBuilder {
    alphabet: Alphabet,
    match_score: Option<i32>,
    mismatch: Option<i32>,
    matrix: Option<Matrix>,
    gap: Option<i32>,
    gap_open: Option<i32>,
    iupac: bool,
    preset: Option<Preset>,
}

impl ScoringBuilder {
    pub(super) fn new(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            match_score: None,
            mismatch: None,
            matrix: None,
            gap: None,
            gap_open: None,
            iupac: false,
            preset: None,
        }
    }

    /// Sets all scores from a preset. Any other setting overrides it, whether made before or after.
    pub fn preset(self, preset: Preset) -> Self {
        Self { preset: Some(preset), ..self }
    }

    /// The score of two letters that match.
    pub fn match_score(self, score: i32) -> Self {
        Self { match_score: Some(score), ..self }
    }

    /// The penalty for two letters that do not match.
    pub fn mismatch(self, penalty: i32) -> Self {
        Self { mismatch: Some(penalty), ..self }
    }

    /// A table of scores, in place of match and mismatch.
    pub fn matrix(self, matrix: Matrix) -> Self {
        Self { matrix: Some(matrix), ..self }
    }

    /// The penalty for each letter of a gap.
    pub fn gap(self, penalty: i32) -> Self {
        Self { gap: Some(penalty), ..self }
    }

    /// The further penalty for each gap as a whole. Anything but 0 makes gaps affine.
    pub fn gap_open(self, penalty: i32) -> Self {
        Self { gap_open: Some(penalty), ..self }
    }

    /// Lets nucleotide codes match whenever they have a base in common. Otherwise only A, C, G and
    /// T can match.
    pub fn iupac(self, iupac: bool) -> Self {
        Self { iupac, ..self }
    }

    /// Checks the settings.
    ///
    /// # Errors
    ///
    /// [`Error::Scoring`] if a value is beyond ±10,000, the match score is negative, or the
    /// settings contradict each other or the alphabet.
    pub fn build(mut self) -> Result<Scoring, Error> {
        if let Some(preset) = self.preset {
            self.fill_in(preset)?;
        }
        let pairs = self.pairs()?;
        let open = magnitude("gap open penalty", self.gap_open.unwrap_or(0))?;
        let gap = self.gap.map(|gap| magnitude("gap penalty", gap)).transpose()?;
        let costs = match &pairs {
            Pairs::Uniform(uniform) => {
                Costs::uniform(self.alphabet, *uniform, open, gap.unwrap_or(5))
            }
            Pairs::Matrix(matrix) if matrix.has_gap_scores() && gap.is_some() => {
                return refuse("the matrix has its own gap scores, so a gap penalty cannot be set");
            }
            Pairs::Matrix(matrix) => {
                let default = if self.alphabet == Alphabet::Protein { 10 } else { 5 };
                Costs::from_matrix(self.alphabet, matrix, open, gap.unwrap_or(default))
            }
        };
        Ok(Scoring { alphabet: self.alphabet, pairs, preset: self.preset, costs: Arc::new(costs) })
    }

    /// Takes from the preset each value that was not set, and that no matrix supplies.
    fn fill_in(&mut self, preset: Preset) -> Result<(), Error> {
        if !preset.suits(self.alphabet) {
            return refuse(&format!("the preset {preset} does not score {}", self.alphabet));
        }
        let scores = preset.scores();
        if let (Some([match_score, mismatch]), None) = (scores.uniform, &self.matrix) {
            self.match_score.get_or_insert(match_score);
            self.mismatch.get_or_insert(mismatch);
        }
        if !self.matrix.as_ref().is_some_and(Matrix::has_gap_scores) {
            self.gap.get_or_insert(scores.gap);
        }
        self.gap_open.get_or_insert(scores.gap_open);
        Ok(())
    }

    fn pairs(&self) -> Result<Pairs, Error> {
        let uniform = self.match_score.is_some() || self.mismatch.is_some();
        if self.iupac && (self.alphabet != Alphabet::Dna || self.matrix.is_some()) {
            return refuse("IUPAC matching is for nucleotides under match and mismatch scores");
        }
        match (&self.matrix, self.alphabet) {
            (Some(_), _) if uniform => {
                refuse("give a matrix, or match and mismatch scores, but not both")
            }
            (Some(matrix), alphabet) if !matrix.suits(alphabet) => {
                refuse(&format!("the matrix {} does not score {alphabet}", matrix.name()))
            }
            (Some(matrix), _) => Ok(Pairs::Matrix(matrix.clone())),
            (None, Alphabet::Protein) if !uniform => Ok(Pairs::Matrix(Matrix::blosum62())),
            (None, _) if self.match_score.is_some_and(|score| score < 0) => {
                refuse("the match score cannot be negative")
            }
            (None, _) => Ok(Pairs::Uniform(Uniform {
                reward: magnitude("match score", self.match_score.unwrap_or(2))?,
                penalty: magnitude("mismatch penalty", self.mismatch.unwrap_or(4))?,
                iupac: self.iupac,
            })),
        }
    }
}

fn magnitude(what: &str, value: i32) -> Result<i32, Error> {
    match value.saturating_abs() {
        magnitude @ ..=MAX_SCORE => Ok(magnitude),
        _ => refuse(&format!("the {what} {value} is beyond the limit of ±10,000")),
    }
}

fn refuse<T>(cause: &str) -> Result<T, Error> {
    Err(Error::Scoring(cause.to_owned()))
}
