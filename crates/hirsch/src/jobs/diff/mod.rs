//! How genomes differ from a reference.

mod columns;
mod differ;
mod genes;
mod normalise;
mod parts;
mod ranges;

use std::io::Write;
use std::iter;
use std::path::PathBuf;

use hirsch_align::Scoring;
use hirsch_fastx::Record;
use hirsch_report::internal::DiffWriter;
use hirsch_report::{DiffFormat, Differences};

pub use self::differ::Differ;
pub(crate) use self::differ::genome;
use super::chunks::{Load, chunks};
use crate::input::Origin;
use crate::{Error, Estimate, Forecast, Result, Runner, Source, WarningKind, WorkUnit, pipeline};

/// The bases that one core compares in a second, to the order of magnitude.
const BASES_PER_SECOND: f64 = 1e7;

/// Compares genomes with a reference. A sample is the contigs of one input, and only a few samples
/// are in memory at a time.
///
/// ```
/// use hirsch::{DiffJob, Differ, ReferenceSource, Runner, Source};
///
/// let (left, right) = ("CCGATTACAGGCTTAACGTCATGGAATC", "TTGACCGTAGCTAGGATCCATGCAAGTC");
/// let runner = Runner::new();
/// let reference = Source::from_sequences("reference", [("chr", format!("{left}A{right}"))]);
/// let differ = Differ::new(ReferenceSource::from(reference).load(&runner)?, &runner)?;
/// let contigs = Source::from_sequences("contigs", [("1", format!("{left}G{right}"))]);
/// DiffJob::new(&differ).with_sample("isolate", contigs).for_each(&runner, |found| {
///     let snp = &found.variants()[0];
///     assert_eq!((found.snps(), snp.position, &*snp.alternative), (1, 28, "G"));
///     Ok(())
/// })?;
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct DiffJob<'a> {
    differ: &'a Differ,
    inputs: Vec<(String, Input)>,
    is_per_record: bool,
    settings: Vec<(String, String)>,
}

#[derive(Debug)]
enum Input {
    Open(Source),
    File(PathBuf),
}

/// What a [`DiffJob`] did.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DiffSummary {
    /// The samples that were compared.
    pub samples: usize,
    /// The variants of all of them together.
    pub variants: usize,
}

struct Sample {
    name: String,
    origin: Origin,
    contigs: Vec<Record>,
}

impl<'a> DiffJob<'a> {
    /// A job with no sample yet.
    pub fn new(differ: &'a Differ) -> Self {
        Self { differ, inputs: Vec::new(), is_per_record: false, settings: Vec::new() }
    }

    /// Adds a sample.
    pub fn with_sample(mut self, name: impl Into<String>, contigs: Source) -> Self {
        self.inputs.push((name.into(), Input::Open(contigs)));
        self
    }

    /// Adds a sample whose file is opened when its turn comes, so that there can be any number.
    pub fn with_file(mut self, name: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        self.inputs.push((name.into(), Input::File(path.into())));
        self
    }

    /// Makes each record a sample under its own name, as suits viral genomes.
    pub fn with_sample_per_record(self, is_per_record: bool) -> Self {
        Self { is_per_record, ..self }
    }

    /// Adds a line to the settings that `html` shows.
    pub fn with_setting(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((label.into(), value.into()));
        self
    }

    /// Runs the job, and writes its results.
    ///
    /// # Errors
    ///
    /// As [`for_each`](Self::for_each), and [`Error::Data`] for a name that the format cannot hold.
    pub fn write(
        self,
        out: impl Write,
        format: DiffFormat,
        runner: &Runner,
    ) -> Result<DiffSummary> {
        self.write_and_inspect(out, format, runner, |_| ())
    }

    pub(crate) fn write_and_inspect(
        mut self,
        out: impl Write,
        format: DiffFormat,
        runner: &Runner,
        mut inspect: impl FnMut(&Differences),
    ) -> Result<DiffSummary> {
        let (genome, mut settings) =
            (genome(self.differ.reference()), std::mem::take(&mut self.settings));
        settings.push(("Scoring".to_owned(), self.differ.aligner().scoring().to_string()));
        let mut writer = DiffWriter::new(format, &genome, out)?;
        let summary = self.for_each(runner, |found| {
            inspect(&found);
            let found = writer.admit(found)?;
            Ok(writer.add(found)?)
        })?;
        Ok(writer.finish(&settings).map(|()| summary)?)
    }

