//! Which hits a search reports.

use crate::{Alignment, Scoring};

/// The given number of best targets: short for [`Selection::top`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Top(pub usize);

/// Which hits a search reports: the best of those that pass every filter.
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    pub(crate) top: usize,
    pub(crate) per_target: usize,
    pub(crate) seeded: bool,
    pub(crate) min_score: i64,
    pub(crate) max_evalue: Option<f64>,
    min_identity: f64,
    min_coverage: f64,
}

impl Selection {
    /// The best `count` targets.
    pub fn top(count: usize) -> Self {
        Self {
            top: count,
            per_target: 1,
            seeded: false,
            min_score: i64::MIN,
            max_evalue: None,
            min_identity: 0.0,
            min_coverage: 0.0,
        }
    }

    /// Looks for up to `count` alignments with each target, and at least one. Each is the best, on
    /// either strand, that shares no target letter with those before it. The filters then apply to
    /// each, and a target ranks by the best that passes. More than one needs local or infix mode.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Database, Mode, Scoring, Selection};
    ///
    /// let database = Database::new(["GATTACATTTTTGATTACA"], &Scoring::dna())?;
    /// let copies = Selection::top(1).per_target(usize::MAX).min_score(10);
    /// let hits = Aligner::new(Scoring::dna(), Mode::Local).search(b"GATTACA", &database, copies)?;
    /// assert_eq!(Vec::from_iter(hits.iter().map(|hit| hit.alignment.target.start)), [0, 12]);
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn per_target(self, count: usize) -> Self {
        Self { per_target: count.max(1), ..self }
    }

    /// Aligns only where the database's seed filter points, even where that may miss hits. Without
    /// a filter it has no effect.
    #[doc(hidden)]
    pub fn seeded(self, seeded: bool) -> Self {
        Self { seeded, ..self }
    }

    /// Whether it is [seeded](Self::seeded).
    #[doc(hidden)]
    pub fn is_seeded(&self) -> bool {
        self.seeded
    }

    /// Leaves out hits that score less than `min_score`.
    pub fn min_score(self, min_score: i64) -> Self {
        Self { min_score, ..self }
    }

    /// Leaves out hits with a higher [E-value](crate::Aligner::significance).
    pub fn max_evalue(self, max_evalue: f64) -> Self {
        Self { max_evalue: Some(max_evalue), ..self }
    }

    /// Leaves out hits with a lower [identity](Alignment::identity), in percent.
    pub fn min_identity(self, min_identity: f64) -> Self {
        Self { min_identity, ..self }
    }

    /// Leaves out hits that align a smaller part of the query, in percent.
    pub fn min_coverage(self, min_coverage: f64) -> Self {
        Self { min_coverage, ..self }
    }

    /// A score that every hit of a query of this length reaches: the minimum that was set or, for
    /// nucleotides under match and mismatch scores, what identity and coverage together imply.
    ///
    /// ```
    /// use hirsch_align::{Scoring, Selection};
    ///
    /// let selection = Selection::top(1).min_identity(95.0).min_coverage(90.0);
    /// assert_eq!(selection.least_score(1000, &Scoring::dna()), 1484);
    /// ```
    #[doc(hidden)]
    pub fn least_score(&self, query_length: usize, scoring: &Scoring) -> i64 {
        let costs = scoring.costs();
        let Some((uniform, extend)) = costs.nucleotides.zip(costs.extend) else {
            return self.min_score;
        };
        let (matches, worst) =
            (self.min_identity / 100.0, (costs.open + extend).max(uniform.penalty.into()));
        let per_column = matches * f64::from(uniform.reward) - (1.0 - matches) * worst as f64;
        // An alignment has at least one column for each covered letter. Subtracting 1 keeps the
        // bound safe against rounding.
        let implied = (per_column * self.min_coverage / 100.0 * query_length as f64).round() - 1.0;
        if per_column > 0.0 { self.min_score.max(implied as i64) } else { self.min_score }
    }

    /// Whether a hit must be traced to know if it passes.
    pub(crate) fn needs_alignments(&self) -> bool {
        self.min_identity > 0.0 || self.min_coverage > 0.0
    }

    /// Whether the scores of a target's hits are known only once they are traced.
    pub(crate) fn needs_tracing(&self) -> bool {
        self.needs_alignments() || self.per_target > 1
    }

    pub(crate) fn admits(&self, alignment: &Alignment, query_length: usize) -> bool {
        let coverage = || 100.0 * alignment.query.len() as f64 / query_length.max(1) as f64;
        !self.needs_alignments()
            || (alignment.identity() >= self.min_identity && coverage() >= self.min_coverage)
    }
}

impl From<Top> for Selection {
    fn from(Top(count): Top) -> Self {
        Self::top(count)
    }
}
