//! Every metric and witness against its definition.

use std::fmt::Write;
use std::iter::repeat_n;

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::tests::config;
use crate::tests::generate::Family;

/// What it costs to turn one letter into another. `-` is none.
type Price<'a> = &'a dyn Fn(u8, u8) -> u64;

fn cheapest(query: &[u8], target: &[u8], price: Price) -> u64 {
    let mut table = vec![vec![0; target.len() + 1]; query.len() + 1];
    for (i, j) in (0..=query.len()).flat_map(|i| (0..=target.len()).map(move |j| (i, j))) {
        let replace = (i * j > 0).then(|| table[i - 1][j - 1] + price(query[i - 1], target[j - 1]));
        let delete = (i > 0).then(|| table[i - 1][j] + price(query[i - 1], b'-'));
        let insert = (j > 0).then(|| table[i][j - 1] + price(b'-', target[j - 1]));
        table[i][j] = [replace, delete, insert].into_iter().flatten().min().unwrap_or(0);
    }
    table[query.len()][target.len()]
}

fn uniform([substitution, insertion, deletion]: [u32; 3]) -> impl Fn(u8, u8) -> u64 {
    move |from, to| match (from, to) {
        (b'-', _) => insertion.into(),
        (_, b'-') => deletion.into(),
        _ => u64::from(substitution) * u64::from(from != to),
    }
}

/// Carries out the edits, and returns what they make of the query and what they cost.
fn apply(witness: &Alignment, query: &[u8], target: &[u8], price: Price) -> (Vec<u8>, u64) {
    let (mut query, mut edited, mut cost) = (query.iter().copied(), Vec::new(), 0);
    for op in witness.cigar.runs().flat_map(|(op, length)| repeat_n(op, length)) {
        let from = if op.has_query() { query.next().unwrap() } else { b'-' };
        let to = match op {
            Op::Match => from,
            Op::Insertion => b'-',
            Op::Mismatch | Op::Deletion => target[edited.len()],
        };
        assert_eq!(from == to, op == Op::Match);
        edited.extend(op.has_target().then_some(to));
        cost += price(from, to);
    }
    edited.extend(query);
    (edited, cost)
}

/// Sequences in one spelling, so that equal letters are equal bytes.
fn family(alphabet: Alphabet, seed: u64) -> Vec<Vec<u8>> {
    let mut members = Family::new(alphabet, 100, seed).members(2..6, 0..140);
    if alphabet == Alphabet::Dna {
        let spell = |letter: &mut u8| {
            *letter = b"?ACMGRSVTWYHKDBN"[alphabet.codes()[*letter as usize] as usize]
        };
        members.iter_mut().flatten().for_each(spell);
    }
    members
}

/// Checks all pairs at every instruction set, with and without a maximum.
fn check(metric: Metric, alphabet: Alphabet, members: &[Vec<u8>], price: Price) {
    let comparer = Comparer::new(metric, alphabet).unwrap();
    let encoded: Vec<_> =
        members.iter().map(|letters| comparer.scoring().encode(letters).unwrap()).collect();
    let pairs: Vec<_> = encoded.iter().flat_map(|q| encoded.iter().map(move |t| (q, t))).collect();
    let letters: Vec<_> =
        members.iter().flat_map(|q| members.iter().map(move |t| (q, t))).collect();
    let costs: Vec<_> = letters.iter().map(|(q, t)| cheapest(q, t, price)).collect();
    for level in SimdLevel::available() {
        let comparer = comparer.clone().with_simd(level).unwrap();
        let limited = |max_distance| {
            (max_distance, comparer.clone().with_max_distance(max_distance).unwrap())
        };
        let limits = [costs[1], costs[1].saturating_sub(1), u64::MAX].map(limited);
        for (max_distance, comparer) in limits.into_iter().chain([(u64::MAX, comparer.clone())]) {
            let expected: Vec<_> =
                costs.iter().map(|&cost| (cost <= max_distance).then_some(cost)).collect();
            assert_eq!(comparer.measure_pairs(&pairs).unwrap(), expected, "{comparer:?}");
            let witnesses = comparer.witness_pairs(&pairs).unwrap();
            for ((witness, cost), (query, target)) in witnesses.iter().zip(expected).zip(&letters) {
                assert_eq!(witness.as_ref().map(|found| found.score as u64), cost);
                let applied = witness.as_ref().map(|found| apply(found, query, target, price));
                assert_eq!(applied, cost.map(|cost| (target.to_vec(), cost)));
            }
        }
    }
    check_explanation(&comparer, letters[1].0, letters[1].1);
}

