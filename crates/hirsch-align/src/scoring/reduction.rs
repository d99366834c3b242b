//! Scorings under which a global alignment is a matter of counting edits.
//!
//! Credit each letter of both sequences with half the match score. Relative to that credit, a match
//! loses nothing, a mismatch loses match + mismatch, and a gap letter loses gap + match / 2. So
//! with linear gaps, and `unit` for twice a gap letter's loss,
//!
//! ```text
//! 2 × H(i, j) = match × (i + j) − unit × distance(i, j)
//! ```
//!
//! for the edit distance if a mismatch loses as much as a gap letter, and for the indel distance if
//! it loses at least as much as two.

use super::Uniform;
use crate::Alphabet;

/// The edits that are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edits {
    /// Substitutions, insertions and deletions.
    All,
    /// Insertions and deletions.
    Indels,
}

/// The rule by which two letters match.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Matching {
    /// Two letters match if their sets of matching bases intersect.
    Bases(Uniform),
    /// Two letters match if their 5-bit codes are equal.
    Codes,
    /// Two letters match if their bytes are equal.
    Bytes,
}

/// How a scoring turns a distance into a score.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reduction {
    pub edits: Edits,
    pub matching: Matching,
    pub reward: i64,
    /// Twice the score that one edit loses. It is above 0.
    pub unit: i64,
}

impl Reduction {
    pub(super) fn of(alphabet: Alphabet, uniform: Uniform, open: i32, gap: i32) -> Option<Self> {
        let (mismatch, unit) = (uniform.reward + uniform.penalty, 2 * gap + uniform.reward);
        let edits = match mismatch {
            _ if open > 0 || unit == 0 => return None,
            _ if 2 * mismatch == unit => Edits::All,
            _ if mismatch >= unit => Edits::Indels,
            _ => return None,
        };
        let matching = match alphabet {
            Alphabet::Dna => Matching::Bases(uniform),
            Alphabet::Protein => Matching::Codes,
            Alphabet::Text => Matching::Bytes,
        };
        Some(Self { edits, matching, reward: uniform.reward.into(), unit: unit.into() })
    }

    /// The score of a global alignment with this distance, whose two sequences have `letters`
    /// letters together.
    #[inline]
    pub(crate) fn score(self, letters: usize, distance: i64) -> i64 {
        (self.reward * letters as i64 - self.unit * distance) >> 1
    }

    /// The largest distance at which such an alignment scores at least `min_score`. It is −1 if no
    /// distance does, and never above `letters`.
    #[inline]
    pub(crate) fn max_distance(self, letters: usize, min_score: i64) -> i64 {
        if min_score <= self.score(letters, letters as i64) {
            return letters as i64;
        }
        let spare = (self.reward * letters as i64).saturating_sub(min_score.saturating_mul(2));
        if spare < 0 { -1 } else { spare / self.unit }
    }
}
