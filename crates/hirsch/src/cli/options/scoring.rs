//! What letters and gaps score.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hirsch::align::{Alphabet, Decimal, Matrix, Preset, Scoring, ScoringBuilder};
use hirsch::report::Format;

use crate::cli::failure::{Failure, Result};

/// The largest file of scores or costs that is read: far more than any such table needs.
const MAX_MATRIX_BYTES: u64 = 1 << 20;

/// The largest score or penalty that a flag takes.
const MAX_SCORE: f64 = 10_000.0;

#[derive(Debug, Args)]
#[command(next_help_heading = "Scoring (up to two decimals; a penalty may have either sign)")]
pub(crate) struct ScoringOptions {
    /// All scores at once; any flag below wins over it
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = preset())]
    preset: Option<Preset>,

    /// The score of two letters that match [default: 2]
    #[arg(long = "match", value_name = "N", allow_negative_numbers = true, value_parser = number)]
    match_score: Option<Decimal>,

    /// The penalty for two letters that differ [default: 4]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = number)]
    mismatch: Option<Decimal>,

    /// BLOSUM45/50/62/80/90, PAM30/70/120/250, EDNAFULL, or a file in NCBI format
    /// [default for protein: BLOSUM62]
    #[arg(long, value_name = "NAME|FILE", conflicts_with_all = ["match_score", "mismatch"])]
    matrix: Option<PathBuf>,

    /// The penalty for each letter of a gap [default: 5; with a protein matrix: 10]
    #[arg(long, visible_alias = "gap-extend", value_name = "N")]
    #[arg(allow_negative_numbers = true, value_parser = number)]
    gap: Option<Decimal>,

    /// A further penalty for each gap: L letters cost gap-open + L x gap [default: 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = number)]
    gap_open: Option<Decimal>,

    /// Let nucleotide codes match if they have a base in common
    #[arg(long, conflicts_with = "matrix")]
    iupac: bool,

    /// The matrix once it is read. Its file may be a pipe, which can be read only once.
    #[arg(skip)]
    loaded_matrix: OnceLock<Matrix>,
}

fn preset() -> impl TypedValueParser<Value = Preset> {
    let described = |preset: Preset| {
        let scoring = preset.scoring().to_string();
        let scores = scoring.split_once(": ").map_or("", |(_name, scores)| scores);
        let purpose = match preset {
            Preset::ShortReads => "Accurate reads, for a variant caller",
            Preset::LongReads => "Small indels from noisy reads",
            Preset::Emboss => "The scores of needle and water (BLOSUM62 for protein)",
            _ => "That tool's scores",
        };
        PossibleValue::new(preset.name()).help(format!("{purpose}: {scores}"))
    };
    PossibleValuesParser::new(Preset::all().map(described))
        .map(|name| Preset::named(&name).expect("only the presets' names are let through"))
}

fn number(text: &str) -> std::result::Result<Decimal, String> {
    match text.parse::<Decimal>() {
        Ok(value) if value.to_f64().abs() <= MAX_SCORE => Ok(value),
        Ok(_) => Err("it is beyond the limit of ±10,000".to_owned()),
        Err(error) => Err(error.to_string()),
    }
}

impl ScoringOptions {
    /// The argument of `--matrix`, unless it names a built-in matrix.
    pub(crate) fn matrix_path(&self) -> Option<&Path> {
        self.matrix.as_deref().filter(|&argument| built_in(argument).is_none())
    }

    pub(crate) fn matrix(&self) -> Result<Option<Matrix>> {
        if let (Some(argument), None) = (&self.matrix, self.loaded_matrix.get()) {
            let matrix = built_in(argument).map_or_else(|| read_matrix(argument), Ok)?;
            self.loaded_matrix.get_or_init(|| matrix);
        }
        Ok(self.loaded_matrix.get().cloned())
    }

