//! The public [`textbook`](crate::textbook) functions against the fast paths, at every instruction
//! set and under every set of limits.

use std::iter::repeat_n;
use std::ops::Range;

use proptest::prelude::*;

use super::generate::{Family, scoring};
use super::{config, variants};
use crate::textbook::{hirschberg, needleman_wunsch, smith_waterman};
use crate::{Aligner, Alignment, Mode, Op, Scoring};

/// Random sequences under a scoring with linear gaps.
struct Case {
    scoring: Scoring,
    query: Vec<u8>,
    targets: Vec<Vec<u8>>,
}

impl Case {
    fn new(scoring: Scoring, length: usize, seed: u64) -> Self {
        let mut family = Family::new(scoring.alphabet(), length, seed);
        Self { query: family.member(0..length), targets: family.members(1..6, 0..length), scoring }
    }

    fn score(&self) -> impl Fn(u8, u8) -> i32 {
        |q, t| self.scoring.pair_score(q.into(), t.into()).unwrap()
    }

    fn gap(&self) -> u32 {
        self.scoring.gap().unwrap().try_into().unwrap()
    }

    /// Checks that the CIGAR covers its ranges, has `=` just for equal bytes, and adds up to the
    /// score.
    fn rescore(&self, alignment: &Alignment, target: &[u8]) {
        let mut query = self.query[alignment.query.clone()].iter().copied();
        let mut target = target[alignment.target.clone()].iter().copied();
        let mut total = 0;
        for op in columns(alignment) {
            let q = op.has_query().then(|| query.next().unwrap());
            let t = op.has_target().then(|| target.next().unwrap());
            total += q.zip(t).map_or(-i64::from(self.gap()), |(q, t)| self.score()(q, t).into());
            assert_eq!(op == Op::Match, q == t);
        }
        assert_eq!((total, query.next(), target.next()), (alignment.score, None, None));
    }

    /// Checks that every fast path gives these scores and paths, one for each target.
    fn compare(&self, mode: Mode, expected: &[Alignment]) {
        let encode = |letters: &Vec<u8>| self.scoring.encode(letters).unwrap();
        let query = encode(&self.query);
        let targets: Vec<_> = self.targets.iter().map(encode).collect();
        let pairs: Vec<_> = targets.iter().map(|target| (&query, target)).collect();
        let scores: Vec<_> = expected.iter().map(|alignment| alignment.score).collect();
        let paths: Vec<_> = expected.iter().map(path).collect();
        for variant in variants(&Aligner::new(self.scoring.clone(), mode)) {
            assert_eq!(variant.score_pairs(&pairs).unwrap(), scores, "{variant:?}");
            let found: Vec<_> = variant.align_pairs(&pairs).unwrap().iter().map(path).collect();
            assert_eq!(found, paths, "{variant:?}");
        }
    }
}

fn columns(alignment: &Alignment) -> impl Iterator<Item = Op> {
    alignment.cigar.runs().flat_map(|(op, length)| repeat_n(op, length))
}

/// All of an alignment but which pairs count as matches, which an alphabet decides differently.
fn path(alignment: &Alignment) -> (i64, [Range<usize>; 2], Vec<Op>) {
    let ops = columns(alignment).map(|op| if op == Op::Mismatch { Op::Match } else { op });
    (alignment.score, [alignment.query.clone(), alignment.target.clone()], ops.collect())
}

fn linear() -> impl Strategy<Value = Scoring> {
    scoring()
        .prop_filter("linear gaps", |scoring| scoring.gap_open() == 0 && scoring.gap().is_some())
}

fn length() -> impl Strategy<Value = usize> {
    prop_oneof![Just(6), Just(40), Just(200)]
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn needleman_wunsch_and_hirschberg_are_global_mode(scoring in linear(), length in length(), seed: u64) {
        let case = Case::new(scoring, length, seed);
        let mut expected = Vec::new();
        for target in &case.targets {
            let full = needleman_wunsch(&case.query, target, case.score(), case.gap());
            let halved = hirschberg(&case.query, target, case.score(), case.gap());
            case.rescore(&full, target);
            case.rescore(&halved, target);
            prop_assert_eq!((halved.score, &halved.query, &halved.target), (full.score, &full.query, &full.target));
            expected.push(full);
        }
        case.compare(Mode::Global, &expected);
    }

    #[test]
    fn smith_waterman_is_local_mode(scoring in linear(), length in length(), seed: u64) {
        let case = Case::new(scoring, length, seed);
        let mut expected = Vec::new();
        for target in &case.targets {
            let local = smith_waterman(&case.query, target, case.score(), case.gap());
            case.rescore(&local, target);
            expected.push(local);
        }
        case.compare(Mode::Local, &expected);
    }
}
