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
//!
//! # Where to find what
//!
//! | To | Use |
//! |---|---|
//! | Align globally (Needleman–Wunsch), locally (Smith–Waterman) or with free end gaps | [`Aligner`], [`Mode`] |
//! | Set scores, a substitution matrix, or affine gaps (Gotoh) | [`Scoring`], [`Matrix`], [`Preset`] |
//! | Set and print scores that have decimals | [`Decimal`], [`Scale`] |
//! | Align long sequences in linear memory (Hirschberg) | [`Aligner::align`], which does so by itself |
//! | Align many pairs at once | [`Sequence`], [`Aligner::align_pairs`], [`Aligner::score_pairs`] |
//! | Read a result | [`Alignment`], [`Cigar`] |
//! | Search a database, with E-values (Karlin–Altschul) | [`Aligner::search`], [`Database`], [`Aligner::alignment_significance`] |
//! | Find a pattern within k edits (Myers) | [`Finder`] |
//! | Measure edit, Hamming and other distances | [`edit_distance`], [`Comparer`] |
//! | See the table, or list all optimal alignments | [`Aligner::explain`], [`Aligner::optimal_alignments`] |
//! | Read the three classic algorithms as plain code | [`textbook`] |
//!
//! In the source, `plan` chooses a method for each pair, `kernel` fills the table (Rognes's,
//! Farrar's and Myers's vector methods), and `traceback` recovers the alignment (band doubling, and
//! Hirschberg's split).

mod aligner;
mod alignment;
mod alphabet;
mod cigar;
mod distance;
mod encode;
mod engine;
mod error;
mod explain;
mod extension;
mod find;
mod forecast;
mod karlin_altschul;
mod kernel;
mod lane;
mod mode;
mod plan;
mod prefetch;
mod scoring;
mod search;
mod seeds;
mod sequence;
mod simd;
mod statistics;
mod strand;
#[cfg(test)]
mod tests;
pub mod textbook;
mod to_bio;
mod traceback;
mod translate;
mod views;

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
pub use scoring::{Decimal, Matrix, Preset, Scale, Scoring, ScoringBuilder};
pub use search::{Along, Database, Hit, ScoredTarget, Selection, Top};
pub use sequence::Sequence;
pub use simd::SimdLevel;
pub use statistics::{Significance, Statistics};
pub use strand::{Strand, Strands, reverse_complement};
pub use translate::{GeneticCode, Translation};

/// For the other crates of hirsch. Like all hidden items, these may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::alphabet::Composition;
    pub use crate::kernel::band::{Bands, LossLimit, WORD_BASES};
    pub use crate::prefetch::prefetch;
    pub use crate::scoring::{MAX_SCORE, seed_loss};
    pub use crate::search::{
        BuildFilter, Cover, Detail, Filter, Found, SearchPlan, Searched, Window, proven_identity,
    };
    pub use crate::views::CODON;
}
