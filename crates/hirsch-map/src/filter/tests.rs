//! The filter against the full scan.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hirsch_align::{Database, Selection};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::*;
use crate::tests::{Random, aligner, config, form, index, usual};

/// Uses seeds of one length wherever they prove anything, however slow that is.
#[derive(Debug)]
struct Forced(Index, usize, Arc<AtomicUsize>);

impl Filter for Forced {
    fn windows(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Option<Vec<Window>> {
        let (losses, forward) = (Losses::of(aligner).unwrap(), query.to_letters());
        let allowed = losses.perfect(&forward).checked_sub(min_score)?.max(0);
        let on = |&strand: &Strand| {
            let query = [forward.clone(), reverse_complement(&forward)];
            let query = (&query[strand as usize][..], strand);
            self.0.windows_by_seeds(query, &losses, (self.1, allowed), usize::MAX)
        };
        let windows = aligner.strands().each().iter().map(on).collect::<Option<Vec<_>>>()?;
        self.2.fetch_add(1, Relaxed);
        Some(windows.concat())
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
        for selection in [tight, Selection::top(top).min_identity(identity).min_coverage(coverage)]
        {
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
    let selection = Selection::top(1).min_identity(95.0).min_coverage(90.0);
    let min_score = selection.least_score(gene.len(), aligner.scoring());
    let windows = index.windows(&gene, &aligner, min_score).unwrap();
    assert!(!windows.is_empty());
    assert!(windows.iter().all(|window| 49_000 < window.range.start && window.range.end < 52_000));
    assert!(Index::is_worth_filtering(&aligner, [(1000, min_score); 3], 300_000));
    assert!(!Index::is_worth_filtering(&aligner, [(1000, 100); 100], 300_000));
}
