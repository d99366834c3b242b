//! The bound against brute force. These are unit tests because they look inside the index, and
//! turn off the scan that would else settle every read of so small a reference.

use hirsch_align::{Aligner, Alphabet, Matrix, Mode, Scoring, Strands, reverse_complement};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRng, contextualize_config};

use crate::bases::{OTHER, Packed, code};
use crate::{Error, Index, Mapper, Read, Reference, Verdict};

pub(crate) fn config(cases: u32) -> Config {
    contextualize_config(Config {
        cases,
        rng_seed: RngSeed::Fixed(1981),
        failure_persistence: None,
        ..Config::default()
    })
}

pub(crate) struct Random(TestRng);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub(crate) fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit.max(1)
    }

    pub(crate) fn bases(&mut self, length: usize) -> Vec<u8> {
        (0..length).map(|_| b"ACGT"[self.below(4)]).collect()
    }

    /// A noisy copy of a part of `source`, on either strand.
    fn copy(&mut self, source: &[u8], length: usize) -> Vec<u8> {
        let start = self.below(source.len());
        let mut copy = source[start..source.len().min(start + length)].to_vec();
        for _ in 0..[0, 1, 2, 3, 5, 8, 14][self.below(7)] {
            let (place, size) = (self.below(copy.len()), [1, 1, 1, 2, 3, 9][self.below(6)]);
            let (removed, added) = match self.below(6) {
                0 => (size, Vec::new()),
                1 => (0, self.bases(size)),
                2 => (1, b"N".to_vec()),
                _ => (1, self.bases(1)),
            };
            copy.splice(place..copy.len().min(place + removed), added);
        }
        if self.below(2) == 0 { copy } else { reverse_complement(&copy) }
    }

    /// Records with dispersed and tandem repeats, low complexity and N.
    pub(crate) fn records(&mut self) -> Vec<Vec<u8>> {
        let mut all = self.bases(150);
        for _ in 0..self.below(30) {
            let length = 1 + self.below(200);
            let piece = match self.below(8) {
                0 => b"N".repeat(length / 8),
                1 | 2 => self.bases(1 + length % 23).repeat(2 + length / 4 % 70),
                3..=5 => self.copy(&all, length),
                _ => self.bases(length),
            };
            all.extend(piece.iter().take(400));
        }
        let cuts = [(); 2].map(|()| self.below(all.len()));
        let (first, second) = (cuts[0].min(cuts[1]), cuts[0].max(cuts[1]));
        [&all[..first], &all[first..second], &all[second..]].map(<[u8]>::to_vec).to_vec()
    }

    pub(crate) fn read(&mut self, all: &[u8]) -> Vec<u8> {
        let length = [12, 30, 60, 100, 150][self.below(5)] + self.below(8);
        match self.below(12) {
            0 => self.bases(length - 12),
            1 => [self.bases(length / 9), self.copy(all, length), self.bases(length / 13)].concat(),
            2 => [self.copy(all, length / 2), self.copy(all, length / 2)].concat(),
            _ => self.copy(all, length),
        }
    }
}

pub(crate) fn index(records: &[Vec<u8>]) -> Index {
    Index::new(Reference::new(records.iter().map(|letters| ("record", letters))).unwrap())
}

pub(crate) fn usual() -> Aligner {
    Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both).unwrap()
}

