//! Split reads: finding the parts that a short read's best alignment leaves out, and dropping parts
//! that only repeat each other.

use std::collections::HashMap;
use std::ops::Range;

use hirsch_align::Mode;

use crate::bases::is_tandem_repeat;
use crate::long::LONGEST_SEARCHED;
use crate::ranges::{RangeSet, compete, shared, uncovered};
use crate::search::Query;
use crate::{Error, Mapper, Mapping, Part, Placement, Read};

/// What is left of a read is searched for so many times over, each time for a part in each stretch.
const MOST_SPLITS: usize = 3;

/// Parts pile up where so many lie within a much longer one.
const PILE: usize = 3;

impl Mapper<'_> {
    /// Searches for the clipped stretches of the reads that were searched for, as if each were a read,
    /// and adds what is found as supplementary parts.
    pub(crate) fn add_splits(&self, reads: &[Read], mappings: &mut [Mapping]) -> Result<(), Error> {
        if self.aligner.mode() != Mode::Local {
            return Ok(());
        }
        let mut min_scores = self.min_scores();
        let mut stretches = Vec::new();
        for (number, (read, mapping)) in reads.iter().zip(&*mappings).enumerate() {
            let length = read.letters.len();
            let Some(best) = mapping.placements.first() else { continue };
            if length <= LONGEST_SEARCHED && best.alignment.query.len() < length {
                // Half as much again as chance gives, which is an E-value of about 0.00001.
                let least = min_scores(read).max(self.exact_score(length, 1.0) * 3 / 2);
                let parts = parts(mapping).map(|part| part.alignment.query.clone());
                let shortest = (least / self.losses.reward) as usize;
                let left = uncovered(parts.collect(), length, shortest).into_iter();
                stretches.extend(left.map(|range| (number, range, least)));
            }
        }
        let mut split = Vec::new();
        for _ in 0..MOST_SPLITS {
            stretches = self.search_stretches(stretches, reads, mappings, &mut split)?;
        }
        split.sort_unstable();
        split.dedup();
        for number in split {
            let mapping = &mut mappings[number];
            mapping.supplementary.sort_by_key(|part| -part.placement.alignment.score);
            drop_pile_ups(mapping, reads[number].letters);
            // What is a part now is no longer another place of the whole read.
            let first = mapping.placements[0].alignment.query.clone();
            mapping.placements.retain(|place| compete(&place.alignment.query, &first));
        }
        Ok(())
    }

    /// Each stretch is a read's number, a range of it, and the least score of a part. Notes the reads
    /// that got a part in `split`, and returns the stretches that the new parts leave.
    fn search_stretches(
        &self,
        stretches: Vec<(usize, Range<usize>, i64)>,
        reads: &[Read],
        mappings: &mut [Mapping],
        split: &mut Vec<usize>,
    ) -> Result<Vec<(usize, Range<usize>, i64)>, Error> {
        let query = |(number, range, min_score): &(usize, Range<usize>, i64)| {
            let Read { name, letters } = reads[*number];
            let read = Read::new(name, &letters[range.clone()]);
            Query { read, min_score: *min_score, may_scan: false }
        };
        let found = self.search(&stretches.iter().map(query).collect::<Vec<_>>())?;
        let mut left = Vec::new();
        for ((number, range, least), found) in stretches.into_iter().zip(found) {
            let Some(mut placement) = found.placements.into_iter().next() else { continue };
            let query = &mut placement.alignment.query;
            *query = range.start + query.start..range.start + query.end;
            let sides = [range.start..query.start, query.end..range.end].into_iter();
            let sides = sides.filter(|side| side.len() as i64 * self.losses.reward >= least);
            left.extend(sides.map(|side| (number, side, least)));
            mappings[number].supplementary.push(Part { placement, quality: found.quality });
            split.push(number);
        }
        Ok(left)
    }
}

/// A read's first placement, and then its supplementary ones.
fn parts(mapping: &Mapping) -> impl Iterator<Item = &Placement> {
    mapping.placements.iter().take(1).chain(mapping.supplementary.iter().map(|it| &it.placement))
}

/// Drops the supplementary parts that align the extra copies of an expanded repeat, over and over,
/// to the few that the reference has.
///
/// Such a part lies within a better one on the same strand. So does a copy of a concatemer or a
/// triplication, which is kept: it goes only if it is a tandem repeat itself, or in a pile.
pub(crate) fn drop_pile_ups(mapping: &mut Mapping, letters: &[u8]) {
    if mapping.supplementary.is_empty() {
        return;
    }
    let all: Vec<_> = parts(mapping).collect();
    // For each record and strand: the parts that lie in no better one, and those inside a long one.
    let mut strands = HashMap::<_, [RangeSet; 2]>::new();
    let mut verdicts = Vec::with_capacity(all.len());
    for (number, &Placement { record, alignment }) in all.iter().enumerate() {
        let [outer, nested] = strands.entry((*record, alignment.strand)).or_default();
        let target = &alignment.target;
        let hosts = outer.overlapping(target).map(|(_, host)| host);
        let host = hosts.filter(|host| 5 * shared(host, target) >= 4 * target.len());
        let host = host.map(|host| host.len()).max();
        let is_nested = host.is_some_and(|host| host >= 2 * target.len());
        match host {
            None => outer.insert(target.clone(), number),
            Some(_) if is_nested => nested.insert(target.clone(), number),
            Some(_) => {}
        }
        verdicts.push((host.is_some(), is_nested));
    }
    let is_kept = |(Placement { record, alignment }, (is_covered, is_nested)): (&Placement, _)| {
        let nested = &strands[&(*record, alignment.strand)][1];
        let is_in_pile = is_nested && nested.overlapping(&alignment.target).nth(PILE - 1).is_some();
        !(is_in_pile || is_covered && is_tandem_repeat(&letters[alignment.query.clone()]))
    };
    let kept: Vec<bool> = all.into_iter().zip(verdicts).skip(1).map(is_kept).collect();
    let mut kept = kept.into_iter();
    mapping.supplementary.retain(|_| kept.next() == Some(true));
}
