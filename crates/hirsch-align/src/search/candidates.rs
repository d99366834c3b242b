//! Where a search's candidates come from. All of that choice is made here.
//!
//! | Source | When |
//! |---|---|
//! | Windows of a lossless seed filter | The filters imply a score that few seeds can miss |
//! | Windows of strong hits, and then the other targets whole | They do not, and the targets are long |
//! | Windows around chains of seeds | The search is seeded, and of nucleotides |
//! | The targets, or windows, that have a protein seed | The search is seeded, and of amino acids |
//! | Every target, but for those that their signatures rule out | Otherwise |

use std::sync::{Arc, OnceLock};

use super::filter::{BuildFilter, Cover, Filter};
use super::query::Query;
use super::seeded::Seeded;
use super::{Database, Selection};
use crate::plan::Call;
use crate::views::Views;
use crate::{Aligner, Alphabet, Mode, Sequence};

/// Reading a block of signatures takes about as long as scanning this many target letters.
const BLOCK_LETTERS: u64 = 64;

/// The share of a scan that is expected to be saved where the filters allow no lossless windows,
/// because a strong hit settles its target. If none does, the index has cost at most this share.
const STRONG_HIT_SHARE: f64 = 0.05;

/// The share of its table cells that a search in windows fills, to the order of magnitude.
const WINDOW_SHARE: f64 = 1e-3;

/// The same for a search by protein seeds, whose tests count as cells too.
const PROTEIN_SEED_SHARE: f64 = 1e-2;

/// Where one query's candidates come from.
#[derive(Debug)]
pub(super) enum Source {
    /// Every target, unless the seed filter has a [cover](Database::cover) for the query.
    Everywhere,
    Seeds(Seeded),
}

/// How a search will find its candidates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SearchPlan {
    /// Whether the database has a seed filter.
    pub has_seed_filter: bool,
    /// The share of the table cells that it is expected to fill, at most.
    pub filled_share: f64,
    /// Whether seeds would make it far quicker.
    pub could_be_seeded: bool,
    /// Whether signatures skip most of those cells if the queries have close targets.
    pub may_skip_targets: bool,
}

impl SearchPlan {
    /// What a seeded search needs and this aligner lacks, if anything.
    pub fn unmet_need_of_seeds<F: BuildFilter>(aligner: &Aligner) -> Option<&'static str> {
        F::unmet_need(aligner).filter(|_| !suits_protein_seeds(aligner))
    }
}

fn may_cut(aligner: &Aligner) -> bool {
    matches!(aligner.mode(), Mode::Local | Mode::Infix)
}

pub(super) fn suits_protein_seeds(aligner: &Aligner) -> bool {
    may_cut(aligner) && aligner.scoring().alphabet() == Alphabet::Protein
}

impl Database {
    /// Chooses how to search for queries of such `lengths`. It builds a seed filter if the search
    /// is seeded or that is likely to save time, and keeps it for later searches.
    #[doc(hidden)]
    pub fn prepare<F: BuildFilter>(
        &self,
        aligner: &Aligner,
        lengths: &[usize],
        selection: &Selection,
    ) -> SearchPlan {
        if suits_protein_seeds(aligner) {
            return SearchPlan {
                has_seed_filter: false,
                filled_share: if selection.seeded { PROTEIN_SEED_SHARE } else { 1.0 },
                could_be_seeded: !selection.seeded,
                may_skip_targets: false,
            };
        }
        let can_filter = F::unmet_need(aligner).is_none();
        let lossless_share = |&length: &usize| {
            let min_score = selection.least_score(length, aligner);
            (length as f64, F::lossless_share(aligner, length, min_score, self.letters()))
        };
        let shares = || lengths.iter().map(lossless_share);
        // Not `get_or_init`: a thread that waits within the indexing may pick up another search of
        // this database, and would then wait for itself.
        if can_filter
            && self.filter.get().is_none()
            && (selection.seeded || self.repays_indexing(aligner, shares(), F::INDEXING_CELLS))
            && let Some(filter) =
                F::build(self.targets.iter().filter_map(Views::itself).map(Sequence::to_letters))
        {
            let _ = self.filter.set(Arc::new(filter));
        }
        let has_seed_filter = self.filter.get().is_some();
        let scanned = match has_seed_filter {
            false => 1.0,
            true if selection.seeded => 0.0,
            true => {
                let scanned = shares().filter(|&(_, share)| share >= 1.0).map(|(length, _)| length);
                scanned.sum::<f64>() / lengths.iter().sum::<usize>().max(1) as f64
            }
        };
        // Short targets are skipped by their signatures, so seeds would save little there.
        let would_save = can_filter && scanned > 0.0 && self.has_long_targets();
        SearchPlan {
            has_seed_filter,
            filled_share: scanned.max(WINDOW_SHARE),
            could_be_seeded: would_save && !selection.seeded,
            may_skip_targets: self.scan_letters() < self.letters() / 2,
        }
    }

