//! What a screen says of each gene: its state, its changes and its ties.

use crate::map::reversed;
use crate::sandbox::{Sandbox, bases, coding, fasta, protein};

const SCREEN: &str =
    "--min-identity 80 --min-coverage 80 --seeded --per-target all --best-per-locus --format tsv";

/// 300 codons, of which the 84th is TCA and the 134th AAA.
fn gene(seed: u64) -> String {
    let part = |number, length| coding(&protein(10 * seed + number, length));
    format!("ATG{}TCA{}AAATCG{}TAA", part(0, 82), part(1, 49), part(2, 164))
}

fn replaced(gene: &str, at: usize, new: &str) -> String {
    format!("{}{new}{}", &gene[..at], &gene[at + 1..])
}

fn screen(genes: &[String], contigs: &[String], flags: &str, columns: &str) -> Vec<String> {
    let sandbox = Sandbox::new().with("q.fa", fasta("g", genes)).with("t.fa", fasta("t", contigs));
    let table = sandbox.output(&format!("search q.fa t.fa {flags} --columns {columns}"));
    table.lines().skip(1).map(|row| row.replace('\t', " ")).collect()
}

fn broken_genes() -> (Vec<String>, [String; 2]) {
    let genes = Vec::from_iter((0..8).map(gene));
    let copies = [
        genes[0].clone(),
        replaced(&genes[1], 250, "T"),
        replaced(&genes[2], 250, "A"),
        replaced(&genes[3], 400, ""),
        format!("{}{}{}", &genes[4][..450], "N".repeat(1200), &genes[4][450..]),
        genes[5][..810].to_owned() + &"N".repeat(90),
        genes[6][..810].to_owned(),
    ];
    let chromosome = (1..).zip(copies).map(|(seed, copy)| bases(seed, 2000) + &copy).collect();
    let plasmid = format!("{}{}{}", &genes[7][500..], bases(20, 4000), &genes[7][..500]);
    (genes, [chromosome, plasmid])
}

#[test]
fn each_gene_has_its_state_on_either_strand() {
    let (genes, contigs) = broken_genes();
    let expected = [
        "g0 exact NA",
        "g1 intact S84L",
        "g2 premature_stop S84*",
        "g3 frameshift K134fs",
        "g4 interrupted ins150:1200bp",
        "g5 partial NA",
        "g6 contig_end NA",
        "g7 exact NA",
    ];
    for contigs in [contigs.clone(), contigs.each_ref().map(|contig| reversed(contig))] {
        for flags in [SCREEN, "--min-coverage 80 --format tsv"] {
            let mut found =
                screen(&genes, &contigs, &format!("{flags} --circular t1"), "query,state,changes");
            found.sort();
            assert_eq!(found, expected, "{flags}");
        }
    }
    let columns = "query,target_start,target_end,target_length,identity,score,cigar,state";
    let found = screen(&genes, &contigs, &format!("{SCREEN} --circular all"), columns);
    assert_eq!(found[4], "g4 13599 15699 21409 100.00 1800 450=1200N450= interrupted");
    assert_eq!(found[7], "g7 4400 5300 4900 100.00 1800 900= exact");
    assert_eq!(screen(&genes, &contigs, SCREEN, "query").len(), 6);
}

#[test]
fn each_limit_holds_on_both_sides() {
    let gene = [gene(1)];
    let state = |copy: String| {
        screen(&gene, &[bases(1, 500) + &copy + &bases(2, 500)], SCREEN, "state").join(" ")
    };
    let masked = |letters: usize| state(gene[0][..900 - letters].to_owned() + &"N".repeat(letters));
    assert_eq!([masked(12), masked(13)], ["intact", "partial"]);
    let cut = |at: usize, length: usize| {
        state(format!("{}{}{}", &gene[0][..at], "N".repeat(length), &gene[0][at..]))
    };
    assert_eq!([cut(875, 500), cut(876, 500)], ["interrupted", "partial"]);
    assert_eq!([cut(450, 12_000), cut(450, 12_300)], ["interrupted", ""]);
}

