//! Heat maps with a row for each sample. The shades are of one hue, and differ in lightness.

use std::fmt::{self, Formatter};

use super::{Findings, Overview};
use crate::html::markup::{Escaped, Grouped};

/// The most cells in a heat map. More make a browser slow, so further columns are only in the
/// table.
const MAX_CELLS: usize = 150_000;
/// The most columns in a heat map. A failed sample's row is one cell that spans them all, and HTML
/// limits `colspan` to this.
const MAX_COLUMNS: usize = 1000;
/// With no more columns than this, there is room for a hit's figures in its cell.
const ROOMY_COLUMNS: usize = 24;

/// The least value of each shade, from the lightest, and its label.
type Scale = [(usize, &'static str); 5];
const PERCENTS: Scale =
    [(0, "under 50%"), (50, "from 50%"), (80, "from 80%"), (95, "from 95%"), (100, "100%")];
const COUNTS: Scale =
    [(1, "1"), (2, "2–9"), (10, "10–99"), (100, "100–999"), (1000, "1,000 or more")];

#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    overview: &'a Overview,
    names: &'a [String],
    left_out: usize,
}

impl<'a> Grid<'a> {
    pub(super) fn new(overview: &'a Overview, names: &'a [String]) -> Self {
        let room = (MAX_CELLS / overview.samples.len().max(1)).clamp(1, MAX_COLUMNS);
        let (names, rest) = names.split_at(room.min(names.len()));
        Self { overview, names, left_out: rest.len() }
    }

    fn draw(
        self,
        f: &mut Formatter<'_>,
        scale: &Scale,
        cell: impl Fn(&mut Formatter<'_>, &Findings, usize) -> fmt::Result,
    ) -> fmt::Result {
        write!(f, "<p class=\"legend\"><span><i class=\"key\"></i>no hit</span>")?;
        for (shade, (_, label)) in scale.iter().enumerate() {
            write!(f, "<span><i class=\"key s{shade}\"></i>{label}</span>")?;
        }
        writeln!(f, "</p>")?;
        if self.left_out > 0 {
            let count = Grouped(self.left_out);
            writeln!(f, "<p class=\"notice\">The last {count} columns are only in the table.</p>")?;
        }
        write!(f, "<div class=\"scroll\"><table class=\"grid\">\n<thead><tr><td>")?;
        for name in self.names {
            write!(f, "<th scope=\"col\" title=\"{0}\"><span>{0}</span>", Escaped(name))?;
        }
        writeln!(f, "</thead>")?;
        self.overview.rows(f, self.names.len(), |f, findings| {
            (0..self.names.len()).try_for_each(|column| cell(f, findings, column))
        })?;
        writeln!(f, "</table></div>")
    }
}

fn shade(scale: &Scale, value: usize) -> usize {
    scale.iter().rposition(|&(min_value, _)| value >= min_value).unwrap_or(0)
}

/// Draws the heat map of best hits. The shade is the share of the whole query that matches, because
/// identity alone would make a short chance hit look like a full one.
pub(super) fn best_hits(grid: Grid<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let hits =
        |query| grid.overview.findings().filter_map(move |findings| findings.best_hit(query));
    let columns = 0..grid.names.len();
    let best: Vec<_> =
        columns.clone().map(|query| hits(query).map(|hit| hit.score).max()).collect();
    let is_roomy = grid.names.len() <= ROOMY_COLUMNS;
    let caption = match columns.flat_map(hits).any(|hit| hit.extent.is_none()) {
        true => "The shade is the score, as a share of the query's best in any sample.",
        false if is_roomy => {
            "Identity over coverage, in percent. The shade is the share of the query's letters that match."
        }
        false => "The shade is the share of the query's letters that match.",
    };
    writeln!(f, "<h2>Best hits</h2>\n<p class=\"faint\">{caption} Point at a cell for more.</p>")?;
    grid.draw(f, &PERCENTS, |f, findings, query| {
        let Some(hit) = findings.best_hit(query) else { return write!(f, "<td>") };
        let (share, details, figures) = match hit.extent {
            Some(extent) => {
                let [identity, coverage] = extent.percents(1);
                let details = format!(", identity {identity}%, coverage {coverage}%");
                let share = 100 * extent.matches / extent.query_length.max(1);
                (share, details, format!("{identity}<br>{coverage}"))
            }
            None => {
                let share = 100 * hit.score.max(0) / best[query].unwrap_or(1).max(1);
                (share as usize, String::new(), hit.score.to_string())
            }
        };
        let (name, target) = (Escaped(&grid.names[query]), Escaped(&hit.target));
        let (shade, score) = (shade(&PERCENTS, share), hit.score);
        write!(f, "<td class=\"s{shade}\" title=\"{name} in {target}: score {score}{details}\">")?;
        f.write_str(if is_roomy { &figures } else { "" })
    })
}

pub(super) fn counts(grid: Grid<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    writeln!(f, "<h2>Hits</h2>")?;
    grid.draw(f, &COUNTS, |f, findings, pattern| match findings.count(pattern) {
        0 => write!(f, "<td class=\"faint\">0"),
        count => write!(f, "<td class=\"s{}\">{}", shade(&COUNTS, count), Grouped(count)),
    })
}
