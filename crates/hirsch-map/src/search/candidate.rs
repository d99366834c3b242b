//! A window of the reference that seeds point to.

use std::ops::Range;

use hirsch_align::Strand;

use crate::{Mapper, Placement};

#[derive(Debug, Clone)]
pub(super) struct Candidate {
    pub strand: Strand,
    pub record: usize,
    /// The read's extent on the diagonals of the seeds. It may reach past either end of the record.
    pub span: Range<i64>,
    /// The window is the span with so many letters more on each side. It holds every alignment
    /// through the seeds that has no more gap letters.
    pub padding: usize,
    pub seeds: usize,
    /// No alignment through its seeds that beats the round's bound scores more.
    pub ceiling: i64,
    /// The ceiling is a score that was reached, and that nothing through its seeds in the window beats.
    pub is_scored: bool,
    /// It has one seed, which looks like chance.
    pub is_lone: bool,
    /// The hash that breaks ties.
    pub lot: u64,
}

impl Candidate {
    /// On a circular record, it may go past the end.
    #[inline]
    pub(super) fn window(&self, mapper: &Mapper) -> Range<usize> {
        self.fitted(mapper, self.padding as i64)
    }

    /// Where on the record the whole read lies without a gap, if all seeds agree on it.
    pub(super) fn diagonal(&self, mapper: &Mapper, read_length: usize) -> Option<Range<usize>> {
        let is_straight = self.span.end - self.span.start == read_length as i64;
        Some(self.fitted(mapper, 0)).filter(|range| is_straight && range.len() == read_length)
    }

    /// Whether its window holds all that the other's does, when that has this padding.
    pub(super) fn covers(&self, other: &Self, padding: usize) -> bool {
        let spare = self.padding as i64 - padding as i64;
        (self.record, self.strand) == (other.record, other.strand)
            && self.span.start - spare <= other.span.start
            && other.span.end <= self.span.end + spare
    }

    /// Whether its seeds are those of a placement.
    pub(super) fn leads_to(&self, placement: &Placement, mapper: &Mapper) -> bool {
        let (window, alignment) = (self.window(mapper), &placement.alignment);
        let ends = [window.start, alignment.target.start].map(|start| start as i64);
        let offset = mapper.circles.distance(self.record, ends, 0);
        (self.record, self.strand) == (placement.record, alignment.strand)
            && (-(alignment.target.len() as i64) / 2..window.len() as i64).contains(&offset)
    }

    #[inline]
    fn fitted(&self, mapper: &Mapper, padding: i64) -> Range<usize> {
        let letters = mapper.index.reference().positions(self.record).len();
        mapper.circles.fit(self.record, letters, self.span.start - padding..self.span.end + padding)
    }
}
