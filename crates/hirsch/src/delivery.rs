//! What every command does with its results: computes them in order, writes them, and says so.

use std::path::Path;

use hirsch_align::Scoring;
use hirsch_report::{Batch, Format, Report, ReportBuilder};

use crate::failure::{Failure, Result};
use crate::options::RunOptions;
use crate::output::Output;
use crate::pipeline;
use crate::status::Status;

/// An open output, and the status line beside it.
pub(crate) struct Delivery {
    pub format: Format,
    pub status: Status,
    pub output: Output,
    command_line: String,
}

impl Delivery {
    /// Starts the threads, and opens an output that is none of the `inputs`.
    pub(crate) fn start(
        run: &RunOptions,
        format: Format,
        path: Option<&Path>,
        inputs: &[&Path],
    ) -> Result<Self> {
        let status = Status::new(run.quiet);
        run.start_threads()?;
        if inputs.iter().filter(|&&path| path == "-").count() > 1 {
            return Err(Failure::usage("standard input ('-') can be read only once"));
        }
        let words: Vec<_> =
            std::env::args_os().map(|it| it.to_string_lossy().into_owned()).collect();
        let output = Output::open(path, inputs, format)?;
        Ok(Self { format, status, output, command_line: words.join(" ") })
    }

    /// One of many outputs, which shows no status of its own. The threads must have been started.
    pub(crate) fn silent(format: Format, output: Output, command_line: String) -> Self {
        Self { format, status: Status::new(true), output, command_line }
    }

    /// A report in this format, coloured if it is for a terminal.
    pub(crate) fn report(&self, scoring: &Scoring) -> ReportBuilder {
        let report = Report::builder(self.format, scoring).command_line(&self.command_line);
        report.colour(self.output.takes_colour())
    }

    /// Computes and writes every chunk. `summarise` is given the number of results.
    pub(crate) fn run<C: Send>(
        self,
        report: &Report,
        chunks: impl Iterator<Item = Result<C>> + Send,
        compute: impl Fn(C, &mut Batch<'_>) -> Result<()> + Sync,
        summarise: impl FnOnce(Status, usize),
    ) -> Result<()> {
        let Self { output, status, .. } = self;
        let (shares_terminal, failure) = (output.is_terminal(), output.failure());
        let (mut writer, mut results) = (report.writer(output), 0);
        pipeline::run(
            chunks,
            |chunk| {
                let mut batch = report.batch();
                compute(chunk, &mut batch)?;
                Ok(batch.finish())
            },
            |section| {
                results += section.results();
                let write = || writer.write(section).map_err(&failure);
                if shares_terminal { status.suspend(write) } else { write() }
            },
        )?;
        status.suspend(|| writer.finish().and_then(Output::finish)).map_err(failure)?;
        summarise(status, results);
        Ok(())
    }
}
