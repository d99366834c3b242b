//! The `blast6` format: BLAST's 12 columns, with 1-based, inclusive positions, and the conventions
//! of its other columns.

use hirsch_align::{Alphabet, Cigar, Op};

use crate::record::Tally;
use crate::translation::Side;
use crate::{Record, field};

pub(crate) fn record(record: &Record<'_>, out: &mut Vec<u8>) {
    let Record { query, target, alignment, significance, .. } = record;
    let tally = Tally::of(&alignment.cigar);
    let gaps = gap_openings(&alignment.cigar);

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

pub(crate) fn gap_openings(cigar: &Cigar) -> usize {
    cigar.runs().filter(|(op, _)| matches!(op, Op::Insertion | Op::Deletion)).count()
}

/// `qcovhsp`: the nearest whole percent, but 100 only for the whole query.
pub(crate) fn coverage(covered: usize, length: usize) -> usize {
    let nearest = (200 * covered + length) / (2 * length.max(1));
    nearest.min(100 - usize::from(covered < length))
}

/// `sstrand`, which only a hit between nucleotides has.
pub(crate) fn strand(record: &Record<'_>, alphabet: Alphabet) -> &'static [u8] {
    match alphabet {
        Alphabet::Dna if record.is_reverse() => b"minus",
        Alphabet::Dna => b"plus",
        _ => b"N/A",
    }
}

/// `qframe` or `sframe`. The protein of a translated hit has 0. Without translation it is the
/// strand, as 1 or −1.
pub(crate) fn frame(record: &Record<'_>, side: Side) -> i8 {
    match record.translation {
        Some(_) => record.frame(side).unwrap_or(0),
        None if record.is_reverse() && side == Side::Target => -1,
        None => 1,
    }
}
