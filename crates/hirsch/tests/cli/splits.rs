//! The records of reads that `map` splits, and of pairs with several insert sizes.

use crate::map::{picked, reversed};
use crate::sandbox::{Sandbox, bases, fasta};

#[test]
fn the_parts_of_a_short_read_name_each_other() {
    let genome = bases(1, 4000);
    let read = format!("{}NNNN{}", &genome[1000..1080], reversed(&genome[3080..3146]));
    let sandbox =
        Sandbox::new().with("g.fa", fasta("g", [genome])).with("r.fa", fasta("r", [read]));
    assert_eq!(
        picked(&sandbox, "map g.fa r.fa", &[1, 3, 4, 5], "SA"),
        [
            "0 1001 60 80M70S SA:Z:g0,3081,-,66M84S,60,0;",
            "2064 3081 60 66M84H SA:Z:g0,1001,+,80M70S,60,0;"
        ]
    );
}

#[test]
fn sa_lists_every_other_part_up_to_a_hundred_and_then_the_primary_and_the_nearest() {
    for count in [101, 102, 300] {
        let genome = bases(2, 200 * count);
        // The last contig is the longest, and so the primary.
        let contig = |it: usize| &genome[200 * it..][..if it + 1 == count { 200 } else { 150 }];
        let sandbox = Sandbox::new().with("g.fa", fasta("", (0..count).map(contig)));
        sandbox.write("r.fa", fasta("r", [&genome]));
        let records = picked(&sandbox, "map g.fa r.fa", &[2], "SA");
        assert_eq!(records.len(), count);
        for record in records {
            let (own, links) = record.split_once(" SA:Z:").unwrap();
            let name = |entry: &str| entry.split(',').next().unwrap().parse::<usize>().unwrap();
            let (own, links) = (name(own), Vec::from_iter(links.split_terminator(';').map(name)));
            assert!(links.len() == 100 && !links.contains(&own));
            assert!(own + 1 == count || links[0] + 1 == count);
            assert!(own == 0 || links.contains(&(own - 1)));
            assert!(own + 1 == count || links.contains(&(own + 1)));
        }
    }
}

#[test]
fn every_amplicon_of_a_panel_has_proper_pairs() {
    let genome = bases(3, 6000);
    let common = [(500, 200), (1500, 205), (2500, 210)].repeat(500);
    // The long amplicon comes only after the pairs that are learned from.
    let fragments =
        common.iter().chain(&[(4000, 380); 20]).map(|&(at, size)| &genome[at..at + size]);
    let sandbox = Sandbox::new()
        .with("g.fa", fasta("g", [&genome]))
        .with("r1.fa", fasta("p", fragments.clone().map(|it| &it[..150])))
        .with("r2.fa", fasta("p", fragments.map(|it| reversed(&it[it.len() - 150..]))));
    let flags = picked(&sandbox, "map g.fa r1.fa r2.fa", &[1], "");
    assert!(flags.len() == 3040 && flags.iter().all(|flag| flag == "99" || flag == "147"));
    let summary = sandbox.messages("map g.fa r1.fa r2.fa", 0);
    let sizes = "insert size 205 ± 10, with sizes from 1 to 1000 counted as proper";
    assert!(summary.contains(sizes), "{summary}");
}

#[test]
fn all_outputs_agree_on_a_read_that_is_best_inserted_whole() {
    let sandbox = Sandbox::new();
    let line = "map --literal ACACACACAC GGGGG --mode infix --min-score=-100 --mismatch 30";
    for (strand, flag, mapped) in [("forward", "4", 0), ("both", "16", 1)] {
        let line = format!("{line} --strand {strand}");
        assert_eq!(picked(&sandbox, &line, &[1], ""), [flag]);
        assert_eq!(sandbox.output(&format!("{line} --format paf")).lines().count(), mapped);
        assert!(sandbox.messages(&line, 0).contains(&format!("mapped {mapped} of 1 read")));
    }
}
