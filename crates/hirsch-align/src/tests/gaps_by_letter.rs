//! Gap costs by letter, on every shape of work and at the edges of the lanes.

use proptest::prelude::*;

use super::generate::{Family, by_letter, mode};
use super::long_pairs::{pair, shape};
use super::{check_all, config};
use crate::{Aligner, Alphabet, Matrix, Mode, Scoring};

/// A scoring under which gaps cost 1, except that inserting and deleting A have these costs.
pub(super) fn costly(insertion: i32, deletion: i32, open: i32) -> Scoring {
    let table = format!("  A N -\nA 2 -1 -{insertion}\nN -1 1 -1\n- -{deletion} -1 0\n");
    let matrix = Matrix::parse("gaps", table.as_bytes()).unwrap();
    Scoring::builder(Alphabet::Dna).matrix(matrix).gap_open(open).build().unwrap()
}

fn aligner() -> impl Strategy<Value = Aligner> {
    (by_letter(), mode()).prop_map(|(scoring, mode)| Aligner::new(scoring, mode))
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_shared_query_or_target(aligner in aligner(), seed: u64) {
        let mut family = Family::new(aligner.scoring().alphabet(), 50, seed);
        let (one, many) = ([family.member(0..70)], family.members(1..70, 0..70));
        check_all(&aligner, &one, &many);
        check_all(&aligner, &many, &one);
    }

    #[test]
    fn long_pairs(aligner in aligner(), shape in shape(), seed: u64) {
        let [queries, targets] = pair(shape, aligner.scoring().alphabet(), 100, seed);
        check_all(&aligner, &queries, &targets);
    }

    #[test]
    fn a_short_query_in_a_long_target(aligner in aligner(), seed: u64) {
        let mut family = Family::new(aligner.scoring().alphabet(), 700, seed);
        check_all(&aligner, &[family.member(1..30)], &family.members(1..3, 500..3000));
    }
}

#[test]
fn a_match_is_sure_unless_moving_a_gap_across_it_can_lose() {
    let is_sure = |insertion, deletion, letter| {
        let scoring = costly(insertion, deletion, 0);
        let code = scoring.encode(&[letter]).unwrap().codes()[0];
        scoring.costs().sure_match(code, code).is_some()
    };
    // C scores as N: 1 against itself and −1 against A, with a gap cost of 1.
    assert!(is_sure(3, 3, b'C') && !is_sure(4, 3, b'C') && !is_sure(3, 4, b'C'));
    assert!(is_sure(4, 4, b'A'));
    let mut family = Family::new(Alphabet::Dna, 12, 2);
    let mut random = |length| (0..length).map(|_| b"AC"[family.within(0..2)]).collect();
    let sequences: Vec<Vec<u8>> = (0..30).map(|index| random(index % 10)).collect();
    for (insertion, deletion) in [(3, 3), (4, 3), (3, 4)] {
        for mode in [Mode::Global, Mode::Local, Mode::Overlap] {
            check_all(&Aligner::new(costly(insertion, deletion, 0), mode), &sequences, &sequences);
        }
    }
}

#[test]
fn costs_around_8_bits_and_scores_around_16() {
    let one = [[&b"A".repeat(90)[..], b"CCCCCCCCCC"].concat()];
    let many = [1, 100, 122, 123, 124, 125, 126, 160, 260, 520].map(|length| vec![b'A'; length]);
    for (insertion, deletion) in [(127, 127), (127, 0), (128, 1), (1, 128), (10_000, 10_000)] {
        for mode in [Mode::Global, Mode::Local, Mode::Infix, Mode::Overlap] {
            for open in [0, 3] {
                let aligner = Aligner::new(costly(insertion, deletion, open), mode);
                check_all(&aligner, &one, &many);
                check_all(&aligner, &many, &one);
            }
        }
    }
}
