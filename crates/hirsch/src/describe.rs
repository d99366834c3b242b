//! A job's settings in words, as a web page shows them.

use hirsch_align::{Aligner, Alphabet, Mode, Strands};
use hirsch_report::ReportBuilder;

/// Adds an aligner's mode and strands.
pub(crate) fn aligner(report: ReportBuilder, aligner: &Aligner) -> ReportBuilder {
    let report = report.setting("Mode", describe_mode(aligner.mode()));
    strands(report, aligner.scoring().alphabet(), aligner.strands(), "the better of both")
}

/// Adds the strands, if the alphabet has them. `both` is the text for [`Strands::Both`].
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

/// A mode in the words that reports use, such as `local (Smith–Waterman)`.
pub(crate) fn describe_mode(mode: Mode) -> String {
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

/// A number with its noun: "1 letter", "1,200 letters".
pub(crate) fn counted(count: u64, one: &str, many: &str) -> String {
    let mut digits = count.to_string();
    for position in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(position, ',');
    }
    format!("{digits} {}", if count == 1 { one } else { many })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_separated() {
        let counts = [0, 1, 999, 1000, 123_456, 1_234_567].map(|count| counted(count, "a", "b"));
        assert_eq!(counts, ["0 b", "1 a", "999 b", "1,000 b", "123,456 b", "1,234,567 b"]);
    }
}
