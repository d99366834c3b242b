//! `hirsch batch`: its inputs, its reports and its summary.

use crate::sandbox::{Sandbox, bases, fasta};

/// Two genes, and a folder of genomes: `a` has both, `b` half of the second, and `c` neither.
pub(crate) fn genomes() -> Sandbox {
    let genes = [bases(1, 200), bases(2, 200)];
    let genome = |parts: &[&str]| fasta("contig", [parts.join("NNNNNNNNNN")]);
    Sandbox::new()
        .with("genes.fa", fasta("gene", &genes))
        .with("in/a.fa", genome(&[&bases(3, 900), &genes[0], &genes[1]]))
        .with("in/b.fna", genome(&[&bases(4, 900), &genes[1][..100], ""]))
        .with("in/c.fasta", genome(&[&bases(5, 900)]))
}

fn summary(sandbox: &Sandbox) -> Vec<String> {
    sandbox.read("out/summary.tsv").lines().map(|row| row.replace('\t', " ")).collect()
}

#[test]
fn each_report_is_a_single_runs_and_the_summary_has_each_best_hit() {
    let sandbox = genomes().with("in/notes.txt", "not a genome");
    let messages = sandbox.messages("batch search genes.fa in --min-score 100 --out-dir out", 0);
    assert!(messages.contains("passed over 1 entry: notes.txt"), "{messages}");
    for (sample, file) in [("a", "a.fa"), ("b", "b.fna"), ("c", "c.fasta")] {
        let single = sandbox.output(&format!("search genes.fa in/{file} --min-score 100"));
        assert_eq!(sandbox.read(&format!("out/{sample}.blast6")), single);
    }
    assert_eq!(
        summary(&sandbox),
        [
            "sample query target score identity coverage status report cause",
            "a gene0 contig0 400 100.00 100.00 ok a.blast6 NA",
            "a gene1 contig0 400 100.00 100.00 ok a.blast6 NA",
            "b gene0 NA NA NA NA ok b.blast6 NA",
            "b gene1 contig0 200 100.00 50.00 ok b.blast6 NA",
            "c gene0 NA NA NA NA ok c.blast6 NA",
            "c gene1 NA NA NA NA ok c.blast6 NA",
        ]
    );
    let page = sandbox.read("out/summary.html");
    assert!(page.contains("gene1 in contig0: score 200, identity 100.0%, coverage 50.0%"));
}

#[test]
fn find_counts_the_hits_of_each_pattern_in_any_format() {
    for format in ["bed", "sam"] {
        let sandbox = genomes();
        sandbox.output(&format!(
            "batch find genes.fa in/a.fa in/b.fna -k 3 --format {format} --out-dir out"
        ));
        let counts: Vec<_> = summary(&sandbox).iter().map(|row| row[..9].to_owned()).collect();
        assert_eq!(counts[1..], ["a gene0 1", "a gene1 1", "b gene0 0", "b gene1 0"]);
    }
}

#[test]
fn map_pairs_files_up_and_counts_their_reads() {
    let genome = bases(1, 3000);
    let reverse = |it: &str| hirsch_align::reverse_complement(it.as_bytes());
    let mate =
        |start: usize| String::from_utf8(reverse(&genome[start + 300..start + 400])).unwrap();
    let sandbox = Sandbox::new()
        .with("genome.fa", fasta("chromosome", [&genome]))
        .with("in/pairs_R1_001.fa", fasta("read", [&genome[..100], &genome[900..1000]]))
        .with("in/pairs_R2_001.fa", fasta("read", [mate(0), mate(900)]))
        .with("in/single.fa", fasta("read", [&genome[..100], &"N".repeat(100)]));
    let flags = r"--insert-size 400,40 -R @RG\tID:{sample}";
    sandbox.output(&format!("batch map genome.fa in {flags} --out-dir out"));
    assert_eq!(
        summary(&sandbox),
        [
            "sample reads mapped proven_optimal proven_unmappable proper_pairs status report cause \
             mapped_percent proper_percent mapq30_percent error_rate insert_size mean_depth \
             breadth_percent",
            "pairs 4 4 4 0 2 ok pairs.sam NA 100.00 100.00 100.00 0.000000 400.0 0.1333 13.33",
            "single 2 1 1 1 NA ok single.sam NA 50.00 NA 50.00 0.000000 NA 0.0333 3.33",
        ]
    );
    let flags = flags.replace("{sample}", "pairs");
    let single =
        sandbox.output(&format!("map genome.fa in/pairs_R1_001.fa in/pairs_R2_001.fa {flags}"));
    let records = |sam: &str| sam.lines().filter(|it| !it.starts_with("@PG")).collect::<String>();
    assert_eq!(records(&sandbox.read("out/pairs.sam")), records(&single));
}

#[test]
fn a_broken_input_fails_alone() {
    let sandbox = genomes().with("in/b.fna", "@read\nACGT\n+\nII\n");
    let messages = sandbox.messages("batch search genes.fa in gone.fa --out-dir out", 1);
    assert!(messages.contains("2 of 4 samples failed"), "{messages}");
    let rows = summary(&sandbox);
    assert!(rows[3].starts_with("b gene0 NA NA NA NA failed NA in/b.fna: line"), "{rows:?}");
    assert!(rows[7].contains("failed NA gone.fa: "), "{rows:?}");
    assert!(sandbox.path("out/c.blast6").exists() && !sandbox.path("out/b.blast6").exists());
    assert!(sandbox.read("out/summary.html").contains("2 samples failed"));
}

