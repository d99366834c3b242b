//! From mapped reads to a report's records.

use std::borrow::Cow;
use std::sync::Once;

use hirsch_fastx::Record;
use hirsch_map::{Mapping, PairMapping};
use hirsch_report::internal::{has_read_group, is_all_tags};
use hirsch_report::{Batch, Entry, MappedRead, Report, Supplement};

use super::chunk::MappedChunk;
use super::pieces::Pieces;
use super::run::{LaneInfo, MappingRun};
use super::tally::proof;
use crate::input::shared_mate_name;
use crate::{Error, ReportOptions, Result, WarningKind};

/// What a [`MappedRead`] borrows. It is refilled for each read.
#[derive(Default)]
struct Records<'a> {
    records: Vec<hirsch_report::Record<'a>>,
    whole_scores: Vec<Option<i64>>,
    supplementary: Vec<Supplement<'a>>,
    partners: Vec<Option<usize>>,
}

/// Renders the chunks of one job.
pub(super) struct RecordBuilder<'a> {
    run: &'a MappingRun<'a>,
    /// Whether the format is SAM or BAM.
    is_sam: bool,
    has_evalues: bool,
    copies_comments: bool,
    /// Whether the format has read groups, and the options give none.
    lacks_group: bool,
    comment_warning: Once,
    group_warning: Once,
}

impl<'run> RecordBuilder<'run> {
    pub(super) fn new(
        run: &'run MappingRun<'run>,
        options: &ReportOptions,
        copies_comments: bool,
    ) -> Self {
        let is_sam = options.format().has_references();
        Self {
            run,
            is_sam,
            has_evalues: run.mapper.shows_evalues(options, &run.runner),
            copies_comments,
            lacks_group: is_sam && options.read_group.is_none(),
            comment_warning: Once::new(),
            group_warning: Once::new(),
        }
    }

