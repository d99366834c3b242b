//! Reading one record at a time: passing on warnings, and checking for cancelling and free memory.

use hirsch_fastx::{Reader, Record};

use super::{Origin, memory};
use crate::{Error, Result, Runner, WarningKind};

/// The unread records of an input, and the runner that receives their warnings.
pub(super) struct Stream {
    records: Records,
    runner: Runner,
}

pub(super) enum Records {
    File(Box<Reader>),
    Iterator(Box<dyn Iterator<Item = Result<Record>> + Send>),
}

impl Stream {
    pub(super) fn new(records: Records, runner: &Runner) -> Self {
        Self { records, runner: runner.clone() }
    }

    pub(super) fn fraction_read(&self) -> Option<f64> {
        match &self.records {
            Records::File(reader) => reader.fraction_read(),
            Records::Iterator(_) => None,
        }
    }

    /// Reads the next record, into the buffers of `spare` if there is one. It is refused unless
    /// `bytes_per_letter` bytes of memory are free for each of its letters.
    pub(super) fn read(
        &mut self,
        spare: Option<Record>,
        origin: &Origin,
        bytes_per_letter: usize,
    ) -> Option<Result<Record>> {
        let Self { records, runner } = self;
        let record = match records {
            Records::Iterator(records) => records.next(),
            Records::File(reader) => {
                let record = match spare {
                    Some(mut record) => reader
                        .read_record(&mut record)
                        .map(|found| found.then_some(record))
                        .transpose(),
                    None => reader.next(),
                };
                reader
                    .take_warnings()
                    .for_each(|warning| runner.warn(WarningKind::Repair, warning));
                record.map(|record| record.map_err(Error::from))
            }
        };
        Some(record?.and_then(|record| {
            runner.check_cancelled()?;
            let bytes = bytes_per_letter * record.sequence().len()
                + memory::WORKING * record.comment().len();
            memory::require(bytes, origin, &record).map(|()| record)
        }))
    }
}
