//! The views of a sequence that a search aligns: itself, its reverse strand, or its reading frames.
//!
//! An alignment is found between two views, and then placed on the sequences' own letters.

use std::borrow::Borrow;
use std::ops::Range;

use crate::{Alphabet, Error, Scoring, Sequence, Strand, Strands, Translation};

/// The nucleotides in a codon, and so the frames on a strand.
pub const CODON: usize = 3;

/// One way to read a sequence.
#[derive(Debug, Clone, Copy)]
pub(crate) struct View<'a> {
    pub sequence: &'a Sequence,
    pub placement: Placement,
    /// 1 to 3 or −1 to −3, as in BLAST; 0 if it is not translated.
    pub frame: i8,
}

/// A sequence, owned or borrowed, as it is or in reading frames.
#[derive(Debug, Clone)]
pub(crate) enum Views<S = Sequence> {
    Itself(S),
    Frames { frames: Box<[Frame]>, nucleotides: u32 },
}

/// A reading frame, with its number as in [`View::frame`].
#[derive(Debug, Clone)]
pub(crate) struct Frame(Sequence, Placement, i8);

impl<S: Borrow<Sequence>> Views<S> {
    /// The sequence itself, or with a translation its frames, in the order 1, 2, 3, −1, −2, −3. A
    /// frame without a whole codon is left out.
    pub(crate) fn new(sequence: S, translation: Option<Translation>) -> Result<Self, Error> {
        let Some(translation) = translation else { return Ok(Self::Itself(sequence)) };
        let (codes, found) = (sequence.borrow().codes(), sequence.borrow().alphabet());
        if found != Alphabet::Dna {
            return Err(Error::WrongAlphabet { expected: Alphabet::Dna, found });
        }
        let starts = (0..CODON).filter(|skipped| skipped + CODON <= codes.len());
        let on_strand = |&strand| {
            starts.clone().map(move |skipped| Frame::new(codes, translation, strand, skipped))
        };
        let frames = translation.strands().each().iter().flat_map(on_strand).collect();
        Ok(Self::Frames { frames, nucleotides: codes.len() as u32 })
    }

    /// The number of the sequence's own letters.
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Itself(sequence) => sequence.borrow().len(),
            Self::Frames { nucleotides, .. } => *nucleotides as usize,
        }
    }

    /// The sequence, unless it is translated.
    pub(crate) fn itself(&self) -> Option<&Sequence> {
        if let Self::Itself(sequence) = self { Some(sequence.borrow()) } else { None }
    }

    /// The number of views.
    pub(crate) fn count(&self) -> usize {
        if let Self::Frames { frames, .. } = self { frames.len() } else { 1 }
    }

    pub(crate) fn get(&self, index: usize) -> View<'_> {
        match self {
            Self::Itself(sequence) => {
                View { sequence: sequence.borrow(), placement: Placement::SAME, frame: 0 }
            }
            Self::Frames { frames, .. } => {
                let Frame(ref sequence, placement, frame) = frames[index];
                View { sequence, placement, frame }
            }
        }
    }

    pub(crate) fn sequences(&self) -> impl Iterator<Item = &Sequence> + Clone {
        (0..self.count()).map(|index| self.get(index).sequence)
    }

    /// The letters of all views together.
    pub(crate) fn viewed_letters(&self) -> u64 {
        self.sequences().map(|sequence| sequence.len() as u64).sum()
    }

    pub(crate) fn check(&self, scoring: &Scoring, strands: Strands) -> Result<(), Error> {
        self.sequences().try_for_each(|sequence| scoring.check(sequence, strands))
    }
}

impl Frame {
    /// The frame that leaves out the first `skipped` nucleotides of a strand.
    fn new(codes: &[u8], translation: Translation, strand: Strand, skipped: usize) -> Self {
        let descends = strand == Strand::Reverse;
        let origin = if descends { codes.len() - skipped } else { skipped };
        let (code, number) = (translation.genetic_code(), skipped as i8 + 1);
        let (translated, number) = match strand {
            Strand::Forward => (code.forward(&codes[origin..]), number),
            Strand::Reverse => (code.reverse(&codes[..origin]), -number),
        };
        let amino_acids = Sequence::from_codes(&translated, Alphabet::Protein);
        Self(amino_acids, Placement { origin, width: CODON, descends }, number)
    }
}

impl<'a> View<'a> {
    /// The view of a sequence's reverse strand, given its reverse complement.
    pub(crate) fn of_reverse_strand(reversed: &'a Sequence) -> Self {
        let placement = Placement { origin: reversed.len(), width: 1, descends: true };
        Self { sequence: reversed, placement, frame: 0 }
    }
}

/// Which of a sequence's own letters the positions of a view stand for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Placement {
    /// The boundary between letters at which position 0 begins.
    origin: usize,
    /// The letters for each position.
    width: usize,
    /// Whether positions run toward the sequence's start.
    pub descends: bool,
}

impl Placement {
    /// Each position is the letter of the same number.
    const SAME: Self = Self { origin: 0, width: 1, descends: false };

    /// The letters that some positions stand for.
    pub(crate) fn letters(self, positions: &Range<usize>) -> Range<usize> {
        let (start, end) = (self.width * positions.start, self.width * positions.end);
        match self.descends {
            false => self.origin + start..self.origin + end,
            true => self.origin - end..self.origin - start,
        }
    }

    /// The positions that stand for any of some letters.
    pub(crate) fn positions(self, letters: &Range<usize>) -> Range<usize> {
        let [start, end] = match self.descends {
            false => [letters.start, letters.end].map(|letter| letter.saturating_sub(self.origin)),
            true => [letters.end, letters.start].map(|letter| self.origin.saturating_sub(letter)),
        };
        start / self.width..end.div_ceil(self.width)
    }
}
