//! A reference that is ready for reads.

use std::path::Path;

use hirsch_align::{Aligner, Alphabet};
use hirsch_fastx::Record;
use hirsch_map::{Index, InsertSize, Mapper, PairMapper, Reference};
use hirsch_report::internal::ReadCounts;
use hirsch_report::{Format, ReadGroup, ReportBuilder};

use super::long_indels::LongIndels;
use super::records::{Recorder, Warnings, read};
use super::tally::Tally;
use super::{MapOptions, circular, fragments};
use crate::command::chunks::{Load, chunks};
use crate::command::detail::has_evalues;
use crate::delivery::Delivery;
use crate::failure::{Failure, Result};
use crate::input::{ReferenceSource, Source, check_references};
use crate::options::ShardOptions;
use crate::provenance;
use crate::status::{Status, warn};

/// The insert size is learned from at most this many chunks, which are held meanwhile.
const SAMPLED_CHUNKS: usize = 16;

/// The letters of short reads that one core maps in a second, to the order of magnitude.
const LETTERS_PER_SECOND: f64 = 1e7;

pub(super) struct Genome<'a> {
    options: &'a MapOptions,
    index: &'a Index,
    aligner: Aligner,
    mapper: Mapper<'a>,
    circular: Vec<usize>,
    has_evalues: bool,
    /// `None` if gaps are affine. A batch shares it, and so warns once.
    long_indels: Option<LongIndels>,
}

/// What goes into one report.
pub(super) struct Reads<'a> {
    pub reads: Source,
    pub mates: Option<Source>,
    /// Those of the reads and of the reference, unless they are literal.
    pub files: &'a [&'a Path],
    pub group: Option<ReadGroup>,
    pub shard: ShardOptions,
}

impl<'a> Genome<'a> {
    pub(super) fn prepare(
        options: &'a MapOptions,
        index: &'a Index,
        aligner: Aligner,
        format: Format,
    ) -> Result<Self> {
        let circular = circular::records(&options.mapping.circular, index.reference())?;
        let mapper = Mapper::new(index, aligner.clone()).map_err(Failure::usage)?;
        let mapper = options.mapping.apply(mapper).with_circular(circular.clone());
        let has_evalues = format == Format::Blast6 && has_evalues(&aligner);
        let long_indels = (aligner.scoring().gap_open() == 0).then(LongIndels::default);
        Ok(Self { options, index, aligner, mapper, circular, has_evalues, long_indels })
    }

    /// Writes one report.
    pub(super) fn map(&self, reads: Reads<'_>, mut delivery: Delivery) -> Result<ReadCounts> {
        let Self { options, index, aligner, mapper, .. } = self;
        let Reads { reads, mates, files, group, shard } = reads;
        let own_groups = [&reads].into_iter().chain(&mates).flat_map(Source::read_groups).cloned();
        let report = self.report(&delivery, files).input_read_groups(own_groups);
        let lacks_group = group.is_none() && delivery.format.has_references();
        let report = report.read_group(group).build()?;
        let letters = shard.share(reads.letters()).times(if mates.is_some() { 2.0 } else { 1.0 });
        let recorder = Recorder {
            index,
            origins: [&reads, mates.as_ref().unwrap_or(&reads)].map(|it| it.origin().clone()),
            joins_names: delivery.format.has_references(),
            has_evalues: self.has_evalues,
            bar: delivery.status.progress_in("bases to map", letters, LETTERS_PER_SECOND),
            tally: Tally::default(),
            long_indels: self.long_indels.as_ref(),
            copies_comments: options.tags.copy_comment,
            lacks_group,
            warnings: Warnings::default(),
            aligner: aligner.clone(),
        };
        let summarise = |status: Status, insert| {
            let (work, scoring) = (recorder.tally.describe(insert), recorder.aligner.scoring());
            status.summarise(&work, Alphabet::Dna, scoring, options.run.simd);
        };
        if mates.is_none() && !options.pairs.interleaved && !fragments::has_pairs(&reads) {
            delivery.run(
                &report,
                chunks(shard.select(reads), |read| Load {
                    results: 1,
                    letters: read.sequence().len(),
                }),
                |chunk, batch| recorder.singles(mapper, &chunk, batch),
                |status, _| summarise(status, None),
            )?;
            return Ok(recorder.tally.counts(false));
        }
        let mut pairs = fragments::pairs(reads, mates);
        let load = |[a, b]: &[Record; 2]| Load {
            results: 2,
            letters: a.sequence().len() + b.sequence().len(),
        };
        let sample = chunks(&mut pairs, load).take(SAMPLED_CHUNKS).collect::<Result<Vec<_>>>()?;
        let insert =
            options.pairs.insert_size.map_or_else(|| learn(mapper, &sample, &recorder), Ok)?;
        let mapper = PairMapper::new(mapper.clone(), insert);
        delivery.run(
            &report,
            chunks(shard.select(sample.into_iter().flatten().map(Ok).chain(pairs)), load),
            |chunk, batch| recorder.pairs(&mapper, &chunk, batch),
            |status, _| summarise(status, Some(insert)),
        )?;
        Ok(recorder.tally.counts(true))
    }

    fn report(&self, delivery: &Delivery, files: &[&Path]) -> ReportBuilder {
        let reference = self.index.reference();
        let report =
            delivery.report(self.aligner.scoring()).references(lengths(reference)).mapped(true);
        let report = report.circular(self.circular.iter().map(|&it| reference.name(it)));
        let report =
            provenance::describe(report.eqx(self.options.tags.cigar.eqx), files, &self.aligner);
        self.options.mapping.describe(report)
    }
}

/// The index, after a look at whether the format can name its records.
pub(super) fn load(source: ReferenceSource, format: Format) -> Result<Index> {
    let (index, shared_name) = source.load()?;
    if !format.has_references() {
        shared_name.into_iter().for_each(warn);
        return Ok(index);
    }
    let reference = index.reference();
    let place = |record| format!("record '{}'", reference.name(record).escape_ascii());
    check_references(lengths(reference), shared_name, place)?;
    Ok(index)
}

/// Each record's name and number of letters.
fn lengths(reference: &Reference) -> impl Iterator<Item = (&[u8], usize)> + Clone {
    (0..reference.len()).map(|it| (reference.name(it), reference.letters(it).len()))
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
        warn(format_args!(
            "{}: too few of the first pairs map surely to learn their insert size, so mates that \
             face each other within 1,000 bases are proper; --insert-size sets it",
            recorder.origins[0]
        ));
    }
    Ok(learned.unwrap_or_default())
}
