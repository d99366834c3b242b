//! What a SAM header demands of the targets that it lists.

use std::sync::atomic::{AtomicBool, Ordering};

use hirsch_report::internal::is_standard_reference_name;

use crate::{Error, Result, Runner, WarningKind};

/// Remembers that prepared targets have passed [`check_names`], so that its warnings are given once
/// however many jobs use them. There is a flag for SAM and BAM, and one for all other formats.
#[derive(Debug, Default)]
pub(crate) struct NameCheck([AtomicBool; 2]);

impl NameCheck {
    pub(crate) fn once(&self, for_sam: bool, check: impl FnOnce() -> Result<()>) -> Result<()> {
        let has_passed = &self.0[usize::from(for_sam)];
        if !has_passed.load(Ordering::Relaxed) {
            check()?;
            has_passed.store(true, Ordering::Relaxed);
        }
        Ok(())
    }
}

/// Checks the targets' names and lengths. A `duplicate` name is an error for SAM, and a warning
/// otherwise. For SAM it also warns of targets that other tools will reject. `place` describes a
/// target by its index, for messages.
pub(crate) fn check_names<'a>(
    targets: impl Iterator<Item = (&'a [u8], usize)> + Clone,
    duplicate: Option<String>,
    place: impl Fn(usize) -> String,
    for_sam: bool,
    runner: &Runner,
) -> Result<()> {
    if !for_sam {
        duplicate.into_iter().for_each(|message| runner.warn(WarningKind::Input, message));
        return Ok(());
    }
    if let Some(message) = duplicate {
        return Err(Error::Data(format!("{message}, which SAM forbids")));
    }
    let are_empty = targets.clone().map(|(_, length)| length == 0);
    runner.warn_of_first(are_empty, &place, "a target without letters is left out of SAM");
    runner.warn_of_first(
        targets.map(|(name, length)| length > 0 && !is_standard_reference_name(name)),
        &place,
        "the SAM specification excludes this reference name; samtools reads it, Picard does not",
    );
    Ok(())
}
