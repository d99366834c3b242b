//! How surprising a local score is (Karlin and Altschul 1990; Altschul et al. 2001 for gaps).
//!
//! Unrelated sequences of lengths m and n have K × m × n × exp(−λ × S) local alignments that score
//! S or more, on average. Such an alignment is about α × S + β letters long and cannot start
//! nearer than that to a sequence's end, which shortens m and n.

mod bias;
mod frames;
mod published;
mod simulation;

use std::f64::consts::LN_2;

use self::bias::Bias;
pub(crate) use self::frames::FrameScale;
use crate::{Aligner, Mode, Scoring, Sequence};

/// The rounds in which the effective lengths and the length of a chance hit are fitted to each
/// other. Each round changes them far less than the one before.
const LENGTH_ROUNDS: usize = 3;

/// Above the score of any alignment: 2^31 letters at 10,000 each stay below 2^45.
const UNREACHABLE_SCORE: i64 = 1 << 48;

/// The Karlin–Altschul parameters of a scoring.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Statistics {
    lambda: f64,
    k: f64,
    alpha: f64,
    beta: f64,
    /// The parameters hold only for scores that are multiples of this. A score is rounded down to
    /// such a multiple before its E-value is computed.
    step: i64,
}

/// How surprising a score is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// The number of hits at least this good that unrelated sequences would give, on average.
    pub evalue: f64,
    /// The score on a scale that all scorings share.
    pub bit_score: f64,
}

impl Statistics {
    /// λ: how fast chance hits get rarer with their score, for each unit of 1/[`Scoring::scale`].
    pub fn lambda(&self) -> f64 {
        self.lambda
    }

    /// K: the factor from the product of the sequences' lengths to the number of chance hits.
    pub fn k(&self) -> f64 {
        self.k
    }

    /// The expected length of a chance hit with this score.
    fn length(&self, score: f64) -> f64 {
        (self.alpha * score + self.beta).max(0.0)
    }

    /// The effective search space: the number of cells in which a chance hit with an E-value of
    /// about 1 has room to start.
    fn cells(&self, query: usize, letters: u64, targets: usize) -> f64 {
        let (query, letters, targets) = (query as f64, letters as f64, targets as f64);
        let mut cells = query * letters;
        for _ in 0..LENGTH_ROUNDS {
            let score = (self.k * cells).max(1.0).ln() / self.lambda;
            let length = self.length(score);
            let shortened =
                |all: f64, count: f64| (all - count * length).max(all.min(count / self.k));
            cells = shortened(query, 1.0) * shortened(letters, targets);
        }
        cells
    }
}

/// A scoring's parameters and its correction for composition, computed once.
#[derive(Debug, Clone)]
pub(crate) struct Model {
    statistics: Statistics,
    bias: Option<Bias>,
}

impl Model {
    fn of(scoring: &Scoring) -> Option<Self> {
        let statistics = published::look_up(scoring).or_else(|| simulation::estimate(scoring))?;
        Some(Self { statistics, bias: Bias::of(scoring) })
    }
}

/// What turns a score into an E-value, for one query and one database.
#[derive(Debug, Clone, Copy)]
struct EvalueScale {
    statistics: Statistics,
    cells: f64,
    /// What the query's composition adds to the logarithm of the E-value, for each column.
    excess: f64,
}

impl EvalueScale {
    fn significance(&self, score: i64) -> Significance {
        let Statistics { lambda, k, step, .. } = self.statistics;
        let nats = |score: f64| lambda * score - k.ln();
        // As in BLAST, the E-value uses the rounded score, and the bit score the exact one.
        let rounded = (score - score.rem_euclid(step)) as f64;
        let bias = self.excess * self.statistics.length(rounded);
        let evalue = (self.cells.ln() - nats(rounded) + bias).exp();
        Significance { evalue, bit_score: nats(score as f64) / LN_2 }
    }

    /// The least positive score whose E-value is at most `max_evalue`.
    fn min_score(&self, max_evalue: f64) -> i64 {
        // A binary search, since the E-value never rises with the score.
        let (mut low, mut high) = (1, UNREACHABLE_SCORE);
        while low < high {
            let middle = i64::midpoint(low, high);
            if self.significance(middle).evalue <= max_evalue {
                high = middle
            } else {
                low = middle + 1
            }
        }
        low
    }
}

impl Aligner {
    /// The parameters behind E-values: published ones where the scoring has them, and otherwise
    /// from a simulation with a fixed seed, which runs once and takes a fraction of a second.
    ///
    /// `None` outside local mode, for text, and for a scoring so generous that unrelated sequences
    /// align from end to end.
    pub fn statistics(&self) -> Option<&Statistics> {
        Some(&self.model()?.statistics)
    }

    fn model(&self) -> Option<&Model> {
        if self.mode() != Mode::Local {
            return None;
        }
        // Not `get_or_init`: a thread that waits within the simulation may pick up another task
        // that asks for this model, and would then wait for itself.
        if self.model.get().is_none() {
            let _ = self.model.set(Model::of(self.scoring()));
        }
        self.model.get()?.as_ref()
    }

    /// The E-value and bit score of a query's score among `targets` targets that have
    /// `target_letters` letters in all. Trying both strands doubles the E-value. `None` without
    /// [`statistics`](Self::statistics).
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    /// let query = aligner.scoring().encode(&b"ACGT".repeat(25))?;
    /// let twenty_matches = aligner.significance(40, &query, 1_000_000, 1).unwrap();
    /// assert_eq!(format!("{:.0e}", twenty_matches.evalue), "3e-4");
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn significance(
        &self,
        score: i64,
        query: &Sequence,
        target_letters: u64,
        targets: usize,
    ) -> Option<Significance> {
        Some(self.evalue_scale(query, target_letters, targets)?.significance(score))
    }

    /// The least positive score whose [E-value](Self::significance) is at most `max_evalue`, for a
    /// query among `targets` targets that have `target_letters` letters in all. `None` without
    /// [`statistics`](Self::statistics). If no E-value is that low, as when `max_evalue` is
    /// negative, it is a score that no alignment reaches.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    /// let query = aligner.scoring().encode(&b"ACGT".repeat(25))?;
    /// let score = aligner.min_score_for_evalue(0.001, &query, 1_000_000, 1).unwrap();
    /// let evalue = |score| aligner.significance(score, &query, 1_000_000, 1).unwrap().evalue;
    /// assert!(evalue(score) <= 0.001 && evalue(score - 1) > 0.001);
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn min_score_for_evalue(
        &self,
        max_evalue: f64,
        query: &Sequence,
        target_letters: u64,
        targets: usize,
    ) -> Option<i64> {
        Some(self.evalue_scale(query, target_letters, targets)?.min_score(max_evalue))
    }

    fn evalue_scale(&self, query: &Sequence, letters: u64, targets: usize) -> Option<EvalueScale> {
        let Model { statistics, bias } = self.model()?;
        let strands = self.strands().each().len() as f64;
        let cells = strands * statistics.cells(query.len(), letters, targets).max(1.0);
        // Cap the correction at half of λ, so that E-values still fall as scores rise.
        let max_excess = statistics.lambda / statistics.alpha / 2.0;
        let excess = bias.as_ref().map_or(0.0, |bias| bias.excess(query).min(max_excess));
        Some(EvalueScale { statistics: *statistics, cells, excess })
    }
}

#[cfg(test)]
mod tests;
