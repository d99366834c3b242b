//! Every place where a pattern occurs within k edits.

mod options;
mod order;
mod patterns;
mod texts;

use std::io::Write;
use std::path::PathBuf;

use hirsch_align::Alignment;
use hirsch_fastx::Record;
use hirsch_report::Format;
use hirsch_report::internal::Rows;

pub use self::options::FindOptions;
use self::order::SearchedTexts;
pub use self::patterns::Patterns;
use self::texts::Texts;
use crate::output::{entry, finish};
use crate::{ReadOptions, ReportOptions, Result, Runner, Shard, Source};

/// Finds every occurrence of some [`Patterns`] in a stream of texts.
///
/// ```
/// use hirsch::align::Alphabet;
/// use hirsch::{FindJob, FindOptions, Patterns, Runner, Source};
///
/// let runner = Runner::new();
/// let pattern = Source::literal("pattern", b"GATTC");
/// let patterns = Patterns::new(pattern, Alphabet::Dna, FindOptions::new(1), &runner)?;
/// let mut places = Vec::new();
/// FindJob::new(&patterns, Source::literal("text", b"GATTCAAAAGACTC"))
///     .for_each(&runner, |hit| Ok(places.push((hit.alignment.target, hit.distance))))?;
/// assert!(places.contains(&(0..5, 0)) && places.contains(&(9..14, 1)));
/// # Ok::<(), hirsch::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a job does nothing until `write` or `for_each`"]
pub struct FindJob<'a> {
    patterns: &'a Patterns,
    texts: Texts,
    shard: Shard,
}

/// One occurrence that a [`FindJob`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PatternHit<'a> {
    /// The pattern's place in [`Patterns::records`].
    pub pattern_index: usize,
    /// The pattern.
    pub pattern: &'a Record,
    /// The text's place among all that the job searches, counted from 0.
    pub text_index: usize,
    /// The text.
    pub text: &'a Record,
    /// The number of edits.
    pub distance: usize,
    /// The whole pattern as the query, and the text as the target. Each edit scores −1.
    pub alignment: Alignment,
}

/// What a [`FindJob`] did.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FindSummary {
    /// The patterns that were looked for.
    pub patterns: usize,
    /// The texts that were searched.
    pub texts: usize,
    /// The occurrences of all patterns.
    pub hits: usize,
    /// The occurrences of each of [`Patterns::records`].
    pub hits_by_pattern: Vec<usize>,
}

impl<'a> FindJob<'a> {
    /// A job over the texts of a source, which must not be empty.
    pub fn new(patterns: &'a Patterns, texts: Source) -> Self {
        Self {
            patterns,
            texts: Texts { first: texts, others: Vec::new() },
            shard: Shard::default(),
        }
    }

    /// Adds files of more texts. Each is opened only when its turn comes.
    pub fn with_files(
        mut self,
        paths: impl IntoIterator<Item = impl Into<PathBuf>>,
        options: ReadOptions,
    ) -> Self {
        self.texts.others.extend(paths.into_iter().map(|path| (path.into(), options)));
        self
    }

    /// Takes only a part of the texts or, for SAM and BAM, of the patterns.
    pub fn with_shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Runs the job, and writes its results. SAM and BAM hold all texts in memory, and come by
    /// pattern; the other formats come by text.
    ///
    /// # Errors
    ///
    /// The first error in input order. Results before it stay written, without the format's footer.
    pub fn write(
        self,
        out: impl Write,
        options: impl Into<ReportOptions>,
        runner: &Runner,
    ) -> Result<FindSummary> {
        let (options, patterns) = (options.into(), self.patterns);
        options.check_columns(Rows::Occurrences)?;
        let report = options.builder(&patterns.scoring).score_name("distance");
        let report = patterns.options.describe(report, patterns.scoring.alphabet());
        if options.format().has_references() {
            return order::write_by_pattern(self, report, out, runner);
        }
        // Tables show the distance. The other formats have scores, of which the higher is better.
        let is_table = options.columns.is_some()
            || matches!(options.format(), Format::Tsv | Format::Csv | Format::Jsonl);
        let report = report.build()?;
        let render = |SearchedTexts { texts, sequences, occurrences }| {
            let mut batch = report.batch();
            for mut found in occurrences {
                if is_table {
                    found.alignment.score = found.distance() as i64;
                }
                let pattern = entry(&patterns.records()[found.pattern]);
                let text = entry(&texts[found.text].1).with_length(sequences[found.text].len());
                batch.record(&hirsch_report::Record::new(pattern, text, &found.alignment))?;
            }
            Ok(batch.finish())
        };
        let mut writer = report.writer(out);
        let summary = order::by_text(self, runner, render, |section| Ok(writer.write(section)?))?;
        finish(writer).map(|()| summary)
    }

    /// Runs the job, and hands each occurrence to `consume`, text by text.
    ///
    /// # Errors
    ///
    /// The first error in input order, from the job or from `consume`.
    pub fn for_each(
        self,
        runner: &Runner,
        mut consume: impl FnMut(PatternHit<'_>) -> Result<()>,
    ) -> Result<FindSummary> {
        let (patterns, mut searched) = (self.patterns.records(), 0);
        order::by_text(self, runner, Ok, |SearchedTexts { texts, occurrences, .. }| {
            let first = searched;
            searched += texts.len();
            occurrences.into_iter().try_for_each(|found| {
                consume(PatternHit {
                    text_index: first + found.text,
                    pattern_index: found.pattern,
                    pattern: &patterns[found.pattern],
                    text: &texts[found.text].1,
                    distance: found.distance(),
                    alignment: found.alignment,
                })
            })
        })
    }
}

impl FindSummary {
    fn new(patterns: &Patterns) -> Self {
        let patterns = patterns.records().len();
        Self { patterns, texts: 0, hits: 0, hits_by_pattern: vec![0; patterns] }
    }

    /// Adds occurrences, each given as a pattern's index and a number.
    fn count(&mut self, counts: Vec<(usize, usize)>) {
        for (pattern, hits) in counts {
            self.hits += hits;
            self.hits_by_pattern[pattern] += hits;
        }
    }
}
