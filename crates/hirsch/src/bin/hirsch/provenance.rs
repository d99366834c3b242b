//! What a report says of the files that it was made from.

use std::path::Path;

use hirsch::ReportOptions;

/// Adds the files, of which the queries' comes first.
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

/// A page is passed on to others, so it names files without their folders.
pub(crate) fn name(path: &Path) -> String {
    match path.file_name() {
        _ if path == "-" => "standard input".to_owned(),
        name => name.unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
    }
}
