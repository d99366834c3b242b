//! What counts as an occurrence.

use clap::{Args, ValueEnum};
use hirsch::FindOptions;
use hirsch::align::{Alphabet, Occurrences, SimdLevel, Strands};

use crate::cli::failure::{Failure, Result};
use crate::cli::options::StrandName;

#[derive(Debug, Args)]
#[command(next_help_heading = "Matching")]
pub(super) struct MatchOptions {
    /// The most edits in an occurrence; only --report best does without it
    #[arg(short = 'k', long, value_name = "K", allow_negative_numbers = true)]
    max_distance: Option<u32>,

    /// Which occurrences to report
    #[arg(long, value_enum, default_value = "loci", ignore_case = true)]
    report: ReportName,

    /// Allow mismatches only
    #[arg(long)]
    no_indels: bool,

    /// The strands of a nucleotide pattern to look for
    #[arg(long, value_enum, ignore_case = true)]
    strand: Option<StrandName>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ReportName {
    /// One for each place: where the distance has a local minimum, once for each start
    Loci,
    /// Every end position, with its best start
    Ends,
    /// Every start and end
    Substrings,
    /// The loci with a pattern's least distance in each text
    Best,
}

impl MatchOptions {
    pub(super) fn check(&self) -> Result<()> {
        if self.max_distance.is_none() && self.report != ReportName::Best {
            return Err(Failure::usage("give the most edits as -k K, or ask for --report best"));
        }
        Ok(())
    }

    pub(super) fn for_library(&self, alphabet: Alphabet, simd: SimdLevel) -> FindOptions {
        let occurrences = match self.report {
            ReportName::Loci => Occurrences::Loci,
            ReportName::Ends => Occurrences::Ends,
            ReportName::Substrings => Occurrences::Substrings,
            ReportName::Best => Occurrences::Best,
        };
        FindOptions::new(self.max_distance.map(|distance| distance as usize))
            .occurrences(occurrences)
            .indels(!self.no_indels)
            .strands(StrandName::or_default(self.strand, Strands::Both, alphabet))
            .simd(simd)
    }
}
