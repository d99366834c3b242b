//! Scorings, modes and families of sequences.

use std::fmt::Write;
use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::{Aligner, Alphabet, FreeEnds, Matrix, Mode, Scoring, Strands};

pub(crate) fn mode() -> impl Strategy<Value = Mode> {
    let free_ends =
        any::<[bool; 4]>().prop_map(|[query_start, query_end, target_start, target_end]| {
            Mode::FreeEnds(FreeEnds { query_start, query_end, target_start, target_end })
        });
    prop_oneof![3 => select(vec![Mode::Global, Mode::Local, Mode::Local, Mode::Infix, Mode::Overlap]), 1 => free_ends]
}

/// Mostly small, with ties and zeros; at times around the lanes' and the scorings' limits.
fn cost() -> impl Strategy<Value = i32> {
    prop_oneof![12 => 0..=6, 2 => 7..=40, 1 => 120..=130, 1 => select(vec![255, 256, 1000, 10_000])]
}

pub(super) fn scoring() -> impl Strategy<Value = Scoring> {
    let alphabet = select(vec![Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Text]);
    let uniform =
        (alphabet, cost(), cost(), any::<bool>()).prop_map(|(alphabet, reward, penalty, iupac)| {
            let builder = Scoring::builder(alphabet).match_score(reward).mismatch(penalty);
            builder.iupac(iupac && alphabet == Alphabet::Dna)
        });
    let named = select(Matrix::names().collect::<Vec<_>>()).prop_map(|name| {
        let alphabet = if name == "EDNAFULL" { Alphabet::Dna } else { Alphabet::Protein };
        Scoring::builder(alphabet).matrix(Matrix::named(name).unwrap())
    });
    let asymmetric =
        matrix("ACGTN").prop_map(|matrix| Scoring::builder(Alphabet::Dna).matrix(matrix));
    let by_letter =
        matrix("ACGTN-").prop_map(|matrix| Scoring::builder(Alphabet::Dna).matrix(matrix));
    let gaps = (prop_oneof![3 => uniform, 2 => named, 1 => asymmetric], cost())
        .prop_map(|(builder, gap)| builder.gap(gap));
    let affine = (prop_oneof![12 => gaps, 1 => by_letter], prop_oneof![Just(0), cost()]);
    prop_oneof![
        1 => select(vec![Scoring::dna(), Scoring::dna(), Scoring::protein()]),
        1 => reducible(),
        4 => affine.prop_map(|(builder, open)| builder.gap_open(open).build().unwrap()),
    ]
}

/// Match and mismatch scores for nucleotides, under which seeds bound a score.
pub(crate) fn nucleotide_scoring() -> impl Strategy<Value = Scoring> {
    let any = (1..=5, cost(), prop_oneof![Just(0), cost()], cost());
    let any = any.prop_map(|(reward, penalty, open, gap)| {
        let builder = Scoring::builder(Alphabet::Dna).match_score(reward).mismatch(penalty);
        builder.gap_open(open).gap(gap).build().unwrap()
    });
    prop_oneof![1 => Just(Scoring::dna()), 2 => any]
}

/// Scorings under which a global alignment is an edit or an indel distance.
pub(super) fn reducible() -> impl Strategy<Value = Scoring> {
    let alphabet = select(vec![Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Text]);
    let costs = select(vec![
        [2, 4, 5],
        [0, 1, 1],
        [4, 1, 3],
        [2000, 0, 1000],
        [0, 2, 1],
        [1, 0, 0],
        [3, 9, 2],
    ]);
    (alphabet, costs, any::<bool>()).prop_map(|(alphabet, [reward, penalty, gap], iupac)| {
        let builder = Scoring::builder(alphabet).match_score(reward).mismatch(penalty).gap(gap);
        builder.iupac(iupac && alphabet == Alphabet::Dna).build().unwrap()
    })
}

