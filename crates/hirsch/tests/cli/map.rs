//! `hirsch map` of single reads.

use std::fs;

use hirsch_align::reverse_complement;

use crate::sam::{from_bam, records};
use crate::sandbox::{Sandbox, family, fasta};

/// Fixed pseudo-random bases: about `length` of them.
pub(crate) fn genome(length: usize) -> String {
    family("ACGT", length, 1).remove(0)
}

pub(crate) fn reversed(letters: &str) -> String {
    String::from_utf8(reverse_complement(letters.as_bytes())).unwrap()
}

/// These fields of each record of a run, counted from 0, and then the `tags` that it has.
pub(crate) fn picked(sandbox: &Sandbox, line: &str, columns: &[usize], tags: &str) -> Vec<String> {
    let pick = |record: &String| {
        let fields: Vec<_> = record.split(' ').collect();
        let tags = fields[11..].iter().filter(|field| tags.contains(&field[..2]));
        columns.iter().map(|&it| fields[it]).chain(tags.copied()).collect::<Vec<_>>().join(" ")
    };
    records(&sandbox.output(line)).iter().map(pick).collect()
}

/// Two records, and reads of each strand, of nothing, and without letters.
pub(crate) fn sample() -> Sandbox {
    let genome = genome(2000);
    let reads = [&genome[100..160], &reversed(&genome[1200..1260]), &"N".repeat(60), ""];
    Sandbox::new()
        .with("g.fa", fasta("g", [&genome[..1000], &genome[1000..]]))
        .with("r.fa", fasta("r", reads))
}

#[test]
fn every_read_has_a_record_with_its_bound() {
    let sandbox = sample();
    assert_eq!(
        picked(&sandbox, "map g.fa r.fa", &[0, 1, 2, 3, 4, 5], "AS NM MD ub"),
        [
            "r0 0 g0 101 60 60M AS:i:120 NM:i:0 MD:Z:60 ub:i:120",
            "r1 16 g1 201 60 60M AS:i:120 NM:i:0 MD:Z:60 ub:i:120",
            "r2 4 * 0 0 * ub:i:0",
            "r3 4 * 0 0 * ub:i:0",
        ]
    );
    let summary = "mapped 2 of 4 reads (2 proven optimal, 2 proven unmappable, 0 left open) in";
    assert!(sandbox.messages("map g.fa r.fa", 0).contains(summary));
}

#[test]
fn the_other_formats_show_the_mapped_reads() {
    let sandbox = sample();
    let paf = sandbox.output("map g.fa r.fa --format paf").replace('\t', " ");
    assert!(paf.starts_with("r0 60 0 60 + g0 1000 100 160 60 60 60 AS:i:120 NM:i:0 tp:A:P "));
    assert!(paf.lines().map(|line| line.ends_with(" ub:i:120 cg:Z:60M")).eq([true, true]));
    assert_eq!(
        sandbox.rows("map g.fa r.fa", "query strand target_start"),
        ["r0 + 100", "r1 - 200"]
    );
    for (format, part) in
        [("blast6", "e-"), ("bed", "g1\t200\t260"), ("pair", "||||"), ("html", "r1")]
    {
        assert!(
            sandbox.output(&format!("map g.fa r.fa --format {format}")).contains(part),
            "{format}"
        );
    }
}

#[test]
fn the_flags_reach_the_mapper() {
    let run = |flags| {
        let line = format!("map --literal CCGACGATCCGGTTAGCA AAGGATCGTC {flags}");
        picked(&Sandbox::new(), &line, &[1, 5], "AS")
    };
    assert_eq!(run("--min-score 17"), ["4 *"]);
    assert_eq!(run("--min-score 16 --eqx"), ["16 8=2S AS:i:16"]);
    assert_eq!(run("--min-score 16 --strand forward"), ["4 *"]);
    assert_eq!(run("--min-score 1 --mode infix --match 3 --exhaustive"), ["16 8M2D2M AS:i:20"]);
}

#[test]
fn repeats_have_no_quality_and_share_their_reads() {
    let genome = genome(300);
    let sandbox = Sandbox::new()
        .with("g.fa", fasta("g", [&genome; 3]))
        .with("r.fa", fasta("r", [&genome[50..110]; 90]));
    let primaries = picked(&sandbox, "map g.fa r.fa", &[2, 4], "XS");
    for copy in ["g0 0 XS:i:120", "g1 0 XS:i:120", "g2 0 XS:i:120"] {
        assert!(primaries.iter().filter(|&it| it == copy).count() >= 15, "{copy}");
    }
    let flags = picked(&sandbox, "map g.fa r.fa --secondary 1", &[1], "ub");
    assert_eq!(flags, ["0 ub:i:120", "256"].repeat(90));
}

