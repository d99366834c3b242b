//! Distances in bands: the kernel's promise for any band, and the planner's use of it.

use proptest::prelude::*;

use super::generate::{Family, reducible};
use super::{check_all, config, oracle, variants};
use crate::kernel::banded_myers::{Band, SharedSequence, lanes};
use crate::simd::Vectors;
use crate::{Aligner, Alphabet, Mode, Scoring, Sequence, SimdLevel};

fn encode(scoring: &Scoring, all: &[Vec<u8>]) -> Vec<Sequence> {
    all.iter().map(|letters| scoring.encode(letters).unwrap()).collect()
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn a_distance_is_exact_up_to_the_exit_cost(scoring in reducible(), margin in 0..40_i64, seed: u64) {
        let (costs, mut family) = (scoring.costs(), Family::new(scoring.alphabet(), 150, seed));
        let reduction = costs.reduction.unwrap();
        let shared = scoring.encode(&family.member(100..140)).unwrap();
        let prepared = SharedSequence::new(shared.codes(), reduction);
        for vectors in SimdLevel::available().filter_map(|level| Vectors::of(level).unwrap()) {
            let others = encode(&scoring, &family.members(1..lanes(vectors) + 1, 110..130));
            let others: Vec<_> = others.iter().map(Sequence::codes).collect();
            let last = |other: &[u8]| other.len() as i64 - shared.len() as i64;
            let band = others.iter().fold(Band::default(), |band, other| band.covering(last(other), margin));
            for (other, distance) in others.iter().zip(prepared.distances(&others, band, vectors)) {
                let optimum = oracle::gotoh(costs, Mode::Global.into(), other, shared.codes()).score;
                let score = |distance| reduction.score(other.len() + shared.len(), distance);
                prop_assert!(score(distance) <= optimum);
                prop_assert!(score(distance.min(band.exit_cost(last(other)))) >= optimum);
            }
        }
    }

    #[test]
    fn pairs_that_share_either_sequence(scoring in reducible(), seed: u64) {
        let mut family = Family::new(scoring.alphabet(), 120, seed);
        let (few, many) = (family.members(1..3, 0..150), family.members(1..70, 0..150));
        let aligner = Aligner::new(scoring, Mode::Global);
        match seed % 2 {
            0 => check_all(&aligner, &few, &many),
            _ => check_all(&aligner, &many, &few),
        }
    }

    #[test]
    fn a_minimum_score_changes_only_lower_scores(scoring in reducible(), offset in -1..=1_i64, seed: u64) {
        let mut family = Family::new(scoring.alphabet(), 200, seed);
        let sequences = encode(&scoring, &family.members(2..50, 180..200));
        let pairs: Vec<_> = sequences[1..].iter().map(|other| (&sequences[0], other)).collect();
        let aligner = Aligner::new(scoring, Mode::Global);
        let optima: Vec<_> = pairs.iter().map(|(q, t)| oracle::align(&aligner, q, t).score).collect();
        let min_score = optima[0] + offset;
        for variant in variants(&aligner) {
            let scores = variant.with_min_score(min_score).score_pairs(&pairs).unwrap();
            for (&score, &optimum) in scores.iter().zip(&optima) {
                prop_assert_eq!(score.max(min_score - 1), optimum.max(min_score - 1));
            }
        }
    }
}

/// The optimum of a rotated copy runs along one diagonal, which each shift moves further out.
#[test]
fn alignments_on_both_sides_of_the_band() {
    let mut family = Family::new(Alphabet::Dna, 0, 3);
    let shared: Vec<u8> = (0..320).map(|_| b"ACGT"[family.within(0..4)]).collect();
    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    for shift in (8..14).chain(30..35).flat_map(|shift| [shift, shared.len() - shift]) {
        let rotated = [&shared[shift..], &shared[..shift]].concat();
        check_all(&aligner, std::slice::from_ref(&shared), &vec![rotated; 11]);
    }
}

#[test]
fn a_group_of_several_tasks() {
    let mut family = Family::new(Alphabet::Dna, 3000, 7);
    let sequences = encode(&Scoring::dna(), &family.members(70..71, 2900..3000));
    let pairs: Vec<_> = sequences[1..].iter().map(|other| (&sequences[0], other)).collect();
    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    let one_by_one = pairs.iter().map(|&pair| aligner.score_pairs(&[pair]).unwrap()[0]);
    assert_eq!(aligner.score_pairs(&pairs).unwrap(), one_by_one.collect::<Vec<_>>());
}
