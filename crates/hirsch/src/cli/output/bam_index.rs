//! The index beside a BAM file. With another file's index, readers silently get wrong records.

use std::path::{Path, PathBuf};
use std::{fs, io, iter};

use hirsch::BamIndex;

use super::draft::{Draft, behind_links};
use crate::cli::warnings::warn;

pub(crate) const INDEX_EXTENSIONS: [&str; 2] = ["bai", "csi"];

/// All names under which samtools, Picard or a browser look for the index of a BAM file.
pub(crate) fn index_paths(bam: &Path) -> impl Iterator<Item = PathBuf> {
    let is_bam = bam.extension().is_some_and(|extension| extension == "bam");
    INDEX_EXTENSIONS.into_iter().flat_map(move |extension| {
        iter::once(bam.with_added_extension(extension))
            .chain(is_bam.then(|| bam.with_extension(extension)))
    })
}

/// Puts a BAM file, which is on the disk, in its place at `path`, and then its index if it has one.
/// Older indexes go first, so that a run that is killed in between leaves the file with none.
pub(super) fn publish(bam: Draft, path: &Path, index: Option<&BamIndex>) -> io::Result<()> {
    let index = index.map(|index| draft(index, path)).transpose()?;
    for old in index_paths(path).chain(index_paths(&behind_links(path))) {
        if let Err(error) = fs::remove_file(&old)
            && old.is_file()
        {
            warn(format_args!("cannot remove {}, an older index: {error}", old.display()));
        }
    }
    [bam].into_iter().chain(index).try_for_each(Draft::publish)
}

fn draft(index: &BamIndex, bam: &Path) -> io::Result<Draft> {
    let write = || {
        let (mut file, draft) = Draft::over_link(bam.with_added_extension(index.extension()))?;
        index.write(&mut file)?;
        draft.sync(file)
    };
    write().map_err(|error| io::Error::other(format!("its index: {error}")))
}
