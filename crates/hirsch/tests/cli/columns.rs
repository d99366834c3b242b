//! `--columns`, and the descriptions of sequences.

use crate::sandbox::{Sandbox, bases};

/// A query, forward and reversed, with a mismatch and two gaps against its target.
fn inputs() -> Sandbox {
    let target = bases(1, 600);
    let query = format!("{}GG{}N{}", &target[100..200], &target[200..250], &target[254..400]);
    let reversed = String::from_utf8(hirsch_align::reverse_complement(query.as_bytes())).unwrap();
    Sandbox::new()
        .with("q.fa", format!(">q1 first query\n{query}\n>q2\n{reversed}\n"))
        .with("t.fa", format!(">t1 the target\n{target}\n"))
}

#[test]
fn naming_the_default_columns_changes_no_byte() {
    let sandbox = inputs();
    for command in [
        "align q.fa t.fa --mode local --strand both",
        "align q.fa t.fa --score-only",
        "search q.fa t.fa",
        "search q.fa t.fa --score-only",
        "find q.fa t.fa -k 9",
        "map t.fa q.fa",
        "distance q.fa t.fa --transcript",
        "distance q.fa t.fa --metric substring --transcript",
    ] {
        let table = sandbox.output(&format!("{command} --format csv"));
        assert_eq!(table.lines().count(), 3, "{command}");
        let header = table.lines().next().unwrap();
        for format in ["tsv", "csv", "jsonl"] {
            let line = format!("{command} --format {format}");
            assert_eq!(
                sandbox.output(&format!("{line} --columns {header}")),
                sandbox.output(&line)
            );
        }
        if !command.contains("distance") && !command.contains("score-only") {
            let line = format!("{command} --format blast6");
            assert_eq!(sandbox.output(&format!("{line} --columns std")), sandbox.output(&line));
        }
    }
}

#[test]
fn every_command_orders_columns_and_reads_descriptions() {
    let sandbox = inputs();
    let columns = "--format csv --columns target_description,qlen,query_description,query,qlen";
    let expected = "target_description,qlen,query_description,query\n\
        the target,299,first query,q1\nthe target,299,,q2\n";
    for command in ["align", "search", "find -k 9", "distance"] {
        assert_eq!(sandbox.output(&format!("{command} q.fa t.fa {columns}")), expected);
    }
    for (command, folder) in [("search", "a"), ("find -k 9", "b")] {
        sandbox.output(&format!("batch {command} q.fa t.fa {columns} --out-dir {folder}"));
        assert_eq!(sandbox.read(&format!("{folder}/t.csv")), expected);
    }
    let (columns, expected) = ("--columns query_description,role", "first query\tprimary\n");
    assert!(sandbox.output(&format!("map t.fa q.fa {columns}")).contains(expected));
    sandbox.output(&format!("batch map t.fa q.fa {columns} --out-dir c"));
    assert!(sandbox.read("c/q.tsv").contains(expected));
}

#[test]
fn blasts_names_keep_blasts_conventions_in_any_format() {
    let columns =
        "qstart,qend,sstart,send,target_start,sstrand,frames,qseq,sseq,query_aligned,frame";
    let line = format!("search --literal AAGGATCgTC CCGACGATCCGG --format csv --columns {columns}");
    let row = "3,10,10,3,2,minus,1/-1,GGATCGTC,GGATCGTC,GAcGATCC,NA";
    assert_eq!(Sandbox::new().output(&line), format!("{columns}\n{row}\n"));
}

#[test]
fn asking_for_evalues_computes_them() {
    let sandbox = inputs();
    for command in ["align q.fa t.fa --mode local", "map t.fa q.fa"] {
        let standard = sandbox.output(&format!("{command} --format blast6"));
        let evalue = standard.split('\t').nth(10).unwrap();
        assert_ne!(evalue, "NA");
        let table = sandbox.output(&format!("{command} --columns evalue"));
        assert_eq!(table.lines().nth(1), Some(evalue));
    }
}

