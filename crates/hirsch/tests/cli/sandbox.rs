//! A scratch folder to run the command in, and inputs for it.

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The command for a line of blank-separated arguments.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = cargo_bin_cmd!("hirsch");
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    /// The standard output of a run that must succeed.
    pub(crate) fn output(&self, line: &str) -> String {
        String::from_utf8(self.command(line).assert().success().get_output().stdout.clone())
            .unwrap()
    }

    /// The standard error of a run that must end with `status`.
    pub(crate) fn messages(&self, line: &str, status: i32) -> String {
        let assert = self.command(line).assert().code(status);
        String::from_utf8(assert.get_output().stderr.clone()).unwrap()
    }

    /// The blank-separated `columns` of each row of a run's table, joined by blanks.
    pub(crate) fn rows(&self, line: &str, columns: &str) -> Vec<String> {
        let table = self.output(&format!("{line} --format tsv"));
        let mut rows = table.lines().map(|row| row.split('\t').collect::<Vec<_>>());
        let header = rows.next().unwrap();
        let index = |column| header.iter().position(|&name| name == column).unwrap();
        let indices: Vec<_> = columns.split(' ').map(index).collect();
        rows.map(|row| indices.iter().map(|&index| row[index]).collect::<Vec<_>>().join(" "))
            .collect()
    }
}

/// Records named `prefix` and their index.
pub(crate) fn fasta<T: AsRef<str>>(prefix: &str, sequences: impl IntoIterator<Item = T>) -> String {
    let record = |(index, letters): (usize, T)| format!(">{prefix}{index}\n{}\n", letters.as_ref());
    sequences.into_iter().enumerate().map(record).collect()
}

/// Fixed pseudo-random relatives of one sequence of `length` letters, with 15% edits.
pub(crate) fn family(letters: &str, length: usize, count: usize) -> Vec<String> {
    let letters: Vec<char> = letters.chars().collect();
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let ancestor: Vec<char> = (0..length).map(|_| letters[below(letters.len())]).collect();
    let mut descend = |&letter: &char| match (below(20), letters[below(letters.len())]) {
        (0, _) => vec![],
        (1, other) => vec![other],
        (2, other) => vec![letter, other],
        _ => vec![letter],
    };
    (0..count).map(|_| ancestor.iter().flat_map(&mut descend).collect()).collect()
}

/// Fixed pseudo-random bases, which are unrelated to those of another seed.
pub(crate) fn bases(seed: u64, length: usize) -> String {
    letters("ACGT", seed, length)
}

/// The same for amino acids, at about their natural frequencies.
pub(crate) fn protein(seed: u64, length: usize) -> String {
    letters("AAAACDDDEEEFFGGGGHIIIKKKLLLLLMNNPPPQQRRRSSSSTTTVVVWYY", seed, length)
}

/// The same for letters that are drawn from `urn`.
pub(crate) fn letters(urn: &str, seed: u64, length: usize) -> String {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let letter = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        char::from(urn.as_bytes()[(((state >> 32) * urn.len() as u64) >> 32) as usize])
    };
    (0..length).map(letter).collect()
}

/// Bases that code for a protein.
pub(crate) fn coding(protein: &str) -> String {
    let codons = "GCTTGTGATGAATTTGGTCATATTAAACTGATGAATCCGCAGCGTTCTACCGTTTGGTAT";
    let codon = |letter| &codons[3 * "ACDEFGHIKLMNPQRSTVWY".find(letter).unwrap()..][..3];
    protein.chars().map(codon).collect()
}
