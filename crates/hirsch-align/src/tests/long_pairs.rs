//! The shapes that break banded aligners, under limits that make short pairs count as long.

use proptest::prelude::*;
use proptest::sample::select;

use super::generate::{Family, aligner, reducible};
use super::{check_all, config, oracle, variants};
use crate::{Aligner, Alphabet, Mode, Scoring};

#[derive(Debug, Clone, Copy)]
pub(super) enum Shape {
    Similar,
    HugeInsertion,
    GapsThatCancel,
    TandemRepeats,
    RunOfN,
    UnequalLengths,
    NothingInCommon,
    GapAcrossTheCut,
    Overhangs,
}

pub(super) fn shape() -> impl Strategy<Value = Shape> {
    use Shape::*;
    select(vec![
        Similar,
        HugeInsertion,
        GapsThatCancel,
        TandemRepeats,
        RunOfN,
        UnequalLengths,
        NothingInCommon,
        GapAcrossTheCut,
        Overhangs,
    ])
}

/// Two sequences of about three times `size`, in either order.
pub(super) fn pair(shape: Shape, alphabet: Alphabet, size: usize, seed: u64) -> [Vec<Vec<u8>>; 2] {
    let mut family = Family::new(alphabet, 3 * size, seed);
    let [a, b, c, d] = [(); 4].map(|()| {
        let length = family.within(size / 2..size * 3 / 2);
        family.unrelated(length)
    });
    let unit = &b[..family.within(1..7)];
    let mut pair = match shape {
        Shape::Similar => [(); 2].map(|()| family.member(2 * size..3 * size)),
        Shape::HugeInsertion => [[&*a, &c].concat(), [&*a, &b, &d, &c].concat()],
        Shape::GapsThatCancel => {
            [[&*a, &b[..size / 2], &c, &d].concat(), [&*a, &c, &b[..size / 2], &d].concat()]
        }
        Shape::TandemRepeats => {
            [1, 2].map(|copies| [&*a, &unit.repeat(copies * size / unit.len()), &c].concat())
        }
        Shape::RunOfN => [b.len(), d.len()].map(|length| [&*a, &b"N".repeat(length), &c].concat()),
        Shape::UnequalLengths => [c[..size / 8].to_vec(), [a, b, c, d].concat()],
        Shape::NothingInCommon => [b"AC".repeat(a.len()), b"GT".repeat(b.len())],
        Shape::GapAcrossTheCut => [[&*a, &a].concat(), [&*a, &b[..size / 4], &a].concat()],
        Shape::Overhangs => [[&*a, &b, &c].concat(), [&*b, &c, &d].concat()],
    };
    for _ in 0..family.within(0..size / 8) {
        let place = family.within(0..pair[0].len());
        let letters = family.within(0..3);
        pair[0].splice(place..=place, family.unrelated(letters));
        pair[0].push(b'A');
    }
    pair.rotate_left(family.within(0..2));
    pair.map(|letters| vec![letters])
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn any_scoring_and_mode(aligner in aligner(), shape in shape(), seed: u64) {
        let [query, target] = pair(shape, aligner.scoring().alphabet(), 80, seed);
        check_all(&aligner, &query, &target);
    }

    #[test]
    fn a_least_score_changes_no_score_that_reaches_it(aligner in aligner(), shape in shape(), seed: u64, above in -3..=3_i64) {
        let scoring = aligner.scoring();
        let [query, target] = pair(shape, scoring.alphabet(), 40, seed).map(|one| scoring.encode(&one[0]).unwrap());
        let optimum = oracle::align(&aligner, &query, &target).score;
        let min_score = optimum + above.pow(5);
        for variant in variants(&aligner) {
            let score = variant.with_min_score(min_score).score_pairs(&[(&query, &target)]).unwrap()[0];
            prop_assert_eq!(score.max(min_score - 1), optimum.max(min_score - 1));
        }
    }
}

proptest! {
    #![proptest_config(config(40))]

    /// Tall enough for several tiles of words in the widest vectors.
    #[test]
    fn distances(scoring in prop_oneof![Just(Scoring::dna()), reducible()], mode in select(vec![Mode::Global, Mode::Global, Mode::Local, Mode::Infix]), shape in shape(), seed: u64) {
        let [query, target] = pair(shape, scoring.alphabet(), 400, seed);
        check_all(&Aligner::new(scoring, mode), &query, &target);
    }
}

proptest! {
    #![proptest_config(config(60))]

    /// Targets on both sides of eight query lengths, with copies on both sides of the score that
    /// prunes.
    #[test]
    fn a_contig_in_a_genome(aligner in aligner(), mode in select(vec![Mode::Local, Mode::Infix]), seed: u64) {
        let aligner = Aligner::new(aligner.scoring().clone(), mode).with_strands(aligner.strands()).unwrap();
        let mut family = Family::new(Alphabet::Dna, 0, seed);
        let (contig, kept) = (family.unrelated(140), family.within(60..180).min(140));
        let [before, after] = [(); 2].map(|()| { let length = family.within(300..900); family.unrelated(length) });
        let genome = [&before[..], &contig[..30], &contig[32..kept], &after, &contig[..60]].concat();
        check_all(&aligner, &[contig], &[genome]);
    }
}

/// The lengths are on both sides of the one that is turned round, and of the most rows in a batch.
#[test]
fn a_very_long_sequence_scores_alike_as_query_and_as_target() {
    let affine = Scoring::builder(Alphabet::Protein).gap_open(11).gap(1).build().unwrap();
    let mut family = Family::new(Alphabet::Dna, 0, 1);
    let (letters, scoring) = (family.unrelated((1 << 17) + 1), affine.clone());
    let short = (0..40).map(|start| &letters[800 * start..][..10 + start % 9]);
    let short = Vec::from_iter(short.map(|part| scoring.encode(part).unwrap()));
    let aligner = Aligner::new(affine, Mode::Local);
    for length in [1 << 15, (1 << 15) + 1, 1 << 17, (1 << 17) + 1] {
        let long = scoring.encode(&letters[letters.len() - length..]).unwrap();
        let expected = short.iter().step_by(13).map(|it| oracle::align(&aligner, &long, it).score);
        let expected = Vec::from_iter(expected);
        for turned in [false, true] {
            let pairs = short.iter().map(|it| if turned { (it, &long) } else { (&long, it) });
            let scores = aligner.score_pairs(&Vec::from_iter(pairs)).unwrap();
            assert_eq!(Vec::from_iter(scores.into_iter().step_by(13)), expected);
        }
    }
}

#[test]
fn threads_change_nothing() {
    let affine = Scoring::builder(Alphabet::Dna).gap_open(4).gap(2).build().unwrap();
    let [query, target] = pair(Shape::GapsThatCancel, Alphabet::Dna, 400, 1);
    for threads in [1, 7] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for (scoring, mode) in [(Scoring::dna(), Mode::Global), (affine.clone(), Mode::Local)] {
            pool.install(|| check_all(&Aligner::new(scoring, mode), &query, &target));
        }
    }
}
