//! The queries' seeds of one shape, in a hash table.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use super::Text;
use super::hash::{self, HASHED, Hasher};
use crate::prefetch::prefetch;
use crate::simd::{Kernel, Vectors, run_on};

/// An entry has a position in this many bits, and further bits of its seed's hash in the others.
const POSITION_BITS: u32 = 23;
const POSITION_MASK: u32 = (1 << POSITION_BITS) - 1;
const CHECK_BITS: u32 = u32::BITS - POSITION_BITS;

/// The highest bits of a hash, by which the seeds are sorted first.
const PART_BITS: u32 = 6;

/// The most query positions in one index.
pub(super) const MAX_POSITIONS: usize = 1 << POSITION_BITS;

/// The seeds for each bucket, at most, and the fewest buckets. More buckets spare the entries more
/// lookups, but take more cache themselves.
const SEEDS_PER_BUCKET: usize = 4;
const MIN_BUCKETS: usize = 1 << 14;

/// Leaves the five highest bits, which choose one of [`Bucket::present`].
const PRESENT_SHIFT: u32 = u32::BITS - u32::BITS.ilog2();

/// The entries that are read at a time.
pub(super) const READ_TOGETHER: usize = 16;

/// The seeds whose hashes have the same highest bits.
#[derive(Clone, Copy, Default)]
struct Bucket {
    /// A bit for each value of the next five bits: whether any of them has it.
    present: u32,
    /// Where their entries start.
    start: u32,
}

pub(super) struct Index {
    pub shape: u16,
    /// The position in the text from which those of the entries count.
    pub first: usize,
    /// They are followed by one that says where the last one ends.
    buckets: Vec<Bucket>,
    bucket_bits: u32,
    /// Sorted within each bucket, so that equal seeds are together.
    entries: Vec<u32>,
}

impl Index {
    /// Indexes the positions from `first` for which there are [`usable`](Text::usable) bits.
    pub(super) fn new(
        vectors: Option<Vectors>,
        text: &Text,
        first: usize,
        usable: &[u16],
        shape: u16,
    ) -> Self {
        let seeds = run_on(vectors, List { letters: &text.grouped[first..], usable, shape });
        let count = (seeds.len() / SEEDS_PER_BUCKET).max(MIN_BUCKETS).next_power_of_two();
        let (buckets, bucket_bits) = (vec![Bucket::default(); count + 1], count.ilog2());
        let entries = vec![0; seeds.len() + READ_TOGETHER];
        let mut index = Self { shape, first, buckets, bucket_bits, entries };
        index.fill(&seeds);
        index
    }

    /// Sorts the (position, hash) pairs in: by their highest bits into parts that fit the cache, and
    /// then each part by the other bits that count.
    fn fill(&mut self, seeds: &[(u32, u32)]) {
        let further = self.bucket_bits + CHECK_BITS - PART_BITS;
        let mut parts = vec![(0, 0); seeds.len()];
        let ends = sort_by_bits(seeds, &mut parts, u32::BITS - PART_BITS, PART_BITS);
        let (mut spare, mut start) = (Vec::new(), 0);
        for end in ends {
            let (part, low) = (&mut parts[start..end as usize], u32::BITS - PART_BITS - further);
            spare.resize(part.len(), (0, 0));
            sort_by_bits(part, &mut spare, low, further / 2);
            sort_by_bits(&spare, part, low + further / 2, further - further / 2);
            start = end as usize;
        }
        for (entry, &(position, hash)) in parts.iter().enumerate() {
            let (bucket, rest) = self.split(hash);
            self.entries[entry] = check(rest) | position;
            self.buckets[bucket].present |= 1 << (rest >> PRESENT_SHIFT);
            self.buckets[bucket + 1].start = entry as u32 + 1;
        }
        let mut start = 0;
        for bucket in &mut self.buckets {
            start = bucket.start.max(start);
            bucket.start = start;
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.len() == READ_TOGETHER
    }

    /// A hash's bucket, and its other bits from the highest on.
    #[inline(always)]
    fn split(&self, hash: u32) -> (usize, u32) {
        let wide = u64::from(hash) << self.bucket_bits;
        ((wide >> u32::BITS) as usize, wide as u32)
    }

    /// What [`may_have`](Self::may_have) needs to know of a hash.
    #[inline(always)]
    pub(super) fn present(&self, hash: u32) -> u32 {
        self.buckets[(hash >> (u32::BITS - self.bucket_bits)) as usize].present
    }

    /// A bit for each of some hashes: whether a seed with it may be in the index.
    #[inline(always)]
    pub(super) fn may_have<S: Simd>(
        &self,
        simd: S,
        hashes: &[u32; HASHED],
        present: &[u32; HASHED],
    ) -> u64 {
        let mut bits = 0;
        for first in (0..HASHED).step_by(16) {
            let hashes = u32x16::from_slice(simd, &hashes[first..][..16]);
            let present = u32x16::from_slice(simd, &present[first..][..16]);
            let own = present >> (hashes << self.bucket_bits >> PRESENT_SHIFT);
            bits |= (own & 1).simd_eq(1).to_bitmask() << first;
        }
        bits
    }

    /// Starts to fetch what [`find`](Self::find) reads first.
    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u32) {
        let start = self.buckets[self.split(hash).0].start as usize;
        prefetch(self.entries.get(start));
        prefetch(self.entries.get(start + READ_TOGETHER - 1));
    }

