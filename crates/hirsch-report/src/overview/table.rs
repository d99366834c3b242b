//! The overview as a tidy table: a row for each sample, or for each sample and query.

use std::io::{self, Write};

use super::{Findings, Overview, Sample, Subject};
use crate::table::spreadsheet_text;

const MISSING: &[u8] = b"NA";

impl Overview {
    /// Writes tab-separated rows under a header, each with one call.
    ///
    /// # Errors
    ///
    /// Those of the destination.
    pub fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        let (key, names, figures): (_, &[String], &[&str]) = match &self.subject {
            Subject::Queries(names) => {
                (Some("query"), names, &["target", "score", "identity", "coverage"])
            }
            Subject::Patterns(names) => (Some("pattern"), names, &["hits"]),
            Subject::Reads => (
                None,
                &[],
                &["reads", "mapped", "proven_optimal", "proven_unmappable", "proper_pairs"],
            ),
        };
        let header = [&["sample"], key.as_slice(), figures, &["status", "report", "cause"]];
        writeln!(out, "{}", header.concat().join("\t"))?;
        for Sample { name, outcome } in &self.samples {
            // A sample has a row even if there are no queries.
            for number in 0..names.len().max(1) {
                let mut row = vec![text(name)];
                row.extend(key.map(|_| names.get(number).map_or(MISSING.into(), |it| text(it))));
                let width = row.len() + figures.len();
                let end = match outcome {
                    Ok((report, findings)) => {
                        row.extend(cells(findings, number));
                        [b"ok".into(), text(report), MISSING.into()]
                    }
                    Err(cause) => [b"failed".into(), MISSING.into(), text(cause)],
                };
                row.resize(width, MISSING.into());
                row.extend(end);
                let mut line = row.join(&b'\t');
                line.push(b'\n');
                out.write_all(&line)?;
            }
        }
        out.flush()
    }
}

/// The figures that there are. Those that are missing come last.
fn cells(findings: &Findings, number: usize) -> Vec<Vec<u8>> {
    let count = |count: usize| count.to_string().into_bytes();
    match findings {
        Findings::BestHits(_) => findings.best_hit(number).map_or_else(Vec::new, |hit| {
            let percents = hit.extent.into_iter().flat_map(|it| it.percents(2));
            let figures = [hit.score.to_string()].into_iter().chain(percents);
            [text(&hit.target)].into_iter().chain(figures.map(String::into_bytes)).collect()
        }),
        Findings::Counts(_) => vec![count(findings.count(number))],
        Findings::Reads(it) => {
            let counts = [it.reads, it.mapped, it.optimal, it.unmappable];
            counts.into_iter().chain(it.proper_pairs).map(count).collect()
        }
    }
}

/// A user's text in one cell, where a spreadsheet takes it for neither a formula nor a quotation.
fn text(text: &str) -> Vec<u8> {
    let text = text.replace(char::is_control, " ");
    if !text.trim_start().starts_with(['=', '+', '-', '@', '"']) {
        return text.into_bytes();
    }
    let mut out = Vec::new();
    spreadsheet_text(text.as_bytes(), &mut out);
    out
}
