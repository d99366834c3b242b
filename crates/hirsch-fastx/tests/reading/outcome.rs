//! All that reading an input gives, which must not depend on how its bytes arrive.

use std::io::{self, Cursor, Read};

use hirsch_fastx::{Reader, Record, Repair};

/// A pipe at its worst: one byte a read.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Outcome {
    pub records: Vec<Record>,
    pub repairs: Vec<(Repair, Option<u64>)>,
    /// Empty if there is none.
    pub error: String,
}

impl Outcome {
    pub(crate) fn of(bytes: impl AsRef<[u8]>) -> Self {
        let bytes = Cursor::new(bytes.as_ref().to_vec());
        let outcome = Self::of_stream(bytes.clone());
        assert_eq!(outcome, Self::of_stream(Trickle(bytes)));
        outcome
    }

    pub(crate) fn of_stream(input: impl Read + Send + 'static) -> Self {
        let mut outcome = Self::default();
        let mut reader = match Reader::new("in", input) {
            Ok(reader) => reader,
            Err(error) => return Self { error: error.to_string(), ..outcome },
        };
        for record in &mut reader {
            assert_eq!(outcome.error, "", "an error ends the reading");
            match record {
                Ok(record) => outcome.records.push(record),
                Err(error) => outcome.error = error.to_string(),
            }
        }
        outcome.repairs =
            reader.take_warnings().map(|warning| (warning.repair(), warning.line())).collect();
        assert_eq!(reader.take_warnings().count(), 0);
        outcome
    }

    /// `name=letters` for each record of an input that must be accepted.
    pub(crate) fn listing(&self) -> String {
        assert_eq!(self.error, "");
        let show = |record: &Record| {
            format!("{}={}", record.name().escape_ascii(), record.sequence().escape_ascii())
        };
        self.records.iter().map(show).collect::<Vec<_>>().join(" ")
    }
}
