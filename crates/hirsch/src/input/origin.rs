//! Naming a record's place in a message.

use std::fmt;

use hirsch_align::{Alphabet, Scoring, Sequence};
use hirsch_fastx::{Reader, Record};

use crate::{Error, Result};

/// What messages call an input.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    name: String,
    pub is_bam: bool,
    /// Whether a message names a record that has no line number. False for a literal sequence,
    /// whose name is made up.
    names_records: bool,
}

impl Origin {
    pub(super) fn named(name: String) -> Self {
        Self { name, is_bam: false, names_records: false }
    }

    pub(super) fn in_memory(name: String) -> Self {
        Self { name, is_bam: false, names_records: true }
    }

    pub(super) fn of(reader: &Reader) -> Self {
        Self {
            name: reader.name().to_owned(),
            is_bam: reader.is_bam(),
            names_records: reader.is_bam(),
        }
    }

    /// Encodes one of the input's records. An error names the input, the line and the record.
    pub(crate) fn encode(&self, record: &Record, scoring: &Scoring) -> Result<Sequence> {
        scoring.encode(record.sequence()).map_err(|error| {
            let hint = match error {
                hirsch_align::Error::Letter { letter, alphabet: Alphabet::Dna, .. }
                    if letter.is_ascii_alphabetic() =>
                {
                    "; for proteins, set --alphabet protein"
                }
                _ => "",
            };
            let line = match error {
                hirsch_align::Error::Letter { index, .. } => record.line_of(index),
                hirsch_align::Error::Unscored { letter, .. } => first_line_with(record, letter),
                _ => None,
            };
            let place = self.place_at(record, line.or(record.line()));
            Error::Data(format!("{place}: {error}{hint}"))
        })
    }

    pub(crate) fn place(&self, record: &Record) -> String {
        self.place_at(record, record.line())
    }

    fn place_at(&self, record: &Record, line: Option<u64>) -> String {
        let name = String::from_utf8_lossy(record.name());
        match line {
            Some(line) => format!("{self}: line {line}: record '{}'", name.escape_debug()),
            None if self.names_records => format!("{self}: record '{}'", name.escape_debug()),
            None => self.to_string(),
        }
    }
}

/// The first line of the record that holds the letter.
fn first_line_with(record: &Record, letter: char) -> Option<u64> {
    let is_letter = |&byte: &u8| char::from(byte).eq_ignore_ascii_case(&letter);
    record.line_of(record.sequence().iter().position(is_letter)?)
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
