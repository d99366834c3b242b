//! Opening a file as a source.

use std::io;
use std::ops::RangeInclusive;
use std::path::Path;

use hirsch_fastx::{Reader, Record};

use super::{ReadOptions, Source};
use crate::{Result, Runner, WarningKind};

/// Every quality of Phred+64 is in this range. A Phred+33 file whose qualities reach into
/// [`PHRED64_HIGHEST`] also has some outside this range.
const PHRED64_ALL: RangeInclusive<u8> = b';'..=b'i';
/// The highest quality of a file in Phred+64 is in this range.
const PHRED64_HIGHEST: RangeInclusive<u8> = b'T'..=b'i';

impl Source {
    /// Opens FASTA, FASTQ, GenBank, EMBL or unaligned BAM, plain or compressed. The path `-` is
    /// standard input. [`ReadOptions`] has more choices.
    ///
    /// The file's warnings go to `runner`. Reading stops if the runner's token is cancelled.
    ///
    /// # Errors
    ///
    /// [`Error::Read`](crate::Error::Read) if it cannot be opened, or its first records are broken.
    pub fn open(path: impl AsRef<Path>, runner: &Runner) -> Result<Self> {
        ReadOptions::default().open(path, runner)
    }
}

impl ReadOptions {
    /// As [`Source::open`], with these options.
    ///
    /// # Errors
    ///
    /// As [`Source::open`].
    pub fn open(self, path: impl AsRef<Path>, runner: &Runner) -> Result<Source> {
        let path = path.as_ref();
        let mut reader = match path {
            path if path == "-" => Reader::new("standard input", io::stdin())?,
            path => Reader::from_path(path)?,
        };
        if self.verbatim {
            reader = reader.verbatim();
        }
        if self.gaps {
            reader = reader.with_gaps();
        }
        if self.phred64 {
            reader = reader.with_phred64();
        }
        if self.comments || reader.is_bam() {
            reader = reader.with_comments();
        }
        let mut source = Source::from_reader(reader, runner)?;
        // A name under `/dev` or `/proc` may stand for an open file, which has been read already.
        let is_special = path == "-" || path.starts_with("/dev") || path.starts_with("/proc");
        source.file = (!is_special && path.is_file()).then(|| (path.to_owned(), self));
        if !self.phred64 && !source.origin().is_bam && looks_like_phred64(&source) {
            let message = "the qualities look like Phred+64; --phred64 converts them";
            runner.warn(WarningKind::Phred64, format_args!("{source}: {message}"));
        }
        Ok(source)
    }
}

fn looks_like_phred64(source: &Source) -> bool {
    let qualities = source.sample().filter_map(Record::quality).flatten();
    qualities.clone().all(|quality| PHRED64_ALL.contains(quality))
        && qualities.max().is_some_and(|highest| PHRED64_HIGHEST.contains(highest))
}
