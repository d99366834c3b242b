//! `hirsch diff` and `hirsch batch diff`.

use crate::map::reversed;
use crate::sandbox::{Sandbox, bases, coding, fasta, protein};

const FIGURES: &str = "snps insertions deletions rearrangements";

fn other(base: &str) -> &'static str {
    if base == "A" { "C" } else { "A" }
}

fn with_snps(genome: &str, positions: &[usize]) -> String {
    let mut changed = genome.to_owned();
    positions.iter().for_each(|&at| changed.replace_range(at..=at, other(&genome[at..=at])));
    changed
}

fn files(genome: &str, samples: &[(&str, &[&str])]) -> Sandbox {
    let sandbox = Sandbox::new().with("ref.fa", format!(">chr\n{genome}\n"));
    samples
        .iter()
        .for_each(|(name, contigs)| sandbox.write(&format!("in/{name}.fa"), fasta("c", *contigs)));
    sandbox
}

/// Some fields of each record of VCF, joined by blanks.
fn records(vcf: &str, fields: &[usize]) -> Vec<String> {
    let rows = vcf
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| Vec::from_iter(line.split('\t')));
    rows.map(|row| Vec::from_iter(fields.iter().map(|&field| row[field])).join(" ")).collect()
}

/// The rows of an alignment.
fn rows(alignment: &str) -> Vec<String> {
    alignment.split('>').skip(1).map(|record| record.lines().skip(1).collect()).collect()
}

#[test]
fn contigs_on_either_strand_give_their_variants_and_none_where_they_are_unknown() {
    let genome =
        [&bases(1, 3000), "CAGTGTGTC", &bases(2, 3000), "GAAAAC", &bases(3, 14_000)].concat();
    let changed = with_snps(&genome, &[1000, 15_000]);
    let first = [
        &changed[..3006],
        &changed[3008..6014],
        "A",
        &changed[6014..8000],
        &"N".repeat(270),
        &changed[8300..10_000],
    ];
    let sandbox = files(&genome, &[("a", &[&first.concat(), &reversed(&changed[12_000..])])]);
    let snp = |at: usize| format!("{} {} {} 1", at + 1, &genome[at..=at], &changed[at..=at]);
    let expected = [snp(1000), "3002 AGT A 1".into(), "6010 G GA 1".into(), snp(15_000)];
    assert_eq!(records(&sandbox.output("diff ref.fa in --format vcf"), &[1, 3, 4, 9]), expected);
    assert_eq!(
        sandbox.rows("diff ref.fa in", &format!("sample identity {FIGURES}")),
        ["a 99.972 2 1 1 0"]
    );
    let mut row = changed.clone();
    for (range, letter) in [(3002..3004, "-"), (8000..8300, "N"), (10_000..12_000, "N")] {
        row.replace_range(range.clone(), &letter.repeat(range.len()));
    }
    assert!(rows(&sandbox.output("diff ref.fa in --format fasta")) == [genome, row]);
}

#[test]
fn what_is_unknown_is_neither_the_reference_nor_a_variant() {
    let genome = bases(1, 9000);
    let (snp, lost) =
        (with_snps(&genome, &[4000]), format!("{}{}", &genome[..3990], &genome[4010..]));
    let ambiguous = format!("{}R{}", &genome[..4000], &genome[4001..]);
    let samples: [(&str, &[&str]); 6] = [
        ("a", &[&snp]),
        ("b", &[&genome]),
        ("c", &[&ambiguous]),
        ("d", &[&genome[..3000]]),
        ("e", &[&snp[..5000], &snp[3000..]]),
        ("f", &[&lost]),
    ];
    let sandbox = files(&genome, &samples);
    let vcf = sandbox.output("diff ref.fa in --format vcf");
    assert_eq!(records(&vcf, &[9, 10, 11, 12, 13, 14]), [". 0 . . . 1", "1 0 . . . ."]);
    let matrix = sandbox.output("diff ref.fa in --format phylip");
    assert_eq!(matrix.lines().nth(1).unwrap(), "a          0 1 0 0 0 0");
    assert_eq!(sandbox.rows("diff ref.fa in", "reference_coverage")[3..5], ["33.33", "77.78"]);
}

#[test]
fn a_repeat_that_fits_two_places_tells_nothing_of_either() {
    let repeat = bases(9, 1500);
    let genome =
        [bases(1, 3000), repeat.clone(), bases(2, 3000), repeat.clone(), bases(3, 3000)].concat();
    let sandbox = files(&genome, &[("a", &[&genome[..3000], &with_snps(&repeat, &[700])])]);
    assert_eq!(sandbox.rows("diff ref.fa in", "snps reference_coverage"), ["0 25.00"]);
}

