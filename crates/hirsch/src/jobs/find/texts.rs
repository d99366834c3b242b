//! The texts of several files, as one stream.

use std::iter;
use std::path::PathBuf;
use std::sync::Arc;

use hirsch_fastx::Record;

use crate::input::Origin;
use crate::{Estimate, ReadOptions, Result, Runner, Source};

/// A text, with the input that it came from.
pub(super) type Text = (Arc<Origin>, Record);

/// The files of texts. Only the first is open at the start, since each open file holds its first
/// records in memory.
#[derive(Debug)]
pub(super) struct Texts {
    pub first: Source,
    pub others: Vec<(PathBuf, ReadOptions)>,
}

impl Texts {
    pub(super) fn letters(&self) -> Estimate {
        match self.first.letters() {
            Estimate::About(letters) if !self.others.is_empty() => Estimate::AtLeast(letters),
            letters => letters,
        }
    }

    pub(super) fn sources(self, runner: &Runner) -> impl Iterator<Item = Result<Source>> {
        let others = self.others.into_iter().map(|(path, options)| options.open(path, runner));
        iter::once(Ok(self.first)).chain(others)
    }

    pub(super) fn records(self, runner: &Runner) -> impl Iterator<Item = Result<Text>> {
        self.sources(runner).flat_map(|source| {
            let source = source.and_then(|source| source.require_records().map(|()| source));
            let (records, error) = match source {
                Ok(source) => {
                    let origin = Arc::new(source.origin().clone());
                    (Some(source.map(move |record| Ok((origin.clone(), record?)))), None)
                }
                Err(error) => (None, Some(Err(error))),
            };
            records.into_iter().flatten().chain(error)
        })
    }
}
