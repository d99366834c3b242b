//! Identity against read length, in SVG: a dot for each read, or a density of many.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use crate::html::axis::{bases, round_number};
use crate::html::markup::{Grouped, percent};

/// The most reads that are drawn as dots. More are drawn as a density.
const MAX_DOTS: usize = 2000;
/// The number of steps in which read lengths are counted, for each factor of 10.
const DECADE: usize = 60;
/// The number of steps in which identity is counted, from 0 to 100%.
const FULL: usize = 1000;
/// The most cells along an axis of the density plot.
const CELLS: usize = 60;
/// The number of shades in the density plot.
const SHADES: u32 = 5;
const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 400.0;
/// The length of the longest bar in the histogram beside the plot, in SVG units.
const BAR: f64 = 80.0;

/// A mapped read.
#[derive(Debug, Clone, Copy)]
pub(super) struct Point {
    pub length: usize,
    pub matches: usize,
    pub columns: usize,
}

impl Point {
    /// The read's coordinates: the logarithm of its length, with [`DECADE`] steps for each factor
    /// of 10, and its identity, with [`FULL`] steps for 100%.
    fn steps(self) -> [f64; 2] {
        let identity = (FULL * self.matches) as f64 / self.columns.max(1) as f64;
        [DECADE as f64 * (self.length.max(1) as f64).log10(), identity]
    }
}

#[derive(Debug, Default)]
pub(super) struct Identities {
    first: Vec<Point>,
    counts: BTreeMap<[usize; 2], usize>,
    reads: usize,
    matches: usize,
    columns: usize,
}

impl Identities {
    pub(super) fn add(&mut self, point: Point) {
        if self.first.len() < MAX_DOTS {
            self.first.push(point);
        }
        *self.counts.entry(point.steps().map(|steps| steps as usize)).or_default() += 1;
        self.reads += 1;
        self.matches += point.matches;
        self.columns += point.columns;
    }

    pub(super) fn reads(&self) -> usize {
        self.reads
    }

    /// The identity of all reads together, in percent.
    pub(super) fn overall(&self) -> String {
        percent(self.matches, self.columns, 1)
    }

    fn frame(&self) -> Frame {
        let along = |axis: usize| self.counts.keys().map(move |steps| steps[axis]);
        let [shortest, lowest] = [0, 1].map(|axis| along(axis).min().unwrap_or(0));
        let longest = along(0).max().unwrap_or(0);
        let tick = round_number(|tick| tick >= 10 && 8 * tick >= FULL - lowest);
        Frame {
            left: shortest / DECADE * DECADE,
            right: (longest / DECADE + 1) * DECADE,
            bottom: lowest.min(FULL - 1) / tick * tick,
            tick,
        }
    }

    /// Draws a histogram of identity alone, which is easier to read if all reads have one length.
    fn histogram(&self, frame: &Frame, f: &mut Formatter<'_>) -> fmt::Result {
        let mut rows = BTreeMap::<_, usize>::new();
        for (&[_, identity], count) in &self.counts {
            *rows.entry(frame.row(identity)).or_default() += count;
        }
        let (max_count, x) = (rows.values().copied().max().unwrap_or(1), WIDTH + 14.0);
        for (bottom, count) in rows {
            let [low, high] =
                [bottom, bottom + frame.row_height()].map(|identity| frame.y(identity as f64));
            let width = (BAR * count as f64 / max_count as f64).max(1.0);
            let outline = format_args!("M{x} {:.1}h{width:.1}V{high:.1}H{x}z", low - 1.0);
            writeln!(
                f,
                r#"<path class="bar" d="{outline}"><title>{}</title></path>"#,
                Grouped(count)
            )?;
        }
        writeln!(
            f,
            r#"<text class="axis" x="{}" y="{}">Reads</text>"#,
            x + BAR / 2.0,
            HEIGHT + 40.0
        )
    }

