//! Sequence records from files and pipes, plain or compressed: FASTA, FASTQ, GenBank, EMBL and
//! unaligned BAM.
//!
//! Compression (gzip, BGZF, bzip2, xz, zstd), encoding and format are told by content. The input is
//! read once, from start to end. Files as editors and web pages leave them are repaired, with a
//! [`Warning`] if something is dropped or moved; broken ones give an [`Error`] with the line.
//!
//! ```
//! use hirsch_fastx::Reader;
//!
//! let mut reader = Reader::new("sample.fa", &b">one first\r\nACGT\r\nAC\r\n"[..])?;
//! let record = reader.next().unwrap()?;
//! assert_eq!((record.name(), record.sequence()), (&b"one"[..], &b"ACGTAC"[..]));
//! # Ok::<(), hirsch_fastx::Error>(())
//! ```
//!
//! # Where to find what
//!
//! | To | Use |
//! |---|---|
//! | Open a file, or read from a pipe or from memory | [`Reader::from_path`], [`Reader::new`] |
//! | Read without an allocation for each record | [`Reader::read_record`] |
//! | Get a name, letters and qualities | [`Record`] |
//! | Keep header comments, read free text, or convert Phred+64 | [`Reader::with_comments`], [`Reader::verbatim`], [`Reader::with_phred64`] |
//! | Learn what was repaired | [`Reader::take_warnings`], [`Repair`] |
//! | Learn why an input was refused | [`Error`], [`Cause`] |
//!
//! In the source, bytes pass through `decompress`, then `lines`, then `parse`, which has a file for
//! each format.

mod decompress;
mod error;
mod features;
mod layout;
mod lines;
mod parse;
mod reader;
mod record;
mod stream;
mod warning;

pub use error::{Cause, Error};
pub use features::CodingSequence;
pub use reader::Reader;
pub use record::Record;
pub use warning::{Repair, Warning};
