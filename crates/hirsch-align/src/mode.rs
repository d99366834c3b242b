//! Which parts of the two sequences an alignment must cover.

/// Which parts of the two sequences an alignment must cover.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// The whole of both sequences (Needleman–Wunsch).
    Global,
    /// Any part of each sequence (Smith–Waterman).
    Local,
    /// The whole query, anywhere in the target.
    Infix,
    /// All four ends are free: one sequence may run into, or lie within, the other.
    Overlap,
    /// The chosen ends are free.
    FreeEnds(FreeEnds),
}

/// The ends at which letters may be left out at no cost.
///
/// At the alignment's start, letters are left out of at most one sequence, and likewise at its end.
/// The query's ends are those of the query as given, whichever strand is aligned.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct FreeEnds {
    /// The alignment may start inside the query.
    pub query_start: bool,
    /// The alignment may end inside the query.
    pub query_end: bool,
    /// The alignment may start inside the target.
    pub target_start: bool,
    /// The alignment may end inside the target.
    pub target_end: bool,
}

/// The free end gaps at one end of an alignment: where in the table it may start, or end, besides
/// the corner.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct FreeEndGaps {
    /// Anywhere in the first (or last) column, so that query letters are left out for free.
    pub query: bool,
    /// Anywhere in the first (or last) row, so that target letters are left out for free.
    pub target: bool,
    /// In any cell, as in local alignment. This implies `query` and `target`.
    pub anywhere: bool,
}

impl FreeEndGaps {
    pub(crate) const NONE: Self = Self { query: false, target: false, anywhere: false };
    pub(crate) const ANYWHERE: Self = Self { query: true, target: true, anywhere: true };
}

/// A [`Mode`] as the kernels see it: the free end gaps at the start and at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: FreeEndGaps,
    pub end: FreeEndGaps,
}

impl Span {
    pub(crate) fn is_local(self) -> bool {
        self.start.anywhere
    }

    /// Whether the mode always allows the empty alignment, which scores 0.
    pub(crate) fn allows_empty(self) -> bool {
        (self.start.query && self.end.target) || (self.start.target && self.end.query)
    }

    /// The same problem with the query read backwards.
    pub(crate) fn query_reversed(mut self) -> Self {
        std::mem::swap(&mut self.start.query, &mut self.end.query);
        self
    }

    /// The same problem with query and target exchanged.
    pub(crate) fn transposed(mut self) -> Self {
        for free_gaps in [&mut self.start, &mut self.end] {
            std::mem::swap(&mut free_gaps.query, &mut free_gaps.target);
        }
        self
    }
}

impl From<Mode> for Span {
    fn from(mode: Mode) -> Self {
        let free = |query, target| FreeEndGaps { query, target, anywhere: false };
        let (start, end) = match mode {
            Mode::Global => (FreeEndGaps::NONE, FreeEndGaps::NONE),
            Mode::Local => (FreeEndGaps::ANYWHERE, FreeEndGaps::ANYWHERE),
            Mode::Infix => (free(false, true), free(false, true)),
            Mode::Overlap => (free(true, true), free(true, true)),
            Mode::FreeEnds(ends) => {
                (free(ends.query_start, ends.target_start), free(ends.query_end, ends.target_end))
            }
        };
        Self { start, end }
    }
}
