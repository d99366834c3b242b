//! Writing the differences of one sample after the other.

use std::collections::HashSet;
use std::io::{self, Write};

use super::{Differences, FIGURES, Genome, alignment, matrix, page, vcf};
use crate::Error;
use crate::sam::is_standard_reference_name;
use crate::table::{Dialect, Table};

/// How the differences of samples from a reference are laid out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiffFormat {
    /// A header line, and a line of figures for each sample.
    Tsv,
    /// The same for spreadsheets.
    Csv,
    /// The same as one JSON object to a line.
    Jsonl,
    /// The variants, with a haploid genotype for each sample.
    Vcf,
    /// The reference, and a row of its length for each sample.
    Fasta,
    /// The matrix of SNPs between each two samples.
    Phylip,
    /// One self-contained web page.
    Html,
}

/// Tables and `fasta` are written as the samples come. The other formats hold them until the end.
#[derive(Debug)]
pub struct DiffWriter<'a, W> {
    format: DiffFormat,
    genome: &'a Genome<'a>,
    out: W,
    table: Option<Table>,
    /// What is written before the first sample, so that nothing is if that one fails.
    header: Vec<u8>,
    reference_row: Vec<u8>,
    /// The names that are taken, in a format that needs each to be distinct.
    names: Option<HashSet<String>>,
    held: Vec<Differences>,
}

impl<'a, W: Write> DiffWriter<'a, W> {
    /// Starts a report.
    ///
    /// # Errors
    ///
    /// [`Error::Name`] if VCF cannot hold the name of a record.
    pub fn new(format: DiffFormat, genome: &'a Genome<'a>, out: W) -> Result<Self, Error> {
        let dialect = match format {
            DiffFormat::Tsv => Some(Dialect::Tsv),
            DiffFormat::Csv => Some(Dialect::Csv),
            DiffFormat::Jsonl => Some(Dialect::Jsonl),
            _ => None,
        };
        let table =
            dialect.map(|dialect| Table::of_columns(dialect, [&["sample"], &FIGURES[..]].concat()));
        let mut header = table.as_ref().map(Table::header).unwrap_or_default();
        let mut reference_row = Vec::new();
        if format == DiffFormat::Fasta {
            reference_row = alignment::reference_row(genome);
            header = alignment::record(&alignment::reference_name(genome), &reference_row);
        } else if format == DiffFormat::Vcf {
            let mut seen = HashSet::new();
            for &(name, _) in &genome.records {
                let refuse = |cause| Err(Error::Name(String::from_utf8_lossy(name).into(), cause));
                if !is_standard_reference_name(name) || name.starts_with(b"#") {
                    return refuse("of the reference has a character that VCF forbids there");
                } else if !seen.insert(name) {
                    return refuse("is that of two records of the reference, which VCF forbids");
                }
            }
        }
        let names = (table.is_none() && format != DiffFormat::Html).then(HashSet::new);
        Ok(Self { format, genome, out, table, header, reference_row, names, held: Vec::new() })
    }

    /// Gives a sample the name that this format has for it. Call it before [`add`](Self::add).
    ///
    /// # Errors
    ///
    /// [`Error::Name`] if the format needs distinct names, and an earlier sample has that one.
    pub fn admit(&mut self, mut sample: Differences) -> Result<Differences, Error> {
        let Some(names) = &mut self.names else { return Ok(sample) };
        // Trees take these names, and Newick has its own use for some punctuation.
        let is_for_trees = self.format != DiffFormat::Vcf;
        let is_forbidden = |character: char| {
            character.is_control()
                || is_for_trees && (character.is_whitespace() || "()[]:;,'".contains(character))
        };
        sample.sample = sample.sample.replace(is_forbidden, "_");
        if self.format == DiffFormat::Fasta
            && sample.sample == alignment::reference_name(self.genome)
        {
            sample.sample += "_sample";
        }
        match names.insert(sample.sample.clone()) {
            true => Ok(sample),
            false => {
                Err(Error::Name(sample.sample, "is that of two samples, which this format forbids"))
            }
        }
    }

    /// Adds a sample.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn add(&mut self, sample: Differences) -> io::Result<()> {
        let mut bytes = std::mem::take(&mut self.header);
        if let Some(table) = &self.table {
            let mut row = table.row(&mut bytes);
            row.description(sample.sample.as_bytes());
            for figure in sample.profile.figures() {
                row.optional(figure, |figure, out| out.extend(figure.bytes()));
            }
            row.end();
        } else if self.format == DiffFormat::Fasta {
            let row = alignment::sample_row(&self.reference_row, &sample.profile);
            bytes.extend(alignment::record(&sample.sample, &row));
        } else if self.format == DiffFormat::Vcf {
            self.held.push(sample);
        } else {
            self.held.push(Differences { variants: Vec::new(), ..sample });
        }
        self.out.write_all(&bytes)
    }

    /// Ends the report. A page shows the `settings`, each as a label and a value.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn finish(self, settings: &[(String, String)]) -> io::Result<()> {
        let Self { genome, mut out, held, .. } = self;
        match self.format {
            DiffFormat::Vcf => vcf::write(genome, &held, &mut out),
            DiffFormat::Phylip => matrix::write(genome, &held, &mut out),
            DiffFormat::Html => out.write_all(page::render(genome, &held, settings).as_bytes()),
            _ => out.write_all(&self.header),
        }?;
        out.flush()
    }
}
