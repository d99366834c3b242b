//! Heat maps as tables, with a row for each sample. The shades are of one hue, and differ in
//! lightness.

use std::fmt::{self, Formatter};

use super::{Findings, Label, Overview};
use crate::html::markup::{Escaped, Grouped};

/// The most cells in a map of counts. More make a browser slow, so further columns are only in the
/// table.
const MAX_CELLS: usize = 150_000;
/// The most columns in a map of counts. A failed sample's row is one cell that spans them all, and
/// HTML limits `colspan` to this.
const MAX_COLUMNS: usize = 1000;

/// The least value of each shade, from the lightest, and its label.
type Scale = [(usize, &'static str); 5];
pub(super) const PERCENTS: Scale =
    [(0, "under 50%"), (50, "from 50%"), (80, "from 80%"), (95, "from 95%"), (100, "100%")];
const COUNTS: Scale =
    [(1, "1"), (2, "2–9"), (10, "10–99"), (100, "100–999"), (1000, "1,000 or more")];

pub(super) fn shade(scale: &Scale, value: usize) -> usize {
    scale.iter().rposition(|&(min_value, _)| value >= min_value).unwrap_or(0)
}

pub(super) fn legend(f: &mut Formatter<'_>, scale: &Scale) -> fmt::Result {
    write!(f, "<p class=\"legend\"><span><i class=\"key\"></i>no hit</span>")?;
    for (shade, (_, label)) in scale.iter().enumerate() {
        write!(f, "<span><i class=\"key s{shade}\"></i>{label}</span>")?;
    }
    writeln!(f, "</p>")
}

/// Draws a column for each label. `cell` is given the column's index.
pub(super) fn table<'a>(
    f: &mut Formatter<'_>,
    overview: &Overview,
    labels: impl ExactSizeIterator<Item = &'a Label>,
    cell: impl Fn(&mut Formatter<'_>, &Findings, usize) -> fmt::Result,
) -> fmt::Result {
    let width = labels.len();
    write!(f, "<div class=\"scroll\"><table class=\"grid\">\n<thead><tr><td>")?;
    for label in labels {
        let (name, description) = (Escaped(&label.name), Escaped(&label.description));
        match label.description.is_empty() {
            true => write!(f, "<th scope=\"col\" title=\"{name}\"><span>{name}</span>")?,
            false => write!(
                f,
                "<th scope=\"col\" title=\"{name} {description}\"><span>{name}\
                 <small> {description}</small></span>"
            )?,
        }
    }
    writeln!(f, "</thead>")?;
    for sample in &overview.samples {
        sample.row(f, width, |f, findings| {
            (0..width).try_for_each(|column| cell(f, findings, column))
        })?;
    }
    writeln!(f, "</table></div>")
}

/// Draws the map of how often each pattern occurs.
pub(super) fn counts(
    f: &mut Formatter<'_>,
    overview: &Overview,
    patterns: &[Label],
) -> fmt::Result {
    let room = (MAX_CELLS / overview.samples.len().max(1)).clamp(1, MAX_COLUMNS);
    let (shown, rest) = patterns.split_at(room.min(patterns.len()));
    writeln!(f, "<h2>Hits</h2>")?;
    legend(f, &COUNTS)?;
    if !rest.is_empty() {
        let count = Grouped(rest.len());
        writeln!(f, "<p class=\"notice\">The last {count} columns are only in the table.</p>")?;
    }
    table(f, overview, shown.iter(), |f, findings, pattern| match findings.count(pattern) {
        0 => write!(f, "<td class=\"faint\">0"),
        count => write!(f, "<td class=\"s{}\">{}", shade(&COUNTS, count), Grouped(count)),
    })
}
