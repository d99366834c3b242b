//! What an alignment must cover, and on which strands.

use clap::{Args, ValueEnum};
use hirsch::align::{Alphabet, FreeEnds, Mode, Strands};

#[derive(Debug, Args)]
#[command(next_help_heading = "Alignment")]
pub(crate) struct ModeOptions {
    /// What the alignment must cover
    #[arg(long, value_enum, ignore_case = true)]
    mode: Option<ModeName>,

    /// Align globally, but leave out letters at these ends for free (comma-separated)
    #[arg(long, value_enum, value_name = "ENDS", value_delimiter = ',', conflicts_with = "mode")]
    free_ends: Vec<Flank>,

    /// The strands of a nucleotide query to try; of both, the better is reported
    #[arg(long, value_enum, ignore_case = true)]
    strand: Option<StrandName>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum ModeName {
    /// All of both sequences (Needleman-Wunsch)
    Global,
    /// Any part of each (Smith-Waterman)
    Local,
    /// The whole query, anywhere in the target
    Infix,
    /// All four ends are free
    Overlap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Flank {
    QueryStart,
    QueryEnd,
    TargetStart,
    TargetEnd,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(crate) enum StrandName {
    Forward,
    Reverse,
    Both,
}

impl ModeOptions {
    /// Whether a flag chooses the mode.
    pub(crate) fn is_given(&self) -> bool {
        self.mode.is_some() || !self.free_ends.is_empty()
    }

    pub(crate) fn mode(&self, default: Mode) -> Mode {
        let free = |end| self.free_ends.contains(&end);
        match self.mode {
            Some(ModeName::Global) => Mode::Global,
            Some(ModeName::Local) => Mode::Local,
            Some(ModeName::Infix) => Mode::Infix,
            Some(ModeName::Overlap) => Mode::Overlap,
            None if self.free_ends.is_empty() => default,
            None => Mode::FreeEnds(FreeEnds {
                query_start: free(Flank::QueryStart),
                query_end: free(Flank::QueryEnd),
                target_start: free(Flank::TargetStart),
                target_end: free(Flank::TargetEnd),
            }),
        }
    }

    pub(crate) fn strands(&self, default: Strands, alphabet: Alphabet) -> Strands {
        StrandName::or_default(self.strand, default, alphabet)
    }
}

impl StrandName {
    /// The strands that `name` asks for, or else the default. `default` applies to nucleotides;
    /// other alphabets have the forward strand alone.
    pub(crate) fn or_default(name: Option<Self>, default: Strands, alphabet: Alphabet) -> Strands {
        match name {
            Some(StrandName::Reverse) => Strands::Reverse,
            Some(StrandName::Both) => Strands::Both,
            None if alphabet == Alphabet::Dna => default,
            Some(StrandName::Forward) | None => Strands::Forward,
        }
    }
}
