//! Proteins against nucleotides, as in TBLASTN and BLASTX.
//!
//! The nucleotides are translated in each reading frame, and every frame is aligned as a protein.
//! An alignment may run through a stop codon, at its score in the matrix, but never changes frame.

mod genetic_code;

pub use self::genetic_code::GeneticCode;
use crate::Strands;

/// Which side of a search holds nucleotides, and how they are read as amino acids. The default is
/// the standard genetic code on both strands: six frames.
///
/// ```
/// use hirsch_align::{GeneticCode, Translation};
///
/// let mitochondrial = GeneticCode::numbered(2).unwrap();
/// let like_tblastn = Translation::of_targets().with_genetic_code(mitochondrial);
/// assert!(!like_tblastn.is_of_queries());
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Translation {
    is_of_queries: bool,
    genetic_code: GeneticCode,
    strands: Strands,
}

impl Translation {
    /// Nucleotide queries in protein targets, as in BLASTX.
    pub fn of_queries() -> Self {
        Self { is_of_queries: true, ..Self::of_targets() }
    }

    /// Protein queries in nucleotide targets, as in TBLASTN.
    pub fn of_targets() -> Self {
        Self { is_of_queries: false, genetic_code: GeneticCode::default(), strands: Strands::Both }
    }

    /// Sets the genetic code.
    pub fn with_genetic_code(self, genetic_code: GeneticCode) -> Self {
        Self { genetic_code, ..self }
    }

    /// Sets the strands of the nucleotides that are read, each in three frames.
    pub fn with_strands(self, strands: Strands) -> Self {
        Self { strands, ..self }
    }

    /// Whether the queries are the nucleotides. If not, the targets are.
    pub fn is_of_queries(self) -> bool {
        self.is_of_queries
    }

    /// The genetic code.
    pub fn genetic_code(self) -> GeneticCode {
        self.genetic_code
    }

    /// The strands of the nucleotides that are read.
    pub fn strands(self) -> Strands {
        self.strands
    }
}
