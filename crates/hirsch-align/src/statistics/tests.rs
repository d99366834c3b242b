use super::SearchSpace;
use super::published::{DEFAULT_PROTEIN, SIMULATED, look_up, rows};
use super::simulation::{Random, estimate};
use crate::karlin_altschul::{AMINO_ACIDS, BASES};
use crate::{
    Aligner, Alphabet, Database, Error, Matrix, Mode, Preset, Scoring, Selection, Strands,
    Translation,
};

fn protein(matrix: &str, open: i32, gap: i32) -> Scoring {
    let builder = Scoring::builder(Alphabet::Protein).matrix(Matrix::named(matrix).unwrap());
    builder.gap_open(open).gap(gap).build().unwrap()
}

fn dna([reward, penalty, open, gap]: [i32; 4]) -> Scoring {
    let builder = Scoring::builder(Alphabet::Dna).match_score(reward).mismatch(penalty);
    builder.gap_open(open).gap(gap).build().unwrap()
}

#[test]
fn simulated_lambda_is_within_5_percent_of_the_published() {
    let known = [
        (protein("BLOSUM62", 11, 1), 0.267),
        (protein("PAM30", 9, 1), 0.294),
        (protein("BLOSUM45", 15, 2), 0.203),
        (Scoring::dna(), 0.64),
        (dna([2, 3, 5, 2]), 0.625),
        (dna([100, 300, 200, 200]), 0.0137),
    ];
    for (scoring, lambda) in known {
        assert!((look_up(&scoring).unwrap().lambda() - lambda).abs() < 1e-9, "{scoring}");
        let simulated = estimate(&scoring).unwrap();
        assert!((simulated.lambda() / lambda - 1.0).abs() < 0.05, "{scoring}: {simulated:?}");
    }
}

#[test]
fn the_default_protein_parameters_are_the_simulated_ones() {
    let (kept, simulated) = (DEFAULT_PROTEIN, estimate(&Scoring::protein()).unwrap());
    assert_eq!(format!("{kept:.4?}"), format!("{simulated:.4?}"));
    assert_eq!(look_up(&Scoring::protein()), Some(kept));
}

#[test]
fn every_published_row_is_found() {
    for (name, [open, gap, _, k, ..]) in rows() {
        let scoring = match name.split_once('/') {
            Some((reward, penalty)) => {
                let [reward, penalty] = [reward, penalty].map(|number| number.parse().unwrap());
                dna([reward, penalty, open, gap].map(|cost| (2.0 * cost) as i32))
            }
            None => protein(name, open as i32, gap as i32),
        };
        assert_eq!(look_up(&scoring).map(|found| found.k()), Some(k), "{scoring}");
    }
    assert_eq!(look_up(&protein("BLOSUM80", 10, 1)), None);
}

#[test]
fn generous_scorings_and_other_modes_have_none() {
    let generous =
        [dna([5, 1, 0, 1]), dna([1, 1, 0, 0]), dna([0, 1, 0, 1]), protein("BLOSUM62", 0, 2)];
    let local = generous.map(|scoring| Aligner::new(scoring, Mode::Local));
    for aligner in local.into_iter().chain([Aligner::new(Scoring::dna(), Mode::Infix)]) {
        assert_eq!(aligner.statistics(), None, "{aligner:?}");
        let database = Database::new(["ACGT"], aligner.scoring()).unwrap();
        let found = aligner.search(b"ACGT", &database, Selection::top(1).max_evalue(1.0));
        assert_eq!(found, Err(Error::NoStatistics));
    }
}

