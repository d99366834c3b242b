//! Replacing a file in one step: write beside it, sync, check, and rename.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Unfinished;
use super::replace::{forbids_replacing, refuse_to_overwrite_an_index, sync_and_close};

/// The most symbolic links that are followed in a row, which is Linux's own limit.
const MAX_LINKS: usize = 40;

/// A draft starts on its way to the disk in steps of this many bytes. Smaller steps leave less to
/// wait for at the end, and write in smaller pieces.
const WRITEBACK_STEP: u64 = 8 << 20;

/// The permissions of a new file, before the umask: as from the shell's `>`, and for its owner
/// alone.
const SHARED: u32 = 0o666;
const PRIVATE: u32 = 0o600;

/// A file that is being written. Until it is published, an error or a signal leaves the destination
/// as it was.
pub(super) struct Draft {
    destination: PathBuf,
    /// The file beside the destination, or in the temporary folder if none can be created there.
    hidden: Unfinished,
    /// The bytes that are on their way to the disk, or there already.
    sent: u64,
}

impl Draft {
    /// Starts a draft of `path`. It succeeds wherever the shell's `>` would, and the file gets the
    /// same permissions as from `>`.
    pub(super) fn create(path: &Path) -> io::Result<(File, Self)> {
        Self::over_link(behind_links(path))
    }

    /// The same, but if the destination is a symbolic link, the link itself is replaced.
    pub(super) fn over_link(destination: PathBuf) -> io::Result<(File, Self)> {
        let permissions = match File::options().write(true).open(&destination) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let folder = destination.parent().unwrap_or(Path::new("."));
        let (file, hidden) = match (hidden_file(folder, SHARED), permissions) {
            (Ok((file, hidden)), Some(permissions)) => {
                file.set_permissions(permissions)?;
                (file, hidden)
            }
            (Err(error), Some(_)) if forbids_replacing(&error) => {
                refuse_to_overwrite_an_index(&destination)?;
                hidden_file(&std::env::temp_dir(), PRIVATE)?
            }
            (created, _) => created?,
        };
        Ok((file, Self { destination, hidden, sent: 0 }))
    }

    /// Has the system start to store what was written, so that the job goes on meanwhile and the
    /// final sync finds little left. An error shows in that sync.
    pub(super) fn write_back(&mut self, mut file: &File) {
        if let Some(step) = file.stream_position().ok().and_then(|end| due(self.sent, end)) {
            self.sent = step.end;
            start_writeback(file, step);
        }
    }

    /// The folder that it is written in.
    pub(super) fn folder(&self) -> &Path {
        self.hidden.path().parent().unwrap_or(Path::new("."))
    }

    /// Closes the file, and gives the draft back if all of it has reached the disk.
    pub(super) fn sync(self, file: File) -> io::Result<Self> {
        sync_and_close(file).map(|()| self)
    }

    /// Puts the file in its place, after [`sync`](Self::sync).
    pub(super) fn publish(self) -> io::Result<()> {
        self.hidden.publish(&self.destination)
    }
}

/// Creates a file of a new name in a folder.
fn hidden_file(folder: &Path, mode: u32) -> io::Result<(File, Unfinished)> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    Unfinished::create(|| {
        let mut names = tempfile::Builder::new();
        names.prefix(".hirsch-").suffix(".partial").disable_cleanup(true);
        let (file, path) = names.make_in(folder, |path| options.open(path))?.into_parts();
        Ok((file, path.to_path_buf()))
    })
}

/// The whole steps between the bytes that were `sent` and the `end` of a file, if there are any.
fn due(sent: u64, end: u64) -> Option<Range<u64>> {
    Some(sent..end - end % WRITEBACK_STEP).filter(|steps| !steps.is_empty())
}

/// On this advice Linux starts to write the pages that have changed, and keeps those in its cache.
#[cfg(target_os = "linux")]
fn start_writeback(file: &File, bytes: Range<u64>) {
    use nix::fcntl::{PosixFadviseAdvice::POSIX_FADV_DONTNEED, posix_fadvise};
    if let [Ok(start), Ok(length)] = [bytes.start, bytes.end - bytes.start].map(TryInto::try_into) {
        let _ = posix_fadvise(file, start, length, POSIX_FADV_DONTNEED);
    }
}

#[cfg(not(target_os = "linux"))]
fn start_writeback(_file: &File, _bytes: Range<u64>) {}

/// The path that any symbolic links lead to, even if no file is there yet. Writing there, and not
/// over the link, keeps the link.
pub(super) fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MAX_LINKS + 1).last().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_steps_are_sent_and_each_once() {
        const STEP: u64 = WRITEBACK_STEP;
        assert_eq!([due(0, STEP - 1), due(0, STEP)], [None, Some(0..STEP)]);
        assert_eq!([due(STEP, STEP + 1), due(STEP, 3 * STEP + 1)], [None, Some(STEP..3 * STEP)]);
    }
}
