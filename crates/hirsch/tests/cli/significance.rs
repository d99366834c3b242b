//! E-values, and the filters and overlaps of `hirsch search` that go with them.

use crate::map::reversed;
use crate::sandbox::{Sandbox, bases, coding, fasta, letters, protein};

/// The rows of a search of `q.fa` in `t.fa`, with the comma-separated `columns` joined by blanks.
fn rows(sandbox: &Sandbox, flags: &str, columns: &str) -> Vec<String> {
    let table =
        sandbox.output(&format!("search q.fa t.fa {flags} --format tsv --columns {columns}"));
    table.lines().skip(1).map(|row| row.replace('\t', " ")).collect()
}

fn evalues(sandbox: &Sandbox, flags: &str) -> Vec<f64> {
    rows(sandbox, flags, "evalue").iter().map(|evalue| evalue.parse().unwrap()).collect()
}

fn files(queries: &[String], targets: &[String]) -> Sandbox {
    Sandbox::new().with("q.fa", fasta("q", queries)).with("t.fa", fasta("t", targets))
}

/// A protein with every `step`th letter replaced, from `first` on.
fn changed(protein: &str, first: usize, step: usize) -> String {
    let change = |(at, letter)| if at % step == first % step { 'G' } else { letter };
    protein.chars().enumerate().map(change).collect()
}

#[test]
fn unrelated_proteins_with_low_complexity_are_not_significant() {
    let made = Vec::from_iter((0..60).map(|seed| {
        protein(3 * seed, 200) + &letters("QQQPPS", 3 * seed + 1, 80) + &protein(3 * seed + 2, 200)
    }));
    let sandbox = files(&made[..30], &[&made[30..], &made[..1]].concat());
    for scores in ["", "--preset blastp"] {
        assert_eq!(
            rows(&sandbox, &format!("{scores} --min-score 100 --top 50"), "query").len(),
            930
        );
        let flags = format!("{scores} --max-evalue 1e-5 --top 50");
        assert_eq!(rows(&sandbox, &flags, "query,target"), ["q0 t30"]);
    }
    let genes = files(&made[..5], &Vec::from_iter(made[4..20].iter().map(|it| coding(it))));
    assert_eq!(rows(&genes, "--translate --max-evalue 1e-5", "query,target"), ["q4 t0"]);
    let reads = files(&Vec::from_iter(made[..5].iter().map(|it| coding(it))), &made[4..20]);
    assert_eq!(rows(&reads, "--translate --max-evalue 1e-5", "query,target"), ["q4 t0"]);
}

#[test]
fn microsatellites_and_at_rich_bases_are_not_significant_but_their_true_copies_are() {
    let at_rich = |seed| letters("AAAAAATTTTTTCG", seed, 2000);
    let with = |seed, repeat: &str| bases(seed, 300) + &repeat.repeat(30) + &bases(seed + 50, 300);
    let made = |seed| [at_rich(seed), with(seed, "CA"), with(seed + 1, "AAT"), with(seed + 2, "T")];
    let (queries, targets) = (made(1), [made(10), made(20)].concat());
    let unrelated = files(&queries, &targets);
    assert!(rows(&unrelated, "--min-score 50", "query").len() >= 6);
    assert_eq!(evalues(&unrelated, "--max-evalue 0.01"), [0.0; 0]);
    let copies = files(&queries, &queries.each_ref().map(|query| reversed(query)));
    assert_eq!(rows(&copies, "--max-evalue 1e-100", "target"), ["t0", "t1", "t2", "t3"]);
}

#[test]
fn a_short_protein_finds_itself_about_as_surely_as_with_blastp() {
    // blastp gives 30 residues on themselves about 1e-15 in a database of this size.
    let targets = Vec::from_iter((0..20).map(|seed| protein(seed, 450)));
    let query = [protein(99, 30)];
    let sandbox = files(&query, &[&targets[..], &query].concat());
    // Linear gaps allow fewer chance alignments.
    for (scores, expected) in [("--preset blastp", 1e-18..1e-13), ("", 1e-21..1e-15)] {
        let evalue = evalues(&sandbox, &format!("{scores} --top 1 --database-size 9000000"))[0];
        assert!(expected.contains(&evalue), "{scores}: {evalue:e}");
    }
}

#[test]
fn the_same_alignment_is_less_significant_in_a_longer_target() {
    let domain = protein(1, 40);
    let within = |flank: usize| format!("{0}{domain}{0}", "X".repeat(flank));
    let sandbox = files(std::slice::from_ref(&domain), &[within(2000), within(200), within(0)]);
    let scores = rows(&sandbox, "", "target,bitscore");
    assert!(scores.iter().all(|row| row[3..] == scores[0][3..]) && scores[0].starts_with("t0"));
    assert!(evalues(&sandbox, "").is_sorted_by(|a, b| a > b));
}

