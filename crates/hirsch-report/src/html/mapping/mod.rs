//! The summary and plots of mapped reads.
//!
//! A batch reduces each read to a few numbers. The writer adds these to integer counts whose size
//! depends on the reference alone. So memory does not grow with the reads, and the page is the same
//! however they were cut into batches.

mod contig;
mod contig_plot;
mod contigs;
mod coverage;
mod depth;
mod identity;
mod proofs;
mod reference;

use std::ops::Range;

use self::contigs::Contigs;
use self::coverage::Coverage;
use self::depth::Depth;
use self::identity::{Identities, Point};
use self::proofs::Proofs;
pub(super) use self::reference::Reference;
use super::markup::{Grouped, percent};
use crate::record::Tally;
use crate::{MappedRead, Record};

pub(super) const STYLE: &str = include_str!("mapping.css");

/// A read's primary record, then its supplementary ones.
fn pieces<'a>(read: &MappedRead<'a>) -> impl Iterator<Item = &'a Record<'a>> + use<'a> {
    read.records.first().into_iter().chain(read.supplementary.iter().map(|part| &part.record))
}

/// The reads of one batch.
#[derive(Debug, Default)]
pub(super) struct Reads {
    proofs: Proofs,
    points: Vec<Point>,
    /// For each alignment, the index of its reference record and the range that it covers there.
    spans: Vec<(usize, Range<usize>)>,
    contigs: Contigs,
    split: usize,
    bases: Bases,
}

/// A sequence with this many bases and no qualities is taken for a contig.
const MIN_CONTIG: usize = 10_000;

/// Counts of the queries' bases.
#[derive(Debug, Clone, Copy, Default)]
struct Bases {
    all: usize,
    aligned: usize,
    in_contigs: usize,
}

impl Reads {
    pub(super) fn is_empty(&self) -> bool {
        self.proofs.total() == 0
    }

    pub(super) fn add(&mut self, read: &MappedRead<'_>, reference: &Reference) {
        self.proofs.count(read);
        self.contigs.add(read, reference);
        let length = read.query.letters.len();
        self.bases.all += length;
        self.bases.aligned +=
            pieces(read).map(|piece| piece.alignment.query.len()).sum::<usize>().min(length);
        self.bases.in_contigs +=
            if length >= MIN_CONTIG && read.query.quality.is_none() { length } else { 0 };
        self.split += usize::from(!read.supplementary.is_empty());
        let mut point = Point { length: read.query.letters.len(), matches: 0, columns: 0 };
        for piece in pieces(read) {
            let tally = Tally::of(&piece.alignment.cigar);
            point.matches += tally.matches;
            point.columns += tally.columns();
            let record = reference.find(&piece.target);
            self.spans.extend(record.map(|record| (record, piece.alignment.target.clone())));
        }
        self.points.extend((!read.records.is_empty()).then_some(point));
    }
}

/// The totals of all reads so far.
#[derive(Debug)]
pub(super) struct Run {
    proofs: Proofs,
    identities: Identities,
    depth: Depth,
    contigs: Contigs,
    split: usize,
    bases: Bases,
}

impl Run {
    pub(super) fn new(reference: &Reference) -> Self {
        Self {
            proofs: Proofs::default(),
            identities: Identities::default(),
            depth: Depth::new(reference),
            contigs: Contigs::default(),
            split: 0,
            bases: Bases::default(),
        }
    }

    pub(super) fn append(&mut self, batch: Reads, reference: &Reference) {
        self.proofs.add(&batch.proofs);
        batch.points.into_iter().for_each(|point| self.identities.add(point));
        batch.spans.into_iter().for_each(|(record, span)| self.depth.add(reference, record, span));
        self.contigs.append(batch.contigs);
        self.split += batch.split;
        self.bases.all += batch.bases.all;
        self.bases.aligned += batch.bases.aligned;
        self.bases.in_contigs += batch.bases.in_contigs;
    }

    /// Whether most bases are in contigs, and not in reads.
    pub(super) fn is_of_genomes(&self) -> bool {
        2 * self.bases.in_contigs > self.bases.all
    }

    pub(super) fn summary(&self) -> String {
        let (total, mapped) = (self.proofs.total(), self.identities.reads());
        let share = format!("mapped, {}%", percent(mapped, total, 1));
        let mut figures = vec![
            (Grouped(total).to_string(), if total == 1 { "read" } else { "reads" }),
            (Grouped(mapped).to_string(), &share),
        ];
        if self.is_of_genomes() {
            figures[0].1 = if total == 1 { "contig" } else { "contigs" };
            figures[1] =
                (percent(self.bases.aligned, self.bases.all, 1) + "%", "of the bases aligned");
        }
        if self.split > 0 {
            figures.push((Grouped(self.split).to_string(), "in several pieces"));
        }
        if mapped > 0 {
            figures.push((self.identities.overall() + "%", "identity overall"));
        }
        let figure = |(value, label): &(String, &str)| format!("<li><b>{value}</b> {label}</li>\n");
        let figures: String = figures.iter().map(figure).collect();
        // A contig is hardly ever proven optimal, so the proofs tell nothing of a genome.
        let more = match self.is_of_genomes() {
            true => "<p class=\"faint\"><code>hirsch diff</code> lists what differs between genomes.</p>\n".to_owned(),
            false => self.proofs.to_string(),
        };
        format!("<ul class=\"figures\">\n{figures}</ul>\n{more}")
    }

    pub(super) fn plots(&self, reference: &Reference) -> String {
        let mut plots = String::new();
        if self.depth.bases() > 0 {
            plots += &Coverage { depth: &self.depth, reference }.to_string();
        }
        plots += "<div class=\"columns\">\n";
        plots.extend(self.contigs.plot(&self.depth, reference).map(|plot| plot.to_string()));
        if self.identities.reads() > 0 && !self.is_of_genomes() {
            plots += &self.identities.to_string();
        }
        plots + "</div>\n"
    }
}
