//! How a job's results are written.

use std::io::Write;

use hirsch_align::{Alphabet, Scoring};
use hirsch_fastx::Record;
use hirsch_report::internal::Rows;
use hirsch_report::{ColumnList, Entry, Format, ReadGroup, Report, ReportBuilder, Writer};

use crate::Result;

/// A format with its options. A job that takes `ReportOptions` also accepts a bare [`Format`].
///
/// A format ignores the options that it has no use for.
#[derive(Debug, Clone)]
#[must_use]
pub struct ReportOptions {
    format: Format,
    pub(crate) columns: Option<ColumnList>,
    eqx: bool,
    colour: bool,
    pub(crate) read_group: Option<ReadGroup>,
    command_line: String,
    settings: Vec<(String, String)>,
}

impl From<Format> for ReportOptions {
    fn from(format: Format) -> Self {
        Self::new(format)
    }
}

impl ReportOptions {
    /// A format with no option set.
    pub fn new(format: Format) -> Self {
        let (columns, command_line, settings) = Default::default();
        Self {
            format,
            columns,
            eqx: false,
            colour: false,
            read_group: None,
            command_line,
            settings,
        }
    }

    /// Chooses and orders the columns of `tsv`, `csv`, `jsonl` and `blast6`. A job refuses them for
    /// any other format, and refuses a column that it cannot fill.
    ///
    /// Descriptions are empty unless the input is opened with its
    /// [comments](crate::ReadOptions::comments).
    pub fn columns(self, columns: impl Into<Option<ColumnList>>) -> Self {
        Self { columns: columns.into(), ..self }
    }

    /// Writes `=` and `X` in place of `M` in the CIGARs of `sam`, `bam` and `paf`.
    pub fn eqx(self, eqx: bool) -> Self {
        Self { eqx, ..self }
    }

    /// Colours `pair` with a terminal's escape codes.
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// Sets the read group of every record of `sam` and `bam`, in place of the input's own.
    pub fn read_group(self, read_group: impl Into<Option<ReadGroup>>) -> Self {
        Self { read_group: read_group.into(), ..self }
    }

    /// Sets the command that the header of `sam` and `bam` records.
    pub fn command_line(self, command_line: impl Into<String>) -> Self {
        Self { command_line: command_line.into(), ..self }
    }

    /// Adds a line to the settings that `html` shows, ahead of the job's own.
    pub fn setting(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((label.into(), value.into()));
        self
    }

    /// The format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Checks that the format can hold an alphabet. A job does this too; calling it first gives the
    /// error before any targets are read.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`](crate::Error::Usage) for SAM or BAM of anything but nucleotides, and for
    /// FASTA of text.
    #[cfg(feature = "cli")]
    pub(crate) fn check(&self, alphabet: Alphabet) -> Result<()> {
        Report::builder(self.format, &edit_scoring(alphabet)?).build()?;
        Ok(())
    }

    /// Checks that a job with such rows can fill the chosen columns, if there are any.
    pub(crate) fn check_columns(&self, rows: Rows) -> Result<()> {
        Ok(self.columns.iter().try_for_each(|columns| columns.check(self.format, rows))?)
    }

    /// Whether E-values are shown by a job whose default `tsv`, `csv` and `jsonl` lack them.
    pub(crate) fn shows_evalues(&self) -> bool {
        self.columns.as_ref().map_or(self.format == Format::Blast6, ColumnList::has_significance)
    }

    pub(crate) fn builder(&self, scoring: &Scoring) -> ReportBuilder {
        let report = Report::builder(self.format, scoring)
            .columns(self.columns.clone())
            .eqx(self.eqx)
            .colour(self.colour)
            .read_group(self.read_group.clone())
            .command_line(&self.command_line);
        self.settings.iter().fold(report, |report, (label, value)| report.setting(label, value))
    }
}

/// The scoring in which each edit costs 1, which every alphabet has.
pub fn edit_scoring(alphabet: Alphabet) -> Result<Scoring> {
    Ok(Scoring::builder(alphabet).match_score(0).mismatch(1).gap(1).build()?)
}

/// Converts an input record to the entry that a report takes.
pub(crate) fn entry(record: &Record) -> Entry<'_> {
    Entry::new(record.name(), record.sequence())
        .with_quality(record.quality())
        .with_tags(record.comment())
        .with_bam_flags(record.bam_flags())
        .with_description(record.comment())
}

/// Writes the footer, and flushes so that a buffered writer's error is not lost.
pub(crate) fn finish(writer: Writer<'_, impl Write>) -> Result<()> {
    Ok(writer.finish()?.flush()?)
}
