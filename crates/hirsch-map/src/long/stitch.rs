//! From a chain to its alignments.
//!
//! Some of the chain's anchors become *pins*: cells that the alignment must go through. From each
//! pin to the next it is optimal. Where it loses too much, the chain is split, and each stretch is
//! extended from its outer pins for as far as that pays.

use std::ops::Range;

use hirsch_align::{Alignment, Cigar};

use super::LongRead;
use super::chains::Chain;
use super::course::{Cell, Course, Side};
use super::indels::tidy;
use super::stretches::stretches;
use crate::{Error, Placement};

/// Pins are about this far apart, where there are anchors. Closer ones would save little time, and
/// each is a chance to miss the optimum.
const SPACING: usize = 256;

/// A stretch that scores less than so many matches is left to the extensions of its neighbours.
const SHORTEST: i64 = 30;

/// The alignments along a chain.
pub(super) fn stitch(read: &LongRead, chain: &Chain) -> Result<Vec<Placement>, Error> {
    let course = Course { read, strand: chain.strand, record: chain.record };
    let pins = pins(chain, course.lead());
    let pieces = course.between(&pins)?;
    let stretches = match read.aligners.to_the_end {
        Some(_) => vec![0..pieces.len(); 1],
        None => stretches(&pieces, SHORTEST * read.mapper.losses.reward),
    };
    let complete = |(number, &Range { start, end }): (usize, _)| {
        // An extension stops at the pins of the next stretch, which it would else align again.
        let earlier = stretches[..number].last().map_or(0, |it| pins[it.end].query);
        let later = stretches.get(number + 1).map_or(read.len(), |it| pins[it.start].query);
        let mut before = course.beyond(pins[start], Side::Start, earlier)?;
        before.reverse();
        before.push(pins[start]);
        let mut after = course.beyond(pins[end], Side::End, later)?;
        after.insert(0, pins[end]);
        let (head, tail) = (course.between(&before)?, course.between(&after)?);
        let pieces = head.iter().chain(&pieces[start..end]).chain(&tail);
        Ok(join(&course, [before[0], after[after.len() - 1]], pieces))
    };
    stretches.iter().enumerate().map(complete).collect()
}

/// The middle of the longest anchor in each stretch of the read.
fn pins(chain: &Chain, lead: usize) -> Vec<Cell> {
    let (mut pins, mut rest) = (Vec::new(), &chain.anchors[..]);
    while let Some(first) = rest.first() {
        let near = rest.iter().take_while(|it| it.query < first.query + SPACING / 2);
        let best = near.max_by_key(|it| it.length).unwrap_or(first);
        let half = best.length / 2;
        pins.push(Cell { query: best.query + half, target: lead + best.target + half });
        rest = &rest[rest
            .partition_point(|it| it.query + it.length / 2 < best.query + half + SPACING / 2)..];
    }
    pins
}

/// The pieces from one cell to another, as one placement.
fn join<'a>(
    course: &Course,
    [first, last]: [Cell; 2],
    pieces: impl Iterator<Item = &'a Alignment>,
) -> Placement {
    let (read, target) = (course.read, course.target(first.target..last.target));
    let runs: Cigar = pieces.flat_map(|piece| piece.cigar.runs()).collect();
    let turn = read.mapper.circles.length(course.record);
    let start = turn.map_or(first.target, |turn| first.target % turn);
    let mut alignment = Alignment::default();
    alignment.cigar = tidy(&runs, &course.query()[first.query..last.query], &target);
    alignment.score = read.mapper.losses.score(&alignment.cigar);
    alignment.strand = course.strand;
    alignment.query = read.mirrored(first.query..last.query, course.strand);
    alignment.target = start..start + target.len();
    Placement { record: course.record, alignment }
}
