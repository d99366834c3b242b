//! The seed bound and the bound between strands, under limits that make short pairs use them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use super::generate::{Family, mode, nucleotide_scoring, scoring};
use super::long_pairs::{pair, shape};
use super::{check_all, config, oracle};
use crate::engine::Limits;
use crate::kernel::Pair;
use crate::kernel::sweep::Bound;
use crate::{Aligner, Alphabet, Mode, Op, Scoring, Strand, Strands, reverse_complement};

fn random(family: &mut Family, length: usize) -> Vec<u8> {
    (0..length).map(|_| b"ACGT"[family.within(0..4)]).collect()
}

/// A sequence and a copy, with scattered edits and with the shapes that mislead seeds: long indels,
/// replaced stretches, near and distant repeats, and runs of N. Edits often fall on multiples of 32,
/// where tiles meet.
fn related(length: usize, seed: u64) -> [Vec<u8>; 2] {
    let mut family = Family::new(Alphabet::Dna, 0, seed);
    let mut pair = [random(&mut family, length), Vec::new()];
    for round in 0..2 {
        for _ in 0..family.within(0..4) {
            let side = &mut pair[round * family.within(0..2)];
            let size = family.within(1..length / 6);
            let [at, from] = [(); 2].map(|()| family.within(0..side.len() - size));
            let (removed, added) = match family.within(0..7) {
                0 => (size, Vec::new()),
                1 => (0, random(&mut family, size)),
                2 => (size, random(&mut family, size)),
                3 => (size, side[from..from + size].to_vec()),
                4 => (0, side[at..at + size].to_vec()),
                5 => (0, side[at..at + size % 6 + 1].repeat(size / 3)),
                _ => (size / 2, vec![b'N'; size]),
            };
            side.splice(at..at + removed, added);
        }
        if round == 0 {
            pair[1] = pair[0].clone();
        }
    }
    for _ in 0..family.within(0..length / 10) {
        let side = &mut pair[family.within(0..2)];
        let at = family.within(0..side.len() - 3);
        let at = if family.within(0..4) == 0 { at / 32 * 32 } else { at };
        let [removed, added] = [(); 2].map(|()| family.within(0..3));
        side.splice(at..at + removed, random(&mut family, added));
    }
    pair
}

fn scorings() -> impl Strategy<Value = Scoring> {
    let affine = Scoring::builder(Alphabet::Dna).gap_open(4).gap(2).build().unwrap();
    prop_oneof![2 => nucleotide_scoring(), 1 => Just(affine), 1 => scoring()]
}