#[test]
fn a_column_that_cannot_be_written_is_refused_before_any_input_is_read() {
    let sandbox = Sandbox::new();
    for (line, message) in [
        (
            "search q t --columns query,nope",
            "unknown column 'nope'; the columns are query, target,",
        ),
        ("search q t --columns ,", "the list of columns is empty"),
        ("search q t --columns query -o x.sam", "the sam format has no columns"),
        ("search q t --columns cigar --score-only", "scores without alignments have no column"),
        ("search q t --columns mapq", "no column 'mapq'"),
        ("align q t --columns upper_bound", "no column 'upper_bound'"),
        ("align q t --columns query --format pair", "the pair format has no columns"),
        (
            "find q t -k 1 --columns score",
            "no column 'score'; the columns are query, target, strand, dis",
        ),
        ("map t q --columns stitle", "mapped reads have no column 'stitle'"),
        ("distance q t --columns transcript", "the columns are query, target, edit, query_length"),
        ("distance q --columns query -o x.phy", "without --columns"),
        ("batch search q t --columns nope --out-dir out", "unknown column 'nope'"),
        ("batch find q t -k 1 --columns nope --out-dir out", "unknown column 'nope'"),
        ("batch map t q --columns nope --out-dir out", "unknown column 'nope'"),
    ] {
        let messages = sandbox.messages(line, 2);
        assert!(messages.contains(message), "{line}: {messages}");
    }
}

#[test]
fn a_description_stays_one_field_of_text() {
    let sandbox = Sandbox::new().with("s.fa", b">s =SUM(A1),\t\"<script>\x1b\xff\nGATTACA\n");
    let row = |format| {
        let line = format!("search s.fa s.fa --columns target_description,qlen --format {format}");
        sandbox.output(&line).lines().last().unwrap().to_owned()
    };
    assert_eq!(row("blast6"), "=SUM(A1), \"<script> \u{fffd}\t7");
    assert_eq!(row("tsv"), "\"'=SUM(A1), \"\"<script> \u{fffd}\"\t7");
    assert_eq!(row("csv"), "\"'=SUM(A1), \"\"<script> \u{fffd}\",7");
    let json: serde_json::Value = serde_json::from_str(&row("jsonl")).unwrap();
    assert_eq!(json["target_description"], "=SUM(A1),\t\"<script>\x1b\u{fffd}");

    sandbox.output("search s.fa s.fa -o hits.html");
    let page = sandbox.read("hits.html");
    assert!(page.contains("=SUM(A1)") && !page.contains("<script>"));
}

#[test]
fn every_page_has_descriptions() {
    let sandbox = inputs();
    for line in ["align q.fa t.fa", "search q.fa t.fa", "find q.fa t.fa -k 9", "map t.fa q.fa"] {
        sandbox.output(&format!("{line} -o page.html"));
        for page in [sandbox.read("page.html"), sandbox.output(&format!("{line} --format html"))] {
            assert!(page.contains("first query"), "{line}");
            assert_eq!(page.contains("the target\""), !line.starts_with("map"), "{line}");
        }
    }
}

#[test]
fn a_summary_has_descriptions_whose_tags_stay_out_of_sam() {
    let sandbox = Sandbox::new().with("s.fa", format!(">s XY:Z:kept\n{}\n", bases(1, 50)));
    for (command, flags) in [("search", ""), ("find", "-k 1")] {
        sandbox
            .output(&format!("batch {command} s.fa s.fa {flags} --format sam --out-dir {command}"));
        assert!(sandbox.read(&format!("{command}/summary.html")).contains("XY:Z:kept"));
        assert!(!sandbox.read(&format!("{command}/s.sam")).contains("XY:Z"));
    }
}

#[test]
fn other_columns_make_a_batch_run_again() {
    let sandbox = inputs();
    let run = |columns| {
        sandbox.messages(&format!("batch search q.fa t.fa --columns {columns} --out-dir out"), 0)
    };
    assert!(run("query").contains("1 done") && run("query").contains("1 up to date"));
    assert!(run("stitle").contains("1 done"));
    assert_eq!(sandbox.read("out/t.blast6"), "t1 the target\n".repeat(2));
}

#[test]
fn shards_together_have_the_rows_of_a_whole_run() {
    let (sandbox, line) = (inputs(), "search q.fa t.fa --columns std,stitle");
    let shards = [1, 2].map(|shard| sandbox.output(&format!("{line} --shard {shard}/2")));
    assert_eq!(shards.concat(), sandbox.output(line));
}
