//! One job on many samples: listing the samples, running those that are out of date, and writing
//! one summary.

mod bound;
mod drivers;
mod extensions;
mod flags;
mod folder;
mod illumina;
mod input;
mod lanes;
mod listing;
mod mate_files;
mod options;
mod run_folder;
mod samples;
mod sheet;
mod stamp;
mod task;
mod update;

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use hirsch::Runner;
use hirsch::align::{Alphabet, Scale};
use hirsch::report::Format;
use hirsch::report::internal::{Findings, Label, Overview, Subject};

pub(crate) use self::bound::SeedBound;
pub(crate) use self::flags::Flags;
use self::folder::{Folder, SUMMARIES};
use self::input::Input;
pub(crate) use self::listing::list as list_samples;
pub(crate) use self::options::BatchOptions;
pub(crate) use self::samples::Sample;
pub(crate) use self::task::{Grouping, Task};
use self::update::Done;
use crate::cli::failure::{Failure, Result};
use crate::cli::options::InputOptions;
use crate::cli::output::Output;
use crate::cli::provenance;
use crate::cli::sink::OutputSink;
use crate::cli::status::{Status, counted};
use crate::cli::warnings::{say, warn};

/// This many streamed samples may run at once, however large they are.
const MIN_STREAMED: u64 = 4;
/// The same for samples that are held in memory.
const MIN_HELD: u64 = 2;

/// Every run writes the summaries anew, so their stamps only mark them as written by a batch.
const SUMMARY_STAMP: &[u8] = b"{}";

/// A batch that has its samples and its folder, and whose threads are started.
pub(crate) struct Run<'a> {
    task: Task<'a>,
    samples: Vec<Sample>,
    folder: Folder,
    status: Status,
    sample_status: Status,
    /// What all reports depend on, besides their own inputs.
    recipe: Vec<String>,
    /// The files among that.
    shared: Vec<Input<'a>>,
    describe_bound: Option<DescribeBound>,
    scale: Scale,
}

type DescribeBound = fn(Option<SeedBound>, Scale) -> String;

/// A further file for all samples: its name, and what writes it.
pub(crate) type Extra<'a> =
    (&'static str, &'a dyn Fn(&Overview, &mut dyn Write) -> hirsch::Result<()>);

/// What is kept of a sample's run, besides its report.
pub(crate) struct Outcome {
    pub findings: Findings,
    pub bound: Option<SeedBound>,
}

impl From<Findings> for Outcome {
    fn from(findings: Findings) -> Self {
        Self { findings, bound: None }
    }
}

impl<'a> Run<'a> {
    /// Lists the samples, locks the folder and starts the threads. Errors that need no work to
    /// detect are reported here. `None` if the list is all that was asked for.
    pub(crate) fn start(options: &BatchOptions, task: Task<'a>) -> Result<Option<Self>> {
        let status = Status::new(task.run.quiet);
        let samples = options.samples(&task)?;
        if options.list {
            return options::print(&samples).map(|()| None);
        }
        let (recipe, shared) = task.recipe()?;

        let folder = Folder::open(options.out_dir())?;
        let reports = samples.iter().map(|sample| sample.report(task.extension));
        let others = [Some(task.fixed), task.matrix, options.sheet.as_deref()];
        let own = samples.iter().flat_map(|sample| &sample.files).map(PathBuf::as_path);
        folder.check(
            reports.chain(SUMMARIES.map(String::from)),
            own.chain(others.into_iter().flatten()),
        )?;
        task.run.start_threads()?;
        let sample_status = status.of_samples(samples.len());
        Ok(Some(Self {
            task,
            samples,
            folder,
            status,
            sample_status,
            recipe,
            shared,
            describe_bound: None,
            scale: Scale::ONE,
        }))
    }

    pub(crate) fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// Adds a line to the summary on the hits that a seeded search can have missed in any sample.
    /// `describe` words it.
    pub(crate) fn state_bound(&mut self, describe: DescribeBound) {
        self.describe_bound = Some(describe);
    }

    /// Sets the scale of the scores in the samples' outcomes. Stamps do not store it: it follows
    /// from the flags and the matrix, which are part of their recipe.
    pub(crate) fn set_scale(&mut self, scale: Scale) {
        self.scale = scale;
    }

