//! All frames of a zstd stream. `ruzstd` decodes one frame at a time, and leaves its checksum to
//! the caller.

use std::io::{self, BufRead, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::members::has_more;

pub(super) struct Frames<R> {
    input: R,
    /// `None` between frames.
    frame: Option<FrameDecoder>,
}

impl<R: BufRead> Frames<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, frame: None }
    }

    /// Starts the next frame, or skips it if it is a skippable frame, which holds only metadata.
    fn start_frame(&mut self) -> io::Result<()> {
        let mut frame = FrameDecoder::new();
        match frame.init(&mut self.input) {
            Ok(()) => self.frame = Some(frame),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let mut notes = self.input.by_ref().take(length.into());
                if io::copy(&mut notes, &mut io::sink())? < length.into() {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(ErrorKind::OutOfMemory.into());
            }
            Err(error) => return Err(fault(&mut self.input, error)),
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                None if !has_more(&mut self.input, false)? => return Ok(0),
                None => self.start_frame()?,
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if frame.is_finished() => {
                    let stated = frame.get_checksum_from_data();
                    if stated.is_some() && stated != frame.get_calculated_checksum() {
                        return Err(io::Error::new(ErrorKind::InvalidData, "wrong checksum"));
                    }
                    self.frame = None;
                }
                Some(frame) => {
                    frame
                        .decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1))
                        .map_err(|error| fault(&mut self.input, error))?;
                }
            }
        }
    }
}

/// Converts a decoder's error. If no input is left, the cause is taken to be a truncated file.
fn fault(input: &mut impl BufRead, error: FrameDecoderError) -> io::Error {
    match input.fill_buf() {
        Ok([]) => ErrorKind::UnexpectedEof.into(),
        Ok(_) => io::Error::new(ErrorKind::InvalidData, error.to_string()),
        Err(error) => error,
    }
}
