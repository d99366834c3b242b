//! What standard error shows besides errors: warnings, a notice, progress and a summary.

use std::fmt::{Arguments, Display};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use hirsch_align::{Aligner, Alphabet, Scoring, SimdLevel};
use hirsch_fastx::Record;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use crate::input::Estimate;

const LONG_JOB_SECONDS: f64 = 60.0;

/// A pair with fewer cells is done too soon to be worth a forecast.
const LONG_PAIR_CELLS: f64 = 1e11;

/// Writes one line. A closed standard error is no reason to stop.
pub(crate) fn say(line: Arguments<'_>) {
    let _ = io::stderr().write_all(format!("hirsch: {line}\n").as_bytes());
}

pub(crate) fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

/// Warns once, however many items are `affected`. `place` names one by its index.
pub(crate) fn warn_of_first(
    affected: impl Iterator<Item = bool>,
    place: impl Fn(usize) -> String,
    message: &str,
) {
    let mut affected = affected.enumerate().filter(|&(_, is_affected)| is_affected);
    if let Some((first, _)) = affected.next() {
        match affected.count() {
            0 => warn(format_args!("{}: {message}", place(first))),
            more => warn(format_args!("{}, and {more} more: {message}", place(first))),
        }
    }
}

/// Why a local aligner has no E-values.
pub(crate) fn no_statistics(aligner: &Aligner) -> String {
    match aligner.scoring() {
        scoring if scoring.alphabet() == Alphabet::Text => "text has no statistics".to_owned(),
        scoring => format!("the scoring ({scoring}) is too generous to have local statistics"),
    }
}

/// A number with its noun: "1 pair", "1,200 pairs".
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", HumanCount(count as u64), if count == 1 { one } else { many })
}

/// The state of one run, as the user sees it.
pub(crate) struct Status {
    quiet: bool,
    started: Instant,
    /// The part of the table cells that are expected to be filled.
    pub share: f64,
    bar: Option<ProgressBar>,
}

impl Status {
    pub(crate) fn new(quiet: bool) -> Self {
        Self { quiet, started: Instant::now(), share: 1.0, bar: None }
    }

    /// Takes the first pair as typical: long, similar sequences skip most of their table.
    pub(crate) fn foresee(&mut self, aligner: &Aligner, first: Option<[&Record; 2]>) {
        let Some(pair) = first.filter(|_| !self.quiet) else { return };
        let cells: f64 = pair.iter().map(|record| record.sequence().len() as f64).product();
        if cells > LONG_PAIR_CELLS
            && let [Ok(query), Ok(target)] =
                pair.map(|record| aligner.scoring().encode(record.sequence()))
            && let Ok(expected) = aligner.expected_cells(&query, &target)
        {
            self.share = expected as f64 / cells;
        }
    }

    /// Announces a long job, and on a terminal has the aligner drive a progress bar.
    pub(crate) fn watch(&mut self, aligner: Aligner, cells: Estimate) -> Aligner {
        match self.progress(cells, cells_per_second(aligner.simd(), aligner.scoring())) {
            Some(bar) => aligner.with_progress(move |cells| bar.inc(cells)),
            None => aligner,
        }
    }

    /// Announces a long job, given one core's speed. On a terminal, starts a bar that counts cells.
    pub(crate) fn progress(
        &mut self,
        cells: Estimate,
        cells_per_second: f64,
    ) -> Option<ProgressBar> {
        self.progress_in("table cells", cells, cells_per_second)
    }

    /// The same for work that is counted in another unit.
    pub(crate) fn progress_in(
        &mut self,
        unit: &str,
        work: Estimate,
        per_second: f64,
    ) -> Option<ProgressBar> {
        if self.quiet {
            return None;
        }
        let rate = per_second * rayon::current_num_threads() as f64;
        if let Some(notice) = notice(work.times(self.share), unit, rate) {
            say(format_args!("{notice}"));
        }
        if !io::stderr().is_terminal() {
            return None;
        }
        let (bar, template) = match work {
            Estimate::About(work) => {
                (ProgressBar::new(work as u64), "{wide_bar} {percent:>3}% {elapsed}, {eta} left")
            }
            Estimate::AtLeast(_) => (ProgressBar::no_length(), "{spinner} {elapsed}"),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        Some(self.bar.insert(bar).clone())
    }

    /// On a terminal, starts a bar that counts samples.
    pub(crate) fn count_samples(&mut self, samples: usize) -> ProgressBar {
        if self.quiet {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} samples, {elapsed}");
        let bar =
            ProgressBar::new(samples as u64).with_style(style.expect("the template is valid"));
        self.bar.insert(bar.with_finish(ProgressFinish::AndClear)).clone()
    }

    /// Keeps the bar out of the way of what `write` puts on the same terminal.
    pub(crate) fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Ends the run with one line: what was done, and how.
    pub(crate) fn summarise(
        self,
        work: &str,
        alphabet: Alphabet,
        rule: impl Display,
        simd: SimdLevel,
    ) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
        if !self.quiet {
            let threads = counted(rayon::current_num_threads(), "thread", "threads");
            let seconds = self.started.elapsed().as_secs_f64();
            say(format_args!("{work} in {seconds:.2} s ({alphabet}; {rule}; {threads}, {simd})"));
        }
    }
}

/// One core's speed, to the order of magnitude.
pub(crate) fn cells_per_second(simd: SimdLevel, scoring: &Scoring) -> f64 {
    match (simd, scoring.gap()) {
        (SimdLevel::Scalar, _) | (_, None) => 4e8,
        (SimdLevel::Sse | SimdLevel::Neon, _) => 6e9,
        _ => 2e10,
    }
}

fn notice(work: Estimate, unit: &str, per_second: f64) -> Option<String> {
    let (qualifier, work) = match work {
        Estimate::About(work) => ("about", work),
        Estimate::AtLeast(work) => ("at least", work),
    };
    let seconds = work / per_second;
    (seconds > LONG_JOB_SECONDS).then(|| {
        let time = HumanDuration(Duration::from_secs(seconds.min(1e12) as u64));
        format!("this job has {qualifier} {work:.1e} {unit}, and may take {qualifier} {time}")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_job_of_over_a_minute_is_announced() {
        assert_eq!(notice(Estimate::About(5.9e11), "table cells", 1e10), None);
        assert_eq!(
            notice(Estimate::AtLeast(6e12), "table cells", 1e10).unwrap(),
            "this job has at least 6.0e12 table cells, and may take at least 10 minutes"
        );
    }
}
