//! The result that every format renders.

use std::ops::Range;

use hirsch_align::{Alignment, Alphabet, Cigar, Op, Significance, Strand};

use crate::gene::HitNotes;
use crate::tags::Tags;
use crate::translation::Side;
use crate::{Translation, field};

/// A query or a target, as it was read.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// Its name, which holds no blank or line break.
    pub name: &'a [u8],
    /// Its letters, on the forward strand: all of them, unless they lie [within](Self::within) it.
    pub letters: &'a [u8],
    /// A quality for each letter, as FASTQ spells it.
    pub quality: Option<&'a [u8]>,
    length: Option<usize>,
    /// The position of the first of `letters`, if they may be only a part of the sequence.
    offset: Option<usize>,
    pub(crate) tags: &'a [u8],
    pub(crate) bam_flags: Option<u16>,
    pub(crate) description: &'a [u8],
}

impl<'a> Entry<'a> {
    /// A named sequence.
    #[inline]
    pub fn new(name: &'a [u8], letters: &'a [u8]) -> Self {
        Self {
            name,
            letters,
            quality: None,
            length: None,
            offset: None,
            tags: &[],
            bam_flags: None,
            description: &[],
        }
    }

    /// This entry with the text that follows its name in a header, which may be any bytes.
    #[must_use]
    #[inline]
    pub fn with_description(self, description: &'a [u8]) -> Self {
        Self { description, ..self }
    }

    /// This entry with its qualities, if it has any.
    #[must_use]
    pub fn with_quality(self, quality: Option<&'a [u8]>) -> Self {
        Self { quality, ..self }
    }

    /// This entry with SAM tags, which `sam` and `bam` copy as they do those in a
    /// [comment](crate::MappedRead::comment).
    #[must_use]
    pub fn with_tags(self, tags: &'a [u8]) -> Self {
        Self { tags, ..self }
    }

    /// This entry with its flags, if it is a read of unaligned BAM. `sam` and `bam` keep those
    /// that mark a failed quality check and a duplicate. Only tabs then part its tags, whose values
    /// are copied byte for byte.
    #[must_use]
    pub fn with_bam_flags(self, bam_flags: Option<u16>) -> Self {
        Self { bam_flags, ..self }
    }

    /// This entry with its number of letters, so that a long text's characters need not be counted
    /// again for each record.
    #[must_use]
    pub fn with_length(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    /// This target as a part of a longer one: its letters start at `offset`, of `length` in all.
    /// They must cover those that the record aligns, whose positions are still those in the whole.
    ///
    /// The output is that of the whole target, but for the dot plot that `html` has of a single
    /// alignment, which is left out. A query must be whole.
    ///
    /// ```
    /// let target = hirsch_report::Entry::new(b"chr1", b"GATTACA").within(1_000_000, 248_956_422);
    /// ```
    #[must_use]
    #[inline]
    pub fn within(self, offset: usize, length: usize) -> Self {
        Self { offset: Some(offset), length: Some(length), ..self }
    }

    /// Some text of this entry's, as tags.
    pub(crate) fn tags_in<'t>(&self, text: &'t [u8]) -> Tags<'t> {
        if self.bam_flags.is_some() { Tags::Bam(text) } else { Tags::Comment(text) }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.offset.is_none()
    }

    /// Where some positions of the whole sequence are among the letters that are held.
    pub(crate) fn held(&self, positions: &Range<usize>) -> Range<usize> {
        let offset = self.offset.unwrap_or(0);
        positions.start - offset..positions.end - offset
    }

    /// The number of letters, which for text is that of characters.
    pub(crate) fn length(&self, alphabet: Alphabet) -> usize {
        self.length.unwrap_or_else(|| match alphabet {
            Alphabet::Text => String::from_utf8_lossy(self.letters).chars().count(),
            _ => self.letters.len(),
        })
    }
}

/// An alignment with the two sequences that it was made of.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Record<'a> {
    /// The query.
    pub query: Entry<'a>,
    /// The target.
    pub target: Entry<'a>,
    /// Their alignment.
    pub alignment: &'a Alignment,
    /// Its E-value and bit score, where they exist.
    pub significance: Option<Significance>,
    pub(crate) translation: Option<Translation<'a>>,
    pub(crate) upper_bound: Option<i64>,
    pub(crate) notes: Option<&'a HitNotes<'a>>,
}

