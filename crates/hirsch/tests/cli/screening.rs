//! `hirsch batch search` as a screen of genomes: copies, alleles, seeds and translation.

use hirsch_align::GeneticCode;

use crate::map::reversed;
use crate::sandbox::{Sandbox, bases, fasta};

/// Two alleles of a gene. The genome `a` has three copies of the first on two contigs, `b` one of
/// the second, and `c` none.
fn genomes() -> (Sandbox, String) {
    let gene = bases(1, 300);
    let allele = format!("{}{}", &gene[..150], &gene[153..]);
    let genome = |seed, genes: &[&str]| {
        let parts = genes.iter().zip(seed..).map(|(gene, seed)| bases(seed, 700) + gene);
        parts.collect::<String>() + &bases(seed + 9, 700)
    };
    let contigs = [genome(10, &[&gene, &reversed(&gene)]), genome(20, &[&gene])];
    let sandbox = Sandbox::new()
        .with("genes.fa", fasta("gene", [&gene, &allele]))
        .with("in/a.fa", fasta("contig", contigs))
        .with("in/b.fa", fasta("contig", [genome(30, &[&reversed(&allele)])]))
        .with("in/c.fa", fasta("contig", [genome(40, &[])]));
    (sandbox, gene)
}

/// Runs a batch, checks each report against a single run, and gives some columns of the summary.
fn screen(sandbox: &Sandbox, queries: &str, flags: &str, columns: &str) -> Vec<String> {
    sandbox.output(&format!("batch search {queries} in {flags} --out-dir out"));
    let summary = sandbox.read("out/summary.tsv");
    let rows: Vec<Vec<_>> = summary.lines().map(|row| row.split('\t').collect()).collect();
    for row in &rows[1..] {
        let single = sandbox.output(&format!("search {queries} in/{}.fa {flags}", row[0]));
        assert_eq!(sandbox.read(&format!("out/{}.blast6", row[0])), single);
    }
    let index = |column| rows[0].iter().position(|&name| name == column).unwrap();
    let cells = |row: &Vec<&str>| {
        Vec::from_iter(columns.split(' ').map(|name| row[index(name)]).map(String::from))
    };
    rows[1..].iter().map(|row| cells(row).join(" ")).collect()
}

#[test]
fn copies_are_counted_only_with_per_target() {
    let (sandbox, _) = genomes();
    let copies =
        |flags| screen(&sandbox, "genes.fa", &format!("--min-score 300 {flags}"), "copies");
    assert_eq!(copies("--per-target all"), ["3", "3", "1", "1", "0", "0"]);
    assert!(sandbox.read("out/summary.html").contains("×3"));
    assert_eq!(copies("--per-target 2"), ["3", "3", "1", "1", "0", "0"]);
    for flags in ["--min-score 300", "--min-score 300 --per-target 1"] {
        screen(&sandbox, "genes.fa", flags, "score");
        assert!(!sandbox.read("out/summary.tsv").contains("copies"));
    }
}

#[test]
fn the_summary_has_only_the_best_allele_at_each_locus() {
    let (sandbox, _) = genomes();
    let expected = ["600 3", "NA 0", "NA 0", "594 1", "NA 0", "NA 0"];
    for seeds in ["", "--seeded"] {
        let flags = format!(
            "--min-identity 80 --min-coverage 80 --per-target all --best-per-locus {seeds}"
        );
        assert_eq!(screen(&sandbox, "genes.fa", &flags, "score copies"), expected);
    }
}

#[test]
fn a_rerun_states_the_same_bound_and_copies_from_its_stamps() {
    let (sandbox, _) = genomes();
    let flags = "--min-score 60 --per-target all --seeded";
    let statement = |line: &str| {
        let messages = sandbox.messages(line, 0);
        messages.lines().find(|line| line.contains("--seeded has missed")).unwrap().to_owned()
    };
    let batch = format!("batch search genes.fa in/a.fa {flags} --out-dir out");
    let summaries = || ["out/summary.tsv", "out/summary.html"].map(|name| sandbox.read(name));
    let first = (statement(&batch), summaries());
    assert!(first.0.contains("scores over") && first.1[1].contains("scores over"), "{}", first.0);
    assert_eq!(first.0, statement(&format!("search genes.fa in/a.fa {flags}")));
    assert!(sandbox.messages(&batch, 0).contains("1 up to date"));
    assert_eq!((statement(&batch), summaries()), first);
}

#[test]
fn proteins_are_found_in_genomes_and_genes_in_proteomes() {
    let (sandbox, gene) = genomes();
    let protein = String::from_utf8(GeneticCode::default().translate(gene.as_bytes())).unwrap();
    sandbox.write("proteins.fa", fasta("protein", [&protein]));
    let (flags, columns) =
        ("--translate --per-target all --min-score 200", "identity coverage copies");
    let expected = ["100.00 100.00 3", "99.00 100.00 1", "NA NA 0"];
    assert_eq!(screen(&sandbox, "proteins.fa", flags, columns), expected);

    let reverse = Sandbox::new()
        .with("genes.fa", fasta("gene", [reversed(&gene), gene + &"N".repeat(100)]))
        .with("in/p.fa", fasta("protein", [&protein]));
    assert_eq!(screen(&reverse, "genes.fa", flags, columns), ["100.00 100.00 1", "100.00 75.00 1"]);
    let page = reverse.read("out/summary.html");
    assert!(page.contains("\"s4\" title=\"gene0") && page.contains("\"s1\" title=\"gene1"));

    // A sample of the queries' own alphabet fails alone.
    sandbox.write("in/d.fa", fasta("protein", [&protein]));
    let line = format!("batch search proteins.fa in {flags} --out-dir out");
    assert!(sandbox.messages(&line, 1).contains("1 of 4 samples failed"));
    assert!(sandbox.messages(&format!("{line} --format paf"), 2).contains("the paf format cannot"));
}
