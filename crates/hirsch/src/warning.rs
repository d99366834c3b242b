//! What a job says without stopping.

use std::fmt;

/// Something that the user should know, and that does not stop the job. It prints as one line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) message: String,
}

/// What a [`Warning`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Something in a file was dropped or moved so that it could be read.
    Repair,
    /// A file's qualities look like Phred+64.
    Phred64,
    /// The records, or their names or tags, are unusual.
    Input,
    /// The scoring has no local statistics, so there are no E-values.
    NoEvalues,
    /// Other settings would suit this input better.
    Settings,
}

impl Warning {
    /// What the warning is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
