//! Forms that read like a clean file.

use hirsch_fastx::{Reader, Repair};

use crate::outcome::Outcome;

const LISTING: &str = "a=ACGT b=TT";

#[test]
fn harmless_forms_read_without_a_warning() {
    let forms: [&[u8]; 20] = [
        b">a one\nAC\nGT\n>b\ttwo\nTT\n",
        b">a\r\nAC\r\nGT\r\n>b\r\nTT\r\n",
        b">a\rAC\rGT\r>b\rTT\r",
        b">a\r\r\nAC\rGT\n>b\r\nTT\x1a",
        b"\n \n> a\n\nAC\n\nGT\n\n>b x>y\nTT",
        b"\xef\xbb\xbf>a\nACGT\n\xef\xbb\xbf>b\nTT\n",
        b"; exported\n# by us\n>a\nAC\n; checked\nGT\n>b\nTT\n",
        b"  >a\n  A C\tGT \n  >b\nT\xc2\xa0T\xe2\x80\x8b\n",
        b">a 5\xb5g caf\xe9\nACGT\n>b \x01x\nTT\n",
        b"@a one\nACGT\n+\nIIII\n@b\nTT\n+b\n@>\n\n",
        b"@a\nACGT\n+\n@@@@\n@b\nTT\n+\n++",
        b"@a\r\nACGT\r\n+\r\nIIII\r\n@b\r\nTT\r\n+\r\nII",
        b"@a\rACGT\r+\rIIII\r@b\rTT\r+\rII\r",
        b"@a\nACGT\n+\rIIII\n@b\rTT\n+\nII\n",
        b"\n@a\nACGT\n+\nIIII\n\n@b\nTT\n+\nII\n\n\n",
        b"@a\n\nACGT\n\n+\n\nIIII\n\n@b\n\nTT\n\n+\n\nII\n",
        b"@a\nAC\nGT\n+a\n@@\n@@\n@b\nT\nT\n+b\n+\n@\n",
        b"@a\nACGT\n+\nIIII\n@b\nT\nT\n+\nII\n",
        b"@ a\nACGT \n+ \nIIII \n @b\n TT\n +\n II\n",
        b"\xef\xbb\xbf@a\nACGT\n+\nIIII\n\xef\xbb\xbf@b\nTT\n+\nII\n\x1a",
    ];
    for form in forms {
        let outcome = Outcome::of(form);
        assert_eq!(outcome.listing(), LISTING, "{}", form.escape_ascii());
        assert_eq!(outcome.repairs, [], "{}", form.escape_ascii());
    }
}

#[test]
fn utf16_reads_in_either_byte_order_with_or_without_a_mark() {
    for mark in ["\u{feff}", ""] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text = format!("{mark}>é\r\nACGT\r\n");
            let form: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(Outcome::of(form).listing(), "\\xc3\\xa9=ACGT");
        }
    }
}

#[test]
fn a_repair_warns_once_with_its_first_line() {
    let forms = [
        ("\nFigure 2: A->T\nmore\n>a\nACGT\n>b\nTT\n", LISTING, Repair::Title, 2),
        ("Run one\n@a\nACGT\n+\nIIII\n", "a=ACGT", Repair::Title, 1),
        (">a\n-A.C\nG--T\n>b\n-TT\n", LISTING, Repair::Gaps, 2),
        (">a\n  1 AC GT 4\n>b\n1TT\n", LISTING, Repair::Numbering, 2),
        (">a\nACGT>b x\nTT>c\n", "a=ACGT b=TT c=", Repair::GluedHeader, 2),
        ("@a\nACGT\n+\n@III@b x\nTT\n+\nII", LISTING, Repair::GluedHeader, 4),
        ("@a\nA.\n+\nI!\n@b\n.\n+\n!\n", "a=AN b=N", Repair::UncalledBase, 2),
        (">a\n>\nAC\n> \n>c", "a= 2=AC 3= c=", Repair::EmptyHeader, 2),
        ("@a\nA\n+\nI\n@\nC\n+\nI\n", "a=A 2=C", Repair::EmptyHeader, 5),
    ];
    for (form, listing, repair, line) in forms {
        let outcome = Outcome::of(form);
        assert_eq!(outcome.listing(), listing, "{form:?}");
        assert_eq!(outcome.repairs, [(repair, Some(line))], "{form:?}");
    }
}