pub(crate) fn aligner() -> impl Strategy<Value = Aligner> {
    let usual = select(vec![
        [2, 4, 0, 5],
        [1, 4, 6, 1],
        [2, 8, 12, 2],
        [1, 1, 0, 1],
        [5, 4, 0, 8],
        [1, 30, 40, 1],
    ]);
    let costs = prop_oneof![usual, [1..6, 0..9, 0..9, 1..7]];
    let strands = select(vec![
        Strands::Both,
        Strands::Both,
        Strands::Both,
        Strands::Forward,
        Strands::Reverse,
    ]);
    (costs, select(vec![Mode::Local, Mode::Infix]), strands).prop_map(
        |([reward, penalty, open, gap], mode, strands)| {
            let builder = Scoring::builder(Alphabet::Dna).match_score(reward).mismatch(penalty);
            Aligner::new(builder.gap_open(open).gap(gap).build().unwrap(), mode)
                .with_strands(strands)
                .unwrap()
        },
    )
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_optimum_lies_between_the_score_and_the_bound(aligner in aligner(), seed: u64, least in -20..120_i64, placements in 1..4_usize) {
        let mut random = Random::new(seed);
        let records = random.records();
        let (index, all) = (index(&records), records.concat());
        let letters: Vec<_> = (0..40).map(|_| random.read(&all)).collect();
        let reads: Vec<_> = letters.iter().map(|letters| Read::new(b"read", letters)).collect();
        let optimum = |read: &Read| records.iter().map(|record| aligner.score(read.letters, record).unwrap()).max().unwrap();
        let optima: Vec<i64> = reads.iter().map(optimum).collect();

        let mut mapper = Mapper::new(&index, aligner.clone()).unwrap().with_min_score(least).with_placements(placements);
        mapper.cheap_scan = 0;
        for exhaustive in [false, true] {
            let mappings = mapper.clone().with_exhaustive(exhaustive).map(&reads).unwrap();
            for ((read, mapping), &optimum) in reads.iter().zip(mappings).zip(&optima) {
                prop_assert!(optimum <= mapping.upper_bound, "{} {optimum} {mapping:?}", read.letters.escape_ascii());
                for placement in &mapping.placements {
                    placement.alignment.verify(read.letters, &records[placement.record], aligner.scoring()).unwrap();
                    prop_assert!((mapper.min_score(read)..=optimum).contains(&placement.alignment.score));
                }
                let score = mapping.placements.first().map(|best| best.alignment.score);
                match mapping.verdict {
                    Verdict::Optimal => prop_assert_eq!((score, mapping.upper_bound), (Some(optimum), optimum)),
                    Verdict::Unmappable => prop_assert!(score.is_none() && mapping.upper_bound < mapper.min_score(read)),
                    Verdict::Open => prop_assert!(!exhaustive),
                }
            }
        }
    }

    #[test]
    fn a_bucket_holds_every_occurrence(seed: u64, length in 1..=32_usize) {
        let records = Random::new(seed).records();
        let (index, all) = (index(&records), records.concat());
        let words = all.windows(length).enumerate().filter(|(_, word)| word.iter().all(|&letter| code(letter) != OTHER));
        for (position, word) in words.step_by(7) {
            let word = Packed::new(word).get(0, length);
            prop_assert_eq!(index.word_at(position, length), word);
            prop_assert!(index.candidates(&index.buckets([word].into_iter(), length)[0]).any(|found| found == position));
        }
    }
}

#[test]
fn seeds_alone_prove_reads_with_few_errors() {
    let mut random = Random::new(1);
    let genome = random.bases(1_300_000);
    let index = index(std::slice::from_ref(&genome));
    for errors in 0..8 {
        let start = 1_000_000 + 30_000 * errors;
        let mut letters = genome[start..start + 150].to_vec();
        letters
            .iter_mut()
            .skip(9)
            .step_by(17)
            .take(errors)
            .for_each(|base| *base = reverse_complement(&[*base])[0]);
        let mapping = Mapper::new(&index, usual())
            .unwrap()
            .map(&[Read::new(b"read", &letters)])
            .unwrap()
            .remove(0);
        assert_eq!((mapping.verdict, mapping.quality), (Verdict::Optimal, 60), "{errors}");
        assert_eq!(mapping.placements[0].alignment.target, start..start + 150);
    }
    let short = [Read::new(b"read", &genome[77..89])];
    let mapper = Mapper::new(&index, usual()).unwrap();
    assert_eq!(mapper.map(&short).unwrap()[0].verdict, Verdict::Unmappable);
    assert_eq!(mapper.with_min_score(24).map(&short).unwrap()[0].placements[0].alignment.score, 24);
}

#[test]
fn reads_that_tie_spread_evenly_and_have_no_quality() {
    let mut random = Random::new(2);
    let repeat = random.bases(200);
    let copies: Vec<_> = (0..5).map(|_| [random.bases(9000), repeat.clone()].concat()).collect();
    let index = index(&copies);
    let names: Vec<String> = (0..1000).map(|number| format!("read{number}")).collect();
    let reads: Vec<_> =
        names.iter().map(|name| Read::new(name.as_bytes(), &repeat[20..120])).collect();
    let mut counts = [0; 5];
    for mapping in Mapper::new(&index, usual()).unwrap().map(&reads).unwrap() {
        assert_eq!((mapping.quality, mapping.runner_up), (0, Some(200)));
        counts[mapping.placements[0].record] += 1;
    }
    assert!(counts.iter().all(|count| (150..250).contains(count)), "{counts:?}");
}

#[test]
fn what_the_bound_does_not_cover_is_refused() {
    let index = index(&[b"ACGT".to_vec()]);
    let dna = || Scoring::builder(Alphabet::Dna);
    let scorings = [
        dna().iupac(true),
        dna().gap(0),
        dna().match_score(0),
        dna().matrix(Matrix::named("EDNAFULL").unwrap()),
    ];
    let local = scorings.map(|builder| Aligner::new(builder.build().unwrap(), Mode::Local));
    let others = [
        Aligner::new(Scoring::protein(), Mode::Local),
        Aligner::new(Scoring::dna(), Mode::Overlap),
    ];
    for aligner in local.into_iter().chain(others) {
        assert!(matches!(Mapper::new(&index, aligner), Err(Error::Unsupported(_))));
    }
}
