//! From the user's settings to a checked scoring.

use std::sync::Arc;

use super::{Costs, Decimal, MAX_SCORE, Matrix, Pairs, Preset, Scale, Scoring, Uniform};
use crate::{Alphabet, Error};

/// Settings for a [`Scoring`]. Whatever is not set comes from the preset, if there is one, and
/// otherwise has the alphabet's default.
///
/// Penalties may have either sign: 4 and −4 both take 4 off the score. Each number can also be
/// set as a [`Decimal`]; [`Scale`] has an example.
#[derive(Debug, Clone)]
#[must_use]
pub struct ScoringBuilder {
    alphabet: Alphabet,
    match_score: Option<Decimal>,
    mismatch: Option<Decimal>,
    matrix: Option<Matrix>,
    gap: Option<Decimal>,
    gap_open: Option<Decimal>,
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
        self.decimal_match_score(score.into())
    }

    /// As [`match_score`](Self::match_score), with up to two decimals.
    pub fn decimal_match_score(self, score: Decimal) -> Self {
        Self { match_score: Some(score), ..self }
    }

    /// The penalty for two letters that do not match.
    pub fn mismatch(self, penalty: i32) -> Self {
        self.decimal_mismatch(penalty.into())
    }

    /// As [`mismatch`](Self::mismatch), with up to two decimals.
    pub fn decimal_mismatch(self, penalty: Decimal) -> Self {
        Self { mismatch: Some(penalty), ..self }
    }

    /// A table of scores, in place of match and mismatch.
    pub fn matrix(self, matrix: Matrix) -> Self {
        Self { matrix: Some(matrix), ..self }
    }

    /// The penalty for each letter of a gap.
    pub fn gap(self, penalty: i32) -> Self {
        self.decimal_gap(penalty.into())
    }

    /// As [`gap`](Self::gap), with up to two decimals.
    pub fn decimal_gap(self, penalty: Decimal) -> Self {
        Self { gap: Some(penalty), ..self }
    }

    /// The further penalty for each gap as a whole. Anything but 0 makes gaps affine.
    pub fn gap_open(self, penalty: i32) -> Self {
        self.decimal_gap_open(penalty.into())
    }

    /// As [`gap_open`](Self::gap_open), with up to two decimals.
    pub fn decimal_gap_open(self, penalty: Decimal) -> Self {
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
    /// [`Error::Scoring`] if a value times the [scale](Scoring::scale) is beyond ±10,000, the match
    /// score is negative, or the settings contradict each other or the alphabet.
    pub fn build(mut self) -> Result<Scoring, Error> {
        if let Some(preset) = self.preset {
            self.fill_in(preset)?;
        }
        let numbers = [self.match_score, self.mismatch, self.gap, self.gap_open];
        let entries = self.matrix.iter().flat_map(Matrix::entries);
        let scale = Scale::smallest(numbers.into_iter().flatten().chain(entries));
        let pairs = self.pairs(scale)?;
        let open = magnitude("gap open penalty", self.gap_open.unwrap_or_default(), scale)?;
        let gap =
            |default: i32| magnitude("gap penalty", self.gap.unwrap_or(default.into()), scale);
        let costs = match &pairs {
            Pairs::Uniform(uniform) => Costs::uniform(self.alphabet, *uniform, open, gap(5)?),
            Pairs::Matrix(matrix) if matrix.has_gap_scores() && self.gap.is_some() => {
                return refuse("the matrix has its own gap scores, so a gap penalty cannot be set");
            }
            Pairs::Matrix(matrix) => {
                let default = if self.alphabet == Alphabet::Protein { 10 } else { 5 };
                Costs::from_matrix(self.alphabet, matrix, open, gap(default)?)
            }
        };
        let Self { alphabet, preset, .. } = self;
        Ok(Scoring { alphabet, pairs, preset, scale, costs: Arc::new(costs), keeps_gaps: false })
    }

    /// Takes from the preset each value that was not set, and that no matrix supplies.
    fn fill_in(&mut self, preset: Preset) -> Result<(), Error> {
        if !preset.suits(self.alphabet) {
            return refuse(&format!("the preset {preset} does not score {}", self.alphabet));
        }
        let scores = preset.scores(self.alphabet);
        let needs_uniform = self.match_score.is_some() || self.mismatch.is_some() || self.iupac;
        if (preset, self.alphabet) == (Preset::Emboss, Alphabet::Dna) && !needs_uniform {
            self.matrix.get_or_insert_with(Matrix::ednafull);
        }
        if let (Some([match_score, mismatch]), None) = (scores.uniform, &self.matrix) {
            self.match_score.get_or_insert(match_score.into());
            self.mismatch.get_or_insert(mismatch.into());
        }
        if !self.matrix.as_ref().is_some_and(Matrix::has_gap_scores) {
            self.gap.get_or_insert(scores.gap);
        }
        self.gap_open.get_or_insert(scores.gap_open);
        Ok(())
    }

    fn pairs(&self, scale: Scale) -> Result<Pairs, Error> {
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
            (Some(matrix), _) => scaled_matrix(matrix, scale),
            (None, Alphabet::Protein) if !uniform => scaled_matrix(&Matrix::blosum62(), scale),
            (None, _) if self.match_score.is_some_and(|score| score < 0.into()) => {
                refuse("the match score cannot be negative")
            }
            (None, _) => Ok(Pairs::Uniform(Uniform {
                reward: magnitude("match score", self.match_score.unwrap_or(2.into()), scale)?,
                penalty: magnitude("mismatch penalty", self.mismatch.unwrap_or(4.into()), scale)?,
                iupac: self.iupac,
            })),
        }
    }
}

fn scaled_matrix(matrix: &Matrix, scale: Scale) -> Result<Pairs, Error> {
    matrix.entries().try_for_each(|entry| magnitude("matrix entry", entry, scale).map(drop))?;
    Ok(Pairs::Matrix(matrix.rescaled(scale)))
}

/// A value without its sign, in units of 1/`scale`.
fn magnitude(what: &str, value: Decimal, scale: Scale) -> Result<i32, Error> {
    match i32::try_from(scale.ceil(value.abs())) {
        Ok(magnitude @ ..=MAX_SCORE) => Ok(magnitude),
        _ if scale == Scale::ONE => {
            refuse(&format!("the {what} {value} is beyond the limit of ±10,000"))
        }
        _ => refuse(&format!(
            "the {what} {value} is beyond ±{}, the limit for scores in steps of {}",
            scale.decimal(MAX_SCORE.into()),
            scale.decimal(1)
        )),
    }
}

fn refuse<T>(cause: &str) -> Result<T, Error> {
    Err(Error::Scoring(cause.to_owned()))
}
