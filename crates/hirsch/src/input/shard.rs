//! One of several jobs that share the queries between them.

use crate::{Error, Estimate, Result};

/// A job's part of the queries, where several jobs share them. The default is all queries.
///
/// Queries are dealt out in turn, which needs no count of them and so suits a pipe. Every shard
/// reads the whole input, and drops the others' queries only after the decisions that depend on the
/// input (seed filter, insert size) are made. So all shards decide as a single job would.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl Shard {
    /// Every `count`th query, starting with that at `index`, counted from 0.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] unless `index` is less than `count`.
    pub fn new(index: usize, count: usize) -> Result<Self> {
        if index >= count {
            return Err(Error::Usage(format!("{count} shards have no index {index}")));
        }
        Ok(Self { index, count })
    }

    /// This shard's queries, and every read error, whichever shard its query would belong to.
    pub(crate) fn select<Q, I: Iterator<Item = Result<Q>>>(
        self,
        queries: I,
    ) -> impl Iterator<Item = Result<Q>> + use<Q, I> {
        let is_own = move |rank| self.count == 1 || rank % self.count == self.index;
        queries
            .enumerate()
            .filter_map(move |(rank, query)| (query.is_err() || is_own(rank)).then_some(query))
    }

    /// This shard's part of the work.
    pub(crate) fn share(self, work: Estimate) -> Estimate {
        work.times(1.0 / self.count as f64)
    }
}
