//! Converting between positions in a reading frame and letters of the original sequence.

use std::ops::Range;

/// Which letters of the target the positions of a sequence stand for: the same letters, or for a
/// reading frame three each.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Placement {
    /// The boundary between target letters at which position 0 begins.
    pub origin: usize,
    /// The target letters for each position.
    pub width: usize,
    /// Whether positions run toward the target's start.
    pub descends: bool,
}

impl Placement {
    /// Each position is the target letter of the same number.
    pub(crate) const SAME: Self = Self { origin: 0, width: 1, descends: false };

    /// The target letters that some positions stand for.
    pub(crate) fn letters(self, positions: &Range<usize>) -> Range<usize> {
        let (start, end) = (self.width * positions.start, self.width * positions.end);
        match self.descends {
            false => self.origin + start..self.origin + end,
            true => self.origin - end..self.origin - start,
        }
    }

    /// The positions that stand for any of some target letters.
    pub(super) fn positions(self, letters: &Range<usize>) -> Range<usize> {
        let [start, end] = match self.descends {
            false => [letters.start, letters.end].map(|letter| letter.saturating_sub(self.origin)),
            true => [letters.end, letters.start].map(|letter| self.origin.saturating_sub(letter)),
        };
        start / self.width..end.div_ceil(self.width)
    }
}
