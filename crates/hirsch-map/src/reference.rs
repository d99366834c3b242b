//! The sequences that reads are mapped to.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::{Alphabet, Sequence};

use crate::Error;

/// Named nucleotide sequences, in upper case and with U as T.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reference {
    names: Vec<Box<[u8]>>,
    /// All records, end to end. A *position* counts these.
    letters: Vec<u8>,
    /// Each record's first position, and last the total number of positions.
    starts: Vec<usize>,
}

impl Reference {
    /// Takes each record's name and letters.
    ///
    /// # Errors
    ///
    /// If a letter is no nucleotide, or there are 2^32 or more.
    pub fn new(
        records: impl IntoIterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
    ) -> Result<Self, Error> {
        let mut reference = Self { names: Vec::new(), letters: Vec::new(), starts: vec![0] };
        for (name, letters) in records {
            let (name, letters) = (name.as_ref(), letters.as_ref());
            if reference.letters.len() as u64 + letters.len() as u64 > u32::MAX.into() {
                return Err(Error::ReferenceTooLong);
            }
            Sequence::new(letters, Alphabet::Dna)
                .map_err(|cause| Error::Record { name: name.into(), cause })?;
            reference.letters.extend(letters.iter().copied().map(normalised));
            reference.names.push(name.into());
            reference.starts.push(reference.letters.len());
        }
        reference.letters.shrink_to_fit();
        Ok(reference)
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether it has no records.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// A record's name.
    ///
    /// # Panics
    ///
    /// If there is no such record.
    pub fn name(&self, record: usize) -> &[u8] {
        &self.names[record]
    }

    /// A record's letters.
    ///
    /// # Panics
    ///
    /// If there is no such record.
    pub fn letters(&self, record: usize) -> &[u8] {
        &self.letters[self.positions(record)]
    }

    /// The number of letters in a record.
    ///
    /// # Panics
    ///
    /// If there is no such record.
    pub fn length(&self, record: usize) -> usize {
        self.positions(record).len()
    }

    /// Some letters of a record, which costs no more than their number.
    ///
    /// ```
    /// let reference = hirsch_map::Reference::new([("gene", "gauuaca")])?;
    /// assert_eq!(reference.length(0), 7);
    /// assert_eq!(*reference.range(0, 1..5), *b"ATTA");
    /// # Ok::<(), hirsch_map::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If there is no such record, or the range is not within it.
    pub fn range(&self, record: usize, range: Range<usize>) -> Cow<'_, [u8]> {
        Cow::Borrowed(&self.letters(record)[range])
    }

    /// The number of letters in all records.
    pub fn total_letters(&self) -> u64 {
        self.letters.len() as u64
    }

    /// The letters by position.
    pub(crate) fn all(&self) -> &[u8] {
        &self.letters
    }

    pub(crate) fn positions(&self, record: usize) -> Range<usize> {
        self.starts[record]..self.starts[record + 1]
    }

    pub(crate) fn record_at(&self, position: usize) -> usize {
        self.starts.partition_point(|&start| start <= position) - 1
    }
}

/// A nucleotide as the reference stores it.
pub(crate) fn normalised(letter: u8) -> u8 {
    match letter.to_ascii_uppercase() {
        b'U' => b'T',
        b'X' | b'I' => b'N',
        letter => letter,
    }
}
