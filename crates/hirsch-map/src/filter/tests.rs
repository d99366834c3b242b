//! The filter against the full scan.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hirsch_align::internal::{Detail, Found};
use hirsch_align::{Database, Selection};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::*;
use crate::tests::{Random, aligner, config, form, index, usual};

/// Uses seeds of one length wherever they prove anything, however slow that is.
#[derive(Debug)]
struct Forced(Index, usize, Arc<AtomicUsize>);

impl Filter for Forced {
    fn windows(
        &self,
        query: &Sequence,
        aligner: &Aligner,
        min_score: i64,
        _: u64,
    ) -> Option<Vec<Window>> {
        let (losses, strands) = (Losses::of(aligner).unwrap(), on_strands(query, aligner));
        let allowed = losses.perfect(&strands[0].0).checked_sub(min_score)?.max(0);
        let on = |(query, strand): &(Vec<u8>, Strand)| {
            let hits = SeedHits::of_all(&self.0, query, &losses, self.1, usize::MAX)?;
            hits.windows(&self.0, *strand, allowed)
        };
        let windows = strands.iter().map(on).collect::<Option<Vec<_>>>()?;
        self.2.fetch_add(1, Relaxed);
        Some(windows.concat())
    }

    fn quick_cover(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Cover {
        self.0.quick_cover(query, aligner, min_score)
    }

    fn likely_windows(&self, _: &Sequence, _: &Aligner, _: i64) -> Vec<Window> {
        Vec::new()
    }
}

#[test]
fn a_filtered_search_equals_the_full_scan() {
    let filtered = Arc::new(AtomicUsize::new(0));
    let cases =
        (aligner(), any::<u64>(), 3..14_usize, 1..4_usize, 85.0..100.0, 70.0..100.0, form());
    let outcome = TestRunner::new(config(300)).run(&cases, |case| {
        let (aligner, seed, length, top, identity, coverage, form) = case;
        let mut random = Random::new(seed);
        let (records, scoring) = (random.records(), aligner.scoring());
        let queries = [(); 12].map(|()| scoring.encode(&random.read(&records.concat())).unwrap());
        let whole = Database::new(&records, scoring).unwrap();
        let forced = Forced(form.index(&records), length.max(form.stride), filtered.clone());
        let databases =
            [whole.clone().with_filter(forced), whole.clone().with_filter(form.index(&records))];

        // A hit's own score is the tightest limit that keeps it.
        let best = aligner.rank_many(&[&queries[0]], &whole, &Selection::top(1)).unwrap();
        let tight = Selection::top(top).min_score(best[0].first().map_or(50, |hit| hit.score));
        let similar = Selection::top(top).min_identity(identity).min_coverage(coverage);
        let copies = [tight.clone().per_target(3), similar.clone().per_target(usize::MAX)];
        for selection in [tight, similar, Selection::top(top), copies[seed as usize % 2].clone()] {
            let search = |database| aligner.search_many(&queries.each_ref(), database, &selection);
            let expected = search(&whole).unwrap();
            for database in &databases {
                prop_assert_eq!(&search(database).unwrap(), &expected);
            }
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(filtered.load(Relaxed) > 2000, "only {filtered:?} queries were filtered");
}

#[test]
fn a_gene_is_aligned_to_little_of_a_genome() {
    let genome = Random::new(1).bases(300_000);
    let (aligner, index) = (usual(), index(std::slice::from_ref(&genome)));
    let gene = aligner.scoring().encode(&genome[50_000..51_000]).unwrap();
    // What 95% identity and 90% coverage imply.
    let min_score = 1484;
    let windows = index.windows(&gene, &aligner, min_score, 300_000).unwrap();
    assert!(!windows.is_empty());
    assert!(windows.iter().all(|window| 49_000 < window.range.start && window.range.end < 52_000));
    assert_eq!(index.windows(&gene, &aligner, min_score, 1), None);

    let is_worth = |queries, min_score, targets: &[&[u8]]| {
        let database = Database::new(targets, aligner.scoring()).unwrap();
        let selection = Selection::top(1).min_score(min_score);
        database.prepare::<Index>(&aligner, &vec![1000; queries], &selection).has_seed_filter
    };
    assert!(is_worth(3, min_score, &[&genome]));
    // Loose filters repay an index only by strong hits, and signatures serve short targets.
    assert!(!is_worth(3, 100, &[&genome]) && is_worth(100, 100, &[&genome]));
    assert!(!is_worth(100, min_score, &Vec::from_iter(genome.chunks(300))));
}

#[test]
fn a_seeded_search_misses_nothing_above_its_bound() {
    let above = AtomicUsize::new(0);
    let cases = (aligner(), any::<u64>(), 1..4_usize, 1..4_usize, 0.0..90.0, form());
    let outcome = TestRunner::new(config(200)).run(&cases, |case| {
        let (aligner, seed, top, copies, identity, form) = case;
        let mut random = Random::new(seed);
        let (records, scoring) = (random.records(), aligner.scoring());
        let queries = [(); 12].map(|()| scoring.encode(&random.read(&records.concat())).unwrap());
        let whole = Database::new(&records, scoring).unwrap();
        let indexed = whole.clone().with_filter(form.index(&records));
        let selection = Selection::top(top).per_target(copies).min_identity(identity);
        let search = |database, selection| {
            aligner.search_above(&queries.each_ref(), &[], database, selection, Detail::Alignment)
        };
        let full = search(&whole, &selection).unwrap().into_iter().map(|searched| searched.hits);
        let with_seeds = selection.clone().seeded(true);
        let seeded = search(&indexed, &with_seeds).unwrap();
        for ((query, full), seeded) in queries.iter().zip(full).zip(seeded) {
            for hit in &seeded.hits {
                let alignment = hit.alignment.as_ref().unwrap();
                alignment.verify(&query.to_letters(), &records[hit.target], scoring).unwrap();
            }
            prop_assert!(!seeded.is_complete || seeded.hits == full);
            let is_above = |hit: &&Found| hit.score > seeded.upper_bound.unwrap();
            let expected: Vec<_> = full.iter().filter(is_above).collect();
            above.fetch_add(expected.len(), Relaxed);
            prop_assert_eq!(Vec::from_iter(seeded.hits.iter().filter(is_above)), expected);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(above.load(Relaxed) > 300, "only {above:?} hits were above their bounds");
}

#[test]
fn chains_find_genes_below_the_bound_and_little_else() {
    let mut random = Random::new(2);
    let genome = random.bases(300_000);
    let (aligner, index) = (usual(), index(std::slice::from_ref(&genome)));
    for start in (0..290_000).step_by(10_000) {
        // A quarter of the bases are drawn anew, which leaves 81% identity.
        let (mut gene, draws, new) =
            (genome[start..start + 600].to_vec(), random.bases(600), random.bases(600));
        (0..600).filter(|&at| draws[at] == b'A').for_each(|at| gene[at] = new[at]);
        gene.drain(300..320);
        let gene = aligner.scoring().encode(&gene).unwrap();
        assert!(index.quick_cover(&gene, &aligner, 1).min_score > 800);
        let windows = index.likely_windows(&gene, &aligner, 1);
        let holds =
            |window: &Window| window.range.start <= start && start + 600 <= window.range.end;
        assert!(windows.iter().any(holds), "{start}: {windows:?}");
        assert!(windows.iter().all(|window| window.range.start.abs_diff(start) < 1000));
    }
}

#[test]
fn frequent_seeds_count_only_where_there_are_no_others() {
    let mut random = Random::new(3);
    let (repeat, unique, aligner) = (random.bases(160), random.bases(160), usual());
    let provable = |copies: usize, query: &[u8]| {
        let index = index(&[[repeat.repeat(copies), unique.clone()].concat()]);
        let cover = index.quick_cover(&aligner.scoring().encode(query).unwrap(), &aligner, 1);
        2 * query.len() as i64 - cover.min_score
    };
    let (both, few, many) =
        ([&repeat[..], &unique].concat(), MAX_OCCURRENCES - 20, MAX_OCCURRENCES + 1);
    assert!(provable(few, &both) > 120 && provable(many, &both) < 90);
    assert!(provable(many, &repeat[..40]) >= 0);
}
