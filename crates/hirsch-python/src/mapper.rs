//! `Mapper`: a reference that is ready for reads.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use hirsch::align::{Alphabet, Mode, Scoring, Strands};
use hirsch::fastx::Record;
use hirsch::internal::check_mapping;
use hirsch::map::InsertSize;
use hirsch::report::internal::ReadCounts;
use hirsch::report::{Format, ReadGroup};
use hirsch::{MapOptions, ReadOptions, ReferenceSource, ReportOptions, SortOptions};
use pyo3::prelude::*;

use crate::input::{self, Input};
use crate::job::Launch;
use crate::keywords::{Keywords, Threads, choose, refuse};
use crate::output::{Output, Results};
use crate::reads::{Reads, insert_size};
use crate::results::{PlacedRead, text};
use crate::scores::AlignerSettings;
use crate::threads;

/// A read or a pair with this many bases is mapped as a job, which Ctrl-C can stop.
const JOB_FROM_BASES: usize = 1 << 14;

/// Columns of a batch's summary, by name.
type Figures = Vec<(&'static str, Option<f64>)>;

/// The extension and the bytes of a BAM file's index.
type IndexFile = (&'static str, Vec<u8>);

#[pyclass(frozen, module = "hirsch._hirsch")]
pub(crate) struct Mapper {
    mapper: Arc<hirsch::Mapper>,
    scoring: Arc<Scoring>,
    is_exhaustive: bool,
    /// Whether files are taken for nucleotides without a look at their letters.
    is_declared: bool,
    threads: Threads,
}

#[pymethods]
impl Mapper {
    #[new]
    fn new(reference: &Bound<'_, PyAny>, keywords: Keywords<'_>) -> PyResult<Self> {
        let mut settings = AlignerSettings::new(&keywords, Mode::Local, Strands::Both)?;
        settings.scores = settings.scores.for_mapping();
        if settings.alphabet.is_some_and(|alphabet| alphabet != Alphabet::Dna) {
            return Err(refuse("alphabet", "only nucleotides are mapped"));
        }
        let aligner = threads::run_here(|| {
            let aligner = settings.aligner(Alphabet::Dna)?;
            check_mapping(&aligner).map(|()| aligner)
        })?;
        let scoring = Arc::new(aligner.scoring().clone());
        let (is_exhaustive, is_declared) =
            (keywords.flag("exhaustive")?, settings.alphabet.is_some());
        let options = match keywords.get::<String>("secondary") {
            Ok(Some(name)) => choose("secondary", &name, &[("all", ())])
                .map(|()| MapOptions::default().all_ties())?,
            _ => MapOptions::default()
                .secondary(keywords.get::<u16>("secondary")?.unwrap_or(0).into()),
        };
        let options = options
            .min_score(keywords.decimal("min_score")?.map(|score| scoring.scale().ceil(score)))
            .exhaustive(is_exhaustive)
            .min_coverage(keywords.within("min_coverage", 0.0..=100.0)?)
            .min_identity(keywords.within("min_identity", 0.0..=100.0)?)
            .clip_penalty(keywords.within("clip_penalty", 0..=10_000)?)
            .circular(keywords.names("circular")?);

        let threads = keywords.threads()?;
        let mut launch = Launch::new(threads.count());
        let input = launch.input(reference, "reference")?;
        let mapper = launch.run(reference.py(), move |context| {
            let source = match input {
                Input::File(path) => ReferenceSource::open(path, &context.runner)?,
                iterable => context.open(iterable, ReadOptions::default())?.into(),
            };
            if !is_declared {
                source.require_nucleotides()?;
            }
            hirsch::Mapper::new(source.load(&context.runner)?, aligner, options).map(Arc::new)
        })?;
        Ok(Self { mapper, scoring, is_exhaustive, is_declared, threads })
    }

    /// Each record's name and length.
    fn lengths(&self) -> Vec<(String, usize)> {
        let reference = self.mapper.reference();
        let entry = |record| (text(reference.name(record)).into_owned(), reference.length(record));
        (0..reference.len()).map(entry).collect()
    }

    fn map(&self, read: &Bound<'_, PyAny>) -> PyResult<PlacedRead> {
        let (py, read) = (read.py(), input::record(read, "read")?);
        let [placed] = self.map_fragment(py, [read], InsertSize::default())?;
        Ok(placed)
    }

    fn map_pair(
        &self,
        read: &Bound<'_, PyAny>,
        mate: &Bound<'_, PyAny>,
        keywords: Keywords<'_>,
    ) -> PyResult<(PlacedRead, PlacedRead)> {
        let pair = [input::record(read, "read")?, input::record(mate, "read")?];
        let insert_size = insert_size(&keywords)?.unwrap_or_default();
        self.map_fragment(read.py(), pair, insert_size).map(Into::into)
    }

    fn map_many(
        &self,
        reads: &Bound<'_, PyAny>,
        mates: Option<&Bound<'_, PyAny>>,
        keywords: Keywords<'_>,
    ) -> PyResult<Results> {
        let (py, mut launch) = (reads.py(), Launch::new(self.threads.count()));
        let reads = Reads::new(reads, mates, &keywords, self.is_declared, &mut launch)?;
        let mut trace = keywords.get::<PathBuf>("trace")?.map(File::create_new).transpose()?;
        let (mapper, scoring) = (self.mapper.clone(), self.scoring.clone());
        let job = launch.start(py, move |context| {
            let job = reads.job(&mapper, context)?;
            context.ready();
            let trace = trace.as_mut().map(|file| file as &mut dyn Write);
            job.for_each_with_trace(trace, &context.runner, |mapped| {
                Output::Read(PlacedRead::new(mapped, mapper.reference(), &scoring)).send(context)
            })?;
            Ok(())
        })?;
        Ok(job.into())
    }

    /// Returns the columns of a batch's summary, and if the file is sorted, its index.
    fn write_bam(
        &self,
        path: PathBuf,
        reads: &Bound<'_, PyAny>,
        mates: Option<&Bound<'_, PyAny>>,
        keywords: Keywords<'_>,
    ) -> PyResult<(Figures, Option<IndexFile>)> {
        let (py, mut launch) = (reads.py(), Launch::new(self.threads.count()));
        let reads = Reads::new(reads, mates, &keywords, self.is_declared, &mut launch)?;
        let group = keywords.get::<String>("read_group")?.map(|line| line.parse::<ReadGroup>());
        let group = group.transpose().map_err(|error| refuse("read_group", error))?;
        let report = ReportOptions::new(Format::Bam).read_group(group);
        let spill = keywords.get::<PathBuf>("spill")?;
        let (mapper, mut file) = (self.mapper.clone(), File::create_new(path)?);
        launch.run(py, move |context| {
            let (job, runner) =
                (reads.job(&mapper, context)?.with_statistics(true), &context.runner);
            let (summary, index) = match spill {
                None => (job.write(&mut file, report, runner)?, None),
                Some(folder) => {
                    let (sort, mut bytes) = (SortOptions::default().folder(folder), Vec::new());
                    let (summary, index) =
                        job.write_sorted(&mut file, None, report, &sort, runner)?;
                    index.write(&mut bytes)?;
                    (summary, Some((index.extension(), bytes)))
                }
            };
            file.sync_all()?;
            Ok((ReadCounts::from(summary).figures().collect(), index))
        })
    }

    fn write_index(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let (mapper, mut file) = (self.mapper.clone(), BufWriter::new(File::create(path)?));
        Launch::new(1).run(py, move |_| {
            mapper.mapper().index().write(&mut file).and_then(|()| file.flush())?;
            Ok(file.get_ref().sync_all()?)
        })
    }
}

impl Mapper {
    /// Maps one read, or two as a pair.
    fn map_fragment<const N: usize>(
        &self,
        py: Python<'_>,
        reads: [Record; N],
        insert_size: InsertSize,
    ) -> PyResult<[PlacedRead; N]> {
        let bases: usize = reads.iter().map(|read| read.sequence().len()).sum();
        let mapped = if self.is_exhaustive || bases >= JOB_FROM_BASES {
            let mapper = self.mapper.clone();
            Launch::new(self.threads.count())
                .run(py, move |context| mapper.map_fragment(reads, insert_size, &context.runner))?
        } else {
            let runner = hirsch::Runner::new();
            py.detach(|| {
                threads::run_here(|| self.mapper.map_fragment(reads, insert_size, &runner))
            })?
        };
        Ok(mapped.map(|mapped| PlacedRead::new(mapped, self.mapper.reference(), &self.scoring)))
    }
}
