//! How much is reported of each pair, and so has to be computed.

pub(super) use hirsch_align::internal::Detail;
use hirsch_align::{Aligner, Alphabet, Mode};

use crate::{Runner, WarningKind};

/// Whether the aligner has E-values, for a format that prints them. If the mode is local but the
/// scoring has none, this gives a warning.
pub(super) fn has_evalues(aligner: &Aligner, runner: &Runner) -> bool {
    let exist = runner.install(|| aligner.statistics().is_some());
    if !exist && aligner.mode() == Mode::Local {
        let message = format!("E-values and bit scores are NA: {}", no_statistics(aligner));
        runner.warn(WarningKind::NoEvalues, message);
    }
    exist
}

/// Why a local aligner has no E-values.
pub(super) fn no_statistics(aligner: &Aligner) -> String {
    match aligner.scoring() {
        scoring if scoring.alphabet() == Alphabet::Text => "text has no statistics".to_owned(),
        scoring => format!("the scoring ({scoring}) is too generous to have local statistics"),
    }
}
