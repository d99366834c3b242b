//! Writing the chosen columns of one record.

use hirsch_align::{Alphabet, Scale, Scoring};

use super::{Column, ColumnList, Rows};
use crate::columns::{Columns, Letter, SIMILAR};
use crate::mapped::Rank;
use crate::record::Tally;
use crate::table::{Dialect, Row, Table};
use crate::translation::Side;
use crate::{Entry, Error, Format, Record, blast6, field};

/// A table of chosen columns. The default columns have writers of their own, which are faster.
#[derive(Debug)]
pub(crate) struct ChosenTable {
    pub table: Table,
    columns: Vec<Column>,
}

impl ChosenTable {
    pub(crate) fn new(
        list: &ColumnList,
        format: Format,
        rows: Rows,
        score_name: &'static str,
    ) -> Result<Self, Error> {
        let dialect = match format {
            Format::Tsv => Dialect::Tsv,
            Format::Csv => Dialect::Csv,
            Format::Jsonl => Dialect::Jsonl,
            Format::Blast6 if rows == Rows::Scores => return Err(Error::NeedsAlignments(format)),
            Format::Blast6 => Dialect::Blast6,
            _ => {
                return Err(Error::Columns(format!(
                    "the {} format has no columns to choose; tsv, csv, jsonl and blast6 have",
                    format.name()
                )));
            }
        };
        let (names, columns) =
            list.resolve(&rows.offered(score_name), rows.plural())?.into_iter().unzip();
        Ok(Self { table: Table::of_columns(dialect, names), columns })
    }

    pub(crate) fn with_scale(self, scale: Scale) -> Self {
        Self { table: self.table.with_scale(scale), ..self }
    }

    /// Writes a row of a table that was made for [`Rows::Scores`].
    pub(crate) fn score(&self, [query, target]: [&[u8]; 2], score: i64, out: &mut Vec<u8>) {
        let mut row = self.table.row(out);
        for column in &self.columns {
            match column {
                Column::Name(Side::Query) => row.name(query),
                Column::Name(Side::Target) => row.name(target),
                _ => row.score(score),
            }
        }
        row.end();
    }

    pub(crate) fn record(
        &self,
        record: &Record<'_>,
        rank: Rank<'_>,
        scoring: &Scoring,
        out: &mut Vec<u8>,
    ) {
        let (tally, mut row) = (Tally::of(&record.alignment.cigar), self.table.row(out));
        self.columns.iter().for_each(|column| column.write(record, rank, tally, scoring, &mut row));
        row.end();
    }
}

