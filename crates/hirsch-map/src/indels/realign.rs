//! Finding, among the alignments of a short read that tie, one with the fewest gaps.
//!
//! The same two ranges are aligned again with all scores multiplied by a scale, and a cost of 1 to
//! open a gap. With fewer gaps than the scale, no saving on openings outweighs a point of the true
//! score, so the result is optimal under the true scores too.

use hirsch_align::internal::MAX_SCORE;
use hirsch_align::{Aligner, Alphabet, Mode, Scoring, Strand, reverse_complement};

use super::{gaps, prefer};
use crate::genome::Genome;
use crate::losses::Losses;
use crate::{Error, Placement};

/// The factor by which all scores are multiplied. Only alignments with fewer gaps than this are
/// realigned; a larger factor would push a read's scores out of 16-bit lanes.
const SCALE: i32 = 16;
#[derive(Debug, Clone)]
pub(crate) struct GapJoiner {
    scaled: Aligner,
    scale: usize,
    losses: Losses,
}

impl GapJoiner {
    /// `None` if gaps are affine, since the opening cost already keeps an indel in one piece.
    pub(crate) fn new(aligner: &Aligner) -> Option<Self> {
        let scoring = Some(aligner.scoring()).filter(|scoring| scoring.gap_open() == 0)?;
        let (reward, penalty) = (scoring.match_score()?, scoring.mismatch_penalty()?);
        let gap = scoring.gap()?;
        let scale = SCALE.min(MAX_SCORE / reward.max(penalty).max(gap).max(1));
        let scaled =
            Scoring::builder(Alphabet::Dna).match_score(scale * reward).mismatch(scale * penalty);
        let scaled = scaled.gap(scale * gap).gap_open(1).build().ok()?;
        Some(Self {
            scaled: Aligner::new(scaled, Mode::Global).with_simd(aligner.simd()).ok()?,
            scale: scale as usize,
            losses: Losses::of(aligner).ok()?,
        })
    }

    /// Rewrites the CIGARs of placements, each given with its read. Scores and ranges stay.
    pub(crate) fn join<'a>(
        &self,
        placements: impl Iterator<Item = (&'a [u8], &'a mut Placement)>,
        genome: &Genome,
    ) -> Result<(), Error> {
        let scoring = self.scaled.scoring();
        let (mut split, mut encoded) = (Vec::new(), Vec::new());
        for (read, Placement { record, alignment }) in placements {
            if (2..self.scale).contains(&gaps(&alignment.cigar)) {
                let read = &read[alignment.query.clone()];
                let query = match alignment.strand {
                    Strand::Forward => scoring.encode(read)?,
                    Strand::Reverse => scoring.encode(&reverse_complement(read))?,
                };
                encoded.push((
                    query,
                    scoring.encode(&genome.window(*record, alignment.target.clone()))?,
                ));
                split.push(alignment);
            }
        }
        let pairs: Vec<_> = encoded.iter().map(|(query, target)| (query, target)).collect();
        for (alignment, joined) in split.into_iter().zip(self.scaled.align_pairs(&pairs)?) {
            prefer(alignment, joined.cigar, &self.losses);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use hirsch_align::Strands;

    use super::*;
    use crate::{Index, Mapper, Read, Reference};

    #[test]
    fn a_deletion_that_the_aligner_splits_is_whole() {
        let (left, right) = ("GATTACAGGCTTAACGTCATGGAC", "TTGCAATCGGATCCATGCTAAGGT");
        let (genome, read) = (format!("{left}GCTA{right}"), format!("{left}{right}").into_bytes());
        let aligner =
            Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both).unwrap();
        let split = aligner.align(&read, genome.as_bytes()).unwrap();
        assert!(gaps(&split.cigar) > 1);

        let index = Index::new(Reference::new([("genome", genome)]).unwrap());
        let (mapper, reversed) = (Mapper::new(&index, aligner).unwrap(), reverse_complement(&read));
        for mapping in mapper.map(&[Read::new(b"a", &read), Read::new(b"b", &reversed)]).unwrap() {
            let whole = &mapping.placements[0].alignment;
            assert_eq!((whole.score, whole.cigar.to_string().as_str()), (split.score, "24=4D24="));
        }
    }
}
