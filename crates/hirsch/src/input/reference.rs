//! The reference that reads are mapped to: from sequences, or from a stored index.

use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use hirsch_align::Scoring;
use hirsch_fastx::{CodingSequence, Reader};
use hirsch_map::{Index, Reference};
use hirsch_report::Format;
use rayon::prelude::*;

use super::{NameCheck, Origin, Source, check_names, memory};
use crate::{Error, Estimate, Forecast, Result, Runner, WorkUnit};

/// The letters that are checked at a time, so that a chromosome is not copied for it.
const BLOCK: usize = 1 << 16;

/// The bases that one core indexes in a second, to the order of magnitude.
const INDEXED_PER_SECOND: f64 = 6e7;

/// The free memory is tested again whenever the reference has grown by 1/`MEMORY_TEST_STEP`.
const MEMORY_TEST_STEP: usize = 32;

/// A reference that has been opened, but not yet read: sequences, or a stored index.
pub struct ReferenceSource(Content);

enum Content {
    Sequences(Source),
    /// An index in a regular file, which is mapped into memory.
    StoredFile(Origin, PathBuf),
    /// An index that comes through a pipe.
    StoredStream(Origin, Box<dyn Read + Send>),
}

impl From<Source> for ReferenceSource {
    fn from(source: Source) -> Self {
        Self(Content::Sequences(source))
    }
}

impl fmt::Debug for ReferenceSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = match &self.0 {
            Content::Sequences(source) => source.origin(),
            Content::StoredFile(origin, _) | Content::StoredStream(origin, _) => origin,
        };
        f.debug_struct("ReferenceSource").field("origin", origin).finish_non_exhaustive()
    }
}

impl ReferenceSource {
    /// Opens a path, or standard input for `-`. The first bytes tell what it is.
    ///
    /// # Errors
    ///
    /// As [`Source::open`].
    pub fn open(path: impl AsRef<Path>, runner: &Runner) -> Result<Self> {
        let path = path.as_ref();
        let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
        let opened = if path == "-" { Ok(None) } else { File::open(path).map(Some) };
        let mut stream: Box<dyn Read + Send> = match opened {
            Ok(None) => Box::new(io::stdin()),
            Ok(Some(file)) if !path.is_dir() => Box::new(file),
            // The sequence reader gives the error for a path that is not a readable file.
            _ => return Source::open(path, runner).map(Self::from),
        };
        let mut start = Vec::new();
        let peeked = stream.by_ref().take(Index::MAGIC.len() as u64).read_to_end(&mut start);
        peeked.map_err(|error| Error::at(&name, error))?;
        let is_index = !start.is_empty() && Index::MAGIC.starts_with(&start);
        let stream = Cursor::new(start).chain(stream);
        if is_index && path != "-" && path.is_file() {
            return Ok(Self(Content::StoredFile(Origin::named(name), path.into())));
        } else if is_index {
            return Ok(Self(Content::StoredStream(Origin::named(name), Box::new(stream))));
        }
        Source::from_reader(Reader::new(&name, stream)?.with_genes(), runner).map(Self::from)
    }

    /// As [`Source::require_nucleotides`]. A stored index always passes.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if the sequences look like protein or text.
    pub fn require_nucleotides(&self) -> Result<()> {
        match &self.0 {
            Content::Sequences(source) => source.require_nucleotides(),
            Content::StoredFile(..) | Content::StoredStream(..) => Ok(()),
        }
    }

    /// Opens the stored index, or builds one on all threads. Building reports its start and
    /// progress to the runner, in [`WorkUnit::IndexedBases`].
    ///
    /// # Errors
    ///
    /// If the input is broken, has no letters, or has one that is not a nucleotide.
    pub fn load(self, runner: &Runner) -> Result<IndexedReference> {
        let (origin, index, notes) = match self.0 {
            Content::Sequences(source) => {
                let origin = source.origin().clone();
                let (reference, notes) = runner.install(|| read(source, runner))?;
                (origin, runner.install(|| build(reference, runner)), notes)
            }
            Content::StoredFile(origin, path) => {
                let index = runner.install(|| Index::open(path));
                let index = index.map_err(|error| Error::at(&origin, error))?;
                (origin, index, RecordNotes::default())
            }
            Content::StoredStream(origin, stream) => {
                let index = runner.install(|| Index::read(stream));
                let index = index.map_err(|error| Error::at(&origin, error))?;
                (origin, index, RecordNotes::default())
            }
        };
        runner.check_cancelled()?;
        let duplicate_name = duplicate_name(index.reference(), &origin, &notes.lines);
        let (circular, name_check) = (notes.circular, NameCheck::default());
        Ok(IndexedReference { index, duplicate_name, circular, genes: notes.genes, name_check })
    }
}

/// What a file says of its records, and an index does not hold.
#[derive(Default)]
struct RecordNotes {
    /// The line of each.
    lines: Vec<u64>,
    /// The indices of the circular ones.
    circular: Vec<usize>,
    /// Each gene, after the index of its record.
    genes: Vec<(usize, CodingSequence)>,
}

/// A reference with its index. Several [`Mapper`](crate::Mapper)s can share one in an `Arc`.
#[derive(Debug)]
pub struct IndexedReference {
    index: Index,
    duplicate_name: Option<String>,
    /// The records that their file calls circular. A stored index knows of none.
    circular: Vec<usize>,
    genes: Vec<(usize, CodingSequence)>,
    name_check: NameCheck,
}

