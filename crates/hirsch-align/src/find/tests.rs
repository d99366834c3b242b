//! Every kind of report, at every instruction set, against whole tables.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use proptest::prelude::*;
use proptest::sample::select;

use super::pigeonhole::{Estimator, choose};
use super::{Finder, Occurrence, Occurrences, STRETCH};
use crate::tests::config;
use crate::tests::generate::Family;
use crate::{
    Alignment, Alphabet, Cigar, Error, Op, Sequence, SimdLevel, Strand, Strands, reverse_complement,
};

#[derive(Debug, Clone, Copy)]
struct Problem {
    alphabet: Alphabet,
    max_edits: usize,
    indels: bool,
    strands: Strands,
    occurrences: Occurrences,
}

impl Problem {
    fn matches(self, pattern: u8, text: u8) -> bool {
        let bases = |letter: u8| match letter.to_ascii_uppercase() {
            b'U' => b"T".to_vec(),
            b'R' => b"AG".to_vec(),
            b'Y' => b"CT".to_vec(),
            b'K' => b"GT".to_vec(),
            b'M' => b"AC".to_vec(),
            b'N' => b"ACGT".to_vec(),
            base => vec![base],
        };
        match self.alphabet {
            Alphabet::Dna => bases(text).iter().all(|base| bases(pattern).contains(base)),
            _ => pattern == text,
        }
    }

    /// The alignment that ends at each position after `from`, and starts there unless `is_free`.
    fn alignments(self, pattern: &[u8], text: &[u8], from: usize, is_free: bool) -> Vec<Alignment> {
        let (text, gap) = (&text[from..], if self.indels { 1 } else { 1 << 40 });
        let mut table = vec![vec![0_i64; text.len() + 1]; pattern.len() + 1];
        let steps = |table: &[Vec<i64>], i: usize, j: usize| {
            let pair = (i > 0 && j > 0).then(|| match self.matches(pattern[i - 1], text[j - 1]) {
                true => (table[i - 1][j - 1], Op::Match),
                false => (table[i - 1][j - 1] + 1, Op::Mismatch),
            });
            let deletion =
                (j > 0 && (i > 0 || !is_free)).then(|| (table[i][j - 1] + gap, Op::Deletion));
            let insertion = (i > 0).then(|| (table[i - 1][j] + gap, Op::Insertion));
            [pair, deletion, insertion].into_iter().flatten().min_by_key(|step| step.0)
        };
        for (i, j) in (0..=pattern.len()).flat_map(|i| (0..=text.len()).map(move |j| (i, j))) {
            table[i][j] = steps(&table, i, j).map_or(0, |step| step.0);
        }
        let distances = &table[pattern.len()];
        let walk = |end: usize| {
            let (mut i, mut j, mut cigar) = (pattern.len(), end, Cigar::default());
            while let Some((_, op)) = steps(&table, i, j) {
                (i, j) = (i - usize::from(op.has_query()), j - usize::from(op.has_target()));
                cigar.push(op, 1);
            }
            let (query, target, cigar) = (0..pattern.len(), from + j..from + end, cigar.reversed());
            Alignment { score: -distances[end], strand: Strand::Forward, query, target, cigar }
        };
        let max_edits = self.max_edits.min(1 << 30) as i64;
        (1..=text.len()).filter(|&end| distances[end] <= max_edits).map(walk).collect()
    }

    fn on_one_strand(self, pattern: &[u8], text: &[u8]) -> Vec<Alignment> {
        if self.occurrences == Occurrences::Substrings {
            return (0..text.len())
                .flat_map(|from| self.alignments(pattern, text, from, false))
                .collect();
        }
        let mut ends = self.alignments(pattern, text, 0, true);
        let is_a_place = |found: &Alignment| {
            let before = &text[found.target.end.saturating_sub(pattern.len())..found.target.end];
            let is_n = |letter: &u8| self.alphabet == Alphabet::Dna && b"Nn".contains(letter);
            -found.score < pattern.len() as i64 && (found.score == 0 || !before.iter().all(is_n))
        };
        ends.retain(|found| self.occurrences != Occurrences::Best || is_a_place(found));
        if self.occurrences == Occurrences::Ends || !self.indels {
            return ends;
        }
        let mut scores = vec![i64::MIN; text.len() + 2];
        ends.iter().for_each(|found| scores[found.target.end] = found.score);
        let is_minimum = |found: &&Alignment| {
            let differs = |&&score: &&i64| score != found.score;
            let (before, after) = scores.split_at(found.target.end);
            before.iter().rfind(differs).max(after.iter().find(differs)) < Some(&found.score)
        };
        let minima: Vec<_> = ends.iter().filter(is_minimum).collect();
        let gaps =
            |found: &Alignment| found.cigar.count(Op::Insertion) + found.cigar.count(Op::Deletion);
        let rank = |found: &Alignment| (-found.score, gaps(found), found.target.end);
        let wins = |a: &&Alignment| {
            minima.iter().all(|b| a.target.start != b.target.start || rank(a) <= rank(b))
        };
        minima.iter().copied().filter(wins).cloned().collect()
    }

