//! From chunks of reads to their records.

use std::borrow::Cow;
use std::sync::Once;

use hirsch_align::Aligner;
use hirsch_fastx::Record;
use hirsch_map::{Index, Mapper, Mapping, PairMapper, Read};
use hirsch_report::internal::{has_read_group, is_all_tags};
use hirsch_report::{Batch, Entry, MappedRead, Supplement};
use indicatif::ProgressBar;

use super::long_indels::LongIndels;
use super::pieces::{Piece, Pieces};
use super::tally::{Tally, proof};
use crate::failure::{Failure, Result};
use crate::input::{Origin, shared_name};
use crate::status::warn;

/// What a [`MappedRead`] borrows.
struct Records<'a> {
    records: Vec<hirsch_report::Record<'a>>,
    whole_scores: Vec<Option<i64>>,
    supplementary: Vec<Supplement<'a>>,
}

/// What all chunks of a run share.
pub(super) struct Recorder<'a> {
    pub index: &'a Index,
    pub aligner: Aligner,
    /// Those of the first reads, and of their mates.
    pub origins: [Origin; 2],
    /// Whether the format gives both reads of a pair one name.
    pub joins_names: bool,
    pub has_evalues: bool,
    pub bar: Option<ProgressBar>,
    pub tally: Tally,
    pub long_indels: Option<&'a LongIndels>,
    pub copies_comments: bool,
    /// Whether the format has read groups, and `-R` gives none.
    pub lacks_group: bool,
    pub warnings: Warnings,
}

/// Those that are given once in a run.
pub(super) struct Warnings {
    comment: Once,
    group: Once,
    lone_mate: Once,
}

impl Default for Warnings {
    fn default() -> Self {
        Self { comment: Once::new(), group: Once::new(), lone_mate: Once::new() }
    }
}

