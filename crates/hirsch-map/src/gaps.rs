//! Keeping an indel in one piece.
//!
//! Under linear gaps, a deletion of four bases scores the same as four of one, wherever chance lets
//! the letters between them match, and a variant caller then sees four variants. So of the
//! alignments that tie, one with the fewest gaps is reported. To find it, the same two ranges are
//! aligned again with all scores multiplied by a scale, and a cost of 1 to open a gap. With fewer
//! gaps than the scale, no saving on them outweighs a point of the true score.

use hirsch_align::{Aligner, Alignment, Alphabet, Mode, Op, Scoring, Strand, reverse_complement};

use crate::circles::unrolled;
use crate::{Error, Placement, Reference};

/// The scale, unless it would take a score beyond the aligner's limit.
const SCALE: i32 = 16;
const MAX_SCORE: i32 = 10_000;

#[derive(Debug, Clone)]
pub(crate) struct GapJoiner {
    scaled: Aligner,
    scale: i32,
}

impl GapJoiner {
    /// `None` if gaps are affine, which keeps them whole already.
    pub(crate) fn new(aligner: &Aligner) -> Option<Self> {
        let scoring = Some(aligner.scoring()).filter(|scoring| scoring.gap_open() == 0)?;
        let [reward, penalty] = ['A', 'C'].map(|letter| scoring.pair_score('A', letter));
        let (reward, penalty, gap) = (reward?, -penalty?, scoring.gap()?);
        let scale = SCALE.min(MAX_SCORE / reward.max(penalty).max(gap).max(1));
        let scaled =
            Scoring::builder(Alphabet::Dna).match_score(scale * reward).mismatch(scale * penalty);
        let scaled = scaled.gap(scale * gap).gap_open(1).build().ok()?;
        Some(Self {
            scaled: Aligner::new(scaled, Mode::Global).with_simd(aligner.simd()).ok()?,
            scale,
        })
    }

    /// Rewrites the CIGARs of placements, each given with its read. Scores and ranges stay.
    pub(crate) fn join<'a>(
        &self,
        placements: impl Iterator<Item = (&'a [u8], &'a mut Placement)>,
        reference: &Reference,
    ) -> Result<(), Error> {
        let (scoring, scale) = (self.scaled.scoring(), i64::from(self.scale));
        let (mut split, mut encoded) = (Vec::new(), Vec::new());
        for (read, Placement { record, alignment }) in placements {
            if (2..scale).contains(&gaps(alignment)) {
                let read = &read[alignment.query.clone()];
                let query = match alignment.strand {
                    Strand::Forward => scoring.encode(read)?,
                    Strand::Reverse => scoring.encode(&reverse_complement(read))?,
                };
                encoded.push((
                    query,
                    scoring
                        .encode(&unrolled(reference.letters(*record), alignment.target.clone()))?,
                ));
                split.push(alignment);
            }
        }
        let pairs: Vec<_> = encoded.iter().map(|(query, target)| (query, target)).collect();
        for (alignment, joined) in split.into_iter().zip(self.scaled.align_pairs(&pairs)?) {
            if joined.score + gaps(&joined) == scale * alignment.score {
                alignment.cigar = joined.cigar;
            }
        }
        Ok(())
    }
}

fn gaps(alignment: &Alignment) -> i64 {
    alignment.cigar.runs().filter(|(op, _)| matches!(op, Op::Insertion | Op::Deletion)).count()
        as i64
}

#[cfg(test)]
mod tests {
    use hirsch_align::Strands;

    use super::*;
    use crate::{Index, Mapper, Read};

    #[test]
    fn a_deletion_that_the_aligner_splits_is_whole() {
        let (left, right) = ("GATTACAGGCTTAACGTCATGGAC", "TTGCAATCGGATCCATGCTAAGGT");
        let (genome, read) = (format!("{left}GCTA{right}"), format!("{left}{right}").into_bytes());
        let aligner =
            Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both).unwrap();
        let split = aligner.align(&read, genome.as_bytes()).unwrap();
        assert!(gaps(&split) > 1);

        let index = Index::new(Reference::new([("genome", genome)]).unwrap());
        let (mapper, reversed) = (Mapper::new(&index, aligner).unwrap(), reverse_complement(&read));
        for mapping in mapper.map(&[Read::new(b"a", &read), Read::new(b"b", &reversed)]).unwrap() {
            let whole = &mapping.placements[0].alignment;
            assert_eq!((whole.score, whole.cigar.to_string().as_str()), (split.score, "24=4D24="));
        }
    }
}
