//! Many samples side by side, as a table and as a page.

mod findings;
mod grid;
mod page;
mod table;

pub use self::findings::{BestHit, Findings, ReadCounts};

/// The results of one job on many samples.
///
/// ```
/// use hirsch_report::internal::{Findings, Overview, Subject};
///
/// let mut overview = Overview::new(Subject::Patterns(vec!["primer".into()]));
/// overview.add("bee", "bee.bed", Findings::Counts(vec![(0, 3)]));
/// let mut table = Vec::new();
/// overview.write_table(&mut table)?;
/// assert!(table.ends_with(b"bee\tprimer\t3\tok\tbee.bed\tNA\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Overview {
    subject: Subject,
    settings: Vec<(String, String)>,
    samples: Vec<Sample>,
}

/// What was asked of each sample.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Subject {
    /// The [best hits](Findings::BestHits) of the queries with these names.
    Queries(Vec<String>),
    /// The [counts](Findings::Counts) of the patterns with these names.
    Patterns(Vec<String>),
    /// How the sample's [reads](Findings::Reads) map.
    Reads,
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
        Self { subject, settings: Vec::new(), samples: Vec::new() }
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

    fn findings(&self) -> impl Iterator<Item = &Findings> {
        self.samples.iter().filter_map(|sample| Some(&sample.outcome.as_ref().ok()?.1))
    }
}
