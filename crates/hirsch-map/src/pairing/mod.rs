//! Paired reads: each is mapped alone, then searched for beside its mate, and the two places are
//! chosen together.

mod choice;
mod insert;
mod learn;
mod mate;
mod rescue;
#[cfg(test)]
mod tests;

use self::choice::Scales;
pub use self::insert::InsertSize;
use self::mate::{CANDIDATES, Mate};
use self::rescue::Window;
use crate::mapq::{HIGHEST, decisive_lead};
use crate::{Error, Mapper, Mapping, Placement, Read, Verdict};

/// The result for the two reads of a fragment.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairMapping {
    /// Each read's mapping, whose first placement is the one that suits the pair. That may score
    /// less than another, and the verdict is then [`Open`](Verdict::Open).
    pub mates: [Mapping; 2],
    /// Whether those two lie on opposite strands, at a [proper](InsertSize::proper) distance.
    pub is_proper: bool,
}

/// Maps pairs of reads. A pair's result does not depend on the others in its batch.
///
/// ```
/// use hirsch_align::{Aligner, Mode, Scoring, Strands};
/// use hirsch_map::{Index, InsertSize, Mapper, PairMapper, Read, Reference};
///
/// let records = [("a", "GATTACAGGCTTCCCC"), ("b", "GATTACAGGCTTCCCCCCAACGTCATGGAT")];
/// let index = Index::new(Reference::new(records)?);
/// let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
/// let mapper = Mapper::new(&index, aligner)?.with_min_score(20);
/// let reads = [Read::new(b"pair", b"GATTACAGGCTT"), Read::new(b"pair", b"ATCCATGACGTT")];
/// let pair = &PairMapper::new(mapper, InsertSize::new(30, 2)).map(&[reads])?[0];
/// assert!(pair.is_proper);
/// assert_eq!(pair.mates[0].placements[0].record, 1);
/// # Ok::<(), hirsch_map::Error>(())
/// ```
#[derive(Debug)]
pub struct PairMapper<'a> {
    mapper: Mapper<'a>,
    insert: InsertSize,
    /// The placements of a read that are reported.
    kept: usize,
}

impl<'a> PairMapper<'a> {
    /// Pairs the reads of a library with these sizes, under all the settings of `mapper`.
    pub fn new(mapper: Mapper<'a>, insert: InsertSize) -> Self {
        let kept = mapper.placements;
        Self { mapper: mapper.with_placements(kept.max(CANDIDATES)), insert, kept }
    }

    /// Maps each pair. It goes fastest with about a thousand at a time.
    ///
    /// # Errors
    ///
    /// As [`Mapper::map`].
    pub fn map(&self, pairs: &[[Read<'_>; 2]]) -> Result<Vec<PairMapping>, Error> {
        let reads = pairs.as_flattened();
        let mate = |alone| Mate::new(alone, self.mapper.placements);
        let mut mates: Vec<_> = self.mapper.map_unsplit(reads)?.into_iter().map(mate).collect();
        for windows in [Self::beside_mate, Self::beside_choice] {
            let windows: Vec<_> =
                (0..reads.len()).flat_map(|read| windows(self, reads, &mates, read)).collect();
            for (read, placement) in rescue::search(&self.mapper, reads, &windows)? {
                mates[read].add(placement, &self.mapper.circles);
            }
        }
        let mut mates = mates.into_iter();
        let pairs = std::iter::from_fn(|| Some([mates.next()?, mates.next()?]));
        let (mut settled, proper): (Vec<_>, Vec<_>) = pairs.map(|pair| self.settle(pair)).unzip();
        self.mapper.add_splits(reads, settled.as_flattened_mut())?;
        let pairs = settled.into_iter().zip(proper);
        Ok(pairs.map(|(mates, is_proper)| PairMapping { mates, is_proper }).collect())
    }

    /// The windows beside those good places of a read's mate that have no partner yet.
    fn beside_mate(&self, reads: &[Read<'_>], mates: &[Mate], read: usize) -> Vec<Window> {
        let (own, mate) = (&mates[read], &mates[read ^ 1]);
        if own.alone.verdict == Verdict::Unmappable {
            return Vec::new();
        }
        let is_wanted = |anchor: &&Placement| {
            self.scales().can_make_up(mate.score(0) - anchor.alignment.score)
                && own
                    .places()
                    .iter()
                    .all(|it| self.insert.cost(it, anchor, &self.mapper.circles).is_none())
        };
        let anchors = mate.places().iter().take(CANDIDATES).filter(is_wanted);
        anchors.map(|anchor| self.window(reads, read, anchor)).collect()
    }

    /// The windows in which an unlisted copy of a read's chosen place would suit its mate as well.
    fn beside_choice(&self, reads: &[Read<'_>], mates: &[Mate], read: usize) -> Vec<Window> {
        let (pair, own) = (&mates.as_chunks().0[read / 2], read % 2);
        let Some(choice) = self.scales().choose(pair).filter(|it| it.is_proper) else {
            return Vec::new();
        };
        let [place, anchor] = [own, 1 - own].map(|it| &pair[it].places()[choice.places[it]]);
        let is_sure = choice.places[own] == 0 && f64::from(pair[own].alone.quality) >= HIGHEST;
        if is_sure
            || place.alignment.score - pair[own].unlisted >= decisive_lead(self.scales().mismatch)
        {
            return Vec::new();
        }
        self.window(reads, read, anchor).around(place, &self.mapper.circles).into()
    }

    fn window(&self, reads: &[Read<'_>], read: usize, anchor: &Placement) -> Window {
        Window::beside(anchor, read, reads[read].letters.len(), self.insert, &self.mapper)
    }

    fn scales(&self) -> Scales<'_> {
        let Mapper { circles, losses, .. } = &self.mapper;
        Scales { circles, insert: self.insert, mismatch: losses.mismatch() }
    }

    /// The mappings with the chosen places first, and whether those make a proper pair.
    fn settle(&self, mates: [Mate; 2]) -> ([Mapping; 2], bool) {
        let choice = self.scales().choose(&mates);
        let [first, second] = [0, 1].map(|own| match choice {
            Some(choice) => (choice.places[own], self.scales().quality(&mates, choice, own)),
            None => (0, mates[own].alone.quality),
        });
        let settle = |mate: Mate, (place, quality)| match mate.places() {
            [] => mate.alone,
            _ => mate.settle(place, quality, self.kept),
        };
        let [a, b] = mates;
        let is_proper = choice.is_some_and(|choice| choice.is_proper);
        ([settle(a, first), settle(b, second)], is_proper)
    }
}
