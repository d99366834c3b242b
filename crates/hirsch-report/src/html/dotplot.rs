//! The dot plot of a single pair, with the alignment's path, in SVG.

use std::fmt::{self, Display, Formatter};

use hirsch_align::{Alignment, Alphabet, Strand};

use super::axis::{shortened, ticks};
use super::kmers::Dots;
use super::markup::{Escaped, Grouped};
use crate::Record;

/// The plot's size, and its distance from the picture's top left corner.
const SIDE: usize = 480;
const LEFT: usize = 100;
const TOP: usize = 50;
/// The most corners of the drawn path, roughly. More would enlarge the page and not be visible.
const MAX_CORNERS: usize = 2000;
/// The characters of a name that fit along an axis.
const MAX_NAME: usize = 56;

/// The data for a dot plot, copied from one record. The dots are computed only when it is
/// displayed.
#[derive(Debug)]
pub(super) struct DotPlot {
    /// The names of the query and of the target. The next two fields have the same order.
    names: [String; 2],
    letters: [Vec<u8>; 2],
    lengths: [usize; 2],
    alphabet: Alphabet,
    alignment: Alignment,
}

impl DotPlot {
    pub(super) fn new(record: &Record<'_>, alphabet: Alphabet) -> Self {
        let entries = [record.query, record.target];
        Self {
            names: entries.map(|entry| shortened(entry.name, MAX_NAME)),
            letters: entries.map(|entry| entry.letters.to_vec()),
            lengths: entries.map(|entry| entry.length(alphabet)),
            alphabet,
            alignment: record.alignment.clone(),
        }
    }

    /// Where a position of the query (side 0) or the target (side 1) lies along its axis.
    fn scaled(&self, side: usize, position: usize) -> f64 {
        SIDE as f64 * position as f64 / self.lengths[side] as f64
    }

    fn path(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Alignment { query, target, strand, cigar, .. } = &self.alignment;
        let mut corner = |down: usize, across: usize| {
            let row =
                if *strand == Strand::Reverse { query.end - down } else { query.start + down };
            write!(f, "{:.1},{:.1} ", self.scaled(1, target.start + across), self.scaled(0, row))
        };
        let step = cigar.columns() / MAX_CORNERS;
        let (mut down, mut across, mut skipped) = (0, 0, step);
        for (op, length) in cigar.runs() {
            if skipped + length > step {
                corner(down, across)?;
                skipped = 0;
            }
            skipped += length;
            down += if op.has_query() { length } else { 0 };
            across += if op.has_target() { length } else { 0 };
        }
        corner(down, across)
    }

    fn axes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for position in ticks(self.lengths[1], 6) {
            let (x, label) = (self.scaled(1, position), Grouped(position));
            writeln!(f, r#"<path class="grid" d="M{x:.1} -4V{SIDE}"/>"#)?;
            writeln!(f, r#"<text x="{x:.1}" y="-9" text-anchor="middle">{label}</text>"#)?;
        }
        for position in ticks(self.lengths[0], 6) {
            let (y, label) = (self.scaled(0, position), Grouped(position));
            writeln!(f, r#"<path class="grid" d="M-4 {y:.1}H{SIDE}"/>"#)?;
            writeln!(f, r#"<text x="-8" y="{y:.1}" dy="4" text-anchor="end">{label}</text>"#)?;
        }
        let ([query, target], middle) = (self.names.each_ref().map(|name| Escaped(name)), SIDE / 2);
        writeln!(f, r#"<text class="axis" x="{middle}" y="-32">{target}</text>"#)?;
        let place = format_args!(r#"transform="rotate(-90)" x="-{middle}" y="-84""#);
        writeln!(f, r#"<text class="axis" {place}>{query}</text>"#)
    }
}

impl Display for DotPlot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.lengths.contains(&0) {
            return Ok(());
        }
        let dots = Dots::new(&self.letters[0], &self.letters[1], self.lengths, self.alphabet);
        let (width, height) = (LEFT + SIDE + 40, TOP + SIDE + 10);
        writeln!(f, "<section id=\"dot-plot\">\n<h2>Dot plot</h2>\n<figure>")?;
        writeln!(f, r#"<svg viewBox="-{LEFT} -{TOP} {width} {height}" role="img""#)?;
        writeln!(f, r#"aria-label="Dot plot of the query against the target">"#)?;
        self.axes(f)?;
        write!(f, r#"<polyline class="path" points=""#)?;
        self.path(f)?;
        let [across, down] = [dots.width, dots.height].map(|cells| SIDE as f64 / cells as f64);
        writeln!(f, "\"/>\n<g transform=\"scale({across:.4} {down:.4})\">")?;
        cells(&dots.reverse, dots.width, "reverse", f)?;
        cells(&dots.forward, dots.width, "forward", f)?;
        writeln!(f, "</g>\n<rect class=\"frame\" width=\"{SIDE}\" height=\"{SIDE}\"/>\n</svg>")?;

        writeln!(f, "<figcaption>\n<p>The target runs across and the query down.</p>")?;
        writeln!(f, r#"<p><i class="key path"></i>The path of the alignment</p>"#)?;
        writeln!(
            f,
            r#"<p><i class="key forward"></i>A shared word of length {}</p>"#,
            dots.kmer_length
        )?;
        if !dots.reverse.is_empty() {
            writeln!(f, r#"<p><i class="key reverse"></i>The same on opposite strands</p>"#)?;
        }
        if dots.sampling > 1 {
            writeln!(f, "<p>One word in {} is looked at.</p>", Grouped(dots.sampling))?;
        }
        writeln!(f, "</figcaption>\n</figure>\n</section>")
    }
}

/// The marked cells, with one rectangle for each run in a row.
fn cells(grid: &[bool], width: usize, class: &str, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, r#"<path class="{class}" d=""#)?;
    for (y, row) in grid.chunks(width).enumerate() {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            if run[0] {
                write!(f, "M{x} {y}h{0}v1h-{0}z", run.len())?;
            }
            x += run.len();
        }
    }
    writeln!(f, r#""/>"#)
}
