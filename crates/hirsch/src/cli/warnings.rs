//! Showing warnings, the library's and the command's own.

use std::collections::BTreeSet;
use std::fmt::{Arguments, Display};
use std::io::{self, Write};
use std::sync::{Mutex, Once, PoisonError};

use hirsch::{Runner, Source, Warning, WarningKind};

/// Writes one line. A closed standard error is no reason to stop.
pub(crate) fn say(line: Arguments<'_>) {
    let _ = io::stderr().write_all(format!("hirsch: {line}\n").as_bytes());
}

pub(crate) fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

pub(crate) fn warn_if_empty(source: &Source) {
    source.require_records().unwrap_or_else(warn);
}

/// A runner on the process's threads that shows warnings, but no progress.
pub(crate) fn runner() -> Runner {
    Runner::new().on_warning(show)
}

/// Shows a warning, but leaves out repeats: a file that is both query and target is read twice, and
/// a batch runs one scoring many times.
fn show(warning: &Warning) {
    static PHRED64: Once = Once::new();
    static SHOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    match warning.kind() {
        WarningKind::Phred64 => PHRED64.call_once(|| warn(warning)),
        WarningKind::Repair | WarningKind::NoEvalues => {
            if SHOWN.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.to_string()) {
                warn(warning);
            }
        }
        _ => warn(warning),
    }
}
