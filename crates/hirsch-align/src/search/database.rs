//! The targets of a search.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::filter::Filter;
use super::signatures::{self, Block};
use super::view_text::ViewText;
use crate::views::Views;
use crate::{Error, Scoring, Sequence, Strands, Translation};

/// With fewer targets, there is too little to skip for signatures to pay.
const MIN_SIGNATURES: usize = 24;

/// Targets that are encoded once, to be searched any number of times from any thread.
#[derive(Debug, Clone)]
pub struct Database {
    pub(super) targets: Vec<Views>,
    pub(super) translation: Option<Translation>,
    /// The targets' indices, longest first, so that the pairs of a batch have similar lengths.
    pub(super) by_length: Vec<usize>,
    pub(super) letters: u64,
    /// The letters of all the targets' views.
    pub(super) viewed_letters: u64,
    /// The signatures of the short nucleotide targets, which come last in `by_length`.
    pub(super) signatures: Vec<Block>,
    /// The letters of all other targets.
    pub(super) unsigned_letters: u64,
    pub(super) filter: OnceLock<Arc<dyn Filter>>,
    /// The targets as protein seeds read them, once a search has needed that.
    pub(super) text: OnceLock<ViewText>,
}

impl Database {
    /// Encodes the targets.
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`].
    pub fn new<T: AsRef<[u8]>>(
        targets: impl IntoIterator<Item = T>,
        scoring: &Scoring,
    ) -> Result<Self, Error> {
        let targets = targets.into_iter().map(|letters| scoring.encode(letters.as_ref()));
        Self::from_sequences(targets.collect::<Result<_, _>>()?, scoring)
    }

    /// Takes targets that are encoded already.
    ///
    /// # Errors
    ///
    /// If a target was not encoded for this scoring.
    pub fn from_sequences(targets: Vec<Sequence>, scoring: &Scoring) -> Result<Self, Error> {
        Self::of(targets.into_iter().map(Views::Itself).collect(), None, scoring)
    }

    /// Takes targets for searches between proteins and nucleotides, in local or infix mode.
    /// `scoring` is for amino acids, and `translation` says which side has the nucleotides.
    ///
    /// In a hit's alignment, the range on that side counts nucleotides along the forward strand,
    /// and the strand is the frame's. The CIGAR counts amino acids from the N-terminus. Of equal
    /// scores in a target the first frame wins, in the order 1, 2, 3, −1, −2, −3.
    ///
    /// # Errors
    ///
    /// If a target has the wrong alphabet, or an amino acid that the scoring lacks.
    pub fn translated(
        targets: Vec<Sequence>,
        translation: Translation,
        scoring: &Scoring,
    ) -> Result<Self, Error> {
        let of_targets = Some(translation).filter(|translation| !translation.is_of_queries());
        let views = targets.into_par_iter().map(|target| Views::new(target, of_targets));
        let views = Vec::from_par_iter(views).into_iter().collect::<Result<_, _>>()?;
        Self::of(views, Some(translation), scoring)
    }

    fn of(
        targets: Vec<Views>,
        translation: Option<Translation>,
        scoring: &Scoring,
    ) -> Result<Self, Error> {
        let mut by_length: Vec<usize> = (0..targets.len()).collect();
        by_length.sort_by_key(|&index| Reverse(targets[index].len()));
        let sorted = by_length.iter().map(|&index| &targets[index]);
        let signatures = match targets.len() >= MIN_SIGNATURES && signatures::suits(scoring.costs())
        {
            true => signatures::blocks(sorted.clone().filter_map(Views::itself)),
            false => Vec::new(),
        };
        let unsigned = signatures.first().map_or(targets.len(), |block| block.places.start);
        let database = Self {
            unsigned_letters: sorted.take(unsigned).map(|target| target.len() as u64).sum(),
            letters: targets.iter().map(|target| target.len() as u64).sum(),
            viewed_letters: targets.iter().map(Views::viewed_letters).sum(),
            targets,
            translation,
            by_length,
            signatures,
            filter: OnceLock::new(),
            text: OnceLock::new(),
        };
        database.check(scoring)?;
        Ok(database)
    }

    /// The number of targets.
    pub fn len(&self) -> usize {
        self.targets.len()
    }

    /// Whether it has no targets.
    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }

    /// The number of letters in all targets.
    pub fn letters(&self) -> u64 {
        self.letters
    }

    /// A target, counted from 0 in the order given. Targets that were translated are not kept.
    pub fn get(&self, index: usize) -> Option<&Sequence> {
        self.targets.get(index)?.itself()
    }

    /// The translation, if the database is [translated](Self::translated).
    pub fn translation(&self) -> Option<Translation> {
        self.translation
    }

    pub(super) fn translates_queries(&self) -> bool {
        self.translation.is_some_and(Translation::is_of_queries)
    }

    /// The most views that a target has.
    pub(super) fn max_views(&self) -> usize {
        self.by_length.first().map_or(1, |&longest| self.targets[longest].count().max(1))
    }

    pub(super) fn check(&self, scoring: &Scoring) -> Result<(), Error> {
        self.targets.iter().try_for_each(|target| target.check(scoring, Strands::Forward))
    }
}
