//! Quick estimates for a long pair from its anchors, before it is aligned.

use crate::{Aligner, Alphabet, Error, Sequence, Strand};

/// The fewest anchors that make a strand the likely one. Fewer could be chance or a short repeat.
const MIN_ANCHORS: usize = 16;
/// How many times more anchors the likely strand must have than the other.
const MIN_ANCHOR_RATIO: usize = 4;

impl Aligner {
    /// Whether the query clearly fits the target better on the other strand than on this one. It
    /// counts shared k-mers in linear time, so it is a hint and not a proof.
    ///
    /// False unless both sequences are nucleotides of several thousand letters, and the target is
    /// at most eight times as long as the query.
    #[doc(hidden)]
    pub fn is_on_other_strand(&self, query: &Sequence, target: &Sequence, strand: Strand) -> bool {
        if [query, target].iter().any(|sequence| sequence.alphabet() != Alphabet::Dna) {
            return false;
        }
        let other = if strand == Strand::Forward { Strand::Reverse } else { Strand::Forward };
        self.call(0, |call| {
            let count = |strand| call.count_anchors((query, target), strand).unwrap_or(0);
            let needed = MIN_ANCHORS.max(MIN_ANCHOR_RATIO * count(strand));
            needed <= call.planner(other).max_anchors(query.len()) && needed <= count(other)
        })
    }

    /// Roughly how many table cells aligning the pair will fill on one strand: the product of their
    /// lengths, or far fewer for long and similar sequences. The estimate takes a fraction of the
    /// time of the alignment.
    ///
    /// # Errors
    ///
    /// If a sequence was not encoded for this scoring.
    #[doc(hidden)]
    pub fn expected_cells(&self, query: &Sequence, target: &Sequence) -> Result<u64, Error> {
        self.check(&[(query, target)])?;
        self.call(0, |call| call.expected_cells((query, target)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::generate::Family;
    use crate::{Mode, Scoring, Strands, reverse_complement};

    #[test]
    fn a_long_pair_shows_its_strand_and_its_band() {
        let mut family = Family::new(Alphabet::Dna, 0, 0);
        let mut random =
            || -> Vec<u8> { (0..40_000).map(|_| b"ACGT"[family.within(0..4)]).collect() };
        let (target, unrelated) = (random(), random());
        let mut similar = target.clone();
        similar.iter_mut().step_by(100).for_each(|letter| *letter = b'N');
        let [reversed, similar, unrelated, target] =
            [reverse_complement(&similar), similar, unrelated, target]
                .map(|letters| Scoring::dna().encode(&letters).unwrap());

        let aligner = Aligner::new(Scoring::dna(), Mode::Global);
        let is_opposite = |query, strand| aligner.is_on_other_strand(query, &target, strand);
        for (strand, expected) in
            [(Strand::Forward, [false, true]), (Strand::Reverse, [true, false])]
        {
            assert_eq!([&similar, &reversed].map(|query| is_opposite(query, strand)), expected);
            assert!(!is_opposite(&unrelated, strand));
        }
        assert_eq!(aligner.expected_cells(&reversed, &target), Ok(40_000 * 40_000));
        let both = aligner.with_strands(Strands::Both).unwrap();
        assert!(both.expected_cells(&reversed, &target).unwrap() < 40_000 * 4000);
        assert_eq!(both.score_pairs(&[(&reversed, &target)]), Ok(vec![80_000 - 6 * 400]));
    }
}
