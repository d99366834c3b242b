//! Under `ulimit -v`, a job runs or ends with an error.

#![cfg(all(target_os = "linux", target_env = "gnu"))]

use crate::sandbox::{Sandbox, bases, fasta};
use crate::shell::{failure, has_draft, shell};

fn sandbox() -> Sandbox {
    Sandbox::new()
        .with("q.fa", fasta("q", [bases(1, 60)]))
        .with("in/g.fa", fasta("g", [bases(1, 900)]))
}

#[test]
fn a_small_job_runs_under_any_fair_cap_on_any_threads() {
    let genome = bases(1, 3000);
    let reads = (0..5000).map(|read| &genome[read % 2900..][..100]);
    let sandbox =
        Sandbox::new().with("g.fa", fasta("g", [&genome])).with("r.fa", fasta("r", reads));
    let expected = sandbox.output("map g.fa r.fa --format paf");
    for (megabytes, threads) in [(100, 1), (100, 16), (150, 1), (300, 16), (600, 16), (900, 16)] {
        let line = format!(
            "ulimit -v {megabytes}000; exec \"$0\" map g.fa r.fa --format paf -t {threads}"
        );
        let output = shell(&sandbox, &line).env_remove("MALLOC_ARENA_MAX").output().unwrap();
        let messages = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.success() && output.stdout == expected.as_bytes(),
            "{line}: {messages}"
        );
        assert_eq!(
            messages.contains("leaves room for"),
            threads == 16 && megabytes <= 300,
            "{line}"
        );
    }
}

#[test]
fn a_job_that_outgrows_the_cap_ends_with_status_1() {
    // Every record is small, so none is refused beforehand.
    let sandbox = sandbox().with("many.fa", format!(">t\n{}\n", bases(2, 1000)).repeat(100_000));
    let search = |flags: &str| {
        let line = format!("ulimit -v 100000; exec \"$0\" search q.fa many.fa {flags}");
        shell(&sandbox, &line).output().unwrap()
    };
    // Only the seeded search holds all targets.
    assert!(failure(search("--seeded")).contains("memory"));
    assert!(search("").status.success());
}

#[test]
fn a_record_too_large_for_the_memory_cap_is_named() {
    let sandbox =
        sandbox().with("in/huge.fa", format!(">giant\n{}\n", bases(4, 1000).repeat(60_000)));
    let run = |line: &str| {
        let line = format!("ulimit -v 400000; exec \"$0\" {line} -t 1");
        shell(&sandbox, &line).output().unwrap()
    };
    for line in [
        "align in/huge.fa q.fa -o a.tsv",
        "search q.fa in/huge.fa -o a.tsv",
        "find q.fa in/huge.fa -k 1 -o a.tsv",
        "distance q.fa in/huge.fa -o a.tsv",
        "map in/huge.fa q.fa -o a.tsv",
        "map in/g.fa in/huge.fa -o a.tsv",
        "index in/huge.fa -o a.tsv",
        "batch search q.fa in --out-dir out --format tsv",
    ] {
        let messages = failure(run(line));
        assert!(messages.contains("huge.fa: line 1: record 'giant': there is not enough memory"));
        assert!(!has_draft(&sandbox.path("")) && !sandbox.path("a.tsv").exists());
    }
    assert!(sandbox.read("out/g.tsv").contains("q0\tg0"));
    sandbox.write("large.fa", format!(">fits\n{}\n", bases(4, 1000).repeat(20_000)));
    assert!(run("find q.fa large.fa -k 1").status.success());
    assert!(failure(run("search large.fa q.fa")).contains("record 'fits': there is not enough"));
}
