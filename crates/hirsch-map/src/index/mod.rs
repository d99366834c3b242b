//! The k-mer index: where each word of the reference occurs.
//!
//! Every position that holds A, C, G or T is listed under the k bases from there on, as
//! [`Packed`] reads them. So a lookup finds every true occurrence of a word, and perhaps a few
//! that run into another letter or record, which the alignment then sorts out.
//!
//! The bits that a position leaves free in its entry hold its *tag*: up to four bases after the
//! k-mer. Most entries of a bucket are ruled out by that, without a look at the reference.

mod build;
mod file;

use std::ops::Range;

pub use self::file::FileError;
use crate::Reference;
use crate::bases::Packed;
use crate::prefetch::prefetch;

/// A reference, with the positions of its words.
#[derive(Debug, Clone)]
pub struct Index {
    reference: Reference,
    packed: Packed,
    pub(crate) k: usize,
    /// Where each k-mer's positions start, and then their number.
    pub(crate) starts: Vec<u32>,
    /// By k-mer, and then ascending, each shifted up to make room for its tag.
    pub(crate) positions: Vec<u32>,
}

/// The positions that a word's occurrences are among.
#[derive(Debug, Clone)]
pub(crate) struct Bucket {
    entries: Range<u32>,
    /// The offset in the word of the k-mer that the entries point to.
    offset: usize,
    /// The bits of a tag that the word decides, and their values.
    mask: u32,
    tag: u32,
    /// The k-mer and the tag make up the whole word, so every candidate spells it.
    pub is_exact: bool,
}

/// The bases in a tag, in a reference of so many letters.
fn tag_length(letters: usize) -> usize {
    ((letters as u32).leading_zeros() as usize / 2).min(4)
}

impl Bucket {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// A sample of at most `max_entries` entries, which are neighbours in the reference. The same
    /// `hash` picks about the same part of any bucket.
    pub(crate) fn sample(&self, max_entries: usize, hash: u64) -> Self {
        let spare = self.len().saturating_sub(max_entries) as u64;
        let start = self.entries.start + (((hash >> 32) * (spare + 1)) >> 32) as u32;
        Self { entries: start..start + self.len().min(max_entries) as u32, ..*self }
    }
}

impl Index {
    /// Indexes a reference, on the current `rayon` thread pool.
    pub fn new(reference: Reference) -> Self {
        // At least three positions for each k-mer keep the table of starts a fraction of the whole.
        let k = ((reference.all().len() / 3).max(4).ilog2() / 2) as usize;
        let packed = Packed::new(reference.all());
        let (starts, positions) =
            build::sort_positions(reference.all(), &packed, k, tag_length(reference.all().len()));
        Self { reference, packed, k, starts, positions }
    }

    /// An index as it was stored, if its numbers are within range.
    pub(crate) fn from_parts(
        reference: Reference,
        k: usize,
        starts: Vec<u32>,
        positions: Vec<u32>,
    ) -> Option<Self> {
        let shift = 2 * tag_length(reference.all().len());
        let is_whole = (1..=15).contains(&k)
            && starts.len() == (1 << (2 * k)) + 1
            && starts.is_sorted()
            && (starts[0], starts[starts.len() - 1] as usize) == (0, positions.len())
            && positions.iter().all(|&entry| (entry as usize >> shift) < reference.all().len());
        is_whole.then(|| Self {
            packed: Packed::new(reference.all()),
            reference,
            k,
            starts,
            positions,
        })
    }

    /// The reference.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// A bucket for each word, of up to 32 bases.
    pub(crate) fn buckets(
        &self,
        words: impl Iterator<Item = u64> + Clone,
        length: usize,
    ) -> Vec<Bucket> {
        words.clone().for_each(|word| self.prefetch_bucket(word, length));
        words.map(|word| self.bucket(word, length)).collect()
    }

    #[inline]
    pub(crate) fn prefetch_bucket(&self, word: u64, length: usize) {
        prefetch(self.starts.get(self.kmers(word, length, 0).start));
    }

    /// The bucket of a word's first k-mer or, if that is large, the smallest bucket of any of its
    /// k-mers. It prefetches the entries.
    #[inline]
    pub(crate) fn bucket(&self, word: u64, length: usize) -> Bucket {
        const SMALL: usize = 24;
        let (tag_length, spare) =
            (tag_length(self.reference.all().len()), length.saturating_sub(self.k));
        let entries = |offset| {
            let kmers = self.kmers(word, length, offset);
            self.starts[kmers.start]..self.starts[kmers.end]
        };
        let offset = match entries(0).len() {
            ..=SMALL => 0,
            _ => (0..=spare).min_by_key(|&offset| entries(offset).len()).unwrap_or(0),
        };
        let (entries, known) = (entries(offset), tag_length.min(spare - offset));
        prefetch(self.positions.get(entries.start as usize));
        prefetch(self.positions.get((entries.end as usize).wrapping_sub(1)));
        let (bits, unknown) = ((1 << (2 * known)) - 1, 2 * (tag_length - known));
        let tag = (word >> (2 * (spare - offset - known))) as u32 & bits;
        let is_exact = offset == 0 && known == spare;
        Bucket { entries, offset, mask: bits << unknown, tag: tag << unknown, is_exact }
    }

    /// The k-mer at an offset in a word, or all those that start with a shorter word.
    #[inline]
    fn kmers(&self, word: u64, length: usize, offset: usize) -> Range<usize> {
        let (missing, spare) = (self.k.saturating_sub(length), length.saturating_sub(self.k));
        let first = (word >> (2 * (spare - offset)) << (2 * missing)) as usize;
        let first = first & ((1 << (2 * self.k)) - 1);
        first..first + (1 << (2 * missing))
    }

    /// The positions in the bucket at which the word may start.
    #[inline]
    pub(crate) fn candidates(&self, bucket: &Bucket) -> impl Iterator<Item = usize> {
        let Bucket { ref entries, offset, mask, tag, .. } = *bucket;
        let shift = 2 * tag_length(self.reference.all().len());
        let entries = self.positions[entries.start as usize..entries.end as usize].iter();
        entries
            .filter(move |&entry| entry & mask == tag)
            .map(move |&entry| (entry as usize >> shift).saturating_sub(offset))
    }

    #[inline]
    pub(crate) fn prefetch_word(&self, position: usize) {
        self.packed.prefetch(position);
    }

    #[inline]
    pub(crate) fn word_at(&self, position: usize, length: usize) -> u64 {
        self.packed.get(position, length)
    }
}
