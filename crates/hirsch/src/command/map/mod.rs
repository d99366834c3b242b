//! `hirsch map`: each read's best place in a reference, with a proven bound.

mod circular;
mod fragments;
mod options;
mod pieces;
mod records;
mod tally;

use std::path::{Path, PathBuf};
use std::sync::Once;

use clap::Args;
use hirsch_align::{Aligner, Alphabet};
use hirsch_fastx::Record;
use hirsch_map::{Index, InsertSize, Mapper, PairMapper, Reference};
use hirsch_report::{Format, Report, is_standard_reference_name};

use self::options::{MappingOptions, PairOptions, TagOptions};
use self::records::{Recorder, read};
use self::tally::Tally;
use super::chunks::{Load, chunks};
use super::detail::has_evalues;
use crate::delivery::Delivery;
use crate::failure::{Failure, Result};
use crate::input::{ReferenceSource, Source, require_nucleotides};
use crate::options::{
    DestinationOptions, NucleotideOptions, RunOptions, ScoringOptions, ShardOptions,
    path_or_letters,
};
use crate::provenance;
use crate::status::{Status, warn};

/// The insert size is learned from at most this many chunks, which are held meanwhile.
const SAMPLED_CHUNKS: usize = 16;

/// The letters of short reads that one core maps in a second, to the order of magnitude.
const LETTERS_PER_SECOND: f64 = 1e7;

const EXAMPLES: &str = "\
Default: --format sam

Each read's ub tag is a proven upper bound on its score anywhere in the reference: where it equals
AS, the alignment is optimal.

Examples:
  Reads against a genome, with no index to build first:
    hirsch map genome.fa reads.fq.gz -o reads.bam
  Pairs, sorted for a variant caller:
    hirsch map genome.fa r1.fq.gz r2.fq.gz -R '@RG\\tID:1\\tSM:a' | samtools sort -o a.bam
  Long reads or contigs, with no preset to choose:
    hirsch map genome.fa contigs.fa -o contigs.paf
  Reads across the origin of a mitochondrion:
    hirsch map genome.fa reads.fq.gz --circular chrM -o reads.bam
  Every read proven optimal or unmappable:
    hirsch map viruses.fa reads.fq --exhaustive -o reads.sam";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Map {
    /// FASTA, or what `hirsch index` made of it; '-' is standard input
    reference: PathBuf,

    /// FASTA or FASTQ, plain or compressed
    #[arg(value_parser = path_or_letters())]
    reads: PathBuf,

    /// The second read of each pair, in the same order
    #[arg(value_parser = path_or_letters())]
    mates: Option<PathBuf>,

    /// Take the arguments as the sequences themselves, not as files
    #[arg(long, help_heading = "Input")]
    literal: bool,

    #[command(flatten)]
    letters: NucleotideOptions,
    #[command(flatten)]
    mapping: MappingOptions,
    #[command(flatten)]
    pairs: PairOptions,
    #[command(flatten)]
    scoring: ScoringOptions,
    #[command(flatten)]
    destination: DestinationOptions,
    #[command(flatten)]
    tags: TagOptions,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    shard: ShardOptions,
}

impl Map {
    pub(crate) fn run(&self) -> Result<()> {
        let is_declared = self.letters.are_declared()?;
        let is_paired = self.mates.is_some() || self.pairs.interleaved;
        if self.pairs.insert_size.is_some() && !is_paired {
            return Err(Failure::usage("--insert-size needs pairs: give MATES, or --interleaved"));
        }
        let format = self.destination.format().unwrap_or(Format::Sam);
        self.shard.check(format)?;
        let arguments = [Some(&self.reads), self.mates.as_ref(), Some(&self.reference)];
        let files = arguments.into_iter().flatten().filter(|_| !self.literal);
        let files: Vec<_> = files.map(PathBuf::as_path).collect();
        let mut delivery = Delivery::start(&self.run, format, self.destination.path(), &files)?;
        let aligner = self.aligner()?;

        let reference = match self.literal {
            true => ReferenceSource::Sequences(literal("target", &self.reference)),
            false => ReferenceSource::open(&self.reference)?,
        };
        let reads = self.open(&self.reads)?;
        let mates = self.mates.as_deref().map(|path| self.open(path)).transpose()?;
        let sources = [reference.sequences(), Some(&reads), mates.as_ref()].into_iter().flatten();
        sources.filter(|_| !is_declared).try_for_each(require_nucleotides)?;
        reads.warn_if_empty();

        let index = load(reference, format)?;
        let circular = circular::records(&self.mapping.circular, index.reference())?;
        let report = self.report(&delivery, &aligner, index.reference(), &circular)?;
        let mapper = Mapper::new(&index, aligner.clone()).map_err(Failure::usage)?;
        let mapper = self.mapping.apply(mapper).with_circular(circular);
        let letters =
            self.shard.share(reads.letters()).times(if mates.is_some() { 2.0 } else { 1.0 });
        let recorder = Recorder {
            index: &index,
            origins: [&reads, mates.as_ref().unwrap_or(&reads)].map(|it| it.origin().clone()),
            joins_names: format.has_references(),
            has_evalues: format == Format::Blast6 && has_evalues(&aligner),
            bar: delivery.status.progress_in("bases to map", letters, LETTERS_PER_SECOND),
            tally: Tally::default(),
            comment_warning: Once::new(),
            aligner,
        };
        let summarise = |status: Status, insert| {
            let (work, scoring) = (recorder.tally.describe(insert), recorder.aligner.scoring());
            status.summarise(&work, Alphabet::Dna, scoring, self.run.simd);
        };
        if !is_paired {
            return delivery.run(
                &report,
                chunks(self.shard.select(reads), |read| Load {
                    results: 1,
                    letters: read.sequence().len(),
                }),
                |chunk, batch| recorder.singles(&mapper, &chunk, batch),
                |status, _| summarise(status, None),
            );
        }
        let mut pairs = fragments::pairs(reads, mates);
        let load = |[a, b]: &[Record; 2]| Load {
            results: 2,
            letters: a.sequence().len() + b.sequence().len(),
        };
        let sample = chunks(&mut pairs, load).take(SAMPLED_CHUNKS).collect::<Result<Vec<_>>>()?;
        let insert =
            self.pairs.insert_size.map_or_else(|| learn(&mapper, &sample, &recorder), Ok)?;
        let mapper = PairMapper::new(mapper, insert);
        delivery.run(
            &report,
            chunks(self.shard.select(sample.into_iter().flatten().map(Ok).chain(pairs)), load),
            |chunk, batch| recorder.pairs(&mapper, &chunk, batch),
            |status, _| summarise(status, Some(insert)),
        )
    }

