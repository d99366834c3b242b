//! Which hits a translated search reports.

use crate::Alignment;

/// The settings of a [`Selection`](crate::Selection) that apply to a translated search.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TranslatedSelection {
    /// The most targets for each query.
    pub top: usize,
    /// The most alignments with each target; at least 1.
    pub per_target: usize,
    /// The least score.
    pub min_score: Option<i64>,
    /// The highest E-value.
    pub max_evalue: Option<f64>,
    /// The least percentage of columns that have the same amino acid twice.
    pub min_identity: f64,
    /// The least percentage of the query's own letters that are aligned.
    pub min_coverage: f64,
}

impl TranslatedSelection {
    /// Whether a hit must be traced to know if it passes.
    pub(super) fn needs_alignments(&self) -> bool {
        self.min_identity > 0.0 || self.min_coverage > 0.0
    }

    pub(super) fn admits(&self, alignment: &Alignment, query_length: usize) -> bool {
        let coverage = 100.0 * alignment.query.len() as f64 / query_length.max(1) as f64;
        alignment.identity() >= self.min_identity && coverage >= self.min_coverage
    }
}
