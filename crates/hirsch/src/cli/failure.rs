//! The ways a run can end early, and their exit statuses.

use std::fmt::Display;

use crate::cli::warnings::say;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The flags are wrong, or contradict each other.
    Usage(String),
    /// An input is bad, or reading it failed.
    Data(String),
    /// Writing failed.
    Write(String),
    /// The reader of the output closed the pipe, as `head` does. The run then ends quietly, with
    /// success.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    /// Bad data, and where it is.
    pub(crate) fn at(place: impl Display, cause: impl Display) -> Self {
        Self::Data(format!("{place}: {cause}"))
    }

    /// What went wrong.
    pub(crate) fn cause(&self) -> &str {
        match self {
            Self::Usage(message) | Self::Data(message) | Self::Write(message) => message,
            Self::ClosedPipe => "the output was closed",
        }
    }

    /// Tells the user, and gives the exit status.
    pub(crate) fn report(self) -> u8 {
        let (message, status) = match self {
            Self::Usage(message) => (message, 2),
            Self::Data(message) | Self::Write(message) => (message, 1),
            Self::ClosedPipe => return 0,
        };
        say(format_args!("error: {message}"));
        status
    }
}

impl From<hirsch::Error> for Failure {
    fn from(error: hirsch::Error) -> Self {
        match error {
            hirsch::Error::Usage(message) => Self::Usage(message),
            hirsch::Error::Write(error) => Self::Write(error.to_string()),
            spill @ hirsch::Error::Spill { .. } => Self::Write(spill.to_string()),
            other => Self::Data(other.to_string()),
        }
    }
}

impl From<hirsch::align::Error> for Failure {
    fn from(error: hirsch::align::Error) -> Self {
        Self::Data(error.to_string())
    }
}

impl From<hirsch::report::Error> for Failure {
    fn from(error: hirsch::report::Error) -> Self {
        Self::Data(error.to_string())
    }
}
