//! E-values of a query that is searched as several proteins: the reading frames of nucleotides.
//!
//! Expected numbers of chance hits add up. So the query's E-value is the sum of those of its frames,
//! each with its own length and composition, and it is the same whichever frame has the hit.

use super::{EvalueScale, Significance, least_score_with};
use crate::{Aligner, Sequence};

/// What turns a score into an E-value, for the frames of one query and one database.
#[derive(Debug, Clone)]
pub(crate) struct FrameScales(Vec<EvalueScale>);

impl FrameScales {
    /// For a database of `targets` proteins or frames, with `letters` amino acids in all. `None`
    /// if the aligner has no statistics.
    pub(crate) fn new<'a>(
        aligner: &Aligner,
        frames: impl IntoIterator<Item = &'a Sequence>,
        letters: u64,
        targets: usize,
    ) -> Option<Self> {
        let scales = frames.into_iter().map(|frame| aligner.evalue_scale(frame, letters, targets));
        scales.collect::<Option<_>>().map(Self)
    }

    /// `None` for a query without frames.
    pub(crate) fn significance(&self, score: i64) -> Option<Significance> {
        let each = self.0.iter().map(|scale| scale.significance(score));
        each.reduce(|sum, next| Significance { evalue: sum.evalue + next.evalue, ..sum })
    }

    /// The least positive score whose E-value is at most `max_evalue`.
    pub(crate) fn min_score(&self, max_evalue: f64) -> i64 {
        least_score_with(max_evalue, |score| self.significance(score).map_or(0.0, |sum| sum.evalue))
    }
}
