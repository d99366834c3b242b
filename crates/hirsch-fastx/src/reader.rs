//! From a file or a pipe to records.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::{fmt, mem};

use crate::decompress::decompress;
use crate::parse::Parser;
use crate::stream::Meter;
use crate::{Cause, Error, Record, Repair, Warning};

/// Reads records in order, as an iterator or into a reused [`Record`]. An error ends the reading.
///
/// Compressed input is decompressed ahead, on a thread that the reader starts.
pub struct Reader {
    name: String,
    parser: Parser,
    finished: bool,
    is_phred64: bool,
    /// The record that the iterator parses into, so that its buffers are reused.
    scratch: Record,
    meter: Arc<Meter>,
    file_size: Option<u64>,
}

impl Reader {
    /// Opens a file or a named pipe.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, and as [`new`](Self::new).
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::new(&name, error))?;
        let file_size = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        Ok(Self { file_size, ..Self::new(&name, file)? })
    }

    /// Reads from any source of bytes, which errors will call `name`. It need not be buffered.
    ///
    /// # Errors
    ///
    /// If the first bytes, or the header of BAM, cannot be read. An empty input is valid.
    pub fn new(name: &str, input: impl Read + Send + 'static) -> Result<Self, Error> {
        let meter = Arc::default();
        let parser = decompress(Box::new(input), &meter)
            .map_err(Cause::from)
            .and_then(|stream| Parser::new(name, stream))
            .map_err(|cause| Error::new(name, cause))?;
        Ok(Self {
            name: name.to_owned(),
            parser,
            finished: false,
            is_phred64: false,
            scratch: Record::default(),
            meter,
            file_size: None,
        })
    }

    /// Reads the sequences as free text, in which blanks, digits and punctuation are letters too.
    ///
    /// ```
    /// let mut reader = hirsch_fastx::Reader::new("in", &b">a\nto be, or\n"[..])?.verbatim();
    /// assert_eq!(reader.next().unwrap()?.sequence(), b"to be, or");
    /// # Ok::<(), hirsch_fastx::Error>(())
    /// ```
    #[must_use]
    pub fn verbatim(mut self) -> Self {
        self.parser.verbatim = true;
        self
    }

    /// Keeps what follows the name in each header.
    ///
    /// ```
    /// let text = b"@a BC:Z:AC \nT\n+\nI\n@b\ttwo words\nT\nT\n+\nII\n";
    /// let mut reader = hirsch_fastx::Reader::new("in", &text[..])?.with_comments();
    /// assert_eq!(reader.next().unwrap()?.comment(), b"BC:Z:AC");
    /// assert_eq!(reader.next().unwrap()?.comment(), b"two words");
    /// # Ok::<(), hirsch_fastx::Error>(())
    /// ```
    #[must_use]
    pub fn with_comments(mut self) -> Self {
        self.parser.keeps_comments = true;
        self
    }

    /// Keeps the gaps of aligned FASTA, each as `-`.
    #[must_use]
    pub fn with_gaps(mut self) -> Self {
        self.parser.keeps_gaps = true;
        self
    }

    /// Keeps the [coding sequences](Record::coding_sequences) of GenBank and EMBL entries.
    #[must_use]
    pub fn with_genes(mut self) -> Self {
        self.parser.keeps_genes = true;
        self
    }

    /// Reads FASTQ qualities as Phred+64, which Illumina wrote until 2011, and converts them to
    /// Phred+33.
    ///
    /// ```
    /// let mut reader = hirsch_fastx::Reader::new("in", &b"@a\nAC\n+\nhB\n"[..])?.with_phred64();
    /// assert_eq!(reader.next().unwrap()?.quality(), Some(&b"I#"[..]));
    /// # Ok::<(), hirsch_fastx::Error>(())
    /// ```
    #[must_use]
    pub fn with_phred64(self) -> Self {
        Self { is_phred64: !self.is_bam(), ..self }
    }

    /// Whether the input is BAM.
    pub fn is_bam(&self) -> bool {
        self.parser.bam_header().is_some()
    }

    /// The `@RG` lines of the header of BAM. Other formats have none.
    pub fn read_groups(&self) -> &[String] {
        self.parser.bam_header().map_or(&[], |header| &header.read_groups)
    }

    /// The lines of the header of BAM that say where its reads come from, byte for byte: `@RG`,
    /// `@PG` and `@CO`. Other formats have none.
    pub fn header_lines(&self) -> &[Vec<u8>] {
        self.parser.bam_header().map_or(&[], |header| &header.lines)
    }

    /// The name by which error messages refer to the input.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How much of a regular file has been read, from 0 to 1. This runs ahead of the records by
    /// what is buffered. A pipe has no known size.
    pub fn fraction_read(&self) -> Option<f64> {
        let size = self.file_size.filter(|&size| size > 0)?;
        Some((self.meter.bytes.load(Ordering::Relaxed) as f64 / size as f64).min(1.0))
    }

    /// The warnings that have arisen since the last call. Each kind arises once in an input.
    ///
    /// ```
    /// let mut reader = hirsch_fastx::Reader::new("in", &b">a\nA--C\n"[..])?;
    /// assert_eq!(reader.next().unwrap()?.sequence(), b"AC");
    /// let warning = reader.take_warnings().next().unwrap();
    /// assert_eq!(warning.to_string(), "in: line 2: gap characters ('-', '.') are left out");
    /// # Ok::<(), hirsch_fastx::Error>(())
    /// ```
    pub fn take_warnings(&mut self) -> impl Iterator<Item = Warning> {
        self.parser.repairs.take(&self.name)
    }

    /// Refills `record` with the next record, and tells whether there was one.
    ///
    /// ```
    /// use hirsch_fastx::{Reader, Record};
    ///
    /// let mut reader = Reader::new("reads.fq", &b"@a\nACG\n+\nIII\n@b\nT\n+\nI\n"[..])?;
    /// let (mut record, mut letters) = (Record::default(), 0);
    /// while reader.read_record(&mut record)? {
    ///     letters += record.sequence().len();
    /// }
    /// assert_eq!(letters, 4);
    /// # Ok::<(), hirsch_fastx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the input cannot be read, or the record is malformed.
    pub fn read_record(&mut self, record: &mut Record) -> Result<bool, Error> {
        if self.finished {
            return Ok(false);
        }
        let (cause, line) = match self.parser.read(record) {
            Ok(true) if !self.is_phred64 => return Ok(true),
            Ok(true) => match record.convert_phred64() {
                Ok(()) => return Ok(true),
                Err(quality) => (Cause::NotPhred64(quality), record.line()),
            },
            Ok(false) => match self.meter.lacks_end_marker.load(Ordering::Relaxed) {
                true if self.is_bam() => (Cause::UnfinishedBam, None),
                lacks_end_marker => {
                    if lacks_end_marker {
                        self.parser.repairs.note(Repair::MissingEndMarker, None);
                    }
                    self.finished = true;
                    return Ok(false);
                }
            },
            Err(fault) => (fault.cause, fault.line),
        };
        let (error, failed) = (Error::new(&self.name, cause), mem::take(record));
        self.finished = true;
        Err(match self.is_bam() {
            true => error.in_read(self.parser.number(), failed.name()),
            false => error.at(line.unwrap_or(self.parser.line()), failed.name()),
        })
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut record = mem::take(&mut self.scratch);
        let next = self.read_record(&mut record).map(|found| found.then(|| record.detach()));
        self.scratch = record;
        next.transpose()
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("name", &self.name).finish_non_exhaustive()
    }
}
