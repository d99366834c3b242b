//! Scores that depend only on whether two letters match.

/// One score for every match, and one for every mismatch.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Uniform {
    pub reward: i32,
    /// The mismatch penalty, which is never negative.
    pub penalty: i32,
    pub iupac: bool,
}

impl Uniform {
    pub(crate) fn score(self, matches: bool) -> i32 {
        if matches { self.reward } else { -self.penalty }
    }

    /// The bases of a nucleotide code that can match. Two codes match if these intersect.
    pub(crate) fn matching_bases(self, code: u8) -> u8 {
        if self.iupac || code.is_power_of_two() { code } else { 0 }
    }
}
