//! The records of one argument, as a stream.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::{Mutex, Once, PoisonError};

use hirsch_fastx::{Reader, Record, Warning};
use hirsch_report::ReadGroup;

use super::origin::Origin;
use super::{Estimate, memory};
use crate::failure::{Failure, Result};
use crate::status::warn;

/// The bytes of records that are read ahead, to judge the alphabet and the size of the input.
const READ_AHEAD: usize = 1 << 20;

/// The qualities of Phred+64 are all in the first range, and their highest is in the second. Those of
/// Phred+33 reach that high only on instruments that also give low ones, or go higher still.
const PHRED64: [RangeInclusive<u8>; 2] = [b';'..=b'i', b'T'..=b'i'];

/// How an input is read.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Reading {
    /// Its sequences are text.
    pub verbatim: bool,
    pub phred64: bool,
    /// The tags of BAM are kept in any case.
    pub keeps_comments: bool,
}

/// A file, a pipe or a literal sequence.
pub(crate) struct Source {
    origin: Origin,
    ahead: VecDeque<Record>,
    /// `None` if all records are in `ahead`.
    reader: Option<Box<Reader>>,
    read_groups: Vec<ReadGroup>,
    /// The memory that must be free for each letter of a record.
    bytes_per_letter: usize,
}

impl Source {
    /// Opens a path, or standard input for `-`, and reads its first records.
    pub(crate) fn open(path: &Path, reading: Reading) -> Result<Self> {
        let mut reader = if path == "-" {
            Reader::new("standard input", io::stdin())?
        } else {
            Reader::from_path(path)?
        };
        if reading.verbatim {
            reader = reader.verbatim();
        }
        if reading.phred64 {
            reader = reader.with_phred64();
        }
        if reading.keeps_comments || reader.is_bam() {
            reader = reader.with_comments();
        }
        let source = Self::new(reader)?;
        if !reading.phred64 && !source.origin.is_bam {
            source.warn_if_phred64();
        }
        Ok(source)
    }

    /// Reads the first records.
    pub(crate) fn new(mut reader: Reader) -> Result<Self> {
        let origin = Origin::of(&reader);
        let parse = |line: &String| line.parse().map_err(|error| Failure::at(&origin, error));
        let read_groups = reader.read_groups().iter().map(parse).collect::<Result<_>>()?;
        let (mut ahead, mut bytes, bytes_per_letter) = (VecDeque::new(), 0, memory::WORKING);
        // Two records at least, so that a lone genome is known to be alone.
        while bytes < READ_AHEAD || ahead.len() < 2 {
            let Some(record) = read(&mut reader, &origin, bytes_per_letter).transpose()? else {
                return Ok(Self { origin, ahead, reader: None, read_groups, bytes_per_letter });
            };
            bytes += size_of::<Record>() + record.name().len() + record.sequence().len();
            bytes += record.comment().len();
            ahead.push_back(record);
        }
        Ok(Self { origin, ahead, reader: Some(Box::new(reader)), read_groups, bytes_per_letter })
    }

    pub(crate) fn literal(role: &str, letters: &[u8]) -> Self {
        let ahead = [Record::new(role.as_bytes(), letters)].into();
        let origin = Origin::named(format!("the {role}"));
        Self { origin, ahead, reader: None, read_groups: Vec::new(), bytes_per_letter: 0 }
    }

    /// Has its records refused unless there is the memory to align them as queries.
    pub(crate) fn for_aligning(self) -> Result<Self> {
        for record in &self.ahead {
            memory::require(memory::ALIGNING * record.sequence().len(), &self.origin, record)?;
        }
        Ok(Self { bytes_per_letter: memory::ALIGNING, ..self })
    }

    /// Reads the rest into memory and closes the file, so that any number can be held.
    pub(crate) fn closed(mut self) -> Result<Self> {
        if let Some(mut reader) = self.reader.take() {
            while let Some(record) = read(&mut reader, &self.origin, self.bytes_per_letter) {
                self.ahead.push_back(record?);
            }
        }
        Ok(self)
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Those in the header of BAM.
    pub(crate) fn read_groups(&self) -> &[ReadGroup] {
        &self.read_groups
    }

    fn warn_if_phred64(&self) {
        static WARNING: Once = Once::new();
        let qualities = self.sample().filter_map(Record::quality).flatten().copied();
        if qualities.clone().all(|quality| PHRED64[0].contains(&quality))
            && qualities.max().is_some_and(|highest| PHRED64[1].contains(&highest))
        {
            let origin = &self.origin;
            WARNING.call_once(|| {
                warn(format_args!(
                    "{origin}: the qualities look like Phred+64; --phred64 converts them"
                ));
            });
        }
    }

    /// The first records, until the stream is drawn on. An input without them is empty.
    pub(crate) fn sample(&self) -> impl ExactSizeIterator<Item = &Record> + Clone {
        self.ahead.iter()
    }

    pub(crate) fn require_records(&self) -> Result<()> {
        if self.ahead.is_empty() {
            return Err(Failure::Data(format!("{} holds no sequences", self.origin)));
        }
        Ok(())
    }

    pub(crate) fn warn_if_empty(&self) {
        if self.ahead.is_empty() {
            warn(format_args!("{} holds no sequences", self.origin));
        }
    }

    /// The letters in the whole input, judging by the sample.
    pub(crate) fn letters(&self) -> Estimate {
        let seen = self.sample().map(|record| record.sequence().len() as f64).sum();
        match self.reader.as_deref().map(Reader::fraction_read) {
            None => Estimate::About(seen),
            Some(Some(fraction)) => Estimate::About(seen / fraction),
            Some(None) => Estimate::AtLeast(seen),
        }
    }
}

impl Iterator for Source {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.ahead.pop_front() {
            Some(record) => Some(Ok(record)),
            None => read(self.reader.as_mut()?, &self.origin, self.bytes_per_letter),
        }
    }
}

/// The next record, after the warnings that reading it gave rise to.
fn read(reader: &mut Reader, origin: &Origin, bytes_per_letter: usize) -> Option<Result<Record>> {
    let record = reader.next();
    reader.take_warnings().for_each(warn_once);
    Some(record?.map_err(Into::into).and_then(|record| {
        let bytes =
            bytes_per_letter * record.sequence().len() + memory::WORKING * record.comment().len();
        memory::require(bytes, origin, &record).map(|()| record)
    }))
}

/// A file that is both query and target is read twice, and would say everything twice.
fn warn_once(warning: Warning) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if SAID.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.to_string()) {
        warn(warning);
    }
}
