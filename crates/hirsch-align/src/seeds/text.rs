//! Many protein sequences in one array, so that a window around any letter can be read unchecked by
//! sequence, and holds no letter of another.

use std::ops::Range;

use crate::alphabet::{CODES, PAD};
use crate::{Alphabet, Sequence};

/// The reduced alphabet: amino acids that often replace each other.
pub(super) const GROUPS: [&[u8]; 10] =
    [b"AST", b"KRQ", b"ED", b"N", b"C", b"G", b"H", b"ILVM", b"FYW", b"P"];

/// The padding between two sequences. No test reads further than this beyond a sequence's end.
pub(super) const PADDING: usize = 48;

/// The further padding at the text's ends, for vectors that are read whole and used in part.
pub(super) const MARGIN: usize = 96;

/// A run of this many letters has low complexity if [`MIN_EQUAL_PAIRS`] of its 66 pairs of letters
/// are equal, as in QQPQQSQPQQQP. No seed of a query has a letter from such a run.
const RUN: usize = 12;
const MIN_EQUAL_PAIRS: usize = 20;

/// Nor has it one from a stretch of fewer letters than this that starts or ends at a stop codon. Such
/// stretches are a third of all six frames, and are too short for a significant hit.
const MIN_OPEN: usize = 20;

/// The two sides of a search. Their padding differs, so that it never matches.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Side {
    Queries,
    Targets,
}

#[derive(Debug, Clone)]
pub(crate) struct Text {
    /// The letter codes, with [`PAD`] between sequences.
    pub(super) codes: Vec<u8>,
    /// The same letters, with the group in the high four bits and the member in the low four.
    /// Padding, and any letter but the 20 amino acids, has a group of its side's own.
    pub(super) grouped: Vec<u8>,
    /// Where each sequence starts, and where another would.
    starts: Vec<usize>,
    /// For each [`PADDING`] positions, the one sequence that can have letters among them.
    owners: Vec<u32>,
}

impl Text {
    pub(crate) fn new<'a>(
        sequences: impl Iterator<Item = &'a Sequence> + Clone,
        side: Side,
    ) -> Self {
        let padded = sequences.clone().map(|sequence| sequence.len() + PADDING).sum::<usize>();
        let mut codes = Vec::with_capacity(padded + 2 * MARGIN);
        codes.resize(MARGIN, PAD);
        let (mut starts, mut owners) = (vec![MARGIN], Vec::new());
        for (index, sequence) in (0..).zip(sequences) {
            codes.extend_from_slice(sequence.codes());
            owners.resize(codes.len().div_ceil(PADDING), index);
            codes.resize(codes.len() + PADDING, PAD);
            starts.push(codes.len());
        }
        codes.resize(codes.len() + MARGIN, PAD);
        let mut table = [(GROUPS.len() as u8 + side as u8) << 4; CODES];
        for (group, members) in (0..).zip(GROUPS) {
            for (member, &letter) in (0..).zip(members) {
                table[usize::from(Alphabet::Protein.codes()[usize::from(letter)])] =
                    group << 4 | member;
            }
        }
        let grouped = codes.iter().map(|&code| table[usize::from(code) % CODES]).collect();
        Self { codes, grouped, starts, owners }
    }

    /// The number of positions, without the last margin.
    pub(super) fn len(&self) -> usize {
        self.codes.len() - MARGIN
    }

    pub(super) fn sequences(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a sequence's letters.
    pub(super) fn positions(&self, sequence: usize) -> Range<usize> {
        self.starts[sequence]..self.starts[sequence + 1] - PADDING
    }

    /// The sequence that has a letter at this position. In padding, it is none after the next one.
    pub(super) fn sequence_at(&self, position: usize) -> usize {
        self.owners.get(position / PADDING).map_or(self.sequences(), |&owner| owner as usize)
    }

    /// For each of some positions, a bit for it and each of the next 15: whether a seed may have
    /// that letter.
    pub(super) fn usable(&self, positions: Range<usize>) -> Vec<u16> {
        let first = positions.start - MIN_OPEN.max(RUN);
        let around = first..positions.end + u16::BITS as usize + MIN_OPEN.max(RUN);
        let codes = &self.codes[around.clone()];
        let is_known = |&letter: &u8| usize::from(letter >> 4) < GROUPS.len();
        let mut is_usable = Vec::from_iter(self.grouped[around].iter().map(is_known));
        // The equal pairs in the run that ends at each letter. Padding is equal to nothing.
        let (mut counts, mut pairs) = ([0; CODES], 0);
        for (last, &code) in codes.iter().enumerate() {
            if let Some(&left) = last.checked_sub(RUN).map(|at| &codes[at]).filter(|&&it| it != PAD)
            {
                counts[usize::from(left) % CODES] -= 1;
                pairs -= counts[usize::from(left) % CODES];
            }
            if code != PAD {
                pairs += counts[usize::from(code) % CODES];
                counts[usize::from(code) % CODES] += 1;
            }
            if pairs >= MIN_EQUAL_PAIRS {
                is_usable[(last + 1).saturating_sub(RUN)..=last].fill(false);
            }
        }
        let (stop, mut start) = (Alphabet::Protein.codes()[usize::from(b'*')], 0);
        for stretch in codes.split(|&code| code == PAD || code == stop) {
            let end = start + stretch.len();
            let is_stop = |at: usize| codes.get(at) == Some(&stop);
            if stretch.len() < MIN_OPEN && (is_stop(start.wrapping_sub(1)) || is_stop(end)) {
                is_usable[start..end].fill(false);
            }
            start = end + 1;
        }
        let (mut bits, mut usable) = (0, vec![0; is_usable.len()]);
        for (usable, &is_usable) in usable.iter_mut().zip(&is_usable).rev() {
            bits = bits << 1 | u16::from(is_usable);
            *usable = bits;
        }
        usable.truncate(positions.end - first);
        usable.split_off(positions.start - first)
    }
}
