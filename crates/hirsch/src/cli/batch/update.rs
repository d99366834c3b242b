//! Bringing one sample's report up to date, without ever losing a report silently.

use std::path::Path;

use hirsch::report::Format;

use super::extensions::file_name;
use super::input::Input;
use super::stamp::{Stamp, checksum, fingerprint};
use super::{Grouping, Outcome, Run, Sample};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::{INDEX_EXTENSIONS, Output, index_paths};
use crate::cli::sink::OutputSink;

/// A sample whose report is up to date.
pub(super) struct Done {
    pub outcome: Outcome,
    /// Whether this run wrote the report.
    pub is_new: bool,
}

struct OldIndex {
    name: String,
    /// Whether the batch wrote it.
    is_own: bool,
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
        let mut own: Vec<_> = inputs.iter().map(|input| task.identify(input)).collect();
        if task.grouping != Grouping::Files {
            own.extend(sample.lanes().map(|(label, files)| format!("{label} {}", files.len())));
        }
        let (recipe, path) = (fingerprint(&[&self.recipe, &own[..]].concat()), folder.path(&name));
        let old = checksum(&path).ok();
        let stamp = folder.stamp(&name).and_then(|bytes| Stamp::parse(&bytes));
        let indexes = self.indexes(&path, stamp.as_ref());
        let intact = stamp.filter(|stamp| old.as_ref() == Some(&stamp.report));
        let is_intact = intact.is_some();
        let has_index = indexes.iter().any(|index| index.is_own);
        if let Some(stamp) = intact.filter(|stamp| stamp.recipe == recipe)
            && (stamp.index.is_none() || has_index)
        {
            return Ok(Done { outcome: stamp.into_outcome(), is_new: false });
        }

        let draft = folder.draft(&name)?;
        let index_names = INDEX_EXTENSIONS.map(|extension| format!("{name}.{extension}"));
        let index_drafts = index_names.iter().map(|name| Ok((name, folder.draft(name)?)));
        let index_drafts = index_drafts.collect::<Result<Vec<_>>>()?;
        let output = Output::open(Some(draft.path()), &[], task.format)?.named(&path);
        let status = self.sample_status.clone();
        let sink = OutputSink::of_sample(task.format, output, task.command_line(), status);
        let outcome = work(sample, sink);
        // What came of a changing file says nothing about the sample, so its old report stays too.
        inputs.iter().try_for_each(Input::confirm)?;
        self.shared.iter().try_for_each(Input::confirm_not_rewritten)?;
        let outcome = match outcome {
            Err(failure @ Failure::Data(_)) => {
                self.clear_away(&indexes)?;
                folder.set_aside(&name, "is out of date, and its sample failed")?;
                return Err(failure);
            }
            outcome => outcome?,
        };
        let index = index_drafts.into_iter().find(|(_, draft)| draft.path().exists());
        let index_checksum = index.as_ref().map(|(_, draft)| checksum(draft.path())).transpose()?;
        let stamp = Stamp::new(recipe, checksum(draft.path())?, index_checksum, outcome);
        if !is_intact
            && old.as_ref() != Some(&stamp.report)
            && let Err(failure) =
                folder.set_aside(&name, "was changed after a batch wrote it, and is written anew")
        {
            return Err(Failure::Write(format!("{}; {}", failure.cause(), draft.keep())));
        }
        folder.put_stamp(&name, &stamp.to_bytes())?;
        self.clear_away(&indexes)?;
        folder.publish(&name, draft)?;
        index.into_iter().try_for_each(|(name, draft)| folder.publish(name, draft))?;
        Ok(Done { outcome: stamp.into_outcome(), is_new: true })
    }

    /// The files that readers would take for the index of a report.
    fn indexes(&self, report: &Path, stamp: Option<&Stamp>) -> Vec<OldIndex> {
        let own = stamp.and_then(|stamp| stamp.index.as_ref());
        let paths = index_paths(report).filter(|_| self.task.format == Format::Bam);
        let index = |path: &Path| OldIndex {
            name: file_name(path),
            is_own: own.is_some_and(|own| checksum(path).is_ok_and(|found| found == *own)),
        };
        paths.filter(|path| path.is_file()).map(|path| index(&path)).collect()
    }

    /// Takes away the indexes of a report that is about to go, so that no other file gets them.
    fn clear_away(&self, indexes: &[OldIndex]) -> Result<()> {
        indexes.iter().try_for_each(|OldIndex { name, is_own }| match is_own {
            true => self.folder.withdraw(name),
            false => self.folder.set_aside(name, "is the index of a report that is replaced"),
        })
    }
}
