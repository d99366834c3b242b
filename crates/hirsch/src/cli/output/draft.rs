//! Replacing a file in one step: write beside it, sync, check, and rename.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::Unfinished;

/// The most symbolic links that are followed in a row, which is Linux's own limit.
const MAX_LINKS: usize = 40;

/// A draft starts on its way to the disk in steps of this many bytes. Smaller steps leave less to
/// wait for at the end, and write in smaller pieces.
const WRITEBACK_STEP: u64 = 8 << 20;

/// A file that is being written. Until it is published, an error or a signal leaves the destination
/// as it was.
pub(super) struct Draft {
    destination: PathBuf,
    /// The hidden file beside the destination. `None` if no file can be created in that folder: the
    /// draft is then a nameless temporary file, which is copied to the destination at the end.
    hidden: Option<Unfinished>,
    /// The bytes that are on their way to the disk, or there already.
    sent: u64,
}

impl Draft {
    /// Starts a draft of `path`. It succeeds wherever the shell's `>` would, and the file gets the
    /// same permissions as from `>`.
    pub(super) fn create(path: &Path) -> io::Result<(File, Self)> {
        let destination = behind_links(path);
        let permissions = match File::options().write(true).open(&destination) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let created = Unfinished::create(|| {
            let mut names = tempfile::Builder::new();
            names.prefix(".hirsch-").suffix(".partial").disable_cleanup(true);
            let folder = destination.parent().unwrap_or(Path::new("."));
            let (file, path) = names.make_in(folder, |path| File::create_new(path))?.into_parts();
            Ok((file, path.to_path_buf()))
        });
        match (created, permissions) {
            (Ok((file, hidden)), permissions) => {
                permissions.map(|permissions| file.set_permissions(permissions)).transpose()?;
                Ok((file, Self { destination, hidden: Some(hidden), sent: 0 }))
            }
            (Err(error), Some(_)) if error.kind() == ErrorKind::PermissionDenied => {
                Ok((tempfile::tempfile()?, Self { destination, hidden: None, sent: 0 }))
            }
            (Err(error), _) => Err(error),
        }
    }

    /// Has the system start to store what was written, so that the job goes on meanwhile and the
    /// final sync finds little left. An error shows in that sync.
    pub(super) fn write_back(&mut self, mut file: &File) {
        if self.hidden.is_some()
            && let Some(step) = file.stream_position().ok().and_then(|end| due(self.sent, end))
        {
            self.sent = step.end;
            start_writeback(file, step);
        }
    }

    /// Puts the file in its place, if all of it has reached the disk.
    pub(super) fn publish(self, mut file: File) -> io::Result<()> {
        let Some(hidden) = self.hidden else {
            let mut destination =
                File::options().write(true).truncate(true).open(self.destination)?;
            file.rewind().and_then(|()| io::copy(&mut file, &mut destination))?;
            return sync_and_close(destination);
        };
        sync_and_close(file)?;
        hidden.rename(&self.destination)
    }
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
fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MAX_LINKS + 1).last().unwrap_or_default()
}

/// Syncs and closes a file. A network file system may report a full quota only at this point.
fn sync_and_close(file: File) -> io::Result<()> {
    match file.sync_all() {
        // Some file systems have nothing to sync, and say so.
        Err(error) if !matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => {
            Err(error)
        }
        _ => close(file),
    }
}

/// Closes a file and returns any error, which dropping the file would ignore.
pub(super) fn close(file: File) -> io::Result<()> {
    #[cfg(unix)]
    nix::unistd::close(file)?;
    Ok(())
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
