//! The seed filter of `search`: the index as a lossless filter, by the pigeonhole principle.
//!
//! An alignment that reaches the least score can afford to break only so many of the query's
//! disjoint seeds, and to have only so many gap letters. So it matches several seeds, on diagonals
//! that are close together. See `docs/exactness.md`.

#[cfg(test)]
mod tests;

use hirsch_align::internal::{Filter, Window};
use hirsch_align::{Aligner, Sequence, Strand, reverse_complement};

use crate::Index;
use crate::bases::seeds;
use crate::bound::Losses;
use crate::index::{Layout, Lookups, MAX_LETTERS};
use crate::packed::{PackedSet, WORD_BASES};

/// Rough costs, in cells of a full scan: of handling one occurrence of a seed, and of indexing one
/// letter.
const HIT: f64 = 2000.0;
const INDEXING: f64 = 1000.0;

/// The same for ruling out a false candidate of a seed.
const FALSE_CANDIDATE: f64 = 200.0;

/// A query whose seeds have more occurrences than this is not filtered, which bounds the memory.
const MAX_HITS: f64 = 4e6;

/// The windows that a query may have for each of its letters, and for each target.
const MAX_WINDOWS_PER_LETTER: usize = 4;

/// What the pigeonhole principle guarantees of every alignment whose loss is within the allowed
/// amount.
#[derive(Debug, Clone, Copy)]
struct Requirement {
    /// It matches at least this many seeds.
    seeds: usize,
    /// It has at most this many gap letters.
    gaps: usize,
}

impl Requirement {
    /// `breaking` is the loss of breaking all seeds of this `length`. Returns `None` if that loss
    /// is within `allowed`, as an alignment then need not match any seed.
    fn new(losses: &Losses, length: usize, breaking: i64, allowed: i64) -> Option<Self> {
        let owed = u64::try_from(breaking.saturating_sub(allowed)).ok().filter(|&owed| owed > 0)?;
        let seeds = owed.div_ceil(losses.per_seed(length).max(1) as u64) as usize;
        Some(Self { seeds, gaps: losses.max_gaps(allowed + 1) })
    }
}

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
        let chance_of_cluster =
            (1..seeds).fold(1.0, |chance, more| chance * near / more as f64).min(1.0);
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

impl Index {
    /// Whether indexing targets of so many letters, to
    /// [filter](hirsch_align::Database::with_filter) them, is likely to save time in a search for
    /// these queries. Each is given as its length and the [least
    /// score](hirsch_align::Selection::least_score) of its hits.
    #[doc(hidden)]
    pub fn is_worth_filtering(
        aligner: &Aligner,
        queries: impl IntoIterator<Item = (usize, i64)>,
        letters: u64,
    ) -> bool {
        let Ok(losses) = Losses::of(aligner) else { return false };
        let strands = aligner.strands().each().len() as f64;
        let saved = |(length, min_score): (usize, i64)| {
            let allowed = (losses.reward * length as i64).checked_sub(min_score)?;
            let (_, work) = plan(&losses, length, allowed.max(0), letters)?;
            Some(strands * length as f64 * (1.0 - work).max(0.0))
        };
        let mut sums = queries.into_iter().filter_map(saved).scan(0.0, |sum, saved| {
            *sum += saved;
            Some(*sum)
        });
        letters <= MAX_LETTERS && sums.any(|sum| sum > INDEXING)
    }

    /// The windows to align one strand of a query in, found by seeds of this length. `None` if an
    /// alignment need not match any seed, or the seeds occur more than `max_hits` times.
    fn windows_by_seeds(
        &self,
        (query, strand): (&[u8], Strand),
        losses: &Losses,
        (length, allowed): (usize, i64),
        max_hits: usize,
    ) -> Option<Vec<Window>> {
        if length < self.stride() {
            return None;
        }
        let (starts, packed) = (seeds(query, length), PackedSet::of(query));
        let breaking = losses.breaking(query, starts.iter().map(|&start| start..start + length));
        let Requirement { seeds, gaps } = Requirement::new(losses, length, breaking, allowed)?;
        let (mut lookups, packed, mut hits) = (Lookups::default(), packed.packed(), Vec::new());
        let (bases, is_exact) = (self.reference().packed(), self.is_exact_for(length));
        lookups.add(self, packed, starts.iter().copied(), length, max_hits);
        lookups.resolve(self);
        lookups.refine(self, packed, 0..starts.len());
        if (0..starts.len()).map(|seed| lookups.count(self, seed)).sum::<usize>() > max_hits {
            return None;
        }
        for (seed, &start) in starts.iter().enumerate() {
            lookups.candidates(self, seed, usize::MAX, |position| {
                if is_exact || bases.matches(position, packed, start, length) {
                    hits.push((position as i64 - start as i64, position));
                }
            });
        }
        hits.sort_unstable_by_key(|&(diagonal, _)| diagonal);
        let (reference, gaps) = (self.reference(), gaps as i64);
        let window = |&(diagonal, position): &(i64, usize)| {
            let target = reference.record_at(position);
            let bounds = reference.positions(target);
            let [start, end] = [diagonal - gaps, diagonal + query.len() as i64 + gaps].map(|end| {
                end.clamp(bounds.start as i64, bounds.end as i64) as usize - bounds.start
            });
            Window { target, strand, range: start..end }
        };
        let close = hits.windows(seeds).filter(|hits| hits[seeds - 1].0 - hits[0].0 <= gaps);
        let mut windows: Vec<_> = close.map(|hits| window(&hits[0])).collect();
        // Both ends of the windows rise with their diagonals.
        windows.dedup_by(|next, kept| {
            let meets = next.target == kept.target && next.range.start <= kept.range.end;
            kept.range.end = if meets { next.range.end } else { kept.range.end };
            meets
        });
        Some(windows)
    }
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
    fn windows(&self, query: &Sequence, aligner: &Aligner, min_score: i64) -> Option<Vec<Window>> {
        let (losses, forward) = (Losses::of(aligner).ok()?, query.to_letters());
        let allowed = losses.perfect(&forward).checked_sub(min_score)?;
        if allowed < 0 {
            return Some(Vec::new());
        }
        let letters = self.reference().total_letters();
        let (length, _) =
            plan(&losses, query.len(), allowed, letters).filter(|plan| plan.1 < 1.0)?;
        let max_hits = (letters as f64 * query.len() as f64 / HIT).min(MAX_HITS) as usize;
        let mut windows = Vec::new();
        for &strand in aligner.strands().each() {
            let query = match strand {
                Strand::Forward => &forward,
                Strand::Reverse => &reverse_complement(&forward),
            };
            windows.extend(self.windows_by_seeds(
                (query, strand),
                &losses,
                (length, allowed),
                max_hits,
            )?);
        }
        // The windows of many queries are held at once. A query with too many is not filtered, to
        // bound memory.
        Some(windows).filter(|windows| {
            windows.len() <= MAX_WINDOWS_PER_LETTER * (query.len() + self.reference().len())
        })
    }
}
