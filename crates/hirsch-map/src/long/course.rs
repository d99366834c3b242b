//! A strand of a read beside a record, and exact alignment between cells of their table.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::{Alignment, Strand};

use super::LongRead;
use crate::Error;

/// An extension ends when so many more letters of the read bring no better end.
const LOOK_AHEAD: usize = 384;

/// The most letters of the read in one step of an extension.
const LONGEST_STEP: usize = 4096;

/// So many letters into the read, and into the record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell {
    pub query: usize,
    pub target: usize,
}

/// Which way an alignment is extended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Start,
    End,
}

impl Cell {
    fn moved(self, side: Side, query: usize, target: usize) -> Self {
        match side {
            Side::Start => Self { query: self.query - query, target: self.target - target },
            Side::End => Self { query: self.query + query, target: self.target + target },
        }
    }
}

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

    /// The optimal alignment from each cell to the next.
    pub(super) fn between(&self, cells: &[Cell]) -> Result<Vec<Alignment>, Error> {
        let aligner = &self.read.aligners.global;
        let encode = |[from, to]: &[Cell; 2]| -> Result<_, Error> {
            let (query, target) =
                (&self.query()[from.query..to.query], self.target(from.target..to.target));
            Ok((aligner.scoring().encode(query)?, aligner.scoring().encode(&target)?))
        };
        let encoded = cells.array_windows().map(encode).collect::<Result<Vec<_>, _>>()?;
        let pairs: Vec<_> = encoded.iter().map(|(query, target)| (query, target)).collect();
        Ok(aligner.align_pairs(&pairs)?)
    }

    /// The cells that an alignment goes through beyond `from`, up to its end on that side,
    /// which is at `limit` in the read at the furthest.
    pub(super) fn beyond(
        &self,
        mut from: Cell,
        side: Side,
        limit: usize,
    ) -> Result<Vec<Cell>, Error> {
        if let Some(to_the_end) = &self.read.aligners.to_the_end {
            let (query, target) = self.flanks(from, side, limit.abs_diff(from.query));
            let reached = to_the_end.align(&query, &target)?.target.end;
            return Ok(vec![from.moved(side, query.len(), reached)]);
        }
        let (mut cells, mut step) = (Vec::new(), LOOK_AHEAD + LOOK_AHEAD / 3);
        loop {
            let (query, target) = self.flanks(from, side, step.min(limit.abs_diff(from.query)));
            let best = self.read.aligners.global.extend(&query, &target)?;
            let is_last = query.len() < step || best.query + LOOK_AHEAD <= step;
            if is_last || step >= LONGEST_STEP {
                from = from.moved(side, best.query, best.target);
                cells.push(from);
            }
            if is_last {
                return Ok(cells);
            }
            step = LONGEST_STEP.min(2 * step);
        }
    }

    /// So many letters of the read beside a cell, and enough of the record, both read away from it.
    fn flanks(&self, from: Cell, side: Side, rows: usize) -> (Vec<u8>, Vec<u8>) {
        let mapper = self.read.mapper;
        let end = match mapper.circles.length(self.record) {
            Some(_) => usize::MAX,
            None => mapper.index.reference().letters(self.record).len(),
        };
        let room = if side == Side::Start { from.target } else { end - from.target };
        let to = from.moved(side, rows, (rows + rows / 3 + 32).min(room));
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