#[test]
fn empty_inputs_and_records_are_kept() {
    for form in ["", "\n \r\n", "\u{feff}", "; nothing\n"] {
        assert_eq!(Outcome::of(form), Outcome::default());
    }
    assert_eq!(Outcome::of("@a\n\n+\n\n@b\n+\n@c\n\n+").listing(), "a= b= c=");
}

#[test]
fn letters_without_a_header_are_named_after_the_file() {
    let mut reader = Reader::new("runs/my gene.txt", &b"\nac\nGT*"[..]).unwrap();
    let record = reader.next().unwrap().unwrap();
    assert_eq!((record.name(), record.sequence()), (&b"my_gene.txt"[..], &b"acGT*"[..]));
    assert!(reader.next().is_none());

    let outcome = Outcome::of("ACGTACGTAC\n".repeat(200_000) + ">b\nTT\n");
    assert_eq!(outcome.listing(), format!("in={} b=TT", "ACGTACGTAC".repeat(200_000)));
}

#[test]
fn text_keeps_every_printable_character() {
    let reader = Reader::new("in", "\u{feff}>a\r\n; 1 > à-\t\r\n.\r\n>b\n#".as_bytes());
    let texts: Vec<_> = reader.unwrap().verbatim().map(Result::unwrap).collect();
    assert_eq!([texts[0].sequence(), texts[1].sequence()], ["; 1 > à-\t.".as_bytes(), b"#"]);
}

#[test]
fn records_know_their_lines_and_quality() {
    let fasta = Outcome::of(">a\nAC\nGT\nA\n\nC-GT\r\nACGTA\n>b\nT\n").records;
    assert_eq!((fasta[1].line(), fasta[1].quality()), (Some(8), None));
    let lines: Vec<_> = (0..20).map_while(|index| fasta[0].line_of(index)).collect();
    assert_eq!(lines, [2, 2, 3, 3, 4, 6, 6, 6, 7, 7, 7, 7, 7]);

    let fastq = Outcome::of("@a\nA\n+\nI\n@b\nCG\n+\n#5\n").records;
    assert_eq!((fastq[1].line(), fastq[1].line_of(1)), (Some(5), Some(6)));
    assert_eq!(fastq[1].quality(), Some(&b"#5"[..]));
}

#[test]
fn lines_may_end_anywhere_around_the_end_of_a_buffer() {
    for length in (1 << 17) - 3..(1 << 17) + 2 {
        let (letters, quality) = ("A".repeat(length), "@".repeat(length));
        let forms = [
            format!(">a\r\n{letters}\r\n>b\r\nTT"),
            format!(">a {letters}\n;{letters}\n{letters}>b\nTT"),
            format!("@a\r{letters}\r+{letters}\r{quality}\r@b\rTT\r+\rII"),
        ];
        for form in forms {
            assert_eq!(Outcome::of(form).listing(), format!("a={letters} b=TT"));
        }
    }
}

#[test]
fn a_read_of_megabases_is_read_between_short_ones() {
    let (short, letters) = ("@a\nAC\n+\nII\n", "ACGTN".repeat(1 << 20));
    let form = format!("{short}@b\n{letters}\n+\n{letters}\n{short}");
    let outcome = Outcome::of_stream(std::io::Cursor::new(form));
    assert_eq!(outcome.listing(), format!("a=AC b={letters} a=AC"));
    assert_eq!(outcome.records[2].line(), Some(9));
}

#[test]
fn a_path_has_a_size_unless_it_is_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.fa");
    assert!(Reader::from_path(&path).unwrap_err().to_string().contains("a.fa"));
    assert!(Reader::from_path(folder.path()).is_err());

    std::fs::write(&path, ">a\nACGT\n".repeat(200_000)).unwrap();
    let mut reader = Reader::from_path(&path).unwrap();
    assert_eq!(reader.by_ref().take(100_000).count(), 100_000);
    assert!((0.5..0.6).contains(&reader.fraction_read().unwrap()));
}

#[test]
fn wrapped_qualities_under_unwrapped_letters_may_start_like_a_header() {
    let read = "@a\nACGTACGTACGTAC\n+\nIIII\n@III\nIIII\n+I\n";
    let outcome = Outcome::of(read.repeat(2));
    assert_eq!(outcome.listing(), "a=ACGTACGTACGTAC a=ACGTACGTACGTAC");
    assert_eq!(outcome.records[1].quality(), Some(&b"IIII@IIIIIII+I"[..]));
}
