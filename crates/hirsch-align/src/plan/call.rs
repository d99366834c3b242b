//! One call of an aligner: it turns sequences into letter codes for each strand, runs the planner,
//! and picks the better strand.

use std::collections::HashMap;
use std::ptr;

use super::{Planner, ScoreAndEnd};
use crate::engine::Engine;
use crate::kernel::Pair;
use crate::mode::Span;
use crate::sequence::recode;
use crate::{Alignment, Error, Sequence, Strand, Strands};

/// A pair's better strand, with its score and end on that strand.
#[derive(Debug, Clone)]
pub(crate) struct BestStrand {
    pub strand: Strand,
    pub optimum: ScoreAndEnd,
}

/// One call of an aligner, on sequences that its scoring has checked.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub engine: Engine<'a>,
    pub span: Span,
    pub strands: Strands,
    /// A pair that scores below this may stop early, and report any score below this. Such a pair
    /// must not be traced.
    pub min_score: i64,
}

impl Call<'_> {
    /// Scores each pair on its best strand.
    pub(crate) fn score(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<Vec<BestStrand>, Error> {
        self.split_by_length(pairs, |short| self.score_strands(short), |long| self.score_long(long))
    }

    /// Roughly how many cells a long pair fills on its better strand.
    pub(crate) fn expected_cells(&self, pair: (&Sequence, &Sequence)) -> Result<u64, Error> {
        let strand = self.likelier_strand(pair)?;
        with_codes(&[pair], strand, |pairs| self.planner(strand).expected_cells(pairs[0]))
    }

    /// The number of [anchors](Planner::anchors) on a strand.
    pub(crate) fn count_anchors(
        &self,
        pair: (&Sequence, &Sequence),
        strand: Strand,
    ) -> Result<usize, Error> {
        let planner = self.planner(strand);
        match planner.is_long(pair.0.len(), pair.1.len()) {
            true => with_codes(&[pair], strand, |pairs| planner.anchors(pairs[0]).len()),
            false => Ok(0),
        }
    }

    /// Scores all pairs on each strand under one `min_score`. The forward strand wins a tie.
    pub(super) fn score_strands(
        &self,
        pairs: &[(&Sequence, &Sequence)],
    ) -> Result<Vec<BestStrand>, Error> {
        let on = |strand| -> Result<Vec<BestStrand>, Error> {
            let optima = with_codes(pairs, strand, |pairs| self.planner(strand).score(pairs))?;
            Ok(optima.into_iter().map(|optimum| BestStrand { strand, optimum }).collect())
        };
        let [first, second] = *self.strands.each() else { return on(self.strands.each()[0]) };
        let better = |(a, b): (BestStrand, BestStrand)| {
            if b.optimum.score > a.optimum.score { b } else { a }
        };
        Ok(on(first)?.into_iter().zip(on(second)?).map(better).collect())
    }

    /// Aligns each pair on its best strand.
    pub(crate) fn align(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<Vec<Alignment>, Error> {
        match *self.strands.each() {
            [strand] => self.trace_on(strand, pairs, vec![None; pairs.len()]),
            _ => self.split_by_length(
                pairs,
                |short| self.trace(short, &self.score_strands(short)?),
                |long| self.align_long(long),
            ),
        }
    }

    /// Aligns each pair on the strand and in the window that [`score`](Self::score) found.
    pub(crate) fn trace(
        &self,
        pairs: &[(&Sequence, &Sequence)],
        scored: &[BestStrand],
    ) -> Result<Vec<Alignment>, Error> {
        let mut alignments = vec![Alignment::default(); pairs.len()];
        for &strand in self.strands.each() {
            let chosen = (0..pairs.len()).filter(|&index| scored[index].strand == strand);
            let pairs: Vec<_> = chosen.clone().map(|index| pairs[index]).collect();
            let optima = chosen.clone().map(|index| Some(scored[index].optimum.clone())).collect();
            for (index, alignment) in chosen.zip(self.trace_on(strand, &pairs, optima)?) {
                alignments[index] = alignment;
            }
        }
        Ok(alignments)
    }

    pub(super) fn trace_on(
        &self,
        strand: Strand,
        pairs: &[(&Sequence, &Sequence)],
        optima: Vec<Option<ScoreAndEnd>>,
    ) -> Result<Vec<Alignment>, Error> {
        let mut alignments =
            with_codes(pairs, strand, |pairs| self.planner(strand).align(pairs, optima))?;
        if strand == Strand::Reverse {
            for (alignment, (query, _)) in alignments.iter_mut().zip(pairs) {
                alignment.onto_reverse_strand(query.len());
            }
        }
        Ok(alignments)
    }

    /// The planner for queries that are on this strand already.
    pub(crate) fn planner(&self, strand: Strand) -> Planner<'_> {
        let span = if strand == Strand::Reverse { self.span.query_reversed() } else { self.span };
        Planner { engine: self.engine, span, min_score: self.min_score, may_anchor: true }
    }
}

/// Runs `job` on the letter codes of the pairs. Pairs that share a sequence get the same slice,
/// which is how the scheduler knows that they can share a batch.
pub(super) fn with_codes<T>(
    pairs: &[(&Sequence, &Sequence)],
    strand: Strand,
    job: impl FnOnce(&[Pair]) -> T,
) -> Result<T, Error> {
    let mut codes: Vec<Pair> = pairs
        .iter()
        .map(|(query, target)| Pair { query: query.codes(), target: target.codes() })
        .collect();
    let (mut reversed, mut recoded) = (HashMap::new(), Vec::new());
    if strand == Strand::Reverse {
        let runs = || pairs.chunk_by(|a, b| ptr::eq(a.0, b.0));
        for (query, _) in runs().map(|run| run[0]) {
            reversed.entry(ptr::from_ref(query)).or_insert_with(|| query.reverse_complement());
        }
        let queries = runs()
            .flat_map(|run| std::iter::repeat_n(&reversed[&ptr::from_ref(run[0].0)], run.len()));
        codes.iter_mut().zip(queries).for_each(|(pair, query)| pair.query = query.codes());
    }
    for (index, (query, target)) in pairs.iter().enumerate() {
        if query.needs_recoding() || target.needs_recoding() {
            recoded.push((index, recode(query, target)?));
        }
    }
    for (index, [query, target]) in &recoded {
        codes[*index] = Pair { query, target };
    }
    Ok(job(&codes))
}
