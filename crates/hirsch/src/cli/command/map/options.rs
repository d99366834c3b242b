//! The flags that only `map` has.

use std::ffi::OsString;

use clap::{Args, ValueEnum};
use hirsch::MapOptions;
use hirsch::align::{Alphabet, Decimal, Mode, Scale, Strands};
use hirsch::internal::MAX_INSERT;
use hirsch::map::InsertSize;
use hirsch::report::ReadGroup;

use crate::cli::options::{CigarOptions, StrandName};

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

    /// Prove every read optimal or unmappable, by scanning the whole reference where seeds cannot
    #[arg(long)]
    exhaustive: bool,

    /// Report up to this many other places of a read, among those that come close to its best
    #[arg(long, value_name = "N", default_value = "0")]
    secondary: u16,

    /// The records that are circular, or 'all': reads align across their origins
    #[arg(long, value_name = "NAME,...")]
    circular: Vec<OsString>,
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
        MapOptions::default()
            .min_score(self.min_score.map(|score| scale.ceil(score)))
            .exhaustive(self.exhaustive)
            .secondary(self.secondary.into())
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
pub(super) struct TagOptions {
    #[command(flatten)]
    pub cigar: CigarOptions,

    /// The read group of all records of sam and bam, such as '@RG\tID:lane1\tSM:sample'
    #[arg(short = 'R', long, value_name = "LINE")]
    pub read_group: Option<ReadGroup>,

    /// Copy the SAM tags that follow a read's name, such as BC:Z:ACGT, into sam, bam and paf
    #[arg(long)]
    pub copy_comment: bool,
}