impl<'a> Record<'a> {
    /// Joins an alignment to its sequences.
    pub fn new(query: Entry<'a>, target: Entry<'a>, alignment: &'a Alignment) -> Self {
        Self {
            query,
            target,
            alignment,
            significance: None,
            translation: None,
            upper_bound: None,
            notes: None,
        }
    }

    /// This record with its E-value and bit score, if it has them.
    #[must_use]
    pub fn with_significance(self, significance: Option<Significance>) -> Self {
        Self { significance, ..self }
    }

    /// This record as a hit between a protein and a reading frame, for a report that is
    /// [translated](crate::ReportBuilder::translated).
    #[must_use]
    pub fn with_translation(self, translation: Translation<'a>) -> Self {
        Self { translation: Some(translation), ..self }
    }

    /// This record with the highest score that an alignment of its query can have if the search
    /// missed it, for the column `upper_bound`.
    #[must_use]
    pub fn with_upper_bound(self, upper_bound: Option<i64>) -> Self {
        Self { upper_bound, ..self }
    }

    /// This record with what else the columns of a search's hit hold.
    #[doc(hidden)]
    #[must_use]
    pub fn with_notes(self, notes: &'a HitNotes<'a>) -> Self {
        Self { notes: Some(notes), ..self }
    }

    /// A side's range, with any letters between the two parts of a hit.
    pub(crate) fn span(&self, side: Side) -> Range<usize> {
        let interruption = self.notes.and_then(|notes| notes.interruption.as_ref());
        let skipped = interruption.filter(|_| side == Side::Target).map_or(0, |skipped| skipped.0);
        self.range(side).start..self.range(side).end + skipped
    }

    pub(crate) fn entry(&self, side: Side) -> &Entry<'a> {
        match side {
            Side::Query => &self.query,
            Side::Target => &self.target,
        }
    }

    pub(crate) fn range(&self, side: Side) -> &'a Range<usize> {
        match side {
            Side::Query => &self.alignment.query,
            Side::Target => &self.alignment.target,
        }
    }

    /// The side's reading frame, if it is translated.
    pub(crate) fn frame(&self, side: Side) -> Option<i8> {
        self.translation.filter(|translation| translation.side == side).map(|found| found.frame)
    }

    /// The side that the CIGAR reads along its reverse strand, if any.
    pub(crate) fn reversed_side(&self) -> Option<Side> {
        self.is_reverse().then(|| self.translation.map_or(Side::Query, |found| found.side))
    }

    /// A side's first and last position as BLAST prints them: 1-based, and descending on the minus
    /// strand, which is the target's unless the query is translated.
    pub(crate) fn blast_range(&self, side: Side) -> [usize; 2] {
        let [low, high] = field::inclusive(&self.span(side));
        let stranded = self.translation.map_or(Side::Target, |found| found.side);
        if self.is_reverse() && side == stranded { [high, low] } else { [low, high] }
    }

    /// The target's aligned letters, if they are not text.
    pub(crate) fn target_letters(&self) -> &'a [u8] {
        &self.target.letters[self.target.held(&self.alignment.target)]
    }

    pub(crate) fn is_reverse(&self) -> bool {
        self.alignment.strand == Strand::Reverse
    }

    pub(crate) fn strand(&self) -> &'static [u8] {
        if self.is_reverse() { b"-" } else { b"+" }
    }
}

/// The number of columns of each kind.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tally {
    pub matches: usize,
    pub mismatches: usize,
    pub insertions: usize,
    pub deletions: usize,
}

impl Tally {
    pub(crate) fn of(cigar: &Cigar) -> Self {
        let mut counts = [0; 4];
        cigar.runs().for_each(|(op, length)| counts[op as usize] += length);
        Self {
            matches: counts[Op::Match as usize],
            mismatches: counts[Op::Mismatch as usize],
            insertions: counts[Op::Insertion as usize],
            deletions: counts[Op::Deletion as usize],
        }
    }

    pub(crate) fn gaps(self) -> usize {
        self.insertions + self.deletions
    }

    pub(crate) fn columns(self) -> usize {
        self.matches + self.mismatches + self.gaps()
    }
}
