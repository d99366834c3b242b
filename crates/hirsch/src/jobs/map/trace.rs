//! The table of the work that each read took.

use hirsch_fastx::Record;
use hirsch_map::{Mapping, Trace};
use hirsch_report::internal::tsv_text;

use super::chunk::MappedChunk;

pub(super) fn header() -> String {
    format!("read\tmate\tlength\tscore\tupper_bound\tmapq\t{}\n", Trace::COLUMNS)
}

/// A row for each read.
pub(super) fn rows(chunk: &MappedChunk) -> Vec<u8> {
    let mut out = Vec::new();
    let mut add = |read: &Record, mate: &str, mapping: &Mapping| {
        let Mapping { upper_bound, quality, trace, .. } = mapping;
        let best = mapping.placements.first();
        let score = best.map_or("NA".into(), |best| best.alignment.score.to_string());
        let length = read.sequence().len();
        out.extend(tsv_text(&String::from_utf8_lossy(read.name())));
        out.extend(
            format!("\t{mate}\t{length}\t{score}\t{upper_bound}\t{quality}\t{trace}\n").bytes(),
        );
    };
    match chunk {
        MappedChunk::Singles(reads, mappings) => {
            reads.iter().zip(mappings).for_each(|(read, mapping)| add(read, "NA", mapping));
        }
        MappedChunk::Pairs(pairs, mappings) => {
            for ([first, second], pair) in pairs.iter().zip(mappings) {
                add(first, "1", &pair.mates[0]);
                add(second, "2", &pair.mates[1]);
            }
        }
    }
    out
}
