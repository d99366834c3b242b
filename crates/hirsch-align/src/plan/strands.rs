//! A long pair on both strands. The likelier strand goes first, and its score prunes the other,
//! whose table would otherwise be filled whole.

use rayon::prelude::*;

use super::call::with_codes;
use super::{BestStrand, Call};
use crate::{Alignment, Error, Sequence, Strand, Strands};

type Pair<'a> = (&'a Sequence, &'a Sequence);

impl Call<'_> {
    /// The result for each pair: from `each_long` if it is long and has both strands, and else from
    /// `all_others`.
    pub(super) fn split_by_length<T: Send>(
        &self,
        pairs: &[Pair],
        all_others: impl FnOnce(&[Pair]) -> Result<Vec<T>, Error>,
        each_long: impl Fn(Pair) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let planner = self.planner(Strand::Forward);
        let is_long = |(query, target): &Pair| planner.is_long(query.len(), target.len());
        if self.strands != Strands::Both || !pairs.iter().any(is_long) {
            return all_others(pairs);
        }
        let (long, others): (Vec<_>, Vec<_>) = pairs.iter().partition(|pair| is_long(pair));
        let long = long.into_par_iter().map(&each_long).collect::<Result<Vec<_>, _>>()?;
        let mut results = [all_others(&others)?.into_iter(), long.into_iter()];
        Ok(pairs.iter().filter_map(|pair| results[usize::from(is_long(pair))].next()).collect())
    }

    pub(super) fn score_long(&self, pair: Pair) -> Result<BestStrand, Error> {
        let first = self.score_on(self.likelier_strand(pair)?, pair)?;
        Ok(self.better_on_other(first.strand, first.optimum.score, pair)?.unwrap_or(first))
    }

    pub(super) fn align_long(&self, pair: Pair) -> Result<Alignment, Error> {
        let first = self.trace_on(self.likelier_strand(pair)?, &[pair], vec![None])?.remove(0);
        match self.better_on_other(first.strand, first.score, pair)? {
            Some(better) => Ok(self.trace(&[pair], &[better])?.remove(0)),
            None => Ok(first),
        }
    }

    /// Of the call's strands, the one on which the pair shares more k-mers.
    pub(super) fn likelier_strand(&self, pair: Pair) -> Result<Strand, Error> {
        let [forward, reverse] = *self.strands.each() else { return Ok(self.strands.each()[0]) };
        let shared = |strand| {
            with_codes(&[pair], strand, |pairs| self.planner(strand).shared_kmers(pairs[0]))
        };
        Ok(if shared(reverse)? > shared(forward)? { reverse } else { forward })
    }

    /// The other strand, if it beats this score on `strand`. The forward strand wins a tie.
    fn better_on_other(
        &self,
        strand: Strand,
        score: i64,
        pair: Pair,
    ) -> Result<Option<BestStrand>, Error> {
        let (other, to_win) = match strand {
            Strand::Forward => (Strand::Reverse, score + 1),
            Strand::Reverse => (Strand::Forward, score),
        };
        let min_score = self.min_score.max(to_win);
        let scored = Self { min_score, ..*self }.score_on(other, pair)?;
        Ok(Some(scored).filter(|scored| scored.optimum.score >= min_score))
    }

    fn score_on(&self, strand: Strand, pair: Pair) -> Result<BestStrand, Error> {
        let optimum = with_codes(&[pair], strand, |pairs| self.planner(strand).score(pairs))?;
        Ok(BestStrand { strand, optimum: optimum[0].clone() })
    }
}
