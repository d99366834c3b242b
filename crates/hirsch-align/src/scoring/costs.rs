//! A scoring, as dense tables over letter codes.

use super::ncbi::GAP;
use super::{Matching, Matrix, Reduction, Uniform};
use crate::Alphabet;
use crate::alphabet::{CODES, PAD};

/// A table that any two bytes index without a bounds check.
type Square<T> = Box<[[T; 256]; 256]>;

/// Pair scores as signed bytes, which a vector shuffle can look up. Padding scores −1.
pub(crate) type ByteTable = [[i8; CODES]; CODES];

/// A scoring in the form that the kernels read. Gap costs are never negative.
pub(crate) struct Costs {
    pairs: Square<i16>,
    matches: Square<bool>,
    insertions: [i16; 256],
    deletions: [i16; 256],
    /// Whether each letter code has scores.
    scored: [bool; 256],
    /// For each letter code, its score against itself if that is a [sure match](Self::sure_match).
    sure: [Option<u16>; 256],
    pub scores_every_letter: bool,
    pub open: i64,
    /// The cost of each gap letter, if that cost is the same for all letters.
    pub extend: Option<i64>,
    /// The lowest cost of any gap letter.
    pub min_gap: i64,
    /// The highest cost of any gap letter.
    pub max_gap: i64,
    /// The highest pair score, or 0 if all are negative.
    pub highest: i64,
    /// The lowest pair score, or −1 (that of padding) if that is lower.
    pub lowest: i64,
    /// The match and mismatch scores, if the letters are nucleotides. Kernels can then compare
    /// bases instead of looking scores up.
    pub nucleotides: Option<Uniform>,
    /// Set if global alignment reduces to edit or indel distance, which the bit-parallel kernels
    /// need.
    pub reduction: Option<Reduction>,
    /// The pair scores as bytes, twice: indexed by query code first, and by target code first.
    /// `None` for text, and if a score does not fit a byte.
    pub bytes: Option<Box<[ByteTable; 2]>>,
}

impl Costs {
    pub(super) fn uniform(alphabet: Alphabet, uniform: Uniform, open: i32, gap: i32) -> Self {
        let matches = |q, t| match alphabet {
            Alphabet::Dna => uniform.matching_bases(q) & uniform.matching_bases(t) != 0,
            _ => q == t,
        };
        let pair = |q, t| Some((uniform.score(matches(q, t)), matches(q, t)));
        let nucleotides = (alphabet == Alphabet::Dna).then_some(uniform);
        let reduction = Reduction::of(alphabet, uniform, open, gap);
        Self { nucleotides, reduction, ..Self::tabulate(alphabet, pair, open, gap) }
    }

    /// Costs under which two letters match only if their codes are equal, with linear gaps.
    pub(super) fn literal(alphabet: Alphabet, uniform: Uniform, gaps: [i32; 2]) -> Self {
        let [insertion, deletion] = gaps;
        let pair = |q, t| Some((uniform.score(q == t), q == t));
        let costs = Self::tabulate(alphabet, pair, 0, insertion);
        if insertion != deletion {
            let deletions = [deletion as i16; 256];
            return Self { deletions, ..costs }.with_gaps_by_letter();
        }
        let matching = if alphabet == Alphabet::Text { Matching::Bytes } else { Matching::Codes };
        let reduction = Reduction::of(alphabet, uniform, 0, insertion);
        Self { reduction: reduction.map(|reduction| Reduction { matching, ..reduction }), ..costs }
    }

    /// Makes every letter match itself, ambiguous ones too. If all letters have the same gap cost,
    /// it becomes the single `extend`, with which the kernels are quicker.
    pub(super) fn matching_literally(mut self) -> Self {
        let codes = (0..CODES).filter(|&code| self.scored[code]);
        codes.clone().for_each(|code| self.matches[code][code] = true);
        let mut gaps = codes.flat_map(|code| [self.insertions[code], self.deletions[code]]);
        if let Some(gap) = gaps.next().filter(|&first| gaps.all(|gap| gap == first)) {
            (self.insertions, self.deletions) = ([gap; 256], [gap; 256]);
            self.extend = Some(gap.into());
        }
        self
    }

    pub(super) fn from_matrix(alphabet: Alphabet, matrix: &Matrix, open: i32, gap: i32) -> Self {
        let letter = |code: u8| {
            let has_code = |code| matrix.letters().find(|&l| alphabet.codes()[l as usize] == code);
            has_code(code).or_else(|| has_code(alphabet.codes()[alphabet.wildcard() as usize]))
        };
        let letters: Vec<Option<u8>> = (0..CODES as u8).map(letter).collect();
        let pair = |q: u8, t: u8| {
            let score = matrix.score(letters[usize::from(q)]?, letters[usize::from(t)]?)?;
            Some((score, q == t && (alphabet != Alphabet::Dna || q.is_power_of_two())))
        };
        let mut costs = Self::tabulate(alphabet, pair, open, gap);
        if matrix.has_gap_scores() {
            for (code, letter) in letters.iter().enumerate() {
                let Some(letter) = *letter else { continue };
                costs.insertions[code] = -matrix.score(letter, GAP).unwrap_or(0) as i16;
                costs.deletions[code] = -matrix.score(GAP, letter).unwrap_or(0) as i16;
            }
            return costs.with_gaps_by_letter();
        }
        costs
    }

