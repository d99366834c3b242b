//! The usual record of BAM, encoded directly, as in section 4.2 of the SAM specification.
//!
//! Any other record is written as a line of SAM, which noodles parses and encodes: one with a
//! CIGAR for the `CG` tag, and one that is refused. Both ways give the same bytes.

use std::ops::Range;

use hirsch_align::Op;

use super::cigar::{check_lengths, clipped, clips};
use super::differences::push_bases;
use super::record::{Line, check_name};
use super::{LineScratch, Sam};
use crate::{Record, field};

/// The bytes of a record before the read's name.
const FIXED_BYTES: usize = 36;

/// The bin of a record without a position.
const UNPLACED_BIN: u16 = 4680;

/// The codes of the clips in a CIGAR.
const SOFT_CLIP: u32 = 4;
const HARD_CLIP: u32 = 5;

/// The byte of a missing quality.
const NO_QUALITY: u8 = 0xff;

/// The four bits of each normalised base.
static BASE_CODES: [u8; 256] = {
    let (bases, mut codes, mut code) = (b"=ACMGRSVTWYHKDBN", [0; 256], 0);
    while code < bases.len() {
        codes[bases[code] as usize] = code as u8;
        code += 1;
    }
    codes
};

/// Appends a record up to its copied tags, or returns `None` if it is not a usual one. `out` may
/// then end in a part of it.
pub(super) fn encode(
    sam: &Sam,
    line: &Line<'_>,
    scratch: &mut LineScratch,
    out: &mut Vec<u8>,
) -> Option<()> {
    let (name, (letters, quality)) = (line.query.name, line.kept_letters().ok()?);
    // SAM cannot tell a single quality of `*` from none.
    if quality == b"*" {
        return None;
    }
    check_name(name).ok()?;
    line.record.map(|record| check_lengths(record, sam.eqx)).transpose().ok()?;

    let start = out.len();
    out.extend_from_slice(&[0; FIXED_BYTES]);
    out.extend_from_slice(name);
    out.push(0);
    let clip = if line.is_supplementary() { HARD_CLIP } else { SOFT_CLIP };
    let operations = line.record.map_or(0, |record| cigar(record, clip, sam.eqx, out));
    scratch.bases.clear();
    push_bases(letters, line.is_reverse(), &mut scratch.bases);
    pack_bases(&scratch.bases, out);
    // No quality is below `!`, so the bytes of a word borrow nothing from each other.
    let scores = |qualities: u64| qualities.wrapping_sub(field::spread(b'!'));
    match quality {
        [] => out.resize(out.len() + letters.len(), NO_QUALITY),
        _ if line.is_reverse() => field::reversed(quality, scores, out),
        _ => out.extend(quality.iter().map(|quality| quality.wrapping_sub(b'!'))),
    }
    tags(sam, line, scratch, out)?;

    let mut place = |record: Option<&Record<'_>>| {
        let Some(Record { target, alignment, .. }) = record else { return Some([-1, -1]) };
        let reference = sam.header.find(target.name, &mut scratch.last_reference).ok()?;
        Some([i32::try_from(reference).ok()?, i32::try_from(alignment.target.start).ok()?])
    };
    let ([reference, position], mate) = (place(line.place())?, place(line.mate_place())?);
    let bin = match (line.record, line.place()) {
        (Some(record), _) => bin(&record.alignment.target),
        (None, Some(mate)) => bin(&(mate.alignment.target.start..mate.alignment.target.start + 1)),
        (None, None) => UNPLACED_BIN,
    };
    let ([bin_low, bin_high], flags) = (bin.to_le_bytes(), line.flags().to_le_bytes());
    let operations = u16::try_from(operations).ok()?.to_le_bytes();
    let fixed = [
        reference.to_le_bytes(),
        position.to_le_bytes(),
        [name.len() as u8 + 1, line.mapq(), bin_low, bin_high],
        [operations[0], operations[1], flags[0], flags[1]],
        u32::try_from(letters.len()).ok()?.to_le_bytes(),
        mate[0].to_le_bytes(),
        mate[1].to_le_bytes(),
        i32::try_from(line.template_length().unwrap_or(0)).ok()?.to_le_bytes(),
    ];
    out[start..][size_of::<u32>()..FIXED_BYTES].copy_from_slice(fixed.as_flattened());
    set_length(&mut out[start..])
}

