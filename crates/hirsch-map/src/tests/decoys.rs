//! The bound against brute force, in references that are built from the reads. Each read gets
//! copies that are as hard to see as the argument allows: with one cheap edit in nearly every seed,
//! with the longest gap that a window must hold, cut by a record's end or an origin, or among many
//! decoys that have more seeds and score less.

use hirsch_align::internal::{Filter, Window};
use hirsch_align::{
    Aligner, Alphabet, Mode, Scoring, SimdLevel, Strand, Strands, reverse_complement,
};
use proptest::prelude::*;

use super::{Form, Random, config, plain_optimum, verify};
use crate::bases::seeds;
use crate::losses::Losses;
use crate::{Index, InsertSize, Mapper, Mapping, PairMapper, Read, Verdict};

/// Match, mismatch, gap opening and gap. The later ones are at the limits of 8 and 16 bits.
const SCORES: [[i32; 4]; 15] = [
    [2, 4, 0, 5],
    [2, 4, 0, 5],
    [2, 8, 12, 2],
    [1, 4, 6, 1],
    [1, 1, 0, 1],
    [1, 9, 0, 1],
    [1, 30, 40, 1],
    [5, 0, 3, 1],
    [30, 30, 30, 1],
    [27, 100, 127, 100],
    [28, 100, 0, 60],
    [3, 60, 128, 20],
    [700, 900, 500, 400],
    [10_000, 10_000, 10_000, 10_000],
    [1, 10_000, 0, 10_000],
];

/// Records are circular only if no optimal alignment spans more letters than this.
const MAX_SPAN: usize = 3000;

impl Random {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn is_one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn other_base(&mut self, letter: u8) -> u8 {
        let others: Vec<_> = b"ACGT".iter().copied().filter(|&base| base != letter).collect();
        self.pick(&others)
    }

    fn aligner(&mut self) -> Aligner {
        let [reward, penalty, open, gap] = match self.is_one_in(4) {
            true => [1 + self.below(5), self.below(12), self.below(14), 1 + self.below(6)]
                .map(|score| score as i32),
            false => self.pick(&SCORES),
        };
        let builder = Scoring::builder(Alphabet::Dna).match_score(reward).mismatch(penalty);
        let scoring = builder.gap_open(open).gap(gap).build().unwrap();
        let strands = self.pick(&[Strands::Both, Strands::Both, Strands::Both, Strands::Reverse]);
        let aligner = Aligner::new(scoring, self.pick(&[Mode::Local, Mode::Infix]));
        let levels: Vec<_> = SimdLevel::available().collect();
        let level = if self.is_one_in(8) { self.pick(&levels) } else { aligner.simd() };
        aligner.with_strands(strands).unwrap().with_simd(level).unwrap()
    }

    /// Some are rich in A or T, which is how N and all beyond the reference are packed.
    fn template(&mut self, length: usize) -> Vec<u8> {
        let mut letters = match self.below(8) {
            0 => {
                let unit = 1 + self.below(40);
                self.bases(unit).into_iter().cycle().take(length).collect()
            }
            1 => (0..length).map(|_| self.pick(b"AAAAAAAAAC")).collect(),
            _ => self.bases(length),
        };
        if self.is_one_in(5) {
            let (run, base) = (self.below(length / 2), self.pick(b"AT"));
            let start = self.pick(&[0, length - run, (length - run) / 2]);
            letters[start..start + run].fill(base);
        }
        if length > 0 && self.is_one_in(5) {
            for _ in 0..=self.below(5) {
                let at = self.below(length);
                letters[at] = self.pick(b"NNNRYK");
            }
        }
        letters
    }

    /// Makes a mismatch, a deletion, an insertion or an N.
    fn edit(&mut self, copy: &mut Vec<u8>, at: usize, kind: usize) {
        match kind {
            0 => copy[at] = self.other_base(copy[at]),
            1 => copy.insert(at, self.bases(1)[0]),
            2 => _ = copy.remove(at),
            _ => copy[at] = b'N',
        }
    }

