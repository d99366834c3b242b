//! An alignment as the cells that it passes, and as the edits that it stands for.

use std::iter::{once, repeat_n};

use hirsch_align::{Alignment, Op, Strand};

use super::Layer;
use crate::distances::transcript_letter;

pub(super) struct Path {
    start: (usize, usize),
    pub columns: Vec<Column>,
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub op: Op,
    /// The query's letter and the target's, with `-` for none.
    pub letters: [char; 2],
    /// The table cell that the path reaches with this column.
    cell: (usize, usize),
}

impl Column {
    pub(super) fn transcript(self) -> char {
        transcript_letter(self.op).into()
    }
}

impl Path {
    /// The path of an alignment. `query` must be on the alignment's strand.
    pub(super) fn new(alignment: &Alignment, query: &[char], target: &[char]) -> Self {
        let start = match alignment.strand {
            Strand::Forward => (alignment.query.start, alignment.target.start),
            Strand::Reverse => (query.len() - alignment.query.end, alignment.target.start),
        };
        let (mut i, mut j) = start;
        let column = |op: Op| {
            (i, j) = (i + usize::from(op.has_query()), j + usize::from(op.has_target()));
            let above = if op.has_query() { query[i - 1] } else { '-' };
            let below = if op.has_target() { target[j - 1] } else { '-' };
            Column { op, letters: [above, below], cell: (i, j) }
        };
        let ops = alignment.cigar.runs().flat_map(|(op, length)| repeat_n(op, length));
        Self { start, columns: ops.map(column).collect() }
    }

    /// Whether the path visits this cell of this table. Inside an affine gap the path is in E or F,
    /// and in H again only where the gap ends.
    pub(super) fn passes(&self, cell: (usize, usize), layer: Layer, is_affine: bool) -> bool {
        let Ok(index) = self.columns.binary_search_by_key(&cell, |column| column.cell) else {
            return layer == Layer::H && cell == self.start;
        };
        let (op, next) = (self.columns[index].op, self.columns.get(index + 1));
        let is_in_gap = op.has_query() != op.has_target() && next.is_some_and(|next| next.op == op);
        match layer {
            Layer::H => !(is_affine && is_in_gap),
            Layer::E => op == Op::Deletion,
            Layer::F => op == Op::Insertion,
        }
    }

    /// The path's first and last cell, as a phrase for a caption.
    pub(super) fn place(&self) -> String {
        let end = self.columns.last().map_or(self.start, |column| column.cell);
        format!("from cell {:?} to {end:?}", self.start)
    }

    /// The aligned part of the query, and then each edit with the text that results from it.
    pub(super) fn steps(&self) -> impl Iterator<Item = (String, String)> {
        let after = |done: usize| -> String {
            let (before, after) = self.columns.split_at(done);
            let edited = before
                .iter()
                .filter(|column| column.op.has_target())
                .map(|column| column.letters[1]);
            edited
                .chain(
                    after
                        .iter()
                        .filter(|column| column.op.has_query())
                        .map(|column| column.letters[0]),
                )
                .collect()
        };
        let edits = (1..).zip(&self.columns).filter_map(move |(done, column)| {
            let [from, to] = column.letters;
            let edit = match column.op {
                Op::Match => return None,
                Op::Mismatch => format!("replace {from} with {to}"),
                Op::Insertion => format!("delete {from}"),
                Op::Deletion => format!("insert {to}"),
            };
            Some((edit, after(done)))
        });
        once(("start".to_owned(), after(0))).chain(edits)
    }
}
