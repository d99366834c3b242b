//! The flags that `align` and `search` share, and the aligner that they ask for.

use clap::Args;
use hirsch::align::{Aligner, Mode, Strands};
use hirsch::report::Format;
use hirsch::{ReportOptions, Source, choose_alphabet};

use super::output::OutputOptions;
use super::{InputOptions, ModeOptions, RunOptions, ScoringOptions};
use crate::cli::failure::{Failure, Result};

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
    pub output: OutputOptions,
    #[command(flatten)]
    pub run: RunOptions,
}

/// What a command does unless a flag says otherwise.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Defaults {
    pub mode: Mode,
    /// The strands for nucleotides. Other alphabets have the forward strand alone.
    pub strands: Strands,
    pub format: Format,
}

impl AlignmentOptions {
    /// The aligner that the flags ask for, in the alphabet of the sources.
    pub(crate) fn aligner<'s>(
        &self,
        defaults: Defaults,
        format: Format,
        sources: impl IntoIterator<Item = &'s Source>,
    ) -> Result<Aligner> {
        let Self { input, mode, scoring, run, .. } = self;
        let scores = scoring.scores()?;
        let alphabet = match input.alphabet() {
            Some(alphabet) => alphabet,
            None => choose_alphabet(sources, scores.implied_alphabet())?,
        };
        let scoring = scores.build(alphabet)?;
        ReportOptions::new(format).check(alphabet)?;
        Aligner::new(scoring, mode.mode(defaults.mode))
            .with_strands(mode.strands(defaults.strands, alphabet))
            .and_then(|aligner| aligner.with_simd(run.simd))
            .map_err(Failure::usage)
    }
}
