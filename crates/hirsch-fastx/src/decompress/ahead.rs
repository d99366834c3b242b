//! Decompressing on a thread of its own, a bounded way ahead of the parser.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use crate::stream::{Meter, Stream};

/// The plain bytes in one block. Larger blocks mean fewer handovers between the threads, but more
/// memory.
const BLOCK_BYTES: usize = 1 << 17;
/// How many blocks may wait for the parser, which evens out the two threads' speeds.
const WAITING_BLOCKS: usize = 8;

struct Block {
    bytes: Vec<u8>,
    /// How many compressed bytes had been read at the end of this block.
    input_bytes: u64,
    /// If the stream ends with this block: whether it ended normally or with an error.
    end: Option<io::Result<()>>,
}

/// A reader of the bytes that another thread decompresses. When the reader is dropped, that thread
/// stops after its current block.
pub(super) struct Ahead {
    blocks: Receiver<Block>,
    current: Cursor<Vec<u8>>,
    end: Option<io::Result<()>>,
    meter: Arc<Meter>,
}

impl Ahead {
    /// Starts the thread. `decoded` counts the compressed bytes that the thread has read. `meter`
    /// gets that count only as the parser takes each block, so that progress does not run ahead.
    pub(super) fn spawn(
        mut stream: Stream,
        decoded: Arc<Meter>,
        meter: Arc<Meter>,
    ) -> io::Result<Self> {
        let (queue, blocks) = sync_channel(WAITING_BLOCKS);
        thread::Builder::new().name("decompress".into()).spawn(move || {
            loop {
                let mut bytes = Vec::with_capacity(BLOCK_BYTES);
                let end = match stream.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut bytes) {
                    Ok(BLOCK_BYTES) => None,
                    outcome => Some(outcome.map(drop)),
                };
                let (is_last, input_bytes) = (end.is_some(), decoded.bytes.load(Ordering::Relaxed));
                if queue.send(Block { bytes, input_bytes, end }).is_err() || is_last {
                    break;
                }
            }
        })?;
        Ok(Self { blocks, current: Cursor::default(), end: None, meter })
    }
}

impl Read for Ahead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            if let Some(end) = &mut self.end {
                return std::mem::replace(end, Ok(())).map(|()| 0);
            }
            // A thread that dies before its last block is an error, and must not look like the end
            // of the file.
            let block = self.blocks.recv().map_err(|_| io::Error::other("decompression failed"))?;
            self.meter.bytes.store(block.input_bytes, Ordering::Relaxed);
            (self.current, self.end) = (Cursor::new(block.bytes), block.end);
        }
        self.current.read(buffer)
    }
}
