//! Reading concatenated compressed streams, which gzip calls *members*, as one.
//!
//! Tape archives and some transfers pad a file with zeros, so zeros after the last member are
//! ignored. Zeros between members mean that data was lost, and are an error.

use std::io::{self, BufRead, ErrorKind, Read};

/// A decoder that stops at the end of its member, and then gives back the rest of the input.
pub(super) trait Member<R>: Read + Sized {
    /// Whether the format itself allows zeros between members.
    const IS_PADDED: bool = false;

    fn start(input: R) -> Self;
    fn finish(self) -> R;
}

/// A reader of all members in turn. It holds the current member's decoder, or `None` after the
/// last.
pub(super) struct Members<R, M>(Option<M>, std::marker::PhantomData<R>);

impl<R, M: Member<R>> Members<R, M> {
    pub(super) fn new(input: R) -> Self {
        Self(Some(M::start(input)), std::marker::PhantomData)
    }
}

impl<R: BufRead, M: Member<R>> Read for Members<R, M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let mut input = self.0.take().map(M::finish).expect("it was just read");
            self.0 = has_more(&mut input, M::IS_PADDED)?.then(|| M::start(input));
        }
        Ok(0)
    }
}

/// Skips the zeros after a member, and returns whether another member follows.
pub(super) fn has_more(input: &mut impl BufRead, is_padded: bool) -> io::Result<bool> {
    let mut has_zeros = false;
    loop {
        match input.fill_buf()? {
            [] => return Ok(false),
            [1..=255, ..] if has_zeros && !is_padded => {
                return Err(io::Error::new(ErrorKind::InvalidData, "zero bytes in its middle"));
            }
            [1..=255, ..] => return Ok(true),
            bytes => {
                let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
                input.consume(zeros);
                has_zeros = true;
            }
        }
    }
}

impl<R: BufRead> Member<R> for flate2::bufread::GzDecoder<R> {
    fn start(input: R) -> Self {
        Self::new(input)
    }

    fn finish(self) -> R {
        self.into_inner()
    }
}

impl<R: BufRead> Member<R> for bzip2::bufread::BzDecoder<R> {
    fn start(input: R) -> Self {
        Self::new(input)
    }

    fn finish(self) -> R {
        self.into_inner()
    }
}

impl<R: BufRead> Member<R> for lzma_rust2::XzReader<R> {
    const IS_PADDED: bool = true;

    fn start(input: R) -> Self {
        /// The decoder's memory limit: far above the 65 MiB of `xz -9`, and below the 4 GiB that a
        /// damaged header may ask for.
        const MAX_KIB: u32 = 1 << 20;
        Self::new_mem_limit(input, false, MAX_KIB)
    }

    fn finish(self) -> R {
        self.into_inner()
    }
}
