//! One sequence with its name.

use std::mem;

use crate::CodingSequence;
use crate::layout::Layout;

/// The size from which the iterator gives a record's buffer away instead of copying it. Copying a
/// small record lets the buffer be reused; copying a large one would double its memory.
const LARGE: usize = 1 << 16;

/// One named sequence. [`Reader::read_record`](crate::Reader::read_record) refills it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// The name, letters and qualities, back to back, so that a record needs one allocation.
    pub(crate) bytes: Vec<u8>,
    pub(crate) name_end: usize,
    pub(crate) sequence_end: usize,
    pub(crate) has_quality: bool,
    pub(crate) mate: Option<u8>,
    pub(crate) bam_flags: Option<u16>,
    pub(crate) is_circular: bool,
    pub(crate) comment: Vec<u8>,
    pub(crate) coding_sequences: Option<Box<[CodingSequence]>>,
    pub(crate) line: u64,
    pub(crate) layout: Layout,
}

impl Record {
    /// A record that comes from no file.
    pub fn new(name: &[u8], sequence: &[u8]) -> Self {
        let bytes = [name, sequence].concat();
        Self { name_end: name.len(), sequence_end: bytes.len(), bytes, ..Self::default() }
    }

    /// This record with a [comment](Self::comment).
    #[must_use]
    pub fn with_comment(self, comment: &[u8]) -> Self {
        Self { comment: comment.to_vec(), ..self }
    }

    /// The header up to its first blank, byte for byte. If the header is empty, the record's
    /// number, counted from 1. Letters without a header are named after the file. A GenBank or
    /// EMBL entry has its accession and version, and a paired read of BAM a final `/1` or `/2`.
    pub fn name(&self) -> &[u8] {
        &self.bytes[..self.name_end]
    }

    /// The header after the name, without the blanks around it. It is empty unless the reader
    /// [keeps comments](crate::Reader::with_comments). A read of BAM has its tags here, as SAM
    /// spells them, and a GenBank or EMBL entry its title.
    pub fn comment(&self) -> &[u8] {
        &self.comment
    }

    /// The letters in the file's own case, without line breaks, blanks, numbering and gaps.
    pub fn sequence(&self) -> &[u8] {
        &self.bytes[self.name_end..self.sequence_end]
    }

    /// The qualities of a FASTQ record, one for each letter.
    pub fn quality(&self) -> Option<&[u8]> {
        self.has_quality.then(|| &self.bytes[self.sequence_end..])
    }

    /// 1 or 2, if BAM flags it as the first or the second read of a pair.
    pub fn mate(&self) -> Option<u8> {
        self.mate
    }

    /// The flags of a read of BAM, as the file has them.
    pub fn bam_flags(&self) -> Option<u16> {
        self.bam_flags
    }

    /// Whether it is a GenBank or EMBL entry that says that it is circular.
    pub fn is_circular(&self) -> bool {
        self.is_circular
    }

    /// The genes of a GenBank or EMBL entry, if the reader [keeps them](crate::Reader::with_genes).
    pub fn coding_sequences(&self) -> &[CodingSequence] {
        self.coding_sequences.as_deref().unwrap_or_default()
    }

    /// The 1-based line of its header, if it comes from a text file.
    pub fn line(&self) -> Option<u64> {
        (self.line > 0).then_some(self.line)
    }

    /// The 1-based line of the letter at `index`, if it comes from a file. To bound memory, it is
    /// `None` after about a million changes of line length within the record.
    ///
    /// ```
    /// let mut reader = hirsch_fastx::Reader::new("in", &b">a\nACG\n\nT\n"[..])?;
    /// assert_eq!(reader.next().unwrap()?.line_of(3), Some(4));
    /// # Ok::<(), hirsch_fastx::Error>(())
    /// ```
    pub fn line_of(&self, index: usize) -> Option<u64> {
        self.layout.line_of(index).filter(|_| index < self.sequence().len())
    }

    /// Keeps only the first `length` bytes of the name.
    pub(crate) fn cut_name(&mut self, length: usize) {
        self.bytes.drain(length..self.name_end);
        self.sequence_end -= self.name_end - length;
        self.name_end = length;
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.comment.clear();
        self.layout.clear();
        self.coding_sequences = None;
        (self.mate, self.bam_flags, self.is_circular) = (None, None, false);
        (self.name_end, self.sequence_end, self.has_quality, self.line) = (0, 0, false, 0);
    }

    /// Converts Phred+64 qualities to Phred+33. Solexa qualities from −5 to −1 become 0. A quality
    /// below that is returned as the error.
    pub(crate) fn convert_phred64(&mut self) -> Result<(), u8> {
        for quality in &mut self.bytes[self.sequence_end..] {
            *quality = match *quality {
                ..b';' => return Err(*quality),
                old => old.max(b'@') - (b'@' - b'!'),
            };
        }
        Ok(())
    }

    /// Returns this record with no spare capacity. A small one is copied, so that its buffer can be
    /// reused for the next.
    pub(crate) fn detach(&mut self) -> Self {
        if self.bytes.len() < LARGE {
            return self.clone();
        }
        self.bytes.shrink_to_fit();
        mem::take(self)
    }
}
