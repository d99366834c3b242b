//! The one error type.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;

/// A result whose error is this crate's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job, or a step in preparing one, ended early.
///
/// An error prints as the message that the command line shows, so any advice in it names flags. The
/// errors of hirsch's four other crates convert into this type.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The settings are wrong, or contradict each other.
    #[error("{0}")]
    Usage(String),
    /// An input cannot be opened or parsed.
    #[error(transparent)]
    Read(#[from] hirsch_fastx::Error),
    /// An input's records cannot be used, or there are not the resources for them.
    #[error("{0}")]
    Data(String),
    /// Writing failed. Any [`io::Error`] converts into this, so a callback can return one with `?`.
    #[error(transparent)]
    Write(#[from] io::Error),
    /// The records that [sorting](crate::SortOptions) cannot hold could not be kept on disk.
    #[error("cannot spill to {} while sorting: {error}; TMPDIR names another folder", folder.display())]
    Spill {
        /// The folder of the temporary file.
        folder: PathBuf,
        /// What went wrong with that file.
        error: io::Error,
    },
    /// The job was [cancelled](crate::CancelToken).
    #[error("the job was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    /// Bad data, and where it is.
    pub(crate) fn at(place: impl Display, cause: impl Display) -> Self {
        Self::Data(format!("{place}: {cause}"))
    }
}

impl From<hirsch_align::Error> for Error {
    fn from(error: hirsch_align::Error) -> Self {
        Self::Data(error.to_string())
    }
}

impl From<hirsch_map::Error> for Error {
    fn from(error: hirsch_map::Error) -> Self {
        Self::Data(error.to_string())
    }
}

impl From<hirsch_map::FileError> for Error {
    fn from(error: hirsch_map::FileError) -> Self {
        Self::Data(error.to_string())
    }
}

impl From<hirsch_report::Error> for Error {
    fn from(error: hirsch_report::Error) -> Self {
        use hirsch_report::Error::{Alphabet, Columns, Fractional, NeedsAlignments, Translated};
        match error {
            Alphabet { .. }
            | NeedsAlignments(_)
            | Translated(_)
            | Columns(_)
            | Fractional { .. } => Self::usage(error),
            _ => Self::Data(error.to_string()),
        }
    }
}
