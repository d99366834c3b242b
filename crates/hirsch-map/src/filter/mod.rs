//! The seed filter of `search`: the windows of the targets in which a query can score well.
//!
//! [`pigeonhole`] gives windows that miss nothing from some score up, and [`chained`] those in which
//! weaker hits are likely to be. This file estimates their costs, and the search chooses by those.

mod chained;
mod pigeonhole;
#[cfg(test)]
mod tests;

use hirsch_align::internal::{BuildFilter, Cover, Filter, Window};
use hirsch_align::{Aligner, Sequence, Strand, reverse_complement};

use self::pigeonhole::{Requirement, SeedHits};
use crate::index::{Layout, Lookups};
use crate::losses::Losses;
use crate::packed::WORD_BASES;
use crate::{Error, Index, Reference};

/// The rough cost of handling one occurrence of a seed, in cells of a full scan.
const HIT: f64 = 2000.0;

/// The same for ruling out a false candidate of a seed.
const FALSE_CANDIDATE: f64 = 200.0;

/// A chance of a cluster of seeds that adds nothing to the expected work.
const NEGLIGIBLE_CHANCE: f64 = 1e-12;

/// A query whose seeds have more occurrences than this is not filtered, which bounds the memory.
const MAX_HITS: f64 = 4e6;

/// The windows that a query may have for each of its letters, and for each target.
const MAX_WINDOWS_PER_LETTER: usize = 4;

/// A seeded search passes over a seed with more occurrences than this, unless nearly all of the
/// query's seeds have. A higher limit proves more in repeats, and takes longer there.
const MAX_OCCURRENCES: usize = 1024;

/// Of a query's seeds that occur, the rarest one in this many is taken however frequent it is.
const ALWAYS_TAKEN: usize = 10;

/// Shorter seeds would mostly match by chance, even in a small database.
const MIN_RARE_LENGTH: usize = 8;

/// The seed length with the least expected work for a query against random targets of `letters`
/// letters, and that work as a fraction of a full scan's.
fn plan(losses: &Losses, query: usize, allowed: i64, letters: u64) -> Option<(usize, f64)> {
    let stride = Layout::stride_for(letters);
    let work = |length: usize| {
        let count = query / length;
        // The first and the last seed are broken by clipping one letter.
        let breaking = (count as i64 - 2) * losses.per_seed(length) + 2 * losses.reward;
        let Requirement { seeds, gaps } = Requirement::new(losses, length, breaking, allowed)?;
        let per_diagonal = count as f64 / 4_f64.powi(length as i32);
        let near = per_diagonal * (gaps + 1) as f64;
        // The terms fall for good once they are this small, and most soon are.
        let terms = (1..seeds).scan(1.0, |chance, more| {
            (*chance > NEGLIGIBLE_CHANCE).then(|| {
                *chance *= near / more as f64;
                *chance
            })
        });
        let chance_of_cluster = terms.last().unwrap_or(1.0).min(1.0);
        let each = HIT + chance_of_cluster * query as f64 * (query + 2 * gaps) as f64;
        // A sparse index looks up shorter suffixes of a seed too, whose candidates are mostly
        // false.
        let false_candidates = (4_f64.powi(stride as i32) - 1.0) / (3 * stride) as f64 - 1.0;
        let lookups = (count * stride) as f64 * HIT / letters.max(1) as f64;
        let each = each + false_candidates * FALSE_CANDIDATE;
        Some((length, (per_diagonal * each + lookups) / query as f64))
    };
    (stride..=WORD_BASES.min(query)).filter_map(work).min_by(|a, b| a.1.total_cmp(&b.1))
}

impl BuildFilter for Index {
    const INDEXING_CELLS: f64 = 1000.0;

    fn unmet_need(aligner: &Aligner) -> Option<&'static str> {
        if let Err(Error::Unsupported(need)) = Losses::of(aligner) { Some(need) } else { None }
    }

    fn lossless_share(aligner: &Aligner, length: usize, min_score: i64, letters: u64) -> f64 {
        let work = Losses::of(aligner).ok().and_then(|losses| {
            let allowed = (losses.reward * length as i64).checked_sub(min_score)?;
            plan(&losses, length, allowed.max(0), letters)
        });
        work.map_or(1.0, |(_, work)| work)
    }

    fn build(targets: impl Iterator<Item = Vec<u8>>) -> Option<Self> {
        Reference::new(targets.map(|letters| ("", letters))).ok().map(Self::new)
    }
}

impl Index {
    /// The shortest seeds that occur about once by chance.
    fn rare_length(&self) -> usize {
        (self.chance_length() + self.stride()).max(MIN_RARE_LENGTH)
    }

