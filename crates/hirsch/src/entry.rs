//! A record that was read, as a report takes it.

use hirsch_fastx::Record;
use hirsch_report::Entry;

pub(crate) fn entry(record: &Record) -> Entry<'_> {
    Entry::new(record.name(), record.sequence())
        .with_quality(record.quality())
        .with_tags(record.comment())
}
