//! A copy of `files/` to run commands in.

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = TempDir::new().unwrap();
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/files"), folder.path());
        Self(folder)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn hirsch(&self, arguments: &[&str]) -> Command {
        let mut command = cargo_bin_cmd!("hirsch");
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// The output of a command line that must succeed without a warning.
    pub(crate) fn quietly(&self, line: &str) -> String {
        let arguments: Vec<_> = line.split(' ').chain(["--quiet"]).collect();
        let run = self.hirsch(&arguments).assert().success().stderr("");
        without_program(str::from_utf8(&run.get_output().stdout).unwrap())
    }
}

/// Leaves out SAM's `@PG` line, which holds the version and the binary's path.
pub(crate) fn without_program(text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.starts_with("@PG\t")).collect()
}

/// A batch's summary up to the column `cause`. Later releases may add columns after it.
pub(crate) fn released_columns(summary: &str) -> String {
    let header = summary.lines().next().unwrap_or_default();
    let width = header.split('\t').position(|name| name == "cause").unwrap() + 1;
    summary
        .lines()
        .map(|row| Vec::from_iter(row.split('\t').take(width)).join("\t") + "\n")
        .collect()
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy(&from, &to);
        } else {
            fs::copy(from, to).unwrap();
        }
    }
}
