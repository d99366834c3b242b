//! Where the results go, and in which format.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use hirsch::report::Format;
use hirsch::report::internal::Rows;

use super::ColumnOptions;
use crate::cli::failure::{Failure, Result};
use crate::cli::output::{extension, format_by_extension, refuse_foreign_format};

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct DestinationOptions {
    /// Write to this file, which appears only if the run succeeds; .gz compresses
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format; without this flag, the extension of -o names it
    #[arg(long, value_parser = format_parser(), ignore_case = true)]
    format: Option<Format>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputOptions {
    #[command(flatten)]
    pub destination: DestinationOptions,

    #[command(flatten)]
    pub columns: ColumnOptions,

    /// Skip the alignments, and write query, target and score as tsv, csv or jsonl
    #[arg(long)]
    pub score_only: bool,

    #[command(flatten)]
    pub cigar: CigarOptions,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct CigarOptions {
    /// Write = and X in place of M in the CIGARs of sam, bam and paf
    #[arg(long)]
    pub eqx: bool,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::all().map(Format::name))
        .try_map(|name| Format::named(&name).ok_or("no such format"))
}

impl DestinationOptions {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// The format that `--format` names, or else the one that the extension of `-o` names.
    pub(crate) fn format(&self) -> Result<Option<Format>> {
        let (None, Some(path)) = (self.format, self.path()) else { return Ok(self.format) };
        refuse_foreign_format(path)?;
        Ok(format_by_extension(path))
    }
}

impl OutputOptions {
    /// The format that is asked for, else the default, if it can have the chosen columns.
    pub(crate) fn format(&self, default: Format) -> Result<Format> {
        self.format_for(default, Rows::Hits)
    }

    /// As [`format`](Self::format), for rows other than the hits of a search.
    pub(crate) fn format_for(&self, default: Format, rows: Rows) -> Result<Format> {
        let format = self.requested_format(self.columns.default_format(default))?;
        self.columns.check(format, if self.score_only { Rows::Scores } else { rows })?;
        Ok(format)
    }

    fn requested_format(&self, default: Format) -> Result<Format> {
        match self.destination.format()? {
            Some(format @ (Format::Tsv | Format::Csv | Format::Jsonl)) => Ok(format),
            Some(format) if self.score_only => Err(Failure::Usage(format!(
                "--score-only writes tsv, csv or jsonl, and not {}",
                format.name()
            ))),
            None if self.score_only => Ok(Format::Tsv),
            format => Ok(format.unwrap_or(default)),
        }
    }
}

/// The destination of a command that has formats of its own.
#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OwnDestinationOptions<F: ValueEnum + Copy + Send + Sync + 'static> {
    /// Write to this file, which appears only if the run succeeds; .gz compresses
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// The format; without this flag, the extension of -o names it
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<F>,
}

impl<F: ValueEnum + Copy + Send + Sync> OwnDestinationOptions<F> {
    /// The format that `--format` names, or else the one that the extension of `-o` names.
    pub(crate) fn format(&self) -> Result<Option<F>> {
        let path = self.output.as_deref();
        let format = self.format.or_else(|| F::from_str(extension(path?)?, true).ok());
        path.filter(|_| format.is_none()).map(refuse_foreign_format).transpose()?;
        match path.and_then(format_by_extension) {
            Some(other) if format.is_none() => Err(Failure::Usage(format!(
                "this command cannot write {}; change the extension of -o, or set --format",
                other.name()
            ))),
            _ => Ok(format),
        }
    }
}
