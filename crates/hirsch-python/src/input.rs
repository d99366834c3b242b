//! Sequences from Python: one at a time, or a collection as a job's input.

use std::borrow::Cow;
use std::iter;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};

use hirsch::fastx::Record;
use hirsch::{Error, ReadOptions, Runner, Source};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyIterator, PyString};

use crate::results;

/// The bytes of records that are drawn from an iterable at a time. More wake the job less often,
/// and read further ahead of its results.
const BATCH_BYTES: usize = 1 << 18;

/// The letters of a plain `str` or `bytes`, which need no copy.
fn plain_letters<'a>(sequence: &'a Bound<'_, PyAny>) -> PyResult<Option<&'a [u8]>> {
    match sequence.cast::<PyString>() {
        Ok(text) => Ok(Some(text.to_str()?.as_bytes())),
        Err(_) => Ok(sequence.cast::<PyBytes>().ok().map(|bytes| bytes.as_bytes())),
    }
}

pub(crate) fn letters<'a>(sequence: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, [u8]>> {
    Ok(match plain_letters(sequence)? {
        Some(letters) => letters.into(),
        None => record(sequence, "")?.sequence().to_vec().into(),
    })
}

/// A sequence as a record. One without a name of its own gets `name`.
pub(crate) fn record(sequence: &Bound<'_, PyAny>, name: &str) -> PyResult<Record> {
    static CONVERT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Some(letters) = plain_letters(sequence)? {
        return Ok(Record::new(name.as_bytes(), letters));
    } else if let Ok(record) = sequence.cast::<results::Record>() {
        return record.get().for_library(sequence.py());
    }
    let convert = CONVERT.import(sequence.py(), "hirsch._inputs", "as_native_sequence")?;
    record(&convert.call1((sequence,))?, name)
}

/// A collection, as the job's thread gets it.
pub(crate) enum Input {
    File(PathBuf),
    Iterable { name: &'static str, feed: usize, batches: Receiver<Vec<Record>> },
}

/// Draws the records of an [`Input::Iterable`] on Python's thread.
pub(crate) struct Feed {
    items: Py<PyIterator>,
    batches: Sender<Vec<Record>>,
    drawn: usize,
    /// Sequences without names are numbered from 1, with this many to a number.
    pub per_number: usize,
}

impl Input {
    /// Takes a path, or an iterator whose feed is added to `feeds`. Messages call that `name`.
    pub(crate) fn new(
        input: &Bound<'_, PyAny>,
        name: &'static str,
        feeds: &mut Vec<Feed>,
    ) -> PyResult<Self> {
        let Ok(items) = input.cast::<PyIterator>() else { return input.extract().map(Self::File) };
        let (sender, batches) = channel();
        feeds.push(Feed {
            items: items.clone().unbind(),
            batches: sender,
            drawn: 0,
            per_number: 1,
        });
        Ok(Self::Iterable { name, feed: feeds.len() - 1, batches })
    }

    /// `request` asks Python's thread for the next batch of a feed.
    pub(crate) fn open(
        self,
        options: ReadOptions,
        runner: &Runner,
        request: impl Fn(usize) + Send + 'static,
    ) -> hirsch::Result<Source> {
        let (name, feed, batches) = match self {
            Self::File(path) => return options.open(path, runner),
            Self::Iterable { name, feed, batches } => (name, feed, batches),
        };
        request(feed);
        let mut batch = Vec::new().into_iter();
        let next = move || {
            if batch.len() == 0 {
                let Ok(records) = batches.recv() else { return Some(Err(Error::Cancelled)) };
                if !records.is_empty() {
                    request(feed);
                }
                batch = records.into_iter();
            }
            batch.next().map(Ok)
        };
        Source::from_stream(name, iter::from_fn(next), runner)
    }
}

impl Feed {
    /// Sends the next batch, which is empty at the iterator's end.
    pub(crate) fn supply(&mut self, py: Python<'_>) -> PyResult<()> {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        for item in self.items.bind(py).clone() {
            let record = record(&item?, &(self.drawn / self.per_number + 1).to_string())?;
            self.drawn += 1;
            bytes += size_of::<Record>() + record.sequence().len();
            batch.push(record);
            if bytes >= BATCH_BYTES {
                break;
            }
        }
        // The receiver is gone only if the job has failed, and its error is on the way.
        let _ = self.batches.send(batch);
        Ok(())
    }
}
