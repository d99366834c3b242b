//! From edits to VCF's variants: as far left and as short as can be (Tan et al. 2015).
//!
//! An indel that reaches the variant before it joins that one. So no two overlap, and applying them
//! all gives the sample.

use std::collections::VecDeque;
use std::ops::Range;

use hirsch_report::internal::Genome;

use crate::jobs::changes::Edit;

/// A variant, with the indices of the edits that it stands for.
pub(super) type Normalised = (Edit, Range<usize>);

/// The edits are in order, and none is after a record's last letter or before its first.
pub(super) fn normalise(edits: &[Edit], genome: &Genome<'_>) -> Vec<Normalised> {
    let mut all = Vec::<Normalised>::new();
    for (index, edit) in edits.iter().enumerate() {
        let record = genome.record_at(edit.range.start);
        let first = genome.starts[record];
        let base = |position: usize| genome.records[record].1[position - first];
        let (Range { mut start, mut end }, mut edited) = (edit.range.clone(), index..index + 1);
        let mut new = VecDeque::from(edit.letters.clone());
        // The reference's bases and the sample's are the same only if edits have cancelled out.
        while end - start != new.len() || !(start..end).map(base).eq(new.iter().copied()) {
            let needs_anchor = start == end || new.is_empty();
            let touches = |(last, _): &mut Normalised| {
                start > first && last.range.end + usize::from(needs_anchor) > start
            };
            if let Some((last, its_edits)) = all.pop_if(touches) {
                let shared = last.range.end.saturating_sub(start);
                last.letters.iter().rev().skip(shared).for_each(|&letter| new.push_front(letter));
                (start, edited.start) = (last.range.start, its_edits.start);
            } else if !needs_anchor && new.back() == Some(&base(end - 1)) {
                new.pop_back();
                end -= 1;
            } else if needs_anchor && start > first {
                start -= 1;
                new.push_front(base(start));
            } else {
                // At a record's start, the anchor is the base after the indel.
                new.extend(needs_anchor.then(|| base(end)));
                end += usize::from(needs_anchor);
                while end - start > 1 && new.len() > 1 && new[0] == base(start) {
                    new.pop_front();
                    start += 1;
                }
                all.push((Edit { range: start..end, letters: new.into() }, edited));
                break;
            }
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    fn applied<'a>(letters: &[u8], edits: impl DoubleEndedIterator<Item = &'a Edit>) -> Vec<u8> {
        let mut letters = letters.to_vec();
        edits.rev().for_each(|edit| drop(letters.splice(edit.range.clone(), edit.letters.clone())));
        letters
    }

    #[test]
    fn variants_are_normal_and_apart_and_give_the_sample() {
        let mut state = 1_u64;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % bound
        };
        for _ in 0..20_000 {
            let letters = Vec::from_iter((0..24).map(|_| b"AAC"[below(3)]));
            let (mut edits, mut at) = (Vec::new(), 1 + below(4));
            while at < 20 {
                let (removed, added) = [(1, 1), (1 + below(3), 0), (0, 1 + below(3))][below(3)];
                let new = (0..added).map(|_| if removed == 1 { b'G' } else { b"AC"[below(2)] });
                edits.push(Edit { range: at..at + removed, letters: new.collect() });
                at += removed + below(5);
            }
            let variants = normalise(&edits, &Genome::new(vec![(b"r", &letters)]));
            let variants = Vec::from_iter(variants.iter().map(|variant| &variant.0));
            assert_eq!(
                applied(&letters, variants.iter().copied()),
                applied(&letters, edits.iter())
            );
            assert!(variants.is_sorted_by(|a, b| a.range.end <= b.range.start));
            for Edit { range, letters: new } in variants {
                let (old, shorter) = (&letters[range.clone()], range.len().min(new.len()));
                assert!(
                    shorter > 0 && (old.last() != new.last() || range.start == 0 && shorter == 1)
                );
                assert!(old[0] != new[0] || shorter == 1);
            }
        }
    }
}
