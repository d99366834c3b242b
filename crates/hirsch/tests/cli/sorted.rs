//! `--sort`: BAM by coordinate, which never lies beside another file's index.

use std::fs::{self, File};

use crate::sandbox::{Sandbox, bases, fasta};

const BATCH: &str = "batch map g.fa in --sort --out-dir out";

/// Reads in no order, and one that does not map.
fn sandbox(reads: usize) -> Sandbox {
    let genome = bases(1, 40_000);
    let reads = (0..reads).map(|number| &genome[number * 7919 % 39_000..][..100]);
    let foreign = bases(2, 100);
    Sandbox::new()
        .with("g.fa", fasta("chr", ["", &genome[..20_000], &genome[20_000..]]))
        .with("in/a.fa", fasta("read", [&foreign[..]].into_iter().chain(reads)))
}

fn bytes(sandbox: &Sandbox, name: &str) -> Option<Vec<u8>> {
    fs::read(sandbox.path(name)).ok()
}

fn records(sandbox: &Sandbox, name: &str) -> Vec<noodles_sam::alignment::RecordBuf> {
    let mut reader = noodles_bam::io::Reader::new(File::open(sandbox.path(name)).unwrap());
    let header = reader.read_header().unwrap();
    reader.record_bufs(&header).map(Result::unwrap).collect()
}

#[test]
fn the_records_are_the_unsorted_ones_in_order_at_any_thread_count() {
    let sandbox = sandbox(6000);
    sandbox.output("map g.fa in/a.fa -o plain.bam");
    sandbox.output("map g.fa in/a.fa --sort -o sorted");
    let mut expected = records(&sandbox, "plain.bam");
    expected.sort_by_key(|record| {
        let reference = record.reference_sequence_id().unwrap_or(usize::MAX);
        (reference, record.alignment_start(), record.flags().is_reverse_complemented())
    });
    assert!(records(&sandbox, "sorted") == expected);
    assert_eq!(
        noodles_bam::bai::fs::read(sandbox.path("sorted.bai")).unwrap().reference_sequences().len(),
        2
    );

    let files = [1, 3].map(|threads| {
        sandbox.output(&format!("{BATCH}{threads} -t {threads}"));
        ["bam", "bam.bai"].map(|end| bytes(&sandbox, &format!("out{threads}/a.{end}")).unwrap())
    });
    assert!(files[0] == files[1]);
}

#[test]
fn only_bam_is_sorted_and_only_a_file_is_indexed() {
    let sandbox = sandbox(3);
    for flags in ["-o a.sam", "--format paf", "--columns query"] {
        assert!(
            sandbox
                .messages(&format!("map g.fa in/a.fa --sort {flags}"), 2)
                .contains("--sort writes bam")
        );
    }
    assert!(sandbox.messages("map g.fa in/a.fa --sort", 0).contains("no index is written"));
}

#[test]
fn a_new_file_loses_every_index_of_the_old_one() {
    let (sandbox, names) = (sandbox(3), ["a.bam.bai", "a.bam.csi", "a.bai", "a.csi"]);
    for (flags, is_indexed) in [("--sort", true), ("", false)] {
        names.iter().for_each(|name| sandbox.write(name, "older"));
        sandbox.messages(&format!("map g.fa missing.fa -o a.bam {flags}"), 1);
        assert!(names.iter().all(|name| sandbox.read(name) == "older"));
        sandbox.output(&format!("map g.fa in/a.fa -o a.bam {flags}"));
        let starts = names.map(|name| bytes(&sandbox, name).map(|index| index[..3].to_vec()));
        assert_eq!(starts, [is_indexed.then(|| b"BAI".to_vec()), None, None, None]);
    }
}

#[test]
fn a_batch_redoes_a_report_without_its_index_and_keeps_a_users_own() {
    let sandbox = sandbox(3);
    sandbox.output(BATCH);
    let index = bytes(&sandbox, "out/a.bam.bai");
    sandbox.write("out/a.bai", "the user's");
    assert!(sandbox.messages(BATCH, 0).contains("0 done, 1 up to date"));
    fs::remove_file(sandbox.path("out/a.bam.bai")).unwrap();
    assert!(sandbox.messages(BATCH, 0).contains("1 done"));
    assert!(bytes(&sandbox, "out/a.bam.bai") == index && !sandbox.path("out/a.bai").exists());
    assert_eq!(sandbox.read("out/.hirsch/replaced/1.a.bai"), "the user's");

    let messages = sandbox.messages(&BATCH.replace("--sort", "--format bam"), 0);
    assert!(!messages.contains("is kept as") && !sandbox.path("out/a.bam.bai").exists());
    sandbox.output(BATCH);
    sandbox.write("in/a.fa", "@cut\nACGT\n+\nI");
    sandbox.messages(BATCH, 1);
    assert!(!sandbox.path("out/a.bam").exists() && !sandbox.path("out/a.bam.bai").exists());
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_full_disk_leaves_the_older_file_with_its_index_and_no_spill() {
    use crate::shell::{failure, shell};

    // Under this cap on memory, the records do not fit.
    let (sandbox, cap) = (sandbox(50_000), "ulimit -v 200000");
    sandbox.output("map g.fa g.fa --sort -o a.bam");
    let state = || {
        let names = sandbox.path("").read_dir().unwrap().count();
        (names, ["a.bam", "a.bam.bai"].map(|name| bytes(&sandbox, name)))
    };
    let (older, line) = (state(), "exec \"$0\" map g.fa in/a.fa --sort -t 1 -o a.bam");
    for (limits, cause) in [
        (format!("unset TMPDIR; {cap}; ulimit -f 100"), "cannot spill to"),
        (format!("export TMPDIR=missing; {cap}"), "cannot spill to missing"),
        ("ulimit -f 100".to_owned(), "cannot write a.bam"),
    ] {
        let messages = failure(shell(&sandbox, &format!("{limits}; {line}")).output().unwrap());
        assert!(messages.contains(cause) && state() == older, "{messages}");
    }
    let [held, spilled] = [":", cap].map(|limits| {
        assert!(shell(&sandbox, &format!("{limits}; {line} -q")).status().unwrap().success());
        state()
    });
    assert!(held == spilled && held != older);
}
