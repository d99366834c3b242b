//! A strand of a read beside a record, and exact alignment between cells of their table.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::{Aligner, Op, Strand};

use super::LongRead;
use super::path::{Cell, Path, Run, Side};
use crate::Error;
use crate::bases::ungapped_runs;

/// An extension ends when so many more letters of the read bring no better end.
const LOOK_AHEAD: usize = 384;

/// The most letters of the read in one step of an extension.
const LONGEST_STEP: usize = 4096;

/// The same for an extension that must reach the read's end. It may run through much that is
/// unrelated, and costs this many cells for each letter.
const LONGEST_FORCED_STEP: usize = 512;

pub(super) struct Course<'a> {
    pub read: &'a LongRead<'a>,
    pub strand: Strand,
    pub record: usize,
}

impl Course<'_> {
    /// What to add to a place on the record so that an alignment has room before it: whole turns
    /// of a circular record.
    pub(super) fn lead(&self) -> usize {
        let turn = self.read.mapper.circles.length(self.record);
        turn.map_or(0, |turn| (2 * self.read.len()).next_multiple_of(turn))
    }

    pub(super) fn query(&self) -> &[u8] {
        self.read.on(self.strand)
    }

    pub(super) fn target(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        self.read.mapper.window(self.record, range)
    }

    /// The letters of the record on one side of a cell.
    pub(super) fn room(&self, from: Cell, side: Side) -> usize {
        let mapper = self.read.mapper;
        match (side, mapper.circles.length(self.record)) {
            (Side::Start, _) => from.target,
            (Side::End, Some(_)) => usize::MAX - from.target,
            (Side::End, None) => mapper.index.reference().letters(self.record).len() - from.target,
        }
    }

    /// The path through some cells that is optimal from each to the next.
    pub(super) fn through(&self, cells: &[Cell]) -> Result<Path, Error> {
        let aligner = &self.read.aligners.global;
        let (mut known, mut encoded) = (Vec::with_capacity(cells.len()), Vec::new());
        for [from, to] in cells.array_windows() {
            let (query, target) =
                (&self.query()[from.query..to.query], self.target(from.target..to.target));
            known.push(self.without_table(query, &target));
            if known.last() == Some(&None) {
                encoded
                    .push((aligner.scoring().encode(query)?, aligner.scoring().encode(&target)?));
            }
        }
        let pairs: Vec<_> = encoded.iter().map(|(query, target)| (query, target)).collect();
        let mut aligned = aligner.align_pairs(&pairs)?.into_iter();

        let mut path = Path::new(cells[0]);
        for runs in known {
            match runs {
                Some(runs) => path.append(runs),
                None => path.append(aligned.next().expect("it was aligned").cigar.runs()),
            }
        }
        Ok(path)
    }

    /// The alignment of two pieces, if one is empty, or if they have one length and differ by less
    /// than two gaps would lose. N against N is no difference here, so that a run of N which the
    /// read shares with the record stays on its diagonal.
    fn without_table(&self, query: &[u8], target: &[u8]) -> Option<Vec<Run>> {
        if query.is_empty() || target.is_empty() {
            return Some(vec![(Op::Insertion, query.len()), (Op::Deletion, target.len())]);
        }
        let (losses, columns) = (&self.read.mapper.losses, || query.iter().zip(target));
        let differences = || columns().filter(|(a, b)| a != b).count() as i64;
        let two_gaps = losses.reward - 2 * losses.of_run((Op::Deletion, 1));
        if query.len() != target.len() || differences() * losses.mismatch() >= two_gaps {
            return None;
        }
        Some(ungapped_runs(query, target, Strand::Forward))
    }

    /// The cells that an alignment goes through beyond `from`, in that direction, up to its end on
    /// that side, which is at `limit` in the read at the furthest.
    pub(super) fn beyond(
        &self,
        mut from: Cell,
        side: Side,
        limit: usize,
    ) -> Result<Vec<Cell>, Error> {
        if let Some(to_the_end) = &self.read.aligners.to_the_end {
            return self.forced(to_the_end, from, side, limit);
        }
        let (mut cells, mut step) = (Vec::new(), LOOK_AHEAD + LOOK_AHEAD / 3);
        while from.query != limit {
            let rows = step.min(limit.abs_diff(from.query));
            let end = self.extend(from, side, [rows, self.columns(from, side, rows)])?;
            let is_last = rows < step || end.query.abs_diff(from.query) + LOOK_AHEAD <= step;
            if is_last || step >= LONGEST_STEP {
                from = end;
                cells.push(from);
            }
            if is_last {
                break;
            }
            step = LONGEST_STEP.min(2 * step);
        }
        Ok(cells)
    }

    /// The best end of an alignment that starts in a cell, within so many rows and columns.
    pub(super) fn extend(&self, from: Cell, side: Side, size: [usize; 2]) -> Result<Cell, Error> {
        let (query, target) = self.flanks(from, side, size);
        let best = self.read.aligners.global.extend(&query, &target)?;
        Ok(from.moved(side, best.query, best.target))
    }

    /// As [`beyond`](Self::beyond), for an alignment that must go all the way to `limit`.
    fn forced(
        &self,
        aligner: &Aligner,
        mut from: Cell,
        side: Side,
        limit: usize,
    ) -> Result<Vec<Cell>, Error> {
        let mut cells = Vec::new();
        while from.query != limit {
            let rows = LONGEST_FORCED_STEP.min(limit.abs_diff(from.query));
            let (query, target) = self.flanks(from, side, [rows, self.columns(from, side, rows)]);
            from = from.moved(side, rows, aligner.align(&query, &target)?.target.end);
            cells.push(from);
        }
        Ok(cells)
    }

    /// Enough letters of the record for so many of the read, if it has them.
    fn columns(&self, from: Cell, side: Side, rows: usize) -> usize {
        (rows + rows / 3 + 32).min(self.room(from, side))
    }

    /// So many letters of the read and of the record beside a cell, both read away from it.
    fn flanks(&self, from: Cell, side: Side, [rows, columns]: [usize; 2]) -> (Vec<u8>, Vec<u8>) {
        let to = from.moved(side, rows, columns);
        let [first, last] = if side == Side::Start { [to, from] } else { [from, to] };
        let mut query = self.query()[first.query..last.query].to_vec();
        let mut target = self.target(first.target..last.target).into_owned();
        if side == Side::Start {
            query.reverse();
            target.reverse();
        }
        (query, target)
    }
}
