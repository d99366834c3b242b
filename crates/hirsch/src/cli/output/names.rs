//! The compression and the format that an output file's name asks for.

use std::path::Path;

use hirsch::report::Format;

use crate::cli::failure::{Failure, Result};

/// The extensions that are written as BGZF.
const BGZF: [&str; 4] = ["gz", "bgz", "bgzf", "gzip"];

/// The extensions of other compressions and archives.
const OTHER_COMPRESSIONS: [&str; 10] =
    ["zst", "zstd", "xz", "lzma", "bz2", "lz4", "br", "zip", "7z", "tgz"];

/// The extensions of formats that a user may hope for, and that no command writes.
const FOREIGN_FORMATS: [&str; 22] = [
    "cram", "vcf", "bcf", "fq", "fastq", "gb", "gbk", "embl", "gff", "gff3", "gtf", "maf", "psl",
    "xml", "xlsx", "ods", "parquet", "pdf", "png", "svg", "bw", "bb",
];

/// The extension of a compression that a name ends in.
pub(crate) fn compression(path: &Path) -> Option<&'static str> {
    find(path.extension()?.to_str()?, BGZF.into_iter().chain(OTHER_COMPRESSIONS))
}

/// A name's extension, not counting a compression's: `sam` for `a.sam.gz`.
pub(crate) fn extension(path: &Path) -> Option<&str> {
    let plain = if compression(path).is_some() { Path::new(path.file_stem()?) } else { path };
    plain.extension()?.to_str()
}

/// Whether a name asks for BGZF. A name that asks for any other compression is an error.
pub(super) fn asks_for_bgzf(path: &Path) -> Result<bool> {
    match compression(path) {
        Some(other) if !BGZF.contains(&other) => Err(Failure::Usage(format!(
            "-o {}: .{other} is not written; use .gz, or pipe the output into a compressor",
            path.display()
        ))),
        compression => Ok(compression.is_some()),
    }
}

/// Refuses a name that stands for a format which is not written.
pub(crate) fn refuse_foreign_format(path: &Path) -> Result<()> {
    let Some(format) = extension(path).and_then(|extension| find(extension, FOREIGN_FORMATS))
    else {
        return Ok(());
    };
    let advice = match format {
        "cram" => "pipe sam into `samtools view -C`",
        _ => "change the extension, or set --format",
    };
    Err(Failure::Usage(format!("-o {}: {format} is not written; {advice}", path.display())))
}

fn find(extension: &str, known: impl IntoIterator<Item = &'static str>) -> Option<&'static str> {
    known.into_iter().find(|known| known.eq_ignore_ascii_case(extension))
}

/// The format that a name asks for.
pub(crate) fn format_by_extension(path: &Path) -> Option<Format> {
    Format::named(extension(path)?)
}