impl Column {
    /// Writes one of the [`sequence_columns`](super::sequence_columns).
    pub(crate) fn write_of_sequences(
        self,
        entries: [&Entry<'_>; 2],
        alphabet: Alphabet,
        row: &mut Row<'_>,
    ) {
        let entry = |side: Side| entries[side as usize];
        match self {
            Self::Name(side) => row.name(entry(side).name),
            Self::Description(side) => row.description(entry(side).description),
            Self::Length(side) => row.counts([entry(side).length(alphabet)]),
            Self::Title => match entry(Side::Target) {
                Entry { name, description: [], .. } => row.description(name),
                Entry { name, description, .. } => {
                    row.description(&[*name, description].join(&b' '))
                }
            },
            _ => unreachable!("{self:?} needs an alignment"),
        }
    }

    fn write(
        self,
        record: &Record<'_>,
        rank: Rank<'_>,
        tally: Tally,
        scoring: &Scoring,
        row: &mut Row<'_>,
    ) {
        let (Record { alignment, significance, .. }, alphabet) = (record, scoring.alphabet());
        let length = |side| record.entry(side).length(alphabet);
        let positives = || tally.matches + similar_letters(record, scoring);
        match self {
            Self::Name(_) | Self::Description(_) | Self::Title | Self::Length(_) => {
                self.write_of_sequences([&record.query, &record.target], alphabet, row);
            }
            Self::Start(side) => row.counts([record.range(side).start]),
            Self::End(side) => row.counts([record.span(side).end]),
            Self::Coverage(side) => row.percent(record.range(side).len(), length(side), 2),
            Self::Aligned(side) => row.name(&gapped_row(record, side, alphabet)),
            Self::Strand => row.word(|out| out.extend_from_slice(record.strand())),
            Self::Frame => {
                row.optional(record.translation.map(|found| found.frame), field::integer)
            }
            Self::Score => row.score(alignment.score),
            Self::Identity => row.percent(tally.matches, tally.columns(), 2),
            Self::Matches => row.counts([tally.matches]),
            Self::Mismatches => row.counts([tally.mismatches]),
            Self::Insertions => row.counts([tally.insertions]),
            Self::Deletions => row.counts([tally.deletions]),
            Self::Cigar => match record.notes.and_then(|notes| notes.interruption.as_ref()) {
                Some((_, cigar)) => row.word(|out| out.extend(cigar.bytes())),
                None => row.word(|out| field::cigar(&alignment.cigar, out)),
            },
            Self::State => {
                row.list(record.notes.and_then(|notes| Some(notes.state?.name())).as_slice())
            }
            Self::Changes => row.list(record.notes.map_or(&[][..], |notes| notes.changes)),
            Self::Ties => row.list(record.notes.map_or(&[][..], |notes| notes.ties)),
            Self::Btop => row.name(&btop(record, alphabet)),
            Self::Evalue => row.optional(significance.map(|found| found.evalue), field::evalue),
            Self::BitScore => {
                row.optional(significance.map(|found| found.bit_score), field::bit_score);
            }
            Self::Mapq => row.counts([rank.mapq().into()]),
            Self::UpperBound => {
                let bound = rank.read.map(|read| read.upper_bound).or(record.upper_bound);
                row.optional_score(bound);
            }
            Self::Role => row.word(|out| out.extend_from_slice(rank.role.name().as_bytes())),
            Self::WholeScore => row.score(rank.whole_score.unwrap_or(alignment.score)),
            Self::AlignmentLength => row.counts([tally.columns()]),
            Self::Gaps => row.counts([tally.gaps()]),
            Self::GapOpenings => row.counts([blast6::gap_openings(&alignment.cigar)]),
            Self::Positives => row.counts([positives()]),
            Self::PercentPositives => row.percent(positives(), tally.columns(), 2),
            Self::BlastIdentity => row.percent(tally.matches, tally.columns(), 3),
            Self::BlastStart(side) => row.counts([record.blast_range(side)[0]]),
            Self::BlastEnd(side) => row.counts([record.blast_range(side)[1]]),
            Self::BlastCoverage => {
                row.counts([blast6::coverage(alignment.query.len(), length(Side::Query))]);
            }
            Self::BlastAligned(side) => row.name(&blast_row(record, side, alphabet)),
            Self::BlastStrand => {
                row.word(|out| out.extend_from_slice(blast6::strand(record, alphabet)));
            }
            Self::BlastFrame(side) => {
                row.field(|out| field::integer(blast6::frame(record, side), out));
            }
            Self::BlastFrames => row.word(|out| {
                field::integer(blast6::frame(record, Side::Query), out);
                out.push(b'/');
                field::integer(blast6::frame(record, Side::Target), out);
            }),
        }
    }
}

/// The mismatches that score above 0.
fn similar_letters(record: &Record<'_>, scoring: &Scoring) -> usize {
    let marks = match scoring.alphabet() {
        Alphabet::Text => Columns::of_text(record).marks(scoring),
        _ => Columns::of_residues(record).marks(scoring),
    };
    marks.into_iter().filter(|&mark| mark == SIMILAR).count()
}

/// A side's row as `pair` shows it, along the forward target.
fn gapped_row(record: &Record<'_>, side: Side, alphabet: Alphabet) -> Vec<u8> {
    if alphabet != Alphabet::Text {
        return Columns::of_residues(record).into_row(side);
    }
    let mut text = Vec::new();
    char::write(&Columns::of_text(record).into_row(side), &mut text);
    text
}

/// A side's row as BLAST shows it: in upper case, and along the forward query.
fn blast_row(record: &Record<'_>, side: Side, alphabet: Alphabet) -> Vec<u8> {
    let mut letters = match record.is_reverse() && record.translation.is_none() {
        true => Columns::along_query(record).into_row(side),
        false => gapped_row(record, side, alphabet),
    };
    if alphabet != Alphabet::Text {
        letters.make_ascii_uppercase();
    }
    letters
}

/// The length of each run of equal letters, and the two letters of each other column.
fn btop(record: &Record<'_>, alphabet: Alphabet) -> Vec<u8> {
    let [query, target] = [Side::Query, Side::Target]
        .map(|side| String::from_utf8_lossy(&blast_row(record, side, alphabet)).into_owned());
    let columns = Vec::from_iter(query.chars().zip(target.chars()));
    let spelled = |run: &[(char, char)]| match run[0] {
        (query, target) if query == target => run.len().to_string(),
        (query, target) => format!("{query}{target}"),
    };
    String::from_iter(columns.chunk_by(|a, b| a.0 == a.1 && b.0 == b.1).map(spelled)).into_bytes()
}
