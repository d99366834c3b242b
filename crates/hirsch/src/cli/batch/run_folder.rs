//! The samples of a sequencing run, in the folders that the instrument leaves.
//!
//! Files are joined only where their names or folders say that they are one sample. Two runs may
//! give one name or barcode to different samples, so those are refused, and left to a sheet.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::extensions::{file_name, is_fasta_or_fastq, is_sequence_file, split};
use super::illumina::IlluminaName;
use super::lanes::{Lane, group};
use super::listing::{entries, of_file, some_names};
use super::mate_files::pair_up;
use super::samples::Sample;
use crate::cli::failure::{Failure, Result};
use crate::cli::status::{Status, counted};
use crate::cli::warnings::warn;

/// The folders in which a nanopore run has the reads that passed its quality filter, and the others.
const PASSED: [&str; 3] = ["fastq_pass", "bam_pass", "pass"];
const FAILED: [&str; 3] = ["fastq_fail", "bam_fail", "fail"];

/// What the reads of no known barcode are called: by Illumina, and by nanopore's software.
const UNDETERMINED: &str = "Undetermined";
const UNCLASSIFIED: &str = "unclassified";

/// The files of a run, sorted by what they are.
#[derive(Default)]
struct Found {
    illumina: Vec<(IlluminaName, PathBuf)>,
    /// Each with its sample's name and folder.
    nanopore: Vec<((String, PathBuf), PathBuf)>,
    /// Those that are named in no instrument's way, and lie directly in an input.
    others: Vec<Sample>,
    /// Such files in subfolders, which may be anything; aligned BAM; second copies; and the folders
    /// of barcodes that have no reads.
    strays: Vec<PathBuf>,
    /// The files and folders that hold no sample's reads, or hold them a second time.
    skipped: Vec<PathBuf>,
    /// The real paths of the folders that were read, as links may lead to one again.
    visited: HashSet<PathBuf>,
}

/// The samples that an instrument's names define, and a sample for each other file.
pub(super) fn list(
    inputs: &[PathBuf],
    fixed: &Path,
    out_dir: &Path,
    status: &Status,
) -> Result<(Vec<Sample>, Vec<Sample>)> {
    let mut found = Found::default();
    for input in inputs {
        match input.is_dir() {
            true => found.add_folder(input, true, [fixed, out_dir])?,
            false => found.add_file(input.clone(), true),
        }
    }
    let Found { illumina, nanopore, others, strays, skipped, .. } = found;
    if !skipped.is_empty() {
        let (count, names) = (counted(skipped.len(), "entry", "entries"), some_names(&skipped));
        status.note(&format!(
            "skipped {count} of index reads, or of unassigned, failed or repeated reads: {names}"
        ));
    }
    if !strays.is_empty() {
        let (count, names) = (counted(strays.len(), "entry", "entries"), some_names(&strays));
        warn(format_args!("passed over {count}, as aligned, empty or of no known sample: {names}"));
    }
    let mut samples = illumina_samples(illumina)?;
    let is_scattered = |sample: &&Sample| {
        sample.files.iter().any(|file| file.parent() != sample.files[0].parent())
    };
    if let Some(Sample { name, .. }) = samples.iter().find(is_scattered) {
        let count = counted(samples.iter().filter(is_scattered).count(), "sample", "samples");
        let name = name.escape_debug();
        status.note(&format!("joined lanes from several folders for {count}, such as {name}"));
    }
    let barcodes = group(nanopore).into_iter();
    samples.extend(barcodes.map(|((name, _), files)| Sample::of_lanes(name, chunks(files, None))));
    match inputs.first() {
        Some(input) if samples.is_empty() && others.is_empty() => {
            Err(Failure::at(input.display(), "it has no sample's reads"))
        }
        _ => Ok((samples, others)),
    }
}

