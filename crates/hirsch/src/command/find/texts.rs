//! The texts of several files, as one stream.

use std::iter;
use std::path::PathBuf;
use std::sync::Arc;

use hirsch_align::Alphabet;
use hirsch_fastx::Record;

use crate::failure::Result;
use crate::input::{Estimate, Origin, Reading, Source};

/// Only the first file is open at the start, since an open one holds its first records.
pub(super) struct Texts<'a> {
    pub first: Source,
    others: &'a [PathBuf],
    reading: Reading,
}

impl<'a> Texts<'a> {
    /// Opens the first of one or more files. Any that is missing is refused now.
    pub(super) fn open(paths: &'a [PathBuf], alphabet: Option<Alphabet>) -> Result<Self> {
        let missing = paths.iter().find(|&path| path != "-" && !path.exists());
        let reading = Reading { verbatim: alphabet == Some(Alphabet::Text), ..Reading::default() };
        let first = Source::open(missing.unwrap_or(&paths[0]), reading)?;
        Ok(Self { first, others: &paths[1..], reading })
    }

    pub(super) fn letters(&self) -> Estimate {
        match self.first.letters() {
            Estimate::About(letters) if !self.others.is_empty() => Estimate::AtLeast(letters),
            letters => letters,
        }
    }

    pub(super) fn sources(self) -> impl Iterator<Item = Result<Source>> {
        let others = self.others.iter().map(move |path| Source::open(path, self.reading));
        iter::once(Ok(self.first)).chain(others)
    }

    pub(super) fn records(self) -> impl Iterator<Item = Result<(Arc<Origin>, Record)>> {
        self.sources().flat_map(|source| {
            let (records, failure) = match source.and_then(|it| it.require_records().map(|()| it)) {
                Ok(source) => {
                    let origin = Arc::new(source.origin().clone());
                    (Some(source.map(move |record| Ok((origin.clone(), record?)))), None)
                }
                Err(failure) => (None, Some(Err(failure))),
            };
            records.into_iter().flatten().chain(failure)
        })
    }
}
