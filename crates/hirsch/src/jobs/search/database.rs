//! A database that is ready to be searched.

use std::mem;

use hirsch_align::{Aligner, Alphabet, Mode, Scoring, Sequence, Translation};
use hirsch_fastx::Record;

use super::outline::{Outline, check_translated};
use crate::input::NameCheck;
use crate::jobs::circular;
use crate::{Collection, Error, Result, Runner, Source};

/// A hit on a circular target reaches at most this many letters beyond the origin. They are searched twice.
const MAX_BEYOND_ORIGIN: usize = 50_000;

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
    pub(super) encoded: hirsch_align::Database,
    circular: Vec<usize>,
    name_check: NameCheck,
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
        Self::of(Vec::from_iter(sources), aligner, None, runner)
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
        check_translated(&aligner)?;
        Self::of(Vec::from_iter(sources), aligner, Some(translation), runner)
    }

    pub(super) fn of(
        sources: Vec<Source>,
        aligner: Aligner,
        translation: Option<Translation>,
        runner: &Runner,
    ) -> Result<Self> {
        let scoring = aligner.scoring();
        let are_translated = translation.is_some_and(|translation| !translation.is_of_queries());
        let encoding = if are_translated { &Scoring::dna() } else { scoring };
        let mut targets = Collection::of_targets(sources, encoding, runner)?;
        let sequences = mem::take(&mut targets.sequences);
        let encoded = runner.install(|| encoded(sequences, translation, scoring))?;
        Ok(Self {
            aligner,
            targets,
            encoded,
            circular: Vec::new(),
            name_check: NameCheck::default(),
        })
    }

    /// Sets the targets that are circular. Each value is `all`, or else a target's name, or else a
    /// list of names with commas between them. A hit may then end past such a target's length, by up
    /// to 50,000 letters.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] for a name that no target has, and unless the targets are nucleotides and the
    /// mode is local or infix.
    pub fn with_circular(
        self,
        names: impl IntoIterator<Item = impl AsRef<[u8]>>,
        runner: &Runner,
    ) -> Result<Self> {
        let names = Vec::from_iter(names.into_iter().map(|name| name.as_ref().to_vec()));
        if names.is_empty() {
            return Ok(self);
        }
        let (scoring, translation) = (self.aligner.scoring(), self.translation());
        let are_bases =
            translation.map_or(scoring.alphabet() == Alphabet::Dna, |side| !side.is_of_queries());
        if !are_bases || !matches!(self.aligner.mode(), Mode::Local | Mode::Infix) {
            return Err(Error::usage(
                "--circular needs targets of nucleotides, and --mode local or infix",
            ));
        }
        let circular =
            circular::records(&names, self.targets().iter().map(Record::name), "database")?;
        let unrolled = |(index, target): (usize, &Record)| {
            let letters = target.sequence();
            let again = letters.len().saturating_sub(1).min(MAX_BEYOND_ORIGIN);
            let again = if circular.binary_search(&index).is_ok() { again } else { 0 };
            Sequence::new(&[letters, &letters[..again]].concat(), Alphabet::Dna)
        };
        let sequences =
            self.targets().iter().enumerate().map(unrolled).collect::<Result<_, _>>()?;
        let encoded = runner.install(|| encoded(sequences, translation, scoring))?;
        Ok(Self { encoded, circular, ..self })
    }

    /// The translation, if the database is [translated](Self::translated).
    pub fn translation(&self) -> Option<Translation> {
        self.encoded.translation()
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
        match self.circular.is_empty() {
            true => self.encoded.letters(),
            false => self.targets().iter().map(|target| target.sequence().len() as u64).sum(),
        }
    }

    pub(super) fn check_names(&self, for_sam: bool, runner: &Runner) -> Result<()> {
        self.name_check.once(for_sam, || self.targets.check_names(for_sam, runner))
    }

    pub(super) fn outline(&self) -> Outline<'_> {
        let (targets, letters) = (self.targets().len(), self.letters());
        Outline {
            aligner: &self.aligner,
            translation: self.translation(),
            targets,
            letters,
            circular: &self.circular,
        }
    }
}

fn encoded(
    sequences: Vec<Sequence>,
    translation: Option<Translation>,
    scoring: &Scoring,
) -> Result<hirsch_align::Database> {
    Ok(match translation {
        Some(translation) => hirsch_align::Database::translated(sequences, translation, scoring),
        None => hirsch_align::Database::from_sequences(sequences, scoring),
    }?)
}
