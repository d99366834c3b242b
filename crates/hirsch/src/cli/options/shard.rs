//! `--shard I/N`: one of N runs that share the queries between them.

use clap::Args;
use hirsch::Shard;
use hirsch::report::Format;

use crate::cli::failure::{Failure, Result};

#[derive(Debug, Clone, Copy, Args)]
pub(crate) struct ShardOptions {
    /// Take only every Nth query, starting with the Ith, so that N runs share the work
    #[arg(long, value_name = "I/N", help_heading = "Run", value_parser = shard)]
    shard: Option<Shard>,
}

fn shard(text: &str) -> std::result::Result<Shard, &'static str> {
    let shard = text.split_once('/').and_then(|(number, count)| {
        Shard::new(number.parse::<usize>().ok()?.checked_sub(1)?, count.parse().ok()?).ok()
    });
    shard.ok_or("expected I/N with I from 1 to N, such as 2/8")
}

impl ShardOptions {
    /// The shard, unless the format is one whose shards could not be put together.
    pub(crate) fn shard(self, format: Format) -> Result<Shard> {
        if self.shard.is_some() && format == Format::Html {
            return Err(Failure::usage("--shard cannot write html, as pages cannot be merged"));
        }
        Ok(self.shard.unwrap_or_default())
    }
}
