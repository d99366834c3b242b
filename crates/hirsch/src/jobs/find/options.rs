//! What counts as an occurrence.

use hirsch_align::{Alphabet, Finder, Occurrences, SimdLevel, Strands};
use hirsch_fastx::Record;
use hirsch_report::ReportBuilder;

use crate::describe::{self, counted};
use crate::{Collection, Error, Result, Runner};

/// The pigeonhole filter works if a pattern has at least this many letters for each edit.
const LETTERS_PER_EDIT: usize = 4;

/// The cells that one core covers in a second, to the order of magnitude, with the filter and
/// without.
const FILTERED_CELLS_PER_SECOND: f64 = 1e11;
const UNFILTERED_CELLS_PER_SECOND: f64 = 1e10;

/// What counts as an occurrence of a pattern.
#[derive(Debug, Clone, PartialEq, Eq)]
#[must_use]
pub struct FindOptions {
    max_distance: Option<usize>,
    occurrences: Occurrences,
    indels: bool,
    strands: Option<Strands>,
    simd: SimdLevel,
}

impl FindOptions {
    /// Finds one occurrence at each place where a pattern is within `max_distance` edits. `None`
    /// allows any number, which suits [`Occurrences::Best`].
    pub fn new(max_distance: impl Into<Option<usize>>) -> Self {
        Self {
            max_distance: max_distance.into(),
            occurrences: Occurrences::Loci,
            indels: true,
            strands: None,
            simd: SimdLevel::best(),
        }
    }

    /// Sets which occurrences are reported.
    pub fn occurrences(self, occurrences: Occurrences) -> Self {
        Self { occurrences, ..self }
    }

    /// Sets whether insertions and deletions are allowed, as they are by default, or only
    /// mismatches.
    pub fn indels(self, indels: bool) -> Self {
        Self { indels, ..self }
    }

    /// Sets the strands to look for. The default is both for nucleotides, and else the forward one.
    pub fn strands(self, strands: Strands) -> Self {
        Self { strands: Some(strands), ..self }
    }

    /// Sets the instruction set, which changes no result.
    pub fn simd(self, simd: SimdLevel) -> Self {
        Self { simd, ..self }
    }

    /// The distance that is allowed, in words, such as `at most 2 edits`.
    pub(crate) fn describe_distance(&self) -> String {
        let (one, many) = if self.indels { ("edit", "edits") } else { ("mismatch", "mismatches") };
        match self.max_distance {
            Some(distance) => format!("at most {}", counted(distance as u64, one, many)),
            None => format!("any number of {many}"),
        }
    }

    fn bound(&self) -> usize {
        self.max_distance.unwrap_or(usize::MAX)
    }

    pub(super) fn strands_for(&self, alphabet: Alphabet) -> Strands {
        let default = if alphabet == Alphabet::Dna { Strands::Both } else { Strands::Forward };
        self.strands.unwrap_or(default)
    }

    pub(super) fn finder<'a>(
        &self,
        patterns: impl IntoIterator<Item = &'a Record>,
        alphabet: Alphabet,
    ) -> Result<Finder> {
        Finder::new(patterns.into_iter().map(Record::sequence), alphabet, self.bound())?
            .with_occurrences(self.occurrences)
            .with_indels(self.indels)
            .with_strands(self.strands_for(alphabet))
            .and_then(|finder| finder.with_simd(self.simd))
            .map_err(Error::usage)
    }

    pub(super) fn warn_of_short(&self, patterns: &Collection, runner: &Runner) {
        let lengths = patterns.sequences.iter().map(|pattern| pattern.len());
        let place = |index| patterns.place(index);
        let are_empty = lengths.clone().map(|length| length == 0);
        runner.warn_of_first(are_empty, place, "a pattern without letters occurs nowhere");
        if self.occurrences != Occurrences::Best {
            let are_short = lengths.map(|length| (1..=self.bound()).contains(&length));
            let message = "a pattern of no more than K letters occurs everywhere";
            runner.warn_of_first(are_short, place, message);
        }
    }

    /// One core's speed, to the order of magnitude. The filter needs vectors, and few edits.
    pub(super) fn cells_per_second(&self, patterns: &Collection) -> f64 {
        let edits = self.max_distance.unwrap_or(0);
        let is_filtered = self.simd != SimdLevel::Scalar
            && patterns.sequences.iter().all(|pattern| pattern.len() / LETTERS_PER_EDIT >= edits);
        if is_filtered { FILTERED_CELLS_PER_SECOND } else { UNFILTERED_CELLS_PER_SECOND }
    }

    /// Adds these options to the settings that a report shows.
    pub(super) fn describe(&self, report: ReportBuilder, alphabet: Alphabet) -> ReportBuilder {
        let report = report
            .setting("Report", format!("{:?}", self.occurrences).to_lowercase())
            .setting("Distance", self.describe_distance());
        describe::strands(report, alphabet, self.strands_for(alphabet), "both")
    }
}
