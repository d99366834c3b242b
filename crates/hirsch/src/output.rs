//! Where the results go.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use hirsch_report::Format;
use tempfile::TempPath;

use crate::failure::{Failure, Result};

/// Standard output, a pipe or a device, or a file that appears only once it is complete.
pub(crate) struct Output {
    name: String,
    sink: Sink,
    /// The unfinished file, which is deleted on drop, and its destination.
    rename: Option<(TempPath, PathBuf)>,
}

enum Sink {
    Standard(io::Stdout),
    File(File),
    Gzip(Box<GzEncoder<File>>),
}

impl Output {
    /// Opens `path`, or standard output if there is none or it is `-`.
    pub(crate) fn open(path: Option<&Path>, inputs: &[&Path], format: Format) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else {
            if format == Format::Bam && io::stdout().is_terminal() {
                return Err(Failure::usage("bam is binary: write it with -o, or into a pipe"));
            }
            let sink = Sink::Standard(io::stdout());
            return Ok(Self { name: "standard output".to_owned(), sink, rename: None });
        };
        let name = path.display().to_string();
        let opened = if is_stream(path) {
            File::options().append(true).open(path).map(|file| (file, None))
        } else {
            // A link is followed, so that its target is replaced and not the link itself.
            let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            if inputs.iter().any(|input| resolve(input).is_some_and(|it| it == destination)) {
                return Err(Failure::Usage(format!("-o {name} would overwrite an input")));
            }
            create_beside(&destination).map(|(file, partial)| (file, Some((partial, destination))))
        };
        let (file, rename) = opened.map_err(|error| failure(&name, &error))?;
        // BAM is gzip already, and no tool reads it through a second layer.
        let sink = if is_gzip(path) && format != Format::Bam {
            Sink::Gzip(Box::new(GzEncoder::new(file, Compression::default())))
        } else {
            Sink::File(file)
        };
        Ok(Self { name, sink, rename })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(&self.sink, Sink::Standard(stdout) if stdout.is_terminal())
    }

    pub(crate) fn takes_colour(&self) -> bool {
        self.is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
    }

    /// Words an error of this output.
    pub(crate) fn failure(&self) -> impl Fn(io::Error) -> Failure + use<> {
        let name = self.name.clone();
        move |error| failure(&name, &error)
    }

    /// Completes the output. Without this call no file appears.
    pub(crate) fn finish(self) -> io::Result<()> {
        match self.sink {
            Sink::Standard(mut stdout) => stdout.flush()?,
            Sink::File(file) => drop(file),
            Sink::Gzip(encoder) => drop(encoder.finish()?),
        }
        match self.rename {
            Some((partial, destination)) => Ok(partial.persist(destination)?),
            None => Ok(()),
        }
    }

    fn sink(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Standard(stdout) => stdout,
            Sink::File(file) => file,
            Sink::Gzip(encoder) => encoder,
        }
    }
}

/// Writes at once, without a buffer: the callers hand over whole chunks.
impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink().write(bytes)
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

pub(crate) fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// Whether the path is to be written in place. A descriptor's name may lead to a regular file, but
/// that file is the shell's to manage.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

fn resolve(input: &Path) -> Option<PathBuf> {
    fs::canonicalize(if input == "-" { Path::new("/dev/stdin") } else { input }).ok()
}

/// A hidden file in the destination's folder, with the permissions that the destination has or
/// would get.
fn create_beside(destination: &Path) -> io::Result<(File, TempPath)> {
    let folder = destination.parent().unwrap_or(Path::new("."));
    let partial = tempfile::Builder::new()
        .prefix(".hirsch-")
        .suffix(".partial")
        .make_in(folder, |path| File::create_new(path))?;
    if let Ok(metadata) = fs::metadata(destination) {
        partial.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(partial.into_parts())
}

fn failure(name: &str, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Data(format!("cannot write {name}: {error}")),
    }
}
