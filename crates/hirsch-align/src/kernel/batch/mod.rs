//! The inter-sequence kernel: many pairs at once, one in each vector lane (Rognes 2011, SWIPE).
//!
//! ```text
//! D(i, j) = max(D(i, j−1), H(i, j−1) − open) − extend
//! I(i, j) = max(I(i−1, j), H(i−1, j) − open) − extend
//! H(i, j) = max(H(i−1, j−1) + score(i, j), D(i, j), I(i, j))      and 0, if local
//! ```
//!
//! Lanes never exchange values, so each computes this recurrence for its own pair: Needleman–Wunsch
//! or Smith–Waterman, with Gotoh's affine gaps. Shorter sequences are padded with letters that
//! score below 0, and the padded cells are never taken as results. With gap costs by letter,
//! extend is that of the column's letter in D, and that of the row's in I.
//!
//! Narrow lanes stay exact. A local score of 0 is stored as the lane's minimum, so saturating
//! arithmetic supplies the max with 0. A lane that reaches its maximum may have overflowed and
//! yields no score, so the planner does that pair again in wider lanes. In other modes,
//! [`Batch::fits`] bounds all scores beforehand.

mod bit_parallel;
mod gaps;
mod local;
pub(crate) mod pack;
mod pass;
mod scores;
mod table;

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use self::bit_parallel::{BitParallelTable, FillBitParallel, TraceBitParallel};
use self::gaps::BorderSums;
use self::local::LocalScores;
use self::scores::{Compare, Profile};
use self::table::{Fill, LaneTable};
use super::bits::reduced;
use super::{End, Pair, Table};
use crate::engine::Engine;
use crate::lane::Lane;
use crate::mode::{Mode, Span};
use crate::scoring::{Costs, Reduction};
use crate::simd::Vectors;

/// What the pairs of a batch have in common, which decides how their letters are scored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// All pairs have the same query.
    SharedQuery,
    /// All pairs have the same target. The table is filled transposed, so that the shared sequence
    /// still runs down the rows.
    SharedTarget,
    /// The pairs share no sequence. This works only in the bit-parallel kernel, and for nucleotides
    /// under match and mismatch scores.
    Mixed,
}

/// The width of a lane. The discriminant is its size in bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    /// 8 bits: only for local scores.
    Byte = 1,
    /// 16 bits.
    Short = 2,
    /// 64 bits, with one bit for each row (Myers): only for global scores that reduce to a
    /// distance.
    BitParallel = 8,
}

/// A pair's optimal score, and a range of columns that contains the end of its alignment.
pub(crate) struct Scored {
    pub score: i64,
    pub columns: RangeInclusive<usize>,
}

impl From<End> for Scored {
    fn from(end: End) -> Self {
        Self { score: end.score, columns: end.column..=end.column }
    }
}

/// The traceback, as a callback: a batch's table exists only while the batch runs.
pub(crate) trait Tracer {
    type Output;

    fn trace(&self, pair: Pair, table: &impl Table, end: End) -> Self::Output;
}

/// Pairs that are aligned together, one in each lane of a vector.
pub(crate) struct Batch<'a> {
    engine: Engine<'a>,
    vectors: Vectors,
    /// The pair in each lane. If the target is shared, each pair is transposed, and so is `span`.
    pairs: Vec<Pair<'a>>,
    span: Span,
    layout: Layout,
    rows: usize,
    columns: usize,
    border_sums: BorderSums,
}

/// Runs `$kernel` with the type `$scores` and the constant `$affine` set to suit `$batch`, so that
/// each combination is compiled separately.
macro_rules! specialised {
    ($batch:expr, |$scores:ident, $affine:ident| $kernel:expr) => {
        match ($batch.layout, $batch.engine.costs.extend) {
            (Layout::Mixed, _) => specialised!($batch, $scores = Compare, $affine, $kernel),
            (_, Some(_)) => specialised!($batch, $scores = Profile<false>, $affine, $kernel),
            (_, None) => specialised!($batch, $scores = Profile<true>, $affine, $kernel),
        }
    };
    ($batch:expr, $scores:ident = $type:ty, $affine:ident, $kernel:expr) => {
        match $batch.engine.costs.is_affine() {
            false => specialised!($batch, $scores = $type, $affine = false, $kernel),
            true => specialised!($batch, $scores = $type, $affine = true, $kernel),
        }
    };
    ($batch:expr, $scores:ident = $type:ty, $affine:ident = $value:expr, $kernel:expr) => {{
        type $scores = $type;
        const $affine: bool = $value;
        $batch.vectors.run($kernel)
    }};
}

impl<'a> Batch<'a> {
    /// Whether the batch kernel supports this scoring and mode in lanes of this width.
    pub(crate) fn suits(costs: &Costs, span: Span, width: Width) -> bool {
        if width == Width::BitParallel {
            return costs.reduction.is_some() && span == Mode::Global.into();
        }
        // Gap costs by letter are looked up as bytes, like pair scores.
        if costs.bytes.is_none() || (costs.extend.is_none() && costs.max_gap > i8::MAX.into()) {
            return false;
        }
        width == Width::Short
            || (span.is_local() && costs.max_gap.max(costs.open) <= i8::MAX.into())
    }

