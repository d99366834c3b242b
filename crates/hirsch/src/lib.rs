//! Exact DNA, RNA and protein alignment at the speed of heuristics.
//!
//! This crate runs whole jobs: it streams the input, computes on all cores, and gives the results
//! in input order. The `hirsch` command is built on it, behind the default feature `cli`.
//!
//! # One pair
//!
//! Four crates lie beneath the jobs, and are re-exported: [`align`] for scores and alignments,
//! [`fastx`] for reading, [`map`] for the index and the mapping of reads, and [`report`] for the
//! formats. A single pair needs only the first.
//!
//! ```
//! use hirsch::align::{Aligner, Mode, Scoring};
//!
//! let aligner = Aligner::new(Scoring::dna(), Mode::Global);
//! assert_eq!(aligner.align(b"GCAAAT", b"GCAAAAT")?.cigar.to_string(), "2=1D4=");
//! # Ok::<(), hirsch::Error>(())
//! ```
//!
//! # A job
//!
//! A job takes its records from a [`Source`]: a file, a pipe, or memory. It runs on a [`Runner`],
//! which has the threads, the callbacks for progress and warnings, and the [`CancelToken`].
//!
//! | Job | Finds | Prepared once, and shared |
//! |---|---|---|
//! | [`AlignJob`] | an optimal alignment of each of some [`Pairs`] | |
//! | [`SearchJob`] | each query's best targets | [`Database`] |
//! | [`MapJob`] | each read's place in a reference, with a proven bound | [`Mapper`] |
//! | [`FindJob`] | every occurrence of some patterns within k edits | [`Patterns`] |
//! | [`DistanceJob`] | an edit distance or other metric of each pair | |
//!
//! Each job ends in one of two ways, and returns a summary. `write` renders the results in a
//! [format](report::Format) to any writer, and `for_each` hands them to a closure as values.
//!
//! ```
//! use hirsch::align::{Aligner, Mode, Scoring};
//! use hirsch::report::Format;
//! use hirsch::{Database, Runner, SearchJob, SearchOptions, Source};
//!
//! let runner = Runner::new().with_threads(2)?;
//! let targets = Source::from_sequences("targets", [("a", "TTTTTTTT"), ("b", "CCGATTACAGG")]);
//! let database = Database::new([targets], Aligner::new(Scoring::dna(), Mode::Local), &runner)?;
//! let search = || {
//!     let queries = Source::from_sequences("queries", [("q", "GATTACA")]);
//!     SearchJob::new(&database, queries).with_options(SearchOptions::default().top(1))
//! };
//!
//! let mut table = Vec::new();
//! search().write(&mut table, Format::Blast6, &runner)?;
//! assert!(table.starts_with(b"q\tb\t100.000\t7\t"));
//!
//! let summary = search().for_each(&runner, |found| {
//!     assert_eq!((found.hits[0].target.name(), found.hits[0].score), (&b"b"[..], 14));
//!     Ok(())
//! })?;
//! assert_eq!((summary.queries, summary.hits), (1, 1));
//! # Ok::<(), hirsch::Error>(())
//! ```
//!
//! The writer and the closure are called on the calling thread, so neither has to be `Send`. An
//! error from either ends the job, as [`Error::Cancelled`] can to stop it early. The results are
//! the same on any number of threads.

// The command line names the library as any other program does.
#[cfg(feature = "cli")]
extern crate self as hirsch;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod describe;
mod error;
mod estimate;
mod forecast;
mod input;
mod jobs;
mod output;
mod pipeline;
mod runner;
mod settings;
mod sort;
mod warning;

pub use error::{Error, Result};
pub use estimate::Estimate;
pub use forecast::{Forecast, WorkUnit};
pub use hirsch_align as align;
pub use hirsch_fastx as fastx;
pub use hirsch_map as map;
pub use hirsch_report as report;
pub use input::{
    Collection, IndexedReference, Pairs, ReadOptions, ReferenceSource, Shard, Source, Targets,
    choose_alphabet,
};
pub use jobs::align::{AlignJob, AlignSummary, AlignedPair};
pub use jobs::diff::{DiffJob, DiffSummary, Differ};
pub use jobs::distance::{DistanceJob, DistanceSummary, MeasuredPair};
pub use jobs::find::{FindJob, FindOptions, FindSummary, PatternHit, Patterns};
pub use jobs::map::{Lane, MapJob, MapOptions, MapSummary, Mapper, ReadMapping};
pub use jobs::search::{
    Database, QueryHits, SearchJob, SearchOptions, SearchSummary, StreamingSearchJob, TargetHit,
};
pub use output::ReportOptions;
pub use runner::{CancelToken, Runner};
pub use sort::{BamIndex, SortOptions};
pub use warning::{Warning, WarningKind};

/// For the command line and the Python module. Like all hidden items, these may change in any
/// release.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::{AlphabetSample, choose_pair_alphabet};
    pub use crate::jobs::search::aligned_amino_acids;
    pub use crate::output::edit_scoring;
    pub use crate::settings::*;
}
