//! The best targets for each query, in one engine for nucleotides, proteins and translated search:
//!
//! ```text
//! views -> candidates -> scores -> ranks -> alignments -> filters
//! ```
//!
//! Targets that may be among the best are scored, and only those that may be reported are traced.

mod candidates;
mod copies;
mod database;
mod filter;
mod group;
mod pending;
mod query;
mod score;
mod seeded;
mod selection;
mod signatures;
#[cfg(test)]
mod tests;
mod trace;
mod view_text;

use rayon::prelude::*;

pub use self::candidates::SearchPlan;
use self::candidates::Source;
pub use self::database::Database;
pub use self::filter::{BuildFilter, Cover, Filter, Window};
use self::group::{BOUNDED_PAIRS, Group, PAIRS};
use self::query::Query;
pub use self::selection::{Along, Selection, Top, proven_identity};
use crate::{Aligner, Alignment, Error, Sequence, Significance};

/// A target that a search found.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The target's index in the database.
    pub target: usize,
    /// An optimal alignment of the query to the target.
    pub alignment: Alignment,
}

/// A target that a search found, without the alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScoredTarget {
    /// The target's index in the database.
    pub target: usize,
    /// The query's optimal score against the target.
    pub score: i64,
}

/// How much is wanted of each hit, and so has to be computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The score alone.
    Score,
    /// The alignment.
    Alignment,
    /// The alignment and its E-value. Finding the Karlin–Altschul parameters may need a simulation.
    Significance,
}

/// A hit, in as much [`Detail`] as was asked for.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    /// The target's index in the database.
    pub target: usize,
    /// The score.
    pub score: i64,
    /// The alignment.
    pub alignment: Option<Alignment>,
    /// The E-value and bit score, if they exist.
    pub significance: Option<Significance>,
    /// The reading frame of a translated hit's alignment: 1 to 3 or −1 to −3, as in BLAST.
    pub frame: Option<i8>,
}

impl Found {
    fn scored(target: usize, score: i64) -> Self {
        Self { target, score, alignment: None, significance: None, frame: None }
    }
}

/// One query's hits, and what a [seeded](Selection::seeded) search may have missed.
#[derive(Debug, Clone)]
pub struct Searched {
    /// The hits, with those of one target together.
    pub hits: Vec<Found>,
    /// In a seeded search of nucleotides, the highest score of an alignment that was not looked for.
    pub upper_bound: Option<i64>,
    /// Whether the hits are certain to be those of a full scan.
    pub is_complete: bool,
}

impl Aligner {
    /// The best targets for a query, best first, ties in database order. In modes that allow the
    /// empty alignment, a hit must score above 0.
    ///
    /// ```
    /// use hirsch_align::{Aligner, Database, Mode, Scoring, Top};
    ///
    /// let scoring = Scoring::protein();
    /// let database = Database::new(["GGGG", "PAWHEAE", "HEAGAWGHEE"], &scoring)?;
    /// let hits = Aligner::new(scoring, Mode::Local).search(b"AWGHE", &database, Top(2))?;
    /// assert_eq!(hits.iter().map(|hit| hit.target).collect::<Vec<_>>(), [2, 1]);
    /// # Ok::<(), hirsch_align::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`](crate::Scoring::encode), and if the database does not suit the
    /// scoring.
    pub fn search(
        &self,
        query: &[u8],
        database: &Database,
        selection: impl Into<Selection>,
    ) -> Result<Vec<Hit>, Error> {
        let query = self.scoring().encode(query)?;
        Ok(self.search_many(&[&query], database, &selection.into())?.swap_remove(0))
    }

    /// [`search`](Self::search) for each query. Against few targets, this is much faster than one
    /// query at a time.
    ///
    /// # Errors
    ///
    /// If a query or the database was not encoded for this scoring, or the selection fails its
    /// [check](Selection::check).
    pub fn search_many(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Vec<Hit>>, Error> {
        let hit = |found: Found| Some(Hit { target: found.target, alignment: found.alignment? });
        let all = self.search_above(queries, &[], database, selection, Detail::Alignment)?;
        Ok(all.into_iter().map(|each| each.hits.into_iter().filter_map(hit).collect()).collect())
    }

    /// The targets and scores of [`search_many`](Self::search_many), without the alignments.
    ///
    /// # Errors
    ///
    /// If a query or the database was not encoded for this scoring, or the selection fails its
    /// [check](Selection::check).
    pub fn rank_many(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Vec<ScoredTarget>>, Error> {
        let hit = |Found { target, score, .. }| ScoredTarget { target, score };
        let all = self.search_above(queries, &[], database, selection, Detail::Score)?;
        Ok(all.into_iter().map(|each| each.hits.into_iter().map(hit).collect()).collect())
    }

    /// [`search_many`](Self::search_many), in any detail and with what it may have missed. In a
    /// [part](Selection::part_of) of a database, a query may have a score in `to_beat`,
    /// and then its targets whose best hit scores no more may be left out.
    #[doc(hidden)]
    pub fn search_above(
        &self,
        queries: &[&Sequence],
        to_beat: &[Option<i64>],
        database: &Database,
        selection: &Selection,
        detail: Detail,
    ) -> Result<Vec<Searched>, Error> {
        selection.check(self)?;
        database.check(self.scoring())?;
        let prepare = |&query| Query::new(query, self, database, selection, detail);
        let mut queries = queries.iter().map(prepare).collect::<Result<Vec<_>, _>>()?;
        for (query, &score) in queries.iter_mut().zip(to_beat) {
            query.min_best = score.map_or(query.min_best, |score| query.min_best.max(score + 1));
        }
        let letters: u64 = queries.iter().map(|query| query.views.viewed_letters()).sum();
        let cells = letters.saturating_mul(database.viewed_letters);
        self.call(cells, |call| {
            let sources = database.sources((self, call), &queries, selection, cells);
            let size = group_size(&queries, &sources, database);
            let groups = queries.par_chunks(size).zip(sources.into_par_iter().chunks(size));
            let found = groups.map(|(queries, sources)| {
                Group { aligner: self, call, queries, database, selection, detail }.search(sources)
            });
            Ok(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
        })
    }
}

/// The number of queries that are searched together.
fn group_size(queries: &[Query], sources: &[Source], database: &Database) -> usize {
    let pairs = |(query, source): (&Query, &Source)| {
        let views = query.views.count() * database.max_views();
        match source {
            Source::Everywhere => views * database.len(),
            Source::Seeds(seeded) => views * seeded.places.len() + seeded.windows.len(),
        }
    };
    let mean = queries.iter().zip(sources).map(pairs).sum::<usize>() / queries.len().max(1);
    let is_sparse = !database.signatures.is_empty()
        || matches!(sources, [Source::Seeds(_), ..]) && database.translates_queries();
    (if is_sparse { BOUNDED_PAIRS } else { PAIRS } / mean.max(1)).max(1)
}
