//! An alignment in blocks of 50 columns: the query's row, a line of marks, and the target's row.

use hirsch_align::{Alphabet, Op, Scoring};

use crate::columns::{Columns, GAP, Letter, MISMATCH, SIMILAR};
use crate::html::markup::Escaped;
use crate::translation::{CODON, Side};
use crate::{Record, field};

/// The alignment columns in one block.
const WIDTH: usize = 50;
/// The characters before a row's letters: a name, a position, and a blank after each.
const MARGIN: usize = 21;
pub(crate) const POSITION_WIDTH: usize = 6;

/// How differences stand out: similar letters are yellow, mismatches red, and gaps cyan.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Terminal,
    Html,
}

/// One alignment spelled out, without the `pair` format's header.
pub struct Blocks<'a> {
    record: Record<'a>,
    columns: Columns<char>,
    marks: Vec<u8>,
}

impl<'a> Blocks<'a> {
    /// The blocks of a record that has this scoring.
    pub fn new(record: Record<'a>, scoring: &Scoring) -> Self {
        let blocks = Self::with_marks(record, scoring.alphabet() == Alphabet::Text, Vec::new());
        Self { marks: blocks.columns.marks(scoring), ..blocks }
    }

    /// The blocks of a record whose [marks](Self::marks) are known.
    pub fn with_marks(record: Record<'a>, is_text: bool, marks: Vec<u8>) -> Self {
        let columns = if is_text {
            Columns::of_text(&record)
        } else {
            let Columns { ops, query, target } = Columns::of_residues(&record);
            let [query, target] =
                [query, target].map(|row| row.into_iter().map(char::from).collect());
            Columns { ops, query, target }
        };
        Self { record, columns, marks }
    }

    /// The line between the two rows.
    pub fn marks(&self) -> &[u8] {
        &self.marks
    }

    /// The query's whole row.
    pub fn query_row(&self) -> String {
        self.columns.query.iter().collect()
    }

    /// The target's whole row.
    pub fn target_row(&self) -> String {
        self.columns.target.iter().collect()
    }

    /// All blocks, as plain text.
    pub fn plain(&self) -> String {
        self.text(&self.marks, Style::Plain)
    }

    /// The blocks of the first columns, in colour, for the inside of a `<pre>` element.
    pub fn html(&self, max_columns: usize) -> String {
        self.text(&self.marks[..max_columns.min(self.marks.len())], Style::Html)
    }

    fn text(&self, marks: &[u8], style: Style) -> String {
        let mut out = Vec::new();
        write(&self.record, &self.columns, marks, style, &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }
}

/// Writes as many columns as there are marks.
pub(crate) fn write<L: Letter>(
    record: &Record<'_>,
    columns: &Columns<L>,
    marks: &[u8],
    style: Style,
    out: &mut Vec<u8>,
) {
    let mut upper = Row::new(record, Side::Query, Op::Deletion, style);
    let mut lower = Row::new(record, Side::Target, Op::Insertion, style);
    for start in (0..marks.len()).step_by(WIDTH) {
        let block = start..marks.len().min(start + WIDTH);
        let (ops, marks) = (&columns.ops[block.clone()], &marks[block.clone()]);
        upper.write(&columns.query[block.clone()], ops, marks, out);
        field::blanks(MARGIN, out);
        out.extend_from_slice(marks);
        out.push(b'\n');
        lower.write(&columns.target[block], ops, marks, out);
        out.push(b'\n');
    }
}

/// A side's name, as characters.
pub(crate) fn name(record: &Record<'_>, side: Side) -> Vec<char> {
    String::from_utf8_lossy(record.entry(side).name).chars().collect()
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
    style: Style,
}

impl Row {
    fn new(record: &Record<'_>, side: Side, gap: Op, style: Style) -> Self {
        let (entry, range) = (record.entry(side), record.range(side));
        let is_reversed = record.reversed_side() == Some(side);
        let (position, step) = match record.frame(side) {
            Some(_) if is_reversed => (range.end + 1, -CODON.cast_signed()),
            Some(_) => (range.start, CODON.cast_signed()),
            None if is_reversed => (entry.letters.len() - range.end, 1),
            None => (range.start, 1),
        };
        Self { name: name(record, side), position, step, gap, style }
    }

    fn write<L: Letter>(&mut self, letters: &[L], ops: &[Op], marks: &[u8], out: &mut Vec<u8>) {
        let count = ops.iter().filter(|&&op| op != self.gap).count().cast_signed();
        // A row that has only gaps in this block shows the position of its previous letter at both
        // ends.
        let first = self.position.saturating_add_signed(self.step.signum() * count.min(1));
        self.position = self.position.saturating_add_signed(self.step * count);

        let room = MARGIN - 2 - field::digits(first).max(POSITION_WIDTH);
        let name = &self.name[..self.name.len().min(room)];
        self.style.write(name, out);
        field::blanks(room - name.len() + 1, out);
        field::padded(first, POSITION_WIDTH, out);
        out.push(b' ');
        self.style.write_marked(letters, marks, out);
        out.push(b' ');
        field::padded(self.position, POSITION_WIDTH, out);
        out.push(b'\n');
    }
}

impl Style {
    fn write<L: Letter>(self, letters: &[L], out: &mut Vec<u8>) {
        let start = out.len();
        L::write(letters, out);
        if self == Self::Html {
            let escaped = Escaped(&String::from_utf8_lossy(&out[start..])).to_string();
            out.splice(start.., escaped.into_bytes());
        }
    }

    fn write_marked<L: Letter>(self, mut letters: &[L], marks: &[u8], out: &mut Vec<u8>) {
        const RESET: &str = "\x1b[0m";
        if self == Self::Plain {
            return L::write(letters, out);
        }
        for run in marks.chunk_by(|a, b| a == b) {
            // The backgrounds let a light or a dark page show through.
            let (before, after) = match (self, run[0]) {
                (Self::Html, SIMILAR) => ("<span style=\"background:#fc36\">", "</span>"),
                (Self::Html, MISMATCH) => ("<span style=\"background:#f446\">", "</span>"),
                (Self::Html, GAP) => ("<span style=\"background:#2bd6\">", "</span>"),
                (Self::Html, _) => ("", ""),
                (_, SIMILAR) => ("\x1b[33m", ""),
                (_, MISMATCH) => ("\x1b[31m", ""),
                (_, GAP) => ("\x1b[36m", ""),
                _ => (RESET, ""),
            };
            out.extend_from_slice(before.as_bytes());
            self.write(&letters[..run.len()], out);
            out.extend_from_slice(after.as_bytes());
            letters = &letters[run.len()..];
        }
        if self == Self::Terminal {
            out.extend_from_slice(RESET.as_bytes());
        }
    }
}
