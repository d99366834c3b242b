//! `--columns`, and whether the output shows the descriptions of sequences.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};
use hirsch::report::internal::Rows;
use hirsch::report::{ColumnList, Format};

use crate::cli::failure::{Failure, Result};
use crate::cli::output::format_by_extension;

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct ColumnOptions {
    /// Choose and order the columns of a table, such as query,target,target_description or BLAST's
    /// 'std stitle'; an unknown name lists them all
    #[arg(long, value_name = "LIST")]
    columns: Option<ColumnList>,
}

impl ColumnOptions {
    pub(crate) fn list(&self) -> Option<ColumnList> {
        self.columns.clone()
    }

    /// The format of a command whose default has no columns: `tsv` if some are chosen.
    pub(crate) fn default_format(&self, default: Format) -> Format {
        if self.columns.is_some() && default != Format::Blast6 { Format::Tsv } else { default }
    }

    /// Checks that the format has columns, and that such rows can fill the chosen ones.
    pub(crate) fn check(&self, format: Format, rows: Rows) -> Result<()> {
        self.columns.iter().try_for_each(|list| list.check(format, rows)).map_err(Failure::usage)
    }
}

/// Whether headers are read beyond the name. It has no flag of its own, and follows from the
/// command's output flags. It must come before them among a command's fields, since `clap` removes
/// each value from the matches as it fills a field.
///
/// Descriptions are not kept otherwise: they cost time and memory, and SAM would copy any tags in
/// them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Descriptions {
    pub are_shown: bool,
}

impl Args for Descriptions {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl FromArgMatches for Descriptions {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        // A command may lack any of these flags, or have formats of its own.
        let columns = matches.try_get_one::<ColumnList>("columns").ok().flatten();
        let format = matches.try_get_one::<Format>("format").ok().flatten().copied();
        let path = matches.try_get_one::<PathBuf>("output").ok().flatten();
        let is_page = format.or_else(|| format_by_extension(path?)) == Some(Format::Html);
        Ok(Self { are_shown: is_page || columns.is_some_and(ColumnList::has_descriptions) })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
