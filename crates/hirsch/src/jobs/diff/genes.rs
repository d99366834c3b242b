//! What a variant does to the genes of the reference.

use std::ops::Range;

use hirsch_align::{GeneticCode, reverse_complement};
use hirsch_fastx::CodingSequence;
use hirsch_report::internal::{Genome, Profile};

use crate::jobs::changes::{self, CODON, Edit};

#[derive(Debug, Default)]
pub(super) struct Genes {
    genes: Vec<Gene>,
    /// Each part of a gene as the two indices, by its start, and with the highest end so far.
    parts: Vec<([usize; 2], usize)>,
}

#[derive(Debug)]
struct Gene {
    name: String,
    code: GeneticCode,
    /// From its first whole codon on.
    letters: Vec<u8>,
    parts: Vec<GenePart>,
}

#[derive(Debug)]
struct GenePart {
    positions: Range<usize>,
    is_reverse: bool,
    /// The gene's letters before it.
    before: usize,
}

impl Genes {
    /// The genes of each record, and the names of those whose location or code is of no use.
    pub(super) fn new(
        features: &[(usize, CodingSequence)],
        genome: &Genome<'_>,
    ) -> (Self, Vec<String>) {
        let (mut genes, mut unusable) = (Vec::new(), Vec::new());
        for (record, feature) in features {
            match Gene::new(feature, genome.starts[*record], genome) {
                Some(gene) => genes.push(gene),
                None => unusable.push(feature.name.clone()),
            }
        }
        let indices =
            |(index, gene): (usize, &Gene)| (0..gene.parts.len()).map(move |part| [index, part]);
        let mut indices = Vec::from_iter(genes.iter().enumerate().flat_map(indices));
        indices.sort_by_key(|&[gene, part]| genes[gene].parts[part].positions.start);
        let parts = indices.into_iter().scan(0, |reach, index @ [gene, part]| {
            *reach = genes[gene].parts[part].positions.end.max(*reach);
            Some((index, *reach))
        });
        (Self { parts: parts.collect(), genes }, unusable)
    }

    /// Each gene that a variant of this sample is in, with each change to its amino acids.
    pub(super) fn effects(
        &self,
        variant: &Edit,
        sample: &Profile,
        genome: &Genome<'_>,
    ) -> Vec<(String, String)> {
        let anchor = usize::from(genome.letters(variant.range.clone())[0] == variant.letters[0]);
        let (range, letters) =
            (variant.range.start + anchor..variant.range.end, &variant.letters[anchor..]);
        let mut effects = Vec::new();
        for &([gene, part], _) in
            &self.parts[self.parts.partition_point(|part| part.1 <= range.start)..]
        {
            let (gene, part) = (&self.genes[gene], &self.genes[gene].parts[part]);
            if part.positions.start >= range.end {
                break;
            } else if part.positions.end > range.start {
                let names = gene.changes(part.edit(&range, letters), sample);
                effects.extend(names.into_iter().map(|name| (gene.name.clone(), name)));
            }
        }
        effects
    }
}

impl Gene {
    fn new(feature: &CodingSequence, first: usize, genome: &Genome<'_>) -> Option<Self> {
        let (mut letters, mut parts, mut skipped) = (Vec::new(), Vec::new(), feature.phase);
        for &(Range { start, end }, is_reverse) in &feature.parts {
            let cut = skipped.min(end - start);
            let positions = match is_reverse {
                true => first + start..first + end - cut,
                false => first + start + cut..first + end,
            };
            skipped -= cut;
            if !positions.is_empty() {
                parts.push(GenePart {
                    positions: positions.clone(),
                    is_reverse,
                    before: letters.len(),
                });
                letters.extend(parts[parts.len() - 1].oriented(genome.letters(positions)));
            }
        }
        let code = GeneticCode::numbered(feature.genetic_code).filter(|_| !parts.is_empty())?;
        Some(Self { name: feature.name.clone(), code, letters, parts })
    }

    /// The names of an edit's changes. The other bases of its codons are the sample's, so that two
    /// SNPs in a codon both name the amino acid that the sample has.
    fn changes(&self, edit: Edit, sample: &Profile) -> Vec<String> {
        let (codon, Range { start, end }) = (edit.range.start / CODON, edit.range.clone());
        let in_sample = |offset: usize| {
            let part = &self.parts[self.parts.partition_point(|part| part.before <= offset) - 1];
            let position = match part.is_reverse {
                true => part.positions.end - 1 - (offset - part.before),
                false => part.positions.start + offset - part.before,
            };
            let is_known = sample.knows(&(position..position + 1));
            let base = if is_known { sample.snp_at(position)? } else { b'N' };
            Some(Edit { range: offset..offset + 1, letters: part.oriented(&[base]) })
        };
        let after =
            (end..end.next_multiple_of(CODON).min(self.letters.len())).filter_map(in_sample);
        let edits =
            Vec::from_iter((codon * CODON..start).filter_map(in_sample).chain([edit]).chain(after));
        let (mut names, _) = changes::in_amino_acids(&self.letters, &edits, self.code);
        if let Some(bases) =
            self.letters.get(codon * CODON..(codon + 1) * CODON).filter(|_| names.is_empty())
        {
            let same = char::from(self.code.translate(bases)[0]);
            names.push(format!("{same}{}{same}", codon + 1));
        }
        names
    }
}

impl GenePart {
    fn oriented(&self, letters: &[u8]) -> Vec<u8> {
        if self.is_reverse { reverse_complement(letters) } else { letters.to_vec() }
    }

    /// An edit of the reference as one of the gene. One that reaches beyond this part only deletes.
    fn edit(&self, range: &Range<usize>, letters: &[u8]) -> Edit {
        let inside = range.start.max(self.positions.start)..range.end.min(self.positions.end);
        let start = self.before
            + if self.is_reverse {
                self.positions.end - inside.end
            } else {
                inside.start - self.positions.start
            };
        let letters = if inside == *range { self.oriented(letters) } else { Vec::new() };
        Edit { range: start..start + inside.len(), letters }
    }
}
