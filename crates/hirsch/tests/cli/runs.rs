//! `batch map` on a sequencer's folders, and on sheets that list a sample's lanes.

use std::collections::BTreeSet;

use crate::sandbox::{Sandbox, bases, fasta};

const GROUPS: &str = r"-R @RG\tID:{sample}.{lane}\tSM:{sample}";

/// Three reads that are named after `tag`. Those of a file with `R2` in its name are mates.
fn add(sandbox: &Sandbox, file: &str, tag: &str) {
    let genome = bases(1, 3000);
    let read = |start: usize| match file.contains("R2") {
        true => hirsch_align::reverse_complement(&genome.as_bytes()[start + 300..start + 400]),
        false => genome.as_bytes()[start..start + 100].to_vec(),
    };
    let reads = [2000, 0, 900].map(|start| String::from_utf8(read(start)).unwrap());
    sandbox.write(file, fasta(&format!("{tag}:"), reads));
}

fn with_files(files: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new().with("g.fa", fasta("chr", [bases(1, 3000)]));
    files.iter().for_each(|file| add(&sandbox, file, "r"));
    sandbox
}

fn illumina() -> Sandbox {
    let sandbox = with_files(&[]);
    for sample in ["liver_S1", "blank_S2", "Undetermined_S0"] {
        for (lane, read) in
            ["L002", "L001"].iter().flat_map(|lane| ["R1", "R2", "I1"].map(|read| (lane, read)))
        {
            add(&sandbox, &format!("run/{sample}_{lane}_{read}_001.fa"), lane);
        }
    }
    sandbox
}

/// Each lane as `sample lane file...`.
fn listed(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let lines = sandbox.output(&format!("batch map g.fa {arguments} --list"));
    let words = |line: &str| {
        let lane: serde_json::Value = serde_json::from_str(line).unwrap();
        let words =
            [&lane["sample"], &lane["lane"]].into_iter().chain(lane["files"].as_array().unwrap());
        Vec::from_iter(words.map(|word| word.as_str().unwrap().rsplit('/').next().unwrap()))
            .join(" ")
    };
    lines.lines().map(words).collect()
}

fn records(sam: &str) -> Vec<&str> {
    sam.lines().filter(|line| !line.starts_with('@')).collect()
}

#[test]
fn a_samples_lanes_are_mapped_in_turn_each_with_its_group() {
    let sandbox = illumina();
    let line = format!("batch map g.fa run --run --insert-size 400,40 {GROUPS} --out-dir out");
    let messages = sandbox.messages(&line, 0);
    assert_eq!(messages.matches("skipped 10 entries").count(), 1, "{messages}");
    assert!(messages.contains("of 2 samples, 2 done") && !messages.contains("warning"));
    let alone = ["L001", "L002"].map(|lane| {
        let files = format!("run/liver_S1_{lane}_R1_001.fa run/liver_S1_{lane}_R2_001.fa");
        let group = GROUPS.replace("{sample}", "liver").replace("{lane}", lane);
        sandbox.output(&format!("map g.fa {files} --insert-size 400,40 {group}"))
    });
    let sam = sandbox.read("out/liver.sam");
    assert_eq!(records(&sam), records(&alone.concat()));
    assert!(sam.contains("@RG\tID:liver.L001\tSM:liver\n@RG\tID:liver.L002\tSM:liver\n@PG"));

    // One more lane redoes its sample alone, and is warned of for lacking mates.
    add(&sandbox, "run/more/liver_S1_L003_R1_001.fa", "L003");
    let messages = sandbox.messages(&line, 0);
    assert!(messages.contains("1 done, 1 up to date") && messages.contains("no file of mates"));
    assert!(messages.contains("from several folders for 1 sample, such as liver"));
    assert_eq!(records(&sandbox.read("out/liver.sam")).len(), 15);
}

#[test]
fn a_group_without_the_lane_stands_once_and_an_id_without_it_is_refused() {
    let sandbox = illumina();
    sandbox.output(r"batch map g.fa run --run -R @RG\tID:{sample} --out-dir out");
    let sam = sandbox.read("out/blank.sam");
    assert_eq!(["\n@RG", "\tRG:Z:blank\n"].map(|text| sam.matches(text).count()), [1, 12]);
    let line = r"batch map g.fa run --run -R @RG\tID:{sample}\tPU:{lane} --out-dir out";
    assert!(sandbox.messages(line, 2).contains("the ID needs it too"));
}

