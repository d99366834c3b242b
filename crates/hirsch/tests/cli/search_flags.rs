//! `search` with `--translate`, `--per-target`, `--best-per-locus` and `--seeded`.

use crate::sandbox::{Sandbox, bases, fasta};

const PROTEIN: &str = "MKWHEFLYCPQ";
const GENE: &str = "ATGAAATGGCATGAATTTCTGTATTGCCCGCAG";
const REVERSED_GENE: &str = "CTGCGGGCAATACAGAAATTCATGCCATTTCAT";

fn sandbox() -> Sandbox {
    Sandbox::new()
        .with("protein.fa", fasta("p", [PROTEIN]))
        .with("gene.fa", fasta("g", [GENE]))
        .with("genome.fa", fasta("t", [&format!("C{GENE}GGGG{REVERSED_GENE}AA"), "AC"]))
}

#[test]
fn translated_positions_are_nucleotides_and_descend_in_a_negative_frame() {
    let positions = |line: &str| {
        let table = sandbox().output(&format!("search {line} --translate --min-score 60"));
        Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split('\t'))[6..10].join(" ")))
    };
    assert_eq!(positions("protein.fa genome.fa --per-target all"), ["1 11 2 34", "1 11 71 39"]);
    assert_eq!(positions("protein.fa genome.fa"), ["1 11 2 34"]);
    assert_eq!(positions("protein.fa genome.fa --strand reverse"), ["1 11 71 39"]);
    assert_eq!(positions("genome.fa protein.fa"), ["2 34 1 11"]);
    assert_eq!(positions("genome.fa protein.fa --strand reverse"), ["71 39 1 11"]);
}

#[test]
fn the_genetic_code_decides_what_a_stop_codon_is() {
    let cigar = |flags: &str| {
        let line = format!("search --literal MKWHEF augaaaugacaygaauuu --translate {flags}");
        sandbox().rows(&line, "cigar")
    };
    assert_eq!(cigar(""), ["2=1X3="]);
    assert_eq!(cigar("--genetic-code 4"), ["6="]);
}

#[test]
fn the_alphabet_flag_names_that_of_the_queries() {
    // Both could be DNA, and TGC GCT TGC is CAC.
    let rows =
        |line: &str| sandbox().rows(&format!("search --literal --translate {line}"), "cigar");
    assert_eq!(rows("CAC TGCGCTTGC --alphabet protein"), ["3="]);
    assert_eq!(rows("TGCGCTTGC CAC --alphabet dna"), ["3="]);
}

#[test]
fn coverage_of_a_nucleotide_query_counts_nucleotides() {
    // The gene is 33 of 44 nucleotides.
    let hits = |percent: &str| {
        let line =
            format!("search --literal {GENE}NNNNNNNNNNN {PROTEIN} --translate --alphabet dna");
        sandbox().output(&format!("{line} --min-coverage {percent}")).lines().count()
    };
    assert_eq!([hits("75"), hits("75.1")], [1, 0]);
}

#[test]
fn usage_errors_name_the_flag() {
    let sandbox = sandbox();
    for (line, expected) in [
        ("gene.fa genome.fa --translate", "gene.fa and genome.fa both look like DNA"),
        ("protein.fa protein.fa --translate", "both look like protein"),
        ("protein.fa gene.fa protein.fa --translate", "both look like protein"),
        ("protein.fa gene.fa --translate --alphabet text", "--translate cannot read text"),
        ("protein.fa gene.fa --translate --mode global", "--translate needs --mode local or"),
        ("protein.fa gene.fa --translate --preset blastn", "--translate aligns amino acids"),
        ("protein.fa gene.fa --translate --genetic-code 7", "tables are 1, 2, 3, 4, 5, 6, 9,"),
        ("protein.fa gene.fa --genetic-code 2", "--translate"),
        ("missing.fa gene.fa --translate --format sam", "the sam format cannot hold translated"),
        ("missing.fa gene.fa --translate -o x.bam", "the bam format cannot hold translated"),
        ("missing.fa gene.fa --translate --format paf", "the paf format cannot hold translated"),
        ("gene.fa genome.fa --seeded --mode global", "--seeded needs local or infix mode"),
        ("gene.fa genome.fa --seeded --matrix EDNAFULL", "with match and mismatch scores"),
        ("gene.fa genome.fa --per-target 0", "neither a number of 1 or more, nor 'all'"),
        ("gene.fa genome.fa --per-target 2 --mode overlap", "--per-target needs --mode local or"),
        ("gene.fa genome.fa --per-target all", "--per-target all needs a filter"),
        ("gene.fa genome.fa --per-target all --min-identity 0", "--per-target all needs a filter"),
        ("missing.fa genome.fa --best-per-locus --shard 1/2", "cannot take --shard"),
    ] {
        let messages = sandbox.messages(&format!("search {line}"), 2);
        assert!(messages.contains(expected), "{line}: {messages}");
    }
    assert!(sandbox.messages("search protein.fa gene.fa", 1).contains("--translate"));
    assert_eq!(
        sandbox.rows("search gene.fa gene.fa --per-target 1 --mode global", "score"),
        ["66"]
    );
}

#[test]
fn sam_keeps_each_query_together_and_one_that_lost_its_locus_is_unmapped() {
    let (gene, other) = (bases(1, 60), bases(2, 60));
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", [&gene[..50], &gene, &other]))
        .with("t.fa", fasta("t", [format!("{gene}{other}{gene}")]));
    let line = "search q.fa t.fa --per-target all --min-score 80 --best-per-locus";
    assert_eq!(sandbox.rows(line, "query target_start"), ["q1 0", "q2 60", "q1 120"]);
    let sam = sandbox.output(&format!("{line} --format sam"));
    let records = sam.lines().filter(|line| !line.starts_with('@'));
    let flags = records.map(|record| Vec::from_iter(record.split('\t').take(2)).join(" "));
    assert_eq!(Vec::from_iter(flags), ["q0 4", "q1 0", "q1 256", "q2 0"]);
}

#[test]
fn a_seeded_search_says_what_it_can_have_missed() {
    let genome = bases(1, 50_000);
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", [&genome[1000..1500]]))
        .with("t.fa", fasta("t", [&genome]));
    let line = "search q.fa t.fa --seeded";
    let columns = format!("{line} --columns score,upper_bound");
    let bound: i64 = sandbox.rows(&columns, "upper_bound")[0].parse().unwrap();
    assert_eq!(sandbox.rows(&columns, "score"), ["1000"]);
    let messages = |min_score: i64| sandbox.messages(&format!("{line} --min-score {min_score}"), 0);
    assert!(messages(1).contains(&format!("no hit that scores over {bound}, nor any with ")));
    assert!(messages(990).contains("no hit that passes the filters"));
    assert!(!sandbox.messages("search q.fa t.fa", 0).contains("missed"));
}
