//! Random aligners on every shape of work.

use std::cmp::Reverse;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bio::alignment::pairwise;
use proptest::prelude::*;

use super::generate::{Family, aligner, mode, reducible, scoring};
use super::{check, check_all, config, oracle, variants};
use crate::mode::Span;
use crate::{Aligner, Alignment, Database, Extension, Mode, Selection};

fn percent() -> impl Strategy<Value = f64> {
    prop_oneof![2 => Just(0.0), 1 => Just(100.0), 1 => 0.0..100.0]
}

fn family(aligner: &Aligner, length: usize, seed: u64) -> Family {
    Family::new(aligner.scoring().alphabet(), length, seed)
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn tiny_pairs(aligner in aligner(), seed: u64) {
        let mut family = family(&aligner, 8, seed);
        check_all(&aligner, &family.members(1..4, 0..10), &family.members(1..4, 0..10));
    }

    #[test]
    fn one_pair(aligner in aligner(), seed: u64) {
        let mut family = family(&aligner, 150, seed);
        check_all(&aligner, &[family.member(0..200)], &[family.member(0..200)]);
    }

    #[test]
    fn extensions(aligner in aligner(), seed: u64) {
        let (mut family, scoring) = (family(&aligner, 150, seed), aligner.scoring());
        let letters = [(); 2].map(|()| family.member(0..200));
        let [query, target] = letters.each_ref().map(|letters| scoring.encode(letters).unwrap());
        let best = oracle::gotoh(scoring.costs(), Extension::SPAN, query.codes(), target.codes());
        for variant in variants(&aligner) {
            let Extension { score, query, target } = variant.extend(&letters[0], &letters[1]).unwrap();
            prop_assert_eq!((score, query, target), (best.score, best.query.end, best.target.end));
        }
    }

    #[test]
    fn scores_equal_those_of_bio(scoring in scoring(), mode in mode(), seed: u64) {
        let Some(gap) = scoring.gap() else { return Ok(()) };
        let mut family = Family::new(scoring.alphabet(), 60, seed);
        let (query, target) = (family.member(1..80), family.member(1..80));
        let pair = |q: u8, t: u8| scoring.pair_score(q.into(), t.into()).unwrap();
        let mut oracle = pairwise::Aligner::new(-scoring.gap_open() - gap, -gap, pair);
        let expected = match mode {
            Mode::Global => oracle.global(&query, &target),
            Mode::Local => oracle.local(&query, &target),
            Mode::Infix => oracle.semiglobal(&query, &target),
            _ => return Ok(()),
        };
        let score = Aligner::new(scoring.clone(), mode).score(&query, &target).unwrap();
        prop_assert_eq!(score, i64::from(expected.score));
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn one_query_and_many_targets(aligner in aligner(), seed: u64) {
        let mut family = family(&aligner, 50, seed);
        check_all(&aligner, &[family.member(0..70)], &family.members(1..80, 0..70));
    }

    #[test]
    fn many_queries_and_one_target(aligner in aligner(), seed: u64) {
        let mut family = family(&aligner, 50, seed);
        check_all(&aligner, &family.members(1..80, 0..70), &[family.member(0..70)]);
    }

    #[test]
    fn zipped_pairs(aligner in aligner(), seed: u64, count in 1..80_usize) {
        let mut family = family(&aligner, 50, seed);
        let [queries, targets] = [(); 2].map(|()| family.members(count..count + 1, 0..70));
        check(&aligner, &queries, &targets, &(0..count).map(|i| (i, i)).collect::<Vec<_>>());
    }

    #[test]
    fn scorings_that_reduce_to_a_distance(scoring in reducible(), seed: u64) {
        prop_assert!(scoring.costs().reduction.is_some());
        let aligner = Aligner::new(scoring, Mode::Global);
        let mut family = family(&aligner, 150, seed);
        check_all(&aligner, &family.members(1..4, 0..200), &family.members(1..5, 0..200));
    }

    #[test]
    fn a_short_query_in_a_long_target(aligner in aligner(), seed: u64) {
        let mut family = family(&aligner, 700, seed);
        check_all(&aligner, &[family.member(1..30)], &family.members(1..3, 500..4000));
    }

    #[test]
    fn search_ranks_like_the_oracle(aligner in aligner(), seed: u64, top in 0..12_usize, min_score in -60..60_i64, percents in [percent(), percent()]) {
        let mut family = family(&aligner, 30, seed);
        let scoring = aligner.scoring();
        let database = Database::new(family.members(0..50, 0..40), scoring).unwrap();
        let queries: Vec<_> = family.members(1..4, 0..40).iter().map(|query| scoring.encode(query).unwrap()).collect();
        let queries: Vec<_> = queries.iter().collect();
        let selection = Selection::top(top).min_score(min_score).min_identity(percents[0]).min_coverage(percents[1]);
        let found = aligner.search_many(&queries, &database, &selection).unwrap();
        let ranked = aligner.rank_many(&queries, &database, &selection).unwrap();
        let min_score = if Span::from(aligner.mode()).allows_empty() { min_score.max(1) } else { min_score };
        for (index, query) in queries.iter().enumerate() {
            let hit = |target| (target, oracle::align(&aligner, query, database.get(target).unwrap()));
            let mut expected: Vec<_> = (0..database.len()).map(hit).filter(|hit| hit.1.score >= min_score).collect();
            let covered = |alignment: &Alignment| 100.0 * alignment.query.len() as f64 / query.len().max(1) as f64;
            expected.retain(|hit| hit.1.identity() >= percents[0] && covered(&hit.1) >= percents[1]);
            expected.sort_by_key(|hit| Reverse(hit.1.score));
            expected.truncate(top);
            let scores = ranked[index].iter().map(|hit| (hit.target, hit.score));
            prop_assert!(scores.eq(expected.iter().map(|hit| (hit.0, hit.1.score))));
            let hits: Vec<_> = found[index].iter().map(|hit| (hit.target, hit.alignment.clone())).collect();
            prop_assert_eq!(hits, expected);
        }
    }

    #[test]
    fn progress_adds_up_to_the_cells(aligner in aligner(), seed: u64) {
        let mut family = family(&aligner, 50, seed);
        let (query, target) = (family.member(0..70), family.member(0..300));
        let cells = query.len() * target.len() * aligner.strands().each().len();
        for variant in variants(&aligner) {
            let done = Arc::new(AtomicU64::new(0));
            let counter = Arc::clone(&done);
            let variant = variant.with_progress(move |cells| _ = counter.fetch_add(cells, Relaxed));
            variant.align(&query, &target).unwrap();
            prop_assert_eq!(done.load(Relaxed), cells as u64);
        }
    }
}
