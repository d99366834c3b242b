//! Sorting the samples, by a radix sort in two passes that both run on all threads.
//!
//! The first pass deals the samples into *partitions* by their first few bases, straight into the
//! memory of the finished index. The second sorts each partition in a buffer, and writes it back.
//! So building takes little more memory than the index itself.

use std::ops::Range;

use rayon::prelude::*;

use super::{DEPTH, Layout};
use crate::Reference;
use crate::packed::{Packed, WORD_BASES};
use crate::storage::Storage;

/// The bits that choose a partition. More make the partitions fit the cache better, but scatter the
/// first pass's writes over more pages.
const PARTITION_BITS: u32 = 10;

/// A partition is counted into this many more bits than a bucket has, which leaves few samples to
/// be sorted by comparison.
const FINE_BITS: u32 = 3;

/// The first pass has tasks of at least this many positions, and at most this many tasks.
const MIN_CHUNK: usize = 1 << 20;
const MAX_CHUNKS: usize = 256;

/// The reference is prefetched this many samples ahead.
const AHEAD: usize = 16;

/// The first pass's share of the time, for reporting progress.
const FIRST_PASS_PERCENT: u64 = 25;

/// A sample's number, with the word by which it is being sorted.
type Keyed = (u64, u32);

/// Returns the table of buckets, and the entries.
pub(super) fn sort_samples(
    reference: &Reference,
    layout: Layout,
    progress: &(dyn Fn(u64) + Sync),
) -> (Storage, Storage) {
    let sorter =
        Sorter { reference, layout, partition_bits: PARTITION_BITS.min(layout.bucket_bits) };
    let (letters, partitions) = (reference.end(), 1 << sorter.partition_bits);
    let chunk_size = MIN_CHUNK.max(letters.div_ceil(MAX_CHUNKS));
    let chunks: Vec<_> = (0..letters)
        .step_by(chunk_size)
        .map(|start| start..letters.min(start + chunk_size))
        .collect();
    let count = |chunk: &Range<usize>| {
        let mut counts = vec![0; partitions];
        sorter.each_sample(chunk.clone(), |partition, _| counts[partition] += 1);
        counts
    };
    let counts: Vec<Vec<usize>> = chunks.par_iter().map(count).collect();
    let mut firsts = vec![0; partitions + 1];
    for partition in 0..partitions {
        let size: usize = counts.iter().map(|counts| counts[partition]).sum();
        firsts[partition + 1] = firsts[partition] + size;
    }
    let total = firsts[partitions];

    // The share of the work up to a position of the first pass, or up to an entry of the second.
    let dealt = |position: usize| position as u64 * FIRST_PASS_PERCENT / 100;
    let sorted = |partition: usize| match partition == partitions {
        true => letters as u64 - dealt(letters),
        false => {
            ((letters as u64 - dealt(letters)) as u128 * firsts[partition] as u128
                / total.max(1) as u128) as u64
        }
    };

    let mut table = None;
    let entries = Storage::build(layout.entries_size(total), |entries| {
        sorter.deal(&chunks, &counts, entries, |chunk| {
            progress(dealt(chunk.end) - dealt(chunk.start))
        });
        table = Some(Storage::build(layout.table_size(), |table| {
            let (last, table) = table.as_chunks_mut().0.split_last_mut().expect("it has an end");
            *last = (total as u32).to_le_bytes();
            let sizes =
                firsts.array_windows().map(|[first, end]| (end - first) * layout.entry_bytes);
            let parts: Vec<_> = split(entries, sizes).collect();
            let tables = table.par_chunks_mut(1 << (layout.bucket_bits - sorter.partition_bits));
            let parts = parts.into_par_iter().zip(tables).enumerate();
            parts.for_each_init(Buffers::default, |buffers, (partition, (entries, table))| {
                sorter.sort_partition(entries, firsts[partition], table, buffers);
                progress(sorted(partition + 1) - sorted(partition));
            });
        }));
    });
    (table.expect("it was built with the entries"), entries)
}

struct Sorter<'a> {
    reference: &'a Reference,
    layout: Layout,
    partition_bits: u32,
}

/// What one thread sorts a partition in.
#[derive(Default)]
struct Buffers {
    unsorted: Vec<Keyed>,
    sorted: Vec<Keyed>,
    ends: Vec<u32>,
}

