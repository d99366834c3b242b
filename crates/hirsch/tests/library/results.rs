//! Each job's bytes and values are those of the command line, in its order.

use hirsch::align::{Aligner, Alphabet, Comparer, Metric, Mode, Scoring};
use hirsch::fastx::Record;
use hirsch::report::Format;
use hirsch::{
    AlignJob, Collection, DistanceJob, FindJob, FindOptions, MapJob, MapOptions, Pairs, Patterns,
    Runner, SearchJob, SearchOptions, Shard,
};

use crate::fixtures::*;

fn runner() -> Runner {
    Runner::new().with_threads(3).unwrap()
}

fn names(query: &Record, target: &Record) -> String {
    format!("{} {}", text(query.name()), text(target.name()))
}

#[test]
fn align_agrees_with_the_command_line() {
    // More pairs than a chunk holds, so that a query's targets are split between chunks.
    let (sequences, runner) = (pieces(100, 30), runner());
    let table = command_table("align", &[&sequences], "");
    let job = || {
        AlignJob::new(Aligner::new(Scoring::dna(), Mode::Global), Pairs::Within(source(&sequences)))
    };

    let (mut written, mut values, mut scores) = (Vec::new(), Vec::new(), Vec::new());
    assert_eq!(job().write(&mut written, Format::Tsv, &runner).unwrap().results, 4950);
    assert_eq!(text(&written), table);
    let outcome = job().for_each(&runner, |pair| {
        let cigar = pair.alignment.unwrap().cigar;
        values.push(format!("{} {} {cigar}", names(pair.query, pair.target), pair.score));
        Ok(())
    });
    assert_eq!(outcome.unwrap().results, 4950);
    assert_eq!(values, rows(&table, "query target score cigar"));
    let outcome = job().with_scores_only(true).for_each(&runner, |pair| {
        assert_eq!(pair.alignment, None);
        scores.push(pair.score.to_string());
        Ok(())
    });
    assert_eq!((outcome.unwrap().results, scores), (4950, rows(&table, "score")));
}

#[test]
fn search_agrees_with_the_command_line() {
    let (queries, runner) = (pieces(2500, 24), runner());
    let targets: Vec<_> = genome().chunks(5000).map(<[u8]>::to_vec).collect();
    let table = command_table("search", &[&queries, &targets], "--top 2");
    let (database, options) = (database(&runner), SearchOptions::default().top(2));

    let (held, mut written) =
        (Collection::read([source(&queries)], &Scoring::dna(), &runner), Vec::new());
    let held = held.unwrap();
    let job = SearchJob::from_collection(&database, &held).with_options(options.clone());
    job.write(&mut written, Format::Tsv, &runner).unwrap();
    assert_eq!(text(&written), table);

    let (mut values, mut indices) = (Vec::new(), Vec::new());
    let job = SearchJob::new(&database, source(&queries)).with_options(options);
    let outcome = job.for_each(&runner, |found| {
        indices.push(found.query_index);
        for hit in found.hits {
            assert!(hit.significance.is_some());
            let cigar = hit.alignment.unwrap().cigar;
            values.push(format!("{} {} {cigar}", names(&found.query, hit.target), hit.score));
        }
        Ok(())
    });
    let summary = outcome.unwrap();
    assert_eq!((summary.queries, summary.hits), (2500, values.len()));
    assert_eq!(indices, Vec::from_iter(0..2500));
    assert_eq!(values, rows(&table, "query target score cigar"));
}

#[test]
fn strict_filters_turn_the_seed_filter_on_and_it_changes_no_hit() {
    // Without filters, so few queries would not repay an index.
    let (queries, runner) = (pieces(20, 400), runner());
    let database = database(&runner);
    let search = |options: SearchOptions| {
        let mut hits = Vec::new();
        let job = SearchJob::new(&database, source(&queries)).with_options(options);
        let outcome = job.for_each(&runner, |found| {
            let good = found.hits.into_iter().filter(|hit| hit.score >= 750);
            hits.extend(good.map(|hit| (found.query_index, hit.target_index, hit.alignment)));
            Ok(())
        });
        (outcome.unwrap().has_seed_filter, hits)
    };
    let (has_seed_filter, scanned) = search(SearchOptions::default());
    assert!(!has_seed_filter && scanned.len() == 20);
    assert_eq!(search(SearchOptions::default().min_score(750)), (true, scanned));
}

