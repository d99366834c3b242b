//! Cutting a mapping's alignments at the origins of circular records, which no format lets them cross.

use std::borrow::Cow;

use hirsch_align::{Alignment, Scoring};
use hirsch_map::{Mapping, Placement, Reference};

/// An alignment within a record of the reference.
pub(super) struct Piece<'a> {
    pub record: usize,
    pub alignment: Cow<'a, Alignment>,
    /// The score of the alignment that it was cut from, if it was.
    pub whole_score: Option<i64>,
}

pub(super) struct Pieces<'a> {
    /// The best piece of the first placement, then all pieces of the others.
    pub places: Vec<Piece<'a>>,
    /// The rest of the first placement, then the other parts, each with its mapping quality.
    pub parts: Vec<(Piece<'a>, u8)>,
}

impl<'a> Pieces<'a> {
    pub(super) fn of(mapping: &'a Mapping, reference: &Reference, scoring: &Scoring) -> Self {
        let cut = |placement| cut(placement, reference, scoring);
        let mut placements = mapping.placements.iter();
        let mut first = placements.next().into_iter().flat_map(cut);
        let places = first.next().into_iter().chain(placements.flat_map(cut)).collect();
        let mut parts: Vec<_> = first.map(|piece| (piece, mapping.quality)).collect();
        for part in &mapping.supplementary {
            parts.extend(cut(&part.placement).map(|piece| (piece, part.quality)));
        }
        Self { places, parts }
    }
}

/// A placement's pieces, best first: just one unless it crosses an origin.
fn cut<'a>(
    placement: &'a Placement,
    reference: &Reference,
    scoring: &Scoring,
) -> impl Iterator<Item = Piece<'a>> + use<'a> {
    let (record, pieces) = (placement.record, placement.split_at_origin(reference, scoring));
    let whole_score = pieces.is_some().then_some(placement.alignment.score);
    let uncut = pieces.is_none().then_some(Cow::Borrowed(&placement.alignment));
    let alignments = uncut.into_iter().chain(pieces.into_iter().flatten().map(Cow::Owned));
    alignments.map(move |alignment| Piece { record, alignment, whole_score })
}
