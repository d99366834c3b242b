//! GenBank and EMBL.

use hirsch_fastx::{Reader, Repair};

use crate::compression::gzip;
use crate::outcome::Outcome;

const GENBANK: &str = "\
LOCUS       LOCUS1                    14 bp    DNA     circular BCT 01-JAN-2020
DEFINITION  A plasmid,
            complete sequence.
ACCESSION   AB000001 AB000002
VERSION     AB000001.3  GI:1
FEATURES             Location/Qualifiers
     CDS             1..12
                     /note=\"ORIGIN
                     //\"
ORIGIN      12 bp upstream
        1 acgtacgtnn acgt
//
";

const EMBL: &str = "\
ID   X00001; SV 2; linear; mRNA; STD; PLN; 12 BP.
XX
AC   X00001; S00002;
DE   A gene
DE   in two lines
SQ   Sequence 12 BP; 3 A; 3 C; 3 G; 3 T; 0 other;
     aaacccgggt tt                                                            12
//
";

#[test]
fn an_entry_is_the_record_that_its_fasta_would_be() {
    let both = format!("{GENBANK}\n{EMBL}");
    for bytes in [both.clone().into(), both.replace('\n', "\r\n").into(), gzip(both.as_bytes())] {
        let outcome = Outcome::of(bytes);
        assert_eq!(outcome.listing(), "AB000001.3=ACGTACGTNNACGT X00001.2=AAACCCGGGTTT");
        assert_eq!((outcome.records[0].line_of(13), outcome.repairs), (Some(11), Vec::new()));
    }
    let reader = Reader::new("in", std::io::Cursor::new(both)).unwrap().with_comments();
    let titles: Vec<_> = reader.map(|record| record.unwrap().comment().to_vec()).collect();
    assert_eq!(titles, [&b"A plasmid, complete sequence"[..], b"A gene in two lines"]);

    let titled = Outcome::of(format!("GBBCT1.SEQ  Genetic Sequence Data Bank\n\n{GENBANK}"));
    assert_eq!((titled.records.len(), titled.repairs), (1, vec![(Repair::Title, Some(1))]));
}

#[test]
fn an_entry_without_a_version_has_its_accession_or_else_its_locus() {
    let name = |text: String| Outcome::of(text).listing().split('=').next().unwrap().to_owned();
    let unversioned = GENBANK.replace("AB000001.3  GI:1", "");
    assert_eq!(name(unversioned.replace("AB000001 AB000002", "unknown")), "LOCUS1");
    assert_eq!(name(unversioned), "AB000001");
    assert_eq!(name(EMBL.replace("SV 2", "")), "X00001");
    assert_eq!(name(EMBL.replace("X00001; SV 2", "XXX; XXX").replace("X00001;", "* c1")), "c1");
    assert_eq!(name(GENBANK.replace("1                    14", "_cov_5.514")), "AB000001.3");
}

#[test]
fn a_cut_or_damaged_entry_is_refused_with_its_place() {
    for text in [GENBANK, EMBL] {
        for end in "LOCUS  ".len()..text.len() - 1 {
            assert!(Outcome::of(&text[..end]).error.starts_with("in: line "), "{}", &text[..end]);
        }
    }
    let record = "record 'AB000001.3'";
    let cases = [
        (GENBANK.replace("//\n", ""), format!("line 12: {record}: the file is cut short")),
        (GENBANK.replace("//\n", EMBL), format!("line 12: {record}: the file is cut short")),
        (GENBANK.replace("nn", "n"), format!("line 1: {record}: the entry has 13 letters, and")),
        (GENBANK.replace("nn", "n?"), format!("line 11: {record}: stray character '?'")),
        (GENBANK.replace("ORIGIN  ", "CONTIG  "), format!("line 1: {record}: the entry has no")),
        (format!("{GENBANK}>a\nAC\n"), "line 13: expected the LOCUS or ID line".to_owned()),
    ];
    for (text, expected) in cases {
        let error = Outcome::of(text).error;
        assert!(error.starts_with(&format!("in: {expected}")), "{error}");
    }
}
