//! The planner, under its default limits, reaches every kernel through the public calls.
//!
//! All kernels give the same results, so no other test would notice if one were never chosen. In
//! test builds each kernel calls [`record`] when it runs.

use std::cell::RefCell;
use std::collections::BTreeSet;

use self::Ran::*;
use super::gaps_by_letter::costly;
use super::generate::Family;
use crate::internal::{Bands, LossLimit};
use crate::{Aligner, Alphabet, Finder, Mode, Scoring, SimdLevel};

/// A kernel that ran. The numbers are the bits of its lanes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ran {
    Band(usize),
    BandedMyers,
    Batch(usize),
    BitParallelBatch,
    Striped(usize),
    BitParallelTile,
    Scalar,
    SingleDistance,
    Probes(usize),
    Seeds,
    Wavefronts,
}

thread_local! {
    static RAN: RefCell<BTreeSet<Ran>> = const { RefCell::new(BTreeSet::new()) };
}

/// Notes that a kernel runs on this thread.
pub(crate) fn record(kernel: Ran) {
    RAN.with_borrow_mut(|ran| ran.insert(kernel));
}

/// The kernels that `job` runs. It gets a new pool of one thread, so that this thread's record has
/// all of its work and none of another test's.
fn kernels_of<T>(job: impl FnOnce() -> T + Send) -> Vec<Ran> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        job();
        RAN.take().into_iter().collect()
    })
}

fn vector_levels() -> impl Iterator<Item = SimdLevel> {
    SimdLevel::available().filter(|&level| level != SimdLevel::Scalar)
}

/// Random sequences of A, C, G and T, which are valid as DNA and as protein.
fn random(count: usize, length: usize) -> Vec<Vec<u8>> {
    let mut family = Family::new(Alphabet::Dna, 0, length as u64);
    (0..count).map(|_| (0..length).map(|_| b"ACGT"[family.within(0..4)]).collect()).collect()
}

/// Checks the kernels that score, and those that align, the first sequence against each other one.
#[track_caller]
fn check(aligner: Aligner, sequences: &[Vec<u8>], scoring: &[Ran], aligning: &[Ran]) {
    let encode = |letters: &Vec<u8>| aligner.scoring().encode(letters).unwrap();
    let encoded: Vec<_> = sequences.iter().map(encode).collect();
    let pairs: Vec<_> = encoded[1..].iter().map(|target| (&encoded[0], target)).collect();
    for level in vector_levels() {
        let aligner = aligner.clone().with_simd(level).unwrap();
        assert_eq!(kernels_of(|| aligner.score_pairs(&pairs).unwrap()), scoring, "{level}");
        assert_eq!(kernels_of(|| aligner.align_pairs(&pairs).unwrap()), aligning, "{level}");
    }
}

#[test]
fn many_low_local_scores_take_the_batch_kernel_in_8_bits() {
    check(Aligner::new(Scoring::dna(), Mode::Local), &random(65, 100), &[Batch(8)], &[Batch(16)]);
}

#[test]
fn high_local_scores_and_other_modes_take_the_batch_kernel_in_16_bits() {
    let copies = vec![random(1, 200).remove(0); 65];
    let local = Aligner::new(Scoring::dna(), Mode::Local);
    check(local, &copies, &[Batch(8), Batch(16)], &[Batch(16)]);
    let global = Aligner::new(Scoring::protein(), Mode::Global);
    check(global, &random(65, 100), &[Batch(16)], &[Batch(16)]);
}

#[test]
fn many_global_dna_pairs_take_the_bit_parallel_batches() {
    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    check(aligner, &random(65, 100), &[BandedMyers], &[BitParallelBatch]);
}

#[test]
fn the_banded_kernel_needs_a_third_of_its_lanes_and_rows_that_stay_in_the_cache() {
    for level in vector_levels() {
        let aligner = Aligner::new(Scoring::dna(), Mode::Global).with_simd(level).unwrap();
        let third = crate::kernel::banded_myers::lanes(
            crate::simd::Vectors::of(aligner.simd()).unwrap().unwrap(),
        ) / 3;
        let is_banded = |count, length| {
            let encode = |letters: &Vec<u8>| aligner.scoring().encode(letters).unwrap();
            let query = encode(&random(1, 40)[0]);
            let targets: Vec<_> = random(count, length).iter().map(encode).collect();
            let pairs: Vec<_> = targets.iter().map(|target| (&query, target)).collect();
            kernels_of(|| aligner.score_pairs(&pairs).unwrap()).contains(&BandedMyers)
        };
        assert!(is_banded(third, 100) && !is_banded(third - 1, 100), "{level}");
        assert!(is_banded(third, 32_768) && !is_banded(third, 32_769), "{level}");
    }
}

#[test]
fn a_single_short_distance_takes_plain_words_and_is_exact() {
    for scoring in [Scoring::builder(Alphabet::Dna), Scoring::builder(Alphabet::Text)] {
        let aligner = Aligner::new(scoring.build().unwrap(), Mode::Global);
        let shapes = [0, 1, 63, 64, 65, 150, 256, 257].map(|rows| (rows, 200));
        for (rows, columns) in shapes.into_iter().chain([(90, 0), (90, 4096), (90, 4097)]) {
            let encode = |length| aligner.scoring().encode(&random(1, length)[0]).unwrap();
            let (query, target, mut scores) = (encode(rows), encode(columns), Vec::new());
            let ran = kernels_of(|| scores = aligner.score_pairs(&[(&query, &target)]).unwrap());
            assert_eq!(ran.contains(&SingleDistance), rows <= 256 && columns <= 4096);
            assert_eq!(scores, [super::oracle::align(&aligner, &query, &target).score]);
        }
    }
}

