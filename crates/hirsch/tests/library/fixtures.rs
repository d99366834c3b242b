//! Inputs, and the command line to compare with.

use assert_cmd::cargo::cargo_bin_cmd;
use hirsch::align::{Aligner, Mode, Scoring, Strands, reverse_complement};
use hirsch::{Database, MapOptions, Mapper, ReferenceSource, Runner, Source};

/// Random bases, the same for one seed.
pub(crate) fn dna(length: usize, seed: u64) -> Vec<u8> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let base = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        b"ACGT"[(state >> 62) as usize]
    };
    (0..length).map(base).collect()
}

pub(crate) fn genome() -> Vec<u8> {
    dna(20_000, 1)
}

/// Pieces of the genome, each with one substitution.
pub(crate) fn pieces(count: usize, length: usize) -> Vec<Vec<u8>> {
    let genome = genome();
    let piece = |index: usize| {
        let mut piece = genome[index * 37 % (genome.len() - length)..][..length].to_vec();
        piece[length / 2] = if piece[length / 2] == b'A' { b'C' } else { b'A' };
        piece
    };
    (0..count).map(piece).collect()
}

/// The first and the second reads of fragments of 300 bases.
pub(crate) fn mates(count: usize) -> [Vec<Vec<u8>>; 2] {
    let fragments = pieces(count, 300);
    let firsts = fragments.iter().map(|fragment| fragment[..80].to_vec());
    let seconds = fragments.iter().map(|fragment| reverse_complement(&fragment[220..]));
    [firsts.collect(), seconds.collect()]
}

/// Sequences in memory, named `s0`, `s1` and so on.
pub(crate) fn source(sequences: &[Vec<u8>]) -> Source {
    let named = sequences.iter().enumerate().map(|(index, letters)| (format!("s{index}"), letters));
    Source::from_sequences("memory", named)
}

pub(crate) fn fasta(sequences: &[Vec<u8>]) -> String {
    let record = |(index, letters): (usize, &Vec<u8>)| format!(">s{index}\n{}\n", text(letters));
    sequences.iter().enumerate().map(record).collect()
}

pub(crate) fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

pub(crate) fn local() -> Aligner {
    Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both).unwrap()
}

pub(crate) fn database(runner: &Runner) -> Database {
    let targets: Vec<_> = genome().chunks(5000).map(<[u8]>::to_vec).collect();
    Database::new([source(&targets)], local(), runner).unwrap()
}

pub(crate) fn mapper(options: MapOptions, runner: &Runner) -> Mapper {
    let reference = ReferenceSource::from(source(&[genome()])).load(runner).unwrap();
    Mapper::new(reference, local(), options).unwrap()
}

/// The table that a command writes, given its inputs and then its flags.
pub(crate) fn command_table(command: &str, inputs: &[&[Vec<u8>]], flags: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let paths = inputs.iter().enumerate().map(|(index, sequences)| {
        let path = folder.path().join(format!("{index}.fa"));
        std::fs::write(&path, fasta(sequences)).unwrap();
        path
    });
    let mut run = cargo_bin_cmd!("hirsch");
    run.arg(command).args(paths).args(flags.split_whitespace()).args(["--format", "tsv"]);
    text(&run.assert().success().get_output().stdout).to_owned()
}

/// The blank-separated `columns` of each row of a table, joined by blanks. There must be some.
pub(crate) fn rows(table: &str, columns: &str) -> Vec<String> {
    let mut rows = table.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let header = rows.next().unwrap();
    let index = |column| header.iter().position(|&name| name == column).unwrap();
    let indices: Vec<_> = columns.split(' ').map(index).collect();
    let select = |row: Vec<&str>| Vec::from_iter(indices.iter().map(|&index| row[index])).join(" ");
    let rows: Vec<_> = rows.map(select).collect();
    assert!(!rows.is_empty());
    rows
}

/// Random numbers, the same for one seed.
pub(crate) struct Random(pub u64);

impl Random {
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}
