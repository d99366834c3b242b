//! Tells an assembly from reads, and keeps its longest contigs for their dot plot.

use std::cmp::Reverse;
use std::ops::Range;

use super::contig_plot::ContigPlot;
use super::depth::Depth;
use super::{Reference, pieces};
use crate::MappedRead;
use crate::html::axis::shortened;
use crate::html::shortlist::Shortlist;

/// An assembly has most of its bases in sequences of this length that come without qualities,
const MIN_LENGTH: usize = 1000;
/// and is at most this deep where it covers the reference. That leaves room for two haplotypes.
const MAX_DEPTH: usize = 3;
/// The longest contigs are drawn, until they are so many or have so many pieces.
const MAX_CONTIGS: usize = 2000;
const MAX_PIECES: usize = 10_000;
const MAX_NAME: usize = 80;

#[derive(Debug)]
pub(super) struct Contig {
    pub name: String,
    pub length: usize,
    /// The primary one, then the others from the longest.
    pub pieces: Vec<Piece>,
}

#[derive(Debug)]
pub(super) struct Piece {
    pub record: usize,
    pub query: Range<usize>,
    pub target: Range<usize>,
    pub is_reverse: bool,
}

#[derive(Debug, Default)]
pub(super) struct Contigs {
    longest: Shortlist<Contig, MAX_CONTIGS, MAX_PIECES>,
    sequences: usize,
    pieces: usize,
    bases: usize,
    /// Those in sequences that look like contigs.
    assembled: usize,
}

impl Contigs {
    pub(super) fn add(&mut self, read: &MappedRead<'_>, reference: &Reference) {
        let (length, is_bare) = (read.query.letters.len(), read.query.quality.is_none());
        if is_bare && read.records.first().is_some_and(|it| reference.find(&it.target).is_some()) {
            self.longest.offer(length as i64, self.sequences, || {
                let contig = Contig::new(read, reference);
                let weight = contig.pieces.len();
                (contig, weight)
            });
        }
        self.sequences += 1;
        self.pieces += pieces(read).count();
        self.bases += length;
        self.assembled += if is_bare && length >= MIN_LENGTH { length } else { 0 };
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

impl Contig {
    fn new(read: &MappedRead<'_>, reference: &Reference) -> Self {
        let pieces = pieces(read).filter_map(|piece| {
            Some(Piece {
                record: reference.find(&piece.target)?,
                query: piece.alignment.query.clone(),
                target: piece.alignment.target.clone(),
                is_reverse: piece.is_reverse(),
            })
        });
        let mut pieces: Vec<_> = pieces.collect();
        pieces[1..].sort_by_key(|piece| Reverse(piece.query.len()));
        pieces.truncate(MAX_PIECES);
        let name = shortened(read.query.name, MAX_NAME);
        Self { name, length: read.query.letters.len(), pieces }
    }

    /// Whether its best alignment is on the minus strand.
    pub(super) fn is_turned(&self) -> bool {
        self.pieces[0].is_reverse
    }
}
