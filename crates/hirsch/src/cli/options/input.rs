//! How the arguments are read.

use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use hirsch::align::Alphabet;
use hirsch::{ReadOptions, Source};

use super::Descriptions;
use crate::cli::failure::{Failure, Result};
use crate::cli::warnings::runner;

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputOptions {
    /// Take the arguments as the sequences themselves, not as files
    #[arg(long)]
    pub literal: bool,

    /// What the letters stand for; dna includes RNA, and text is exact Unicode
    #[arg(long, value_enum, default_value = "auto", ignore_case = true)]
    alphabet: AlphabetName,

    #[command(flatten)]
    qualities: QualityOptions,

    #[command(flatten)]
    descriptions: Descriptions,
}

/// How base qualities are encoded.
#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct QualityOptions {
    /// The qualities of FASTQ are Phred+64, as from Illumina before 2011; convert them
    #[arg(long)]
    pub phred64: bool,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum AlphabetName {
    Auto,
    #[value(alias = "rna")]
    Dna,
    Protein,
    Text,
}

/// `--alphabet`, for a command that takes nothing but nucleotides.
#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct NucleotideOptions {
    /// auto refuses an input that looks like protein, and dna (or rna) does not look
    #[arg(
        long,
        value_enum,
        default_value = "auto",
        ignore_case = true,
        hide_possible_values = true
    )]
    alphabet: AlphabetName,
}

impl NucleotideOptions {
    /// Whether the user declares the input to be nucleotides, so that it is not checked.
    pub(crate) fn are_declared(&self) -> Result<bool> {
        match self.alphabet {
            AlphabetName::Auto => Ok(false),
            AlphabetName::Dna => Ok(true),
            _ => {
                Err(Failure::usage("only nucleotides are mapped; for others, use `hirsch search`"))
            }
        }
    }
}

/// Takes an argument that may be empty, as a literal sequence may and a path may not.
pub(crate) fn path_or_letters() -> impl TypedValueParser<Value = PathBuf> {
    OsStringValueParser::new().map(PathBuf::from)
}

impl InputOptions {
    /// The alphabet that the user gave. `None` if it is to be detected from the letters.
    pub(crate) fn alphabet(&self) -> Option<Alphabet> {
        match self.alphabet {
            AlphabetName::Auto => None,
            AlphabetName::Dna => Some(Alphabet::Dna),
            AlphabetName::Protein => Some(Alphabet::Protein),
            AlphabetName::Text => Some(Alphabet::Text),
        }
    }

    /// Opens a file, whatever `--literal` says.
    pub(crate) fn open_file(&self, path: &Path) -> Result<Source> {
        Ok(self.read_options().open(path, &runner())?)
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        let verbatim = self.alphabet() == Some(Alphabet::Text);
        let options = ReadOptions::default().verbatim(verbatim).phred64(self.qualities.phred64);
        options.comments(self.keeps_descriptions())
    }

    pub(crate) fn keeps_descriptions(&self) -> bool {
        self.descriptions.are_shown
    }

    /// The arguments that name files.
    pub(crate) fn files<'a>(&self, arguments: &[&'a Path]) -> Vec<&'a Path> {
        if self.literal { Vec::new() } else { arguments.to_vec() }
    }

    /// Opens an argument. A literal sequence is named after its `role`.
    pub(crate) fn open(&self, argument: &Path, role: &str) -> Result<Source> {
        if self.literal {
            Ok(Source::literal(role, argument.as_os_str().as_encoded_bytes()))
        } else {
            self.open_file(argument)
        }
    }
}
