//! Where the results go. Every command writes through here.

mod bam_index;
mod draft;
mod names;
mod replace;
mod unfinished;

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use hirsch::BamIndex;
use hirsch::report::Format;

pub(crate) use self::bam_index::{INDEX_EXTENSIONS, index_paths};
use self::draft::{Draft, behind_links};
pub(crate) use self::names::{compression, extension, format_by_extension, refuse_foreign_format};
use self::replace::close;
pub(crate) use self::unfinished::{Unfinished, clean_up_on_signals};
use crate::cli::failure::{Failure, Result};

/// Standard output, a pipe or a device, or a file that appears only once it is complete.
pub(crate) struct Output {
    name: String,
    sink: Sink,
    /// The draft that the sink writes to, or `None` if the output is written in place.
    draft: Option<Draft>,
    /// The path, if the output is BAM.
    bam: Option<PathBuf>,
}

enum Sink {
    Standard(io::Stdout),
    File(File),
    /// Gzip in blocks, which gzip reads as well as samtools and tabix.
    Bgzf(Box<noodles_bgzf::io::Writer<File>>),
}

impl Output {
    /// Opens `path`, or standard output if there is none or it is `-`.
    pub(crate) fn open(path: Option<&Path>, inputs: &[&Path], format: Format) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            if format == Format::Bam && io::stdout().is_terminal() {
                return Err(Failure::usage("bam is binary: write it with -o, or into a pipe"));
            }
            let sink = Sink::Standard(io::stdout());
            return Ok(Self { name: "standard output".to_owned(), sink, draft: None, bam: None });
        };
        let (name, is_compressed) = (path.display().to_string(), names::asks_for_bgzf(path)?);
        let opened = if is_stream(path) {
            open_stream(path).map(|file| (file, None))
        } else if inputs.iter().any(|input| is_same_path(input, path)) {
            return Err(Failure::Usage(format!("-o {name} would overwrite an input")));
        } else {
            Draft::create(path).map(|(file, draft)| (file, Some(draft)))
        };
        let (file, draft) = opened.map_err(|error| cannot_write(&name, &error))?;
        // BAM is BGZF already, and no tool reads it through a second layer.
        let sink = match is_compressed && format != Format::Bam {
            true => Sink::Bgzf(Box::new(noodles_bgzf::io::Writer::new(file))),
            false => Sink::File(file),
        };
        Ok(Self { name, sink, draft, bam: (format == Format::Bam).then(|| path.to_owned()) })
    }

    /// Makes error messages name the output as `path`.
    pub(crate) fn named(self, path: &Path) -> Self {
        Self { name: path.display().to_string(), ..self }
    }

    /// The folder that it is written in, unless it is a stream.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.draft.as_ref().map(Draft::folder)
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(&self.sink, Sink::Standard(stdout) if stdout.is_terminal())
    }

    pub(crate) fn takes_colour(&self) -> bool {
        self.is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
    }

    /// Turns an I/O error into a failure that names this output.
    pub(crate) fn failure(&self) -> impl Fn(io::Error) -> Failure + use<> {
        let name = self.name.clone();
        move |error| cannot_write(&name, &error)
    }

    /// Completes the output. Without this call no file appears.
    pub(crate) fn finish(self) -> io::Result<()> {
        self.finish_with(None)
    }

    /// Completes the output, and if that is a BAM file, writes this index beside it.
    pub(crate) fn finish_with(self, index: Option<&BamIndex>) -> io::Result<()> {
        let file = match self.sink {
            Sink::Standard(mut stdout) => {
                stdout.flush()?;
                // A network file system may defer write errors until a close. Closing a duplicate
                // of the descriptor reports them, and leaves standard output open.
                return duplicate(&stdout).map_or(Ok(()), close);
            }
            Sink::File(file) => file,
            Sink::Bgzf(writer) => writer.finish()?,
        };
        match (self.draft, self.bam) {
            (Some(draft), Some(path)) => bam_index::publish(draft.sync(file)?, &path, index),
            (Some(draft), None) => draft.sync(file)?.publish(),
            (None, _) => close(file),
        }
    }

    fn sink(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Standard(stdout) => stdout,
            Sink::File(file) => file,
            Sink::Bgzf(writer) => writer,
        }
    }
}

/// Writes at once, without a buffer: the callers hand over whole chunks.
impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.sink().write(bytes)?;
        match (&mut self.draft, &self.sink) {
            (Some(draft), Sink::File(file)) => draft.write_back(file),
            (Some(draft), Sink::Bgzf(writer)) => draft.write_back(writer.get_ref()),
            _ => {}
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink().flush()
    }
}

/// Writes a text that is complete already, to a file or to standard output.
pub(crate) fn write_whole(path: Option<&Path>, text: &[u8]) -> Result<()> {
    let mut output = Output::open(path, &[], Format::Pair)?;
    let failure = output.failure();
    output.write_all(text).and_then(|()| output.finish()).map_err(failure)
}

pub(crate) fn cannot_write(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Write(format!("cannot write {name}: {error}")),
    }
}

/// Whether the path is to be written in place. A name such as `/dev/stdout` may lead to a regular
/// file, but the shell opened that one, so it must not be replaced.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// Opens a path that is written in place. If it is the file behind standard output or error, that
/// descriptor is duplicated: opening the file again would give it a second position, and results
/// and messages would overwrite each other.
fn open_stream(path: &Path) -> io::Result<File> {
    let standard = [duplicate(&io::stdout()), duplicate(&io::stderr())].into_iter().flatten();
    let mut shared = standard.filter(|file| is_same_file(file, path));
    shared.next().map_or_else(|| File::options().append(true).open(path), Ok)
}

#[cfg(unix)]
fn duplicate(stream: &impl std::os::fd::AsFd) -> Option<File> {
    stream.as_fd().try_clone_to_owned().ok().map(File::from)
}

#[cfg(unix)]
fn is_same_file(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let [a, b] = [file.metadata(), fs::metadata(path)]
        .map(|found| found.map(|file| (file.dev(), file.ino())));
    a.is_ok() && a.ok() == b.ok()
}

#[cfg(not(unix))]
fn duplicate<T>(_stream: &T) -> Option<File> {
    None
}

#[cfg(not(unix))]
fn is_same_file(_file: &File, _path: &Path) -> bool {
    false
}

/// Whether one output would take the place of another, or mix with it. Neither need exist yet.
pub(crate) fn is_same_destination(first: &Path, second: &Path) -> bool {
    let place = |path: &Path| {
        let path = std::path::absolute(behind_links(path)).ok()?;
        Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?))
    };
    let [first, second] = [first, second]
        .map(|path| place(if path == "-" { Path::new("/dev/stdout") } else { path }));
    first.is_some() && first == second && first.as_deref() != Some(Path::new("/dev/null"))
}

fn is_same_path(input: &Path, output: &Path) -> bool {
    let input = if input == "-" { Path::new("/dev/stdin") } else { input };
    fs::canonicalize(input)
        .is_ok_and(|input| fs::canonicalize(output).is_ok_and(|output| output == input))
}
