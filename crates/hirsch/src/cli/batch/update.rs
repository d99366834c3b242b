//! Bringing one sample's report up to date, without ever losing a report silently.

use super::input::Input;
use super::stamp::{Stamp, checksum, fingerprint};
use super::{Outcome, Run, Sample};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::Output;
use crate::cli::sink::OutputSink;

/// A sample whose report is up to date.
pub(super) struct Done {
    pub outcome: Outcome,
    /// Whether this run wrote the report.
    pub is_new: bool,
}

impl Run<'_> {
    /// Calls `work` to write the sample's report, unless its stamp shows that it is up to date.
    pub(super) fn update(
        &self,
        sample: &Sample,
        work: impl Fn(&Sample, OutputSink) -> Result<Outcome>,
    ) -> Result<Done> {
        let Self { task, folder, .. } = self;
        let name = sample.report(task.extension);
        // If an input cannot be read, this returns early, and the sample's old report stays in place.
        let inputs: Vec<_> =
            sample.files.iter().map(|file| Input::hash(file)).collect::<Result<_>>()?;
        let own: Vec<_> = inputs.iter().map(|input| task.identify(input)).collect();
        let (recipe, path) = (fingerprint(&[&self.recipe, &own[..]].concat()), folder.path(&name));
        let old = checksum(&path).ok();
        let stamp = folder.stamp(&name).and_then(|bytes| Stamp::parse(&bytes));
        let intact = stamp.filter(|stamp| old.as_ref() == Some(&stamp.report));
        let is_intact = intact.is_some();
        if let Some(stamp) = intact.filter(|stamp| stamp.recipe == recipe) {
            return Ok(Done { outcome: stamp.into_outcome(), is_new: false });
        }

        let draft = folder.draft(&name)?;
        let output = Output::open(Some(draft.path()), &[], task.format)?.named(&path);
        let status = self.sample_status.clone();
        let sink = OutputSink::of_sample(task.format, output, task.command_line(), status);
        let outcome = work(sample, sink);
        // What came of a changing file says nothing about the sample, so its old report stays too.
        inputs.iter().try_for_each(Input::confirm)?;
        self.shared.iter().try_for_each(Input::confirm_not_rewritten)?;
        let outcome = match outcome {
            Err(failure @ Failure::Data(_)) => {
                folder.set_aside(&name, "is out of date, and its sample failed")?;
                return Err(failure);
            }
            outcome => outcome?,
        };
        let stamp = Stamp::new(recipe, checksum(draft.path())?, outcome);
        if !is_intact
            && old.as_ref() != Some(&stamp.report)
            && let Err(failure) =
                folder.set_aside(&name, "was changed after a batch wrote it, and is written anew")
        {
            return Err(Failure::Write(format!("{}; {}", failure.cause(), draft.keep())));
        }
        folder.publish(&name, draft, &stamp.to_bytes())?;
        Ok(Done { outcome: stamp.into_outcome(), is_new: true })
    }
}
