//! The best hit at each locus, against a quadratic selection from all hits.

use std::ops::Range;
use std::sync::Mutex;

use hirsch::align::reverse_complement;
use hirsch::report::Format;
use hirsch::{Database, Error, QueryHits, Runner, SearchJob, SearchOptions, Shard};

use crate::fixtures::{Random, dna, local, rows, source, text};

#[derive(Debug, Clone, PartialEq)]
struct Row {
    query: usize,
    target: usize,
    range: Range<usize>,
    score: i64,
    identity: f64,
    is_exact: bool,
}

fn rows_of(found: &QueryHits<'_>) -> Vec<Row> {
    let rows = found.hits.iter().map(|hit| {
        let alignment = hit.alignment.as_ref().unwrap();
        Row {
            query: found.query_index,
            target: hit.target_index,
            range: alignment.target.clone(),
            score: hit.score,
            identity: alignment.identity(),
            is_exact: alignment.cigar.to_string() == format!("{}=", found.query_length),
        }
    });
    rows.collect()
}

fn collect(job: SearchJob<'_>) -> Vec<Row> {
    let mut all = Vec::new();
    let consume = |found| {
        all.extend(rows_of(&found));
        Ok(())
    };
    let summary = job.for_each(&Runner::new(), consume).unwrap();
    assert_eq!(summary.hits, all.len());
    all
}

fn brute_force(all: &[Row]) -> Vec<Row> {
    let mut ranked = all.to_vec();
    ranked.sort_by(|a, b| {
        (b.is_exact, b.score, b.identity).partial_cmp(&(a.is_exact, a.score, a.identity)).unwrap()
    });
    let mut kept: Vec<Row> = Vec::new();
    for row in ranked {
        let shares_locus = |other: &Row| {
            let shared = row.range.clone().filter(|letter| other.range.contains(letter)).count();
            other.target == row.target && 2 * shared > row.range.len().min(other.range.len())
        };
        if !kept.iter().any(shares_locus) {
            kept.push(row);
        }
    }
    all.iter().filter(|row| kept.contains(row)).cloned().collect()
}

#[test]
fn the_kept_hits_are_those_of_brute_force() {
    let (mut dropped, runner) = (0, Runner::new());
    for seed in 0..40 {
        let mut random = Random(seed);
        let targets = [dna(200, seed).repeat(2), dna(150, seed + 100)];
        // Few lengths and starts, so that scores tie and overlaps of exactly half occur.
        let query = |_| {
            let target = &targets[random.below(2)];
            let mut piece = target[10 * random.below(10)..][..20 + 10 * random.below(4)].to_vec();
            for _ in 0..random.below(3) {
                let place = random.below(piece.len());
                piece[place] = b'N';
            }
            if random.below(2) == 0 { reverse_complement(&piece) } else { piece }
        };
        let mut queries = Vec::from_iter((0..25).map(query));
        queries.push(b"NNNN".to_vec());
        let database = Database::new([source(&targets)], local(), &runner).unwrap();
        let options = SearchOptions::default().per_target(3).min_score(24);
        let job = |options| SearchJob::new(&database, source(&queries)).with_options(options);
        let all = collect(job(options.clone()));
        let mut expected = brute_force(&all);
        dropped += all.len() - expected.len();

        let options = options.best_per_locus(true);
        assert_eq!(collect(job(options.clone())), expected, "seed {seed}");

        let (inspected, mut table) = (Mutex::new(Vec::new()), Vec::new());
        let inspect = |found: &QueryHits<'_>| inspected.lock().unwrap().extend(rows_of(found));
        job(options.clone()).inspect(inspect).write(&mut table, Format::Tsv, &runner).unwrap();
        assert_eq!(inspected.into_inner().unwrap(), expected);

        expected.sort_by_key(|row| (row.target, row.range.start));
        let names = |row: &Row| format!("s{} s{} {}", row.query, row.target, row.score);
        let expected = Vec::from_iter(expected.iter().map(names));
        assert_eq!(rows(text(&table), "query target score"), expected);
        table.clear();
        job(options.scores_only(true)).write(&mut table, Format::Tsv, &runner).unwrap();
        assert_eq!(rows(text(&table), "query target score"), expected);
    }
    assert!(dropped > 500, "{dropped}");
}

#[test]
fn only_a_job_with_all_queries_can_choose_loci() {
    let (runner, sequences) = (Runner::new(), [dna(50, 1)]);
    let database = Database::new([source(&sequences)], local(), &runner).unwrap();
    let run = |shards| {
        SearchJob::new(&database, source(&sequences))
            .with_options(SearchOptions::default().best_per_locus(true).scores_only(true))
            .with_shard(Shard::new(0, shards).unwrap())
            .for_each(&runner, |found| {
                assert_eq!((found.hits[0].score, &found.hits[0].alignment), (100, &None));
                Ok(())
            })
    };
    assert_eq!(run(1).unwrap().hits, 1);
    assert!(matches!(run(2), Err(Error::Usage(_))));
}
