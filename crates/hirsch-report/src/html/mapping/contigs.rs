//! Tells an assembly from reads, and keeps its longest contigs for their dot plot.

use super::contig::{Contig, MAX_PIECES};
use super::contig_plot::ContigPlot;
use super::depth::Depth;
use super::{Reference, pieces};
use crate::MappedRead;
use crate::html::shortlist::Shortlist;

/// The least length of a sequence without qualities that counts as a contig. The input is taken for
/// an assembly only if most of its bases are in such sequences.
const MIN_LENGTH: usize = 1000;
/// The highest mean depth of an assembly, over the part of the reference that it covers. It allows
/// for two haplotypes, and rules out most sets of reads.
const MAX_DEPTH: usize = 3;
/// The most contigs that are drawn, from the longest down. More would make the page slow.
const MAX_CONTIGS: usize = 2000;

#[derive(Debug, Default)]
pub(super) struct Contigs {
    longest: Shortlist<Contig, MAX_CONTIGS, MAX_PIECES>,
    sequences: usize,
    pieces: usize,
    bases: usize,
    /// The bases in sequences that look like contigs.
    assembled: usize,
}

impl Contigs {
    pub(super) fn add(&mut self, read: &MappedRead<'_>, reference: &Reference) {
        let (length, lacks_qualities) = (read.query.letters.len(), read.query.quality.is_none());
        if lacks_qualities
            && read.records.first().is_some_and(|primary| reference.find(&primary.target).is_some())
        {
            self.longest.offer(length as i64, self.sequences, || {
                let contig = Contig::new(read, reference);
                let weight = contig.pieces.len();
                (contig, weight)
            });
        }
        self.sequences += 1;
        self.pieces += pieces(read).count();
        self.bases += length;
        self.assembled += if lacks_qualities && length >= MIN_LENGTH { length } else { 0 };
    }

    pub(super) fn append(&mut self, batch: Self) {
        self.longest.append(batch.longest, self.sequences);
        self.sequences += batch.sequences;
        self.pieces += batch.pieces;
        self.bases += batch.bases;
        self.assembled += batch.assembled;
    }

    /// The dot plot, if the sequences look like an assembly.
    pub(super) fn plot<'a>(
        &'a self,
        depth: &Depth,
        reference: &'a Reference,
    ) -> Option<ContigPlot<'a>> {
        let contigs: Vec<_> = self.longest.by_place().into_values().collect();
        let is_assembly = 2 * self.assembled > self.bases
            && depth.bases() <= MAX_DEPTH * depth.covered(0..reference.bases());
        (is_assembly && !contigs.is_empty())
            .then(|| ContigPlot::new(contigs, reference, [self.sequences, self.pieces]))
    }
}
