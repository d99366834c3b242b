//! The vector scan against the plain definition of a seed that passes.

use std::collections::BTreeSet;

use super::extend::*;
use super::hash::{SHAPES, SHAPES_OF_SHORT, SHORT};
use super::scan::min_band_score;
use super::text::{GROUPS, MARGIN, PADDING};
use super::*;
use crate::{Scoring, Sequence, SimdLevel};

/// Makes every seed local, so that each one that passes is reported.
struct Each;

impl Judge for Each {
    fn cells(&self, query: usize, target: usize) -> u64 {
        (1 + query + target) as u64 * 20_000
    }

    fn is_whole(&self, _: usize, _: usize) -> bool {
        false
    }
}

fn encode(all: &[Vec<u8>]) -> Vec<Sequence> {
    all.iter().map(|letters| Scoring::protein().encode(letters).unwrap()).collect()
}

/// Each seed that passes, as its places in a query and a target.
fn scanned(level: SimdLevel, queries: &[Vec<u8>], targets: &[Vec<u8>]) -> BTreeSet<[Place; 2]> {
    let queries = Text::new(encode(queries).iter(), Side::Queries);
    let (targets, mut found) = (Text::new(encode(targets).iter(), Side::Targets), BTreeSet::new());
    search(Vectors::of(level).unwrap(), [&queries, &targets], &Each, drop, |target, _, local| {
        found.extend(local.iter().map(|&(query, column)| [query, (target, column)]));
    });
    found
}

fn group(letter: Option<&u8>) -> Option<usize> {
    GROUPS.iter().position(|group| letter.is_some_and(|letter| group.contains(letter)))
}

/// Whether the letter at `at` is in a run of 12 with 20 equal pairs.
fn is_simple(query: &[u8], at: usize) -> bool {
    (at..at + 12).any(|last| {
        let run = &query[last.saturating_sub(11)..query.len().min(last + 1)];
        (0..run.len()).map(|i| run[..i].iter().filter(|&&it| it == run[i]).count()).sum::<usize>()
            >= 20
    })
}

/// Whether the letter at `at` is in a stretch of under 20 that a stop codon bounds.
fn is_near_stops(query: &[u8], at: usize) -> bool {
    let is_open = |letter: &&u8| **letter != b'*';
    let length = query[..at].iter().rev().take_while(is_open).count()
        + query[at..].iter().take_while(is_open).count();
    length < query.len().min(20)
}

/// Whether the seed at these positions passes, read from the two sequences alone.
fn passes([query, target]: [&[u8]; 2], [row, column]: [usize; 2], cells: u64) -> bool {
    let in_query = |offset: isize| row.checked_add_signed(offset).and_then(|at| query.get(at));
    let in_target = |offset: isize| column.checked_add_signed(offset).and_then(|at| target.get(at));
    let same_group = |at| group(in_query(at)).is_some_and(|it| Some(it) == group(in_target(at)));
    let same_letter = |at| same_group(at) && in_query(at) == in_target(at);
    let is_seed = |shape: u16| {
        let counted = || (0..16).filter(move |&at| shape >> at & 1 == 1);
        let is_masked = |at| is_simple(query, at) || is_near_stops(query, at);
        counted().all(same_group) && !counted().any(|at| is_masked(row + at as usize))
    };
    let around = |half: usize| CENTRE as isize - half as isize..(CENTRE + half) as isize;
    let similarity = || around(24).map(|at| u32::from(same_group(at)) + u32::from(same_letter(at)));
    let shapes = &SHAPES[..if query.len() < SHORT { SHAPES_OF_SHORT } else { SHAPES.len() }];
    if !shapes.iter().copied().any(is_seed) || similarity().sum::<u32>() < MIN_SIMILARITY.into() {
        return false;
    }
    let (mut score, mut best) = (0, 0);
    for at in around(WINDOW / 2) {
        let groups = [group(in_query(at)).unwrap_or(10), group(in_target(at)).unwrap_or(11)];
        let [low, high] = [groups[0].min(groups[1]), groups[0].max(groups[1])];
        let different = SCORES.groups[usize::from(SCORES.rows[high]) + low];
        score = 0.max(
            score + i32::from(if same_letter(at) { SCORES.identities[low] } else { different }),
        );
        best = best.max(score);
    }
    let (scoring, spare) = (Scoring::protein(), (PADDING - DIAGONALS / 2) as isize);
    let near_query =
        |at: &isize| (-spare..query.len() as isize + spare).contains(&(row as isize + at));
    let columns =
        Vec::from_iter(around(REACH).filter(|&at| in_target(at).is_some()).filter(near_query));
    let (mut band, mut in_band) = ([0; DIAGONALS], 0);
    for columns in columns.chunks(JUMP_INTERVAL) {
        let mut peak = 0;
        for &at in columns {
            for (cell, diagonal) in band.iter_mut().zip(-(DIAGONALS as isize) / 2..) {
                let pair = in_query(at + diagonal).zip(in_target(at));
                let pair = pair.and_then(|(&a, &b)| scoring.pair_score(a.into(), b.into()));
                *cell = pair.map_or(0, |pair| 0.max(*cell + pair));
                peak = peak.max(*cell);
            }
        }
        band = band.map(|cell| cell.max(peak - i32::from(JUMP)));
        in_band = in_band.max(peak);
    }
    best >= i32::from(MIN_UNGAPPED) && in_band >= i32::from(min_band_score(cells))
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn letters(&mut self, urn: &[u8], length: usize) -> Vec<u8> {
        (0..length).map(|_| urn[self.below(urn.len())]).collect()
    }

    /// A part of `ancestor`, with up to two thirds of its letters changed.
    fn relative(&mut self, ancestor: &[u8]) -> Vec<u8> {
        let (start, changed) = (self.below(ancestor.len()), self.below(66));
        let part = ancestor[start..].iter().take(self.below(250));
        let descend = |&letter| match self.below(100) {
            0 => vec![],
            1 => self.letters(AMINO_ACIDS, 3),
            draw if draw < changed => self.letters(AMINO_ACIDS, 1),
            _ => vec![letter],
        };
        part.flat_map(descend).collect()
    }
}

