//! Which hits `search` reports.

use crate::sandbox::{Sandbox, bases, family, fasta};

#[test]
fn the_best_target_is_found_when_it_comes_last() {
    let targets = family("ACGT", 80, 1000);
    let sandbox =
        Sandbox::new().with("q.fa", fasta("q", [&targets[999]])).with("t.fa", fasta("t", &targets));
    let ten = sandbox.rows("search q.fa t.fa", "query target score");
    assert_eq!((ten.len(), &ten[0]), (10, &format!("q0 t999 {}", 2 * targets[999].len())));
    assert_eq!(sandbox.rows("search q.fa t.fa --top 1", "query target score"), ten[..1]);
    assert_eq!(sandbox.rows("search q.fa t.fa --score-only", "query target score"), ten);
}

#[test]
fn ties_keep_database_order_across_files_and_zero_is_no_hit() {
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", ["AAAA"]))
        .with("a.fa", fasta("a", ["CAAC", "CCCC", "TTT"]))
        .with("b.fa", fasta("b", ["AAA", "AAAA"]));
    let run =
        |flags| sandbox.rows(&format!("search q.fa a.fa b.fa {flags}"), "target strand score");
    assert_eq!(run(""), ["b1 + 8", "a2 - 6", "b0 + 6", "a0 + 4"]);
    assert_eq!(run("--min-score 6"), ["b1 + 8", "a2 - 6", "b0 + 6"]);
    assert_eq!(run("--strand forward --top 2"), ["b1 + 8", "b0 + 6"]);
}

#[test]
fn no_alignment_crosses_from_one_record_into_the_next() {
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", ["CCCCGGGG"]))
        .with("t.fa", fasta("t", ["AAAACCCC", "GGGGTTTT"]));
    assert_eq!(sandbox.rows("search q.fa t.fa", "target cigar"), ["t0 4=", "t1 4="]);
}

#[test]
fn literal_targets_are_numbered() {
    let rows = Sandbox::new().rows("search --literal WLE PLEP WLEP", "query target score");
    assert_eq!(rows, ["query target2 20", "query target1 9"]);
}

#[test]
fn a_name_that_two_targets_share_is_a_warning() {
    let sandbox = Sandbox::new().with("q.fa", ">q\nAC\n").with("t.fa", ">t\nAC\n>u\nA\n>t\nC\n");
    let warning = sandbox.messages("search q.fa t.fa -q", 0);
    assert!(warning.contains("t.fa: line 1: record 't'; t.fa: line 5: record 't'"), "{warning}");
}

#[test]
fn each_filter_applies_before_the_list_is_cut() {
    let query = &family("ACGT", 200, 1)[0];
    let (whole, part) = (query.replace("AC", "AG"), &query[..40]);
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", [query]))
        .with("t.fa", format!(">whole\n{whole}\n>part\n{part}\n>chance\nACGTTGCA\n"));
    let run = |flags: &str| sandbox.rows(&format!("search q.fa t.fa {flags}"), "target");
    assert_eq!(run(""), ["whole", "part", "chance"]);
    assert_eq!(run("--top 1 --min-identity 100"), ["part"]);
    assert_eq!(run("--min-coverage 50%"), ["whole"]);
    assert_eq!(run("--max-evalue 1e-5"), ["whole", "part"]);
    assert_eq!(run("--max-evalue 1e-5 --min-identity 100 --score-only"), ["part"]);
}

#[test]
fn evalues_are_na_without_local_statistics() {
    let (sandbox, line) = (Sandbox::new(), "search --literal ACGTTGCA ACGTTGCA -q");
    let generous = "--match 5 --mismatch 1 --gap 1";
    for (flags, warns) in [("--mode global", false), (generous, true)] {
        let line = format!("{line} {flags}");
        assert_eq!(sandbox.rows(&line, "evalue bitscore"), ["NA NA"]);
        assert!(sandbox.output(&line).ends_with("\tNA\tNA\n"));
        assert_eq!(sandbox.messages(&line, 0).contains("too generous"), warns);
        assert_eq!(sandbox.messages(&format!("{line} --format paf"), 0), "");
        assert!(sandbox.messages(&format!("{line} --max-evalue 1"), 2).contains("--max-evalue"));
    }
    for flags in ["--min-identity 101", "--min-coverage -1", "--max-evalue nan"] {
        assert!(sandbox.messages(&format!("{line} {flags}"), 2).contains("it is not a number"));
    }
}

#[test]
fn a_screened_search_writes_the_rows_of_a_full_scan() {
    let genes: Vec<_> = (1..=6).map(|seed| bases(seed, 600)).collect();
    let worn = |gene: &str, step: usize| -> String {
        let letters = gene.chars().enumerate();
        letters.filter(|(at, _)| at % step != step - 1).map(|(_, letter)| letter).collect()
    };
    let copies =
        |step| genes.iter().zip(10..).map(move |(it, seed)| bases(seed, 3000) + &worn(it, step));
    let genomes = [1000, 40, 12].map(|step| copies(step).collect::<String>());
    let sandbox = Sandbox::new().with("q.fa", fasta("q", &genes)).with("t.fa", fasta("t", genomes));
    let search = |filter: &str| sandbox.output(&format!("search q.fa t.fa --format tsv {filter}"));
    let passes =
        |row: &&str| row.split('\t').nth(3).unwrap().parse().map_or(true, |it: i64| it >= 1000);
    let all = search("");
    let expected: Vec<_> = all.lines().filter(passes).collect();
    assert_eq!((all.lines().count(), expected.len()), (1 + 18, 1 + 12));
    for filter in ["--min-score 1000", "--min-identity 95 --min-coverage 90"] {
        assert_eq!(search(filter).lines().collect::<Vec<_>>(), expected);
    }
}
