//! From a score to an E-value, for one query and one database.
//!
//! For nucleotides the database counts as one long sequence, as in blastn. For amino acids each
//! pair has its own expectation, as in SSEARCH, since proteins are hardly longer than their chance
//! alignments. `docs/statistics.md` has the formulas and their calibration.

use std::f64::consts::{LN_2, SQRT_2};

use super::{Model, Significance, Statistics};
use crate::views::CODON;
use crate::{Alignment, Alphabet, Strands, Translation};

/// The rounds in which the effective lengths and the length of a chance hit are fitted to each
/// other. Each round changes them far less than the one before.
const LENGTH_ROUNDS: usize = 3;

/// Above the score of any alignment: 2^31 letters at 10,000 each stay below 2^45.
const UNREACHABLE_SCORE: i64 = 1 << 48;

/// The positions at which an alignment of amino acids counts as able to start, even in a sequence
/// that it fills. Fewer give short pairs more hits, true and false.
const LEAST_ROOM: f64 = 20.0;

/// An alignment takes up room only up to this many times the length that its score has by chance.
/// That keeps the least E-value of a score close to the real one, so that few hits are traced in
/// vain.
const MAX_LENGTH_FACTOR: f64 = 2.0;

/// Homologous proteins often line up from end to end, and chance alignments seldom. These are the
/// shares of the chance hits that an E-value allows which go to any alignment, and to those alone.
/// They add up to over 1, since few unrelated pairs have lengths that can line up.
const ANYWHERE_SHARE: f64 = 0.8;
const END_TO_END_SHARE: f64 = 0.4;

/// The letters by which the ends of such a pair miss each other, on average.
const END_TO_END_OFFSET: f64 = 7.0;

/// The database in which chance hits are counted.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SearchSpace {
    letters: f64,
    targets: f64,
    translation: Option<Translation>,
}

impl SearchSpace {
    pub(crate) fn new(letters: u64, targets: usize, translation: Option<Translation>) -> Self {
        Self { letters: letters as f64, targets: targets as f64, translation }
    }

    /// A database of so many letters, in targets like these.
    pub(crate) fn resized(self, letters: u64) -> Self {
        let letters = letters as f64;
        Self { letters, targets: self.targets * letters / self.letters.max(1.0), ..self }
    }
}

/// How an alignment of amino acids lies in its pair.
#[derive(Debug, Clone, Copy)]
struct Shape {
    /// The letters of the query and of the target that it covers.
    aligned: [f64; 2],
    /// The mean distance between the sequences' starts and between their ends, as it lines them up.
    /// `None` if that is not known.
    offset: Option<f64>,
}

/// What turns a score into an E-value, for one query and one database.
#[derive(Debug, Clone, Copy)]
pub(crate) struct EvalueScale<'a> {
    model: &'a Model,
    chances: Chances,
}

/// How many places there are for a chance hit.
#[derive(Debug, Clone, Copy)]
enum Chances {
    /// Nucleotides: this many cells, whatever the target.
    Cells(f64),
    /// Amino acids in proteins: those of the pair, as often as there are targets.
    Proteins { query: f64, targets: f64 },
    /// A protein in nucleotides: those of the pair, as often as the target's length goes into
    /// `letters`. How a genome is cut into contigs then does not matter.
    Frames { query: f64, letters: f64 },
}

impl<'a> EvalueScale<'a> {
    /// For a query of so many letters, on so many strands.
    pub(super) fn new(model: &'a Model, query: usize, strands: usize, space: SearchSpace) -> Self {
        let (query, SearchSpace { letters, targets, translation }) = (query as f64, space);
        let chances = match translation {
            None if model.alphabet == Alphabet::Dna => {
                let cells = effective_cells(&model.statistics, query, letters, targets);
                Chances::Cells(strands as f64 * cells.max(1.0))
            }
            None => Chances::Proteins { query, targets },
            // As in BLAST, all six frames count as one. Those that code for nothing have stop codons
            // and few common amino acids, and so give few chance hits.
            Some(translation) => {
                let share = if translation.strands() == Strands::Both { 1.0 } else { 0.5 };
                match translation.is_of_queries() {
                    true => Chances::Proteins { query: codons(query), targets: share * targets },
                    false => Chances::Frames { query, letters: share * letters },
                }
            }
        };
        Self { model, chances }
    }

    /// The significance of an alignment between the letter codes of two views, in a target with so
    /// many letters of its own.
    pub(crate) fn of_alignment(
        &self,
        alignment: &Alignment,
        [query, view]: [&[u8]; 2],
        target: usize,
    ) -> Significance {
        let Alignment { score, query: rows, target: columns, .. } = alignment;
        let at_ends = (query.len() - rows.end).abs_diff(view.len() - columns.end);
        let shape = Shape {
            aligned: [rows.len() as f64, columns.len() as f64],
            offset: Some((rows.start.abs_diff(columns.start) + at_ends) as f64 / 2.0),
        };
        self.significance(*score, target, shape, self.model.bias.nats(alignment, query, view))
    }