    pub(super) fn render<'r>(
        &self,
        lane: &LaneInfo,
        chunk: &MappedChunk,
        report: &'r Report,
    ) -> Result<Batch<'r>> {
        let mut batch = report.batch().with_read_group(lane.read_group.clone());
        match chunk {
            MappedChunk::Singles(reads, mappings) => {
                self.singles(lane, reads, mappings, &mut batch)
            }
            MappedChunk::Pairs(pairs, mappings) => self.pairs(lane, pairs, mappings, &mut batch),
        }?;
        Ok(batch)
    }

    fn singles(
        &self,
        lane: &LaneInfo,
        reads: &[Record],
        mappings: &[Mapping],
        batch: &mut Batch<'_>,
    ) -> Result<()> {
        let pieces = self.pieces(mappings.iter());
        let mut records = Records::default();
        for (index, (read, mapping)) in reads.iter().zip(mappings).enumerate() {
            self.run.warn_if_paired(read, lane);
            let query = read_entry(read.name(), read);
            self.refill(&mut records, query, &pieces, index);
            let added =
                batch.read(&self.mapped(self.comment(read, lane, 0), query, &records, mapping));
            added.map_err(|error| Error::at(lane.origins[0].place(read), error))?;
        }
        Ok(())
    }

    fn pairs(
        &self,
        lane: &LaneInfo,
        pairs: &[[Record; 2]],
        mappings: &[PairMapping],
        batch: &mut Batch<'_>,
    ) -> Result<()> {
        let pieces = self.pieces(mappings.iter().flat_map(|pair| &pair.mates));
        let names: Vec<_> = pairs.iter().map(|pair| self.names(pair)).collect();
        let mut records: [Records<'_>; 2] = Default::default();
        for (index, (pair, mapping)) in pairs.iter().zip(mappings).enumerate() {
            let query = |mate: usize| read_entry(&names[index][mate], &pair[mate]);
            for mate in [0, 1] {
                let [own, other] = [mate, 1 - mate].map(|mate| 2 * index + mate);
                self.refill(&mut records[mate], query(mate), &pieces, own);
                records[mate].partners = pieces.partners([own, other], &mapping.partners[mate]);
            }
            let mapped = |mate: usize| {
                let comment = self.comment(&pair[mate], lane, mate);
                self.mapped(comment, query(mate), &records[mate], &mapping.mates[mate])
            };
            let added = batch.pair([&mapped(0), &mapped(1)], mapping.is_proper);
            added.map_err(|error| Error::at(lane.origins[0].place(&pair[0]), error))?;
        }
        Ok(())
    }

    /// SAM gives mates one name, and tells them apart by flags. Other formats need two names.
    fn names<'a>(&self, [first, second]: &'a [Record; 2]) -> [Cow<'a, [u8]>; 2] {
        match shared_mate_name(first, second) {
            Some(name) if self.is_sam => [name.clone(), name],
            Some(name) if first.name() == second.name() => {
                [b"/1", b"/2"].map(|number| [&name[..], number].concat().into())
            }
            _ => [first, second].map(|read| read.name().into()),
        }
    }

    fn pieces<'a>(&'a self, mappings: impl Iterator<Item = &'a Mapping>) -> Pieces<'a> {
        let mapper = self.run.mapper;
        Pieces::of(mappings, mapper.reference(), mapper.mapper().aligner().scoring())
    }

    /// Sets `all` to the records of the chunk's read with this `index`.
    fn refill<'a>(
        &self,
        all: &mut Records<'a>,
        query: Entry<'a>,
        pieces: &'a Pieces<'a>,
        index: usize,
    ) {
        let (reference, aligner) =
            (self.run.mapper.reference(), self.run.mapper.mapper().aligner());
        let encoded =
            self.has_evalues.then(|| aligner.scoring().encode(query.letters).ok()).flatten();
        all.records.clear();
        all.whole_scores.clear();
        all.supplementary.clear();
        for piece in pieces.of_read(index) {
            let record = hirsch_report::Record::new(query, pieces.target(piece), &piece.alignment);
            let record = record.with_significance(encoded.as_ref().and_then(|read| {
                let (letters, records) = (reference.total_letters(), reference.len());
                aligner.significance(piece.alignment.score, read, letters, records)
            }));
            if let Some(quality) = piece.part_quality {
                let mut part = Supplement::new(record, quality);
                part.whole_score = piece.whole_score;
                all.supplementary.push(part);
            } else {
                all.records.push(record);
                all.whole_scores.push(piece.whole_score);
            }
        }
    }

    fn mapped<'a>(
        &self,
        comment: &'a [u8],
        query: Entry<'a>,
        Records { records, whole_scores, supplementary, partners }: &'a Records<'a>,
        mapping: &Mapping,
    ) -> MappedRead<'a> {
        let mut mapped = MappedRead::new(query, records, mapping.upper_bound);
        (mapped.quality, mapped.runner_up) = (mapping.quality, mapping.runner_up);
        (mapped.whole_scores, mapped.supplementary) = (whole_scores, supplementary);
        mapped.proof = proof(mapping);
        mapped.partners = partners;
        mapped.numbers_hits = self.run.mapper.options.has_secondaries();
        mapped.comment = comment;
        mapped
    }

    /// The text whose tags go into a read's records. Tags from BAM input always go into SAM and
    /// BAM. `mate` is 0 for a first read, and 1 for a second.
    fn comment<'a>(&self, read: &'a Record, lane: &LaneInfo, mate: usize) -> &'a [u8] {
        let (comment, origin) = (read.comment(), &lane.origins[mate]);
        if !self.copies_comments {
            return if self.is_sam { comment } else { &[] };
        }
        let warn_once = |warning: &Once, is_due: &dyn Fn() -> bool, message: &str| {
            if !warning.is_completed() && is_due() {
                let message = format!("{}: {message}", origin.place(read));
                warning.call_once(|| self.run.runner.warn(WarningKind::Input, message));
            }
        };
        warn_once(
            &self.comment_warning,
            &|| !origin.is_bam && !is_all_tags(comment),
            "--copy-comment leaves out what is no valid SAM tag, and tags that describe an \
             alignment, here and in any other read",
        );
        warn_once(
            &self.group_warning,
            &|| {
                self.lacks_group
                    && lane.read_group.is_none()
                    && !origin.is_bam
                    && has_read_group(comment)
            },
            "an RG tag is copied, but the header has no @RG line for it, which variant callers \
             need; -R gives one",
        );
        comment
    }
}

fn read_entry<'a>(name: &'a [u8], read: &'a Record) -> Entry<'a> {
    Entry::new(name, read.sequence())
        .with_quality(read.quality())
        .with_bam_flags(read.bam_flags())
        .with_description(read.comment())
}
