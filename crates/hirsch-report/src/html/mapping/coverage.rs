//! The depth along the reference, in SVG: one plot of the whole reference, then one for each
//! record.

use std::cmp::Reverse;
use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use super::Reference;
use super::depth::{Depth, Track};
use crate::html::axis::{bases, round_number, shortened, ticks};
use crate::html::markup::{Escaped, Grouped, percent};

/// The most reference records that get a plot of their own.
const MAX_TRACKS: usize = 24;
/// The overview marks where each record starts only if there are at most this many records.
const MAX_BORDERS: usize = 100;
/// A plot gets a logarithmic axis if its peak is over this many times its median depth.
const STEEP: f64 = 20.0;
const MAX_NAME: usize = 80;

pub(super) struct Coverage<'a> {
    pub depth: &'a Depth,
    pub reference: &'a Reference,
}

impl Coverage<'_> {
    /// `size` is the plot's width and height, and `borders` are positions to draw a line at.
    fn figure(
        &self,
        name: &str,
        (track, place): (&Track, Range<usize>),
        size: [f64; 2],
        borders: &[usize],
        f: &mut Formatter<'_>,
    ) -> fmt::Result {
        let ([width, height], length, depths) = (size, track.length, track.depths());
        let scale = Scale::of(&depths);
        writeln!(
            f,
            "<figure>\n<figcaption><b>{}</b> <span>{} bases, {}% covered, mean depth {}{}</span>\
             </figcaption>",
            Escaped(name),
            Grouped(length),
            percent(self.depth.covered(place), length, 1),
            three_digits(track.bases() as f64 / length as f64),
            if scale.is_logarithmic { "; logarithmic axis" } else { "" },
        )?;
        let frame = format_args!("-56 -10 {} {}", width + 84.0, height + 34.0);
        writeln!(f, r#"<svg viewBox="{frame}" role="img" aria-label="Depth by position">"#)?;
        for (share, label) in scale.marks() {
            let y = height * (1.0 - share);
            writeln!(f, r#"<path class="grid" d="M-4 {y:.1}H{width}"/>"#)?;
            writeln!(f, r#"<text class="left" x="-8" y="{y:.1}">{label}</text>"#)?;
        }
        write!(f, r#"<path class="forward" d="M0 {height}"#)?;
        for (bin, &depth) in depths.iter().enumerate() {
            // Draw any depth above 0 at least one unit high, so that it stays visible.
            let bar = if depth > 0.0 { (height * scale.share(depth)).max(1.0) } else { 0.0 };
            write!(
                f,
                "V{:.1}H{:.1}",
                height - bar,
                width * (bin + 1) as f64 / depths.len() as f64
            )?;
        }
        writeln!(f, r#"V{height}z"/>"#)?;
        let across = |position: usize| width * position as f64 / length as f64;
        for &border in borders {
            writeln!(f, r#"<path class="border" d="M{:.1} -6V{height}"/>"#, across(border))?;
        }
        for position in ticks(length, (width / 100.0) as usize + 1) {
            let (x, y) = (across(position), height + 18.0);
            writeln!(f, r#"<path class="frame" d="M{x:.1} {height}v4"/>"#)?;
            writeln!(f, r#"<text x="{x:.1}" y="{y}">{}</text>"#, bases(position))?;
        }
        writeln!(f, "</svg>\n</figure>")
    }

    /// Draws a plot for each of the records with the most aligned bases.
    fn records(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tracks = self.depth.records.iter().enumerate();
        let mut tracks: Vec<_> =
            tracks.filter_map(|(at, track)| Some((at, track.as_ref()?))).collect();
        let (reached, empty) = (tracks.len(), self.reference.records() - tracks.len());
        tracks.sort_by_cached_key(|(_, track)| Reverse(track.bases()));
        tracks.truncate(MAX_TRACKS);
        tracks.sort_by_key(|&(record, _)| record);
        writeln!(f, "<div class=\"tracks\">")?;
        for (record, track) in tracks {
            let name = shortened(self.reference.name(record), MAX_NAME);
            self.figure(&name, (track, self.reference.place(record)), [556.0, 64.0], &[], f)?;
        }
        writeln!(f, "</div>")?;

        let mut notes = Vec::new();
        if reached > MAX_TRACKS {
            notes.push(format!(
                "Of the {} records with reads, the {MAX_TRACKS} with the most aligned bases have a \
                 plot of their own.",
                Grouped(reached)
            ));
        }
        if empty > 0 {
            notes.push(format!(
                "Records without alignments are only in the first plot: {}.",
                Grouped(empty)
            ));
        }
        if self.reference.has_duplicates() {
            notes.push("Records of one name and length count as the first of them.".to_owned());
        }
        notes.iter().try_for_each(|note| writeln!(f, "<p class=\"omitted\">{note}</p>"))
    }
}

impl Display for Coverage<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let count = self.reference.records();
        let name = match count {
            1 => shortened(self.reference.name(0), MAX_NAME),
            _ => format!("All {} records, end to end", Grouped(count)),
        };
        let later = (1..count).filter(|_| count <= MAX_BORDERS);
        let borders: Vec<_> = later.map(|record| self.reference.place(record).start).collect();
        writeln!(f, "<section id=\"depth\" class=\"plot\">\n<h2>Coverage</h2>")?;
        let whole = (&self.depth.whole, 0..self.reference.bases());
        self.figure(&name, whole, [1220.0, 120.0], &borders, f)?;
        if count > 1 {
            self.records(f)?;
        }
        writeln!(
            f,
            "<p class=\"faint\">The mean depth in each stretch, from the primary and supplementary \
             alignments.</p>\n</section>"
        )
    }
}

/// The vertical axis of a track.
struct Scale {
    /// The depth at the top of the axis, in thousandths, so that a depth below 1 fills its plot
    /// too.
    top: usize,
    is_logarithmic: bool,
}

impl Scale {
    fn of(depths: &[f64]) -> Self {
        let mut sorted: Vec<_> = depths.iter().copied().filter(|&depth| depth > 0.0).collect();
        sorted.sort_by(f64::total_cmp);
        let [median, peak] =
            [sorted.get(sorted.len() / 2), sorted.last()].map(|depth| *depth.unwrap_or(&1.0));
        let step = round_number(|step| 4.0 * step as f64 >= 1000.0 * peak);
        let top = step * (1000.0 * peak / step as f64).ceil() as usize;
        Self { top, is_logarithmic: peak > STEEP * median.max(1.0) }
    }

    fn share(&self, depth: f64) -> f64 {
        let top = self.top as f64 / 1000.0;
        if self.is_logarithmic { depth.ln_1p() / top.ln_1p() } else { depth / top }
    }

    /// The axis labels, each with its position as a share of the axis's height.
    fn marks(&self) -> [(f64, String); 3] {
        let top = self.top as f64 / 1000.0;
        let middle = match self.is_logarithmic {
            true => round_number(|number| number as f64 >= 0.7 * top.sqrt()) as f64,
            false => top / 2.0,
        };
        let label = |depth: f64| match depth < 1000.0 {
            true => depth.to_string(),
            false => Grouped(depth as usize).to_string(),
        };
        [0.0, middle, top].map(|depth| (self.share(depth), label(depth)))
    }
}

fn three_digits(depth: f64) -> String {
    match depth {
        100.0.. => Grouped(depth.round() as usize).to_string(),
        1e-9.. => format!("{depth:.*}", (2.0 - depth.log10().floor()) as usize),
        _ => "0".to_owned(),
    }
}
