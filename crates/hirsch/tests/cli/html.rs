//! What the web page holds. `.ci/checks/page.py` works its controls in a browser.

use serde_json::{Value, json};

use crate::map::{genome, reversed};
use crate::sandbox::{Sandbox, family, fasta};

/// The hits that the page's script is given.
fn hits(page: &str) -> Vec<Value> {
    let data = page.split_once(r#"id="hit-data">"#).unwrap().1;
    serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn names_stay_text() {
    let name = "</script><script>alert('&\")</script><!--";
    let sandbox = Sandbox::new().with("a&b.fa", format!(">{name}\nACGT\n"));
    let page = sandbox.output("align a&b.fa a&b.fa --format html");
    assert_eq!(hits(&page)[0][0]["query"]["name"], name);
    assert_eq!((page.matches("<script").count(), page.matches("<!--").count()), (2, 0));
    assert!(page.contains("<dd>a&#38;b.fa</dd>"));
}

#[test]
fn a_single_pair_has_a_dot_plot_with_its_path() {
    let page = Sandbox::new().output("search --literal AAGGATCGTC CCGACGATCCGG --format html");
    assert!(page.contains(r#"<polyline class="path" points="80.0,480.0 400.0,96.0 "/>"#));
    let letters = json!({ "query": "GACGATCC", "marks": "||||||||", "target": "GACGATCC" });
    assert_eq!(hits(&page)[0][1], letters);
    assert!(!page.contains("id=\"omissions\"") && !page.contains("://"));
}

#[test]
fn a_large_run_says_what_it_leaves_out() {
    let sandbox = Sandbox::new().with("s.fa", fasta("s", family("ACGT", 400, 120)));
    let page = sandbox.output("align s.fa --format html");
    let hits = hits(&page);
    let spelled = hits.iter().filter(|hit| !hit[1].is_null()).count();
    assert!(hits.len() == 5000 && (1000..5000).contains(&spelled) && page.len() < 6_000_000);
    let spelled = format!("{},{:03}", spelled / 1000, spelled % 1000);
    let notice = format!("the best 5,000, with the letters of the best {spelled}, of 7,140 ");
    assert!(page.contains(&notice) && page.contains("<b>7,140</b> alignments"));
    assert!(!page.contains("<svg"));

    let scores = sandbox.rows("align s.fa", "score");
    let mut best: Vec<(usize, i64)> =
        scores.iter().map(|it| it.parse().unwrap()).enumerate().collect();
    best.sort_by_key(|&(_, score)| -score);
    best[..5000].sort_unstable();
    assert!(hits.iter().zip(best).all(|(hit, (_, score))| hit[0]["score"] == score));
}

#[test]
fn runs_without_hits_or_letters_still_give_a_page() {
    let sandbox = Sandbox::new().with("none.fa", "").with("q.fa", ">q\n").with("t.fa", ">t\nAC\n");
    let run = |line: &str| sandbox.output(&format!("{line} t.fa --format html"));
    assert!(run("align none.fa").contains("<b>0</b> alignments"));
    assert!(run("search q.fa").contains("<b>0 of 1</b> queries with a hit"));
    assert_eq!(hits(&run("align q.fa"))[0][1]["marks"], "DD");
}

#[test]
fn a_mapping_counts_all_reads_at_any_thread_count() {
    let genome = genome(4000);
    let mut reads: Vec<_> = (0..9000).map(|it| genome[it % 10 * 50..][..50].to_owned()).collect();
    reads.extend([reversed(&genome[1000..1100]), "N".repeat(50), String::new()]);
    let records = [&genome[..1000], &genome[1000..2000], &genome[2000..3000]];
    let sandbox = Sandbox::new().with("g.fa", fasta("g", records)).with("r.fa", fasta("r", reads));
    let page = sandbox.output("map g.fa r.fa --format html -t 1");
    assert!(page == sandbox.output("map g.fa r.fa --format html -t 3"));
    for part in [
        "<b>9,003</b> reads",
        "<b>9,001</b> mapped, 99.9%",
        "<b>All 3 records, end to end</b> <span>3,000 bases, 20.0% covered, mean depth 150<",
        "<b>g0</b> <span>1,000 bases, 50.0% covered, mean depth 450<",
        "<b>g1</b> <span>1,000 bases, 10.0% covered, mean depth 0.100<",
        "Records without alignments are only in the first plot: 1.",
        "Reads in a cell",
        "lists the first 5,000 of 9,001 alignments",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("id=\"contigs\"") && !page.contains("://"));
}

#[test]
fn the_shares_are_those_of_the_summary_line() {
    let relatives = family("ACGT", 3000, 2);
    let reads = (0..40).map(|it| &relatives[it % 2][it * 60..][..100]).chain(["NNNN"]);
    let sandbox =
        Sandbox::new().with("g.fa", fasta("g", &relatives[..1])).with("r.fa", fasta("r", reads));
    for files in ["r.fa", "r.fa r.fa", "r.fa --min-score 1000"] {
        let line = format!("map g.fa {files} --format html");
        let (page, summary) = (sandbox.output(&line), sandbox.messages(&line, 0));
        let counts = summary.rsplit_once("reads (").unwrap().1.split([',', ')']);
        for count in counts.take(3) {
            assert!(page.contains(&format!("<span>{}</span>", count.trim())), "{line}: {count}");
        }
    }
}
