//! The `pair` format: EMBOSS `srspair`, with 1-based, inclusive positions.
//!
//! The layout is dictated by Biopython's parsers: they read fixed columns, refuse header keys that
//! EMBOSS does not write, and (in `AlignIO`) refuse positions that count down. So a reversed query
//! is numbered along its reverse complement, and its range on the forward strand is a remark on the
//! identity line.
//!
//! A translated row is amino acids, numbered by nucleotide as in BLAST: three to a letter, and
//! counting down in a negative frame. The frame is a remark on the identity line.

use hirsch_align::{Alphabet, Op, Scale, Scoring, Strand};

use crate::columns::{Columns, GAP, Letter, MISMATCH, SIMILAR, printable};
use crate::record::Tally;
use crate::translation::{CODON, Side};
use crate::{Record, field};

/// The alignment columns in one block of output.
const WIDTH: usize = 50;
/// The characters before a row's letters: a name, a position, and a blank after each.
const MARGIN: usize = 21;
const POSITION_WIDTH: usize = 6;
const RULE: &[u8] = b"#=======================================\n";

#[derive(Debug, Clone)]
pub(crate) struct Pair {
    colour: bool,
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
        Self { colour, scheme }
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
        let mut upper = Row::new(record, Side::Query, Op::Deletion);
        let mut lower = Row::new(record, Side::Target, Op::Insertion);

        out.extend_from_slice(RULE);
        out.extend_from_slice(b"#\n# Aligned_sequences: 2\n# 1: ");
        char::write(&upper.name, out);
        out.extend_from_slice(b"\n# 2: ");
        char::write(&lower.name, out);
        out.push(b'\n');
        out.extend_from_slice(self.scheme.as_bytes());
        statistics(record, &marks, scoring.scale(), out);
        out.extend_from_slice(RULE);
        out.push(b'\n');

        for start in (0..marks.len()).step_by(WIDTH) {
            let block = start..marks.len().min(start + WIDTH);
            let (ops, marks) = (&columns.ops[block.clone()], &marks[block.clone()]);
            let colours = self.colour.then_some(marks);
            upper.write(&columns.query[block.clone()], ops, colours, out);
            field::blanks(MARGIN, out);
            out.extend_from_slice(marks);
            out.push(b'\n');
            lower.write(&columns.target[block], ops, colours, out);
            out.push(b'\n');
        }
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

/// The state of the query's row or the target's, from one block to the next.
struct Row {
    name: Vec<char>,
    /// The position just before the next block's first.
    position: usize,
    /// The positions that one letter advances by: negative if they count down.
    step: isize,
    /// The operation for which this row shows a gap.
    gap: Op,
}

impl Row {
    fn new(record: &Record<'_>, side: Side, gap: Op) -> Self {
        let (entry, range) = (record.entry(side), record.range(side));
        let is_reversed = record.reversed_side() == Some(side);
        let (position, step) = match record.frame(side) {
            Some(_) if is_reversed => (range.end + 1, -CODON.cast_signed()),
            Some(_) => (range.start, CODON.cast_signed()),
            None if is_reversed => (entry.letters.len() - range.end, 1),
            None => (range.start, 1),
        };
        Self { name: String::from_utf8_lossy(entry.name).chars().collect(), position, step, gap }
    }

    fn write<L: Letter>(
        &mut self,
        letters: &[L],
        ops: &[Op],
        colours: Option<&[u8]>,
        out: &mut Vec<u8>,
    ) {
        let count = ops.iter().filter(|&&op| op != self.gap).count().cast_signed();
        // A row that has only gaps in this block shows the position of its previous letter at both
        // ends.
        let first = self.position.saturating_add_signed(self.step.signum() * count.min(1));
        self.position = self.position.saturating_add_signed(self.step * count);

        let room = MARGIN - 2 - field::digits(first).max(POSITION_WIDTH);
        let name = &self.name[..self.name.len().min(room)];
        char::write(name, out);
        field::blanks(room - name.len() + 1, out);
        field::padded(first, POSITION_WIDTH, out);
        out.push(b' ');
        match colours {
            Some(marks) => write_coloured(letters, marks, out),
            None => L::write(letters, out),
        }
        out.push(b' ');
        field::padded(self.position, POSITION_WIDTH, out);
        out.push(b'\n');
    }
}

/// Colours the differences: similar letters yellow, mismatches red, gaps cyan.
fn write_coloured<L: Letter>(mut letters: &[L], marks: &[u8], out: &mut Vec<u8>) {
    const PLAIN: &[u8] = b"\x1b[0m";
    for run in marks.chunk_by(|a, b| a == b) {
        out.extend_from_slice(match run[0] {
            SIMILAR => b"\x1b[33m",
            MISMATCH => b"\x1b[31m",
            GAP => b"\x1b[36m",
            _ => PLAIN,
        });
        L::write(&letters[..run.len()], out);
        letters = &letters[run.len()..];
    }
    out.extend_from_slice(PLAIN);
}
