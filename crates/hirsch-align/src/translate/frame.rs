//! Reading frames.

use super::Translation;
use crate::search::placement::Placement;
use crate::{Alphabet, Sequence, Strand};

/// The nucleotides in a codon, and so the frames on a strand.
const CODON: usize = 3;

/// The most frames that a sequence has.
pub(super) const MAX_FRAMES: usize = 2 * CODON;

/// Amino acids to align: a reading frame of nucleotides, or a protein as it is.
#[derive(Debug, Clone)]
pub(super) struct Frame {
    pub amino_acids: Sequence,
    /// The letters of the original that the amino acids stand for.
    pub placement: Placement,
    /// 1 to 3 or −1 to −3, as in BLAST; 0 for a protein.
    pub number: i8,
}

impl Frame {
    pub(super) fn of_protein(amino_acids: Sequence) -> Self {
        Self { amino_acids, placement: Placement::SAME, number: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.amino_acids.len()
    }
}

impl Translation {
    /// The frames of a nucleotide sequence, in the order 1, 2, 3, −1, −2, −3. Frame −1 starts at the
    /// last nucleotide. A frame without a whole codon is left out.
    pub(super) fn frames(self, nucleotides: &Sequence) -> Vec<Frame> {
        let codes = nucleotides.codes();
        let frame = |strand, skipped: usize| {
            let descends = strand == Strand::Reverse;
            let origin = if descends { codes.len() - skipped } else { skipped };
            let number = skipped as i8 + 1;
            let (translated, number) = match strand {
                Strand::Forward => (self.genetic_code.forward(&codes[origin..]), number),
                Strand::Reverse => (self.genetic_code.reverse(&codes[..origin]), -number),
            };
            let amino_acids = Sequence::from_codes(&translated, Alphabet::Protein);
            Frame { amino_acids, placement: Placement { origin, width: CODON, descends }, number }
        };
        let starts = (0..CODON).filter(|skipped| skipped + CODON <= codes.len());
        let on_strand = |&strand| starts.clone().map(move |skipped| frame(strand, skipped));
        self.strands.each().iter().flat_map(on_strand).collect()
    }
}