/// Scorings with a gap cost for each letter.
pub(super) fn by_letter() -> impl Strategy<Value = Scoring> {
    let dna = matrix("ACGTN-").prop_map(|matrix| Scoring::builder(Alphabet::Dna).matrix(matrix));
    let protein =
        matrix("ARWYVCX-").prop_map(|matrix| Scoring::builder(Alphabet::Protein).matrix(matrix));
    // Matches that outscore all mismatches, with gap costs that make only some of them sure.
    let usual = (0..=5, prop::collection::vec(0..=12_i32, 10)).prop_map(|(reward, gaps)| {
        let mut text = String::from("A C G T N -");
        for (row, letter) in "ACGTN".chars().enumerate() {
            let score = |column| if row == column { reward + row as i32 % 2 } else { -3 };
            let scores: String = (0..5).map(|column| format!(" {}", score(column))).collect();
            write!(text, "\n{letter}{scores} {}", -gaps[row]).unwrap();
        }
        let deletions: String = gaps[5..].iter().map(|gap| format!(" {}", -gap)).collect();
        let matrix = Matrix::parse("usual", format!("{text}\n-{deletions} 0").as_bytes());
        Scoring::builder(Alphabet::Dna).matrix(matrix.unwrap())
    });
    (prop_oneof![3 => dna, 3 => usual, 1 => protein], prop_oneof![Just(0), cost()])
        .prop_map(|(builder, open)| builder.gap_open(open).build().unwrap())
}

fn matrix(letters: &'static str) -> impl Strategy<Value = Matrix> {
    prop::collection::vec(-9..=9_i32, letters.len().pow(2)).prop_map(move |scores| {
        let mut text: String = letters.chars().flat_map(|letter| [' ', letter]).collect();
        for (row, scores) in letters.chars().zip(scores.chunks(letters.len())) {
            write!(text, "\n{row}").unwrap();
            for (column, &score) in letters.chars().zip(scores) {
                let is_gap = row == '-' || column == '-';
                write!(text, " {}", if is_gap { -score.abs() } else { score }).unwrap();
            }
        }
        Matrix::parse("random", text.as_bytes()).unwrap()
    })
}

pub(crate) fn aligner() -> impl Strategy<Value = Aligner> {
    let strands = select(vec![Strands::Forward, Strands::Forward, Strands::Reverse, Strands::Both]);
    (scoring(), mode(), strands).prop_map(|(scoring, mode, strands)| {
        let aligner = Aligner::new(scoring, mode);
        aligner.clone().with_strands(strands).unwrap_or(aligner)
    })
}

/// Makes sequences that descend from one ancestor, so that they align well and tie often.
pub(crate) struct Family {
    random: TestRng,
    letters: &'static [u8],
    ancestor: Vec<u8>,
}

impl Family {
    pub(crate) fn new(alphabet: Alphabet, length: usize, seed: u64) -> Self {
        let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
        let choices: &[&[u8]] = match alphabet {
            Alphabet::Dna => &[b"ACGT", b"ACGT", b"ACGT", b"AT", b"AAAAAC", b"ACGTacguNRYK"],
            Alphabet::Protein => &[b"ARNDCQEGHILKMFPSTWYV", b"WC", b"ARNDWYVBZXUOJ*"],
            Alphabet::Text => &[b"ab", b"\0abc XYZ~"],
        };
        let letters = choices[random.next_u32() as usize % choices.len()];
        let mut family = Self { random, letters, ancestor: Vec::new() };
        family.ancestor = family.unrelated(length + 1);
        family
    }

    pub(crate) fn within(&mut self, range: Range<usize>) -> usize {
        range.start + self.random.next_u32() as usize % range.len()
    }

    pub(crate) fn unrelated(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| self.letters[self.within(0..self.letters.len())]).collect()
    }

    /// A copy of a part of the ancestor, with substitutions, repeats, and short and long gaps.
    pub(crate) fn member(&mut self, lengths: Range<usize>) -> Vec<u8> {
        let (length, size) = (self.within(lengths), self.ancestor.len());
        let rarity = [2, 6, 20, 100, 1000][self.within(0..5)];
        let mut from = if self.within(0..3) == 0 { self.within(0..size) } else { 0 };
        let mut member = Vec::new();
        while member.len() < length {
            let run = if self.within(0..8) == 0 { self.within(1..size / 3 + 2) } else { 1 };
            match self.within(0..4 * rarity) {
                0 => member.extend(self.unrelated(run)),
                1 => from += run,
                2 => from = from.saturating_sub(run),
                3 | 4 => {
                    member.extend(self.unrelated(1));
                    from += 1;
                }
                _ => {
                    member.push(self.ancestor[from % size]);
                    from += 1;
                }
            }
        }
        member.truncate(length);
        member
    }

    pub(crate) fn members(&mut self, count: Range<usize>, lengths: Range<usize>) -> Vec<Vec<u8>> {
        (0..self.within(count)).map(|_| self.member(lengths.clone())).collect()
    }
}