#[test]
fn each_limit_holds_on_both_sides() {
    let genome = [&bases(1, 2999), "ACGTCAGCATGACTC", &bases(2, 9000)].concat();
    let row = |contig: &[&str], columns| {
        files(&genome, &[("a", &[&contig.concat()])]).rows("diff ref.fa in", columns).remove(0)
    };
    // A gap of 50 is structural.
    let identity =
        |gap: usize| row(&[&genome[..5000], &genome[5000 + gap..]], "identity deletions");
    assert_eq!([identity(49), identity(50)], ["99.592 1", "100.000 1"]);
    // An indel needs five known bases to each side.
    let beside = |known: usize| {
        row(
            &[&genome[..3000], &genome[3001..3001 + known], "N", &genome[3002 + known..]],
            "deletions",
        )
    };
    assert_eq!([beside(4), beside(5)], ["0", "1"]);
    // Ten unknown letters cut a contig, and a piece of 12 bases cannot be placed alone.
    let covered = |run: usize| {
        let gap = "N".repeat(run);
        let contig = [
            &genome[..5000],
            &gap,
            &genome[5000 + run..5012 + run],
            &gap,
            &genome[5012 + 2 * run..],
        ];
        rows(&files(&genome, &[("a", &[&contig.concat()])]).output("diff ref.fa in --format fasta"))
            [1]
        .matches('N')
        .count()
    };
    assert!((18..30).contains(&covered(9)) && covered(10) == 32);
    let inverted = |length: usize| {
        row(
            &[&genome[..5000], &reversed(&genome[5000..5000 + length]), &genome[5000 + length..]],
            "rearrangements",
        )
    };
    assert_eq!([inverted(1950), inverted(2050)], ["0", "2"]);
    assert_eq!(row(&[&genome[5000..], &genome[..5000]], FIGURES), "0 0 0 0");
}

#[test]
fn variants_are_named_in_joined_and_reverse_genes_by_their_own_codes() {
    let gene = format!("{}GATTGGAGGGAATTCCAC{}", coding(&protein(1, 50)), coding(&protein(2, 50)));
    let made = |genes: [&str; 3]| {
        let joined = [&genes[2][..151], &bases(5, 200), &genes[2][151..]].concat();
        [
            bases(1, 500),
            genes[0].into(),
            bases(2, 500),
            reversed(genes[1]),
            bases(3, 500),
            joined,
            bases(4, 500),
        ]
        .concat()
    };
    let edited =
        |old, new| gene.replacen("GATTGGAGGGAATTCCAC", &"GATTGGAGGGAATTCCAC".replace(old, new), 1);
    let genome = made([&gene; 3]);
    let features = [
        "CDS             501..818\n                     /gene=\"S\"",
        "CDS             complement(1319..1636)\n                     /locus_tag=\"a;b\"\n                     /transl_table=4",
        "CDS             join(2137..2287,\n                     2488..2654)\n                     /gene=\"J\"",
        "CDS             X1.1:1..9\n                     /gene=\"far\"",
    ];
    let entry = format!(
        "LOCUS       chr {} bp DNA\nFEATURES\n     {}\nORIGIN\n{genome}\n//\n",
        genome.len(),
        features.join("\n     ")
    );
    let samples = [
        made([&edited("GAT", "GGT"), &edited("TGG", "TGA"), &edited("AGGG", "AAAG")]),
        made([&edited("GAATTC", ""), &edited("GAT", "GGT"), &edited("TTCC", "TCC")]),
    ];
    let sandbox = Sandbox::new().with("ref.gb", entry).with("all.fa", fasta("v", samples));
    let line = "diff ref.gb all.fa --per-record --format vcf";
    let expected = [
        "GENE=S;AA=D51G 1 0",
        "GENE=S;AA=del54-55 0 1",
        "GENE=a%3Bb;AA=W52W 1 0",
        "GENE=a%3Bb;AA=D51G 0 1",
        "GENE=J;AA=R53K 1 0",
        "GENE=J;AA=R53K 1 0",
        "GENE=J;AA=F55fs 0 1",
    ];
    assert_eq!(records(&sandbox.output(line), &[7, 9, 10]), expected);
    assert!(sandbox.messages(line, 0).contains("gene 'far': its location"));
}

#[test]
fn deleted_codons_are_one_variant_and_align_names_the_preset() {
    let genome = bases(1, 8000);
    let lacking = |at: usize| format!("{}{}", &genome[..at], &genome[at + 6 + at % 3 * 3..]);
    let sandbox =
        files(&genome, &[]).with("all.fa", fasta("v", (1000..7000).step_by(301).map(lacking)));
    assert_eq!(sandbox.rows("diff ref.fa all.fa --per-record", FIGURES), ["0 0 1 0"; 20]);
    let notices = |flags| {
        sandbox
            .messages(&format!("align all.fa ref.fa {flags}"), 0)
            .matches("--preset assembly keeps")
            .count()
    };
    assert_eq!([notices(""), notices("--preset assembly")], [1, 0]);
}

