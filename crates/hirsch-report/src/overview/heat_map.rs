//! The heat map of each query's best hit in each sample.
//!
//! A small one is a plain table. A large one is JSON, from which the page's script draws a picture
//! of the whole and a table of one part at a time. Both leave out only the queries that have no hit
//! in any sample.

use std::collections::HashMap;
use std::fmt::{self, Formatter};

use serde_json::{Value, json};

use super::grid::{self, PERCENTS, shade};
use super::{BestHit, Findings, Label, Overview};
use crate::html::markup::{self, Escaped, Grouped, Link};

/// The most columns and cells of a plain table. More are hard to find one's way in, and slow to lay
/// out.
const MAX_PLAIN_COLUMNS: usize = 100;
const MAX_PLAIN_CELLS: usize = 30_000;
/// With no more columns than this, there is room for a hit's figures in its cell.
const ROOMY_COLUMNS: usize = 24;

pub(super) struct HeatMap<'a> {
    overview: &'a Overview,
    queries: &'a [Label],
    /// Each query's best score in any sample, if it has a hit.
    best_scores: Vec<Option<i64>>,
    /// The indices of the queries that have a hit.
    shown: Vec<usize>,
}

impl<'a> HeatMap<'a> {
    pub(super) fn new(overview: &'a Overview, queries: &'a [Label]) -> Self {
        let mut best_scores = vec![None; queries.len()];
        for (query, hit) in overview.findings().flat_map(Findings::best_hits) {
            if let Some(best) = best_scores.get_mut(*query) {
                *best = Some(hit.score).max(*best);
            }
        }
        let shown = (0..queries.len()).filter(|&query| best_scores[query].is_some()).collect();
        Self { overview, queries, best_scores, shown }
    }

    /// Whether the page needs [`SCRIPT`].
    pub(super) fn is_large(&self) -> bool {
        self.shown.len() > MAX_PLAIN_COLUMNS
            || self.shown.len() * self.overview.samples.len() > MAX_PLAIN_CELLS
    }

    pub(super) fn queries_with_hits(&self) -> usize {
        self.shown.len()
    }

    pub(super) fn draw(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<h2>Best hits</h2>")?;
        match self.queries.len() - self.shown.len() {
            0 => {}
            1 => writeln!(f, "<p id=\"absent\">1 query has no hit anywhere, and is left out.</p>")?,
            count => writeln!(
                f,
                "<p id=\"absent\">{} queries have no hit anywhere, and are left out.</p>",
                Grouped(count)
            )?,
        }
        self.caption(f)?;
        grid::legend(f, &PERCENTS)?;
        if self.is_large() {
            let data = markup::data("heat-data", &self.json());
            return write!(f, "{}{data}", include_str!("heat_map.html"));
        }
        let labels = self.shown.iter().map(|&query| &self.queries[query]);
        grid::table(f, self.overview, labels, |f, findings, column| {
            let query = self.shown[column];
            match findings.best_hit(query) {
                Some(hit) => self.cell(f, query, hit),
                None => write!(f, "<td>"),
            }
        })
    }

    fn is_roomy(&self) -> bool {
        self.shown.len() <= ROOMY_COLUMNS && !self.is_large()
    }

    fn caption(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let hits = || self.overview.findings().flat_map(Findings::best_hits).map(|entry| &entry.1);
        let shade = match hits().any(|hit| hit.extent.is_none()) {
            true => "The shade is the score, as a share of the query's best in any sample.",
            false if self.is_roomy() => {
                "Identity over coverage, in percent. The shade is the share of the query's letters that match."
            }
            false => "The shade is the share of the query's letters that match.",
        };
        let has_copies = hits().any(|hit| hit.copies > Some(1));
        let copies = if has_copies { " A cell says if there are several copies." } else { "" };
        let broken = match hits().any(|hit| hit.broken.is_some()) {
            true => {
                " A crossed cell is a broken gene: it has a premature stop or a frameshift, or is interrupted."
            }
            false => "",
        };
        writeln!(
            f,
            "<p class=\"faint\">{shade}{copies}{broken} Point at a cell or a name for more.</p>"
        )
    }

