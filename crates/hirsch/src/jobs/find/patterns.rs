//! Patterns that are ready to be looked for.

use std::sync::OnceLock;

use hirsch_align::{Alphabet, Finder, Scoring};
use hirsch_fastx::Record;

use super::FindOptions;
use crate::output::edit_scoring;
use crate::{Collection, Result, Runner, Source, WarningKind};

/// Patterns that are read and prepared once. Any number of [`FindJob`](crate::FindJob)s can share
/// them, from any threads.
#[derive(Debug)]
pub struct Patterns {
    pub(super) options: FindOptions,
    pub(super) scoring: Scoring,
    pub(super) collection: Collection,
    /// The finder for all the patterns at once. It is built on first use, as SAM and BAM do not
    /// need it.
    finder: OnceLock<Finder>,
}

impl Patterns {
    /// Reads the patterns, and warns of any that are too short to mean anything.
    ///
    /// # Errors
    ///
    /// If the options do not suit the alphabet, or the source is broken or has other letters.
    pub fn new(
        source: Source,
        alphabet: Alphabet,
        options: FindOptions,
        runner: &Runner,
    ) -> Result<Self> {
        let scoring = edit_scoring(alphabet)?;
        // Options that do not suit the alphabet are refused before more is read.
        options.finder([], alphabet)?;
        if let Err(empty) = source.require_records() {
            runner.warn(WarningKind::Input, empty);
        }
        let collection = Collection::read([source], &scoring, runner)?;
        options.warn_of_short(&collection, runner);
        let patterns = Self { options, scoring, collection, finder: OnceLock::new() };
        if alphabet == Alphabet::Text {
            // Only patterns in the text alphabet can still be refused, for too many distinct
            // characters. Building the finder now gives that error early.
            patterns.finder(runner)?;
        }
        Ok(patterns)
    }

    /// The patterns, in input order.
    pub fn records(&self) -> &[Record] {
        self.collection.records()
    }

    pub(super) fn finder(&self, runner: &Runner) -> Result<&Finder> {
        if let Some(finder) = self.finder.get() {
            return Ok(finder);
        }
        let finder =
            runner.install(|| self.options.finder(self.records(), self.scoring.alphabet()))?;
        Ok(self.finder.get_or_init(|| finder))
    }
}
