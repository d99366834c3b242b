//! Handing an alignment to code that is written for the `bio` crate.

use std::iter::repeat_n;

use bio::alignment::{self, AlignmentMode, AlignmentOperation};

use crate::{Alignment, Mode, Op, Strand};

impl Alignment {
    /// Converts to the alignment type of the `bio` crate, with the query as x and the target as y.
    /// On the reverse strand, x is the query's [reverse complement](crate::reverse_complement).
    /// The score stays in units of 1/[`Scoring::scale`](crate::Scoring::scale).
    ///
    /// `None` if the score does not fit the 32 bits that `bio` has for it, or the ranges do not fit
    /// these lengths.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Mode, Scoring};
    ///
    /// let (query, target) = (b"GATTACA", b"CCGATACAGG");
    /// let found = Aligner::new(Scoring::dna(), Mode::Infix).align(query, target)?;
    /// let converted = found.to_bio(Mode::Infix, query.len(), target.len()).unwrap();
    /// assert_eq!((converted.ystart, converted.cigar(false).as_str()), (2, "2=1I4="));
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    pub fn to_bio(
        &self,
        mode: Mode,
        query_length: usize,
        target_length: usize,
    ) -> Option<alignment::Alignment> {
        let (mut x_before, mut x_after) =
            (self.query.start, query_length.checked_sub(self.query.end)?);
        if self.strand == Strand::Reverse {
            std::mem::swap(&mut x_before, &mut x_after);
        }
        let (y_before, y_after) = (self.target.start, target_length.checked_sub(self.target.end)?);
        let mode = match mode {
            Mode::Global => AlignmentMode::Global,
            Mode::Local => AlignmentMode::Local,
            Mode::Infix => AlignmentMode::Semiglobal,
            _ => AlignmentMode::Custom,
        };
        // `bio` lists the clipped ends among the operations only in its custom mode.
        let clips = |x: usize, y: usize| {
            let both = [(x, AlignmentOperation::Xclip(x)), (y, AlignmentOperation::Yclip(y))];
            let listed =
                both.into_iter().filter(move |clip| clip.0 > 0 && mode == AlignmentMode::Custom);
            listed.map(|(_, clip)| clip)
        };
        let columns = self.cigar.runs().flat_map(|(op, length)| repeat_n(operation(op), length));
        Some(alignment::Alignment {
            score: self.score.try_into().ok()?,
            xstart: x_before,
            xend: query_length - x_after,
            xlen: query_length,
            ystart: y_before,
            yend: self.target.end,
            ylen: target_length,
            operations: clips(x_before, y_before)
                .chain(columns)
                .chain(clips(x_after, y_after))
                .collect(),
            mode,
        })
    }
}

fn operation(op: Op) -> AlignmentOperation {
    match op {
        Op::Match => AlignmentOperation::Match,
        Op::Mismatch => AlignmentOperation::Subst,
        Op::Insertion => AlignmentOperation::Ins,
        Op::Deletion => AlignmentOperation::Del,
    }
}

#[cfg(test)]
mod tests {
    use bio::alignment::pairwise;

    use crate::{Aligner, Mode, Scoring, Strands, reverse_complement};

    #[test]
    fn an_only_optimum_is_what_bio_finds_in_each_mode_and_on_each_strand() {
        let (x, y) = (b"TTTTTTGACCATGCTAGGCATCGACTAGCATG", b"GACCATGCAGGCATCGTCTAGCATGCCCCCC");
        let scores = || pairwise::Scoring::from_scores(-5, -5, 2, -4);
        let mut peer = pairwise::Aligner::with_scoring(scores());
        let overlap = scores().xclip_prefix(0).yclip_suffix(0);
        let inner = &x[6..28];
        for (mode, x, expected) in [
            (Mode::Global, &x[6..], peer.global(&x[6..], &y[..25])),
            (Mode::Local, x, peer.local(x, y)),
            (Mode::Infix, inner, peer.semiglobal(inner, y)),
            (Mode::Overlap, x, pairwise::Aligner::with_scoring(overlap).custom(x, y)),
        ] {
            let aligner = Aligner::new(Scoring::dna(), mode).with_strands(Strands::Both).unwrap();
            let y = &y[..expected.ylen];
            for query in [x.to_vec(), reverse_complement(x)] {
                let found = aligner.align(&query, y).unwrap();
                assert_eq!(found.to_bio(mode, x.len(), y.len()).as_ref(), Some(&expected));
                assert_eq!(found.to_bio(mode, 1, y.len()), None);
            }
        }
    }
}
