//! One alignment, as JSON for the page's script.

use hirsch_align::{Alphabet, Scale, Scoring};
use serde_json::json;

use super::markup::{self, percent};
use crate::Record;
use crate::columns::{Columns, Letter, printable};
use crate::record::Tally;
use crate::translation::Side;

/// The most columns of one alignment whose letters are put on the page, to bound its size.
const MAX_COLUMNS: usize = 100_000;

/// The JSON object with the fields that the table of hits shows.
pub(super) fn fields(record: &Record<'_>, scoring: &Scoring) -> String {
    let Record { alignment, significance, .. } = record;
    let tally = Tally::of(&alignment.cigar);
    let side = |side| {
        let (entry, range) = (record.entry(side), record.range(side));
        let name: String = String::from_utf8_lossy(entry.name).chars().map(printable).collect();
        let length = entry.length(scoring.alphabet());
        let mut fields =
            json!({ "name": name, "start": range.start, "end": range.end, "length": length });
        if !entry.description.is_empty() {
            fields["description"] = markup::description(entry.description).into();
        }
        if let Some(frame) = record.frame(side) {
            fields["frame"] = frame.into();
        }
        fields
    };
    let score = match scoring.scale() {
        Scale::ONE => json!(alignment.score),
        scale => json!(scale.decimal(alignment.score).to_f64()),
    };
    let fields = json!({
        "query": side(Side::Query),
        "target": side(Side::Target),
        "reverse": record.is_reverse(),
        "score": score,
        "identity": percent(tally.matches, tally.columns(), 2),
        "columns": tally.columns(),
        "mismatches": tally.mismatches,
        "gaps": tally.gaps(),
        "evalue": significance.map(|found| found.evalue),
        "bits": significance.map(|found| found.bit_score),
    });
    fields.to_string()
}

/// The JSON object with the two gapped rows and the marks between them.
pub(super) fn letters(record: &Record<'_>, scoring: &Scoring) -> String {
    match scoring.alphabet() {
        Alphabet::Text => rows(Columns::of_text(record), scoring),
        _ => rows(Columns::of_residues(record), scoring),
    }
}

/// The two gapped rows and their marks as JSON. Text can contain `-` itself, so gaps are marked `I`
/// and `D`, as in the CIGAR.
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