#[test]
fn pairs_map_as_on_the_command_line() {
    let ([firsts, seconds], runner) = (mates(2500), runner());
    let table = command_table("map", &[&[genome()], &firsts, &seconds], "");
    let mapper = mapper(MapOptions::default(), &runner);
    let job = || MapJob::new(&mapper, source(&firsts)).with_mates(source(&seconds));

    let (mut written, mut values) = (Vec::new(), Vec::new());
    let summary = job().write(&mut written, Format::Tsv, &runner).unwrap();
    assert_eq!(text(&written), table);
    assert_eq!((summary.reads, summary.optimal, summary.proper_pairs), (5000, 5000, 2500));
    assert_eq!(summary.insert_size.unwrap().mean(), 300);
    let outcome = job().for_each(&runner, |mapped| {
        assert!(mapped.is_proper_pair);
        let (name, mate) = (text(mapped.read.name()), mapped.mate.unwrap());
        let (score, mapq) = (mapped.mapping.placements[0].alignment.score, mapped.mapping.quality);
        values.push(format!("{name}/{mate} {score} {mapq}"));
        Ok(())
    });
    assert_eq!(outcome.unwrap(), summary);
    assert_eq!(values, rows(&table, "query score mapq"));
}

#[test]
fn a_read_across_an_origin_is_cut_in_a_report_and_whole_as_a_value() {
    let (genome, runner) = (genome(), runner());
    let reads = [[&genome[19_950..], &genome[..70]].concat()];
    let mapper = mapper(MapOptions::default().circular(["s0"]), &runner);

    let mut written = Vec::new();
    MapJob::new(&mapper, source(&reads)).write(&mut written, Format::Tsv, &runner).unwrap();
    assert_eq!(text(&written), command_table("map", &[&[genome], &reads], "--circular s0"));
    assert_eq!(rows(text(&written), "score"), ["140", "100"]);
    let outcome = MapJob::new(&mapper, source(&reads)).for_each(&runner, |mapped| {
        assert_eq!(mapped.mapping.placements[0].alignment.target, 19_950..20_070);
        Ok(())
    });
    assert_eq!(outcome.unwrap().mapped, 1);
}

#[test]
fn find_agrees_with_the_command_line() {
    let (guides, texts, runner) = (pieces(5, 20), pieces(5000, 100), runner());
    let table = command_table("find", &[&guides, &texts], "-k 2");
    let patterns =
        Patterns::new(source(&guides), Alphabet::Dna, FindOptions::new(2), &runner).unwrap();
    let job = || FindJob::new(&patterns, source(&texts));

    let (mut written, mut values, mut counts) = (Vec::new(), Vec::new(), vec![0; 5]);
    let summary = job().write(&mut written, Format::Tsv, &runner).unwrap();
    assert_eq!(text(&written), table);
    let outcome = job().for_each(&runner, |hit| {
        counts[hit.pattern_index] += 1;
        values.push(format!("{} {}", names(hit.pattern, hit.text), hit.distance));
        Ok(())
    });
    assert_eq!(values, rows(&table, "query target distance"));
    assert_eq!(
        (summary.texts, summary.hits, &summary.hits_by_pattern),
        (5000, values.len(), &counts)
    );
    assert_eq!(outcome.unwrap(), summary);
    assert_eq!(job().write(Vec::new(), Format::Bam, &runner).unwrap(), summary);
}

#[test]
fn distance_agrees_with_the_command_line() {
    let (sequences, runner) = (pieces(100, 30), runner());
    let table = command_table("distance", &[&sequences], "--max-distance 16");
    for has_witnesses in [false, true] {
        let comparer = Comparer::new(Metric::Edit, Alphabet::Dna).unwrap();
        let job = DistanceJob::new(
            comparer.with_max_distance(16).unwrap(),
            Pairs::Within(source(&sequences)),
        );
        let mut values = Vec::new();
        let outcome = job.with_witnesses(has_witnesses).for_each(&runner, |pair| {
            assert_eq!(pair.witness.is_some(), has_witnesses);
            values.push(format!("{} {}", names(pair.query, pair.target), pair.value));
            Ok(())
        });
        let summary = outcome.unwrap();
        assert_eq!((summary.pairs, summary.results), (4950, values.len()));
        assert_eq!(values, rows(&table, "query target edit"));
    }
}

#[test]
fn a_shard_keeps_the_indices_of_the_whole_input() {
    let (runner, mut indices) = (runner(), Vec::new());
    let database = database(&runner);
    let job =
        SearchJob::new(&database, source(&pieces(8, 30))).with_shard(Shard::new(1, 3).unwrap());
    let outcome = job.for_each(&runner, |found| {
        indices.push(found.query_index);
        Ok(())
    });
    assert_eq!((outcome.unwrap().queries, indices), (3, vec![1, 4, 7]));
}
