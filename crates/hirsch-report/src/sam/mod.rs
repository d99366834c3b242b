//! The `sam` and `bam` formats.

pub(crate) mod bgzf;
mod binary;
mod cigar;
mod copied;
mod differences;
mod header;
mod hits;
mod provenance;
mod read_group;
mod record;

use std::cmp::Reverse;
use std::io;

use noodles_sam::alignment::io::Write as _;

use self::cigar::Links;
pub use self::differences::edits;
use self::header::Header;
pub use self::header::is_standard_reference_name;
pub(crate) use self::header::{BY_COORDINATE, BY_QUERY};
pub(crate) use self::provenance::Provenance;
pub use self::read_group::ReadGroup;
use self::record::{Line, Pairing, is_placed};
use crate::buffers::Buffers;
use crate::mapped::{Rank, Role};
use crate::{Entry, Error, Format, MappedRead, Record};

#[derive(Debug)]
pub(crate) struct Sam {
    header: Header,
    binary: bool,
    eqx: bool,
}

/// Buffers that are used again for each record.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    links: Links,
    link_tag: Vec<u8>,
    line: LineScratch,
}

#[derive(Debug, Default)]
struct LineScratch {
    bases: Vec<u8>,
    md: Vec<u8>,
    /// The number of the reference that was last looked up.
    last_reference: usize,
    parsed: noodles_sam::Record,
    /// That of this batch, if it has its own.
    read_group: Option<ReadGroup>,
}

impl Scratch {
    pub(crate) fn set_read_group(&mut self, read_group: Option<ReadGroup>) {
        self.line.read_group = read_group;
    }
}

impl Sam {
    pub(crate) fn new(
        format: Format,
        references: Vec<(Vec<u8>, usize)>,
        circular: Vec<Vec<u8>>,
        provenance: Provenance,
        eqx: bool,
    ) -> Result<Self, Error> {
        let header = Header::new(references, circular, provenance)?;
        Ok(Self { header, binary: format == Format::Bam, eqx })
    }

    pub(crate) fn header(&self, order: &str) -> Vec<u8> {
        let header = if self.binary { self.header.binary(order) } else { self.header.text(order) };
        self.pack(header, &Buffers::default())
    }

