//! The reference as reads are mapped to it: its index, and which of its records are circular.

use std::ops::Range;

use hirsch_align::internal::{Bands, LossLimit};

use crate::circles::{Circles, unrolled};
use crate::packed::{Packed, PackedSet};
use crate::{Index, Reference};

#[derive(Debug, Clone)]
pub(crate) struct Genome<'a> {
    pub index: &'a Index,
    pub circles: Circles,
}

impl<'a> Genome<'a> {
    #[inline]
    pub(crate) fn reference(&self) -> &'a Reference {
        self.index.reference()
    }

    /// A range of a record's letters. Only on a circular record may it go past the end.
    #[inline]
    pub(crate) fn window(&self, record: usize, range: Range<usize>) -> Vec<u8> {
        unrolled(self.reference(), record, range)
    }

    /// The position at which a range of a record starts, if the packed bases spell all of it: it
    /// has only A, C, G and T, and does not run across an origin.
    #[inline]
    pub(crate) fn plain_position(&self, record: usize, range: &Range<usize>) -> Option<usize> {
        let bounds = self.reference().positions(record);
        let positions = bounds.start + range.start..bounds.start + range.end;
        let is_plain = positions.end <= bounds.end
            && self.reference().ambiguous_in(positions.clone()).next().is_none();
        is_plain.then_some(positions.start)
    }

    /// Adds a band of `diagonals` diagonals to a batch, of which the first starts at `first` on a
    /// record. The query is `rows` bases from `start` on.
    ///
    /// The band may reach into N, or past the ends of a linear record. It reads some bases there,
    /// which can only make its loss lower than the true one.
    #[inline]
    pub(crate) fn add_band(
        &self,
        bands: &mut Bands,
        (queries, start, rows): (Packed, usize, usize),
        (record, first, diagonals): (usize, i64, usize),
        limit: LossLimit,
    ) {
        let (bounds, columns) = (self.reference().positions(record), rows + diagonals);
        let query = |offset| queries.word(start + offset);
        let mut add = |target: Packed, position: usize| {
            bands.push([rows, diagonals], limit, query, |offset| target.word(position + offset));
        };
        let is_within = first >= 0 && first as usize + columns <= bounds.len();
        if !is_within && self.circles.length(record).is_some() {
            let letters = self.window(record, self.fit(record, first..first + columns as i64));
            add(PackedSet::of(&letters).packed(), 0);
        } else if let Some(position) = bounds.start.checked_add_signed(first as isize) {
            add(self.reference().packed(), position);
        } else {
            let mut letters = vec![b'A'; first.unsigned_abs() as usize];
            letters.extend(self.window(record, self.fit(record, first..first + columns as i64)));
            add(PackedSet::of(&letters).packed(), 0);
        }
    }

    /// A stretch that may reach past either end of a record, as a range that
    /// [`window`](Self::window) takes.
    #[inline]
    pub(crate) fn fit(&self, record: usize, stretch: Range<i64>) -> Range<usize> {
        self.circles.fit(record, self.reference().length(record), stretch)
    }
}
