//! From plain bytes to records.
//!
//! needletail parses FASTQ for as long as each record has four short, clean lines. Every other
//! form, and all FASTA, is parsed line by line: a line of letters is checked with vectors and
//! copied once, straight into the record. Only a line that fails the check is examined byte by
//! byte.

mod bam;
mod draft;
mod fasta;
mod fastq;
mod flat_file;
mod flat_heading;
mod four_line;
mod header;
mod letters;
mod preamble;

use std::io;

use crate::lines::Lines;
use crate::stream::{Stream, from_utf16, peek};
use crate::warning::Repairs;
use crate::{Cause, Record};
use bam::Bam;
use four_line::FourLine;

/// A parse error. `line` is `None` if the error is in the line being read.
pub(crate) struct Fault {
    pub cause: Cause,
    pub line: Option<u64>,
}

impl Cause {
    fn at(self, line: u64) -> Fault {
        Fault { cause: self, line: Some(line) }
    }
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self { cause, line: None }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Cause::Io(error).into()
    }
}

type Result<T> = std::result::Result<T, Fault>;

enum Format {
    Unknown,
    Fasta,
    /// Regular FASTQ. This parser owns the stream, and `Parser::lines` is empty meanwhile.
    FourLine(Box<FourLine>),
    Fastq,
    /// GenBank or EMBL.
    FlatFile,
    /// Unaligned BAM. This parser owns the stream, and `Parser::lines` is empty.
    Bam(Box<Bam>),
}

pub(crate) struct Parser {
    /// Whether every printable character is a letter.
    pub verbatim: bool,
    pub keeps_comments: bool,
    pub keeps_gaps: bool,
    pub keeps_genes: bool,
    pub repairs: Repairs,
    file: String,
    lines: Lines,
    format: Format,
    records: u64,
    /// A FASTQ header that was found at the end of the previous record's quality line, with the
    /// number of that line.
    glued_header: Option<(Vec<u8>, u64)>,
}

impl Parser {
    pub(crate) fn new(file: &str, stream: Stream) -> std::result::Result<Self, Cause> {
        let (magic, stream) = peek(stream, bam::MAGIC.len() as u64)?;
        let (text, format): (Stream, _) = match magic == bam::MAGIC {
            true => (Box::new(io::empty()), Format::Bam(Box::new(Bam::new(stream)?))),
            false => (from_utf16(stream)?, Format::Unknown),
        };
        Ok(Self {
            verbatim: false,
            keeps_comments: false,
            keeps_gaps: false,
            keeps_genes: false,
            repairs: Repairs::default(),
            file: file.to_owned(),
            lines: Lines::new(text, 1),
            format,
            records: 0,
            glued_header: None,
        })
    }

    /// The header, if the input is BAM.
    pub(crate) fn bam_header(&self) -> Option<&bam::Header> {
        if let Format::Bam(bam) = &self.format { Some(&bam.header) } else { None }
    }

    /// The number of the record being read, from 1.
    pub(crate) fn number(&self) -> u64 {
        self.records
    }

    /// The line being read.
    pub(crate) fn line(&self) -> u64 {
        self.lines.line()
    }

    /// Refills `record` with the next record, and returns whether there was one. After an error,
    /// only the record's name is valid.
    #[inline]
    pub(crate) fn read(&mut self, record: &mut Record) -> Result<bool> {
        self.records += 1;
        loop {
            record.clear();
            match &mut self.format {
                Format::Fasta => return self.read_fasta(record),
                Format::Fastq => return self.read_fastq(record),
                Format::FlatFile => return self.read_flat_file(record),
                Format::Bam(bam) => return Ok(bam.read(record, self.keeps_comments)?),
                Format::FourLine(parser) => {
                    if parser.read(record, self.keeps_comments) {
                        return Ok(true);
                    }
                    (self.lines, self.format) = (parser.rest(), Format::Fastq);
                }
                Format::Unknown => {
                    match self.read_preamble(record).inspect_err(|_| record.clear())? {
                        Some(format) => self.format = format,
                        None => {
                            self.format = Format::Fasta;
                            if !record.sequence().is_empty() {
                                return Ok(true);
                            }
                        }
                    }
                }
            }
        }
    }
}
