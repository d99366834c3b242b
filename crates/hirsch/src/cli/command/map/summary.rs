//! The summary of a mapping, for standard error and for a batch.

use hirsch::MapSummary;
use hirsch::map::InsertSize;
use hirsch::report::internal::ReadCounts;
use indicatif::HumanCount;

use crate::cli::status::counted;

pub(super) fn describe(summary: &MapSummary) -> String {
    let MapSummary { mapped, optimal, unmappable, open, moved, .. } = *summary;
    let [mapped, optimal, unmappable, open, moved] =
        [mapped, optimal, unmappable, open, moved].map(|count| HumanCount(count as u64));
    let reads = counted(summary.reads, "read", "reads");
    let pairs = summary.insert_size.map_or(String::new(), |insert| {
        let pairs = counted(summary.proper_pairs, "proper pair", "proper pairs");
        let (mean, deviation) = (insert.mean(), insert.deviation());
        let (min, max) = insert.proper().into_inner();
        let widened = match insert.proper() == InsertSize::new(mean, deviation).proper() {
            true => String::new(),
            false => format!(", with sizes from {min} to {max} counted as proper"),
        };
        format!(
            ", {moved} moved to suit a mate; {pairs}, insert size {mean} ± {deviation}{widened}"
        )
    });
    format!(
        "mapped {mapped} of {reads} ({optimal} proven optimal, {unmappable} proven unmappable, \
         {open} left open{pairs})"
    )
}

pub(super) fn read_counts(summary: &MapSummary) -> ReadCounts {
    let mut counts = ReadCounts::default();
    (counts.reads, counts.mapped) = (summary.reads, summary.mapped);
    (counts.optimal, counts.unmappable) = (summary.optimal, summary.unmappable);
    counts.proper_pairs = summary.insert_size.map(|_| summary.proper_pairs);
    counts
}
