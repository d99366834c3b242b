//! One contig of an assembly, reduced to what its dot plot needs.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Reference, pieces};
use crate::MappedRead;
use crate::html::axis::shortened;

/// The most alignments that are drawn, of all contigs together. More would make the page slow.
pub(super) const MAX_PIECES: usize = 10_000;
/// The most characters of a contig's name that are kept.
const MAX_NAME: usize = 80;

#[derive(Debug)]
pub(super) struct Contig {
    pub name: String,
    pub length: usize,
    /// The contig's alignments: the primary one, then the others, longest first.
    pub pieces: Vec<Piece>,
}

/// One alignment of a contig to a record of the reference.
#[derive(Debug)]
pub(super) struct Piece {
    pub record: usize,
    pub query: Range<usize>,
    pub target: Range<usize>,
    pub is_reverse: bool,
}

impl Contig {
    pub(super) fn new(read: &MappedRead<'_>, reference: &Reference) -> Self {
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

    /// Whether the contig's best alignment is on the minus strand.
    pub(super) fn is_reverse(&self) -> bool {
        self.pieces[0].is_reverse
    }
}
