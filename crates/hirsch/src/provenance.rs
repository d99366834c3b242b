//! What a report says of the run that made it.

use std::path::Path;

use hirsch_align::{Aligner, Alphabet, Mode, Strands};
use hirsch_report::ReportBuilder;

/// Adds the files, and the settings that shape the results. `files` has the queries first.
pub(crate) fn describe(report: ReportBuilder, files: &[&Path], aligner: &Aligner) -> ReportBuilder {
    let report = inputs(report, files).setting("Mode", mode(aligner.mode()));
    strands(report, aligner.scoring().alphabet(), aligner.strands(), "the better of both")
}

/// Adds the files.
pub(crate) fn inputs(mut report: ReportBuilder, files: &[&Path]) -> ReportBuilder {
    if let [queries, targets @ ..] = files {
        report = report.setting("Queries", name(queries));
        if !targets.is_empty() {
            let names: Vec<_> = targets.iter().map(|path| name(path)).collect();
            report = report.setting("Targets", names.join(", "));
        }
    }
    report
}

/// Adds the strands, if the alphabet has them. `both` says what becomes of the two.
pub(crate) fn strands(
    report: ReportBuilder,
    alphabet: Alphabet,
    strands: Strands,
    both: &str,
) -> ReportBuilder {
    match strands {
        _ if alphabet != Alphabet::Dna => report,
        Strands::Forward => report.setting("Strand", "forward"),
        Strands::Reverse => report.setting("Strand", "reverse"),
        Strands::Both => report.setting("Strand", both),
    }
}

/// A page is passed on to others, so it names files without their folders.
pub(crate) fn name(path: &Path) -> String {
    match path.file_name() {
        _ if path == "-" => "standard input".to_owned(),
        name => name.unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
    }
}

pub(crate) fn mode(mode: Mode) -> String {
    match mode {
        Mode::Global => "global (Needleman–Wunsch)".to_owned(),
        Mode::Local => "local (Smith–Waterman)".to_owned(),
        Mode::FreeEnds(free) => {
            let ends = [
                free.query_start.then_some("query start"),
                free.query_end.then_some("query end"),
                free.target_start.then_some("target start"),
                free.target_end.then_some("target end"),
            ];
            format!(
                "global, with free {}",
                ends.into_iter().flatten().collect::<Vec<_>>().join(", ")
            )
        }
        other => format!("{other:?}").to_lowercase(),
    }
}
