//! `hirsch man`: manual pages, made from the same text as `--help`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, Command, CommandFactory};

use crate::cli::Cli;
use crate::cli::failure::{Failure, Result};
use crate::cli::output::write_whole;

const EXAMPLES: &str = "\
Examples:
  Read one page:
    hirsch man search | man -l -
  Install all, for `man hirsch` and `man hirsch-search`:
    hirsch man --out-dir ~/.local/share/man/man1";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Man {
    /// The command whose page to write, such as `map` or `batch map` [default: hirsch itself]
    command: Vec<String>,

    /// Write the page, and those of all commands below it, as files into this folder
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

impl Man {
    pub(crate) fn run(&self) -> Result<()> {
        let mut root = Cli::command().disable_help_subcommand(true);
        root.build();
        let command = self.command.iter().try_fold(&root, |parent, name| {
            let unknown =
                || Failure::Usage(format!("{parent} has no command '{}'", name.escape_debug()));
            parent.find_subcommand(name).ok_or_else(unknown)
        })?;
        let Some(folder) = &self.out_dir else { return write_whole(None, &page(command).1) };
        fs::create_dir_all(folder).map_err(|error| Failure::at(folder.display(), error))?;
        write_all_pages(command, folder)
    }
}

fn write_all_pages(command: &Command, folder: &Path) -> Result<()> {
    let (name, text) = page(command);
    write_whole(Some(&folder.join(name)), &text)?;
    command.get_subcommands().try_for_each(|command| write_all_pages(command, folder))
}

/// The page's file name, and its text in roff.
fn page(command: &Command) -> (String, Vec<u8>) {
    let source = concat!("hirsch ", env!("CARGO_PKG_VERSION"));
    let (page, mut text) = (clap_mangen::Man::new(command.clone()).source(source), Vec::new());
    page.render(&mut text).expect("memory takes any text");
    (page.get_filename(), text)
}
