//! Files as people have them: read like clean ones, or refused with the place and the cause.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::sandbox::Sandbox;

const CLEAN: &str = ">a one\nACGTTGCA\nAGGC\n>b two\nTTGACC\n";
const FASTQ: &str = "@a\nACGTTGCAAGGC\n+\n@@@@@@@@@@@@\n@b\nTTGACC\n+\n@@@@@@\n";

fn gzip(text: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// The file in both roles, from its path and from a pipe, and what messages call it.
const USES: [(&str, &str); 4] = [
    ("align form clean.fa", "form"),
    ("align clean.fa form", "form"),
    ("align - clean.fa", "standard input"),
    ("align clean.fa -", "standard input"),
];

#[test]
fn ordinary_forms_align_like_the_clean_file() {
    let forms: [(Vec<u8>, &str); 15] = [
        (format!("\u{feff}{CLEAN}").into(), ""),
        (format!("; exported\n{CLEAN}").replace('\n', "\r\n\r\n").into(), ""),
        (CLEAN.replace('\n', "\r").into(), ""),
        (CLEAN.replace('>', "> ").replace("one", "c.76A>T").trim_end().into(), ""),
        (CLEAN.replace('T', "u").replace('G', "g").into(), ""),
        (b">a caf\xe9\nACGTTGCAAGGC\n>b 5\xb5g\nTTGACC\n".into(), ""),
        (utf16(CLEAN), ""),
        ([gzip(&CLEAN[..9]), gzip(&CLEAN[9..])].concat(), ""),
        (FASTQ.into(), ""),
        (FASTQ.replace('\n', "\r\n\r\n").into(), ""),
        (FASTQ.replace("CA", "CA\n").replace("@@@@@@@@", "@@@@@@@@\n").into(), ""),
        (format!("Figure 2\n\n{CLEAN}").into(), "line 1: the text before the first header"),
        (CLEAN.replace('G', "-G.").into(), "line 2: gap characters"),
        (CLEAN.replace("\nA", "\n  1 A").into(), "line 2: numbers"),
        (CLEAN.replace("\n>", ">").into(), "line 3: a header lacks the line break"),
    ];
    let sandbox = Sandbox::new().with("clean.fa", CLEAN);
    let expected = sandbox.output("align clean.fa clean.fa --format tsv");
    for (form, warning) in forms {
        std::fs::write(sandbox.path("form"), &form).unwrap();
        for (line, file) in USES.into_iter().chain([("align form form", "form")]) {
            let mut command = sandbox.command(&format!("{line} --format tsv -q"));
            let run = command.write_stdin(form.clone()).assert().success().stdout(expected.clone());
            let said = String::from_utf8_lossy(&run.get_output().stderr);
            assert_eq!(said.lines().count(), usize::from(!warning.is_empty()), "{said}");
            assert!(said.is_empty() || said.contains(&format!("{file}: {warning}")), "{said}");
        }
    }
}

#[test]
fn broken_forms_are_refused_with_place_and_cause() {
    let forms: [(Vec<u8>, &str); 9] = [
        (gzip(CLEAN).split_last().unwrap().1.into(), "line 6: record 'b': the gzip data is cut"),
        (FASTQ[..FASTQ.len() - 3].into(), "line 8: record 'b': the file is cut short"),
        (FASTQ.replacen("@@", "", 1).into(), "line 4: record 'a': the quality is not as long"),
        (CLEAN.replace("GG", "G%G").into(), "line 3: record 'a': stray character '%'"),
        (format!("{CLEAN}\nACGTACGT\nAEC").into(), "line 8: record 'b': 'E' at position 16"),
        (format!("{CLEAN}\0\0\0").into(), "line 6: record 'b': stray character '\\x00'"),
        ("<!DOCTYPE html>\n".into(), "line 1: this is a web page"),
        ("LOCUS       A  10 bp\n".into(), "line 2: record 'A': the file is cut short"),
        (gzip("BAM\x01\0\0\0\0"), "the file is cut short"),
    ];
    for (form, cause) in forms {
        let sandbox = Sandbox::new().with("clean.fa", CLEAN).with("form", &form);
        for (line, file) in USES {
            let run = sandbox.command(line).write_stdin(form.clone()).assert().code(1);
            let said = String::from_utf8_lossy(&run.get_output().stderr);
            assert!(said.contains(&format!("error: {file}: {cause}")), "{line}: {said}");
        }
    }
}

#[test]
fn an_empty_input_is_fine_as_queries_only() {
    for nothing in [Vec::new(), gzip("")] {
        let sandbox = Sandbox::new().with("clean.fa", CLEAN).with("none", nothing);
        assert!(sandbox.rows("search none clean.fa", "query").is_empty());
        assert!(sandbox.messages("search none clean.fa", 0).contains("warning: none holds no"));
        assert!(sandbox.messages("search clean.fa none", 1).contains("error: none holds no"));
    }
}

#[test]
fn records_without_letters_name_or_header_are_kept() {
    let sandbox = Sandbox::new().with("odd.fa", ">a\n>\nACG\n>c").with("gene.txt", "ACG\n");
    let line = "align odd.fa gene.txt";
    let rows = sandbox.rows(line, "query target cigar");
    assert_eq!(rows, ["a gene.txt 3D", "2 gene.txt 3=", "c gene.txt 3D"]);
    assert!(sandbox.messages(line, 0).contains("odd.fa: line 2: a record without a name"));
}

#[test]
fn the_alphabet_flag_settles_what_the_letters_are() {
    let sandbox = Sandbox::new()
        .with("peptides.fa", ">a\nGATTACAGATTACA\n>b\nGATTACA\nGATTACAE\n")
        .with("words.fa", ">a\nno. 1, é\n>b\nno. 2, é\n");
    let refusal = sandbox.messages("align peptides.fa", 1);
    assert!(refusal.contains("line 5: record 'b': 'E'") && refusal.contains("--alphabet protein"));
    assert_eq!(sandbox.rows("align peptides.fa --alphabet protein", "cigar"), ["14=1D"]);
    assert_eq!(sandbox.rows("align words.fa --alphabet text", "cigar"), ["4=1X3="]);
}

#[test]
fn matrix_files_are_read_as_editors_save_them() {
    let matrix = "  A  C\nA  3 -2\nC -1  5\n";
    let forms: [Vec<u8>; 9] = [
        matrix.into(),
        format!("\u{feff}{matrix}").replace('\n', "\r\n").into(),
        matrix.replace('\n', "\r").into(),
        matrix.replace(' ', "\t").to_lowercase().trim_end().into(),
        format!("# mine\n\n{matrix}").replace('\n', " # note\n\n").into(),
        matrix.replace('-', "\u{2212}").replace('3', "+3.0").into(),
        utf16(matrix),
        ",A,C\nA,3,-2\nC,-1,5\n,,\n".into(),
        "\"\";\"A\";\"C\"\n\"C\";-1;5\n\"A\";3;-2\n".into(),
    ];
    for form in forms {
        let sandbox = Sandbox::new().with("m", &form);
        let rows = sandbox.rows("align --literal ACA ACC --matrix m", "score");
        assert_eq!(rows, ["6"], "{}", form.escape_ascii());
    }
}

/// Three gigabytes of letters from three megabytes, in far too little memory to hold them.
#[cfg(target_os = "linux")]
#[test]
fn the_length_limit_is_named_under_a_memory_cap() {
    let letters = gzip("A".repeat(1 << 20));
    for (members, cause) in [(3000, "over the limit of 2^31 - 1"), (600, "not enough memory")] {
        let sandbox = Sandbox::new().with("huge", [gzip(">a\n"), letters.repeat(members)].concat());
        let run = assert_cmd::Command::new("sh")
            .args(["-c", "ulimit -v 500000 && exec \"$0\" align -t 1 \"$1\""])
            .args([env!("CARGO_BIN_EXE_hirsch").into(), sandbox.path("huge")])
            .assert()
            .code(1);
        let said = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(said.contains("record 'a': ") && said.contains(cause), "{said}");
    }
}
