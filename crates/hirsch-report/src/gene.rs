//! What a hit says of its query as a gene.

use serde::{Deserialize, Serialize};

/// How a query is present at a hit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GeneState {
    /// Letter for letter.
    Exact,
    /// From end to end, with changes that do not break it.
    Intact,
    /// With a stop codon before its end.
    PrematureStop,
    /// With an insertion or a deletion that shifts its reading frame.
    Frameshift,
    /// In two parts, in order around an insertion.
    Interrupted,
    /// Up to an end of the target, which cuts it.
    ContigEnd,
    /// Only in part, although the target goes on.
    Partial,
}

impl GeneState {
    /// Its name in the column `state`, such as `premature_stop`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Intact => "intact",
            Self::PrematureStop => "premature_stop",
            Self::Frameshift => "frameshift",
            Self::Interrupted => "interrupted",
            Self::ContigEnd => "contig_end",
            Self::Partial => "partial",
        }
    }

    /// Whether the gene is there, and cannot give its whole protein.
    pub fn is_broken(self) -> bool {
        matches!(self, Self::PrematureStop | Self::Frameshift | Self::Interrupted)
    }
}

/// What the columns of a search's hit hold besides its alignment.
#[derive(Debug, Clone, Default)]
#[allow(missing_docs)]
pub struct HitNotes<'a> {
    pub state: Option<GeneState>,
    pub changes: &'a [String],
    pub ties: &'a [Vec<u8>],
    /// For a hit in two parts, whose record leaves out the target's letters between them: their
    /// number, and the CIGAR that skips them.
    pub interruption: Option<(usize, String)>,
}
