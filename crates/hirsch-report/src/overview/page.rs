//! The overview as a page: failures first, then the samples side by side.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::heat_map::{self, HeatMap};
use super::reads::Reads;
use super::{Findings, Overview, Subject, grid};
use crate::diff;
use crate::html::markup::{Escaped, Grouped, document};

impl Overview {
    /// One self-contained web page, which links to the reports beside it.
    pub fn page(&self) -> String {
        let queries: &[_] = match &self.subject {
            Subject::Queries { queries, .. } => queries,
            _ => &[],
        };
        let heat_map = HeatMap::new(self, queries);
        let script = if heat_map.is_large() { heat_map::SCRIPT } else { "" };
        let body = Body { overview: self, heat_map }.to_string();
        let mut style = include_str!("page.css").to_owned();
        style.extend(matches!(self.subject, Subject::Genomes(_)).then_some(diff::page::STYLE));
        document("Batch summary", &body, &style, script)
    }

    /// The figure that sums up the batch, and what it counts.
    pub fn headline(&self) -> (String, &'static str) {
        let sum = |figure: &dyn Fn(&Findings) -> usize| Grouped(self.findings().map(figure).sum());
        match &self.subject {
            Subject::Queries { queries, .. } => {
                let found = Grouped(HeatMap::new(self, queries).queries_with_hits());
                (format!("{found} of {}", Grouped(queries.len())), "queries with a hit")
            }
            Subject::Patterns(names) => (
                sum(&|findings| (0..names.len()).map(|pattern| findings.count(pattern)).sum())
                    .to_string(),
                "hits",
            ),
            Subject::Genomes(_) => {
                let snps = self.genomes().flat_map(|genome| &genome.2.snps);
                let sites = HashSet::<usize>::from_iter(snps.map(|snp| snp.0));
                (Grouped(sites.len()).to_string(), "positions with a SNP")
            }
            Subject::Reads => {
                let (mapped, all) = (
                    sum(&|findings| findings.reads().map_or(0, |counts| counts.mapped)),
                    sum(&|findings| findings.reads().map_or(0, |counts| counts.reads)),
                );
                (format!("{mapped} of {all}"), "reads mapped")
            }
        }
    }
}

struct Body<'a> {
    overview: &'a Overview,
    /// It is empty unless the subject is queries.
    heat_map: HeatMap<'a>,
}

impl Display for Body<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let overview = self.overview;
        let reads = Reads::new(overview);
        self.failures(f)?;
        reads.outliers(f)?;
        writeln!(
            f,
            "<div class=\"columns\">\n<section>\n<h2>Summary</h2>\n<ul class=\"figures\">"
        )?;
        let (done, all) = (Grouped(overview.findings().count()), Grouped(overview.samples.len()));
        writeln!(f, "<li><b>{done} of {all}</b> samples finished</li>")?;
        let (value, label) = overview.headline();
        writeln!(f, "<li><b>{value}</b> {label}</li>\n</ul>\n</section>")?;
        writeln!(f, "<section>\n<h2>Settings</h2>\n<dl>")?;
        for (label, value) in &overview.settings {
            writeln!(f, "<dt>{}</dt><dd>{}</dd>", Escaped(label), Escaped(value))?;
        }
        writeln!(f, "</dl>\n</section>\n</div>\n<section>")?;
        match &overview.subject {
            Subject::Queries { .. } => self.heat_map.draw(f)?,
            Subject::Patterns(names) => grid::counts(f, overview, names)?,
            Subject::Reads => reads.draw(f)?,
            Subject::Genomes(records) => {
                let linked =
                    overview.genomes().map(|(name, report, profile)| (name, Some(report), profile));
                diff::page::table(f, records, &Vec::from_iter(linked))?;
            }
        }
        writeln!(f, "</section>")
    }
}

impl Body<'_> {
    fn failures(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let samples = self.overview.samples.iter();
        let failed: Vec<_> = samples
            .filter_map(|sample| Some((&sample.name, sample.outcome.as_ref().err()?)))
            .collect();
        if failed.is_empty() {
            return Ok(());
        }
        let (count, noun) =
            (Grouped(failed.len()), if failed.len() == 1 { "sample" } else { "samples" });
        writeln!(f, "<section id=\"failures\">\n<h2>{count} {noun} failed</h2>\n<dl>")?;
        for (name, cause) in failed {
            writeln!(f, "<dt>{}</dt><dd>{}</dd>", Escaped(name), Escaped(cause))?;
        }
        writeln!(f, "</dl>\n</section>")
    }
}
