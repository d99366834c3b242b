//! What a report says of the files that it was made from.

use std::path::Path;

use hirsch::ReportOptions;

/// Adds the input files' names to a report's settings. The first file holds the queries, and any
/// others the targets.
pub(crate) fn inputs(mut report: ReportOptions, files: &[&Path]) -> ReportOptions {
    if let [queries, targets @ ..] = files {
        report = report.setting("Queries", name(queries));
        if !targets.is_empty() {
            let names: Vec<_> = targets.iter().map(|path| name(path)).collect();
            report = report.setting("Targets", names.join(", "));
        }
    }
    report
}

/// A file's name for a report. The folder is left out, because a web page may be passed on to
/// others.
pub(crate) fn name(path: &Path) -> String {
    match path.file_name() {
        _ if path == "-" => "standard input".to_owned(),
        name => name.unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
    }
}
