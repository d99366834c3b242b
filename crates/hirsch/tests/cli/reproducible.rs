//! The same bytes at any thread count and SIMD level.

use hirsch_align::SimdLevel;

use crate::sandbox::{Sandbox, family, fasta};

fn assert_reproducible(letters: &str, lines: &[&str]) {
    let sandbox = Sandbox::new()
        .with("few.fa", fasta("f", family(letters, 150, 5)))
        .with("some.fa", fasta("s", family(letters, 40, 70)))
        .with("many.fa", fasta("m", family(letters, 30, 2500)));
    for line in lines {
        let expected = sandbox.output(&format!("{line} --simd scalar -t 1"));
        assert!(expected.lines().count() > 20, "{line}");
        for level in SimdLevel::available() {
            for threads in [1, 3] {
                let line = format!("{line} --simd {level} -t {threads}");
                assert!(sandbox.output(&line) == expected, "{line}");
            }
        }
    }
}

#[test]
fn nucleotides() {
    assert_reproducible(
        "ACGT",
        &[
            "align some.fa",
            "align many.fa few.fa --mode infix --strand both --format tsv",
            "align many.fa many.fa --zip --score-only",
            "search many.fa few.fa --top 2",
        ],
    );
}

#[test]
fn proteins() {
    assert_reproducible(
        "ACDEFGHIKLMNPQRSTVWY",
        &[
            "align some.fa --mode overlap --gap-open 11 --gap 1 --format tsv",
            "search few.fa many.fa --format pair",
            "search few.fa some.fa --seeded",
            "search few.fa many.fa --gap-open 11 --gap 1 --score-only",
        ],
    );
}