    /// A copy of a read, edited with its seeds of this length in mind.
    fn decoy(&mut self, read: &[u8], length: usize, losses: &Losses) -> Vec<u8> {
        let (mut copy, starts) = (read.to_vec(), seeds(read, length));
        let breaking = losses.breaking(read, starts.iter().map(|&start| start..start + length));
        match self.below(7) {
            0 | 1 => {
                let spared: Vec<_> = (0..self.below(4)).map(|_| self.below(starts.len())).collect();
                let kind = self.below(4);
                for seed in (0..starts.len()).rev().filter(|seed| !spared.contains(seed)) {
                    let offset = self.pick(&[0, 1, length / 2, length - 1]).min(length - 1);
                    self.edit(&mut copy, starts[seed] + offset, kind);
                }
            }
            // An insertion that breaks two seeds at once.
            2 => {
                for pair in starts.rchunks_exact(2).skip(self.below(2)) {
                    copy.drain(pair[0] + length - 1..=pair[1]);
                }
            }
            // One gap, often so near an end that no seed lies beyond it.
            3 | 4 => {
                let most = losses.max_gaps(breaking).min(200);
                let any = 1 + self.below(most + 1);
                let gap = self.pick(&[1, 2, 14, 15, any, any, most, most + 1]);
                let reach = self.pick(&[length, read.len()]).min(read.len());
                let near = self.below(reach);
                let at = self.pick(&[near, read.len() - near]);
                match self.is_one_in(2) {
                    true => _ = copy.splice(at..at, self.bases(gap)),
                    false => _ = copy.drain(at..read.len().min(at + gap)),
                }
            }
            _ => {}
        }
        for _ in 0..self.pick(&[0, 0, 0, 1, 1, 2, 3, 6]) {
            if !copy.is_empty() {
                let (at, kind) = (self.below(copy.len()), self.pick(&[0, 0, 0, 1, 2, 3]));
                self.edit(&mut copy, at, kind);
            }
        }
        if self.is_one_in(6) {
            let cut = self.below(length + 2).min(copy.len());
            copy.drain(if self.is_one_in(2) { 0..cut } else { copy.len() - cut..copy.len() });
        }
        if self.is_one_in(2) { copy } else { reverse_complement(&copy) }
    }
}

/// The size of a case.
struct Size {
    reads: usize,
    lengths: &'static [usize],
    /// How many times a read's most frequent decoy occurs.
    copies: &'static [usize],
}

struct Case {
    aligner: Aligner,
    clip_penalty: i64,
    form: Form,
    first_seed_length: Option<usize>,
    records: Vec<Vec<u8>>,
    circular: Vec<usize>,
    /// The records, with the circular ones repeated as far as an alignment can reach.
    written_out: Vec<Vec<u8>>,
    reads: Vec<Vec<u8>>,
}

impl Case {
    fn new(random: &mut Random, size: &Size) -> Self {
        let (aligner, form) = (random.aligner(), random.pick(&Vec::from_iter(Form::all())));
        let mut losses = Losses::of(&aligner).unwrap();
        if losses.clips && random.is_one_in(2) {
            let (mismatch, seed) = (losses.mismatch(), losses.per_seed(96));
            let penalties =
                [1, 5, 10, 127, 128, mismatch, seed, seed - losses.reward, 3 * mismatch];
            losses.clip_penalty = random.pick(&penalties).clamp(1, 10_000);
        }
        let any = 4 + random.below(30);
        let length = random.pick(&[form.stride, 12, 31, 32, 33, 63, 64, 65, 96, any, any, any]);
        let length = length.max(form.stride).max(3);
        let (mut reads, mut records) = (Vec::new(), vec![Vec::new()]);
        for _ in 0..size.reads {
            let letters = random.pick(size.lengths) + random.pick(&[0, 0, 0, 1, 7]);
            let read = random.template(letters);
            let mut copies: Vec<_> =
                (0..=random.below(4)).map(|_| random.decoy(&read, length, &losses)).collect();
            let (frequent, is_varied) = (random.decoy(&read, length, &losses), random.is_one_in(2));
            for _ in 0..random.pick(size.copies) {
                let copy = if is_varied { random.noisy(&frequent, 2) } else { frequent.clone() };
                copies.insert(random.below(copies.len() + 1), copy);
            }
            let rarity = copies.len().max(8);
            for mut copy in copies {
                let spacer = random.pick(&[0, 0, 1, 2, 3, 17, 60]);
                let last = records.last_mut().unwrap();
                match random.below(rarity) {
                    0 => records.push(copy),
                    1 => {
                        let turn = random.below(copy.len());
                        copy.rotate_left(turn);
                        records.extend([copy, Vec::new()]);
                    }
                    2 => {
                        let rest = copy.split_off(random.below(copy.len()));
                        last.extend(copy);
                        records.push(rest);
                    }
                    3 => last.extend([b"N".repeat(spacer), copy].concat()),
                    _ => last.extend([random.bases(spacer), copy].concat()),
                }
            }
            reads.push(random.noisy(&read, 1));
            reads.push(match random.is_one_in(8) {
                true => read.iter().map(|&l| if l == b'T' { b'u' } else { l | 0x20 }).collect(),
                false => read,
            });
        }
        // A reference has a stride of 16 only if it has enough letters.
        if records.iter().map(Vec::len).sum::<usize>() < 64 {
            records.push(random.bases(64));
        }

        let span = losses.longest_span(reads.iter().map(Vec::len).max().unwrap());
        let has_circles = span <= MAX_SPAN && random.is_one_in(3);
        let circular: Vec<_> =
            (0..records.len()).filter(|_| has_circles && !random.is_one_in(3)).collect();
        let mut written_out = records.clone();
        for &record in &circular {
            let letters = &records[record];
            written_out[record].extend(letters.iter().cycle().take(span));
        }
        let first_seed_length = (!random.is_one_in(4)).then_some(length);
        let clip_penalty = losses.clip_penalty;
        Self {
            aligner,
            clip_penalty,
            form,
            first_seed_length,
            records,
            circular,
            written_out,
            reads,
        }
    }

