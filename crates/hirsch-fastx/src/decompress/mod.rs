//! Detecting the compression by its magic bytes, and decompressing.

mod ahead;
mod bgzf;
mod members;
mod zstd;

use std::error::Error;
use std::io::{self, BufReader, ErrorKind, Read};
use std::iter;
use std::sync::Arc;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;

use crate::stream::{Meter, Metered, Stream, peek};
use ahead::Ahead;
use members::Members;

/// The compressed bytes that are read at a time. A larger buffer takes fewer system calls, and more
/// cache.
const INPUT_BYTES: usize = 1 << 15;

type Decoder = fn(BufReader<Metered>) -> Stream;

/// The decompressed stream, or the stream itself if it is not compressed. `meter` counts the input
/// bytes that have been used.
pub(crate) fn decompress(stream: Stream, meter: &Arc<Meter>) -> io::Result<Stream> {
    let (magic, mut stream) = peek(stream, 16)?;
    let (compression, decoder): (_, Decoder) = match magic[..] {
        [0x1f, 0x8b, ..] => ("gzip", |input| Box::new(Members::<_, GzDecoder<_>>::new(input))),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            ("bzip2", |input| Box::new(Members::<_, BzDecoder<_>>::new(input)))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            ("xz", |input| Box::new(Members::<_, XzReader<_>>::new(input)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", |input| Box::new(zstd::Frames::new(input)))
        }
        _ => return Ok(Box::new(Metered { stream, meter: Arc::clone(meter) })),
    };
    if bgzf::starts(&magic) {
        stream = Box::new(bgzf::EndCheck::new(stream, Arc::clone(meter)));
    }
    let decoded = Arc::default();
    let input =
        BufReader::with_capacity(INPUT_BYTES, Metered { stream, meter: Arc::clone(&decoded) });
    let plain = Box::new(Named { compression, decoder: decoder(input) });
    Ok(Box::new(Ahead::spawn(plain, decoded, Arc::clone(meter))?))
}

/// A decoder whose errors name the compression.
struct Named {
    compression: &'static str,
    decoder: Stream,
}

impl Read for Named {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            let fault = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                ErrorKind::OutOfMemory => {
                    "packed with too large a window; unpack it first".to_owned()
                }
                _ if is_early_end(&error) => "cut short".to_owned(),
                _ => format!("damaged ({error})"),
            };
            io::Error::new(error.kind(), format!("the {} data is {fault}", self.compression))
        })
    }
}

/// Whether the error, or any error that it wraps, says that the input ended too early.
fn is_early_end(error: &(dyn Error + 'static)) -> bool {
    iter::successors(Some(error), |&error| error.source())
        .filter_map(|error| error.downcast_ref::<io::Error>())
        .any(|error| error.kind() == ErrorKind::UnexpectedEof)
}
