//! What a SAM header demands of the targets that it lists.

use hirsch_report::internal::is_standard_reference_name;

use crate::failure::{Failure, Result};
use crate::status::warn_of_first;

/// Refuses a `shared_name`, and warns of what other tools will trip over. Each target is a name and
/// a length, and `place` names one by its index.
pub(crate) fn check_references<'a>(
    targets: impl Iterator<Item = (&'a [u8], usize)> + Clone,
    shared_name: Option<String>,
    place: impl Fn(usize) -> String,
) -> Result<()> {
    if let Some(message) = shared_name {
        return Err(Failure::Data(format!("{message}, which SAM forbids")));
    }
    let are_empty = targets.clone().map(|(_, length)| length == 0);
    warn_of_first(are_empty, &place, "a target without letters is left out of SAM");
    warn_of_first(
        targets.map(|(name, length)| length > 0 && !is_standard_reference_name(name)),
        &place,
        "the SAM specification excludes this reference name; samtools reads it, Picard does not",
    );
    Ok(())
}