    fn optimum(&self, read: &[u8]) -> i64 {
        if self.clip_penalty > 0 {
            return plain_optimum(&self.aligner, self.clip_penalty, read, &self.written_out);
        }
        let score = |record: &Vec<u8>| self.aligner.score(read, record).unwrap();
        self.written_out.iter().map(score).max().unwrap()
    }

    /// The windows of the seed filter hold an alignment that has just the least score.
    fn check_filter(&self, index: &Index, read: &[u8], optimum: i64) {
        let query = self.aligner.scoring().encode(read).unwrap();
        let Some(windows) = index.windows(&query, &self.aligner, optimum, u64::MAX) else { return };
        let forward = self.aligner.clone().with_strands(Strands::Forward).unwrap();
        let score = |Window { target, strand, range, .. }| {
            let read = if strand == Strand::Forward { read } else { &reverse_complement(read) };
            forward.score(read, &self.records[target][range]).unwrap()
        };
        assert_eq!(windows.into_iter().map(score).max(), Some(optimum), "{}", read.escape_ascii());
    }

    fn check(&self, mapper: &Mapper, read: &Read, optimum: i64, mapping: &Mapping) {
        let context = || format!("{} {optimum} {mapping:?}", read.letters.escape_ascii());
        assert!(optimum <= mapping.upper_bound, "{}", context());
        for placement in mapping.placements.iter().chain(mapping.parts()) {
            let (alignment, record) = (&placement.alignment, &self.written_out[placement.record]);
            verify(mapper, alignment, read.letters, record);
            assert!(alignment.score <= optimum, "{}", context());
        }
        let score = mapping.placements.first().map(|best| best.alignment.score);
        let is_true = match mapping.verdict {
            Verdict::Optimal => (score, mapping.upper_bound) == (Some(optimum), optimum),
            Verdict::Unmappable => score.is_none() && mapping.upper_bound < mapper.min_score(read),
            Verdict::Open => score != Some(mapping.upper_bound),
        };
        assert!(is_true, "{}", context());
    }
}