    /// Draws the cells, and gives their legend.
    fn density(&self, frame: &Frame, f: &mut Formatter<'_>) -> Result<String, fmt::Error> {
        let wide = (frame.right - frame.left) / CELLS;
        let tall = frame.row_height();
        let mut cells = BTreeMap::<_, usize>::new();
        for (&[length, identity], count) in &self.counts {
            let left = length - (length - frame.left) % wide;
            *cells.entry([left, frame.row(identity)]).or_default() += count;
        }
        let max_count = cells.values().copied().max().unwrap_or(1);
        let ratio = round_number(|ratio| ratio > 1 && ratio.saturating_pow(SHADES) > max_count);
        for ([left, bottom], count) in cells {
            let (x, y) = (frame.x(left as f64), frame.y((bottom + tall) as f64));
            let (width, height) = (frame.x((left + wide) as f64) - x, frame.y(bottom as f64) - y);
            let place =
                format_args!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
            let (shade, count) = (count.ilog(ratio), Grouped(count));
            writeln!(f, r#"<rect class="shade{shade}" {place}><title>{count}</title></rect>"#)?;
        }
        let key = |shade| {
            format!("<li><i class=\"key shade{shade}\"></i>{}</li>", Grouped(ratio.pow(shade)))
        };
        let keys: String = (0..=max_count.ilog(ratio)).map(key).collect();
        Ok(format!("<ul class=\"legend\"><li>Reads in a cell, at least:</li>{keys}</ul>"))
    }
}

impl Display for Identities {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (frame, mut legend) = (self.frame(), String::new());
        writeln!(f, "<section id=\"identities\" class=\"plot\">")?;
        writeln!(f, "<h2>Identity against read length</h2>\n<figure>")?;
        writeln!(
            f,
            r#"<svg viewBox="-64 -14 {} {}" role="img""#,
            WIDTH + BAR + 90.0,
            HEIGHT + 60.0
        )?;
        writeln!(f, r#"aria-label="Identity against read length">{frame}"#)?;
        self.histogram(&frame, f)?;
        if self.reads > MAX_DOTS {
            legend = self.density(&frame, f)?;
        } else {
            for [length, identity] in self.first.iter().map(|point| point.steps()) {
                let (x, y) = (frame.x(length), frame.y(identity));
                writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3"/>"#)?;
            }
        }
        writeln!(
            f,
            "</svg>\n<figcaption>{legend}<p>Every mapped read. Identity is matches per column, over \
             its primary and supplementary alignments.</p></figcaption>\n</figure>\n</section>"
        )
    }
}

/// The ranges of the axes, in steps. Lengths span whole powers of 10, and identity ends at 100%.
struct Frame {
    left: usize,
    right: usize,
    bottom: usize,
    tick: usize,
}

impl Frame {
    fn row_height(&self) -> usize {
        round_number(|height| height * CELLS >= FULL - self.bottom)
    }

    /// The lowest identity of the row that holds `identity`. The top row includes 100%.
    fn row(&self, identity: usize) -> usize {
        identity.min(FULL - 1) / self.row_height() * self.row_height()
    }

    fn x(&self, length: f64) -> f64 {
        WIDTH * (length - self.left as f64) / (self.right - self.left) as f64
    }

    fn y(&self, identity: f64) -> f64 {
        HEIGHT * (FULL as f64 - identity) / (FULL - self.bottom) as f64
    }
}

impl Display for Frame {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [first, last] = [self.left, self.right].map(|steps| (steps / DECADE) as u32);
        let digits: &[usize] = if last - first > 3 { &[1] } else { &[1, 2, 5] };
        let lengths = (first..last)
            .flat_map(|power| digits.iter().map(move |digit| digit * 10usize.pow(power)));
        for length in lengths.chain([10usize.pow(last)]) {
            let x = self.x(DECADE as f64 * (length as f64).log10());
            writeln!(f, r#"<path class="grid" d="M{x:.1} 0V{}"/>"#, HEIGHT + 4.0)?;
            writeln!(f, r#"<text x="{x:.1}" y="{}">{}</text>"#, HEIGHT + 18.0, bases(length))?;
        }
        for identity in (self.bottom..=FULL).step_by(self.tick) {
            let (y, label) = (self.y(identity as f64), 100 * identity / FULL);
            writeln!(f, r#"<path class="grid" d="M-4 {y:.1}H{WIDTH}"/>"#)?;
            writeln!(f, r#"<text class="left" x="-8" y="{y:.1}">{label}%</text>"#)?;
        }
        let place = format_args!(r#"x="{}" y="{}""#, WIDTH / 2.0, HEIGHT + 40.0);
        writeln!(f, r#"<text class="axis" {place}>Read length, logarithmic</text>"#)?;
        let place = format_args!(r#"transform="rotate(-90)" x="-{}" y="-50""#, HEIGHT / 2.0);
        writeln!(f, r#"<text class="axis" {place}>Identity</text>"#)
    }
}
