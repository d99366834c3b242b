//! The jobs, one to a folder. Each cuts its input into chunks for the pipeline, and says how a
//! chunk is computed and rendered.

pub(crate) mod align;
mod changes;
mod chunks;
mod circular;
mod detail;
pub(crate) mod diff;
pub(crate) mod distance;
pub(crate) mod find;
mod long_pairs;
pub(crate) mod map;
pub(crate) mod search;

use hirsch_align::Aligner;

use crate::Runner;

/// A copy of the aligner that reports its progress to the runner, if that has a callback for it.
fn with_progress(aligner: &Aligner, runner: &Runner) -> Aligner {
    runner.progress().into_iter().fold(aligner.clone(), Aligner::with_progress)
}