fn check_explanation(comparer: &Comparer, query: &[u8], target: &[u8]) {
    let first = comparer.explain(query, target).unwrap().optimal().iter().next();
    assert_eq!(first, comparer.witness(query, target).unwrap());
}

fn alphabet() -> impl Strategy<Value = Alphabet> {
    select(vec![Alphabet::Dna, Alphabet::Protein, Alphabet::Text])
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn edit_and_indel_distances_are_the_least(alphabet in alphabet(), seed: u64) {
        let members = family(alphabet, seed);
        check(Metric::Edit, alphabet, &members, &uniform([1, 1, 1]));
        check(Metric::Indel, alphabet, &members, &uniform([u32::MAX, 1, 1]));
    }

    #[test]
    fn weighted_distances_are_the_least(
        alphabet in alphabet(),
        seed: u64,
        costs in prop::array::uniform3(prop_oneof![6 => 0..4_u32, 1 => 9_999..=10_000_u32]),
    ) {
        let metric = Metric::WeightedEdit(EditCosts::new(costs[0], costs[1], costs[2]).unwrap());
        check(metric, alphabet, &family(alphabet, seed), &uniform(costs));
    }

    #[test]
    fn distances_by_letter_are_the_least(
        seed: u64,
        costs in prop::collection::vec(0..6_u64, 81),
        gap in prop::option::of(0..4_u64),
    ) {
        const LETTERS: &str = "ACGTNRYK-";
        let price = |from: u8, to: u8| {
            let [row, column] = [from, to].map(|letter| LETTERS.find(char::from(letter)).unwrap());
            gap.filter(|_| from == b'-' || to == b'-').unwrap_or(costs[9 * row + column])
        };
        let mut text: String = LETTERS.chars().flat_map(|letter| [' ', letter]).collect();
        for from in LETTERS.bytes() {
            write!(text, "\n{}", char::from(from)).unwrap();
            LETTERS.bytes().for_each(|to| write!(text, " {}", price(from, to)).unwrap());
        }
        let metric = Metric::WeightedEdit(EditCosts::parse("random", text.as_bytes()).unwrap());
        check(metric, Alphabet::Dna, &family(Alphabet::Dna, seed), &price);
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_functions_take_any_bytes(
        [a, b] in prop::array::uniform2(prop::collection::vec(select(vec![0, 1, 128, 255]), 0..80)),
        max_distance in 0..60_usize,
    ) {
        let edits = cheapest(&a, &b, &uniform([1, 1, 1])) as usize;
        let indels = cheapest(&a, &b, &uniform([2, 1, 1])) as usize;
        prop_assert_eq!((edit_distance(&a, &b), indel_distance(&a, &b)), (edits, indels));
        prop_assert_eq!(edit_distance_within(&a, &b, max_distance), (edits <= max_distance).then_some(edits));
        let common = longest_common_subsequence(&a, &b);
        prop_assert_eq!(a.len() + b.len() - 2 * common.len(), indels);
        for mut letters in [a.iter(), b.iter()] {
            prop_assert!(common.iter().all(|letter| letters.any(|other| other == letter)));
        }
    }

    #[test]
    fn the_substring_is_the_first_of_the_longest(seed: u64, high: bool) {
        let mut members = family(Alphabet::Text, seed);
        if high {
            members.iter_mut().flatten().filter(|letter| **letter == b'a').for_each(|letter| *letter = u8::MAX);
        }
        let (query, target) = (&members[0], &members[1]);
        let run = |i: usize, j: usize| {
            query[i..].iter().zip(&target[j..]).take_while(|(q, t)| q == t).count()
        };
        let starts = (0..=target.len()).flat_map(|j| (0..=query.len()).map(move |i| (i, j)));
        let (i, j) = starts.rev().max_by_key(|&(i, j)| run(i, j)).unwrap();
        let found = substring::alignment(query, target);
        prop_assert_eq!((found.query, found.target), (i..i + run(i, j), j..j + run(i, j)));
        if !query.is_empty() && !target.is_empty() {
            prop_assert_eq!(substring::by_suffixes(query, target), substring::by_table(query, target));
        }
    }

    #[test]
    fn hamming_counts_the_differences(columns in prop::collection::vec([65..68_u8, 65..68], 0..700)) {
        let (a, b): (Vec<u8>, Vec<u8>) = columns.iter().map(|&[a, b]| (a, b)).unzip();
        let expected = columns.iter().filter(|[a, b]| a != b).count();
        prop_assert_eq!(hamming_distance(&a, &b), Some(expected));
        let comparer = Comparer::new(Metric::Hamming, Alphabet::Protein).unwrap();
        let witness = comparer.witness(&a, &b).unwrap().unwrap();
        prop_assert_eq!(apply(&witness, &a, &b, &uniform([1, 9, 9])), (b.clone(), expected as u64));
        let near = comparer.with_max_distance(100).unwrap().measure(&a, &b).unwrap();
        prop_assert_eq!(near, (expected <= 100).then_some(expected as u64));
    }

    #[test]
    fn an_explanation_starts_with_the_witness(alphabet in alphabet(), seed: u64) {
        let members = family(alphabet, seed);
        let (query, target) = (&members[0], &members[1]);
        for metric in [Metric::Lcs, Metric::Substring] {
            check_explanation(&Comparer::new(metric, alphabet).unwrap(), query, target);
        }
        let length = query.len().min(target.len());
        let hamming = Comparer::new(Metric::Hamming, alphabet).unwrap();
        check_explanation(&hamming, &query[..length], &target[..length]);
    }
}

#[test]
fn textbook_pairs_have_their_known_values_and_counts() {
    let comparers = [Metric::Edit, Metric::Indel, Metric::Lcs, Metric::Substring]
        .map(|metric| Comparer::new(metric, Alphabet::Text).unwrap());
    for line in include_str!("known.tsv").lines().skip(1) {
        let fields: Vec<_> = line.split('\t').collect();
        let (query, target) = (fields[0].as_bytes(), fields[1].as_bytes());
        let expected: Vec<Option<u64>> =
            fields[2..].iter().map(|field| field.parse().ok()).collect();
        let mut found: Vec<_> =
            comparers.iter().map(|comparer| comparer.measure(query, target).unwrap()).collect();
        let explanation = comparers[0].explain(query, target).unwrap();
        found.push(explanation.optimal().count().to_u64());
        assert_eq!(found, expected, "{line}");
        assert_eq!(Some(explanation.optimal().iter().count() as u64), expected[4], "{line}");
    }
}

#[test]
fn a_long_pair_has_its_planted_substring() {
    let mut family = Family::new(Alphabet::Dna, 0, 1);
    let [a, b, c, d, planted] = [3000, 500, 700, 4000, 400].map(|length| family.unrelated(length));
    let (query, target) =
        ([&a, &b"<"[..], &planted, b">", &b].concat(), [c, planted.clone(), d].concat());
    assert_eq!(longest_common_substring(query, target), planted);
}

#[test]
fn what_has_no_meaning_is_refused() {
    let of = |metric| Comparer::new(metric, Alphabet::Dna).unwrap();
    let unequal = Error::UnequalLengths { query: 2, target: 1 };
    assert_eq!(of(Metric::Hamming).measure(b"AC", b"A"), Err(unequal));
    assert!(of(Metric::Lcs).with_max_distance(3).is_err());
    assert!(EditCosts::new(1, 10_001, 1).is_err());
    for table in ["  A -\nA 0 -1\n- 1 0", "  A C\nA 0 1\nC 1 0"] {
        assert!(matches!(EditCosts::parse("bad", table.as_bytes()), Err(Error::Matrix { .. })));
    }
}
