//! `-R` in a batch, where it is a template for the read group of each sample and lane.

use hirsch::report::ReadGroup;

use crate::cli::batch::Sample;
use crate::cli::failure::{Failure, Result};
use crate::cli::warnings::warn;

const SAMPLE: &str = "{sample}";
const LANE: &str = "{lane}";

/// The group of each of a sample's lanes.
pub(super) fn of_lanes(template: &ReadGroup, sample: &Sample) -> Result<Vec<ReadGroup>> {
    let group = |(lane, _): (&str, _)| {
        // These would start another field.
        if template.line().contains(LANE) && lane.contains(['\\', '\t']) {
            let lane = lane.escape_debug();
            return Err(Failure::Data(format!("the lane '{lane}' has a backslash or a tab")));
        }
        // Both are replaced in one pass, since a name may hold either word.
        let parts = template.line().split(SAMPLE).map(|part| part.replace(LANE, lane));
        Ok(Vec::from_iter(parts).join(&sample.name).parse()?)
    };
    sample.lanes().map(group).collect()
}

/// Refuses a template that would give two lanes of a sample different groups with one `ID`, and
/// warns of any other word in braces, which is copied as it is.
pub(super) fn check(template: &ReadGroup, samples: &[Sample]) -> Result<()> {
    let line = template.line().replace(SAMPLE, "").replace(LANE, "");
    for (word, _) in line.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
        warn(format_args!(
            "-R: every sample gets {{{word}}} as it is; only {SAMPLE} and {LANE} are replaced"
        ));
    }
    let has_lanes = |sample: &Sample| {
        let mut labels = sample.lanes().map(|(label, _)| label);
        labels.next().is_some_and(|first| labels.any(|label| label != first))
    };
    if template.line().contains(LANE)
        && !template.id().contains(LANE)
        && samples.iter().any(has_lanes)
    {
        return Err(Failure::Usage(format!("-R: with {LANE} in any field, the ID needs it too")));
    }
    Ok(())
}
