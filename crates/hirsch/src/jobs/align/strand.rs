//! Telling the user that a long pair is on the wrong strand, before it is aligned.

use std::sync::OnceLock;

use hirsch_align::{Aligner, Strand, Strands};

use crate::input::Pair;
use crate::{Runner, WarningKind};

/// Warns of a pair on the wrong strand, at most once in a job.
#[derive(Debug, Default)]
pub(super) struct StrandCheck {
    warned: OnceLock<()>,
}

impl StrandCheck {
    pub(super) fn warn_if_opposite(&self, pairs: &[Pair<'_>], aligner: &Aligner, runner: &Runner) {
        let (tried, name) = match aligner.strands() {
            Strands::Forward => (Strand::Forward, "reverse"),
            Strands::Reverse => (Strand::Reverse, "forward"),
            Strands::Both => return,
        };
        let is_opposite = |pair: &&Pair<'_>| {
            aligner.is_on_other_strand(pair.sequences.0, pair.sequences.1, tried)
        };
        if self.warned.get().is_none()
            && let Some(pair) = pairs.iter().find(is_opposite)
            && self.warned.set(()).is_ok()
        {
            let names = pair.names();
            runner.warn(
                WarningKind::Settings,
                format_args!("{names} would align better on the {name} strand; try --strand both"),
            );
        }
    }
}
