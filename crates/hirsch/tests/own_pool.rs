//! A runner with its own threads never starts rayon's global pool. Any other test would start it,
//! so this one has a process to itself.

use std::io::sink;

use hirsch::align::{Aligner, Alphabet, Comparer, Metric, Mode, Scoring, Strands};
use hirsch::report::Format;
use hirsch::{
    AlignJob, Database, DistanceJob, FindJob, FindOptions, IndexedReference, MapJob, MapOptions,
    Mapper, Pairs, Patterns, ReferenceSource, Runner, SearchJob, SearchOptions, Source,
};

#[test]
fn no_job_starts_the_global_pool() -> hirsch::Result<()> {
    let runner = Runner::new().with_threads(2)?.on_start(|_| ()).on_progress(|_| ());
    let mut state = 1_u64;
    let genome = Vec::from_iter((0..40_000).map(|_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        b"ACGT"[(state >> 62) as usize]
    }));
    let whole = || Source::literal("genome", &genome);
    let pieces = || Source::from_sequences("pieces", genome.chunks(400).map(|piece| ("p", piece)));
    // Its statistics are not published, and have to be simulated.
    let scoring = Scoring::builder(Alphabet::Dna).match_score(3).mismatch(7).gap(8).build()?;
    let aligner = Aligner::new(scoring, Mode::Local).with_strands(Strands::Both)?;

    let database = Database::new([whole()], aligner.clone(), &runner)?;
    let search = SearchJob::new(&database, pieces());
    let search = search.with_options(SearchOptions::default().min_score(1150).max_evalue(1.0));
    assert!(search.write(sink(), Format::Html, &runner)?.has_seed_filter);

    let stored = tempfile::NamedTempFile::new()?;
    ReferenceSource::from(whole()).load(&runner)?.index().write(stored.as_file())?;
    let reference = IndexedReference::open(stored.path(), &runner)?;
    let mapper = Mapper::new(reference, aligner.clone(), MapOptions::default().circular(["all"]))?;
    MapJob::new(&mapper, pieces()).with_mates(pieces()).write(sink(), Format::Bam, &runner)?;

    let patterns = Patterns::new(pieces(), Alphabet::Dna, FindOptions::new(2), &runner)?;
    FindJob::new(&patterns, whole()).write(sink(), Format::Tsv, &runner)?;
    let pairs = || Pairs::Zipped(pieces(), pieces());
    AlignJob::new(aligner, pairs()).write(sink(), Format::Blast6, &runner)?;
    let comparer = Comparer::new(Metric::Edit, Alphabet::Dna)?;
    DistanceJob::new(comparer, pairs()).write(sink(), Format::Tsv, &runner)?;

    assert!(rayon::ThreadPoolBuilder::new().build_global().is_ok());
    Ok(())
}