/// Writes the length that a record starts with, if that can hold it.
pub(super) fn set_length(record: &mut [u8]) -> Option<()> {
    let (length, rest) = record.split_first_chunk_mut()?;
    *length = u32::try_from(rest.len()).ok()?.to_le_bytes();
    Some(())
}

/// Appends the CIGAR with its clips, and returns its number of operations.
fn cigar(record: &Record<'_>, clip: u32, eqx: bool, out: &mut Vec<u8>) -> usize {
    let ([left, right], cigar, start) = (clips(record), &record.alignment.cigar, out.len());
    let code = |op| match op {
        Op::Match if !eqx => 0,
        Op::Insertion => 1,
        Op::Deletion => 2,
        Op::Match => 7,
        Op::Mismatch => 8,
    };
    let mut push = |code: u32, length: usize| {
        if length > 0 {
            out.extend_from_slice(&((length as u32) << 4 | code).to_le_bytes());
        }
    };
    push(clip, left);
    match eqx {
        true => cigar.runs().for_each(|(op, length)| push(code(op), length)),
        false => field::merged_runs(cigar).for_each(|(op, length)| push(code(op), length)),
    }
    push(clip, right);
    (out.len() - start) / size_of::<u32>()
}

/// Appends normalised bases, two to a byte.
fn pack_bases(bases: &[u8], out: &mut Vec<u8>) {
    let code = |base: u8| BASE_CODES[usize::from(base)];
    let (pairs, last) = bases.as_chunks();
    out.extend(pairs.iter().map(|&[high, low]| code(high) << 4 | code(low)));
    out.extend(last.iter().map(|&high| code(high) << 4));
}

/// Appends hirsch's own tags, in the order of [`Line::write`].
fn tags(sam: &Sam, line: &Line<'_>, scratch: &mut LineScratch, out: &mut Vec<u8>) -> Option<()> {
    let LineScratch { bases, md, read_group, .. } = scratch;
    if let Some(record) = line.record {
        let edits = line.differences(record, bases, md);
        integer_tag(*b"AS", record.alignment.score, out)?;
        integer_tag(*b"NM", edits as i64, out)?;
        text_tag(*b"MD", md, out)?;
    }
    for (tag, score) in line.integer_tags() {
        integer_tag(*tag.as_bytes().first_chunk()?, score, out)?;
    }
    if !line.links.is_empty() {
        text_tag(*b"SA", line.links, out)?;
    }
    if let Some((mate, mapq)) = line.pair.and_then(|pair| Some((pair.mate?, pair.mate_mapq))) {
        out.extend_from_slice(b"MCZ");
        clipped(mate, b'S', sam.eqx, out);
        out.push(0);
        integer_tag(*b"MQ", mapq.into(), out)?;
    }
    if let Some(group) = sam.read_group(read_group) {
        text_tag(*b"RG", group.id().as_bytes(), out)?;
    }
    Some(())
}

fn integer_tag([first, second]: [u8; 2], value: i64, out: &mut Vec<u8>) -> Option<()> {
    let [a, b, c, d] = i32::try_from(value).ok()?.to_le_bytes();
    out.extend_from_slice(&[first, second, b'i', a, b, c, d]);
    Some(())
}

fn text_tag([first, second]: [u8; 2], text: &[u8], out: &mut Vec<u8>) -> Option<()> {
    out.extend_from_slice(&[first, second, b'Z']);
    out.extend_from_slice(text);
    out.push(0);
    field::all(text, |byte| matches!(byte, b' '..=b'~')).then_some(())
}

/// The smallest bin of a BAI index that holds some positions, which are not none: `reg2bin` in
/// section 5.3 of the specification. Beyond that index's 2^29 positions, the number is cut to 16
/// bits.
fn bin(positions: &Range<usize>) -> u16 {
    let (first, last) = (positions.start, positions.end - 1);
    let levels = [(14, 4681), (17, 585), (20, 73), (23, 9), (26, 1)];
    let level = levels.into_iter().find(|&(bits, _)| first >> bits == last >> bits);
    level.map_or(0, |(bits, first_bin)| (first_bin + (first >> bits)) as u16)
}

#[cfg(test)]
mod tests;
