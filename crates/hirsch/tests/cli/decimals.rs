//! Scores with decimals, in every command and format that shows a score.

use crate::sandbox::{Sandbox, bases, family, fasta};

const QUARTERS: &str = "--match 0.75 --mismatch 1.5 --gap-open 1.25 --gap 0.5";
const TIMES_FOUR: &str = "--match 3 --mismatch 6 --gap-open 5 --gap 2";

/// A read of 101 bases that scores 75.75 in `g.fa` under [`QUARTERS`], and relatives in `f.fa`.
fn inputs() -> Sandbox {
    let genome = bases(1, 3000);
    Sandbox::new()
        .with("r.fa", fasta("r", [&genome[100..201]]))
        .with("g.fa", fasta("g", [genome]))
        .with("f.fa", fasta("f", family("ACGT", 90, 4)))
}

#[test]
fn tables_are_those_of_the_whole_multiple_with_each_score_divided() {
    let sandbox = inputs();
    let cases = [
        ("align f.fa", "score", "cigar"),
        ("align f.fa g.fa --score-only", "score", "target"),
        ("align f.fa --score-only --columns score,query", "score", "query"),
        ("search f.fa f.fa", "score", "target cigar evalue bitscore"),
        (
            "search r.fa g.fa --seeded --columns score,upper_bound,cigar",
            "score upper_bound",
            "cigar",
        ),
        ("map g.fa r.fa", "score upper_bound whole_score", "cigar mapq"),
        (
            "map g.fa r.fa --columns whole_score,upper_bound,evalue",
            "whole_score upper_bound",
            "evalue",
        ),
    ];
    for (command, scores, others) in cases {
        let rows = |scoring, columns| sandbox.rows(&format!("{command} {scoring}"), columns);
        assert_eq!(rows(QUARTERS, others), rows(TIMES_FOUR, others), "{command}");
        for column in scores.split(' ') {
            let divided = |score: &String| (score.parse::<f64>().unwrap() / 4.0).to_string();
            let expected: Vec<_> = rows(TIMES_FOUR, column).iter().map(divided).collect();
            assert!(!expected.is_empty(), "{command}");
            assert_eq!(rows(QUARTERS, column), expected, "{command}");
        }
    }
}

#[test]
fn every_report_shows_the_scores_as_given() {
    let sandbox = inputs();
    let settings = "match 0.75, mismatch 1.5, gap open 1.25, gap 0.5";
    let cases: [(&str, &[&str]); 7] = [
        ("search r.fa g.fa --format csv", &[",+,75.75,"]),
        ("search r.fa g.fa --format jsonl", &["\"score\":75.75,"]),
        (
            "search r.fa g.fa --format pair",
            &[settings, "Gap_penalty: 1.75\n", "Extend_penalty: 0.5\n", "Score: 75.75\n"],
        ),
        (
            "search r.fa g.fa --format html --min-score 20.5",
            &[settings, "<b>75.75</b>", "\"score\":75.75", "at least 20.5<"],
        ),
        ("map g.fa r.fa --format html --min-score 20.5", &["\"score\":75.75", "at least 20.5<"]),
        (
            "explain --literal GATC GAC",
            &[settings, "= 0.75 if a matches b, else -1.5", "-1.75", "The score is 0.5,"],
        ),
        ("explain --literal GATC GAC --format html", &["<b>0.5</b> score", "-1.75</td>"]),
    ];
    for (command, parts) in cases {
        let output = sandbox.output(&format!("{command} {QUARTERS}"));
        for part in parts {
            assert!(output.contains(part), "`{command}` lacks {part}");
        }
    }
}

#[test]
fn a_minimum_score_is_in_the_users_scale() {
    let sandbox = inputs();
    for command in ["search r.fa g.fa", "map g.fa r.fa"] {
        let finds = |scoring, least| {
            let line = format!("{command} {scoring} --min-score {least} --format tsv");
            sandbox.output(&line).contains("\t101=")
        };
        let minima = ["75.74", "75.75", "75.76", "2147483647"];
        assert_eq!(minima.map(|least| finds(QUARTERS, least)), [true, true, false, false]);
        assert_eq!(["201.5", "202", "202.01"].map(|least| finds("", least)), [true, true, false]);
        let refused = sandbox.messages(&format!("{command} --min-score 75.755"), 2);
        assert!(refused.contains("more than two decimals"));
    }
}