#[test]
fn a_single_pair_takes_the_striped_kernel_in_16_bits() {
    let aligner = Aligner::new(Scoring::protein(), Mode::Local);
    check(aligner, &random(2, 500), &[Striped(16)], &[Striped(16)]);
}

#[test]
fn large_scores_take_the_striped_kernel_in_32_bits() {
    let scoring = Scoring::builder(Alphabet::Dna).match_score(1000).mismatch(3000).gap(2000);
    let aligner = Aligner::new(scoring.build().unwrap(), Mode::Local);
    check(aligner, &random(2, 500), &[Striped(32)], &[Striped(32)]);
}

#[test]
fn a_long_global_dna_pair_takes_bit_parallel_tiles() {
    let query = random(1, 40_000).remove(0);
    let mut target = query.clone();
    target.iter_mut().step_by(100).for_each(|letter| *letter = b'N');
    for level in vector_levels() {
        let aligner = Aligner::new(Scoring::dna(), Mode::Global).with_simd(level).unwrap();
        let ran = kernels_of(|| aligner.score(&query, &target).unwrap());
        // The batch aligns the stretches between anchors.
        assert_eq!(ran, [BitParallelBatch, BitParallelTile], "{level}");
    }
}

#[test]
fn a_long_pair_is_traced_through_wavefronts_while_its_edits_are_few() {
    let query = random(1, 8000).remove(0);
    let tracing = |edit_every| {
        let mut target = query.clone();
        target.iter_mut().step_by(edit_every).for_each(|letter| *letter = b'N');
        // A stretch without a gap would need no table.
        (0..80).for_each(|gap| _ = target.remove(97 * gap));
        let aligner = Aligner::new(Scoring::dna(), Mode::Global);
        let ran = kernels_of(|| aligner.align(&query, &target).unwrap());
        (ran.contains(&Wavefronts), ran.contains(&Striped(16)))
    };
    assert_eq!([tracing(20), tracing(2)], [(true, false), (false, true)]);
}

#[test]
fn a_whole_pair_takes_wavefronts_unless_a_long_indel_widens_them() {
    let query = random(1, 100_000).remove(0);
    let scoring = |deleted: usize| {
        let mut target = query.clone();
        target.iter_mut().step_by(50).for_each(|letter| *letter = b'N');
        target.drain(50_000..50_000 + deleted);
        let aligner = Aligner::new(Scoring::dna(), Mode::Global);
        let ran = kernels_of(|| aligner.score(&query, &target).unwrap());
        (ran.contains(&Wavefronts), ran.contains(&BitParallelTile))
    };
    assert_eq!([scoring(100), scoring(2000)], [(true, false), (false, true)]);
}

#[test]
fn gap_costs_by_letter_take_the_batch_kernel_if_they_fit_a_byte_and_else_the_striped_one() {
    let (many, one) = (random(65, 50), random(2, 500));
    check(Aligner::new(costly(127, 3, 0), Mode::Global), &many, &[Batch(16)], &[Batch(16)]);
    check(Aligner::new(costly(3, 127, 0), Mode::Local), &many, &[Batch(8)], &[Batch(16)]);
    check(Aligner::new(costly(128, 3, 0), Mode::Global), &many, &[Striped(16)], &[Striped(16)]);
    check(Aligner::new(costly(3, 2, 4), Mode::Local), &one, &[Striped(16)], &[Striped(16)]);
}

#[test]
fn the_scalar_level_takes_the_scalar_kernel() {
    let sequences = random(2, 100);
    let aligner = Aligner::new(Scoring::dna(), Mode::Global).with_simd(SimdLevel::Scalar).unwrap();
    assert_eq!(kernels_of(|| aligner.align(&sequences[0], &sequences[1]).unwrap()), [Scalar]);
}

/// Checks the filter that looks for `count` random patterns in a random text.
#[track_caller]
fn check_filter(count: usize, length: usize, max_edits: usize, text: usize, expected: Ran) {
    let (patterns, text) = (random(count, length), random(1, text).remove(0));
    for level in vector_levels() {
        let finder = Finder::new(&patterns, Alphabet::Dna, max_edits).unwrap();
        let finder = finder.with_simd(level).unwrap();
        let mut ran = kernels_of(|| finder.find(&text).unwrap());
        // Any chance occurrence is traced by the aligner's kernels.
        ran.retain(|kernel| matches!(kernel, Probes(_) | Seeds));
        assert_eq!(ran, [expected], "{level}");
    }
}

#[test]
fn one_pattern_takes_the_probe_filter_in_lanes_that_suit_its_edits() {
    check_filter(1, 20, 1, 10_000, Probes(16));
    check_filter(1, 32, 6, 10_000, Probes(32));
}

#[test]
fn many_patterns_in_a_long_text_take_the_seed_filter() {
    check_filter(200, 24, 1, 200_000, Seeds);
}

#[test]
fn bands_take_the_narrowest_lanes_that_hold_their_losses_and_penalties() {
    let cases = [(125, LossLimit::Byte, 8), (126, LossLimit::Byte, 16), (4, LossLimit::Short, 16)];
    for ((mismatch, limit, bits), level) in
        cases.into_iter().flat_map(|case| vector_levels().map(move |level| (case, level)))
    {
        let scoring = Scoring::builder(Alphabet::Dna).mismatch(mismatch).build().unwrap();
        let aligner = Aligner::new(scoring, Mode::Local).with_simd(level).unwrap();
        let mut bands = Bands::default();
        bands.push([100, 9], limit, |_| 0, |_| 0);
        assert_eq!(kernels_of(|| bands.losses(&aligner, 0).len()), [Band(bits)]);
    }
}