    /// The aligner that the flags ask for, if a mapper can use it.
    fn aligner(&self) -> Result<Aligner> {
        let scoring = self.scoring.build(Alphabet::Dna, self.scoring.matrix()?)?;
        let aligner = Aligner::new(scoring, self.mapping.mode())
            .with_strands(self.mapping.strands())
            .and_then(|aligner| aligner.with_simd(self.run.simd))
            .map_err(Failure::usage)?;
        // A trial on one base refuses the flags before a genome is read.
        let trial = Index::new(Reference::new([("", "A")]).map_err(Failure::usage)?);
        Mapper::new(&trial, aligner.clone()).map_err(Failure::usage)?;
        Ok(aligner)
    }

    fn open(&self, reads: &Path) -> Result<Source> {
        match (self.literal, self.tags.copy_comment) {
            (true, _) => Ok(literal("query", reads)),
            (_, true) => Source::new(Source::reader(reads)?.with_comments()),
            (_, false) => Source::open(reads, None),
        }
    }

    fn report(
        &self,
        delivery: &Delivery,
        aligner: &Aligner,
        reference: &Reference,
        circular: &[usize],
    ) -> Result<Report> {
        let records =
            (0..reference.len()).map(|it| (reference.name(it), reference.letters(it).len()));
        let report = delivery.report(aligner.scoring()).references(records).mapped(true);
        let report = report.circular(circular.iter().map(|&it| reference.name(it)));
        let report = report.eqx(self.tags.eqx).read_group(self.tags.read_group.clone());
        let files: &[&Path] = if self.literal { &[] } else { &[&self.reads, &self.reference] };
        Ok(self.mapping.describe(provenance::describe(report, files, aligner)).build()?)
    }
}

fn literal(role: &str, letters: &Path) -> Source {
    Source::literal(role, letters.as_os_str().as_encoded_bytes())
}

/// The index, after a look at whether the format can name its records.
fn load(source: ReferenceSource, format: Format) -> Result<Index> {
    let (index, shared_name) = source.load()?;
    if !format.has_references() {
        shared_name.into_iter().for_each(warn);
        return Ok(index);
    }
    if let Some(message) = shared_name {
        return Err(Failure::Data(format!("{message}, which SAM forbids")));
    }
    let reference = index.reference();
    let warn_of_first = |is_affected: &dyn Fn(usize) -> bool, message| {
        if let Some(record) = (0..reference.len()).find(|&record| is_affected(record)) {
            warn(format_args!("record '{}': {message}", reference.name(record).escape_ascii()));
        }
    };
    warn_of_first(
        &|it| reference.letters(it).is_empty(),
        "a target without letters is left out of SAM",
    );
    warn_of_first(
        &|it| !is_standard_reference_name(reference.name(it)),
        "the SAM specification excludes this reference name; samtools reads it, Picard does not",
    );
    Ok(index)
}

fn learn(
    mapper: &Mapper<'_>,
    sample: &[Vec<[Record; 2]>],
    recorder: &Recorder<'_>,
) -> Result<InsertSize> {
    let pairs: Vec<_> = sample.iter().flatten().map(|pair| pair.each_ref().map(read)).collect();
    let learned = InsertSize::learn(mapper, &pairs)
        .map_err(|error| recorder.locate(error, &sample.concat()))?;
    if learned.is_none() && !pairs.is_empty() {
        warn(
            "too few of the first pairs map surely to learn their insert size, so mates that face \
             each other within 1,000 bases are proper; --insert-size sets it",
        );
    }
    Ok(learned.unwrap_or_default())
}
