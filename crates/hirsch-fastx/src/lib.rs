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

mod decompress;
mod error;
mod layout;
mod lines;
mod parse;
mod reader;
mod record;
mod stream;
mod warning;

pub use error::{Cause, Error};
pub use reader::Reader;
pub use record::Record;
pub use warning::{Repair, Warning};
