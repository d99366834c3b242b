//! How the machine is used. None of these flags changes the results.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use hirsch::align::SimdLevel;
use hirsch::internal::{MAX_THREADS, thread_count};

use crate::cli::failure::{Failure, Result};
use crate::cli::memory_cap;
use crate::cli::status::{Status, counted};

#[derive(Debug, Args)]
#[command(next_help_heading = "Run")]
pub(crate) struct RunOptions {
    /// The threads that compute [default: all cores that the process may use]
    #[arg(short, long, value_name = "N", value_parser = value_parser!(u16).range(1..=i64::from(MAX_THREADS)))]
    threads: Option<u16>,

    /// The instruction set; all give the same results
    #[arg(long, value_name = "LEVEL", default_value = "auto", value_parser = simd_parser())]
    pub simd: SimdLevel,

    /// Show no progress, notice or summary; warnings and errors remain
    #[arg(short, long)]
    pub quiet: bool,
}

fn simd_parser() -> impl TypedValueParser<Value = SimdLevel> {
    PossibleValuesParser::new(["auto", "scalar", "sse", "avx2", "avx512", "neon"]).try_map(|name| {
        match SimdLevel::available().find(|level| level.to_string() == name) {
            Some(level) => Ok(level),
            None if name == "auto" => Ok(SimdLevel::best()),
            None => Err(format!("this CPU lacks it; its best is {}", SimdLevel::best())),
        }
    })
}

impl RunOptions {
    /// Sets up the pool that all computing is done on.
    pub(crate) fn start_threads(&self) -> Result<()> {
        let wanted = thread_count(self.threads);
        let threads = wanted.min(memory_cap::most_threads());
        if threads < wanted {
            let fewer = counted(threads, "thread", "threads");
            Status::new(self.quiet).note(&format!("the cap on memory leaves room for {fewer}"));
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .thread_name(|_| "worker".to_owned())
            .build_global()
            .map_err(|error| Failure::Data(format!("cannot start {threads} threads: {error}")))
    }
}