impl Sorter<'_> {
    /// Visits the samples among some positions, each as its partition and its number.
    #[inline(always)]
    fn each_sample(&self, positions: Range<usize>, mut visit: impl FnMut(usize, u32)) {
        let (packed, stride) = (self.reference.packed(), self.layout.stride);
        let skipped =
            self.reference.ambiguous_in(positions.clone()).map(|run| run.positions.clone());
        let mut start = positions.start;
        for skipped in skipped.chain([positions.end..positions.end; 1]) {
            let (mut sample, end) = (start.div_ceil(stride), skipped.start.div_ceil(stride));
            // Half a word's positions have their partition's bits within that word.
            while sample < end {
                let mut word = packed.word(sample * stride);
                let last = end.min(sample + ((WORD_BASES / 2) >> stride.ilog2()));
                while sample < last {
                    visit((word >> (64 - self.partition_bits)) as usize, sample as u32);
                    (sample, word) = (sample + 1, word << (2 * stride));
                }
            }
            start = skipped.end;
        }
    }

    /// The first pass: writes each sample's number into an entry of its partition, in order.
    fn deal(
        &self,
        chunks: &[Range<usize>],
        counts: &[Vec<usize>],
        entries: &mut [u8],
        done: impl Fn(&Range<usize>) + Sync,
    ) {
        let size = self.layout.entry_bytes;
        let sizes = (0..1 << self.partition_bits)
            .flat_map(|partition| counts.iter().map(move |counts| counts[partition] * size));
        let mut slots: Vec<Vec<_>> = chunks.iter().map(|_| Vec::new()).collect();
        for (number, part) in split(entries, sizes).enumerate() {
            slots[number % chunks.len()].push(part);
        }
        slots.into_par_iter().zip(chunks).for_each(|(mut slots, chunk)| {
            self.each_sample(chunk.clone(), |partition, sample| {
                let entry = slots[partition].split_off_mut(..size).expect("it was counted");
                entry[..4].copy_from_slice(&sample.to_le_bytes());
            });
            done(chunk);
        });
    }

    /// The second pass, for one partition whose first entry has the number `first`.
    fn sort_partition(
        &self,
        entries: &mut [u8],
        first: usize,
        table: &mut [[u8; 4]],
        buffers: &mut Buffers,
    ) {
        let (Buffers { unsorted, sorted, ends }, layout) = (buffers, self.layout);
        let sample = |entry: &[u8]| u32::from_le_bytes([entry[0], entry[1], entry[2], entry[3]]);
        unsorted.clear();
        unsorted.extend(entries.chunks_exact(layout.entry_bytes).map(|entry| (0, sample(entry))));
        self.load_words(unsorted, 0);

        // A counting sort, after which each of `ends` is the end of its group.
        let groups = table.len() << FINE_BITS;
        let group =
            |word: u64| (word >> (64 - layout.bucket_bits - FINE_BITS)) as usize & (groups - 1);
        ends.clear();
        ends.resize(groups, 0);
        unsorted.iter().for_each(|&(word, _)| ends[group(word)] += 1);
        let mut total = 0;
        for end in &mut *ends {
            total += std::mem::replace(end, total);
        }
        for (bucket, start) in table.iter_mut().zip(ends.iter().step_by(1 << FINE_BITS)) {
            *bucket = (first as u32 + start).to_le_bytes();
        }
        sorted.resize(unsorted.len(), (0, 0));
        for &keyed in &*unsorted {
            let end = &mut ends[group(keyed.0)];
            sorted[*end as usize] = keyed;
            *end += 1;
        }

        // Most groups have one sample or none, so the larger ones are found from the samples.
        let mut start = 0;
        while start + 1 < sorted.len() {
            let own = group(sorted[start].0);
            if own == group(sorted[start + 1].0) {
                let end = ends[own] as usize;
                self.sort_group(&mut sorted[start..end], 0);
                start = end;
            } else {
                start += 1;
            }
        }
        for (entry, &(word, sample)) in entries.chunks_exact_mut(layout.entry_bytes).zip(&*sorted) {
            let bytes = layout.entry(word, sample).to_le_bytes();
            match entry.len() {
                4 => entry.copy_from_slice(&bytes[..4]),
                _ => entry.copy_from_slice(&bytes[..6]),
            }
        }
    }

    /// Sorts samples whose first `depth` bases are equal by their words at that depth, then by the
    /// following words up to [`DEPTH`], and last by their numbers.
    fn sort_group(&self, group: &mut [Keyed], depth: usize) {
        // Two samples are the usual case, and are ordered without a branch to mispredict.
        if let [a, b] = group
            && a.0 != b.0
        {
            (*a, *b) = std::hint::select_unpredictable(a.0 < b.0, (*a, *b), (*b, *a));
            return;
        }
        group.sort_unstable();
        if depth + WORD_BASES == DEPTH {
            return;
        }
        for tied in group.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            let word = tied[0].0;
            self.load_words(tied, depth + WORD_BASES);
            self.sort_group(tied, depth + WORD_BASES);
            tied.iter_mut().for_each(|keyed| keyed.0 = word);
        }
    }

    /// Gives each sample the word that starts `depth` bases after it.
    fn load_words(&self, samples: &mut [Keyed], depth: usize) {
        let packed: Packed = self.reference.packed();
        let position = |sample: u32| sample as usize * self.layout.stride + depth;
        for index in 0..samples.len() {
            if let Some(&(_, later)) = samples.get(index + AHEAD) {
                packed.prefetch(position(later));
            }
            samples[index].0 = packed.word(position(samples[index].1));
        }
    }
}

fn split(
    mut all: &mut [u8],
    sizes: impl Iterator<Item = usize>,
) -> impl Iterator<Item = &mut [u8]> {
    sizes.map_while(move |size| all.split_off_mut(..size))
}
