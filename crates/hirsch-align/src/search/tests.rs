//! Copies and skipping against brute force.

use std::cmp::Reverse;
use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::select;

use super::signatures::{LANES, MAX_TARGET, Words};
use super::*;
use crate::tests::generate::{Family, aligner, mode, nucleotide_scoring};
use crate::tests::{config, oracle};
use crate::{Alphabet, Mode, Scoring, Strand, Strands};

/// The definition of the copies: each is the best in what the earlier ones have left.
fn copies(aligner: &Aligner, query: &Sequence, target: &Sequence, count: usize) -> Vec<Alignment> {
    let best_in = |free: &Range<usize>| {
        let part = Sequence::from_codes(&target.codes()[free.clone()], target.alphabet());
        let mut alignment = oracle::align(aligner, query, &part);
        alignment.shift_target(free.start);
        (free.clone(), alignment)
    };
    let (mut free, mut found) = (vec![best_in(&(0..target.len()))], Vec::new());
    while found.len() < count {
        free.sort_by_key(|(range, best)| (best.score, Reverse((best.strand, range.clone().min()))));
        let (range, best) = free.pop().unwrap();
        if best.target.is_empty() {
            found.extend(found.is_empty().then_some(best));
            break;
        }
        free.extend(
            [range.start..best.target.start, best.target.end..range.end].iter().map(best_in),
        );
        found.push(best);
    }
    found
}

#[derive(Debug, Clone, Copy)]
struct Limits {
    top: usize,
    per_target: usize,
    min_score: i64,
    identity: f64,
    coverage: f64,
}

fn limits(per_target: &[usize], min_score: Range<i64>) -> impl Strategy<Value = Limits> + use<> {
    let percent = || prop_oneof![2 => Just(0.0), 1 => 50.0..100.0];
    (1..6_usize, select(per_target.to_vec()), min_score, percent(), percent()).prop_map(
        |(top, per_target, min_score, identity, coverage)| Limits {
            top,
            per_target,
            min_score,
            identity,
            coverage,
        },
    )
}

fn check(aligner: &Aligner, queries: &[Vec<u8>], targets: &[Vec<u8>], limits: Limits) {
    let Limits { top, per_target, min_score, identity, coverage } = limits;
    let database = Database::new(targets, aligner.scoring()).unwrap();
    let queries: Vec<_> = queries.iter().map(|it| aligner.scoring().encode(it).unwrap()).collect();
    let queries: Vec<_> = queries.iter().collect();
    let selection = Selection::top(top).per_target(per_target).min_score(min_score);
    let selection = selection.min_identity(identity).min_coverage(coverage);
    let found = aligner.search_many(&queries, &database, &selection).unwrap();
    let ranked = aligner.rank_many(&queries, &database, &selection).unwrap();
    let allows_empty = crate::mode::Span::from(aligner.mode()).allows_empty();
    let min_score = if allows_empty { min_score.max(1) } else { min_score };
    for ((query, found), ranked) in queries.iter().zip(found).zip(ranked) {
        let hits_of = |target: usize| {
            let lengths = [query.len(), targets[target].len()];
            let all = copies(aligner, query, database.get(target).unwrap(), per_target).into_iter();
            let passing = all.filter(|it| it.score >= min_score && selection.admits(it, lengths));
            passing.map(|alignment| Hit { target, alignment }).collect::<Vec<_>>()
        };
        let mut expected: Vec<_> =
            (0..database.len()).map(hits_of).filter(|hits| !hits.is_empty()).collect();
        expected.sort_by_key(|hits| Reverse(hits[0].alignment.score));
        expected.truncate(top);
        assert_eq!(found, expected.concat());
        let scores = found.iter().map(|hit| (hit.target, hit.alignment.score));
        assert!(ranked.iter().map(|hit| (hit.target, hit.score)).eq(scores));
    }
}

