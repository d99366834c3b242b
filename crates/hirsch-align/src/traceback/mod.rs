//! The traceback: from the best end back to the alignment's start.
//!
//! A small table is stored and [`walk`]ed. A large one is scored by [`band_doubling`], which leaves
//! [`checkpoints`], and the stretches between those are traced by [`hirschberg`]'s algorithm.
//! Under edit distance, a stretch or a whole pair may be stored as [`Wavefronts`] instead. Every
//! route gives the alignment that the walk would find in the whole table.

mod band_doubling;
mod checkpoints;
mod hirschberg;
mod shortcuts;
mod split;
mod walk;

pub(crate) use self::band_doubling::LowerBound;
use self::band_doubling::double_band;
use self::walk::{Place, State, Walk, Walkable};
use crate::engine::Engine;
use crate::kernel::sweep::{Region, Wavefronts};
use crate::kernel::tile::Edge;
use crate::kernel::{End, Pair, Table};
use crate::mode::{FreeEndGaps, Span};
use crate::scoring::Costs;
use crate::{Alignment, Cigar, Op, Strand};

/// The memory for checkpoints, for each letter of the shorter sequence and for each cell that a
/// stored table may have. More leaves shorter stretches to trace.
const CHECKPOINT_BYTES_PER_LETTER: usize = 8;

/// Traces the alignment that ends at `end` through a pair's stored table.
#[inline(always)]
pub(crate) fn through_table(
    table: &impl Table,
    pair: Pair,
    costs: &Costs,
    start: FreeEndGaps,
    end: End,
) -> Alignment {
    walk_back(table, pair, costs, start, end)
}

#[inline(always)]
fn walk_back(
    table: &impl Walkable,
    pair: Pair,
    costs: &Costs,
    start: FreeEndGaps,
    end: End,
) -> Alignment {
    let (from, mut steps) = (
        Place { row: end.row, column: end.column, state: State::Open },
        Cigar::with_capacity(end.row.min(end.column) / 2),
    );
    let stop = Walk { table, pair, costs, start }.run(from, end.score, &mut steps);
    finish(steps, stop, start, end)
}

/// A pair's best end, or `None` if it scores below the lower bound.
pub(crate) fn best_end(
    engine: Engine,
    pair: Pair,
    span: Span,
    lower_bound: LowerBound,
) -> Option<End> {
    if let Some((_, end)) = seeded_wavefronts(engine, pair, span, &lower_bound) {
        return Some(end);
    }
    double_band(engine, pair, span, lower_bound, 0).map(|swept| swept.best)
}

/// A pair's alignment, if its table is small enough to store.
pub(crate) fn if_small(engine: Engine, pair: Pair, span: Span) -> Option<Alignment> {
    let region = Region { pair, first_column: &origin(engine), start: span.start };
    let table = region.is_small(engine).then(|| region.keep(engine, span.end))?;
    engine.meter.add(pair.cells());
    Some(through_table(&table, pair, engine.costs, span.start, table.best))
}

/// A pair's alignment, in linear space. The pair must reach the lower bound.
pub(crate) fn in_linear_space(
    engine: Engine,
    pair: Pair,
    span: Span,
    lower_bound: LowerBound,
) -> Alignment {
    if let Some((wavefronts, end)) = seeded_wavefronts(engine, pair, span, &lower_bound) {
        return walk_back(&wavefronts, pair, engine.costs, span.start, end);
    }
    let letters = pair.query.len().min(pair.target.len());
    let checkpoint_bytes = CHECKPOINT_BYTES_PER_LETTER * (engine.limits.table + letters);
    let swept = double_band(engine, pair, span, lower_bound, checkpoint_bytes)
        .expect("the prior score is reached");
    drop(swept.column);
    let (steps, stop) = checkpoints::trace(engine, pair, span.start, swept.best, swept.checkpoints);
    finish(steps, stop, span.start, swept.best)
}

/// A whole global pair's wavefronts and its end, if its seeds keep them narrow.
fn seeded_wavefronts(
    engine: Engine,
    pair: Pair,
    span: Span,
    lower_bound: &LowerBound,
) -> Option<(Wavefronts, End)> {
    let seeds = lower_bound.seeds.as_ref().filter(|_| span.end == FreeEndGaps::NONE)?;
    let region = Region { pair, first_column: &origin(engine), start: span.start };
    let (wavefronts, score) = region.wavefronts(engine, lower_bound.min_score, Some(seeds))?;
    Some((wavefronts, End { score, row: pair.query.len(), column: pair.target.len() }))
}

/// The first column of a whole table, as far as it must be given: cell (0, 0), with score 0.
fn origin(engine: Engine) -> [Edge; 1] {
    [Edge::closed(0, engine.costs.open)]
}

/// Turns a traceback into an alignment. A traceback that stopped in column 0 without a free start
/// still has to insert the query letters above it.
fn finish(mut steps: Cigar, mut stop: Place, start: FreeEndGaps, end: End) -> Alignment {
    if stop.state != State::Started && !start.query {
        steps.push(Op::Insertion, std::mem::take(&mut stop.row));
    }
    let (query, target) = (stop.row..end.row, stop.column..end.column);
    Alignment { score: end.score, strand: Strand::Forward, query, target, cigar: steps.reversed() }
}
