//! Alignments as tables, SAM, BAM, PAF, text for people, and web pages.
//!
//! Every format renders the same [`Record`]. Threads share a [`Report`] and each renders a
//! [`Batch`] of records into a [`Section`]; one [`Writer`] takes the sections in order.
//!
//! ```
//! use hirsch_align::{Aligner, Mode, Scoring};
//! use hirsch_report::{Entry, Format, Record, Report};
//!
//! let aligner = Aligner::new(Scoring::dna(), Mode::Local);
//! let (query, target) = (Entry::new(b"q", b"AC"), Entry::new(b"t", b"GACG"));
//! let alignment = aligner.align(query.letters, target.letters)?;
//!
//! let report = Report::builder(Format::Paf, aligner.scoring()).build()?;
//! let mut batch = report.batch();
//! batch.record(&Record::new(query, target, &alignment))?;
//!
//! let mut writer = report.writer(Vec::new());
//! writer.write(batch.finish())?;
//! let paf = writer.finish()?;
//! assert_eq!(paf, b"q\t2\t0\t2\t+\tt\t4\t1\t3\t2\t2\t255\tAS:i:4\tNM:i:0\tcg:Z:2M\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to find what
//!
//! | To | Use |
//! |---|---|
//! | Choose a format and its options | [`Format`], [`Report::builder`] |
//! | Choose the columns of a table | [`ColumnList`] |
//! | Render an alignment, or all the hits of a query | [`Record`], [`Batch::record`], [`Batch::query`] |
//! | Render a protein's hit in a reading frame | [`Translation`], [`ReportBuilder::translated`] |
//! | Render mapped reads, with MAPQ, mates and supplementary records | [`MappedRead`], [`Batch::read`], [`Batch::pair`] |
//! | Fill in the header of SAM and BAM | [`ReportBuilder::references`], [`ReadGroup`] |
//! | Write the header, the sections and the footer | [`Writer`] |
//! | Show one pair's dynamic-programming table | [`ExplanationReport`] |
//! | Write a distance matrix | [`PhylipWriter`] |
//!
//! In the source, each format has a file or a folder of its name. `table` has TSV, CSV and JSON
//! Lines, and `sam` has BAM too.

mod batch;
mod bed;
mod blast6;
mod blocks;
mod buffers;
mod chosen;
mod columns;
mod covered;
mod diff;
mod distances;
mod error;
mod explain;
mod fasta;
mod field;
mod format;
mod gene;
mod html;
mod mapped;
mod overview;
mod paf;
mod pair;
mod phylip;
mod read_statistics;
mod record;
mod report;
mod sam;
mod sorting;
mod table;
mod tags;
mod translation;
mod writer;

pub use batch::{Batch, Section};
pub use chosen::ColumnList;
pub use diff::{DiffFormat, Differences, Variant};
pub use error::Error;
pub use explain::ExplanationReport;
pub use format::Format;
pub use gene::GeneState;
pub use mapped::{MappedRead, Proof, Supplement};
pub use phylip::PhylipWriter;
pub use read_statistics::ReadStatistics;
pub use record::{Entry, Record};
pub use report::{Report, ReportBuilder};
pub use sam::ReadGroup;
pub use translation::Translation;
pub use writer::Writer;

/// For the other crates of hirsch. Like all hidden items, these may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::blocks::Blocks;
    pub use crate::chosen::Rows;
    pub use crate::covered::Covered;
    pub use crate::diff::{Block, Counts, DiffWriter, Genome, Profile};
    pub use crate::distances::DistanceTable;
    pub use crate::gene::HitNotes;
    pub use crate::overview::{BestHit, Findings, Label, Overview, ReadCounts, Subject};
    pub use crate::sam::{edits, is_standard_reference_name};
    pub use crate::table::tsv_text;
    pub use crate::tags::{has_read_group, is_all_tags};

    /// For a sorter of BAM.
    pub mod sorting {
        pub use crate::sam::bgzf::{MAX_DATA, block_starts, compress, end_marker};
        pub use crate::sorting::{header, records, recycle};
    }
}
