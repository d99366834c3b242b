//! Rendering a batch of records to bytes, independently of other batches, so that threads can share
//! the work.

use crate::mapped::Rank;
use crate::report::Layout;
use crate::{
    Entry, Error, MappedRead, ReadGroup, Record, Report, bed, blast6, fasta, html, paf, sam,
};

/// Renders records one after the other. The bytes do not depend on other batches.
///
/// Its methods may panic if a record's alignment is not one of its two sequences.
#[derive(Debug)]
pub struct Batch<'a> {
    report: &'a Report,
    pub(crate) section: Section,
    scratch: sam::Scratch,
}

/// A finished [`Batch`], ready for the [`Writer`](crate::Writer).
#[derive(Debug, Default)]
pub struct Section {
    pub(crate) bytes: Vec<u8>,
    pub(crate) page: html::Part,
    results: usize,
}

impl Section {
    /// The number of alignments or scores that it was given.
    pub fn results(&self) -> usize {
        self.results
    }
}

impl Report {
    /// An empty batch, to render some of the records.
    pub fn batch(&self) -> Batch<'_> {
        let section = Section { bytes: self.buffers.take(), ..Section::default() };
        Batch { report: self, section, scratch: sam::Scratch::default() }
    }
}

impl Batch<'_> {
    /// Gives this batch's records of `sam` and `bam` one of the report's
    /// [further read groups](crate::ReportBuilder::further_read_groups).
    #[must_use]
    pub fn with_read_group(mut self, read_group: Option<ReadGroup>) -> Self {
        self.scratch.set_read_group(read_group);
        self
    }

    /// Adds one record. In SAM it stands for its query, as the primary or the unmapped record.
    ///
    /// # Errors
    ///
    /// [`Error::Translated`]. Otherwise only SAM and BAM refuse records: [`Error::ReadName`],
    /// [`Error::Reference`], [`Error::Field`].
    pub fn record(&mut self, record: &Record<'_>) -> Result<(), Error> {
        let Report { scoring, layout, format, .. } = self.report;
        if record.translation.is_some() {
            format.check_translated()?;
        }
        let out = &mut self.section.bytes;
        match layout {
            Layout::Pair(pair) => pair.record(record, scoring, out),
            Layout::Table(table) => table.record(record, Rank::ALONE, scoring.alphabet(), out),
            Layout::Scores(table) => {
                table.score([record.query.name, record.target.name], record.alignment.score, out);
            }
            Layout::Chosen(table) => table.record(record, Rank::ALONE, scoring, out),
            Layout::ChosenScores(table) => {
                table.score([record.query.name, record.target.name], record.alignment.score, out);
            }
            Layout::Fasta => fasta::record(record, out),
            Layout::Blast6 => blast6::record(record, out),
            Layout::Paf { eqx } => paf::record(record, Rank::ALONE, scoring.alphabet(), *eqx, out),
            Layout::Bed => bed::record(record, out),
            Layout::Sam(sam) => sam.query(&record.query, &[*record], &mut self.scratch, out)?,
            Layout::Html(page) => page.record(record, scoring, &mut self.section.page),
        }
        self.section.results += 1;
        Ok(())
    }

    /// Adds all the records of one query, of which there may be none.
    ///
    /// SAM makes the first of the best ones primary, or keeps the query as unmapped. `html` counts
    /// the queries without a hit.
    ///
    /// # Errors
    ///
    /// As for [`record`](Self::record).
    pub fn query(&mut self, query: &Entry<'_>, records: &[Record<'_>]) -> Result<(), Error> {
        match &self.report.layout {
            Layout::Sam(sam) => {
                self.section.results += records.len();
                return sam.query(query, records, &mut self.scratch, &mut self.section.bytes);
            }
            Layout::Html(_) => self.section.page.summary.count_query(!records.is_empty()),
            _ => {}
        }
        records.iter().try_for_each(|record| self.record(record))
    }

    /// Adds a mapped read, with its MAPQ, its upper bound and all its records.
    ///
    /// # Errors
    ///
    /// As for [`record`](Self::record).
    pub fn read(&mut self, read: &MappedRead<'_>) -> Result<(), Error> {
        let (alphabet, out) = (self.report.scoring.alphabet(), &mut self.section.bytes);
        let mut ranked = read.ranked(|_| true);
        match &self.report.layout {
            Layout::Html(page) => page.read(read, &self.report.scoring, &mut self.section.page),
            Layout::Sam(sam) => sam.read(read, &mut self.scratch, out)?,
            Layout::Paf { eqx } => {
                ranked.for_each(|(record, rank)| paf::record(record, rank, alphabet, *eqx, out));
            }
            Layout::Table(table) => {
                ranked.for_each(|(record, rank)| table.record(record, rank, alphabet, out));
            }
            Layout::Chosen(table) => {
                let scoring = &self.report.scoring;
                ranked.for_each(|(record, rank)| table.record(record, rank, scoring, out));
            }
            _ => return ranked.try_for_each(|(record, _)| self.record(record)),
        }
        self.section.results += read.records.len() + read.supplementary.len();
        Ok(())
    }

    /// Adds both reads of a pair. SAM needs the two to have one name; it links them, and flags
    /// their primary records if the pair `is_proper`.
    ///
    /// # Errors
    ///
    /// As for [`record`](Self::record).
    pub fn pair(&mut self, reads: [&MappedRead<'_>; 2], is_proper: bool) -> Result<(), Error> {
        let Layout::Sam(sam) = &self.report.layout else {
            return reads.into_iter().try_for_each(|read| self.read(read));
        };
        self.section.results +=
            reads.iter().map(|read| read.records.len() + read.supplementary.len()).sum::<usize>();
        sam.pair(reads, is_proper, &mut self.scratch, &mut self.section.bytes)
    }

    /// Adds a score that has no alignment, by the names of its query and its target.
    ///
    /// # Errors
    ///
    /// [`Error::NeedsAlignments`] unless the report is of
    /// [scores only](crate::ReportBuilder::scores_only).
    pub fn score(&mut self, query: &[u8], target: &[u8], score: i64) -> Result<(), Error> {
        let out = &mut self.section.bytes;
        match &self.report.layout {
            Layout::Scores(table) => table.score([query, target], score, out),
            Layout::ChosenScores(table) => table.score([query, target], score, out),
            _ => return Err(Error::NeedsAlignments(self.report.format)),
        }
        self.section.results += 1;
        Ok(())
    }

    /// Ends the batch. BAM is compressed here, so that the threads share that work too.
    pub fn finish(mut self) -> Section {
        if let Layout::Sam(sam) = &self.report.layout {
            self.section.bytes = sam.pack(self.section.bytes, &self.report.buffers);
        }
        self.section
    }
}
