//! `--translate`: proteins against nucleotides.

use clap::Args;
use hirsch::Source;
use hirsch::align::{Alphabet, GeneticCode, Strands, Translation};
use hirsch::internal::{AlphabetSample, choose_genetic_code, choose_translation};

use crate::cli::failure::Result;
use crate::cli::options::AlignmentOptions;

#[derive(Debug, Args)]
#[command(next_help_heading = "Translation")]
pub(super) struct TranslateOptions {
    /// Search proteins in nucleotides or nucleotides in proteins, in six frames; --alphabet is then
    /// that of the queries
    #[arg(long)]
    pub translate: bool,

    /// NCBI's number of the translation table, such as 11 for bacteria or 2 for vertebrate
    /// mitochondria
    #[arg(long, value_name = "N", default_value = "1", requires = "translate")]
    #[arg(value_parser = |text: &str| choose_genetic_code(text.parse().ok()))]
    genetic_code: GeneticCode,
}

impl TranslateOptions {
    /// The translation that the flags ask for, if any. `--alphabet` names the queries' alphabet;
    /// without it, the letters tell which side holds the nucleotides.
    pub(super) fn translation(
        &self,
        flags: &AlignmentOptions,
        queries: &AlphabetSample,
        targets: &[Source],
    ) -> Result<Option<Translation>> {
        if !self.translate {
            return Ok(None);
        }
        let translation = choose_translation(flags.input.alphabet(), queries, targets)?;
        let strands = flags.mode.strands(Strands::Both, Alphabet::Dna);
        Ok(Some(translation.with_genetic_code(self.genetic_code).with_strands(strands)))
    }
}
