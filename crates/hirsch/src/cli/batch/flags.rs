//! A command's own flags in a batch, and the list of those that can change a result.

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use crate::cli::options::RunOptions;

/// The flags that have no meaning in a batch, each with the error message that refuses it.
const REFUSED: [(&str, &str); 2] = [
    ("output", "a batch has no -o: it writes into --out-dir, and --format sets the format\n"),
    ("literal", "a batch has no --literal: it reads files\n"),
];

/// The options `A`, with the flags that set them.
#[derive(Debug)]
pub(crate) struct Flags<A> {
    pub options: A,
    /// The flags that can change a result, by their long names and in a fixed order. They are taken
    /// from the parser, so a flag that is added to a command is included automatically.
    pub words: Vec<String>,
}

impl<A: Args> Args for Flags<A> {
    fn augment_args(command: Command) -> Command {
        A::augment_args(command).mut_args(|flag| match flag.get_id().as_str() {
            "format" => flag.help("The format of the reports, which is also their extension"),
            id if REFUSED.iter().any(|(refused, _)| *refused == id) => flag.hide(true),
            _ => flag,
        })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<A: Args> FromArgMatches for Flags<A> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let own = A::augment_args(Command::new("own"));
        let run = RunOptions::augment_args(Command::new("run"));
        let mut words = Vec::new();
        for flag in own.get_arguments() {
            let id = flag.get_id().as_str();
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            if let Some((_, message)) = REFUSED.iter().find(|(refused, _)| *refused == id) {
                return Err(clap::Error::raw(ErrorKind::ArgumentConflict, message));
            }
            // `--format` is left out because each report's extension already records it, and the
            // run options because they change no result.
            if id != "format" && run.get_arguments().all(|other| other.get_id() != id) {
                words.extend(spell(flag, matches));
            }
        }
        Ok(Self { options: A::from_arg_matches(matches)?, words })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// A flag as words of a command line. A flag that only repeats its default gives no words.
fn spell(flag: &Arg, matches: &ArgMatches) -> Vec<String> {
    let id = flag.get_id().as_str();
    let name = format!("--{}", flag.get_long().unwrap_or(id));
    if !flag.get_action().takes_values() {
        return vec![name];
    }
    let values = matches.get_raw(id).into_iter().flatten();
    values
        .filter(|value| flag.get_default_values().iter().all(|default| default != value))
        .flat_map(|value| [name.clone(), value.to_string_lossy().into_owned()])
        .collect()
}