#[test]
fn what_would_lose_a_file_is_refused_before_any_work() {
    let sandbox = genomes().with("other/A.fa.gz", "").with("kept/a.blast6", "mine");
    for (arguments, cause) in [
        ("in other --out-dir out", "would share the report"),
        ("in --out-dir in", "both an input and --out-dir"),
        ("in -o hits.tsv --out-dir out", "no -o"),
        ("- --out-dir out", "not standard input"),
        ("in --out-dir kept", "was not written by a batch"),
    ] {
        let messages = sandbox.messages(&format!("batch search genes.fa {arguments}"), 2);
        assert!(messages.contains(cause), "{messages}");
    }
    assert!(!sandbox.path("out").exists() && !sandbox.path("kept/b.blast6").exists());
    assert_eq!(sandbox.read("kept/a.blast6"), "mine");
}

#[test]
fn names_stay_text_in_the_table_and_on_the_page() {
    let record = format!(">=cmd()<script>\n{}\n", bases(1, 50));
    let sandbox = Sandbox::new().with("genes.fa", &record).with("in/@a&b#.fa", &record);
    sandbox.output("batch search genes.fa in --out-dir out");
    let row = &summary(&sandbox)[1];
    assert!(row.starts_with(r#""'@a&b#" "'=cmd()<script>" "'=cmd()"#), "{row}");
    let page = sandbox.read("out/summary.html");
    assert!(!page.contains("()<script>") && page.contains(r#"href="./%40a%26b%23.blast6""#));
}

#[test]
fn numbered_files_are_one_sample_if_their_reads_are_mates() {
    let genome = bases(1, 2000);
    let sandbox = Sandbox::new().with("g.fa", fasta("g", [&genome]));
    for (name, prefix, length) in [
        ("SRR1_1.fa", "r", 60),
        ("SRR1_2.fa", "r", 60),
        ("SRR2_1.fa", "r", 1000),
        ("SRR2_2.fa", "r", 1000),
        ("SRR2.fa", "lone", 60),
        ("lane_1.fa", "a", 60),
        ("lane_2.fa", "b", 60),
        ("assembly_1.fa", "contig", 1001),
        ("assembly_2.fa", "contig", 1001),
    ] {
        sandbox.write(&format!("in/{name}"), fasta(prefix, [&genome[..length]]));
    }
    sandbox.output("batch map g.fa in --out-dir out");
    let summary = sandbox.read("out/summary.tsv");
    let rows =
        summary.lines().skip(1).map(|row| row.split('\t').take(2).collect::<Vec<_>>().join(" "));
    let expected = "SRR1 2,SRR2 1,SRR2_paired 2,assembly_1 1,assembly_2 1,lane_1 1,lane_2 1";
    assert_eq!(rows.collect::<Vec<_>>().join(","), expected);
}

#[test]
fn a_sheets_header_may_have_any_headings() {
    for header in ["sample,fq1,fq2", "id,forward,reverse", "Probe,Lesung eins,Lesung zwei"] {
        let sandbox = genomes().with("sheet.csv", format!("{header}\nx,in/a.fa,in/b.fna\n"));
        let messages = sandbox.messages("batch search genes.fa --sheet sheet.csv --out-dir out", 0);
        assert!(messages.contains("of 1 sample, 1 done"), "{messages}");
    }
}

/// A genome, and a file of one read under each of these names in the folder `in`.
fn run_folder(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new().with("g.fa", fasta("g", [bases(1, 900)]));
    for name in names {
        sandbox.write(&format!("in/{name}.fa"), fasta("r", [bases(1, 80)]));
    }
    sandbox
}

fn sample_names(sandbox: &Sandbox) -> Vec<String> {
    summary(sandbox)[1..].iter().map(|row| row.split(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn mates_that_no_rule_joins_get_a_warning() {
    let warnings = |sandbox: &Sandbox| {
        sandbox.messages("batch map g.fa in --out-dir out", 0).matches("look like mates").count()
    };
    for names in [["x.R1.trim", "x.R2.trim"], ["s2_R1_val_1", "s2_R2_val_2"], ["x_1P", "x_2P"]] {
        let sandbox = run_folder(&names);
        assert_eq!(warnings(&sandbox), 1, "{names:?}");
        assert_eq!(sample_names(&sandbox), names);
        sandbox.write(&format!("in/{}.fa", names[1]), fasta("other", [bases(1, 80)]));
        assert_eq!(warnings(&sandbox), 0, "{names:?}");
    }
    assert_eq!(warnings(&run_folder(&["sample1", "sample2", "x.R1", "x.R2"])), 0);
}

#[test]
fn index_reads_beside_their_reads_are_skipped() {
    let names = ["I1", "I2", "R1", "R2"].map(|read| format!("x_S1_L001_{read}_001"));
    let sandbox = run_folder(&[&names[0], &names[1], &names[2], &names[3], "patient_I1"]);
    let messages = sandbox.messages("batch map g.fa in --out-dir out", 0);
    assert_eq!(messages.matches("_001.fa holds index reads, and is skipped").count(), 2);
    assert_eq!(sample_names(&sandbox), ["patient_I1", "x_S1_L001"]);
}

#[test]
fn a_placeholder_that_is_not_replaced_is_named() {
    let sandbox = run_folder(&["a"]);
    let run = |name| {
        sandbox.messages(
            &format!(r"batch map g.fa in --out-dir out -R @RG\tID:{{sample}}\tSM:{name}"),
            0,
        )
    };
    assert!(run("{sm}").contains("warning: -R: every sample gets {sm} as it is"));
    assert!(!run("{sample}").contains("warning"));
}
