//! From a best end back to the alignment's start.
//!
//! Every route gives the alignment that [`walk`] finds in the whole table.

mod attempts;
mod checkpoints;
mod cut;
mod diagonal;
mod hirschberg;
mod walk;

pub(crate) use self::attempts::Prior;
use self::attempts::until_optimal;
use self::walk::{Place, State, Walk};
use crate::engine::Engine;
use crate::kernel::sweep::Region;
use crate::kernel::tile::Edge;
use crate::kernel::{End, Pair, Table};
use crate::mode::{Slack, Span};
use crate::scoring::Costs;
use crate::{Alignment, Cigar, Op, Strand};

/// The alignment that ends at `end` in a pair's whole table.
#[inline(always)]
pub(crate) fn through_table(
    table: &impl Table,
    pair: Pair,
    costs: &Costs,
    start: Slack,
    end: End,
) -> Alignment {
    let (from, mut steps) = (
        Place { row: end.row, column: end.column, state: State::Open },
        Cigar::with_capacity(end.row.min(end.column) / 2),
    );
    let stop = Walk { table, pair, costs, start }.run(from, end.score, &mut steps);
    finish(steps, stop, start, end)
}

/// A pair's best end, unless it scores too little to be of interest.
pub(crate) fn best_end(engine: Engine, pair: Pair, span: Span, prior: Prior) -> Option<End> {
    until_optimal(engine, pair, span, prior, 0).map(|swept| swept.best)
}

/// A pair's alignment, if its table is small enough to keep.
pub(crate) fn if_small(engine: Engine, pair: Pair, span: Span) -> Option<Alignment> {
    let region = Region { pair, seeds: &origin(engine), start: span.start };
    let table = region.is_small(engine).then(|| region.keep(engine, span.end))?;
    engine.meter.add(pair.cells());
    Some(through_table(&table, pair, engine.costs, span.start, table.best))
}

/// A pair's alignment, in linear space. It must score at least what `prior` asks.
pub(crate) fn in_linear_space(engine: Engine, pair: Pair, span: Span, prior: Prior) -> Alignment {
    let room = engine.limits.table + pair.query.len().min(pair.target.len());
    let swept = until_optimal(engine, pair, span, prior, room).expect("the prior score is reached");
    drop(swept.column);
    let (steps, stop) = checkpoints::trace(engine, pair, span.start, swept.best, swept.saved);
    finish(steps, stop, span.start, swept.best)
}

fn origin(engine: Engine) -> [Edge; 1] {
    [Edge::closed(0, engine.costs.open)]
}

fn finish(mut steps: Cigar, mut stop: Place, start: Slack, end: End) -> Alignment {
    if stop.state != State::Started && !start.query {
        steps.push(Op::Insertion, std::mem::take(&mut stop.row));
    }
    let (query, target) = (stop.row..end.row, stop.column..end.column);
    Alignment { score: end.score, strand: Strand::Forward, query, target, cigar: steps.reversed() }
}