    /// The most occurrences that a seeded search takes of any of the first `seeds` lookups.
    fn max_occurrences(&self, lookups: &Lookups, seeds: usize) -> usize {
        let counts = || (0..seeds).map(|seed| lookups.count(self, seed));
        if counts().all(|count| count <= MAX_OCCURRENCES) {
            return MAX_OCCURRENCES;
        }
        let mut counts: Vec<_> = counts().filter(|&count| count > 0).collect();
        let rank = counts.len() / ALWAYS_TAKEN;
        MAX_OCCURRENCES.max(*counts.select_nth_unstable(rank).1).min(MAX_HITS as usize / (rank + 1))
    }
}

/// The letters of a query on each strand that the aligner tries.
fn on_strands(query: &Sequence, aligner: &Aligner) -> Vec<(Vec<u8>, Strand)> {
    let forward = query.to_letters();
    let on = |&strand: &Strand| match strand {
        Strand::Forward => (forward.clone(), strand),
        Strand::Reverse => (reverse_complement(&forward), strand),
    };
    aligner.strands().each().iter().map(on).collect()
}

/// The index must be of the database's targets, in their order.
///
/// ```
/// use hirsch_align::{Aligner, Database, Mode, Scoring, Selection};
/// use hirsch_map::{Index, Reference};
///
/// let genome = format!("{0}GATTACAGGCTTAACGTCATGGACCGATC{0}", "AC".repeat(5000));
/// let index = Index::new(Reference::new([("genome", &genome)])?);
/// let database = Database::new([&genome], &Scoring::dna())?.with_filter(index);
/// let selection = Selection::top(1).min_identity(95.0).min_coverage(100.0);
/// let aligner = Aligner::new(Scoring::dna(), Mode::Local);
/// let hits = aligner.search(b"GATTACAGGCTTAACGTCATGGACCGATC", &database, selection)?;
/// assert_eq!(hits[0].alignment.target, 10_000..10_029);
/// # Ok::<(), hirsch_map::Error>(())
/// ```
impl Filter for Index {
    fn windows(
        &self,
        query: &Sequence,
        aligner: &Aligner,
        min_score: i64,
        scan_letters: u64,
    ) -> Option<Vec<Window>> {
        let (losses, strands) = (Losses::of(aligner).ok()?, on_strands(query, aligner));
        let allowed = losses.perfect(&strands[0].0).checked_sub(min_score)?;
        if allowed < 0 {
            return Some(Vec::new());
        }
        let letters = self.reference().total_letters();
        let (length, work) = plan(&losses, query.len(), allowed, letters)?;
        if work * letters as f64 >= scan_letters as f64 {
            return None;
        }
        let max_hits = (scan_letters as f64 * query.len() as f64 / HIT).min(MAX_HITS) as usize;
        let mut windows = Vec::new();
        for (query, strand) in &strands {
            let hits = SeedHits::of_all(self, query, &losses, length, max_hits)?;
            windows.extend(hits.windows(self, *strand, allowed)?);
        }
        // The windows of many queries are held at once. A query with too many is not filtered, to
        // bound memory.
        Some(windows).filter(|windows| {
            windows.len() <= MAX_WINDOWS_PER_LETTER * (query.len() + self.reference().len())
        })
    }

    fn quick_cover(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Cover {
        let Ok(losses) = Losses::of(aligner) else {
            return Cover { windows: Vec::new(), min_score: i64::MAX };
        };
        let strands = on_strands(query, aligner);
        let perfect = losses.perfect(&strands[0].0);
        let hits_of = |(query, _): &(Vec<u8>, _)| SeedHits::of_rare(self, query, &losses);
        let hits: Vec<_> = strands.iter().map(hits_of).collect();
        let limits = hits.iter().map(|hits| hits.max_loss_above_chance(self));
        let allowed = limits.fold(perfect.saturating_sub(min_score), i64::min).max(-1);
        let on = |(hits, (_, strand)): (&SeedHits, &(_, Strand))| match allowed {
            ..0 => Vec::new(),
            _ => hits.windows(self, *strand, allowed).expect("breaking all seeds loses more"),
        };
        let windows = hits.iter().zip(&strands).flat_map(on).collect();
        Cover { windows, min_score: min_score.max(perfect - allowed) }
    }

    fn likely_windows(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Vec<Window> {
        let Ok(losses) = Losses::of(aligner) else { return Vec::new() };
        let matches = usize::try_from(min_score / losses.reward).unwrap_or(0);
        let on = |(query, strand): (Vec<u8>, _)| {
            chained::windows(self, &query, strand, matches, losses.clips)
        };
        on_strands(query, aligner).into_iter().flat_map(on).collect()
    }
}
