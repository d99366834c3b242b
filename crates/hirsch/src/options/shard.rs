//! `--shard I/N`: one of N runs that share the queries between them.
//!
//! Queries are dealt out in turn, since that needs no count of them and so suits a pipe. Every
//! shard reads the whole input and drops what is not its own only after the run's decisions
//! (alphabet, insert size) are made, so all shards decide as a single run would.

use std::str::FromStr;

use clap::Args;
use hirsch_report::Format;

use crate::failure::{Failure, Result};
use crate::input::Estimate;

#[derive(Debug, Clone, Copy, Default, Args)]
pub(crate) struct ShardOptions {
    /// Take only every Nth query, starting with the Ith, so that N runs share the work
    #[arg(long, value_name = "I/N", help_heading = "Run")]
    shard: Option<Shard>,
}

#[derive(Debug, Clone, Copy)]
struct Shard {
    /// From 0.
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let numbers = text.split_once('/').map(|(number, count)| (number.parse(), count.parse()));
        match numbers {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { index: number - 1, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 2/8"),
        }
    }
}

impl ShardOptions {
    /// Refuses a format whose shards could not be put together.
    pub(crate) fn check(self, format: Format) -> Result<()> {
        if self.shard.is_some() && format == Format::Html {
            return Err(Failure::usage("--shard cannot write html, as pages cannot be merged"));
        }
        Ok(())
    }

    /// This shard's queries, and every failure to read one, whoever's it is.
    pub(crate) fn select<Q, I: Iterator<Item = Result<Q>>>(
        self,
        queries: I,
    ) -> impl Iterator<Item = Result<Q>> + use<Q, I> {
        let is_own = move |rank| self.shard.is_none_or(|it| rank % it.count == it.index);
        queries
            .enumerate()
            .filter_map(move |(rank, query)| (query.is_err() || is_own(rank)).then_some(query))
    }

    /// This shard's part of the work.
    pub(crate) fn share(self, work: Estimate) -> Estimate {
        self.shard.map_or(work, |it| work.times(1.0 / it.count as f64))
    }
}
