//! The targets of a search.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Filter;
use super::signatures::{self, Block};
use crate::{Error, Scoring, Sequence, Strands};

/// With fewer targets, there is too little to skip for signatures to pay.
const MIN_SIGNATURES: usize = 24;

/// Reading a block of signatures takes about as long as scanning this many target letters.
const BLOCK_LETTERS: u64 = 64;

/// Targets that are encoded once, to be searched any number of times from any thread.
#[derive(Debug, Clone)]
pub struct Database {
    targets: Vec<Sequence>,
    /// The targets' indices, longest first, so that the pairs of a batch have similar lengths.
    by_length: Vec<usize>,
    letters: u64,
    /// The signatures of the short nucleotide targets, which come last in `by_length`.
    signatures: Vec<Block>,
    /// The letters of all other targets.
    unsigned_letters: u64,
    pub(super) filter: Option<Arc<dyn Filter>>,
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
        let mut by_length: Vec<usize> = (0..targets.len()).collect();
        by_length.sort_by_key(|&index| Reverse(targets[index].len()));
        let letters = targets.iter().map(|target| target.len() as u64).sum();
        let sorted = by_length.iter().map(|&index| &targets[index]);
        let has_signatures = targets.len() >= MIN_SIGNATURES && signatures::suits(scoring.costs());
        let signatures = if has_signatures { signatures::blocks(sorted.clone()) } else { vec![] };
        let unsigned = signatures.first().map_or(targets.len(), |block| block.places.start);
        let unsigned_letters = sorted.take(unsigned).map(|target| target.len() as u64).sum();
        let database =
            Self { targets, by_length, letters, signatures, unsigned_letters, filter: None };
        database.check(scoring)?;
        Ok(database)
    }

    /// Makes searches skip what the filter rules out. That changes their time, and none of their
    /// hits.
    #[doc(hidden)]
    pub fn with_filter(self, filter: impl Filter + 'static) -> Self {
        Self { filter: Some(Arc::new(filter)), ..self }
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

    /// A target, counted from 0 in the order given.
    pub fn get(&self, index: usize) -> Option<&Sequence> {
        self.targets.get(index)
    }

    /// The letters whose scan takes as long as a search without a seed filter, if signatures rule
    /// out nearly all the targets that have them.
    #[doc(hidden)]
    pub fn scan_letters(&self) -> u64 {
        self.unsigned_letters + BLOCK_LETTERS * self.signatures.len() as u64
    }

    /// Whether most letters are in targets without signatures.
    #[doc(hidden)]
    pub fn has_long_targets(&self) -> bool {
        self.unsigned_letters > self.letters / 2
    }

    pub(super) fn signatures(&self) -> &[Block] {
        &self.signatures
    }

    pub(super) fn targets(&self) -> &[Sequence] {
        &self.targets
    }

    pub(super) fn by_length(&self) -> &[usize] {
        &self.by_length
    }

    pub(super) fn check(&self, scoring: &Scoring) -> Result<(), Error> {
        self.targets.iter().try_for_each(|target| scoring.check(target, Strands::Forward))
    }
}
