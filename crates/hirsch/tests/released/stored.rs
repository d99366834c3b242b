//! The indexes and the batch folders that the released binaries wrote.
//!
//! A stamp's recipe holds the version number, so whether a sample is skipped or done again is left
//! open. Either way its report must be known as the batch's own, and end up right.

use std::fs;

use crate::folder::{Folder, released_columns};

/// Each folder, and the command line that wrote it.
const BATCHES: [(&str, &str); 5] = [
    ("stored-search", "search genes.fa samples --min-identity 95 --min-coverage 90"),
    ("stored-find", "find primers.fa samples -k 1"),
    ("stored-map", "map genome.fa samples"),
    (
        "stored-0.2.0-search",
        "search genes.fa samples --seeded --per-target all --min-identity 95 --min-coverage 90",
    ),
    ("stored-0.2.0-map", "map genome.fa samples"),
];

fn batch(folder: &Folder, job: &str, out_dir: &str) {
    folder.quietly(&format!("batch {job} --format tsv --out-dir {out_dir}"));
}

fn tables(folder: &Folder, out_dir: &str) -> [String; 3] {
    let [a, b, summary] =
        ["a", "b", "summary"].map(|name| folder.read(&format!("{out_dir}/{name}.tsv")));
    [a, b, released_columns(&summary)]
}

#[test]
fn a_released_index_maps_as_its_fasta_does() {
    let folder = Folder::new();
    for reads in ["reads.fq", "reads.fq --exhaustive", "r1.fq r2.fq --insert-size 200,20"] {
        let map = |reference| folder.quietly(&format!("map {reference} {reads}"));
        for index in ["stored.hix", "stored-0.2.0.hix"] {
            assert_eq!(map(index), map("genome.fa"), "{index} {reads}");
        }
    }
}

#[test]
fn a_rerun_in_a_released_folder_ends_with_the_same_tables() {
    let folder = Folder::new();
    for (out_dir, job) in BATCHES {
        let released = tables(&folder, out_dir);
        batch(&folder, job, out_dir);
        assert_eq!(tables(&folder, out_dir), released, "{out_dir}");
    }
}

#[test]
fn a_released_report_is_replaced_when_its_sample_changes() {
    let folder = Folder::new();
    fs::copy(folder.path("samples/a.fa"), folder.path("samples/b.fa")).unwrap();
    for (out_dir, job) in BATCHES {
        let (released, fresh) = (tables(&folder, out_dir), format!("{out_dir}-afresh"));
        batch(&folder, job, out_dir);
        batch(&folder, job, &fresh);
        assert_ne!(tables(&folder, out_dir), released, "{out_dir}");
        assert_eq!(tables(&folder, out_dir), tables(&folder, &fresh), "{out_dir}");
    }
}

#[test]
fn a_released_report_outlives_its_sample() {
    let folder = Folder::new();
    fs::remove_file(folder.path("samples/b.fa")).unwrap();
    for (out_dir, job) in BATCHES {
        let report = format!("{out_dir}/b.tsv");
        let released = folder.read(&report);
        batch(&folder, job, out_dir);
        assert_eq!(folder.read(&report), released, "{out_dir}");
    }
}
