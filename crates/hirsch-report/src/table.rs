//! The `tsv`, `csv` and `jsonl` formats: 0-based, half-open, forward-strand coordinates.

use std::slice;

use hirsch_align::{Alphabet, Scale};

use crate::mapped::Rank;
use crate::record::Tally;
use crate::{Record, field};

/// The columns after the score, in order.
const DETAILS: &str = "query_start query_end query_length target_start target_end target_length \
    identity matches mismatches insertions deletions cigar";

/// How fields are quoted and separated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Tsv,
    Csv,
    Jsonl,
    /// Tabs, with no header and no quoting.
    Blast6,
}

#[derive(Debug)]
pub(crate) struct Table {
    dialect: Dialect,
    columns: Vec<&'static str>,
    significance: bool,
    mapped: bool,
    scale: Scale,
}

impl Table {
    pub(crate) fn new(dialect: Dialect, score_name: &'static str, significance: bool) -> Self {
        let mut columns = vec!["query", "target", "strand", score_name];
        columns.extend(DETAILS.split(' '));
        if significance {
            columns.extend(["evalue", "bitscore"]);
        }
        Self { dialect, columns, significance, mapped: false, scale: Scale::ONE }
    }

    pub(crate) fn of_scores(dialect: Dialect, score_name: &'static str) -> Self {
        Self::of_columns(dialect, vec!["query", "target", score_name])
    }

    /// A table whose caller fills each [row](Self::row).
    pub(crate) fn of_columns(dialect: Dialect, columns: Vec<&'static str>) -> Self {
        Self { dialect, columns, significance: false, mapped: false, scale: Scale::ONE }
    }

    /// Sets the scale of the scores that the rows are given.
    pub(crate) fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// Adds the columns for mapped reads.
    pub(crate) fn with_mapping(mut self) -> Self {
        self.columns.extend(["mapq", "upper_bound", "role", "whole_score"]);
        Self { mapped: true, ..self }
    }

    pub(crate) fn header(&self) -> Vec<u8> {
        let mut out = Vec::new();
        if matches!(self.dialect, Dialect::Tsv | Dialect::Csv) {
            let mut row = self.row(&mut out);
            self.columns.iter().for_each(|column| row.name(column.as_bytes()));
            row.end();
        }
        out
    }

    pub(crate) fn score(&self, names: [&[u8]; 2], score: i64, out: &mut Vec<u8>) {
        let mut row = self.row(out);
        names.into_iter().for_each(|name| row.name(name));
        row.score(score);
        row.end();
    }

    pub(crate) fn record(
        &self,
        record: &Record<'_>,
        rank: Rank<'_>,
        alphabet: Alphabet,
        out: &mut Vec<u8>,
    ) {
        let Record { query, target, alignment, significance, .. } = record;
        let (tally, mut row) = (Tally::of(&alignment.cigar), self.row(out));
        row.name(query.name);
        row.name(target.name);
        row.word(|out| out.extend_from_slice(record.strand()));
        row.score(alignment.score);
        for (entry, range) in [(query, &alignment.query), (target, &alignment.target)] {
            row.counts([range.start, range.end, entry.length(alphabet)]);
        }
        row.percent(tally.matches, tally.columns(), 2);
        row.counts([tally.matches, tally.mismatches, tally.insertions, tally.deletions]);
        row.word(|out| field::cigar(&alignment.cigar, out));
        if self.significance {
            row.optional(significance.map(|found| found.evalue), field::evalue);
            row.optional(significance.map(|found| found.bit_score), field::bit_score);
        }
        if self.mapped {
            row.counts([rank.mapq().into()]);
            row.optional_score(rank.read.map(|read| read.upper_bound));
            row.word(|out| out.extend_from_slice(rank.role.name().as_bytes()));
            row.score(rank.whole_score.unwrap_or(alignment.score));
        }
        row.end();
    }

    pub(crate) fn row<'a>(&'a self, out: &'a mut Vec<u8>) -> Row<'a> {
        if self.dialect == Dialect::Jsonl {
            out.push(b'{');
        }
        let separator = match self.dialect {
            Dialect::Tsv | Dialect::Blast6 => b'\t',
            Dialect::Csv | Dialect::Jsonl => b',',
        };
        Row {
            dialect: self.dialect,
            separator,
            scale: self.scale,
            columns: self.columns.iter(),
            out,
        }
    }
}

/// A line that is being written, one field at a time.
pub(crate) struct Row<'a> {
    dialect: Dialect,
    separator: u8,
    scale: Scale,
    columns: slice::Iter<'a, &'static str>,
    out: &'a mut Vec<u8>,
}

