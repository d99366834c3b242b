//! The alignments of a chunk's mappings, each with the letters of the reference that it covers.
//!
//! They are cut at the origins of circular records, which no format lets them cross.

use std::borrow::Cow;
use std::ops::Range;

use hirsch_align::{Alignment, Scoring};
use hirsch_map::{Mapping, Placement, Reference};
use hirsch_report::Entry;

/// An alignment within a record of the reference.
pub(super) struct Piece<'a> {
    pub record: usize,
    /// The index of the placement that it is from. A supplementary part has 0, as the first has.
    pub placement: usize,
    pub alignment: Cow<'a, Alignment>,
    /// The score of the alignment that it was cut from, if it was.
    pub whole_score: Option<i64>,
    /// Its mapping quality, if it is supplementary: one of a read's other parts, or a piece of the
    /// first placement besides the best.
    pub part_quality: Option<u8>,
    /// Where its target's letters are in [`Pieces::letters`].
    letters: Range<usize>,
}

/// The pieces of all reads of a chunk, so that a read needs no allocation of its own.
pub(super) struct Pieces<'a> {
    reference: &'a Reference,
    pieces: Vec<Piece<'a>>,
    /// Each read's first piece, and last the total.
    starts: Vec<usize>,
    letters: Vec<u8>,
}

impl<'a> Pieces<'a> {
    pub(super) fn of(
        mappings: impl Iterator<Item = &'a Mapping>,
        reference: &'a Reference,
        scoring: &Scoring,
    ) -> Self {
        let reads = mappings.size_hint().0;
        let (pieces, starts) = (Vec::with_capacity(reads), Vec::with_capacity(reads + 1));
        let mut all = Self { reference, pieces, starts, letters: Vec::new() };
        all.starts.push(0);
        for mapping in mappings {
            for (rank, placement) in mapping.placements.iter().enumerate() {
                all.push(
                    (rank, placement),
                    [None, (rank == 0).then_some(mapping.quality)],
                    scoring,
                );
            }
            for part in &mapping.supplementary {
                all.push((0, &part.placement), [Some(part.quality); 2], scoring);
            }
            all.starts.push(all.pieces.len());
        }
        // A loop of its own lets the reads of a large reference wait for memory at the same time.
        all.letters.reserve_exact(all.pieces.last().map_or(0, |piece| piece.letters.end));
        for Piece { record, alignment, .. } in &all.pieces {
            reference.append_range(*record, alignment.target.clone(), &mut all.letters);
        }
        all
    }

    /// The pieces of the chunk's read with this index. The primary one is first.
    pub(super) fn of_read(&self, read: usize) -> &[Piece<'a>] {
        &self.pieces[self.starts[read]..self.starts[read + 1]]
    }

    /// Turns the [partners](hirsch_map::PairMapping::partners) of a read's placements into those of
    /// its secondary records. They differ if a placement is cut.
    pub(super) fn partners(
        &self,
        [read, mate]: [usize; 2],
        of_placements: &[Option<usize>],
    ) -> Vec<Option<usize>> {
        if of_placements.is_empty() {
            return Vec::new();
        }
        let placements = |read: usize| {
            let records = self.of_read(read).iter().filter(|piece| piece.part_quality.is_none());
            records.map(|piece| piece.placement)
        };
        let of_mate = Vec::from_iter(placements(mate));
        let first_record = |placement| of_mate.partition_point(|&other| other < placement);
        placements(read).skip(1).map(|own| of_placements[own - 1].map(first_record)).collect()
    }

    /// The piece's record of the reference, with only the letters that the piece covers.
    #[inline]
    pub(super) fn target(&self, piece: &Piece<'_>) -> Entry<'_> {
        Entry::new(self.reference.name(piece.record), &self.letters[piece.letters.clone()])
            .within(piece.alignment.target.start, self.reference.length(piece.record))
    }

    /// Adds a placement's pieces, best first: just one unless it crosses an origin. `qualities` has
    /// the [`Piece::part_quality`] of the best, and that of the others.
    fn push(
        &mut self,
        (index, placement): (usize, &'a Placement),
        qualities: [Option<u8>; 2],
        scoring: &Scoring,
    ) {
        let mut push = |alignment: Cow<'a, Alignment>, whole_score, part_quality| {
            let start = self.pieces.last().map_or(0, |piece| piece.letters.end);
            let (record, letters) = (placement.record, start..start + alignment.target.len());
            self.pieces.push(Piece {
                record,
                placement: index,
                alignment,
                whole_score,
                part_quality,
                letters,
            });
        };
        let Some(pieces) = placement.split_at_origin(self.reference, scoring) else {
            return push(Cow::Borrowed(&placement.alignment), None, qualities[0]);
        };
        for (rank, piece) in pieces.into_iter().enumerate() {
            push(Cow::Owned(piece), Some(placement.alignment.score), qualities[rank.min(1)]);
        }
    }
}
