//! The `pair` format: EMBOSS `srspair`, with 1-based, inclusive positions.
//!
//! The layout is dictated by Biopython's parsers: they read fixed columns, refuse header keys that
//! EMBOSS does not write, and (in `AlignIO`) refuse positions that count down. So a reversed query
//! is numbered along its reverse complement, and its range on the forward strand is a remark on the
//! identity line.
//!
//! A translated row is amino acids, numbered by nucleotide as in BLAST: three to a letter, and
//! counting down in a negative frame. The frame is a remark on the identity line.

use hirsch_align::{Alphabet, Scale, Scoring, Strand};

use crate::blocks::{self, POSITION_WIDTH, Style};
use crate::columns::{Columns, Letter, SIMILAR, printable};
use crate::record::Tally;
use crate::translation::Side;
use crate::{Record, field};

const RULE: &[u8] = b"#=======================================\n";

#[derive(Debug, Clone)]
pub(crate) struct Pair {
    style: Style,
    /// The header lines that state the scoring.
    scheme: String,
}

impl Pair {
    pub(crate) const HEADER: &[u8] = b"########################################\n\
        # Program: hirsch\n\
        # Align_format: srspair\n\
        ########################################\n\n";

    pub(crate) const FOOTER: &[u8] = b"#---------------------------------------\n\
        #---------------------------------------\n";

    pub(crate) fn new(scoring: &Scoring, colour: bool) -> Self {
        let description: String = scoring.to_string().chars().map(printable).collect();
        let mut scheme = format!("# Matrix: {description}\n");
        if let Some(gap) = scoring.gap() {
            // EMBOSS counts a gap's first letter as part of its opening.
            let [open, gap] =
                [scoring.gap_open() + gap, gap].map(|cost| scoring.scale().decimal(cost.into()));
            scheme += &format!("# Gap_penalty: {open}\n# Extend_penalty: {gap}\n");
        }
        Self { style: if colour { Style::Terminal } else { Style::Plain }, scheme }
    }

    pub(crate) fn record(&self, record: &Record<'_>, scoring: &Scoring, out: &mut Vec<u8>) {
        match scoring.alphabet() {
            Alphabet::Text => self.write(record, &Columns::of_text(record), scoring, out),
            _ => self.write(record, &Columns::of_residues(record), scoring, out),
        }
    }

    fn write<L: Letter>(
        &self,
        record: &Record<'_>,
        columns: &Columns<L>,
        scoring: &Scoring,
        out: &mut Vec<u8>,
    ) {
        let marks = columns.marks(scoring);
        out.extend_from_slice(RULE);
        out.extend_from_slice(b"#\n# Aligned_sequences: 2\n# 1: ");
        char::write(&blocks::name(record, Side::Query), out);
        out.extend_from_slice(b"\n# 2: ");
        char::write(&blocks::name(record, Side::Target), out);
        out.push(b'\n');
        out.extend_from_slice(self.scheme.as_bytes());
        statistics(record, &marks, scoring.scale(), out);
        out.extend_from_slice(RULE);
        out.push(b'\n');

        blocks::write(record, columns, &marks, self.style, out);
        out.push(b'\n');
    }
}

fn statistics(record: &Record<'_>, marks: &[u8], scale: Scale, out: &mut Vec<u8>) {
    let alignment = record.alignment;
    let tally = Tally::of(&alignment.cigar);
    let share = |label: &[u8], count, out: &mut Vec<u8>| {
        out.extend_from_slice(label);
        field::padded(count, POSITION_WIDTH, out);
        out.push(b'/');
        field::integer(marks.len(), out);
        out.extend_from_slice(b" (");
        field::percent(count, marks.len(), 1, out);
        out.extend_from_slice(b"%)");
    };
    out.extend_from_slice(b"#\n# Length: ");
    field::integer(marks.len(), out);
    share(b"\n# Identity:   ", tally.matches, out);
    if let Some(translation) = record.translation {
        let side = if translation.side == Side::Query { "query" } else { "target" };
        let remark = format!(" with frame {:+} of the {side}", translation.frame);
        out.extend_from_slice(remark.as_bytes());
    } else if alignment.strand == Strand::Reverse {
        out.extend_from_slice(b" with the reverse complement of query ");
        field::integer(alignment.query.start + 1, out);
        out.push(b'-');
        field::integer(alignment.query.end, out);
    }
    let similar = marks.iter().filter(|&&mark| mark == SIMILAR).count();
    share(b"\n# Similarity: ", tally.matches + similar, out);
    share(b"\n# Gaps:       ", tally.gaps(), out);
    out.extend_from_slice(b"\n# Score: ");
    field::score(alignment.score, scale, out);
    out.extend_from_slice(b"\n#\n");
}
