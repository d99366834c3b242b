//! `hirsch index`, and `map` from its file.

use std::fs;

use crate::map::sample;
use crate::sam::records;

#[test]
fn a_stored_index_maps_like_its_reference() {
    let sandbox = sample();
    assert!(sandbox.messages("index g.fa -o g.hix -t 1", 0).contains("2 records"));
    let (stored, expected) =
        (fs::read(sandbox.path("g.hix")).unwrap(), sandbox.output("map g.fa r.fa"));
    assert_eq!(records(&sandbox.output("map g.hix r.fa")), records(&expected));
    sandbox.command("index g.fa -o - -t 3").assert().stdout(stored.clone());
    let piped = sandbox.command("map - r.fa --format paf").write_stdin(stored).assert();
    piped.stdout(sandbox.output("map g.fa r.fa --format paf"));
}

#[test]
fn a_cut_altered_or_newer_index_is_refused() {
    let sandbox = sample();
    let stored = sandbox.command("index g.fa -o -").assert().get_output().stdout.clone();
    let changed = |at: usize| [&stored[..at], &[stored[at] ^ 1], &stored[at + 1..]].concat();
    for (file, cause) in [
        (stored[..5].to_vec(), "cut short"),
        (stored[..stored.len() / 2].to_vec(), "cut short"),
        (changed(stored.len() / 2), "damaged"),
        (changed(8), "of version 3, newer"),
    ] {
        fs::write(sandbox.path("g.hix"), file).unwrap();
        let message = sandbox.messages("map g.hix r.fa", 1);
        assert!(message.contains(&format!("g.hix: the index is {cause}")), "{message}");
    }
}

#[test]
fn a_failed_run_harms_no_file() {
    let sandbox = sample().with("g.hix", "older").with("bad.fa", ">a\nAC?T\n");
    assert!(sandbox.messages("index bad.fa -o g.hix", 1).contains("bad.fa: line 2"));
    assert_eq!(fs::read(sandbox.path("g.hix")).unwrap(), b"older");
    assert!(sandbox.messages("index g.fa -o g.fa", 2).contains("would overwrite an input"));
    assert!(sandbox.messages("index g.fa -o g.hix.gz", 2).contains("not compressed"));
}

#[test]
fn mapping_from_a_version_1_index_suggests_converting_it() {
    let sandbox = sample().with("old.hix", include_bytes!("../released/files/stored.hix"));
    for (line, notices) in [
        ("map old.hix r.fa", 1),
        ("batch map old.hix r.fa --out-dir out", 1),
        ("map old.hix r.fa --quiet", 0),
        ("index old.hix -o new.hix", 0),
        ("map new.hix r.fa", 0),
        ("map g.fa r.fa", 0),
    ] {
        let messages = sandbox.messages(line, 0);
        assert_eq!(messages.matches("`hirsch index ").count(), notices, "{line}: {messages}");
    }
}
