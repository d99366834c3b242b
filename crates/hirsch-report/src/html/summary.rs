//! Figures of the whole run, including the hits that the page leaves out.

use std::fmt::{self, Display, Formatter};

use hirsch_align::Scale;

use super::markup::{Grouped, percent};
use crate::Record;
use crate::record::Tally;

/// The bars of the identity histogram. The last one includes 100%.
const BINS: usize = 20;

#[derive(Debug, Default)]
pub(crate) struct Summary {
    pub(super) hits: usize,
    reverse: usize,
    matches: usize,
    columns: usize,
    best_score: Option<i64>,
    /// The number of queries, counted only if records are added query by query.
    queries: usize,
    queries_with_hits: usize,
    identities: [usize; BINS],
}

impl Summary {
    pub(crate) fn count_query(&mut self, has_hits: bool) {
        self.queries += 1;
        self.queries_with_hits += usize::from(has_hits);
    }

    pub(super) fn count(&mut self, record: &Record<'_>) {
        let tally = Tally::of(&record.alignment.cigar);
        self.hits += 1;
        self.reverse += usize::from(record.is_reverse());
        self.matches += tally.matches;
        self.columns += tally.columns();
        self.best_score = self.best_score.max(Some(record.alignment.score));
        self.identities[(BINS * tally.matches / tally.columns().max(1)).min(BINS - 1)] += 1;
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.hits += other.hits;
        self.reverse += other.reverse;
        self.matches += other.matches;
        self.columns += other.columns;
        self.best_score = self.best_score.max(other.best_score);
        self.queries += other.queries;
        self.queries_with_hits += other.queries_with_hits;
        self.identities.iter_mut().zip(other.identities).for_each(|(sum, more)| *sum += more);
    }

    fn histogram(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tallest = self.identities.into_iter().max().unwrap_or(0);
        writeln!(f, "<figure>\n<div class=\"histogram\">")?;
        for (bin, count) in self.identities.into_iter().enumerate() {
            let (low, high) = (100 * bin / BINS, 100 * (bin + 1) / BINS);
            let (height, count) = ((100 * count).div_ceil(tallest), Grouped(count));
            writeln!(f, "<i style=\"height:{height}%\" title=\"{low}–{high}%: {count}\"></i>")?;
        }
        writeln!(f, "</div>\n<div class=\"scale\">")?;
        (0..=4).try_for_each(|quarter| write!(f, "<span>{}%</span>", 25 * quarter))?;
        let tallest = Grouped(tallest);
        writeln!(f, "</div>\n<figcaption>Alignments by identity; the tallest bar has {tallest}.")?;
        writeln!(f, "</figcaption>\n</figure>")
    }

    /// The markup, for scores in units of 1/`scale`.
    pub(super) fn render(&self, scale: Scale) -> String {
        fmt::from_fn(|f| self.write(scale, f)).to_string()
    }

    fn write(&self, scale: Scale, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<ul class=\"figures\">")?;
        let mut figure =
            |value: &dyn Display, label: &str| writeln!(f, "<li><b>{value}</b> {label}</li>");
        let is_single = self.hits == 1;
        figure(&Grouped(self.hits), if is_single { "alignment" } else { "alignments" })?;
        if self.queries > 0 {
            let share = format!("{} of {}", Grouped(self.queries_with_hits), Grouped(self.queries));
            figure(&share, "queries with a hit")?;
        }
        if let Some(score) = self.best_score {
            let sign = if score < 0 { "−" } else { "" };
            let whole = Grouped((score.unsigned_abs() / u64::from(scale.get())) as usize);
            let plain = scale.decimal(score).to_string();
            let decimals = plain.find('.').map_or("", |point| &plain[point..]);
            let score = format!("{sign}{whole}{decimals}");
            figure(&score, if is_single { "score" } else { "best score" })?;
            let identity = percent(self.matches, self.columns, 1) + "%";
            figure(&identity, if is_single { "identity" } else { "identity overall" })?;
        }
        if self.reverse > 0 {
            figure(&Grouped(self.reverse), "on the minus strand")?;
        }
        writeln!(f, "</ul>")?;
        if self.hits > 1 { self.histogram(f) } else { Ok(()) }
    }
}
