//! The flags that commands share, one group of `--help` to a file.

mod input;
mod metric;
mod mode;
mod output;
mod pairs;
mod run;
mod scoring;
mod shard;

use clap::Args;
use hirsch_align::{Mode, Strands};
use hirsch_report::Format;

pub(crate) use self::input::{InputOptions, NucleotideOptions, QualityOptions, path_or_letters};
pub(crate) use self::metric::{MetricOptions, comparer};
pub(crate) use self::mode::{ModeOptions, StrandName};
pub(crate) use self::output::{CigarOptions, DestinationOptions, OwnDestinationOptions};
pub(crate) use self::pairs::PairOptions;
pub(crate) use self::run::RunOptions;
pub(crate) use self::scoring::ScoringOptions;
pub(crate) use self::shard::ShardOptions;

/// The flags of the commands that report alignments.
#[derive(Debug, Args)]
pub(crate) struct AlignmentOptions {
    #[command(flatten)]
    pub input: InputOptions,
    #[command(flatten)]
    pub mode: ModeOptions,
    #[command(flatten)]
    pub scoring: ScoringOptions,
    #[command(flatten)]
    pub output: output::OutputOptions,
    #[command(flatten)]
    pub run: RunOptions,
}

/// What a command does unless a flag says otherwise.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Defaults {
    pub mode: Mode,
    /// For nucleotides. Other alphabets have the forward strand alone.
    pub strands: Strands,
    pub format: Format,
}
