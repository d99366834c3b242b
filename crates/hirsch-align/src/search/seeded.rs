//! From protein seeds to candidates: whole targets, or windows of long nucleotide records.

use std::ops::Range;

use super::query::Query;
use super::view_text::{TextView, ViewText};
use super::{Database, Window};
use crate::Strand;
use crate::plan::Call;
use crate::seeds::{self, Judge, Side};

/// A window has room for half as many amino acids again as the protein has on each side of the
/// seed, and for this many more.
const SLACK: usize = 32;

/// The share of a seeded search's progress that finding the seeds stands for.
const SEEDING_SHARE: f64 = 0.7;

/// Where one query's seeds point.
#[derive(Debug, Default)]
pub(super) struct Seeded {
    /// The targets to align whole, by their places in the database's order by length.
    pub places: Vec<u32>,
    pub windows: Vec<Window>,
}

struct Pairs<'a>([&'a [TextView]; 2]);

impl Judge for Pairs<'_> {
    fn cells(&self, query: usize, target: usize) -> u64 {
        match [self.0[0][query].whole, self.0[1][target].whole]
            .map(|letters| letters.map(u64::from))
        {
            [Some(query), Some(target)] => query * target,
            [Some(protein), None] | [None, Some(protein)] => {
                protein * room(protein as usize) as u64
            }
            [None, None] => unreachable!("only one side is translated"),
        }
    }

    fn is_whole(&self, query: usize, target: usize) -> bool {
        self.0[0][query].whole.is_some() && self.0[1][target].whole.is_some()
    }
}

/// The amino acids of a frame that may be aligned to so many of a protein.
fn room(letters: usize) -> usize {
    letters + letters / 2 + SLACK
}

impl Database {
    /// Where the seeds of each query point. `cells` is the call's whole work, for its progress.
    pub(super) fn protein_seeds(&self, call: Call, queries: &[Query], cells: u64) -> Vec<Seeded> {
        let by_length = self.by_length.iter().map(|&target| &self.targets[target]);
        let targets = self.text.get_or_init(|| ViewText::new(by_length, Side::Targets, true));
        // Infix mode aligns the whole query.
        let views = queries.iter().map(|query| &query.views);
        let own = ViewText::new(views, Side::Queries, call.span.is_local());
        let mut all = Vec::from_iter(queries.iter().map(|_| Seeded::default()));
        let add = |target: usize, whole: &[u32], local: &[(seeds::Place, usize)]| {
            let target = targets.views[target];
            for &query in whole {
                let places = &mut all[own.views[query as usize].place as usize].places;
                // The targets come in order, so a repeat is the last one.
                places.extend((places.last() != Some(&target.place)).then_some(target.place));
            }
            for &((query, row), column) in local {
                let query = own.views[query];
                all[query.place as usize].windows.push(Window {
                    target: self.by_length[target.place as usize],
                    strand: Strand::Forward,
                    frames: [query.frame, target.frame],
                    query: query.window(row, (target, column)),
                    range: target.window(column, (query, row)),
                });
            }
        };
        let advance = |share| call.engine.meter.add((SEEDING_SHARE * share * cells as f64) as u64);
        let judge = Pairs([&own.views, &targets.views]);
        seeds::search(call.engine.vectors, [&own.text, &targets.text], &judge, advance, add);
        all
    }
}

impl TextView {
    /// The part of it to align, for a seed at `position` that is at `there` in the `other` view.
    fn window(self, position: usize, (other, there): (Self, usize)) -> Range<usize> {
        let (length, after) = (self.length as usize, other.length as usize - there);
        match self.whole {
            Some(_) => 0..length,
            None => position.saturating_sub(room(there))..length.min(position + room(after)),
        }
    }
}
