//! Exact pairwise alignment of DNA, RNA, protein and text, on vector kernels and all cores.
//!
//! State the problem, as a [`Scoring`] and a [`Mode`]; an [`Aligner`] picks the method.
//!
//! ```
//! use hirsch_align::{Aligner, Mode, Scoring};
//!
//! let aligner = Aligner::new(Scoring::dna(), Mode::Global);
//! let alignment = aligner.align(b"GCAAAT", b"GCAAAAT")?;
//! assert_eq!((alignment.score, alignment.cigar.to_string().as_str()), (7, "2=1D4="));
//! alignment.verify(b"GCAAAT", b"GCAAAAT", aligner.scoring())?;
//! # Ok::<(), hirsch_align::Error>(())
//! ```

mod aligner;
mod alignment;
mod alphabet;
mod cigar;
mod distance;
mod engine;
mod error;
mod explain;
mod extension;
mod find;
mod forecast;
mod kernel;
mod mode;
mod plan;
mod scoring;
mod search;
mod sequence;
mod simd;
mod statistics;
mod strand;
#[cfg(test)]
mod tests;
mod to_bio;
mod traceback;

pub use aligner::Aligner;
pub use alignment::Alignment;
pub use alphabet::Alphabet;
pub use cigar::{Cigar, Op};
pub use distance::{
    Comparer, EditCosts, Metric, edit_distance, edit_distance_within, hamming_distance,
    indel_distance, longest_common_subsequence, longest_common_substring,
};
pub use error::Error;
pub use explain::{Cell, Count, Explanation, OptimalAlignments};
pub use extension::Extension;
pub use find::{Finder, Occurrence, Occurrences};
pub use mode::{FreeEnds, Mode};
pub use scoring::{Matrix, Preset, Scoring, ScoringBuilder};
pub use search::{Database, Hit, ScoredTarget, Selection, Top};
pub use sequence::Sequence;
pub use simd::SimdLevel;
pub use statistics::{Significance, Statistics};
pub use strand::{Strand, Strands, reverse_complement};

/// For the other crates of hirsch. Like all hidden items, these may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::alphabet::Composition;
    pub use crate::search::{Filter, Window};
}
