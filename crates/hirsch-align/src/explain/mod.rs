//! The whole table of a short pair, and every optimal alignment in it.
//!
//! The kernels keep as little of a table as they can. This module keeps all of it, and so fills it
//! by itself, one cell at a time.

mod fill;
mod optimal;
pub(crate) mod recurrence;
#[cfg(test)]
mod tests;

use self::fill::Move;
pub(crate) use self::fill::Rules;
pub use self::optimal::{Count, OptimalAlignments};
use crate::mode::Span;
use crate::sequence::with_pair_codes;
use crate::{Aligner, Error, Scale, Sequence, Strand, Strands};

/// The most letters of each sequence in an [`Explanation`], whose table is meant to be read by a
/// person.
const MAX_SHOWN: usize = 200;
/// The side of the largest square table whose optimal alignments are listed. Listing takes a byte
/// for each cell, so 400 MB at this size.
const MAX_LISTED: usize = 20_000;

/// The filled table of one pair, with its recurrence and its optimal alignments.
///
/// Cell (i, j) is about the first i letters of the query, on the strand that was aligned, and the
/// first j of the target.
///
/// ```
/// use hirsch_align::{Aligner, Mode, Scoring};
///
/// let explanation = Aligner::new(Scoring::dna(), Mode::Global).explain(b"CAT", b"CAAT")?;
/// let cell = explanation.cell(2, 3);
/// assert_eq!((cell.value, cell.diagonal, cell.left, cell.up), (Some(-1), true, true, false));
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Explanation {
    quantity: &'static str,
    recurrence: String,
    is_affine: bool,
    scale: Scale,
    /// The cells, row by row.
    cells: Vec<Vec<Cell>>,
    optimal: OptimalAlignments,
}

/// One cell of an [`Explanation`]. A value is `None` if no alignment leads there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// H: the optimum of the alignments that end here.
    pub value: Option<i64>,
    /// E: the optimum of the alignments that end here with an
    /// [`Op::Deletion`](crate::Op::Deletion).
    pub deletion: Option<i64>,
    /// F: the optimum of the alignments that end here with an
    /// [`Op::Insertion`](crate::Op::Insertion).
    pub insertion: Option<i64>,
    /// Whether the value comes from pairing the two letters.
    pub diagonal: bool,
    /// Whether the value comes from the target's letter against a gap.
    pub left: bool,
    /// Whether the value comes from the query's letter against a gap.
    pub up: bool,
}

/// A pair to explain, with the strand of its query and the rules for that strand.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub rules: Rules<'a>,
    pub query: &'a Sequence,
    pub target: &'a Sequence,
    pub strand: Strand,
}

impl Problem<'_> {
    fn with_codes<T>(&self, job: impl FnOnce([&[u8]; 2]) -> T) -> Result<T, Error> {
        let reversed = (self.strand == Strand::Reverse).then(|| self.query.reverse_complement());
        with_pair_codes(reversed.as_ref().unwrap_or(self.query), self.target, |q, t| job([q, t]))
    }
}

impl Explanation {
    pub(crate) fn new(
        problem: Problem<'_>,
        quantity: &'static str,
        recurrence: String,
    ) -> Result<Self, Error> {
        check_shown(problem.query, problem.target)?;
        let (rules, mut cells) = (problem.rules, Vec::new());
        let optimal = problem.with_codes(|codes| {
            rules.fill(codes, None, |scores, arrows, _| {
                cells.push(Cell {
                    value: rules.shown(scores.best),
                    deletion: rules.shown(scores.deletion),
                    insertion: rules.shown(scores.insertion),
                    diagonal: arrows.has(Move::Diagonal),
                    left: arrows.has(Move::Left),
                    up: arrows.has(Move::Up),
                });
            });
            OptimalAlignments::new(&problem, codes)
        })?;
        let cells = cells.chunks(problem.target.len() + 1).map(<[Cell]>::to_vec).collect();
        let is_affine = rules.costs.is_affine();
        Ok(Self { quantity, recurrence, is_affine, scale: Scale::ONE, cells, optimal })
    }

