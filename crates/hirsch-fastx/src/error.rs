//! What went wrong, and where.

use std::{fmt, io};

/// The most bytes of a record's name that a message shows.
const SHOWN_NAME: usize = 200;

/// Why an input was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The input could not be opened, read or decompressed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The input is in the named format, which is not read.
    #[error("this is {0} data; only FASTA, FASTQ, GenBank, EMBL and unaligned BAM are read")]
    Unsupported(&'static str),
    /// The input is HTML or XML, as a failed download often is.
    #[error("this is a web page, not FASTA or FASTQ")]
    WebPage,
    /// The input has no header, and holds this byte, which is no letter.
    #[error("not FASTA or FASTQ: found {} before any '>' or '@' line", shown(*.0))]
    UnknownFormat(u8),
    /// A record holds this byte, which has no place there.
    #[error("stray character {}", shown(*.0))]
    Stray(u8),
    /// The input ends inside a record.
    #[error("the file is cut short inside a record")]
    CutShort,
    /// A FASTQ record does not start with `@`.
    #[error("expected a FASTQ header, which starts with '@'")]
    MissingHeader,
    /// A FASTQ record has no `+` line.
    #[error("expected the '+' line of a FASTQ record")]
    MissingSeparator,
    /// A FASTQ record has more or fewer qualities than letters.
    #[error("the quality is not as long as the sequence")]
    QualityLength,
    /// A header has more than 128 MiB.
    #[error("the header is over the limit of 128 MiB")]
    LongHeader,
    /// A sequence has more than 2^31 − 1 letters.
    #[error("the sequence is over the limit of 2^31 - 1 letters")]
    LongSequence,
    /// More than 64 MiB in a row hold nothing but blanks, gaps, numbering and comments.
    #[error("the text without a letter is over the limit of 64 MiB")]
    LongFiller,
    /// A record is within the limits, but the memory for it was denied.
    #[error("there is not enough memory for the sequence")]
    OutOfMemory,
    /// A name has more than 1 MiB.
    #[error("the name is over the limit of 1 MiB")]
    LongName,
    /// The qualities were [declared](crate::Reader::with_phred64) to be Phred+64, but this quality
    /// byte is too low for that encoding.
    #[error("the quality {} is too low for Phred+64", shown(*.0))]
    NotPhred64(u8),
    /// What follows a GenBank or EMBL entry is not the start of another entry.
    #[error("expected the LOCUS or ID line that starts an entry")]
    MissingEntry,
    /// A GenBank or EMBL entry has only annotations, or refers to other entries for its letters.
    #[error("the entry has no sequence; download the full GenBank or EMBL record, or the FASTA")]
    NoSequence,
    /// A GenBank or EMBL entry has more or fewer letters than its first line says.
    #[error("the entry has {found} letters, and says that it has {stated}")]
    Length {
        /// The length that the entry's first line states.
        stated: usize,
        /// The number of letters that the entry has.
        found: usize,
    },
    /// A BAM file holds an aligned read.
    #[error(
        "this BAM is aligned; to get its reads back, run \
         `samtools collate -Ou FILE | samtools fastq`"
    )]
    AlignedBam,
    /// A BAM file's lengths or values make no sense.
    #[error("the BAM data is damaged")]
    DamagedBam,
    /// A BAM file stops between two blocks, without the marker of its end.
    #[error("the BAM data is cut short: its end marker is missing")]
    UnfinishedBam,
}

fn shown(byte: u8) -> String {
    match byte {
        0 => "'\\x00' (a zero byte)".into(),
        _ => format!("'{}'", byte.escape_ascii()),
    }
}

/// A refused input. It prints as `file: line 7: record 'name': cause`.
#[derive(Debug)]
pub struct Error {
    file: String,
    line: Option<u64>,
    /// The read's number, in a format without lines.
    number: Option<u64>,
    record: Option<String>,
    cause: Cause,
}

impl Error {
    pub(crate) fn new(file: &str, cause: impl Into<Cause>) -> Self {
        Self { file: file.to_owned(), line: None, number: None, record: None, cause: cause.into() }
    }

    /// Adds the line, and the record's name unless `name` is empty.
    pub(crate) fn at(self, line: u64, name: &[u8]) -> Self {
        let shown = String::from_utf8_lossy(&name[..name.len().min(SHOWN_NAME)]);
        Self { line: Some(line), record: (!name.is_empty()).then(|| shown.into()), ..self }
    }

    /// Adds the read's number, for a format without lines, and its name unless `name` is empty.
    pub(crate) fn in_read(self, number: u64, name: &[u8]) -> Self {
        Self { line: None, number: Some(number), ..self.at(0, name) }
    }

    /// The 1-based line, if the fault lies in one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.file)?;
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some(number) = self.number {
            write!(f, "read {number}: ")?;
        }
        if let Some(record) = &self.record {
            write!(f, "record '{}': ", record.escape_debug())?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}
