//! The `fasta` format: the two gapped rows, each under its name, 1-based range and strand.
//!
//! The row of a translated sequence is amino acids, and its range is of nucleotides.

use std::ops::Range;

use crate::columns::Columns;
use crate::translation::Side;
use crate::{Record, field};

pub(crate) fn record(record: &Record<'_>, out: &mut Vec<u8>) {
    let Record { query, target, alignment, .. } = record;
    let columns = Columns::of_residues(record);
    let strand = |side| if record.reversed_side() == Some(side) { b"-" } else { b"+" };
    row(query.name, &alignment.query, strand(Side::Query), &columns.query, out);
    row(target.name, &alignment.target, strand(Side::Target), &columns.target, out);
}

fn row(name: &[u8], range: &Range<usize>, strand: &[u8], letters: &[u8], out: &mut Vec<u8>) {
    let [first, last] = field::inclusive(range);
    out.push(b'>');
    out.extend_from_slice(name);
    out.push(b' ');
    field::integer(first, out);
    out.push(b'-');
    field::integer(last, out);
    for text in [b" ", strand, b"\n", letters, b"\n"] {
        out.extend_from_slice(text);
    }
}