/// Says once if some samples look like parts of one, or an input like a run's folder.
pub(super) fn advise(samples: &[Sample], inputs: &[PathBuf], status: &Status) {
    let files = || samples.iter().map(|sample| &sample.files[0]);
    let lanes = files().filter_map(|file| {
        let name = IlluminaName::of(file).filter(|name| name.read == "R1")?;
        Some(((name.sample, name.number), file))
    });
    let chunks = files().filter_map(|file| Some((nanopore_sample(file)?, file)));
    let groups = group(lanes).into_iter().map(|group| group.1);
    let mut groups = groups.chain(group(chunks).into_iter().map(|group| group.1));
    if let Some([first, second]) = groups.find_map(|files| files.first_chunk().copied()) {
        let [first, second] = [first, second].map(|file| file.display());
        status.note(&format!(
            "{first} and {second} look like parts of one sample, but are mapped as two; --run joins \
             the lanes and files of each sample"
        ));
    } else if let Some(input) = inputs.iter().find(|input| has_run_below(input)) {
        let input = input.display();
        status.note(&format!("{input} has a run's files in subfolders, which only --run reads"));
    }
}

fn has_run_below(folder: &Path) -> bool {
    let within = |folder: &Path| {
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
    };
    let mut below = within(folder).flat_map(|inner| Vec::from_iter(within(&inner)));
    below.any(|file| is_sequence_file(&file) && IlluminaName::of(&file).is_some())
}

/// The lanes of a folder that a sheet gives as one sample, with the lane's name if it gives that.
pub(super) fn lanes_in_folder(files: Vec<PathBuf>, name: Option<String>) -> Vec<Lane> {
    let (illumina, others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| nanopore_sample(file).is_none());
    let paired = pair_up(illumina.into_iter().map(of_file).collect()).into_iter();
    let lanes = paired.map(|sample| Lane { name: name.clone(), files: sample.files });
    lanes.chain(chunks(others, name.clone())).collect()
}

impl Found {
    fn add_folder(
        &mut self,
        folder: &Path,
        is_input: bool,
        [fixed, out_dir]: [&Path; 2],
    ) -> Result<()> {
        let real =
            fs::canonicalize(folder).map_err(|error| Failure::at(folder.display(), error))?;
        if !self.visited.insert(real) {
            return Ok(());
        }
        let (mut files, others) = entries(folder, fixed, out_dir)?;
        let is_fixed = |path: &Path| fs::canonicalize(path).ok() == fs::canonicalize(fixed).ok();
        let unread = others
            .iter()
            .filter(|path| is_sequence_file(path) && path.is_file() && !is_fixed(path));
        let is_sample = nanopore_sample(&folder.join("reads")).is_some();
        if is_sample && !files.iter().any(|file| is_fasta_or_fastq(file)) {
            // Aligned BAM is then the sample's own. It fails the sample, which would else lack reads.
            files.extend(unread.cloned());
        } else {
            self.strays.extend(unread.cloned());
        }
        if is_sample && files.is_empty() && !others.iter().any(|path| path.is_dir()) {
            self.strays.push(folder.to_owned());
        }
        files.into_iter().for_each(|file| self.add_file(file, is_input));
        // A folder with `.hirsch` in it holds the results of a batch.
        for inner in others.iter().filter(|path| path.is_dir() && !path.join(".hirsch").exists()) {
            let name = file_name(inner);
            let is_twin = name == "bam_pass" && folder.join("fastq_pass").is_dir();
            match name == UNCLASSIFIED || FAILED.contains(&&*name) || is_twin {
                true => self.skipped.push(inner.clone()),
                false => self.add_folder(inner, false, [fixed, out_dir])?,
            }
        }
        Ok(())
    }

