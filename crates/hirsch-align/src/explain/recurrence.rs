//! Recurrences for people to read, with the numbers in use. The query is q, of n letters, and the
//! target t, of m. The kernels' D and I are called E and F here, because an edit transcript uses D
//! and I the other way round.

use crate::mode::{FreeEndGaps, Span};
use crate::{Alphabet, Scoring};

pub(super) fn of_alignment(scoring: &Scoring, Span { start, end }: Span) -> String {
    let shown = |value: i32| scoring.scale().decimal(value.into());
    let gap = |letter| scoring.gap().map_or(format!("gap({letter})"), |gap| shown(gap).to_string());
    let (deletion, insertion, open) = (gap("t[j]"), gap("q[i]"), shown(scoring.gap_open()));
    let mut lines = vec![match start {
        FreeEndGaps { query: true, target: true, .. } => "H(i, 0) = H(0, j) = 0".to_owned(),
        FreeEndGaps { query: true, .. } => "H(i, 0) = 0".to_owned(),
        FreeEndGaps { target: true, .. } => "H(0, j) = 0".to_owned(),
        _ => "H(0, 0) = 0".to_owned(),
    }];
    let mut terms = vec!["↖ H(i-1, j-1) + s(q[i], t[j])".to_owned()];
    if scoring.gap_open() == 0 {
        terms.push(format!("← H(i, j-1) - {deletion}"));
        terms.push(format!("↑ H(i-1, j) - {insertion}"));
    } else {
        lines.push(format!("E(i, j) = max(E(i, j-1), H(i, j-1) - {open}) - {deletion}"));
        lines.push(format!("F(i, j) = max(F(i-1, j), H(i-1, j) - {open}) - {insertion}"));
        terms.extend(["← E(i, j)", "↑ F(i, j)"].map(str::to_owned));
    }
    terms.extend(start.anywhere.then(|| "  0".to_owned()));
    lines.push(choice("H(i, j) = max of", &terms));
    lines.push(match scoring.matrix() {
        Some(matrix) => format!("s(a, b) = row a, column b of {}", matrix.name()),
        None => {
            let same = shown(scoring.match_score().unwrap_or(0));
            let other = shown(-scoring.mismatch_penalty().unwrap_or(0));
            let matches = if scoring.alphabet() == Alphabet::Dna { "a matches b" } else { "a = b" };
            format!("s(a, b) = {same} if {matches}, else {other}")
        }
    });
    lines.push(format!(
        "score   = {}",
        match end {
            FreeEndGaps { anywhere: true, .. } => "the highest H(i, j)",
            FreeEndGaps { query: true, target: true, .. } => "the highest H(i, m) or H(n, j)",
            FreeEndGaps { query: true, .. } => "the highest H(i, m)",
            FreeEndGaps { target: true, .. } => "the highest H(n, j)",
            _ => "H(n, m)",
        }
    ));
    lines.join("\n")
}

/// Lays out the terms of a max or min one below the other, to the right of `head`.
pub(crate) fn choice(head: &str, terms: &[String]) -> String {
    format!("{head}  {}", terms.join(&format!("\n{}  ", " ".repeat(head.len()))))
}
