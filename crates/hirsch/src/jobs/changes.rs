//! Naming the differences of a sequence from a gene, in its letters or in its amino acids.
//!
//! Positions in names count from 1: `C251T`, `del120-122`, `ins300:AC` after position 300, and for
//! amino acids also `S84*` and `K134fs`.

pub(crate) use hirsch_align::internal::CODON;
use std::ops::Range;

use hirsch_align::GeneticCode;
use hirsch_report::GeneState;

/// Some letters of a sequence, and the upper-case ones that take their place.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub letters: Vec<u8>,
}

impl Edit {
    fn shift(&self) -> usize {
        (self.letters.len() + 2 * self.range.len()) % CODON
    }
}

/// Names what turns `old`, which follows so many letters, into `new`.
pub(crate) fn name(mut before: usize, mut old: &[u8], mut new: &[u8]) -> Vec<String> {
    while !old.is_empty() && old.first() == new.first() {
        (before, old, new) = (before + 1, &old[1..], &new[1..]);
    }
    while !old.is_empty() && old.last() == new.last() {
        (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
    }
    let replaced = (before + 1..).zip(old.iter().zip(new)).filter(|(_, (old, new))| old != new);
    let mut names = Vec::from_iter(
        replaced.map(|(at, (&old, &new))| format!("{}{at}{}", char::from(old), char::from(new))),
    );
    let (paired, last) = (old.len().min(new.len()), before + old.len());
    match old.len() - paired {
        0 if new.len() > paired => {
            names.push(format!("ins{last}:{}", String::from_utf8_lossy(&new[paired..])));
        }
        0 => {}
        1 => names.push(format!("del{last}")),
        _ => names.push(format!("del{}-{last}", before + paired + 1)),
    }
    names
}

/// Names what some edits, which are in order, do to a gene's protein, up to the first that breaks it.
///
/// Edits are taken together until the frame is restored. So a codon that linear gaps delete in
/// pieces is no frameshift.
pub(crate) fn in_amino_acids(
    gene: &[u8],
    mut edits: &[Edit],
    code: GeneticCode,
) -> (Vec<String>, Option<GeneState>) {
    let mut names = Vec::new();
    while let Some(first) = edits.first() {
        let start = first.range.start / CODON * CODON;
        let (mut bases, mut end, mut shift, mut was_shifted) = (Vec::new(), start, 0, false);
        while let Some(edit) = edits.first()
            && (std::ptr::eq(edit, first)
                || shift != 0
                || edit.range.start < end.next_multiple_of(CODON))
        {
            bases.extend(gene[end..edit.range.start].iter().chain(&edit.letters));
            (end, shift, edits) = (edit.range.end, (shift + edit.shift()) % CODON, &edits[1..]);
            was_shifted |= shift != 0;
        }
        let last =
            if shift == 0 { end.next_multiple_of(CODON).min(gene.len()) } else { gene.len() };
        bases.extend(&gene[end..last]);
        let (old, new) = (code.translate(&gene[start..last]), code.translate(&bases));
        let (before, is_at_end) = (start / CODON, last == gene.len() && old.last() == Some(&b'*'));
        let stop = (0..new.len()).find(|&at| {
            new[at] == b'*' && old.get(at) != Some(&b'*') && !(is_at_end && at + 1 == new.len())
        });
        if shift != 0 || was_shifted && stop.is_some() {
            let same = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
            let changed = old.get(same).map(|&letter| char::from(letter));
            names.extend(changed.map(|letter| format!("{letter}{}fs", before + same + 1)));
            return (names, changed.map(|_| GeneState::Frameshift));
        } else if let Some(stop) = stop {
            names.extend(name(before, &old[..old.len().min(stop + 1)], &new[..=stop]));
            return (names, Some(GeneState::PrematureStop));
        }
        names.extend(name(before, &old, &new));
    }
    (names, None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_change_has_its_name() {
        // M K S H V F *
        let gene = b"ATGAAATCACATGTCTTCTAA";
        let named = |edits: &[(Range<usize>, &str)]| {
            let edit = |(range, letters): &(Range<usize>, &str)| Edit {
                range: range.clone(),
                letters: letters.as_bytes().to_vec(),
            };
            let edits = Vec::from_iter(edits.iter().map(edit));
            let (names, state) = in_amino_acids(gene, &edits, GeneticCode::numbered(1).unwrap());
            format!("{} {}", names.join(","), state.map_or("", GeneState::name))
        };
        assert_eq!(named(&[(7..8, "T"), (14..15, "A")]), "S3L ");
        assert_eq!(named(&[(6..7, "A"), (7..8, "G"), (8..9, "C")]), " ");
        assert_eq!(named(&[(7..8, "A"), (12..13, "A")]), "S3* premature_stop");
        assert_eq!(named(&[(3..4, ""), (12..13, "A")]), "K2fs frameshift");
        assert_eq!(named(&[(8..14, "")]), "del4-5 ");
        assert_eq!(named(&[(9..10, ""), (11..13, "")]), "H4I,del5 ");
        assert_eq!(named(&[(6..6, "GAACCT")]), "ins2:EP ");
        assert_eq!(named(&[(6..6, "TAG")]), "ins2:* premature_stop");
        assert_eq!(named(&[(6..6, "TAGC"), (12..13, "")]), "S3fs frameshift");
        assert_eq!(named(&[(17..20, "")]), "F6L,del7 ");
        assert_eq!(named(&[(19..20, "G")]), " ");
    }
}