    /// Makes searches use this filter, which must be of the database's targets in their order.
    #[doc(hidden)]
    pub fn with_filter(self, filter: impl Filter + 'static) -> Self {
        Self { filter: OnceLock::from(Arc::new(filter) as Arc<dyn Filter>), ..self }
    }

    /// Whether queries save more than `indexing` cells for each target letter. Each is given as its
    /// length and the share of a scan that its lossless search takes.
    fn repays_indexing(
        &self,
        aligner: &Aligner,
        mut queries: impl Iterator<Item = (f64, f64)>,
        indexing: f64,
    ) -> bool {
        let strands = aligner.strands().each().len() as f64;
        let unfiltered = self.scan_letters() as f64 / self.letters().max(1) as f64;
        let hoped = if self.has_long_targets() { STRONG_HIT_SHARE * unfiltered } else { 0.0 };
        let mut saved = 0.0;
        queries.any(|(length, share)| {
            saved += strands * length * (unfiltered - share).max(hoped);
            saved > indexing
        })
    }

    /// The source of each query's candidates. `cells` is the call's whole work.
    pub(super) fn sources(
        &self,
        (aligner, call): (&Aligner, Call),
        queries: &[Query],
        selection: &Selection,
        cells: u64,
    ) -> Vec<Source> {
        match selection.seeded && suits_protein_seeds(aligner) {
            true => {
                self.protein_seeds(call, queries, cells).into_iter().map(Source::Seeds).collect()
            }
            false => queries.iter().map(|_| Source::Everywhere).collect(),
        }
    }

    /// The windows to which a nucleotide query is aligned first. `None` if it goes straight to whole targets.
    pub(super) fn cover(
        &self,
        aligner: &Aligner,
        query: &Sequence,
        min_score: i64,
        selection: &Selection,
    ) -> Option<Cover> {
        let is_dna = aligner.scoring().alphabet() == Alphabet::Dna;
        let filter = self.filter.get().filter(|_| is_dna && may_cut(aligner))?;
        let cover = if selection.seeded {
            let mut cover = filter.quick_cover(query, aligner, min_score);
            if cover.min_score > min_score {
                cover.windows.extend(filter.likely_windows(query, aligner, min_score));
            }
            cover
        } else if let Some(windows) = filter.windows(query, aligner, min_score, self.scan_letters())
        {
            Cover { windows, min_score }
        } else if selection.per_target == 1 && self.has_long_targets() {
            // A strong hit settles its target, since no weaker copies are wanted.
            filter.quick_cover(query, aligner, min_score)
        } else {
            return None;
        };
        Some(cover.merged())
    }

    /// The letters whose scan takes as long as a search without a seed filter, if signatures rule
    /// out nearly all the targets that have them.
    fn scan_letters(&self) -> u64 {
        self.unsigned_letters + BLOCK_LETTERS * self.signatures.len() as u64
    }

    /// Whether most letters are in targets without signatures.
    fn has_long_targets(&self) -> bool {
        self.unsigned_letters > self.letters() / 2
    }
}