    /// The significance of a score in a target of this length, for an alignment of the usual length
    /// and composition.
    pub(super) fn of_score(&self, score: i64, target: usize) -> Significance {
        let aligned = [self.model.statistics.length(score as f64); 2];
        self.significance(score, target, Shape { aligned, offset: None }, 0.0)
    }

    /// No alignment with this score in a target of this length has a lower E-value. It never rises
    /// with the score.
    pub(crate) fn least_evalue(&self, score: i64, target: usize) -> f64 {
        let best = Shape { aligned: [f64::INFINITY; 2], offset: Some(0.0) };
        self.significance(score, target, best, 0.0).evalue
    }

    /// The least positive score that can have an E-value of `max_evalue` or less in a target of
    /// this length.
    pub(crate) fn min_score(&self, max_evalue: f64, target: usize) -> i64 {
        let (mut low, mut high) = (1, UNREACHABLE_SCORE);
        while low < high {
            let middle = i64::midpoint(low, high).min(2 * low);
            if self.least_evalue(middle, target) <= max_evalue {
                high = middle
            } else {
                low = middle + 1
            }
        }
        low
    }

    /// The same in any target, if the target's length has no bearing.
    pub(crate) fn min_score_anywhere(&self, max_evalue: f64) -> Option<i64> {
        matches!(self.chances, Chances::Cells(_)).then(|| self.min_score(max_evalue, 0))
    }

    fn significance(&self, score: i64, target: usize, shape: Shape, bias: f64) -> Significance {
        let Statistics { lambda, k, step, .. } = self.model.statistics;
        // As in BLAST, the E-value uses the rounded score, and the bit score the exact one.
        let rounded = (score - score.rem_euclid(step)) as f64;
        let in_pair = |query, target, shape| self.cells_of_pair(rounded, [query, target], shape);
        let (target, nats) = (target as f64, lambda * rounded);
        let cells = match self.chances {
            Chances::Cells(cells) => cells,
            Chances::Proteins { query, targets } => targets * in_pair(query, target, shape),
            Chances::Frames { query, letters } => {
                // Where a contig ends has nothing to do with where its genes do.
                let shape = Shape { offset: None, ..shape };
                letters / target.max(1.0) * in_pair(query, codons(target), shape)
            }
        };
        Significance {
            evalue: (cells.ln() - (nats - k.ln()) + bias.min(nats.max(0.0))).exp(),
            bit_score: (lambda * score as f64 - k.ln()) / LN_2,
        }
    }

    /// The cells of a pair of these `lengths` in which an alignment of amino acids can start, times
    /// the chance that its score fits into the shorter sequence at all.
    ///
    /// The length L of a chance alignment is that of a random walk to its score, which is about
    /// normal, with variance 2 × α × L / λ.
    fn cells_of_pair(&self, score: f64, lengths: [f64; 2], shape: Shape) -> f64 {
        let Statistics { lambda, alpha, .. } = self.model.statistics;
        let usual = self.model.statistics.length(score).max(1.0);
        let [query, target] = [0, 1].map(|side| {
            let aligned = shape.aligned[side].min(MAX_LENGTH_FACTOR * usual);
            (lengths[side] - aligned).max(0.0) + LEAST_ROOM
        });
        let excess = usual - lengths[0].min(lengths[1]);
        let fits = libm::erfc(excess / (2.0 * alpha * usual / lambda).sqrt() / SQRT_2) / 2.0;
        // By chance, an alignment is on any of about as many diagonals as the larger room. So the
        // second term averages its share at most.
        let weight = shape.offset.map_or(1.0, |offset| {
            let density = (-offset / END_TO_END_OFFSET).exp() / (2.0 * END_TO_END_OFFSET);
            ANYWHERE_SHARE + END_TO_END_SHARE * density * query.max(target)
        });
        query * target * fits / weight
    }
}

fn codons(nucleotides: f64) -> f64 {
    nucleotides / CODON as f64
}

/// The effective search space: the number of cells in which a chance hit with an E-value of about 1
/// has room to start.
fn effective_cells(statistics: &Statistics, query: f64, letters: f64, targets: f64) -> f64 {
    let Statistics { lambda, k, .. } = *statistics;
    let mut cells = query * letters;
    for _ in 0..LENGTH_ROUNDS {
        let length = statistics.length((k * cells).max(1.0).ln() / lambda);
        let shortened = |all: f64, count: f64| (all - count * length).max(all.min(count / k));
        cells = shortened(query, 1.0) * shortened(letters, targets);
    }
    cells
}
