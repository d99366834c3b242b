//! Bad usage ends with status 2, and bad input with status 1.

use crate::sandbox::{Sandbox, fasta};

fn assert_refused(status: i32, cases: &[(&str, &str)]) {
    let sandbox = Sandbox::new()
        .with("dna.fa", fasta("d", ["ACGT", "GGCA"]))
        .with("one.fa", fasta("o", ["ACGT"]))
        .with("protein.fa", fasta("p", ["MKFLE"]))
        .with("mixed.fa", fasta("m", ["ACGT", "ACGT", "MEL"]))
        .with("stray.fa", fasta("s", ["ACGT", "AC?T"]))
        .with("short.fq", "@r\nACGT\n+\nII\n")
        .with("bad.mat", "  A C\nA 1 x\nC 0 1\n")
        .with("none.fa", "");
    for (line, expected) in cases {
        let message = sandbox.messages(line, status);
        assert!(message.contains(expected), "{line}: {message}");
        sandbox.command(line).assert().stdout("");
    }
}

#[test]
fn bad_usage() {
    let lacking = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
    assert_refused(
        2,
        &[
            ("align dna.fa --zip", "<TARGETS>"),
            ("align --literal ACGT", "<TARGETS>"),
            ("align - -", "only once"),
            ("align dna.fa -t 0", "--threads"),
            ("search dna.fa dna.fa --top 0", "--top"),
            (&format!("align dna.fa --simd {lacking}"), "this CPU lacks it"),
            ("align dna.fa --mode local --free-ends query-end", "cannot be used with"),
            ("align dna.fa --score-only --format pair", "--score-only writes tsv"),
            ("align dna.fa --gap 10001", "±10,000"),
            ("align dna.fa --gap nan", "not a number"),
            ("align dna.fa --match -1", "cannot be negative"),
            ("align dna.fa --gap 2.125", "more than two decimals"),
            ("align dna.fa --matrix BLOSUM63", "neither a file nor one of BLOSUM45"),
            ("align dna.fa --matrix pam30", "PAM30 does not score DNA"),
            ("align protein.fa --strand both", "protein has no reverse strand"),
            ("align dna.fa one.fa -o ./one.fa", "would overwrite an input"),
            ("align dna.fa --matrix bad.mat -o bad.mat", "would overwrite an input"),
        ],
    );
}

#[test]
fn bad_input() {
    assert_refused(
        1,
        &[
            ("align missing.fa", "missing.fa: "),
            ("align . dna.fa", "error: .: "),
            ("align short.fq dna.fa", "short.fq: line 4: record 'r': the quality"),
            ("align stray.fa dna.fa", "stray.fa: line 4: record 's1': stray character '?'"),
            ("search dna.fa stray.fa", "stray.fa: line 4: record 's1': stray character '?'"),
            ("search mixed.fa dna.fa", "record 'm2': 'E' at position 2 is not a DNA letter"),
            ("search protein.fa dna.fa", "dna.fa looks like DNA and protein.fa like protein"),
            ("search dna.fa none.fa", "none.fa holds no sequences"),
            ("align dna.fa one.fa --zip", "record 'd1': --zip finds no partner, as one.fa has"),
            ("align one.fa dna.fa --zip", "record 'd1': --zip finds no partner, as one.fa has"),
            ("align dna.fa --matrix bad.mat", "bad.mat: line 2: "),
            ("align dna.fa -o missing/out.tsv", "cannot write missing/out.tsv"),
        ],
    );
}
