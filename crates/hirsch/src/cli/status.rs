//! What standard error shows besides errors and warnings: a notice, progress and a summary.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::{Arc, Once, OnceLock};
use std::time::{Duration, Instant};

use hirsch::align::{Aligner, Alphabet, SimdLevel};
use hirsch::{Estimate, Forecast, Runner, WorkUnit};
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::warnings::{self, say};

/// A job that is expected to take longer than this is announced.
const LONG_JOB_SECONDS: f64 = 60.0;

/// The longest time that a notice names, which keeps it within a `Duration`.
const MAX_NOTICE_SECONDS: f64 = 1e12;

const SEEDED_ADVICE: &str =
    "; --seeded aligns only where seeds point, which is far faster but can miss weak hits";

/// A number with its noun: "1 pair", "1,200 pairs".
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    crate::describe::counted(count as u64, one, many)
}

/// The state of one run, as the user sees it.
#[derive(Clone)]
pub(crate) struct Status {
    quiet: bool,
    started: Instant,
    /// Set once a job has said how much work it has.
    bar: Arc<OnceLock<ProgressBar>>,
    /// Set for the samples of a batch, unless it is quiet.
    batch: Option<Arc<BatchAdvice>>,
}

/// Tells a long batch once that seeds would make it faster.
struct BatchAdvice {
    samples: usize,
    bar: Arc<OnceLock<ProgressBar>>,
    said: Once,
}

impl BatchAdvice {
    fn consider(&self, sample: &Forecast) {
        let notice = batch_notice(sample.computed, self.samples, sample.per_second);
        let Some(notice) = notice.filter(|_| sample.could_be_seeded) else { return };
        let write = || say(format_args!("{notice}{SEEDED_ADVICE}"));
        self.said.call_once(|| self.bar.get().map_or_else(write, |bar| bar.suspend(write)));
    }
}

impl Status {
    pub(crate) fn new(quiet: bool) -> Self {
        Self { quiet, started: Instant::now(), bar: Arc::default(), batch: None }
    }

    /// The status that the samples of this batch share. It shows nothing but the advice to use seeds.
    pub(crate) fn of_samples(&self, samples: usize) -> Self {
        let advice = BatchAdvice { samples, bar: self.bar.clone(), said: Once::new() };
        Self { batch: (!self.quiet).then(|| Arc::new(advice)), ..Self::new(true) }
    }

    /// A runner that shows warnings, announces a long job, and on a terminal drives a progress bar.
    pub(crate) fn runner(&self) -> Runner {
        let runner = warnings::runner();
        if let Some(advice) = self.batch.clone() {
            return runner.on_start(move |forecast| advice.consider(forecast));
        } else if self.quiet {
            return runner;
        } else if !io::stderr().is_terminal() {
            return runner.on_start(announce);
        }
        let (to_start, to_advance) = (self.bar.clone(), self.bar.clone());
        runner
            .on_start(move |forecast| {
                announce(forecast);
                to_start.get_or_init(|| progress_bar(forecast.total));
            })
            .on_progress(move |done| to_advance.get().into_iter().for_each(|bar| bar.inc(done)))
    }

    /// On a terminal, starts a bar that counts samples.
    pub(crate) fn count_samples(&self, samples: usize) -> ProgressBar {
        if self.quiet {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} samples, {elapsed}");
        let bar =
            ProgressBar::new(samples as u64).with_style(style.expect("the template is valid"));
        self.bar.get_or_init(|| bar.with_finish(ProgressFinish::AndClear)).clone()
    }

    /// Keeps the bar out of the way of what `write` puts on the same terminal.
    pub(crate) fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Writes a line about the results, ahead of the summary.
    pub(crate) fn note(&self, line: &str) {
        if !self.quiet {
            self.suspend(|| say(format_args!("{line}")));
        }
    }

    /// As [`summarise`](Self::summarise), for work that an aligner did.
    pub(crate) fn summarise_aligning(self, work: &str, aligner: &Aligner) {
        self.summarise(work, aligner.scoring().alphabet(), aligner.scoring(), aligner.simd());
    }

    /// Ends the run with one line: what was done, and how.
    pub(crate) fn summarise(
        self,
        work: &str,
        alphabet: Alphabet,
        rule: impl Display,
        simd: SimdLevel,
    ) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
        if !self.quiet {
            let threads = counted(rayon::current_num_threads(), "thread", "threads");
            let seconds = self.started.elapsed().as_secs_f64();
            say(format_args!("{work} in {seconds:.2} s ({alphabet}; {rule}; {threads}, {simd})"));
        }
    }
}

fn announce(forecast: &Forecast) {
    let unit = match forecast.unit {
        WorkUnit::Bases => "bases to map",
        WorkUnit::IndexedBases => "bases to index",
        _ => "table cells",
    };
    if let Some(notice) = notice(forecast.computed, unit, forecast.per_second) {
        let advice = match forecast {
            Forecast { could_be_seeded: true, .. } => SEEDED_ADVICE,
            Forecast { may_skip_targets: true, .. } => {
                ", or far less if queries have close targets"
            }
            _ => "",
        };
        say(format_args!("{notice}{advice}"));
    }
}

fn progress_bar(work: Estimate) -> ProgressBar {
    let (bar, template) = match work {
        Estimate::About(work) => {
            (ProgressBar::new(work as u64), "{wide_bar} {percent:>3}% {elapsed}, {eta} left")
        }
        _ => (ProgressBar::no_length(), "{spinner} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

fn notice(work: Estimate, unit: &str, per_second: f64) -> Option<String> {
    let qualifier = if matches!(work, Estimate::AtLeast(_)) { "at least" } else { "about" };
    let work = work.amount();
    let seconds = work / per_second;
    (seconds > LONG_JOB_SECONDS).then(|| {
        let time = HumanDuration(Duration::from_secs(seconds.min(MAX_NOTICE_SECONDS) as u64));
        format!("this job has {qualifier} {work:.1e} {unit}, and may take {qualifier} {time}")
    })
}

/// The notice of a whole batch, judged by the table cells of one sample.
fn batch_notice(cells: Estimate, samples: usize, per_second: f64) -> Option<String> {
    let notice =
        notice(Estimate::About(cells.amount() * samples as f64), "table cells", per_second)?;
    Some(format!("if every sample is searched, {notice}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_is_announced_by_the_time_of_all_its_samples() {
        let notice = |samples| batch_notice(Estimate::About(1e11), samples, 1e10);
        assert_eq!(notice(6), None);
        assert!(notice(7).unwrap().contains("about 7.0e11 table cells"));
    }

    #[test]
    fn only_a_job_of_over_a_minute_is_announced() {
        assert_eq!(notice(Estimate::About(5.9e11), "table cells", 1e10), None);
        assert_eq!(
            notice(Estimate::AtLeast(6e12), "table cells", 1e10).unwrap(),
            "this job has at least 6.0e12 table cells, and may take at least 10 minutes"
        );
    }
}
