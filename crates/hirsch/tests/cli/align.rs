//! Which pairs `align` makes, and of what.

use crate::sandbox::{Sandbox, bases, family, fasta};

fn two_files() -> Sandbox {
    Sandbox::new().with("q.fa", fasta("q", ["ACGT", "GG"])).with("t.fa", fasta("t", ["ACGT", "G"]))
}

#[test]
fn two_files_give_every_pair_or_zipped_pairs() {
    let run = |line| two_files().rows(line, "query target score");
    assert_eq!(run("align q.fa t.fa"), ["q0 t0 8", "q0 t1 -13", "q1 t0 -12", "q1 t1 -3"]);
    assert_eq!(run("align q.fa t.fa --zip"), ["q0 t0 8", "q1 t1 -3"]);
}

#[test]
fn pairs_keep_their_order_across_chunks() {
    let sandbox = two_files().with("s.fa", fasta("s", family("ACGT", 12, 100)));
    let unordered = (0..100).flat_map(|a| (a + 1..100).map(move |b| format!("s{a} s{b}")));
    assert_eq!(sandbox.rows("align s.fa", "query target"), unordered.collect::<Vec<_>>());

    let sandbox = sandbox.with("many.fa", fasta("m", family("ACGT", 12, 30_000)));
    let long_rows = (0..60_000).map(|index| format!("q{} m{}", index / 30_000, index % 30_000));
    assert!(sandbox.rows("align q.fa many.fa", "query target").into_iter().eq(long_rows));
    let zipped = (0..30_000).map(|index| format!("m{index} m{index} 0"));
    let rows = sandbox.rows("align many.fa many.fa --zip", "query target mismatches");
    assert!(rows.into_iter().eq(zipped));
}

#[test]
fn a_pair_gives_the_same_alone_as_after_a_longer_one() {
    let (long, short) = (family("ACGT", 900, 2), family("ACGT", 40, 2));
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", [&long[0], &short[0]]))
        .with("t.fa", fasta("t", [&long[1], &short[1]]));
    let alone = sandbox.rows(&format!("align --literal {} {}", short[0], short[1]), "score cigar");
    assert_eq!(sandbox.rows("align q.fa t.fa --zip", "score cigar")[1..], alone);
}

#[test]
fn standard_input_takes_fastq() {
    let sandbox = two_files();
    let mut command = sandbox.command("align - t.fa --score-only -q");
    let run = command.write_stdin("@r first\nACGT\n+\nIIII\n").assert().success();
    run.stdout("query\ttarget\tscore\nr\tt0\t8\nr\tt1\t-13\n").stderr("");
}

#[test]
fn the_summary_names_the_alphabet_that_was_chosen() {
    let cases = [
        ("acgu ACGT", "(DNA; match 2, mismatch 4, gap 5; "),
        ("MKWL MKW", "(protein; BLOSUM62, gap 10; "),
        ("ACGT ACGT --alphabet protein", "(protein; "),
        ("MKW MKW --iupac", "(DNA; "),
        ("Straße Strasse", "(text; "),
    ];
    for (arguments, expected) in cases {
        let summary = Sandbox::new().messages(&format!("align --literal {arguments}"), 0);
        assert!(summary.starts_with("hirsch: aligned 1 pair in "), "{summary}");
        assert!(summary.contains(expected) && summary.lines().count() == 1, "{summary}");
    }
}

#[test]
fn empty_queries_give_an_empty_table_and_a_warning() {
    let sandbox = two_files().with("none.fa", "");
    for line in ["align none.fa t.fa", "align none.fa", "search none.fa t.fa"] {
        assert!(sandbox.rows(line, "query").is_empty());
        assert!(sandbox.messages(line, 0).contains("warning: none.fa holds no sequences"));
    }
}

#[test]
fn a_long_pair_on_opposite_strands_gets_a_warning() {
    let target = family("ACGT", 6000, 1).remove(0);
    let reversed = String::from_utf8(hirsch_align::reverse_complement(target.as_bytes())).unwrap();
    let sandbox =
        Sandbox::new().with("q.fa", fasta("q", [reversed])).with("t.fa", fasta("t", [target]));
    for (flags, warns) in
        [("", true), ("--format sam", true), ("--strand both", false), ("--strand reverse", false)]
    {
        let messages = sandbox.messages(format!("align q.fa t.fa {flags}").trim(), 0);
        assert_eq!(
            messages.contains("would align better on the reverse strand"),
            warns,
            "{messages}"
        );
    }
}

#[test]
fn infix_mode_is_suggested_from_five_times_the_length_and_1000_letters() {
    for (query, target, warns) in
        [(300, 1500, true), (300, 1499, false), (20, 1000, true), (20, 999, false)]
    {
        let line = format!("align --literal {} {}", bases(1, query), bases(2, target));
        let messages = Sandbox::new().messages(&line, 0);
        assert_eq!(messages.contains("try --mode infix\n"), warns, "{query} {target}: {messages}");
    }
}

#[test]
fn infix_mode_is_suggested_once_and_only_if_no_mode_is_given() {
    // The genes fill several chunks.
    let sandbox = Sandbox::new()
        .with("genes.fa", fasta("gene", (0..5000).map(|seed| bases(seed, 20))))
        .with("genome.fa", fasta("genome", [bases(0, 1000)]));
    let run = |flags: &str| format!("align genes.fa genome.fa {flags}");
    for (flags, warnings) in [
        ("--score-only", 1),
        ("--score-only --quiet", 1),
        ("--format sam", 1),
        ("--score-only --mode global", 0),
        ("--score-only --free-ends query-end", 0),
    ] {
        let messages = sandbox.messages(&run(flags), 0);
        assert_eq!(messages.matches("--mode infix").count(), warnings, "{flags}: {messages}");
    }
    let chosen = sandbox.output(&run("--score-only --mode global"));
    assert_eq!(sandbox.output(&run("--score-only")), chosen);

    let swapped = sandbox.messages("align genome.fa genes.fa --score-only", 0);
    assert!(swapped.contains("--mode infix with the shorter as the query"), "{swapped}");
}
