//! Telling files of sequences by their names.

use std::path::Path;

const COMPRESSIONS: [&str; 6] = ["gz", "bgz", "bgzf", "bz2", "xz", "zst"];
const FASTA_AND_FASTQ: [&str; 12] =
    ["fa", "fasta", "fas", "fsa", "fna", "ffn", "frn", "faa", "mfa", "pep", "fq", "fastq"];
const OTHER_SEQUENCES: [&str; 10] =
    ["gb", "gbk", "gbff", "gbf", "genbank", "gpff", "embl", "emb", "bam", "ubam"];

pub(super) fn is_sequence_file(path: &Path) -> bool {
    split(path).1
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A file's name without its compression and sequence extensions, and whether it had a sequence
/// extension.
pub(super) fn split(path: &Path) -> (String, bool) {
    let plain = without_compression(path);
    let stem = strip(&plain, &FASTA_AND_FASTQ).or_else(|| strip(&plain, &OTHER_SEQUENCES));
    (stem.unwrap_or(&plain).to_owned(), stem.is_some())
}

pub(super) fn is_fasta_or_fastq(path: &Path) -> bool {
    strip(&without_compression(path), &FASTA_AND_FASTQ).is_some()
}

fn without_compression(path: &Path) -> String {
    let name = file_name(path);
    strip(&name, &COMPRESSIONS).unwrap_or(&name).to_owned()
}

fn strip<'a>(name: &'a str, known: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.rsplit_once('.')?;
    known.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}
