//! What labs really have: flat files, BAM, old qualities, odd mates, tags and primers.

use std::fs;

use noodles_sam::alignment::io::Write as _;

use crate::map::{picked, reversed};
use crate::sam::{from_bam, records};
use crate::sandbox::{Sandbox, bases, fasta};

fn genome() -> String {
    bases(1, 2000)
}

fn sandbox() -> Sandbox {
    Sandbox::new().with("g.fa", format!(">NC_1.2\n{}\n", genome()))
}

fn fastq(name: &str, letters: &str, quality: char) -> String {
    format!("@{name}\n{letters}\n+\n{}\n", quality.to_string().repeat(letters.len()))
}

/// Unaligned BAM of reads that are given as name, flag and letters.
fn bam(reads: &[(&str, u16, &str)]) -> Vec<u8> {
    let line = |(name, flag, letters): &(&str, u16, &str)| {
        format!(
            "{name}\t{flag}\t*\t0\t0\t*\t*\t0\t0\t{letters}\t*\tRG:Z:run\tML:B:C,9\tMM:Z:C+m,0;\n"
        )
    };
    let text = "@RG\tID:run\tSM:x\n".to_owned() + &reads.iter().map(line).collect::<String>();
    let mut sam = noodles_sam::io::Reader::new(text.as_bytes());
    let (header, mut bam) = (sam.read_header().unwrap(), noodles_bam::io::Writer::new(Vec::new()));
    bam.write_header(&header).unwrap();
    sam.records().for_each(|it| bam.write_alignment_record(&header, &it.unwrap()).unwrap());
    bam.into_inner().finish().unwrap()
}

#[test]
fn genbank_serves_wherever_fasta_does() {
    let entry = format!(
        "LOCUS       NC_1  2000 bp  DNA\nVERSION     NC_1.2\nORIGIN\n        1 {}\n//\n",
        genome().to_lowercase()
    );
    let sandbox = sandbox().with("g.gbk", &entry).with("r.fa", fasta("r", [&genome()[50..120]]));
    for line in
        ["search r.fa g.fa", "align r.fa g.fa", "find r.fa g.fa -k 1", "map g.fa r.fa --format paf"]
    {
        assert_eq!(sandbox.output(&line.replace("g.fa", "g.gbk")), sandbox.output(line));
    }
    // The FASTA of a genome that is there in both forms stands for it.
    for name in ["in/a.gbff", "in/b.gb", "in/b.fna"] {
        sandbox.write(name, &entry);
    }
    assert!(sandbox.messages("batch search r.fa in --out-dir out", 0).contains("1 entry: b.gb"));
    assert_eq!(sandbox.read("out/a.blast6"), sandbox.output("search r.fa g.fa"));
}

#[test]
fn bam_brings_its_pairs_groups_and_tags() {
    let (first, second) = (&genome()[100..160], &reversed(&genome()[400..460]));
    let sandbox = sandbox()
        .with("pairs.bam", bam(&[("p", 141, second), ("p", 77, first)]))
        .with("single.bam", bam(&[("s", 4, first)]))
        .with("apart.bam", bam(&[("p", 77, first), ("q", 77, first), ("p", 141, second)]));
    let tags = "RG:Z:run ML:B:C,9 MM:Z:C+m,0;";
    let found = picked(&sandbox, "map g.fa pairs.bam --insert-size 360,20", &[0, 1], "RG ML MM");
    assert_eq!(found, [format!("p 99 {tags}"), format!("p 147 {tags}")]);
    for line in [
        "map g.fa single.bam",
        "search single.bam g.fa --format sam",
        "align single.bam g.fa --format sam",
    ] {
        assert!(sandbox.output(line).contains("\n@RG\tID:run\tSM:x\n"));
        assert_eq!(picked(&sandbox, line, &[0], "RG ML MM"), [format!("s {tags}")]);
    }
    let replaced = sandbox.output(r"map g.fa single.bam -R @RG\tID:new");
    assert!(replaced.contains("RG:Z:new") && !replaced.contains("run"));
    assert!(!sandbox.output("map g.fa single.bam --format paf").contains("MM:Z"));
    assert!(sandbox.messages("map g.fa apart.bam", 1).contains("samtools collate"));

    sandbox.output("map g.fa single.bam -o aligned.bam");
    let refusal = sandbox.messages("map g.fa aligned.bam", 1);
    assert!(
        refusal.contains("aligned.bam: read 1: record 's'") && refusal.contains("samtools fastq")
    );
    for name in ["aligned.bam", "pairs.bam"] {
        sandbox.write(&format!("in/{name}"), fs::read(sandbox.path(name)).unwrap());
    }
    assert!(sandbox.messages("batch map g.fa in --out-dir out", 0).contains("entry: aligned.bam"));
    assert!(sandbox.read("out/summary.tsv").contains("pairs\t2\t2\t"));
}

