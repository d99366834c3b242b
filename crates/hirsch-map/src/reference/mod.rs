//! The sequences that reads are mapped to.

mod build;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use crate::packed::{Packed, WORD_BASES};
use crate::storage::Storage;

/// The most letters in a reference. For more, an index would need a stride of over 16, which is
/// longer than the shortest seeds.
pub(crate) const MAX_LETTERS: u64 = 16 * u32::MAX as u64;

/// A record's name.
pub(crate) type Name = Box<[u8]>;

/// Named nucleotide sequences, in upper case and with U as T. They take two bits a base.
#[derive(Clone)]
pub struct Reference {
    names: Vec<Name>,
    /// Each record's first *position*, and last the total. Positions count the letters of all
    /// records, end to end.
    starts: Vec<usize>,
    /// All records, as [`Packed`] bases.
    packed: Storage,
    /// Where the packed bases stand for other letters, in order.
    ambiguous: Vec<AmbiguousRun>,
    /// The records that have been asked for whole.
    unpacked: Vec<OnceLock<Box<[u8]>>>,
}

/// A run of one letter that is not A, C, G or T, such as N.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct AmbiguousRun {
    pub positions: Range<usize>,
    pub letter: u8,
}

impl Reference {
    /// Joins parts that are known to agree with each other.
    pub(crate) fn from_parts(
        names: Vec<Name>,
        starts: Vec<usize>,
        packed: Storage,
        ambiguous: Vec<AmbiguousRun>,
    ) -> Self {
        Self { unpacked: vec![OnceLock::new(); names.len()], names, starts, packed, ambiguous }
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

    /// A record's letters. The first call unpacks the record and keeps it, at a byte for each
    /// letter, which [`length`](Self::length) and [`range`](Self::range) avoid.
    ///
    /// # Panics
    ///
    /// If there is no such record.
    pub fn letters(&self, record: usize) -> &[u8] {
        self.unpacked[record].get_or_init(|| {
            let mut letters = vec![0; self.length(record)];
            self.unpack(self.starts[record], &mut letters);
            letters.into()
        })
    }

    /// The number of letters in a record.
    ///
    /// # Panics
    ///
    /// If there is no such record.
    #[inline]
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
        if let Some(letters) = self.unpacked[record].get() {
            return Cow::Borrowed(&letters[range]);
        }
        let mut letters = Vec::new();
        self.append_range(record, range, &mut letters);
        Cow::Owned(letters)
    }

    /// Appends a [`range`](Self::range) to a buffer, which saves an allocation.
    ///
    /// # Panics
    ///
    /// As [`range`](Self::range).
    pub fn append_range(&self, record: usize, range: Range<usize>, letters: &mut Vec<u8>) {
        let length = self.length(record);
        assert!(range.start <= range.end && range.end <= length, "{range:?} is not in {length}");
        let done = letters.len();
        letters.resize(done + range.len(), 0);
        self.unpack(self.starts[record] + range.start, &mut letters[done..]);
    }

    /// The number of letters in all records.
    pub fn total_letters(&self) -> u64 {
        self.end() as u64
    }

    /// One past the last position.
    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.starts[self.names.len()]
    }

    #[inline]
    pub(crate) fn packed(&self) -> Packed<'_> {
        Packed(self.packed.as_chunks().0)
    }

    /// The bytes that the packed bases of this many letters take, with the empty word after them.
    pub(crate) fn packed_size(letters: usize) -> usize {
        (letters / WORD_BASES + 2) * size_of::<u64>()
    }

    #[inline]
    pub(crate) fn positions(&self, record: usize) -> Range<usize> {
        self.starts[record]..self.starts[record + 1]
    }

    #[inline]
    pub(crate) fn record_at(&self, position: usize) -> usize {
        self.starts.partition_point(|&start| start <= position) - 1
    }

    /// The runs of other letters than A, C, G and T that reach into some positions.
    #[inline]
    pub(crate) fn ambiguous_in(
        &self,
        positions: Range<usize>,
    ) -> impl Iterator<Item = &AmbiguousRun> {
        let first = self.ambiguous.partition_point(|run| run.positions.end <= positions.start);
        self.ambiguous[first..].iter().take_while(move |run| run.positions.start < positions.end)
    }

    /// Writes the letters from a position on.
    #[inline]
    pub(crate) fn unpack(&self, start: usize, letters: &mut [u8]) {
        self.packed().unpack(start, letters);
        let end = start + letters.len();
        for AmbiguousRun { positions, letter } in self.ambiguous_in(start..end) {
            letters[positions.start.max(start) - start..positions.end.min(end) - start]
                .fill(*letter);
        }
    }
}

impl PartialEq for Reference {
    fn eq(&self, other: &Self) -> bool {
        (&self.names, &self.starts, &self.ambiguous)
            == (&other.names, &other.starts, &other.ambiguous)
            && *self.packed == *other.packed
    }
}

impl Eq for Reference {}

impl fmt::Debug for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |record| self.name(record).escape_ascii().to_string();
        f.debug_map()
            .entries((0..self.len()).map(|record| (name(record), self.length(record))))
            .finish()
    }
}
