//! Simulated reads, whose origins are known.

use std::ops::Range;

use hirsch_align::{
    Aligner, Alignment, Alphabet, Mode, Op, Scoring, Strand, Strands, reverse_complement,
};
use proptest::prelude::*;

use crate::tests::{Random, config, usual};
use crate::{Index, Mapper, Mapping, Placement, Read, Reference, Verdict};

const GENOME: usize = 200_000;
const ERROR_PERCENTS: [usize; 3] = [1, 5, 15];

/// How far an end may be from where it was planted.
const SLACK: usize = 60;

fn aligner(scoring: Scoring, mode: Mode) -> Aligner {
    Aligner::new(scoring, mode).with_strands(Strands::Both).unwrap()
}

fn index(genome: &[u8]) -> Index {
    Index::new(Reference::new([("genome", genome)]).unwrap())
}

impl Random {
    /// As many substitutions as insertions and deletions.
    fn noisy(&mut self, letters: &[u8], percent: usize) -> Vec<u8> {
        let mut read = Vec::new();
        for &letter in letters {
            match (self.below(100) < percent).then(|| self.below(3)) {
                None => read.push(letter),
                Some(0) => read.extend(self.bases(9).into_iter().find(|&other| other != letter)),
                Some(1) => read.extend([self.bases(1)[0], letter]),
                Some(_) => {}
            }
        }
        read
    }
}

fn parts(mapping: &Mapping) -> impl Iterator<Item = &Placement> {
    mapping.placements.iter().take(1).chain(mapping.supplementary.iter().map(|it| &it.placement))
}

/// Maps a read, and checks what must hold of every mapping.
fn map(mapper: &Mapper, letters: &[u8]) -> Mapping {
    let mapping = mapper.map(&[Read::new(b"read", letters)]).unwrap().remove(0);
    for Placement { record, alignment } in parts(&mapping).chain(&mapping.placements) {
        let target = mapper.window(*record, 0..alignment.target.end);
        alignment.verify(letters, &target, mapper.aligner().scoring()).unwrap();
        assert!(alignment.score <= mapping.upper_bound);
        assert_left_aligned(alignment, letters, &target);
    }
    mapping
}

fn assert_left_aligned(alignment: &Alignment, read: &[u8], target: &[u8]) {
    let read = &read[alignment.query.clone()];
    let read = if alignment.strand == Strand::Forward { read } else { &reverse_complement(read) };
    let (mut row, mut column, mut is_after_pair) = (0, alignment.target.start, false);
    for (op, length) in alignment.cigar.runs() {
        let (letters, at) = if op == Op::Insertion { (read, row) } else { (target, column) };
        let is_gap = op.has_query() != op.has_target();
        if is_gap && is_after_pair && row > 1 && letters[at - 1] != b'N' {
            assert_ne!(
                letters[at - 1],
                letters[at + length - 1],
                "at {row} of {}",
                alignment.cigar
            );
        }
        row += if op.has_query() { length } else { 0 };
        column += if op.has_target() { length } else { 0 };
        is_after_pair = !is_gap;
    }
}

/// Checks that reads made of these parts of a genome map to just them, on either strand.
fn assert_found(is_circular: bool, planted: &[(Range<usize>, Strand)]) {
    let mut random = Random::new(1);
    let genome = random.bases(GENOME);
    let (index, twice) = (index(&genome), genome.repeat(2));
    let mapper = Mapper::new(&index, usual()).unwrap().with_circular(is_circular.then_some(0));
    let part = |(range, strand): &(Range<usize>, Strand)| match strand {
        Strand::Forward => twice[range.clone()].to_vec(),
        Strand::Reverse => reverse_complement(&twice[range.clone()]),
    };
    let template: Vec<u8> = planted.iter().flat_map(part).collect();
    for (percent, is_turned) in ERROR_PERCENTS.into_iter().flat_map(|it| [(it, false), (it, true)])
    {
        let read = random.noisy(&template, percent);
        let mapping = map(&mapper, &if is_turned { reverse_complement(&read) } else { read });
        let found: Vec<_> = parts(&mapping).map(|it| &it.alignment).collect();
        let places: Vec<_> = found.iter().map(|it| (&it.target, it.strand)).collect();
        assert_eq!(found.len(), planted.len(), "{percent}%: {places:?}");
        for (range, strand) in planted {
            let is_there = |it: &&Alignment| {
                (it.strand != *strand) == is_turned
                    && it.target.start.abs_diff(range.start) <= SLACK
                    && it.target.end.abs_diff(range.end) <= SLACK
            };
            assert!(found.iter().any(is_there), "{percent}%: {range:?} is not in {places:?}");
        }
        assert_eq!(mapping.quality, 60);
        assert!(percent < 15 || mapping.verdict == Verdict::Open);
    }
}

fn forward<const N: usize>(ranges: [Range<usize>; N]) -> [(Range<usize>, Strand); N] {
    ranges.map(|range| (range, Strand::Forward))
}

#[test]
fn a_plain_read_is_one_record_at_its_origin() {
    for length in [450, 900, 1500, 30_000] {
        assert_found(false, &forward([70_000..70_000 + length; 1]));
    }
}

#[test]
fn a_deletion_splits_a_read() {
    assert_found(false, &forward([10_000..14_000, 15_000..18_000]));
}

#[test]
fn a_duplication_splits_a_read() {
    assert_found(false, &forward([10_000..14_000, 13_000..18_000]));
}

#[test]
fn an_inversion_is_a_part_on_the_other_strand() {
    let [before, after] = forward([10_000..14_000, 15_000..18_000]);
    assert_found(false, &[before, (14_000..15_000, Strand::Reverse), after]);
}

