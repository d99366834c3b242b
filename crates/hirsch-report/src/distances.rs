//! The values of a metric as `tsv`, `csv` or `jsonl`, optionally each with a *witness*: the edits
//! or the common letters that give the value.

use std::iter::repeat_n;

use hirsch_align::{Alphabet, Metric, Op};

use crate::table::{Dialect, Table};
use crate::{Error, Format, Record, field};

/// The columns `query`, `target` and one named after the metric, and perhaps those of a witness.
///
/// ```
/// use hirsch_align::{Alphabet, Metric};
/// use hirsch_report::internal::DistanceTable;
/// use hirsch_report::Format;
///
/// let table = DistanceTable::new(Format::Csv, &Metric::Edit, Alphabet::Dna, false)?;
/// let mut out = table.header();
/// table.value(b"q", b"t", 3, &mut out);
/// assert_eq!(out, b"query,target,edit\nq,t,3\n");
/// # Ok::<(), hirsch_report::Error>(())
/// ```
#[derive(Debug)]
pub struct DistanceTable {
    table: Table,
    dialect: Dialect,
    alphabet: Alphabet,
    witness: Option<Witness>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Witness {
    Transcript,
    Subsequence,
    Substring,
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
        let (witness, columns): (_, &[_]) = match metric {
            _ if !witnesses => (None, &[]),
            Metric::Lcs => (Some(Witness::Subsequence), &["subsequence"]),
            Metric::Substring => {
                (Some(Witness::Substring), &["query_start", "target_start", "letters"])
            }
            _ => (Some(Witness::Transcript), &["transcript"]),
        };
        let table = Table::of_scores(dialect, metric.name()).with_columns(columns);
        Ok(Self { table, dialect, alphabet, witness })
    }

    /// The header that goes before the rows.
    pub fn header(&self) -> Vec<u8> {
        self.table.header()
    }

    /// Adds a row to a table without witnesses, by the names of its query and its target.
    pub fn value(&self, query: &[u8], target: &[u8], value: u64, out: &mut Vec<u8>) {
        self.table.score([query, target], value.cast_signed(), out);
    }

    /// Adds the row of a [witness](hirsch_align::Comparer::witness).
    pub fn witness(&self, record: &Record<'_>, out: &mut Vec<u8>) {
        let (alignment, mut row) = (record.alignment, self.table.row(out));
        row.name(record.query.name);
        row.name(record.target.name);
        row.field(|out| field::integer(alignment.score, out));
        if self.witness == Some(Witness::Substring) {
            row.counts([alignment.query.start, alignment.target.start]);
        }
        match self.witness {
            Some(Witness::Transcript) => row.word(|out| {
                let runs = alignment.cigar.runs();
                runs.for_each(|(op, length)| out.extend(repeat_n(transcript_letter(op), length)));
            }),
            Some(_) => row.name(self.common_letters(record).as_bytes()),
            None => {}
        }
        row.end();
    }

    /// The query's letters in matching columns. In `tsv`, control characters of text are escaped,
    /// since a tab or a line break would end the field.
    fn common_letters(&self, record: &Record<'_>) -> String {
        let of_query = record.alignment.cigar.runs().filter(|(op, _)| op.has_query());
        let ops = of_query.flat_map(|(op, length)| repeat_n(op, length));
        let query = String::from_utf8_lossy(record.query.letters);
        let escapes = self.alphabet == Alphabet::Text && self.dialect == Dialect::Tsv;
        let mut common = String::new();
        for (op, letter) in ops.zip(query.chars().skip(record.alignment.query.start)) {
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
