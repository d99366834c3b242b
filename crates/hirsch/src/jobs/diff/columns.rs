//! From a sample's alignments to its edits, and to the positions of which they tell nothing.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::{Op, reverse_complement};

use super::parts::Part;
use super::ranges;
use crate::jobs::changes::Edit;

/// Adds an alignment's edits of the reference, one for each SNP and each gap. A position is `unknown`
/// if its partner, or an insertion beside it, is among the `doubtful` letters of the sample.
pub(super) fn read(
    Part { block, cigar, .. }: &Part,
    sample: &[u8],
    doubtful: &[Range<usize>],
    edits: &mut Vec<Edit>,
    unknown: &mut Vec<Range<usize>>,
) {
    let (first, end) = (block.sample.start, block.sample.end);
    let mut letters = Cow::Borrowed(&sample[first..end]);
    let doubtful = ranges::within(doubtful, first..end);
    let mut doubtful = Vec::from_iter(doubtful.map(|run| run.start - first..run.end - first));
    if block.is_reverse {
        letters = reverse_complement(&letters).into();
        let mirrored = |run: &Range<usize>| letters.len() - run.end..letters.len() - run.start;
        doubtful = doubtful.iter().rev().map(mirrored).collect();
    }
    let (mut row, mut column) = (0, block.reference.start);
    for (op, length) in cigar.runs() {
        let rows = row..row + if op.has_query() { length } else { 0 };
        let columns = column..column + if op.has_target() { length } else { 0 };
        unknown.extend(ranges::within(&doubtful, rows.clone()).map(|run| match op {
            Op::Match | Op::Mismatch => column + run.start - row..column + run.end - row,
            Op::Insertion => column.saturating_sub(1)..column + 1,
            Op::Deletion => columns.clone(),
        }));
        let own = &letters[rows.clone()];
        match op {
            Op::Match => {}
            Op::Mismatch => {
                let snp = |(at, &base)| Edit { range: at..at + 1, letters: vec![base] };
                edits.extend(columns.clone().zip(own).map(snp));
            }
            Op::Insertion | Op::Deletion => {
                edits.push(Edit { range: columns.clone(), letters: own.to_vec() })
            }
        }
        (row, column) = (rows.end, columns.end);
    }
}
