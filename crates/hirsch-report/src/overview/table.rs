//! The overview as a tidy table: a row for each sample, or for each sample and query.

use std::collections::BTreeSet;
use std::io::{self, Write};

use hirsch_align::Scale;

use super::read_figures;
use super::{BestHit, Findings, Label, Overview, Sample, Subject};
use crate::diff::FIGURES;
use crate::table::tsv_text as text;

const MISSING: &[u8] = b"NA";

impl Overview {
    /// Writes tab-separated rows under a header. Each row is a single write.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn write_table(&self, mut out: impl Write) -> io::Result<()> {
        let (key, names, figures): (_, &[Label], &[&str]) = match &self.subject {
            Subject::Queries { queries, .. } => {
                (Some("query"), queries, &["target", "score", "identity", "coverage"])
            }
            Subject::Patterns(names) => (Some("pattern"), names, &["hits"]),
            Subject::Genomes(_) => (None, &[], &FIGURES),
            Subject::Reads => (
                None,
                &[],
                &["reads", "mapped", "proven_optimal", "proven_unmappable", "proper_pairs"],
            ),
        };
        let counts_copies = matches!(self.subject, Subject::Queries { counts_copies: true, .. });
        let copies = counts_copies.then_some("copies");
        // These follow `cause`, so that the released columns keep their places.
        let last = match self.subject {
            Subject::Reads => &read_figures::FIGURES[1..],
            _ => &[],
        };
        let header = [
            &["sample"],
            key.as_slice(),
            figures,
            copies.as_slice(),
            &["status", "report", "cause"],
            &Vec::from_iter(last.iter().map(|figure| figure.column)),
        ];
        writeln!(out, "{}", header.concat().join("\t"))?;
        for Sample { name, outcome } in &self.samples {
            // A sample has a row even if there are no queries.
            for number in 0..names.len().max(1) {
                let mut row = vec![text(name)];
                row.extend(
                    key.map(|_| {
                        names.get(number).map_or(MISSING.into(), |label| text(&label.name))
                    }),
                );
                let width = row.len() + figures.len();
                let end = match outcome {
                    Ok((report, findings)) => {
                        row.extend(cells(findings, number, self.scale));
                        [b"ok".into(), text(report), MISSING.into()]
                    }
                    Err(cause) => [b"failed".into(), MISSING.into(), text(cause)],
                };
                row.resize(width, MISSING.into());
                row.extend(copies.map(|_| match outcome {
                    Ok((_, findings)) => {
                        let copies =
                            findings.best_hit(number).map_or(0, |hit| hit.copies.unwrap_or(1));
                        copies.to_string().into_bytes()
                    }
                    Err(_) => MISSING.into(),
                }));
                row.extend(end);
                let counts = outcome.as_ref().ok().and_then(|(_, findings)| findings.reads());
                row.extend(last.iter().map(|figure| {
                    let value = counts.and_then(figure.value);
                    value.map_or(MISSING.into(), |value| figure.cell(value).into_bytes())
                }));
                let mut line = row.join(&b'\t');
                line.push(b'\n');
                out.write_all(&line)?;
            }
        }
        out.flush()
    }

    /// Writes the samples down, and across the queries that have a hit in any. A cell is the best
    /// hit's identity, or its score if it has no alignment, or else 0.
    ///
    /// # Errors
    ///
    /// If writing to `out` fails.
    pub fn write_matrix(&self, mut out: impl Write) -> io::Result<()> {
        let Subject::Queries { queries, .. } = &self.subject else { return Ok(()) };
        let hits = self.findings().flat_map(Findings::best_hits).map(|hit| hit.0);
        let shown = BTreeSet::from_iter(hits.filter(|&query| query < queries.len()));
        let mut write = |name: &str, cell: &dyn Fn(usize) -> Vec<u8>| {
            let cells = [text(name)].into_iter().chain(shown.iter().map(|&query| cell(query)));
            out.write_all(&[Vec::from_iter(cells).join(&b'\t'), vec![b'\n']].concat())
        };
        write("sample", &|query| text(&queries[query].name))?;
        for Sample { name, outcome } in &self.samples {
            write(name, &|query| match outcome.as_ref().map(|done| done.1.best_hit(query)) {
                Ok(Some(BestHit { extent: Some(extent), .. })) => {
                    extent.percents(2)[0].clone().into()
                }
                Ok(Some(hit)) => self.scale.decimal(hit.score).to_string().into(),
                Ok(None) => b"0".into(),
                Err(_) => MISSING.into(),
            })?;
        }
        Ok(())
    }
}

/// The cells of one row's findings. Values that are missing are always the last, and the caller
/// pads them.
fn cells(findings: &Findings, number: usize, scale: Scale) -> Vec<Vec<u8>> {
    let count = |count: usize| count.to_string().into_bytes();
    match findings {
        Findings::BestHits(_) => findings.best_hit(number).map_or_else(Vec::new, |hit| {
            let percents = hit.extent.into_iter().flat_map(|extent| extent.percents(2));
            let figures = [scale.decimal(hit.score).to_string()].into_iter().chain(percents);
            [text(&hit.target)].into_iter().chain(figures.map(String::into_bytes)).collect()
        }),
        Findings::Differences(profile) => {
            profile.figures().map(|figure| figure.map_or(MISSING.into(), String::into_bytes)).into()
        }
        Findings::Counts(_) => vec![count(findings.count(number))],
        Findings::Reads(reads) => {
            let counts = [reads.reads, reads.mapped, reads.optimal, reads.unmappable];
            counts.into_iter().chain(reads.proper_pairs).map(count).collect()
        }
    }
}
