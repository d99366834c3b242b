//! The overview as a page: failures first, then the samples side by side.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::heat_map::{self, HeatMap};
use super::{Findings, Overview, Sample, Subject, grid};
use crate::diff;
use crate::html::markup::{Escaped, Grouped, Link, document, percent};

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

    /// A row for each sample. `cells` fills the `width` columns after its name.
    pub(super) fn rows(
        &self,
        f: &mut Formatter<'_>,
        width: usize,
        cells: impl Fn(&mut Formatter<'_>, &Findings) -> fmt::Result,
    ) -> fmt::Result {
        for Sample { name, outcome } in &self.samples {
            let name = Escaped(name);
            write!(f, "<tr><th scope=\"row\" title=\"{name}\">")?;
            match outcome {
                Ok((report, findings)) => {
                    write!(f, "<a href=\"./{}\">{name}</a></th>", Link(report))?;
                    cells(f, findings)?;
                }
                Err(_) => write!(f, "{name}</th><td class=\"failed\" colspan=\"{width}\">failed")?,
            }
            writeln!(f, "</tr>")?;
        }
        Ok(())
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
        self.failures(f)?;
        writeln!(
            f,
            "<div class=\"columns\">\n<section>\n<h2>Summary</h2>\n<ul class=\"figures\">"
        )?;
        let (done, all) = (Grouped(overview.findings().count()), Grouped(overview.samples.len()));
        writeln!(f, "<li><b>{done} of {all}</b> samples finished</li>")?;
        let (value, label) = self.headline();
        writeln!(f, "<li><b>{value}</b> {label}</li>\n</ul>\n</section>")?;
        writeln!(f, "<section>\n<h2>Settings</h2>\n<dl>")?;
        for (label, value) in &overview.settings {
            writeln!(f, "<dt>{}</dt><dd>{}</dd>", Escaped(label), Escaped(value))?;
        }
        writeln!(f, "</dl>\n</section>\n</div>\n<section>")?;
        match &overview.subject {
            Subject::Queries { .. } => self.heat_map.draw(f)?,
            Subject::Patterns(names) => grid::counts(f, overview, names)?,
            Subject::Reads => self.reads(f)?,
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

    fn headline(&self) -> (String, &'static str) {
        let sum = |figure: &dyn Fn(&Findings) -> usize| {
            Grouped(self.overview.findings().map(figure).sum())
        };
        match &self.overview.subject {
            Subject::Queries { queries, .. } => {
                let found = Grouped(self.heat_map.queries_with_hits());
                (format!("{found} of {}", Grouped(queries.len())), "queries with a hit")
            }
            Subject::Patterns(names) => (
                sum(&|findings| (0..names.len()).map(|pattern| findings.count(pattern)).sum())
                    .to_string(),
                "hits",
            ),
            Subject::Genomes(_) => {
                let snps = self.overview.genomes().flat_map(|genome| &genome.2.snps);
                let sites = HashSet::<usize>::from_iter(snps.map(|snp| snp.0));
                (Grouped(sites.len()).to_string(), "positions with a SNP")
            }
            Subject::Reads => {
                let (mapped, all) = (
                    sum(&|findings| findings.reads().mapped),
                    sum(&|findings| findings.reads().reads),
                );
                (format!("{mapped} of {all}"), "reads mapped")
            }
        }
    }

    fn reads(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let columns = ["Reads", "Mapped", "Proven optimal", "Proven unmappable", "Proper pairs"];
        write!(
            f,
            "<h2>Reads</h2>\n<div class=\"scroll\"><table class=\"reads\">\n<thead><tr><th>Sample"
        )?;
        columns.iter().try_for_each(|column| write!(f, "<th>{column}"))?;
        writeln!(f, "</thead>")?;
        self.overview.rows(f, columns.len(), |f, findings| {
            let counts = findings.reads();
            write!(f, "<td>{}", Grouped(counts.reads))?;
            for count in [counts.mapped, counts.optimal, counts.unmappable] {
                let (count, share) = (Grouped(count), percent(count, counts.reads, 1));
                write!(
                    f,
                    "<td>{count} <span class=\"share\" style=\"--share:{share}%\">{share}%</span>"
                )?;
            }
            match counts.proper_pairs {
                Some(pairs) => write!(f, "<td>{}", Grouped(pairs)),
                None => write!(f, "<td>–"),
            }
        })?;
        writeln!(f, "</table></div>")
    }
}
