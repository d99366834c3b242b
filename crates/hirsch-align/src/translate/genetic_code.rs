//! NCBI's genetic codes: <https://www.ncbi.nlm.nih.gov/Taxonomy/Utils/wprintgc.cgi>.

use std::fmt;
use std::sync::OnceLock;

use crate::Alphabet;
use crate::alphabet::complement;

/// The amino acids of the standard code, for the codons AAA, AAC, AAG, AAT, ACA and so on.
const STANDARD: &[u8; 64] = b"KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";

/// Each table's number, and the codons in which it differs from the standard code. In tables 27, 28
/// and 31 some codons end a protein or not by their context, and count as their amino acid.
const TABLES: &[(u32, &str)] = &[
    (1, ""),
    (2, "TGA=W ATA=M AGA=* AGG=*"),
    (3, "TGA=W ATA=M CTA=T CTC=T CTG=T CTT=T"),
    (4, "TGA=W"),
    (5, "TGA=W ATA=M AGA=S AGG=S"),
    (6, "TAA=Q TAG=Q"),
    (9, "TGA=W AAA=N AGA=S AGG=S"),
    (10, "TGA=C"),
    (11, ""),
    (12, "CTG=S"),
    (13, "TGA=W ATA=M AGA=G AGG=G"),
    (14, "TAA=Y TGA=W AAA=N AGA=S AGG=S"),
    (15, "TAG=Q"),
    (16, "TAG=L"),
    (21, "TGA=W ATA=M AAA=N AGA=S AGG=S"),
    (22, "TCA=* TAG=L"),
    (23, "TTA=*"),
    (24, "TGA=W AGA=S AGG=K"),
    (25, "TGA=G"),
    (26, "CTG=A"),
    (27, "TAA=Q TAG=Q TGA=W"),
    (28, "TAA=Q TAG=Q TGA=W"),
    (29, "TAA=Y TAG=Y"),
    (30, "TAA=E TAG=E"),
    (31, "TAA=E TAG=E TGA=W"),
    (32, "TAG=W"),
    (33, "TAA=Y TGA=W AGA=S AGG=K"),
];

/// The number of nucleotide codes. Each is a set of bases, in four bits.
const BASE_SETS: usize = 16;

/// The amino acid of every codon of three nucleotide codes.
type CodonTable = [u8; BASE_SETS * BASE_SETS * BASE_SETS];

/// One of NCBI's translation tables. The default is the standard code, number 1.
///
/// A stop codon is `*`. A codon with ambiguous bases is the amino acid that all its readings give,
/// and `X` if they differ. Start codons are read like any others.
///
/// ```
/// use hirsch_align::GeneticCode;
///
/// assert_eq!(GeneticCode::default().translate(b"augGCNTGAANAC"), b"MA*X");
/// assert_eq!(GeneticCode::numbered(2).unwrap().translate(b"TGA"), b"W");
/// assert_eq!(GeneticCode::numbered(7), None);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct GeneticCode {
    /// The place in `TABLES`.
    index: usize,
}

impl GeneticCode {
    /// The code with this number, if NCBI has one.
    pub fn numbered(number: u32) -> Option<Self> {
        Self::all().find(|code| code.number() == number)
    }

    /// All codes, by rising number.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TABLES.len()).map(|index| Self { index })
    }

    /// NCBI's number for the code.
    pub fn number(self) -> u32 {
        TABLES[self.index].0
    }

    /// The amino acids of the whole codons of `nucleotides`, from the first letter on. A codon with
    /// a byte that is no nucleotide is `X`.
    pub fn translate(self, nucleotides: &[u8]) -> Vec<u8> {
        let (table, codes) = (self.table(), Alphabet::Dna.codes());
        let amino_acid = |codon: &[u8; 3]| table[slot(codon.map(|base| codes[usize::from(base)]))];
        nucleotides.as_chunks().0.iter().map(amino_acid).collect()
    }

    /// The amino acid codes for nucleotide codes, from the first on.
    pub(crate) fn forward(self, codes: &[u8]) -> Vec<u8> {
        let (table, encoded) = (self.table(), Alphabet::Protein.codes());
        codes.as_chunks().0.iter().map(|&codon| encoded[usize::from(table[slot(codon)])]).collect()
    }

    /// The amino acid codes for the reverse complement of nucleotide codes.
    pub(crate) fn reverse(self, codes: &[u8]) -> Vec<u8> {
        let (table, encoded) = (self.table(), Alphabet::Protein.codes());
        let amino_acid = |&[third, second, first]: &[u8; 3]| {
            encoded[usize::from(table[slot([first, second, third].map(complement))])]
        };
        codes.as_rchunks().1.iter().rev().map(amino_acid).collect()
    }

    fn table(self) -> &'static CodonTable {
        static BUILT: [OnceLock<Box<CodonTable>>; TABLES.len()] =
            [const { OnceLock::new() }; TABLES.len()];
        BUILT[self.index].get_or_init(|| Box::new(with_ambiguous(&self.plain_codons())))
    }

    /// The amino acids in the order of `STANDARD`.
    fn plain_codons(self) -> [u8; 64] {
        let rank = |base: &u8| b"ACGT".iter().take_while(|&other| other != base).count();
        let mut amino_acids = *STANDARD;
        for change in TABLES[self.index].1.split_whitespace().map(str::as_bytes) {
            amino_acids[change[..3].iter().fold(0, |codon, base| 4 * codon + rank(base))] =
                change[4];
        }
        amino_acids
    }
}

impl fmt::Debug for GeneticCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GeneticCode").field(&self.number()).finish()
    }
}

/// A codon's place in a [`CodonTable`].
fn slot(codon: [u8; 3]) -> usize {
    codon.iter().fold(0, |slot, &code| slot * BASE_SETS + usize::from(code) % BASE_SETS)
}

/// Extends the amino acids of the 64 plain codons to all codons of IUPAC codes.
fn with_ambiguous(plain: &[u8; 64]) -> CodonTable {
    // The plain codon as a set of one base at each of its three places.
    let bases = |codon: usize| slot([codon / 16, codon / 4 % 4, codon % 4].map(|base| 1 << base));
    std::array::from_fn(|sets| {
        let readings = (0..plain.len()).filter(|&codon| sets & bases(codon) == bases(codon));
        let agreed = |one, other| if one == other { one } else { b'X' };
        readings.map(|codon| plain[codon]).reduce(agreed).unwrap_or(b'X')
    })
}
