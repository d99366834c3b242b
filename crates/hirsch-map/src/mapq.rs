//! Mapping quality (MAPQ): the chance that a read is from another place, Phred-scaled.
//!
//! It is the lower of two estimates. The read may be from a place that was aligned and scored less,
//! which is the less likely the more the best place leads. Or it may be from a place that was never
//! aligned, because its seeds were broken by errors, too frequent, or ranked too low. That is the
//! less likely the more seeds the best place has beyond any such place.
//!
//! The constants were fitted to simulated reads. `scripts/accuracy mapq` checks them.

use hirsch_align::{Alignment, Op};

use crate::bound::Losses;

/// The most that is ever claimed.
pub(crate) const HIGHEST: f64 = 60.0;

/// A lead of one mismatch makes a place about 200 times likelier.
pub(crate) const PER_MISMATCH: f64 = 23.0;

/// What the first seed of the best place gives, and each further one: in sequence that looks unique,
/// in a repeat whose copies were all looked at, and in one with seeds or places that were passed over.
/// The more copies there are, the likelier it is that an error makes a seed of the wrong one.
const PER_SEED: [[f64; 2]; 3] = [[24.0, 28.0], [24.0, 20.0], [14.0, 14.0]];

/// In such a repeat the runner-up stands for many that were not aligned. That takes up to so much
/// off a quality, and leaves it at least so much: a lead of one mismatch stays usable.
const MANY_RIVALS: f64 = 8.0;
const SPARED_BY_MANY_RIVALS: f64 = 24.0;

/// The places that were aligned are the likeliest. One that leads them all by so many mismatches, and
/// by this share of its score, gets at least this quality against the others, however few its seeds.
const WIDE_LEAD: i64 = 8;
const WIDE_LEAD_PERCENT: i64 = 6;
const STANDING_OUT: f64 = 22.0;

/// The lead at which the quality is highest, given the loss of a mismatch.
pub(crate) fn decisive_lead(mismatch: i64) -> i64 {
    (HIGHEST / PER_MISMATCH * mismatch as f64).ceil() as i64
}

/// The two estimates for one placement.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Mapq {
    /// Against the places that were aligned.
    pub seen: u8,
    /// Against all others.
    pub unseen: u8,
}

impl Mapq {
    pub(crate) fn value(self) -> u8 {
        self.seen.min(self.unseen)
    }

    /// The estimates for an alignment. `leads` has its lead in score over each rival, and over what
    /// chance gives. `over_bound` is its lead over a bound on all places that were not aligned.
    pub(crate) fn new(
        best: &Alignment,
        leads: impl Iterator<Item = i64> + Clone,
        over_bound: i64,
        support: Support,
        losses: &Losses,
    ) -> Self {
        // The more errors a read has, the less one more says.
        let reliability = identity(best).powi(4);
        let phred = |lead: i64| PER_MISMATCH * reliability * lead as f64 / losses.mismatch() as f64;
        // Far rivals add nothing, and most reads have no others.
        let near = leads.clone().map(phred).filter(|&phred| phred < 2.0 * HIGHEST);
        let odds: f64 = near.map(|phred| 10_f64.powf(-phred / 10.0)).sum();
        let seen = if odds > 0.0 { -10.0 * odds.log10() } else { 2.0 * HIGHEST };
        let seen = match support.has_copies && support.is_crowded() {
            true => (seen - MANY_RIVALS).max(seen.min(SPARED_BY_MANY_RIVALS)),
            false => seen,
        };

        let lead = leads.min().unwrap_or(0);
        let stands_out = support.seeds > 1
            && lead >= (WIDE_LEAD * losses.mismatch()).max(best.score * WIDE_LEAD_PERCENT / 100);
        let unseen = support.phred(reliability).max(phred(over_bound));
        let unseen = if stands_out { unseen.max(STANDING_OUT) } else { unseen };
        // The margin keeps a whole number from being rounded down.
        let [seen, unseen] = [seen, unseen].map(|phred| (phred + 1e-6).clamp(0.0, HIGHEST) as u8);
        Self { seen, unseen }
    }
}

/// The share of matches, with a run of other columns counted as at most two errors: a long gap or a
/// run of N says nothing about a read's noise.
fn identity(alignment: &Alignment) -> f64 {
    let errors = alignment.cigar.runs().filter(|&(op, _)| op != Op::Match);
    let errors: usize = errors.map(|(_, length)| length.min(2)).sum();
    let matches = alignment.cigar.count(Op::Match);
    matches as f64 / (matches + errors).max(1) as f64
}

/// The seeds behind a placement. Only disjoint seeds count, and only if all their occurrences are known.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Support {
    /// Those that it matches.
    pub seeds: usize,
    /// The most that a place has which was not aligned.
    pub unaligned_seeds: usize,
    /// Some of the read's seeds were too frequent to be looked up.
    pub is_repetitive: bool,
    /// The read aligns in another place too.
    pub has_copies: bool,
}

impl Support {
    /// The estimate against places that were not aligned.
    pub(crate) fn phred(&self, reliability: f64) -> f64 {
        let [first, further] = PER_SEED[if self.is_crowded() { 2 } else { self.has_copies.into() }];
        match self.seeds.saturating_sub(self.unaligned_seeds) {
            0 => 0.0,
            lead => reliability * (first + further * (lead - 1) as f64),
        }
    }

    /// A place with one seed is no sign of a repeat, as chance gives those.
    fn is_crowded(&self) -> bool {
        self.is_repetitive || self.unaligned_seeds > 1
    }
}
