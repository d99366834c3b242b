//! Tables whose columns the user chooses: the list of names, and which rows can fill them.

mod names;
mod row;

use std::str::FromStr;

pub(crate) use self::names::Column;
use self::names::{NAMES, STANDARD};
pub(crate) use self::row::ChosenTable;
use crate::translation::Side;
use crate::{Error, Format};

/// The names of the columns to write in `tsv`, `csv`, `jsonl` or `blast6`, in order.
///
/// It is parsed from names that commas or blanks separate. `std` stands for BLAST's 12 columns, and
/// a repeated name is dropped. A name means the same in every format: BLAST's names count positions
/// from 1, and the others from 0. The names are checked when a report is built, as they depend on
/// what it holds.
///
/// ```
/// use hirsch_align::Scoring;
/// use hirsch_report::{ColumnList, Format, Report};
///
/// let columns: ColumnList = "query, sstart target_description".parse()?;
/// let report = Report::builder(Format::Csv, &Scoring::dna()).columns(columns).build()?;
/// assert_eq!(report.writer(Vec::new()).finish()?, b"query,sstart,target_description\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ColumnList(Vec<String>);

/// What the rows of a table are, which decides the columns that it can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// The hits of a search.
    Hits,
    /// The alignments of given pairs.
    Pairs,
    /// Scores without alignments.
    Scores,
    /// The places of mapped reads.
    Reads,
    /// The occurrences of patterns, which have a distance in place of a score.
    Occurrences,
}

impl FromStr for ColumnList {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let words = list.split(',').flat_map(str::split_whitespace);
        let expanded =
            words.flat_map(|word| if word == "std" { STANDARD } else { word }.split(' '));
        let mut names: Vec<String> = Vec::new();
        for name in expanded {
            if names.iter().all(|earlier| earlier != name) {
                names.push(name.to_owned());
            }
        }
        match names.is_empty() {
            true => Err(Error::Columns("the list of columns is empty".to_owned())),
            false => Ok(Self(names)),
        }
    }
}

impl ColumnList {
    /// Whether a column shows a description, so that the input's headers must be read whole.
    pub fn has_descriptions(&self) -> bool {
        self.known().any(|column| matches!(column, Column::Description(_) | Column::Title))
    }

    /// Whether a column shows an E-value or a bit score.
    pub fn has_significance(&self) -> bool {
        self.known().any(|column| matches!(column, Column::Evalue | Column::BitScore))
    }

    /// Whether it has a column of this name.
    pub fn contains(&self, name: &str) -> bool {
        self.0.iter().any(|own| own == name)
    }

    /// Checks that the format has columns, and that such rows can fill these.
    #[doc(hidden)]
    pub fn check(&self, format: Format, rows: Rows) -> Result<(), Error> {
        let score_name = if rows == Rows::Occurrences { "distance" } else { "score" };
        ChosenTable::new(self, format, rows, score_name).map(drop)
    }

    fn known(&self) -> impl Iterator<Item = Column> {
        NAMES.iter().filter(|(name, _)| self.0.iter().any(|own| own == name)).map(|entry| entry.1)
    }

    /// Looks up each name among those `offered`. `rows` says in an error what the table holds.
    pub(crate) fn resolve<T: Copy>(
        &self,
        offered: &[(&'static str, T)],
        rows: &str,
    ) -> Result<Vec<(&'static str, T)>, Error> {
        let refuse = |name: &str| {
            let cause = match NAMES.iter().any(|(known, _)| *known == name) {
                true => format!("{rows} have no column '{name}'"),
                false => format!("unknown column '{}'", name.escape_debug()),
            };
            let mut names: Vec<_> = offered.iter().map(|entry| entry.0).collect();
            names.extend(STANDARD.split(' ').all(|name| names.contains(&name)).then_some("std"));
            Error::Columns(format!("{cause}; the columns are {}", names.join(", ")))
        };
        let find = |name: &String| offered.iter().find(|entry| entry.0 == name).copied();
        self.0.iter().map(|name| find(name).ok_or_else(|| refuse(name))).collect()
    }
}

impl Rows {
    /// The columns that such rows can fill, with their names.
    fn offered(self, score_name: &'static str) -> Vec<(&'static str, Column)> {
        let rename = |&(name, column)| match column {
            Column::Score => (score_name, column),
            _ => (name, column),
        };
        NAMES.iter().filter(|entry| self.has(entry.1)).map(rename).collect()
    }

    fn has(self, column: Column) -> bool {
        match column {
            Column::Name(_) | Column::Score => true,
            _ if self == Self::Scores => false,
            // An index keeps only the names of its records.
            Column::Description(Side::Target) | Column::Title => self != Self::Reads,
            Column::Mapq | Column::Role | Column::WholeScore => self == Self::Reads,
            Column::UpperBound => matches!(self, Self::Reads | Self::Hits),
            Column::Frame | Column::State | Column::Changes | Column::Ties => self == Self::Hits,
            _ => true,
        }
    }

    fn plural(self) -> &'static str {
        match self {
            Self::Hits => "the hits of a search",
            Self::Pairs => "aligned pairs",
            Self::Scores => "scores without alignments",
            Self::Reads => "mapped reads",
            Self::Occurrences => "the occurrences of patterns",
        }
    }
}

/// The columns that two sequences fill without an alignment: names, descriptions and lengths.
pub(crate) fn sequence_columns() -> impl Iterator<Item = (&'static str, Column)> {
    NAMES.iter().copied().filter(|(_, column)| {
        matches!(
            column,
            Column::Name(_) | Column::Description(_) | Column::Title | Column::Length(_)
        )
    })
}
