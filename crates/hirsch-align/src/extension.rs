//! Seed extension: the best alignment that starts at the beginning of both sequences and ends
//! anywhere.

use crate::kernel::Pair;
use crate::mode::{FreeEndGaps, Span};
use crate::sequence::with_pair_codes;
use crate::traceback::{self, LowerBound};
use crate::{Aligner, Error};

/// The prefixes of a query and a target whose global alignment scores best.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extension {
    /// Its score, which is never below the 0 of two empty prefixes.
    pub score: i64,
    /// The number of query letters.
    pub query: usize,
    /// The number of target letters.
    pub target: usize,
}

impl Extension {
    pub(crate) const SPAN: Span = Span { start: FreeEndGaps::NONE, end: FreeEndGaps::ANYWHERE };
}

impl Aligner {
    /// Extends a seed that ends where both sequences start, to the end with the best score. It is
    /// exact, with no X-drop. The aligner's mode and strands play no part.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    /// let found = aligner.extend(b"GATCACGTTTT", b"GATTCACGAAAA")?;
    /// assert_eq!((found.score, found.query, found.target), (9, 7, 8));
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`](crate::Scoring::encode).
    pub fn extend(&self, query: &[u8], target: &[u8]) -> Result<Extension, Error> {
        let (query, target) = (self.scoring().encode(query)?, self.scoring().encode(target)?);
        with_pair_codes(&query, &target, |query, target| {
            let (pair, lower_bound) =
                (Pair { query, target }, LowerBound { min_score: 0, is_tight: true, seeds: None });
            let end = self.call(pair.cells(), |call| {
                traceback::best_end(call.engine, pair, Extension::SPAN, lower_bound)
            });
            let end = end.expect("empty prefixes score 0");
            Extension { score: end.score, query: end.row, target: end.column }
        })
    }
}
