//! The flags that only `map` has.

use std::ffi::OsString;

use clap::{Args, ValueEnum, value_parser};
use hirsch::MapOptions;
use hirsch::align::{Alphabet, Decimal, Mode, Scale, Strands};
use hirsch::internal::MAX_INSERT;
use hirsch::map::InsertSize;
use hirsch::report::ReadGroup;

use crate::cli::options::{CigarOptions, StrandName, percent};

#[derive(Debug, Args)]
#[command(next_help_heading = "Mapping")]
pub(super) struct MappingOptions {
    /// What the alignment must cover
    #[arg(long, value_enum, default_value = "local", ignore_case = true)]
    mode: ModeName,

    /// The strands of a read to try [default: both]
    #[arg(long, value_enum, ignore_case = true)]
    strand: Option<StrandName>,

    /// Leave a read unmapped if it scores less [default: the score with an E-value of 0.001]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = min_score)]
    min_score: Option<Decimal>,

    /// Leave a read unmapped if its records together cover less of it
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = percent)]
    min_coverage: Option<f64>,

    /// Leave a read unmapped if its records together have a lower identity
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = percent)]
    min_identity: Option<f64>,

    /// What each clipped end of a read costs [default: 0, or the preset's]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(..=10_000))]
    clip_penalty: Option<u32>,

    /// Prove every read optimal or unmappable, by scanning the whole reference where seeds cannot
    #[arg(long)]
    exhaustive: bool,

    /// Report up to this many other places of a read, or 'all' that tie with its best
    #[arg(long, value_name = "N|all", default_value = "0", value_parser = secondary)]
    secondary: Secondary,

    /// The records that are circular, or 'all': reads align across their origins
    #[arg(long, value_name = "NAME,...")]
    circular: Vec<OsString>,
}

#[derive(Debug, Clone, Copy)]
enum Secondary {
    UpTo(u16),
    AllTies,
}

fn secondary(text: &str) -> Result<Secondary, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(Secondary::AllTies);
    }
    text.parse().map(Secondary::UpTo).map_err(|_| "it is neither a number up to 65,535, nor 'all'")
}

fn min_score(text: &str) -> Result<Decimal, String> {
    match text.parse::<Decimal>() {
        Ok(score) if (Decimal::from(i32::MIN)..=Decimal::from(i32::MAX)).contains(&score) => {
            Ok(score)
        }
        Ok(_) => Err("it is too large".to_owned()),
        Err(error) => Err(error.to_string()),
    }
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum ModeName {
    /// Any part of the read; the rest is soft-clipped
    Local,
    /// The whole read
    Infix,
}

impl MappingOptions {
    pub(super) fn mode(&self) -> Mode {
        match self.mode {
            ModeName::Local => Mode::Local,
            ModeName::Infix => Mode::Infix,
        }
    }

    pub(super) fn strands(&self) -> Strands {
        StrandName::or_default(self.strand, Strands::Both, Alphabet::Dna)
    }

    pub(super) fn for_library(&self, scale: Scale) -> MapOptions {
        let options = match self.secondary {
            Secondary::UpTo(count) => MapOptions::default().secondary(count.into()),
            Secondary::AllTies => MapOptions::default().all_ties(),
        };
        options
            .min_score(self.min_score.map(|score| scale.ceil(score)))
            .exhaustive(self.exhaustive)
            .min_coverage(self.min_coverage)
            .min_identity(self.min_identity)
            .clip_penalty(self.clip_penalty)
            .circular(self.circular.iter().map(|name| name.as_encoded_bytes()))
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Pairs")]
pub(super) struct PairOptions {
    /// READS holds pairs, each read followed by its mate
    #[arg(long)]
    pub interleaved: bool,

    /// The fragments' size and its standard deviation, such as 400,40 [default: learned from the
    /// first pairs]
    #[arg(long, value_name = "MEAN,SD", allow_hyphen_values = true, value_parser = insert_size)]
    pub insert_size: Option<InsertSize>,
}

fn insert_size(text: &str) -> Result<InsertSize, &'static str> {
    let numbers = text.split_once(',').and_then(|(mean, deviation)| {
        Some((mean.trim().parse::<i32>().ok()?, deviation.trim().parse::<u32>().ok()?))
    });
    match numbers.ok_or("it is not two integers with a comma between them")? {
        (mean, deviation) if mean.unsigned_abs().max(deviation) > MAX_INSERT => {
            Err("it is beyond the limit of 100,000")
        }
        (mean, deviation) => Ok(InsertSize::new(mean, deviation)),
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct SamOptions {
    /// Sort bam by coordinate, and write its index beside it
    #[arg(long)]
    pub sort: bool,

    #[command(flatten)]
    pub cigar: CigarOptions,

    /// The read group of all records of sam and bam, such as '@RG\tID:lane1\tSM:sample'
    #[arg(short = 'R', long, value_name = "LINE")]
    pub read_group: Option<ReadGroup>,

    /// Copy the SAM tags that follow a read's name, such as BC:Z:ACGT, into sam, bam and paf
    #[arg(long)]
    pub copy_comment: bool,
}
