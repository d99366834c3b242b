//! `Mapper`: a reference that is ready for reads.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use hirsch::align::{Alphabet, Mode, Scoring, Strands};
use hirsch::fastx::Record;
use hirsch::internal::{MAX_INSERT, check_mapping};
use hirsch::map::InsertSize;
use hirsch::{MapJob, MapOptions, ReadOptions, ReferenceSource, Source};
use pyo3::prelude::*;

use crate::input::{self, Input};
use crate::job::Launch;
use crate::keywords::{Keywords, Threads, choose, refuse};
use crate::output::{Output, Results};
use crate::results::{PlacedRead, text};
use crate::scores::AlignerSettings;
use crate::threads;

/// A read or a pair with this many bases is mapped as a job, which Ctrl-C can stop.
const JOB_FROM_BASES: usize = 1 << 14;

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
        let (is_interleaved, insert_size) =
            (keywords.flag("interleaved")?, insert_size(&keywords)?);
        let reading = ReadOptions::default().phred64(keywords.flag("phred64")?);
        let (py, mut launch) = (reads.py(), Launch::new(self.threads.count()));
        let reads = launch.input(reads, "reads")?;
        let mates = mates.map(|mates| launch.input(mates, "mates")).transpose()?;
        if is_interleaved && mates.is_some() {
            return Err(refuse("interleaved", "the mates are then among the reads"));
        } else if is_interleaved {
            launch.number_in_pairs();
        }
        let mut trace = keywords.get::<PathBuf>("trace")?.map(File::create_new).transpose()?;
        let (mapper, scoring, is_declared) =
            (self.mapper.clone(), self.scoring.clone(), self.is_declared);
        let job = launch.start(py, move |context| {
            let open = |input| -> hirsch::Result<Source> {
                let source = context.open(input, reading)?;
                if is_declared { Ok(source) } else { source.require_nucleotides().map(|()| source) }
            };
            let (reads, mates) = (open(reads)?, mates.map(open).transpose()?);
            if insert_size.is_some() && mates.is_none() && !is_interleaved && !reads.has_mates() {
                return Err(hirsch::Error::Usage("insert_size: it needs pairs".into()));
            }
            context.ready();
            let job =
                MapJob::new(&mapper, reads).with_mates(mates).with_interleaved(is_interleaved);
            let trace = trace.as_mut().map(|file| file as &mut dyn Write);
            job.with_insert_size(insert_size).for_each_with_trace(
                trace,
                &context.runner,
                |mapped| {
                    Output::Read(PlacedRead::new(mapped, mapper.reference(), &scoring))
                        .send(context)
                },
            )?;
            Ok(())
        })?;
        Ok(job.into())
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

fn insert_size(keywords: &Keywords) -> PyResult<Option<InsertSize>> {
    match keywords.get::<[i32; 2]>("insert_size")? {
        None => Ok(None),
        Some([mean, deviation @ (0..)])
            if mean.unsigned_abs().max(deviation as u32) <= MAX_INSERT =>
        {
            Ok(Some(InsertSize::new(mean, deviation as u32)))
        }
        Some(_) => Err(refuse("insert_size", "it needs a mean and a deviation of up to 100,000")),
    }
}
