//! Reads in pairs, from two inputs or from one.

use std::iter;

use hirsch_fastx::Record;

use crate::input::{Source, Spares, shared_mate_name};
use crate::{Error, Result};

/// Each read with its mate, which is the next of `mates`, or else the next of `reads`.
pub(super) fn pairs(
    reads: Source,
    mates: Option<Source>,
    spares: &Spares,
) -> impl Iterator<Item = Result<[Record; 2]>> + Send {
    let origins = [&reads, mates.as_ref().unwrap_or(&reads)].map(|source| source.origin().clone());
    let (mut reads, mut mates) = (spares.read(reads), mates.map(|mates| spares.read(mates)));
    let mut number = 0_u64;
    let mut next = move || {
        let first = reads.next().transpose()?;
        let second = mates.as_mut().unwrap_or(&mut reads).next().transpose()?;
        number += 1;
        let unpaired = |read: &Record, own: usize| {
            format!("{} has no mate, as {} ends first", origins[own].place(read), origins[1 - own])
        };
        let cause = match (first, second) {
            (None, None) => return Ok(None),
            (Some(first), Some(second)) if shared_mate_name(&first, &second).is_some() => {
                let is_swapped = (first.mate(), second.mate()) == (Some(2), Some(1));
                return Ok(Some(if is_swapped { [second, first] } else { [first, second] }));
            }
            (Some(first), Some(second)) => {
                let (first, second) = (origins[0].place(&first), origins[1].place(&second));
                format!("the names differ ({first}; {second})")
            }
            (Some(first), None) => unpaired(&first, 0),
            (None, Some(second)) => unpaired(&second, 1),
        };
        let advice = match origins[0].is_bam {
            true => {
                "; `samtools view -u -f PAIRED FILE | samtools collate -Ou -` puts mates together"
            }
            false => "",
        };
        Err(Error::Data(format!("the reads are out of step at pair {number}: {cause}{advice}")))
    };
    iter::from_fn(move || next().transpose())
}
