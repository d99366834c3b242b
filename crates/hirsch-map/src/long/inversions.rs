//! Finding an inversion inside an alignment.
//!
//! A chain steps over an inversion, as its two sides lie on one diagonal, and the alignment then has
//! a valley there. So the read's letters in each valley are aligned to the record's on the other
//! strand. That needs no seed, and so finds short inversions in noisy reads and in repeats.

use std::ops::Range;

use hirsch_align::{Strand, reverse_complement};

use super::course::Course;
use super::path::{Cell, Path, Segment, Side};
use crate::{Error, Placement};

/// A valley may be narrower than its inversion. It is widened on each side by half its width and
/// so many letters.
const MARGIN: usize = 64;

/// A wider valley is left to the seeds, which cannot miss so long an inversion.
const WIDEST: usize = 2000;

/// An inversion scores at least so many matches, and so many more than the path does in its place.
const LEAST_GAIN: i64 = 25;

/// An inverted stretch of a path.
pub(super) struct Inversion {
    /// The runs of the path that it replaces.
    pub runs: Range<usize>,
    pub placement: Placement,
}

/// The inversions in some valleys of a path, in order. Two valleys may give the same one.
pub(super) fn inversions(
    course: &Course,
    path: &Path,
    valleys: &[Segment],
) -> Result<Vec<Inversion>, Error> {
    let (read, mapper) = (course.read, course.read.mapper);
    if mapper.strands.len() < 2 {
        return Ok(Vec::new());
    }
    let frames: Vec<_> = valleys.iter().filter_map(|it| frame(course, path, &it.runs)).collect();
    let (aligner, scoring) = (&mapper.forward, mapper.forward.scoring());
    let mut encoded = Vec::with_capacity(frames.len());
    for [from, to] in &frames {
        let query = reverse_complement(&course.query()[from.query..to.query]);
        let target = course.target(from.target..to.target);
        encoded.push((scoring.encode(&query)?, scoring.encode(&target)?));
    }
    let pairs: Vec<_> = encoded.iter().map(|(query, target)| (query, target)).collect();

    let (least, mut found) = (LEAST_GAIN * mapper.losses.reward, Vec::new());
    for (([from, to], score), pair) in frames.iter().zip(aligner.score_pairs(&pairs)?).zip(&pairs) {
        if score < least.max(read.min_score) {
            continue;
        }
        let mut alignment = aligner.align_pairs(&[*pair])?.swap_remove(0);
        let rows = to.query - alignment.query.end..to.query - alignment.query.start;
        let first = path.cells().partition_point(|cell| cell.query < rows.start);
        let last = path.cells().partition_point(|cell| cell.query <= rows.end).saturating_sub(1);
        if first < last && score >= least + score_in_rows(course, path, first..last, rows.len()) {
            alignment.query = read.mirrored(rows, course.strand);
            alignment.strand =
                if course.strand == Strand::Forward { Strand::Reverse } else { Strand::Forward };
            let placement = mapper.circles.place(course.record, from.target, alignment);
            found.push(Inversion { runs: first..last, placement });
        }
    }
    Ok(found)
}

/// The corners of the table in which a valley is searched.
fn frame(course: &Course, path: &Path, valley: &Range<usize>) -> Option<[Cell; 2]> {
    let [rows, columns] = path.extent(valley);
    let margin = MARGIN + rows.min(columns) / 2;
    let widened = |cell: Cell, side, rows_left: usize| {
        cell.moved(side, margin.min(rows_left), margin.min(course.room(cell, side)))
    };
    let [from, to] = [valley.start, valley.end].map(|run| path.cells()[run]);
    let rows_after = course.query().len() - to.query;
    (rows.min(columns) <= WIDEST)
        .then(|| [widened(from, Side::Start, from.query), widened(to, Side::End, rows_after)])
}

/// The most that a path scores in so many rows, of which `runs` cover all but the outermost.
fn score_in_rows(course: &Course, path: &Path, runs: Range<usize>, rows: usize) -> i64 {
    let losses = &course.read.mapper.losses;
    let outer = losses.reward * (rows - path.extent(&runs)[0]) as i64;
    outer + path.runs()[runs].iter().map(|&run| losses.of_run(run)).sum::<i64>()
}
