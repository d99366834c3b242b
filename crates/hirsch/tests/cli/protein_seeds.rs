//! `hirsch search --seeded` for proteins, and with `--translate`.

use crate::map::reversed;
use crate::sandbox::{Sandbox, bases, coding, fasta, letters, protein};

const SEARCH: &str = "search q.fa t.fa --preset blastp --format tsv --top 100";

/// A protein with about `tenths` of its letters drawn anew, and a gap.
fn relative(ancestor: &str, seed: u64, tenths: u8) -> String {
    let (others, draws) = (protein(seed, ancestor.len()), letters("0123456789", seed + 1, 9999));
    let all = ancestor.chars().zip(others.chars()).zip(draws.bytes());
    let changed = all.map(|((own, other), draw)| if draw - b'0' < tenths { other } else { own });
    let mut changed = String::from_iter(changed);
    changed.insert_str(ancestor.len() / 2, &others[..seed as usize % 5]);
    changed
}

/// Six proteins, and ten relatives of each from the same to the unrecognisable.
fn families() -> [Vec<String>; 2] {
    let ancestors = Vec::from_iter((0..6).map(|seed| protein(seed, 80 + 60 * seed as usize)));
    let member =
        |index: usize| relative(&ancestors[index % 6], 9 + 2 * index as u64, index as u8 / 6);
    let relatives = Vec::from_iter((0..60).map(member));
    [ancestors, relatives]
}

/// Genes on both strands, with so many bases to each side.
fn genes(proteins: &[String], flank: usize) -> Vec<String> {
    let gene = |(seed, protein): (u64, &String)| {
        let gene =
            bases(seed, flank + seed as usize % 3) + &coding(protein) + &bases(seed + 99, flank);
        if seed % 2 == 0 { gene } else { reversed(&gene) }
    };
    (0..).zip(proteins).map(gene).collect()
}

fn files(queries: &[String], targets: &[String]) -> Sandbox {
    Sandbox::new().with("q.fa", fasta("q", queries)).with("t.fa", fasta("t", targets))
}

/// Each kind of search, with its flags. A record of over 3,000 bases is aligned in windows.
fn searches() -> Vec<(Sandbox, &'static str)> {
    let [queries, targets] = families();
    let mut all = vec![(files(&queries, &targets), "")];
    for flank in [10, 1600] {
        all.push((files(&genes(&queries, flank), &targets), "--translate"));
        all.push((files(&queries, &genes(&targets, flank)), "--translate"));
    }
    all
}

fn lines(table: &str) -> Vec<&str> {
    table.lines().skip(1).collect()
}

#[test]
fn each_hit_is_the_exact_searchs_and_no_close_one_is_missed() {
    for (sandbox, flags) in searches() {
        for more in ["--max-evalue 1e-3", "--max-evalue 1e-3 --per-target all", "--min-score 80"] {
            let line = format!("{SEARCH} {flags} {more}");
            let [exact, seeded, close] = ["", "--seeded", "--min-identity 55"]
                .map(|it| sandbox.output(&format!("{line} {it}")));
            let [exact, seeded, close] = [&exact, &seeded, &close].map(|table| lines(table));
            let kept = Vec::from_iter(exact.iter().copied().filter(|row| seeded.contains(row)));
            assert_eq!(kept, seeded, "{line}");
            assert!(close.len() > 20 && close.iter().all(|row| seeded.contains(row)), "{line}");
        }
    }
}

#[test]
fn a_querys_hits_do_not_depend_on_the_other_queries() {
    for (sandbox, flags) in searches() {
        let line = format!("{SEARCH} {flags} --seeded");
        let parts = [1, 2, 3, 4, 5, 6].map(|it| sandbox.output(&format!("{line} --shard {it}/6")));
        let (whole, mut parts) =
            (sandbox.output(&line), parts.each_ref().map(|it| lines(it)).concat());
        parts.sort_by_key(|row| row.split('\t').next());
        assert!(parts.len() > 30);
        assert_eq!(parts, lines(&whole), "{line}");
    }
}

#[test]
fn a_long_record_is_aligned_only_near_its_seeds() {
    // The second copy has no seed, and scores more than the first, which has.
    let (first, second) = (protein(1, 30), "KESHD".repeat(56));
    let gene = coding(&first) + &"N".repeat(1800) + &coding(&"EQNYN".repeat(56));
    let start = |length: usize| {
        let sandbox = files(&[format!("{first}{second}")], &[format!("{gene:N<length$}")]);
        sandbox.rows("search q.fa t.fa --translate --seeded", "target_start")[0] == "0"
    };
    assert_eq!([start(3000), start(3001)], [false, true]);
}

#[test]
fn the_summary_says_that_hits_may_be_missed() {
    let [queries, targets] = families();
    let sandbox = files(&queries, &targets);
    let says =
        |flags| sandbox.messages(&format!("{SEARCH} {flags}"), 0).contains("may have missed");
    assert_eq!([says("--seeded"), says("")], [true, false]);
    assert!(
        sandbox.messages(&format!("{SEARCH} --seeded --mode global"), 2).contains("--seeded needs")
    );
}

#[test]
fn a_batch_gives_the_reports_of_single_runs() {
    let [queries, targets] = families();
    let sandbox = files(&queries, &genes(&targets, 1600));
    sandbox.output("batch search q.fa t.fa --translate --seeded --out-dir out");
    let single = sandbox.output("search q.fa t.fa --translate --seeded");
    assert!(single.lines().count() > 30);
    assert_eq!(sandbox.read("out/t.blast6"), single);
}
