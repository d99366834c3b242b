//! Which of a query's targets are reported.

use std::num::NonZero;

use clap::{Args, ValueEnum};
use hirsch::SearchOptions;
use hirsch::align::{Along, Decimal, Scale};

use crate::cli::options::percent;

#[derive(Debug, Args)]
#[command(next_help_heading = "Hits (the filters apply before --top)")]
pub(super) struct HitOptions {
    /// Report this many targets for each query: best first, ties in database order
    #[arg(long, value_name = "N", default_value = "10")]
    top: NonZero<usize>,

    /// Report up to this many alignments with each target, which share none of its letters; 'all'
    /// needs a filter
    #[arg(long, value_name = "N|all", default_value = "1", value_parser = count_or_all)]
    pub per_target: usize,

    /// Where hits of any queries overlap by over half, report only the best; rows by position
    #[arg(long)]
    best_per_locus: bool,

    /// The sequence on which those two measure overlap. With 'query', --best-per-locus keeps the
    /// best hit for each stretch of a query, whatever --top is
    #[arg(long, value_name = "SEQUENCE", default_value = "target", ignore_case = true)]
    along: Side,

    /// Align only where seeds point: far faster, but it can miss weak hits
    #[arg(long)]
    pub seeded: bool,

    /// Targets across whose origin a hit may run: names with commas between them, or 'all'
    #[arg(long, value_name = "NAME,...|all")]
    pub circular: Vec<String>,

    /// Report no target that scores less
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    min_score: Option<Decimal>,

    /// Report no target with a larger E-value; for local mode
    #[arg(long, value_name = "E", allow_negative_numbers = true, value_parser = evalue)]
    max_evalue: Option<f64>,

    /// Report no target whose alignment has fewer matches per column
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = percent)]
    min_identity: Option<f64>,

    /// Report no target whose alignment covers less of the query
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = percent)]
    min_coverage: Option<f64>,

    /// Report no target of which the alignment covers less
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = percent)]
    min_target_coverage: Option<f64>,

    /// The letters that E-values assume, for a database that is searched in parts
    #[arg(long, value_name = "N")]
    database_size: Option<u64>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Side {
    Query,
    Target,
}

fn count_or_all(text: &str) -> Result<usize, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(usize::MAX);
    }
    text.parse().map(NonZero::get).map_err(|_| "it is neither a number of 1 or more, nor 'all'")
}

fn evalue(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&value| value >= 0.0).ok_or("it is not a number of 0 or more")
}

impl HitOptions {
    pub(super) fn search_options(&self, scale: Scale) -> SearchOptions {
        SearchOptions::default()
            .top(self.top.get())
            .per_target(self.per_target)
            .best_per_locus(self.best_per_locus)
            .along(match self.along {
                Side::Query => Along::Query,
                Side::Target => Along::Target,
            })
            .seeded(self.seeded)
            .min_score(self.min_score.map(|score| scale.ceil(score)))
            .max_evalue(self.max_evalue)
            .min_identity(self.min_identity)
            .min_coverage(self.min_coverage)
            .min_target_coverage(self.min_target_coverage)
            .database_size(self.database_size)
    }
}
