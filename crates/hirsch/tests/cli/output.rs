//! Files, pipes and devices as destinations.

use std::fs::{self, File};
use std::io::read_to_string;
use std::process::{Command, Stdio};

use flate2::read::MultiGzDecoder;

use crate::sandbox::{Sandbox, family, fasta};

fn sandbox() -> Sandbox {
    Sandbox::new().with("s.fa", fasta("s", family("ACGT", 20, 80)))
}

#[test]
fn the_extension_names_the_format_unless_the_flag_does() {
    let sandbox = sandbox();
    let (tsv, pair) = (sandbox.output("align s.fa --format tsv"), sandbox.output("align s.fa"));
    assert!(pair.starts_with("####") && pair.ends_with("----\n") && !pair.contains('\x1b'));
    for (name, flags, expected) in [("a.TSV", "", &tsv), ("b.tsv", "--format pair", &pair)] {
        assert_eq!(sandbox.output(&format!("align s.fa -o {name} {flags}")), "");
        assert!(fs::read_to_string(sandbox.path(name)).unwrap() == *expected, "{name}");
    }
    sandbox.output("align s.fa -o c.tsv.gz");
    let unpacked =
        read_to_string(MultiGzDecoder::new(File::open(sandbox.path("c.tsv.gz")).unwrap()));
    assert!(unpacked.unwrap() == tsv);
}

#[test]
fn every_format_is_known_by_its_extension_and_is_the_same_on_any_threads() {
    let sandbox = sandbox();
    for format in hirsch_report::Format::all().map(hirsch_report::Format::name) {
        sandbox.output(&format!("align s.fa -t 3 -o out.{format}"));
        let direct = sandbox.command(&format!("align s.fa -t 1 --format {format}")).unwrap().stdout;
        let outputs = [fs::read(sandbox.path(&format!("out.{format}"))).unwrap(), direct];
        let [file, direct] = outputs.map(|bytes| match format {
            "sam" => crate::sam::records(&String::from_utf8(bytes).unwrap()).concat().into_bytes(),
            "bam" => crate::sam::records(&crate::sam::from_bam(&bytes)).concat().into_bytes(),
            _ => bytes,
        });
        assert!(file.len() > 10_000 && file == direct, "{format}");
    }
}

#[test]
fn a_late_failure_leaves_the_older_file_and_no_other() {
    let late = fasta("q", ["ACGT"; 500]) + ">last\nAC?T\n";
    let sandbox = sandbox().with("late.fa", late).with("out.tsv", "older");
    assert!(sandbox.messages("align late.fa s.fa -o out.tsv", 1).contains("line 1002"));
    assert_eq!(fs::read_to_string(sandbox.path("out.tsv")).unwrap(), "older");
    assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = sandbox();
    let mut command = Command::new(env!("CARGO_BIN_EXE_hirsch"));
    command.arg("align").arg(sandbox.path("s.fa")).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_hirsch"));
    let ended = command.args(["align", "--literal", "A", "C"]).stdout(full).output().unwrap();
    assert_eq!(ended.status.code(), Some(1));
    assert!(String::from_utf8(ended.stderr).unwrap().contains("cannot write standard output"));
    for format in ["bam", "html"] {
        let line = format!("align --literal A C -o /dev/full --format {format}");
        assert!(Sandbox::new().messages(&line, 1).contains("cannot write /dev/full: No space"));
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_not_replaced() {
    let sandbox = sandbox().with("real.tsv", "older");
    std::os::unix::fs::symlink("real.tsv", sandbox.path("link.tsv")).unwrap();
    sandbox.output("align s.fa -o link.tsv");
    assert!(fs::read_to_string(sandbox.path("real.tsv")).unwrap().starts_with("query\t"));
}

#[test]
fn a_name_gets_what_it_says_or_is_refused() {
    let sandbox = sandbox();
    for (name, format) in [("a.sam.gz", "sam"), ("a.bed.bgz", "bed"), ("a.PAF.BGZF", "paf")] {
        sandbox.output(&format!("align s.fa -o {name}"));
        let blocks = noodles_bgzf::io::Reader::new(File::open(sandbox.path(name)).unwrap());
        let direct = sandbox.output(&format!("align s.fa --format {format}"));
        let [found, direct] = [read_to_string(blocks).unwrap(), direct];
        assert_eq!(found.lines().last(), direct.lines().last());
    }
    for line in
        ["align s.fa", "map s.fa s.fa", "find s.fa s.fa -k 0", "distance s.fa", "index s.fa"]
    {
        for name in ["b.tsv.zst", "b.tsv.xz", "b.bz2", "b.cram", "b.vcf.gz"] {
            if !(line.starts_with("index") && name == "b.cram") {
                sandbox.messages(&format!("{line} -o {name}"), 2);
                assert!(!sandbox.path(name).exists());
            }
        }
    }
    sandbox.output("align s.fa -o c.xml --format tsv");
}
