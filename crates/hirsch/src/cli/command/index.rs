//! `hirsch index`: the index that `map` would build, as a file.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use hirsch::ReferenceSource;
use hirsch::align::Alphabet;
use hirsch::report::Format;

use crate::cli::failure::{Failure, Result};
use crate::cli::options::{NucleotideOptions, RunOptions};
use crate::cli::output::{Output, compression};
use crate::cli::status::{Status, counted};
use crate::cli::warnings::{runner, warn};

const EXAMPLES: &str = "\
Example:
  hirsch index genome.fa.gz -o genome.hix
  hirsch map genome.hix reads.fq.gz -o reads.bam";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Index {
    /// FASTA, GenBank or EMBL, plain or compressed, or an older index; '-' is standard input
    reference: PathBuf,

    /// Write to this file, which appears only if the run succeeds
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    letters: NucleotideOptions,

    #[command(flatten)]
    run: RunOptions,
}

impl Index {
    pub(crate) fn run(&self) -> Result<()> {
        if let Some(extension) = compression(&self.output) {
            let advice = format!("leave .{extension} out of its name");
            return Err(Failure::Usage(format!("an index is not compressed: {advice}")));
        } else if self.output == *"-" && io::stdout().is_terminal() {
            return Err(Failure::usage("an index is binary: write it to a file, or into a pipe"));
        }
        let (status, is_declared) = (Status::new(self.run.quiet), self.letters.are_declared()?);
        self.run.start_threads()?;
        // Like BAM, an index is binary and takes no further compression.
        let mut output = Output::open(Some(&self.output), &[&self.reference], Format::Bam)?;
        let source = ReferenceSource::open(&self.reference, &runner())?;
        if !is_declared {
            source.require_nucleotides()?;
        }
        let indexed = source.load(&status.runner())?;
        if let Some(message) = indexed.duplicate_name_message() {
            warn(format_args!("{message}, so this index cannot be used for SAM or BAM"));
        }
        indexed.warn_if_circular(&[], &runner());
        let (index, failure) = (indexed.index(), output.failure());
        index.write(&mut output).and_then(|()| output.finish()).map_err(failure)?;
        let reference = index.reference();
        let bases = counted(reference.total_letters() as usize, "base", "bases");
        let records = counted(reference.len(), "record", "records");
        status.summarise(&format!("indexed {bases}"), Alphabet::Dna, records, self.run.simd);
        Ok(())
    }
}