    fn add_file(&mut self, file: PathBuf, is_in_input: bool) {
        match (IlluminaName::of(&file).filter(|_| is_fasta_or_fastq(&file)), nanopore_sample(&file))
        {
            (Some(name), _) if name.read.starts_with('I') || name.sample == UNDETERMINED => {
                self.skipped.push(file);
            }
            (Some(name), _) => self.illumina.push((name, file)),
            (None, Some(sample)) if sample.0 != UNCLASSIFIED => self.nanopore.push((sample, file)),
            _ if split(&file).0.split('_').any(|word| word == UNCLASSIFIED) => {
                self.skipped.push(file)
            }
            _ if is_in_input => self.others.push(of_file(file)),
            _ => self.strays.push(file),
        }
    }
}

/// The name and the folder of a nanopore file's sample. The folder is a barcode's, by its number or
/// by an alias, or in a run without barcodes that of the passed reads, and the name is then the run's.
fn nanopore_sample(file: &Path) -> Option<(String, PathBuf)> {
    let folder = file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    // A path that ends in `.` or `..` does not show the folder's name.
    let folder = match folder.file_name() {
        Some(_) => std::path::absolute(folder).ok()?,
        None => fs::canonicalize(folder).ok()?,
    };
    let above = folder.parent().and_then(|above| fs::canonicalize(above).ok()).unwrap_or_default();
    let (own, above) = (file_name(&folder), file_name(&above));
    let number = own.strip_prefix("barcode").filter(|number| !number.is_empty());
    let is_barcode = number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
    match own {
        _ if PASSED.contains(&&*own) => Some((above, folder)),
        _ if is_barcode || PASSED.contains(&&*above) => Some((own, folder)),
        _ => None,
    }
}

/// The files that a nanopore run wrote in turn, as one lane. `_2` comes before `_10`.
fn chunks(mut files: Vec<PathBuf>, name: Option<String>) -> Vec<Lane> {
    files.sort_by_cached_key(|file| {
        let stem = split(file).0;
        let prefix = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
        (prefix.to_owned(), stem.len(), file_name(file))
    });
    files.dedup();
    let name = name.or_else(|| Some("1".to_owned()));
    files.into_iter().map(|file| Lane { name: name.clone(), files: vec![file] }).collect()
}

/// A sample for each name and number. The number stays in the name only if another has that name.
fn illumina_samples(files: Vec<(IlluminaName, PathBuf)>) -> Result<Vec<Sample>> {
    let mut all: BTreeMap<_, BTreeMap<_, BTreeMap<_, [Option<PathBuf>; 2]>>> = BTreeMap::new();
    for (IlluminaName { sample, number, lane, read, part }, file) in files {
        let mates = all.entry(sample).or_default().entry(number).or_default();
        let mates = mates.entry((lane, part)).or_default();
        let place = ["R1", "R2"].iter().position(|mate| *mate == read).ok_or_else(|| {
            let cause = "a third read leaves open which two are mates; name those in a --sheet";
            Failure::Usage(format!("{}: {cause}", file.display()))
        })?;
        if let Some(other) = mates[place].replace(file.clone()) {
            return Err(Failure::Usage(format!(
                "{} and {} have one name, but may be copies or different samples; give only one \
                 of them, or list both in a --sheet",
                other.display(),
                file.display()
            )));
        }
    }
    let mut samples = Vec::new();
    for (name, numbered) in all {
        let is_shared = numbered.len() > 1;
        for (number, lanes) in numbered {
            let has_mates = lanes.values().any(|mates| mates[1].is_some());
            let lanes = lanes.into_iter().map(|((lane, _), mates)| {
                let files = Vec::from_iter(mates.into_iter().flatten());
                if has_mates && files.len() == 1 {
                    let file = files[0].display();
                    warn(format_args!(
                        "{file} has no file of mates, so its reads are mapped singly"
                    ));
                }
                Lane { name: lane.or_else(|| Some("1".to_owned())), files }
            });
            let suffix = number.filter(|_| is_shared).map(|number| format!("_{number}"));
            samples.push(Sample::of_lanes(
                name.clone() + &suffix.unwrap_or_default(),
                lanes.collect(),
            ));
        }
    }
    Ok(samples)
}
