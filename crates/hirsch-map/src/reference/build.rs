//! Checking and packing the records of a reference, one at a time.

use hirsch_align::{Alphabet, Sequence};
use rayon::prelude::*;

use super::MAX_LETTERS;
use super::{AmbiguousRun, Reference};
use crate::Error;
use crate::bases::{count_bases, is_base, normalised};
use crate::packed::{StoredWord, WORD_BASES, pack, pack_some};
use crate::storage::Storage;

/// The letters that are checked at a time. Most such blocks hold only A, C, G and T.
const BLOCK: usize = 1 << 12;

/// The letters of a long record that a thread checks or packs at a time.
const PIECE: usize = 1 << 20;

impl Reference {
    /// Takes each record's name and letters.
    ///
    /// # Errors
    ///
    /// If a letter is no nucleotide, a record has 2^31 letters or more, or all together have
    /// over 68 billion.
    pub fn new(
        records: impl IntoIterator<Item = (impl AsRef<[u8]>, impl AsRef<[u8]>)>,
    ) -> Result<Self, Error> {
        let (mut names, mut starts) = (Vec::new(), vec![0]);
        let (mut words, mut ambiguous, mut total) = (Vec::new(), Vec::new(), 0_usize);
        for (name, letters) in records {
            let (name, letters) = (name.as_ref(), letters.as_ref());
            if !is_within_limit(total, letters.len()) {
                return Err(Error::ReferenceTooLong);
            }
            find_ambiguous(letters, total, &mut ambiguous)
                .map_err(|cause| Error::Record { name: name.into(), cause })?;
            append(letters, total, &mut words);
            total += letters.len();
            names.push(name.into());
            starts.push(total);
        }
        let words = words.as_flattened();
        let fill = |packed: &mut [u8]| packed[..words.len()].copy_from_slice(words);
        Ok(Self::from_parts(
            names,
            starts,
            Storage::build(Self::packed_size(total), fill),
            ambiguous,
        ))
    }
}

fn is_within_limit(total: usize, more: usize) -> bool {
    total.checked_add(more).is_some_and(|total| total as u64 <= MAX_LETTERS)
}

/// Checks a record that starts at position `first`, and appends its runs of ambiguous letters.
fn find_ambiguous(
    letters: &[u8],
    first: usize,
    runs: &mut Vec<AmbiguousRun>,
) -> Result<(), hirsch_align::Error> {
    // Encoding the whole record gives the error with its place in the record.
    let refusal = || Sequence::new(letters, Alphabet::Dna).map(drop);
    if i32::try_from(letters.len()).is_err() {
        refusal()?;
    }
    // `None` if a letter is refused.
    let runs_in = |(piece, letters): (usize, &[u8])| {
        let mut runs = Vec::new();
        let blocks = (first + piece * PIECE..).step_by(BLOCK).zip(letters.chunks(BLOCK));
        for (start, block) in blocks.filter(|(_, block)| count_bases(block) < block.len()) {
            Sequence::new(block, Alphabet::Dna).ok()?;
            for (at, &letter) in (start..).zip(block).filter(|&(_, &letter)| !is_base(letter)) {
                join(&mut runs, AmbiguousRun { positions: at..at + 1, letter: normalised(letter) });
            }
        }
        Some(runs)
    };
    let found: Option<Vec<_>> = match letters.len() > PIECE {
        true => letters.par_chunks(PIECE).enumerate().map(runs_in).collect(),
        false => runs_in((0, letters)).map(|runs| vec![runs]),
    };
    let Some(found) = found else { return refusal() };
    found.into_iter().flatten().for_each(|run| join(runs, run));
    Ok(())
}

/// Appends a run, or lengthens the last one by it.
#[inline]
fn join(runs: &mut Vec<AmbiguousRun>, next: AmbiguousRun) {
    match runs.last_mut() {
        Some(run) if (run.positions.end, run.letter) == (next.positions.start, next.letter) => {
            run.positions.end = next.positions.end;
        }
        _ => runs.push(next),
    }
}

/// Packs some letters after the `packed` bases that `words` has already.
fn append(letters: &[u8], packed: usize, words: &mut Vec<StoredWord>) {
    let room = packed.next_multiple_of(WORD_BASES) - packed;
    let (head, letters) = letters.split_at(room.min(letters.len()));
    if let Some(last) = words.last_mut() {
        *last = (u64::from_le_bytes(*last) | pack_some(head) >> (2 * (packed % WORD_BASES)))
            .to_le_bytes();
    }
    let (whole, rest) = letters.as_chunks();
    let word = |letters| pack(letters).to_le_bytes();
    match letters.len() > PIECE {
        true => words.par_extend(whole.par_iter().with_min_len(PIECE / WORD_BASES).map(word)),
        false => words.extend(whole.iter().map(word)),
    }
    words.extend((!rest.is_empty()).then(|| pack_some(rest).to_le_bytes()));
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    #[test]
    fn the_limit_is_on_all_records_together() {
        assert!(is_within_limit(MAX_LETTERS as usize - 5, 5));
        assert!(!is_within_limit(MAX_LETTERS as usize - 5, 6));
    }

    #[test]
    fn a_refused_letter_is_located_in_its_record() {
        let letters = [b"A".repeat(BLOCK + 7), b"NE".to_vec()].concat();
        let refusal = Reference::new([("a", &letters[..9]), ("b", &letters)]).unwrap_err();
        let cause = Sequence::new(&letters, Alphabet::Dna).unwrap_err();
        assert_eq!(refusal.to_string(), format!("record 'b': {cause}"));
    }

    #[test]
    fn a_record_that_threads_share_keeps_its_runs_whole_and_its_errors() {
        for length in [PIECE, PIECE + 1, 2 * PIECE + 45] {
            let mut letters = Vec::from_iter(b"ACGTTGA".iter().copied().cycle().take(length));
            letters[PIECE - 9..length.min(PIECE + 9)].fill(b'N');
            let reference = Reference::new([("a", &b"ACG"[..]), ("b", &letters)]).unwrap();
            assert!(reference.letters(1) == letters && reference.ambiguous.len() == 1);
            letters[length - 1] = b'E';
            assert!(Reference::new([("b", &letters)]).is_err());
        }
    }

    proptest! {
        #![proptest_config(crate::tests::config(200))]

        #[test]
        fn every_range_comes_back_as_it_was_given(
            records in vec(vec(select(b"ACGTACGTacgtuNNNNnRyxI".to_vec()), 0..100), 1..5),
            ends in [0..100_usize, 0..100_usize],
        ) {
            let reference = Reference::new(records.iter().map(|letters| ("", letters))).unwrap();
            for (record, letters) in records.iter().enumerate() {
                let expected: Vec<_> = letters.iter().copied().map(normalised).collect();
                let [a, b] = ends.map(|end| end.min(letters.len()));
                let range = a.min(b)..a.max(b);
                prop_assert_eq!(&*reference.range(record, range.clone()), &expected[range.clone()]);
                prop_assert_eq!(reference.letters(record), &expected);
                prop_assert_eq!(&*reference.range(record, range.clone()), &expected[range]);
            }
        }
    }
}
