//! Telling DNA from protein by the letters.

use super::{AMINO_ACID_CODES, Alphabet, NUCLEOTIDE_CODES, PAD};

/// How many letters of each sequence are examined. More would take longer and not change the
/// verdict.
const SAMPLE: usize = 10_000;

/// A sequence with this percentage of plain bases (A, C, G, T, U and N) is DNA, even if it has
/// letters that are no nucleotide codes. Lower would take some proteins for DNA with typos.
const DNA_PERCENT: usize = 90;

/// A sequence with this percentage of plain bases is DNA if the rest are IUPAC codes. Lower would
/// take more short peptides for DNA.
const IUPAC_DNA_PERCENT: usize = 70;

/// I is inosine in a primer and isoleucine in a protein. A sequence with an I counts as protein if
/// less than this percentage of it is plain bases.
const PRIMER_PERCENT: usize = 50;

/// What a byte can be, as bits.
const BASE: u8 = 1;
const INOSINE: u8 = 2;
const NOT_DNA: u8 = 4;
const NOT_PROTEIN: u8 = 8;

/// Those bits for each byte.
static KINDS: [u8; 256] = {
    let (mut kinds, mut byte) = ([0; 256], 0);
    while byte < kinds.len() {
        kinds[byte] = match (byte as u8).to_ascii_uppercase() {
            b'A' | b'C' | b'G' | b'T' | b'U' | b'N' => BASE,
            b'I' => INOSINE,
            _ if NUCLEOTIDE_CODES[byte] != PAD => 0,
            _ if AMINO_ACID_CODES[byte] != PAD => NOT_DNA,
            _ => NOT_DNA | NOT_PROTEIN,
        };
        byte += 1;
    }
    kinds
};

/// Evidence about the alphabet of a set of sequences, each of which has one vote.
///
/// ```
/// use hirsch_align::internal::Composition;
/// use hirsch_align::Alphabet;
///
/// assert_eq!(Composition::of(["acgu", "ACGTN"]).alphabet(), Some(Alphabet::Dna));
/// assert_eq!(Composition::of(["MKFLV"]).alphabet(), Some(Alphabet::Protein));
/// // Valid as a peptide, and as IUPAC codes.
/// assert_eq!(Composition::of(["MKW"]).alphabet(), None);
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Composition {
    dna: usize,
    protein: usize,
    text: usize,
    bases: usize,
    letters: usize,
}

impl Composition {
    /// Counts the votes of these sequences.
    pub fn of<T: AsRef<[u8]>>(sequences: impl IntoIterator<Item = T>) -> Self {
        let mut composition = Self::default();
        for sequence in sequences {
            composition.add(sequence.as_ref());
        }
        composition
    }

    fn add(&mut self, sequence: &[u8]) {
        let sample = &sequence[..sequence.len().min(SAMPLE)];
        let (mut kinds, mut bases) = (0, 0);
        for &byte in sample {
            kinds |= KINDS[usize::from(byte)];
            bases += usize::from(KINDS[usize::from(byte)] & BASE);
        }
        let has = |kind: u8| kinds & kind != 0;
        let percent = 100 * bases / sample.len().max(1);
        self.bases += bases;
        self.letters += sample.len();
        if has(NOT_PROTEIN) {
            self.text += 1;
        } else if percent >= DNA_PERCENT || (percent >= IUPAC_DNA_PERCENT && !has(NOT_DNA)) {
            self.dna += 1;
        } else if has(NOT_DNA) || (percent < PRIMER_PERCENT && has(INOSINE)) {
            self.protein += 1;
        }
    }

    /// The alphabet that most sequences show, or `None` if all could be DNA as well as protein.
    ///
    /// A tie goes to DNA, the stricter alphabet: a stray protein among genes is then refused with
    /// an error, whereas a stray gene would be silently misread as protein.
    pub fn alphabet(&self) -> Option<Alphabet> {
        match (self.text, self.dna, self.protein) {
            (0, 0, 0) => None,
            (0, dna, protein) if dna >= protein => Some(Alphabet::Dna),
            (0, ..) => Some(Alphabet::Protein),
            _ => Some(Alphabet::Text),
        }
    }

    /// Like [`alphabet`](Self::alphabet), but always decides: in doubt, DNA if at least half the
    /// letters are bases.
    pub fn best_guess(&self) -> Alphabet {
        self.alphabet().unwrap_or(if 2 * self.bases >= self.letters {
            Alphabet::Dna
        } else {
            Alphabet::Protein
        })
    }
}