#[test]
fn a_chance_match_at_the_start_of_an_insertion_is_no_change() {
    for at in [300, 600] {
        let gene = [gene(1)];
        let (before, after) = gene[0].split_at(at);
        let inserted = match at > 450 {
            true => format!("N{}{}", &after[1..7], "N".repeat(993)),
            false => format!("{}{}N", "N".repeat(993), &before[at - 7..at - 1]),
        };
        let contig = format!("{before}{inserted}{after}");
        for contig in [reversed(&contig), contig] {
            let expected = format!("interrupted ins{}:1000bp", at / 3);
            assert_eq!(screen(&gene, &[contig], SCREEN, "state,changes"), [expected]);
        }
    }
}

#[test]
fn other_queries_have_changes_in_their_own_letters() {
    let query = [format!("{}ACGTCA{}", "CC".to_owned() + &bases(1, 98), bases(2, 100))];
    let target = |middle: &str| [reversed(&query[0].replace("ACGTCA", middle))];
    let found = |middle| {
        screen(&query, &target(middle), "--preset blastn --format tsv", "state,changes,btop")
    };
    assert_eq!(found("ATGTCA"), ["intact C102T 101CT104"]);
    assert_eq!(found("ACGAATCA"), ["intact ins103:AA 103-A-A103"]);
    assert_eq!(found("ACGCA"), ["intact del104 103T-102"]);
    let (query, stopped) = (
        [protein(1, 40) + "S" + &protein(2, 40)],
        coding(&protein(1, 40)) + "TAA" + &coding(&protein(2, 40)),
    );
    assert_eq!(
        screen(&query, &[stopped], "--translate --format tsv", "state,changes"),
        ["premature_stop S41*"]
    );
}

#[test]
fn an_exact_allele_wins_its_locus_and_equal_ones_are_named() {
    let genome = [bases(1, 5000)];
    let changed =
        |range: std::ops::Range<usize>, at: usize| replaced(&genome[0], at, "N")[range].to_owned();
    let alleles =
        [changed(1940..2800, 2500), genome[0][2100..2800].into(), genome[0][2000..2800].into()];
    assert_eq!(screen(&alleles, &genome, SCREEN, "query,ties"), ["g2 NA"]);
    let alleles = [2300, 2400, 2500].map(|at| changed(2000..2800, at));
    assert_eq!(screen(&alleles, &genome, SCREEN, "query,ties"), ["g0 g1,g2"]);
}

#[test]
fn a_batch_marks_broken_genes_and_writes_a_matrix() {
    let (genes, contigs) = broken_genes();
    let sandbox = Sandbox::new()
        .with("q.fa", fasta("g", [&genes[0], &genes[2], &genes[7], &gene(9)]))
        .with("in/a.fa", fasta("t", &contigs))
        .with("in/b.fa", fasta("u", [&genes[0]]));
    let line = format!("batch search q.fa in {SCREEN} --circular t1 --out-dir out");
    for _ in 0..2 {
        sandbox.output(&line);
        assert_eq!(
            sandbox.read("out/matrix.tsv"),
            "sample\tg0\tg1\tg2\na\t100.00\t99.89\t100.00\nb\t100.00\t0\t0\n"
        );
        assert_eq!(sandbox.read("out/summary.html").matches(" broken\" title=").count(), 1);
    }
    sandbox.write("other/matrix.tsv", "mine");
    assert!(
        sandbox.messages(&line.replace("dir out", "dir other"), 0).contains("leaves out its own")
    );
    assert_eq!(sandbox.read("other/matrix.tsv"), "mine");
    for (flags, expected) in
        [("t9", "no record named 't9'"), ("t1 --format sam", "cannot hold a hit across")]
    {
        assert!(
            sandbox
                .messages(&format!("search q.fa in/a.fa --circular {flags}"), 2)
                .contains(expected)
        );
    }
}