    /// What the values are: `score`, `distance` or `length`.
    pub fn quantity(&self) -> &'static str {
        self.quantity
    }

    /// The scale of the cells' values and the alignments' scores.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The recurrence, as lines for a fixed-width font. The query is q, of n letters, and the
    /// target t, of m.
    pub fn recurrence(&self) -> &str {
        &self.recurrence
    }

    /// Whether the recurrence needs the tables E and F besides H.
    pub fn is_affine(&self) -> bool {
        self.is_affine
    }

    /// The cell after `row` query letters and `column` target letters.
    ///
    /// # Panics
    ///
    /// If a sequence has fewer letters.
    pub fn cell(&self, row: usize, column: usize) -> Cell {
        self.cells[row][column]
    }

    /// The optimal alignments, of which there is at least one.
    pub fn optimal(&self) -> &OptimalAlignments {
        &self.optimal
    }
}

impl Aligner {
    /// The table of one pair, on the strand that [`align`](Self::align) reports.
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`](crate::Scoring::encode); [`Error::TableTooLarge`] over 200 letters.
    pub fn explain(&self, query: &[u8], target: &[u8]) -> Result<Explanation, Error> {
        let (query, target) = (self.scoring().encode(query)?, self.scoring().encode(target)?);
        check_shown(&query, &target)?;
        let problem = self.problem(&query, &target)?;
        let recurrence = recurrence::of_alignment(self.scoring(), problem.rules.span);
        let explanation = Explanation::new(problem, "score", recurrence)?;
        Ok(Explanation { scale: self.scoring().scale(), ..explanation })
    }

    /// Every optimal alignment of one pair, on the strand that [`align`](Self::align) reports. This
    /// takes a byte for each cell of the table.
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`](crate::Scoring::encode); [`Error::TableTooLarge`] over the cells of
    /// 20,000 × 20,000 letters.
    pub fn optimal_alignments(
        &self,
        query: &[u8],
        target: &[u8],
    ) -> Result<OptimalAlignments, Error> {
        let (query, target) = (self.scoring().encode(query)?, self.scoring().encode(target)?);
        let (rows, columns) = (query.len(), target.len());
        if (rows + 1).saturating_mul(columns + 1) > (MAX_LISTED + 1).pow(2) {
            return Err(Error::TableTooLarge { rows, columns, limit: MAX_LISTED });
        }
        let problem = self.problem(&query, &target)?;
        let cells = rows as u64 * columns as u64;
        // With both strands, choosing the strand has reported the pair's progress already.
        let cells = if self.strands() == Strands::Both { 0 } else { cells };
        self.call(cells, |_| problem.with_codes(|codes| OptimalAlignments::new(&problem, codes)))
    }

    fn problem<'a>(
        &'a self,
        query: &'a Sequence,
        target: &'a Sequence,
    ) -> Result<Problem<'a>, Error> {
        self.scoring().check(query, self.strands())?;
        let strand = match *self.strands().each() {
            [strand] => strand,
            _ => self.align_pairs(&[(query, target)])?[0].strand,
        };
        let span = Span::from(self.mode());
        let span = if strand == Strand::Reverse { span.query_reversed() } else { span };
        let costs = self.scoring().costs();
        let rules = Rules { costs, span, mismatches: true, gaps: true, sign: 1 };
        Ok(Problem { rules, query, target, strand })
    }
}

fn check_shown(query: &Sequence, target: &Sequence) -> Result<(), Error> {
    match (query.len(), target.len()) {
        (..=MAX_SHOWN, ..=MAX_SHOWN) => Ok(()),
        (rows, columns) => Err(Error::TableTooLarge { rows, columns, limit: MAX_SHOWN }),
    }
}
