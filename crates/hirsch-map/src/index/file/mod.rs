//! The index as a file, whose layout `docs/index.md` gives.
//!
//! It is written in one pass, so a pipe will do, and is read in place. The header has a checksum of
//! its own, so that no damaged count is acted on.

mod header;
mod read;
#[cfg(test)]
mod tests;
mod version_1;
mod write;

use std::io;

use crate::Index;

/// The version that is written.
const VERSION: u32 = 2;

const OUT_OF_RANGE: FileError = FileError::Damaged("it holds an impossible value");
const MISMATCH: FileError = FileError::Damaged("its checksum does not match");
const GOES_ON: FileError = FileError::Damaged("it goes on after its end");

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

/// The CRC-32 of some bytes, as it is stored.
fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

fn check(bytes: &[u8], stored: &[u8]) -> Result<(), FileError> {
    if checksum(bytes) == stored { Ok(()) } else { Err(MISMATCH) }
}
