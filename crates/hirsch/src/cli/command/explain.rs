//! `hirsch explain`: the table of one short pair.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};
use hirsch::align::{Aligner, Mode, Scoring, Strands};
use hirsch::fastx::Record;
use hirsch::report::{Entry, ExplanationReport, Format};
use hirsch::{Source, choose_alphabet};

use crate::cli::failure::{Failure, Result};
use crate::cli::options::{
    InputOptions, MetricOptions, ModeOptions, OwnDestinationOptions, RunOptions, ScoringOptions,
    comparer, path_or_letters,
};
use crate::cli::sink::OutputSink;
use crate::describe::describe_mode;

const EXAMPLES: &str = "\
Defaults: --mode global --strand forward --format terminal, and the scoring of `align`.
With a flag of the metric, it explains `distance` instead.

Examples:
  An edit distance, with every way to reach it:
    hirsch explain --literal vintner writers --metric edit --all
  Smith-Waterman on two peptides, as a web page:
    hirsch explain --literal HEAGAWGHEE PAWHEAE --mode local --matrix BLOSUM50 --gap 8 -o table.html
  Gotoh's three tables:
    hirsch explain --literal GATTACA GACA --gap-open 4 --gap 1";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_group("MetricOptions", |group| group.conflicts_with_all(["ModeOptions", "ScoringOptions"])))]
pub(crate) struct Explain {
    /// The query, down the rows: FASTA or FASTQ with one record of up to 200 letters
    #[arg(value_parser = path_or_letters())]
    a: PathBuf,

    /// The target, along the columns
    #[arg(value_parser = path_or_letters())]
    b: PathBuf,

    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    mode: ModeOptions,
    #[command(flatten)]
    scoring: ScoringOptions,
    #[command(flatten)]
    metric: MetricOptions,

    /// List the optimal alignments
    #[arg(long, help_heading = "Output")]
    all: bool,

    /// The most alignments that --all lists
    #[arg(
        long,
        value_name = "N",
        default_value = "100",
        requires = "all",
        help_heading = "Output"
    )]
    #[arg(value_parser = value_parser!(u64).range(1..))]
    limit: u64,

    #[command(flatten)]
    destination: OwnDestinationOptions<FormatName>,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    #[value(alias = "text", alias = "txt")]
    Terminal,
    #[value(alias = "htm")]
    Html,
}

impl Explain {
    pub(crate) fn run(&self) -> Result<()> {
        let format = self.destination.format()?;
        let mut files = self.input.files(&[&self.a, &self.b]);
        files.extend(self.scoring.matrix_path().into_iter().chain(self.metric.costs_path()));
        let mut output =
            OutputSink::open(&self.run, Format::Html, self.destination.output.as_deref(), &files)?
                .output;
        let metric = self.metric.metric()?;
        let sources = [self.input.open(&self.a, "query")?, self.input.open(&self.b, "target")?];

        let (explanation, [query, target], alphabet, settings) = if let Some(metric) = metric {
            let comparer = comparer(metric, &self.input, &sources)?;
            let pair = only_records(sources, comparer.scoring())?;
            let explanation = comparer.explain(pair[0].sequence(), pair[1].sequence())?;
            let settings = vec![("Metric", comparer.metric().to_string())];
            (explanation, pair, comparer.scoring().alphabet(), settings)
        } else {
            let aligner = self.aligner(&sources)?;
            let (mode, scoring) = (describe_mode(aligner.mode()), aligner.scoring());
            let pair = only_records(sources, scoring)?;
            let explanation = aligner.explain(pair[0].sequence(), pair[1].sequence())?;
            let settings = vec![("Mode", mode), ("Scoring", scoring.to_string())];
            (explanation, pair, scoring.alphabet(), settings)
        };

        let listed = if self.all { usize::try_from(self.limit).unwrap_or(usize::MAX) } else { 0 };
        let [query, target] =
            [&query, &target].map(|record| Entry::new(record.name(), record.sequence()));
        let report = ExplanationReport::new(&explanation, query, target)
            .setting("Alphabet", alphabet.to_string())
            .list(listed)
            .colour(output.takes_colour());
        let report = settings
            .into_iter()
            .fold(report, |report, (label, value)| report.setting(label, value));
        let failure = output.failure();
        let written = match format {
            Some(FormatName::Html) => report.write_html(&mut output),
            Some(FormatName::Terminal) | None => report.write_text(&mut output),
        };
        written.and_then(|()| output.finish()).map_err(failure)
    }

    fn aligner(&self, sources: &[Source]) -> Result<Aligner> {
        let scores = self.scoring.scores()?;
        let implied = scores.implied_alphabet();
        let alphabet =
            self.input.alphabet().map_or_else(|| choose_alphabet(sources, implied), Ok)?;
        Aligner::new(scores.build(alphabet)?, self.mode.mode(Mode::Global))
            .with_strands(self.mode.strands(Strands::Forward, alphabet))
            .and_then(|aligner| aligner.with_simd(self.run.simd))
            .map_err(Failure::usage)
    }
}

/// The one record of each input, whose letters the scoring has checked.
fn only_records(sources: [Source; 2], scoring: &Scoring) -> Result<[Record; 2]> {
    let [query, target] =
        sources.map(|mut source| match (source.next().transpose()?, source.next().transpose()?) {
            (Some(record), None) => Ok(source.encode(&record, scoring).map(|_| record)?),
            (None, _) => Err(Failure::Data(format!("{source} holds no sequences"))),
            (_, Some(second)) => {
                Err(Failure::at(source.place(&second), "explain takes one record from each file"))
            }
        });
    Ok([query?, target?])
}
