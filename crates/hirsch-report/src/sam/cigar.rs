//! The `CIGAR` field, and the `SA` tag that links the parts of a read.

use std::ops::Range;

use super::differences::{differences, push_bases};
use crate::{Error, Record, field};

/// The most CIGAR runs in an `SA` entry. A longer CIGAR is summarised, because each part of a long
/// read would otherwise repeat those of all the others.
const MAX_LINKED_RUNS: usize = 32;

/// The most entries in one `SA`. Without a limit, a read's output grows with the square of its
/// parts.
const MAX_LINKS: usize = 100;

/// The longest CIGAR operation. BAM has 28 bits for its length, and samtools enforces that in SAM
/// too.
const MAX_OPERATION: usize = (1 << 28) - 1;

/// Refuses a record whose CIGAR has an operation that is too long.
pub(super) fn check_lengths(record: &Record<'_>, eqx: bool) -> Result<(), Error> {
    let cigar = &record.alignment.cigar;
    if record.query.letters.len().max(record.alignment.target.len()) <= MAX_OPERATION {
        return Ok(());
    }
    let length = |(_, length)| length;
    let longest = if eqx {
        cigar.runs().map(length).max()
    } else {
        field::merged_runs(cigar).map(length).max()
    };
    match longest.into_iter().chain(clips(record)).any(|length| length > MAX_OPERATION) {
        true => Err(Error::Field("a CIGAR operation of 2^28 letters or more; paf can".into())),
        false => Ok(()),
    }
}

/// The numbers of query letters that are clipped before and after the alignment, along the forward
/// target.
pub(super) fn clips(record: &Record<'_>) -> [usize; 2] {
    let aligned = &record.alignment.query;
    let (before, after) = (aligned.start, record.query.letters.len() - aligned.end);
    if record.is_reverse() { [after, before] } else { [before, after] }
}

/// Writes the CIGAR with its clips. `clip` is `S` for soft clips or `H` for hard ones.
pub(super) fn clipped(record: &Record<'_>, clip: u8, eqx: bool, out: &mut Vec<u8>) {
    let [left, right] = clips(record);
    run(left, clip, out);
    field::sam_cigar(&record.alignment.cigar, eqx, out);
    run(right, clip, out);
}

/// Writes a short CIGAR that has the record's clips and aligned lengths, but at most one gap.
fn summarised(record: &Record<'_>, out: &mut Vec<u8>) {
    let (query, target) = (record.alignment.query.len(), record.alignment.target.len());
    let ([left, right], paired) = (clips(record), query.min(target));
    let lengths = [left, paired, query - paired, target - paired, right];
    lengths.into_iter().zip(b"SMIDS").for_each(|(length, &symbol)| run(length, symbol, out));
}

fn run(length: usize, symbol: u8, out: &mut Vec<u8>) {
    if length > 0 {
        field::run(length, symbol, out);
    }
}

/// The entries of `SA` for all parts of one read. Each part's tag has those of the others.
#[derive(Debug, Default)]
pub(super) struct Links {
    text: Vec<u8>,
    /// The range of each part's entry in `text`: the primary first, then the supplementary ones.
    entries: Vec<Range<usize>>,
    /// Where in the read each part starts.
    starts: Vec<usize>,
    /// The supplementary parts in their order along the read, if there are too many to list.
    along_read: Vec<usize>,
    bases: Vec<u8>,
    md: Vec<u8>,
}

impl Links {
    /// Takes a read's parts, the primary first, each with its mapping quality.
    pub(super) fn refill<'a>(
        &mut self,
        parts: impl Iterator<Item = (&'a Record<'a>, u8)>,
        eqx: bool,
    ) {
        self.text.clear();
        self.entries.clear();
        self.starts.clear();
        self.along_read.clear();
        parts.for_each(|(record, mapq)| self.push(record, mapq, eqx));
        if self.entries.len() > MAX_LINKS + 1 {
            self.along_read.extend(1..self.entries.len());
            self.along_read.sort_unstable_by_key(|&part| (self.starts[part], part));
        }
    }

    fn push(&mut self, record: &Record<'_>, mapq: u8, eqx: bool) {
        let (Record { query, target, alignment, .. }, out) = (record, &mut self.text);
        self.bases.clear();
        push_bases(&query.letters[alignment.query.clone()], record.is_reverse(), &mut self.bases);
        let edits =
            differences(&alignment.cigar, &self.bases, record.target_letters(), &mut self.md);

        let start = out.len();
        out.extend_from_slice(target.name);
        out.push(b',');
        field::run(alignment.target.start + 1, b',', out);
        out.extend([record.strand()[0], b',']);
        match alignment.cigar.runs().len() {
            ..=MAX_LINKED_RUNS => clipped(record, b'S', eqx, out),
            _ => summarised(record, out),
        }
        out.push(b',');
        field::run(mapq.into(), b',', out);
        field::run(edits, b';', out);
        self.entries.push(start..out.len());
        self.starts.push(alignment.query.start);
    }

    /// Sets `tag` to the value of one part's `SA`, which is empty if there is no such part.
    pub(super) fn write(&self, own: usize, tag: &mut Vec<u8>) {
        tag.clear();
        let Some(&start) = self.starts.get(own) else { return };
        let mut add = |part: usize| tag.extend_from_slice(&self.text[self.entries[part].clone()]);
        if self.along_read.is_empty() {
            return (0..self.entries.len()).filter(|&part| part != own).for_each(add);
        }
        // There are too many parts, so list those nearest along the read. A supplementary part is
        // itself among them, and lists the primary in place of itself.
        if own != 0 {
            add(0);
        }
        let rank =
            self.along_read.partition_point(|&part| (self.starts[part], part) < (start, own));
        let first = rank.saturating_sub(MAX_LINKS / 2).min(self.along_read.len() - MAX_LINKS);
        let neighbours = self.along_read[first..][..MAX_LINKS].iter().copied();
        neighbours.filter(|&part| part != own).for_each(add);
    }
}

#[cfg(test)]
mod tests {
    use hirsch_align::{Alignment, Op};

    use super::*;
    use crate::Entry;

    #[test]
    fn no_operation_or_clip_may_reach_two_to_the_28th() {
        // Zeroed pages that are never touched take no memory, so this huge sequence is cheap.
        let letters = vec![0; MAX_OPERATION + 2];
        let is_accepted = |runs: &[(Op, usize)], length: usize, eqx: bool| {
            let mut alignment = Alignment::default();
            alignment.cigar = runs.iter().copied().collect();
            let deleted = alignment.cigar.count(Op::Deletion);
            alignment.target = 0..alignment.cigar.columns();
            alignment.query = 0..alignment.cigar.columns() - deleted;
            let query = Entry::new(b"q", &letters[..length]);
            check_lengths(&Record::new(query, query, &alignment), eqx).is_ok()
        };
        for (long, fits) in [(MAX_OPERATION, true), (MAX_OPERATION + 1, false)] {
            assert_eq!(is_accepted(&[(Op::Match, 1), (Op::Deletion, long)], 1, false), fits);
            assert_eq!(is_accepted(&[(Op::Match, 1)], long + 1, false), fits);
            let paired = [(Op::Match, long - 1), (Op::Mismatch, 1)];
            assert_eq!([false, true].map(|eqx| is_accepted(&paired, long, eqx)), [fits, true]);
        }
    }
}
