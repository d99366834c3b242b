//! Translated searches, against aligning every free stretch of every frame by itself.

use std::cmp::Reverse;
use std::ops::Range;

use hirsch::align::{
    Aligner, Alignment, GeneticCode, Mode, Preset, Scoring, Strand, Strands, Translation,
    reverse_complement,
};
use hirsch::{Collection, Database, Error, Runner, SearchJob, SearchOptions};

use crate::fixtures::{Random, dna, local, source};

/// A target's index, the frame, and the alignment.
type Hit = (usize, i8, Alignment);

/// Amino acids, each with the letters of the original that it stands for.
struct Frame {
    number: i8,
    amino_acids: Vec<u8>,
    origins: Vec<Range<usize>>,
}

impl Frame {
    fn of_protein(letters: &[u8]) -> Self {
        let origins = (0..letters.len()).map(|index| index..index + 1).collect();
        Self { number: 0, amino_acids: letters.to_vec(), origins }
    }

    fn all_of(letters: &[u8], translation: Translation) -> Vec<Self> {
        let frame = |number: i8| {
            let (skipped, length) = (usize::from(number.unsigned_abs()) - 1, letters.len());
            let strand = if number > 0 { letters.to_vec() } else { reverse_complement(letters) };
            let amino_acids = translation.genetic_code().translate(strand.get(skipped..)?);
            let starts = (0..amino_acids.len()).map(|index| skipped + 3 * index);
            let forward = starts.map(|start| if number > 0 { start } else { length - start - 3 });
            let origins = Vec::from_iter(forward.map(|start| start..start + 3));
            (!origins.is_empty()).then_some(Self { number, amino_acids, origins })
        };
        let numbers = |&strand| if strand == Strand::Forward { [1, 2, 3] } else { [-1, -2, -3] };
        translation.strands().each().iter().flat_map(numbers).filter_map(frame).collect()
    }

    fn letters(&self, positions: Range<usize>) -> Range<usize> {
        let [first, last] = [positions.start, positions.end - 1].map(|end| &self.origins[end]);
        first.start.min(last.start)..first.end.max(last.end)
    }
}

struct Case {
    aligner: Aligner,
    translation: Translation,
    top: usize,
    per_target: usize,
    min_score: i64,
    min_identity: f64,
    min_coverage: f64,
}

impl Case {
    fn random(random: &mut Random) -> Self {
        let scoring = [Scoring::protein(), Preset::Blastp.scoring()][random.below(2)].clone();
        let translation = [Translation::of_queries(), Translation::of_targets()][random.below(2)];
        let strands = [Strands::Both, Strands::Both, Strands::Forward, Strands::Reverse];
        Self {
            aligner: Aligner::new(
                scoring,
                [Mode::Local, Mode::Local, Mode::Infix][random.below(3)],
            ),
            translation: translation
                .with_strands(strands[random.below(4)])
                .with_genetic_code(GeneticCode::all().nth(random.below(4)).unwrap()),
            top: 1 + random.below(6),
            per_target: [1, 2, 3, usize::MAX][random.below(4)],
            min_score: [1, 12, 25][random.below(3)],
            min_identity: [0.0, 0.0, 90.0][random.below(3)],
            min_coverage: [0.0, 0.0, 40.0][random.below(3)],
        }
    }

