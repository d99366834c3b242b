//! Telling the user that a pair's lengths are too unequal for a global alignment.

use std::sync::OnceLock;

use crate::describe::counted;
use crate::input::Pair;
use crate::{Runner, WarningKind};

/// A sequence is far longer than another if it has at least this many times its letters. Four fifths
/// of a global alignment are then gaps. A lower ratio would also warn of fragments among whole genes.
const FAR_LONGER_RATIO: usize = 5;

/// The longer sequence must also have this many letters. A shorter alignment shows its gaps at a glance.
const MIN_LONGER_LETTERS: usize = 1000;

/// Suggests infix mode for a pair of very unequal lengths, at most once in a job.
#[derive(Debug, Default)]
pub(super) struct LengthCheck {
    warned: OnceLock<()>,
}

impl LengthCheck {
    pub(super) fn warn_if_unequal(&self, pairs: &[Pair<'_>], runner: &Runner) {
        let lengths = |pair: &Pair<'_>| (pair.sequences.0.len(), pair.sequences.1.len());
        let is_unequal = |pair: &&Pair<'_>| {
            let (query, target) = lengths(pair);
            let (shorter, longer) = (query.min(target), query.max(target));
            shorter > 0 && longer >= MIN_LONGER_LETTERS && longer / FAR_LONGER_RATIO >= shorter
        };
        if self.warned.get().is_none()
            && let Some(pair) = pairs.iter().find(is_unequal)
            && self.warned.set(()).is_ok()
        {
            let (query, target) = lengths(pair);
            let order = if query > target { " with the shorter as the query" } else { "" };
            let [query, target] =
                [query, target].map(|length| counted(length as u64, "letter", "letters"));
            runner.warn(
                WarningKind::Settings,
                format_args!(
                    "{} aligns {query} with {target}, end to end; to find the shorter within the \
                     longer, try --mode infix{order}",
                    pair.names()
                ),
            );
        }
    }
}
