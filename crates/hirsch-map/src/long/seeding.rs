//! Seeding a long read no more densely than it needs.
//!
//! | Pass | Seeds | Where |
//! |---|---|---|
//! | 1 | Disjoint and rare | The whole read, unless it is short, and so has had such seeds already |
//! | 2 | Overlapping and rare, for noisy reads | Long stretches without an anchor of a chain |
//! | 3 | The rarest of the repetitive ones | Stretches that no well-seeded chain spans |

use std::ops::Range;

use hirsch_align::Strand;

use super::anchors::Anchor;
use super::chains::{Chain, chains};
use super::seeds::Seeds;
use super::{LONGEST_SHORT, LongRead, SHORTEST_CHAINED};
use crate::ranges::uncovered;

/// The shortest stretch that pass 2 seeds. A short read without a well-seeded chain is seeded
/// whole.
const UNSEEDED: usize = 320;

/// The distance between the starts of the seeds of pass 2.
const DENSE_STEP: usize = 2;

/// Most short reads that get this far are not from the reference at all. So seeds this far apart
/// are tried first, and the seeds between them only if a chain is found.
const TRIAL_STEP: usize = 3 * DENSE_STEP;

/// The shortest stretch that pass 3 seeds, unless it is the whole read.
const UNSPANNED: usize = 100;

/// A chain of this many rare seeds cannot be due to a read's errors, so the repeats that it spans
/// need no seeds.
const WELL_SEEDED: usize = 10;

/// What the seeds of a read have found.
pub(super) struct Chaining<'a> {
    /// The read's chains, best first.
    pub chains: Vec<Chain>,
    /// An upper bound on the score of any alignment of the read.
    pub bound: i64,
    strands: Vec<Seeds<'a>>,
}

impl<'a> Chaining<'a> {
    pub(super) fn new(read: &'a LongRead<'a>) -> Self {
        let strands =
            read.settings.strands.iter().map(|&strand| Seeds::new(read, strand)).collect();
        let mut chaining = Self { chains: Vec::new(), bound: i64::MAX, strands };
        let mut anchors = Vec::new();
        if read.len() >= SHORTEST_CHAINED {
            chaining.add_disjoint(read, &mut anchors);
        }
        if read.len() > LONGEST_SHORT || chaining.well_seeded().next().is_some() {
            let anchored = chaining
                .chains
                .iter()
                .flat_map(|chain| chain.matches().map(|range| read.mirrored(range, chain.strand)));
            let unseeded = uncovered(anchored.collect(), read.len(), UNSEEDED);
            chaining.add_rare(read, &unseeded, DENSE_STEP, &mut anchors);
        } else {
            for offset in (0..TRIAL_STEP).step_by(DENSE_STEP) {
                if offset == 0 || !chaining.chains.is_empty() {
                    let shifted = [offset..read.len() - offset; 1];
                    chaining.add_rare(read, &shifted, TRIAL_STEP, &mut anchors);
                }
            }
        }

        let spans = chaining.well_seeded().flat_map(|chain| {
            chain.spans(UNSPANNED).map(|range| read.mirrored(range, chain.strand))
        });
        let before = anchors.len();
        let unspanned = uncovered(spans.collect(), read.len(), UNSPANNED.min(read.len()));
        chaining
            .strands
            .iter_mut()
            .for_each(|seeds| seeds.add_repetitive(&unspanned, &mut anchors));
        if anchors.len() > before {
            chaining.chains = chains(read, &mut anchors);
        }
        chaining
    }

    /// Pass 1, which also gives the bound: every alignment breaks the seeds that occur nowhere in
    /// the reference, and loses at least what that costs.
    fn add_disjoint(&mut self, read: &LongRead, anchors: &mut Vec<Anchor>) {
        let (losses, length, mut loss) = (&read.settings.losses, read.seed_length(), i64::MAX);
        for seeds in &mut self.strands {
            let absent = seeds.add_rare(&[0..read.len(); 1], length, anchors);
            let absent = absent.into_iter().map(|seed| seed..seed + length);
            loss = loss.min(losses.breaking(read.on(seeds.strand()), absent));
        }
        self.bound = losses.perfect(&read.forward) - loss;
        self.chains = chains(read, anchors);
    }

    fn add_rare(
        &mut self,
        read: &LongRead,
        stretches: &[Range<usize>],
        step: usize,
        anchors: &mut Vec<Anchor>,
    ) {
        let before = anchors.len();
        self.strands.iter_mut().for_each(|seeds| _ = seeds.add_rare(stretches, step, anchors));
        if anchors.len() > before {
            self.chains = chains(read, anchors);
        }
    }

    fn well_seeded(&self) -> impl Iterator<Item = &Chain> {
        self.chains.iter().filter(|chain| self.count(chain, &chain.query()) >= WELL_SEEDED)
    }

    pub(super) fn on(&self, strand: Strand) -> &Seeds<'a> {
        let seeds = self.strands.iter().find(|seeds| seeds.strand() == strand);
        seeds.expect("only a strand that is tried has alignments")
    }

    /// How many disjoint seeds a chain matches within a range of its strand.
    pub(super) fn count(&self, chain: &Chain, range: &Range<usize>) -> usize {
        self.on(chain.strand).count(chain.matches_in(range))
    }
}