#[test]
fn random_queries_have_as_many_hits_as_their_evalue_says() {
    let both = |scoring| Aligner::new(scoring, Mode::Local).with_strands(Strands::Both).unwrap();
    let aligners = [
        (Aligner::new(Scoring::protein(), Mode::Local), &AMINO_ACIDS[..]),
        (Aligner::new(protein("BLOSUM62", 11, 1), Mode::Local), &AMINO_ACIDS[..]),
        (Aligner::new(protein("BLOSUM80", 14, 2), Mode::Local), &AMINO_ACIDS[..]),
        (both(Scoring::dna()), &BASES[..]),
        (both(dna([3, 5, 0, 8])), &BASES[..]),
    ];
    for (aligner, letters) in aligners {
        let mut random = Random::new(letters);
        let targets = (0..256).map(|number| random.letters(40 + 2 * number));
        let database = Database::new(targets, aligner.scoring()).unwrap();
        let (mut hits, mut expected) = (0, 0.0);
        for length in 200..260 {
            let letters = random.letters(length);
            let query = aligner.scoring().encode(&letters).unwrap();
            let selection = Selection::top(usize::MAX).max_evalue(4.0);
            for hit in aligner.search(&letters, &database, selection).unwrap() {
                let (target, letters) = (database.get(hit.target).unwrap(), database.letters());
                let found =
                    aligner.alignment_significance(&hit.alignment, &query, target, letters, 256);
                assert!(found.unwrap().evalue <= 4.0);
                hits += 1;
            }
            // Nucleotide scores come in large steps, so the highest E-value that passes is below 4.
            let size = (database.letters(), 256);
            let least = aligner.min_score_for_evalue(4.0, &query, size.0, size.1);
            let at_least =
                least.and_then(|score| aligner.significance(score, &query, size.0, size.1));
            expected += at_least.map_or(4.0, |significance| significance.evalue);
        }
        assert!(
            (0.5..1.6).contains(&(f64::from(hits) / expected)),
            "{aligner:?}: {hits} of {expected}"
        );
    }
}

#[test]
fn the_least_evalue_falls_with_the_score_and_gives_the_least_score() {
    let translations = [None, Some(Translation::of_queries()), Some(Translation::of_targets())];
    for scoring in [Scoring::protein(), protein("BLOSUM62", 11, 1), protein("PAM30", 9, 1)] {
        let aligner = Aligner::new(scoring, Mode::Local);
        for (translation, query) in translations.into_iter().zip([8, 90, 400]).chain([(None, 3000)])
        {
            let scale = aligner.evalue_scale(query, SearchSpace::new(90_000, 300, translation));
            for (scale, target) in [0, 5, 60, 700, 40_000].map(|target| (scale.unwrap(), target)) {
                let least =
                    Vec::from_iter((1..4000).map(|score| scale.least_evalue(score, target)));
                assert!(least.is_sorted_by(|a, b| a >= b), "{query} {target}");
                for limit in [0.0, 1e-30, 0.001, 10.0] {
                    let first = least.iter().position(|&evalue| evalue <= limit).unwrap();
                    assert_eq!(scale.min_score(limit, target), first as i64 + 1);
                }
            }
        }
    }
}

#[test]
fn an_alignment_of_other_sequences_has_no_significance() {
    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let mut alignment = aligner.align(b"GATTACA", b"GATTACA").unwrap();
    let [whole, short] =
        [&b"GATTACA"[..], b"GATTAC"].map(|it| aligner.scoring().encode(it).unwrap());
    let has = |alignment: &_, query, target| {
        aligner.alignment_significance(alignment, query, target, 7, 1).is_some()
    };
    assert!(has(&alignment, &whole, &whole));
    assert!(!has(&alignment, &short, &whole) && !has(&alignment, &whole, &short));
    alignment.target.start = 1;
    assert!(!has(&alignment, &whole, &whole));
}

#[test]
fn the_gaps_of_the_emboss_preset_are_too_cheap_for_statistics() {
    for alphabet in [Alphabet::Dna, Alphabet::Protein] {
        let scoring = Scoring::builder(alphabet).preset(Preset::Emboss).build().unwrap();
        assert_eq!(Aligner::new(scoring, Mode::Local).statistics(), None);
    }
}