/// Single cells are tested, which the sweeps' tiles would hide.
#[test]
fn no_cell_of_the_optimal_alignment_is_dead() {
    let bounded = AtomicUsize::new(0);
    let cases = (scorings(), mode(), select(vec![1, 1, 32, 65]), any::<u64>());
    let outcome = TestRunner::new(config(400)).run(&cases, |(scoring, mode, band, seed)| {
        let [query, target] = related(200 + 16 * band, seed).map(|it| scoring.encode(&it).unwrap());
        let limits = Limits { tile: 32, band, ..Limits::default() };
        let aligner = Aligner::new(scoring, mode).with_limits(limits);
        let (costs, optimal) =
            (aligner.scoring().costs(), oracle::align(&aligner, &query, &target));
        let pair = Pair { query: query.codes(), target: target.codes() };
        let min_score = if seed % 2 == 0 { optimal.score } else { Bound::ANY_SCORE };
        let lower =
            aligner.call(0, |call| call.planner(Strand::Forward).lower_bound(pair, min_score));
        prop_assert!(lower.min_score <= optimal.score);
        let Some(seeds) = &lower.seeds else { return Ok(()) };
        bounded.fetch_add(1, Relaxed);

        let (mut row, mut column, mut score) = (optimal.query.start, optimal.target.start, 0);
        prop_assert!(seeds.allows_start(row, column));
        for (op, length) in optimal.cigar.runs() {
            for step in 0..length {
                let open = if step == 0 { costs.open } else { 0 };
                score += match op {
                    Op::Insertion => -open - costs.insertion(pair.query[row]),
                    Op::Deletion => -open - costs.deletion(pair.target[column]),
                    _ => costs.pair(pair.query[row], pair.target[column]),
                };
                row += usize::from(op != Op::Deletion);
                column += usize::from(op != Op::Insertion);
                prop_assert!(seeds.admits(score, row, column, 0), "({row}, {column}) is dead");
            }
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(bounded.load(Relaxed) > 150, "only {bounded:?} pairs had a seed bound");
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn pruned_sweeps_give_the_oracles_alignment(scoring in scorings(), mode in mode(), seed: u64) {
        let [query, target] = related(500, seed);
        let aligner = Aligner::new(scoring, mode);
        let both = aligner.clone().with_strands(Strands::Both).ok().filter(|_| seed % 3 == 0);
        let query = if both.is_some() && seed % 2 == 0 { reverse_complement(&query) } else { query };
        check_all(&both.unwrap_or(aligner), &[query], &[target]);
    }

    /// Under edit distance, with room for a whole pair's wavefronts, or too little for some.
    #[test]
    fn seeded_wavefronts_give_the_oracles_alignment(
        (band, table) in (select(vec![1, 1, 32]), select(vec![2000, 50_000])),
        (is_plain, iupac, seed) in any::<(bool, bool, u64)>(),
    ) {
        let scoring = Scoring::builder(Alphabet::Dna).iupac(iupac).build().unwrap();
        let [query, target] = related(1200, seed).map(|mut letters| {
            letters.retain(|&letter| !is_plain || letter != b'N');
            scoring.encode(&letters).unwrap()
        });
        let limits = Limits { tile: 32, band, table, batch_table: 0, ..Limits::default() };
        let aligner = Aligner::new(scoring, Mode::Global).with_limits(limits);
        let (optimal, pair) = (oracle::align(&aligner, &query, &target), [(&query, &target)]);
        prop_assert_eq!(aligner.score_pairs(&pair).unwrap(), [optimal.score]);
        prop_assert_eq!(aligner.align_pairs(&pair).unwrap(), [optimal]);
    }

    /// A query that is its own reverse complement ties on both strands.
    #[test]
    fn the_less_likely_strand_wins_where_it_should(mode in mode(), shape in shape(), seed: u64) {
        let [query, target] = pair(shape, Alphabet::Dna, 80, seed).map(|mut one| one.remove(0));
        let mirrored = [&query[..], &reverse_complement(&query)].concat();
        let mut changed = mirrored.clone();
        changed.insert(seed as usize % mirrored.len(), b'C');
        let aligner = Aligner::new(Scoring::dna(), mode).with_strands(Strands::Both).unwrap();
        check_all(&aligner, &[mirrored, changed], &[target]);
    }
}

/// A target is counted in one part for each thread, but only if it is long beside its band.
#[test]
fn seeds_that_are_counted_in_parts_prune_the_same_cells() {
    let target = random(&mut Family::new(Alphabet::Dna, 0, 2), 30_000);
    for edit_every in [5, 20] {
        let mut query = target.clone();
        // Some stretches are spared, which gives anchors.
        let edited =
            query.chunks_mut(600).flat_map(|part| part[100..].iter_mut().step_by(edit_every));
        edited.for_each(|letter| *letter = b'N');
        let score = |row: usize, gap: usize| {
            let edits = query[..row].iter().filter(|&&letter| letter == b'N').count();
            2 * row as i64 - 6 * edits as i64 - 5 * gap as i64
        };
        let [query, target] = [&query, &target].map(|it| Scoring::dna().encode(it).unwrap());
        let pair = Pair { query: query.codes(), target: target.codes() };
        let aligner = Aligner::new(Scoring::dna(), Mode::Global)
            .with_limits(Limits { band: 64, ..Limits::default() });
        let live_on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let lower =
                |call: crate::plan::Call| call.planner(Strand::Forward).lower_bound(pair, i64::MIN);
            let seeds = pool.install(|| aligner.call(0, lower)).seeds.unwrap();
            let cells =
                (0..29_000).step_by(97).flat_map(|row| [0, 10, 30, 900].map(|by| (row, by)));
            Vec::from_iter(cells.map(|(row, by)| seeds.admits(score(row, by), row, row + by, 0)))
        };
        let live = live_on(1);
        assert!(live.contains(&true) && live.contains(&false) && live == live_on(5));
    }
}

#[test]
fn seeds_keep_the_band_of_a_similar_pair_narrow() {
    let mut family = Family::new(Alphabet::Dna, 0, 1);
    let target = random(&mut family, 100_000);
    let dead_by_seeds = |edit_every: usize, mode| {
        let mut query = target.clone();
        query.iter_mut().step_by(edit_every).for_each(|letter| *letter = b'N');
        let [query, target] = [&query, &target].map(|it| Scoring::dna().encode(it).unwrap());
        let (aligner, pair) = (
            Aligner::new(Scoring::dna(), mode),
            Pair { query: query.codes(), target: target.codes() },
        );
        let lower =
            |call: crate::plan::Call| call.planner(Strand::Forward).lower_bound(pair, i64::MIN);
        let seeds = aligner.call(0, lower).seeds?;
        // This cell is a gap of 100 letters from the optimal alignment, near its start.
        let score = 2 * 1000 - 6 * (1000 / edit_every) as i64 - 500;
        Some(!seeds.admits(score, 1000, 1100, 0))
    };
    assert_eq!([Mode::Global, Mode::Local].map(|mode| dead_by_seeds(25, mode)), [Some(true); 2]);
    // Seeds start at a band of 1,024 diagonals, which takes as many edits.
    assert_eq!([97, 98].map(|every| dead_by_seeds(every, Mode::Global)), [Some(true), None]);
}
