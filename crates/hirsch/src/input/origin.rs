//! Naming a record's place in a message.

use std::fmt;

use hirsch_align::{Alphabet, Error, Scoring, Sequence};
use hirsch_fastx::{Reader, Record};

use crate::failure::{Failure, Result};

/// What messages call an input.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    name: String,
    /// Its records have names to be told by, but no lines.
    pub is_bam: bool,
}

impl Origin {
    pub(super) fn named(name: String) -> Self {
        Self { name, is_bam: false }
    }

    pub(super) fn of(reader: &Reader) -> Self {
        Self { name: reader.name().to_owned(), is_bam: reader.is_bam() }
    }

    /// Encodes one of the input's records. An error names the input, the line and the record.
    pub(crate) fn encode(&self, record: &Record, scoring: &Scoring) -> Result<Sequence> {
        scoring.encode(record.sequence()).map_err(|error| {
            let hint = match error {
                Error::Letter { letter, alphabet: Alphabet::Dna, .. }
                    if letter.is_ascii_alphabetic() =>
                {
                    "; for proteins, set --alphabet protein"
                }
                _ => "",
            };
            let line = match error {
                Error::Letter { index, .. } => record.line_of(index),
                Error::Unscored { letter, .. } => first(record, letter),
                _ => None,
            };
            let place = self.place_at(record, line.or(record.line()));
            Failure::Data(format!("{place}: {error}{hint}"))
        })
    }

    pub(crate) fn place(&self, record: &Record) -> String {
        self.place_at(record, record.line())
    }

    fn place_at(&self, record: &Record, line: Option<u64>) -> String {
        let name = String::from_utf8_lossy(record.name());
        match line {
            Some(line) => format!("{self}: line {line}: record '{}'", name.escape_debug()),
            None if self.is_bam => format!("{self}: record '{}'", name.escape_debug()),
            None => self.to_string(),
        }
    }
}

/// The first line of the record that holds the letter.
fn first(record: &Record, letter: char) -> Option<u64> {
    let is_it = |&byte: &u8| char::from(byte).eq_ignore_ascii_case(&letter);
    record.line_of(record.sequence().iter().position(is_it)?)
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
