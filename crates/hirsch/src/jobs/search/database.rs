//! A database that is ready to be searched, and the choice of its seed filter.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hirsch_align::internal::TranslatedDatabase;
use hirsch_align::{Aligner, Alphabet, Scoring, Selection, Translation};
use hirsch_fastx::Record;
use hirsch_map::{Index, Reference};
use hirsch_report::ReportBuilder;

use super::options::has_free_target_ends;
use crate::describe::{self, counted};
use crate::input::NameCheck;
use crate::{Collection, Error, Result, Runner, Source};

/// Targets that are read and encoded once, with the aligner that searches them. Any number of
/// [`SearchJob`](crate::SearchJob)s can share it, from any threads.
///
/// A job builds a seed filter for a nucleotide database if that is likely to save time, or if it is
/// [seeded](crate::SearchOptions::seeded). The database keeps it for later jobs.
#[derive(Debug)]
pub struct Database {
    aligner: Aligner,
    /// The records and their origins. Their encoded sequences are in `encoded`.
    pub(super) targets: Collection,
    letters: u64,
    /// The encoded targets. `None` only while they are being replaced, under the lock.
    encoded: Mutex<Option<Encoded>>,
    /// The targets of a translated search. `encoded` then has none.
    pub(super) frames: Option<TranslatedDatabase>,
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
        let name_check = NameCheck::default();
        Ok(Self { aligner, targets, letters, encoded, frames: None, name_check })
    }

    /// Reads the targets for searches between proteins and nucleotides. The aligner scores amino
    /// acids, and `translation` says which side is read in frames.
    ///
    /// In a hit's alignment, the range on that side counts nucleotides along the forward strand,
    /// and the strand is that of the [frame](crate::TargetHit::frame). The CIGAR counts amino acids
    /// from the N-terminus.
    ///
    /// ```
    /// use hirsch::align::{Aligner, Mode, Scoring, Translation};
    /// use hirsch::{Database, Runner, SearchJob, Source};
    ///
    /// let (runner, aligner) = (Runner::new(), Aligner::new(Scoring::protein(), Mode::Local));
    /// let gene = Source::literal("target", b"CATGTGGTGTCATTAA");
    /// let database = Database::translated([gene], aligner, Translation::of_targets(), &runner)?;
    /// SearchJob::new(&database, Source::literal("query", b"MWCH")).for_each(&runner, |found| {
    ///     let hit = &found.hits[0];
    ///     assert_eq!((hit.frame, &hit.alignment.as_ref().unwrap().target), (Some(2), &(1..13)));
    ///     Ok(())
    /// })?;
    /// # Ok::<(), hirsch::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), and [`Error::Usage`] unless the aligner is for proteins, in local or
    /// infix mode.
    pub fn translated(
        sources: impl IntoIterator<Item = Source>,
        aligner: Aligner,
        translation: Translation,
        runner: &Runner,
    ) -> Result<Self> {
        let scoring = aligner.scoring();
        if scoring.alphabet() != Alphabet::Protein {
            return Err(Error::usage("--translate needs scores for amino acids"));
        } else if !has_free_target_ends(&aligner) {
            return Err(Error::usage("--translate needs --mode local or --mode infix"));
        }
        let encoding = if translation.is_of_queries() { scoring } else { &Scoring::dna() };
        let mut targets = Collection::of_targets(Vec::from_iter(sources), encoding, runner)?;
        let sequences = mem::take(&mut targets.sequences);
        let letters = sequences.iter().map(|sequence| sequence.len() as u64).sum();
        let frames =
            Some(runner.install(|| TranslatedDatabase::new(sequences, translation, scoring))?);
        let sequences = Arc::new(hirsch_align::Database::from_sequences(Vec::new(), scoring)?);
        let encoded = Mutex::new(Some(Encoded { sequences, has_seed_filter: false }));
        Ok(Self { aligner, targets, letters, encoded, frames, name_check: NameCheck::default() })
    }

    /// The translation, if the database is [translated](Self::translated).
    pub fn translation(&self) -> Option<Translation> {
        self.frames.as_ref().map(TranslatedDatabase::translation)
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

    /// The scoring that encodes the queries.
    pub(super) fn query_scoring(&self) -> Scoring {
        match self.translation() {
            Some(translation) if translation.is_of_queries() => Scoring::dna(),
            _ => self.aligner.scoring().clone(),
        }
    }

    /// The table cells for each letter of a query, on one of the aligner's strands. The three
    /// frames of a strand have about as many amino acids together as it has nucleotides.
    pub(super) fn cells_per_query_letter(&self) -> f64 {
        let strands = self.translation().map_or(1, |found| found.strands().each().len());
        self.letters as f64 * strands as f64
    }

    /// Adds the translation and the database's size to the settings that a report shows.
    pub(super) fn describe(&self, mut report: ReportBuilder) -> ReportBuilder {
        if let Some(translation) = self.translation() {
            let side = if translation.is_of_queries() { "queries" } else { "targets" };
            let code = translation.genetic_code().number();
            report = report.setting("Translated", format!("the {side}, by genetic code {code}"));
            report = describe::strands(report, Alphabet::Dna, translation.strands(), "both");
        }
        let sequences = counted(self.targets().len() as u64, "sequence", "sequences");
        let letters = counted(self.letters, "letter", "letters");
        report.setting("Database", format!("{sequences}, {letters}"))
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

    /// The share of these queries' letters for which the seed filter is not lossless, so that they
    /// may be scanned for in full.
    pub(super) fn scanned_share<'q>(
        &self,
        queries: impl IntoIterator<Item = &'q Record>,
        selection: &Selection,
    ) -> f64 {
        let (mut scanned, mut all) = (0, 0);
        for length in queries.into_iter().map(|query| query.sequence().len()) {
            let min_score = selection.least_score(length, self.aligner.scoring());
            all += length;
            if !Index::is_lossless_for(&self.aligner, length, min_score, self.letters) {
                scanned += length;
            }
        }
        scanned as f64 / all.max(1) as f64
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
