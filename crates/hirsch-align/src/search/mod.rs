//! The best targets for each query. Targets that may be among them are scored, and only those
//! reported are traced.

pub(crate) mod copies;
mod database;
mod filter;
mod group;
mod pending;
pub(crate) mod placement;
mod score;
mod selection;
mod signatures;
#[cfg(test)]
mod tests;
mod trace;

use rayon::prelude::*;

pub use self::database::Database;
pub use self::filter::{Cover, Filter, Window};
use self::group::{BOUNDED_PAIRS, Group};
pub(crate) use self::group::{PAIRS, ROUND_GROWTH};
pub use self::selection::{Selection, Top};
use crate::{Aligner, Alignment, Error, Mode, Sequence};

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

/// One query's hits, and what a [seeded](Selection::seeded) search may have missed.
#[derive(Debug, Clone)]
pub struct Searched<T> {
    /// The hits, with those of one target together.
    pub hits: Vec<T>,
    /// In a seeded search, the highest score of an alignment that was not looked for.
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
    /// If a query or the database was not encoded for this scoring, or the selection asks for
    /// E-values or several hits with a target in a mode that has none.
    pub fn search_many(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Vec<Hit>>, Error> {
        let searched = self.search_with_bounds(queries, database, selection)?;
        Ok(searched.into_iter().map(|searched| searched.hits).collect())
    }

    /// [`search_many`](Self::search_many), with what it may have missed.
    #[doc(hidden)]
    pub fn search_with_bounds(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Searched<Hit>>, Error> {
        self.in_groups(queries, database, selection, |group| group.hits())
    }

    /// The targets and scores of [`search_many`](Self::search_many), without the alignments.
    ///
    /// # Errors
    ///
    /// If a query or the database was not encoded for this scoring, or the selection asks for
    /// E-values or several hits with a target in a mode that has none.
    pub fn rank_many(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Vec<ScoredTarget>>, Error> {
        let ranked = self.rank_with_bounds(queries, database, selection)?;
        Ok(ranked.into_iter().map(|ranked| ranked.hits).collect())
    }

    /// [`rank_many`](Self::rank_many), with what it may have missed.
    #[doc(hidden)]
    pub fn rank_with_bounds(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Searched<ScoredTarget>>, Error> {
        self.in_groups(queries, database, selection, |group| group.scores())
    }

    fn in_groups<T: Send>(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
        job: impl Fn(Group) -> Result<Vec<T>, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        if selection.max_evalue.is_some() && self.statistics().is_none() {
            return Err(Error::NoStatistics);
        }
        if selection.per_target > 1 && !matches!(self.mode(), Mode::Local | Mode::Infix) {
            return Err(Error::NoCopies);
        }
        database.check(self.scoring())?;
        queries.iter().try_for_each(|query| self.scoring().check(query, self.strands()))?;
        let letters: u64 = queries.iter().map(|query| query.len() as u64).sum();
        self.call(letters.saturating_mul(database.letters()), |call| {
            let pairs = if database.signatures().is_empty() { PAIRS } else { BOUNDED_PAIRS };
            let groups = queries.par_chunks((pairs / database.len().max(1)).max(1));
            let found = groups
                .map(|queries| job(Group { aligner: self, call, queries, database, selection }));
            Ok(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
        })
    }
}
