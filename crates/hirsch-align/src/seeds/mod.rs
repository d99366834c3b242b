//! Protein seeds: the places where a query and a target are likely to be homologous.
//!
//! The queries are indexed by spaced seeds over a reduced alphabet (Ma et al. 2002; Buchfink et al.
//! 2015), and the targets stream past. Each match then takes three tests, of which each is dearer
//! than the last and is reached by far fewer:
//!
//! ```text
//! seed match -> identities nearby -> score without gaps -> score in a band -> candidate
//! ```
//!
//! Every test reads only the two sequences, and scores them by BLOSUM62. So whether a pair passes
//! depends on nothing else: not on the other sequences, the threads or the instruction set. Nothing
//! here is a proof, and no score that is reported comes from here.

mod extend;
mod hash;
mod index;
mod scan;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;

use rayon::prelude::*;

use self::hash::{SHAPES, SHAPES_OF_SHORT, SHORT};
use self::index::Index;
use self::scan::{Scan, Scanner};
pub(crate) use self::text::{Side, Text};
use crate::simd::{Vectors, run_on};

/// The target positions that one task scans.
const TASK_POSITIONS: usize = 1 << 16;

/// A sequence of a [`Text`], and a position in it.
pub(crate) type Place = (usize, usize);

/// What the search makes of a seed that passes the tests.
pub(crate) trait Judge: Sync {
    /// The table cells that it takes to follow up a seed between two sequences of the texts. The
    /// more they are, the higher the score that the seed needs.
    fn cells(&self, query: usize, target: usize) -> u64;

    /// Whether the two are aligned whole, so that one seed in them is as good as many.
    fn is_whole(&self, query: usize, target: usize) -> bool;
}

/// Some positions of the targets' text, with what has been found in them.
struct Task {
    positions: Range<usize>,
    /// The first sequence that can have a letter there, and the finds in it and the following ones.
    first_target: usize,
    finds: Vec<Finds>,
}

/// What has been found in one target sequence.
#[derive(Default)]
struct Finds {
    /// The query sequences that are to be aligned to it whole, in order.
    whole: Vec<u32>,
    /// The seeds of other pairs: the query's place, and the position in the target.
    local: Vec<(Place, usize)>,
}

/// Calls `found` with each target sequence, the query sequences that are to be aligned to it whole,
/// and its other seeds. A long target may come several times. `advance` is told each share of the
/// work that is done.
pub(crate) fn search(
    vectors: Option<Vectors>,
    [queries, targets]: [&Text; 2],
    judge: &dyn Judge,
    advance: impl Fn(f64),
    mut found: impl FnMut(usize, &[u32], &[(Place, usize)]),
) {
    let task = |start| {
        let positions = start..targets.len().min(start + TASK_POSITIONS);
        Task { positions, first_target: targets.sequence_at(start), finds: Vec::new() }
    };
    let mut tasks = Vec::from_iter((text::MARGIN..targets.len()).step_by(TASK_POSITIONS).map(task));
    let size = queries.len().div_ceil(queries.len().div_ceil(index::MAX_POSITIONS));
    for start in (text::MARGIN..queries.len()).step_by(size) {
        let part = start..queries.len().min(start + size);
        let mut usable = queries.usable(part.clone());
        for (number, shape) in SHAPES.into_iter().enumerate() {
            if number == SHAPES_OF_SHORT {
                let all = (0..queries.sequences()).map(|query| queries.positions(query));
                let short = all.filter(|positions| positions.len() < SHORT).flatten();
                short.filter(|at| part.contains(at)).for_each(|at| usable[at - start] = 0);
            }
            let index = &Index::new(vectors, queries, start, &usable, shape);
            if !index.is_empty() {
                let scanner = Scanner { index, queries, targets, judge };
                tasks.par_iter_mut().for_each(|task| run_on(vectors, Scan(scanner, task)));
            }
            advance(part.len() as f64 / (queries.len() * SHAPES.len()) as f64);
        }
    }
    for (target, finds) in tasks.into_iter().flat_map(|task| (task.first_target..).zip(task.finds))
    {
        found(target, &finds.whole, &finds.local);
    }
}
