//! The targets of a search, which are held if they are few, and else read again as often as needed.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::PathBuf;

use hirsch_fastx::Record;

use super::alphabet::{RECORDS, sampled_letters};
use super::stream::Records;
use super::{ReadOptions, Source, memory};
use crate::{Error, Result, Runner};

/// The bytes of records that are held by default.
const DEFAULT_HELD_BYTES: usize = 48 << 20;

/// The targets of a [`StreamingSearchJob`](crate::StreamingSearchJob), of any size.
///
/// Each source is read to its end when it is added, since E-values need the size of the whole. Once
/// too much is held, a file is left to be read again, and any other source is copied to a temporary
/// file, which goes when this does.
#[derive(Debug)]
pub struct Targets {
    /// Each source, whole if it is held, and else with enough records to tell its alphabet.
    samples: Vec<Source>,
    stores: Vec<Store>,
    count: usize,
    letters: u64,
    held_bytes: usize,
    pub(crate) max_held_bytes: usize,
}

#[derive(Debug)]
enum Store {
    Held,
    File(PathBuf, ReadOptions),
    /// A temporary file with so many records.
    Copy(File, usize),
}

impl Default for Targets {
    fn default() -> Self {
        Self::holding(DEFAULT_HELD_BYTES)
    }
}

impl Targets {
    /// No targets yet. Up to about so many bytes of them will be held, and a search of more works
    /// in blocks of that order. The default is 48 MiB.
    pub fn holding(bytes: usize) -> Self {
        let (samples, stores) = Default::default();
        Self { samples, stores, count: 0, letters: 0, held_bytes: 0, max_held_bytes: bytes }
    }

    /// Reads a source, from which no record may have been taken, and adds its records.
    ///
    /// # Errors
    ///
    /// If it is broken, or the temporary file cannot be written.
    pub fn add(&mut self, mut source: Source) -> Result<()> {
        let (origin, first) = (source.origin().clone(), self.count);
        let (mut records, mut bytes) = (VecDeque::new(), self.held_bytes);
        while bytes <= self.max_held_bytes {
            let Some(record) = source.next().transpose()? else {
                self.held_bytes = bytes;
                self.stores.push(Store::Held);
                self.samples.push(Source::held(origin, records));
                return Ok(());
            };
            bytes += memory::of_record(&record);
            self.count(&record);
            records.push_back(record);
        }
        let sample = records.iter().take(RECORDS);
        let sample = sample.map(|record| Record::new(record.name(), sampled_letters(record)));
        self.samples.push(Source::held(origin, sample.collect()));
        let store = if let Some((path, options)) = source.file.take() {
            drop(records);
            source.try_for_each(|record| record.map(|record| self.count(&record)))?;
            Store::File(path, options)
        } else {
            let mut copy = BufWriter::new(tempfile::tempfile().map_err(copy_failed)?);
            records.into_iter().try_for_each(|record| write(&record, &mut copy))?;
            for record in source {
                write(&record.inspect(|record| self.count(record))?, &mut copy)?;
            }
            let copy = copy.into_inner().map_err(|error| copy_failed(error.into_error()))?;
            Store::Copy(copy, self.count - first)
        };
        self.stores.push(store);
        Ok(())
    }

    /// The number of targets.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The number of letters in all targets.
    pub fn letters(&self) -> u64 {
        self.letters
    }

    /// The start of each source, for [`choose_alphabet`](crate::choose_alphabet).
    pub fn samples(&self) -> &[Source] {
        &self.samples
    }

    pub(crate) fn are_held(&self) -> bool {
        self.stores.iter().all(|store| matches!(store, Store::Held))
    }

    /// The sources from their starts, one after the other. Only one may be read at a time.
    pub(crate) fn sources(&self, runner: &Runner) -> impl Iterator<Item = Result<Source>> {
        let runner = runner.silent();
        self.stores.iter().zip(&self.samples).map(move |(store, sample)| {
            let held = |records| Source::held(sample.origin().clone(), records);
            match *store {
                Store::Held => Ok(held(sample.sample().cloned().collect())),
                Store::File(ref path, options) => options.open(path, &runner),
                Store::Copy(ref file, count) => {
                    let mut file = BufReader::new(file.try_clone().map_err(copy_failed)?);
                    file.rewind().map_err(copy_failed)?;
                    let records = (0..count).map(move |_| read(&mut file).map_err(copy_failed));
                    held(VecDeque::new()).read_ahead(Records::Iterator(Box::new(records)), &runner)
                }
            }
        })
    }

    /// The sources, all in memory.
    pub(crate) fn into_memory(self, runner: &Runner) -> Result<Vec<Source>> {
        match self.are_held() {
            true => Ok(self.samples),
            false => self.sources(runner).map(|source| source?.into_memory()).collect(),
        }
    }

    fn count(&mut self, record: &Record) {
        self.count += 1;
        self.letters += record.sequence().len() as u64;
    }
}

/// Writes what a search needs of a target: each part after its length.
fn write(record: &Record, copy: &mut impl Write) -> Result<()> {
    [record.name(), record.sequence(), record.comment()].into_iter().try_for_each(|part| {
        let length = part.len().to_ne_bytes();
        copy.write_all(&length).and_then(|()| copy.write_all(part)).map_err(copy_failed)
    })
}

fn read(copy: &mut impl Read) -> io::Result<Record> {
    let mut part = || {
        let mut length = [0; size_of::<usize>()];
        copy.read_exact(&mut length)?;
        let mut bytes = vec![0; usize::from_ne_bytes(length)];
        copy.read_exact(&mut bytes).map(|()| bytes)
    };
    Ok(Record::new(&part()?, &part()?).with_comment(&part()?))
}

fn copy_failed(error: io::Error) -> Error {
    Error::Data(format!(
        "cannot keep a copy of the targets in {}: {error}; give them as a file, or set TMPDIR",
        std::env::temp_dir().display()
    ))
}