impl Row<'_> {
    #[inline]
    pub(crate) fn field(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        if self.dialect == Dialect::Jsonl {
            self.key();
        }
        write(self.out);
        self.out.push(self.separator);
    }

    fn key(&mut self) {
        field::json(self.columns.next().expect("each field has a column").as_bytes(), self.out);
        self.out.push(b':');
    }

    pub(crate) fn counts<const N: usize>(&mut self, values: [usize; N]) {
        values.into_iter().for_each(|value| self.field(|out| field::integer(value, out)));
    }

    #[inline]
    pub(crate) fn percent(&mut self, part: usize, whole: usize, decimals: u32) {
        self.field(|out| field::percent(part, whole, decimals, out));
    }

    #[inline]
    pub(crate) fn score(&mut self, score: i64) {
        let scale = self.scale;
        self.field(|out| field::score(score, scale, out));
    }

    pub(crate) fn optional_score(&mut self, score: Option<i64>) {
        let scale = self.scale;
        self.optional(score, |score, out| field::score(score, scale, out));
    }

    pub(crate) fn optional<T>(&mut self, value: Option<T>, write: impl FnOnce(T, &mut Vec<u8>)) {
        let missing: &[u8] = if self.dialect == Dialect::Jsonl { b"null" } else { b"NA" };
        self.field(|out| match value {
            Some(value) => write(value, out),
            None => out.extend_from_slice(missing),
        });
    }

    /// Writes a text field that needs no escaping in any dialect, such as a CIGAR.
    pub(crate) fn word(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        let quote = (self.dialect == Dialect::Jsonl).then_some(b'"');
        self.field(|out| {
            out.extend(quote);
            write(out);
            out.extend(quote);
        });
    }

    /// Writes a text field that comes from the user, escaped as the dialect requires.
    pub(crate) fn name(&mut self, name: &[u8]) {
        match self.dialect {
            Dialect::Tsv | Dialect::Blast6 => self.field(|out| out.extend_from_slice(name)),
            Dialect::Csv => self.field(|out| spreadsheet_text(name, out)),
            Dialect::Jsonl => self.field(|out| field::json(name, out)),
        }
    }

    /// Writes such texts joined by commas, or a missing value if there are none.
    pub(crate) fn list(&mut self, items: &[impl AsRef<[u8]>]) {
        match Vec::from_iter(items.iter().map(AsRef::as_ref)).join(&b',') {
            joined if joined.is_empty() => self.optional(None, |(), _| ()),
            joined => self.name(&joined),
        }
    }

    /// Writes free text, in which any byte may occur, as one field of one line.
    pub(crate) fn description(&mut self, text: &[u8]) {
        let text = String::from_utf8_lossy(text);
        match self.dialect {
            Dialect::Jsonl => self.name(text.as_bytes()),
            Dialect::Tsv => self.name(&tsv_text(&text)),
            Dialect::Csv | Dialect::Blast6 => {
                self.name(text.replace(char::is_control, " ").as_bytes());
            }
        }
    }

    pub(crate) fn end(self) {
        // Remove the separator after the last field.
        self.out.pop();
        if self.dialect == Dialect::Jsonl {
            self.out.push(b'}');
        }
        self.out.push(b'\n');
    }
}

/// Writes a CSV field, quoted as in RFC 4180. A spreadsheet runs a formula even inside quotes, so
/// text that looks like one gets an apostrophe before it.
fn spreadsheet_text(text: &[u8], out: &mut Vec<u8>) {
    let is_formula = matches!(text.trim_ascii_start(), [b'=' | b'+' | b'-' | b'@', ..]);
    let is_special = |byte: &u8| matches!(byte, b'"' | b',' | b';' | b'\t' | b'\n' | b'\r');
    if !is_formula && !text.iter().any(is_special) {
        return out.extend_from_slice(text);
    }
    out.push(b'"');
    out.extend(is_formula.then_some(b'\''));
    for &byte in text {
        out.extend((byte == b'"').then_some(b'"'));
        out.push(byte);
    }
    out.push(b'"');
}

/// A user's text as one TSV field, quoted if a spreadsheet would otherwise read it as a formula or
/// a quoted field.
pub fn tsv_text(text: &str) -> Vec<u8> {
    let text = text.replace(char::is_control, " ");
    if !text.trim_start().starts_with(['=', '+', '-', '@', '"']) {
        return text.into_bytes();
    }
    let mut out = Vec::new();
    spreadsheet_text(text.as_bytes(), &mut out);
    out
}
