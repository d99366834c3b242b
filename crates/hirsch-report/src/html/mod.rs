//! The `html` format: one page that needs no other file and no network.
//!
//! Settings, summary and plots are plain markup. The hits are JSON, which the page's script turns
//! into a table a screenful at a time, and only ever into text nodes.

pub(crate) mod axis;
mod dotplot;
mod hit;
mod kmers;
mod listing;
mod mapping;
pub(crate) mod markup;
mod shortlist;
mod summary;

use std::sync::atomic::{AtomicBool, Ordering};

use hirsch_align::{Scale, Scoring};

use self::dotplot::DotPlot;
pub(crate) use self::listing::Choice;
use self::listing::{Listing, Thresholds};
use self::mapping::{Reads, Reference, Run};
use self::markup::Escaped;
use self::summary::Summary;
use crate::{MappedRead, Record};

#[derive(Debug)]
pub(crate) struct Page {
    settings: Vec<(String, String)>,
    scale: Scale,
    reference: Reference,
    /// Which alignments to list. For mapped reads the first ones are always listed, since the best
    /// scores would just be those of the longest reads.
    choice: Choice,
    thresholds: Thresholds,
    /// Whether the writer has seen an alignment. Only a run with exactly one alignment gets a dot
    /// plot, so once this is set, batches prepare no plot.
    has_first: AtomicBool,
}

/// What a batch puts on the page.
#[derive(Debug, Default)]
pub(crate) struct Part {
    pub summary: Summary,
    listing: Listing,
    /// The dot plot of the first record, in case it turns out to be the only one.
    plot: Option<DotPlot>,
    reads: Reads,
}

/// What all batches so far put on the page.
#[derive(Debug, Default)]
pub(crate) struct Content {
    summary: Summary,
    listing: Listing,
    plot: Option<DotPlot>,
    /// The counts of mapped reads, or `None` if there has been no such read.
    run: Option<Run>,
}

impl Page {
    pub(crate) fn new(
        mut settings: Vec<(String, String)>,
        scoring: &Scoring,
        references: Vec<(Vec<u8>, usize)>,
        choice: Choice,
    ) -> Self {
        settings.push(("Alphabet".to_owned(), scoring.alphabet().to_string()));
        settings.push(("Scoring".to_owned(), scoring.to_string()));
        let (reference, has_first) = (Reference::new(references), AtomicBool::new(false));
        let scale = scoring.scale();
        Self { settings, scale, reference, choice, thresholds: Thresholds::default(), has_first }
    }

    pub(crate) fn record(&self, record: &Record<'_>, scoring: &Scoring, batch: &mut Part) {
        let may_be_alone = batch.summary.hits == 0 && !self.has_first.load(Ordering::Relaxed);
        // A dot plot compares letters, which a protein and nucleotides do not share.
        let has_plot = may_be_alone && record.target.is_whole() && record.translation.is_none();
        batch.plot = has_plot.then(|| DotPlot::new(record, scoring.alphabet()));
        batch.summary.count(record);
        batch.listing.add(record, scoring, self.choice, &self.thresholds);
    }

    pub(crate) fn read(&self, read: &MappedRead<'_>, scoring: &Scoring, batch: &mut Part) {
        batch.reads.add(read, &self.reference);
        for (record, _) in read.ranked(|_| true) {
            batch.listing.add(record, scoring, Choice::First, &self.thresholds);
        }
    }

    pub(crate) fn append(&self, batch: Part, all: &mut Content) {
        if batch.summary.hits > 0 {
            all.plot = batch.plot.filter(|_| all.summary.hits == 0);
        }
        all.summary.add(&batch.summary);
        all.listing.append(batch.listing, &self.thresholds);
        if !batch.reads.is_empty() {
            let run = all.run.get_or_insert_with(|| Run::new(&self.reference));
            run.append(batch.reads, &self.reference);
        }
        self.has_first.store(all.summary.hits > 0, Ordering::Relaxed);
    }

    pub(crate) fn render(&self, content: &Content) -> String {
        let setting = |(label, value): &(String, String)| {
            format!("<dt>{}</dt><dd>{}</dd>\n", Escaped(label), Escaped(value))
        };
        let settings: String = self.settings.iter().map(setting).collect();
        let (title, summary, plots, choice) = match &content.run {
            Some(run) => {
                let title = if run.is_of_genomes() { "Genome alignment" } else { "Mapping report" };
                (title, run.summary(), run.plots(&self.reference), Choice::First)
            }
            None => {
                let plot = content.plot.as_ref().map(DotPlot::to_string).unwrap_or_default();
                ("Alignment report", content.summary.render(self.scale), plot, self.choice)
            }
        };
        let body = format!(
            "<div class=\"columns\">\n<section id=\"summary\">\n<h2>Summary</h2>\n{summary}</section>\n\
             <section id=\"settings\">\n<h2>Settings</h2>\n<dl>\n{settings}</dl>\n</section>\n</div>\n\
             {plots}"
        );
        let mut style = include_str!("hits.css").to_owned();
        style.extend(content.run.is_some().then_some(mapping::STYLE));
        let script = concat!(include_str!("alignment.js"), include_str!("hits.js"));
        match content.listing.render(choice) {
            Some(table) => markup::document(title, &(body + &table), &style, script),
            None => markup::document(title, &body, &style, ""),
        }
    }
}