#[test]
fn without_the_flag_each_lane_is_a_sample_with_one_notice() {
    let sandbox = illumina();
    let messages = sandbox.messages("batch map g.fa run --out-dir out", 0);
    assert_eq!(messages.matches("--run joins").count(), 1, "{messages}");
    assert!(messages.contains("of 6 samples") && sandbox.path("out/liver_S1_L002.sam").exists());
    for (files, is_advised) in [
        (["in/a_S1_L001_R1_001.fa", "in/b_S2_L001_R1_001.fa"], false),
        (["barcode01/x_0.fa", "barcode01/x_3.fa"], true),
    ] {
        let line = format!("batch map g.fa {} --out-dir out", files.join(" "));
        assert_eq!(with_files(&files).messages(&line, 0).contains("--run joins"), is_advised);
    }
    let sandbox = with_files(&["pass/barcode01/x_0.fa"]);
    assert!(sandbox.messages("batch map g.fa pass --out-dir out", 1).contains("--run"));
}

#[test]
fn a_barcodes_files_are_one_sample_in_the_order_of_their_numbers() {
    let sandbox = with_files(&[
        "run/fastq_pass/barcode01/x_10.fa",
        "run/fastq_pass/barcode01/x_2.fa",
        "run/fastq_pass/patient/x_0.fa",
        "run/fastq_pass/unclassified/x_0.fa",
        "run/fastq_fail/barcode01/x_0.fa",
        "run/bam_pass/barcode01/x_0.fa",
        "run/other/notes.fa",
        "run/kit_unclassified.fa",
        "run/kit_barcode05.fa",
        "plain/fastq_pass/x_0.fa",
        "plain/fastq_pass/x_1.fa",
    ]);
    let barcode = ["barcode01 1 x_2.fa", "barcode01 1 x_10.fa"];
    let others = ["patient 1 x_0.fa", "kit_barcode05 1 kit_barcode05.fa"];
    assert_eq!(listed(&sandbox, "--run run"), [barcode, others].concat());
    assert_eq!(listed(&sandbox, "--run run/fastq_pass/barcode01/"), barcode);
    assert_eq!(listed(&sandbox, "--run plain"), ["plain 1 x_0.fa", "plain 1 x_1.fa"]);
    // Failed reads are mapped if they are asked for.
    assert_eq!(listed(&sandbox, "--run run/fastq_fail"), ["barcode01 1 x_0.fa"]);
    let messages = sandbox.messages("batch map g.fa --run run --out-dir run/out", 0);
    assert!(messages.contains("skipped 4 entries") && messages.contains("known sample: notes.fa"));
    assert!(
        sandbox.messages("batch map g.fa --run run --out-dir other", 0).contains("of 3 samples")
    );
}

#[test]
fn files_that_may_be_different_samples_are_not_joined() {
    let twins = with_files(&["in/a/x_S1_R1_001.fa", "in/b/x_S2_R1_001.fa", "in/y_S3_R1_001.fa"]);
    let names = listed(&twins, "--run in")
        .into_iter()
        .map(|lane| lane[..lane.find(' ').unwrap()].to_owned());
    assert_eq!(Vec::from_iter(names), ["x_S1", "x_S2", "y"]);
    for (files, status, cause) in [
        (["in/a/barcode01/x.fa", "in/b/barcode01/x.fa"], 2, "would share the report"),
        (["in/a/x_S1_L001_R1_001.fa", "in/b/x_S1_L001_R1_001.fa"], 2, "may be copies"),
        (["in/x_S1_L001_R1_001.fa", "in/x_S1_L001_R3_001.fa"], 2, "a third read"),
        (["in/Undetermined_S0_R1_001.fa", "in/unclassified/x.fa"], 1, "no sample's reads"),
    ] {
        let messages = with_files(&files).messages("batch map g.fa --run in --out-dir out", status);
        assert!(messages.contains(cause), "{messages}");
    }
}

#[test]
#[cfg(unix)]
fn a_link_back_up_the_run_adds_no_reads() {
    let sandbox = with_files(&["in/barcode01/x.fa"]);
    std::os::unix::fs::symlink("..", sandbox.path("in/barcode01/up")).unwrap();
    assert_eq!(listed(&sandbox, "--run in"), ["barcode01 1 x.fa"]);
}

#[test]
fn a_broken_lane_fails_its_sample_and_is_named() {
    let sandbox = illumina().with("run/liver_S1_L002_R2_001.fa", ">L002:0\nACGT\n>other\nACGT\n");
    let messages = sandbox.messages("batch map g.fa run --run --sort --out-dir out", 1);
    assert!(messages.contains("liver: the reads are out of step") && messages.contains("L002_R2"));
    let names = sandbox.path("out").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let expected = ".hirsch blank.bam blank.bam.bai hirsch_mqc.json summary.html summary.tsv";
    assert_eq!(BTreeSet::from_iter(names), expected.split(' ').map(Into::into).collect());
}

