//! Writing numbers and CIGARs as text without `std::fmt`, which would take as long as the alignment
//! itself.

use std::io::Write;
use std::ops::Range;

use hirsch_align::{Cigar, Op, Scale};

pub(crate) fn integer(value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// A score in units of 1/`scale`, as the number that it stands for.
#[inline]
pub(crate) fn score(score: i64, scale: Scale, out: &mut Vec<u8>) {
    if scale == Scale::ONE { integer(score, out) } else { scaled(score, scale, out) }
}

/// Writes what [`Scale::decimal`] displays.
fn scaled(score: i64, scale: Scale, out: &mut Vec<u8>) {
    let (magnitude, scale) = (score.unsigned_abs(), u64::from(scale.get()));
    out.extend((score < 0).then_some(b'-'));
    integer(magnitude / scale, out);
    let hundredths = (magnitude % scale * 100 / scale) as u8;
    match [hundredths / 10, hundredths % 10] {
        [0, 0] => {}
        [tenths, 0] => out.extend([b'.', b'0' + tenths]),
        [tenths, rest] => out.extend([b'.', b'0' + tenths, b'0' + rest]),
    }
}

/// Numbers, each followed by a tab.
pub(crate) fn tabbed<const N: usize>(values: [usize; N], out: &mut Vec<u8>) {
    for value in values {
        integer(value, out);
        out.push(b'\t');
    }
}

/// Texts, each followed by a tab.
pub(crate) fn tabbed_text<const N: usize>(texts: [&[u8]; N], out: &mut Vec<u8>) {
    for text in texts {
        out.extend_from_slice(text);
        out.push(b'\t');
    }
}

/// Appends bytes in reverse order, eight at a time, which the compiler does not manage alone.
/// `change` takes eight in a word, and must treat each by itself.
#[inline]
pub(crate) fn reversed(bytes: &[u8], change: impl Fn(u64) -> u64, out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + bytes.len(), 0);
    let ((first, words), (places, last)) = (bytes.as_rchunks(), out[start..].as_chunks_mut());
    for (place, word) in places.iter_mut().zip(words.iter().rev()) {
        *place = change(u64::from_be_bytes(*word)).to_le_bytes();
    }
    for (place, &byte) in last.iter_mut().zip(first.iter().rev()) {
        *place = change(byte.into()) as u8;
    }
}

/// A word with `byte` in each of its eight places.
pub(crate) const fn spread(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Whether all bytes pass a test. A block has no early exit, so that the compiler vectorises it,
/// and the last overlaps the one before, which avoids a scalar loop for the remainder.
#[inline(always)]
pub(crate) fn all(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = bytes.last_chunk::<16>() else { return bytes.iter().all(|&byte| test(byte)) };
    let passes = |block: &[u8; 16]| block.iter().fold(true, |so_far, &byte| so_far & test(byte));
    bytes.as_chunks().0.iter().all(passes) && passes(last)
}

/// The 1-based positions of a range's first and last letter. Both are 0 if it has none.
pub(crate) fn inclusive(range: &Range<usize>) -> [usize; 2] {
    if range.is_empty() { [0, 0] } else { [range.start + 1, range.end] }
}

/// A number at the right of a field of at least `width` characters.
pub(crate) fn padded(value: usize, width: usize, out: &mut Vec<u8>) {
    blanks(width.saturating_sub(digits(value)), out);
    integer(value, out);
}

pub(crate) fn digits(value: usize) -> usize {
    value.max(1).ilog10() as usize + 1
}

pub(crate) fn blanks(count: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + count, b' ');
}

/// Writes `part` of `whole` in percent, rounded to the nearest, but to 100 only if `part` equals
/// `whole`. 0 of 0 is 0.
pub(crate) fn percent(part: usize, whole: usize, decimals: u32, out: &mut Vec<u8>) {
    let (part, whole, unit) = (part as u64, whole.max(1) as u64, 10u64.pow(decimals));
    let nearest = (200 * unit * part + whole) / (2 * whole);
    let value = nearest.min(100 * unit - u64::from(part < whole));
    integer(value / unit, out);
    out.push(b'.');
    out.extend((0..decimals).rev().map(|place| b'0' + (value / 10u64.pow(place) % 10) as u8));
}