    /// Checks that the format can hold these scores, before any input has shown its alphabet.
    pub(crate) fn check_format(&self, format: Format) -> Result<()> {
        // The scale is the same in every alphabet that the flags can score. If there is none,
        // `build` says why once the alphabet is known.
        let matrix = self.matrix()?;
        let build = |alphabet| self.build(alphabet, matrix.clone()).ok();
        match [Alphabet::Dna, Alphabet::Protein].into_iter().find_map(build) {
            Some(scoring) => format.check_scale(scoring.scale()).map_err(Failure::usage),
            None => Ok(()),
        }
    }

    /// The one alphabet that these flags can score, if they leave only one.
    pub(crate) fn implied_alphabet(&self, matrix: Option<&Matrix>) -> Option<Alphabet> {
        let suits = |alphabet| {
            matrix.is_none_or(|matrix| matrix.suits(alphabet))
                && self.preset.is_none_or(|preset| preset.suits(alphabet))
        };
        match (suits(Alphabet::Dna), suits(Alphabet::Protein)) {
            (true, false) => Some(Alphabet::Dna),
            (false, true) => Some(Alphabet::Protein),
            _ => self.iupac.then_some(Alphabet::Dna),
        }
    }

    pub(crate) fn build(&self, alphabet: Alphabet, matrix: Option<Matrix>) -> Result<Scoring> {
        let mut builder = Scoring::builder(alphabet).iupac(self.iupac);
        let unsuited = |kind: &str, name: &str| {
            Err(Failure::Usage(format!(
                "the {kind} {name} does not score {alphabet}; choose another, or set --alphabet"
            )))
        };
        if let Some(preset) = self.preset {
            if !preset.suits(alphabet) {
                return unsuited("preset", preset.name());
            }
            builder = builder.preset(preset);
        }
        if let Some(matrix) = matrix {
            if !matrix.suits(alphabet) {
                return unsuited("matrix", matrix.name());
            }
            builder = builder.matrix(matrix);
        }
        let setters: [fn(ScoringBuilder, Decimal) -> ScoringBuilder; 4] = [
            ScoringBuilder::decimal_match_score,
            ScoringBuilder::decimal_mismatch,
            ScoringBuilder::decimal_gap,
            ScoringBuilder::decimal_gap_open,
        ];
        let numbers = [self.match_score, self.mismatch, self.gap, self.gap_open];
        for (set, value) in setters.into_iter().zip(numbers) {
            if let Some(value) = value {
                builder = set(builder, value);
            }
        }
        builder.build().map_err(Failure::usage)
    }

    /// The scoring of a translated search, which aligns amino acids.
    pub(crate) fn build_translated(&self) -> Result<Scoring> {
        let matrix = self.matrix()?;
        if self.implied_alphabet(matrix.as_ref()) == Some(Alphabet::Dna) {
            return Err(Failure::usage(
                "--translate aligns amino acids, and these scores are for nucleotides; \
                 try --preset blastp",
            ));
        }
        self.build(Alphabet::Protein, matrix)
    }
}

fn built_in(argument: &Path) -> Option<Matrix> {
    Matrix::named(argument.to_str()?)
}

fn read_matrix(path: &Path) -> Result<Matrix> {
    let name = path.display().to_string();
    if !path.exists() {
        let names = Matrix::names().collect::<Vec<_>>().join(", ");
        return Err(Failure::Usage(format!(
            "--matrix {name} is neither a file nor one of {names}"
        )));
    }
    Matrix::parse(&name, &read_table(path)?).map_err(|error| Failure::at(name, error))
}

/// The text of a file of scores or costs.
pub(super) fn read_table(path: &Path) -> Result<Vec<u8>> {
    let refuse = |cause: &dyn std::fmt::Display| Failure::at(path.display(), cause);
    let mut text = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_MATRIX_BYTES + 1).read_to_end(&mut text))
        .map_err(|error| refuse(&error))?;
    if text.len() as u64 > MAX_MATRIX_BYTES {
        return Err(refuse(&"over 1 MiB, which is too large for a matrix"));
    }
    Ok(text)
}
