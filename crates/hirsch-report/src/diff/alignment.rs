//! The `fasta` format of differences: the reference, and a row of its length for each sample.

use super::{Genome, Profile};

const LINE_LETTERS: usize = 80;

pub(super) fn reference_name(genome: &Genome<'_>) -> String {
    match &genome.records[..] {
        [(name, _)] => String::from_utf8_lossy(name).into_owned(),
        _ => "reference".to_owned(),
    }
}

/// All records, end to end.
pub(super) fn reference_row(genome: &Genome<'_>) -> Vec<u8> {
    genome.records.iter().flat_map(|record| record.1).copied().collect()
}

pub(super) fn sample_row(reference: &[u8], profile: &Profile) -> Vec<u8> {
    let mut row = vec![b'N'; reference.len()];
    for known in &profile.known {
        row[known.clone()].copy_from_slice(&reference[known.clone()]);
    }
    profile.snps.iter().for_each(|&(position, base)| row[position] = base);
    profile.deleted.iter().for_each(|deleted| row[deleted.clone()].fill(b'-'));
    row
}

pub(super) fn record(name: &str, row: &[u8]) -> Vec<u8> {
    let mut out = format!(">{name}\n").into_bytes();
    for line in row.chunks(LINE_LETTERS) {
        out.extend_from_slice(line);
        out.push(b'\n');
    }
    out
}
