//! What an aligner keeps of its scoring, from which `statistics` computes E-values.

mod bias;

pub(crate) use self::bias::{AMINO_ACIDS, BASES, Bias};
use crate::Alphabet;

/// The Karlin–Altschul parameters of a scoring.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Statistics {
    pub(crate) lambda: f64,
    pub(crate) k: f64,
    pub(crate) alpha: f64,
    pub(crate) beta: f64,
    /// The parameters hold only for scores that are multiples of this. A score is rounded down to
    /// such a multiple before its E-value is computed.
    pub(crate) step: i64,
}

impl Statistics {
    /// λ: how fast chance hits get rarer with their score, for each unit of 1/[`Scoring::scale`](crate::Scoring::scale).
    pub fn lambda(&self) -> f64 {
        self.lambda
    }

    /// K: the factor from the product of the sequences' lengths to the number of chance hits.
    pub fn k(&self) -> f64 {
        self.k
    }

    /// The expected length of a chance hit with this score.
    pub(crate) fn length(&self, score: f64) -> f64 {
        (self.alpha * score + self.beta).max(0.0)
    }
}

/// A scoring's parameters and its correction for composition, computed once.
#[derive(Debug, Clone)]
pub(crate) struct Model {
    pub(crate) statistics: Statistics,
    pub(crate) alphabet: Alphabet,
    pub(crate) bias: Bias,
}
