//! The `blast6` format: BLAST's 12 columns, with 1-based, inclusive positions.

use hirsch_align::Op;

use crate::record::Tally;
use crate::translation::Side;
use crate::{Record, field};

pub(crate) fn record(record: &Record<'_>, out: &mut Vec<u8>) {
    let Record { query, target, alignment, significance, .. } = record;
    let tally = Tally::of(&alignment.cigar);
    let is_gap = |(op, _): &(Op, usize)| matches!(op, Op::Insertion | Op::Deletion);
    let gaps = alignment.cigar.runs().filter(is_gap).count();

    field::tabbed_text([query.name, target.name], out);
    field::percent(tally.matches, tally.columns(), 3, out);
    out.push(b'\t');
    field::tabbed([tally.columns(), tally.mismatches, gaps], out);
    field::tabbed(record.blast_range(Side::Query), out);
    field::tabbed(record.blast_range(Side::Target), out);
    match significance {
        Some(significance) => {
            field::evalue(significance.evalue, out);
            out.push(b'\t');
            field::bit_score(significance.bit_score, out);
        }
        None => out.extend_from_slice(b"NA\tNA"),
    }
    out.push(b'\n');
}