    /// The best alignment that takes none of the `taken` target letters.
    fn best(&self, query: &[u8], target: &[u8], taken: &[bool]) -> Option<(i8, Alignment)> {
        let (queries, targets) = match self.translation.is_of_queries() {
            true => (Frame::all_of(query, self.translation), vec![Frame::of_protein(target)]),
            false => (vec![Frame::of_protein(query)], Frame::all_of(target, self.translation)),
        };
        let mut found = Vec::new();
        for (query, target) in queries.iter().flat_map(|q| targets.iter().map(move |t| (q, t))) {
            let positions = Vec::from_iter(0..target.origins.len());
            let is_taken =
                |&position: &usize| taken[target.origins[position].clone()].contains(&true);
            for free in positions.split(is_taken).filter(|free| !free.is_empty()) {
                let letters = &target.amino_acids[free[0]..][..free.len()];
                let mut best = self.aligner.align(&query.amino_acids, letters).unwrap();
                if best.score >= self.min_score {
                    let frame = query.number + target.number;
                    best.query = query.letters(best.query);
                    best.target =
                        target.letters(free[0] + best.target.start..free[0] + best.target.end);
                    best.strand = if frame > 0 { Strand::Forward } else { Strand::Reverse };
                    found.push((frame, best));
                }
            }
        }
        found.into_iter().min_by_key(|(_, alignment)| Reverse(alignment.score))
    }

    fn brute_force(&self, query: &[u8], targets: &[Vec<u8>]) -> Vec<Hit> {
        let mut by_target = Vec::new();
        for (index, target) in targets.iter().enumerate() {
            let (mut taken, mut hits) = (vec![false; target.len()], Vec::new());
            while hits.len() < self.per_target
                && let Some((frame, alignment)) = self.best(query, target, &taken)
            {
                taken[alignment.target.clone()].fill(true);
                hits.push((index, frame, alignment));
            }
            hits.retain(|(.., alignment)| {
                let coverage = 100.0 * alignment.query.len() as f64 / query.len() as f64;
                alignment.identity() >= self.min_identity && coverage >= self.min_coverage
            });
            by_target.extend((!hits.is_empty()).then_some(hits));
        }
        by_target.sort_by_key(|hits| Reverse(hits[0].2.score));
        by_target.into_iter().take(self.top).flatten().collect()
    }

    /// Checks the search, and returns its hits.
    fn check(&self, queries: &[Vec<u8>], targets: &[Vec<u8>]) -> Vec<Hit> {
        let (runner, aligner, mut all) = (Runner::new(), self.aligner.clone(), Vec::new());
        let database =
            Database::translated([source(targets)], aligner, self.translation, &runner).unwrap();
        let options = SearchOptions::default()
            .top(self.top)
            .per_target(self.per_target)
            .min_score(self.min_score)
            .min_identity(self.min_identity)
            .min_coverage(self.min_coverage);
        let job = SearchJob::new(&database, source(queries)).with_options(options);
        job.for_each(&runner, |found| {
            let hits = found.hits.into_iter();
            let hits =
                hits.map(|hit| (hit.target_index, hit.frame.unwrap(), hit.alignment.unwrap()));
            let hits = Vec::from_iter(hits);
            assert_eq!(hits, self.brute_force(found.query.sequence(), targets));
            all.extend(hits);
            Ok(())
        })
        .unwrap();
        all
    }
}

/// Copies of a gene on either strand, some of them changed, between random bases.
fn with_copies(gene: &[u8], copies: usize, max_spacer: usize, random: &mut Random) -> Vec<u8> {
    let mut letters = Vec::new();
    for _ in 0..copies {
        letters.extend(dna(random.below(max_spacer), random.0));
        let (mut copy, place) = (gene.to_vec(), random.below(gene.len() - 3));
        match random.below(6) {
            0 => copy[place] = b"ACGTNRYu"[random.below(8)],
            1 => drop(copy.drain(place..=place + random.below(3))),
            _ => {}
        }
        letters.extend(if random.below(2) == 0 { copy } else { reverse_complement(&copy) });
    }
    letters.extend(dna(random.below(4), random.0));
    letters
}