    /// Runs the job, and hands each sample's differences to `consume`, in input order. The runner is
    /// warned of a sample of which nothing aligns.
    ///
    /// # Errors
    ///
    /// The first error in input order, from the job or from `consume`. A sample without letters is
    /// an error, as is one with a letter that is no nucleotide.
    pub fn for_each(
        self,
        runner: &Runner,
        mut consume: impl FnMut(Differences) -> Result<()>,
    ) -> Result<DiffSummary> {
        let Self { differ, inputs, is_per_record, .. } = self;
        let genome = genome(differ.reference());
        let bases = inputs.len() as f64 * differ.reference().total_letters() as f64;
        let bases = if is_per_record { Estimate::AtLeast(bases) } else { Estimate::About(bases) };
        runner.start(|| Forecast::new(WorkUnit::Bases, bases, BASES_PER_SECOND, runner.threads()));
        let samples = inputs.into_iter().flat_map(|(name, input)| {
            input
                .samples(name, is_per_record, runner)
                .unwrap_or_else(|error| Box::new(iter::once(Err(error))))
        });
        let (scoring, progress) = (Scoring::dna(), runner.progress());
        let compare = |sample: Sample| {
            for contig in &sample.contigs {
                sample.origin.encode(contig, &scoring)?;
            }
            let is_whole = |contig: &&Record| {
                2 * contig.sequence().len() as u64 > differ.reference().total_letters()
            };
            if sample.contigs.iter().filter(is_whole).count() > 1 {
                let advice = "several records are over half as long as the reference; if each is a \
                              genome, `diff --per-record` compares them one by one";
                runner.warn(WarningKind::Input, format_args!("{}: {advice}", sample.origin));
            }
            let letters = sample.letters() as u64;
            let found = differ.compare(sample.name, &sample.contigs, &genome);
            progress.iter().for_each(|progress| progress(letters));
            found
        };
        let load = |sample: &Sample| Load { results: 1, letters: sample.letters() };
        let compute =
            |chunk: Vec<Sample>| chunk.into_iter().map(compare).collect::<Result<Vec<_>>>();
        let mut summary = DiffSummary::default();
        pipeline::run(runner, chunks(samples, load), compute, |chunk| {
            chunk.into_iter().try_for_each(|found| {
                if found.identity().is_none() {
                    let name = found.sample().escape_debug();
                    let message = format!("nothing of '{name}' aligns to the reference one to one");
                    runner.warn(WarningKind::Input, message);
                }
                summary.samples += 1;
                summary.variants += found.variants().len();
                consume(found)
            })
        })?;
        Ok(summary)
    }
}

impl Input {
    fn samples(
        self,
        name: String,
        is_per_record: bool,
        runner: &Runner,
    ) -> Result<Box<dyn Iterator<Item = Result<Sample>> + Send>> {
        let source = match self {
            Self::Open(source) => source,
            Self::File(path) => Source::open(path, runner)?,
        };
        source.require_records()?;
        source
            .require_nucleotides()
            .map_err(|_| Error::at(&source, "it does not look like nucleotides"))?;
        let origin = source.origin().clone();
        let sample = move |name: String, contigs: Vec<Record>| {
            let sample = Sample { name, origin: origin.clone(), contigs };
            match sample.letters() {
                0 => Err(Error::at(
                    &origin,
                    format!("'{}' has no letters", sample.name.escape_debug()),
                )),
                _ => Ok(sample),
            }
        };
        if !is_per_record {
            return Ok(Box::new(iter::once(sample(name, source.collect::<Result<_>>()?))));
        }
        Ok(Box::new(source.map(move |record| {
            let record = record?;
            sample(String::from_utf8_lossy(record.name()).into_owned(), vec![record])
        })))
    }
}

impl Sample {
    fn letters(&self) -> usize {
        self.contigs.iter().map(|contig| contig.sequence().len()).sum()
    }
}
