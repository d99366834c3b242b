//! Hits between a protein and a reading frame of nucleotides.

pub(crate) use hirsch_align::internal::CODON;

/// One of a record's two sequences.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Query,
    Target,
}

/// The reading frame of a [`Record`](crate::Record) that has nucleotides on one side and a protein
/// on the other. In such a record:
///
/// - The nucleotide side's [`Entry`](crate::Entry) holds the original nucleotides.
/// - That side's range in the alignment counts nucleotides along the forward strand, three for each
///   aligned amino acid.
/// - The alignment's strand is `Reverse` if the frame is negative.
/// - The CIGAR counts amino acids, and reads along the protein from its N-terminus.
///
/// Frames are numbered as in BLAST: 1 to 3 start at the first three letters, and −1 to −3 at the
/// first three of the reverse complement.
#[derive(Debug, Clone, Copy)]
pub struct Translation<'a> {
    pub(crate) side: Side,
    pub(crate) frame: i8,
    pub(crate) letters: &'a [u8],
}

impl<'a> Translation<'a> {
    /// The query is nucleotides, as in `blastx`. `letters` are the amino acids of its aligned range
    /// alone, from the N-terminus, with `*` for a stop codon.
    pub fn of_query(frame: i8, letters: &'a [u8]) -> Self {
        Self { side: Side::Query, frame, letters }
    }

    /// The target is nucleotides, as in `tblastn`. `letters` are as in
    /// [`of_query`](Self::of_query).
    pub fn of_target(frame: i8, letters: &'a [u8]) -> Self {
        Self { side: Side::Target, frame, letters }
    }
}