#[test]
fn summaries_show_the_scores_as_given_also_when_a_batch_is_reused() {
    let sandbox = inputs();
    let search = format!("r.fa g.fa --seeded {QUARTERS}");
    let bound = sandbox.rows(&format!("search {search} --columns upper_bound"), "upper_bound");
    let statement = format!("scores over {}", bound[0]);
    assert!(sandbox.messages(&format!("search {search}"), 0).contains(&statement));
    for _ in 0..2 {
        let messages = sandbox.messages(&format!("batch search {search} --out-dir out"), 0);
        assert!(messages.contains(&statement), "{messages}");
        assert!(sandbox.read("out/summary.tsv").contains("\t75.75\t"));
        assert!(sandbox.read("out/summary.html").contains("score 75.75,"));
    }
}

#[test]
fn formats_with_an_integer_score_refuse_decimals_before_writing() {
    let sandbox = inputs();
    for format in ["sam", "bam", "paf"] {
        let refusal = format!("the {format} format holds only whole scores");
        for command in ["align r.fa g.fa", "search r.fa g.fa", "map g.fa r.fa"] {
            let line = format!("{command} --format {format} --gap");
            sandbox.command(&format!("{line} 2.5")).assert().code(2).stdout("");
            assert!(sandbox.messages(&format!("{line} 2.5 -o refused"), 2).contains(&refusal));
            assert!(!sandbox.path("refused").exists());
            sandbox.output(&format!("{line} 2.00 -o written"));
        }
        for command in ["search r.fa g.fa", "map g.fa r.fa"] {
            let line = format!("batch {command} --format {format} --gap 2.5 --out-dir out");
            assert!(sandbox.messages(&line, 2).contains(&refusal));
            assert!(!sandbox.path("out").exists(), "{line}");
        }
    }
}

#[test]
fn flags_and_matrix_files_take_two_decimals_within_the_limit() {
    let table = |entry| format!("  A C -\nA {entry} -1 -0.3\nC -1 1 -2\n- -0.3 -2 0\n");
    let sandbox = Sandbox::new().with("two.mat", table("1.01")).with("three.mat", table("1.001"));
    let line = |flags| format!("align --literal AAC AC --alphabet dna {flags}");
    let accepted = [
        ("--matrix two.mat", "1.71"),
        ("--gap 4.01", "-0.01"),
        ("--gap 1e1", "-6"),
        ("--match 100 --gap 0.01", "199.99"),
    ];
    for (flags, score) in accepted {
        assert_eq!(sandbox.rows(&line(flags), "score"), [score]);
    }
    assert!(sandbox.messages(&line("--gap 4.001"), 2).contains("more than two decimals"));
    assert!(sandbox.messages(&line("--match 101 --gap 0.01"), 2).contains("beyond ±100,"));
    let refused = sandbox.messages(&line("--matrix three.mat"), 1);
    assert!(refused.contains("line 2: the score '1.001' has more than two decimals"), "{refused}");
}

#[test]
fn the_emboss_preset_scores_either_alphabet_and_is_named() {
    let sandbox = Sandbox::new();
    // Each pair has one gap of two letters, which costs 10.5.
    let cases = [("GATTCCACAG GATTACAG", "EDNAFULL", "29.5"), ("WWEEHH WWHH", "BLOSUM62", "27.5")];
    for (pair, matrix, score) in cases {
        let line = format!("align --literal {pair} --preset emboss");
        assert_eq!(sandbox.rows(&line, "score"), [score]);
        let named = format!("preset emboss: {matrix}, gap open 9.5, gap 0.5");
        assert!(sandbox.messages(&line, 0).contains(&named));
        assert!(sandbox.output(&format!("{line} --format html")).contains(&named));
    }
    let whole = "align --literal WWEEHH WWHH --preset emboss --gap-open 9 --gap 1 --format paf";
    assert!(sandbox.output(whole).contains("AS:i:27"));
}