#[test]
fn hits_are_those_of_brute_force() {
    let mut frames = Vec::new();
    for seed in 0..300 {
        let random = &mut Random(seed);
        let (case, gene) = (Case::random(random), dna(3 * (4 + random.below(14)), seed));
        let nucleotides =
            Vec::from_iter((0..5).map(|_| with_copies(&gene, random.below(4), 12, random)));
        let protein = case.translation.genetic_code().translate(&gene);
        let proteins = [protein.repeat(2), protein[1..].to_vec(), protein.clone(), protein];
        let hits = match case.translation.is_of_queries() {
            true => case.check(&nucleotides, &proteins),
            false => case.check(&proteins, &nucleotides),
        };
        frames.extend(hits.into_iter().map(|(_, frame, _)| frame));
    }
    for frame in [1, 2, 3, -1, -2, -3] {
        assert!(frames.iter().filter(|&&found| found == frame).count() > 100, "{frame}");
    }
}

/// Sequences on both sides of the lengths from which a target is not scored first, and a query is
/// scored as the target.
#[test]
fn long_sequences_among_short_ones_give_the_hits_of_brute_force() {
    let (random, gene) = (&mut Random(1), dna(60, 1));
    let nucleotides = [0, 32_000, 33_000, 98_000, 100_000].map(|length| {
        let [start, end] = [3, 2].map(|copies| with_copies(&gene, copies, 10, random));
        [start, dna(usize::saturating_sub(length, 300), length as u64), end].concat()
    });
    let protein = GeneticCode::default().translate(&gene);
    let proteins = [protein.repeat(2), protein];
    for per_target in [1, 4] {
        let case = |translation| Case {
            aligner: Aligner::new(Scoring::protein(), Mode::Local),
            translation,
            top: 4,
            per_target,
            min_score: 55,
            min_identity: 0.0,
            min_coverage: 0.0,
        };
        let hits = case(Translation::of_targets()).check(&proteins[1..], &nucleotides);
        assert!(hits.len() > 3 * per_target);
        let hits = case(Translation::of_queries()).check(&nucleotides, &proteins);
        assert!(hits.len() >= nucleotides.len() * proteins.len());
    }
}

#[test]
fn the_evalue_filter_keeps_just_the_hits_within_it() {
    let (runner, aligner) = (Runner::new(), Aligner::new(Scoring::protein(), Mode::Local));
    let (nucleotides, proteins) = ([dna(900, 1)], [GeneticCode::default().translate(&dna(600, 2))]);
    for (translation, queries, targets) in [
        (Translation::of_queries(), &nucleotides, &proteins),
        (Translation::of_targets(), &proteins, &nucleotides),
    ] {
        let database =
            Database::translated([source(targets)], aligner.clone(), translation, &runner).unwrap();
        let evalues = |max_evalue: Option<f64>| {
            let (mut all, options) = (Vec::new(), SearchOptions::default().max_evalue(max_evalue));
            let job = SearchJob::new(&database, source(queries)).with_options(options);
            job.for_each(&runner, |found| {
                all.extend(found.hits.iter().map(|hit| hit.significance.unwrap().evalue));
                Ok(())
            })
            .unwrap();
            all
        };
        let evalue = evalues(None)[0];
        assert!((0.01..100.0).contains(&evalue), "{evalue}");
        assert_eq!((evalues(Some(evalue)), evalues(Some(0.999 * evalue))), (vec![evalue], vec![]));
    }
}

#[test]
fn the_wrong_alphabet_is_an_error() {
    let (runner, letters) = (Runner::new(), [b"ACGTAC".to_vec()]);
    let database = |aligner| {
        Database::translated([source(&letters)], aligner, Translation::of_queries(), &runner)
    };
    assert!(matches!(database(local()), Err(Error::Usage(_))));
    let database = database(Aligner::new(Scoring::protein(), Mode::Local)).unwrap();
    let search = |scoring| {
        let queries = Collection::read([source(&letters)], &scoring, &runner).unwrap();
        SearchJob::from_collection(&database, &queries).for_each(&runner, |_| Ok(()))
    };
    assert!(search(Scoring::dna()).is_ok());
    assert!(matches!(search(Scoring::protein()), Err(Error::Data(_))));
}
