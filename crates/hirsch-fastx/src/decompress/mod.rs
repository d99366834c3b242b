//! Telling the compression by its magic bytes, and undoing it.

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

type Decoder = fn(BufReader<Metered>) -> Stream;

/// The plain bytes of every member of the stream. `meter` follows the input behind them.
pub(crate) fn decompress(stream: Stream, meter: &Arc<Meter>) -> io::Result<Stream> {
    let (magic, mut stream) = peek(stream, 16)?;
    let (compression, decoder): (_, Decoder) = match magic[..] {
        [0x1f, 0x8b, ..] => ("gzip", |it| Box::new(Members::<_, GzDecoder<_>>::new(it))),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            ("bzip2", |it| Box::new(Members::<_, BzDecoder<_>>::new(it)))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            ("xz", |it| Box::new(Members::<_, XzReader<_>>::new(it)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", |it| Box::new(zstd::Frames::new(it)))
        }
        _ => return Ok(Box::new(Metered { stream, meter: Arc::clone(meter) })),
    };
    if bgzf::starts(&magic) {
        stream = Box::new(bgzf::EndCheck::new(stream, Arc::clone(meter)));
    }
    let decoded = Arc::default();
    let input = BufReader::with_capacity(1 << 15, Metered { stream, meter: Arc::clone(&decoded) });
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

/// Whether the input ran out, however deep the decoder has wrapped that.
fn is_early_end(error: &(dyn Error + 'static)) -> bool {
    iter::successors(Some(error), |&error| error.source())
        .filter_map(|error| error.downcast_ref::<io::Error>())
        .any(|error| error.kind() == ErrorKind::UnexpectedEof)
}