#[test]
fn the_evalue_filter_gives_the_rows_that_filtering_the_output_would() {
    let domain = protein(1, 36);
    let target = |seed: u64| {
        let (weak, simple) = (changed(&domain, seed as usize, 2), letters("QQP", seed, 20));
        let part = [&weak[seed as usize % 20..], &simple][usize::from(seed.is_multiple_of(5))];
        protein(seed + 9, seed as usize * 7 % 200) + part + &protein(seed + 99, 30) + &weak[..18]
    };
    let queries = [format!("{domain}{}", letters("QQP", 0, 20)), domain.clone()];
    let targets = Vec::from_iter((0..60).map(target));
    let in_bases = |all: &[String]| Vec::from_iter(all.iter().map(|it| coding(it)));
    let searches = [
        (files(&queries, &targets), "--preset blastp"),
        (files(&queries, &targets), "--per-target 3"),
        (files(&queries, &targets), "--per-target 2 --along query"),
        (files(&in_bases(&queries), &targets), "--translate"),
        (files(&queries, &in_bases(&targets)), "--translate --per-target 2"),
        (files(&in_bases(&queries), &in_bases(&targets)), ""),
    ];
    for (sandbox, flags) in searches {
        let flags = format!("{flags} --top 60");
        let all = rows(&sandbox, &flags, "query,target,score");
        let evalues = evalues(&sandbox, &flags);
        for limit in [1.234e-3, 0.1234, 12.34] {
            let kept = all.iter().zip(&evalues).filter(|&(_, &evalue)| evalue <= limit);
            let mut kept = Vec::from_iter(kept.map(|(row, _)| row.clone()));
            assert!(!kept.is_empty() && kept.len() < all.len(), "{flags} {limit}");
            kept.sort();
            for detail in ["", "--score-only"] {
                let line = format!("search q.fa t.fa {flags} --max-evalue {limit} {detail}");
                let mut found = sandbox.rows(&line, "query target score");
                found.sort();
                assert_eq!(found, kept, "{line}");
            }
        }
    }
}

#[test]
fn a_part_of_a_database_has_the_evalues_of_the_whole() {
    for (made, flags) in [(protein as fn(u64, usize) -> String, ""), (bases, "--strand forward")] {
        let targets = Vec::from_iter((0..40).map(|seed| made(seed, 300)));
        let (query, flags) = ([targets[3][100..140].to_owned()], format!("--top 1 {flags}"));
        let (whole, part) = (files(&query, &targets), files(&query, &targets[..4]));
        let resized = evalues(&part, &format!("{flags} --database-size 12000"));
        assert_eq!(resized, evalues(&whole, &flags));
        assert!(evalues(&part, &flags)[0] < resized[0] / 9.0);
        let message = part.messages("search q.fa t.fa --database-size 0", 2);
        assert!(message.contains("--database-size must be at least 1"), "{message}");
    }
}

#[test]
fn target_coverage_counts_the_targets_own_letters() {
    let domain = protein(1, 80);
    let targets = [domain.clone() + &"X".repeat(20), domain.clone() + &"X".repeat(21)];
    let sandbox = files(std::slice::from_ref(&domain), &targets);
    assert_eq!(rows(&sandbox, "--min-target-coverage 80", "target"), ["t0"]);
    let genes = [coding(&domain) + &"N".repeat(60), coding(&domain) + &"N".repeat(61)];
    let sandbox = files(&[domain], &genes);
    assert_eq!(rows(&sandbox, "--translate --min-target-coverage 80", "target"), ["t0"]);
}

#[test]
fn along_the_query_each_copy_of_a_domain_is_found() {
    let domain = protein(1, 120);
    let query = [protein(2, 30), protein(3, 30), protein(4, 30)].join(&domain);
    let sandbox = files(&[query], &[domain]);
    let starts = |along| {
        let flags = format!("--per-target all --max-evalue 1e-5 --along {along}");
        rows(&sandbox, &flags, "query_start")
    };
    assert_eq!([starts("target"), starts("query")], [vec!["30"], vec!["30", "180"]]);
    let message = sandbox.messages("search q.fa t.fa --along query --per-target 2 --mode infix", 2);
    assert!(message.contains("--along query needs --mode local"), "{message}");
}

#[test]
fn along_the_query_each_gene_of_a_contig_gets_its_best_protein_whatever_the_top() {
    let proteins = [protein(1, 150), protein(2, 500), protein(3, 200)];
    let relatives =
        |protein: &String| Vec::from_iter((5..35).map(|step| changed(protein, 3, step)));
    let targets = proteins.each_ref().map(relatives).concat();
    let [first, second, third] = proteins.each_ref().map(|protein| coding(protein));
    let contig = [bases(1, 200), first, bases(2, 200), reversed(&second), bases(3, 200), third];
    let sandbox = files(&[contig.concat()], &targets);
    let genes = |flags: &str| {
        let found = rows(&sandbox, &format!("--translate --max-evalue 1e-10 {flags}"), "target");
        Vec::from_iter(found.iter().map(|name| name[1..].parse::<usize>().unwrap() / 30))
    };
    assert_eq!(genes(""), [1; 10]);
    for more in ["", "--top 1", "--shard 1/1"] {
        assert_eq!(genes(&format!("--along query --best-per-locus {more}")), [0, 1, 2]);
    }
}

#[test]
fn under_one_loose_filter_further_copies_must_be_significant() {
    let (gene, short) = (bases(1, 400), bases(2, 12));
    let parts =
        [bases(3, 9000), gene.clone(), short.clone(), bases(4, 9000), gene.clone(), short.clone()];
    let sandbox = files(&[gene, short], &[parts.concat()]);
    let found = |flags: &str| rows(&sandbox, &format!("--per-target all {flags}"), "query");
    for filter in ["--min-identity 90", "--min-coverage 90"] {
        assert_eq!(found(filter), ["q0", "q0", "q1"], "{filter}");
    }
    assert_eq!(found("--min-identity 99 --min-coverage 99"), ["q0", "q0", "q1", "q1"]);
    assert_eq!(found("--min-coverage 99 --min-score 24"), ["q0", "q0", "q1", "q1"]);
}