#[test]
fn no_other_preset_waits_for_the_simulation_and_the_stored_results_are_its_own() {
    let presets = Preset::all().filter(|&preset| preset != Preset::Emboss);
    let mut scorings = presets.flat_map(|preset| [preset.scoring(), preset.mapping_scoring()]);
    assert!(scorings.all(|scoring| look_up(&scoring).is_some()));
    for (scores, stored) in SIMULATED {
        let simulated = estimate(&dna(scores.map(|score| score as i32))).unwrap();
        assert_eq!(format!("{stored:.9?}"), format!("{simulated:.9?}"));
    }
}

#[test]
fn large_gap_costs_and_short_peptide_settings_have_blasts_values() {
    let printed = |scoring: Scoring| {
        look_up(&scoring).map(|found| format!("{:.3} {:.3}", found.lambda, found.k))
    };
    let known = [
        (dna([2, 3, 6, 4]), "0.634 0.408"),
        (dna([2, 3, 40, 20]), "0.634 0.408"),
        (dna([4, 14, 8, 8]), "0.345 0.548"),
        (dna([5, 4, 25, 10]), "0.192 0.176"),
        (protein("PAM30", 14, 1), "0.333 0.270"),
        (protein("PAM70", 12, 3), "0.330 0.219"),
    ];
    for (scoring, expected) in known {
        assert_eq!(printed(scoring).as_deref(), Some(expected));
    }
    assert_eq!([[2, 3, 5, 4], [2, 3, 6, 3]].map(|costs| printed(dna(costs))), [None, None]);
}

#[test]
fn bit_scores_are_blastns_on_both_sides_of_the_least_ungapped_costs() {
    // What blastn prints for 100 matching bases. It rounds scores of 100 bits and more down.
    let known = [
        ([3, 2, 5, 5], 95.1),
        ([3, 2, 6, 5], 120.0),
        ([3, 2, 5, 6], 120.0),
        ([3, 4, 4, 2], 126.0),
        ([3, 4, 6, 3], 170.0),
        ([3, 4, 7, 3], 178.0),
        ([3, 4, 6, 4], 178.0),
    ];
    for (costs, printed) in known {
        let aligner = Aligner::new(dna(costs), Mode::Local);
        let query = aligner.scoring().encode(&[b'A'; 100]).unwrap();
        let bits = aligner.significance(300, &query, 1000, 1).unwrap().bit_score;
        let rounded = if bits < 100.0 { (10.0 * bits).round() / 10.0 } else { bits.floor() };
        assert_eq!(rounded, printed, "{costs:?}");
    }
}

#[test]
fn an_odd_score_is_rounded_for_its_evalue_but_not_for_its_bits() {
    let aligner = Aligner::new(dna([2, 3, 5, 2]), Mode::Local);
    let query = aligner.scoring().encode(&[b'A'; 100]).unwrap();
    let [even, odd] = [84, 85].map(|score| aligner.significance(score, &query, 1000, 1).unwrap());
    assert_eq!(format!("{:.1} {:.1}", even.bit_score, odd.bit_score), "77.0 77.9");
    assert_eq!(even.evalue, odd.evalue);
}

#[test]
fn the_min_score_for_an_evalue_is_the_first_positive_one_that_has_it() {
    for scoring in [Scoring::dna(), dna([2, 3, 5, 2])] {
        let aligner = Aligner::new(scoring, Mode::Local);
        let query = aligner.scoring().encode(&[b'A'; 100]).unwrap();
        let evalue = |score| aligner.significance(score, &query, 50_000, 3).unwrap().evalue;
        let min_score = |max_evalue| aligner.min_score_for_evalue(max_evalue, &query, 50_000, 3);
        for max_evalue in [1e-30, 0.001, 10.0, f64::INFINITY] {
            assert_eq!(min_score(max_evalue), (1..).find(|&score| evalue(score) <= max_evalue));
        }
        assert!(min_score(-1.0) > Some(10_000 << 31));
    }
    let global = Aligner::new(Scoring::dna(), Mode::Global);
    let query = global.scoring().encode(b"ACGT").unwrap();
    assert_eq!(global.min_score_for_evalue(1.0, &query, 1000, 1), None);
}
