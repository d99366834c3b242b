//! Every method, at every instruction set, against the [`oracle`], a plain implementation of
//! Gotoh's algorithm.
//!
//! These are unit tests because they shrink the planner's limits, which are private.

mod banded_myers;
mod boundaries;
mod decimals;
mod gaps_by_letter;
pub(crate) mod generate;
mod known;
mod long_pairs;
pub(crate) mod oracle;
mod properties;
pub(crate) mod reached;
mod seed_bound;
mod textbook;

use proptest::test_runner::{Config, RngSeed};

use crate::engine::Limits;
use crate::{Aligner, Alignment, Sequence, SimdLevel};

/// Seeded, so that a failure repeats. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` explore further.
pub(crate) fn config(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(1975);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    proptest::test_runner::contextualize_config(config)
}

/// The aligner at every instruction set, with limits that steer it into each method.
fn variants(aligner: &Aligner) -> Vec<Aligner> {
    let usual = Limits::default();
    let limits = [
        usual,
        Limits { always_batch: true, task: 0, ..usual },
        Limits { tile: 32, band: 1, table: 0, batch_table: 0, ..usual },
        Limits { tile: 64, band: 3, table: 2000, batch_table: 0, ..usual },
        Limits { tile: 128, band: 1000, table: 0, batch_table: 0, ..usual },
    ];
    let at = |level| aligner.clone().with_simd(level).unwrap();
    let with = |level| limits.map(|limits| at(level).with_limits(limits));
    SimdLevel::available().flat_map(with).collect()
}

impl Aligner {
    fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

/// Checks the scores and alignments of every query against every target.
fn check_all(aligner: &Aligner, queries: &[Vec<u8>], targets: &[Vec<u8>]) {
    let pairs = (0..queries.len()).flat_map(|q| (0..targets.len()).map(move |t| (q, t)));
    check(aligner, queries, targets, &pairs.collect::<Vec<_>>());
}

/// Checks the scores and alignments of the pairs with these indices.
fn check(aligner: &Aligner, queries: &[Vec<u8>], targets: &[Vec<u8>], indices: &[(usize, usize)]) {
    let scoring = aligner.scoring();
    let encode = |all: &[Vec<u8>]| -> Vec<Sequence> {
        all.iter().map(|letters| scoring.encode(letters).unwrap()).collect()
    };
    let encoded = (encode(queries), encode(targets));
    let pairs: Vec<_> = indices.iter().map(|&(q, t)| (&encoded.0[q], &encoded.1[t])).collect();
    let expected: Vec<Alignment> =
        pairs.iter().map(|(q, t)| oracle::align(aligner, q, t)).collect();
    for (&(q, t), alignment) in indices.iter().zip(&expected) {
        alignment.verify(&queries[q], &targets[t], scoring).unwrap();
    }
    for variant in variants(aligner) {
        let (scores, alignments) = (variant.score_pairs(&pairs), variant.align_pairs(&pairs));
        let (scores, alignments) = (scores.unwrap(), alignments.unwrap());
        assert_eq!((scores.len(), alignments.len()), (pairs.len(), pairs.len()));
        for (index, &(q, t)) in indices.iter().enumerate() {
            assert_eq!(
                (scores[index], &alignments[index]),
                (expected[index].score, &expected[index]),
                "{variant:?} {:?}\n{}\n{}",
                variant.limits,
                queries[q].escape_ascii(),
                targets[t].escape_ascii(),
            );
        }
    }
}
