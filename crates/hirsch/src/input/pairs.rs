//! Which queries are paired with which targets.

use std::fmt::Display;

use hirsch_align::Sequence;
use hirsch_fastx::Record;

use super::Source;
use crate::{Error, Result};

/// Which queries are paired with which targets. Pairs come by query, and then by target.
#[derive(Debug)]
#[non_exhaustive]
pub enum Pairs {
    /// Every query, of the first source, with every target. The targets are held in memory.
    All(Source, Source),
    /// The first query with the first target, the second with the second, and so on.
    Zipped(Source, Source),
    /// Each unordered pair of one source's records, once. The records are held in memory.
    Within(Source),
}

impl Pairs {
    pub(crate) fn queries(&self) -> &Source {
        let (Self::All(queries, _) | Self::Zipped(queries, _) | Self::Within(queries)) = self;
        queries
    }

    /// Applies [`Source::for_aligning`] to the queries.
    pub(crate) fn for_aligning(self) -> Result<Self> {
        Ok(match self {
            Self::All(queries, targets) => Self::All(queries.for_aligning()?, targets),
            Self::Zipped(queries, targets) => Self::Zipped(queries.for_aligning()?, targets),
            Self::Within(queries) => Self::Within(queries.for_aligning()?),
        })
    }
}

/// A query and a target, as read and as encoded.
pub(crate) struct Pair<'a> {
    pub records: [&'a Record; 2],
    pub sequences: (&'a Sequence, &'a Sequence),
}

impl Pair<'_> {
    /// Both records, for a message.
    pub(crate) fn names(&self) -> String {
        let [query, target] = self.records.map(|record| String::from_utf8_lossy(record.name()));
        format!("'{}' against '{}'", query.escape_debug(), target.escape_debug())
    }

    /// An error that names both records.
    pub(crate) fn refuse(&self, cause: impl Display) -> Error {
        Error::at(self.names(), cause)
    }
}
