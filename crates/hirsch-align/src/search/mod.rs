//! The best targets for each query. All are scored, and only those reported are traced.

mod database;
mod filter;
mod group;
mod selection;

use rayon::prelude::*;

pub use self::database::Database;
pub use self::filter::{Filter, Window};
use self::group::{Group, PAIRS};
pub use self::selection::{Selection, Top};
use crate::{Aligner, Alignment, Error, Sequence};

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
    /// E-values where there are none.
    pub fn search_many(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Vec<Hit>>, Error> {
        self.in_groups(queries, database, selection, |group| group.hits())
    }

    /// The targets and scores of [`search_many`](Self::search_many), without the alignments.
    ///
    /// # Errors
    ///
    /// If a query or the database was not encoded for this scoring, or the selection asks for
    /// E-values where there are none.
    pub fn rank_many(
        &self,
        queries: &[&Sequence],
        database: &Database,
        selection: &Selection,
    ) -> Result<Vec<Vec<ScoredTarget>>, Error> {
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
        database.check(self.scoring())?;
        queries.iter().try_for_each(|query| self.scoring().check(query, self.strands()))?;
        let letters: u64 = queries.iter().map(|query| query.len() as u64).sum();
        self.call(letters.saturating_mul(database.letters()), |call| {
            let groups = queries.par_chunks((PAIRS / database.len().max(1)).max(1));
            let found = groups
                .map(|queries| job(Group { aligner: self, call, queries, database, selection }));
            Ok(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
        })
    }
}
