//! The index as a file, whose layout `docs/index.md` gives.
//!
//! It is written and read in one pass, so a pipe will do. The header has a checksum of its own, so
//! that no damaged count is acted on.

mod read;
#[cfg(test)]
mod tests;
mod write;

use std::io;

use crate::Index;

const VERSION: u32 = 1;

/// The letters by their four-bit codes, which are BAM's. Code 0 fills a record's last byte.
const LETTERS: &[u8; 16] = b"=ACMGRSVTWYHKDBN";

/// The most bytes that are converted at a time.
const BLOCK: usize = 1 << 16;

impl Index {
    /// The bytes that an index file starts with, and no FASTA or FASTQ file does.
    pub const MAGIC: [u8; 8] = *b"\x89HIRSCH\n";
}

/// Why an index file was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// It does not start with [`Index::MAGIC`].
    #[error("this is no hirsch index")]
    NoIndex,
    /// It is of this version of the format, which is a later one.
    #[error(
        "the index is of version {0}, newer than version {VERSION} that this hirsch reads; \
         update hirsch, or index the reference again"
    )]
    Newer(u32),
    /// It ends early.
    #[error("the index is cut short; index the reference again")]
    CutShort,
    /// It is not as it was written.
    #[error("the index is damaged ({0}); index the reference again")]
    Damaged(&'static str),
    /// It could not be read, or held in memory.
    #[error(transparent)]
    Io(io::Error),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::CutShort } else { Self::Io(error) }
    }
}
