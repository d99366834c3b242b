//! The values of a metric as `tsv`, `csv` or `jsonl`, optionally each with a *witness*: the edits
//! or the common letters that give the value.

use std::iter::repeat_n;

use hirsch_align::{Alignment, Alphabet, Metric, Op};

use crate::chosen::{Column, sequence_columns};
use crate::table::{Dialect, Table};
use crate::translation::Side;
use crate::{ColumnList, Entry, Error, Format, field};

/// The columns `query`, `target` and one named after the metric, and perhaps those of a witness.
///
/// ```
/// use hirsch_align::{Alphabet, Metric};
/// use hirsch_report::internal::DistanceTable;
/// use hirsch_report::{Entry, Format};
///
/// let table = DistanceTable::new(Format::Csv, &Metric::Edit, Alphabet::Dna, false)?;
/// let mut out = table.header();
/// table.row([Entry::new(b"q", b"AAA"), Entry::new(b"t", b"CCC")], 3, None, &mut out);
/// assert_eq!(out, b"query,target,edit\nq,t,3\n");
/// # Ok::<(), hirsch_report::Error>(())
/// ```
#[derive(Debug)]
pub struct DistanceTable {
    table: Table,
    dialect: Dialect,
    alphabet: Alphabet,
    /// The columns that the metric can fill, by name.
    offered: Vec<(&'static str, Field)>,
    fields: Vec<Field>,
}

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Field {
    OfSequences(Column),
    Value,
    Start(Side),
    Transcript,
    CommonLetters,
}

impl DistanceTable {
    /// Makes the table. With `witnesses`, it also has the column `transcript`, or `subsequence`, or
    /// `query_start`, `target_start` and `letters`.
    ///
    /// # Errors
    ///
    /// [`Error::NeedsAlignments`] for any format but `tsv`, `csv` and `jsonl`.
    pub fn new(
        format: Format,
        metric: &Metric,
        alphabet: Alphabet,
        witnesses: bool,
    ) -> Result<Self, Error> {
        let dialect = match format {
            Format::Tsv => Dialect::Tsv,
            Format::Csv => Dialect::Csv,
            Format::Jsonl => Dialect::Jsonl,
            _ => return Err(Error::NeedsAlignments(format)),
        };
        let witness: &[_] = match metric {
            _ if !witnesses => &[],
            Metric::Lcs => &[("subsequence", Field::CommonLetters)],
            Metric::Substring => &[
                ("query_start", Field::Start(Side::Query)),
                ("target_start", Field::Start(Side::Target)),
                ("letters", Field::CommonLetters),
            ],
            _ => &[("transcript", Field::Transcript)],
        };
        let mut offered = vec![
            ("query", Field::OfSequences(Column::Name(Side::Query))),
            ("target", Field::OfSequences(Column::Name(Side::Target))),
            (metric.name(), Field::Value),
        ];
        offered.extend(witness);
        let (names, fields): (Vec<_>, _) = offered.iter().copied().unzip();
        let others = sequence_columns().filter(|(name, _)| !names.contains(name));
        offered.extend(others.map(|(name, column)| (name, Field::OfSequences(column))));
        Ok(Self { table: Table::of_columns(dialect, names), dialect, alphabet, offered, fields })
    }

    /// Chooses among the default columns and the sequences' descriptions and lengths.
    ///
    /// # Errors
    ///
    /// [`Error::Columns`] for any other name.
    pub fn with_columns(self, list: Option<&ColumnList>) -> Result<Self, Error> {
        let Some(list) = list else { return Ok(self) };
        let (names, fields) = list.resolve(&self.offered, "these distances")?.into_iter().unzip();
        Ok(Self { table: Table::of_columns(self.dialect, names), fields, ..self })
    }

    /// The header that goes before the rows.
    pub fn header(&self) -> Vec<u8> {
        self.table.header()
    }

    /// Adds a row to a table with neither witnesses nor chosen columns, by the names of its query
    /// and its target. It is faster than [`row`](Self::row).
    pub fn value(&self, query: &[u8], target: &[u8], value: u64, out: &mut Vec<u8>) {
        self.table.score([query, target], value.cast_signed(), out);
    }

    /// Adds the row of a query and a target. A table with witnesses needs the pair's
    /// [witness](hirsch_align::Comparer::witness).
    pub fn row(
        &self,
        [query, target]: [Entry<'_>; 2],
        value: u64,
        witness: Option<&Alignment>,
        out: &mut Vec<u8>,
    ) {
        let mut row = self.table.row(out);
        for &column in &self.fields {
            match (column, witness) {
                (Field::OfSequences(column), _) => {
                    column.write_of_sequences([&query, &target], self.alphabet, &mut row);
                }
                (Field::Value, _) => row.field(|out| field::integer(value, out)),
                (_, None) => row.optional(None::<u64>, field::integer),
                (Field::Start(Side::Query), Some(witness)) => row.counts([witness.query.start]),
                (Field::Start(Side::Target), Some(witness)) => row.counts([witness.target.start]),
                (Field::Transcript, Some(witness)) => row.word(|out| {
                    for (op, length) in witness.cigar.runs() {
                        out.extend(repeat_n(transcript_letter(op), length));
                    }
                }),
                (Field::CommonLetters, Some(witness)) => {
                    row.name(self.common_letters(query.letters, witness).as_bytes());
                }
            }
        }
        row.end();
    }

    /// The query's letters in matching columns. In `tsv`, control characters of text are escaped,
    /// since a tab or a line break would end the field.
    fn common_letters(&self, query: &[u8], witness: &Alignment) -> String {
        let of_query = witness.cigar.runs().filter(|(op, _)| op.has_query());
        let ops = of_query.flat_map(|(op, length)| repeat_n(op, length));
        let query = String::from_utf8_lossy(query);
        let escapes = self.alphabet == Alphabet::Text && self.dialect == Dialect::Tsv;
        let mut common = String::new();
        for (op, letter) in ops.zip(query.chars().skip(witness.query.start)) {
            match op {
                Op::Match if escapes && (letter.is_control() || letter == '\\') => {
                    common.extend(letter.escape_default());
                }
                Op::Match => common.push(letter),
                _ => {}
            }
        }
        common
    }
}

/// A column's letter in an edit transcript. A transcript edits the query into the target, so it
/// inserts what a CIGAR calls deleted.
pub(crate) fn transcript_letter(op: Op) -> u8 {
    match op {
        Op::Match => b'M',
        Op::Mismatch => b'R',
        Op::Insertion => b'D',
        Op::Deletion => b'I',
    }
}