impl Recorder<'_> {
    pub(super) fn singles(
        &self,
        mapper: &Mapper<'_>,
        chunk: &[Record],
        batch: &mut Batch<'_>,
    ) -> Result<()> {
        let reads: Vec<_> = chunk.iter().map(read).collect();
        let mappings =
            mapper.map(&reads).map_err(|error| self.locate(error, chunk.as_chunks::<1>().0))?;
        for (read, mapping) in chunk.iter().zip(&mappings) {
            if read.mate().is_some() {
                self.warnings.lone_mate.call_once(|| {
                    warn(format_args!(
                        "{}: this read is flagged as paired, but the file does not start with \
                         pairs, so all are mapped singly",
                        self.origins[0].place(read)
                    ));
                });
            }
            let query = Entry::new(read.name(), read.sequence()).with_quality(read.quality());
            let pieces = self.pieces(mapping);
            let records = self.records(query, &pieces);
            let added = batch.read(&self.mapped(read, query, &records, mapping, 0));
            added.map_err(|error| Failure::at(self.origins[0].place(read), error))?;
        }
        self.count(&reads, mappings.iter());
        Ok(())
    }

    pub(super) fn pairs(
        &self,
        mapper: &PairMapper<'_>,
        chunk: &[[Record; 2]],
        batch: &mut Batch<'_>,
    ) -> Result<()> {
        let reads: Vec<_> = chunk.iter().map(|pair| pair.each_ref().map(read)).collect();
        let mappings = mapper.map(&reads).map_err(|error| self.locate(error, chunk))?;
        for (pair, mapping) in chunk.iter().zip(&mappings) {
            let names = self.names(pair);
            let queries = [0, 1].map(|it| {
                Entry::new(&names[it], pair[it].sequence()).with_quality(pair[it].quality())
            });
            let pieces = mapping.mates.each_ref().map(|mate| self.pieces(mate));
            let records = [0, 1].map(|it| self.records(queries[it], &pieces[it]));
            let mapped = [0, 1].map(|it| {
                self.mapped(&pair[it], queries[it], &records[it], &mapping.mates[it], it)
            });
            let added = batch.pair(mapped.each_ref(), mapping.is_proper);
            added.map_err(|error| Failure::at(self.origins[0].place(&pair[0]), error))?;
        }
        self.tally.add_proper_pairs(mappings.iter().filter(|pair| pair.is_proper).count());
        self.count(reads.as_flattened(), mappings.iter().flat_map(|pair| &pair.mates));
        Ok(())
    }

    /// SAM gives mates one name, and tells them apart by flags. Other formats need two names.
    fn names<'a>(&self, [first, second]: &'a [Record; 2]) -> [Cow<'a, [u8]>; 2] {
        match shared_name(first, second) {
            Some(name) if self.joins_names => [name.clone(), name],
            Some(name) if first.name() == second.name() => {
                [b"/1", b"/2"].map(|number| [&name[..], number].concat().into())
            }
            _ => [first, second].map(|read| read.name().into()),
        }
    }

    /// Finds the read that the mapper refused, for its file and line.
    pub(super) fn locate<const N: usize>(
        &self,
        error: hirsch_map::Error,
        fragments: &[[Record; N]],
    ) -> Failure {
        let mut reads = fragments.iter().flat_map(|reads| reads.iter().zip(&self.origins));
        let refusal =
            reads.find_map(|(read, origin)| origin.encode(read, self.aligner.scoring()).err());
        refusal.unwrap_or_else(|| Failure::at(&self.origins[0], error))
    }

    fn pieces<'a>(&self, mapping: &'a Mapping) -> Pieces<'a> {
        Pieces::of(mapping, self.index.reference(), self.aligner.scoring())
    }

    fn records<'a>(&'a self, query: Entry<'a>, pieces: &'a Pieces<'a>) -> Records<'a> {
        let reference = self.index.reference();
        let encoded =
            self.has_evalues.then(|| self.aligner.scoring().encode(query.letters).ok()).flatten();
        let record = |it: &'a Piece<'a>| {
            let target = Entry::new(reference.name(it.record), reference.letters(it.record));
            let record = hirsch_report::Record::new(query, target, &it.alignment);
            record.with_significance(encoded.as_ref().and_then(|read| {
                let (letters, records) = (reference.total_letters(), reference.len());
                self.aligner.significance(it.alignment.score, read, letters, records)
            }))
        };
        let part = |(piece, quality): &'a (Piece<'a>, u8)| {
            let mut part = Supplement::new(record(piece), *quality);
            part.whole_score = piece.whole_score;
            part
        };
        let whole_scores = pieces.places.iter().map(|piece| piece.whole_score);
        let is_cut = whole_scores.clone().any(|score| score.is_some());
        Records {
            records: pieces.places.iter().map(record).collect(),
            whole_scores: if is_cut { whole_scores.collect() } else { Vec::new() },
            supplementary: pieces.parts.iter().map(part).collect(),
        }
    }

    /// `mate` is 0 for a first read, and 1 for a second.
    fn mapped<'a>(
        &self,
        read: &'a Record,
        query: Entry<'a>,
        Records { records, whole_scores, supplementary }: &'a Records<'a>,
        mapping: &Mapping,
        mate: usize,
    ) -> MappedRead<'a> {
        let mut mapped = MappedRead::new(query, records, mapping.upper_bound);
        (mapped.quality, mapped.runner_up) = (mapping.quality, mapping.runner_up);
        (mapped.whole_scores, mapped.supplementary) = (whole_scores, supplementary);
        mapped.proof = proof(mapping);
        mapped.comment = self.comment(read, &self.origins[mate]);
        mapped
    }

    /// The text whose tags go into a read's records. Those of BAM go into SAM and BAM unasked.
    fn comment<'a>(&self, read: &'a Record, origin: &Origin) -> &'a [u8] {
        let comment = read.comment();
        if !self.copies_comments {
            return if self.joins_names { comment } else { &[] };
        }
        let warn_once = |warning: &Once, is_due: &dyn Fn() -> bool, message: &str| {
            if !warning.is_completed() && is_due() {
                warning.call_once(|| warn(format_args!("{}: {message}", origin.place(read))));
            }
        };
        warn_once(
            &self.warnings.comment,
            &|| !is_all_tags(comment),
            "--copy-comment leaves out what is no valid SAM tag, and tags that describe an \
             alignment, here and in any other read",
        );
        warn_once(
            &self.warnings.group,
            &|| self.lacks_group && !origin.is_bam && has_read_group(comment),
            "an RG tag is copied, but the header has no @RG line for it, which variant callers \
             need; -R gives one",
        );
        comment
    }

    /// Adds some reads to the summary, the warnings and the progress bar.
    fn count<'a>(
        &self,
        reads: &'a [Read<'a>],
        mappings: impl Iterator<Item = &'a Mapping> + Clone,
    ) {
        self.tally.add(mappings.clone());
        if let Some(long_indels) = self.long_indels {
            long_indels.watch(reads.iter().zip(mappings), self.index.reference());
        }
        if let Some(bar) = &self.bar {
            bar.inc(reads.iter().map(|read| read.letters.len() as u64).sum());
        }
    }
}

pub(super) fn read(record: &Record) -> Read<'_> {
    Read::new(record.name(), record.sequence())
}