/// Maps the reads of a case in a batch, alone and as pairs, under several least scores.
fn run(seed: u64, size: &Size) {
    let random = &mut Random::new(seed);
    let case = Case::new(random, size);
    let index = case.form.index(&case.records);
    let reads: Vec<_> = case.reads.iter().map(|letters| Read::new(b"read", letters)).collect();
    let optima: Vec<_> = case.reads.iter().map(|read| case.optimum(read)).collect();

    if case.circular.is_empty() && case.clip_penalty == 0 {
        (case.reads.iter().zip(&optima))
            .for_each(|(read, &top)| case.check_filter(&index, read, top));
    }

    let mapper = Mapper::new(&index, case.aligner.clone()).unwrap();
    let mapper = mapper.with_clip_penalty(case.clip_penalty as u32).unwrap();
    let mut mapper = mapper.with_circular(case.circular.iter().copied());
    mapper.settings.first_seed_length = case.first_seed_length;
    if !random.is_one_in(10) {
        mapper.disable_cheap_scans();
    }
    // A least score at a read's optimum ends its search as early as can be.
    let usual = 18 * Losses::of(&case.aligner).unwrap().reward;
    let any = random.pick(&[usual, usual, usual, 1, i64::MIN, i64::MAX]);
    for min_score in [any, random.pick(&optima), random.pick(&optima) + 1] {
        let placements = random.pick(&[1, 1, 2, 5, usize::MAX]);
        let mapper = mapper.clone().with_min_score(min_score).with_placements(placements);
        let check = |number: usize, mapping: &Mapping| {
            case.check(&mapper, &reads[number], optima[number], mapping);
        };
        let mappings = mapper.map(&reads).unwrap();
        mappings.iter().enumerate().for_each(|(number, mapping)| check(number, mapping));
        let own = random.below(reads.len());
        assert_eq!(mapper.map(&reads[own..=own]).unwrap()[0], mappings[own]);

        if random.is_one_in(4) {
            let paired = PairMapper::new(mapper.clone(), InsertSize::new(200, 60));
            let (pairs, own) = (reads.as_chunks().0, own / 2);
            let found = paired.map(pairs).unwrap();
            let mates = found.iter().flat_map(|pair| &pair.mates);
            mates.enumerate().for_each(|(number, mapping)| check(number, mapping));
            assert_eq!(paired.map(&pairs[own..=own]).unwrap()[0], found[own]);
        }
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn no_copy_hides_from_the_bound(seed in any::<u64>().no_shrink()) {
        let lengths = &[0, 3, 8, 16, 31, 32, 33, 50, 64, 75, 96, 100, 128, 150, 150, 192];
        run(seed, &Size { reads: 4, lengths, copies: &[0, 0, 1, 6] });
    }
}

proptest! {
    #![proptest_config(config(20))]

    #[test]
    fn no_copy_hides_among_frequent_seeds(seed in any::<u64>().no_shrink()) {
        let copies = &[13, 24, 25, 48, 49, 100, 300, 400, 600];
        run(seed, &Size { reads: 1, lengths: &[36, 64, 100, 150], copies });
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn no_copy_of_a_longer_read_hides(seed in any::<u64>().no_shrink()) {
        run(seed, &Size { reads: 1, lengths: &[250, 399, 400, 600, 1000, 1001], copies: &[0, 2, 7] });
    }
}

/// Maps a read to one record with first seeds of this length, and a least score that its optimum
/// just reaches. Gaps are dear to open and cheap to extend.
fn assert_bounded(read: &[u8], record: &[u8], is_circular: bool, length: usize) {
    let builder = Scoring::builder(Alphabet::Dna).match_score(1).mismatch(30);
    let aligner = Aligner::new(builder.gap_open(40).gap(1).build().unwrap(), Mode::Infix);
    let optimum = aligner.score(read, &record.repeat(1 + usize::from(is_circular))).unwrap();
    let index = super::index(&[record.to_vec()]);
    let mapper = Mapper::new(&index, aligner).unwrap().with_min_score(optimum);
    let mut mapper = mapper.with_circular(is_circular.then_some(0));
    mapper.disable_cheap_scans();
    mapper.settings.first_seed_length = Some(length);
    assert!(optimum <= super::map(&mapper, read).upper_bound, "{}", record.escape_ascii());
}

#[test]
fn an_origin_may_cut_a_seed_anywhere() {
    let mut random = Random::new(1);
    for length in [31, 32, 33, 63, 64, 65, 96] {
        let mut record = random.bases(200);
        let read = record[..length].to_vec();
        for _ in 0..=length {
            assert_bounded(&read, &record, true, length);
            record.rotate_left(1);
        }
    }
}

#[test]
fn one_insertion_may_break_two_seeds() {
    let mut random = Random::new(2);
    for _ in 0..10 {
        let read = random.bases(40);
        assert_bounded(&read, &[&read[..19], &read[21..]].concat(), false, 20);
    }
}

#[test]
fn a_window_holds_the_longest_gap_that_loses_less_than_all_seeds() {
    let mut random = Random::new(3);
    // Breaking four seeds loses 88, as a deletion of 48 does. No seed lies beyond the gap.
    for (at, gap) in [30, 210].into_iter().flat_map(|at| (44..52).map(move |gap| (at, gap))) {
        let read = random.bases(240);
        assert_bounded(&read, &[&read[..at], &random.bases(gap), &read[at..]].concat(), false, 60);
    }
}