const AMINO_ACIDS: &[u8] = b"AAACDDEEFGGHIIKKLLLMNPQRRSSTTVVWYX*";

#[test]
fn every_level_finds_just_the_seeds_of_the_definition() {
    let (mut random, mut pairs) = (Random(1), BTreeSet::new());
    for case in 0..8 {
        let parts = [(AMINO_ACIDS, 120), (&b"QQQPS"[..], 25), (AMINO_ACIDS, 120)];
        let ancestor = parts.map(|(urn, length)| random.letters(urn, length)).concat();
        let [queries, targets] = [(); 2].map(|()| [(); 7].map(|()| random.relative(&ancestor)));
        let places = |all: &[Vec<u8>]| {
            Vec::from_iter((0..all.len()).flat_map(|it| (0..all[it].len()).map(move |at| (it, at))))
        };
        let mut expected = BTreeSet::new();
        for (query, row) in places(&queries) {
            for (target, column) in places(&targets) {
                let letters = [&queries[query][..], &targets[target]];
                if passes(letters, [row, column], Each.cells(query, target)) {
                    expected.insert([(query, row), (target, column)]);
                    pairs.insert((case, query, target));
                }
            }
        }
        for level in SimdLevel::available() {
            assert_eq!(scanned(level, &queries, &targets), expected, "{level}");
        }
    }
    assert!((40..200).contains(&pairs.len()), "{} pairs of 392 have a seed", pairs.len());
}

#[test]
fn seeds_are_the_same_across_the_edges_of_an_index_and_a_task() {
    let gene = Random(2).letters(&AMINO_ACIDS[..33], 60);
    let found = |before: [usize; 2]| {
        // Two indexes share the positions evenly, so with these flanks they meet in the gene.
        let flanked =
            |length| [vec![b'X'; length], gene.clone(), vec![b'X'; length - MARGIN - PADDING]];
        let [query, target] = before.map(|length| [flanked(length).concat()]);
        let seeds = scanned(SimdLevel::best(), &query, &target).into_iter();
        Vec::from_iter(seeds.map(|[(_, row), (_, column)]| [row - before[0], column - before[1]]))
    };
    let expected = found([200; 2]);
    assert!(expected.len() > 40);
    assert_eq!(found([index::MAX_POSITIONS / 2 + MARGIN, TASK_POSITIONS - 30]), expected);
}

#[test]
fn stop_codons_and_a_short_query_take_seeds_away_only_beyond_their_limits() {
    let gene = b"WCHYNMFPGWKDCEHRYAWF";
    let count = |query: &[u8], target: &[u8]| {
        scanned(SimdLevel::best(), &[query.into()], &[target.into()]).len()
    };
    let stopped = |letters: &[u8]| count(&[letters, b"*"].concat(), gene);
    assert!(stopped(gene) > 0 && stopped(&gene[1..]) == 0 && count(&gene[1..], gene) > 0);
    // Within the first 16 letters, only those of the last shape are in the same group.
    let last = SHAPES[SHAPES.len() - 1];
    let letter = |at: usize| if at < 16 && last >> at & 1 == 0 { b'X' } else { gene[at % 20] };
    let first_seed = |length: usize| {
        let (query, target) =
            (gene.repeat(4)[..length].to_vec(), (0..length).map(letter).collect());
        scanned(SimdLevel::best(), &[query], &[target]).contains(&[(0, 0); 2])
    };
    assert_eq!([first_seed(SHORT - 1), first_seed(SHORT)], [false, true]);
}

#[test]
fn low_complexity_has_no_seeds_and_a_long_repeat_has_all_of_its_own() {
    let count = |letters: Vec<u8>| {
        let both = [letters];
        scanned(SimdLevel::best(), &both, &both).len()
    };
    // A run of 12 has 30 equal pairs with a period of two, and 18 with one of three.
    assert_eq!(count(b"QP".repeat(60)), 0);
    assert!(count(b"WCH".repeat(40)) > 3000);
}