    fn solve(self, pattern: &[u8], text: &[u8]) -> Vec<Alignment> {
        let mut all = Vec::new();
        for &strand in self.strands.each().iter().filter(|_| !pattern.is_empty()) {
            let letters = match strand {
                Strand::Forward => pattern.to_vec(),
                Strand::Reverse => reverse_complement(pattern),
            };
            let found = self.on_one_strand(&letters, text);
            all.extend(found.into_iter().map(|found| Alignment { strand, ..found }));
        }
        let best = all.iter().map(|found| found.score).max();
        all.retain(|found| self.occurrences != Occurrences::Best || Some(found.score) == best);
        all.sort_by_key(|found| (found.target.start, found.target.end, found.strand));
        all
    }

    fn check(self, patterns: &[Vec<u8>], texts: &[Vec<u8>]) {
        let mut expected = Vec::new();
        for (text, pattern) in
            (0..texts.len()).flat_map(|t| (0..patterns.len()).map(move |p| (t, p)))
        {
            let found = self.solve(&patterns[pattern], &texts[text]);
            expected.extend(found.into_iter().map(|alignment| Occurrence {
                pattern,
                text,
                alignment,
            }));
        }
        let finder = Finder::new(patterns, self.alphabet, self.max_edits).unwrap();
        let finder = finder.with_indels(self.indels).with_occurrences(self.occurrences);
        let finder = finder.with_strands(self.strands).unwrap();
        let texts: Vec<_> =
            texts.iter().map(|text| Sequence::new(text, self.alphabet).unwrap()).collect();
        let methods = |level| [(level, STRETCH, false), (level, 37, false), (level, 53, true)];
        for (level, stretch, always_seed) in SimdLevel::available().flat_map(methods) {
            let finder =
                Finder { stretch, always_seed, ..finder.clone().with_simd(level).unwrap() };
            let found = finder.find_many(&texts.iter().collect::<Vec<_>>()).unwrap();
            let difference = found.iter().zip(&expected).find(|(a, b)| a != b);
            assert_eq!((difference, found.len()), (None, expected.len()), "{finder:?}, {stretch}");
        }
    }
}

fn problem(
    bounds: impl Strategy<Value = usize>,
    kinds: &[Occurrences],
) -> impl Strategy<Value = Problem> {
    let alphabet = select(vec![Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Text]);
    let strands = select(vec![Strands::Forward, Strands::Reverse, Strands::Both]);
    (alphabet, bounds, prop::bool::weighted(0.8), strands, select(kinds.to_vec())).prop_map(
        |(alphabet, max_edits, indels, strands, occurrences)| {
            let strands = if alphabet == Alphabet::Dna { strands } else { Strands::Forward };
            Problem { alphabet, max_edits, indels, strands, occurrences }
        },
    )
}

/// Patterns of about `length` letters, and texts with up to `copies` relatives of them.
fn check_family(problem: Problem, length: usize, copies: usize, seed: u64) {
    let mut family = Family::new(problem.alphabet, length, seed);
    let patterns = family.members(1..4, length - 1..length + 2);
    let mut texts = vec![Vec::new(); family.within(1..4)];
    for text in &mut texts {
        for _ in 0..family.within(0..copies + 1) {
            let spacer = family.within(0..3) * family.within(0..length + 9);
            let copy = family.member(length * 3 / 4..length * 3 / 2 + 1);
            let is_reverse = problem.strands != Strands::Forward && family.within(0..2) == 0;
            text.extend(family.unrelated(spacer));
            text.extend(if is_reverse { reverse_complement(&copy) } else { copy });
        }
    }
    problem.check(&patterns, &texts);
}

const BY_END: &[Occurrences] = &[Occurrences::Loci, Occurrences::Ends, Occurrences::Best];

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn short_patterns(problem in problem(0..8_usize, BY_END), length in 1..40_usize, seed: u64) {
        check_family(problem, length, 20, seed);
    }

    #[test]
    fn long_patterns(problem in problem(prop_oneof![0..30_usize, 0..80_usize], BY_END), length in 60..200_usize, seed: u64) {
        check_family(problem, length, 2, seed);
    }

    #[test]
    fn substrings(problem in problem(0..6_usize, &[Occurrences::Substrings]), length in 1..24_usize, seed: u64) {
        check_family(problem, length, 2, seed);
    }

    #[test]
    fn the_best_at_any_distance(problem in problem(Just(usize::MAX), &[Occurrences::Best]), length in 1..140_usize, seed: u64) {
        check_family(problem, length, 2, seed);
    }
}