    /// Appends the records of one query: its alignments, or one unmapped record.
    pub(crate) fn query(
        &self,
        query: &Entry<'_>,
        records: &[Record<'_>],
        scratch: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let placed = records.iter().enumerate().filter(|(_, record)| is_placed(record));
        let best = placed.clone().min_by_key(|(_, record)| Reverse(record.alignment.score));
        let alone =
            Line { query, record: None, rank: Rank::ALONE, pair: None, links: &[], hit: None };
        let scratch = &mut scratch.line;
        let Some((primary, _)) = best else { return self.line(alone, scratch, out) };
        for (index, record) in placed {
            let role = if index == primary { Role::Primary } else { Role::Secondary };
            let rank = Rank { role, ..Rank::ALONE };
            self.line(Line { record: Some(record), rank, ..alone }, scratch, out)?;
        }
        Ok(())
    }

    /// Appends the records of a read that has no mate.
    pub(crate) fn read(
        &self,
        read: &MappedRead<'_>,
        scratch: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.segment(read, None, &[], scratch, out)
    }

    /// Appends the records of both reads of a pair.
    pub(crate) fn pair(
        &self,
        reads: [&MappedRead<'_>; 2],
        is_proper: bool,
        scratch: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let primaries = reads.map(|read| read.records.iter().find(|record| is_placed(record)));
        let numbers = if reads[0].numbers_hits { hits::numbers(reads) } else { Default::default() };
        for (own, mate) in [(0, 1), (1, 0)] {
            let pair = Pairing {
                is_first: own == 0,
                is_proper: is_proper && primaries.iter().all(Option::is_some),
                own: primaries[own],
                mate: primaries[mate],
                mate_mapq: reads[mate].quality,
            };
            self.segment(reads[own], Some((pair, reads[mate])), &numbers[own], scratch, out)?;
        }
        Ok(())
    }

    /// For BAM, compresses the bytes into whole BGZF blocks, which can be concatenated with others.
    /// SAM is left as it is.
    pub(crate) fn pack(&self, bytes: Vec<u8>, buffers: &Buffers) -> Vec<u8> {
        if !self.binary {
            return bytes;
        }
        let mut blocks = buffers.take();
        bgzf::compress(&bytes, &mut blocks);
        buffers.give_back(bytes);
        blocks
    }

    /// For BAM, the empty block that marks the end.
    pub(crate) fn footer(&self) -> Vec<u8> {
        if self.binary { bgzf::end_marker() } else { Vec::new() }
    }

    /// The group that records get in place of their input's: their batch's, or else the report's.
    fn read_group<'a>(&'a self, of_batch: &'a Option<ReadGroup>) -> Option<&'a ReadGroup> {
        of_batch.as_ref().or(self.header.provenance.given_group.as_ref())
    }

    /// Appends a read's records. `numbers` has the `HI` of each, unless they just count up.
    fn segment(
        &self,
        read: &MappedRead<'_>,
        mate: Option<(Pairing<'_>, &MappedRead<'_>)>,
        numbers: &[usize],
        scratch: &mut Scratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (Scratch { links, link_tag, line: scratch }, query) = (scratch, &read.query);
        let (rank, pair) = (Rank { read: Some(read), ..Rank::ALONE }, mate.map(|mate| mate.0));
        let unmapped = Line { query, record: None, rank, pair, links: &[], hit: None };
        if !read.records.iter().any(is_placed) {
            return self.line(unmapped, scratch, out);
        }
        // Most reads have one record, which needs no ranking.
        if let ([record], [], false) = (read.records, read.supplementary, read.numbers_hits) {
            let rank = Rank { whole_score: read.whole_scores.first().copied().flatten(), ..rank };
            return self.line(Line { record: Some(record), rank, ..unmapped }, scratch, out);
        }
        let (ranked, is_split) = (read.ranked(is_placed), !read.supplementary.is_empty());
        let parts = ranked.clone().take_while(|(_, rank)| is_split && rank.role != Role::Secondary);
        links.refill(parts.map(|(record, rank)| (record, rank.mapq())), self.eqx);
        let (count, mut index) =
            (read.records.iter().filter(|record| is_placed(record)).count(), 0);
        ranked.enumerate().try_for_each(|(part, (record, rank))| {
            links.write(part, link_tag);
            let mut line = Line { record: Some(record), rank, links: link_tag, ..unmapped };
            if rank.role == Role::Secondary {
                index += 1;
                line.pair =
                    mate.map(|(pair, mate)| hits::secondary_pairing(pair, [read, mate], index));
            }
            let number = numbers.get(index).map_or(index + 1, |&number| number);
            line.hit = read.numbers_hits.then_some([count, number]);
            self.line(line, scratch, out)
        })
    }

    /// Appends one record. After an error, `out` is as it was.
    fn line(
        &self,
        line: Line<'_>,
        scratch: &mut LineScratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (start, provenance) = (out.len(), &self.header.provenance);
        if !self.binary || binary::encode(self, &line, scratch, out).is_none() {
            out.truncate(start);
            self.line_as_text(line, scratch, out)?;
        }
        let has_group = self.read_group(&scratch.read_group).is_some();
        if self.binary {
            line.copy_tags(provenance, has_group, |tag| tag.encode(out));
            let too_large = || Error::Field("a record of over 4 GiB".into());
            return binary::set_length(&mut out[start..])
                .ok_or_else(too_large)
                .inspect_err(|_| out.truncate(start));
        }
        line.copy_tags(provenance, has_group, |tag| tag.write(out));
        out.push(b'\n');
        Ok(())
    }

    /// Appends a record up to its copied tags, by way of SAM, which noodles encodes for BAM.
    fn line_as_text(
        &self,
        line: Line<'_>,
        scratch: &mut LineScratch,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if let Some(record) = line.record {
            self.header.find(record.target.name, &mut scratch.last_reference)?;
        }
        let start = out.len();
        let read_group = self.read_group(&scratch.read_group);
        let mut written = line.write(self.eqx, read_group, &mut scratch.md, out);
        if self.binary && written.is_ok() {
            let encoded = self.encode(start, &mut scratch.parsed, out);
            written = encoded.map_err(|error| Error::Field(format!("this record ({error})")));
        }
        written.inspect_err(|_| out.truncate(start))
    }

    /// Replaces the line at `start`, the last one, by its binary form.
    fn encode(
        &self,
        start: usize,
        parsed: &mut noodles_sam::Record,
        out: &mut Vec<u8>,
    ) -> io::Result<()> {
        noodles_sam::io::Reader::new(&out[start..]).read_record(parsed)?;
        out.truncate(start);
        noodles_bam::io::Writer::from(out).write_alignment_record(self.header.dictionary(), parsed)
    }
}
