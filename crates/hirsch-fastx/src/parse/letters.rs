//! The kinds of bytes in sequence and quality lines.

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch};

/// The length from which a line is checked with the widest vectors. Those need a dispatched call,
/// which a shorter line does not repay.
const LONG_LINE: usize = 128;

#[inline(always)]
pub(super) fn is_letter(byte: u8) -> bool {
    ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte == b'*')
}

#[inline(always)]
pub(super) fn is_quality(byte: u8) -> bool {
    byte.wrapping_sub(b'!') <= b'~' - b'!'
}

/// Whether the byte can be part of text, in any encoding that extends ASCII.
#[inline(always)]
pub(super) fn is_text(byte: u8) -> bool {
    (byte >= b' ') | (byte == b'\t')
}

/// Whether all bytes pass the test, checked a vector at a time.
#[inline(always)]
pub(super) fn all(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    if bytes.len() < LONG_LINE { all_by::<16>(bytes, test) } else { all_wide(bytes, test) }
}

fn all_wide(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    static LEVEL: LazyLock<Level> = LazyLock::new(Level::new);
    dispatch!(*LEVEL, _simd => all_by::<64>(bytes, test))
}

/// Tests blocks of `WIDTH` bytes, each of which the compiler vectorises. The last block overlaps
/// the one before it, which avoids a scalar loop for the remainder.
#[inline(always)]
fn all_by<const WIDTH: usize>(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = bytes.last_chunk::<WIDTH>() else {
        return bytes.iter().all(|&byte| test(byte));
    };
    for block in bytes.as_chunks().0 {
        if !all_in::<WIDTH>(block, &test) {
            return false;
        }
    }
    all_in(last, &test)
}

#[inline(always)]
fn all_in<const WIDTH: usize>(block: &[u8; WIDTH], test: &impl Fn(u8) -> bool) -> bool {
    let mut passed = true;
    for &byte in block {
        passed &= test(byte);
    }
    passed
}

/// The length of the invisible character that `bytes` start with, if they do.
///
/// Web pages leave no-break and zero-width spaces, joined files a byte-order mark in their middle,
/// and DOS a Ctrl-Z at the end.
pub(super) fn blank(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [b' ' | b'\t' | 0x0b | 0x0c | 0x1a | 0xa0, ..] => Some(1),
        [0xc2, 0xa0, ..] => Some(2),
        [0xef, 0xbb, 0xbf, ..] | [0xe2, 0x80, 0x80..=0x8b | 0xaf, ..] => Some(3),
        _ => None,
    }
}

/// The length of the blanks that `bytes` start with.
#[inline]
pub(super) fn indent(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let Some(more) = blank(&bytes[length..]) {
        length += more;
    }
    length
}

/// The length of the run of bytes at the start that pass the test.
pub(super) fn run(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| test(byte)).count()
}