#[test]
fn read_groups_and_comments_become_tags_that_noodles_writes_alike() {
    let letters = &genome(2000)[100..160];
    let tags = "BC:Z:AC GT\tML:B:C,1,255\tqs:f:1.5\tch:i:-7\tst:A:+\tXH:H:1F";
    let reads = format!(">a {tags}\tRG:Z:old\n{letters}\n>b 1:N:0:ACGT NM:i:9\nNN\n");
    let (sandbox, line) = (sample().with("r.fa", reads), r"map g.fa r.fa -R @RG\tID:x\tSM:y");
    assert!(!sandbox.output(line).contains("BC:Z"));

    let line = format!("{line} --copy-comment");
    let sam = sandbox.output(&line);
    assert!(sam.contains("\n@RG\tID:x\tSM:y\n") && sam.contains(&format!("\tRG:Z:x\t{tags}\n")));
    assert!(sam.ends_with("\tub:i:0\tRG:Z:x\n"));
    let warning = sandbox.messages(&format!("{line} -o out.bam"), 0);
    assert!(warning.contains("r.fa: line 3: record 'b': --copy-comment leaves out"));
    assert_eq!(records(&from_bam(&fs::read(sandbox.path("out.bam")).unwrap())), records(&sam));
}

#[test]
fn bad_flags_are_refused_before_any_file_is_read() {
    for (flags, cause) in [
        ("-R ID:x", "does not start with @RG"),
        (r"-R @RG\tSM:y", "has no ID"),
        (r"-R @RG\tID:x\tID:y", "has ID twice"),
        (r"-R @RG\tID:x\tsample", "'sample'"),
        ("--mode global", "local, infix"),
        ("--matrix EDNAFULL", "mapping needs"),
        ("--alphabet protein", "only nucleotides"),
        ("--insert-size 300,30", "needs pairs"),
        ("--interleaved --insert-size 300", "two integers"),
        ("mates.fq --interleaved", "cannot be used with"),
    ] {
        let message = Sandbox::new().messages(&format!("map none.fa none.fq {flags}"), 2);
        assert!(message.contains(cause), "{flags}: {message}");
    }
}

#[test]
fn bad_inputs_are_named() {
    let late = format!(">a\n{0}\n>b\n{0}\nACEG\n", genome(200));
    let sandbox = sample()
        .with("empty.fa", "")
        .with("twice.fa", ">a\nACGT\n>a\nGGCC\n")
        .with("protein.fa", ">p\nMKVLEEFLIQPWELLSEKQFPIIE\n")
        .with("late.fa", late);
    for (files, cause) in [
        ("none.fa r.fa", "none.fa"),
        ("empty.fa r.fa", "empty.fa holds no sequences"),
        ("twice.fa r.fa", "two records are named 'a' (line 1; line 3)"),
        ("protein.fa r.fa", "protein.fa looks like protein"),
        ("g.fa protein.fa", "protein.fa looks like protein"),
        ("late.fa r.fa", "late.fa: line 5: record 'b'"),
        ("g.fa late.fa", "late.fa: line 5: record 'b'"),
    ] {
        let message = sandbox.messages(&format!("map {files} -o out.sam"), 1);
        assert!(message.contains(cause) && !sandbox.path("out.sam").exists(), "{files}: {message}");
    }
    assert!(records(&sandbox.output("map g.fa empty.fa")).is_empty());
}

#[test]
fn a_long_read_with_an_inversion_has_three_linked_records() {
    let genome = genome(12_000);
    let read = [&genome[1000..5000], &reversed(&genome[5000..6000]), &genome[6000..9000]].concat();
    let sandbox =
        Sandbox::new().with("g.fa", fasta("g", [genome])).with("r.fa", fasta("r", [read]));
    let found = picked(&sandbox, "map g.fa r.fa", &[1, 3, 4], "SA");
    let fields: Vec<Vec<_>> = found.iter().map(|record| record.split(' ').collect()).collect();
    assert_eq!(fields.len(), 3);
    for (fields, (flag, start)) in fields.iter().zip([("0", 1001), ("2048", 6001), ("2064", 5001)])
    {
        assert_eq!((fields[0], fields[2], fields[3].matches(';').count()), (flag, "60", 2));
        assert!(fields[1].parse::<usize>().unwrap().abs_diff(start) < 40, "{found:?}");
    }
    assert!(sandbox.messages("map g.fa r.fa", 0).contains("1 left open"));
}
