//! The sample sheet of `hirsch batch`.

use crate::batch::genomes;

const RUN: &str = "batch search genes.fa --sheet in/sheet --out-dir out";

#[test]
fn sheets_are_read_as_spreadsheets_save_them() {
    let utf16 = "\u{feff}sample\tpath\r\none, A\ta.fa\r\ntwo\tb.fna\r\n".encode_utf16();
    let sheets: [Vec<u8>; 5] = [
        "\"one, A\",a.fa\ntwo,b.fna".into(),
        "\u{feff}Sample;Path;Mate\r\none, A;a.fa;\r\n;;\r\ntwo;b.fna;\r\n".into(),
        "Strains of May\n\nfastq_1\tnote\tSample ID\na.fa\tgood\tone, A\n b.fna \t\ttwo\n".into(),
        "# a comment\rone, A\ta.fa\rtwo\tb.fna\r".into(),
        utf16.flat_map(u16::to_le_bytes).collect(),
    ];
    for sheet in sheets {
        let sandbox = genomes().with("in/sheet", sheet);
        sandbox.output(RUN);
        assert_eq!(sandbox.read("out/one, A.blast6"), sandbox.output("search genes.fa in/a.fa"));
        assert_eq!(sandbox.read("out/two.blast6"), sandbox.output("search genes.fa in/b.fna"));
        assert_eq!(sandbox.read("out/summary.tsv").lines().count(), 1 + 2 * 2);
    }
}

#[test]
fn a_faulty_sheet_is_refused_by_its_cause() {
    for (sheet, status, cause) in [
        ("sample,path\n", 1, "lists no samples"),
        ("sample,path\none,a.fa\n\ntwo,\n", 1, "line 4: expected a sample's name and a path"),
        ("sample,path,other\none,a.fa,b.fna\n", 1, "line 2: 'b.fna' is in no column"),
        ("../one,a.fa\n", 2, "starts with a dot"),
        ("one,a.fa\nOne,b.fna\n", 2, "would share the report"),
    ] {
        let sandbox = genomes().with("in/sheet", sheet);
        let messages = sandbox.messages(RUN, status);
        assert!(messages.contains(cause) && !sandbox.path("out").exists(), "{messages}");
    }
}