    /// Calls `work` to write each report that is out of date, then writes the summary of all.
    /// `rule` describes the scoring or, for `find`, the allowed distance. The inputs that all
    /// samples share must have been read.
    pub(crate) fn finish(
        self,
        subject: Subject,
        alphabet: Alphabet,
        rule: impl Display,
        extras: &[Extra<'_>],
        work: impl Fn(&Sample, OutputSink) -> Result<Outcome> + Sync,
    ) -> Result<()> {
        self.shared.iter().try_for_each(Input::confirm)?;
        let summaries: [Extra<'_>; 2] = [
            (SUMMARIES[0], &|all, out| Ok(all.write_table(out)?)),
            (SUMMARIES[1], &|all, out| Ok(out.write_all(all.page().as_bytes())?)),
        ];
        let summaries = Vec::from_iter(
            summaries.iter().chain(extras.iter().filter(|extra| self.is_free(extra.0))),
        );
        summaries.iter().try_for_each(|summary| self.folder.withdraw(summary.0))?;
        let heaviest = drivers::BUDGET / if self.task.streams { MIN_STREAMED } else { MIN_HELD };
        let weights: Vec<_> =
            self.samples.iter().map(|sample| sample.size().min(heaviest)).collect();
        let bar = self.status.count_samples(weights.len());
        let outcomes = drivers::run(&weights, |index| {
            let sample = &self.samples[index];
            let outcome = self.update(sample, &work);
            if let Err(failure) = &outcome {
                bar.suspend(|| say(format_args!("error: {}: {}", sample.name, failure.cause())));
            }
            bar.inc(1);
            outcome
        });

        let label = match subject {
            Subject::Queries { .. } => "Queries",
            Subject::Patterns(_) => "Patterns",
            _ => "Reference",
        };
        let mut overview = Overview::new(subject)
            .with_scale(self.scale)
            .setting("Command", self.task.command_line())
            .setting(label, provenance::name(self.task.fixed))
            .setting("Alphabet", alphabet.to_string())
            .setting("Matching", rule.to_string());
        if let Some(describe) = self.describe_bound.filter(|_| outcomes.iter().any(Result::is_ok)) {
            let bounds = outcomes.iter().flatten().filter_map(|done| done.outcome.bound);
            let statement = describe(bounds.reduce(SeedBound::join), self.scale);
            self.status.note(&statement);
            overview = overview.setting("Seeds", statement);
        }
        let (all, mut new, mut failed) = (outcomes.len(), 0, 0);
        for (sample, outcome) in self.samples.iter().zip(outcomes) {
            match outcome {
                Ok(Done { outcome, is_new }) => {
                    new += usize::from(is_new);
                    overview.add(
                        &sample.name,
                        &sample.report(self.task.extension),
                        outcome.findings,
                    );
                }
                Err(failure) => {
                    failed += 1;
                    overview.add_failure(&sample.name, failure.cause());
                }
            }
        }
        summaries.into_iter().try_for_each(|summary| self.publish(summary, &overview))?;
        if self.task.grouping != Grouping::Files {
            let (figure, words) = overview.headline();
            self.status.note(&format!("{figure} {words}"));
        }
        let (samples, kept) = (counted(all, "sample", "samples"), all - new - failed);
        let work = format!("of {samples}, {new} done, {kept} up to date and {failed} failed");
        self.status.summarise(&work, alphabet, rule, self.task.run.simd);
        if failed > 0 {
            let table = self.folder.path(SUMMARIES[0]);
            return Err(Failure::Data(format!(
                "{failed} of {samples} failed; see {}",
                table.display()
            )));
        }
        Ok(())
    }

    /// Whether a further file may have this name. If not, the user is told.
    fn is_free(&self, name: &str) -> bool {
        let is_report =
            |sample: &Sample| sample.report(self.task.extension).eq_ignore_ascii_case(name);
        let inputs = self.samples.iter().flat_map(|sample| &sample.files).map(PathBuf::as_path);
        let inputs = inputs.chain([self.task.fixed]);
        let is_free = !self.samples.iter().any(is_report)
            && self.folder.check([name.to_owned()].into_iter(), inputs).is_ok()
            && self.folder.stamp(name).is_none_or(|stamp| stamp == SUMMARY_STAMP);
        if !is_free {
            warn(format_args!(
                "{} is another file, so the batch leaves out its own",
                self.folder.path(name).display()
            ));
        }
        is_free
    }

    /// Writes a file for all samples.
    fn publish(&self, &(name, write): &Extra<'_>, overview: &Overview) -> Result<()> {
        let draft = self.folder.draft(name)?;
        let output =
            Output::open(Some(draft.path()), &[], Format::Tsv)?.named(&self.folder.path(name));
        let sink = OutputSink::of_sample(Format::Tsv, output, String::new(), Status::new(true));
        sink.write(|out, _| write(overview, out))?;
        self.folder.put_stamp(name, SUMMARY_STAMP)?;
        self.folder.publish(name, draft)
    }
}

/// The queries or patterns of a file, as the summary lists them. The file is read once more for
/// this, without warnings, since the records that a job holds may lack their descriptions.
pub(crate) fn labels(path: &Path, input: &InputOptions) -> Result<Vec<Label>> {
    let records = input.read_options().comments(true).open(path, &Runner::new())?;
    records
        .map(|record| Ok(record.map(|record| Label::new(record.name(), record.comment()))?))
        .collect()
}