#[test]
fn bad_samples_and_names_are_named() {
    let genome = bases(1, 3000);
    let sandbox = files(&genome, &[("far", &[&bases(2, 3000)]), ("a b:<i>", &[&genome])])
        .with("empty.fa", "")
        .with("blank.fa", ">nothing\n")
        .with("protein.fa", fasta("p", [protein(1, 200)]))
        .with("comma.fa", format!(">a,b\n{genome}\n"));
    assert_eq!(
        sandbox.rows("diff ref.fa in", "identity reference_coverage"),
        ["100.000 100.00", "NA 0.00"]
    );
    assert!(sandbox.messages("diff ref.fa in", 0).contains("warning: nothing of 'far' aligns"));
    assert!(sandbox.output("diff ref.fa in --format phylip").contains("\na_b_<i>    0 0\n"));
    let page = sandbox.output("diff ref.fa in --format html");
    assert!(
        page.contains("2 genomes against")
            && page.contains("a b:&#60;i&#62;")
            && !page.contains(":<i>")
    );
    for (arguments, expected) in [
        ("ref.fa empty.fa", "empty.fa holds no sequences"),
        ("ref.fa blank.fa --per-record", "blank.fa: 'nothing' has no letters"),
        ("ref.fa protein.fa", "protein.fa: it does not look like nucleotides"),
        ("ref.fa in in", "is that of two samples"),
        ("comma.fa in", "the name 'a,b' of the reference"),
    ] {
        let messages = sandbox.messages(&format!("diff {arguments} -o out.vcf"), 1);
        assert!(messages.contains(expected) && !sandbox.path("out.vcf").exists(), "{messages}");
    }
}

#[test]
fn a_batch_resumes_and_writes_what_single_runs_do() {
    let genome = bases(1, 5000);
    let [a, b] = [with_snps(&genome, &[1000, 2000]), with_snps(&genome[..4000], &[2000, 3000])];
    let sandbox = files(&genome, &[("a", &[&a])]);
    sandbox.output("batch diff ref.fa in --out-dir out");
    sandbox.write("in/b.fa", fasta("c", [&b]));
    assert!(
        sandbox.messages("batch diff ref.fa in --out-dir out", 0).contains("1 done, 1 up to date")
    );
    assert_eq!(sandbox.read("out/b.vcf"), sandbox.output("diff ref.fa in/b.fa --format vcf"));
    assert!(
        sandbox.read("out/alignment.fa") == sandbox.output("diff ref.fa in --format fasta -t 3")
    );
    assert_eq!(sandbox.read("out/distances.phy"), "    2\na          0 2\nb          2 0\n");
    assert!(
        sandbox
            .read("out/summary.tsv")
            .ends_with("b\t99.950\t80.00\t100.00\t2\t0\t0\t0\tok\tb.vcf\tNA\n")
    );
    assert!(sandbox.read("out/summary.html").contains("<b>3</b> positions with a SNP"));
    let distances =
        |metric| sandbox.rows(&format!("distance out/alignment.fa --metric {metric}"), metric);
    assert_eq!([distances("snps"), distances("hamming")], [["2", "2", "2"], ["2", "1002", "1002"]]);
}

#[test]
fn distances_keep_the_columns_of_an_alignment() {
    let row = bases(1, 1000);
    let gapped = |row: &str, at: usize| format!("{}------{}", &row[..at], &row[at + 6..]);
    let sandbox = Sandbox::new().with(
        "rows.fa",
        fasta("r", [gapped(&row, 100), gapped(&with_snps(&row, &[10, 15]), 800).to_lowercase()]),
    );
    let distance = |metric| sandbox.rows(&format!("distance rows.fa --metric {metric}"), metric);
    assert_eq!([distance("hamming"), distance("snps")], [["14"], ["2"]]);
}

#[test]
fn the_page_of_a_mapped_genome_speaks_of_contigs() {
    let genome = bases(1, 12_000);
    let page = |length: usize| {
        files(&genome, &[("a", &[&genome[..length]])])
            .output("map ref.fa in/a.fa --preset assembly --format html")
    };
    assert!(page(10_000).contains("<b>1</b> contig<") && !page(10_000).contains("left open"));
    assert!(page(9999).contains("<b>1</b> read<"));
}

#[test]
fn several_genomes_in_one_sample_are_warned_of() {
    let genome = bases(1, 4000);
    for (second, is_warned) in [(2000, false), (2001, true)] {
        let sandbox = files(&genome, &[("a", &[&genome[..], &genome[..second]])]);
        assert_eq!(sandbox.messages("diff ref.fa in", 0).contains("--per-record"), is_warned);
    }
}
