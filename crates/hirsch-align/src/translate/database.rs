//! The targets of a translated search, and its hits.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Translation;
use super::frame::Frame;
use super::search::{Group, Query};
use crate::search::{PAIRS, Selection};
use crate::statistics::FrameScale;
use crate::{Aligner, Alignment, Alphabet, Error, Scoring, Sequence, Significance, Strands};

/// Targets for a translated search: proteins, or the reading frames of nucleotides.
#[derive(Debug, Clone)]
pub struct TranslatedDatabase {
    translation: Translation,
    /// Each target's frames.
    pub(super) targets: Vec<Vec<Frame>>,
    /// The targets' indices, longest first, so that the pairs of a batch have similar lengths.
    pub(super) by_length: Vec<usize>,
    /// The number of the targets' own letters.
    letters: u64,
    /// The number of all frames, and of their amino acids.
    frames: usize,
    amino_acids: u64,
}

/// A hit between a protein and a reading frame.
#[derive(Debug, Clone)]
pub struct TranslatedHit {
    /// The target's index in the database.
    pub target: usize,
    /// The nucleotides' range is on their forward strand, and the strand is the frame's. The CIGAR
    /// counts amino acids from the N-terminus.
    pub alignment: Alignment,
    /// 1 to 3 or −1 to −3, as in BLAST.
    pub frame: i8,
    /// The E-value and bit score, if they were asked for and exist.
    pub significance: Option<Significance>,
}

impl TranslatedDatabase {
    /// Takes proteins or nucleotides, as `translation` says. `scoring` is for amino acids.
    ///
    /// # Errors
    ///
    /// If a target has the wrong alphabet, or an amino acid that the scoring lacks.
    pub fn new(
        targets: Vec<Sequence>,
        translation: Translation,
        scoring: &Scoring,
    ) -> Result<Self, Error> {
        let letters = targets.iter().map(|target| target.len() as u64).sum();
        let translated = Some(translation).filter(|translation| !translation.is_of_queries());
        let targets = targets.into_par_iter().map(|target| frames(target, translated, scoring));
        let targets = Vec::from_par_iter(targets).into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut by_length = Vec::from_iter(0..targets.len());
        by_length.sort_by_key(|&index| Reverse(amino_acids(&targets[index])));
        let frames = targets.iter().map(Vec::len).sum();
        let amino_acids = targets.iter().map(|frames| amino_acids(frames)).sum();
        Ok(Self { translation, targets, by_length, letters, frames, amino_acids })
    }

    /// The translation.
    pub fn translation(&self) -> Translation {
        self.translation
    }

    /// As [`Aligner::search_many`]. Of equal scores in a target, the first frame wins, in the order
    /// 1, 2, 3, −1, −2, −3. The aligner must have the database's scoring, and local or infix mode.
    ///
    /// # Errors
    ///
    /// If a query has the wrong alphabet or an amino acid that the scoring lacks, or the selection
    /// asks for E-values where there are none.
    pub fn search(
        &self,
        aligner: &Aligner,
        queries: &[&Sequence],
        selection: &Selection,
        with_significance: bool,
    ) -> Result<Vec<Vec<TranslatedHit>>, Error> {
        let needs_scale = with_significance || selection.max_evalue.is_some();
        if selection.max_evalue.is_some() && aligner.statistics().is_none() {
            return Err(Error::NoStatistics);
        }
        let translated = Some(self.translation).filter(|translation| translation.is_of_queries());
        let prepare = |&sequence: &&Sequence| {
            let frames = frames(sequence.clone(), translated, aligner.scoring())?;
            let size = (self.letters, self.targets.len());
            let scale = needs_scale
                .then(|| FrameScale::new(aligner, sequence, size, self.translation.strands()))
                .flatten();
            Ok(Query { frames, length: sequence.len(), scale })
        };
        let queries = queries.iter().map(prepare).collect::<Result<Vec<_>, Error>>()?;
        let letters: u64 = queries.iter().map(|query| amino_acids(&query.frames)).sum();
        let query_frames = queries.iter().map(|query| query.frames.len()).max().unwrap_or(0);
        let group_size = (PAIRS / (query_frames * self.frames).max(1)).max(1);
        aligner.call(letters.saturating_mul(self.amino_acids), |call| {
            let search = |queries| Group::new(call, queries, self, selection).hits();
            let found = queries.par_chunks(group_size).map(search);
            Ok(found.collect::<Result<Vec<_>, Error>>()?.into_iter().flatten().collect())
        })
    }
}

/// The frames of nucleotides, or without a translation the one frame of a protein.
fn frames(
    sequence: Sequence,
    translation: Option<Translation>,
    scoring: &Scoring,
) -> Result<Vec<Frame>, Error> {
    let frames = match (translation, sequence.alphabet()) {
        (None, _) => vec![Frame::of_protein(sequence)],
        (Some(translation), Alphabet::Dna) => translation.frames(&sequence),
        (Some(_), found) => return Err(Error::WrongAlphabet { expected: Alphabet::Dna, found }),
    };
    frames.iter().try_for_each(|frame| scoring.check(&frame.amino_acids, Strands::Forward))?;
    Ok(frames)
}

pub(super) fn amino_acids(frames: &[Frame]) -> u64 {
    frames.iter().map(|frame| frame.len() as u64).sum()
}
