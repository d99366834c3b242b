//! A database that is ready to be searched, and the choice of its seed filter.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hirsch_align::{Aligner, Selection};
use hirsch_fastx::Record;
use hirsch_map::{Index, Reference};

use crate::describe::counted;
use crate::input::NameCheck;
use crate::{Collection, Result, Runner, Source};

/// Targets that are read and encoded once, with the aligner that searches them. Any number of
/// [`SearchJob`](crate::SearchJob)s can share it, from any threads.
///
/// A job whose filters are strict enough builds a seed filter, which skips most of a nucleotide
/// database and changes no hit. The database keeps it for later jobs.
#[derive(Debug)]
pub struct Database {
    aligner: Aligner,
    /// The records and their origins. Their encoded sequences are in `encoded`.
    pub(super) targets: Collection,
    letters: u64,
    /// The encoded targets. `None` only while they are being replaced, under the lock.
    encoded: Mutex<Option<Encoded>>,
    name_check: NameCheck,
}

/// The encoded targets, as one job sees them from start to end.
#[derive(Debug, Clone)]
pub(super) struct Encoded {
    pub sequences: Arc<hirsch_align::Database>,
    pub has_seed_filter: bool,
}

impl Database {
    /// Reads the targets of all sources, in order.
    ///
    /// # Errors
    ///
    /// If a source is empty or broken, or has a letter that the aligner's scoring lacks.
    pub fn new(
        sources: impl IntoIterator<Item = Source>,
        aligner: Aligner,
        runner: &Runner,
    ) -> Result<Self> {
        let scoring = aligner.scoring();
        let mut targets = Collection::of_targets(Vec::from_iter(sources), scoring, runner)?;
        let sequences = mem::take(&mut targets.sequences);
        let sequences = Arc::new(hirsch_align::Database::from_sequences(sequences, scoring)?);
        let letters = sequences.letters();
        let encoded = Mutex::new(Some(Encoded { sequences, has_seed_filter: false }));
        Ok(Self { aligner, targets, letters, encoded, name_check: NameCheck::default() })
    }

    /// The aligner.
    pub fn aligner(&self) -> &Aligner {
        &self.aligner
    }

    /// The targets, in input order.
    pub fn targets(&self) -> &[Record] {
        self.targets.records()
    }

    /// The number of letters in all targets.
    pub fn letters(&self) -> u64 {
        self.letters
    }

    pub(super) fn check_names(&self, for_sam: bool, runner: &Runner) -> Result<()> {
        self.name_check.once(for_sam, || self.targets.check_names(for_sam, runner))
    }

    /// The database's size in words, such as `2 sequences, 19 letters`.
    pub(super) fn describe(&self) -> String {
        let sequences = counted(self.targets().len() as u64, "sequence", "sequences");
        format!("{sequences}, {}", counted(self.letters, "letter", "letters"))
    }

    /// The targets to search, with a seed filter if building one pays for queries like these.
    pub(super) fn encoded_for<'q>(
        &self,
        queries: impl IntoIterator<Item = &'q Record>,
        selection: &Selection,
        runner: &Runner,
    ) -> Encoded {
        let length_and_min_score = |query: &Record| {
            let length = query.sequence().len();
            (length, selection.least_score(length, self.aligner.scoring()))
        };
        let queries = queries.into_iter().map(length_and_min_score);
        let needs_index = self.lock().as_ref().is_some_and(|encoded| {
            !encoded.has_seed_filter
                && (selection.is_seeded()
                    || Index::is_worth_filtering(&self.aligner, queries, &encoded.sequences))
        });
        // The index is built outside the lock, so that other jobs can start meanwhile.
        let index = needs_index.then(|| runner.install(|| self.seed_index())).flatten();

        let mut slot = self.lock();
        let mut encoded = slot.take().expect("the targets are put back under the same lock");
        if let Some(index) = index.filter(|_| !encoded.has_seed_filter) {
            // This copies the sequences only if another job is searching them now.
            let sequences = Arc::unwrap_or_clone(encoded.sequences).with_filter(index);
            encoded = Encoded { sequences: Arc::new(sequences), has_seed_filter: true };
        }
        slot.insert(encoded).clone()
    }

    fn seed_index(&self) -> Option<Index> {
        let letters = self.targets().iter().map(|target| ("", target.sequence()));
        Reference::new(letters).ok().map(Index::new)
    }

    fn lock(&self) -> MutexGuard<'_, Option<Encoded>> {
        self.encoded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use hirsch_align::{Mode, Scoring};

    use super::*;

    #[test]
    fn the_seed_filter_is_attached_once_and_not_to_a_running_job() {
        let letters = "ACGTTGCAGGATCCATTAGC".repeat(50);
        let aligner = Aligner::new(Scoring::dna(), Mode::Local);
        let (runner, target) = (Runner::new(), Source::literal("target", letters.as_bytes()));
        let database = Database::new([target], aligner, &runner).unwrap();
        let queries = vec![Record::new(b"query", letters.as_bytes()); 100];
        let has_index = |encoded: &Encoded| format!("{:?}", encoded.sequences).contains("Index");

        let running = database.encoded_for(&queries[..1], &Selection::top(1), &runner);
        let strict = Selection::top(1).min_identity(99.0).min_coverage(99.0);
        let filtered = database.encoded_for(&queries, &strict, &runner);
        assert!(!has_index(&running) && has_index(&filtered));
        let later = database.encoded_for(&queries, &strict, &runner);
        assert!(Arc::ptr_eq(&filtered.sequences, &later.sequences));
    }
}
