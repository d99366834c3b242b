//! Mapping quality (MAPQ): the chance that a read is from another place, Phred-scaled (Li, Ruan and
//! Durbin 2008).
//!
//! It is the lower of two estimates. The read may be from a secondary hit, a place that was aligned
//! and scored less; the more the best place leads, the less likely that is. Or it may be from a
//! place that was never aligned, because its seeds were broken by errors, too frequent, or ranked
//! too low; the more seeds the best place has beyond any such place, the less likely that is.
//!
//! The constants were fitted to simulated reads. `scripts/accuracy mapq` checks them.

use hirsch_align::{Alignment, Op};

use crate::bound::Losses;

/// The highest MAPQ, as in other mappers.
pub(crate) const MAX_MAPQ: f64 = 60.0;

/// The MAPQ that a lead of one mismatch is worth: it makes a place about 200 times likelier.
pub(crate) const PER_MISMATCH: f64 = 23.0;

/// The MAPQ that the best place gets for its first seed, and for each further one. The rows are for
/// sequence that looks unique, for a repeat whose copies were all aligned, and for a repeat with
/// seeds or windows that were skipped. The more copies there are, the likelier it is that a
/// sequencing error turns a seed into that of another copy.
const PER_SEED: [[f64; 2]; 3] = [[24.0, 28.0], [24.0, 20.0], [14.0, 14.0]];

/// In a repeat with skipped copies, the second-best hit stands for many that were not aligned. That
/// takes up to 8 off the MAPQ, but never takes it below 24, so that a lead of one mismatch stays
/// usable.
const LARGE_REPEAT_PENALTY: f64 = 8.0;
const LARGE_REPEAT_MIN_MAPQ: f64 = 24.0;

/// The likeliest places are aligned first. So a place that leads all secondary hits by 8
/// mismatches, and by 6% of its score, gets a MAPQ of at least 22 against the unaligned places too.
const WIDE_LEAD: i64 = 8;
const WIDE_LEAD_PERCENT: i64 = 6;
const STANDING_OUT: f64 = 22.0;

/// A read's evidence is weighted by its identity to this power: a half at 84% identity.
const NOISE_EXPONENT: i32 = 4;

/// The lead in score that gives the highest MAPQ, given the loss of a mismatch.
pub(crate) fn decisive_lead(mismatch: i64) -> i64 {
    lead_for(MAX_MAPQ, mismatch)
}

/// The lead in score that gives an accurate read this MAPQ.
pub(crate) fn lead_for(mapq: f64, mismatch: i64) -> i64 {
    let lead = mapq / PER_MISMATCH * mismatch as f64;
    // This rounds up, without the call that `ceil` takes on a baseline x86-64.
    lead as i64 + i64::from(lead > lead as i64 as f64)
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

    /// The estimates for the `best` alignment. `leads` has its lead in score over each secondary
    /// hit, and over the score that chance gives. `over_bound` is its lead over the bound on all
    /// places that were not aligned.
    pub(crate) fn new(
        best: &Alignment,
        leads: impl Iterator<Item = i64> + Clone,
        over_bound: i64,
        support: Support,
        losses: &Losses,
    ) -> Self {
        // The noisier a read is, the weaker the evidence of one more mismatch.
        let reliability = identity(best).powi(NOISE_EXPONENT);
        let phred = |lead: i64| PER_MISMATCH * reliability * lead as f64 / losses.mismatch() as f64;
        // Hits that are far behind add nothing, and skipping them saves most reads a call of
        // `powf`.
        let near = leads.clone().map(phred).filter(|&phred| phred < 2.0 * MAX_MAPQ);
        let odds: f64 = near.map(|phred| 10_f64.powf(-phred / 10.0)).sum();
        let seen = if odds > 0.0 { -10.0 * odds.log10() } else { 2.0 * MAX_MAPQ };
        let seen = match support.has_copies && support.is_in_large_repeat() {
            true => (seen - LARGE_REPEAT_PENALTY).max(seen.min(LARGE_REPEAT_MIN_MAPQ)),
            false => seen,
        };

        let lead = leads.min().unwrap_or(0);
        let stands_out = support.seeds > 1
            && lead >= (WIDE_LEAD * losses.mismatch()).max(best.score * WIDE_LEAD_PERCENT / 100);
        let unseen = support.phred(reliability).max(phred(over_bound));
        let unseen = if stands_out { unseen.max(STANDING_OUT) } else { unseen };
        // The margin keeps a whole number such as 22.9999999 from being rounded down.
        let [seen, unseen] = [seen, unseen].map(|phred| (phred + 1e-6).clamp(0.0, MAX_MAPQ) as u8);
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

/// The seeds that support a placement. Only disjoint seeds count, and only if all their occurrences
/// were looked up.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Support {
    /// The seeds that the placement matches.
    pub seeds: usize,
    /// The most seeds that any place has which was not aligned.
    pub unaligned_seeds: usize,
    /// Some of the read's seeds were too frequent to be looked up.
    pub is_repetitive: bool,
    /// The read aligns in another place too.
    pub has_copies: bool,
}

impl Support {
    /// The estimate against places that were not aligned.
    pub(crate) fn phred(&self, reliability: f64) -> f64 {
        let [first, further] =
            PER_SEED[if self.is_in_large_repeat() { 2 } else { self.has_copies.into() }];
        match self.seeds.saturating_sub(self.unaligned_seeds) {
            0 => 0.0,
            lead => reliability * (first + further * (lead - 1) as f64),
        }
    }

    /// Whether some copies of the read went unaligned. An unaligned place with a single seed does
    /// not count, as chance gives those.
    fn is_in_large_repeat(&self) -> bool {
        self.is_repetitive || self.unaligned_seeds > 1
    }
}
