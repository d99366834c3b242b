//! Each protein query's three best targets, as a table on standard output.
//!
//! `cargo run --example search_to_table -- data/protein-queries.fa data/proteins.fa`

use hirsch::align::{Aligner, Alphabet, Mode, Scoring};
use hirsch::report::Format;
use hirsch::{Database, Runner, SearchJob, SearchOptions, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [queries, targets] = &arguments[..] else { return Err("give QUERIES TARGETS".into()) };

    let runner = Runner::new().on_warning(|warning| eprintln!("warning: {warning}"));
    let aligner = Aligner::new(Scoring::builder(Alphabet::Protein).build()?, Mode::Local);
    let database = Database::new([Source::open(targets, &runner)?], aligner, &runner)?;
    let summary = SearchJob::new(&database, Source::open(queries, &runner)?)
        .with_options(SearchOptions::default().top(3))
        .write(std::io::stdout(), Format::Tsv, &runner)?;
    eprintln!("{} hits for {} queries", summary.hits, summary.queries);
    Ok(())
}
