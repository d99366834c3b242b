//! The index: a sparse suffix array (Kärkkäinen and Ukkonen 1996), which finds every occurrence of
//! a seed of any length.
//!
//! Every `stride`-th position of the reference that holds A, C, G or T is a *sample*. The samples
//! are sorted by the [`DEPTH`] bases from there on. Each occurrence of a seed has a sample among
//! its first `stride` bases, so one lookup for each of those finds them all. Small references have
//! stride 1.
//!
//! Most lookups read just two places in memory. A table gives the *bucket* of the samples that
//! start with some bits, and each sample's *entry* has the next bits as a *tag*. Only in repeats
//! does a binary search go on to read the reference itself.
//!
//! Bases are read as they are [packed](crate::packed): N as A, and one record running into the
//! next. So a lookup may also give a few false occurrences, which alignment then sorts out.

mod build;
mod file;
mod layout;
mod lengthening;
mod lookup;
mod probe;
mod tags;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;
use std::ops::Range;

pub use self::file::FileError;
pub(crate) use self::layout::{Layout, Limits};
pub(crate) use self::lengthening::Lengthened;
pub(crate) use self::lookup::Lookups;
use self::tags::COUNTED;
use crate::Reference;
use crate::packed::Packed;
use crate::storage::Storage;
use hirsch_align::internal::prefetch;

/// The items that one loop prefetches, with no other work in between.
///
/// A prefetch that misses the TLB holds up the instructions after it, so page walks overlap only if
/// their prefetches are close together. A larger group would leave the processor idle, when it
/// could be working on the previous group.
const PREFETCHED: usize = 16;

/// The bases by which samples are sorted, and so the longest seed. Longer seeds are rarer in
/// repeats, and make the index slower to build there. It is part of the file format.
pub(crate) const DEPTH: usize = 96;

/// A reference, with the positions of its words.
#[derive(Debug, Clone)]
pub struct Index {
    reference: Reference,
    layout: Layout,
    /// For each bucket the number of its first entry, and last the number of entries: 32 bits each.
    table: Storage,
    /// The entries in sorted order, and then 8 bytes of padding.
    entries: Storage,
    is_from_version_1: bool,
}

impl Index {
    /// Indexes a reference, on the current `rayon` thread pool.
    pub fn new(reference: Reference) -> Self {
        Self::with_progress(reference, |_| {})
    }

    /// The same, calling `progress` from its threads with each further share of the work that is
    /// done. The shares add up to the reference's [letters](Reference::total_letters).
    pub fn with_progress(reference: Reference, progress: impl Fn(u64) + Sync) -> Self {
        Self::within(reference, &Limits::DEFAULT, &progress)
    }

    pub(crate) fn within(
        reference: Reference,
        limits: &Limits,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Self {
        let layout = Layout::new(reference.end(), limits);
        let (table, entries) = build::sort_samples(&reference, layout, progress);
        Self { reference, layout, table, entries, is_from_version_1: false }
    }

    /// The reference.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// The distance between samples. No shorter seed can be looked up.
    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.layout.stride
    }

    /// The longest length at which a random seed still occurs three times or more by chance. Each
    /// further base makes that four times rarer.
    #[inline]
    pub(crate) fn chance_length(&self) -> usize {
        ((self.reference.end() / 3).max(4).ilog2() / 2) as usize
    }

    #[inline]
    fn view(&self) -> View<'_> {
        let (table, reference) = (self.table.as_chunks().0, self.reference.packed());
        View { layout: self.layout, table, entries: &self.entries, reference }
    }
}

/// The arrays of an index, borrowed once for a loop over them.
#[derive(Clone, Copy)]
struct View<'a> {
    layout: Layout,
    table: &'a [[u8; 4]],
    entries: &'a [u8],
    reference: Packed<'a>,
}

impl View<'_> {
    /// The numbers of the entries in some buckets.
    #[inline(always)]
    fn buckets(&self, first: usize, last: usize) -> Range<u32> {
        u32::from_le_bytes(self.table[first])..u32::from_le_bytes(self.table[last + 1])
    }

    #[inline(always)]
    fn entry(&self, number: u32) -> u64 {
        let bytes = &self.entries[number as usize * self.layout.entry_bytes..][..8];
        self.layout.truncate(u64::from_le_bytes(bytes.try_into().expect("it is 8 bytes long")))
    }

    /// Those of up to [`COUNTED`] sorted entries that are from `lowest` to `highest`. The loops have
    /// a fixed length, and so no branch to mispredict.
    #[inline(always)]
    fn between(&self, entries: Range<u32>, (lowest, highest): (u64, u64)) -> Range<u32> {
        let (mut first, mut end, count) = (entries.start, entries.start, entries.len() as u32);
        let short = self.entries.as_chunks::<4>().0.get(entries.start as usize..);
        match short.and_then(<[_]>::first_chunk::<COUNTED>) {
            Some(all) if self.layout.entry_bytes == 4 => {
                for (number, &bytes) in (0..).zip(all) {
                    let (entry, counts) = (u32::from_le_bytes(bytes), number < count);
                    first += u32::from(counts & (entry < lowest as u32));
                    end += u32::from(counts & (entry <= highest as u32));
                }
            }
            _ => {
                // The last entry stands in for those after it, which may lie in another cache line.
                let (mut below, mut up_to) = (0, 0);
                for number in 0..COUNTED as u32 {
                    let entry = self.entry(first + number.min(count.saturating_sub(1)));
                    below += u32::from(entry < lowest);
                    up_to += u32::from(entry <= highest);
                }
                (first, end) = (first + below.min(count), first + up_to.min(count));
            }
        }
        first..end
    }

    /// Prefetches what a search of some entries reads next: all if they are few enough to count,
    /// and else the middle one.
    #[inline(always)]
    fn prefetch_search(&self, entries: &Range<u32>) {
        let size = self.layout.entry_bytes;
        let (first, end) = (entries.start as usize * size, entries.end as usize * size);
        let (middle, last) =
            ((first + end) / 2, if size == 4 { first + 4 * COUNTED - 1 } else { end + 1 });
        let [first, last] =
            select_unpredictable(end - first > COUNTED * size, [middle; 2], [first, last]);
        prefetch(self.entries.get(first));
        prefetch(self.entries.get(last));
    }

    #[inline(always)]
    fn position(&self, number: u32) -> usize {
        self.layout.position(self.entry(number))
    }

    #[inline(always)]
    fn prefetch_entry(&self, number: u32) {
        prefetch(self.entries.get(number as usize * self.layout.entry_bytes));
    }
}