impl IndexedReference {
    /// Opens and loads a file of nucleotide sequences, or a stored index.
    ///
    /// # Errors
    ///
    /// Those of [`ReferenceSource::open`] and [`ReferenceSource::load`], and [`Error::Data`] if the
    /// sequences look like protein or text.
    pub fn open(path: impl AsRef<Path>, runner: &Runner) -> Result<Self> {
        let source = ReferenceSource::open(path, runner)?;
        source.require_nucleotides()?;
        source.load(runner)
    }

    /// The index, which holds the sequences and can be [stored](Index::write).
    pub fn index(&self) -> &Index {
        &self.index
    }

    /// If two records have one name, a message that says which.
    #[cfg(feature = "cli")]
    pub(crate) fn duplicate_name_message(&self) -> Option<&str> {
        self.duplicate_name.as_deref()
    }

    /// Checks the records' names for a format, and warns once of any that may cause trouble. A job
    /// does this too; calling it first gives the answer before any reads are opened.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if the format is SAM or BAM, and two records have one name.
    pub(crate) fn check_names(&self, format: Format, runner: &Runner) -> Result<()> {
        let (reference, for_sam) = (self.index.reference(), format.has_references());
        let place = |record| format!("record '{}'", reference.name(record).escape_ascii());
        self.name_check.once(for_sam, || {
            check_names(self.lengths(), self.duplicate_name.clone(), place, for_sam, runner)
        })
    }

    /// Warns of the records that their file calls circular, except for those that are `treated` so,
    /// which are in order.
    pub(crate) fn warn_if_circular(&self, treated: &[usize], runner: &Runner) {
        let reference = self.index.reference();
        runner.warn_of_first(
            self.circular.iter().map(|record| treated.binary_search(record).is_err()),
            |at| format!("record '{}'", reference.name(self.circular[at]).escape_ascii()),
            "its file calls it circular, but reads align across an origin only with `map --circular`",
        );
    }

    /// The genes of a GenBank or EMBL file, each after the index of its record.
    pub(crate) fn genes(&self) -> &[(usize, CodingSequence)] {
        &self.genes
    }

    /// Each record's name and number of letters.
    pub(crate) fn lengths(&self) -> impl Iterator<Item = (&[u8], usize)> + Clone {
        let reference = self.index.reference();
        (0..reference.len()).map(|record| (reference.name(record), reference.length(record)))
    }
}

/// Says where the first two records with one name are: by their `lines`, if those are known.
fn duplicate_name(reference: &Reference, origin: &Origin, lines: &[u64]) -> Option<String> {
    let place = |record: usize| match lines.get(record) {
        Some(line) => format!("line {line}"),
        None => format!("record {}", record + 1),
    };
    let mut seen = HashMap::new();
    (0..reference.len()).find_map(|record| {
        let name = reference.name(record);
        let [first, second] = [seen.insert(name, record)?, record].map(place);
        let name = name.escape_ascii();
        Some(format!("{origin}: two records are named '{name}' ({first}; {second})"))
    })
}

/// Indexes a reference, and reports that as a job of its own.
fn build(reference: Reference, runner: &Runner) -> Index {
    let letters = Estimate::About(reference.total_letters() as f64);
    runner.start(|| {
        Forecast::new(WorkUnit::IndexedBases, letters, INDEXED_PER_SECOND, runner.threads())
    });
    match runner.progress() {
        Some(progress) => Index::with_progress(reference, progress),
        None => Index::new(reference),
    }
}

/// The reference. Only one record at a time is held beside it.
fn read(source: Source, runner: &Runner) -> Result<(Reference, RecordNotes)> {
    source.require_records()?;
    let (origin, scoring) = (source.origin().clone(), Scoring::dna());
    let (mut notes, mut outcome) = (RecordNotes::default(), Result::<()>::Ok(()));
    // Memory is tested while reading, so that an error names the record at which it runs out.
    let (mut letters, mut checked_letters) = (0, 0);
    let checked = source.enumerate().map(|(index, record)| {
        let record = runner.check_cancelled().and(record)?;
        if record.sequence().par_chunks(BLOCK).any(|block| scoring.encode(block).is_err()) {
            origin.encode(&record, &scoring)?;
        }
        letters += record.sequence().len();
        if letters > checked_letters {
            checked_letters = letters + letters / MEMORY_TEST_STEP;
            memory::require(memory::for_indexing(checked_letters), &origin, &record)?;
        }
        notes.lines.extend(record.line());
        notes.genes.extend(record.coding_sequences().iter().map(|gene| (index, gene.clone())));
        notes.circular.extend(record.is_circular().then_some(index));
        Ok((record.name().to_vec(), Letters(record)))
    });
    let reference = Reference::new(
        checked.map_while(|record| record.map_err(|error| outcome = Err(error)).ok()),
    );
    outcome?;
    match reference.map_err(|error| Error::at(&origin, error))? {
        empty if empty.total_letters() == 0 => {
            Err(Error::Data(format!("{origin} holds no letters")))
        }
        reference => Ok((reference, notes)),
    }
}

struct Letters(hirsch_fastx::Record);

impl AsRef<[u8]> for Letters {
    fn as_ref(&self) -> &[u8] {
        self.0.sequence()
    }
}
