//! An open output, with the status line that shares the terminal with it.

use std::io::{self, Write};
use std::path::Path;

use hirsch::report::Format;
use hirsch::{BamIndex, ReportOptions, Runner, SortOptions};

use crate::cli::failure::{Failure, Result};
use crate::cli::options::{AlignmentOptions, Defaults, RunOptions};
use crate::cli::output::Output;
use crate::cli::status::Status;
use crate::cli::{memory_cap, provenance};

/// Where one job's results go.
pub(crate) struct OutputSink {
    pub output: Output,
    format: Format,
    status: Status,
    command_line: String,
}

impl OutputSink {
    /// Starts the threads, and opens an output that is none of the `inputs`.
    pub(crate) fn open(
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
        let arguments = super::ARGUMENTS.get().into_iter().flatten();
        let words = Vec::from_iter(arguments.map(|word| word.to_string_lossy()));
        let output = Output::open(path, inputs, format)?;
        Ok(Self { format, status, output, command_line: words.join(" ") })
    }

    /// One of many outputs, with the status that all of them share. The threads must have been started.
    pub(crate) fn of_sample(
        format: Format,
        output: Output,
        command_line: String,
        status: Status,
    ) -> Self {
        Self { format, status, output, command_line }
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// The options of a report on these files, queries first. It is coloured for a terminal.
    pub(crate) fn report(&self, files: &[&Path]) -> ReportOptions {
        let report = ReportOptions::new(self.format).command_line(&self.command_line);
        provenance::inputs(report.colour(self.output.takes_colour()), files)
    }

    /// Runs `job` on the output, and completes the output. Returns the job's summary, and the
    /// status line to show it on.
    pub(crate) fn write<T>(
        self,
        job: impl FnOnce(&mut dyn Write, &Runner) -> hirsch::Result<T>,
    ) -> Result<(T, Status)> {
        self.write_with_index(|out, runner| Ok((job(out, runner)?, None)))
    }

    /// Where and when sorting spills: into `TMPDIR` if that is set, and else beside the output.
    pub(crate) fn sort_options(&self) -> SortOptions {
        let options = SortOptions::default().memory(memory_cap::for_sorting());
        let has_own_folder = std::env::var_os("TMPDIR").is_some_and(|folder| !folder.is_empty());
        match self.output.folder() {
            Some(folder) if !has_own_folder => options.folder(folder),
            _ => options,
        }
    }

    /// As [`write`](Self::write), for a job that may also return the index of its BAM.
    pub(crate) fn write_with_index<T>(
        self,
        job: impl FnOnce(&mut dyn Write, &Runner) -> hirsch::Result<(T, Option<BamIndex>)>,
    ) -> Result<(T, Status)> {
        let Self { mut output, status, .. } = self;
        let (runner, failure) = (status.runner(), output.failure());
        let outcome = match output.is_terminal() {
            true => job(&mut BesideBar { output: &mut output, status: &status }, &runner),
            false => job(&mut output, &runner),
        };
        let (summary, index) = outcome.map_err(|error| match error {
            hirsch::Error::Write(error) => failure(error),
            other => other.into(),
        })?;
        if index.is_some() && output.folder().is_none() {
            status.note("no index is written beside a stream; -o FILE gives one");
        }
        status.suspend(|| output.finish_with(index.as_ref())).map_err(failure)?;
        Ok((summary, status))
    }
}

/// Writes to the terminal, and hides the progress bar meanwhile.
struct BesideBar<'a> {
    output: &'a mut Output,
    status: &'a Status,
}

impl Write for BesideBar<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.status.suspend(|| self.output.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.status.suspend(|| self.output.flush())
    }
}

impl AlignmentOptions {
    /// Checks what can be checked without reading, starts the threads and opens the output.
    pub(crate) fn open_sink(&self, defaults: Defaults, arguments: &[&Path]) -> Result<OutputSink> {
        let format = self.output.format(defaults.format)?;
        let mut files = self.input.files(arguments);
        files.extend(self.scoring.matrix_path());
        let sink = OutputSink::open(&self.run, format, self.output.destination.path(), &files)?;
        self.scoring.check_format(format)?;
        Ok(sink)
    }

    pub(crate) fn report(&self, sink: &OutputSink, arguments: &[&Path]) -> ReportOptions {
        sink.report(&self.input.files(arguments))
            .eqx(self.output.cigar.eqx)
            .columns(self.output.columns.list())
    }
}