fn places(finder: &Finder, text: &str) -> Vec<String> {
    let place = |Occurrence { alignment: found, .. }| format!("{:?} {}", found.target, found.cigar);
    finder.find(text.as_bytes()).unwrap().into_iter().map(place).collect()
}

#[test]
fn a_degenerate_letter_matches_only_what_it_includes() {
    let finder = Finder::new(["ARC"], Alphabet::Dna, 0).unwrap();
    assert_eq!(places(&finder, "agcARCANCNNNATC"), ["0..3 3=", "3..6 3="]);
}

#[test]
fn exact_occurrences_are_loci_even_if_they_overlap() {
    let finder = Finder::new(["AAA"], Alphabet::Dna, 1).unwrap();
    assert_eq!(places(&finder, "CAAAAC"), ["1..4 3=", "2..5 3="]);
}

#[test]
fn text_is_counted_in_characters() {
    let finder = Finder::new(["naïve"], Alphabet::Text, 1).unwrap();
    assert_eq!(places(&finder, "très naive, naïïve"), ["5..10 2=1X2=", "12..18 2=1D3="]);
    let many: String = ('一'..).take(256).collect();
    let refusal = Finder::new([many], Alphabet::Text, 0).unwrap_err();
    assert_eq!(refusal, Error::TooManyPatternCharacters(255));
}

#[test]
fn probes_avoid_letters_that_say_nothing() {
    let finder = Finder::new(["GATTACAGGCTCAAGTNNNNNNNN"], Alphabet::Dna, 2).unwrap();
    let filters = choose(&[Estimator::new(&finder.patterns[0], 2, &finder.coding)], 1 << 30, false);
    assert_eq!(filters[0].probes().iter().map(|probe| probe.rest).collect::<Vec<_>>(), [8]);
}

#[test]
fn many_patterns_in_a_long_text_share_an_index() {
    let finder = Finder::new(["GATTACAGGCTCAAGTCCATGCA"; 20], Alphabet::Dna, 3).unwrap();
    let estimators: Vec<_> =
        finder.patterns.iter().map(|pattern| Estimator::new(pattern, 3, &finder.coding)).collect();
    let seeds = |letters| choose(&estimators, letters, false)[0].seeds().len();
    assert_eq!((seeds(1000), seeds(1 << 30)), (0, 2));
}

#[test]
fn no_placing_of_three_edits_escapes_the_filters() {
    let pattern = b"GATTACAGGCTCAAGTCCATGCA";
    let edits = |text: Vec<u8>, at: usize| {
        let replace = |end, letters: &[u8]| [&text[..at], letters, &text[end..]].concat();
        let other = if text[at] == b'C' { b'G' } else { b'C' };
        [replace(at + 1, &[other]), replace(at + 1, &[]), replace(at + 1, &[text[at], other])]
    };
    let mut texts = Vec::new();
    for (a, b) in (0..pattern.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let twice = edits(pattern.to_vec(), a).into_iter().flat_map(|text| edits(text, b));
        texts.extend(twice.flat_map(|text| (0..b).flat_map(move |c| edits(text.clone(), c))));
    }
    let texts: Vec<_> =
        texts.iter().map(|text| Sequence::new(text, Alphabet::Dna).unwrap()).collect();
    let finder = Finder::new([pattern], Alphabet::Dna, 3).unwrap();
    for always_seed in [false, true] {
        let finder = Finder { always_seed, ..finder.clone().with_occurrences(Occurrences::Ends) };
        let found = finder.find_many(&texts.iter().collect::<Vec<_>>()).unwrap();
        let whole =
            found.iter().filter(|found| found.alignment.target.end == texts[found.text].len());
        assert_eq!(whole.count(), texts.len());
    }
}

#[test]
fn progress_adds_up_to_the_cells() {
    let done = Arc::new(AtomicU64::new(0));
    let (counter, finder) = (done.clone(), Finder::new(["GATTACA"], Alphabet::Dna, 9).unwrap());
    let finder = finder.with_occurrences(Occurrences::Best).with_strands(Strands::Both).unwrap();
    let finder = finder.with_progress(move |cells| _ = counter.fetch_add(cells, Relaxed));
    finder.find(b"CCCCCCCCCC").unwrap();
    assert_eq!(done.load(Relaxed), 2 * 7 * 10);
}
