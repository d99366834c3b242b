//! The state of a hit's query as a gene, and the changes that the target has.

use hirsch_align::{Alphabet, GeneticCode, Op, Strand, Translation, reverse_complement};
use hirsch_report::GeneState;

use super::{TargetHit, aligned_amino_acids};
use crate::jobs::changes::{self, CODON, Edit};

/// A local alignment clips a change near an end of the query. So an end of up to this many letters
/// is compared without gaps, and does not make the hit partial.
const MAX_CLIPPED: usize = 12;

/// The hit's state and changes. It must have an alignment, of nucleotides or amino acids.
pub(super) fn judge(
    query: &[u8],
    hit: &TargetHit<'_>,
    alphabet: Alphabet,
    translation: Option<Translation>,
) -> Option<(GeneState, Vec<String>)> {
    let (alignment, span) = (hit.joined()?, hit.span()?);
    let is_reverse = alignment.strand == Strand::Reverse;
    let upper = |letters: &[u8]| {
        let is_dna = alphabet == Alphabet::Dna;
        let letters = letters.iter().map(u8::to_ascii_uppercase);
        Vec::from_iter(letters.map(|letter| if is_dna && letter == b'U' { b'T' } else { letter }))
    };
    // At each end of the hit, in the query's order: the query's letters that are not aligned, and
    // the target's letters that lie beyond.
    let missing = [alignment.query.start, query.len() - alignment.query.end];
    let length = hit.target.sequence().len();
    let mut room = if hit.is_circular { [length; 2] } else { [span.start, length - span.end] };
    if is_reverse {
        room.reverse();
    }
    let (mut gene, mut target) = (upper(query), upper(&hit.target_letters()));
    let (mut runs, mut first) = (Vec::from_iter(alignment.cigar.runs()), alignment.query.start);
    let mut uncovered = missing;
    if let Some(translation) = translation {
        let amino_acids = aligned_amino_acids(translation, query, hit);
        match translation.is_of_queries() {
            true => {
                first = missing[usize::from(is_reverse)] / CODON;
                gene = [vec![b'X'; first], amino_acids].concat();
                room = room.map(|letters| CODON * letters);
            }
            false => (target, room) = (amino_acids, room.map(|letters| letters / CODON)),
        }
    } else {
        let flanks = [0, 1]
            .map(|end| if missing[end] <= MAX_CLIPPED.min(room[end]) { missing[end] } else { 0 });
        let [left, right] = if is_reverse { [flanks[1], flanks[0]] } else { flanks };
        let before = hit.letters_at(span.start + length - left..span.start + length);
        target =
            [upper(&before), target, upper(&hit.letters_at(span.end..span.end + right))].concat();
        if is_reverse {
            target = reverse_complement(&target);
            runs.reverse();
        }
        runs = [&[(Op::Mismatch, flanks[0])], &runs[..], &[(Op::Mismatch, flanks[1])]].concat();
        (first, uncovered) = (first - flanks[0], [0, 1].map(|end| missing[end] - flanks[end]));
    }
    let edits = edits(&gene, &target, &runs, first);
    let (mut names, broken) = match code_of(&gene).filter(|_| alphabet == Alphabet::Dna) {
        Some(code) => changes::in_amino_acids(&gene, &edits, code),
        None => {
            let name = |edit: &Edit| {
                changes::name(edit.range.start, &gene[edit.range.clone()], &edit.letters)
            };
            let has_stop =
                translation.is_some() && edits.iter().any(|edit| edit.letters.contains(&b'*'));
            (edits.iter().flat_map(name).collect(), has_stop.then_some(GeneState::PrematureStop))
        }
    };
    let state =
        if let Some(first_part) = hit.alignment.as_ref().filter(|_| hit.continuation.is_some()) {
            let after = if is_reverse { first_part.query.start } else { first_part.query.end };
            let after = if code_of(&gene).is_some() { after / CODON } else { after };
            names.push(format!("ins{after}:{}bp", span.len() - alignment.target.len()));
            GeneState::Interrupted
        } else if let Some(broken) = broken {
            broken
        } else if (0..2).any(|end| uncovered[end] > room[end] && room[end] <= MAX_CLIPPED) {
            GeneState::ContigEnd
        } else if uncovered.iter().any(|&letters| letters > MAX_CLIPPED) {
            GeneState::Partial
        } else if edits.is_empty() && uncovered == [0, 0] {
            GeneState::Exact
        } else {
            GeneState::Intact
        };
    Some((state, names))
}

/// What turns the gene, from its letter `first` on, into the target.
fn edits(gene: &[u8], mut target: &[u8], runs: &[(Op, usize)], mut first: usize) -> Vec<Edit> {
    let mut edits = Vec::new();
    for &(op, length) in runs {
        let range = first..first + if op.has_query() { length } else { 0 };
        let letters =
            target.split_off(..if op.has_target() { length } else { 0 }).unwrap_or_default();
        first = range.end;
        match op {
            Op::Match => {}
            Op::Mismatch => {
                let differing = range.zip(letters).filter(|&(at, &letter)| gene[at] != letter);
                edits.extend(
                    differing
                        .map(|(at, &letter)| Edit { range: at..at + 1, letters: vec![letter] }),
                );
            }
            Op::Insertion | Op::Deletion => edits.push(Edit { range, letters: letters.to_vec() }),
        }
    }
    edits
}

/// The standard code, if under it these bases are an open reading frame: whole codons from a start
/// codon on, with no stop but at the end.
fn code_of(bases: &[u8]) -> Option<GeneticCode> {
    let code = GeneticCode::numbered(1)?;
    let starts = matches!(bases, [_, b'T', b'G', ..] | [b'A', b'T', b'A' | b'C' | b'T', ..]);
    let inner = &bases[..bases.len().checked_sub(CODON)?];
    (starts && bases.len().is_multiple_of(CODON) && !code.translate(inner).contains(&b'*'))
        .then_some(code)
}
