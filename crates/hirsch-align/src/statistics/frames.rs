//! E-values between a protein and the reading frames of nucleotides.
//!
//! As in BLAST, the search space of both strands is that of a single frame. Frames that code for
//! nothing have stop codons and few common amino acids, so they give far fewer chance hits than as
//! many letters of protein would. For the same reason a nucleotide query gets no correction for
//! composition: the targets do not share its frames' bias. `docs/translate.md` has the calibration.

use super::{EvalueScale, Significance};
use crate::{Aligner, Alphabet, Sequence, Strands};

/// What turns a score into an E-value, for one query of a translated search.
#[derive(Debug, Clone, Copy)]
pub(crate) struct FrameScale(EvalueScale);

impl FrameScale {
    /// For a protein among nucleotide `targets` with so many `letters` in all, or for nucleotides
    /// among proteins. `None` if the aligner has no statistics.
    pub(crate) fn new(
        aligner: &Aligner,
        query: &Sequence,
        (letters, targets): (u64, usize),
        strands: Strands,
    ) -> Option<Self> {
        let scale = if query.alphabet() == Alphabet::Protein {
            aligner.evalue_scale(query, letters / 3, targets)?
        } else {
            let statistics = *aligner.statistics()?;
            let cells = statistics.cells(query.len() / 3, letters, targets).max(1.0);
            EvalueScale { statistics, cells, excess: 0.0 }
        };
        let share = if strands == Strands::Both { 1.0 } else { 0.5 };
        Some(Self(EvalueScale { cells: share * scale.cells, ..scale }))
    }

    pub(crate) fn significance(&self, score: i64) -> Significance {
        self.0.significance(score)
    }

    /// The least positive score whose E-value is at most `max_evalue`.
    pub(crate) fn min_score(&self, max_evalue: f64) -> i64 {
        self.0.min_score(max_evalue)
    }
}
