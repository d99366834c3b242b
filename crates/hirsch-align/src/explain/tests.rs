//! Counts and lists against every path through the table.

use proptest::prelude::*;

use crate::mode::Span;
use crate::scoring::Costs;
use crate::tests::generate::{Family, aligner};
use crate::tests::{config, oracle};
use crate::{Aligner, Alignment, Alphabet, Error, Mode, Op, Scoring, Strand};

/// Every sequence of columns for so many letters.
fn paths(rows: usize, columns: usize) -> Vec<Vec<Op>> {
    let mut all = vec![Vec::new(); usize::from(rows + columns == 0)];
    for op in [Op::Match, Op::Insertion, Op::Deletion] {
        let rows = rows.checked_sub(op.has_query().into());
        if let Some((rows, columns)) = rows.zip(columns.checked_sub(op.has_target().into())) {
            all.extend(paths(rows, columns).into_iter().map(|path| [path, vec![op]].concat()));
        }
    }
    all
}

/// Scores a path from a cell, and tells its matches from its mismatches.
fn scored(costs: &Costs, codes: [&[u8]; 2], start: (usize, usize), path: &[Op]) -> Alignment {
    let ([query, target], (mut i, mut j)) = (codes, start);
    let mut alignment = Alignment::default();
    for (index, &op) in path.iter().enumerate() {
        let open = if index > 0 && path[index - 1] == op { 0 } else { costs.open };
        alignment.score += match op {
            Op::Insertion => -open - costs.insertion(query[i]),
            Op::Deletion => -open - costs.deletion(target[j]),
            _ => costs.pair(query[i], target[j]),
        };
        let differs = op == Op::Match && !costs.matches(query[i], target[j]);
        alignment.cigar.push(if differs { Op::Mismatch } else { op }, 1);
        (i, j) = (i + usize::from(op.has_query()), j + usize::from(op.has_target()));
    }
    Alignment { query: start.0..i, target: start.1..j, ..alignment }
}

/// The optimal alignments that are not empty, and have no optimal start or end of their own.
fn brute_force(costs: &Costs, Span { start, end }: Span, codes: [&[u8]; 2]) -> Vec<Alignment> {
    let [n, m] = codes.map(<[u8]>::len);
    let is_allowed = |found: &Alignment| {
        let ([i, j], [k, l]) =
            ([found.query.start, found.target.start], [found.query.end, found.target.end]);
        (start.anywhere || (j == 0 && (i == 0 || start.query)) || (i == 0 && start.target))
            && (end.anywhere || (l == m && (k == n || end.query)) || (k == n && end.target))
    };
    let cells = || (0..=n).flat_map(|i| (0..=m).map(move |j| (i, j)));
    let mut all = Vec::new();
    for (from, to) in cells().flat_map(|from| cells().map(move |to| (from, to))) {
        if from.0 <= to.0 && from.1 <= to.1 {
            let paths = paths(to.0 - from.0, to.1 - from.1).into_iter();
            all.extend(paths.map(|path| (scored(costs, codes, from, &path), from, path)));
        }
    }
    all.retain(|path| is_allowed(&path.0));
    let best = all.iter().map(|path| path.0.score).max().unwrap();
    let is_optimal = |found: &Alignment| is_allowed(found) && found.score == best;
    all.retain(|(alignment, from, path)| {
        let head = |cut: usize| scored(costs, codes, *from, &path[..cut]);
        let tail =
            |cut| scored(costs, codes, (head(cut).query.end, head(cut).target.end), &path[cut..]);
        is_optimal(alignment)
            && !path.is_empty()
            && (0..path.len()).all(|cut| !is_optimal(&head(cut)) && !is_optimal(&tail(cut + 1)))
    });
    all.into_iter().map(|path| path.0).collect()
}

fn sorted(alignments: impl IntoIterator<Item = Alignment>) -> Vec<String> {
    let mut all: Vec<_> = alignments.into_iter().map(|found| format!("{found:?}")).collect();
    all.sort();
    all
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn the_list_is_that_of_brute_force(aligner in aligner(), seed: u64) {
        let scoring = aligner.scoring();
        let mut family = Family::new(scoring.alphabet(), 5, seed);
        let letters = [family.member(0..5), family.member(0..6)];
        let optimal = aligner.optimal_alignments(&letters[0], &letters[1]).unwrap();
        let mut listed: Vec<_> = optimal.iter().collect();
        prop_assert_eq!(optimal.count().to_u64(), Some(listed.len() as u64));

        let [query, target] = letters.map(|letters| scoring.encode(&letters).unwrap());
        let span = Span::from(aligner.mode());
        let expected = if listed[0].strand == Strand::Forward {
            brute_force(scoring.costs(), span, [query.codes(), target.codes()])
        } else {
            let query = query.reverse_complement();
            let codes = [query.codes(), target.codes()];
            let mut all = brute_force(scoring.costs(), span.query_reversed(), codes);
            all.iter_mut().for_each(|found| found.onto_reverse_strand(query.len()));
            all
        };
        prop_assert!(listed.iter().filter(|found| found.cigar.is_empty()).count() <= 1);
        listed.retain(|found| !found.cigar.is_empty());
        prop_assert_eq!(sorted(listed), sorted(expected));
    }

    #[test]
    fn the_first_listed_is_the_one_reported(aligner in aligner(), seed: u64) {
        let scoring = aligner.scoring();
        let mut family = Family::new(scoring.alphabet(), 40, seed);
        let (query, target) = (family.member(0..40), family.member(0..40));
        let encoded = [&query, &target].map(|letters| scoring.encode(letters).unwrap());
        let reported = oracle::align(&aligner, &encoded[0], &encoded[1]);
        let explanation = aligner.explain(&query, &target).unwrap();
        prop_assert_eq!(explanation.optimal().iter().next(), Some(reported.clone()));
        for alignment in explanation.optimal().iter().take(20) {
            prop_assert_eq!(alignment.score, reported.score);
            prop_assert_eq!(alignment.verify(&query, &target, scoring), Ok(()));
        }
    }
}

#[test]
fn a_count_has_as_many_digits_as_it_needs() {
    let free = Scoring::builder(Alphabet::Dna).match_score(0).mismatch(0).gap(0).build().unwrap();
    let explanation = Aligner::new(free, Mode::Global).explain(&[b'A'; 100], &[b'C'; 100]).unwrap();
    let optimal = explanation.optimal();
    // Every path is optimal, so this is the 100th central Delannoy number.
    assert_eq!(
        optimal.count().to_string(),
        "2053716830872415770228778006271971120334843128349550587141047275840274143041"
    );
    assert_eq!((optimal.count().to_u64(), optimal.iter().take(3).count()), (None, 3));
}

#[test]
fn a_table_over_the_limit_is_refused() {
    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    assert!(aligner.explain(&[b'A'; 200], &[b'A'; 200]).is_ok());
    let refusal = Error::TableTooLarge { rows: 1, columns: 201, limit: 200 };
    assert_eq!(aligner.explain(b"A", &[b'A'; 201]).unwrap_err(), refusal);
    assert!(aligner.optimal_alignments(&[b'A'; 20_001], &[b'A'; 20_001]).is_err());
}
