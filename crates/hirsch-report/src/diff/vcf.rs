//! The `vcf` format: haploid, with a column for each sample.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, BufWriter, Write};

use super::{Differences, Genome, Variant};

const FIELDS: &str = "\
##INFO=<ID=GENE,Number=A,Type=String,Description=\"The genes that the allele is in, joined by |\">
##INFO=<ID=AA,Number=A,Type=String,Description=\"Its change to the amino acids of each of those\">
##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype; missing where the sample is unknown, \
or has another variant\">
#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT";

/// A record of the reference, a position in it, and the bases that some alleles replace.
type Site<'a> = (usize, usize, &'a str);

/// Each allele with its effects. Samples may differ in those, by the other bases of the codon.
type Alleles<'a> = BTreeMap<&'a str, BTreeSet<&'a (String, String)>>;

pub(super) fn write(genome: &Genome<'_>, all: &[Differences], out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "##fileformat=VCFv4.3\n##source=hirsch {}", env!("CARGO_PKG_VERSION"))?;
    for (name, letters) in &genome.records {
        writeln!(out, "##contig=<ID={},length={}>", String::from_utf8_lossy(name), letters.len())?;
    }
    write!(out, "{FIELDS}")?;
    all.iter().try_for_each(|sample| write!(out, "\t{}", sample.sample))?;
    let mut sites = BTreeMap::<Site<'_>, Alleles<'_>>::new();
    for variant in all.iter().flat_map(|sample| &sample.variants) {
        let alleles = sites.entry(site(variant)).or_default();
        alleles.entry(&variant.alternative).or_default().extend(&variant.effects);
    }
    for (site @ (record, position, reference), alleles) in sites {
        let name = String::from_utf8_lossy(genome.records[record].0);
        let bases = Vec::from_iter(alleles.keys().copied());
        write!(out, "\n{name}\t{}\t.\t{reference}\t{}", position + 1, bases.join(","))?;
        write!(out, "\t.\tPASS\t{}\tGT", info(&alleles))?;
        for sample in all {
            match genotype(sample, site, genome.starts[record], &bases) {
                Some(allele) => write!(out, "\t{allele}")?,
                None => out.write_all(b"\t.")?,
            }
        }
    }
    writeln!(out).and_then(|()| out.flush())
}

fn site(variant: &Variant) -> Site<'_> {
    (variant.record, variant.position, &variant.reference)
}

/// The sample's allele at a site of the record that starts at `first`.
fn genotype(sample: &Differences, at: Site<'_>, first: usize, alleles: &[&str]) -> Option<usize> {
    let (record, start, end) = (at.0, at.1, at.1 + at.2.len());
    let is_before =
        |own: &Variant| (own.record, own.position + own.reference.len()) <= (record, start);
    let near = sample.variants[sample.variants.partition_point(is_before)..].iter();
    for own in near.take_while(|own| (own.record, own.position) < (record, end)) {
        if site(own) == at {
            return alleles.binary_search(&&*own.alternative).ok().map(|index| index + 1);
        }
        // The base before an indel is there only to anchor it.
        let anchor = usize::from(own.reference[..1] == own.alternative[..1]);
        if own.position + anchor < end {
            return None;
        }
    }
    sample.profile.knows(&(first + start..first + end)).then_some(0)
}

fn info(alleles: &Alleles<'_>) -> String {
    let values = |of: fn(&(String, String)) -> String| {
        let value = |effects: &BTreeSet<&(String, String)>| match effects.is_empty() {
            true => ".".to_owned(),
            false => Vec::from_iter(effects.iter().map(|effect| of(effect))).join("|"),
        };
        Vec::from_iter(alleles.values().map(value)).join(",")
    };
    if alleles.values().all(BTreeSet::is_empty) {
        return ".".to_owned();
    }
    format!("GENE={};AA={}", values(|effect| encoded(&effect.0)), values(|effect| effect.1.clone()))
}

/// Text with VCF's percent encoding of what would end a value.
fn encoded(text: &str) -> String {
    let encode = |character: char| match character {
        '\0'..=' ' | ';' | '=' | '%' | ',' | '|' => format!("%{:02X}", u32::from(character)),
        _ => character.to_string(),
    };
    text.chars().map(encode).collect()
}
