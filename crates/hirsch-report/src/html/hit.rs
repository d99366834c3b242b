//! One alignment, as JSON for the page's script.

use hirsch_align::{Alphabet, Scoring};
use serde_json::json;

use super::markup::percent;
use crate::columns::{Columns, Letter, printable};
use crate::record::Tally;
use crate::{Entry, Record};

/// The page has the first so many columns of an alignment.
const MAX_COLUMNS: usize = 100_000;

/// What the table shows.
pub(super) fn fields(record: &Record<'_>, scoring: &Scoring) -> String {
    let Record { query, target, alignment, significance } = record;
    let tally = Tally::of(&alignment.cigar);
    let side = |entry: &Entry<'_>, range: &std::ops::Range<usize>| {
        let name: String = String::from_utf8_lossy(entry.name).chars().map(printable).collect();
        let length = entry.length(scoring.alphabet());
        json!({ "name": name, "start": range.start, "end": range.end, "length": length })
    };
    let fields = json!({
        "query": side(query, &alignment.query),
        "target": side(target, &alignment.target),
        "reverse": record.is_reverse(),
        "score": alignment.score,
        "identity": percent(tally.matches, tally.columns(), 2),
        "columns": tally.columns(),
        "mismatches": tally.mismatches,
        "gaps": tally.gaps(),
        "evalue": significance.map(|it| it.evalue),
        "bits": significance.map(|it| it.bit_score),
    });
    fields.to_string()
}

/// The two rows and the marks between them.
pub(super) fn letters(record: &Record<'_>, scoring: &Scoring) -> String {
    match scoring.alphabet() {
        Alphabet::Text => rows(Columns::of_text(record), scoring),
        _ => rows(Columns::of_residues(record), scoring),
    }
}

/// Text can hold a `-`, so the marks tell gaps apart: `I` and `D`, as in the CIGAR.
fn rows<L: Letter>(mut columns: Columns<L>, scoring: &Scoring) -> String {
    columns.ops.truncate(MAX_COLUMNS);
    let row = |letters: &[L]| -> String {
        letters[..columns.ops.len()].iter().map(|&letter| printable(letter.into())).collect()
    };
    let mark = |(mark, op): (u8, &hirsch_align::Op)| {
        char::from(if op.has_query() && op.has_target() { mark } else { op.symbol() })
    };
    let marks: String = columns.marks(scoring).into_iter().zip(&columns.ops).map(mark).collect();
    json!({ "query": row(&columns.query), "marks": marks, "target": row(&columns.target) })
        .to_string()
}
