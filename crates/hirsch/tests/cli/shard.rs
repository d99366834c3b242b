//! `--shard`: the shards together write a single run's records.

use std::fs;

use crate::sandbox::{Sandbox, family, fasta};

fn sandbox() -> Sandbox {
    let relatives = family("ACGT", 120, 14);
    let (queries, targets) = relatives.split_at(7);
    Sandbox::new()
        .with("q.fa", fasta("q", queries))
        .with("t.fa", fasta("t", targets))
        .with("p.fa", fasta("p", queries.iter().map(|query| &query[40..60])))
}

fn records(output: &str) -> Vec<&str> {
    output.lines().filter(|line| !line.starts_with('@') && !line.starts_with("query\t")).collect()
}

/// Checks that each of three shards writes, in order, the records of a single run whose `column`
/// names one of its own queries. A name is a letter and the query's rank.
fn assert_dealt(sandbox: &Sandbox, line: &str, column: usize) {
    let whole = sandbox.output(line);
    let rank =
        |record: &str| record.split('\t').nth(column).unwrap()[1..].parse::<usize>().unwrap();
    for index in 0..3 {
        let mut expected = records(&whole);
        expected.retain(|record| rank(record) % 3 == index);
        assert!(!expected.is_empty(), "{line}");
        let shard = sandbox.output(&format!("{line} --shard {}/3", index + 1));
        assert_eq!(records(&shard), expected, "{line}");
    }
}

#[test]
fn queries_are_dealt_out_in_turn() {
    let sandbox = sandbox();
    for line in [
        "align q.fa t.fa",
        "align q.fa",
        "align q.fa t.fa --zip",
        "align q.fa t.fa --all-optimal 2",
        "search q.fa t.fa --top 3",
        "map t.fa q.fa --secondary 2",
    ] {
        for format in ["tsv", "blast6", "paf", "sam"] {
            assert_dealt(&sandbox, &format!("{line} --format {format}"), 0);
        }
    }
}

#[test]
fn find_deals_out_texts_across_files_but_patterns_for_sam() {
    let more = fasta("t", family("ACGT", 120, 2)).replace("t0", "t7").replace("t1", "t8");
    let sandbox = sandbox().with("u.fa", more);
    assert_dealt(&sandbox, "find p.fa t.fa u.fa -k 5", 1);
    assert_dealt(&sandbox, "find p.fa t.fa u.fa -k 5 --format sam", 0);
}

#[test]
fn mates_stay_together_and_share_the_whole_input_s_insert_size() {
    let genome = family("ACGT", 30_000, 1).remove(0);
    let complement = |base| char::from(b"TGCA"["ACGT".find(base).unwrap()]);
    // The last shard's fragments are longer, so by itself it would learn another size.
    let pair = |rank: usize| {
        let fragment = &genome[rank * 40..][..if rank % 3 == 2 { 700 } else { 300 } + rank % 20];
        [fragment[..80].to_owned(), fragment.chars().rev().take(80).map(complement).collect()]
    };
    let pairs: Vec<_> = (0..600).map(pair).collect();
    let both = |(rank, [a, b]): (_, &[String; 2])| format!(">r{rank}\n{a}\n>r{rank}\n{b}\n");
    let sandbox = Sandbox::new()
        .with("g.fa", fasta("g", [&genome]))
        .with("1.fa", fasta("r", pairs.iter().map(|pair| &pair[0])))
        .with("2.fa", fasta("r", pairs.iter().map(|pair| &pair[1])))
        .with("12.fa", pairs.iter().enumerate().map(both).collect::<String>());
    assert_dealt(&sandbox, "map g.fa 1.fa 2.fa", 0);
    assert_dealt(&sandbox, "map g.fa 12.fa --interleaved", 0);
    let learned = |line| {
        let summary = sandbox.messages(line, 0);
        let size = summary.split_once("insert size").unwrap().1.split_whitespace().next();
        size.unwrap().to_owned()
    };
    assert_eq!(learned("map g.fa 1.fa 2.fa --shard 3/3"), learned("map g.fa 1.fa 2.fa"));
}

#[test]
fn the_alphabet_is_that_of_the_whole_input() {
    let proteins = family("ACDEFGHIKLMNPQRSTVWY", 200, 2);
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("q", [&proteins[0], "GATTACAGATTACAGATTACA", &proteins[1]]))
        .with("t.fa", fasta("t", &proteins));
    // By itself, the second query would be refused as DNA against protein.
    assert_dealt(&sandbox, "align q.fa t.fa --format tsv", 0);
}

#[test]
fn a_compressed_pipe_is_split_as_a_file_is() {
    let sandbox = sandbox();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, &fs::read(sandbox.path("q.fa")).unwrap()).unwrap();
    let expected = sandbox.output("search q.fa t.fa --shard 2/3");
    let mut command = sandbox.command("search - t.fa --shard 2/3");
    command.write_stdin(encoder.finish().unwrap()).assert().success().stdout(expected);
}

#[test]
fn a_shard_without_queries_writes_the_header_alone() {
    let sandbox = sandbox();
    for line in ["align q.fa", "search q.fa t.fa", "find p.fa t.fa -k 1", "map t.fa q.fa"] {
        for (format, start) in [("tsv", "query\t"), ("sam", "@HD")] {
            let output = sandbox.output(&format!("{line} --format {format} --shard 9/9"));
            assert!(output.starts_with(start) && records(&output).is_empty(), "{line}: {output}");
        }
    }
}

#[test]
fn broken_input_fails_every_shard() {
    let sandbox = sandbox().with("short.fa", ">a\nACGT\n>b\nACGT\n");
    for shard in 1..=3 {
        let line = format!("align q.fa short.fa --zip --shard {shard}/3");
        assert!(sandbox.messages(&line, 1).contains("no partner"));
    }
}

#[test]
fn bad_shards_and_pages_are_refused() {
    let sandbox = sandbox();
    for shard in ["0/3", "4/3", "1/0", "2", "1/2/3", "a/b", "1/99999999999999999999"] {
        let message = sandbox.messages(&format!("align q.fa --shard {shard}"), 2);
        assert!(message.contains("I from 1 to N"), "{message}");
    }
    for line in ["align q.fa", "search q.fa t.fa", "find p.fa t.fa -k 1", "map t.fa q.fa"] {
        let message = sandbox.messages(&format!("{line} --shard 1/2 -o page.html"), 2);
        assert!(message.contains("cannot be merged") && !sandbox.path("page.html").exists());
    }
}