    /// The first of the entries with this hash, and their number. A few may be of another seed.
    #[inline(always)]
    pub(super) fn find<S: Simd>(&self, simd: S, hash: u32) -> [u32; 2] {
        let (bucket, rest) = self.split(hash);
        let (start, check) = (self.buckets[bucket].start, check(rest));
        let length = self.buckets[bucket + 1].start - start;
        let (mut below, mut equal, mut read) = (0, 0, 0);
        loop {
            let entries = self.read(simd, start + read) & !POSITION_MASK;
            let own = (1 << (length - read).min(READ_TOGETHER as u32)) - 1;
            below += (entries.simd_lt(check).to_bitmask() & own).count_ones();
            equal += (entries.simd_eq(check).to_bitmask() & own).count_ones();
            read += READ_TOGETHER as u32;
            if read >= length {
                return [start + below, equal];
            }
        }
    }

    /// The positions of some entries from `first` on.
    #[inline(always)]
    pub(super) fn positions<S: Simd>(&self, simd: S, first: u32) -> u32x16<S> {
        self.read(simd, first) & POSITION_MASK
    }

    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, first: u32) -> u32x16<S> {
        u32x16::from_slice(simd, &self.entries[first as usize..][..READ_TOGETHER])
    }
}

#[inline(always)]
fn check(rest: u32) -> u32 {
    rest & !POSITION_MASK
}

/// A stable counting sort by so many bits of the hash, from bit `low` up. It gives the end of each
/// value's seeds.
fn sort_by_bits(from: &[(u32, u32)], to: &mut [(u32, u32)], low: u32, bits: u32) -> Vec<u32> {
    let key = |hash: u32| (hash >> low) as usize % (1 << bits);
    let (mut next, mut start) = (vec![0; 1 << bits], 0);
    from.iter().for_each(|&(_, hash)| next[key(hash)] += 1);
    for next in &mut next {
        (*next, start) = (start, start + *next);
    }
    for &seed in from {
        let next = &mut next[key(seed.1)];
        to[*next as usize] = seed;
        *next += 1;
    }
    next
}

/// Lists the (position, hash) pairs of a shape's usable seeds in some grouped letters.
struct List<'a> {
    letters: &'a [u8],
    usable: &'a [u16],
    shape: u16,
}

impl Kernel for List<'_> {
    type Output = Vec<(u32, u32)>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { letters, usable, shape } = self;
        let (hasher, mut seeds) = (Hasher::new(shape), Vec::with_capacity(usable.len()));
        for (start, usable) in (0..).step_by(HASHED).zip(usable.chunks(HASHED)) {
            let hashes = hasher.hashes(simd, &letters[start..]);
            for (offset, _) in usable.iter().enumerate().filter(|&(_, bits)| bits & shape == shape)
            {
                seeds.push(((start + offset) as u32, hashes[hash::slot(offset)]));
            }
        }
        seeds
    }
}