    /// Makes the other fields agree with gap costs that were set for each letter.
    fn with_gaps_by_letter(self) -> Self {
        let codes = (0..=u8::MAX).filter(|&code| self.scores_letter(code));
        let gaps = codes.flat_map(|code| [self.insertion(code), self.deletion(code)]);
        let (min_gap, max_gap) = (gaps.clone().min().unwrap_or(0), gaps.max().unwrap_or(0));
        Self { extend: None, min_gap, max_gap, ..self }.with_sure_matches()
    }

    /// Finds the [sure matches](Self::sure_match), once all scores and gap costs are set.
    fn with_sure_matches(self) -> Self {
        let codes = (0..=u8::MAX).filter(|&code| self.scores_letter(code));
        let sure = std::array::from_fn(|code| {
            let (a, score) = (code as u8, self.pair(code as u8, code as u8));
            let is_no_better = |b| {
                self.pair(a, b) + self.deletion(b) <= score + self.deletion(a)
                    && self.pair(b, a) + self.insertion(b) <= score + self.insertion(a)
            };
            let is_sure = self.matches(a, a) && codes.clone().all(is_no_better);
            u16::try_from(score).ok().filter(|_| is_sure)
        });
        Self { sure, ..self }
    }

    fn tabulate(
        alphabet: Alphabet,
        pair: impl Fn(u8, u8) -> Option<(i32, bool)>,
        open: i32,
        gap: i32,
    ) -> Self {
        let codes = match alphabet {
            Alphabet::Text => 0..=u8::MAX,
            _ => PAD + 1..=alphabet.letters().len() as u8,
        };
        let mut costs = Self {
            pairs: square(),
            matches: square(),
            insertions: [gap as i16; 256],
            deletions: [gap as i16; 256],
            scored: [false; 256],
            sure: [None; 256],
            scores_every_letter: codes.clone().all(|code| pair(code, code).is_some()),
            open: open.into(),
            extend: Some(gap.into()),
            min_gap: gap.into(),
            max_gap: gap.into(),
            highest: 0,
            lowest: -1,
            nucleotides: None,
            reduction: None,
            bytes: None,
        };
        let mut bytes = Box::new([[[-1; CODES]; CODES]; 2]);
        for (q, t) in codes.clone().flat_map(|q| codes.clone().map(move |t| (q, t))) {
            let Some((score, matches)) = pair(q, t) else { continue };
            let (q, t) = (usize::from(q), usize::from(t));
            costs.pairs[q][t] = score as i16;
            costs.matches[q][t] = matches;
            costs.scored[q] = true;
            costs.highest = costs.highest.max(score.into());
            costs.lowest = costs.lowest.min(score.into());
            if q.max(t) < CODES {
                (bytes[0][q][t], bytes[1][t][q]) = (score as i8, score as i8);
            }
        }
        let fits = costs.highest.max(-costs.lowest) <= i8::MAX.into();
        costs.bytes = (fits && alphabet != Alphabet::Text).then_some(bytes);
        costs.with_sure_matches()
    }

    #[inline]
    pub(crate) fn pair(&self, query: u8, target: u8) -> i64 {
        self.pairs[usize::from(query)][usize::from(target)].into()
    }

    /// Whether the pair prints as `=`.
    #[inline]
    pub(crate) fn matches(&self, query: u8, target: u8) -> bool {
        self.matches[usize::from(query)][usize::from(target)]
    }

    /// The score of two letters if they are a *sure match*, which the traceback can pair without
    /// reading the table. They are the same letter a, its score s(a, a) is not negative, and for
    /// every letter b, in the query or in the target, s(a, a) − gap(b) ≥ s(a, b) − gap(a).
    ///
    /// An alignment that ends with one a in a gap, and pairs the other with b, can then pair the two
    /// and put b in the gap instead, and lose nothing.
    #[inline]
    pub(crate) fn sure_match(&self, query: u8, target: u8) -> Option<i64> {
        self.sure[usize::from(query)].filter(|_| query == target).map(i64::from)
    }

    /// The cost of a query letter against a gap, not counting the gap's opening.
    #[inline]
    pub(crate) fn insertion(&self, query: u8) -> i64 {
        self.insertions[usize::from(query)].into()
    }

    /// The cost of a target letter against a gap, not counting the gap's opening.
    #[inline]
    pub(crate) fn deletion(&self, target: u8) -> i64 {
        self.deletions[usize::from(target)].into()
    }

    pub(crate) fn scores_letter(&self, code: u8) -> bool {
        self.scored[usize::from(code)]
    }

    /// Whether each pair of nucleotides or amino acids scores the same the other way round.
    pub(crate) fn is_symmetric(&self) -> bool {
        let is_symmetric = |[by_query, by_target]: &[ByteTable; 2]| by_query == by_target;
        self.nucleotides.is_some() || self.bytes.as_deref().is_some_and(is_symmetric)
    }

    pub(crate) fn is_affine(&self) -> bool {
        self.open > 0
    }
}

/// The cost of each prefix of `letters` against a gap, from the empty one, not counting the gap's
/// opening.
#[inline]
pub(crate) fn gap_sums(letters: &[u8], cost: impl Fn(u8) -> i64) -> Vec<i64> {
    let (mut sums, mut total) = (vec![0; letters.len() + 1], 0);
    for (sum, &letter) in sums[1..].iter_mut().zip(letters) {
        total += cost(letter);
        *sum = total;
    }
    sums
}

fn square<T: Copy + Default>() -> Square<T> {
    let rows = vec![[T::default(); 256]; 256].into_boxed_slice();
    rows.try_into().unwrap_or_else(|_| unreachable!("there are 256 rows"))
}
