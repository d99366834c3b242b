//! What is measured, and what each edit costs.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, value_parser};
use hirsch::align::{Comparer, EditCosts, Metric};
use hirsch::internal::{MAX_COST, implied_by_metric, read_costs};
use hirsch::{Source, choose_alphabet};

use super::input::InputOptions;
use crate::cli::failure::{Failure, Result};
use crate::cli::warnings::warn;

#[derive(Debug, Args)]
#[command(next_help_heading = "Metric (edits turn the query into the target)")]
pub(crate) struct MetricOptions {
    /// What to measure
    #[arg(long, value_enum, ignore_case = true)]
    metric: Option<MetricName>,

    /// The cost of replacing a letter [default: 1]
    #[arg(long, value_name = "N", value_parser = cost(), allow_negative_numbers = true)]
    substitution_cost: Option<u32>,

    /// The cost of inserting a target letter [default: 1]
    #[arg(long, value_name = "N", value_parser = cost(), allow_negative_numbers = true)]
    insertion_cost: Option<u32>,

    /// The cost of deleting a query letter [default: 1]
    #[arg(long, value_name = "N", value_parser = cost(), allow_negative_numbers = true)]
    deletion_cost: Option<u32>,

    /// A table of what it costs to turn each row's letter into each column's; the row '-' inserts,
    /// and the column '-' deletes
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["substitution_cost", "insertion_cost", "deletion_cost"])]
    costs: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum MetricName {
    /// The fewest substitutions, insertions and deletions (Levenshtein)
    #[value(alias = "levenshtein")]
    Edit,
    /// The fewest insertions and deletions
    Indel,
    /// The positions that differ, in sequences of one length or in the rows of an alignment
    Hamming,
    /// The columns of an alignment in which two definite letters differ
    Snps,
    /// The length of the longest common subsequence
    Lcs,
    /// The length of the longest common substring
    Substring,
}

fn cost() -> impl clap::builder::TypedValueParser<Value = u32> {
    value_parser!(u32).range(0..=i64::from(MAX_COST))
}

impl MetricOptions {
    pub(crate) fn costs_path(&self) -> Option<&Path> {
        self.costs.as_deref()
    }

    /// The metric, if any flag asks for one.
    pub(crate) fn metric(&self) -> Result<Option<Metric>> {
        let numbers = [self.substitution_cost, self.insertion_cost, self.deletion_cost];
        let is_weighted = self.costs.is_some() || numbers != [None; 3];
        Ok(Some(match self.metric {
            Some(MetricName::Edit) | None if is_weighted => {
                let [substitution, insertion, deletion] = numbers.map(|cost| cost.unwrap_or(1));
                Metric::WeightedEdit(match &self.costs {
                    Some(path) => {
                        let (costs, warning) = read_costs(path)?;
                        warning.into_iter().for_each(warn);
                        costs
                    }
                    None => EditCosts::new(substitution, insertion, deletion)?,
                })
            }
            Some(_) if is_weighted => return Err(Failure::usage("costs are for --metric edit")),
            Some(MetricName::Edit) => Metric::Edit,
            Some(MetricName::Indel) => Metric::Indel,
            Some(MetricName::Hamming) => Metric::Hamming,
            Some(MetricName::Snps) => Metric::Snps,
            Some(MetricName::Lcs) => Metric::Lcs,
            Some(MetricName::Substring) => Metric::Substring,
            None => return Ok(None),
        }))
    }
}

/// The comparer for a metric, in the alphabet of the inputs.
pub(crate) fn comparer<'a>(
    metric: Metric,
    input: &InputOptions,
    sources: impl IntoIterator<Item = &'a Source>,
) -> Result<Comparer> {
    let implied = implied_by_metric(&metric);
    let alphabet = input.alphabet().map_or_else(|| choose_alphabet(sources, implied), Ok)?;
    Comparer::new(metric, alphabet).map_err(Failure::usage)
}
