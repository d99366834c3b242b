//! The page's part on mapped reads: the samples that stand out, a plot of each figure, and a table.

use std::fmt::{self, Formatter};

use super::read_figures::{FIGURES, Figure};
use super::{Overview, ReadCounts, Sample};
use crate::html::markup::{Escaped, Grouped, percent};

/// The width and the height of a plot's dots, in the units of its SVG.
const PLOT: [f64; 2] = [300.0, 44.0];

/// Dots take these many heights in turn, so that equal values do not hide each other.
const DOT_LEVELS: usize = 5;

/// One figure of all samples.
struct Column {
    figure: &'static Figure,
    values: Vec<Option<f64>>,
    typical: f64,
    stands_out: Vec<bool>,
}

pub(super) struct Reads<'a> {
    samples: &'a [Sample],
    /// The figures that any sample has.
    columns: Vec<Column>,
    /// The samples' indices: first those that failed, then those that stand out by most figures.
    order: Vec<usize>,
}

impl<'a> Reads<'a> {
    pub(super) fn new(overview: &'a Overview) -> Self {
        let samples = &overview.samples[..];
        let column = |figure: &'static Figure| {
            let value = |sample: &Sample| (figure.value)(sample.outcome.as_ref().ok()?.1.reads()?);
            let values = Vec::from_iter(samples.iter().map(value));
            let (typical, stands_out) = figure.judge(&values)?;
            Some(Column { figure, values, typical, stands_out })
        };
        let columns = Vec::from_iter(FIGURES.iter().filter_map(column));
        let mut order = Vec::from_iter(0..samples.len());
        order.sort_by_key(|&sample| {
            let marks = columns.iter().filter(|column| column.stands_out[sample]).count();
            (samples[sample].outcome.is_ok(), std::cmp::Reverse(marks))
        });
        Self { samples, columns, order }
    }

    /// A section that names each sample that stands out, and says why. It is left out if none does.
    pub(super) fn outliers(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let reasons = |&sample: &usize| {
            let marked = self.columns.iter().filter(|column| column.stands_out[sample]);
            let reasons = Vec::from_iter(marked.filter_map(|column| {
                let [own, typical] = [column.values[sample]?, column.typical]
                    .map(|value| shown(column.figure, value));
                Some(format!("{}: <b>{own}</b>, against {typical}", column.figure.label))
            }));
            (!reasons.is_empty()).then(|| (&self.samples[sample].name, reasons.join(" · ")))
        };
        let outliers = Vec::from_iter(self.order.iter().filter_map(reasons));
        let words = match outliers.len() {
            0 => return Ok(()),
            1 => "sample stands",
            _ => "samples stand",
        };
        let count = Grouped(outliers.len());
        writeln!(
            f,
            "<section id=\"outliers\">\n<h2>{count} {words} out from the median</h2>\n<dl>"
        )?;
        for (name, reasons) in outliers {
            writeln!(f, "<dt>{}</dt><dd>{reasons}</dd>", Escaped(name))?;
        }
        writeln!(f, "</dl>\n</section>")
    }

    pub(super) fn draw(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<h2>Reads</h2>\n<div class=\"strips\">")?;
        self.columns.iter().try_for_each(|column| self.plot(column, f))?;
        write!(f, "</div>\n<div class=\"scroll\"><table class=\"reads\">\n<thead><tr><th>Sample")?;
        self.columns.iter().try_for_each(|column| write!(f, "<th>{}", column.figure.label))?;
        writeln!(f, "<th>Proven optimal<th>Proven unmappable</thead>")?;
        for &index in &self.order {
            self.samples[index].row(f, self.columns.len() + 2, |f, findings| {
                for Column { figure, values, stands_out, .. } in &self.columns {
                    let class = if stands_out[index] { " class=\"outlier\"" } else { "" };
                    let text = values[index].map_or("–".to_owned(), |value| shown(figure, value));
                    write!(f, "<td{class}>{text}")?;
                }
                let ReadCounts { reads, optimal, unmappable, .. } =
                    findings.reads().copied().unwrap_or_default();
                [optimal, unmappable]
                    .into_iter()
                    .try_for_each(|count| write!(f, "<td>{}%", percent(count, reads, 2)))
            })?;
        }
        writeln!(f, "</table></div>")
    }

    /// A dot for each sample, on an axis from 0.
    fn plot(&self, column: &Column, f: &mut Formatter<'_>) -> fmt::Result {
        let (Column { figure, values, typical, stands_out }, [width, height]) = (column, PLOT);
        let highest = values.iter().flatten().copied().fold(0.0, f64::max);
        let end = if figure.is_percent { 100.0 } else { highest };
        let x = |value: f64| if end > 0.0 { width * value / end } else { 0.0 };
        let (label, median) = (figure.label, shown(figure, *typical));
        writeln!(
            f,
            "<figure>\n<figcaption><b>{label}</b> median {median}</figcaption>\n\
             <svg viewBox=\"-6 0 {} {}\" role=\"img\" aria-label=\"{label}, by sample\">\n\
             <path d=\"M0 {height}H{width}M{:.1} 0V{height}\"/><text y=\"{below}\">0</text>\
             <text x=\"{width}\" y=\"{below}\" text-anchor=\"end\">{}</text>",
            width + 12.0,
            height + 16.0,
            x(*typical),
            if figure.is_percent { "100%".to_owned() } else { shown(figure, end) },
            below = height + 13.0,
        )?;
        // Those that stand out come last, and so lie on top.
        for &index in self.order.iter().rev() {
            let Some(value) = values[index] else { continue };
            writeln!(
                f,
                "<circle class=\"{}\" cx=\"{:.1}\" cy=\"{:.0}\" r=\"4\"><title>{}: {}</title></circle>",
                if stands_out[index] { "reverse" } else { "forward" },
                x(value),
                height * ((index + 2) % DOT_LEVELS + 1) as f64 / (DOT_LEVELS + 1) as f64,
                Escaped(&self.samples[index].name),
                shown(figure, value),
            )?;
        }
        writeln!(f, "</svg>\n</figure>")
    }
}

/// A value as the page shows it: a percentage, a count, or three significant digits.
fn shown(figure: &Figure, value: f64) -> String {
    match value {
        _ if figure.is_percent => figure.cell(value) + "%",
        _ if value >= 100.0 || value.fract() == 0.0 => Grouped(value.round() as usize).to_string(),
        _ => format!("{value:.*}", (2.0 - value.log10().floor()) as usize),
    }
}
