//! Exact matches between a long read and the reference.

use std::ops::Range;

use hirsch_align::Strand;

use super::LongRead;
use crate::bases::{OTHER, Packed, WORD, code};

/// Longer matches are cut up, so that anchors which follow each other also start near each other.
const LONGEST: usize = 256;

/// Seeds are looked up so many at a time, which keeps their buckets in the cache.
const BATCH: usize = 256;

/// Equal letters of the read, on one strand, and of a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Anchor {
    pub is_reverse: bool,
    pub record: u32,
    pub target: usize,
    pub query: usize,
    pub length: usize,
}

/// Which words of a read to look up.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sampling {
    /// From one word's start to the next.
    pub step: usize,
    /// A word that occurs more often gives no anchors.
    pub most_frequent: usize,
}

/// An occurrence of a seed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Hit {
    diagonal: i64,
    query: usize,
}

/// Finds anchors on one strand of a read.
pub(super) struct Seeder<'a> {
    read: &'a LongRead<'a>,
    strand: Strand,
    packed: Packed,
}

impl<'a> Seeder<'a> {
    pub(super) fn new(read: &'a LongRead<'a>, strand: Strand) -> Self {
        Self { read, strand, packed: Packed::new(read.on(strand)) }
    }

    /// Adds the anchors through the seeds of some stretches of the forward read. Returns where those
    /// seeds start, on this strand, that occur nowhere in the reference.
    pub(super) fn add(
        &self,
        stretches: &[Range<usize>],
        sampling: Sampling,
        anchors: &mut Vec<Anchor>,
    ) -> Vec<usize> {
        let (letters, length) = (self.read.on(self.strand), self.read.seed_length());
        let mut seeds = Vec::new();
        for stretch in stretches {
            let Range { mut start, end } = self.read.mirrored(stretch.clone(), self.strand);
            for run in letters[start..end].split(|&letter| code(letter) == OTHER) {
                let starts = start..(start + run.len() + 1).saturating_sub(length);
                seeds.extend(starts.step_by(sampling.step));
                start += run.len() + 1;
            }
        }
        let (mut hits, mut absent) = (Vec::new(), Vec::new());
        for seeds in seeds.chunks(BATCH) {
            self.look_up(seeds, sampling.most_frequent, &mut hits, &mut absent);
        }
        hits.sort_unstable();
        for hits in hits.chunk_by(|a, b| a.diagonal == b.diagonal) {
            let mut done = 0;
            for &hit in hits {
                if hit.query >= done {
                    done = self.widen(hit, anchors);
                }
            }
        }
        absent
    }

    fn look_up(
        &self,
        seeds: &[usize],
        most_frequent: usize,
        hits: &mut Vec<Hit>,
        absent: &mut Vec<usize>,
    ) {
        /// A bucket holds other words too, so it may be so many times as large as the limit.
        const CROWDING: usize = 8;
        let (mapper, length) = (self.read.mapper, self.read.seed_length());
        let word = |&seed: &usize| self.packed.get(seed, length);
        for (&query, bucket) in
            seeds.iter().zip(mapper.index.buckets(seeds.iter().map(word), length))
        {
            if bucket.len() > CROWDING * most_frequent {
                continue;
            }
            let (word, before) = (word(&query), hits.len());
            for position in mapper.index.candidates(&bucket) {
                if mapper.index.word_at(position, length) == word {
                    hits.push(Hit { diagonal: position as i64 - query as i64, query });
                }
            }
            match hits.len() - before {
                0 if mapper.circles.crossings(word, length).next().is_none() => absent.push(query),
                found if found > most_frequent => hits.truncate(before),
                _ => {}
            }
        }
    }

    /// Adds the longest match around a hit, within its record. Returns where that ends in the read.
    fn widen(&self, Hit { diagonal, query }: Hit, anchors: &mut Vec<Anchor>) -> usize {
        let index = self.read.mapper.index;
        let position = (diagonal + query as i64) as usize;
        let record = index.reference().record_at(position);
        let bounds = index.reference().positions(record);
        let differences = |query, position, length| {
            self.packed.get(query, length) ^ index.word_at(position, length)
        };
        let before = matching(query.min(position - bounds.start), |done, length| {
            differences(query - done - length, position - done - length, length).trailing_zeros()
        });
        let after =
            matching((self.read.len() - query).min(bounds.end - position), |done, length| {
                let bits = differences(query + done, position + done, length);
                (bits << (2 * (WORD - length))).leading_zeros()
            });

        let (total, target) = (before + after, position - before - bounds.start);
        let parts = total.div_ceil(LONGEST);
        anchors.extend((0..parts).map(|part| {
            let [start, end] = [part, part + 1].map(|part| part * total / parts);
            Anchor {
                is_reverse: self.strand == Strand::Reverse,
                record: record as u32,
                target: target + start,
                query: query - before + start,
                length: end - start,
            }
        }));
        query + after
    }
}

/// How many of `most` letters are equal, given the equal bits in the next word after some letters.
#[inline]
fn matching(most: usize, equal_bits: impl Fn(usize, usize) -> u32) -> usize {
    let mut done = 0;
    while done < most {
        let length = WORD.min(most - done);
        let equal = equal_bits(done, length) as usize / 2;
        if equal < length {
            return done + equal;
        }
        done += length;
    }
    done
}