/// Writes an E-value as BLAST does: three significant digits and, below 0.001, an exponent of at
/// least two digits.
pub(crate) fn evalue(value: f64, out: &mut Vec<u8>) {
    let written = match value {
        ..f64::MIN_POSITIVE => write!(out, "0.0"),
        ..0.001 => write!(out, "{value:.2e}"),
        _ => write!(out, "{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize),
    };
    written.expect("a vector takes every byte");
    if let [.., b'e', b'-', _] = out[..] {
        out.insert(out.len() - 1, b'0');
    }
}

pub(crate) fn bit_score(value: f64, out: &mut Vec<u8>) {
    write!(out, "{value:.1}").expect("a vector takes every byte");
}

/// A JSON string. Bytes that are not UTF-8 become the replacement character.
pub(crate) fn json(text: &[u8], out: &mut Vec<u8>) {
    serde_json::to_writer(out, &String::from_utf8_lossy(text)).expect("a vector takes every byte");
}

/// The runs of a CIGAR in `MID` form, in which [`Op::Match`] stands for mismatches too.
pub(crate) fn merged_runs(cigar: &Cigar) -> impl Iterator<Item = (Op, usize)> {
    let merge = |(op, length)| (if op == Op::Mismatch { Op::Match } else { op }, length);
    let mut runs = cigar.runs().map(merge).peekable();
    std::iter::from_fn(move || {
        let (op, mut length) = runs.next()?;
        while let Some((_, more)) = runs.next_if(|&(next, _)| next == op) {
            length += more;
        }
        Some((op, length))
    })
}

/// A tab, and a SAM tag that holds an integer.
#[inline(always)]
pub(crate) fn tag(name: &str, value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.push(b'\t');
    out.extend_from_slice(name.as_bytes());
    out.extend_from_slice(b":i:");
    integer(value, out);
}

/// A CIGAR that is not empty, in `=XID` form if `eqx` and else in `MID` form.
pub(crate) fn sam_cigar(runs: &Cigar, eqx: bool, out: &mut Vec<u8>) {
    if eqx {
        return cigar(runs, out);
    }
    for (op, length) in merged_runs(runs) {
        run(length, if op == Op::Match { b'M' } else { op.symbol() }, out);
    }
}

/// The CIGAR in `=XID` form, or `*` if it is empty.
pub(crate) fn cigar(cigar: &Cigar, out: &mut Vec<u8>) {
    if cigar.is_empty() {
        out.push(b'*');
    }
    cigar.runs().for_each(|(op, length)| run(length, op.symbol(), out));
}

/// Writes a number followed by one symbol, such as the CIGAR run `12M`.
#[inline]
pub(crate) fn run(length: usize, symbol: u8, out: &mut Vec<u8>) {
    if length < 100 {
        // Most runs have one or two digits, unpredictably, so write both cases without a branch.
        let (tens, ones) = (b'0' + length as u8 / 10, b'0' + length as u8 % 10);
        let skipped = usize::from(length < 10);
        let text = u32::from_le_bytes([tens, ones, symbol, 0]) >> (8 * skipped);
        out.extend_from_slice(&text.to_le_bytes());
        out.truncate(out.len() - 1 - skipped);
    } else {
        integer(length, out);
        out.push(symbol);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_evalue_keeps_three_digits() {
        let cases = [(0.0, "0.0"), (1.234e-200, "1.23e-200"), (5e-7, "5.00e-07")];
        let plain = [(0.001234, "0.00123"), (0.5, "0.500"), (12.34, "12.3"), (4321.9, "4322")];
        for (value, expected) in cases.into_iter().chain(plain) {
            let mut out = Vec::new();
            evalue(value, &mut out);
            assert_eq!(out, expected.as_bytes());
        }
    }

    #[test]
    fn a_score_is_written_as_it_displays() {
        use hirsch_align::{Alphabet, Decimal, Scoring};
        for step in ["1", "0.5", "0.25", "0.2", "0.1", "0.05", "0.04", "0.02", "0.01"] {
            let step: Decimal = step.parse().unwrap();
            let scale = Scoring::builder(Alphabet::Dna).decimal_gap(step).build().unwrap().scale();
            for value in (-250..250).chain([i64::MIN, i64::MAX]) {
                let mut out = Vec::new();
                score(value, scale, &mut out);
                assert_eq!(out, scale.decimal(value).to_string().as_bytes());
            }
        }
    }

    #[test]
    fn blocks_and_remainders_miss_no_byte() {
        for length in 0..50 {
            let (bytes, mut out) = (Vec::from_iter(0..length), vec![7]);
            reversed(&bytes, |word| word ^ spread(0x80), &mut out);
            assert!(out[1..].iter().copied().eq((0..length).rev().map(|byte| byte ^ 0x80)));
            assert!((0..=length).all(|odd| all(&bytes, |byte| byte != odd) == (odd == length)));
        }
    }

    #[test]
    fn only_the_whole_is_100_percent() {
        let cases = [(0, 0, "0.00"), (2, 3, "66.67"), (1, 99, "1.01"), (299_999, 300_000, "99.99")];
        for (part, whole, expected) in cases.into_iter().chain([(7, 7, "100.00")]) {
            let mut out = Vec::new();
            percent(part, whole, 2, &mut out);
            assert_eq!(out, expected.as_bytes());
        }
    }

    #[test]
    fn a_cigar_is_written_as_it_displays() {
        let ops = [Op::Match, Op::Mismatch, Op::Insertion, Op::Deletion];
        for runs in [0, 1100] {
            let (runs, mut out): (Cigar, _) =
                (ops.into_iter().cycle().zip(1..runs).collect(), vec![]);
            cigar(&runs, &mut out);
            assert_eq!(out, runs.to_string().as_bytes());
        }
    }
}
