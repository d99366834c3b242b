//! The `phylip` format of differences: the SNPs between each two samples, where both have a base.

use std::io::{self, Write};

use super::{Differences, Genome, Profile};
use crate::PhylipWriter;

/// For 64 sites, a bit of each: whether the sample has a base, and the two bits that tell which.
type Sites = [u64; 3];

pub(super) fn write(genome: &Genome<'_>, all: &[Differences], out: impl Write) -> io::Result<()> {
    let snps = all.iter().flat_map(|sample| &sample.profile.snps);
    let mut sites = Vec::from_iter(snps.map(|snp| snp.0));
    sites.sort_unstable();
    sites.dedup();
    let rows = Vec::from_iter(all.iter().map(|sample| packed(genome, &sample.profile, &sites)));
    let mut matrix = PhylipWriter::new(out, all.len())?;
    for (sample, row) in all.iter().zip(&rows) {
        let distance = |other: &Vec<Sites>| {
            let differing = |(a, b): (&Sites, &Sites)| a[0] & b[0] & (a[1] ^ b[1] | a[2] ^ b[2]);
            row.iter().zip(other).map(|both| u64::from(differing(both).count_ones())).sum()
        };
        matrix.row(sample.sample.as_bytes(), rows.iter().map(distance))?;
    }
    Ok(())
}

fn packed(genome: &Genome<'_>, profile: &Profile, sites: &[usize]) -> Vec<Sites> {
    let mut row = vec![[0; 3]; sites.len().div_ceil(64)];
    for (index, &site) in sites.iter().enumerate() {
        let deletion = profile.deleted.partition_point(|deleted| deleted.end <= site);
        let is_deleted = profile.deleted.get(deletion).is_some_and(|next| next.contains(&site));
        let base = profile.snp_at(site).unwrap_or_else(|| genome.letters(site..site + 1)[0]);
        let has_base = profile.knows(&(site..site + 1)) && !is_deleted;
        let bits = [has_base, matches!(base, b'A' | b'C'), matches!(base, b'A' | b'G')];
        for (word, bit) in row[index / 64].iter_mut().zip(bits) {
            *word |= u64::from(bit) << (index % 64);
        }
    }
    row
}