#[test]
fn phred64_is_noticed_and_converted_on_request() {
    let read = &genome()[100..160];
    let sandbox = sandbox().with("old.fq", fastq("r", read, 'c'));
    let warnings = |line: &str| sandbox.messages(line, 0).matches("--phred64").count();
    assert_eq!(warnings("map g.fa old.fq old.fq"), 1);
    for line in ["map g.fa old.fq --phred64", "search old.fq g.fa --format sam --phred64"] {
        assert_eq!((picked(&sandbox, line, &[10], ""), warnings(line)), (vec!["D".repeat(60)], 0));
    }
    for (qualities, expected) in [("SS", 0), ("TT", 1), (";i", 1), (":i", 0), ("ij", 0)] {
        sandbox.write("r.fq", format!("@r\nAC\n+\n{qualities}\n"));
        assert_eq!(warnings("map g.fa r.fq"), expected, "{qualities}");
    }
    sandbox.write("new.fq", fastq("r", read, ':'));
    assert!(sandbox.messages("map g.fa new.fq --phred64", 1).contains("too low for Phred+64"));
}

#[test]
fn mates_are_paired_by_name_and_told_apart_in_every_format() {
    let (first, second) = (&genome()[100..160], &reversed(&genome()[400..460]));
    for (names, joined, apart) in [
        (["x/1", "x/3"], "x", ["x/1", "x/3"]),
        (["x/1:UMI", "x/2:UMI"], "x:UMI", ["x/1:UMI", "x/2:UMI"]),
        (["x", "x"], "x", ["x/1", "x/2"]),
    ] {
        let sandbox = sandbox().with("1.fq", fastq(names[0], first, 'I'));
        sandbox.write("2.fq", fastq(names[1], second, 'I'));
        assert_eq!(picked(&sandbox, "map g.fa 1.fq 2.fq", &[0], ""), [joined; 2]);
        for format in ["paf", "blast6"] {
            let output = sandbox.output(&format!("map g.fa 1.fq 2.fq --format {format}"));
            assert!(output.lines().map(|line| line.split('\t').next().unwrap()).eq(apart));
        }
        assert_eq!(sandbox.rows("map g.fa 1.fq 2.fq", "query"), apart);
    }
}

#[test]
fn copied_tags_reach_bam_as_they_reach_sam() {
    let moves = ",1,0".repeat(400_000);
    let header = format!("r ML:B:C\tMM:Z:C+m;\tzf:B:f\tmv:B:c{moves}\tRG:Z:a\tzi:B:i");
    let sandbox = sandbox().with("r.fq", fastq(&header, &genome()[100..160], 'I'));
    let line = "map g.fa r.fq --copy-comment";
    assert!(sandbox.messages(&format!("{line} -o out.bam"), 0).contains("no @RG line for it"));
    let (sam, bam) = (sandbox.output(line), fs::read(sandbox.path("out.bam")).unwrap());
    assert!(sam.contains(&header[2..]) && records(&from_bam(&bam)) == records(&sam));

    let grouped = format!(r"{line} -R @RG\tID:a\tDS:Zürich");
    assert!(sandbox.output(&grouped).contains("\n@RG\tID:a\tDS:Zürich\n"));
    assert!(!sandbox.messages(&grouped, 0).contains("warning"));
    assert!(sandbox.messages(&grouped.replace("DS", "SM"), 2).contains("printable ASCII"));
}

#[test]
fn inosine_matches_any_base() {
    let sandbox = Sandbox::new().with("t.fa", ">t\nTTTTCATGAATTAGGCGGTAAGAATTTT\n");
    let primer = "CAYGARYTIGGIGGIAARAA";
    assert_eq!(sandbox.rows(&format!("find --literal {primer} t.fa -k 0"), "target_start"), ["4"]);
    let pair = format!("align --literal {primer} CATGAATTAGGCGGTAAGAA --iupac");
    assert_eq!(sandbox.rows(&pair, "cigar"), ["20="]);
    let alphabet = |letters| sandbox.messages(&format!("align --literal {letters} {letters}"), 0);
    assert!(alphabet("ACGTIIKK").contains("(DNA;") && alphabet("ACGTIIKKK").contains("(protein;"));
}

#[test]
fn a_record_of_n_has_no_best_occurrence() {
    let sandbox =
        Sandbox::new().with("t.fa", format!(">n\n{0}\n>g\n{0}GATTACA{0}\n", "N".repeat(500)));
    for (pattern, flags) in [("GATTACA", ""), ("GATNACA", ""), ("GATTACA", "--no-indels")] {
        let line = format!("find --literal {pattern} t.fa --report best {flags}");
        assert_eq!(sandbox.rows(&line, "target target_start"), ["g 500"]);
    }
}

#[test]
fn a_matrix_that_makes_a_wrong_tree_warns() {
    let sandbox = Sandbox::new().with("s.fa", fasta("s", ["ACGT", "ACGA", "TTGA"]));
    let warning = |flags| sandbox.messages(&format!("distance s.fa --format phylip {flags}"), 0);
    assert!(warning("--metric lcs").contains("grows as sequences agree"));
    assert!(warning("--metric substring").contains("wrong tree"));
    assert!(warning("--insertion-cost 2").contains("not symmetric"));
    assert!(!warning("--substitution-cost 2").contains("warning"));
}

#[test]
fn no_more_threads_are_started_than_can_help() {
    let most = 16.max(2 * std::thread::available_parallelism().unwrap().get());
    for threads in [most, most + 1, 4096] {
        let summary = Sandbox::new().messages(&format!("align --literal A C -t {threads}"), 0);
        assert!(summary.contains(&format!("; {most} threads")), "{summary}");
    }
}