    /// Whether all scores of a table of this size fit 16 bits. Local mode always passes, because
    /// its lanes detect overflow as they run.
    ///
    /// No cell scores less than reaching it by gaps alone, or more than a full diagonal of matches.
    pub(crate) fn fits(costs: &Costs, span: Span, rows: usize, columns: usize) -> bool {
        let (rows, columns) =
            ((rows + pack::PACKED_LETTERS) as i64, (columns + pack::PACKED_LETTERS) as i64);
        let gap = match (span.start.query, span.start.target) {
            (false, false) => rows + columns,
            (false, true) => rows,
            (true, false) => columns,
            (true, true) => rows.min(columns),
        };
        let lowest = 3 * costs.open + (gap + 1) * costs.max_gap - costs.lowest;
        span.is_local() || lowest.max(rows.min(columns) * costs.highest) <= i16::MAX.into()
    }

    /// No pair may have an empty sequence. The scoring must [suit](Self::suits) the lanes and,
    /// unless the batch is run bit-parallel, the sizes must [fit](Self::fits).
    pub(crate) fn new(
        engine: Engine<'a>,
        vectors: Vectors,
        mut span: Span,
        layout: Layout,
        mut pairs: Vec<Pair<'a>>,
    ) -> Self {
        if layout == Layout::SharedTarget {
            span = span.transposed();
            pairs.iter_mut().for_each(|pair| *pair = pair.transposed());
        }
        let rows = pairs.iter().map(|pair| pair.query.len()).max().unwrap_or(0);
        let rows = rows.next_multiple_of(pass::ROWS);
        let columns = pairs.iter().map(|pair| pair.target.len()).max().unwrap_or(0);
        let border_sums = BorderSums::default();
        Self { engine, vectors, pairs, span, layout, rows, columns, border_sums }
    }

    /// Each pair's score, or `None` where its lane overflowed.
    pub(crate) fn score(&self, width: Width) -> Vec<Option<Scored>> {
        let Engine { tables, costs, .. } = self.engine;
        let scores = match (width, costs.reduction) {
            (Width::Byte, _) => self.score_locally::<i8>(),
            (Width::BitParallel, Some(reduction)) => {
                tables.words.lend(2 * self.column_size(), |words| {
                    self.fill_bit_parallel(reduction, words)
                        .into_iter()
                        .map(|end| Some(end.into()))
                        .collect()
                })
            }
            _ if self.span.is_local() => self.score_locally::<i16>(),
            _ => tables.scores.lend(self.table_size(1), |cells| {
                self.fill(cells).into_iter().map(|end| end.map(Scored::from)).collect()
            }),
        };
        self.meter(&scores);
        scores
    }

    /// Fills and stores the table, and calls `tracer` on each pair. `None` where the lane
    /// overflowed.
    pub(crate) fn trace<T: Tracer>(&self, width: Width, tracer: &T) -> Vec<Option<T::Output>> {
        let Engine { tables, costs, .. } = self.engine;
        let traced: Vec<_> = if let (Width::BitParallel, Some(reduction)) = (width, costs.reduction)
        {
            let (column_size, lanes) = (self.column_size(), self.vectors.bytes() / 8);
            tables.words.lend((self.columns + 1) * column_size, |words| {
                let ends = self.fill_bit_parallel(reduction, words);
                let table = BitParallelTable { reduction, words, lanes, column_size };
                self.vectors.run(TraceBitParallel { batch: self, table, ends, tracer })
            })
        } else {
            tables.scores.lend(self.table_size(self.columns.div_ceil(scores::COLUMNS)), |cells| {
                let ends = self.fill(cells).into_iter().enumerate();
                let table = |lane| LaneTable::new(self, cells, lane);
                ends.map(|(lane, end)| Some(tracer.trace(self.pair(lane), &table(lane), end?)))
                    .collect()
            })
        };
        self.meter(&traced);
        traced
    }

    fn fill_bit_parallel(&self, reduction: Reduction, words: &mut [u64]) -> Vec<End> {
        reduced!(reduction, |PLANES, INDELS| {
            self.vectors.run(FillBitParallel::<PLANES, INDELS> { batch: self, reduction, words })
        })
    }

    fn score_locally<L: Lane>(&self) -> Vec<Option<Scored>> {
        specialised!(self, |Scores, AFFINE| LocalScores::<L, Scores, AFFINE>(self, PhantomData))
    }

    fn fill(&self, cells: &mut [i16]) -> Vec<Option<End>> {
        if self.span.is_local() {
            specialised!(self, |Scores, AFFINE| Fill::<Scores, AFFINE, true>::new(self, cells))
        } else {
            specialised!(self, |Scores, AFFINE| Fill::<Scores, AFFINE, false>::new(self, cells))
        }
    }

    /// The number of 16-bit values that storing `passes` passes takes.
    fn table_size(&self, passes: usize) -> usize {
        passes * scores::COLUMNS * self.rows * self.vectors.bytes() / 2
    }

    fn is_transposed(&self) -> bool {
        self.layout == Layout::SharedTarget
    }

    /// The pair in a lane, with any transposition undone.
    fn pair(&self, lane: usize) -> Pair<'a> {
        if self.is_transposed() { self.pairs[lane].transposed() } else { self.pairs[lane] }
    }

    /// Reports the cells of the pairs that have a result as progress.
    fn meter<T>(&self, results: &[Option<T>]) {
        let done = self.pairs.iter().zip(results).filter(|(_, result)| result.is_some());
        self.engine.meter.add(done.map(|(pair, _)| pair.cells()).sum());
    }
}
