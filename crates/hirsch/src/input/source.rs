//! The records of one input, of which the first are read ahead as a sample.

use std::collections::VecDeque;
use std::fmt;
use std::path::PathBuf;

use hirsch_align::{Scoring, Sequence};
use hirsch_fastx::{Reader, Record};

use super::stream::{Records, Stream};
use super::{Origin, ReadOptions, memory};
use crate::{Error, Estimate, Result, Runner};

/// The bytes of records that are read ahead, to judge the alphabet and the size of the input.
const READ_AHEAD: usize = 1 << 20;

/// A record takes about as much memory as this many of its letters, beside those.
const LETTERS_PER_RECORD: usize = 64;

/// An iterator over the records of a file, a pipe or memory. It prints as its name in messages.
///
/// A file's first megabyte is read when it is opened, and the rest as a job needs it.
pub struct Source {
    origin: Origin,
    ahead: VecDeque<Record>,
    /// `None` if all records are in `ahead`.
    rest: Option<Box<Stream>>,
    header_lines: Vec<Vec<u8>>,
    /// The memory that must be free for each letter of a record.
    bytes_per_letter: usize,
    /// The regular file that it was opened from, and how, if it can be opened again.
    pub(super) file: Option<(PathBuf, ReadOptions)>,
}

impl Source {
    /// The records of a reader, which can be over any stream of bytes.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_reader(reader: Reader, runner: &Runner) -> Result<Self> {
        let mut source = Self::held(Origin::of(&reader), VecDeque::new());
        source.header_lines = reader.header_lines().to_vec();
        source.read_ahead(Records::File(Box::new(reader)), runner)
    }

    /// The records of an iterator, which a job advances on its reading thread. Messages call the
    /// input `name`.
    ///
    /// # Errors
    ///
    /// Any error among the first megabyte of records, which are read at once.
    pub fn from_stream(
        name: &str,
        records: impl Iterator<Item = Result<Record>> + Send + 'static,
        runner: &Runner,
    ) -> Result<Self> {
        Self::from_records(name, []).read_ahead(Records::Iterator(Box::new(records.fuse())), runner)
    }

    pub(super) fn read_ahead(mut self, records: Records, runner: &Runner) -> Result<Self> {
        let mut stream = Stream::new(records, runner);
        let mut bytes = 0;
        // Read at least two records, so that a file with one long record is read to its end, and
        // its size is known exactly.
        while bytes < READ_AHEAD || self.ahead.len() < 2 {
            let record = stream.read(None, &self.origin, self.bytes_per_letter).transpose()?;
            let Some(record) = record else { return Ok(self) };
            bytes += memory::of_record(&record);
            self.ahead.push_back(record);
        }
        Ok(Self { rest: Some(Box::new(stream)), ..self })
    }

    /// Records in memory. Messages call the input `name`.
    pub fn from_records(name: &str, records: impl IntoIterator<Item = Record>) -> Self {
        Self::held(Origin::in_memory(name.to_owned()), records.into_iter().collect())
    }

    /// Sequences in memory, each as its name and its letters. Messages call the input `name`.
    pub fn from_sequences(
        name: &str,
        sequences: impl IntoIterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
    ) -> Self {
        let records = sequences.into_iter();
        Self::from_records(
            name,
            records.map(|(id, letters)| Record::new(id.as_ref(), letters.as_ref())),
        )
    }

    /// One sequence that is named after its `role`, such as `query`.
    pub fn literal(role: &str, letters: &[u8]) -> Self {
        let record = Record::new(role.as_bytes(), letters);
        Self::held(Origin::named(format!("the {role}")), [record].into())
    }

    pub(super) fn held(origin: Origin, ahead: VecDeque<Record>) -> Self {
        let bytes_per_letter = memory::WORKING;
        Self { origin, ahead, rest: None, header_lines: Vec::new(), bytes_per_letter, file: None }
    }

    /// Makes reading fail at any record that is too long to align as a query in the memory
    /// available. Jobs do this to their queries; calling it first gives the error before any
    /// targets are read.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if one of the first records is too large.
    #[doc(hidden)]
    pub fn for_aligning(self) -> Result<Self> {
        if self.bytes_per_letter != memory::ALIGNING {
            for record in &self.ahead {
                memory::require(memory::ALIGNING * record.sequence().len(), &self.origin, record)?;
            }
        }
        Ok(Self { bytes_per_letter: memory::ALIGNING, ..self })
    }

    /// Reads the rest into memory and closes the file, so that any number of sources can be held.
    ///
    /// # Errors
    ///
    /// [`Error::Read`] if a record is broken.
    pub fn into_memory(mut self) -> Result<Self> {
        if let Some(mut stream) = self.rest.take() {
            while let Some(record) = stream.read(None, &self.origin, self.bytes_per_letter) {
                self.ahead.push_back(record?);
            }
        }
        Ok(self)
    }

    /// Takes out the next records, until they have so many `letters`, which are counted down.
    pub(crate) fn take_letters(&mut self, letters: &mut usize) -> Result<Self> {
        let mut taken = VecDeque::new();
        while *letters > 0
            && let Some(record) = self.next().transpose()?
        {
            *letters = letters.saturating_sub(record.sequence().len() + LETTERS_PER_RECORD);
            taken.push_back(record);
        }
        Ok(Self::held(self.origin.clone(), taken))
    }

    /// Refuses an input without records. Call it before any record is taken.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if it has none.
    pub(crate) fn require_records(&self) -> Result<()> {
        if self.ahead.is_empty() {
            return Err(Error::Data(format!("{self} holds no sequences")));
        }
        Ok(())
    }

    /// Whether the input is BAM whose first reads are flagged as first and as second mates.
    pub fn has_mates(&self) -> bool {
        [1, 2].into_iter().all(|mate| self.sample().any(|read| read.mate() == Some(mate)))
    }

    /// Where one of its records is, for a message: the input, the line and the name.
    #[cfg(feature = "cli")]
    pub(crate) fn place(&self, record: &Record) -> String {
        self.origin.place(record)
    }

    /// Encodes one of its records.
    ///
    /// # Errors
    ///
    /// [`Error::Data`], with the input and the line, for a letter that the scoring lacks.
    #[doc(hidden)]
    pub fn encode(&self, record: &Record, scoring: &Scoring) -> Result<Sequence> {
        self.origin.encode(record, scoring)
    }

    /// The next record, in the buffers of `spare` if it has yet to be read.
    pub(super) fn next_into(&mut self, spare: Option<Record>) -> Option<Result<Record>> {
        match self.ahead.pop_front() {
            Some(record) => Some(Ok(record)),
            None => self.rest.as_mut()?.read(spare, &self.origin, self.bytes_per_letter),
        }
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The lines of the header of BAM that a report takes over.
    pub(crate) fn header_lines(&self) -> &[Vec<u8>] {
        &self.header_lines
    }

    /// The records that were read ahead and not yet taken. Until records are taken, there are none
    /// only if the input is empty.
    pub(crate) fn sample(&self) -> impl ExactSizeIterator<Item = &Record> + Clone {
        self.ahead.iter()
    }

    /// The letters in the whole input, judging by the sample.
    pub(crate) fn letters(&self) -> Estimate {
        let seen = self.sample().map(|record| record.sequence().len() as f64).sum();
        match self.rest.as_ref().map(|stream| stream.fraction_read()) {
            None => Estimate::About(seen),
            Some(Some(fraction)) => Estimate::About(seen / fraction),
            Some(None) => Estimate::AtLeast(seen),
        }
    }
}

impl Iterator for Source {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_into(None)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.origin.fmt(f)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("origin", &self.origin).finish_non_exhaustive()
    }
}
