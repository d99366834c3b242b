//! From a chain to its alignments.
//!
//! From each [pin](super::pins) to the next the alignment is optimal, and it is extended from the
//! outer pins for as far as that pays.
//! Then its [long indels](super::long_gaps) are gathered, and it is [split](super::zdrop) where its
//! letters are unrelated or [inverted](super::inversions).

use std::ops::Range;

use hirsch_align::{Alignment, Op};

use super::LongRead;
use super::chains::Chain;
use super::course::Course;
use super::indels::tidy;
use super::inversions::inversions;
use super::long_gaps::{self, LONG_GAP};
use super::path::{Cell, Path, Side};
use super::pins::pins;
use super::zdrop::ZDrop;
use crate::{Error, Placement};

/// One alignment along a chain.
pub(super) struct Stitched {
    pub placement: Placement,
    /// Its score without the cost of N against N.
    pub merit: i64,
    /// It lies on the other strand, between two parts of the chain.
    pub is_inversion: bool,
    /// The chain has a long gap or an inversion, which an optimal alignment may smear.
    pub is_rearranged: bool,
}

impl From<Placement> for Stitched {
    fn from(placement: Placement) -> Self {
        let merit = placement.alignment.score;
        Self { placement, merit, is_inversion: false, is_rearranged: false }
    }
}

/// The alignments along a chain.
pub(super) fn stitch(read: &LongRead, chain: &Chain) -> Result<Vec<Stitched>, Error> {
    let course = Course { read, strand: chain.strand, record: chain.record };
    let (runs, mut stitched, mut first_row) = (pins(&course, chain)?, Vec::new(), 0);
    for (number, pins) in runs.iter().enumerate() {
        let last_row = runs.get(number + 1).map_or(read.len(), |next| next[0].query);
        stitched.extend(through_pins(&course, pins, first_row..last_row)?);
        first_row = pins[pins.len() - 1].query;
    }
    Ok(stitched)
}

/// The alignments through some pins, within some rows.
fn through_pins(
    course: &Course,
    pins: &[Cell],
    rows: Range<usize>,
) -> Result<Vec<Stitched>, Error> {
    let read = course.read;
    let before = course.beyond(pins[0], Side::Start, rows.start)?;
    let after = course.beyond(pins[pins.len() - 1], Side::End, rows.end)?;
    let cells: Vec<_> = before.into_iter().rev().chain(pins.iter().copied()).chain(after).collect();
    let path = long_gaps::gather(course, course.through(&cells)?)?;
    let is_long_gap =
        |&(op, length): &(Op, usize)| op.has_query() != op.has_target() && length >= LONG_GAP;
    let has_long_gap = path.runs().iter().any(is_long_gap);
    if read.aligners.to_the_end.is_some() {
        let whole = Stitched::from(placement(course, &path));
        return Ok(vec![Stitched { is_rearranged: has_long_gap, ..whole }]);
    }

    let zdrop = ZDrop::new(course, &path);
    let valleys = zdrop.valleys();
    let inversions = inversions(course, &path, &valleys)?;
    let is_rearranged = has_long_gap || !inversions.is_empty();
    let deep = valleys.into_iter().filter(|valley| zdrop.is_too_deep(valley)).map(|it| it.runs);
    let parts = zdrop.parts(deep.chain(inversions.iter().map(|it| it.runs.clone())).collect());

    let (mut stitched, mut covered) = (Vec::new(), rows.start);
    for (number, runs) in parts.iter().enumerate() {
        let next = parts.get(number + 1).map_or(rows.end, |it| path.cells()[it.start].query);
        let part = extended(course, &path, runs.clone(), covered..next)?;
        covered = part.end().query;
        let placement = placement(course, &part);
        let spared = |run| zdrop.score(run) - read.mapper.losses.of_run(path.runs()[run]);
        let merit = placement.alignment.score + runs.clone().map(spared).sum::<i64>();
        stitched.push(Stitched { placement, merit, is_inversion: false, is_rearranged });
    }
    stitched.extend(inversions.into_iter().map(|inversion| Stitched {
        is_inversion: true,
        is_rearranged,
        ..Stitched::from(inversion.placement)
    }));
    Ok(stitched)
}

/// Some runs of a path, extended within some rows where they were cut from it. There the path was
/// heading for a pin, and may have passed by the best end.
fn extended(
    course: &Course,
    path: &Path,
    runs: Range<usize>,
    rows: Range<usize>,
) -> Result<Path, Error> {
    let (mut head, mut tail) = (vec![path.cells()[runs.start]], vec![path.cells()[runs.end]]);
    if runs.start > 0 {
        head.extend(course.beyond(head[0], Side::Start, rows.start)?);
        head.reverse();
    }
    if runs.end < path.runs().len() {
        tail.extend(course.beyond(tail[0], Side::End, rows.end)?);
    }
    let mut part = course.through(&head)?;
    part.append(path.runs()[runs].iter().copied());
    part.append(course.through(&tail)?.runs().iter().copied());
    Ok(part)
}

fn placement(course: &Course, path: &Path) -> Placement {
    let (read, first, last) = (course.read, path.start(), path.end());
    let target = course.target(first.target..last.target);
    let mut alignment = Alignment::default();
    alignment.cigar = tidy(path.runs(), &course.query()[first.query..last.query], &target);
    alignment.score = read.mapper.losses.score(&alignment.cigar);
    alignment.strand = course.strand;
    alignment.query = read.mirrored(first.query..last.query, course.strand);
    alignment.target = 0..target.len();
    read.mapper.circles.place(course.record, first.target, alignment)
}
