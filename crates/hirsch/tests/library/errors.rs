//! What is refused, and as which kind of error.

use hirsch::align::{Aligner, Alphabet, Comparer, Metric, Mode, Scoring};
use hirsch::report::Format;
use hirsch::{
    Database, DistanceJob, Error, MapJob, MapOptions, Mapper, Pairs, ReferenceSource, Runner,
    SearchJob, SearchOptions, Shard, Source,
};

use crate::fixtures::*;

#[test]
fn a_missing_file_is_a_read_error() {
    let error = Source::open("no-such-file.fa", &Runner::new()).unwrap_err();
    assert!(matches!(error, Error::Read(_)) && error.to_string().contains("no-such-file.fa"));
}

#[test]
fn a_bad_record_in_memory_is_named_and_earlier_chunks_are_delivered() {
    let (mut reads, runner, mut delivered) = (pieces(6000, 50), Runner::new(), 0);
    reads[5000][3] = b'!';
    let mapper = mapper(MapOptions::default(), &runner);
    let outcome = MapJob::new(&mapper, source(&reads)).for_each(&runner, |_| {
        delivered += 1;
        Ok(())
    });
    let Err(Error::Data(message)) = outcome else { panic!("{outcome:?}") };
    assert!(message.starts_with("memory: record 's5000': '!' at position 4"), "{message}");
    assert_eq!(delivered, 4096);
}

#[test]
fn a_full_writer_is_a_write_error_even_behind_a_buffer() {
    let (runner, mut small) = (Runner::new(), [0; 10]);
    let out = std::io::BufWriter::new(&mut small[..]);
    let outcome =
        SearchJob::new(&database(&runner), source(&pieces(1, 30))).write(out, Format::Tsv, &runner);
    assert!(matches!(outcome, Err(Error::Write(_))));
}

#[test]
fn settings_that_cannot_work_are_usage_errors() {
    let (runner, queries) = (Runner::new(), || source(&pieces(3, 30)));
    let global = Aligner::new(Scoring::dna(), Mode::Global);
    let database = Database::new([queries()], global.clone(), &runner).unwrap();
    let search = |options, format| {
        SearchJob::new(&database, queries()).with_options(options).write(
            Vec::new(),
            format,
            &runner,
        )
    };
    let reference = || ReferenceSource::from(queries()).load(&runner).unwrap();
    let comparer = || Comparer::new(Metric::Edit, Alphabet::Dna).unwrap();
    let matrix =
        |comparer, pairs| DistanceJob::new(comparer, pairs).write_matrix(Vec::new(), &runner);
    let errors = [
        search(SearchOptions::default().max_evalue(1.0), Format::Tsv).err(),
        search(SearchOptions::default().scores_only(true), Format::Sam).err(),
        Mapper::new(reference(), global, MapOptions::default()).err(),
        Mapper::new(reference(), local(), MapOptions::default().circular(["chrM"])).err(),
        matrix(comparer(), Pairs::All(queries(), queries())).err(),
        matrix(comparer().with_max_distance(1).unwrap(), Pairs::Within(queries())).err(),
        Shard::new(2, 2).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::Usage(_)))), "{errors:?}");
}

#[test]
fn duplicate_names_are_refused_for_sam_even_after_a_table_took_them() {
    let runner = Runner::new();
    let targets = Source::from_sequences("targets", [("t", "ACGT"), ("t", "GGCC")]);
    let database = Database::new([targets], local(), &runner).unwrap();
    let write = |format| {
        SearchJob::new(&database, source(&pieces(1, 30))).write(Vec::new(), format, &runner)
    };
    write(Format::Tsv).unwrap();
    for _ in 0..2 {
        assert!(write(Format::Sam).unwrap_err().to_string().ends_with("which SAM forbids"));
    }
}