proptest! {
    #![proptest_config(config(150))]

    /// The targets are many reaches long, so they are cut into pieces.
    #[test]
    fn copies_are_those_of_the_definition(
        aligner in aligner(),
        mode in select(vec![Mode::Local, Mode::Infix]),
        seed: u64,
        limits in limits(&[2, 3, 7, usize::MAX], -30..20),
    ) {
        let strands = aligner.strands();
        let aligner = Aligner::new(aligner.scoring().clone(), mode).with_strands(strands).unwrap();
        let mut family = Family::new(aligner.scoring().alphabet(), 14, seed);
        let targets = [family.members(0..5, 0..30), family.members(1..3, 200..900)].concat();
        check(&aligner, &family.members(1..4, 0..14), &targets, limits);
    }

    #[test]
    fn copies_along_the_query_are_those_of_the_definition(aligner in aligner(), seed: u64, count in 2..9_usize) {
        let strands = aligner.strands();
        let aligner = Aligner::new(aligner.scoring().clone(), Mode::Local).with_strands(strands).unwrap();
        let mut family = Family::new(aligner.scoring().alphabet(), 14, seed);
        let (letters, target) = (family.member(40..200), family.member(0..20));
        let (query, database) = (aligner.scoring().encode(&letters).unwrap(), Database::new([&target], aligner.scoring()).unwrap());
        let found = aligner.search(&letters, &database, Selection::top(1).per_target(count).along(Along::Query)).unwrap();
        // Each is an optimum of what the earlier ones have left, and the last leaves nothing.
        let mut free = Vec::from([0..query.len(); 1]);
        for index in 0..count {
            let best_in = |range: &Range<usize>| {
                let part = Sequence::from_codes(&query.codes()[range.clone()], query.alphabet());
                oracle::align(&aligner, &part, database.get(0).unwrap()).score
            };
            let best = free.iter().map(best_in).max().unwrap();
            prop_assert_eq!(found.get(index).map_or(0, |hit| hit.alignment.score), best);
            let Some(Hit { alignment, .. }) = found.get(index) else { break };
            alignment.verify(&letters, &target, aligner.scoring()).unwrap();
            let holds = |range: &Range<usize>| range.start <= alignment.query.start && alignment.query.end <= range.end;
            let range = free.swap_remove(free.iter().position(holds).unwrap());
            free.extend([range.start..alignment.query.start, alignment.query.end..range.end]);
        }
    }

    #[test]
    fn skipping_changes_no_hit(
        scoring in nucleotide_scoring(),
        mode in mode(),
        strands in select(vec![Strands::Forward, Strands::Reverse, Strands::Both]),
        seed: u64,
        mut limits in limits(&[1, 1, 2], -60..90),
    ) {
        let aligner = Aligner::new(scoring, mode).with_strands(strands).unwrap();
        if !matches!(mode, Mode::Local | Mode::Infix) {
            limits.per_target = 1;
        }
        let mut family = Family::new(Alphabet::Dna, 50, seed);
        let mut targets = family.members(20..LANES + 30, 0..60);
        // Some targets tie, and some fit the other strand.
        targets.extend_from_within(..10);
        targets.iter_mut().step_by(3).for_each(|it| *it = crate::reverse_complement(it));
        let queries = [family.members(1..3, 0..60), vec![targets[4].clone()]].concat();
        check(&aligner, &queries, &targets, limits);
    }

    #[test]
    fn no_score_exceeds_its_bound(scoring in nucleotide_scoring(), seed: u64) {
        let mut family = Family::new(Alphabet::Dna, 120, seed);
        let (query, targets) = (family.member(0..150), family.members(30..60, 0..150));
        let aligner = Aligner::new(scoring, Mode::Local);
        for (target, bound) in bounds(&aligner, &query, &targets) {
            prop_assert!(aligner.score(&query, &targets[target]).unwrap() <= bound);
        }
    }
}

/// The targets that have a signature, with their bounds on the forward strand.
fn bounds(aligner: &Aligner, query: &[u8], targets: &[Vec<u8>]) -> Vec<(usize, i64)> {
    let scoring = aligner.scoring();
    let database = Database::new(targets, scoring).unwrap();
    let words = Words::of(scoring.encode(query).unwrap().codes());
    let of_block = |block: &signatures::Block| {
        let targets = &database.by_length[block.places.clone()];
        let sequences = targets.iter().map(|&target| database.get(target).unwrap());
        targets.iter().copied().zip(block.bounds(sequences, &words, scoring.costs()))
    };
    database.signatures.iter().flat_map(of_block).collect()
}

fn random_bases(length: usize, seed: u64) -> Vec<u8> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    let states = std::iter::successors(Some(seed), next).skip(2);
    states.take(length).map(|state| b"ACGT"[(state >> 62) as usize]).collect()
}

#[test]
fn bounds_tell_near_targets_from_unrelated_ones() {
    // The longer query has more absent words than a byte counts.
    for length in [300, 4000] {
        let targets: Vec<_> = (0..30).map(|seed| random_bases(length, seed)).collect();
        let aligner = Aligner::new(Scoring::dna(), Mode::Local);
        let bounds = bounds(&aligner, &targets[7], &targets);
        assert_eq!(bounds.len(), 30);
        for (target, bound) in bounds {
            let share = bound as f64 / (2 * length) as f64;
            assert!(
                if target == 7 { share == 1.0 } else { (0.5..0.75).contains(&share) },
                "{share}"
            );
        }
    }
}

#[test]
fn only_enough_short_targets_get_signatures() {
    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let signed =
        |count, length| bounds(&aligner, b"ACGT", &vec![random_bases(length, 1); count]).len();
    assert_eq!([signed(23, 50), signed(24, 50)], [0, 24]);
    assert_eq!([signed(24, MAX_TARGET), signed(24, MAX_TARGET + 1)], [24, 0]);
}

#[test]
fn the_best_of_a_thousand_near_copies_is_found_last() {
    let query = random_bases(200, 1);
    let with_change = |number: usize| {
        let mut copy = query.clone();
        copy[number % 200] = b'N';
        copy
    };
    let targets: Vec<_> = (0..1000).map(with_change).chain([query.clone()]).collect();
    let database = Database::new(targets, &Scoring::dna()).unwrap();
    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let best =
        |top| aligner.search(&query, &database, Top(top)).unwrap().into_iter().map(|it| it.target);
    assert!(best(1).eq([1000]) && best(4).eq([1000, 0, 199, 200]));
}

#[test]
fn copies_in_text_count_characters() {
    let scoring = Scoring::builder(Alphabet::Text).build().unwrap();
    let database = Database::new(["été à été"], &scoring).unwrap();
    let selection = Selection::top(1).per_target(2);
    let hits = Aligner::new(scoring, Mode::Local).search("été".as_bytes(), &database, selection);
    let ranges = hits.unwrap().into_iter().map(|hit| (hit.alignment.strand, hit.alignment.target));
    assert!(ranges.eq([(Strand::Forward, 0..3), (Strand::Forward, 6..9)]));
}

#[test]
fn copies_need_free_target_ends() {
    let database = Database::new(["ACGT"], &Scoring::dna()).unwrap();
    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    let search = |count| aligner.search(b"ACGT", &database, Selection::top(1).per_target(count));
    assert!(search(1).is_ok() && matches!(search(2), Err(Error::NoCopies)));
}
