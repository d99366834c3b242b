//! Targets that are read a block at a time, against the same targets held.

use std::fs;

use hirsch::align::{Aligner, Along, Mode, Scoring, Translation};
use hirsch::report::Format;
use hirsch::{Result, Runner, SearchOptions, Shard, Source, StreamingSearchJob, Targets};

use crate::fixtures::{Random, fasta, local, source, text};

const AMINO_ACIDS: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";

/// So few bytes that each side takes several blocks, and more than all targets have.
const FEW: usize = 3000;
const ALL: usize = 1 << 20;

/// Relatives of five ancestors, among which some are equal.
fn relatives(letters: &[u8], count: usize) -> Vec<Vec<u8>> {
    let mut random = Random(count as u64);
    let relative = |index: usize| {
        let (mut ancestor, changed) = (Random(index as u64 % 5), index % 4);
        let mut letter = |_| {
            let own = ancestor.below(letters.len());
            letters[if random.below(10) < changed { random.below(letters.len()) } else { own }]
        };
        Vec::from_iter((0..90 + 20 * (index % 5)).map(&mut letter))
    };
    (0..count).map(relative).collect()
}

struct Case {
    sequences: [Vec<Vec<u8>>; 2],
    aligner: Aligner,
    translation: Option<Translation>,
}

impl Case {
    fn of(letters: &[u8], aligner: Aligner, queries: usize) -> Self {
        let sequences = [queries, 90].map(|count| relatives(letters, count));
        Self { sequences, aligner, translation: None }
    }

    fn proteins() -> Self {
        Self::of(AMINO_ACIDS, Aligner::new(Scoring::protein(), Mode::Local), 7)
    }

    /// The same, with one side as the bases that code for it.
    fn translated(translation: Translation) -> Self {
        let codons = "GCTTGTGATGAATTTGGTCATATTAAACTTATGAATCCTCAACGTTCTACTGTTTGGTAT".as_bytes();
        let codon = |letter: u8| &codons[3 * AMINO_ACIDS.binary_search(&letter).unwrap()..][..3];
        let mut case = Self { translation: Some(translation), ..Self::proteins() };
        for protein in &mut case.sequences[usize::from(!translation.is_of_queries())] {
            *protein = protein.iter().copied().flat_map(codon).copied().collect();
        }
        case
    }

    fn job(&self, targets: Targets) -> StreamingSearchJob {
        StreamingSearchJob::new(source(&self.sequences[0]), targets, self.aligner.clone())
            .with_translation(self.translation)
    }

    /// Checks that the report is the same whether the targets are held, in files or from a stream.
    fn check(&self, format: Format, set: impl Fn(StreamingSearchJob) -> StreamingSearchJob) {
        let (runner, folder) = (Runner::new(), tempfile::tempdir().unwrap());
        let all = fasta(&self.sequences[1]);
        let lines = Vec::from_iter(all.split_inclusive('\n'));
        let parts = [&lines[..6], &lines[6..100], &lines[100..]].map(|lines| lines.concat());
        let report = |bytes, from_files: bool| {
            let mut targets = Targets::holding(bytes);
            for (index, part) in parts.iter().enumerate() {
                let path = folder.path().join(format!("{index}.fa"));
                fs::write(&path, part).unwrap();
                let source = match from_files {
                    true => Source::open(&path, &runner),
                    false => {
                        Source::from_stream("pipe", Source::open(&path, &runner).unwrap(), &runner)
                    }
                };
                targets.add(source.unwrap()).unwrap();
            }
            let mut out = Vec::new();
            let summary = set(self.job(targets)).write(&mut out, format, &runner).unwrap();
            assert!(summary.hits >= 2);
            (text(&out).to_owned(), summary.hits, summary.may_have_missed)
        };
        let held = report(ALL, true);
        assert_eq!(report(FEW, true), held);
        assert_eq!(report(FEW, false), held);
    }
}

#[test]
fn every_kind_of_search_writes_the_same_bytes() {
    let cases = [
        Case::proteins(),
        Case::translated(Translation::of_queries()),
        Case::translated(Translation::of_targets()),
        Case::of(b"ACGT", local(), 2),
        Case::of(b"ACGT", local(), 7),
    ];
    let (any, significant) = (SearchOptions::default(), SearchOptions::default().max_evalue(1e-3));
    let selections = [
        any.clone().top(3),
        any.clone().top(7).scores_only(true),
        any.clone().top(4).per_target(2),
        any.min_identity(60.0).min_coverage(50.0),
        significant.clone().top(1000),
        significant.clone().best_per_locus(true),
        significant.best_per_locus(true).along(Along::Query),
    ];
    for (case, options) in cases.iter().flat_map(|case| selections.iter().map(move |it| (case, it)))
    {
        for seeded in [false, true] {
            case.check(Format::Tsv, |job| job.with_options(options.clone().seeded(seeded)));
        }
    }
}

#[test]
fn so_do_a_shard_and_a_format_that_lists_the_targets() {
    Case::proteins().check(Format::Pair, |job| job.with_shard(Shard::new(2, 3).unwrap()));
    Case::of(b"ACGT", local(), 2).check(Format::Sam, |job| job);
}

#[test]
fn a_file_that_changes_is_an_error_only_if_it_is_not_held() {
    let (case, runner, folder) = (Case::proteins(), Runner::new(), tempfile::tempdir().unwrap());
    let search = |bytes| -> Result<_> {
        let (path, mut targets) = (folder.path().join("t.fa"), Targets::holding(bytes));
        fs::write(&path, fasta(&case.sequences[1])).unwrap();
        targets.add(Source::open(&path, &runner)?)?;
        fs::write(&path, fasta(&case.sequences[1][1..])).unwrap();
        case.job(targets).for_each(&runner, |_| Ok(()))
    };
    assert_eq!(search(ALL).unwrap().hits, 70);
    assert!(search(FEW).unwrap_err().to_string().contains("changed while"));
}
