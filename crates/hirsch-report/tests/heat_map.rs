//! What the summary of a batch search keeps, at each size.

use hirsch_align::{Alignment, Op};
use hirsch_report::internal::{BestHit, Findings, Label, Overview, Subject};
use hirsch_report::{Entry, Record};

fn overview(queries: usize, description: &str, counts_copies: bool) -> Overview {
    let label = |index| Label::new(format!("gene{index}").as_bytes(), description.as_bytes());
    Overview::new(Subject::Queries { queries: (0..queries).map(label).collect(), counts_copies })
}

/// A page on which every sample has a hit of the first `found` queries.
fn page(queries: usize, found: usize, samples: usize) -> String {
    let mut overview = overview(queries, "", false);
    for sample in 0..samples {
        let hits = (0..found).map(|query| (query, BestHit::of_score(b"contig", 50))).collect();
        overview.add(&format!("s{sample}"), "report", Findings::BestHits(hits));
    }
    overview.page()
}

fn data(page: &str) -> Option<serde_json::Value> {
    let (json, _) = page.split_once("id=\"heat-data\">")?.1.split_once("</script>")?;
    Some(serde_json::from_str(json).unwrap())
}

#[test]
fn only_queries_without_any_hit_are_left_out() {
    assert!(!page(3, 3, 2).contains("left out"));
    assert!(page(3, 2, 2).contains("1 query has no hit anywhere"));
    let page = page(3000, 2, 2);
    assert!(page.contains("2,998 queries have no hit anywhere"));
    assert!(page.contains("gene1") && !page.contains("gene2"));
}

#[test]
fn a_map_is_a_plain_table_up_to_its_limits_and_loses_no_hit_beyond() {
    for (found, samples) in [(100, 1), (100, 300)] {
        assert_eq!(page(200, found, samples).matches("<td class=\"s4\"").count(), found * samples);
    }
    for (found, samples) in [(101, 1), (100, 301), (3000, 60)] {
        let data = data(&page(3000, found, samples)).unwrap();
        assert_eq!(data["queries"].as_array().unwrap().len(), found);
        let hits = |sample: &serde_json::Value| sample["hits"].as_array().unwrap().len() / 7;
        let hits: Vec<_> = data["samples"].as_array().unwrap().iter().map(hits).collect();
        assert_eq!(hits, vec![found; samples]);
    }
}

#[test]
fn a_description_is_text_and_is_cut_after_300_characters() {
    for (length, is_cut) in [(300, false), (301, true)] {
        for queries in [1, 101] {
            let mut overview = overview(queries, &format!("{:é<length$}", "<img>\t"), false);
            let hits = (0..queries).map(|query| (query, BestHit::of_score(b"<img>", 1)));
            overview.add("<img>", "report", Findings::BestHits(hits.collect()));
            let page = overview.page();
            assert!(page.contains(&"é".repeat(294)) && !page.contains("<img"));
            assert_eq!(page.contains("é…"), is_cut);
        }
    }
}

#[test]
fn copies_are_0_without_a_hit_and_missing_for_a_failure() {
    let mut overview = overview(2, "", true);
    let hit = BestHit::of_score(b"c", 9).with_copies(Some(7));
    overview.add("a", "a.tsv", Findings::BestHits(vec![(1, hit)]));
    overview.add_failure("b", "broken");
    let mut table = Vec::new();
    overview.write_table(&mut table).unwrap();
    let expected = "sample query target score identity coverage copies status report cause\n\
        a gene0 NA NA NA NA 0 ok a.tsv NA\n\
        a gene1 c 9 NA NA 7 ok a.tsv NA\n\
        b gene0 NA NA NA NA NA failed NA broken\n\
        b gene1 NA NA NA NA NA failed NA broken\n";
    assert_eq!(String::from_utf8(table).unwrap().replace('\t', " "), expected);
    assert!(overview.page().contains("×7"));
}

#[test]
fn a_translated_query_that_matches_throughout_has_the_darkest_shade() {
    let mut found = Alignment::default();
    (found.query, found.target) = (0..6, 0..2);
    found.cigar = [(Op::Match, 2)].into_iter().collect();
    let record = Record::new(Entry::new(b"q", b"ATGAAA"), Entry::new(b"t", b"MK"), &found);
    let mut overview = overview(1, "", false);
    overview.add("a", "a.tsv", Findings::BestHits(vec![(0, BestHit::new(&record, 6))]));
    let cell = "<td class=\"s4\" title=\"gene0 in t: score 0, identity 100.0%, coverage 100.0%\">";
    assert!(overview.page().contains(cell));
}
