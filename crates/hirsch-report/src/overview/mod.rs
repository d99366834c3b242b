//! Many samples side by side, as a table and as a page.

mod findings;
mod grid;
mod heat_map;
mod multiqc;
mod page;
mod read_figures;
mod reads;
mod row;
mod table;

use hirsch_align::Scale;

pub use self::findings::{BestHit, Findings, ReadCounts};
use crate::diff::Profile;
use crate::html::markup;

/// The results of one job on many samples.
///
/// ```
/// use hirsch_report::internal::{Findings, Label, Overview, Subject};
///
/// let mut overview = Overview::new(Subject::Patterns(vec![Label::new(b"primer", b"")]));
/// overview.add("bee", "bee.bed", Findings::Counts(vec![(0, 3)]));
/// let mut table = Vec::new();
/// overview.write_table(&mut table)?;
/// assert!(table.ends_with(b"bee\tprimer\t3\tok\tbee.bed\tNA\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Overview {
    subject: Subject,
    scale: Scale,
    settings: Vec<(String, String)>,
    samples: Vec<Sample>,
}

/// What was asked of each sample.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Subject {
    /// The [best hits](Findings::BestHits) of some queries.
    Queries {
        /// The queries.
        queries: Vec<Label>,
        /// Whether the table has a column for the hits' [copies](BestHit::with_copies).
        counts_copies: bool,
    },
    /// The [counts](Findings::Counts) of these patterns.
    Patterns(Vec<Label>),
    /// How the sample's [reads](Findings::Reads) map.
    Reads,
    /// The sample's [differences](Findings::Differences) from records of these names and lengths.
    Genomes(Vec<(Vec<u8>, usize)>),
}

/// The name and the description of a query or a pattern.
#[derive(Debug, Clone)]
pub struct Label {
    name: String,
    description: String,
}

impl Label {
    /// A label. The description may be empty.
    pub fn new(name: &[u8], description: &[u8]) -> Self {
        let name = String::from_utf8_lossy(name).into_owned();
        Self { name, description: markup::description(description) }
    }
}

#[derive(Debug)]
struct Sample {
    name: String,
    /// The report's file name and the findings, or the cause of the sample's failure.
    outcome: Result<(String, Findings), String>,
}

impl Overview {
    /// An overview without samples.
    pub fn new(subject: Subject) -> Self {
        Self { subject, scale: Scale::ONE, settings: Vec::new(), samples: Vec::new() }
    }

    /// Sets the scale of the scores in the samples' findings.
    #[must_use]
    pub fn with_scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// Adds a line to the settings that the page shows.
    #[must_use]
    pub fn setting(mut self, label: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((label.into(), value.into()));
        self
    }

    /// Adds a sample whose `report` is the file of that name beside the page.
    pub fn add(&mut self, sample: &str, report: &str, findings: Findings) {
        let outcome = Ok((report.to_owned(), findings));
        self.samples.push(Sample { name: sample.to_owned(), outcome });
    }

    /// Adds a sample that has no results.
    pub fn add_failure(&mut self, sample: &str, cause: &str) {
        self.samples.push(Sample { name: sample.to_owned(), outcome: Err(cause.to_owned()) });
    }

    /// The name, the report and the profile of each genome that was compared.
    pub fn genomes(&self) -> impl Iterator<Item = (&str, &str, &Profile)> {
        self.samples.iter().filter_map(|sample| match &sample.outcome {
            Ok((report, Findings::Differences(profile))) => {
                Some((&*sample.name, &**report, profile))
            }
            _ => None,
        })
    }

    fn findings(&self) -> impl Iterator<Item = &Findings> {
        self.samples.iter().filter_map(|sample| Some(&sample.outcome.as_ref().ok()?.1))
    }
}