    /// The shade is the share of the whole query that matches, because identity alone would make a
    /// short chance hit look like a full one.
    fn shade(&self, query: usize, hit: &BestHit) -> usize {
        let share = match hit.extent {
            Some(extent) => 100 * extent.matches / extent.query_length.max(1),
            None => (100 * hit.score.max(0) / self.best_scores[query].unwrap_or(1).max(1)) as usize,
        };
        shade(&PERCENTS, share)
    }

    fn cell(&self, f: &mut Formatter<'_>, query: usize, hit: &BestHit) -> fmt::Result {
        let (name, target) = (Escaped(&self.queries[query].name), Escaped(&hit.target));
        let (shade, score) = (self.shade(query, hit), self.overview.scale.decimal(hit.score));
        let mark = if hit.broken.is_some() { " broken" } else { "" };
        write!(f, "<td class=\"s{shade}{mark}\" title=\"{name} in {target}: score {score}")?;
        let percents = hit.extent.map(|extent| extent.percents(1));
        if let Some([identity, coverage]) = &percents {
            write!(f, ", identity {identity}%, coverage {coverage}%")?;
        }
        let copies = hit.copies.filter(|&copies| copies > 1);
        copies.iter().try_for_each(|copies| write!(f, ", best of {copies} copies"))?;
        hit.broken.iter().try_for_each(|state| write!(f, ", {}", state.name()))?;
        write!(f, "\">")?;
        if !self.is_roomy() {
            return copies.iter().try_for_each(|copies| write!(f, "{copies}"));
        }
        match percents {
            Some([identity, coverage]) => write!(f, "{identity}<br>{coverage}")?,
            None => write!(f, "{score}")?,
        }
        copies.iter().try_for_each(|copies| write!(f, "<br><b>×{copies}</b>"))
    }

    /// The shown queries, and each sample with its hits. To keep the page small, a sample's hits are
    /// one flat list of numbers, seven to a hit: column, shade, copies, the target's index among
    /// the sample's, score, identity and coverage. The states of broken genes are beside it, by column.
    fn json(&self) -> String {
        let label =
            |&query: &usize| json!([self.queries[query].name, self.queries[query].description]);
        let samples = self.overview.samples.iter().map(|sample| match &sample.outcome {
            Ok((report, findings)) => {
                let (name, link) = (json!(sample.name), Link(report));
                format!("{{\"name\":{name},\"link\":\"./{link}\",{}}}", self.hits_json(findings))
            }
            Err(_) => json!({ "name": sample.name, "hits": [] }).to_string(),
        });
        let queries: Value = self.shown.iter().map(label).collect();
        format!("{{\"queries\":{queries},\n\"samples\":[{}]}}", Vec::from_iter(samples).join(",\n"))
    }

    fn hits_json(&self, findings: &Findings) -> String {
        let (mut targets, mut indices, mut hits) = (Vec::new(), HashMap::new(), Vec::new());
        for (query, hit) in findings.best_hits() {
            let Ok(column) = self.shown.binary_search(query) else { continue };
            let target = *indices.entry(&hit.target).or_insert_with(|| {
                targets.push(&hit.target);
                targets.len() - 1
            });
            let (shade, copies) = (self.shade(*query, hit), hit.copies.unwrap_or(1));
            let percents =
                hit.extent.map_or("null,null".into(), |found| found.percents(1).join(","));
            let score = self.overview.scale.decimal(hit.score);
            hits.push(format!("{column},{shade},{copies},{target},{score},{percents}"));
        }
        let broken = findings.best_hits().iter().filter_map(|(query, hit)| {
            Some((self.shown.binary_search(query).ok()?.to_string(), json!(hit.broken?.name())))
        });
        let (targets, broken) = (json!(targets), Value::Object(broken.collect()));
        format!("\"targets\":{targets},\"broken\":{broken},\"hits\":[{}]", hits.join(","))
    }
}

/// What draws a large heat map.
pub(super) const SCRIPT: &str = include_str!("heat_map.js");
