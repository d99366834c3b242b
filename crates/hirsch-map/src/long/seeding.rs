//! Seeding a long read no more densely than it needs.

use std::ops::Range;

use super::LongRead;
use super::anchors::{Sampling, Seeder};
use super::chains::{Chain, chains};

/// Stretches of the read that are longer than this, with no anchor of a chain, are seeded again.
const BARE: usize = 320;

const RARE: usize = 32;

/// For what the first seeds leave bare: close ones for noise, then a few frequent ones for repeats.
const RETRIES: [Sampling; 2] =
    [Sampling { step: 2, most_frequent: RARE }, Sampling { step: 96, most_frequent: 32 * RARE }];

/// A read's chains, best first, and a score that none of its alignments exceeds.
///
/// The first seeds are disjoint. An alignment cannot match those that occur nowhere, so it loses at
/// least what breaking them costs.
pub(super) fn seed(read: &LongRead) -> (Vec<Chain>, i64) {
    let (mapper, length) = (read.mapper, read.seed_length());
    let seeders: Vec<_> = mapper.strands.iter().map(|&strand| Seeder::new(read, strand)).collect();
    let (mut anchors, mut loss) = (Vec::new(), i64::MAX);
    for (seeder, &strand) in seeders.iter().zip(mapper.strands) {
        let disjoint = Sampling { step: length, most_frequent: RARE };
        let absent = seeder.add(&[0..read.len(); 1], disjoint, &mut anchors);
        let absent = absent.into_iter().map(|seed| seed..seed + length);
        loss = loss.min(mapper.losses.breaking(read.on(strand), absent));
    }

    // Two seeds that line up by chance fall short of this.
    let least = 2 * length as i64 + 4;
    let mut found = chains(mapper, &mut anchors, read.len(), least);
    for sampling in RETRIES {
        let (stretches, before) = (bare(read, &found), anchors.len());
        seeders.iter().for_each(|seeder| _ = seeder.add(&stretches, sampling, &mut anchors));
        if anchors.len() > before {
            found = chains(mapper, &mut anchors, read.len(), least);
        }
    }
    (found, mapper.losses.perfect(read.letters) - loss)
}

/// The long stretches of the forward read that no chain has an anchor in.
fn bare(read: &LongRead, chains: &[Chain]) -> Vec<Range<usize>> {
    let of_chain = |chain: &Chain| -> Vec<_> {
        let ranges = chain.anchors.iter().map(|it| it.query..it.query + it.length);
        ranges.map(|range| read.mirrored(range, chain.strand)).collect()
    };
    let mut covered: Vec<_> = chains.iter().flat_map(of_chain).collect();
    covered.sort_unstable_by_key(|range| range.start);
    let (mut stretches, mut done) = (Vec::new(), 0);
    for Range { start, end } in covered.into_iter().chain([read.len()..read.len(); 1]) {
        if start > done + BARE {
            stretches.push(done..start);
        }
        done = done.max(end);
    }
    stretches
}