#[test]
fn a_chimera_has_a_part_at_each_origin() {
    assert_found(false, &forward([150_000..153_000, 20_000..22_000, 90_000..90_800]));
    assert_found(false, &forward([150_000..150_500, 20_000..20_400]));
}

#[test]
fn a_read_across_the_origin_is_whole_if_the_record_is_circular() {
    assert_found(true, &forward([GENOME - 3000..GENOME + 2000; 1]));
    assert_found(true, &forward([GENOME - 100..GENOME + 2000; 1]));
    assert_found(true, &forward([GENOME - 2000..GENOME + 100; 1]));
    assert_found(false, &forward([GENOME - 3000..GENOME, 0..2000]));
}

#[test]
fn a_read_goes_round_a_plasmid_several_times() {
    let mut random = Random::new(2);
    let plasmid = random.bases(3000);
    let index = index(&plasmid);
    let mapper = Mapper::new(&index, usual()).unwrap().with_circular([0]);
    let mapping = map(&mapper, &random.noisy(&plasmid.repeat(4)[1000..11_000], 5));
    let target = &mapping.placements[0].alignment.target;
    assert!(target.start.abs_diff(1000) < SLACK && target.end.abs_diff(11_000) < SLACK);
    assert_eq!((mapping.supplementary.len(), mapping.quality), (0, 60));
}

#[test]
fn an_unrelated_stretch_is_not_bridged_and_an_unrelated_read_not_mapped() {
    let mut random = Random::new(3);
    let (genome, foreign) = (random.bases(GENOME), random.bases(1200));
    let index = index(&genome);
    let mapper = Mapper::new(&index, usual()).unwrap();
    let mapping = map(&mapper, &[&genome[..9000], &foreign, &genome[10_200..18_000]].concat());
    let lengths: Vec<_> = parts(&mapping).map(|it| (it.alignment.query.len() + 50) / 100).collect();
    assert_eq!(lengths, [90, 78]);
    assert!(map(&mapper, &foreign).placements.is_empty());
}

#[test]
fn copies_of_a_repeat_compete() {
    let mut random = Random::new(4);
    let (unique, repeat) = (random.bases(GENOME), random.bases(4000));
    let diverged = random.noisy(&repeat, 3);
    for (copy, quality) in [(&repeat, 0), (&diverged, 60)] {
        let index = index(&[&repeat[..], &unique, copy].concat());
        let mapper = Mapper::new(&index, usual()).unwrap().with_placements(3);
        let mapping = map(&mapper, &random.noisy(&repeat[500..3500], 5));
        assert_eq!((mapping.quality, mapping.placements.len()), (quality, 2));
        assert_eq!(mapping.runner_up, Some(mapping.placements[1].alignment.score));
        assert!(quality == 0 || mapping.placements[0].alignment.target.end < 4000);
    }
}

#[test]
fn a_contig_keeps_an_indel_in_one_piece_and_is_proven_without_one() {
    let genome = Random::new(5).bases(GENOME);
    let index = index(&genome);
    let mapper = Mapper::new(&index, usual()).unwrap();
    assert_eq!(map(&mapper, &genome[5000..60_000]).verdict, Verdict::Optimal);
    for size in [2, 7, 40, 100] {
        let mapping = map(&mapper, &[&genome[5000..8000], &genome[8000 + size..12_000]].concat());
        let runs: Vec<_> = mapping.placements[0].alignment.cigar.runs().collect();
        assert_eq!((runs.len(), runs[1]), (3, (Op::Deletion, size)));
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_bound_holds_and_a_scan_meets_it(
        seed: u64,
        (is_infix, is_circular) in any::<(bool, bool)>(),
        (reward, penalty, open, gap) in (1..4, 1..6, prop_oneof![Just(0), 1..8], 2..7),
        percent in prop_oneof![Just(0), Just(1), 0_usize..25],
    ) {
        let mut random = Random::new(seed);
        let genome = random.records().concat();
        let stretch = |_| {
            let start = random.below(genome.len());
            let letters = genome.iter().cycle().skip(start).take(300 + random.below(1200));
            random.noisy(&letters.copied().collect::<Vec<_>>(), percent)
        };
        let read: Vec<u8> = (0..1 + seed % 3).flat_map(stretch).collect();

        let scoring = Scoring::builder(Alphabet::Dna).match_score(reward).mismatch(penalty);
        let scoring = scoring.gap_open(open).gap(gap).build().unwrap();
        let aligner = aligner(scoring, if is_infix { Mode::Infix } else { Mode::Local });
        let turns = if is_circular { 2 + 5 * read.len() / genome.len() } else { 1 };
        let optimum = aligner.score(&read, &genome.repeat(turns)).unwrap();
        let index = index(&genome);
        let mapper = Mapper::new(&index, aligner).unwrap().with_min_score(50);
        let mut mapper = mapper.with_circular(is_circular.then_some(0));
        mapper.cheap_scan = 0;
        let mapping = map(&mapper, &read);
        prop_assert!(mapping.upper_bound >= optimum);
        for part in parts(&mapping).filter(|_| is_infix) {
            prop_assert_eq!(&part.alignment.query, &(0..read.len()));
        }

        let proven = map(&mapper.with_exhaustive(true), &read);
        prop_assert_ne!(proven.verdict, Verdict::Open);
        let best = proven.placements.first().map(|it| it.alignment.score);
        prop_assert_eq!(best, Some(optimum).filter(|&score| score >= 50));
    }
}