#[test]
fn rows_of_one_name_are_one_sample_however_the_sheet_was_saved() {
    let utf16 = "\u{feff}sample\tpath\r\nx\tb.fa\r\ny\ta.fa\r\nx\ta.fa\r\n".encode_utf16();
    let sheets: [Vec<u8>; 4] = [
        "x,b.fa\ny,a.fa\nx,a.fa".into(),
        "\u{feff}Sample;Path;Mate\r\n\"x\";b.fa;\r\n;;\r\ny;a.fa;\r\nx ; a.fa;\r\n".into(),
        "Run of May\r\rfastq_1,lane,sample\rb.fa,1,x\ra.fa,,y\ra.fa,2,x\r".into(),
        utf16.flat_map(u16::to_le_bytes).collect(),
    ];
    for sheet in sheets {
        let sandbox = with_files(&["a.fa", "b.fa"]).with("sheet", sheet);
        assert_eq!(listed(&sandbox, "--sheet sheet"), ["x 1 b.fa", "x 2 a.fa", "y 1 a.fa"]);
    }
    let accents = with_files(&[]).with("sheet", "\u{e9},a.fa\ne\u{301},b.fa");
    assert_eq!(listed(&accents, "--sheet sheet"), ["\u{e9} 1 a.fa", "\u{e9} 2 b.fa"]);
}

#[test]
fn a_sheets_lanes_are_named_by_a_column_a_file_or_a_place() {
    let lane = "x_S1_L001_R1_001.fa";
    let files = [&format!("a/{lane}"), &format!("b/{lane}"), "c.fa", "d.fa", "barcode07/n_0.fa"];
    let rows =
        format!("sample,path,lane\nx,a/{lane}\nx,b/{lane}\nx,c.fa,top-up\nx,d.fa\ny,barcode07");
    let sandbox = with_files(&files).with("sheet", &rows);
    let labels = [
        &format!("x L001 {lane}"),
        &format!("x L001.2 {lane}"),
        "x top-up c.fa",
        "x 4 d.fa",
        "y 1 n_0.fa",
    ];
    assert_eq!(listed(&sandbox, "--sheet sheet"), labels);
    for (row, cause) in [("x,./c.fa", "line 7: the sample has"), (r"z,c.fa,1\tSM:x", "backslash")] {
        sandbox.write("sheet", format!("{rows}\n{row}"));
        let line = format!("batch map g.fa --sheet sheet {GROUPS} --out-dir out");
        assert!(sandbox.messages(&line, 1).contains(cause));
    }
}

#[test]
fn the_page_puts_a_sample_that_went_wrong_first() {
    let sandbox = with_files(&["in/a.fa", "in/b.fa"])
        .with("in/z<.fa", fasta("r", [bases(7, 100), bases(8, 100)]));
    sandbox.output("batch map g.fa in --out-dir out");
    let page = sandbox.read("out/summary.html");
    assert!(
        page.contains("1 sample stands out")
            && page.contains("Mapped: <b>0.00%</b>, against 100.00%")
    );
    assert!(
        page.find("title=\"z&#60;\"").unwrap() < page.find("title=\"a\"").unwrap()
            && !page.contains("z<")
    );
}

#[test]
fn no_sample_is_lost_or_doubled_without_a_word() {
    let sandbox = with_files(&["run/barcode01/x_0.fa", "run/barcode01/all.fa"]);
    for folder in ["barcode02", "barcode03"] {
        std::fs::create_dir(sandbox.path("run").join(folder)).unwrap();
    }
    sandbox.output("map g.fa run/barcode01/x_0.fa -o run/barcode02/aligned.bam");
    let messages = sandbox.messages("batch map g.fa run --run --out-dir out", 1);
    for words in
        ["start with the same read", "error: barcode02", "sample: barcode03", "6 of 6 reads"]
    {
        assert!(messages.contains(words), "{words}: {messages}");
    }
}

#[test]
fn usual_mistakes_are_named() {
    let sandbox = with_files(&["a_R1.fa", "a_R2.fa", "run/b.fa", "run/x/c_S1_R1_001.fa"])
        .with("empty/notes", "");
    for (sheet, status, words) in [
        ("a,a_R1.fa\na,a_R2.fa", 0, "put them in one row"),
        ("a,a_R1.fa,a_R1.fa", 0, "its own file of mates"),
        ("a,a_R1.fa\nb,empty", 1, "1 of 2 samples failed"),
        ("[Header]\nDate,1\n[Data]\nSample_ID,index\na,ACGT", 1, "an instrument's sheet"),
        ("flow_cell_id,kit,alias\nFAX1,SQK,a", 1, "an instrument's sheet"),
    ] {
        sandbox.write("sheet", sheet);
        let messages = sandbox.messages("batch map g.fa --sheet sheet --out-dir out", status);
        assert!(messages.contains(words), "{messages}");
    }
    assert!(sandbox.messages("batch map g.fa run --out-dir out", 0).contains("only --run reads"));
    assert!(sandbox.messages("batch map run g.fa --out-dir out", 1).contains("comes first"));
}
