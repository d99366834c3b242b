//! The summary of a mapping, for standard error.

use hirsch::MapSummary;
use hirsch::map::InsertSize;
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
    let filtered = match summary.filtered {
        0 => String::new(),
        count => format!(", {} filtered out", HumanCount(count as u64)),
    };
    format!(
        "mapped {mapped} of {reads} ({optimal} proven optimal, {unmappable} proven unmappable, \
         {open} left open{filtered}{pairs})"
    )
}

/// The scores that a mapper uses.
pub(super) fn scores(mapper: &hirsch::map::Mapper<'_>) -> String {
    let scoring = mapper.aligner().scoring();
    match mapper.clip_penalty() {
        0 => scoring.to_string(),
        penalty => format!("{scoring}, clip penalty {}", scoring.scale().decimal(penalty)),
    }
}
