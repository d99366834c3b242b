//! The output folder, which is locked so that only one run uses it at a time.
//!
//! A file is written in `.hirsch/partial`, gets its stamp in `.hirsch/stamps`, and only then is
//! moved into the folder. So even after a killed run, a file without a stamp was not written by a
//! batch. A report that might not be made again is never removed, but moved to `.hirsch/replaced`.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::cli::failure::{Failure, Result};
use crate::cli::output::{self, Unfinished, write_whole};
use crate::cli::warnings::warn;

pub(super) const SUMMARIES: [&str; 2] = ["summary.tsv", "summary.html"];

pub(super) struct Folder {
    root: PathBuf,
    stamps: PathBuf,
    partial: PathBuf,
    replaced: PathBuf,
    /// The lock on the folder. The system releases it however the process ends.
    _lock: File,
}

impl Folder {
    /// Creates and locks the folder, and clears away what a killed run left unfinished.
    pub(super) fn open(root: &Path) -> Result<Self> {
        let state = root.join(".hirsch");
        let (stamps, partial) = (state.join("stamps"), state.join("partial"));
        let lock = fs::create_dir_all(&stamps)
            .and_then(|()| File::options().append(true).create(true).open(state.join("lock")))
            .map_err(cannot_write(root))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Failure::at(
                root.display(),
                "another batch is running in this folder; wait for it, or choose another --out-dir",
            ),
            TryLockError::Error(error) => {
                Failure::Data(format!("cannot lock {}: {error}", root.display()))
            }
        })?;
        unless_absent(fs::remove_dir_all(&partial))
            .and_then(|()| fs::create_dir(&partial))
            .map_err(cannot_write(&partial))?;
        Ok(Self {
            root: root.to_owned(),
            stamps,
            partial,
            replaced: state.join("replaced"),
            _lock: lock,
        })
    }

    /// Refuses to go on if one of these files is an input, or was not written by a batch.
    pub(super) fn check<'a>(
        &self,
        names: impl Iterator<Item = String>,
        inputs: impl Iterator<Item = &'a Path>,
    ) -> Result<()> {
        let inputs: HashSet<_> = inputs.filter_map(|input| fs::canonicalize(input).ok()).collect();
        for name in names {
            let path = self.path(&name);
            let fault = if fs::canonicalize(&path).is_ok_and(|real| inputs.contains(&real)) {
                "is an input"
            } else if path.symlink_metadata().is_ok() && !self.stamp_path(&name).exists() {
                "was not written by a batch"
            } else {
                continue;
            };
            return Err(Failure::Usage(format!(
                "{} {fault}, and would be overwritten; move it, or choose another --out-dir",
                path.display()
            )));
        }
        Ok(())
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    /// Where a file is written before it is [published](Self::publish).
    pub(super) fn draft(&self, name: &str) -> Result<Unfinished> {
        let reserved = Unfinished::create(|| Ok(((), self.partial.join(name))));
        Ok(reserved.map_err(cannot_write(&self.partial))?.1)
    }

    pub(super) fn stamp(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.stamp_path(name)).ok()
    }

    fn stamp_path(&self, name: &str) -> PathBuf {
        // MultiQC would take this stamp for results too, by its name.
        let name = name.strip_suffix("_mqc.json").map_or(name.into(), |stem| format!("{stem}-mqc"));
        self.stamps.join(format!("{name}.json"))
    }

    pub(super) fn put_stamp(&self, name: &str, stamp: &[u8]) -> Result<()> {
        write_whole(Some(&self.stamp_path(name)), stamp)
    }

    pub(super) fn publish(&self, name: &str, draft: Unfinished) -> Result<()> {
        let path = self.path(name);
        draft.publish(&path).map_err(cannot_write(&path))
    }

    /// Removes a summary or an index, so that it is not taken for that of newer reports.
    pub(super) fn withdraw(&self, name: &str) -> Result<()> {
        let path = self.path(name);
        unless_absent(fs::remove_file(&path)).map_err(cannot_write(&path))
    }

    /// Moves a report, if there is one, to `.hirsch/replaced` so that it is not mistaken for a
    /// current result, and says why.
    pub(super) fn set_aside(&self, name: &str, reason: &str) -> Result<()> {
        let path = self.path(name);
        if path.symlink_metadata().is_err() {
            return Ok(());
        }
        let mut places = (1..).map(|number| self.replaced.join(format!("{number}.{name}")));
        let place = places.find(|place| place.symlink_metadata().is_err()).unwrap_or_default();
        let moved = fs::create_dir_all(&self.replaced).and_then(|()| fs::rename(&path, &place));
        moved.map_err(cannot_write(&place))?;
        warn(format_args!("{} {reason}; it is kept as {}", path.display(), place.display()));
        Ok(())
    }
}

fn unless_absent(removal: io::Result<()>) -> io::Result<()> {
    removal.or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| output::cannot_write(&path.display().to_string(), &error)
}
