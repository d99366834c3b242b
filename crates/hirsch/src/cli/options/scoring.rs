//! What letters and gaps score.

use hirsch::align::internal::MAX_SCORE;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hirsch::align::{Alphabet, Decimal, Matrix, Preset};
use hirsch::internal::{Scores, built_in_matrix, load_matrix};
use hirsch::report::Format;

use crate::cli::failure::{Failure, Result};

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
            Preset::Assembly => "Contigs and genomes of close relatives",
            Preset::Emboss => "The scores of needle and water (BLOSUM62 for protein)",
            _ => "That tool's scores",
        };
        let on_map = match preset.clip_penalty() {
            0 => String::new(),
            penalty => {
                let gap_open = preset.mapping_scoring().gap_open();
                format!("; on map, gap open {gap_open} and clip penalty {penalty}")
            }
        };
        PossibleValue::new(preset.name()).help(format!("{purpose}: {scores}{on_map}"))
    };
    PossibleValuesParser::new(Preset::all().map(described))
        .map(|name| Preset::named(&name).expect("only the presets' names are let through"))
}

fn number(text: &str) -> std::result::Result<Decimal, String> {
    match text.parse::<Decimal>() {
        Ok(value) if value.to_f64().abs() <= MAX_SCORE.into() => Ok(value),
        Ok(_) => Err("it is beyond the limit of ±10,000".to_owned()),
        Err(error) => Err(error.to_string()),
    }
}

impl ScoringOptions {
    /// The argument of `--matrix`, unless it names a built-in matrix.
    pub(crate) fn matrix_path(&self) -> Option<&Path> {
        self.matrix.as_deref().filter(|&argument| built_in_matrix(argument).is_none())
    }

    pub(crate) fn scores(&self) -> Result<Scores> {
        if let (Some(argument), None) = (&self.matrix, self.loaded_matrix.get()) {
            let matrix = load_matrix(argument)?;
            self.loaded_matrix.get_or_init(|| matrix);
        }
        let Self { preset, match_score, mismatch, gap, gap_open, iupac, .. } = *self;
        let matrix = self.loaded_matrix.get().cloned();
        Ok(Scores { preset, match_score, mismatch, matrix, gap, gap_open, iupac })
    }

    /// Checks that the format can hold these scores, before any input has shown its alphabet.
    pub(crate) fn check_format(&self, format: Format) -> Result<()> {
        // The scale is the same in every alphabet that the flags can score. If there is none,
        // `build` says why once the alphabet is known.
        let scores = self.scores()?;
        let build = |alphabet| scores.build(alphabet).ok();
        match [Alphabet::Dna, Alphabet::Protein].into_iter().find_map(build) {
            Some(scoring) => format.check_scale(scoring.scale()).map_err(Failure::usage),
            None => Ok(()),
        }
    }
}
