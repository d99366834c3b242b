//! The reference as reads are mapped to it: its index, and which of its records are circular.

use std::borrow::Cow;
use std::ops::Range;

use crate::circles::{Circles, unrolled};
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
    pub(crate) fn window(&self, record: usize, range: Range<usize>) -> Cow<'a, [u8]> {
        unrolled(self.reference().letters(record), range)
    }

    /// A stretch that may reach past either end of a record, as a range that
    /// [`window`](Self::window) takes.
    #[inline]
    pub(crate) fn fit(&self, record: usize, stretch: Range<i64>) -> Range<usize> {
        self.circles.fit(record, self.reference().length(record), stretch)
    }
}
